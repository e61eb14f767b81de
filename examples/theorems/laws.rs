//! The laws of Kleene relation algebras that Appendix B lists.

use tarski::prelude::*;

#[verified(all_sizes)]
#[ensures(u & x * y == (u & x) * y)]
pub fn law_1_1_restrict_rows(u: &Set, x: &Rel, y: &Rel) {}

#[verified(all_sizes)]
#[ensures((x & u.t()) * y == x * (u & y))]
pub fn law_1_2_restrict_middle(u: &Set, x: &Rel, y: &Rel) {}

#[verified(all_sizes)]
#[ensures(x * (y & u.t()) == x * y & u.t())]
pub fn law_1_3_restrict_columns(u: &Set, x: &Rel, y: &Rel) {}

#[verified(all_sizes)]
#[ensures(vector(u & v) && vector(x * u) && vector(!u))]
pub fn law_1_4_vectors_closed(u: &Set, v: &Set, x: &Rel) {}

#[verified(all_sizes)]
#[ensures(u & v.t() == u * v.t())]
pub fn law_1_5_product_of_vectors(u: &Set, v: &Set) {}

#[verified(all_sizes)]
#[requires(u <= id())]
#[ensures(u * top() & x == u * x && u.t() == u)]
pub fn law_2_1_partial_identity(u: &Rel, x: &Rel) {}

#[verified(all_sizes)]
#[ensures(x & id() == x.t() & id())]
pub fn law_2_2_loops_of_transpose(x: &Rel) {}

#[verified(all_sizes)]
#[requires(u * v <= id())]
#[ensures((u | v).star() == v.star() * u.star())]
pub fn law_3_separate_stars(u: &Rel, v: &Rel) {}

#[verified(all_sizes)]
#[requires(u <= v && injective(v))]
#[ensures(u == v & top() * u)]
pub fn law_4_part_of_injection(u: &Rel, v: &Rel) {}

/// The paper prints `top() * x == x`, which the empty relation refutes.
#[verified(all_sizes)]
#[ensures(surjective(x) == (top() * x == top()))]
pub fn law_5_surjective(x: &Rel) {}

#[verified(all_sizes)]
#[requires(bijective(u) && bijective(v))]
#[ensures((u <= x * v) == (v <= x.t() * u))]
pub fn law_6_1_swap_bijections(u: &Rel, v: &Rel, x: &Rel) {}

#[verified(all_sizes)]
#[requires(bijective(u))]
#[ensures((x <= y * u) == (x * u.t() <= y))]
pub fn law_6_2_shunt_right(u: &Rel, x: &Rel, y: &Rel) {}

#[verified(all_sizes)]
#[requires(bijective(u))]
#[ensures((x <= u.t() * y) == (u * x <= y))]
pub fn law_6_3_shunt_left(u: &Rel, x: &Rel, y: &Rel) {}

#[verified(all_sizes)]
#[requires(univalent(u))]
#[ensures(u * (x & y) == u * x & u * y)]
pub fn law_7_univalent_distributes(u: &Rel, x: &Rel, y: &Rel) {}

#[verified(all_sizes)]
#[ensures(mapping(u * v))]
pub fn law_8_1_mappings_compose(u: &Map, v: &Map) {}

#[verified(all_sizes)]
#[ensures(!(u * x) == u * !x)]
pub fn law_8_2_mapping_complement(u: &Map, x: &Rel) {}

#[verified(all_sizes)]
#[ensures(arc(u & v))]
pub fn law_9_entry_is_arc(u: &Map, v: Point) {}

#[verified(all_sizes)]
#[requires(arc(u))]
#[ensures(u * x * u <= u)]
pub fn law_10_arc_absorbs(u: &Rel, x: &Rel) {}

#[verified(all_sizes)]
#[ensures((x & y <= z) == (x <= z | !y))]
pub fn law_11_1_shunt_meet(x: &Rel, y: &Rel, z: &Rel) {}

#[verified(all_sizes)]
#[ensures((x * y <= z) == (x.t() * !z <= !y))]
pub fn law_11_2_schroeder(x: &Rel, y: &Rel, z: &Rel) {}

#[verified(all_sizes)]
#[ensures((x * y <= !id()) == (y * x <= !id()))]
pub fn law_11_3_rotate_irreflexive(x: &Rel, y: &Rel) {}

#[verified(all_sizes)]
#[ensures(x.star() * x.star() == x.star())]
pub fn law_12_1_star_transitive(x: &Rel) {}

#[verified(all_sizes)]
#[ensures(x.star().star() == x.star())]
pub fn law_12_2_star_idempotent(x: &Rel) {}

#[verified(all_sizes)]
#[ensures(x.plus().plus() == x.plus())]
pub fn law_12_3_plus_idempotent(x: &Rel) {}
