//! Jumps, and why loops end.
use tarski::prelude::*;

#[verified]
#[ensures(result <= 5)] //~ counterexample
fn early_return_must_meet_the_postcondition(x: u8) -> u8 { if x == 200 { return x; } 0 }

#[verified]
#[ensures(result <= 5)]
fn early_return(x: u8) -> u8 { if x <= 5 { return x; } 0 }

#[verified]
#[ensures(result == n)] //~ counterexample
fn break_does_not_negate_the_condition(n: u8) -> u8 {
    let mut i = 0;
    #[invariant(i <= n)]
    #[variant(n - i)]
    while i < n { if i == 3 { break; } i += 1; }
    i
}

#[verified]
#[ensures(result == 0)] //~ counterexample
fn break_carries_its_own_state(n: u8) -> u8 {
    let mut x = 0;
    #[invariant(x == 0)]
    for i in 0..n { if i == 3 { x = 1; break; } }
    x
}

#[verified]
#[ensures(result <= 1)]
fn write_before_break_needs_no_invariant(n: u8) -> u8 { let mut x = 0; for i in 0..n { if i == 3 { x += 1; break; } } x }

#[verified]
#[ensures(result == 0)] //~ counterexample
fn write_before_inner_break_reaches_the_outer_loop(n: u8) -> u8 {
    let mut x = 0;
    for _ in 0..n { if x == 1 { return 1; } for _ in 0..n { x = 1; break; } }
    0
}

#[verified]
fn continue_must_restore_the_invariant(n: u8) {
    let mut x = 0;
    #[invariant(x == 0)] //~ not preserved
    for i in 0..n { x = 1; if i == 3 { continue; } x = 0; }
}

#[verified]
fn continue_must_lower_the_variant(mut n: u8) {
    #[variant(n)] //~ does not decrease
    while n > 0 { if n == 3 { continue; } n -= 1; }
}

#[verified]
fn continue_of_the_outer_loop(mut n: u8) {
    #[variant(n)] //~ does not decrease
    'outer: while n > 0 { for _ in 0..1 { continue 'outer; } n -= 1; }
}

#[verified]
#[ensures(result == n.min(3))]
fn labelled_break_with_a_value(n: u8) -> u8 {
    let mut i = 0;
    #[invariant(i <= n && i <= 3)]
    #[variant(n - i)]
    'outer: loop {
        for j in 0..1 { if i == 3 { break 'outer 3; } }
        if i == n || i == 3 { break i; }
        i += 1;
    }
}

#[verified]
#[ensures(result == if x > 1 { 1 } else { 2 })]
fn labelled_block(x: u8) -> u8 { 'b: { if x > 1 { break 'b 1; } 2 } }

#[verified]
fn variant_must_stay_non_negative(mut x: i8) {
    #[variant(x)] //~ does not decrease
    while x > -5 { x -= 1; }
}

#[verified]
fn set_must_shrink_and_not_just_change(s: &mut Set) {
    #[variant(s)] //~ does not decrease
    while !s.is_empty() { *s = !&*s; }
}

#[verified]
fn growing_domain_is_no_progress(seen: &mut Vec<bool>) {
    #[variant(!seen)] //~ does not decrease
    loop { seen.push(true); }
}

#[verified]
#[ensures(s == bot())]
fn any_order(s: &mut Set) {
    let copy = s.clone();
    #[remaining(h)]
    #[invariant(s == h)]
    for x in copy.iter() { s.remove(x); }
}

#[verified]
#[ensures(result == zero())] //~ counterexample
fn proof_may_not_rely_on_the_order(p: &Map) -> Point { for x in p.points() { return x; } Point::ZERO }

#[verified]
#[requires(s.contains(zero()))]
#[ensures(result == zero())] //~ counterexample
fn proof_may_not_rely_on_the_choice(s: &Set) -> Point { s.choose() }

#[verified]
#[ensures(result == if a < b { b - a } else { 0 })]
fn range_may_be_empty(a: u8, b: u8) -> u8 { let mut n = 0; #[invariant(n == i - a)] for i in a..b { n += 1; } n }

#[verified]
#[ensures(result == 256)]
fn inclusive_range_to_the_end() -> u32 { let mut n = 0; #[invariant(n == i)] for i in 0..=255u8 { n += 1; } n }

#[verified]
#[ensures(result == n)]
fn reversed_range(n: u8) -> u8 { let mut k = 0; #[invariant(k + i + 1 == n)] for i in (0..n).rev() { k += 1; } k }

#[verified]
#[ensures(result == 3)]
fn range_is_evaluated_once() -> u8 { let (mut n, mut k) = (3, 0); #[invariant(k == i)] for mut i in 0..n { n = 0; i = 9; k += 1; } k }

#[verified]
#[ensures(result == o)]
fn question_mark(o: Option<u8>) -> Option<u8> { let x = o?; Some(x) }

#[verified]
#[ensures(result == match o { Some(x) => x, None => 9 })]
fn let_else(o: Option<u8>) -> u8 { let Some(x) = o else { return 9 }; x }

#[verified]
#[ensures(result < 3)] //~ counterexample
fn failed_guard_falls_through(x: u8) -> u8 { match x { 0 | 1 => 0, 2..=9 if x != 5 => 1, 10.. => 2, _ => 3 } }

#[verified(all_sizes)]
#[requires(low <= high)]
#[ensures(result == high - low)]
fn numbered_range(low: u8, high: u8) -> usize {
    let mut count = 0;
    #[invariant(count == k && x == low + k)]
    for (k, x) in (low..high).enumerate() { count = k + 1; }
    count
}

#[verified(all_sizes)]
#[ensures(result == a.len())]
fn numbered_after_reversing(a: &[u8]) -> usize {
    let mut count = 0;
    #[invariant(count == k)]
    for (k, x) in a.iter().rev().enumerate() { assert!(*x == a[a.len() - 1 - k]); count += 1; }
    count
}

#[verified]
fn the_number_is_no_index(a: &[u8]) { for (k, x) in a.iter().rev().enumerate() { assert!(*x == a[k]); } } //~ counterexample

#[verified]
fn the_number_may_overflow(n: u128) { for (k, x) in (0..n).enumerate() {} } //~ overflow
