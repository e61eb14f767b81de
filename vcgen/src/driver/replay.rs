//! Replaying a recorded proof on several threads.
//!
//! If each step succeeds, the queries of a replay do not depend on the solver. So they are gathered first, and then
//! asked side by side.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, PoisonError};

use super::Jobs;
use crate::prover::{self, Attempt, Failure, Options};
use crate::sequent::Sequent;
use crate::smt::Query;
use crate::solver::{Answer, Outcome, Solver};

pub fn replay(sequent: &Sequent, solver: &dyn Solver, options: &Options, jobs: &Jobs) -> Result<Attempt, Failure> {
    let debts = Debts::default();
    let hoped = prover::prove(sequent, &debts, options)?;
    let failed = AtomicBool::new(false);
    let answers = jobs.map(debts.0.into_inner().unwrap_or_else(PoisonError::into_inner), |(query, budget)| {
        let outcome = (!failed.load(Ordering::Relaxed)).then(|| solver.check(&query, budget).outcome);
        failed.fetch_or(outcome != Some(Outcome::Unsat), Ordering::Relaxed);
        outcome
    });
    match answers.into_iter().flatten().find(|outcome| *outcome != Outcome::Unsat) {
        None => Ok(hoped),
        Some(Outcome::Failed(reason)) => Err(Failure(reason)),
        // The steps that do not rest on the failed one may still prove some goals.
        Some(_) => prover::prove(sequent, solver, options),
    }
}

/// Answers `unsat` on credit. Nothing follows until a real solver has said the same of each query.
#[derive(Default)]
struct Debts(Mutex<Vec<(Query, u64)>>);

impl Solver for Debts {
    fn check(&self, query: &Query, budget: u64) -> Answer {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).push((query.clone(), budget));
        Answer { outcome: Outcome::Unsat, spent: Some(0) }
    }
}
