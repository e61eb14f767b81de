//! Leaving out the steps that a proof can do without. A search proves every lemma that it can, needed or not.

use std::collections::HashMap;
use std::sync::{Mutex, PoisonError};

use super::cases::proved;
use super::course::Course;
use super::oracle::Oracle;
use super::run;
use crate::kernel::Claim;
use crate::prover::{Failure, Options, Steps};
use crate::sequent::Sequent;
use crate::smt::{Dialect, Query};
use crate::solver::{Answer, Solver};

/// Each trial repeats the proof, so the time is quadratic in this.
const MOST_TRIALS: usize = 200;

/// Tries the proof without each step in turn, from the last to the first, and keeps what makes it cheaper.
pub fn shorten(sequent: &Sequent, solver: &dyn Solver, options: &Options, steps: &Steps) -> Result<Steps, Failure> {
    let solver = Remembering { solver, answers: Mutex::default() };
    let follow = |course: Course<'_>| {
        let mut oracle = Oracle::new(&solver, options, course).observant();
        let claim = Claim::new(sequent.clone(), &solver);
        run(&claim, &mut oracle);
        let proved = proved(&claim);
        oracle.finish().map(|(record, _)| (proved, record))
    };
    let (proved, mut best) = follow(Course::Replay(steps))?;
    for &dropped in best.steps().questions.keys().rev().take(MOST_TRIALS) {
        let (still, record) = follow(Course::Without(dropped, &best))?;
        if still == proved && record.cost() < best.cost() {
            best = record;
        }
    }
    Ok(best.steps())
}

/// Most questions of a trial have been asked before.
struct Remembering<'a> {
    solver: &'a dyn Solver,
    answers: Mutex<HashMap<(String, u64), Answer>>,
}

impl Solver for Remembering<'_> {
    fn check(&self, query: &Query, budget: u64) -> Answer {
        let script = query.script(Dialect::Z3);
        let text = script.preamble.lines().chain(script.body.lines()).filter(|line| !line.starts_with(';')).collect();
        let mut answers = self.answers.lock().unwrap_or_else(PoisonError::into_inner);
        answers.entry((text, budget)).or_insert_with(|| self.solver.check(query, budget)).clone()
    }
}
