//! Arrays from nodes to nodes.

use alloc::vec::Vec;
use core::fmt;
use core::ops::{Index, IndexMut};

use crate::universe::{Universe, outside};
use crate::{Point, Rel, Set};

/// An array with a node at each node; in a formula, a mapping. `p[x]` is one array access.
///
/// ```
/// # use tarski_runtime as tarski;
/// use tarski::{Map, Point};
///
/// let mut parent = Map::from_slice(&[0, 0, 1, 2]);
/// parent[Point::new(3)] = Point::new(1);
/// assert_eq!(parent.ancestors(Point::new(3)).to_string(), "{0, 1, 3}");
/// ```
///
/// # Entries outside the universe
/// `p[x] = y` checks `x` but cannot check `y`, so unverified code can store a point that lies outside the universe.
/// The value is then no mapping, and no contract applies to it: a function that is given it may panic or answer
/// wrongly, but there is no undefined behaviour. Verified code never stores such a point.
///
/// # Panics
/// On a size of 0 or above `u32::MAX`, on a point outside the universe, and on operands of different sizes. Only `==`
/// takes different sizes, and finds them unequal.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Map {
    entries: Vec<Point>,
}

impl Map {
    /// Each of `n` nodes maps to itself.
    #[track_caller]
    pub fn identity(n: usize) -> Self {
        Self { entries: Universe::new(n).points().collect() }
    }

    /// Node `i` maps to node `entries[i]`. The length of the slice is the size of the universe.
    #[track_caller]
    pub fn from_slice(entries: &[usize]) -> Self {
        let universe = Universe::new(entries.len());
        let mut points = Vec::with_capacity(entries.len());
        for &entry in entries {
            points.push(universe.point(entry));
        }
        Self { entries: points }
    }

    /// The number of nodes in the universe.
    #[inline]
    pub fn size(&self) -> usize {
        self.entries.len()
    }

    /// All nodes of the universe, in ascending order. The iterator borrows nothing.
    pub fn points(&self) -> impl DoubleEndedIterator<Item = Point> + ExactSizeIterator + Clone + use<> {
        self.universe().points()
    }

    /// Maps each member of `indices` to `y`: the formula `self.update(indices, y)`.
    #[track_caller]
    pub fn write(&mut self, indices: &Set, y: Point) {
        self.universe().expect_same(indices.universe);
        let y = self.universe().point(y.index());
        indices.iter().for_each(|x| self[x] = y);
    }

    /// `x`, `self[x]`, `self[self[x]]` and so on: the formula `self.star()[x]`. The mapping may have any cycles.
    #[track_caller]
    pub fn ancestors(&self, mut x: Point) -> Set {
        let mut seen = Set::empty(self.size());
        while !seen.contains(x) {
            seen.insert(x);
            x = self[x];
        }
        seen
    }

    /// The pairs `(x, self[x])`, as a matrix of n² bits.
    #[track_caller]
    pub fn to_rel(&self) -> Rel {
        let mut rel = Rel::empty(self.size());
        for x in self.points() {
            rel.insert(x, self[x]);
        }
        rel
    }

    fn universe(&self) -> Universe {
        Universe::new(self.size())
    }
}

impl Index<Point> for Map {
    type Output = Point;

    #[inline]
    #[track_caller]
    fn index(&self, x: Point) -> &Point {
        let Some(entry) = self.entries.get(x.index()) else { outside(x.index(), self.size()) };
        entry
    }
}

impl IndexMut<Point> for Map {
    #[inline]
    #[track_caller]
    fn index_mut(&mut self, x: Point) -> &mut Point {
        let size = self.size();
        let Some(entry) = self.entries.get_mut(x.index()) else { outside(x.index(), size) };
        entry
    }
}

/// `[0, 0, 1]`.
impl fmt::Display for Map {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.entries.iter().map(|entry| entry.index())).finish()
    }
}

/// `Map([0, 0, 1])`.
impl fmt::Debug for Map {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Map({self})")
    }
}
