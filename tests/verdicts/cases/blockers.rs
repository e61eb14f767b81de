//! One build reports all that blocks an item, and quotes a false claim as it was written.
use tarski::prelude::*;

struct Record {
    name: String,
    id: u8,
    weight: f32,
}

enum Colour { Red }

fn helper(x: u8) -> u8 { x }

#[verified]
#[requires(missing > 0 && r.id > 0)] //~ cannot find a variable or a constant `missing`
#[ensures(forrest(a))] //~ `forrest` is not a definition
#[ensure(true)] //~ is not an annotation
fn everywhere(
    r: &Record, //~ in the field `name` of `Record`, on line 5: the type `String`
    s: &Record, //~ in the field `weight` of `Record`, on line 7: the type `f32`
    colour: Colour, //~ `Colour` is an enum
    a: &[u8],
) -> f64 { //~ the type `f64`
    let add = |x: u8| x + r.id; //~ a closure
    let sum = add(1) + 1;
    let pair = (
        helper(1), //~ `helper` has no contract
        a[0] ^ 1, //~ `^` between
    );
    if a.starts_with( //~ the method `starts_with`
        &[1], //~ an array
    ) {
        println!(); //~ the macro `println!`
    } else {
        drop(pair); //~ the function `drop` is not supported
    }
    #[invariant(unknown)] //~ `unknown`
    while sum > 0 {} //~ add `#[variant(e)]`
    for x in a.iter().skip(1) { //~ the adapter `skip`
        if *x == 0 { break; }
        let text = "text"; //~ a string
    }
    proof! {
        assert!(a.first_entry() == 0); //~ no method `first_entry`
        assert!(a[0] = 0); //~ write `==`
    }
    1.5 //~ a floating-point number
}

struct Counter { n: u8 }

#[verified]
impl Counter {
    fn generic<T>(&self) {} //~ cannot be generic
    #[requires(self.m > 0)] //~ has no field `m`
    fn misspelt(&self) {}
    fn is_still_verified(&self) -> u8 { self.n + 1 } //~ overflow
    fn a_broken_callee_is_reported_once(&self) { self.misspelt() }
}

#[verified]
#[ensures(x > 0 || x % 2 == 1)] //~ this is false: x > 0 || x % 2 == 1
fn remainder(x: i8) {}

#[verified]
#[ensures(a.len() < 9 && a //~ this is false: a.contains(&7)
    .contains(&7))]
#[requires(a.len() < 9)]
fn membership(a: &[u8]) {}

#[verified]
#[ensures(forall(|index: usize| implies(index < a.len(), a[index] / 2 > 0)))] //~ this is false: forall(|index: usize| implies(index < a.len(), a[index] / 2 > 0))
fn names_of_bound_variables(a: &[u8]) {}

#[verified]
#[requires(n % d >= 1)]
fn callee(mut n: u8, d: u8) {}

#[verified]
#[requires(x < 9)]
fn arguments_are_put_in(x: u8) { callee(x + 1, 3) } //~ this is false: (x + 1) % 3 >= 1

#[verified]
fn assertion(x: i8) { assert!(x % 2 != -1); } //~ this is false: x % 2 != -1

#[verified]
#[requires(y != 0 && x != i8::MIN)]
fn arithmetic(x: i8, y: i8) -> i8 { x % y + x / 2 } //~ x % y + x / 2

#[verified]
#[requires(x == 1)]
#[ensures(x >= 5)] //~ the two sides are 1 and 5
fn sides_keep_their_order(x: u8) {}

#[verified]
#[ensures(forest(p))] //~ in particular: acyclic(p - id())
fn the_part_of_a_definition(p: &Map) {}

#[verified]
#[ensures(first(x) + second //~ `first`
    > if third { 0 } else { 1 })] //~ `third`
fn inside_operators_and_macros(x: u8) {
    assert!(x.is_power_of_two() //~ `is_power_of_two`
        && x.isqrt() > 0); //~ `isqrt`
    let pair;
    pair = (x.ilog2(), true); //~ `ilog2`
    if pair.1 {}
}
