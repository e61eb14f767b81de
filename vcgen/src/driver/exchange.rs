//! The solver as the engines see it: logged, observed, and on a shared budget if need be.

use std::fmt::{self, Write};
use std::sync::atomic::{AtomicU64, Ordering};

use super::Driver;
use crate::ir::{Function, Printer, SiteId, Term};
use crate::obligation::Obligation;
use crate::report::place;
use crate::smt::{Dialect, Query};
use crate::solver::{Answer, Outcome, Solver, Stop};
use crate::trail::Trail;

/// What encoding and sending a query count for on a shared budget.
const OVERHEAD: u64 = 20_000;

pub type Observer<'a> = dyn Fn(&Exchange<'_>) + Sync + 'a;

/// A query with its answer.
pub struct Exchange<'a> {
    pub topic: &'a Topic<'a>,
    pub query: &'a Query,
    pub budget: u64,
    pub dialect: Dialect,
    pub answer: &'a Answer,
    /// It only [seeks a sample state](Solver::sample).
    pub is_sample: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// Is there a counterexample of this size?
    Bounded(u32),
    /// A step in the search for a proof.
    AllSizes,
    /// Can the hypotheses hold at this size?
    Instance(u32),
    /// Do some guessed invariants fall short at a small size?
    Guess,
}

impl fmt::Display for Purpose {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bounded(size) => write!(f, "size-{size}"),
            Self::AllSizes => f.write_str("all-sizes"),
            Self::Guess => f.write_str("guess"),
            Self::Instance(size) => write!(f, "instance-{size}"),
        }
    }
}

/// What an engine has been asked.
pub struct Topic<'a> {
    pub function: &'a Function,
    pub names: &'a [String],
    pub purpose: Purpose,
    pub hypotheses: Trail<Term>,
    pub obligations: Vec<&'a Obligation>,
    /// It is known that no `unsat` here proves anything for all sizes.
    pub only_bounds: bool,
}

impl Topic<'_> {
    pub fn describe(&self) -> String {
        let printer = Printer::new(self.names);
        let mut text = format!("`{}` at {}\n", self.function.name, place(self.function, SiteId::default()));
        let _ = match self.purpose {
            Purpose::Bounded(size) => writeln!(text, "A search for a state of size {size} in which a goal fails."),
            Purpose::Guess => writeln!(text, "A search for a small state in which guessed invariants fall short."),
            Purpose::AllSizes => writeln!(text, "One step in a search for a proof for all sizes."),
            Purpose::Instance(size) => writeln!(text, "A search for a state of size {size} that meets the hypotheses."),
        };
        for hypothesis in Term::all(self.hypotheses.to_vec()).conjuncts() {
            let _ = writeln!(text, "assume {}", printer.formula(hypothesis));
        }
        for Obligation { kind, site, shown, .. } in &self.obligations {
            let (goal, place) = (printer.formula(*shown), place(self.function, *site));
            let _ = writeln!(text, "goal   {goal}\n       ({}, {place})", kind.claim());
        }
        text
    }
}

/// Resource units that several queries draw on, one after another.
pub struct Purse(AtomicU64);

impl Purse {
    pub fn new(units: u64) -> Self {
        Self(AtomicU64::new(units))
    }

    pub fn left(&self) -> u64 {
        self.0.load(Ordering::Relaxed)
    }

    pub fn spend(&self, units: u64) {
        self.0.store(self.left().saturating_sub(units), Ordering::Relaxed);
    }
}

pub struct Line<'a> {
    pub driver: &'a Driver<'a>,
    pub topic: Topic<'a>,
    pub purse: Option<&'a Purse>,
}

impl Line<'_> {
    fn ask(&self, query: &Query, budget: u64, is_sample: bool) -> Answer {
        let budget = self.purse.map_or(budget, |purse| budget.min(purse.left()));
        if budget == 0 {
            return Answer { outcome: Outcome::Unknown(Stop::Budget), spent: Some(0) };
        }
        let answer = self.driver.solver.check(query, budget);
        if let Some(purse) = self.purse {
            purse.spend(OVERHEAD + answer.spent.unwrap_or(budget / 4));
        }
        let exchange =
            Exchange { topic: &self.topic, query, budget, dialect: self.dialect(), answer: &answer, is_sample };
        let Topic { function, purpose, .. } = &self.topic;
        tracing::debug!(function = function.name, %purpose, answer = %exchange.status(), units = answer.spent, "query");
        if let Some(observe) = self.driver.observer {
            observe(&exchange);
        }
        answer
    }
}

impl Solver for Line<'_> {
    fn check(&self, query: &Query, budget: u64) -> Answer {
        self.ask(query, budget, false)
    }

    fn sample(&self, query: &Query, budget: u64) -> Answer {
        self.ask(query, budget, true)
    }

    fn dialect(&self) -> Dialect {
        self.driver.solver.dialect()
    }
}
