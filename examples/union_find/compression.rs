//! Sections 7.2 and 7.3: path compression, which hangs all ancestors of a node directly below the root.

use tarski::prelude::*;

use crate::find::{find_set, same_sets};

/// `p` is `p0` with the path from `x` to its root `y` compressed. The last conjunct gives the exact effect.
#[spec]
pub fn path_compression_postcondition(p: Rel, x: Point, y: Point, p0: Rel) -> bool {
    forest(p) && y == root(p, x) && same_sets(p, p0) && p == p0.update(p0.star()[x], y)
}

/// Walks from `x` to its root `y`. The nodes that `w` has left behind already point to `y`.
#[verified(all_sizes)]
#[requires(forest(p) && y == root(p, x))]
#[ensures(path_compression_postcondition(p, x, y, old(p)))]
pub fn path_compression(p: &mut Map, x: Point, y: Point) {
    let mut w = x;
    #[invariant(forest(p) && y == root(p, x) && same_sets(p, old(p)))]
    #[invariant(w <= old(p).star()[x] && y == root(p, w))]
    #[invariant(p == old(p).update(old(p).star()[x] - old(p).star()[w], y))]
    #[variant(p.star()[w])]
    while y != p[w] {
        let t = w;
        w = p[w];
        p[t] = y;
    }
}

/// The same effect, by one assignment to many indices.
#[verified(all_sizes)]
#[requires(forest(p) && y == root(p, x))]
#[ensures(path_compression_postcondition(p, x, y, old(p)))]
pub fn path_compression_assign(p: &mut Map, x: Point, y: Point) {
    let path = p.ancestors(x);
    p.write(&path, y);
}

/// Finds the root in one pass and compresses the path in a second. The proof uses only the contracts of the two.
#[verified(all_sizes)]
#[requires(forest(p))]
#[ensures(path_compression_postcondition(p, x, result, old(p)))]
pub fn find_set_path_compression(p: &mut Map, x: Point) -> Point {
    let y = find_set(p, x);
    path_compression(p, x, y);
    y
}
