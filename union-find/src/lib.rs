//! Disjoint sets by union by rank and path halving. Tarski proves every method correct for all sizes.
//!
//! ```
//! use tarski_union_find::UnionFind;
//!
//! let mut sets = UnionFind::new(4);
//! assert!(sets.union(0, 1));
//! assert!(!sets.union(1, 0));
//! assert!(sets.same(0, 1) && !sets.same(1, 2));
//! ```

#![no_std]

extern crate alloc;

mod batches;

use alloc::vec;
use alloc::vec::Vec;

use tarski::prelude::*;

/// A partition of the numbers below [`len`](Self::len), in 5 bytes an element.
///
/// The proofs cover results, the absence of panics, and time: an operation on one element or two takes at most
/// `2 * len.ilog2() + 1` rounds of a loop. A method that panics on an index has changed nothing.
#[derive(Clone, Debug)]
pub struct UnionFind {
    parent: Vec<u32>,
    /// Of a root: a bound on the height of its tree.
    rank: Vec<u8>,
}

#[verified(all_sizes)]
#[invariant(forest(self.parent) && self.rank.len() == self.len() && self.len() <= u32::MAX)]
#[invariant(self.is_balanced())]
impl UnionFind {
    /// In formulas: the relation of being in the same set.
    #[spec]
    pub fn partition(&self) -> Rel {
        fc(self.parent)
    }

    /// In formulas: the set of the elements that stand for their sets.
    #[spec]
    pub fn representatives(&self) -> Rel {
        roots(self.parent)
    }

    /// In formulas: the element that stands for the set of `x`.
    #[spec]
    pub fn representative(&self, x: usize) -> Rel {
        root(self.parent, x)
    }

    /// `n` sets of one element each.
    ///
    /// # Panics
    /// If `n` is greater than `u32::MAX`.
    #[requires(n <= u32::MAX)]
    #[ensures(result.len() == n && result.partition() == id() && steps() <= 2 * n)]
    pub fn new(n: usize) -> Self {
        assert!(n <= u32::MAX as usize, "a UnionFind holds at most {} elements, not {n}", u32::MAX);
        Self { parent: (0..n as u32).collect(), rank: vec![0; n] }
    }

    /// The number of elements.
    #[inline]
    #[ensures(result == self.parent.len())]
    pub fn len(&self) -> usize {
        self.parent.len()
    }

    /// Whether there are no elements.
    #[inline]
    #[ensures(result == (self.len() == 0))]
    pub fn is_empty(&self) -> bool {
        self.parent.is_empty()
    }

    /// Adds an element in a set of its own, and returns it. Like a `Vec`, this reserves room for more.
    ///
    /// # Panics
    /// If there are `u32::MAX` elements already.
    #[requires(self.len() < u32::MAX)]
    #[ensures(result == old(self.len()) && self.len() == result + 1 && self.partition() == old(self.partition()))]
    pub fn push(&mut self) -> usize {
        let x = self.parent.len();
        assert!(x < u32::MAX as usize, "a UnionFind holds at most {} elements", u32::MAX);
        self.parent.push(x as u32);
        self.rank.push(0);
        x
    }

    /// The element that stands for the set of `x`.
    ///
    /// # Panics
    /// If `x` is not an element.
    #[inline]
    #[track_caller]
    #[requires(x < self.len())]
    #[ensures(result < self.len() && result == self.representative(x) && self.partition().contains(x, result))]
    #[ensures(steps() <= self.len().ilog2())]
    pub fn find(&self, x: usize) -> usize {
        self.check(x);
        let mut y = x;
        #[invariant(y < self.len() && self.parent.star()[x].contains(y) && steps() <= self.rank[y])]
        #[variant(self.parent.star()[y])]
        while self.parent[y] as usize != y {
            y = self.parent[y] as usize;
        }
        y
    }

    /// As [`find`](Self::find), and shortens the path for the next time.
    #[inline]
    #[track_caller]
    #[requires(x < self.len())]
    #[ensures(result < self.len() && result == self.representative(x) && self.len() == old(self.len()))]
    #[ensures(self.partition() == old(self.partition()) && self.representatives() == old(self.representatives()))]
    #[ensures(steps() <= self.len().ilog2() + 1)]
    pub fn find_mut(&mut self, x: usize) -> usize {
        self.check(x);
        let mut y = x;
        #[invariant(self.shortens(old(self)) && y < self.len() && old(self.parent).star()[x].contains(y))]
        #[invariant(self.ranks_rise() && steps() <= self.rank[y])]
        #[variant(old(self.parent).star()[y])]
        loop {
            let parent = self.parent[y] as usize;
            let grandparent = self.parent[parent] as usize;
            if parent == grandparent {
                proof! { self.keeps_sets(old(self)); self.keeps_weight(old(self)); }
                return parent;
            }
            self.parent[y] = grandparent as u32;
            y = grandparent;
        }
    }

    /// Whether `a` and `b` are in the same set.
    ///
    /// # Panics
    /// If `a` or `b` is not an element.
    #[inline]
    #[track_caller]
    #[requires(a < self.len() && b < self.len())]
    #[ensures(result == self.partition().contains(a, b))]
    #[ensures(steps() <= 2 * self.len().ilog2())]
    pub fn same(&self, a: usize, b: usize) -> bool {
        self.find(a) == self.find(b)
    }

    /// Merges the sets of `a` and `b`, and tells whether they were two.
    ///
    /// # Panics
    /// If `a` or `b` is not an element.
    #[inline(always)]
    #[track_caller]
    #[requires(a < self.len() && b < self.len())]
    #[ensures(self.len() == old(self.len()) && self.partition() == wcc(old(self.partition()) | a * b.t()))]
    #[ensures(result != old(self.partition()).contains(a, b))]
    #[ensures(card(self.representatives()) + result as usize == old(card(self.representatives())))]
    #[ensures(steps() <= 2 * self.len().ilog2() + 1)]
    pub fn union(&mut self, a: usize, b: usize) -> bool {
        self.check(a);
        self.check(b);
        // Both paths are walked in step, so that the processor waits for their loads at the same time.
        let (mut x, mut y) = (a, b);
        #[invariant(self.shortens(old(self)) && x < self.len() && y < self.len())]
        #[invariant(old(self.parent).star()[a].contains(x) && old(self.parent).star()[b].contains(y))]
        #[invariant(self.ranks_rise() && steps() <= self.rank[x] + self.rank[y])]
        #[variant(old(self.parent).star()[x] | old(self.parent).star()[y])]
        loop {
            proof! { self.keeps_sets(old(self)); }
            let (px, py) = (self.parent[x] as usize, self.parent[y] as usize);
            let (gx, gy) = (self.parent[px] as usize, self.parent[py] as usize);
            if (px == gx) & (py == gy) {
                proof! { self.keeps_weight(old(self)); }
                if px != py {
                    self.link(px, py);
                }
                return px != py;
            }
            self.parent[x] = gx as u32;
            self.parent[y] = gy as u32;
            if gx == gy {
                proof! { self.keeps_sets(old(self)); self.keeps_weight(old(self)); }
                return false;
            }
            (x, y) = (gx, gy);
        }
    }

    /// For each element, the one that stands for its set.
    #[ensures(result.len() == self.len())]
    #[ensures(forall(|x: usize| implies(x < self.len(), result[x] == self.representative(x))))]
    #[ensures(steps() <= self.len() * (self.len().ilog2() + 1))]
    pub fn labels(&self) -> Vec<usize> {
        let mut labels = Vec::with_capacity(self.len());
        #[invariant(labels.len() == x && forall(|y: usize| implies(y < x, labels[y] == self.representative(y))))]
        #[invariant(steps() <= x * (self.len().ilog2() + 1))]
        for x in 0..self.len() {
            labels.push(self.find(x));
        }
        labels
    }

    /// Each element points at what was one of its ancestors in `before`.
    #[spec]
    fn shortens(&self, before: &Self) -> bool {
        self.len() == before.len() && self.parent <= before.parent.plus()
    }

    /// A parent has a higher rank than its child. So no path has more steps than the rank of its root.
    #[spec]
    fn ranks_rise(&self) -> bool {
        forall(|x: usize| implies(x < self.len() && self.parent[x] != x, self.rank[x] < self.rank[self.parent[x]]))
    }

    #[spec]
    fn ranks_are_low(&self) -> bool {
        forall(|x: usize| implies(x < self.len(), self.rank[x] <= self.len().ilog2()))
    }

    /// The fewest elements that trees with these ranks can have. It is what keeps the ranks low.
    #[spec]
    fn weight(&self) -> usize {
        (0..self.len()).map(|x| if self.parent[x] == x { 2.pow(self.rank[x]) } else { 0 }).sum()
    }

    /// The invariant, which a private method has to ask for.
    #[spec]
    fn is_sound(&self) -> bool {
        forest(self.parent) && self.rank.len() == self.len() && self.len() <= u32::MAX && self.is_balanced()
    }

    #[spec]
    fn is_balanced(&self) -> bool {
        self.ranks_rise() && self.ranks_are_low() && self.weight() <= self.len()
    }

    #[inline]
    #[track_caller]
    #[requires(x < self.len())]
    fn check(&self, x: usize) {
        assert!(x < self.parent.len(), "index {} is out of range for a UnionFind of {} elements", { x }, self.len());
    }

    /// A lemma: shorter paths lead to the same roots.
    #[requires(forest(before.parent) && self.shortens(before))]
    #[ensures(forest(self.parent) && self.representatives() == before.representatives())]
    #[ensures(self.partition() == before.partition())]
    fn keeps_sets(&self, before: &Self) {}

    /// A lemma: the roots and their ranks stay, and so does the weight.
    #[requires(self.len() == before.len() && self.representatives() == before.representatives())]
    #[requires(self.rank.len() == self.len() && self.rank == before.rank && before.ranks_are_low())]
    #[ensures(self.weight() == before.weight())]
    fn keeps_weight(&self, before: &Self) {}

    /// A lemma: no root weighs more than all of them.
    #[requires(x < self.len() && self.parent[x] == x && self.rank.len() == self.len() && self.weight() <= self.len())]
    #[ensures(self.rank[x] <= self.len().ilog2())]
    fn root_is_low(&self, x: usize) {
        proof! { assert!(2.pow(self.rank[x]) <= self.weight()); }
    }

    /// Hangs the root of lower rank under the other.
    #[inline]
    #[requires(self.is_sound() && x < self.len() && y < self.len())]
    #[requires(x != y && self.parent[x] == x && self.parent[y] == y)]
    #[ensures(self.is_sound() && self.len() == old(self.len()))]
    #[ensures(self.partition() == wcc(old(self.parent) | x * y.t()))]
    #[ensures(card(self.representatives()) + 1 == old(card(self.representatives())))]
    fn link(&mut self, x: usize, y: usize) {
        let (rank_x, rank_y) = (self.rank[x], self.rank[y]);
        if rank_x < rank_y {
            self.parent[x] = y as u32;
        } else {
            self.parent[y] = x as u32;
            if rank_x == rank_y {
                self.rank[x] = rank_x.saturating_add(1);
                proof! { self.root_is_low(x); }
            }
        }
    }
}
