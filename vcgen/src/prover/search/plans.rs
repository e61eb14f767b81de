//! The order in which tactics are tried. The cheap and the often useful come first.

use super::conjectures::Family::{
    self, Anchored, Counts, Edits, Guarded, Injections, Invariants, Orders, Structure, Swaps,
};
use super::library::Extra::{self, Backwards, Crossings, Detours, Differences, Members, Sums};
use super::oracle::Method::{self, Close, Far, Lean, Long, Native, Near, Patient};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tactic {
    /// Ask the solver about all goals at once.
    AskAll,
    Ask(Method),
    /// Ask with only the facts that speak of what the goal does.
    Focus(Method),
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
    /// Assume that the goal fails, so that lemmas can use its premises and its nodes.
    Deny,
}

use Tactic::{Ask, AskAll, AskWith, Count, Deny, Descend, Discover, Extremes, Focus, Induct, InductTwice, Tally};

impl Tactic {
    pub fn method(self) -> Option<Method> {
        match self {
            Ask(method)
            | Focus(method)
            | Tally(method, _)
            | AskWith(method, _)
            | Discover(_, method)
            | Induct(method) => Some(method),
            AskAll | InductTwice | Descend | Extremes | Count | Deny => None,
        }
    }
}

/// Before a sequent with closures or counts is split into cases.
pub const GLANCE: &[Tactic] = &[AskAll, Ask(Close)];

pub const WITH_CLOSURES: &[Tactic] = &[
    AskAll,
    Discover(Structure, Close),
    Discover(Counts, Close),
    Ask(Close),
    Discover(Edits, Close),
    Discover(Orders, Close),
    Ask(Close),
    Focus(Near),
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

pub const WITHOUT_CLOSURES: &[Tactic] = &[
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
    Ask(Patient),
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

pub const FOR_PREMISES: &[Tactic] = &[Ask(Close), Ask(Near), Induct(Close), Induct(Near), Induct(Lean)];
