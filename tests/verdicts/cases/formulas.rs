//! The language of formulas, and its errors.
use tarski::prelude::*;

#[verified(all_sizes)]
#[ensures({ let y = x | x.t(); symmetric(y) && implies(x.contains(a, b), y[b].contains(a)) })]
#[ensures(x.update(a, b)[a] == b && (if a == b { x } else { x.t() }) <= x | x.t())]
#[ensures(bot() < a && a >= bot() && top() > bot() && (a != b) == (a & b == bot()))]
fn types_mix(x: &Rel, a: Point, b: Point) {}

#[verified(bound = 3)]
#[ensures(forall(|s: Set| exists(|r: Rel| r * top() == s)) && exists(|m: Map| m[a] == a))]
fn quantifiers(a: Point) {}

#[verified]
#[ensures(exists(|a: Point| forall(|b: Point| p[b] == a)))] //~ a failing run with 2 nodes
fn quantifiers_do_not_commute(p: &Map) {}

#[verified]
#[ensures(x * x)] //~ expected a truth value
fn relation_for_a_claim(x: &Rel) {}

#[verified]
#[ensures(x <= true)] //~ expected a relation
fn claim_for_a_relation(x: &Rel) {}

#[verified]
#[ensures(x + x == x)] //~ does not apply
fn sum_of_relations(x: &Rel) {}

#[verified]
#[ensures(x & 1 == 0)] //~ x = 1
fn bits_of_integers(x: u8) {}

#[verified]
#[ensures(forest(x, x))] //~ expected 1 argument
fn too_many_arguments(x: &Rel) {}

#[verified]
#[ensures(forrest(x))] //~ is not a definition
fn misspelt_word(x: &Rel) {}

#[verified]
#[ensures(x.transpose() == x)] //~ no method `transpose`
fn misspelt_method(x: &Rel) {}

#[verified]
#[ensures(y == x)] //~ cannot find a variable
fn unknown_name(x: &Rel) { let y = x; }

#[verified]
#[requires(result)] //~ only in `#[ensures]`
fn result_too_early() -> bool { true }

#[verified]
#[requires(old(x))] //~ `old` belongs
fn old_too_early(x: bool) {}

#[verified]
fn old_of_a_local() { let y = 1; proof! { assert!(old(y) == y); } } //~ needs a parameter

#[verified]
#[ensures(x = 1)] //~ write `==`
fn assignment(x: u8) {}

#[verified]
#[ensures(forall(|a| a == a))] //~ give the variable a type
fn untyped_quantifier() {}

#[verified]
#[ensures(match x { 0 => false, 1 => true })] //~ may not cover
fn open_match(x: u8) {}

#[verified]
fn truth_as_variant() { #[variant(true)] loop { break; } } //~ a variant is

#[verified]
fn halve(x: u8) -> u8 { x / 2 }

#[verified]
#[ensures(halve(x) <= x)] //~ has no meaning in a formula
fn code_in_a_formula(x: u8) {}

#[spec]
fn even(x: u8) -> bool { x % 2 == 0 }

#[verified]
fn definition_in_code(x: u8) -> bool { even(x) } //~ for formulas only

#[verified] #[ensures(a.binary_search(&0).is_ok())] fn searched(a: &[u8]) {} //~ its result is left open
#[verified] #[ensures(a.pop().is_some())] fn popped(a: &Vec<u8>) {} //~ it may change its receiver
#[verified] #[ensures(a.len(0) > 0)] fn miscounted(a: &[u8]) {} //~ of `[u8]` with 1 argument
