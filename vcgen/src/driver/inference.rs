//! Completing the annotations of a function.

use std::cell::RefCell;

use super::engines::Engines;
use super::exchange::{Purpose, Purse};
use super::ledger::Ledger;
use super::policy::{Halt, Run};
use super::{Driver, Findings, limits, messages};
use crate::finite::{self, Extent};
pub use crate::infer::Lack;
use crate::infer::{Inference, infer, shorten};
use crate::ir::{Additions, Function};
use crate::obligation::Obligation;
use crate::prover::Failure;
use crate::sequent::Sequent;
use crate::trail::Trail;

pub enum Completion {
    /// With these, no obligation has a small counterexample. The findings are those of the function with them.
    Found(Additions, Box<Findings>),
    /// What was found is inductive at small sizes, and is not enough.
    Lacking(Additions, Vec<Lack>),
}

/// `earlier` is what was found before an edit, in the variables of the function as it is now.
pub fn complete(driver: &Driver, function: &Function, earlier: Option<&Additions>) -> Result<Completion, Halt> {
    let (proved, mut hardest) = (RefCell::new(None), 0);
    let mut prove = |additions: &Additions, effort| -> Result<_, Failure> {
        match attempt(driver, function, additions, effort, &mut hardest)? {
            Attempt::Proved(findings) => {
                proved.replace(Some(findings));
                Ok(Some(Vec::new()))
            }
            Attempt::Open(goals) => Ok(Some(goals).filter(|goals| !goals.is_empty())),
        }
    };
    let line = Engines { driver, function, names: &function.names }.line(Purpose::Guess, Trail::default(), Vec::new());
    let Inference { mut additions, lacks } = match earlier {
        Some(earlier) if prove(earlier, FOR_EARLIER)?.is_some_and(|open| open.is_empty()) => {
            Inference { additions: earlier.clone(), lacks: Vec::new() }
        }
        _ => infer(function, earlier, &line, &mut prove)?,
    };
    if driver.trims && proved.borrow().is_some() {
        additions = shorten(additions, &mut prove)?;
    }
    if let Some(findings) = proved.take() {
        return Ok(Completion::Found(additions, findings));
    }
    let completed = function.with(&additions).filter(|_| lacks.is_empty());
    let Some((completed, Ok(conditions))) = completed.as_ref().map(|it| (it, limits::conditions(it))) else {
        return Ok(Completion::Lacking(additions, lacks));
    };
    let driver = Driver { effort: FOR_THE_LAST, ..*driver };
    let mut run = Run::new(&driver, completed, &conditions);
    match run.decide(None) {
        Err(Halt::Refuted(_)) => Ok(Completion::Lacking(Additions::default(), lacks)),
        Err(halt) if !halt.is_lasting() => Err(halt),
        end => Ok(Completion::Found(additions, Box::new(messages::findings(&run, end)))),
    }
}

/// The prover's effort on one place, with what was found before an edit and once it is known that not all is proved.
const FOR_EARLIER: u64 = 2_000_000;
const FOR_THE_LAST: u64 = 600_000;
/// For goals that no size enters into.
const GLANCE: u64 = 60_000;

enum Attempt {
    Proved(Box<Findings>),
    /// At the first place where any are. There are none if the function cannot be tried.
    Open(Vec<Obligation>),
}

/// `hardest` is the place that stayed open last time, which goes first.
fn attempt(
    driver: &Driver,
    function: &Function,
    additions: &Additions,
    effort: u64,
    hardest: &mut usize,
) -> Result<Attempt, Failure> {
    let completed = function.with(additions);
    let Some((completed, Ok(conditions))) = completed.as_ref().map(|it| (it, limits::conditions(it))) else {
        return Ok(Attempt::Open(Vec::new()));
    };
    let hurried = Driver { effort, ..*driver };
    let engines = Engines { driver: &hurried, function: completed, names: &conditions.names };
    let mut run = Run::new(driver, completed, &conditions);
    let mut ledgers = Vec::from_iter(&mut run.ledgers);
    ledgers.sort_by_key(|ledger| ledger.position != *hardest);
    for ledger in ledgers {
        driver.cache.iter().for_each(|cache| ledger.consult(cache));
        match prove(engines, ledger) {
            Err(Halt::Solver(reason) | Halt::Internal(reason)) => return Err(Failure(reason)),
            _ => ledger.save(),
        }
        if ledger.is_open() {
            *hardest = ledger.position;
            let open = ledger.goals.iter().filter(|goal| !goal.is_proved());
            return Ok(Attempt::Open(open.map(|goal| goal.obligation.clone()).collect()));
        }
    }
    match run.decide(None) {
        Err(Halt::Solver(reason) | Halt::Internal(reason)) => Err(Failure(reason)),
        end => Ok(Attempt::Proved(Box::new(messages::findings(&run, end)))),
    }
}

fn prove(engines: Engines, ledger: &mut Ledger) -> Result<(), Halt> {
    let is_fixed = |ledger: &Ledger| {
        let goals = ledger.goals.iter().map(|goal| goal.obligation.goal).collect();
        finite::extent(&Sequent { hypotheses: ledger.group.hypotheses.to_vec(), goals }) == Extent::Fixed
    };
    let is_fixed = ledger.is_open() && is_fixed(ledger);
    let check = |ledger: &mut Ledger, units| match is_fixed && ledger.is_open() {
        true => engines.check(ledger, &ledger.select(|goal| !goal.is_proved()), 1, Some(&Purse::new(units))).map(drop),
        false => Ok(()),
    };
    check(ledger, GLANCE)?;
    if ledger.is_open() {
        engines.attempt(ledger, &ledger.select(|_| true), &[], None)?;
    }
    check(ledger, engines.driver.effort / 4)
}
