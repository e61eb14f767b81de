//! Recursive definitions, and the words for collections.
use std::collections::HashSet;
use tarski::prelude::*;

#[spec] #[variant(n)] fn factorial(n: u8) -> u8 { if n == 0 { 1 } else { n * factorial(n - 1) } }
#[verified(all_sizes)] #[ensures(factorial(6) == 720)] fn leaves_its_type() {}
#[verified] #[ensures(factorial(6) <= 255)] fn is_not_taken_to_fit() {} //~ counterexample
#[spec] #[variant(n)] fn endless(n: u8) -> u8 { endless(n) + 1 } //~ variant does not decrease
#[spec] #[variant(n)] fn below_zero(n: i8) -> bool { n == 0 || !below_zero(n - 1) } //~ variant does not decrease
#[spec] fn unmeasured(n: u8) -> u8 { unmeasured(n) } //~ `#[variant(e)]`
#[spec] #[variant(n)] fn plain(n: u8) -> u8 { n } //~ does not use itself
#[spec] #[variant(n)] fn multiplied(n: u8) -> u8 { (0..n).map(|i| multiplied(i)).product() } //~ but not here
#[spec] #[variant(n)] fn summed(n: u8) -> u8 { 1 + (0..n).map(|i| summed(i)).sum() }
#[spec] #[variant(a.len())] fn total(a: &[u8]) -> u64 { match a { [] => 0, [x, rest @ ..] => x + total(rest) } }
#[verified(all_sizes)] #[requires(a.len() == 2)] #[ensures(result == total(a))]
fn adds(a: &[u8]) -> u16 { a[0] as u16 + a[1] as u16 }
#[spec] #[variant(n)] fn both(n: u8) -> (u64, bool) { if n == 0 { (1, true) } else { (2 * both(n - 1).0, !both(n - 1).1) } }
#[verified(all_sizes)] #[ensures(both(3) == (8, false))] fn several_results() {}

#[verified(all_sizes)] #[ensures(sorted(a) && permutation(a, old(a)))] fn sorts(a: &mut [(u8, u8)]) { a.sort(); }
#[verified] #[ensures(permutation(a, old(a)))] fn loses(a: &mut [u8]) { a.fill(0); } //~ counterexample
#[verified] #[requires(sorted(a))] fn rows_have_no_order(a: &[Vec<u8>]) {} //~ `PartialOrd` of `Vec<u8>`
#[verified] #[ensures(result == vec![])] fn not_empty() -> Vec<bool> { vec![false] } //~ counterexample
#[verified(all_sizes)] #[ensures(result == vec![])] fn empty() -> Vec<Vec<u8>> { Vec::new() }
#[verified] #[requires(s == a.iter().collect())] fn no_set(s: &HashSet<u8>, a: &[u8]) {} //~ different kinds
#[verified] #[ensures(a[..a.len() + 1].len() == a.len())] fn past_the_end(a: &[u8]) {} //~ counterexample

#[verified(all_sizes)] #[ensures(!(x | 1) == 254 - (x & 254))] fn keeps_its_type(x: u8) {}
#[verified] #[requires(x < 0)] #[ensures((x + 0).count_ones() == 0)] fn untyped(x: i8) {} //~ counterexample
#[verified] #[ensures(x.pow(true) == 1)] fn no_exponent(x: u8) {} //~ expected an integer

enum Sign { Minus, Zero, Plus }
#[spec] fn covered(s: Option<Sign>) -> i8 { match s { Some(Sign::Minus) => -1, Some(Sign::Plus) => 1, Some(Sign::Zero) | None => 0 } }
#[spec] fn uncovered(s: Sign) -> i8 { match s { Sign::Minus => -1, Sign::Plus => 1 } } //~ may not cover

mod own_words {
    use tarski::prelude::*;
    #[spec] fn sorted(a: &[u8]) -> bool { a.len() == 1 }
    fn in_range(a: &[u8]) -> bool { true }
    #[verified(all_sizes)] #[requires(sorted(a))] fn own(a: &[u8]) -> u8 { a[0] }
    #[verified] #[requires(in_range(a))] fn code(a: &[u8]) {} //~ is not a definition
}
