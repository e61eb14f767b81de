//! Theorems 1 and 2: reading and writing arrays.
//!
//! The read `x[y]` is `x.t() * y`, and the write `x.update(y, z)` is `(y & z.t()) | (!y & x)`, for any relations.

use tarski::prelude::*;

// Theorem 1: what reads and writes preserve.

#[verified(all_sizes)]
#[requires(univalent(x) && injective(z))]
#[ensures(univalent(x.update(y, z)))]
pub fn theorem_1_1_update_univalent(x: &Rel, y: &Set, z: &Rel) {}

#[verified(all_sizes)]
#[requires(total(x) && surjective(z))]
#[ensures(total(x.update(y, z)))]
pub fn theorem_1_2_update_total(x: &Rel, y: &Set, z: &Rel) {}

#[verified(all_sizes)]
#[requires(bijective(z))]
#[ensures(mapping(x.update(y, z)))]
pub fn theorem_1_3_update_mapping(x: &Map, y: &Set, z: &Rel) {}

#[verified(all_sizes)]
#[requires(univalent(x) && injective(y))]
#[ensures(injective(x[y]))]
pub fn theorem_1_4_read_injective(x: &Rel, y: &Rel) {}

#[verified(all_sizes)]
#[requires(total(x) && surjective(y))]
#[ensures(surjective(x[y]))]
pub fn theorem_1_5_read_surjective(x: &Rel, y: &Rel) {}

#[verified(all_sizes)]
#[requires(bijective(y))]
#[ensures(bijective(x[y]))]
pub fn theorem_1_6_read_bijective(x: &Map, y: &Rel) {}

#[verified(all_sizes)]
#[ensures(point(x[y]))]
pub fn theorem_1_7_read_point(x: &Map, y: Point) {}

#[verified(all_sizes)]
#[ensures((x[y] == z) == (y & x == y * z.t()))]
pub fn theorem_1_8_read_is_row(x: &Rel, y: Point, z: Point) {}

// Theorem 2: how reads and writes combine.

#[verified(all_sizes)]
#[requires(surjective(y))]
#[ensures(x.update(y, z)[y] == z)]
pub fn theorem_2_1_put_get(x: &Rel, y: &Set, z: &Set) {}

#[verified(all_sizes)]
#[requires(u <= !y)]
#[ensures(x.update(y, z)[u] == x[u])]
pub fn theorem_2_2_put_get_elsewhere(x: &Rel, y: &Set, z: &Rel, u: &Rel) {}

#[verified(all_sizes)]
#[ensures(x.update(y, z).update(y, u) == x.update(y, u))]
pub fn theorem_2_3_put_put(x: &Rel, y: &Rel, z: &Rel, u: &Rel) {}

#[verified(all_sizes)]
#[requires(u & y == bot())]
#[ensures(x.update(y, z).update(u, v) == x.update(u, v).update(y, z))]
pub fn theorem_2_4_put_put_elsewhere(x: &Rel, y: &Set, z: &Rel, u: &Set, v: &Rel) {}

#[verified(all_sizes)]
#[ensures(x.update(y, x[y]) == x)]
pub fn theorem_2_5_get_put(x: &Rel, y: Point) {}

#[verified(all_sizes)]
#[ensures(x.update(y, z).update(u, z) == x.update(y | u, z))]
pub fn theorem_2_6_join_updates(x: &Rel, y: &Rel, z: &Rel, u: &Rel) {}

#[verified(all_sizes)]
#[ensures(x.update(y, z) == x.update(y - w, z).update(y & w, z))]
pub fn theorem_2_7_split_update(x: &Rel, y: &Rel, z: &Rel, w: &Rel) {}

/// This part and the next two swap the entries at `y` and `z`.
#[verified(all_sizes)]
#[requires(injective(x) && injective(z))]
#[ensures(injective(x.update(y, x[z]).update(z, x[y])))]
pub fn theorem_2_8_swap_injective(x: &Rel, y: Point, z: &Set) {}

#[verified(all_sizes)]
#[requires(univalent(x) && injective(y) && injective(z))]
#[ensures(univalent(x.update(y, x[z]).update(z, x[y])))]
pub fn theorem_2_9_swap_univalent(x: &Rel, y: &Set, z: &Set) {}

#[verified(all_sizes)]
#[ensures(mapping(x.update(y, x[z]).update(z, x[y])))]
pub fn theorem_2_10_swap_mapping(x: &Map, y: Point, z: Point) {}

#[verified(all_sizes)]
#[ensures(x.update(bot(), z) == x)]
pub fn theorem_2_11_update_nowhere(x: &Rel, z: &Rel) {}

#[verified(all_sizes)]
#[ensures(x.update(top(), z) == z.t())]
pub fn theorem_2_12_update_everywhere(x: &Rel, z: &Rel) {}

#[verified(all_sizes)]
#[ensures(x.update(y, z) <= x | z.t())]
pub fn theorem_2_13_update_upper_bound(x: &Rel, y: &Rel, z: &Rel) {}

#[verified(all_sizes)]
#[requires(y <= u && u & x == u & z)]
#[ensures(x.update(y, z.t()) == x)]
pub fn theorem_2_14_update_with_same_entries(x: &Rel, y: &Rel, z: &Rel, u: &Rel) {}

#[verified(all_sizes)]
#[ensures(x.update(y, z[y]) == x.update(y, z.t()))]
pub fn theorem_2_15_copy_entry(x: &Rel, y: Point, z: &Rel) {}

#[verified(all_sizes)]
#[ensures(arc(x & y))]
pub fn theorem_2_16_entry_is_arc(x: &Map, y: Point) {}
