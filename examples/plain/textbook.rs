//! Union-find as a textbook has it: recursive find with path compression, and union by rank.

use std::cmp::Ordering;

use tarski::prelude::*;

pub struct DisjointSets {
    parent: Vec<usize>,
    rank: Vec<usize>,
}

#[verified(all_sizes)]
#[invariant(forest(self.parent) && self.rank.len() == self.parent.len())]
// Each rise of a rank costs a root, so no rank overflows.
#[invariant(forall(|i: usize| implies(i < self.rank.len(), self.rank[i] + card(roots(self.parent)) <= self.rank.len())))]
impl DisjointSets {
    #[ensures(result.parent.len() == n && fc(result.parent) == id())]
    pub fn new(n: usize) -> Self {
        Self { parent: (0..n).collect(), rank: vec![0; n] }
    }

    #[requires(x < self.parent.len())]
    #[ensures(result == root(old(self.parent), x) && self.rank == old(self.rank))]
    #[ensures(fc(self.parent) == fc(old(self.parent)) && roots(self.parent) == roots(old(self.parent)))]
    #[variant(self.parent.star()[x])]
    pub fn find(&mut self, x: usize) -> usize {
        if self.parent[x] != x {
            self.parent[x] = self.find(self.parent[x]);
        }
        self.parent[x]
    }

    #[requires(a < self.parent.len() && b < self.parent.len())]
    #[ensures(self.parent.len() == old(self.parent.len()) && fc(self.parent) == wcc(old(self.parent) | a * b.t()))]
    pub fn union(&mut self, a: usize, b: usize) {
        let x = self.find(a);
        let y = self.find(b);
        if x == y {
            return;
        }
        match self.rank[x].cmp(&self.rank[y]) {
            Ordering::Less => self.parent[x] = y,
            Ordering::Greater => self.parent[y] = x,
            Ordering::Equal => {
                self.parent[y] = x;
                self.rank[x] += 1;
            }
        }
    }
}
