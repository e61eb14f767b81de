//! Slices and `Vec`s, and reading them as relations.
use tarski::prelude::*;

#[verified]
fn length_may_be_zero(a: &[u8]) -> u8 { a[0] } //~ out of bounds

#[verified]
#[requires(i < a.len())]
fn lengths_may_differ(a: &[u8], b: &[u8], i: usize) -> u8 { b[i] } //~ out of bounds

#[verified]
#[requires(i < a.len())]
fn swap_checks_both(a: &mut [u8], i: usize, j: usize) { a.swap(i, j); } //~ out of bounds

#[verified]
#[ensures(a[9] == b[9])] //~ counterexample
#[requires(a.is_empty() && b.is_empty())]
fn entry_out_of_range_is_unknown(a: &[u8], b: &[u8]) {}

#[verified]
#[ensures(v[v.len()] == 3)] //~ counterexample
fn popped_entry_is_gone(v: &mut Vec<u8>) { v.push(3); v.pop(); }

#[verified(all_sizes)]
#[ensures(result == Some(3) && v == old(v))]
fn push_then_pop(v: &mut Vec<u8>) -> Option<u8> { v.push(3); v.pop() }

#[verified]
fn pop_may_give_none(v: &mut Vec<u8>) -> u8 { v.pop().unwrap() } //~ can be `None`

#[verified]
#[ensures(result.unwrap() == 0)] //~ counterexample
fn payload_of_none_is_unknown() -> Option<u8> { None }

#[verified]
#[ensures(v.len() == old(v.len()))] //~ counterexample
fn loop_that_pushes_forgets_the_length(v: &mut Vec<u8>, n: u8) { for i in 0..n { v.push(i); } }

#[verified(all_sizes)]
#[ensures(v.len() == old(v.len()))]
fn loop_that_stores_keeps_it(v: &mut Vec<u8>) { for i in 0..v.len() { v[i] = 0; } for x in v.iter_mut() { *x = 1; } }

#[verified]
fn shorten(v: &mut Vec<u8>) { v.clear(); }

#[verified]
fn scribble(v: &mut [u8]) { v.fill(1); v.reverse(); }

#[verified]
#[requires(!v.is_empty())]
fn callee_of_a_vec_may_change_its_length(v: &mut Vec<u8>) -> u8 { shorten(v); v[0] } //~ out of bounds

#[verified(all_sizes)]
#[requires(!v.is_empty())]
fn callee_of_a_slice_may_not(v: &mut Vec<u8>) -> u8 { scribble(v); v[0] }

#[verified]
fn constant_length_is_past_no_bound() -> u8 { let v = vec![0; 10]; v[10] } //~ out of bounds

#[verified]
fn long_vec_is_not_vacuous() -> u8 { let v = vec![0; 1000]; v[1000] } //~ bound

#[verified(all_sizes)]
#[ensures(result.len() == n && forall(|i: usize| implies(i < n, result[i])))]
fn entry_type_is_inferred(n: usize) -> Vec<bool> {
    let mut v = Vec::new();
    #[invariant(v.len() == k && forall(|i: usize| implies(i < k, v[i])))]
    for k in 0..n { v.push(true); }
    v
}

#[verified(all_sizes)]
#[requires(mapping(p) && x < p.len())]
fn mapping_says_that_entries_are_indices(p: &[u32], x: usize) -> u32 { p[p[x] as usize] }

#[verified]
#[requires(acyclic(p - id()) && x < p.len())]
fn acyclic_does_not(p: &[u32], x: usize) -> u32 { p[p[x] as usize] } //~ out of bounds

#[verified]
#[requires(forest(p) && x < p.len())]
#[ensures(result <= p.star()[x])] //~ counterexample
fn integer_out_of_range_is_still_a_point(p: &[usize], x: usize) -> usize { 1000 }

#[verified]
#[requires(forest(p) && forest(q))]
#[ensures(p.len() == q.len())] //~ counterexample
fn each_forest_has_its_own_length(p: &[usize], q: &[usize]) {}

#[verified]
#[ensures(forall(|i: usize| i < 1000))] //~ counterexample
fn quantifier_ranges_over_all_integers(a: &[u8]) {}

#[verified(all_sizes)]
#[ensures(result == (if a.is_empty() { None } else { Some(a[a.len() - 1]) }))]
fn last_entry(a: &[u8]) -> Option<u8> { a.last().copied() }

#[verified]
#[ensures(s.contains(i))] //~ mixes
fn nodes_and_integers_do_not_mix(s: &Set, i: usize) {}

#[spec]
fn rooted(p: Rel) -> bool { forall(|a: Point| root(p, a) != bot()) }

#[verified(all_sizes)]
#[requires(forest(p))]
#[ensures(rooted(p))]
fn points_of_an_array_are_its_indices(p: &[usize]) {}

#[verified]
#[requires(mapping(p))]
#[ensures(rooted(p))] //~ counterexample
fn a_cycle_has_no_root(p: &[usize]) {}

#[verified(all_sizes)]
#[requires(!v.is_empty())]
fn whole_slice(v: &mut Vec<u8>) -> u8 { scribble(&mut v[..]); v[..][0] }

#[verified(all_sizes)]
#[requires(a.len() > 0)]
#[ensures(result.len() == a.len() && result[0] == 0 && forall(|i: usize| implies(0 < i && i < a.len(), result[i] == a[i])))]
fn a_copy(a: &[u8]) -> Vec<u8> { let mut copy = a.to_vec(); copy[0] = 0; copy }

#[verified]
#[requires(a.len() > 0)]
#[ensures(result == 0)] //~ counterexample
fn a_copy_is_no_view(a: &[u8]) -> u8 { let mut copy = a.to_vec(); copy[0] = 0; a[0] }
