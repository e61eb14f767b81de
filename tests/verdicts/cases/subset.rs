//! What lies outside the subset is refused at its place.
use tarski::prelude::*;

#[verified]
fn closure() { let f = || 1; } //~ a closure is not supported

#[verified]
fn unsafe_block() { unsafe {} } //~ `unsafe` is not supported

#[verified]
unsafe fn unsafe_function() {} //~ `unsafe`

#[verified]
async fn asynchronous() {} //~ `async`

#[verified]
fn generic<T>(x: T) {} //~ cannot be generic

#[verified]
fn opaque(x: impl Copy) {} //~ not supported

#[verified]
fn float(x: f64) {} //~ the type `f64` is not supported

#[verified]
fn nested_vec(x: Vec<Vec<u8>>) {} //~ must hold integers

#[verified]
fn vec_of_points(x: Point) { let v = vec![x]; } //~ must hold integers

#[verified]
fn unknown_macro() { println!(); } //~ the macro `println!`

#[verified]
fn inner_item() { fn helper() {} } //~ move this item

#[verified]
fn iterator_chain(a: &[u8]) -> usize { a.iter().count() } //~ the method `iter`

#[verified]
fn subslice(a: &[u8]) -> usize { a[..0].len() } //~ a subslice is not supported

#[verified]
fn chosen_reference(a: &mut u8, b: &mut u8, c: bool) { let r = if c { a } else { b }; } //~ `&mut` reference

#[verified]
fn reseated_reference<'a>(mut a: &'a mut u8, b: &'a mut u8) { a = b; } //~ assigning to this

#[verified]
fn stored_reference(a: &mut u8) { let t = (a, 1); } //~ `&mut` reference

#[verified]
fn reference_pattern(mut o: Option<u8>) { if let Some(ref mut x) = o { *x = 1; } } //~ a `ref` binding

#[verified]
fn matched_reference(o: &mut Option<u8>) { if let Some(x) = o { *x = 1; } } //~ `&mut` reference

#[verified]
fn bits(a: u8, b: u8) -> u8 { a ^ b } //~ `^` between

#[verified]
fn no_variant() { loop {} } //~ add `#[variant(e)]`

static COUNT: u8 = 0;

#[verified]
fn static_variable() -> u8 { COUNT } //~ is a static
