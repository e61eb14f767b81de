//! Adds up what a solver spends.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::smt::{Dialect, Query};
use crate::solver::{Answer, Solver};

/// What a query counts for apart from that.
const FOR_A_QUERY: u64 = 40_000;

pub struct Meter<'a> {
    solver: &'a dyn Solver,
    spent: AtomicU64,
}

impl<'a> Meter<'a> {
    pub fn new(solver: &'a dyn Solver) -> Self {
        Self { solver, spent: AtomicU64::new(0) }
    }

    pub fn spent(&self) -> u64 {
        self.spent.load(Relaxed)
    }
}

impl Solver for Meter<'_> {
    fn check(&self, query: &Query, budget: u64) -> Answer {
        let answer = self.solver.check(query, budget);
        self.spent.fetch_add(FOR_A_QUERY + answer.spent.unwrap_or(budget / 4), Relaxed);
        answer
    }

    fn dialect(&self) -> Dialect {
        self.solver.dialect()
    }
}
