//! Evaluation order, short-circuiting and writes through references.
use tarski::prelude::*;

#[verified]
#[ensures(*x == 7 && result == old(*x))]
fn take(x: &mut usize) -> usize { let was = *x; *x = 7; was }

#[verified]
#[ensures(result == (x, x, 7))]
fn left_to_right(mut x: usize) -> (usize, usize, usize) { (x, take(&mut x), x) }

#[verified]
#[ensures(result.0 == 7)] //~ counterexample
fn earlier_operand_is_not_reread(mut x: usize) -> (usize, usize) { (x, take(&mut x)) }

#[verified]
#[ensures(result == 3)]
fn operand_is_copied_before_a_block(mut x: u8) -> u8 { x = 1; x + { x = 2; x } }

#[verified]
#[ensures(result == 4)]
fn compound_assignment_reads_its_left_side_last(mut x: u8) -> u8 { x = 1; x += { x = 2; x }; x }

#[verified]
#[requires(a.len() == 8)]
#[ensures(a[7] == 0)]
fn value_comes_before_index(a: &mut [usize]) { let mut i = 0; a[i] = take(&mut i); }

#[verified]
#[requires(a.len() == 2)]
#[ensures(a[0] == 1)] //~ counterexample
fn index_does_not_come_first(a: &mut [usize]) { let mut i = 0; a[i] = { i = 1; 1 }; }

#[verified]
#[ensures(implies(!go, *x == old(*x)))]
fn and_skips_its_right_side(go: bool, x: &mut usize) -> bool { go && take(x) > 0 }

#[verified]
#[ensures(*x == 7)] //~ counterexample
fn or_may_skip_its_right_side(go: bool, x: &mut usize) -> bool { go || take(x) > 0 }

#[verified]
fn guard_protects_an_index(a: &[u8], i: usize) -> bool { i < a.len() && a[i] > 0 }

#[verified]
fn eager_and_does_not(a: &[u8], i: usize) -> bool { (i < a.len()) & (a[i] > 0) } //~ out of bounds

#[verified]
#[ensures(result == (b, a))]
fn tuple_assignment_is_simultaneous(mut a: u8, mut b: u8) -> (u8, u8) { (a, b) = (b, a); (a, b) }

#[verified]
#[ensures(result == (t.1, t.0))]
fn whole_assignment_is_simultaneous(mut t: (u8, u8)) -> (u8, u8) { t = (t.1, t.0); t }

#[verified]
#[requires(a.len() == 2)]
#[ensures(a[0] == 5 && a[1] == old(a)[1])]
fn borrowed_entry_keeps_its_index(a: &mut [u8]) { let mut i = 0; let r = &mut a[i]; i = 1; *r = 5; }

#[verified]
#[ensures(result == 0)] //~ counterexample
fn loop_writes_through_an_argument(n: u8) -> usize { let mut x = 0; for _ in 0..n { take(&mut x); } x }

#[verified]
#[ensures(result == 0)] //~ counterexample
fn loop_writes_through_a_reborrow(n: u8) -> u8 { let mut x = 0; let r = &mut x; for _ in 0..n { let q = &mut *r; *q = 1; } x }

#[verified]
#[ensures(s == old(s))] //~ counterexample
fn loop_writes_through_a_method(s: &mut Set) { for x in s.points() { s.insert(x); } }

#[verified]
#[ensures(result.1 == 0)] //~ counterexample
fn loop_writes_a_field(n: u8) -> (u8, u8) { let mut t = (0, 0); for i in 0..n { t.1 = i; } t }

#[verified]
#[ensures(result.0 == 0)]
fn loop_leaves_the_other_field(n: u8) -> (u8, u8) { let mut t = (0, 0); for i in 0..n { t.1 = i; } t }

#[verified]
#[ensures(result == 0)] //~ counterexample
fn loop_writes_in_its_condition() -> usize { let mut x = 0; #[variant(0)] while take(&mut x) > 9 { break; } x }

#[verified]
#[ensures(result == 0)] //~ counterexample
fn loop_writes_by_swapping(n: u8) -> u8 { let (mut x, mut y) = (0, 1); for _ in 0..n { std::mem::swap(&mut x, &mut y); } x }

#[verified]
fn untouched(x: &mut u8) {}

#[verified]
#[ensures(*x == old(*x))] //~ counterexample
fn caller_knows_only_the_contract(x: &mut u8) { untouched(x); }

#[verified]
fn release_builds_skip_this(x: &mut usize) { debug_assert!(take(x) >= 0); } //~ side effects

#[verified]
#[ensures(result == 1)]
fn later_arm_would_see_the_write() -> u8 { let mut x = 1; match x { _ if { x = 2; false } => 1, y => y } } //~ a guard must not

#[verified]
#[ensures(result == 1)]
fn arm_may_write_the_scrutinee() -> u8 { let mut x = 1; match x { y if { let z = y; z > 0 } => { x = 2; y } _ => 0 } }

#[verified(all_sizes)]
#[ensures(result.len() == n)]
fn zeros(n: usize) -> Vec<u8> { vec![0; n] }

#[verified]
fn release_builds_allocate_nothing(n: usize) -> usize { debug_assert!(zeros(n).len() == n); n + n } //~ overflow

#[verified(all_sizes)]
fn every_build_allocates(n: usize) -> usize { assert!(zeros(n).len() == n); n + n }

#[verified]
fn debug_builds_check_it(n: usize) { debug_assert!(zeros(n).len() > 0); } //~ assertion
