//! Formulas that would quietly say less than they seem to.
use tarski::prelude::*;

#[verified]
#[ensures(forall(|x: Point, y: Point| implies(x < y, a[x] == a[y])))] //~ strict inclusion
#[ensures(forall(|x: Point, y: Point| implies(x >= y, a[x] == a[y])))] //~ between two nodes is `==`
#[ensures(forall(|x: Point| implies(x < a.len(), a[x] == 0)))] //~ quantify over `usize`
#[ensures(forall(|x: Point| !(a[x] > a[p[x]])))] //~ strict inclusion
#[ensures(forall(|x: Point| a[x] == a[x] * 2))] //~ composition
#[ensures(forall(|x: Point| a[x] - 1 != 0))] //~ an operation on sets
#[ensures(forall(|x: Point| a[x] + 1 != 0))] //~ quantify over `usize`
#[ensures(!(root(p, 0) < root(p, 1)))] //~ strict inclusion
#[ensures(!(a < 10))] //~ strict inclusion
fn points_are_no_numbers(a: &[u32], p: &[usize]) {}

#[verified]
#[requires(x < last())] //~ write `x.precedes(y)`
#[requires(x <= p[x].succ())] //~ write `x.precedes(y)`
fn nor_on_nodes(x: Point, p: &Map) {}

#[spec]
fn nor_in_a_definition(x: Point, p: &Map) -> bool { x < p[x] } //~ strict inclusion

#[spec]
fn is_ranked(p: &Rel, rank: &Rel) -> bool { forall(|y: Point| implies(p[y] != y, rank[y] < rank[p[y]])) }

#[spec]
fn is_below(a: &Rel, b: &Rel) -> bool { forall(|y: Point| is_within(a[y], b[y])) }

#[spec]
fn is_within(x: Rel, y: Rel) -> bool { x <= y }

#[spec]
fn at(a: &[u8], x: Point) -> Point { a[x] }

#[verified]
#[requires(is_ranked(p, rank))] //~ in this use of `is_ranked`, `<` has a point
#[requires(is_below(p, rank))] //~ in this use of `is_below`, `<=` has a point
#[requires(forall(|x: Point| at(rank, x) <= at(rank, 0)))] //~ between two nodes
#[requires(forall(|x: Point| !(rank.update(0, 1)[x] > (p * p)[x])))] //~ strict inclusion
#[requires(p.indices().size() > 0)] //~ for an array write `len`
fn nor_through_one(p: &[usize], rank: &[u8]) {}

#[verified(all_sizes)]
#[requires(forest(p) && x != y)]
#[ensures(p[p[x]] <= (p * p)[x] && is_within(x, x | y) && !is_within(x, y))]
#[ensures(bot() < x && x < x | y && root(p, x) <= roots(p) && x & y == bot() && p[x] <= p.star()[x])]
fn points_are_sets(p: &Map, x: Point, y: Point) {}

#[spec]
fn has(s: &Set, x: Point) -> bool { s.contains(x) }

#[verified]
#[ensures(s.contains(Point::new(result)))] //~ this is false: s.contains(Point::new(result))
fn no_set_has_a_missing_node(s: &Set) -> usize { usize::MAX }

#[verified]
#[requires(x == last())]
#[ensures(has(s, x.succ()) || r.contains(x, x.succ()) || x.succ().precedes(x))] //~ counterexample
fn nor_has_a_relation(s: &Set, r: &Rel, x: Point) {}

#[spec]
fn leads_into(p: &Rel, s: &Set, x: Point) -> bool { s.contains(p[x]) }

#[verified]
#[ensures(leads_into(p, s, result))] //~ counterexample
fn nor_a_missing_entry(s: &[bool], p: &[usize]) -> usize { p.len() }

#[verified]
#[ensures(Point::new(result) <= s || Point::new(result).index() < s.size())] //~ counterexample
fn a_missing_node_has_no_number(s: &Set) -> usize { usize::MAX }

#[verified]
#[requires(p.is_empty())]
#[ensures(s.contains(root(p, 0)))] //~ counterexample
fn nor_a_missing_root(s: &[bool], p: &[usize]) {}

#[verified(all_sizes)]
#[requires(s == top() && i < s.size())]
#[ensures(s.contains(Point::new(i)) && has(s, x) && s.contains(t))]
fn a_node_that_is_there(s: &Set, t: &Set, x: Point, i: usize) {}

#[spec]
fn others(s: Rel) -> Rel { !s }

#[verified]
#[ensures((!seen).contains(result) || others(seen).contains(result))] //~ counterexample
fn a_complement_holds_only_indices(seen: &[bool]) -> usize { seen.len() }

#[verified]
#[requires(mapping(p))]
#[ensures((!roots(p)).contains(result) || (!(p - id()).domain()).contains(result))] //~ counterexample
fn of_any_set_of_indices(p: &[usize]) -> usize { p.len() }

#[verified(all_sizes)]
#[ensures((!seen).contains(x) == (x < seen.len() && !seen[x]) && implies((!seen).contains(x) && !seen <= t, t.contains(x)))]
fn and_all_that_hold_false(seen: &[bool], t: &[bool], x: usize) {}

#[verified]
#[requires(flag && b.len() == a.len() + 1 && a == a.indices())]
#[variant(if flag { top() - a } else { b.indices() })]
#[allow(unconditional_recursion)]
fn a_variant_keeps_its_domain(flag: bool, a: &mut Vec<bool>, b: &mut Vec<bool>) {
    a.push(true);
    b.push(true);
    a_variant_keeps_its_domain(true, a, b); //~ variant does not decrease
}

#[verified(all_sizes)]
#[requires(i <= a.len() && forall(|k: usize| implies(i <= k && k < a.len(), !a[k])))]
#[variant(if flag { !a } else { !a })]
fn and_may_still_fall(flag: bool, a: &mut [bool], i: usize) { if i < a.len() { a[i] = true; and_may_still_fall(true, a, i + 1); } }

#[spec]
fn is_everything(first: bool, a: Rel, b: Rel) -> bool { (if first { a } else { b }) == top() }

#[spec]
fn has_a_point(any: bool, a: Rel) -> bool { exists(|x: Point| any || a[x] == x) }

#[verified(all_sizes)]
#[requires(flag)]
#[ensures(is_everything(true, a, b) == is_everything(flag, a, b) && has_a_point(true, p) == has_a_point(flag, p))]
fn a_literal_means_what_a_variable_does(flag: bool, a: &[bool], b: &[bool], p: &[usize]) {}

#[verified]
#[ensures(has_a_point(true, p))] //~ p = []
fn even_if_it_decides_a_quantifier(p: &[usize]) {}

#[verified(all_sizes)]
#[requires(p.len() == 1)]
#[ensures(has_a_point(exists(|i: usize| i < p.len()), p))]
fn a_quantifier_as_an_argument(p: &[usize]) {}

#[verified(all_sizes)]
#[requires(x < 100)]
#[ensures(result == x + y % 2 && result <= 100)]
fn partial(x: u8, y: u8) -> u8 { x + y % 2 }

#[verified(all_sizes)]
#[requires(x < 100)]
#[ensures(result == x)]
fn other(x: u8, y: u8) -> u8 { x }

#[verified(all_sizes)]
#[ensures(partial(7, 3) == 8 && partial(x, 0) == partial(x, 0))]
fn a_function_means_its_result(x: u8) { proof! { let y = partial(1, x); assert!(y <= 100); } }

#[verified]
#[ensures(partial(100, 0) == 100)] //~ counterexample
fn but_not_outside_its_precondition() {}

#[verified]
#[ensures(partial(-1, 0) == -1)] //~ counterexample
fn nor_outside_its_types() {}

#[verified]
#[ensures(partial(100, 0) == other(100, 0) || partial(100, 0) == partial(100, 2))] //~ counterexample
fn where_each_value_is_its_own() {}

#[verified(all_sizes)]
#[requires(low <= high && a.len() > 0)]
#[ensures(result.0 == old(low) && high - low == result.1 && result.2 == p[x] && result.3 == a)]
fn by_parts(mut low: u8, high: u8, p: &Map, x: Point, a: Vec<u8>) -> (u8, u8, Point, Vec<u8>) { (low, high - low, p[x], a) }

#[verified(all_sizes)]
#[requires(a.len() == 1)]
#[ensures(by_parts(1, 3, p, x, a) == (1, 2, p[x], a))]
fn a_result_may_be_given_part_by_part(p: &Map, x: Point, a: &[u8]) {}

#[verified]
#[ensures(by_parts(3, 1, p, x, a).2 == p[x] || by_parts(3, 1, p, x, a).3 == a)] //~ counterexample
fn and_none_is_known_outside(p: &Map, x: Point, a: &[u8]) {}
