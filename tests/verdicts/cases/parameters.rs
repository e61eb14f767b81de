//! Parameters that are patterns.
use tarski::prelude::*;

struct Pair { left: u8, right: u8 }

#[verified(all_sizes)] #[requires(a <= b)] #[ensures(result == b - a)] fn gap(&(a, b): &(u8, u8)) -> u8 { b - a }
#[verified] fn any_gap((a, b): (u8, u8)) -> u8 { b - a } //~ overflow
#[verified(all_sizes)] fn calls() { assert!(gap(&(1, 3)) == 2) }
#[verified] fn calls_backwards() -> u8 { gap(&(3, 1)) } //~ precondition
#[verified(all_sizes)] #[ensures(result == left.max(right))]
fn larger(Pair { left, right }: &Pair, _: u8, [_, _]: [u8; 2]) -> u8 { *left.max(right) }

// A postcondition sees a part as it was at entry.
#[verified(all_sizes)] #[ensures(result == a / 2)] fn halves((mut a, _): (u8, u8)) -> u8 { a /= 2; a }
#[verified] #[ensures(result == a)] fn keeps((mut a, _): (u8, u8)) -> u8 { a /= 2; a } //~ postcondition

#[verified] fn lent((a, _): &mut (u8, u8)) { *a = 0 } //~ give the parameter a name
#[verified] fn sets((a, b): (Set, Set)) -> bool { a == b } //~ give the parameter a name
#[verified] fn hidden((a, _): (u8, u8)) -> u8 { const a: u8 = 1; a } //~ give the parameter a name
#[verified] #[ensures(result == 1)] fn named((result, _): (u8, u8)) -> u8 { 1 } //~ rename this parameter

#[verified(all_sizes)] fn limits() { assert!(u8::max_value() == 255 && i8::min_value() == -128) }
#[verified] fn past_the_limit() -> u8 { u8::max_value() + 1 } //~ overflow
