//! Section 7.5: path halving, which points every second ancestor of a node to its grandparent in a single pass.

use tarski::prelude::*;

use crate::find::same_sets;

/// `y` is an ancestor of `x` in `p0`, and every second node on the way to it now points to its grandparent.
#[spec]
fn path_halving_invariant(p: Rel, x: Point, y: Point, p0: Rel) -> bool {
    let grandparent = p0 * p0;
    let passed = grandparent.star()[x] - p0.star()[y];
    forest(p) && forest(p0) && y <= p0.star()[x] && p == p0.update(passed, grandparent.t())
}

/// The paper prints only the first invariant, which is not inductive: `y` must also be an even number of steps from `x`.
#[verified(all_sizes)]
#[requires(forest(p))]
#[ensures(forest(p) && result == root(p, x) && same_sets(p, old(p)))]
#[ensures(p == old(p).update((old(p) * old(p)).star()[x], (old(p) * old(p)).t()))]
pub fn find_path_halving(p: &mut Map, x: Point) -> Point {
    let mut y = x;
    #[invariant(path_halving_invariant(p, x, y, old(p)))]
    #[invariant(y <= (old(p) * old(p)).star()[x])]
    #[variant(p.star()[y])]
    while y != p[y] {
        p[y] = p[p[y]];
        y = p[y];
    }
    y
}

/// The invariant need not say that the way ahead and the sets are unchanged: that follows from the exact effect.
#[verified(all_sizes)]
#[requires(path_halving_invariant(p, x, y, p0))]
#[ensures(p[y] == p0[y] && p[p[y]] == p0[p0[y]] && same_sets(p, p0))]
fn path_halving_invariant_consequences(p: &Map, x: Point, y: Point, p0: &Map) {}
