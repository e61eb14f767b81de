//! Section 6: initialisation. Until it is complete the array of parents is partial, so it is a `Rel`.

use tarski::prelude::*;

/// Puts `x` into a set of its own, and leaves the rest of the array as it was.
#[verified(all_sizes)]
#[ensures(x & p == x * x.t())]
#[ensures(!x & p == !x & old(p))]
pub fn make_set(p: &mut Rel, x: Point) {
    p.write(x, x);
}

/// Puts each node into a set of its own, whatever the array held.
#[verified(all_sizes)]
#[ensures(p == id() && forest(p))]
pub fn init_sets(p: &mut Rel) {
    #[remaining(h)]
    #[invariant(p - h == id() - h)]
    for x in p.points() {
        make_set(p, x);
    }
}
