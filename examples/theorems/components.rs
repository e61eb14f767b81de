//! Theorems 3 to 5: the components and the roots of a forest.

use tarski::prelude::*;

// Theorem 3: the weakly connected components, `wcc(x) == (x | x.t()).star()`.

#[verified(all_sizes)]
#[ensures(equivalence(wcc(x)))]
pub fn theorem_3_1_wcc_equivalence(x: &Rel) {}

/// A closure operation is increasing, isotone and idempotent.
#[verified(all_sizes)]
#[ensures(x <= wcc(x))]
#[ensures(implies(x <= y, wcc(x) <= wcc(y)))]
#[ensures(wcc(wcc(x)) == wcc(x))]
pub fn theorem_3_2_wcc_closure(x: &Rel, y: &Rel) {}

#[verified(all_sizes)]
#[ensures((wcc(x) <= wcc(y)) == (x <= wcc(y)))]
pub fn theorem_3_3_wcc_galois(x: &Rel, y: &Rel) {}

#[verified(all_sizes)]
#[ensures(wcc(bot()) == id() && wcc(id()) == id())]
pub fn theorem_3_4_wcc_bot() {}

#[verified(all_sizes)]
#[ensures(wcc(top()) == top())]
pub fn theorem_3_5_wcc_top() {}

#[verified(all_sizes)]
#[ensures(wcc(x | id()) == wcc(x) && wcc(x - id()) == wcc(x))]
pub fn theorem_3_6_wcc_ignores_loops(x: &Rel) {}

#[verified(all_sizes)]
#[ensures(wcc(x | y) == wcc(x | wcc(y)))]
pub fn theorem_3_7_wcc_join(x: &Rel, y: &Rel) {}

// Theorem 4: the forest components, `fc(x) == x.star() * x.t().star()`: up towards the root, and then down.

#[verified(all_sizes)]
#[requires(univalent(x))]
#[ensures(equivalence(fc(x)))]
pub fn theorem_4_1_fc_equivalence(x: &Rel) {}

#[verified(all_sizes)]
#[ensures(x <= fc(x))]
pub fn theorem_4_2_fc_increasing(x: &Rel) {}

#[verified(all_sizes)]
#[requires(x <= y)]
#[ensures(fc(x) <= fc(y))]
pub fn theorem_4_3_fc_isotone(x: &Rel, y: &Rel) {}

#[verified(all_sizes)]
#[requires(univalent(x))]
#[ensures(fc(fc(x)) == fc(x))]
pub fn theorem_4_4_fc_idempotent(x: &Rel) {}

#[verified(all_sizes)]
#[requires(univalent(x))]
#[ensures(fc(x).star() == fc(x) && fc(x).plus() == fc(x))]
pub fn theorem_4_5_fc_star(x: &Rel) {}

#[verified(all_sizes)]
#[ensures(fc(bot()) == id() && fc(id()) == id())]
pub fn theorem_4_6_fc_bot() {}

#[verified(all_sizes)]
#[ensures(fc(top()) == top())]
pub fn theorem_4_7_fc_top() {}

#[verified(all_sizes)]
#[requires(univalent(x))]
#[ensures(fc(x) == wcc(x))]
pub fn theorem_4_8_fc_is_wcc(x: &Rel) {}

// Theorem 5: `roots(p) == (p & id()) * top()`, and `root(p, x) == p.star()[x] & roots(p)`.

#[verified(all_sizes)]
#[ensures(root(p, x) == (p & id()) * p.star()[x])]
pub fn theorem_5_1_root_by_loops(p: &Rel, x: &Rel) {}

#[verified(all_sizes)]
#[requires(univalent(p))]
#[ensures(p[root(p, x)] == root(p, x) && p.star()[root(p, x)] == root(p, x))]
#[ensures(p[roots(p)] == roots(p) && p.star()[roots(p)] == roots(p))]
pub fn theorem_5_2_roots_stay(p: &Rel, x: &Rel) {}

/// The `union_find` example derives this once more, from the contract of `find_set`.
#[verified(all_sizes)]
#[requires(forest(p))]
#[ensures(point(root(p, x)))]
pub fn theorem_5_3_root_point(p: &Map, x: Point) {}
