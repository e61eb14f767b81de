//! Generic items for `generic_client.rs`, which is another crate.
use tarski::prelude::*;

#[verified(all_sizes)] #[ensures(result >= a && result >= b && (result == a || result == b))]
pub fn larger<T: Ord>(a: T, b: T) -> T { a.max(b) }
#[verified(all_sizes)] #[ensures(result == (a == b))] pub fn same<T: PartialEq>(a: T, b: T) -> bool { a == b }
#[verified(all_sizes)] pub trait Small { #[ensures(result < 10)] fn digit(&self) -> u8; }
#[verified(all_sizes)] #[ensures(result < 10)] pub fn digit_of<T: Small>(it: &T) -> u8 { it.digit() }

pub struct Span<T> { low: T, high: T }
#[verified(all_sizes)]
#[invariant(self.low <= self.high)]
impl<T: Ord + Copy> Span<T> {
    pub fn new(a: T, b: T) -> Self { Self { low: a.min(b), high: a.max(b) } }
    #[ensures(result == self.low)] pub fn low(&self) -> T { self.low }
    #[ensures(result == self.high)] pub fn high(&self) -> T { self.high }
}
