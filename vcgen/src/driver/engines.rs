//! The questions that the driver puts to the engines.

use std::ops::RangeInclusive;

use serde::Serialize;

use super::exchange::{Line, Purpose, Purse, Topic};
use super::ledger::{Goal, Ledger};
use super::limits::{DEFAULT_BOUND, LARGEST_BOUND};
use super::policy::Halt;
use super::{Counterexample, Driver, outline};
use crate::ir::{Function, Term};
use crate::kernel::Question;
use crate::obligation::Obligation;
use crate::sequent::Sequent;
use crate::store::digest::Digest;
use crate::trail::Trail;
use crate::{finite, prover};

/// Resource units for one group of goals at one size: up to the default bound, and past it.
pub const SMALL_BUDGET: u64 = 40_000_000;
pub const LARGE_BUDGET: u64 = 600_000_000;
/// The same before the prover has been tried; and where bit vectors are multiplied, which can use up any budget.
const GLIMPSE_BUDGET: u64 = 1_000_000;
const PRODUCT_BUDGET: u64 = 200_000;
/// Each size costs several times the last. So once they have cost this, the next one waits for the prover too.
const DEAR: u64 = 300_000;
/// The prover's [effort](prover::Options::effort) on the groups of a stretch together: with what lies near their goals,
/// and with all their hypotheses.
const NEARBY_EFFORT: u64 = 500_000;
const STRETCH_EFFORT: u64 = 3_000_000;
/// Fewer open groups than this are better off alone.
const FEWEST_TOGETHER: usize = 4;
/// For a question that can only lead to a warning.
const DOUBT_BUDGET: u64 = 500_000;
const DOUBT_SIZES: [u32; 2] = [2, DEFAULT_BOUND];

/// What is asked of a sequent that is no obligation. The answer is cached under this.
#[derive(Serialize)]
enum Inquiry {
    /// Is it proved with this effort?
    Proof(u64),
    /// Is a small state found that seems to refute it?
    Sample,
    /// Is there a counterexample of one of these sizes, within this budget?
    Instance(RangeInclusive<u32>, u64),
}

#[derive(Clone, Copy)]
pub struct Engines<'a> {
    pub driver: &'a Driver<'a>,
    pub function: &'a Function,
    pub names: &'a [String],
}

impl<'a> Engines<'a> {
    pub fn line(self, purpose: Purpose, hypotheses: Trail<Term>, goals: Vec<&'a Obligation>) -> Line<'a> {
        let Self { function, names, .. } = self;
        let topic = Topic { function, names, purpose, hypotheses, obligations: goals, only_bounds: false };
        Line { driver: self.driver, topic, purse: None }
    }

    /// Checks at `size` the open goals that hold below it. If that is too hard and this is the last chance, finds the
    /// goal that is to blame.
    pub fn advance(self, ledger: &mut Ledger, size: u32, last_chance: bool) -> Result<(), Halt> {
        let goals = ledger.due_at(size);
        if goals.is_empty() {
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

    /// As [`advance`](Self::advance), before the prover has been tried. A proof often costs less than a dear check, so
    /// such a check is put off, unless it would be a proof itself.
    pub fn glimpse(self, ledger: &mut Ledger, size: u32) -> Result<(), Halt> {
        let goals = ledger.due_at(size);
        if goals.is_empty() || ledger.glimpsed > DEAR {
            return Ok(());
        }
        let claims = Vec::from_iter(goals.iter().map(|&at| ledger.goals[at].obligation.goal));
        let sequent = Sequent { hypotheses: ledger.group.hypotheses.to_vec(), goals: claims };
        let budget = match finite::extent(&sequent) {
            _ if outline::multiplies_bit_vectors(sequent.terms()) => PRODUCT_BUDGET,
            finite::Extent::Fixed => SMALL_BUDGET,
            finite::Extent::Arrays | finite::Extent::Nodes => GLIMPSE_BUDGET,
        };
        let meter = Purse::new(u64::MAX);
        self.check_within(ledger, &goals, size, budget, Some(&meter))?;
        ledger.glimpsed += u64::MAX - meter.left();
        Ok(())
    }

    /// Notes that the goals hold at this size, or tells why there is no answer.
    pub fn check(
        self,
        ledger: &mut Ledger,
        goals: &[usize],
        size: u32,
        purse: Option<&Purse>,
    ) -> Result<Option<String>, Halt> {
        let budget = if size <= DEFAULT_BOUND { SMALL_BUDGET } else { LARGE_BUDGET };
        self.check_within(ledger, goals, size, budget, purse)
    }

    fn check_within(
        self,
        ledger: &mut Ledger,
        goals: &[usize],
        size: u32,
        budget: u64,
        purse: Option<&Purse>,
    ) -> Result<Option<String>, Halt> {
        let obligations = goals.iter().map(|&at| ledger.goals[at].obligation).collect();
        let mut line = Line { purse, ..self.line(Purpose::Bounded(size), ledger.group.stated.clone(), obligations) };
        line.topic.only_bounds =
            self.driver.observer.is_some() && !Question::new(ledger.statements(goals), &[], &line).is_sizeless();
        let question = Question::new(ledger.statements(goals), &[], &line);
        let (found, model) = match question.check(size, budget) {
            finite::Outcome::Holds => {
                for (&at, theorem) in goals.iter().zip(question.theorems()) {
                    ledger.goals[at].known.holds_to = if theorem.is_some() { LARGEST_BOUND } else { size };
                    ledger.goals[at].enter(theorem);
                }
                return Ok(None);
            }
            finite::Outcome::Unknown(reason) => return Ok(Some(reason)),
            finite::Outcome::Failed(reason) => return Err(Halt::Solver(reason)),
            finite::Outcome::Counterexample { goal, model } => (goals[goal], model),
        };
        // The state may break several goals. The first in the source is the one to show.
        let hypotheses = ledger.group.hypotheses.to_vec();
        let refutes = |at: usize| model.refutes(&hypotheses, ledger.goals[at].obligation.goal);
        let goal = match refutes(found) {
            Some(true) => &ledger.goals[goals.iter().copied().find(|&at| refutes(at) == Some(true)).unwrap_or(found)],
            Some(false) => return Err(Halt::Internal(format!("the evaluator rejects a state found at size {size}"))),
            None => return Ok(Some("evaluation cannot confirm the state that was found".to_owned())),
        };
        if goal.is_proved() {
            return Err(Halt::Internal(format!("a goal that was proved for all sizes fails at size {size}")));
        }
        let counterexample = Counterexample::new(self.function, self.names, ledger.group, goal.obligation, &model);
        Err(Halt::Refuted(Box::new(counterexample)))
    }

    /// Seeks proofs of the goals of a group, unless that has been tried.
    pub fn prove(self, ledger: &mut Ledger) -> Result<(), Halt> {
        if ledger.select(|goal| !goal.is_proved() && goal.known.open_in.as_ref() != Some(&ledger.identity)).is_empty() {
            return Ok(());
        }
        // After an edit, the goals that it left alone are lemmas for the others. If that is not enough, the group is
        // tried as in a cold build, so that the cache never costs a proof.
        let (lemmas, open) = (ledger.select(|goal| goal.is_proved()), ledger.select(|goal| !goal.is_proved()));
        if !lemmas.is_empty() && self.driver.cache.is_some() {
            self.attempt(ledger, &open, &lemmas, None)?;
        }
        if ledger.is_open() {
            self.attempt(ledger, &ledger.select(|_| true), &[], None)?;
        }
        for goal in ledger.goals.iter_mut().filter(|goal| !goal.is_proved()) {
            goal.known.open_in = Some(ledger.identity.clone());
        }
        Ok(())
    }

    /// Seeks proofs of some goals, given some others. With steps, it only replays those.
    pub fn attempt(
        self,
        ledger: &mut Ledger,
        goals: &[usize],
        lemmas: &[usize],
        steps: Option<prover::Steps>,
    ) -> Result<(), Halt> {
        let obligations = goals.iter().map(|&at| ledger.goals[at].obligation).collect();
        let line = self.line(Purpose::AllSizes, ledger.group.stated.clone(), obligations);
        let theorems: Vec<_> = lemmas.iter().filter_map(|&at| ledger.goals[at].theorem()).collect();
        let question = Question::new(ledger.statements(goals), &theorems, &line);
        let claim = question.claim();
        let attempt = match steps {
            Some(_) => prover::replay(claim, &self.options(steps), self.driver.jobs)?,
            None => prover::pursue(claim, &self.options(None))?,
        };
        ledger.enter(goals, question.theorems());
        if lemmas.is_empty() && attempt.proved.contains(&true) {
            let shorten = || prover::shorten(claim.sequent(), &line, &self.options(None), &attempt.steps);
            ledger.steps = Some(if self.driver.shortens { shorten()? } else { attempt.steps });
        }
        Ok(())
    }

    /// Gives the open goals of several groups to the prover as one sequent, with little effort: first an excerpt, whose
    /// size does not depend on what went before, and then all of it.
    pub fn prove_together(self, ledgers: &mut [Ledger], small: u32) -> Result<(), Halt> {
        for is_excerpt in [true, false] {
            let mut open: Vec<&mut Ledger> = ledgers.iter_mut().filter(|ledger| ledger.is_open()).collect();
            if open.len() < FEWEST_TOGETHER {
                break;
            }
            // If so many stay open, the program may well be wrong, and then the first of them usually shows it.
            if !is_excerpt {
                (1..=small).try_for_each(|size| self.advance(open[0], size, false))?;
            }
            let stated = open[0].group.stated.clone();
            let goals: Vec<&mut Goal> =
                open.into_iter().flat_map(|ledger| &mut ledger.goals).filter(|goal| !goal.is_proved()).collect();
            let line = self.line(Purpose::AllSizes, stated, goals.iter().map(|goal| goal.obligation).collect());
            let statements = goals.iter().map(|goal| goal.statement().clone()).collect();
            let (question, effort) = match is_excerpt {
                true => (Question::nearby(statements, &line), NEARBY_EFFORT),
                false => (Question::new(statements, &[], &line), STRETCH_EFFORT),
            };
            prover::pursue(question.claim(), &prover::Options { effort, ..self.options(None) })?;
            goals.into_iter().zip(question.theorems()).for_each(|(goal, theorem)| goal.enter(theorem));
        }
        Ok(())
    }

    fn options(self, steps: Option<prover::Steps>) -> prover::Options {
        prover::Options { seed: self.driver.seed, effort: self.driver.effort, steps }
    }

    pub fn is_contradictory(self, hypotheses: &[Term]) -> Result<bool, Halt> {
        self.follows(hypotheses, Term::bool(false), self.options(None).effort)
    }

    pub fn follows_easily(self, hypotheses: &[Term], claim: Term) -> Result<bool, Halt> {
        self.follows(hypotheses, claim, DOUBT_BUDGET)
    }

    fn follows(self, hypotheses: &[Term], claim: Term, effort: u64) -> Result<bool, Halt> {
        self.remembered(Inquiry::Proof(effort), hypotheses, claim, |sequent| {
            let line = self.line(Purpose::AllSizes, hypotheses.iter().copied().collect(), Vec::new());
            Ok(prover::prove(sequent, &line, &prover::Options { effort, ..self.options(None) })?.proved == [true])
        })
    }

    /// Which of some claims are proved with little effort. Most are expected to be false, and one small state often
    /// shows that of all at once.
    pub fn which_follow(self, hypotheses: &[Term], claims: &[Term]) -> Result<Vec<bool>, Halt> {
        let seems_false = |claim: Term| {
            self.remembered(Inquiry::Sample, hypotheses, claim, |sequent| {
                Ok(DOUBT_SIZES.into_iter().any(|size| {
                    let line = self.line(Purpose::Instance(size), hypotheses.iter().copied().collect(), Vec::new());
                    finite::sample(sequent, size, &line, DOUBT_BUDGET).is_some()
                }))
            })
        };
        if claims.len() > 1 && seems_false(Term::any(claims.iter().copied()))? {
            return Ok(vec![false; claims.len()]);
        }
        claims.iter().map(|&claim| Ok(!seems_false(claim)? && self.follows_easily(hypotheses, claim)?)).collect()
    }

    /// Whether a state that meets the hypotheses was found.
    pub fn has_instance(self, hypotheses: &[Term], sizes: RangeInclusive<u32>, budget: u64) -> Result<bool, Halt> {
        if hypotheses.is_empty() || sizes.is_empty() {
            return Ok(hypotheses.is_empty());
        }
        self.remembered(Inquiry::Instance(sizes.clone(), budget), hypotheses, Term::bool(false), |sequent| {
            let purse = Purse::new(budget);
            for size in sizes {
                let line = self.line(Purpose::Instance(size), hypotheses.iter().copied().collect(), Vec::new());
                match finite::check(sequent, size, &Line { purse: Some(&purse), ..line }, budget) {
                    finite::Outcome::Counterexample { .. } => return Ok(true),
                    finite::Outcome::Failed(reason) => return Err(Halt::Solver(reason)),
                    finite::Outcome::Holds | finite::Outcome::Unknown(_) => {}
                }
            }
            Ok(false)
        })
    }

    /// The answer to a question about the sequent of these hypotheses and this goal.
    fn remembered(
        self,
        inquiry: Inquiry,
        hypotheses: &[Term],
        goal: Term,
        ask: impl FnOnce(&Sequent) -> Result<bool, Halt>,
    ) -> Result<bool, Halt> {
        let ask = || ask(&Sequent { hypotheses: hypotheses.to_vec(), goals: vec![goal] }.canonical().sequent);
        let Some(cache) = self.driver.cache else { return ask() };
        let inquiry = serde_json::to_vec(&inquiry).expect("an inquiry is plain data");
        let key = Digest::of(&[&inquiry, Digest::of_claims(hypotheses, &[goal])[0].as_bytes()]);
        cache.get(&key).map_or_else(|| ask().inspect(|answer| cache.put(&key, answer)), Ok)
    }
}
