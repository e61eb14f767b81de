//! Many unions at once, in an order that suits the processor's caches.

use tarski::prelude::*;

use crate::UnionFind;

/// How many pairs [`UnionFind::union_all`] works on at a time.
const BATCH: usize = 256;
type Batch = [(usize, usize); BATCH];

/// The parents of so many neighbouring elements fit a processor's first cache.
const NEAR: usize = 4096;

#[verified(all_sizes)]
impl UnionFind {
    /// Merges the sets of each pair, and returns the number of merges. For many scattered pairs this is faster than
    /// [`union`](Self::union) on each.
    ///
    /// # Panics
    /// If a pair holds something that is not an element. Some of the pairs before it have then been merged.
    #[requires(self.has_ends_of(pairs))]
    #[ensures(self.len() == old(self.len()) && self.partition() == wcc(old(self.partition()) | pairs))]
    #[ensures(card(self.representatives()) + result == old(card(self.representatives())))]
    #[ensures(steps() <= pairs.len() * (2 * self.len().ilog2() + 10))]
    pub fn union_all(&mut self, pairs: &[(usize, usize)]) -> usize {
        let (mut done, mut merges, mut latest) = (0, 0, BATCH);
        #[invariant(done <= pairs.len() && self.follows(old(self), pairs, merges) && self.joins(pairs[..done]))]
        #[invariant(steps() <= done * (2 * self.len().ilog2() + 10))]
        #[variant(pairs.len() - done)]
        while done < pairs.len() {
            let end = done + BATCH.min(pairs.len() - done);
            latest = self.union_batch(&pairs[done..end], latest < BATCH / 8);
            merges += latest;
            done = end;
        }
        merges
    }

    #[spec]
    fn has_ends_of(&self, pairs: &[(usize, usize)]) -> bool {
        forall(|i: usize| implies(i < pairs.len(), pairs[i].0 < self.len() && pairs[i].1 < self.len()))
    }

    #[spec]
    fn takes(&self, batch: &[(usize, usize)]) -> bool {
        self.is_sound() && !self.is_empty() && self.has_ends_of(batch) && batch.len() <= BATCH
    }

    /// The ends of each pair are in one set.
    #[spec]
    fn joins(&self, pairs: &[(usize, usize)]) -> bool {
        pairs <= self.partition()
    }

    #[spec]
    fn joins_first(&self, count: usize, pairs: &[(usize, usize)]) -> bool {
        (0..count).all(|i| self.partition().contains(pairs[i].0, pairs[i].1))
    }

    /// It has joined all that `before` had, and beyond that only what the pairs join, in so many merges.
    #[spec]
    fn follows(&self, before: &Self, pairs: &[(usize, usize)], merges: usize) -> bool {
        self.is_sound()
            && self.len() == before.len()
            && before.partition() <= self.partition()
            && self.partition() <= wcc(before.partition() | pairs)
            && card(self.representatives()) + merges == card(before.representatives())
    }

    /// It is `before` with the ends of each pair joined, and has so many fewer sets.
    #[spec]
    fn unites(&self, before: &Self, pairs: &[(usize, usize)], merges: usize) -> bool {
        self.follows(before, pairs, merges) && self.joins(pairs)
    }

    /// Each of `tops` holds the third ancestors of the pair at its index.
    #[spec]
    fn lie_above(&self, tops: &[(usize, usize)], pairs: &[(usize, usize)]) -> bool {
        tops.len() == pairs.len()
            && (0..pairs.len()).all(|i| tops[i].0 == self.third(pairs[i].0) && tops[i].1 == self.third(pairs[i].1))
    }

    #[spec]
    fn third(&self, x: usize) -> u32 {
        self.parent[self.parent[self.parent[x]]]
    }

    /// Each end of a pair is in one set with that end of the other pair at its index.
    #[spec]
    fn equates(&self, pairs: &[(usize, usize)], others: &[(usize, usize)]) -> bool {
        let same = self.partition();
        others.len() == pairs.len()
            && (0..pairs.len())
                .all(|i| same.contains(pairs[i].0, others[i].0) && same.contains(pairs[i].1, others[i].1))
    }

    #[inline]
    #[requires(self.takes(pairs) && !pairs.is_empty())]
    #[ensures(self.unites(old(self), pairs, result) && steps() <= pairs.len() * (2 * self.len().ilog2() + 9))]
    fn union_batch(&mut self, pairs: &[(usize, usize)], merges_are_rare: bool) -> usize {
        let (first, last) = (pairs[0], pairs[pairs.len() - 1]);
        // Pairs that go through memory in order are foreseen by the processor itself.
        if first.0.abs_diff(last.0) < NEAR && first.1.abs_diff(last.1) < NEAR {
            return self.union_each(pairs);
        }
        if merges_are_rare {
            return self.union_sifted(pairs);
        }
        self.union_hoisted(pairs)
    }

    /// Once merges are rare, most pairs have one parent already, and need not be hoisted.
    #[inline]
    #[requires(self.takes(pairs))]
    #[ensures(self.unites(old(self), pairs, result) && steps() <= pairs.len() * (2 * self.len().ilog2() + 9))]
    fn union_sifted(&mut self, pairs: &[(usize, usize)]) -> usize {
        let mut open = [(0, 0); BATCH];
        let count = self.sift(pairs, &mut open);
        let merges = self.union_hoisted(&open[..count]);
        proof! { self.joins_the_rest(old(self), pairs, &open[..count]); }
        merges
    }

    /// Each pass makes one load for an end, and no branch waits for it. So the processor fetches many at once.
    #[inline]
    #[requires(self.takes(pairs))]
    #[ensures(self.unites(old(self), pairs, result) && steps() <= pairs.len() * (2 * self.len().ilog2() + 8))]
    fn union_hoisted(&mut self, pairs: &[(usize, usize)]) -> usize {
        let (mut tops, mut between, count) = ([(0, 0); BATCH], [(0, 0); BATCH], pairs.len());
        self.climb(pairs, &mut tops[..count]);
        self.climb(&tops[..count], &mut between[..count]);
        self.climb(&between[..count], &mut tops[..count]);
        self.hoist(pairs, &tops[..count]);
        let merges = self.union_tops(&tops[..count]);
        proof! { self.joins_what_is_below(old(self), pairs, &tops[..count]); }
        merges
    }

    /// Looks up the parents of the ends.
    #[inline]
    #[requires(in_range(self.parent) && self.has_ends_of(pairs) && parents.len() == pairs.len())]
    #[ensures(self.has_ends_of(parents) && steps() <= pairs.len())]
    #[ensures((0..pairs.len()).all(|i| parents[i] == (self.parent[pairs[i].0], self.parent[pairs[i].1])))]
    fn climb(&self, pairs: &[(usize, usize)], parents: &mut [(usize, usize)]) {
        #[invariant((0..k).all(|i| parents[i] == (self.parent[pairs[i].0], self.parent[pairs[i].1])))]
        for k in 0..pairs.len() {
            parents[k] = (self.parent[pairs[k].0] as usize, self.parent[pairs[k].1] as usize);
        }
    }

    /// Points each end at its ancestor in `tops`.
    #[inline]
    #[requires(self.is_sound() && self.has_ends_of(pairs) && self.lie_above(tops, pairs))]
    #[ensures(self.is_sound() && self.len() == old(self.len()) && steps() <= pairs.len())]
    #[ensures(self.partition() == old(self.partition()) && self.representatives() == old(self.representatives()))]
    #[ensures(old(self).equates(pairs, tops))]
    fn hoist(&mut self, pairs: &[(usize, usize)], tops: &[(usize, usize)]) {
        #[invariant(self.shortens(old(self)) && self.ranks_rise())]
        for i in 0..pairs.len() {
            self.parent[pairs[i].0] = tops[i].0 as u32;
            self.parent[pairs[i].1] = tops[i].1 as u32;
        }
        proof! { self.keeps_sets(old(self)); self.keeps_weight(old(self)); }
    }

    /// For pairs whose ends are mostly roots.
    #[inline]
    #[requires(self.takes(pairs))]
    #[ensures(self.unites(old(self), pairs, result) && steps() <= pairs.len() * (2 * self.len().ilog2() + 4))]
    fn union_tops(&mut self, pairs: &[(usize, usize)]) -> usize {
        let mut open = [(0, 0); BATCH];
        let count = self.sift(pairs, &mut open);
        let merges = self.union_by_rank(&open[..count]);
        proof! { self.joins_the_rest(old(self), pairs, &open[..count]); }
        merges
    }

    /// Copies the pairs whose ends have different parents to the start of `open`, and counts them.
    #[inline]
    #[requires(self.has_ends_of(pairs) && pairs.len() <= BATCH)]
    #[ensures(result <= pairs.len() && self.has_ends_of(open[..result]) && steps() <= pairs.len())]
    #[ensures(open[..result] <= pairs && pairs <= self.partition() | open[..result])]
    fn sift(&self, pairs: &[(usize, usize)], open: &mut Batch) -> usize {
        let mut count = 0;
        #[index(k)]
        #[invariant(count <= k && self.has_ends_of(open[..count]))]
        #[invariant(open[..count] <= pairs && pairs[..k] <= self.partition() | open[..count])]
        for &(a, b) in pairs {
            open[count] = (a, b);
            count += (self.parent[a] != self.parent[b]) as usize;
        }
        count
    }

    /// The first pass fetches the ranks, so that the second neither waits for them nor branches on them.
    #[inline]
    #[requires(self.takes(pairs))]
    #[ensures(self.unites(old(self), pairs, result) && steps() <= pairs.len() * (2 * self.len().ilog2() + 3))]
    fn union_by_rank(&mut self, pairs: &[(usize, usize)]) -> usize {
        let mut turned = [false; BATCH];
        for i in 0..pairs.len() {
            turned[i] = self.rank[pairs[i].0] < self.rank[pairs[i].1];
        }
        let mut merges = 0;
        #[invariant(self.follows(old(self), pairs, merges) && self.joins_first(i, pairs))]
        #[invariant(steps() <= pairs.len() + i * (2 * self.len().ilog2() + 2))]
        for i in 0..pairs.len() {
            merges += self.union_roots(pairs[i].0, pairs[i].1, turned[i]) as usize;
            proof! { self.joins_one_more(before(self), i, pairs); }
        }
        merges
    }

    /// As `union`, and quick for two roots if `turned` tells whether the first has the lower rank.
    #[inline]
    #[requires(self.is_sound() && a < self.len() && b < self.len())]
    #[ensures(self.is_sound() && self.len() == old(self.len()))]
    #[ensures(old(self.partition()) <= self.partition() && self.partition().contains(a, b))]
    #[ensures(self.partition() <= wcc(old(self.partition()) | a * b.t()))]
    #[ensures(card(self.representatives()) + result as usize == old(card(self.representatives())))]
    #[ensures(steps() <= 2 * self.len().ilog2() + 1)]
    fn union_roots(&mut self, a: usize, b: usize, turned: bool) -> bool {
        let (x, y) = if turned { (b, a) } else { (a, b) };
        let are_roots = (self.parent[x] as usize == x) & (self.parent[y] as usize == y);
        if are_roots & (x != y) & (self.rank[y] <= self.rank[x]) {
            self.hang(x, y);
            return true;
        }
        self.union(a, b)
    }

    #[inline]
    #[requires(self.is_sound() && self.has_ends_of(pairs))]
    #[ensures(self.unites(old(self), pairs, result) && steps() <= pairs.len() * (2 * self.len().ilog2() + 2))]
    fn union_each(&mut self, pairs: &[(usize, usize)]) -> usize {
        let mut merges = 0;
        #[index(k)]
        #[invariant(self.follows(old(self), pairs, merges) && self.joins_first(k, pairs))]
        #[invariant(steps() <= k * (2 * self.len().ilog2() + 2))]
        for &(a, b) in pairs {
            merges += self.union(a, b) as usize;
            proof! { self.joins_one_more(before(self), k, pairs); }
        }
        merges
    }

    /// A lemma: the earlier pairs stay joined.
    #[requires(self.len() == earlier.len() && earlier.partition() <= self.partition() && self.has_ends_of(pairs))]
    #[requires(i < pairs.len() && earlier.joins_first(i, pairs) && self.partition().contains(pairs[i].0, pairs[i].1))]
    #[ensures(self.joins_first(i + 1, pairs))]
    fn joins_one_more(&self, earlier: &Self, i: usize, pairs: &[(usize, usize)]) {}

    /// A lemma: a pair that has been sifted out stays joined.
    #[requires(self.len() == before.len() && before.partition() <= self.partition())]
    #[requires(self.has_ends_of(pairs) && self.has_ends_of(open))]
    #[requires(pairs <= before.partition() | open && self.joins(open))]
    #[ensures(self.joins(pairs))]
    fn joins_the_rest(&self, before: &Self, pairs: &[(usize, usize)], open: &[(usize, usize)]) {}

    /// A lemma: to join ancestors is to join what is below them.
    #[requires(mapping(self.parent) && mapping(before.parent) && self.has_ends_of(pairs) && self.has_ends_of(tops))]
    #[requires(before.equates(pairs, tops) && self.len() == before.len() && before.partition() <= self.partition())]
    #[requires(self.joins(tops))]
    #[ensures(self.joins(pairs) && tops <= wcc(before.partition() | pairs))]
    fn joins_what_is_below(&self, before: &Self, pairs: &[(usize, usize)], tops: &[(usize, usize)]) {}

    /// As `link`, with no branch, for a root `y` whose rank is not above that of `x`.
    #[inline]
    #[requires(self.is_sound() && x < self.len() && y < self.len() && self.rank[y] <= self.rank[x])]
    #[requires(x != y && self.parent[x] == x && self.parent[y] == y)]
    #[ensures(self.is_sound() && self.len() == old(self.len()))]
    #[ensures(self.partition() == wcc(old(self.parent) | x * y.t()))]
    #[ensures(card(self.representatives()) + 1 == old(card(self.representatives())))]
    fn hang(&mut self, x: usize, y: usize) {
        self.parent[y] = x as u32;
        self.rank[x] = self.rank[x].saturating_add((self.rank[x] == self.rank[y]) as u8);
        proof! { self.root_is_low(x); }
    }
}
