//! The order in which the engines are asked.
//!
//! Small sizes come first, because most wrong programs fail there and no proof of them need be sought. Then comes the
//! prover, and larger sizes only for what it leaves open. A long function is first swept, and then taken a stretch at a
//! time. No result depends on how many threads there are.

use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::engines::{Engines, LARGE_BUDGET, SMALL_BUDGET};
use super::exchange::Purse;
use super::ledger::{Goal, Ledger};
use super::limits::{DEFAULT_BOUND, LARGEST_BOUND, bound};
use super::vacuity::{self, Doubt};
use super::{Counterexample, Driver, outline, stretches};
use crate::ir::{Function, Level, Term};
use crate::kernel::Given;
use crate::obligation::Conditions;
use crate::prover;
use crate::report::Verdict;
use crate::store::lock::Entry;

/// For a look at sizes that nobody asked for, and how many of them there are.
const GLANCE_BUDGET: u64 = 4_000_000;
const GLANCE_SIZES: u32 = 8;

/// The last size before the prover where a sequence has rows, whose entries grow with the square of the size, or
/// where each node has a count.
const FIRST_OF_ROWS: u32 = 3;

/// Why a run ended early.
pub enum Halt {
    Refuted(Box<Counterexample>),
    Contradictory,
    /// The precondition has no instance within the bound.
    NoEntry,
    /// The precondition calls for a size past the bound.
    LargeEntry,
    /// No run within the bound returns.
    NoExit,
    Solver(String),
    /// The engines and the evaluator do not agree.
    Internal(String),
}

impl Halt {
    /// Whether the same would happen another time.
    pub fn is_lasting(&self) -> bool {
        !matches!(self, Self::Solver(_) | Self::Internal(_))
    }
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
    /// Whether the precondition is known to have an instance, or to need a larger one than was sought.
    pub plausible: bool,
    pub doubts: Vec<Doubt>,
}

impl<'a> Run<'a> {
    pub fn new(driver: &'a Driver<'a>, function: &'a Function, conditions: &'a Conditions) -> Self {
        let (groups, mut given) = (conditions.groups.iter().enumerate(), Given::default());
        let ledgers = groups.filter_map(|(position, group)| Ledger::open(position, group, &mut given)).collect();
        let engines = Engines { driver, function, names: &conditions.names };
        Self { engines, function, conditions, ledgers, plausible: false, doubts: Vec::new() }
    }

    pub fn decide(&mut self, recorded: Option<&Entry>) -> Result<(), Halt> {
        let end = self.stages(recorded).and_then(|()| {
            self.doubts = vacuity::doubts(self.engines, &self.conditions.entry)?;
            Ok(())
        });
        if !matches!(end, Err(Halt::Internal(_))) {
            self.ledgers.iter().for_each(Ledger::save);
        }
        end
    }

    /// Only seeks a counterexample, up to the bound and a little past it.
    pub fn refute(&mut self) -> Result<(), Halt> {
        let engines = self.engines;
        for size in 1..=bound(self.function.level) {
            self.each(|ledger| engines.advance(ledger, size, false))?;
        }
        if matches!(self.function.level, Level::Bound(_)) { Ok(()) } else { self.glance() }
    }

    /// Tries the open goals at sizes that nobody asked for: the next few, and those that their constants suggest.
    fn glance(&mut self) -> Result<(), Halt> {
        self.look_further(GLANCE_SIZES, GLANCE_BUDGET, |goal| !goal.is_proved())?;
        let purse = Purse::new(GLANCE_BUDGET);
        for ledger in &mut self.ledgers {
            let goals = ledger.select(|goal| !goal.is_proved() && goal.known.holds_to >= DEFAULT_BOUND);
            if goals.is_empty() || purse.left() == 0 {
                continue;
            }
            let known = Vec::from_iter(goals.iter().map(|&at| ledger.goals[at].known.holds_to));
            let claims = goals.iter().map(|&at| ledger.goals[at].obligation.goal);
            let past = known.iter().min().map_or(0, |size| size + 1);
            for size in outline::suggested_sizes(claims.chain(ledger.group.hypotheses.to_vec()), past..=LARGEST_BOUND) {
                let is_affordable = purse.left() > encoding(ledger, size);
                purse.spend(encoding(ledger, size));
                if !is_affordable {
                    break;
                }
                let stuck = self.engines.check(ledger, &goals, size, Some(&purse));
                // The sizes between were left out, and the ledger is saved even after a halt.
                goals.iter().zip(&known).for_each(|(&at, &size)| ledger.goals[at].known.holds_to = size);
                if stuck?.is_some() {
                    break;
                }
            }
        }
        Ok(())
    }

    fn stages(&mut self, recorded: Option<&Entry>) -> Result<(), Halt> {
        let (engines, Conditions { entry, exit, .. }) = (self.engines, self.conditions);
        let bound = bound(self.function.level);
        let small = bound.min(DEFAULT_BOUND);
        if stretches::is_long(&self.ledgers) {
            for stretch in stretches::sweep(&mut self.ledgers) {
                engines.prove_together(&mut self.ledgers[stretch.clone()], small)?;
                self.first_look(stretch, recorded, small)?;
            }
        } else {
            let known = Term::free_vars(entry.iter().chain(exit).copied());
            let has_rows = known.iter().any(|&var| Term::var(var).sort().depth() > 1);
            let is_dear = has_rows || prover::counts_each_node(&[&entry[..], exit].concat());
            self.first_look(0..self.ledgers.len(), recorded, if is_dear { small.min(FIRST_OF_ROWS) } else { small })?;
        }
        self.plausible = engines.has_instance(entry, 1..=small, SMALL_BUDGET)?;
        if !self.plausible && engines.is_contradictory(entry)? {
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

        let open = self.ledgers.iter().flat_map(|ledger| &ledger.goals).filter(|goal| !goal.is_proved());
        let reached = open.map(|goal| goal.known.holds_to).min();
        if reached.is_some_and(|size| size < bound) {
            return Ok(());
        } else if reached.is_none() {
            self.plausible = self.plausible
                || engines.has_instance(entry, small + 1..=GLANCE_SIZES, GLANCE_BUDGET)?
                || vacuity::needs_more_than(engines, entry, GLANCE_SIZES)?;
        } else if self.function.level == Level::AllSizes {
            self.glance()?;
        } else {
            if self.function.level == Level::Default && !is_settled {
                self.glance()?;
            }
            self.plausible = self.plausible || engines.has_instance(entry, small + 1..=bound, LARGE_BUDGET)?;
            if !self.plausible {
                let is_large = vacuity::needs_more_than(engines, entry, bound)?;
                return Err(if is_large { Halt::LargeEntry } else { Halt::NoEntry });
            } else if !engines.has_instance(exit, 1..=bound, LARGE_BUDGET)? {
                return Err(Halt::NoExit);
            }
        }
        // The open goals have the first call on the budget.
        let extra = engines.driver.extra_budget;
        let left = self.look_further(LARGEST_BOUND, extra, |goal| !goal.is_proved())?;
        self.look_further(LARGEST_BOUND, left, |goal| goal.is_proved()).map(drop)
    }

    /// The cache, the recorded proofs and the small sizes, for some of the groups.
    fn first_look(&mut self, groups: Range<usize>, recorded: Option<&Entry>, small: u32) -> Result<(), Halt> {
        let engines = self.engines;
        self.each_of(groups.clone(), |ledger| {
            let steps = recorded.and_then(|entry| entry.steps.get(&ledger.position));
            if let Some(cache) = engines.driver.cache.filter(|_| ledger.is_open() || steps.is_some()) {
                ledger.consult(cache);
            }
            let steps = steps.filter(|_| ledger.goals.iter().any(Goal::is_new));
            match steps.and_then(|steps| serde_json::from_value(steps.clone()).ok()) {
                Some(steps) => engines.attempt(ledger, &ledger.select(|_| true), &[], Some(steps)),
                None => Ok(()),
            }
        })?;
        (1..=small).try_for_each(|size| self.each_of(groups.clone(), |ledger| engines.glimpse(ledger, size)))
    }

    fn each(&mut self, work: impl Fn(&mut Ledger<'a>) -> Result<(), Halt> + Sync) -> Result<(), Halt> {
        self.each_of(0..self.ledgers.len(), work)
    }

    /// Works on some groups in parallel. The earliest group that halts decides.
    fn each_of(
        &mut self,
        groups: Range<usize>,
        work: impl Fn(&mut Ledger<'a>) -> Result<(), Halt> + Sync,
    ) -> Result<(), Halt> {
        let halted = AtomicUsize::new(usize::MAX);
        let results = self.engines.driver.jobs.map(self.ledgers[groups].iter_mut().collect(), |ledger| {
            if halted.load(Ordering::Relaxed) < ledger.position {
                return Ok(());
            }
            work(ledger).inspect_err(|_| _ = halted.fetch_min(ledger.position, Ordering::Relaxed))
        });
        results.into_iter().collect()
    }

    /// Seeks a counterexample at ever larger sizes, and returns what is left of the budget.
    fn look_further(&mut self, largest: u32, budget: u64, wanted: impl Fn(&Goal) -> bool) -> Result<u64, Halt> {
        let purse = Purse::new(budget);
        for size in 1..=largest {
            for ledger in &mut self.ledgers {
                let goals =
                    ledger.select(|goal| wanted(goal) && goal.known.stuck.is_none() && goal.known.holds_to + 1 == size);
                if !goals.is_empty() && purse.left() > 0 {
                    self.engines.check(ledger, &goals, size, Some(&purse))?;
                    purse.spend(encoding(ledger, size));
                }
            }
        }
        Ok(purse.left())
    }
}

/// The solver does not count the work of encoding, which grows like a closure does, and with the hypotheses.
fn encoding(ledger: &Ledger, size: u32) -> u64 {
    100 * u64::from(size).pow(3).max(ledger.group.hypotheses.len() as u64)
}
