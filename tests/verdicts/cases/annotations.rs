//! No annotation is dropped in silence.
use tarski::prelude::*;

#[ensures(false)] //~ belongs after `#[verified]`
fn lacks_verified() {}

#[ensures(false)] //~ belongs after `#[verified]`
#[verified]
fn before_verified() {}

#[verified]
#[ensure(false)] //~ is not an annotation
fn misspelt() {}

#[verified]
#[invariant(false)] //~ belongs directly on a loop
fn invariant_on_a_function() {}

#[verified]
fn invariant_on_a_let() {
    #[invariant(false)] //~ belongs directly on a loop
    let x = 1;
}

#[verified]
fn invariant_on_a_block_around_the_loop() {
    #[invariant(false)] //~ belongs directly on a loop
    { for _ in 0..1 {} }
}

#[verified]
fn ensures_on_a_loop() {
    #[ensures(false)] //~ belongs on a
    for _ in 0..1 {}
}

#[verified]
fn two_variants(mut x: u8) {
    #[variant(x)]
    #[variant(x)] //~ only once
    while x > 0 { x -= 1; }
}

#[verified]
fn remaining_on_a_range() {
    #[remaining(h)] //~ belongs on a `for` loop over
    for _ in 0..1 {}
}

#[verified]
fn variant_on_a_for_loop_is_checked() {
    #[variant(1)] //~ does not decrease
    for _ in 0..2 {}
}

fn proof_outside() { proof! { assert!(false); } } //~ belongs in the body

#[trusted]
fn proof_in_a_trusted_body() { proof! { assert!(false); } } //~ belongs in the body

#[verified]
#[ensures] //~ in parentheses
fn no_formula() {}

#[verified]
#[ensures(true, false)] //~ takes one formula
fn two_formulas() {}

#[verified(all_size)] //~ unknown option
fn misspelt_option() {}

#[verified(bound = 0)] //~ at least 1
fn empty_bound() {}

#[verified]
#[cfg_attr(all(), ensures(false))] //~ counterexample
fn conditional_clause_counts() {}

#[verified]
#[tarski::ensures(false)] //~ counterexample
fn clause_with_a_path() {}

#[verified]
fn conditional_statement() -> u8 {
    let mut x = 0;
    #[cfg(any())] //~ conditional compilation
    { x = 1; }
    x
}

#[verified]
fn conditional_parameter(#[cfg(any())] x: u8) {} //~ conditional compilation

#[verified]
fn conditional_arm(x: u8) -> u8 { match x { #[cfg(any())] 0 => 1, _ => 0 } } //~ conditional compilation

#[verified]
#[tarski::__private::rewrite] //~ might change the code
fn attribute_macro_afterwards() {}

#[spec]
#[ensures(false)] //~ belongs on a `#[verified]`
fn contract_on_a_definition() -> bool { true }

#[verified]
/// Documentation and lints change nothing.
#[inline]
#[must_use]
#[allow(clippy::let_and_return)]
#[ensures(result == 1)]
pub const fn inert_attributes() -> u8 { #[allow(unused_mut)] let mut x = 1; x }

struct Plain;

impl Plain {
    #[verified]
    #[ensures(false)] //~ counterexample
    fn method(&self) {}
}

impl Clone for Plain {
    #[verified]
    fn clone(&self) -> Self { Plain } //~ put `#[verified]` on the `impl` block
}

trait Provided {
    #[verified]
    fn provided(&self) {} //~ a method of a trait
}

#[unsafe(no_mangle)]
#[verified]
pub fn built_in_attribute_before() {}

#[verified]
#[ensures(x > 0 ==> result > 0)] //~ write `implies(p, q)`
fn arrow(x: u8) -> u8 { x }

#[verified]
fn arrow_in_a_proof(x: u8) { proof! { assert!(x > 1 <==> x >= 2); } } //~ write `(p) == (q)`

mod renamed {
    use tarski::{ensures as requires, requires as pre, verified as checked};

    #[checked]
    #[requires(x > 200)] //~ postcondition does not hold
    fn is_what_it_was_imported_from(x: u8) {}

    #[checked]
    #[pre(x < 100)]
    fn under_another_name(x: u8) -> u8 { x * 2 }

    #[checked]
    fn caller() { under_another_name(100); } //~ precondition
}

#[verified]
#[variant(x)] //~ does not call itself
fn variant_without_recursion(x: u8) {}
