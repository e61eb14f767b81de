//! Questions to the solver, within a budget.

use std::collections::BTreeSet;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::course::{Course, Depth, Looks, Record, Step, looks};
use super::method::Method;
use super::triggers::{CONFINED, SHIFTING, TRIGGERS};
use crate::eval::Model;
use crate::finite;
use crate::kernel::logic::{Fo, Symbol};
use crate::kernel::{Context, Encoder, Fact, LEVELS, Request, Style};
use crate::prover::steps::{Script, Scripts};
use crate::prover::{Failure, Options};
use crate::sequent::Sequent;
use crate::smt::Query;
use crate::solver::{Answer, Outcome, Solver};

/// What a query gets on top of its budget for each operator of its facts.
const FOR_READING: u64 = 30;

/// See [`Options::effort`].
const MOST_EFFORTS: u64 = 3;

/// With less effort than this, the search takes no [detours](Oracle::detour).
const LEAST_FOR_DETOURS: u64 = 3_000_000;

/// With less than this, it guesses no [lemmas](super::lemmas) from states.
const LEAST_FOR_GUESSES: u64 = 10_000_000;

/// What setting up a query is worth in resource units. The solver does not count it.
const OVERHEAD: u64 = 10_000;
/// The same for each operator of its facts.
const FOR_WRITING: u64 = 5;

pub enum Sampled {
    Found(Model),
    Nothing,
    TooHard,
}

/// Adds up what a solver spends on samples.
struct Meter<'a> {
    solver: &'a dyn Solver,
    spent: AtomicU64,
}

impl Solver for Meter<'_> {
    fn check(&self, query: &Query, budget: u64) -> Answer {
        let answer = self.solver.sample(query, budget);
        self.spent.fetch_add(OVERHEAD + answer.spent.unwrap_or(budget / 2), Relaxed);
        answer
    }
}

pub struct Oracle<'a> {
    /// For samples. The questions of a proof go to the solver of their claim.
    solver: &'a dyn Solver,
    options: &'a Options,
    course: Course<'a>,
    chaining: Encoder,
    shifting: Encoder,
    confined: Encoder,
    native: Encoder,
    asked: u32,
    record: Record,
    /// The symbols of all sequents so far, if the looks of questions matter.
    known: Option<Vec<Symbol>>,
    spent: u64,
    spent_at_progress: u64,
    /// What may be spent since then.
    patience: u64,
    /// What detours have spent in vain, and all that was spent before the budget was renewed. It is not part of `spent`.
    wasted: u64,
    /// Where `spent` ends the present detour.
    detour_limit: u64,
    /// How many detours have led nowhere since the last step.
    declined: u8,
    /// A step has failed that the proof which is being followed needs.
    is_lost: bool,
    failure: Option<Failure>,
}

impl<'a> Oracle<'a> {
    pub fn new(solver: &'a dyn Solver, options: &'a Options, course: Course<'a>) -> Self {
        let (chaining, native) = (Encoder::new(Style::Chaining(TRIGGERS)), Encoder::new(Style::Native));
        Self {
            solver,
            options,
            course,
            chaining,
            shifting: Encoder::new(Style::Chaining(SHIFTING)),
            confined: Encoder::new(Style::Chaining(CONFINED)),
            native,
            asked: 0,
            record: Record::default(),
            known: None,
            spent: 0,
            spent_at_progress: 0,
            patience: options.effort,
            wasted: 0,
            detour_limit: u64::MAX,
            declined: 0,
            is_lost: false,
            failure: None,
        }
    }

    /// Also records the looks of each step.
    pub fn observant(self) -> Self {
        Self { known: Some(Vec::new()), ..self }
    }

    /// Notes the symbols of a sequent that has just been translated.
    pub fn introduce<'f>(&mut self, formulas: impl Iterator<Item = &'f Fo>) {
        if let Some(known) = &mut self.known {
            known.extend(formulas.flat_map(Fo::symbols).collect::<BTreeSet<_>>());
        }
    }

    /// Whether no further question can have an answer.
    pub fn is_exhausted(&self) -> bool {
        self.failure.is_some()
            || self.is_lost
            || self.spent / MOST_EFFORTS >= self.options.effort
            || !self.is_replay()
                && self.spent >= self.detour_limit.min(self.spent_at_progress.saturating_add(self.patience))
    }

    /// The number of the next step, unless it is to be passed over.
    fn begin(&mut self, looks: Option<Looks>) -> Option<(u32, Depth)> {
        if self.is_exhausted() {
            return None;
        }
        (self.asked, self.declined) = (self.asked + 1, 0);
        Some((self.asked - 1, self.course.depth(self.asked - 1, looks, &self.record)?))
    }

    /// Renews the budget, unless it has run out.
    pub fn note_progress(&mut self) {
        if !self.is_exhausted() {
            self.spent_at_progress = self.spent;
        }
    }

    /// Counts a question that is not worth asking.
    pub fn pass_over(&mut self) {
        self.begin(None);
    }

    /// If these steps fail in the end, a replay need not make any of them.
    pub fn as_one_step(&mut self, steps: impl FnOnce(&mut Self) -> Option<Fact>) -> Option<Fact> {
        let (step, _) = self.begin(None)?;
        let fact = steps(self);
        if fact.is_some() {
            self.record.made.insert(step, Step { looks: None, level: 0, cost: 0 });
        } else {
            self.record.made.split_off(&step);
            self.asked = step + 1;
        }
        fact
    }

    /// Makes some steps with this part of the effort. If they yield nothing, the search goes on as if they had not been
    /// made: with the same budget, and at the same position. So a detour neither costs another proof, nor moves the
    /// steps of a recorded one. Its record is a depth past all levels, which counts the detours that were left out.
    pub fn detour<T>(&mut self, part: u64, steps: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let (position, declined, effort) = (self.asked, self.declined, self.options.effort);
        let mark = declined.checked_add(LEVELS as u8)?;
        self.declined += 1;
        let is_affordable = self.is_replay() || effort >= LEAST_FOR_DETOURS && self.wasted < effort / 2;
        if self.is_exhausted() || !is_affordable || !self.course.takes(position, mark) {
            return None;
        }
        let before = (self.spent, self.spent_at_progress);
        (self.asked, self.spent_at_progress) = (position + 1, self.spent);
        self.detour_limit = self.spent.saturating_add(effort / part);
        let result = steps(self);
        (self.detour_limit, self.declined) = (u64::MAX, 0);
        if result.is_some() {
            self.record.made.insert(position, Step { looks: None, level: mark, cost: 0 });
            self.spent_at_progress = self.spent;
        } else {
            self.record.made.split_off(&position);
            self.wasted += self.spent - before.0;
            (self.asked, self.declined, (self.spent, self.spent_at_progress)) = (position, declined + 1, before);
        }
        result
    }

    /// The claim, if the solver finds that it follows from the facts.
    pub fn prove(
        &mut self,
        context: &Context,
        facts: &[&Fact],
        claim: &Fo,
        method: Method,
        purpose: &str,
    ) -> Option<Fact> {
        if claim.as_bool() == Some(true) {
            return context.gather(claim, &[]);
        }
        let looks = self.known.as_ref().map(|known| (method, looks(claim, known)));
        let (step, depth) = self.begin(looks)?;
        let (fact, level, cost) = self.attempt(context, facts, claim, (method, depth), (Some(step), purpose))?;
        self.record.made.insert(step, Step { looks, level, cost });
        Some(fact)
    }

    /// The same for a question that is no step, since a script records it. It also tells the level that it needed.
    pub fn prove_aside(
        &mut self,
        context: &Context,
        facts: &[&Fact],
        claim: &Fo,
        how: (Method, Depth),
        purpose: &str,
    ) -> Option<(Fact, u8)> {
        let answer = (!self.is_exhausted()).then(|| self.attempt(context, facts, claim, how, (None, purpose)))?;
        answer.map(|(fact, level, _)| (fact, level))
    }

    /// The claim, the level at which it was proved, and what that level cost.
    fn attempt(
        &mut self,
        context: &Context,
        facts: &[&Fact],
        claim: &Fo,
        (method, depth): (Method, Depth),
        (step, purpose): (Option<u32>, &str),
    ) -> Option<(Fact, u8, u64)> {
        let place = step.map_or("with guessed lemmas".to_owned(), |step| format!("step {step}"));
        let size: u64 = facts.iter().map(|fact| u64::from(fact.formula().size())).sum();
        let mut before = 0;
        // Lists and laws bring so many terms that the first level is always worth a try.
        let levels = if context.theory().is_extended && method == Method::Near {
            0..method.levels().end
        } else {
            method.levels()
        };
        let levels = levels.step_by(if method == Method::Brief { 3 } else { 1 });
        for level in levels.filter(|&level| [Depth::Any, Depth::Only(level as u8)].contains(&depth)) {
            let mut comments = vec![format!("All sizes, {place}, {method:?} {level}: {purpose}.")];
            if tracing::enabled!(tracing::Level::TRACE) {
                comments.push(format!("{:?}", !claim.clone()));
                comments.extend(facts.iter().rev().map(|fact| format!("{:?}", fact.formula())));
            }
            // A replay may run on another release of the solver.
            let budget =
                (method.budget() + size * FOR_READING) * if let Course::Replay(_) = self.course { 4 } else { 1 };
            let encoder = match method {
                Method::Native | Method::Patient | Method::Hasty => &mut self.native,
                Method::Brief => &mut self.shifting,
                Method::Named | Method::Ends | Method::Coarse => &mut self.confined,
                _ if context.theory().is_terse => &mut self.chaining,
                _ if context.theory().is_extended => &mut self.shifting,
                Method::Far if context.theory().closures.is_empty() => &mut self.shifting,
                _ => &mut self.chaining,
            };
            let (answer, fact) =
                context.ask(facts, claim, Request { encoder, seed: self.options.seed, level, budget, comments });
            let spent = answer.spent.unwrap_or(budget / 2);
            let cost = OVERHEAD + size * FOR_WRITING + spent;
            self.spent += cost;
            tracing::debug!(step, ?method, level, purpose, proved = fact.is_some(), units = spent, "attempt");
            match answer.outcome {
                Outcome::Unsat => return Some((fact?, level as u8, cost)),
                Outcome::Failed(reason) => self.failure = Some(Failure(reason)),
                Outcome::Sat(_) | Outcome::Unknown(_) => {}
            }
            // If a level has done no more than the one before, there is nothing further.
            let is_dear = spent >= if method == Method::Near && level > 0 { budget / 4 } else { budget };
            if self.failure.is_some() || is_dear || std::mem::replace(&mut before, spent) == spent {
                break;
            }
        }
        self.is_lost |= matches!(self.course, Course::Without(..));
        None
    }

    /// Starts a last part of the search, with a budget of its own, unless the effort is too small for that.
    pub fn renew(&mut self) -> bool {
        tracing::debug!(spent = self.spent, "the budget is renewed");
        (self.wasted, self.spent, self.spent_at_progress) = (self.wasted + self.spent, 0, 0);
        self.patience = self.options.effort.saturating_mul(2);
        self.scripts().map_or(self.options.effort >= LEAST_FOR_GUESSES, |scripts| !scripts.is_empty())
    }

    /// What may be spent before the next goal is proved.
    pub fn left(&self) -> u64 {
        let limit =
            self.spent_at_progress.saturating_add(self.patience).min(self.options.effort.saturating_mul(MOST_EFFORTS));
        if self.is_exhausted() { 0 } else { limit.saturating_sub(self.spent) }
    }

    /// Counts work that the search does itself.
    pub fn charge(&mut self, units: u64) {
        self.spent += units;
    }

    /// Those that are to be followed, unless this is a search.
    pub fn scripts(&self) -> Option<&'a Scripts> {
        self.course.scripts()
    }

    pub fn note_script(&mut self, sequent: u32, script: Script) {
        self.record.scripts.extend((!script.is_empty()).then_some((sequent, script)));
    }

    pub fn is_replay(&self) -> bool {
        !matches!(self.course, Course::Search)
    }

    /// A state of this size in which the hypotheses seem to hold and some goal to fail.
    pub fn sample(&mut self, sequent: &Sequent, size: u32, budget: u64) -> Sampled {
        let meter = Meter { solver: self.solver, spent: AtomicU64::new(0) };
        let model = finite::sample(sequent, size, &meter, budget);
        let spent = meter.spent.into_inner();
        self.spent += spent;
        tracing::debug!(size, found = model.is_some(), units = spent, "sample");
        model.map_or(if spent < budget { Sampled::Nothing } else { Sampled::TooHard }, Sampled::Found)
    }

    /// The steps that have succeeded, and what all have spent.
    pub fn finish(self) -> Result<(Record, u64), Failure> {
        self.failure.map_or(Ok((self.record, self.spent + self.wasted)), Err)
    }
}
