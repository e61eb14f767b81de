//! Section 8.1: uniting two sets.

use tarski::prelude::*;

use crate::compression::path_compression;
use crate::find::find_set;

/// `p` stands for the least equivalence that contains that of `p0` and the pair `(x, y)`.
#[spec]
pub fn union_sets_postcondition(p: Rel, x: Point, y: Point, p0: Rel) -> bool {
    forest(p) && fc(p) == wcc(p0 | x * y.t())
}

/// Hangs the root of `x` below the root of `y`.
#[verified(all_sizes)]
#[requires(forest(p))]
#[ensures(union_sets_postcondition(p, x, y, old(p)))]
pub fn union_sets(p: &mut Map, x: Point, y: Point) {
    let r = find_set(p, x);
    path_compression(p, x, r);
    let s = find_set(p, y);
    path_compression(p, y, s);
    p[r] = s;
}
