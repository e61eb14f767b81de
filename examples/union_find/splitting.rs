//! Section 7.4: path splitting, which points each ancestor of a node to its grandparent in a single pass.

use tarski::prelude::*;

use crate::find::same_sets;

/// `y` is an ancestor of `x` in `p0`, and the nodes on the way to it now point to their grandparents.
#[spec]
fn path_splitting_invariant(p: Rel, x: Point, y: Point, p0: Rel) -> bool {
    forest(p) && forest(p0) && y <= p0.star()[x] && p == p0.update(p0.star()[x] - p0.star()[y], (p0 * p0).t())
}

#[verified(all_sizes)]
#[requires(forest(p))]
#[ensures(forest(p) && result == root(p, x) && same_sets(p, old(p)))]
#[ensures(p == old(p).update(old(p).star()[x], (old(p) * old(p)).t()))]
pub fn find_path_splitting(p: &mut Map, x: Point) -> Point {
    let mut y = x;
    #[invariant(path_splitting_invariant(p, x, y, old(p)))]
    #[variant(p.star()[y])]
    while y != p[y] {
        let t = p[y];
        p[y] = p[t];
        y = t;
    }
    y
}

/// The invariant need not say that the way ahead and the sets are unchanged: that follows from the exact effect.
#[verified(all_sizes)]
#[requires(path_splitting_invariant(p, x, y, p0))]
#[ensures(p[y] == p0[y] && p[p[y]] == p0[p0[y]] && same_sets(p, p0))]
fn path_splitting_invariant_consequences(p: &Map, x: Point, y: Point, p0: &Map) {}
