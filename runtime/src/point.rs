//! Nodes.

use core::fmt;

/// One node of the universe; in a formula, a point.
///
/// A point does not know the size of its universe. A container panics when it is given a point that lies outside it.
///
/// Points are ordered by their numbers, so they can be sorted and be the keys of a B-tree. In a formula `<` is
/// inclusion, and [`Point::precedes`] says what it does in code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Point(pub(crate) u32);

impl Point {
    /// The first node, which every universe has.
    pub const ZERO: Self = Self(0);

    /// The node with this number.
    ///
    /// # Panics
    /// If no universe has such a node: the largest has `u32::MAX` of them.
    #[inline]
    #[track_caller]
    pub const fn new(index: usize) -> Self {
        assert!(index < u32::MAX as usize, "the number of a point must be below u32::MAX");
        Self(index as u32)
    }

    /// The number of this node.
    #[inline]
    pub const fn index(self) -> usize {
        self.0 as usize
    }

    /// The next node. Verified code must show that this one is not the last.
    #[inline]
    #[must_use]
    #[track_caller]
    pub const fn succ(self) -> Self {
        Self::new(self.index() + 1)
    }

    /// Whether this node's number is strictly less than the other's.
    #[inline]
    pub const fn precedes(self, other: Self) -> bool {
        self.0 < other.0
    }
}

impl fmt::Display for Point {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
