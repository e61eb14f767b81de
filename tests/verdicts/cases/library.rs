//! A crate whose contracts another uses.
use tarski::prelude::*;

#[spec]
fn private_definition(p: Rel, x: Point) -> bool { p[x] == x }

#[spec]
pub fn is_root(p: Rel, x: Point) -> bool { private_definition(p, x) }

mod hidden {
    use tarski::prelude::*;

    #[verified]
    #[ensures(super::is_root(p, x))]
    pub fn cut(p: &mut Map, x: Point) { p[x] = x; }

    #[verified(bound = 4)]
    #[ensures(card(s) < 9)]
    pub fn only_bounded(s: &Set) {}
}

pub use hidden::{cut, only_bounded};

pub struct Counter { count: u8 }

#[verified]
#[invariant(self.count <= 10)]
impl Counter {
    pub fn new() -> Self { Self { count: 0 } }

    #[ensures(result <= 10)]
    pub fn next(&mut self) -> u8 { self.count = (self.count + 1) % 10; self.count }
}
