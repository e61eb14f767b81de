//! Section 7.1: finding the root.

use tarski::prelude::*;

/// Two forests stand for the same sets, with the same representatives.
#[spec]
pub fn same_sets(p: Rel, q: Rel) -> bool {
    fc(p) == fc(q) && p & id() == q & id()
}

/// The representative of the set of `x`. The loop ends because each step leaves fewer ancestors.
#[verified(all_sizes)]
#[requires(forest(p))]
#[ensures(result == root(p, x))]
pub fn find_set(p: &Map, x: Point) -> Point {
    let mut y = x;
    #[invariant(y <= p.star()[x])]
    #[variant(p.star()[y])]
    while y != p[y] {
        y = p[y];
    }
    y
}

/// Each node has exactly one root, because `find_set` terminates and returns it as a point.
#[verified(all_sizes)]
#[requires(forest(p))]
#[ensures(point(root(p, x)))]
fn theorem_5_3_root_point_constructively(p: &Map, x: Point) {
    proof! {
        let y = find_set(p, x);
        assert!(root(p, x) == y);
    }
}
