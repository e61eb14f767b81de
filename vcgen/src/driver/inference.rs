//! Completing the annotations of a function.

use super::engines::Engines;
use super::exchange::Purpose;
use super::policy::{Halt, Run};
use super::{Driver, Findings, limits, messages};
pub use crate::infer::Lack;
use crate::infer::{Inference, infer};
use crate::ir::{Additions, Function};
use crate::obligation::Obligation;
use crate::prover::Failure;
use crate::trail::Trail;

pub enum Completion {
    /// With these, no obligation has a small counterexample. The findings are those of the function with them.
    Found(Additions, Box<Findings>),
    /// What was found is inductive at small sizes, and is not enough.
    Lacking(Additions, Vec<Lack>),
}

/// `earlier` is what was found before an edit, in the variables of the function as it is now.
pub fn complete(driver: &Driver, function: &Function, earlier: Option<&Additions>) -> Result<Completion, Halt> {
    if let Some(earlier) = earlier
        && let Attempt::Proved(findings) = attempt(driver, function, earlier, FOR_EARLIER)?
    {
        return Ok(Completion::Found(earlier.clone(), findings));
    }
    let mut proved = None;
    let mut prove = |additions: &Additions, effort| match attempt(driver, function, additions, effort)? {
        Attempt::Proved(findings) => {
            proved = Some(findings);
            Ok(Some(Vec::new()))
        }
        Attempt::Open(goals) => Ok(Some(goals).filter(|goals| !goals.is_empty())),
    };
    let line = Engines { driver, function, names: &function.names }.line(Purpose::Guess, Trail::default(), Vec::new());
    let Inference { additions, lacks } = infer(function, earlier, &line, &mut prove)?;
    if let Some(findings) = proved {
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

/// The prover's effort on one place, with what was found before an edit and with the best that is found now.
const FOR_EARLIER: u64 = 2_000_000;
const FOR_THE_LAST: u64 = 5_000_000;

enum Attempt {
    Proved(Box<Findings>),
    /// At the first place where any are. There are none if the function cannot be tried.
    Open(Vec<Obligation>),
}

fn attempt(driver: &Driver, function: &Function, additions: &Additions, effort: u64) -> Result<Attempt, Failure> {
    let completed = function.with(additions);
    let Some((completed, Ok(conditions))) = completed.as_ref().map(|it| (it, limits::conditions(it))) else {
        return Ok(Attempt::Open(Vec::new()));
    };
    let hurried = Driver { effort, ..*driver };
    let engines = Engines { driver: &hurried, function: completed, names: &conditions.names };
    let mut run = Run::new(driver, completed, &conditions);
    for ledger in &mut run.ledgers {
        driver.cache.iter().for_each(|cache| ledger.consult(cache));
        // One query settles a goal that no size enters into.
        let is_refuted = match engines.advance(ledger, 1, false) {
            Ok(()) if ledger.is_open() => engines.attempt(ledger, &ledger.select(|_| true), &[], None),
            other => other,
        };
        match is_refuted {
            Err(Halt::Solver(reason) | Halt::Internal(reason)) => return Err(Failure(reason)),
            _ => ledger.save(),
        }
        if ledger.is_open() {
            let open = ledger.goals.iter().filter(|goal| !goal.is_proved());
            return Ok(Attempt::Open(open.map(|goal| goal.obligation.clone()).collect()));
        }
    }
    match run.decide(None) {
        Err(Halt::Solver(reason) | Halt::Internal(reason)) => Err(Failure(reason)),
        end => Ok(Attempt::Proved(Box::new(messages::findings(&run, end)))),
    }
}
