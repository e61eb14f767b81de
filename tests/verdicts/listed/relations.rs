//! Each constructor and operation of the run-time types, in a right program and its wrong twin.
use tarski::prelude::*;

// `Point`: `new(i)`
#[verified(all_sizes)] #[requires(i < s.size())] #[ensures(result.index() == i)]
fn point_new(s: &Set, i: usize) -> Point { Point::new(i) }
#[verified(all_sizes)] #[requires(i < s.size())] #[ensures(result.index() == 0)] //~ counterexample
fn point_new_wrong(s: &Set, i: usize) -> Point { Point::new(i) }

#[verified(all_sizes)] #[requires(i < s.size())]
fn point_fits(s: &Set, i: usize) -> Point { Point::new(i) }
#[verified(all_sizes)] #[requires(i <= s.size())]
fn point_fits_wrong(s: &Set, i: usize) -> Point { Point::new(i) } //~ counterexample

// `Point`: `ZERO`
#[verified(all_sizes)] #[ensures(result == zero())]
fn point_zero(s: &Set) -> Point { Point::ZERO }
#[verified(all_sizes)] #[ensures(result == last())] //~ counterexample
fn point_zero_wrong(s: &Set) -> Point { Point::ZERO }

// `Point`: `index()`
#[verified(all_sizes)] #[ensures(Point::new(result) == x)]
fn point_index(s: &Set, x: Point) -> usize { x.index() }
#[verified(all_sizes)] #[ensures(result == 0)] //~ counterexample
fn point_index_wrong(s: &Set, x: Point) -> usize { x.index() }

// `Point`: `succ()`
#[verified(all_sizes)] #[requires(x != last())] #[ensures(result == successor().t() * x)]
fn point_succ(s: &Set, x: Point) -> Point { x.succ() }
#[verified(all_sizes)] #[requires(x != last())] #[ensures(result == x)] //~ counterexample
fn point_succ_wrong(s: &Set, x: Point) -> Point { x.succ() }

// `Point`: `precedes(y)`
#[verified(all_sizes)] #[ensures(result == (x.index() < y.index()))]
fn point_precedes(x: Point, y: Point) -> bool { x.precedes(y) }
#[verified(all_sizes)] #[ensures(result == (x.index() <= y.index()))] //~ counterexample
fn point_precedes_wrong(x: Point, y: Point) -> bool { x.precedes(y) }

// `Point`: `==`
#[verified(all_sizes)] #[ensures(result == (x == y))]
fn point_equality(x: Point, y: Point) -> bool { x == y }
#[verified(all_sizes)] #[ensures(result == (x != y))] //~ counterexample
fn point_equality_wrong(x: Point, y: Point) -> bool { x == y }

// Relations: `succ`
#[verified(all_sizes)] #[requires(x != last())]
fn succ_has_a_next_node(s: &Set, x: Point) -> Point { x.succ() }
#[verified(all_sizes)] #[requires(x != zero())]
fn succ_has_a_next_node_wrong(s: &Set, x: Point) -> Point { x.succ() } //~ counterexample

// Relations: `choose`
#[verified(all_sizes)] #[requires(s != bot())]
fn choose_has_a_choice(s: &Set) -> Point { s.choose() }
#[verified(all_sizes)] #[requires(s != top())]
fn choose_has_a_choice_wrong(s: &Set) -> Point { s.choose() } //~ counterexample

#[verified(all_sizes)] #[requires(r != bot())]
fn choose_has_a_pair(r: &Rel) -> (Point, Point) { r.choose() }
#[verified(all_sizes)] #[requires(r != top())]
fn choose_has_a_pair_wrong(r: &Rel) -> (Point, Point) { r.choose() } //~ counterexample

#[verified(all_sizes)]
fn size_fits_the_universe(s: &Set) -> Set { Set::empty(s.size()) }
#[verified(all_sizes)]
fn size_fits_the_universe_wrong(s: &Set) -> Set { Set::empty(1) } //~ counterexample

// Relations: `from_edges`
#[verified(all_sizes)]
fn without_edges(n: usize) -> bool { n > 0 }
#[verified]
fn from_edges(s: &Set) -> Rel { Rel::from_edges(s.size(), &[]) } //~ from_edges

// `Set`: `empty(n)`
#[verified(all_sizes)] #[ensures(result == bot())]
fn set_empty(s: &Set) -> Set { Set::empty(s.size()) }
#[verified(all_sizes)] #[ensures(result == top())] //~ counterexample
fn set_empty_wrong(s: &Set) -> Set { Set::empty(s.size()) }

// `Set`: `full(n)`
#[verified(all_sizes)] #[ensures(result == top())]
fn set_full(s: &Set) -> Set { Set::full(s.size()) }
#[verified(all_sizes)] #[ensures(result == bot())] //~ counterexample
fn set_full_wrong(s: &Set) -> Set { Set::full(s.size()) }

// `Rel`: `empty(n)`
#[verified(all_sizes)] #[ensures(result == bot())]
fn rel_empty(s: &Set) -> Rel { Rel::empty(s.size()) }
#[verified(all_sizes)] #[ensures(result == top())] //~ counterexample
fn rel_empty_wrong(s: &Set) -> Rel { Rel::empty(s.size()) }

// `Rel`: `full(n)`
#[verified(all_sizes)] #[ensures(result == top())]
fn rel_full(s: &Set) -> Rel { Rel::full(s.size()) }
#[verified(all_sizes)] #[ensures(result == bot())] //~ counterexample
fn rel_full_wrong(s: &Set) -> Rel { Rel::full(s.size()) }

// `Set`: `single(n, x)`
#[verified(all_sizes)] #[ensures(result == x)]
fn set_single(s: &Set, x: Point) -> Set { Set::single(s.size(), x) }
#[verified(all_sizes)] #[ensures(result == top())] //~ counterexample
fn set_single_wrong(s: &Set, x: Point) -> Set { Set::single(s.size(), x) }

// `Set`: `insert(x)`
#[verified(all_sizes)] #[ensures(s == old(s) | x)]
fn set_insert(s: &mut Set, x: Point) { s.insert(x); }
#[verified(all_sizes)] #[ensures(s == x)] //~ counterexample
fn set_insert_wrong(s: &mut Set, x: Point) { s.insert(x); }

// `Set`: `remove(x)`
#[verified(all_sizes)] #[ensures(s == old(s) - x)]
fn set_remove(s: &mut Set, x: Point) { s.remove(x); }
#[verified(all_sizes)] #[ensures(s == old(s))] //~ counterexample
fn set_remove_wrong(s: &mut Set, x: Point) { s.remove(x); }

// `Set`: `contains(x)`
#[verified(all_sizes)] #[ensures(result == (x <= s))]
fn set_contains(s: &Set, x: Point) -> bool { s.contains(x) }
#[verified(all_sizes)] #[ensures(result == (x == s))] //~ counterexample
fn set_contains_wrong(s: &Set, x: Point) -> bool { s.contains(x) }

// `Set`: `choose()`
#[verified(all_sizes)] #[requires(s != bot())] #[ensures(result <= s)]
fn set_choose(s: &Set) -> Point { s.choose() }
#[verified(all_sizes)] #[requires(s != bot())] #[ensures(result == s)] //~ counterexample
fn set_choose_wrong(s: &Set) -> Point { s.choose() }

// `Set`: `iter()`
#[verified(all_sizes)]
fn set_iter(s: &Set) { for x in s.iter() { assert!(s.contains(x)); } }
#[verified(all_sizes)]
fn set_iter_wrong(s: &Set) { for x in s.iter() { assert!(!s.contains(x)); } } //~ counterexample

// `Map`: `identity(n)`
#[verified(all_sizes)] #[ensures(result == id())]
fn map_identity(s: &Set) -> Map { Map::identity(s.size()) }
#[verified(all_sizes)] #[ensures(result == top())] //~ counterexample
fn map_identity_wrong(s: &Set) -> Map { Map::identity(s.size()) }

// `Map`: `from_slice(..)`
#[verified(all_sizes)] #[requires(a.len() == s.size() && forall(|k: usize| implies(k < a.len(), a[k] < a.len())))] #[ensures(result[Point::ZERO].index() == a[0])]
fn map_from_slice(s: &Set, a: &[usize]) -> Map { Map::from_slice(a) }
#[verified(all_sizes)] #[requires(a.len() == s.size() && forall(|k: usize| implies(k < a.len(), a[k] < a.len())))] #[ensures(result[Point::ZERO].index() == 0)] //~ counterexample
fn map_from_slice_wrong(s: &Set, a: &[usize]) -> Map { Map::from_slice(a) }

// `Map`: `p[x]`
#[verified(all_sizes)] #[ensures(result == p.t() * x)]
fn map_read(p: &Map, x: Point) -> Point { p[x] }
#[verified(all_sizes)] #[ensures(result == p * x)] //~ counterexample
fn map_read_wrong(p: &Map, x: Point) -> Point { p[x] }

// `Map`: `p[x] = y`
#[verified(all_sizes)] #[ensures(p == old(p).update(x, y))]
fn map_assign(p: &mut Map, x: Point, y: Point) { p[x] = y; }
#[verified(all_sizes)] #[ensures(p == old(p).update(y, x))] //~ counterexample
fn map_assign_wrong(p: &mut Map, x: Point, y: Point) { p[x] = y; }

// `Map`: `write(&set, y)`
#[verified(all_sizes)] #[ensures(p == (s & y.t()) | (!s & old(p)))]
fn map_write(p: &mut Map, s: &Set, y: Point) { p.write(s, y); }
#[verified(all_sizes)] #[ensures(p == old(p))] //~ counterexample
fn map_write_wrong(p: &mut Map, s: &Set, y: Point) { p.write(s, y); }

// `Map`: `ancestors(x)`
#[verified(all_sizes)] #[ensures(result == p.t().star() * x)]
fn map_ancestors(p: &Map, x: Point) -> Set { p.ancestors(x) }
#[verified(all_sizes)] #[ensures(result == p.t().plus() * x)] //~ counterexample
fn map_ancestors_wrong(p: &Map, x: Point) -> Set { p.ancestors(x) }

// `Map`: `to_rel()`
#[verified(all_sizes)] #[ensures(result == p)]
fn map_to_rel(p: &Map) -> Rel { p.to_rel() }
#[verified(all_sizes)] #[ensures(result == p.t())] //~ counterexample
fn map_to_rel_wrong(p: &Map) -> Rel { p.to_rel() }

// `Rel`: `identity(n)`
#[verified(all_sizes)] #[ensures(result == id())]
fn rel_identity(s: &Set) -> Rel { Rel::identity(s.size()) }
#[verified(all_sizes)] #[ensures(result == top())] //~ counterexample
fn rel_identity_wrong(s: &Set) -> Rel { Rel::identity(s.size()) }

// `Rel`: `product(&a, &b)`
#[verified(all_sizes)] #[ensures(result == a & b.t())]
fn rel_product(a: &Set, b: &Set) -> Rel { Rel::product(a, b) }
#[verified(all_sizes)] #[ensures(result == b & a.t())] //~ counterexample
fn rel_product_wrong(a: &Set, b: &Set) -> Rel { Rel::product(a, b) }

// `Rel`: `from_edges(n, ..)`
#[trusted] #[ensures(result == bot())]
fn no_edges(s: &Set) -> Rel { Rel::from_edges(s.size(), &[]) }

#[verified(all_sizes)] #[ensures(result == bot())]
fn edges_behind_a_contract(s: &Set) -> Rel { no_edges(s) }
#[verified(all_sizes)] #[ensures(result == top())] //~ counterexample
fn edges_behind_a_contract_wrong(s: &Set) -> Rel { no_edges(s) }

// `Rel`: `insert(x, y)`
#[verified(all_sizes)] #[ensures(r == old(r) | (x & y.t()))]
fn rel_insert(r: &mut Rel, x: Point, y: Point) { r.insert(x, y); }
#[verified(all_sizes)] #[ensures(r == old(r) | (y & x.t()))] //~ counterexample
fn rel_insert_wrong(r: &mut Rel, x: Point, y: Point) { r.insert(x, y); }

// `Rel`: `remove(x, y)`
#[verified(all_sizes)] #[ensures(r == old(r) - (x & y.t()))]
fn rel_remove(r: &mut Rel, x: Point, y: Point) { r.remove(x, y); }
#[verified(all_sizes)] #[ensures(r == old(r) - (y & x.t()))] //~ counterexample
fn rel_remove_wrong(r: &mut Rel, x: Point, y: Point) { r.remove(x, y); }

// `Rel`: `contains(x, y)`
#[verified(all_sizes)] #[ensures(result == ((x & y.t()) <= r))]
fn rel_contains(r: &Rel, x: Point, y: Point) -> bool { r.contains(x, y) }
#[verified(all_sizes)] #[ensures(result == ((y & x.t()) <= r))] //~ counterexample
fn rel_contains_wrong(r: &Rel, x: Point, y: Point) -> bool { r.contains(x, y) }

// `Rel`: `write(x, y)`
#[verified(all_sizes)] #[ensures(r == (x & y.t()) | (!x & old(r)))]
fn rel_write(r: &mut Rel, x: Point, y: Point) { r.write(x, y); }
#[verified(all_sizes)] #[ensures(r == (x & y.t()) | old(r))] //~ counterexample
fn rel_write_wrong(r: &mut Rel, x: Point, y: Point) { r.write(x, y); }

// `Rel`: `row(x)`
#[verified(all_sizes)] #[ensures(result == r.t() * x)]
fn rel_row(r: &Rel, x: Point) -> Set { r.row(x) }
#[verified(all_sizes)] #[ensures(result == r * x)] //~ counterexample
fn rel_row_wrong(r: &Rel, x: Point) -> Set { r.row(x) }

// `Rel`: `column(x)`
#[verified(all_sizes)] #[ensures(result == r * x)]
fn rel_column(r: &Rel, x: Point) -> Set { r.column(x) }
#[verified(all_sizes)] #[ensures(result == r.t() * x)] //~ counterexample
fn rel_column_wrong(r: &Rel, x: Point) -> Set { r.column(x) }

// `Rel`: `read(&set)`
#[verified(all_sizes)] #[ensures(result == r.t() * s)]
fn rel_read(r: &Rel, s: &Set) -> Set { r.read(s) }
#[verified(all_sizes)] #[ensures(result == r * s)] //~ counterexample
fn rel_read_wrong(r: &Rel, s: &Set) -> Set { r.read(s) }

// `Rel`: `domain()`
#[verified(all_sizes)] #[ensures(result == r * top())]
fn rel_domain(r: &Rel) -> Set { r.domain() }
#[verified(all_sizes)] #[ensures(result == r.t() * top())] //~ counterexample
fn rel_domain_wrong(r: &Rel) -> Set { r.domain() }

// `Rel`: `codomain()`
#[verified(all_sizes)] #[ensures(result == r.t() * top())]
fn rel_codomain(r: &Rel) -> Set { r.codomain() }
#[verified(all_sizes)] #[ensures(result == r * top())] //~ counterexample
fn rel_codomain_wrong(r: &Rel) -> Set { r.codomain() }

// `Rel`: `choose()`
#[verified(all_sizes)] #[requires(r != bot())] #[ensures(r.contains(result.0, result.1))]
fn rel_choose(r: &Rel) -> (Point, Point) { r.choose() }
#[verified(all_sizes)] #[requires(r != bot())] #[ensures(r.contains(result.1, result.0))] //~ counterexample
fn rel_choose_wrong(r: &Rel) -> (Point, Point) { r.choose() }

// `Rel`: `t()`
#[verified(all_sizes)] #[ensures(result == r.t())]
fn rel_transpose(r: &Rel) -> Rel { r.t() }
#[verified(all_sizes)] #[ensures(result == r)] //~ counterexample
fn rel_transpose_wrong(r: &Rel) -> Rel { r.t() }

// `Rel`: `star()`
#[verified(all_sizes)] #[ensures(result == id() | r.plus())]
fn rel_star(r: &Rel) -> Rel { r.star() }
#[verified(all_sizes)] #[ensures(result == r.plus())] //~ counterexample
fn rel_star_wrong(r: &Rel) -> Rel { r.star() }

// `Rel`: `plus()`
#[verified(all_sizes)] #[ensures(result == r * r.star())]
fn rel_plus(r: &Rel) -> Rel { r.plus() }
#[verified(all_sizes)] #[ensures(result == r.star())] //~ counterexample
fn rel_plus_wrong(r: &Rel) -> Rel { r.plus() }

// `Rel`: `*`
#[verified(all_sizes)] #[ensures(result == r * q)]
fn rel_composition(r: &Rel, q: &Rel) -> Rel { r * q }
#[verified(all_sizes)] #[ensures(result == q * r)] //~ counterexample
fn rel_composition_wrong(r: &Rel, q: &Rel) -> Rel { r * q }

#[verified(all_sizes)] #[ensures(result == r * s)]
fn rel_times_a_set(r: &Rel, s: &Set) -> Set { r * s }
#[verified(all_sizes)] #[ensures(result == r.t() * s)] //~ counterexample
fn rel_times_a_set_wrong(r: &Rel, s: &Set) -> Set { r * s }

// Containers: `size()`
#[verified(all_sizes)] #[ensures(result == card(top()))]
fn set_size(a: &Set) -> usize { a.size() }
#[verified(all_sizes)] #[ensures(result == 1)] //~ counterexample
fn set_size_wrong(a: &Set) -> usize { a.size() }

// Containers: `points()`
#[verified(all_sizes)]
fn set_points(a: &Set) { for x in a.points() { assert!(x.index() < a.size()); } }
#[verified(all_sizes)]
fn set_points_wrong(a: &Set) { for x in a.points() { assert!(x.index() + 1 < a.size()); } } //~ counterexample

// Containers: `clone()`
#[verified(all_sizes)] #[ensures(result == a)]
fn set_clone(a: &Set, b: &Set) -> Set { a.clone() }
#[verified(all_sizes)] #[ensures(result == b)] //~ counterexample
fn set_clone_wrong(a: &Set, b: &Set) -> Set { a.clone() }

// Containers: `==`
#[verified(all_sizes)] #[ensures(result == (a <= b && b <= a))]
fn set_equality(a: &Set, b: &Set) -> bool { a == b }
#[verified(all_sizes)] #[ensures(result == (a <= b || a != b))] //~ counterexample
fn set_equality_wrong(a: &Set, b: &Set) -> bool { a == b }

// Containers: `len()`
#[verified(all_sizes)] #[ensures(result == card(a))]
fn set_len(a: &Set) -> usize { a.len() }
#[verified(all_sizes)] #[ensures(result == pairs(a))] //~ counterexample
fn set_len_wrong(a: &Set) -> usize { a.len() }

// Containers: `is_empty()`
#[verified(all_sizes)] #[ensures(result == (a == bot()))]
fn set_is_empty(a: &Set) -> bool { a.is_empty() }
#[verified(all_sizes)] #[ensures(result == (a == top()))] //~ counterexample
fn set_is_empty_wrong(a: &Set) -> bool { a.is_empty() }

// Containers: `|`
#[verified(all_sizes)] #[ensures(result == a | b)]
fn set_join(a: &Set, b: &Set) -> Set { a | b }
#[verified(all_sizes)] #[ensures(result == a & b)] //~ counterexample
fn set_join_wrong(a: &Set, b: &Set) -> Set { a | b }

// Containers: `|=`
#[verified(all_sizes)] #[ensures(a == old(a) | b)]
fn set_join_assign(a: &mut Set, b: &Set) { *a |= b; }
#[verified(all_sizes)] #[ensures(a == old(a) & b)] //~ counterexample
fn set_join_assign_wrong(a: &mut Set, b: &Set) { *a |= b; }

// Containers: `&`
#[verified(all_sizes)] #[ensures(result == a & b)]
fn set_meet(a: &Set, b: &Set) -> Set { a & b }
#[verified(all_sizes)] #[ensures(result == a | b)] //~ counterexample
fn set_meet_wrong(a: &Set, b: &Set) -> Set { a & b }

// Containers: `&=`
#[verified(all_sizes)] #[ensures(a == old(a) & b)]
fn set_meet_assign(a: &mut Set, b: &Set) { *a &= b; }
#[verified(all_sizes)] #[ensures(a == old(a) | b)] //~ counterexample
fn set_meet_assign_wrong(a: &mut Set, b: &Set) { *a &= b; }

// Containers: `-`
#[verified(all_sizes)] #[ensures(result == a & !b)]
fn set_difference(a: &Set, b: &Set) -> Set { a - b }
#[verified(all_sizes)] #[ensures(result == b & !a)] //~ counterexample
fn set_difference_wrong(a: &Set, b: &Set) -> Set { a - b }

// Containers: `-=`
#[verified(all_sizes)] #[ensures(a == old(a) & !b)]
fn set_difference_assign(a: &mut Set, b: &Set) { *a -= b; }
#[verified(all_sizes)] #[ensures(a == b & !old(a))] //~ counterexample
fn set_difference_assign_wrong(a: &mut Set, b: &Set) { *a -= b; }

// Containers: `!`
#[verified(all_sizes)] #[ensures(result == top() - a)]
fn set_complement(a: &Set) -> Set { !a }
#[verified(all_sizes)] #[ensures(result == a)] //~ counterexample
fn set_complement_wrong(a: &Set) -> Set { !a }

// Containers: `<=`
#[verified(all_sizes)] #[ensures(result == (a - b == bot()))]
fn set_inclusion(a: &Set, b: &Set) -> bool { a <= b }
#[verified(all_sizes)] #[ensures(result == (b - a == bot()))] //~ counterexample
fn set_inclusion_wrong(a: &Set, b: &Set) -> bool { a <= b }

// Containers: `size()`
#[verified(all_sizes)] #[ensures(result == card(top()))]
fn map_size(a: &Map) -> usize { a.size() }
#[verified(all_sizes)] #[ensures(result == 1)] //~ counterexample
fn map_size_wrong(a: &Map) -> usize { a.size() }

// Containers: `points()`
#[verified(all_sizes)]
fn map_points(a: &Map) { for x in a.points() { assert!(x.index() < a.size()); } }
#[verified(all_sizes)]
fn map_points_wrong(a: &Map) { for x in a.points() { assert!(x.index() + 1 < a.size()); } } //~ counterexample

// Containers: `clone()`
#[verified(all_sizes)] #[ensures(result == a)]
fn map_clone(a: &Map, b: &Map) -> Map { a.clone() }
#[verified(all_sizes)] #[ensures(result == b)] //~ counterexample
fn map_clone_wrong(a: &Map, b: &Map) -> Map { a.clone() }

// Containers: `==`
#[verified(all_sizes)] #[ensures(result == (a <= b && b <= a))]
fn map_equality(a: &Map, b: &Map) -> bool { a == b }
#[verified(all_sizes)] #[ensures(result == (a <= b || a != b))] //~ counterexample
fn map_equality_wrong(a: &Map, b: &Map) -> bool { a == b }

// Containers: `size()`
#[verified(all_sizes)] #[ensures(result == card(top()))]
fn rel_size(a: &Rel) -> usize { a.size() }
#[verified(all_sizes)] #[ensures(result == 1)] //~ counterexample
fn rel_size_wrong(a: &Rel) -> usize { a.size() }

// Containers: `points()`
#[verified(all_sizes)]
fn rel_points(a: &Rel) { for x in a.points() { assert!(x.index() < a.size()); } }
#[verified(all_sizes)]
fn rel_points_wrong(a: &Rel) { for x in a.points() { assert!(x.index() + 1 < a.size()); } } //~ counterexample

// Containers: `clone()`
#[verified(all_sizes)] #[ensures(result == a)]
fn rel_clone(a: &Rel, b: &Rel) -> Rel { a.clone() }
#[verified(all_sizes)] #[ensures(result == b)] //~ counterexample
fn rel_clone_wrong(a: &Rel, b: &Rel) -> Rel { a.clone() }

// Containers: `==`
#[verified(all_sizes)] #[ensures(result == (a <= b && b <= a))]
fn rel_equality(a: &Rel, b: &Rel) -> bool { a == b }
#[verified(all_sizes)] #[ensures(result == (a <= b || a != b))] //~ counterexample
fn rel_equality_wrong(a: &Rel, b: &Rel) -> bool { a == b }

// Containers: `len()`
#[verified(all_sizes)] #[ensures(result == pairs(a))]
fn rel_len(a: &Rel) -> usize { a.len() }
#[verified(all_sizes)] #[ensures(result == card(a))] //~ counterexample
fn rel_len_wrong(a: &Rel) -> usize { a.len() }

// Containers: `is_empty()`
#[verified(all_sizes)] #[ensures(result == (a == bot()))]
fn rel_is_empty(a: &Rel) -> bool { a.is_empty() }
#[verified(all_sizes)] #[ensures(result == (a == top()))] //~ counterexample
fn rel_is_empty_wrong(a: &Rel) -> bool { a.is_empty() }

// Containers: `|`
#[verified(all_sizes)] #[ensures(result == a | b)]
fn rel_join(a: &Rel, b: &Rel) -> Rel { a | b }
#[verified(all_sizes)] #[ensures(result == a & b)] //~ counterexample
fn rel_join_wrong(a: &Rel, b: &Rel) -> Rel { a | b }

// Containers: `|=`
#[verified(all_sizes)] #[ensures(a == old(a) | b)]
fn rel_join_assign(a: &mut Rel, b: &Rel) { *a |= b; }
#[verified(all_sizes)] #[ensures(a == old(a) & b)] //~ counterexample
fn rel_join_assign_wrong(a: &mut Rel, b: &Rel) { *a |= b; }

// Containers: `&`
#[verified(all_sizes)] #[ensures(result == a & b)]
fn rel_meet(a: &Rel, b: &Rel) -> Rel { a & b }
#[verified(all_sizes)] #[ensures(result == a | b)] //~ counterexample
fn rel_meet_wrong(a: &Rel, b: &Rel) -> Rel { a & b }

// Containers: `&=`
#[verified(all_sizes)] #[ensures(a == old(a) & b)]
fn rel_meet_assign(a: &mut Rel, b: &Rel) { *a &= b; }
#[verified(all_sizes)] #[ensures(a == old(a) | b)] //~ counterexample
fn rel_meet_assign_wrong(a: &mut Rel, b: &Rel) { *a &= b; }

// Containers: `-`
#[verified(all_sizes)] #[ensures(result == a & !b)]
fn rel_difference(a: &Rel, b: &Rel) -> Rel { a - b }
#[verified(all_sizes)] #[ensures(result == b & !a)] //~ counterexample
fn rel_difference_wrong(a: &Rel, b: &Rel) -> Rel { a - b }

// Containers: `-=`
#[verified(all_sizes)] #[ensures(a == old(a) & !b)]
fn rel_difference_assign(a: &mut Rel, b: &Rel) { *a -= b; }
#[verified(all_sizes)] #[ensures(a == b & !old(a))] //~ counterexample
fn rel_difference_assign_wrong(a: &mut Rel, b: &Rel) { *a -= b; }

// Containers: `!`
#[verified(all_sizes)] #[ensures(result == top() - a)]
fn rel_complement(a: &Rel) -> Rel { !a }
#[verified(all_sizes)] #[ensures(result == a)] //~ counterexample
fn rel_complement_wrong(a: &Rel) -> Rel { !a }

// Containers: `<=`
#[verified(all_sizes)] #[ensures(result == (a - b == bot()))]
fn rel_inclusion(a: &Rel, b: &Rel) -> bool { a <= b }
#[verified(all_sizes)] #[ensures(result == (b - a == bot()))] //~ counterexample
fn rel_inclusion_wrong(a: &Rel, b: &Rel) -> bool { a <= b }

// `Point`: `<`
#[verified(all_sizes)] #[ensures(result == x.precedes(y))]
fn point_less(x: Point, y: Point) -> bool { x < y }
#[verified(all_sizes)] #[ensures(result == y.precedes(x))] //~ counterexample
fn point_less_wrong(x: Point, y: Point) -> bool { x < y }

// Relations: `Vec<Set>`
#[verified(all_sizes)] #[ensures(sets[old(sets.len())] == s)]
fn push_a_set(sets: &mut Vec<Set>, s: &Set) { sets.push(s.clone()) }
#[verified(all_sizes)] #[ensures(sets[0] == s)] //~ counterexample
fn push_a_set_wrong(sets: &mut Vec<Set>, s: &Set) { sets.push(s.clone()) }

// Relations: `HashMap<Point, Rel>`
#[verified(all_sizes)] #[ensures(table[&x] == r)]
fn store_a_relation(table: &mut std::collections::HashMap<Point, Rel>, x: Point, r: &Rel) { table.insert(x, r.clone()); }
#[verified(all_sizes)] #[ensures(table[&x] == r.t())] //~ counterexample
fn store_a_relation_wrong(table: &mut std::collections::HashMap<Point, Rel>, x: Point, r: &Rel) { table.insert(x, r.clone()); }
