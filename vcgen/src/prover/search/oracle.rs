//! Questions to the solver, within a budget.

use crate::prover::kernel::{Encoder, Style};
use crate::prover::logic::Fo;
use crate::prover::{Attempt, Failure, Options, Steps};
use crate::smt::{Logic, Query, Setting};
use crate::solver::{Outcome, Solver};

/// How hard the solver tries.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Method {
    /// Chaining, with new nodes one step away from those of the problem.
    Near,
    /// Two witnesses or three steps of a function away.
    Further,
    Far,
    /// The solver's own patterns and model-based instantiation.
    Native,
}

impl Method {
    /// The greatest cost of an instance, in the weights of [`super::triggers`].
    fn reach(self) -> Option<&'static str> {
        match self {
            Self::Near => Some("199"),
            Self::Further => Some("349"),
            Self::Far => Some("549"),
            Self::Native => None,
        }
    }

    fn budget(self) -> u64 {
        match self {
            Self::Near => 150_000,
            Self::Further => 300_000,
            Self::Far | Self::Native => 500_000,
        }
    }
}

/// What setting up a query is worth in resource units. The solver does not count it.
const OVERHEAD: u64 = 15_000;

pub struct Oracle<'a> {
    solver: &'a dyn Solver,
    options: &'a Options,
    chaining: Encoder,
    native: Encoder,
    asked: u32,
    steps: Steps,
    spent: u64,
    failure: Option<Failure>,
}

impl<'a> Oracle<'a> {
    pub fn new(solver: &'a dyn Solver, options: &'a Options) -> Self {
        let (chaining, native) = (Encoder::new(Style::Chaining), Encoder::new(Style::Native));
        Self { solver, options, chaining, native, asked: 0, steps: Steps::default(), spent: 0, failure: None }
    }

    /// Whether no further question can have an answer.
    pub fn is_exhausted(&self) -> bool {
        self.failure.is_some()
            || self.spent >= self.options.effort
            || self.options.steps.as_ref().is_some_and(|steps| steps.0.last().is_none_or(|&last| last < self.asked))
    }

    /// Whether the solver finds that the facts and the denial of a claim contradict each other.
    pub fn refutes(&mut self, facts: &[&[Fo]], denial: &Fo, method: Method, purpose: &str) -> bool {
        if denial.as_bool() == Some(false) {
            return true;
        }
        if self.is_exhausted() {
            return false;
        }
        let step = self.asked;
        self.asked += 1;
        if self.options.steps.as_ref().is_some_and(|steps| !steps.0.contains(&step)) {
            return false;
        }
        let mut query = Query::new(Logic::All);
        query.set(Setting::Seed(self.options.seed));
        let encoder = match method.reach() {
            None => &mut self.native,
            Some(reach) => {
                query.set(Setting::Z3("auto_config", "false"));
                query.set(Setting::Mbqi(false));
                query.set(Setting::Z3("smt.qi.eager_threshold", "99"));
                query.set(Setting::Z3("smt.qi.lazy_threshold", reach));
                query.set(Setting::Z3Tactic("smt"));
                &mut self.chaining
            }
        };
        query.comment(format!("All sizes, step {step} ({method:?}): {purpose}."));
        if tracing::enabled!(tracing::Level::TRACE) {
            [denial].into_iter().chain(facts.iter().copied().flatten()).for_each(|it| query.comment(format!("{it:?}")));
        }
        encoder.assert(&mut query, facts.iter().copied().flatten().chain([denial]));
        // A replay may run on another release of the solver.
        let budget = method.budget() * if self.options.steps.is_some() { 4 } else { 1 };
        let answer = self.solver.check(&query, budget);
        self.spent += OVERHEAD + answer.spent.unwrap_or(budget / 4);
        match answer.outcome {
            Outcome::Unsat => return self.steps.0.insert(step),
            Outcome::Failed(reason) => self.failure = Some(Failure(reason)),
            Outcome::Sat(_) | Outcome::Unknown(_) => {}
        }
        false
    }

    pub fn finish(self, proved: Vec<bool>) -> Result<Attempt, Failure> {
        self.failure.map_or(Ok(Attempt { proved, steps: self.steps, spent: self.spent }), Err)
    }
}
