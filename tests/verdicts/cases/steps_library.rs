//! What another crate is told of steps.
use tarski::prelude::*;

#[verified(all_sizes)] #[ensures(steps() == n)] pub fn idle(n: u8) { for _ in 0..n {} }
#[verified] pub fn silent(n: u8) { for _ in 0..n {} }
#[verified] pub fn free(n: u8) -> u8 { n / 2 }
#[verified(inline)] pub fn wait(n: u8) { for _ in 0..n {} }
#[verified(all_sizes)] #[ensures(steps() <= a.len())] pub fn has<T: PartialEq>(a: &[T], x: &T) -> bool { a.contains(x) }
