//! Finding a cycle, from the contracts of `tree` and `path`.

use tarski::prelude::*;

use crate::path::{is_path, path};
use crate::search::tree;

/// Takes an edge from `y` to `x` that lies on some cycle, and closes it with a path from `x` back to `y`.
#[verified(all_sizes)]
#[requires(!acyclic(r))]
#[ensures(result != bot() && result <= r && is_path(result) && result.star() == result.t().star())]
pub fn cycle(r: &Rel) -> Rel {
    let n = r.size();
    let y = (r.plus() & Rel::identity(n)).domain().choose();
    let x = (r.star().column(y) & r.row(y)).choose();
    let d = tree(r, x, &Set::single(n, y));
    let mut c = path(&d, x, y);
    c.insert(y, x);
    c
}
