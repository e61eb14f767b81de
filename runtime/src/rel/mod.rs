//! Binary relations on nodes.

mod closure;
mod compose;
mod transpose;

use alloc::vec;
use alloc::vec::Vec;
use core::fmt;

use crate::bits::{self, Word};
use crate::universe::Universe;
use crate::{Point, Set};

/// Any relation on nodes, stored as a matrix of n² bits: a graph, or an array that may be partial.
///
/// `|`, `&`, `-` and `!` are union, intersection, difference and complement, and `<=` is inclusion. `r * s` is
/// composition; where `s` is a [`Set`], that is the set of nodes with a successor in `s`. All take values or
/// references.
///
/// ```
/// # use tarski_runtime as tarski;
/// use tarski::{Point, Rel};
///
/// let r = Rel::from_edges(3, &[(0, 1), (1, 2)]);
/// assert_eq!((&r * &r).to_string(), "{(0, 2)}");
/// assert_eq!(r.plus().row(Point::ZERO).to_string(), "{1, 2}");
/// ```
///
/// # Panics
/// On a size of 0 or above `u32::MAX`, on a point outside the universe, and on operands of different sizes. Only `==`
/// takes different sizes, and finds them unequal.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Rel {
    pub(crate) universe: Universe,
    /// The rows one after another, each a whole number of words.
    pub(crate) words: Vec<Word>,
}

impl Rel {
    /// No pair, on `n` nodes.
    #[track_caller]
    pub fn empty(n: usize) -> Self {
        let universe = Universe::new(n);
        let length = n.checked_mul(bits::width(n)).expect("the matrix of a relation must fit in the address space");
        Self { universe, words: vec![0; length] }
    }

    /// All pairs of `n` nodes.
    #[track_caller]
    pub fn full(n: usize) -> Self {
        !Self::empty(n)
    }

    /// The pairs `(x, x)` of `n` nodes.
    #[track_caller]
    pub fn identity(n: usize) -> Self {
        Self::empty(n).with_loops()
    }

    /// The pairs from a member of `sources` to a member of `targets`: the formula `sources * targets.t()`.
    #[track_caller]
    pub fn product(sources: &Set, targets: &Set) -> Self {
        sources.universe.expect_same(targets.universe);
        let mut product = Self::empty(sources.size());
        bits::ones(&sources.words).for_each(|x| product.bits_mut(x).copy_from_slice(&targets.words));
        product
    }

    /// The given pairs, on `n` nodes.
    #[track_caller]
    pub fn from_edges(n: usize, edges: &[(usize, usize)]) -> Self {
        let mut rel = Self::empty(n);
        for &(x, y) in edges {
            rel.insert(rel.universe.point(x), rel.universe.point(y));
        }
        rel
    }

    /// The number of nodes in the universe. [`Rel::len`] counts the pairs.
    #[inline]
    pub fn size(&self) -> usize {
        self.universe.size()
    }

    /// All nodes of the universe, in ascending order. The iterator borrows nothing.
    pub fn points(&self) -> impl DoubleEndedIterator<Item = Point> + ExactSizeIterator + Clone + use<> {
        self.universe.points()
    }

    /// Adds the pair `(x, y)`.
    #[inline]
    #[track_caller]
    pub fn insert(&mut self, x: Point, y: Point) {
        let (x, y) = self.position(x, y);
        bits::set(self.bits_mut(x), y);
    }

    /// Takes the pair `(x, y)` out, if it is there.
    #[inline]
    #[track_caller]
    pub fn remove(&mut self, x: Point, y: Point) {
        let (x, y) = self.position(x, y);
        bits::clear(self.bits_mut(x), y);
    }

    /// Whether the pair `(x, y)` is there.
    #[inline]
    #[track_caller]
    pub fn contains(&self, x: Point, y: Point) -> bool {
        let (x, y) = self.position(x, y);
        bits::get(self.bits(x), y)
    }

    /// Makes `y` the only successor of `x`: the formula `self.update(x, y)`.
    #[track_caller]
    pub fn write(&mut self, x: Point, y: Point) {
        let (x, y) = self.position(x, y);
        let row = self.bits_mut(x);
        row.fill(0);
        bits::set(row, y);
    }

    /// The successors of `x`: the formula `self[x]`.
    #[track_caller]
    pub fn row(&self, x: Point) -> Set {
        Set { universe: self.universe, words: self.bits(self.universe.index(x)).to_vec() }
    }

    /// The predecessors of `x`: the formula `self * x`.
    #[track_caller]
    pub fn column(&self, x: Point) -> Set {
        let x = self.universe.index(x);
        self.nodes_whose_row(|row| bits::get(row, x))
    }

    /// The successors of the members of `indices`: the formula `self[indices]`, which is `self.t() * indices`.
    #[track_caller]
    pub fn read(&self, indices: &Set) -> Set {
        self.universe.expect_same(indices.universe);
        let mut image = Set::empty(self.size());
        bits::ones(&indices.words).for_each(|x| bits::unite(&mut image.words, self.bits(x)));
        image
    }

    /// The nodes with a successor: the formula `self * top()`.
    pub fn domain(&self) -> Set {
        self.nodes_whose_row(|row| !bits::is_empty(row))
    }

    /// The nodes with a predecessor: the formula `self.t() * top()`.
    pub fn codomain(&self) -> Set {
        self.read(&Set::full(self.size()))
    }

    /// Some pair. A proof holds whichever it is.
    ///
    /// # Panics
    /// If the relation is empty.
    #[track_caller]
    pub fn choose(&self) -> (Point, Point) {
        let (x, y) = self.pairs().next().expect("cannot choose from an empty relation");
        (Point::new(x), Point::new(y))
    }

    /// The transpose: each pair reversed.
    #[must_use]
    pub fn t(&self) -> Self {
        transpose::transpose(self)
    }

    /// The reflexive and transitive closure: the paths of any length.
    #[must_use]
    pub fn star(&self) -> Self {
        self.plus().with_loops()
    }

    /// The transitive closure: the paths of at least one step.
    #[must_use]
    pub fn plus(&self) -> Self {
        closure::transitive_closure(self)
    }

    /// The number of pairs.
    pub fn len(&self) -> usize {
        bits::count(&self.words)
    }

    /// Whether there is no pair.
    pub fn is_empty(&self) -> bool {
        bits::is_empty(&self.words)
    }

    #[inline]
    #[track_caller]
    fn position(&self, x: Point, y: Point) -> (usize, usize) {
        (self.universe.index(x), self.universe.index(y))
    }

    /// The number of words in a row.
    #[inline]
    fn width(&self) -> usize {
        bits::width(self.size())
    }

    #[inline]
    fn bits(&self, x: usize) -> &[Word] {
        &self.words[x * self.width()..][..self.width()]
    }

    #[inline]
    fn bits_mut(&mut self, x: usize) -> &mut [Word] {
        let width = self.width();
        &mut self.words[x * width..][..width]
    }

    fn rows(&self) -> impl Iterator<Item = &[Word]> {
        self.words.chunks_exact(self.width())
    }

    fn rows_mut(&mut self) -> impl Iterator<Item = &mut [Word]> {
        let width = self.width();
        self.words.chunks_exact_mut(width)
    }

    fn pairs(&self) -> impl Iterator<Item = (usize, usize)> {
        self.rows().enumerate().flat_map(|(x, row)| bits::ones(row).map(move |y| (x, y)))
    }

    fn nodes_whose_row(&self, test: impl Fn(&[Word]) -> bool) -> Set {
        let mut nodes = Set::empty(self.size());
        self.rows().enumerate().filter(|(_, row)| test(row)).for_each(|(x, _)| bits::set(&mut nodes.words, x));
        nodes
    }

    fn with_loops(mut self) -> Self {
        self.rows_mut().enumerate().for_each(|(x, row)| bits::set(row, x));
        self
    }
}

/// `{(0, 1), (1, 2)}`.
impl fmt::Display for Rel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.pairs()).finish()
    }
}

/// `Rel({(0, 1), (1, 2)} on 4 nodes)`.
impl fmt::Debug for Rel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Rel({self} on {} nodes)", self.size())
    }
}
