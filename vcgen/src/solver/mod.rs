//! Solvers, behind one interface.

mod child;
mod choice;
mod external;
pub mod protocol;
mod search;
#[cfg(all(test, unix))]
pub(crate) mod tests;

use std::sync::LazyLock;

pub use choice::Choice;
pub use external::{External, Missing};

use crate::smt::{Dialect, Query, Value};

/// Decides queries. The same query and budget give the same answer, whatever was asked before.
pub trait Solver: Sync {
    /// `budget` is in Z3's resource units, of which a core does a few million a second.
    fn check(&self, query: &Query, budget: u64) -> Answer;

    /// The same for a query that only seeks a sample state, so that no proof rests on its answer.
    fn sample(&self, query: &Query, budget: u64) -> Answer {
        self.check(query, budget)
    }

    /// Z3's reply to `(get-proof)` for a query that is `unsat`, if this solver can be asked for that.
    fn proof(&self, _query: &Query, _budget: u64) -> Option<Result<String, String>> {
        None
    }

    /// Whose options it reads.
    fn dialect(&self) -> Dialect {
        Dialect::Z3
    }

    /// Something that changes when the solver does, found without running it.
    fn identity(&self) -> String {
        String::new()
    }

    /// Its name and release, as it reports them.
    fn version(&self) -> Result<String, String> {
        Err("the solver does not tell its version".to_owned())
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Answer {
    pub outcome: Outcome,
    /// The resource units that it took, if the solver tells.
    pub spent: Option<u64>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// With a value of the right sort for each term of [`Query::wanted`].
    Sat(Vec<Value>),
    Unsat,
    Unknown(Stop),
    /// The solver is missing, crashed, hung, reported an error or printed something that is no answer.
    Failed(String),
}

/// Why a working solver has no answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    Budget,
    /// Its method is incomplete, so more budget would not help.
    GaveUp,
}

impl Answer {
    pub fn failed(reason: impl Into<String>) -> Self {
        Self { outcome: Outcome::Failed(reason.into()), spent: None }
    }
}

impl Solver for Missing {
    fn check(&self, _: &Query, _: u64) -> Answer {
        Answer::failed(self.to_string())
    }

    fn version(&self) -> Result<String, String> {
        Err(self.to_string())
    }
}

/// The solver that the environment names. If there is none, every answer says so.
pub fn from_env() -> &'static dyn Solver {
    static SOLVER: LazyLock<Result<External, Missing>> = LazyLock::new(External::from_env);
    match &*SOLVER {
        Ok(solver) => solver,
        Err(missing) => missing,
    }
}
