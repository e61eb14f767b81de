//! Values of which nothing is modelled, and entries that take no memory.
use std::cell::Cell;
use tarski::prelude::*;

pub struct Log { name: String, sink: Box<dyn std::io::Write>, lines: Vec<u8> }
#[verified(all_sizes)]
impl Log {
    #[ensures(self.name == old(self.name) && !self.lines.is_empty())]
    pub fn add(&mut self) { self.lines.push(1); }
    #[ensures(false)] //~ `unverified drop of Box<dyn std::io::Write>`
    pub fn close(self) {}
    pub fn width(&self) -> usize { self.name.len() } //~ it is opaque
}
#[verified] fn compares(a: f64) -> bool { a == a } //~ `PartialEq` of `f64`
#[trusted] #[ensures(result < 9)] fn measure(text: &str, file: &std::fs::File) -> u8 { 0 }
#[verified(all_sizes)] fn passes(text: &String, file: &std::fs::File) -> u8 { measure(text, file) + 1 }

struct Bomb;
impl Drop for Bomb { fn drop(&mut self) { panic!() } }
#[verified] fn explodes(it: Box<Bomb>) {} //~ may drop a `Box<Bomb>`
#[verified] fn overwrites(it: &mut Vec<std::rc::Rc<Bomb>>) { it.clear(); } //~ may drop
#[verified(all_sizes)] fn looks(it: &[Box<Bomb>]) -> usize { it.len() }

#[trusted] fn view(x: &mut u8) -> &Cell<u8> { Cell::from_mut(x) }
#[verified] fn lends(x: &mut u8) { view(x); } //~ may keep its `&mut` argument

mod first { pub struct Fault<T>(pub T); }
mod second { pub struct Fault<T>(pub T); }
impl From<first::Fault<u8>> for second::Fault<u8> { fn from(_: first::Fault<u8>) -> Self { panic!() } }
#[verified] fn converts(r: Result<u8, first::Fault<u8>>) -> Result<u8, second::Fault<u8>> { Ok(r?) } //~ converts
#[verified(all_sizes)] fn hands_on(r: Result<u8, first::Fault<u8>>) -> Result<u8, self::first::Fault<u8>> { Ok(r?) }

enum Only { One }
#[verified(all_sizes)] fn sized(a: &[u8]) -> usize { a.len() + a.iter().chain(a).count() / 2 }
#[verified(all_sizes)] fn weightless(a: &[Only]) -> usize { a.len() + a.len() } //~ does not overflow
#[verified(all_sizes)] fn chained(a: &[Only]) -> usize { a.iter().chain(a).count() } //~ does not overflow
#[verified] fn nothing(a: Vec<()>) {} //~ its entries hold nothing
