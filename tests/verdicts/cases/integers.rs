//! Machine integers.
use std::cmp::Ordering::{self, *};
use tarski::prelude::*;

type Small = u8;
const LIMIT: Small = 2 * HALF + 1;
const HALF: u8 = 100;
const NIL: u32 = !0;

#[verified(all_sizes)]
#[requires(x <= LIMIT)]
#[ensures(result == x + 54 && NIL == u32::MAX)]
fn constants_and_aliases(x: Small) -> Small { x + 54 }

#[verified]
#[requires(x <= LIMIT)]
fn one_more_overflows(x: Small) -> Small { x + 55 } //~ overflow

#[verified]
fn unannotated_local_takes_its_later_type() -> u8 { let mut x = 200; x += 100; x } //~ overflow

#[verified]
fn unconstrained_local_is_i32() -> bool { let mut x = 2_000_000_000; x += x; x > 0 } //~ overflow

#[verified]
fn wide_local_is_fine() -> i64 { let mut x = 2_000_000_000; x += x; x }

#[verified]
fn midpoint(a: usize, b: usize) -> usize { (a + b) / 2 } //~ overflow

#[verified]
fn underflow(a: u128, b: u128) -> u128 { a - b } //~ overflow

#[verified]
fn negation(a: i8) -> i8 { -a } //~ overflow

#[verified]
fn absolute(a: i8) -> i8 { a.abs() } //~ overflow

#[verified]
#[requires(b != 0)]
fn least_by_minus_one(a: i16, b: i16) -> i16 { a % b } //~ overflow

#[verified]
fn remainder_by_zero(a: u8, b: u8) -> u8 { a % b } //~ divisor can be zero

#[verified]
fn shift_too_far(a: u8, b: u32) -> u8 { a >> b } //~ overflow

#[verified(all_sizes)]
#[requires(a == -7 && b == 2)]
#[ensures(result == (-3, -1, 3, -4, 1, -4))]
fn division_rounds_towards_zero(a: i8, b: i8) -> (i8, i8, i8, i8, i8, i8) { (a / b, a % b, a / -b, a.div_euclid(b), a.rem_euclid(b), a >> 1) }

#[verified(all_sizes)]
#[requires(a == 200)]
#[ensures(result == (44, 255, 0, -56, 144, 55, 8))]
fn wrapping(a: u8) -> (u8, u8, u8, i8, u8, u8, u8) { (a.wrapping_add(100), a.saturating_mul(2), 3u8.saturating_sub(a), a as i8, a << 1, !a, a & 15) }

#[verified]
#[ensures(result == x)] //~ counterexample
fn narrowing_loses(x: usize) -> u32 { x as u32 }

#[verified(all_sizes)]
#[ensures(result == x as u32)]
fn formula_casts_as_rust_does(x: i64) -> u32 { x as u32 }

#[verified]
#[ensures(result == x + 1)] //~ counterexample
fn formulas_do_not_wrap(x: u8) -> u8 { x.wrapping_add(1) }

#[verified(all_sizes)]
#[ensures(result == if a + b <= 255 { Some(a + b) } else { None })]
fn checked(a: u8, b: u8) -> Option<u8> { a.checked_add(b) }

#[verified(all_sizes)]
#[ensures(result == a.min(b) + flag as u8)]
fn library(a: u8, b: u8, flag: bool) -> u64 { u64::from(std::cmp::min(a, b)) + flag as u64 }

#[verified(all_sizes)]
#[ensures((result == Less) == (a > b))]
fn orderings(a: i32, b: i32) -> Ordering { match a.cmp(&b) { Less => Greater, Equal => Equal, Greater => Less } }

#[verified]
#[ensures(x / 0 == 0)] //~ counterexample
fn division_by_zero_in_a_formula_is_unknown(x: u8) {}

#[verified]
#[allow(overflowing_literals)]
fn literal_out_of_range() -> u8 { 256 } //~ out of range

#[verified]
#[ensures(result != 123_456_789_012)] //~ counterexample
fn bound_does_not_limit_values(x: u64) -> u64 { x }

#[verified(all_sizes)]
#[requires(x <= 15)]
#[ensures(result == x * x)]
fn square(x: u8) -> u8 { const TWO: u32 = 2; x.pow(TWO) }

#[verified]
#[requires(x <= 16)]
fn square_too_large(x: u8) -> u8 { x.pow(2) } //~ overflow

#[verified(all_sizes)]
#[ensures(result == x.abs())]
fn unsigned_abs_cannot_overflow(x: i8) -> u8 { x.unsigned_abs() }

#[verified]
#[ensures(result <= 127)] //~ counterexample
fn unsigned_abs_of_the_least(x: i8) -> u8 { x.unsigned_abs() }

#[verified(all_sizes)]
#[requires(x < 255)]
#[ensures(result == x + 1)]
fn expect_what_is_there(x: u8) -> u8 { x.checked_add(1).expect("below the maximum") }

#[verified]
fn expect_too_much(x: u8) -> u8 { x.checked_add(1).expect("below the maximum") } //~ x = 255
