//! Lemmas, recursion and trust.
use tarski::prelude::*;

#[verified]
#[ensures(false)]
fn circular() { proof! { circular(); } } //~ this recursion never ends

#[verified]
#[ensures(false)]
#[variant(n)]
fn no_progress(n: u8) { proof! { no_progress(n); } } //~ variant does not decrease

#[verified]
#[ensures(false)]
#[variant(n)]
fn below_zero(n: u8) { proof! { below_zero(n - 1); } } //~ precondition of `below_zero`

#[verified(all_sizes)]
#[requires(n < a.len() && forall(|i: usize| implies(i + 1 < a.len(), a[i] <= a[i + 1])))]
#[ensures(a[0] <= a[n])]
#[variant(n)]
fn induction(a: &[u8], n: usize) { proof! { if n > 0 { induction(a, n - 1); } } }

#[verified]
fn endless(x: u8) -> u8 { endless(x) } //~ this recursion never ends

#[verified(as_written)]
fn ends_without_a_variant(x: u8) -> u8 { if x == 0 { 0 } else { ends_without_a_variant(x - 1) } } //~ not shown to end

#[spec]
fn liar(x: Rel) -> bool { !liar(x) } //~ a recursive definition takes no

#[verified]
#[ensures(x != bot())]
fn points_are_not_empty(x: Point) {}

#[verified]
fn argument_must_have_its_type() { proof! { points_are_not_empty(bot()); } } //~ precondition

#[verified]
fn argument_may_be_any_formula(p: &Map, x: Point) { proof! { points_are_not_empty(p.star()[x] & x); } }

#[verified]
#[requires(symmetric(x))]
#[ensures(x.t() <= x)]
fn needs_symmetry(x: &Rel) {}

#[verified]
fn precondition_of_a_lemma(x: &Rel) { proof! { needs_symmetry(x); } } //~ precondition

#[verified]
fn lemma_on_nodes_takes_no_array(a: &[usize]) { proof! { needs_symmetry(a | a.t()); } } //~ mixes

#[verified]
#[ensures(*x == 1)]
fn set(x: &mut u8) { *x = 1; }

#[verified]
#[ensures(*x == 1)] //~ counterexample
fn proof_changes_nothing(x: &mut u8) { proof! { set(x); } }

#[verified]
#[ensures(n <= isize::MAX)]
fn allocate(n: usize) { let v = vec![0u8; n]; }

#[verified]
#[ensures(false)]
fn running_out_of_memory_proves_nothing() { proof! { allocate(usize::MAX); } } //~ cannot serve as a lemma

#[verified]
#[ensures(x == bot())]
fn assertion_is_proved_before_it_is_assumed(x: &Rel) { proof! { assert!(x == bot()); } } //~ assertion does not hold

#[trusted]
#[ensures(result < 10)]
fn digit(x: u64) -> u8 { x.to_string().len().min(9) as u8 }

#[verified(all_sizes)]
fn trusting(x: u64) -> u8 { digit(x) * 20 }

#[verified]
fn trusting_too_much(x: u64) -> u8 { digit(x) * 30 } //~ `digit`
