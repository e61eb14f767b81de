//! One build reports all that blocks an item, and quotes a false claim as it was written.
use tarski::prelude::*;

struct Record {
    id: u8,
}

enum Nothing {}

fn helper(x: u8) -> u8 { x }

#[verified]
#[requires(missing > 0 && r.id > 0)] //~ cannot find a variable or a constant `missing`
#[ensures(forrest(a))] //~ `forrest` is not a definition
#[ensure(true)] //~ is not an annotation
fn everywhere(
    r: &Record,
    s: &[()], //~ `[()]` is not supported
    nothing: Vec<[Nothing; 1 << 40]>, //~ at most
    a: &[u8],
) -> Vec<()> { //~ its entries hold nothing
    let add = [|x: u8| x + r.id][0]; //~ a closure
    let sum = add(1) + 1;
    let pair = (
        helper(1), //~ `helper` has no contract
        1.0 * 2.0, //~ `*` between
    );
    if a.eq_ignore_ascii_case( //~ the method `eq_ignore_ascii_case`
        &const { [1] }, //~ a `const` block
    ) {
        dbg!(); //~ the macro `dbg!`
    } else {
        std::mem::forget(pair); //~ the function `std::mem::forget` is not supported
    }
    #[invariant(unknown)] //~ `unknown`
    while sum > 0 {}
    for x in a.iter().cycle().map(|x| x) { //~ the method `cycle`
        if *x == 0 { break; }
        let text = c"text"; //~ the literal
    }
    proof! {
        assert!(a.first_entry() == 0); //~ no method `first_entry`
        assert!(a[0] = 0); //~ write `==`
    }
    unsafe { vec![] } //~ `unsafe`
}

struct Counter { n: u8 }

#[verified]
impl Counter {
    async fn waits(&self) {} //~ an `async` function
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
    assert!(x.is_ascii_control() //~ `is_ascii_control`
        && x.swap_bytes() > 0); //~ `swap_bytes`
    let pair;
    pair = (x.ilog10(), true); //~ `ilog10`
    if pair.1 {}
}
