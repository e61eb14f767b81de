//! The order in which the engines are asked.
//!
//! Small sizes come first, because most wrong programs fail there and no proof of them need be sought. Then comes the
//! prover, and larger sizes only for what it leaves open. No result depends on how many threads there are.

use std::ops::RangeInclusive;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::exchange::{Line, Purpose, Purse, Topic};
use super::ledger::{Knowledge, Ledger};
use super::limits::{DEFAULT_BOUND, LARGEST_BOUND, bound};
use super::replay::replay;
use super::{Counterexample, Driver};
use crate::ir::{Function, Level, Term};
use crate::obligation::{Conditions, Obligation};
use crate::report::Verdict;
use crate::sequent::Sequent;
use crate::store::digest::Digest;
use crate::store::lock::Entry;
use crate::{finite, prover};

/// Resource units for one group of goals at one size: up to the default bound, and past it.
const SMALL_BUDGET: u64 = 40_000_000;
const LARGE_BUDGET: u64 = 600_000_000;
/// For a look at sizes that nobody asked for, and how many of them there are.
const GLANCE_BUDGET: u64 = 4_000_000;
const GLANCE_SIZES: u32 = 8;

/// Why a run ended early.
pub enum Halt {
    Refuted(Box<Counterexample>),
    Contradictory,
    /// The precondition has no instance within the bound.
    NoEntry,
    /// No run within the bound returns.
    NoExit,
    Solver(String),
    /// The engines and the evaluator do not agree.
    Internal(String),
}

impl From<prover::Failure> for Halt {
    fn from(failure: prover::Failure) -> Self {
        Self::Solver(failure.0)
    }
}

pub struct Run<'a> {
    engines: Engines<'a>,
    pub function: &'a Function,
    pub conditions: &'a Conditions,
    pub ledgers: Vec<Ledger<'a>>,
    /// Whether the precondition is known to have an instance.
    pub inhabited: bool,
}

impl<'a> Run<'a> {
    pub fn new(driver: &'a Driver<'a>, function: &'a Function, conditions: &'a Conditions) -> Self {
        let groups = conditions.groups.iter().enumerate();
        let ledgers = groups.filter_map(|(position, group)| Ledger::open(position, group, driver.cache)).collect();
        let engines = Engines { driver, function, names: &conditions.names };
        Self { engines, function, conditions, ledgers, inhabited: false }
    }

    pub fn decide(&mut self, recorded: Option<&Entry>) -> Result<(), Halt> {
        let end = self.stages(recorded);
        if let Some(cache) = self.engines.driver.cache.filter(|_| !matches!(end, Err(Halt::Internal(_)))) {
            self.ledgers.iter().for_each(|ledger| ledger.save(cache));
        }
        end
    }

    fn stages(&mut self, recorded: Option<&Entry>) -> Result<(), Halt> {
        let (engines, Conditions { entry, exit, .. }) = (self.engines, self.conditions);
        let bound = bound(self.function.level);
        let small = bound.min(DEFAULT_BOUND);
        self.each(|ledger| {
            let is_new = ledger.goals.iter().any(|goal| goal.known == Knowledge::default());
            let steps = recorded.and_then(|entry| entry.steps.get(&ledger.position)).filter(|_| is_new);
            let steps = steps.and_then(|steps| serde_json::from_value(steps.clone()).ok());
            if steps.is_some() {
                engines.attempt(ledger, &ledger.select(|_| true), &[], steps).map(drop)
            } else {
                Ok(())
            }
        })?;
        for size in 1..=small {
            self.each(|ledger| engines.advance(ledger, size, false))?;
        }
        self.inhabited = engines.has_instance(entry, 1..=small, SMALL_BUDGET)?;
        if !self.inhabited && engines.is_contradictory(entry)? {
            return Err(Halt::Contradictory);
        }
        // What the author's search left open is not sought again.
        let is_settled = recorded.is_some_and(|entry| entry.verdict == Verdict::Bounded(bound));
        if !is_settled || self.function.level == Level::AllSizes {
            self.each(|ledger| engines.prove(ledger))?;
        }
        for size in 1..=bound {
            self.each(|ledger| engines.advance(ledger, size, true))?;
        }

        let open = self.ledgers.iter().flat_map(|ledger| &ledger.goals).filter(|goal| !goal.known.proved);
        let reached = open.map(|goal| goal.known.holds_to).min();
        if reached.is_some_and(|size| size < bound) {
            return Ok(());
        } else if reached.is_none() {
            self.inhabited = self.inhabited || engines.has_instance(entry, small + 1..=GLANCE_SIZES, GLANCE_BUDGET)?;
        } else if self.function.level == Level::AllSizes {
            self.look_further(GLANCE_SIZES, GLANCE_BUDGET, |known| !known.proved)?;
        } else {
            self.inhabited = self.inhabited || engines.has_instance(entry, small + 1..=bound, LARGE_BUDGET)?;
            if !self.inhabited {
                return Err(Halt::NoEntry);
            } else if !engines.has_instance(exit, 1..=bound, LARGE_BUDGET)? {
                return Err(Halt::NoExit);
            }
        }
        // The open goals have the first call on the budget.
        let extra = engines.driver.extra_budget;
        let left = self.look_further(LARGEST_BOUND, extra, |known| !known.proved)?;
        self.look_further(LARGEST_BOUND, left, |known| known.proved).map(drop)
    }

    /// Works on the groups in parallel. The earliest group that halts decides.
    fn each(&mut self, work: impl Fn(&mut Ledger<'a>) -> Result<(), Halt> + Sync) -> Result<(), Halt> {
        let halted = AtomicUsize::new(usize::MAX);
        let results = self.engines.driver.jobs.map(self.ledgers.iter_mut().collect(), |ledger| {
            if halted.load(Ordering::Relaxed) < ledger.position {
                return Ok(());
            }
            work(ledger).inspect_err(|_| _ = halted.fetch_min(ledger.position, Ordering::Relaxed))
        });
        results.into_iter().collect()
    }

    /// Seeks a counterexample at ever larger sizes, and returns what is left of the budget.
    fn look_further(&mut self, largest: u32, budget: u64, wanted: impl Fn(&Knowledge) -> bool) -> Result<u64, Halt> {
        let purse = Purse::new(budget);
        for size in 1..=largest {
            for ledger in &mut self.ledgers {
                let goals = ledger.select(|known| wanted(known) && known.stuck.is_none() && known.holds_to + 1 == size);
                if !goals.is_empty() && purse.left() > 0 {
                    self.engines.check(ledger, &goals, size, Some(&purse))?;
                    // The solver does not count the work of encoding, which grows like a closure does.
                    purse.spend(100 * u64::from(size).pow(3));
                }
            }
        }
        Ok(purse.left())
    }
}

#[derive(Clone, Copy)]
struct Engines<'a> {
    driver: &'a Driver<'a>,
    function: &'a Function,
    names: &'a [String],
}

impl<'a> Engines<'a> {
    fn line(self, purpose: Purpose, hypotheses: &'a [Term], goals: Vec<&'a Obligation>) -> Line<'a> {
        let topic = Topic { function: self.function, names: self.names, purpose, hypotheses, obligations: goals };
        Line { driver: self.driver, topic, purse: None }
    }

    /// Checks at `size` the open goals that hold below it. If that is too hard and this is the last chance, finds the
    /// goal that is to blame.
    fn advance(self, ledger: &mut Ledger, size: u32, last_chance: bool) -> Result<(), Halt> {
        let goals = ledger.select(|known| !known.proved && known.holds_to + 1 == size);
        let hopeless = ledger.goals.iter().any(|goal| goal.known.stuck.is_some() && !goal.known.proved);
        if goals.is_empty() || hopeless {
            return Ok(());
        }
        let Some(reason) = self.check(ledger, &goals, size, None)?.filter(|_| last_chance) else { return Ok(()) };
        for &goal in &goals {
            let stuck = if goals.len() == 1 { Some(reason.clone()) } else { self.check(ledger, &[goal], size, None)? };
            if stuck.is_some() {
                ledger.goals[goal].known.stuck = stuck;
                break;
            }
        }
        Ok(())
    }

    /// Notes that the goals hold at this size, or tells why there is no answer.
    fn check(
        self,
        ledger: &mut Ledger,
        goals: &[usize],
        size: u32,
        purse: Option<&Purse>,
    ) -> Result<Option<String>, Halt> {
        let claim = ledger.claim(goals, &[]);
        let obligations = goals.iter().map(|&at| ledger.goals[at].obligation).collect();
        let line = Line { purse, ..self.line(Purpose::Bounded(size), &ledger.group.shown, obligations) };
        let budget = if size <= DEFAULT_BOUND { SMALL_BUDGET } else { LARGE_BUDGET };
        let (found, model) = match finite::check(&claim.sequent, size, &line, budget) {
            finite::Outcome::Holds => {
                let has_no_size = finite::extent(&claim.sequent) == finite::Extent::Fixed;
                for &at in goals {
                    let known = &mut ledger.goals[at].known;
                    known.holds_to = if has_no_size { LARGEST_BOUND } else { size };
                    known.proved |= has_no_size;
                }
                return Ok(None);
            }
            finite::Outcome::Unknown(reason) => return Ok(Some(reason)),
            finite::Outcome::Failed(reason) => return Err(Halt::Solver(reason)),
            finite::Outcome::Counterexample { goal, model } => (goals[claim.goals[goal]], model.renamed(&claim.vars)),
        };
        // The state may break several goals. The first in the source is the one to show.
        let refutes = |at: usize| model.refutes(&ledger.group.hypotheses, ledger.goals[at].obligation.goal);
        let goal = match refutes(found) {
            Some(true) => &ledger.goals[goals.iter().copied().find(|&at| refutes(at) == Some(true)).unwrap_or(found)],
            Some(false) => return Err(Halt::Internal(format!("the evaluator rejects a state found at size {size}"))),
            None => return Ok(Some("evaluation cannot confirm the state that was found".to_owned())),
        };
        if goal.known.proved {
            return Err(Halt::Internal(format!("a goal that was proved for all sizes fails at size {size}")));
        }
        let counterexample = Counterexample::new(self.function, self.names, ledger.group, goal.obligation, &model);
        Err(Halt::Refuted(Box::new(counterexample)))
    }

    /// Seeks proofs of the goals of a group, unless that has been tried.
    fn prove(self, ledger: &mut Ledger) -> Result<(), Halt> {
        if ledger.select(|known| !known.proved && known.open_in.as_ref() != Some(&ledger.identity)).is_empty() {
            return Ok(());
        }
        // After an edit, the goals that it left alone are lemmas for the others. If that is not enough, the group is
        // tried as in a cold build, so that the cache never costs a proof.
        let (lemmas, open) = (ledger.select(|known| known.proved), ledger.select(|known| !known.proved));
        if !lemmas.is_empty() && self.driver.cache.is_some() && self.attempt(ledger, &open, &lemmas, None)? {
            return Ok(());
        }
        self.attempt(ledger, &ledger.select(|_| true), &[], None)?;
        for goal in ledger.goals.iter_mut().filter(|goal| !goal.known.proved) {
            goal.known.open_in = Some(ledger.identity.clone());
        }
        Ok(())
    }

    /// Whether all the goals were proved.
    fn attempt(
        self,
        ledger: &mut Ledger,
        goals: &[usize],
        lemmas: &[usize],
        steps: Option<prover::Steps>,
    ) -> Result<bool, Halt> {
        let claim = ledger.claim(goals, lemmas);
        let obligations = goals.iter().map(|&at| ledger.goals[at].obligation).collect();
        let line = self.line(Purpose::AllSizes, &ledger.group.shown, obligations);
        let attempt = match steps {
            Some(_) => replay(&claim.sequent, &line, &self.options(steps), self.driver.jobs)?,
            None => prover::prove(&claim.sequent, &line, &self.options(None))?,
        };
        for (&at, &proved) in claim.goals.iter().zip(&attempt.proved) {
            ledger.goals[goals[at]].known.proved |= proved;
        }
        if lemmas.is_empty() && attempt.proved.contains(&true) {
            let shorten = || prover::shorten(&claim.sequent, &line, &self.options(None), &attempt.steps);
            ledger.steps = Some(if self.driver.shortens { shorten()? } else { attempt.steps });
        }
        Ok(!attempt.proved.contains(&false))
    }

    fn options(self, steps: Option<prover::Steps>) -> prover::Options {
        prover::Options { seed: self.driver.seed, steps, ..Default::default() }
    }

    fn is_contradictory(self, hypotheses: &[Term]) -> Result<bool, Halt> {
        self.remembered("contradictory", hypotheses, || {
            let claim = Sequent { hypotheses: hypotheses.to_vec(), goals: vec![Term::bool(false)] }.canonical();
            let line = self.line(Purpose::AllSizes, hypotheses, Vec::new());
            Ok(prover::prove(&claim.sequent, &line, &self.options(None))?.proved == [true])
        })
    }

    /// Whether a state that meets the hypotheses was found.
    fn has_instance(self, hypotheses: &[Term], sizes: RangeInclusive<u32>, budget: u64) -> Result<bool, Halt> {
        if hypotheses.is_empty() || sizes.is_empty() {
            return Ok(hypotheses.is_empty());
        }
        self.remembered(&format!("instance {sizes:?} {budget}"), hypotheses, || {
            let claim = Sequent { hypotheses: hypotheses.to_vec(), goals: vec![Term::bool(false)] }.canonical();
            let purse = Purse::new(budget);
            for size in sizes {
                let line = self.line(Purpose::Instance(size), hypotheses, Vec::new());
                match finite::check(&claim.sequent, size, &Line { purse: Some(&purse), ..line }, budget) {
                    finite::Outcome::Counterexample { .. } => return Ok(true),
                    finite::Outcome::Failed(reason) => return Err(Halt::Solver(reason)),
                    finite::Outcome::Holds | finite::Outcome::Unknown(_) => {}
                }
            }
            Ok(false)
        })
    }

    fn remembered(
        self,
        question: &str,
        terms: &[Term],
        ask: impl FnOnce() -> Result<bool, Halt>,
    ) -> Result<bool, Halt> {
        let Some(cache) = self.driver.cache else { return ask() };
        let key = Digest::of(&[question.as_bytes(), Digest::of_claims(terms, &[Term::bool(false)])[0].as_bytes()]);
        cache.get(&key).map_or_else(|| ask().inspect(|answer| cache.put(&key, answer)), Ok)
    }
}
