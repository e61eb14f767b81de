//! Paths as sets of edges, and how to find one.

use tarski::prelude::*;

/// The edges of `w` form a single line or ring: they never branch or merge, and all hang together.
#[spec]
pub fn is_path(w: Rel) -> bool {
    univalent(w) && injective(w) && w * top() * w <= w.star() | w.t().star()
}

/// If there are any edges, some node has no way in and some node has no way out. So a path is not a ring.
#[spec]
pub fn terminating(w: Rel) -> bool {
    w <= !(top() * w) * w * top() & top() * w * !(w * top())
}

/// The nodes with a way out and no way in.
#[spec]
pub fn start_points(w: Rel) -> Rel {
    w * top() - w.t() * top()
}

/// The nodes with a way in and no way out.
#[spec]
pub fn end_points(w: Rel) -> Rel {
    w.t() * top() - w * top()
}

/// `w` is a line from `x` to `y`. From a node to itself, that is the line with no edges.
#[spec]
pub fn path_between(w: Rel, x: Point, y: Point) -> bool {
    let ends_match = x == start_points(w) && y == end_points(w);
    is_path(w) && terminating(w) && (w == bot()) == (x == y) && (w != bot()) == ends_match
}

/// Walks backwards from `y` through an acyclic graph `d`, in which every such walk leads to `x`.
#[verified(all_sizes)]
#[requires(acyclic(d) && d.star() * y <= d.star()[x])]
#[ensures(result <= d && path_between(result, x, y))]
pub fn path(d: &Rel, x: Point, y: Point) -> Rel {
    let mut w = Rel::empty(d.size());
    let mut q = y;
    #[invariant(d.star() * q <= d.star()[x])]
    #[invariant(w <= d && path_between(w, q, y))]
    #[variant(!w)]
    while q != x {
        let p = d.column(q).choose();
        w.insert(p, q);
        q = p;
    }
    w
}
