//! Where the bounds of a verified `impl` fail, rustc finds another, which the sources need not show.
use std::ops::Add;
use tarski::prelude::*;

macro_rules! unreadable { ($($token:tt)*) => { impl $($token)* }; }

#[verified(all_sizes)]
trait Small {
    #[ensures(result < 10)] fn digit(&self) -> u8;
    #[ensures(result == 0)] fn zero(&self) -> u8 { 0 }
}
#[verified(all_sizes)] #[ensures(result < 10)] fn digit_of<T: Small>(it: &T) -> u8 { it.digit() }
#[verified(inline)] fn inline_digit<T: Small>(it: &T) -> u8 { it.digit() }

struct Held<T>(T);
struct Moved(u8);
#[verified(all_sizes)] impl<T: Copy> Small for Held<T> { fn digit(&self) -> u8 { 1 } }
#[verified(all_sizes)] impl<T: Copy> Small for Vec<T> { fn digit(&self) -> u8 { 1 } }
unreadable!(Small for Held<Moved> { fn digit(&self) -> u8 { 99 } fn zero(&self) -> u8 { 99 } });
unreadable!(Small for Vec<Moved> { fn digit(&self) -> u8 { 99 } });

#[verified(all_sizes)] fn within(it: &Held<u8>, all: &Vec<u8>) {
    assert!(digit_of(it) < 10 && inline_digit(it) < 10 && all.digit() < 10 && it.zero() == 0)
}
#[verified(all_sizes)] fn within_for_any<T: Copy>(it: &Held<T>) { assert!(digit_of(it) < 10) }
#[verified] fn by_a_bound(it: &Held<Moved>) { assert!(digit_of(it) < 10) } //~ `Moved: Copy` is not satisfied
#[verified] fn by_an_inline(it: &Held<Moved>) { assert!(inline_digit(it) < 10) } //~ `Moved: Copy` is not satisfied
#[verified] fn by_a_default(it: &Held<Moved>) { assert!(it.zero() == 0) } //~ `Moved: Copy` is not satisfied
#[verified] fn of_a_vec(all: &Vec<Moved>) { assert!(all.digit() < 10) } //~ `Moved: Copy` is not satisfied

// A bound with arguments.
struct Sum<T>(T);
#[verified(all_sizes)] impl<T: Add<Output = T>> Small for Sum<T> { fn digit(&self) -> u8 { 1 } }
unreadable!(Small for Sum<Moved> { fn digit(&self) -> u8 { 99 } });
#[verified(all_sizes)] fn adds(it: &Sum<u8>) { assert!(digit_of(it) < 10) }
#[verified] fn does_not_add(it: &Sum<Moved>) { assert!(digit_of(it) < 10) } //~ cannot add `Moved` to `Moved`

// Where rustc cannot be asked, the choice is refused or named.
struct Sent<T>(T);
struct Shared<T>(T);
#[verified(all_sizes)] impl<T: Unpin> Small for Sent<T> { fn digit(&self) -> u8 { 1 } }
#[verified(all_sizes)] impl<T: std::error::Error> Small for Shared<T> { fn digit(&self) -> u8 { 1 } }
#[verified(all_sizes)] impl Small for f32 { fn digit(&self) -> u8 { 1 } }
impl Small for Shared<Moved> { fn digit(&self) -> u8 { 99 } }
#[verified] #[ensures(false)] fn unread(it: &Sent<u8>) { digit_of(it); } //~ `unverified choice of impl Small for Sent<u8>`
#[verified] fn contested(it: &Shared<Moved>) { digit_of(it); } //~ may choose another `impl` of `Small`
#[verified] #[ensures(false)] fn of_a_float(it: &f32) { digit_of(it); } //~ `unverified choice of impl Small for f32`

// Two traits of a parameter have a function of one name.
trait Limited: Ord { fn max() -> Self; }
#[verified(all_sizes)] fn limit<T: Limited>() -> T { <T as Limited>::max() }

// A supertrait speaks of the parameters of its trait, and not of a struct of that name.
struct N(u8);
#[verified(all_sizes)] trait Items<N>: Iterator<Item = Held<N>> { fn none(&self) -> u8 { 0 } }
#[verified(all_sizes)] fn first_item<I: Items<bool>>(mut items: I) -> bool { items.next().is_some_and(|it| it.0) }

// An opaque type may choose the `impl`.
enum Tag {}
trait Policy { type Weight; }
#[verified(all_sizes)] impl Policy for Tag { type Weight = u8; }
struct Tagged<P: Policy>(P::Weight);
#[verified(all_sizes)] impl<P: Policy> Tagged<P> { #[ensures(result == 1)] fn one(&self) -> u8 { 1 } }
#[verified(all_sizes)] fn of_a_tag(it: &Tagged<Tag>) { assert!(it.one() == 1) }

// A module is verified as a whole.
#[verified]
mod whole {
    const _: () = { fn hidden() -> u8 { 1 / 0u8.pow(1) } }; //~ would not be verified
    const LIMIT: u8 = { 1 + 1 };
}

// Only the very bound that a callee has is left to the caller's own callers.
#[verified(all_sizes)] trait Unit { #[ensures(result == 1)] fn unit(&self) -> u8; }
impl<I: Iterator> Unit for I { fn unit(&self) -> u8 { 2 } }
#[verified(all_sizes)] #[ensures(result == 1)] fn unit_of<T: Unit>(it: &T) -> u8 { it.unit() }
#[verified(all_sizes)] #[ensures(result == 1)] fn hands_on<T: Unit>(it: &T) -> u8 { unit_of(it) }
#[verified] fn of_an_iterator<I: Iterator>(it: &I) -> u8 { unit_of(it) } //~ nothing shows that `I` keeps it

// An argument that a bound leaves out is its default, and not any.
#[verified(all_sizes)] trait Takes<X = u8> { #[ensures(result == 1)] fn takes(&self, x: X) -> u8; }
struct Taker;
#[verified(all_sizes)] impl Takes<u16> for Taker { fn takes(&self, _: u16) -> u8 { 1 } }
impl Takes for Taker { fn takes(&self, _: u8) -> u8 { 2 } }
#[verified(all_sizes)] fn takes_a_word<T: Takes<u16>>(it: &T) -> u8 { it.takes(0u16) }
#[verified(all_sizes)] fn takes_a_byte<T: Takes>(it: &T) -> u8 { it.takes(0u8) }
#[verified(all_sizes)] fn by_the_verified_one() -> u8 { takes_a_word(&Taker) }
#[verified] fn by_the_default() -> u8 { takes_a_byte(&Taker) } //~ nothing shows that `Taker` keeps it
#[verified(all_sizes)] impl Add<u8> for Taker { type Output = Taker; fn add(self, _: u8) -> Taker { self } }
impl Add for Taker { type Output = Taker; fn add(self, _: Taker) -> Taker { panic!() } }
#[verified(all_sizes)] fn doubles<T: Add<Output = T>>(a: T, b: T) -> T { a + b }
#[verified] #[ensures(false)] fn adds_takers() { doubles(Taker, Taker); } //~ `unverified Taker::add (assumed to return)`

// Nor can a cycle of calls come by such a bound on the way.
#[verified] #[variant(n)] #[ensures(result == 1)]
fn bounded<T: Unit + Iterator>(it: &T, n: u8) -> u8 { if n == 0 { it.unit() } else { unbounded(it, n - 1) } }
#[verified] #[variant(n)] #[ensures(result == 1)]
fn unbounded<T: Iterator>(it: &T, n: u8) -> u8 { if n == 0 { 1 } else { bounded(it, n - 1) } } //~ give each the bound `T: Unit`
#[verified(all_sizes)] #[variant(n)] #[ensures(result == 1)]
fn there<T: Unit>(it: &T, n: u8) -> u8 { if n == 0 { it.unit() } else { back(it, n - 1) } }
#[verified(all_sizes)] #[variant(n)] #[ensures(result == 1)]
fn back<T: Unit>(it: &T, n: u8) -> u8 { if n == 0 { 1 } else { there(it, n - 1) } }
