//! The order in which tactics are tried. The cheap and the often useful come first.

use super::conjectures::Family::{
    self, Anchored, Components, Counts, Edits, Guarded, Injections, Invariants, Kin, Orders, Partitions, Recursions,
    Structure, Swaps,
};
use super::library::Extra::{self, Backwards, Crossings, Detours, Differences, Laws, Members, Pigeons, Sums};
use super::method::Method::{self, Close, Coarse, Ends, Far, Lean, Long, Named, Native, Near, Patient};
use crate::kernel::Theory;
use crate::kernel::Tier::{Further, Kindred, Nonlinear, Remote, Shuffled};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tactic {
    /// Ask the solver about all goals at once.
    AskAll,
    Ask(Method),
    /// Ask with only the facts that speak of what the goal does.
    Focus(Method),
    /// Ask about a goal without quantifiers from such facts, and from what the symbols mean.
    Ground,
    /// Ask without the facts about closures, counts and sums, if the goal has none.
    Plain(Method),
    /// Ask with the axioms about counts, and without the facts about closures.
    Tally(Method, Extra),
    AskWith(Method, Extra),
    /// Prove as many of these conjectures as can be.
    Discover(Family, Method),
    /// Induction along a path that the goal assumes.
    Induct(Method),
    /// The same, with a plan of its own for the premises.
    InductTwice,
    /// Take a counterexample that comes last in a closure.
    Descend,
    /// Take a member of a set that comes last in a closure.
    Extremes,
    /// Induction on an integer.
    Count,
    /// Induction on the variant of a recursive definition.
    Recur,
    /// Work out what recursive definitions give at the numbers of the sequent.
    Evaluate,
    /// Assume that the goal fails, so that lemmas can use its premises and its nodes.
    Deny,
    /// The same with little effort, for a goal with a universal premise.
    Suppose,
    /// Compare the counted sets of the goal with those that the facts count for each node.
    Recount(Method),
    /// Ask like `Plain`, with each fact at the nodes of the goal, though no term points there.
    Specialize,
    /// Strong induction on an integer.
    FirstFailure,
    /// Assume that the goal fails, and pair off the members of sets.
    Match,
    /// Assume that the goal fails, and seek what holds throughout a range.
    Sweep,
}

use Tactic::{
    Ask, AskAll, AskWith, Count, Deny, Descend, Discover, Evaluate, Extremes, FirstFailure, Focus, Ground, Induct,
    InductTwice, Match, Plain, Recount, Recur, Specialize, Suppose, Sweep, Tally,
};

impl Tactic {
    pub fn method(self) -> Option<Method> {
        match self {
            Ask(method)
            | Focus(method)
            | Plain(method)
            | Tally(method, _)
            | AskWith(method, _)
            | Discover(_, method)
            | Recount(method)
            | Induct(method) => Some(method),
            AskAll | Ground | InductTwice | Descend | Extremes | Count | Recur | Evaluate | Deny | Suppose => None,
            Specialize | FirstFailure | Match | Sweep => None,
        }
    }
}

/// Before a sequent with closures or counts is split into cases.
pub const GLANCE: &[Tactic] = &[AskAll, Ask(Close)];

/// All that is tried on a sequent.
pub fn full(theory: &Theory) -> Vec<Tactic> {
    let plan = if theory.closures.is_empty() { WITHOUT_CLOSURES } else { WITH_CLOSURES };
    if !theory.is_extended {
        return plan.to_vec();
    }
    let after = |tactic: Tactic| 1 + plan.iter().position(|it| *it == tactic).unwrap_or(0);
    let (early, late) = (after(Ask(Near)), after(Ask(Native)));
    [&plan[..1], &[Ground, Plain(Near)], &plan[1..early], EARLY_LAWS, &plan[early..late], LATE_LAWS, &plan[late..]]
        .concat()
}

const EARLY_LAWS: &[Tactic] = &[
    Specialize,
    AskWith(Near, Laws(Kindred)),
    AskWith(Near, Laws(Further)),
    Discover(Recursions, Near),
    Evaluate,
    Ask(Near),
    AskWith(Near, Laws(Shuffled)),
    AskWith(Near, Laws(Nonlinear)),
    AskWith(Near, Pigeons),
    AskWith(Close, Backwards),
    Plain(Far),
    Plain(Long),
    Suppose,
];

const LATE_LAWS: &[Tactic] = &[
    AskWith(Near, Laws(Remote)),
    Recur,
    AskWith(Far, Laws(Further)),
    AskWith(Long, Laws(Further)),
    AskWith(Long, Laws(Kindred)),
    AskWith(Long, Laws(Shuffled)),
    AskWith(Native, Laws(Nonlinear)),
];

const WITH_CLOSURES: &[Tactic] = &[
    AskAll,
    Discover(Structure, Close),
    Discover(Counts, Close),
    Ask(Close),
    Discover(Edits, Close),
    Discover(Orders, Close),
    Ask(Close),
    Focus(Near),
    Discover(Partitions, Long),
    Tally(Close, Members),
    Tally(Near, Members),
    Tally(Near, Differences),
    Induct(Close),
    Discover(Injections, Close),
    Ask(Near),
    Discover(Structure, Near),
    Ask(Near),
    Discover(Invariants, Close),
    Ask(Close),
    Discover(Counts, Near),
    Ask(Near),
    Discover(Anchored, Close),
    Ask(Near),
    Induct(Near),
    Ask(Lean),
    Induct(Lean),
    Focus(Far),
    Ask(Far),
    Ask(Long),
    Tally(Long, Differences),
    AskWith(Near, Differences),
    AskWith(Near, Backwards),
    AskWith(Near, Crossings),
    AskWith(Lean, Crossings),
    Extremes,
    AskWith(Near, Detours),
    Descend,
    AskWith(Near, Sums),
    Ask(Native),
    Count,
    FirstFailure,
    Match,
    Discover(Swaps, Lean),
    Induct(Close),
    Induct(Lean),
    Discover(Edits, Near),
    Discover(Orders, Near),
    Discover(Invariants, Near),
    Discover(Anchored, Near),
    Discover(Guarded, Near),
    Ask(Near),
    Induct(Near),
    AskWith(Far, Backwards),
    AskWith(Far, Crossings),
    Deny,
    InductTwice,
    Induct(Far),
];

const WITHOUT_CLOSURES: &[Tactic] = &[
    AskAll,
    Discover(Counts, Close),
    Ask(Near),
    Discover(Counts, Near),
    Ask(Near),
    Ask(Far),
    AskWith(Near, Differences),
    Ask(Native),
    Focus(Far),
    Count,
    AskWith(Far, Differences),
    AskWith(Far, Sums),
    FirstFailure,
    Match,
    Sweep,
    Ask(Patient),
];

/// For a sequent that counts a set for each node, as a union by size does, or for each value.
pub fn by_size(theory: &Theory) -> Vec<Tactic> {
    if theory.closures.is_empty() { vec![AskAll, Ask(Near), Recount(Near)] } else { BY_SIZE.to_vec() }
}

const BY_SIZE: &[Tactic] = &[
    AskAll,
    Ask(Close),
    Recount(Named),
    Discover(Components, Coarse),
    Ask(Coarse),
    Recount(Coarse),
    Discover(Kin, Close),
    Ask(Close),
    Discover(Components, Ends),
    Ask(Coarse),
    Recount(Coarse),
    Recount(Long),
    Ask(Long),
    Recount(Near),
];

/// For a sequent without closures, to which those of its functions have been added.
pub const PIGEONHOLE: &[Tactic] =
    &[Discover(Structure, Close), Discover(Injections, Close), AskWith(Near, Backwards), AskWith(Far, Backwards)];

pub const AFTER_DENIAL: &[Tactic] = &[
    Discover(Structure, Close),
    Discover(Counts, Close),
    Ask(Near),
    Discover(Invariants, Close),
    Ask(Near),
    Discover(Anchored, Close),
    Ask(Near),
    Ask(Far),
];

pub const AFTER_SUPPOSING: &[Tactic] =
    &[Discover(Orders, Close), Discover(Structure, Close), Ask(Close), Discover(Invariants, Close), Ask(Near)];

pub const FOR_PREMISES: &[Tactic] = &[Ask(Close), Ask(Near), Induct(Close), Induct(Near), Induct(Lean)];
