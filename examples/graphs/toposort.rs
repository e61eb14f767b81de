//! Topological sorting.

use tarski::prelude::*;

use crate::path::{end_points, is_path, terminating};

/// A line `w` through all nodes along which every edge of `r` leads forwards. It covers the nodes `v` so far and ends
/// in `q`. The next node is any whose predecessors are all in `v`.
#[verified(all_sizes)]
#[requires(acyclic(r))]
#[ensures(r <= result.plus() && is_path(result) && terminating(result))]
#[ensures((result | result.t()) * top() == !id() * top())]
pub fn toposort(r: &Rel) -> Rel {
    let mut w = Rel::empty(r.size());
    let mut q = (!r.codomain()).choose();
    let mut v = Set::single(r.size(), q);
    #[invariant(r & v * v.t() <= w.plus() && r * v <= v)]
    #[invariant(is_path(w) && terminating(w))]
    #[invariant(q <= v && w * top() == v - q && (w == bot() || q == end_points(w)))]
    #[variant(!v)]
    while v != Set::full(r.size()) {
        let waiting = !&v;
        let p = (&waiting - r.read(&waiting)).choose();
        w.insert(q, p);
        q = p;
        v.insert(p);
    }
    w
}
