//! The ways to put a question to the solver.

use crate::kernel::LEVELS;

/// How hard the solver tries.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Method {
    /// Chaining, with new nodes only next to those of the goal.
    Close,
    /// Also next to those and to the nodes of the hypotheses, and further if that was very cheap.
    Near,
    /// Like `Near`, with a large budget.
    Long,
    /// Like `Far`, but paths of relations that are no functions are not unfolded, which makes depth affordable.
    Lean,
    /// Further and further, for as long as that stays cheap.
    Far,
    /// The solver's own patterns and model-based instantiation.
    Native,
    /// The same at length.
    Patient,
    /// For one of many guesses: close and then far, with shifted indices and a small budget.
    Brief,
    /// Instances only at the nodes that the query names.
    Named,
    /// The same, with no more of the closures than which nodes have the same end or class.
    Coarse,
    /// Like `Coarse`, and also at the ends of those nodes.
    Ends,
    /// Like `Native`, with a small budget.
    Hasty,
}

impl Method {
    pub fn is_coarse(self) -> bool {
        matches!(self, Self::Coarse | Self::Ends)
    }

    pub fn levels(self) -> std::ops::Range<usize> {
        match self {
            Self::Close | Self::Native | Self::Patient | Self::Hasty => 0..1,
            Self::Near => 1..LEVELS - 2,
            Self::Long => 1..2,
            Self::Brief => 0..4,
            Self::Named | Self::Coarse => 0..1,
            Self::Ends => 1..2,
            Self::Lean | Self::Far => 2..LEVELS,
        }
    }

    pub fn budget(self) -> u64 {
        match self {
            Self::Brief => 50_000,
            Self::Close | Self::Hasty => 80_000,
            Self::Near | Self::Lean | Self::Named => 200_000,
            Self::Far | Self::Ends => 300_000,
            Self::Coarse => 600_000,
            Self::Long => 900_000,
            Self::Native => 500_000,
            Self::Patient => 4_000_000,
        }
    }
}
