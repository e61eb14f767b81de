//! Contracts that say less than they seem to, beside ones that mean what they say.
use tarski::prelude::*;

#[verified]
#[requires(implies(x < 0, y > 0))] //~ warning: a premise is never true under the precondition: `x < 0`
fn premise_outside_its_type(x: u32, y: u32) {}

#[verified]
#[requires(implies(x < 0, y > 0))]
fn premise_within_its_type(x: i32, y: u32) {}

#[verified]
#[requires(x > 9)]
#[requires(implies(x < 5, y > 0))] //~ warning: never true under the precondition: `x < 5`
fn premise_against_another_clause(x: u32, y: u32) {}

#[verified]
#[ensures(forall(|i: usize, j: usize| implies(i < j && j < i, a[i] <= a[j])))] //~ warning: never true on return
fn empty_body_sorts(a: &mut [u32]) {}

#[verified]
#[ensures(implies(x > 5, implies(x < 3, result == 7)))] //~ warning: never true on return: `x < 3`
fn premise_against_the_premise_around_it(x: u32) -> u32 { x }

#[verified]
#[ensures(implies(result.is_some(), x >= 0))]
#[ensures(implies(result.is_none(), x == 7))] //~ warning: never true on return
fn always_some(x: u32) -> Option<u32> { Some(x) }

#[verified]
#[ensures(implies(result.is_some(), x != 7) && implies(result.is_none(), x == 7))]
fn sometimes_none(x: u32) -> Option<u32> { if x == 7 { None } else { Some(x) } }

#[verified]
#[ensures(implies(*x == 0, false))] //~ warning: never true on return
fn premise_reads_the_final_value(x: &mut u32) { *x = 1; }

#[verified]
#[ensures(implies(old(*x) == 0, *x == 1))]
fn premise_reads_the_first_value(x: &mut u32) { *x = 1; }

#[verified]
#[requires(acyclic(r))]
#[ensures(implies(id() <= *r, *r == bot()))] //~ warning: never true on return
fn premise_about_relations(r: &Rel) {}

#[verified(all_sizes)]
#[ensures(implies(a.len() > 1000, result))]
#[ensures(implies(card(s) > 20, s != bot()))]
fn premises_that_need_a_large_instance(a: &[u8], s: &Set) -> bool { a.len() > 500 }

#[spec]
fn zero_below(a: &[u32], n: usize) -> bool { forall(|i: usize| implies(i < n, a[i] == 0)) }

#[spec]
fn zero_nowhere(a: &[u32]) -> bool { forall(|i: usize| implies(i < 0, a[i] == 0)) }

#[verified]
#[requires(n == 0 && zero_below(a, n))]
#[ensures(zero_below(a, 0))]
fn definition_with_nothing_to_do_here(a: &[u32], n: usize) {}

#[verified]
#[ensures(zero_nowhere(a))] //~ warning: never true in the definition of `zero_nowhere`
fn definition_with_nothing_to_do_anywhere(a: &[u32]) {}

#[verified]
#[requires(forall(|i: usize| implies(i < a.len(), a[i] < a[i])))] //~ warning: holds only if `a` is empty
fn entry_below_itself(a: &[u32]) {}

#[verified]
#[requires(b.len() > 0)]
#[requires(forall(|i: usize, j: usize| implies(i <= j && j < a.len(), a[i] < a[j])))] //~ warning: only if `a` is empty
fn strictly_sorted_by_mistake(b: &[u32], a: &[u32]) {}

#[verified]
#[requires(forall(|i: usize, j: usize| implies(i < j && j < a.len(), a[i] < a[j])))]
fn strictly_sorted(a: &[u32]) {}

#[verified]
#[requires(acyclic(a) && mapping(a))] //~ warning: holds only if `a` is empty
fn total_and_without_a_cycle(a: &[usize]) {}

#[verified]
#[requires(forall(|i: usize| a[i] < a.len() && i < a.len()))] //~ contradictory
fn guard_as_a_conjunct(a: &[usize]) {}

#[verified]
#[requires(a.is_empty() && 0 == b.len() && c.len() < 1 && n == 0 && d.len() == n)]
fn plainly_empty(a: &[u8], b: &[u8], c: &[u8], d: &[u8], n: usize) {}

#[verified]
#[requires(a.len() == 16)]
fn sixteen_entries(a: &[u8]) -> u8 { a[15] }

#[verified]
#[requires(a.len() == 16 && forall(|i: usize| implies(i < a.len(), a[i] < 16)))]
fn sixteen_indices(a: &[usize]) -> usize { a[a[15]] }

#[verified]
#[requires(a.len() >= 1000 && forall(|i: usize, j: usize| implies(i < j && j < a.len(), a[i] < a[j])))]
fn a_thousand_rising_entries(a: &[u32]) -> u32 { a[999] - a[0] }

#[verified]
#[requires(card(s) == 16)]
fn sixteen_nodes(s: &Set) {}

#[verified]
#[requires(a.len() == 16 && forall(|i: usize| implies(i < a.len(), a[i] < a[i])))] //~ contradictory
fn sixteen_impossible_entries(a: &[u8]) {}

#[verified]
#[requires(a.len() >= 5000)] //~ needs a larger size
#[ensures(a[0] == 0)]
fn false_but_only_past_the_bound(a: &[u8]) {}

#[verified]
#[requires(a.len() == 16)]
#[ensures(a[0] == 0)] //~ counterexample
fn false_at_a_fixed_length(a: &[u8]) {}

#[verified]
#[ensures(card(s) < 60)] //~ warning: bounded(4)
fn only_bounded(s: &Set) {}

#[verified]
#[requires(implies(x < 0, false))] //~ warning: never true
fn a_doubt_hides_no_other_warning(s: &Set, x: u8) {
    only_bounded(s); //~ warning: only bounded(4)
}
