//! Sets of nodes.

use alloc::vec;
use alloc::vec::Vec;
use core::fmt;

use crate::Point;
use crate::bits::{self, Word};
use crate::universe::Universe;

/// A set of nodes, stored as a bit set; in a formula, a vector.
///
/// `|`, `&`, `-` and `!` are union, intersection, difference and complement, and `<=` is inclusion. They take values
/// or references.
///
/// ```
/// # use tarski_runtime as tarski;
/// use tarski::{Point, Set};
///
/// let mut seen = Set::single(4, Point::new(2));
/// seen.insert(Point::ZERO);
/// assert_eq!((!&seen).to_string(), "{1, 3}");
/// assert!(seen <= Set::full(4));
/// ```
///
/// # Panics
/// On a size of 0 or above `u32::MAX`, on a point outside the universe, and on operands of different sizes. Only `==`
/// takes different sizes, and finds them unequal.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Set {
    pub(crate) universe: Universe,
    pub(crate) words: Vec<Word>,
}

impl Set {
    /// None of `n` nodes.
    #[track_caller]
    pub fn empty(n: usize) -> Self {
        Self { universe: Universe::new(n), words: vec![0; bits::width(n)] }
    }

    /// All of `n` nodes.
    #[track_caller]
    pub fn full(n: usize) -> Self {
        !Self::empty(n)
    }

    /// Of `n` nodes, only `x`.
    #[track_caller]
    pub fn single(n: usize, x: Point) -> Self {
        let mut set = Self::empty(n);
        set.insert(x);
        set
    }

    /// The number of nodes in the universe. [`Set::len`] counts the members.
    #[inline]
    pub fn size(&self) -> usize {
        self.universe.size()
    }

    /// All nodes of the universe, members or not, in ascending order. The iterator borrows nothing.
    pub fn points(&self) -> impl DoubleEndedIterator<Item = Point> + ExactSizeIterator + Clone + use<> {
        self.universe.points()
    }

    /// Makes `x` a member.
    #[inline]
    #[track_caller]
    pub fn insert(&mut self, x: Point) {
        bits::set(&mut self.words, self.universe.index(x));
    }

    /// Takes `x` out, if it is a member.
    #[inline]
    #[track_caller]
    pub fn remove(&mut self, x: Point) {
        bits::clear(&mut self.words, self.universe.index(x));
    }

    /// Whether `x` is a member.
    #[inline]
    #[track_caller]
    pub fn contains(&self, x: Point) -> bool {
        bits::get(&self.words, self.universe.index(x))
    }

    /// Some member. A proof holds whichever it is.
    ///
    /// # Panics
    /// If the set is empty.
    #[track_caller]
    pub fn choose(&self) -> Point {
        self.iter().next().expect("cannot choose from an empty set")
    }

    /// The members, in ascending order. A proof holds for any order.
    pub fn iter(&self) -> impl Iterator<Item = Point> + Clone {
        bits::ones(&self.words).map(Point::new)
    }

    /// The number of members.
    pub fn len(&self) -> usize {
        bits::count(&self.words)
    }

    /// Whether there is no member.
    pub fn is_empty(&self) -> bool {
        bits::is_empty(&self.words)
    }
}

/// `{0, 2}`.
impl fmt::Display for Set {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(bits::ones(&self.words)).finish()
    }
}

/// `Set({0, 2} on 4 nodes)`.
impl fmt::Debug for Set {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Set({self} on {} nodes)", self.size())
    }
}
