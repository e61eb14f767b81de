//! From a function to its verdict: which engine is asked what, and what the user is told.

mod counterexample;
mod dump;
mod engines;
mod exchange;
mod inference;
mod ledger;
mod limits;
mod messages;
mod order;
mod outline;
mod policy;
mod recorded;
mod relations;
mod shortfall;
mod story;
mod stretches;
#[cfg(test)]
mod tests;
mod unroll;
mod unrolling;
mod vacuity;
mod value;

use serde::{Deserialize, Serialize};

pub use counterexample::{Counterexample, Snapshot};
pub use exchange::{Exchange, Observer, Purpose, Topic};
pub use limits::{DEFAULT_BOUND, LARGEST_BOUND};
pub use recorded::certificate;
pub use tarski_core::callees::trusts;
pub use value::Shown;

use crate::ir::{Additions, Function};
pub use crate::jobs::Jobs;
use crate::obligation::Conditions;
use crate::report::{Diagnostic, Verdict};
use crate::solver::Solver;
pub use crate::stack::with_big_stack;
use crate::store::cache::Cache;
use crate::store::digest::Digest;
use crate::store::lock::{Entry, Lock, Steps};

/// The means of verifying functions.
#[derive(Clone, Copy)]
pub struct Driver<'a> {
    pub solver: &'a dyn Solver,
    pub jobs: &'a Jobs,
    pub cache: Option<&'a Cache>,
    /// Sees each query. What the cache knows is not asked, so the two rarely go together.
    pub observer: Option<&'a Observer<'a>>,
    /// The proofs of a matching entry are replayed in place of a search. No verdict in it is believed.
    pub lock: Option<&'a Lock>,
    /// Resource units for sizes past the bound. With any, even goals that have been proved are checked.
    pub extra_budget: u64,
    /// Of the search for proofs.
    pub seed: u32,
    pub effort: u64,
    /// Whether the steps of each proof are pruned, which pays only if they are recorded.
    pub shortens: bool,
    /// Whether the inferred clauses are cut down to those that the prover needs, which pays only if they are read.
    pub trims: bool,
}

/// What the engines found out about one function, taking the contracts of its callees for granted.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Findings {
    pub verdict: Verdict,
    pub diagnostics: Vec<Diagnostic>,
    pub obligations: usize,
    /// How many of them hold for all sizes.
    pub proved: usize,
    /// Complete only if no cache was used.
    pub steps: Steps,
    pub counterexample: Option<Counterexample>,
    /// The obligations and the steps are those of the function [with](Function::with) these.
    pub inferred: Additions,
    /// The verdict is about the runs within the bound, and not about the obligations.
    pub is_unrolled: bool,
}

impl Findings {
    /// For a function that no engine has looked at.
    pub fn bare(verdict: Verdict) -> Self {
        Self {
            verdict,
            diagnostics: Vec::new(),
            obligations: 0,
            proved: 0,
            steps: Steps::new(),
            counterexample: None,
            inferred: Additions::default(),
            is_unrolled: false,
        }
    }
}

impl<'a> Driver<'a> {
    pub fn new(solver: &'a dyn Solver, jobs: &'a Jobs) -> Self {
        Self {
            solver,
            jobs,
            cache: None,
            observer: None,
            lock: None,
            extra_budget: 0,
            seed: 0,
            effort: crate::prover::Options::default().effort,
            shortens: false,
            trims: false,
        }
    }

    /// Needs the stack of [`with_big_stack`].
    pub fn examine(&self, function: &Function) -> Findings {
        if function.trusted {
            return Findings::bare(Verdict::Proved);
        }
        // The key reads the whole function, whereas a refusal reads only up to the limit.
        let early = limits::looks_excessive(function).then(|| limits::conditions(function));
        let cache = self.cache.filter(|_| !matches!(early, Some(Err(_))));
        let cache = cache.map(|cache| (cache, whole(function, self.lock, self.trims)));
        if let Some(findings) = cache.as_ref().and_then(|(cache, key)| cache.get::<Findings>(key)) {
            tracing::info!(function = function.name, verdict = %findings.verdict, "cached");
            return findings;
        }
        let conditions = match early.unwrap_or_else(|| limits::conditions(function)) {
            Ok(conditions) => conditions,
            Err(refusal) => return Findings { diagnostics: vec![refusal], ..Findings::bare(Verdict::Unknown) },
        };
        let (findings, lasting) = order::decide(self, function, &conditions);
        tracing::info!(function = function.name, verdict = %findings.verdict, obligations = findings.obligations, "solved");
        if let Some((cache, key)) = cache.filter(|_| lasting) {
            cache.put(&key, &findings);
        }
        findings
    }

    /// For tests of the unrolling, which inference and execution would mostly forestall.
    #[doc(hidden)]
    pub fn unroll(&self, function: &Function) -> Findings {
        order::unroll(self, function)
    }

    /// The findings for the annotations as they stand, and whether they would be the same another time.
    fn solve(&self, function: &Function, conditions: &Conditions, entry: Option<&Entry>) -> (Findings, bool) {
        let mut run = policy::Run::new(self, function, conditions);
        let end = run.decide(entry);
        let lasting = end.as_ref().err().is_none_or(policy::Halt::is_lasting);
        (messages::findings(&run, end), lasting)
    }
}

/// The key of a function's [`Findings`], which spares an unchanged function even the making of its obligations.
fn whole(function: &Function, lock: Option<&Lock>, trims: bool) -> Digest {
    // A lock that settles for a bounded verdict spares a search, so what is found with it holds only with it.
    let entries = lock.iter().flat_map(|lock| &lock.functions);
    let settles = entries.filter(|entry| entry.name == function.name).any(|entry| entry.verdict != Verdict::Proved);
    let bare = Function { key: String::new(), sites: Vec::new(), callees: Vec::new(), ..function.clone() };
    Digest::of(&[
        b"function",
        &[settles.into(), trims.into()],
        &serde_json::to_vec(&bare).expect("a function is plain data"),
    ])
}

/// The report of a function, in view of its callees.
pub fn conclude(function: &Function, findings: &Findings) -> crate::report::Report {
    tarski_core::callees::conclude(function, findings.verdict, findings.diagnostics.clone())
}
