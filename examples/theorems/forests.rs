//! Theorems 10 to 12, from Appendix A: writes that keep a forest a forest.
//!
//! A root is its own parent, so what must stay acyclic is `p - id()`.

use tarski::prelude::*;

// Theorem 10: path compression.

#[verified(all_sizes)]
#[requires(acyclic(p - id()) && y <= p.star()[w])]
#[ensures(acyclic(p.update(w, y) - id()))]
pub fn theorem_10_1_point_to_ancestor(p: &Rel, w: Point, y: Point) {}

/// A path from `x` need not leave `x` twice.
#[verified(all_sizes)]
#[ensures(x & p.star() == (x & id()) | (x & p) * (!x & p).star())]
pub fn theorem_10_2_leave_start_once(p: &Rel, x: Point) {}

/// A path from `x` need not enter `x`.
#[verified(all_sizes)]
#[ensures(x & p.star() == (x & id()) | (x & (p & (!x).t()).plus()))]
pub fn theorem_10_3_never_return_to_start(p: &Rel, x: Point) {}

#[verified(all_sizes)]
#[requires(x != y)]
#[ensures(x & y == bot())]
pub fn theorem_10_4_distinct_points(x: Point, y: Point) {}

// Theorem 11: path splitting and halving, where `x * x` is the grandparent.

/// Relates a node to those that reach it in both an even and an odd number of steps.
#[spec]
fn even_and_odd(x: Rel) -> Rel {
    let even = (x * x).t().star();
    even & x.t() * even
}

/// Only a root is reached in both an even and an odd number of steps.
#[verified(all_sizes)]
#[requires(univalent(x) && acyclic(x - id()))]
#[ensures(even_and_odd(x) == (id() & x) * even_and_odd(x))]
pub fn theorem_11_1_even_and_odd(x: &Rel) {}

#[verified(all_sizes)]
#[requires(acyclic(x - id()))]
#[ensures(x.plus() & id() == x & id() && x * x & id() == x & id())]
pub fn theorem_11_2_loops_of_square(x: &Rel) {}

#[verified(all_sizes)]
#[ensures(x * x - id() <= x.star() - id() && x.star() - id() <= (x - id()).plus())]
pub fn theorem_11_3_irreflexive_parts(x: &Rel) {}

#[verified(all_sizes)]
#[ensures(x.update(y, x[x[y]]) <= x | x * x)]
pub fn theorem_11_4_skip_parent_upper_bound(x: &Rel, y: Point) {}

#[verified(all_sizes)]
#[requires(acyclic(x - id()))]
#[ensures(x.update(y, x[x[y]]) & id() == x & id())]
pub fn theorem_11_5_skip_parent_keeps_roots(x: &Rel, y: Point) {}

#[verified(all_sizes)]
#[ensures(fc(x.update(y, x[x[y]])) == fc(x))]
pub fn theorem_11_6_skip_parent_keeps_components(x: &Map, y: Point) {}

#[verified(all_sizes)]
#[ensures(x.update(y, (x * x).t()) <= x | x * x)]
pub fn theorem_11_7_skip_parents_upper_bound(x: &Rel, y: &Rel) {}

#[verified(all_sizes)]
#[requires(acyclic(x - id()))]
#[ensures(acyclic(x.update(y, (x * x).t()) - id()))]
pub fn theorem_11_8_skip_parents_acyclic(x: &Rel, y: &Rel) {}

#[verified(all_sizes)]
#[requires(forest(x))]
#[ensures(forest(x.update(y, (x * x).t())))]
pub fn theorem_11_9_skip_parents_forest(x: &Map, y: &Set) {}

// Theorem 12: uniting sets.

/// A path need not use an edge twice.
#[verified(all_sizes)]
#[requires(arc(x))]
#[ensures((x | y).plus() == y.plus() | y.star() * x * y.star())]
pub fn theorem_12_1_arc_used_once(x: &Rel, y: &Rel) {}

#[verified(all_sizes)]
#[requires(acyclic(p - id()) && y & p.star() * w == bot())]
#[ensures(acyclic(p.update(w, y) - id()))]
pub fn theorem_12_2_point_to_non_descendant(p: &Rel, w: Point, y: Point) {}

#[verified(all_sizes)]
#[requires(acyclic(p - id()))]
#[ensures(acyclic(p.update(w, w) - id()))]
pub fn theorem_12_3_point_to_self(p: &Rel, w: Point) {}
