//! Items inside functions, functions that call each other, modules, boxes, printing, and other crates' items.
use std::collections::LinkedList;
use std::fmt::{self, Debug, Display};
use tarski::prelude::*;

#[verified(all_sizes)] #[ensures(result == 4)]
fn outer() -> u8 {
    struct State { count: u8 }
    const STEP: u8 = 2;
    #[requires(state.count < 100)] #[ensures(state.count == old(state.count) + STEP)]
    fn bump(state: &mut State) { state.count += STEP; }
    let mut state = State { count: 0 };
    bump(&mut state);
    bump(&mut state);
    state.count
}
#[verified]
fn wrong_inside() -> u8 {
    #[ensures(result == 0)] fn bump(x: u8) -> u8 { x } //~ postcondition
    bump(1)
}
#[verified(all_sizes)] #[ensures(result == 1)] fn helper() -> u8 { 1 }
#[verified] #[ensures(result == 1)] //~ postcondition
fn hides<T>(_: T) -> u8 { fn helper2() -> u8 { 2 } helper2() }
#[verified] fn hides_a_parameter<T: Copy>(x: T) { struct T; } //~ hides the parameter
struct Counter(u8);
#[verified(all_sizes)]
impl Counter {
    #[ensures(result <= self.0)]
    fn least<T>(&self, _: T) -> u8 {
        #[ensures(result <= a)] fn smaller<U: Ord>(a: U, b: U) -> U { a.min(b) }
        let own: &Self = self;
        smaller(own.0, 7)
    }
}

#[verified(all_sizes)] #[variant(n)] #[ensures(result == (n % 2 == 0))]
fn is_even(n: u32) -> bool { n == 0 || is_odd(n - 1) }
#[verified(all_sizes)] #[variant(n)] #[ensures(result == (n % 2 == 1))]
fn is_odd(n: u32) -> bool { n != 0 && is_even(n - 1) }
#[verified(all_sizes)] #[ensures(result)] fn seven() -> bool { is_odd(7) }
#[verified(all_sizes)] #[variant((n, 2))] fn first(n: u8) { second(n) }
#[verified(all_sizes)] #[variant((n, 1))] fn second(n: u8) { if n > 0 { second(n - 1); third(n); } }
#[verified(all_sizes)] #[variant((n, 0))] #[requires(n > 0)] fn third(n: u8) { first(n - 1); second(n - 1) }
#[verified] #[variant(n)] #[ensures(false)] fn ping(n: u8) { pong(n) }
#[verified] #[variant(n)] #[ensures(false)] fn pong(n: u8) { ping(n) } //~ variant
#[verified] #[variant(n)] fn here(n: u8) { if n > 0 { there(n - 1) } }
#[verified] fn there(n: u8) { here(n) } //~ give each a `#[variant]`
#[verified] #[variant(n)] fn sound(n: u8) -> u8 { if n == 0 { 0 } else { faulty(n - 1) } }
#[verified] #[variant(n)] fn faulty(n: u8) -> u8 { if n == 0 { 0 } else { sound(n - 1) + 1 } } //~ overflow

#[verified(all_sizes)]
mod whole {
    use tarski::prelude::*;
    pub struct Level(u8);
    #[invariant(self.0 < 10)]
    impl Level { pub fn new() -> Self { Self(0) } pub fn next(&self) -> u8 { self.0 + 1 } }
    #[spec] fn is_small(x: u8) -> bool { x < 10 }
    #[inline] #[requires(is_small(x))] pub fn double(x: u8) -> u8 { 2 * x }
    pub fn triple(x: u8) -> u8 { 3 * x } //~ overflow
    #[trusted] pub fn parse(text: &str) -> u8 { text.parse().unwrap() }
    mod inner { fn less(x: u8) -> u8 { x - 1 } } //~ overflow
    #[cfg(test)] mod tests { #[test] fn runs() { assert_eq!(super::parse("1"), 1); } }
}
macro_rules! function { () => { fn written() {} }; }
#[verified] mod with_a_macro { function!(); } //~ would not be verified

#[derive(Clone, PartialEq, Debug, Default)]
struct Tile { cells: Box<[u8; 2]>, mark: Option<Box<u8>> }
struct List { next: Option<Box<List>> }
#[verified(all_sizes)] #[ensures(*it == 1)] fn set(it: &mut u8) { *it = 1 }
#[verified(all_sizes)] #[ensures(result == 8)]
fn boxed() -> u8 {
    let (mut tile, mut one) = (Box::new(Tile::default()), Box::new(0));
    tile.cells[1] = 3;
    tile.mark = Some(Box::new(4));
    set(&mut one);
    let copy = tile.clone();
    *tile = Tile::default();
    copy.cells[1] + *copy.mark.unwrap() + *one + tile.cells[1]
}
#[verified] fn beyond(row: Box<[u8]>) -> u8 { row[0] } //~ index
#[verified] fn deep(list: &List) -> bool { list.next.as_ref().unwrap().next.is_none() } //~ recursive
#[verified(all_sizes)] #[ensures(result == x / 2)] const fn half(x: u8) -> u8 { x / 2 }
const THREE: u8 = half(6);
#[verified] const fn more(x: u8) -> u8 { x + 1 } //~ overflow

struct Loud;
impl Display for Loud { fn fmt(&self, _: &mut fmt::Formatter<'_>) -> fmt::Result { panic!() } }
#[verified(all_sizes)] #[ensures(result == 1)]
fn talks(tile: &Tile) -> u8 {
    let mut n = 0;
    println!("{tile:?} {{}} {:>3} {last}", { n += 1; n }, last = "x");
    eprintln!();
    let _ = format!("{n}");
    n
}
#[verified] fn shows(a: &[u8]) { print!("{}", a[0]) } //~ index
#[verified] fn wide(width: usize) { println!("{:width$}", 1) } //~ may panic
#[verified] #[ensures(false)] fn shouts(it: &Loud) { println!("{it}") } //~ `unverified Loud::fmt (assumed to return)`
#[verified] #[ensures(false)] fn any<T: Debug>(it: &[T]) { println!("{it:?}") } //~ `unverified T::fmt (assumed to return)`

struct Down(u8);
#[verified(all_sizes)]
impl Iterator for Down {
    type Item = u8;
    #[ensures(result.is_none() || self.0 < old(self.0) && result == Some(self.0))]
    fn next(&mut self) -> Option<u8> { self.0 = self.0.checked_sub(1)?; Some(self.0) }
}
#[verified(all_sizes)] fn runs(down: Down) { #[variant(down.0)] for it in down { let _ = it + 1; } }
#[verified] fn runs_over(down: Down) { #[variant(down.0)] for it in down { let _ = it + 2; } } //~ overflow

#[trusted]
impl<T> LinkedList<T> {
    #[spec] fn size(&self) -> usize;
    #[ensures(result.size() == 0)] fn new() -> Self;
    #[ensures(result == self.size())] fn len(&self) -> usize;
    #[ensures(self.size() == old(self.size()) + 1)] fn push_back(&mut self, item: T);
    #[ensures(result.is_some() == (old(self.size()) > 0))] fn pop_back(&mut self) -> Option<T>;
}
#[trusted]
impl std::hint {
    #[ensures(result == it)] fn black_box<T>(it: T) -> T;
}
#[verified(all_sizes)] #[ensures(result == 1)]
fn listed(x: bool) -> usize { let mut list = LinkedList::new(); list.push_back(x); std::hint::black_box(list.len()) }
#[verified] fn popped(list: &mut LinkedList<u8>) -> u8 { list.pop_back().unwrap() } //~ `LinkedList::pop_back`
#[verified] fn cleared(list: &mut LinkedList<u8>) { list.clear() } //~ no contract
#[trusted] impl std::time::Duration { fn as_secs(&self) -> u8; } //~ rustc finds `u64`
#[trusted] impl Loud { fn shout(&self); } //~ of another crate

// Formulas take a `&u8` for a `u8`, so only a value of the described type says which type is meant.
#[trusted] impl std::mem { #[spec] fn bytes<T>(it: &T) -> usize; } //~ two types for `T`
#[trusted] impl<T> std::cell::OnceCell<T> { #[spec] fn room(it: &T) -> usize; } //~ two types for `T`
#[trusted] impl<T> std::sync::OnceLock<T> { #[spec] fn holds(&self, it: &T) -> bool; }
#[verified] trait Ranking { #[spec] fn prefers<K: PartialOrd>(&self, a: &K, b: &K) -> bool; } //~ two types for `K`
#[verified] trait Holding { #[spec] fn has<K>(&self, a: &K) -> bool; }
