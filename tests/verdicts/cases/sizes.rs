//! The universe, and what a verdict says about sizes.
use tarski::prelude::*;

#[verified]
#[ensures(id() != top())] //~ a failing run with 1 node
fn false_only_at_size_one() {}

#[verified]
#[ensures(pairs(x) < 16)] //~ a failing run with 4 nodes
fn counts_do_not_wrap(x: &Rel) {}

#[verified]
#[requires(forest(p))]
#[ensures(p[zero()] == zero())] //~ a failing run with 2 nodes
fn order_of_nodes_is_not_symmetric(p: &Map) {}

#[verified]
#[requires(forest(p) && forest(q))]
#[ensures(forest(p * q))] //~ counterexample
fn two_forests_share_no_numbering(p: &Map, q: &Map) {}

#[verified]
#[ensures(card(s) < 60)] //~ warning: bounded(4)
fn true_within_the_bound(s: &Set) {}

#[verified]
#[ensures(card(s) < 6)] //~ a failing run with 6 nodes
fn false_just_past_the_bound(s: &Set) {}

#[verified(bound = 6)]
#[ensures(card(s) < 6)] //~ a failing run with 6 nodes
fn false_at_a_larger_bound(s: &Set) {}

#[verified(all_sizes)]
#[ensures(card(s) < 7)] //~ a failing run with 7 nodes
fn false_for_all_sizes(s: &Set) {}

#[verified(all_sizes)]
fn caller_is_no_stronger(s: &Set) { true_within_the_bound(s); } //~ bounded(4)

#[verified(bound = 5)]
fn user_of_a_lemma_is_no_stronger(s: &Set) { proof! { true_within_the_bound(s); } } //~ bounded(4)

#[verified]
#[requires(x < y && y < x)] //~ contradictory
#[ensures(false)]
fn contradictory(x: &Rel, y: &Rel) {}

#[verified]
#[requires(card(s) > 40)] //~ bound
#[ensures(card(s) > 50)]
fn no_instance_within_the_bound(s: &Set) {}

#[verified(all_sizes)]
#[requires(x != y)]
#[ensures(result == x.index() + 1 || result == y.index() + 1)]
fn numbers_of_nodes(x: Point, y: Point) -> usize { if x.precedes(y) { x.succ().index() } else { y.succ().index() } }

#[verified]
fn other_size(p: &Map, n: usize) -> Set { Set::empty(n) } //~ size can differ

#[verified]
fn size_zero(n: usize) -> Map { Map::identity(n) } //~ size can differ

#[verified]
#[requires(n > 0 && m > 0)]
fn two_sizes(n: usize, m: usize) -> (Set, Set) { (Set::empty(n), Set::empty(m)) } //~ size can differ

#[verified]
#[requires(n > 0)]
fn make(n: usize) -> Set { Set::full(n) }

#[verified]
fn caller_keeps_to_its_universe(p: &Map) -> Set { make(p.size()) }

#[verified]
fn caller_leaves_its_universe(p: &Map) -> Set { make(1) } //~ precondition of `make`

#[verified(bound = 4)]
#[requires(a.len() == p.size() && forall(|i: usize| implies(i < a.len(), a[i] < a.len())))]
#[ensures(result[Point::ZERO].index() == a[0])]
fn map_from_entries(p: &Map, a: &[usize]) -> Map { Map::from_slice(a) }

#[verified]
#[requires(a.len() == p.size())]
fn entry_outside_the_universe(p: &Map, a: &[usize]) -> Map { Map::from_slice(a) } //~ counterexample

#[verified]
#[requires(forall(|i: usize| implies(i < a.len(), a[i] == 0)))]
fn entries_of_another_number(p: &Map, a: &[usize]) -> Map { Map::from_slice(a) } //~ counterexample
