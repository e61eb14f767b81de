//! Proofs for every finite size, in first-order logic with axioms for closures and counts.
//!
//! Nothing here is trusted. The search chooses which of the [kernel](crate::kernel)'s axioms and rules to try, and only
//! the kernel can mark a goal as proved.

mod replay;
mod search;
mod steps;

pub use replay::replay;
pub(crate) use search::counts_each_node;
pub use steps::Steps;

use std::collections::HashSet;

use crate::ir::{Op, Term};
use crate::kernel::Claim;
use crate::sequent::Sequent;
use crate::solver::Solver;
use crate::stack::with_room;

#[derive(Clone, Debug)]
pub struct Options {
    pub seed: u32,
    /// The search gives up once the solver has spent this many resource units since it last proved part of a goal, or
    /// three times as many in all. A last search for lemmas about closures has a budget of its own.
    pub effort: u64,
    /// Only these steps of an earlier search are made, if there are any. Wrong ones can only leave goals open.
    pub steps: Option<Steps>,
}

impl Default for Options {
    fn default() -> Self {
        Self { seed: 0, effort: 12_000_000, steps: None }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Attempt {
    /// For each goal, whether it holds at every size. Nothing is known of the others.
    pub proved: Vec<bool>,
    /// How to prove the same goals of the same sequent again without a search.
    pub steps: Steps,
    /// In resource units.
    pub spent: u64,
}

/// Why the solver could not be used.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Failure(pub String);

/// Tries to prove each goal. The same arguments give the same answer.
pub fn prove(sequent: &Sequent, solver: &dyn Solver, options: &Options) -> Result<Attempt, Failure> {
    pursue(&Claim::new(sequent.clone(), solver), options)
}

/// The same for a claim of the kernel's, which then knows what has been proved.
pub fn pursue(claim: &Claim, options: &Options) -> Result<Attempt, Failure> {
    with_room_for(claim.sequent(), || search::prove(claim, options))
}

/// Steps that prove the same goals as those of an attempt, at no more cost. This takes longer than the search did.
pub fn shorten(sequent: &Sequent, solver: &dyn Solver, options: &Options, steps: &Steps) -> Result<Steps, Failure> {
    with_room_for(sequent, || search::shorten(sequent, solver, options, steps))
}

/// Of some terms, with the recursive definitions that are unfolded on the way.
fn depth(terms: impl Iterator<Item = Term>) -> u32 {
    let (mut level, mut seen, mut total) = (Term::subterms(terms), HashSet::new(), 0u32);
    while let Some(deepest) = level.iter().map(|term| term.depth()).max() {
        total = total.saturating_add(deepest.saturating_mul(if total == 0 { 1 } else { 3 }));
        let definitions = level.iter().filter_map(|term| if let Op::Apply(it) = term.op() { Some(it) } else { None });
        level = Term::subterms(definitions.filter(|&it| seen.insert(it)).map(|it| it.step()));
    }
    total
}

fn with_room_for<T: Send>(sequent: &Sequent, work: impl FnOnce() -> Result<T, Failure> + Send) -> Result<T, Failure> {
    // The formulas of a shallow term can be a few hundred levels deep.
    let depth = depth(sequent.terms()).saturating_add(500);
    with_room(depth, work).unwrap_or_else(|| Err(Failure("there is no room for the prover's stack".to_owned())))
}

#[cfg(test)]
mod tests;
