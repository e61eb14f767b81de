//! Who answers the queries of a proof: a solver, at once or later.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::Style;
use crate::smt::{Logic, Query, Setting};
use crate::solver::{Answer, Outcome, Solver};

/// The greatest cost of an instance at each level of chaining, in the weights of [`Triggers`](super::Triggers).
const REACH: [&str; LEVELS] = ["1499", "2399", "3299", "4299", "5499", "7499"];
pub const LEVELS: usize = 6;

/// A query with no assertions yet.
pub(super) fn blank(style: Style, seed: u32, level: usize) -> Query {
    let mut query = Query::new(Logic::All);
    query.set(Setting::Seed(seed));
    if let Style::Chaining(_) = style {
        query.set(Setting::Z3("auto_config", "false"));
        query.set(Setting::Mbqi(false));
        // Decide only what some formula needs, and assume as few atoms as can be.
        query.set(Setting::Z3("smt.case_split", "3"));
        query.set(Setting::Z3("smt.phase_selection", "0"));
        query.set(Setting::Z3("smt.qi.eager_threshold", "899"));
        query.set(Setting::Z3("smt.qi.lazy_threshold", REACH[level]));
        query.set(Setting::Z3Tactic("smt"));
    }
    query
}

pub(super) struct Referee<'a> {
    pub solver: &'a dyn Solver,
    /// If it gives credit, each query that it has called `unsat`.
    debts: Option<Mutex<Vec<Debt>>>,
}

struct Debt {
    query: Arc<Query>,
    budget: u64,
    is_paid: bool,
}

impl<'a> Referee<'a> {
    pub fn new(solver: &'a dyn Solver, gives_credit: bool) -> Self {
        Self { solver, debts: gives_credit.then(Mutex::default) }
    }

    fn debts(&self) -> Option<MutexGuard<'_, Vec<Debt>>> {
        self.debts.as_ref().map(|debts| debts.lock().unwrap_or_else(PoisonError::into_inner))
    }

    pub fn check(&self, query: Query, budget: u64) -> Answer {
        let Some(mut debts) = self.debts() else { return self.solver.check(&query, budget) };
        debts.push(Debt { query: Arc::new(query), budget, is_paid: false });
        Answer { outcome: Outcome::Unsat, spent: Some(0) }
    }

    /// How many queries it has taken on credit.
    pub fn debt_count(&self) -> usize {
        self.debts().map_or(0, |debts| debts.len())
    }

    /// Puts the query at this position to the solver.
    pub fn pay(&self, debt: usize) -> Option<Outcome> {
        let (query, budget) = self.debts()?.get(debt).map(|debt| (debt.query.clone(), debt.budget))?;
        let outcome = self.solver.check(&query, budget).outcome;
        self.debts()?[debt].is_paid |= outcome == Outcome::Unsat;
        Some(outcome)
    }

    /// Whether the solver has confirmed each `unsat` so far.
    pub fn is_solvent(&self) -> bool {
        self.debts().is_none_or(|debts| debts.iter().all(|debt| debt.is_paid))
    }
}
