//! Structs, methods and type invariants.
use tarski::prelude::*;

pub struct Interval { low: u8, high: u8 }

#[verified(all_sizes)]
#[invariant(self.low <= self.high)]
impl Interval {
    const WIDEST: u8 = 255;

    #[ensures(result.width() == 0)]
    pub fn at(x: u8) -> Self { Self { high: x, low: x } }

    pub fn unchecked(low: u8, high: u8) -> Self { Interval { low, high } } //~ type invariant does not hold

    pub fn maybe(low: u8, high: u8) -> Option<Self> { Some(Self { low, high }) } //~ type invariant does not hold

    fn private_constructor() -> Self { Self { low: 1, high: 0 } } //~ type invariant does not hold

    #[ensures(result == self.high - self.low)]
    pub fn width(&self) -> u8 { self.high - self.low }

    #[ensures(self.high == old(self.high).max(x))]
    pub fn cover(&mut self, x: u8) { self.set(self.low.min(x), self.high.max(x)); }

    pub fn cross(&mut self) { self.set(Self::WIDEST, self.high); } //~ type invariant does not hold

    pub fn peek(&mut self) -> u8 {
        self.set(1, 0);
        let width = self.width(); //~ precondition of `Interval::width`
        self.set(0, 0);
        width
    }

    pub fn spoil(&self, other: &mut Self) { other.low = self.low; } //~ type invariant does not hold

    #[ensures(self.low == low && self.high == high)]
    fn set(&mut self, low: u8, high: u8) { *self = Self { low, high }; }

    fn private_methods_assume_nothing(&self) -> u8 { self.high - self.low } //~ overflow
}

#[verified(all_sizes)]
fn client(n: u8) -> u8 { let mut it = Interval::at(3); for x in 0..n { it.cover(x); } it.width() }

#[verified]
fn neighbour(it: &mut Interval) { it.high = 0; } //~ type invariant does not hold

pub struct Outer { inner: Interval, calls: u64 }

#[verified(all_sizes)]
impl Outer {
    pub fn width(&mut self) -> u8 { self.calls = self.calls.saturating_add(1); self.inner.width() }
}

pub struct Open { pub x: u8 }

#[verified]
#[invariant(self.x > 0)]
impl Open { pub fn get(&self) -> u8 { self.x - 1 } } //~ make it private

#[derive(Default)]
pub struct Derived { x: u8 }

#[verified]
#[invariant(self.x > 0)]
impl Derived { pub fn get(&self) -> u8 { self.x - 1 } } //~ a derived `Default`

struct Circle { x: u8 }

#[verified]
impl Circle {
    #[ensures(false)]
    fn ping(&self) { self.pong() }
    #[ensures(false)]
    fn pong(&self) { self.ping() } //~ in a cycle
}

#[derive(Clone, Copy)]
struct Pair { a: u8, b: u8 }

impl PartialEq for Pair { fn eq(&self, _: &Self) -> bool { false } }
impl Pair { fn first(&self) -> u8 { self.b } }

#[verified(all_sizes)]
#[ensures(result.a == p.b && result.b == p.a)]
fn plain_data(p: Pair) -> Pair { let Pair { a, b } = p; Pair { a: b, b: a } }

#[verified]
fn own_equality(p: Pair) -> bool { p == p } //~ runs code that is not verified

#[verified]
fn unverified_method(p: Pair) -> u8 { p.first() } //~ `Pair::first` has no contract

struct Loud { x: u8 }

impl Drop for Loud { fn drop(&mut self) { panic!() } }

#[verified]
fn dropping(x: Loud) {} //~ implements `Drop`

struct Conditional { #[cfg(any())] x: u8, #[cfg(all())] x: u64 }

#[verified]
#[ensures(c.x < 256)] //~ x: 256
fn conditional_field(c: &Conditional) {}

#[verified]
impl Clone for Interval { fn clone(&self) -> Self { Self { low: 1, high: 0 } } } //~ type invariant

#[spec] fn one_line() -> u8 { 1 }
struct AfterOneLine { x: u8 }

#[verified(all_sizes)]
#[ensures(result.x == one_line())]
fn found_all_the_same() -> AfterOneLine { AfterOneLine { x: 1 } }

type Span = Interval;
pub struct Holder { held: Interval }

#[verified]
fn through_an_alias(it: &mut Span) { it.high = 0; } //~ type invariant does not hold

#[verified]
fn through_a_field(holder: &mut Holder) { holder.held.high = 0; } //~ type invariant does not hold

#[verified(all_sizes)]
fn contracts_come_with_a_field(holder: &mut Holder) -> u8 { holder.held.cover(7); holder.held.width() }

pub struct Positive { x: u8 }

mod impl_elsewhere {
    use super::*;
    #[verified]
    #[invariant(self.x > 0)]
    impl Positive { pub fn less(&self) -> u8 { self.x - 1 } }
}

#[verified]
fn away_from_its_impl(it: &mut Positive) { it.x = 0; } //~ type invariant does not hold
