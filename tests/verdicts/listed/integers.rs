//! Each operator and method of integers, unsigned and signed, in a right program and its wrong twin.
use tarski::prelude::*;
use std::cmp::Ordering;

// Integers: `+`
#[verified(all_sizes)] #[requires(0 <= a + b && a + b <= 255)] #[ensures(result == a + b)]
fn add_u8(a: u8, b: u8) -> u8 { a + b }
#[verified(all_sizes)] #[requires(0 <= a + b && a + b <= 258)] #[ensures(result == a + b)]
fn add_u8_wrong(a: u8, b: u8) -> u8 { a + b } //~ counterexample

#[verified(all_sizes)] #[requires(0 <= a + b && a + b <= 255)] #[ensures(result == a + b)]
fn add_assign_u8(a: u8, b: u8) -> u8 { let mut c = a; c += b; c }
#[verified(all_sizes)] #[requires(0 <= a + b && a + b <= 255)] #[ensures(result == a)] //~ counterexample
fn add_assign_u8_wrong(a: u8, b: u8) -> u8 { let mut c = a; c += b; c }

// Integers: `wrapping_`, `add`
#[verified(all_sizes)] #[ensures((result - (a + b)) % 256 == 0)]
fn wrapping_add_u8(a: u8, b: u8) -> u8 { a.wrapping_add(b) }
#[verified(all_sizes)] #[ensures(result == a + b)] //~ counterexample
fn wrapping_add_u8_wrong(a: u8, b: u8) -> u8 { a.wrapping_add(b) }

// Integers: `saturating_`, `add`
#[verified(all_sizes)] #[ensures(result == if a + b < 0 { 0 } else if a + b > 255 { 255 } else { a + b })]
fn saturating_add_u8(a: u8, b: u8) -> u8 { a.saturating_add(b) }
#[verified(all_sizes)] #[ensures(result == a + b)] //~ counterexample
fn saturating_add_u8_wrong(a: u8, b: u8) -> u8 { a.saturating_add(b) }

// Integers: `checked_`, `add`
#[verified(all_sizes)] #[ensures(result == if 0 <= a + b && a + b <= 255 { Some(a + b) } else { None })]
fn checked_add_u8(a: u8, b: u8) -> Option<u8> { a.checked_add(b) }
#[verified(all_sizes)] #[ensures(result == if 3 <= a + b && a + b <= 255 { Some(a + b) } else { None })] //~ counterexample
fn checked_add_u8_wrong(a: u8, b: u8) -> Option<u8> { a.checked_add(b) }

// Integers: `-`
#[verified(all_sizes)] #[requires(0 <= a - b && a - b <= 255)] #[ensures(result == a - b)]
fn sub_u8(a: u8, b: u8) -> u8 { a - b }
#[verified(all_sizes)] #[requires(-1 <= a - b && a - b <= 255)] #[ensures(result == a - b)]
fn sub_u8_wrong(a: u8, b: u8) -> u8 { a - b } //~ counterexample

#[verified(all_sizes)] #[requires(0 <= a - b && a - b <= 255)] #[ensures(result == a - b)]
fn sub_assign_u8(a: u8, b: u8) -> u8 { let mut c = a; c -= b; c }
#[verified(all_sizes)] #[requires(0 <= a - b && a - b <= 255)] #[ensures(result == a)] //~ counterexample
fn sub_assign_u8_wrong(a: u8, b: u8) -> u8 { let mut c = a; c -= b; c }

// Integers: `wrapping_`, `sub`
#[verified(all_sizes)] #[ensures((result - (a - b)) % 256 == 0)]
fn wrapping_sub_u8(a: u8, b: u8) -> u8 { a.wrapping_sub(b) }
#[verified(all_sizes)] #[ensures(result == a - b)] //~ counterexample
fn wrapping_sub_u8_wrong(a: u8, b: u8) -> u8 { a.wrapping_sub(b) }

// Integers: `saturating_`, `sub`
#[verified(all_sizes)] #[ensures(result == if a - b < 0 { 0 } else if a - b > 255 { 255 } else { a - b })]
fn saturating_sub_u8(a: u8, b: u8) -> u8 { a.saturating_sub(b) }
#[verified(all_sizes)] #[ensures(result == a - b)] //~ counterexample
fn saturating_sub_u8_wrong(a: u8, b: u8) -> u8 { a.saturating_sub(b) }

// Integers: `checked_`, `sub`
#[verified(all_sizes)] #[ensures(result == if 0 <= a - b && a - b <= 255 { Some(a - b) } else { None })]
fn checked_sub_u8(a: u8, b: u8) -> Option<u8> { a.checked_sub(b) }
#[verified(all_sizes)] #[ensures(result == if 3 <= a - b && a - b <= 255 { Some(a - b) } else { None })] //~ counterexample
fn checked_sub_u8_wrong(a: u8, b: u8) -> Option<u8> { a.checked_sub(b) }

// Integers: `*`
#[verified(all_sizes)] #[requires(0 <= a * 3 && a * 3 <= 255)] #[ensures(result == a * 3)]
fn mul_u8(a: u8, b: u8) -> u8 { a * 3 }
#[verified(all_sizes)] #[requires(0 <= a * 3 && a * 3 <= 258)] #[ensures(result == a * 3)]
fn mul_u8_wrong(a: u8, b: u8) -> u8 { a * 3 } //~ counterexample

#[verified(all_sizes)] #[requires(0 <= a * 3 && a * 3 <= 255)] #[ensures(result == a * 3)]
fn mul_assign_u8(a: u8, b: u8) -> u8 { let mut c = a; c *= 3; c }
#[verified(all_sizes)] #[requires(0 <= a * 3 && a * 3 <= 255)] #[ensures(result == a)] //~ counterexample
fn mul_assign_u8_wrong(a: u8, b: u8) -> u8 { let mut c = a; c *= 3; c }

// Integers: `wrapping_`, `mul`
#[verified(all_sizes)] #[ensures((result - (a * 3)) % 256 == 0)]
fn wrapping_mul_u8(a: u8, b: u8) -> u8 { a.wrapping_mul(3) }
#[verified(all_sizes)] #[ensures(result == a * 3)] //~ counterexample
fn wrapping_mul_u8_wrong(a: u8, b: u8) -> u8 { a.wrapping_mul(3) }

// Integers: `saturating_`, `mul`
#[verified(all_sizes)] #[ensures(result == if a * 3 < 0 { 0 } else if a * 3 > 255 { 255 } else { a * 3 })]
fn saturating_mul_u8(a: u8, b: u8) -> u8 { a.saturating_mul(3) }
#[verified(all_sizes)] #[ensures(result == a * 3)] //~ counterexample
fn saturating_mul_u8_wrong(a: u8, b: u8) -> u8 { a.saturating_mul(3) }

// Integers: `checked_`, `mul`
#[verified(all_sizes)] #[ensures(result == if 0 <= a * 3 && a * 3 <= 255 { Some(a * 3) } else { None })]
fn checked_mul_u8(a: u8, b: u8) -> Option<u8> { a.checked_mul(3) }
#[verified(all_sizes)] #[ensures(result == if 3 <= a * 3 && a * 3 <= 255 { Some(a * 3) } else { None })] //~ counterexample
fn checked_mul_u8_wrong(a: u8, b: u8) -> Option<u8> { a.checked_mul(3) }

// Integers: `/`
#[verified(all_sizes)] #[ensures(result * 4 <= a && a < result * 4 + 4)]
fn div_u8(a: u8, b: u8) -> u8 { a / 4 }
#[verified(all_sizes)] #[ensures(result * 4 < a && a < result * 4 + 4)] //~ counterexample
fn div_u8_wrong(a: u8, b: u8) -> u8 { a / 4 }

#[verified(all_sizes)] #[ensures(result * 4 <= a && a < result * 4 + 4)]
fn div_assign_u8(a: u8, b: u8) -> u8 { let mut c = a; c /= 4; c }
#[verified(all_sizes)] #[ensures(result * 4 < a && a < result * 4 + 4)] //~ counterexample
fn div_assign_u8_wrong(a: u8, b: u8) -> u8 { let mut c = a; c /= 4; c }

#[verified(all_sizes)] #[requires(b > 0)]
fn div_by_zero_u8(a: u8, b: u8) -> u8 { a / b }
#[verified(all_sizes)] #[requires(b >= 0)]
fn div_by_zero_u8_wrong(a: u8, b: u8) -> u8 { a / b } //~ counterexample

// Integers: `%`
#[verified(all_sizes)] #[ensures((a - result) % 4 == 0 && result < 4)]
fn rem_u8(a: u8, b: u8) -> u8 { a % 4 }
#[verified(all_sizes)] #[ensures((a - result) % 4 == 0 && result < 3)] //~ counterexample
fn rem_u8_wrong(a: u8, b: u8) -> u8 { a % 4 }

#[verified(all_sizes)] #[ensures((a - result) % 4 == 0 && result < 4)]
fn rem_assign_u8(a: u8, b: u8) -> u8 { let mut c = a; c %= 4; c }
#[verified(all_sizes)] #[ensures((a - result) % 4 == 0 && result < 3)] //~ counterexample
fn rem_assign_u8_wrong(a: u8, b: u8) -> u8 { let mut c = a; c %= 4; c }

#[verified(all_sizes)] #[requires(b > 0)]
fn rem_by_zero_u8(a: u8, b: u8) -> u8 { a % b }
#[verified(all_sizes)] #[requires(b >= 0)]
fn rem_by_zero_u8_wrong(a: u8, b: u8) -> u8 { a % b } //~ counterexample

// Integers: `<<`
#[verified(all_sizes)] #[ensures((result - a * 4) % 256 == 0)]
fn shl_u8(a: u8, b: u8) -> u8 { a << 2 }
#[verified(all_sizes)] #[ensures(result == a * 4)] //~ counterexample
fn shl_u8_wrong(a: u8, b: u8) -> u8 { a << 2 }

#[verified(all_sizes)] #[ensures((result - a * 4) % 256 == 0)]
fn shl_assign_u8(a: u8, b: u8) -> u8 { let mut c = a; c <<= 2; c }
#[verified(all_sizes)] #[ensures(result == a * 4)] //~ counterexample
fn shl_assign_u8_wrong(a: u8, b: u8) -> u8 { let mut c = a; c <<= 2; c }

#[verified(all_sizes)] #[requires(n < 8)]
fn shl_too_far_u8(a: u8, n: u32) -> u8 { a << n }
#[verified(all_sizes)] #[requires(n <= 8)]
fn shl_too_far_u8_wrong(a: u8, n: u32) -> u8 { a << n } //~ counterexample

// Integers: `>>`
#[verified(all_sizes)] #[ensures(result * 4 <= a && a < result * 4 + 4)]
fn shr_u8(a: u8, b: u8) -> u8 { a >> 2 }
#[verified(all_sizes)] #[ensures(result == a / 2)] //~ counterexample
fn shr_u8_wrong(a: u8, b: u8) -> u8 { a >> 2 }

#[verified(all_sizes)] #[ensures(result * 4 <= a && a < result * 4 + 4)]
fn shr_assign_u8(a: u8, b: u8) -> u8 { let mut c = a; c >>= 2; c }
#[verified(all_sizes)] #[ensures(result == a / 2)] //~ counterexample
fn shr_assign_u8_wrong(a: u8, b: u8) -> u8 { let mut c = a; c >>= 2; c }

#[verified(all_sizes)] #[requires(n < 8)]
fn shr_too_far_u8(a: u8, n: u32) -> u8 { a >> n }
#[verified(all_sizes)] #[requires(n <= 8)]
fn shr_too_far_u8_wrong(a: u8, n: u32) -> u8 { a >> n } //~ counterexample

// Integers: `!`
#[verified(all_sizes)] #[ensures(result == 255 - a)]
fn not_u8(a: u8, b: u8) -> u8 { !a }
#[verified(all_sizes)] #[ensures(result == 256 - a)] //~ counterexample
fn not_u8_wrong(a: u8, b: u8) -> u8 { !a }

// Integers: `&`
#[verified(all_sizes)] #[ensures(result == a.rem_euclid(8))]
fn mask_u8(a: u8, b: u8) -> u8 { a & 7 }
#[verified(all_sizes)] #[ensures(result == a % 7)] //~ counterexample
fn mask_u8_wrong(a: u8, b: u8) -> u8 { a & 7 }

#[verified(all_sizes)] #[ensures(result == (b > a, !(b < a), b < a, !(a < b), a - b == 0, a - b != 0))]
fn comparisons_u8(a: u8, b: u8) -> (bool, bool, bool, bool, bool, bool) { (a < b, a <= b, a > b, a >= b, a == b, a != b) }
#[verified(all_sizes)] #[ensures(result == (b > a, !(b < a), b < a, a > b, a - b == 0, a - b != 0))] //~ counterexample
fn comparisons_u8_wrong(a: u8, b: u8) -> (bool, bool, bool, bool, bool, bool) { (a < b, a <= b, a > b, a >= b, a == b, a != b) }

// Integers: `as`
#[verified(all_sizes)] #[ensures((result - a) % 256 == 0)]
fn cast_u8(a: u8, b: u8) -> i8 { a as i8 }
#[verified(all_sizes)] #[ensures(result == a)] //~ counterexample
fn cast_u8_wrong(a: u8, b: u8) -> i8 { a as i8 }

#[verified(all_sizes)] #[ensures((result - a) % 256 == 0)]
fn cast_from_wider_u8(a: i32) -> u8 { a as u8 }
#[verified(all_sizes)] #[ensures(result == a)] //~ counterexample
fn cast_from_wider_u8_wrong(a: i32) -> u8 { a as u8 }

// Integers: `from`
#[verified(all_sizes)] #[ensures(result == a)]
fn from_u8(a: u8, b: u8) -> i32 { i32::from(a) }
#[verified(all_sizes)] #[ensures(result == -a)] //~ counterexample
fn from_u8_wrong(a: u8, b: u8) -> i32 { i32::from(a) }

#[verified(all_sizes)] #[ensures(result == if p { 1 } else { 0 })]
fn from_bool_u8(p: bool) -> u8 { u8::from(p) }
#[verified(all_sizes)] #[ensures(result == if p { 0 } else { 0 })] //~ counterexample
fn from_bool_u8_wrong(p: bool) -> u8 { u8::from(p) }

// Integers: `MIN`
#[verified(all_sizes)] #[ensures(result == 0)]
fn least_u8(a: u8, b: u8) -> u8 { u8::MIN }
#[verified(all_sizes)] #[ensures(result == 1)] //~ counterexample
fn least_u8_wrong(a: u8, b: u8) -> u8 { u8::MIN }

// Integers: `MAX`
#[verified(all_sizes)] #[ensures(result == 255)]
fn greatest_u8(a: u8, b: u8) -> u8 { u8::MAX }
#[verified(all_sizes)] #[ensures(result == 254)] //~ counterexample
fn greatest_u8_wrong(a: u8, b: u8) -> u8 { u8::MAX }

// Integers: `min`
#[verified(all_sizes)] #[ensures(result == if a < b { a } else { b })]
fn min_u8(a: u8, b: u8) -> u8 { a.min(b) }
#[verified(all_sizes)] #[ensures(result == if a > b { a } else { b })] //~ counterexample
fn min_u8_wrong(a: u8, b: u8) -> u8 { a.min(b) }

// Integers: `max`
#[verified(all_sizes)] #[ensures(result == if a > b { a } else { b })]
fn max_u8(a: u8, b: u8) -> u8 { a.max(b) }
#[verified(all_sizes)] #[ensures(result == if a < b { a } else { b })] //~ counterexample
fn max_u8_wrong(a: u8, b: u8) -> u8 { a.max(b) }

// Integers: `cmp`
#[verified(all_sizes)] #[ensures(result == if a < b { Ordering::Less } else if a == b { Ordering::Equal } else { Ordering::Greater })]
fn cmp_u8(a: u8, b: u8) -> Ordering { a.cmp(&b) }
#[verified(all_sizes)] #[ensures(result == if a <= b { Ordering::Less } else if a == b { Ordering::Equal } else { Ordering::Greater })] //~ counterexample
fn cmp_u8_wrong(a: u8, b: u8) -> Ordering { a.cmp(&b) }

// Integers: `abs_diff`
#[verified(all_sizes)] #[ensures(result == if a < b { b - a } else { a - b })]
fn abs_diff_u8(a: u8, b: u8) -> u8 { a.abs_diff(b) }
#[verified(all_sizes)] #[ensures(result == if a < b { 0 } else { a - b })] //~ counterexample
fn abs_diff_u8_wrong(a: u8, b: u8) -> u8 { a.abs_diff(b) }

// Integers: `pow`
#[verified(all_sizes)] #[requires(a <= 15)] #[ensures(result == a * a)]
fn pow_u8(a: u8, b: u8) -> u8 { a.pow(2) }
#[verified(all_sizes)] #[requires(a <= 16)] #[ensures(result == a * a)]
fn pow_u8_wrong(a: u8, b: u8) -> u8 { a.pow(2) } //~ counterexample

// Integers: `div_euclid`
#[verified(all_sizes)] #[ensures(result == a / 4)]
fn div_euclid_u8(a: u8, b: u8) -> u8 { a.div_euclid(4) }
#[verified(all_sizes)] #[ensures(result == a / 3)] //~ counterexample
fn div_euclid_u8_wrong(a: u8, b: u8) -> u8 { a.div_euclid(4) }

#[verified(all_sizes)] #[requires(b > 0)]
fn div_euclid_by_zero_u8(a: u8, b: u8) -> u8 { a.div_euclid(b) }
#[verified(all_sizes)] #[requires(b >= 0)]
fn div_euclid_by_zero_u8_wrong(a: u8, b: u8) -> u8 { a.div_euclid(b) } //~ counterexample

// Integers: `rem_euclid`
#[verified(all_sizes)] #[ensures((a - result) % 4 == 0 && 0 <= result && result < 4)]
fn rem_euclid_u8(a: u8, b: u8) -> u8 { a.rem_euclid(4) }
#[verified(all_sizes)] #[ensures(result == a % 3)] //~ counterexample
fn rem_euclid_u8_wrong(a: u8, b: u8) -> u8 { a.rem_euclid(4) }

#[verified(all_sizes)] #[requires(b > 0)]
fn rem_euclid_fails_u8(a: u8, b: u8) -> u8 { a.rem_euclid(b) }
#[verified(all_sizes)] #[requires(b >= 0)]
fn rem_euclid_fails_u8_wrong(a: u8, b: u8) -> u8 { a.rem_euclid(b) } //~ counterexample

#[verified(all_sizes)] #[requires(0 <= a && a < 9 && 0 <= b && b < 9)] #[ensures(result == a / 2)]
fn through_references_u8(a: &u8, b: &&u8) -> u8 { (a + *b).abs_diff(**b) / 2 + b.abs_diff(**b) }
#[verified(all_sizes)] #[requires(0 <= a && a < 9 && 0 <= b && b < 9)] #[ensures(result == a)] //~ counterexample
fn through_references_u8_wrong(a: &u8, b: &&u8) -> u8 { (a + *b).abs_diff(**b) / 2 + b.abs_diff(**b) }

// Integers: `+`
#[verified(all_sizes)] #[requires(-128 <= a + b && a + b <= 127)] #[ensures(result == a + b)]
fn add_i8(a: i8, b: i8) -> i8 { a + b }
#[verified(all_sizes)] #[requires(-128 <= a + b && a + b <= 130)] #[ensures(result == a + b)]
fn add_i8_wrong(a: i8, b: i8) -> i8 { a + b } //~ counterexample

#[verified(all_sizes)] #[requires(-128 <= a + b && a + b <= 127)] #[ensures(result == a + b)]
fn add_assign_i8(a: i8, b: i8) -> i8 { let mut c = a; c += b; c }
#[verified(all_sizes)] #[requires(-128 <= a + b && a + b <= 127)] #[ensures(result == a)] //~ counterexample
fn add_assign_i8_wrong(a: i8, b: i8) -> i8 { let mut c = a; c += b; c }

// Integers: `wrapping_`, `add`
#[verified(all_sizes)] #[ensures((result - (a + b)) % 256 == 0)]
fn wrapping_add_i8(a: i8, b: i8) -> i8 { a.wrapping_add(b) }
#[verified(all_sizes)] #[ensures(result == a + b)] //~ counterexample
fn wrapping_add_i8_wrong(a: i8, b: i8) -> i8 { a.wrapping_add(b) }

// Integers: `saturating_`, `add`
#[verified(all_sizes)] #[ensures(result == if a + b < -128 { -128 } else if a + b > 127 { 127 } else { a + b })]
fn saturating_add_i8(a: i8, b: i8) -> i8 { a.saturating_add(b) }
#[verified(all_sizes)] #[ensures(result == a + b)] //~ counterexample
fn saturating_add_i8_wrong(a: i8, b: i8) -> i8 { a.saturating_add(b) }

// Integers: `checked_`, `add`
#[verified(all_sizes)] #[ensures(result == if -128 <= a + b && a + b <= 127 { Some(a + b) } else { None })]
fn checked_add_i8(a: i8, b: i8) -> Option<i8> { a.checked_add(b) }
#[verified(all_sizes)] #[ensures(result == if -125 <= a + b && a + b <= 127 { Some(a + b) } else { None })] //~ counterexample
fn checked_add_i8_wrong(a: i8, b: i8) -> Option<i8> { a.checked_add(b) }

// Integers: `-`
#[verified(all_sizes)] #[requires(-128 <= a - b && a - b <= 127)] #[ensures(result == a - b)]
fn sub_i8(a: i8, b: i8) -> i8 { a - b }
#[verified(all_sizes)] #[requires(-129 <= a - b && a - b <= 127)] #[ensures(result == a - b)]
fn sub_i8_wrong(a: i8, b: i8) -> i8 { a - b } //~ counterexample

#[verified(all_sizes)] #[requires(-128 <= a - b && a - b <= 127)] #[ensures(result == a - b)]
fn sub_assign_i8(a: i8, b: i8) -> i8 { let mut c = a; c -= b; c }
#[verified(all_sizes)] #[requires(-128 <= a - b && a - b <= 127)] #[ensures(result == a)] //~ counterexample
fn sub_assign_i8_wrong(a: i8, b: i8) -> i8 { let mut c = a; c -= b; c }

// Integers: `wrapping_`, `sub`
#[verified(all_sizes)] #[ensures((result - (a - b)) % 256 == 0)]
fn wrapping_sub_i8(a: i8, b: i8) -> i8 { a.wrapping_sub(b) }
#[verified(all_sizes)] #[ensures(result == a - b)] //~ counterexample
fn wrapping_sub_i8_wrong(a: i8, b: i8) -> i8 { a.wrapping_sub(b) }

// Integers: `saturating_`, `sub`
#[verified(all_sizes)] #[ensures(result == if a - b < -128 { -128 } else if a - b > 127 { 127 } else { a - b })]
fn saturating_sub_i8(a: i8, b: i8) -> i8 { a.saturating_sub(b) }
#[verified(all_sizes)] #[ensures(result == a - b)] //~ counterexample
fn saturating_sub_i8_wrong(a: i8, b: i8) -> i8 { a.saturating_sub(b) }

// Integers: `checked_`, `sub`
#[verified(all_sizes)] #[ensures(result == if -128 <= a - b && a - b <= 127 { Some(a - b) } else { None })]
fn checked_sub_i8(a: i8, b: i8) -> Option<i8> { a.checked_sub(b) }
#[verified(all_sizes)] #[ensures(result == if -125 <= a - b && a - b <= 127 { Some(a - b) } else { None })] //~ counterexample
fn checked_sub_i8_wrong(a: i8, b: i8) -> Option<i8> { a.checked_sub(b) }

// Integers: `*`
#[verified(all_sizes)] #[requires(-128 <= a * 3 && a * 3 <= 127)] #[ensures(result == a * 3)]
fn mul_i8(a: i8, b: i8) -> i8 { a * 3 }
#[verified(all_sizes)] #[requires(-128 <= a * 3 && a * 3 <= 130)] #[ensures(result == a * 3)]
fn mul_i8_wrong(a: i8, b: i8) -> i8 { a * 3 } //~ counterexample

#[verified(all_sizes)] #[requires(-128 <= a * 3 && a * 3 <= 127)] #[ensures(result == a * 3)]
fn mul_assign_i8(a: i8, b: i8) -> i8 { let mut c = a; c *= 3; c }
#[verified(all_sizes)] #[requires(-128 <= a * 3 && a * 3 <= 127)] #[ensures(result == a)] //~ counterexample
fn mul_assign_i8_wrong(a: i8, b: i8) -> i8 { let mut c = a; c *= 3; c }

// Integers: `wrapping_`, `mul`
#[verified(all_sizes)] #[ensures((result - (a * 3)) % 256 == 0)]
fn wrapping_mul_i8(a: i8, b: i8) -> i8 { a.wrapping_mul(3) }
#[verified(all_sizes)] #[ensures(result == a * 3)] //~ counterexample
fn wrapping_mul_i8_wrong(a: i8, b: i8) -> i8 { a.wrapping_mul(3) }

// Integers: `saturating_`, `mul`
#[verified(all_sizes)] #[ensures(result == if a * 3 < -128 { -128 } else if a * 3 > 127 { 127 } else { a * 3 })]
fn saturating_mul_i8(a: i8, b: i8) -> i8 { a.saturating_mul(3) }
#[verified(all_sizes)] #[ensures(result == a * 3)] //~ counterexample
fn saturating_mul_i8_wrong(a: i8, b: i8) -> i8 { a.saturating_mul(3) }

// Integers: `checked_`, `mul`
#[verified(all_sizes)] #[ensures(result == if -128 <= a * 3 && a * 3 <= 127 { Some(a * 3) } else { None })]
fn checked_mul_i8(a: i8, b: i8) -> Option<i8> { a.checked_mul(3) }
#[verified(all_sizes)] #[ensures(result == if -125 <= a * 3 && a * 3 <= 127 { Some(a * 3) } else { None })] //~ counterexample
fn checked_mul_i8_wrong(a: i8, b: i8) -> Option<i8> { a.checked_mul(3) }

// Integers: `/`
#[verified(all_sizes)] #[ensures(result * 4 + a % 4 == a && (a >= 0 || result * 4 >= a))]
fn div_i8(a: i8, b: i8) -> i8 { a / 4 }
#[verified(all_sizes)] #[ensures(result * 4 + a % 4 == a && result * 4 <= a)] //~ counterexample
fn div_i8_wrong(a: i8, b: i8) -> i8 { a / 4 }

#[verified(all_sizes)] #[ensures(result * 4 + a % 4 == a && (a >= 0 || result * 4 >= a))]
fn div_assign_i8(a: i8, b: i8) -> i8 { let mut c = a; c /= 4; c }
#[verified(all_sizes)] #[ensures(result * 4 + a % 4 == a && result * 4 <= a)] //~ counterexample
fn div_assign_i8_wrong(a: i8, b: i8) -> i8 { let mut c = a; c /= 4; c }

#[verified(all_sizes)] #[requires(b > 0)]
fn div_by_zero_i8(a: i8, b: i8) -> i8 { a / b }
#[verified(all_sizes)] #[requires(b >= 0)]
fn div_by_zero_i8_wrong(a: i8, b: i8) -> i8 { a / b } //~ counterexample

#[verified(all_sizes)] #[requires(b != 0 && (a != -128 || b != -1))]
fn div_overflows_i8(a: i8, b: i8) -> i8 { a / b }
#[verified(all_sizes)] #[requires(b != 0)]
fn div_overflows_i8_wrong(a: i8, b: i8) -> i8 { a / b } //~ counterexample

// Integers: `%`
#[verified(all_sizes)] #[ensures((a - result) % 4 == 0 && result.abs() < 4 && (result == 0 || (result < 0) == (a < 0)))]
fn rem_i8(a: i8, b: i8) -> i8 { a % 4 }
#[verified(all_sizes)] #[ensures((a - result) % 4 == 0 && result.abs() < 4 && result >= 0)] //~ counterexample
fn rem_i8_wrong(a: i8, b: i8) -> i8 { a % 4 }

#[verified(all_sizes)] #[ensures((a - result) % 4 == 0 && result.abs() < 4 && (result == 0 || (result < 0) == (a < 0)))]
fn rem_assign_i8(a: i8, b: i8) -> i8 { let mut c = a; c %= 4; c }
#[verified(all_sizes)] #[ensures((a - result) % 4 == 0 && result.abs() < 4 && result >= 0)] //~ counterexample
fn rem_assign_i8_wrong(a: i8, b: i8) -> i8 { let mut c = a; c %= 4; c }

#[verified(all_sizes)] #[requires(b > 0)]
fn rem_by_zero_i8(a: i8, b: i8) -> i8 { a % b }
#[verified(all_sizes)] #[requires(b >= 0)]
fn rem_by_zero_i8_wrong(a: i8, b: i8) -> i8 { a % b } //~ counterexample

#[verified(all_sizes)] #[requires(b != 0 && (a != -128 || b != -1))]
fn rem_overflows_i8(a: i8, b: i8) -> i8 { a % b }
#[verified(all_sizes)] #[requires(b != 0)]
fn rem_overflows_i8_wrong(a: i8, b: i8) -> i8 { a % b } //~ counterexample

// Integers: `<<`
#[verified(all_sizes)] #[ensures((result - a * 4) % 256 == 0)]
fn shl_i8(a: i8, b: i8) -> i8 { a << 2 }
#[verified(all_sizes)] #[ensures(result == a * 4)] //~ counterexample
fn shl_i8_wrong(a: i8, b: i8) -> i8 { a << 2 }

#[verified(all_sizes)] #[ensures((result - a * 4) % 256 == 0)]
fn shl_assign_i8(a: i8, b: i8) -> i8 { let mut c = a; c <<= 2; c }
#[verified(all_sizes)] #[ensures(result == a * 4)] //~ counterexample
fn shl_assign_i8_wrong(a: i8, b: i8) -> i8 { let mut c = a; c <<= 2; c }

#[verified(all_sizes)] #[requires(n < 8)]
fn shl_too_far_i8(a: i8, n: u32) -> i8 { a << n }
#[verified(all_sizes)] #[requires(n <= 8)]
fn shl_too_far_i8_wrong(a: i8, n: u32) -> i8 { a << n } //~ counterexample

// Integers: `>>`
#[verified(all_sizes)] #[ensures(result * 4 <= a && a < result * 4 + 4)]
fn shr_i8(a: i8, b: i8) -> i8 { a >> 2 }
#[verified(all_sizes)] #[ensures(result == a / 4)] //~ counterexample
fn shr_i8_wrong(a: i8, b: i8) -> i8 { a >> 2 }

#[verified(all_sizes)] #[ensures(result * 4 <= a && a < result * 4 + 4)]
fn shr_assign_i8(a: i8, b: i8) -> i8 { let mut c = a; c >>= 2; c }
#[verified(all_sizes)] #[ensures(result == a / 4)] //~ counterexample
fn shr_assign_i8_wrong(a: i8, b: i8) -> i8 { let mut c = a; c >>= 2; c }

#[verified(all_sizes)] #[requires(n < 8)]
fn shr_too_far_i8(a: i8, n: u32) -> i8 { a >> n }
#[verified(all_sizes)] #[requires(n <= 8)]
fn shr_too_far_i8_wrong(a: i8, n: u32) -> i8 { a >> n } //~ counterexample

// Integers: `!`
#[verified(all_sizes)] #[ensures(result == -1 - a)]
fn not_i8(a: i8, b: i8) -> i8 { !a }
#[verified(all_sizes)] #[ensures(result == 0 - a)] //~ counterexample
fn not_i8_wrong(a: i8, b: i8) -> i8 { !a }

// Integers: `&`
#[verified(all_sizes)] #[ensures(result == a.rem_euclid(8))]
fn mask_i8(a: i8, b: i8) -> i8 { a & 7 }
#[verified(all_sizes)] #[ensures(result == a % 8)] //~ counterexample
fn mask_i8_wrong(a: i8, b: i8) -> i8 { a & 7 }

#[verified(all_sizes)] #[ensures(result == (b > a, !(b < a), b < a, !(a < b), a - b == 0, a - b != 0))]
fn comparisons_i8(a: i8, b: i8) -> (bool, bool, bool, bool, bool, bool) { (a < b, a <= b, a > b, a >= b, a == b, a != b) }
#[verified(all_sizes)] #[ensures(result == (b > a, !(b < a), b < a, a > b, a - b == 0, a - b != 0))] //~ counterexample
fn comparisons_i8_wrong(a: i8, b: i8) -> (bool, bool, bool, bool, bool, bool) { (a < b, a <= b, a > b, a >= b, a == b, a != b) }

// Integers: `as`
#[verified(all_sizes)] #[ensures((result - a) % 256 == 0)]
fn cast_i8(a: i8, b: i8) -> u8 { a as u8 }
#[verified(all_sizes)] #[ensures(result == a)] //~ counterexample
fn cast_i8_wrong(a: i8, b: i8) -> u8 { a as u8 }

#[verified(all_sizes)] #[ensures((result - a) % 256 == 0)]
fn cast_from_wider_i8(a: i32) -> i8 { a as i8 }
#[verified(all_sizes)] #[ensures(result == a)] //~ counterexample
fn cast_from_wider_i8_wrong(a: i32) -> i8 { a as i8 }

// Integers: `from`
#[verified(all_sizes)] #[ensures(result == a)]
fn from_i8(a: i8, b: i8) -> i32 { i32::from(a) }
#[verified(all_sizes)] #[ensures(result == -a)] //~ counterexample
fn from_i8_wrong(a: i8, b: i8) -> i32 { i32::from(a) }

#[verified(all_sizes)] #[ensures(result == if p { 1 } else { 0 })]
fn from_bool_i8(p: bool) -> i8 { i8::from(p) }
#[verified(all_sizes)] #[ensures(result == if p { 0 } else { 0 })] //~ counterexample
fn from_bool_i8_wrong(p: bool) -> i8 { i8::from(p) }

// Integers: `MIN`
#[verified(all_sizes)] #[ensures(result == -128)]
fn least_i8(a: i8, b: i8) -> i8 { i8::MIN }
#[verified(all_sizes)] #[ensures(result == -127)] //~ counterexample
fn least_i8_wrong(a: i8, b: i8) -> i8 { i8::MIN }

// Integers: `MAX`
#[verified(all_sizes)] #[ensures(result == 127)]
fn greatest_i8(a: i8, b: i8) -> i8 { i8::MAX }
#[verified(all_sizes)] #[ensures(result == 126)] //~ counterexample
fn greatest_i8_wrong(a: i8, b: i8) -> i8 { i8::MAX }

// Integers: `min`
#[verified(all_sizes)] #[ensures(result == if a < b { a } else { b })]
fn min_i8(a: i8, b: i8) -> i8 { a.min(b) }
#[verified(all_sizes)] #[ensures(result == if a > b { a } else { b })] //~ counterexample
fn min_i8_wrong(a: i8, b: i8) -> i8 { a.min(b) }

// Integers: `max`
#[verified(all_sizes)] #[ensures(result == if a > b { a } else { b })]
fn max_i8(a: i8, b: i8) -> i8 { a.max(b) }
#[verified(all_sizes)] #[ensures(result == if a < b { a } else { b })] //~ counterexample
fn max_i8_wrong(a: i8, b: i8) -> i8 { a.max(b) }

// Integers: `cmp`
#[verified(all_sizes)] #[ensures(result == if a < b { Ordering::Less } else if a == b { Ordering::Equal } else { Ordering::Greater })]
fn cmp_i8(a: i8, b: i8) -> Ordering { a.cmp(&b) }
#[verified(all_sizes)] #[ensures(result == if a <= b { Ordering::Less } else if a == b { Ordering::Equal } else { Ordering::Greater })] //~ counterexample
fn cmp_i8_wrong(a: i8, b: i8) -> Ordering { a.cmp(&b) }

#[verified(all_sizes)] #[requires(a > -128)] #[ensures(result == 0 - a)]
fn negation_i8(a: i8, b: i8) -> i8 { -a }
#[verified(all_sizes)] #[requires(a >= -128)] #[ensures(result == 0 - a)]
fn negation_i8_wrong(a: i8, b: i8) -> i8 { -a } //~ counterexample

// Integers: `abs`
#[verified(all_sizes)] #[requires(a > -128)] #[ensures(result == if a < 0 { -a } else { a })]
fn abs_i8(a: i8, b: i8) -> i8 { a.abs() }
#[verified(all_sizes)] #[requires(a >= -128)] #[ensures(result == if a < 0 { -a } else { a })]
fn abs_i8_wrong(a: i8, b: i8) -> i8 { a.abs() } //~ counterexample

// Integers: `unsigned_abs`
#[verified(all_sizes)] #[ensures(result == if a < 0 { -a } else { a })]
fn unsigned_abs_i8(a: i8, b: i8) -> u8 { a.unsigned_abs() }
#[verified(all_sizes)] #[ensures(result == if a < 0 { (-a).min(127) } else { a })] //~ counterexample
fn unsigned_abs_i8_wrong(a: i8, b: i8) -> u8 { a.unsigned_abs() }

// Integers: `abs_diff`
#[verified(all_sizes)] #[ensures(result == if a < b { b - a } else { a - b })]
fn abs_diff_i8(a: i8, b: i8) -> u8 { a.abs_diff(b) }
#[verified(all_sizes)] #[ensures(result == if a < b { 0 } else { a - b })] //~ counterexample
fn abs_diff_i8_wrong(a: i8, b: i8) -> u8 { a.abs_diff(b) }

// Integers: `pow`
#[verified(all_sizes)] #[requires(-11 <= a && a <= 11)] #[ensures(result == a * a)]
fn pow_i8(a: i8, b: i8) -> i8 { a.pow(2) }
#[verified(all_sizes)] #[requires(-11 <= a && a <= 12)] #[ensures(result == a * a)]
fn pow_i8_wrong(a: i8, b: i8) -> i8 { a.pow(2) } //~ counterexample

// Integers: `div_euclid`
#[verified(all_sizes)] #[ensures(0 <= a + result * 4 && a + result * 4 < 4)]
fn div_euclid_i8(a: i8, b: i8) -> i8 { a.div_euclid(-4) }
#[verified(all_sizes)] #[ensures(result == a / -4)] //~ counterexample
fn div_euclid_i8_wrong(a: i8, b: i8) -> i8 { a.div_euclid(-4) }

#[verified(all_sizes)] #[requires(b > 0)]
fn div_euclid_by_zero_i8(a: i8, b: i8) -> i8 { a.div_euclid(b) }
#[verified(all_sizes)] #[requires(b >= 0)]
fn div_euclid_by_zero_i8_wrong(a: i8, b: i8) -> i8 { a.div_euclid(b) } //~ counterexample

// Integers: `rem_euclid`
#[verified(all_sizes)] #[ensures((a - result) % 4 == 0 && 0 <= result && result < 4)]
fn rem_euclid_i8(a: i8, b: i8) -> i8 { a.rem_euclid(4) }
#[verified(all_sizes)] #[ensures(result == a % 4)] //~ counterexample
fn rem_euclid_i8_wrong(a: i8, b: i8) -> i8 { a.rem_euclid(4) }

#[verified(all_sizes)] #[requires(b != 0 && (a != -128 || b != -1))]
fn rem_euclid_fails_i8(a: i8, b: i8) -> i8 { a.rem_euclid(b) }
#[verified(all_sizes)] #[requires(b != 0)]
fn rem_euclid_fails_i8_wrong(a: i8, b: i8) -> i8 { a.rem_euclid(b) } //~ counterexample

#[verified(all_sizes)] #[requires(0 <= a && a < 9 && 0 <= b && b < 9)] #[ensures(result == a / 2)]
fn through_references_i8(a: &i8, b: &&i8) -> u8 { (a + *b).abs_diff(**b) / 2 + b.abs_diff(**b) }
#[verified(all_sizes)] #[requires(0 <= a && a < 9 && 0 <= b && b < 9)] #[ensures(result == a)] //~ counterexample
fn through_references_i8_wrong(a: &i8, b: &&i8) -> u8 { (a + *b).abs_diff(**b) / 2 + b.abs_diff(**b) }
