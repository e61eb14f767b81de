//! What lies outside the subset is refused at its place.
use tarski::prelude::*;

#[verified]
fn closure() { let f = [|| 1]; } //~ a closure is not supported

#[verified]
fn unsafe_block() { unsafe {} } //~ `unsafe` is not supported

#[verified]
unsafe fn unsafe_function() {} //~ `unsafe`

#[verified]
async fn asynchronous() {} //~ `async`

#[verified]
fn generic<const ON: bool>() {} //~ of an integer type

#[verified]
fn dynamic(f: &dyn Fn()) { f() } //~ cannot be called

#[verified]
fn float(x: f64) -> f64 { x + x } //~ `+` between `f64` and `f64`

#[verified]
fn nested_too_deep(x: Vec<Vec<Vec<Vec<Vec<u8>>>>>) {} //~ at most 4 deep

#[verified]
fn vec_of_units(x: Set) { let v = vec![()]; } //~ entries hold nothing

#[verified]
fn unknown_macro() { dbg!(); } //~ the macro `dbg!`

#[verified]
fn inner_item() { static COUNT: u8 = 0; } //~ move this item

#[verified]
fn iterator_chain(a: &[u8]) -> usize { a.iter().peekable().count() } //~ the method `peekable`

#[verified]
fn collected_options(a: &[Option<u8>]) -> Option<Vec<u8>> { a.iter().copied().collect() } //~ collecting into

#[verified]
fn chosen_reference(a: &mut u8, b: &mut u8, c: bool) { let r = if c { a } else { b }; } //~ `&mut` reference

#[verified]
fn reseated_reference<'a>(mut a: &'a mut u8, b: &'a mut u8) { a = b; } //~ assigning to this

#[verified]
fn stored_reference(a: &mut u8) { let t = [a]; } //~ `&mut` reference

#[verified]
fn reference_pattern(mut o: Option<u8>) { if let Some(ref mut x) = o { *x = 1; } } //~ match on `&mut ..`

#[verified]
fn no_end() { loop {} } //~ this loop never ends

#[verified(as_written)]
fn no_variant(mut n: u8) { while n > 0 { n -= 1; } } //~ add `#[variant(e)]`

static COUNT: u8 = 0;

#[verified]
fn static_variable() -> u8 { COUNT } //~ is a static
