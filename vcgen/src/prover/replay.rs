//! Replaying a recorded proof on several threads.
//!
//! If each step succeeds, the queries of a replay do not depend on the solver. So they are gathered first, and then
//! asked side by side.

use std::sync::atomic::{AtomicBool, Ordering};

use super::{Attempt, Failure, Options, pursue};
use crate::jobs::Jobs;
use crate::kernel::Claim;
use crate::solver::Outcome;

pub fn replay(claim: &Claim, options: &Options, jobs: &Jobs) -> Result<Attempt, Failure> {
    let loan = claim.on_credit();
    let hoped = pursue(loan.claim(), options)?;
    let failed = AtomicBool::new(false);
    let answers = jobs.map((0..loan.debts()).collect(), |debt| {
        let outcome = if failed.load(Ordering::Relaxed) { None } else { loan.pay(debt) };
        failed.fetch_or(outcome != Some(Outcome::Unsat), Ordering::Relaxed);
        outcome
    });
    match answers.into_iter().flatten().find(|outcome| *outcome != Outcome::Unsat) {
        None => Ok(hoped),
        Some(Outcome::Failed(reason)) => Err(Failure(reason)),
        // The steps that do not rest on the failed one may still prove some goals.
        Some(_) => pursue(claim, options),
    }
}
