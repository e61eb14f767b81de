//! The checks that keep the values of one computation on one universe of nodes.

use crate::Point;

/// The number of nodes: from 1 to `u32::MAX`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Universe(u32);

impl Universe {
    #[track_caller]
    pub fn new(size: usize) -> Self {
        match u32::try_from(size) {
            Ok(size @ 1..) => Self(size),
            _ => panic!("a universe has from 1 to {} nodes, not {size}", u32::MAX),
        }
    }

    #[inline]
    pub fn size(self) -> usize {
        self.0 as usize
    }

    pub fn points(self) -> impl DoubleEndedIterator<Item = Point> + ExactSizeIterator + Clone {
        (0..self.0).map(Point)
    }

    /// The point with this number, which must be a node's.
    #[inline]
    #[track_caller]
    pub fn point(self, index: usize) -> Point {
        if index >= self.size() {
            outside(index, self.size());
        }
        Point(index as u32)
    }

    /// The number of `x`, which must be a node.
    #[inline]
    #[track_caller]
    pub fn index(self, x: Point) -> usize {
        self.point(x.index()).index()
    }

    #[inline]
    #[track_caller]
    pub fn expect_same(self, other: Self) {
        assert!(self == other, "mixed sizes: one value has {} nodes and another has {}", self.0, other.0);
    }
}

#[cold]
#[track_caller]
pub(crate) fn outside(index: usize, size: usize) -> ! {
    panic!("point {index} lies outside a universe of {size} nodes")
}
