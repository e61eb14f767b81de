//! Traits with contracts, and verified `impl`s of any trait.
use std::cmp::Ordering;
use std::ops::{Add, AddAssign, Index, IndexMut, Neg};
use tarski::prelude::*;

#[verified(all_sizes)]
trait Step {
    #[requires(x < 100)]
    #[ensures(x < result && result <= x + 10)]
    fn step(&self, x: u32) -> u32;

    #[requires(x < 90)]
    #[ensures(result >= x + 2)]
    fn twice(&self, x: u32) -> u32 { self.step(self.step(x)) }

    fn noise(&self) -> u8;
}

#[verified(all_sizes)] #[ensures(result >= 3)] fn walk<S: Step>(s: &S) -> u32 { s.twice(s.step(0)) }
#[verified] fn too_far(s: &impl Step) -> u32 { s.step(100) } //~ precondition
#[verified] #[ensures(result == 1)] fn too_sure<S: Step>(s: &S) -> u32 { S::step(s, 0) } //~ postcondition
#[verified] fn too_loud<S: Step>(s: &S) -> u8 { s.noise() + 1 } //~ overflow

struct One;
struct Still;
struct Unchecked;
struct Picky;
struct Circular;
#[verified(all_sizes)]
impl Step for One {
    #[ensures(result == x + 1)]
    fn step(&self, x: u32) -> u32 { x + 1 }
    fn noise(&self) -> u8 { 0 }
}
#[verified]
impl Step for Still {
    fn step(&self, x: u32) -> u32 { x } //~ postcondition
    fn noise(&self) -> u8 { 0 }
}
#[verified]
impl Step for Picky {
    #[requires(x == 0)] //~ only the precondition in the trait
    fn step(&self, x: u32) -> u32 { 1 }
    fn noise(&self) -> u8 { 0 }
}
#[verified]
impl Step for Circular {
    fn step(&self, x: u32) -> u32 { walk(self); x + 1 } //~ by way of a trait
    fn noise(&self) -> u8 { 0 }
}
#[verified(all_sizes)]
impl Step for u8 {
    fn step(&self, x: u32) -> u32 { x + 1 + u32::from(*self % 10) }
    fn noise(&self) -> u8 { *self }
}
impl Step for Unchecked { fn step(&self, _: u32) -> u32 { 0 } fn noise(&self) -> u8 { 0 } }

#[verified(all_sizes)] #[ensures(result >= 12)] fn walks() -> u32 { walk(&One).min(50) + walk(&3u8).min(50) + One.step(5) }
#[verified(all_sizes)] #[ensures(result >= 2)] fn by_default() -> u32 { One.twice(0) }
#[verified] fn walks_unchecked() -> u32 { walk(&Unchecked) } //~ nothing shows that `Unchecked` keeps it
#[verified] fn steps_unchecked() -> u32 { Unchecked.step(0) } //~ no contract
#[verified] fn walks_by_reference(x: &u8) -> u32 { walk(&x) } //~ nothing shows that `&u8` keeps it
impl Step for &u8 { fn step(&self, _: u32) -> u32 { 0 } fn noise(&self) -> u8 { 0 } }

struct Shadowed;
impl Shadowed { fn step(&self, _: u32) -> u32 { 0 } }
#[verified(all_sizes)]
impl Step for Shadowed { fn step(&self, x: u32) -> u32 { x + 1 } fn noise(&self) -> u8 { 0 } }
#[verified] fn shadowed() -> u32 { Shadowed.step(1) } //~ no contract
#[verified(all_sizes)] fn not_shadowed() -> u32 { walk(&Shadowed) }

#[verified]
trait Loop {
    fn there(&self) -> u8 { self.back() }
    fn back(&self) -> u8 { self.there() } //~ cycle
}

// A `#[spec]` that each `impl` defines, and associated types.
#[verified(all_sizes)]
trait Table {
    type Entry: Copy;
    #[spec] fn rows(&self) -> usize;
    #[ensures(result == self.rows())] fn count(&self) -> usize;
    #[requires(at < self.rows())] fn entry(&self, at: usize) -> Self::Entry;
}
struct Bytes(Vec<u8>);
#[verified(all_sizes)]
impl Table for Bytes {
    type Entry = u8;
    #[spec] fn rows(&self) -> usize { self.0.len() }
    fn count(&self) -> usize { self.0.len() }
    fn entry(&self, at: usize) -> Self::Entry { self.0[at] }
}
#[verified(all_sizes)] #[ensures(result.is_some() == (table.count() > 0))]
fn last<T: Table>(table: &T) -> Option<T::Entry> { if table.count() == 0 { None } else { Some(table.entry(table.count() - 1)) } }
#[verified] fn beyond<T: Table>(table: &T) -> T::Entry { table.entry(table.count()) } //~ precondition
#[verified(all_sizes)] fn last_byte() -> u8 { last(&Bytes(vec![1])).unwrap() }
#[verified] fn no_byte() -> u8 { last(&Bytes(vec![])).unwrap() } //~ unwrap
#[verified] #[requires(a == b)] #[ensures(a.rows() == b.rows())] //~ may differ
fn alike<T: Table + Eq>(a: &T, b: &T) {}

// The traits of the standard library.
#[derive(Clone, Copy)]
struct Cents(u16);
#[verified(all_sizes)] impl Default for Cents { #[ensures(result.0 == 1)] fn default() -> Self { Self(1) } }
#[verified(all_sizes)] impl From<u8> for Cents { #[ensures(result.0 == it)] fn from(it: u8) -> Self { Cents(it.into()) } }
#[verified(all_sizes)] impl From<bool> for Cents { #[ensures(result.0 == 9)] fn from(_: bool) -> Self { Cents(9) } }
impl From<u32> for Cents { fn from(_: u32) -> Self { panic!() } }
#[verified(all_sizes)]
impl Add for Cents {
    type Output = Self;
    #[requires(self.0 + other.0 <= 1000)] #[ensures(result.0 == self.0 + other.0)]
    fn add(self, other: Self) -> Self::Output { Cents(self.0 + other.0) }
}
#[verified(all_sizes)]
impl AddAssign<u8> for Cents { #[ensures(self.0 == by)] fn add_assign(&mut self, by: u8) { self.0 = u16::from(by) } }
#[verified(all_sizes)] impl Neg for Cents { type Output = u8; #[ensures(result == 0)] fn neg(self) -> u8 { 0 } }
#[verified(all_sizes)]
impl PartialEq for Cents { #[ensures(result == (self.0 / 100 == other.0 / 100))] fn eq(&self, other: &Self) -> bool { self.0 / 100 == other.0 / 100 } }
#[verified(all_sizes)]
impl PartialOrd for Cents {
    #[ensures(result == Some(other.0.cmp(&self.0)))]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> { Some(other.0.cmp(&self.0)) }
}

#[verified(all_sizes)] #[ensures(result.0 == 17)]
fn summed() -> Cents { let two: Cents = 2u8.into(); Cents::default() + Cents::from(4u8) + Cents::from(true) + two + Default::default() }
#[verified] fn converted() -> Cents { Cents::from(4u32) } //~ cannot tell which
#[verified] fn too_many() -> Cents { Cents(1000) + Cents(1) } //~ precondition
#[verified(all_sizes)] #[ensures(result.0 == 3)] fn assigned(mut x: Cents) -> Cents { x += 3 + -x; x }
#[verified(all_sizes)] fn compared() { assert!(Cents(1) == Cents(2) && Cents(2) < Cents(1)); }
#[verified] fn compared_as_derived() { assert!(Cents(1) != Cents(2)); } //~ assertion
#[verified(all_sizes)] fn any_sum<T: Add<Output = T>>(a: T, b: T) -> T { a + b }
#[verified] fn sum_of_cents() -> Cents { any_sum(Cents(1000), Cents(1)) } //~ whose precondition

struct Countdown(u8);
#[verified(all_sizes)]
impl Iterator for Countdown {
    type Item = u8;
    #[ensures(match result { Some(it) => it == self.0 && it + 1 == old(self.0), None => self.0 == 0 })]
    fn next(&mut self) -> Option<Self::Item> { self.0 = self.0.checked_sub(1)?; Some(self.0) }
}
#[verified(all_sizes)]
fn counted(mut rest: Countdown) {
    #[variant(rest.0)]
    while let Some(it) = rest.next() { assert!(it < 255); }
}

mod grid {
    use std::ops::{Index, IndexMut};
    use tarski::prelude::*;

    pub struct Grid { cells: Vec<u8> }

    #[verified(all_sizes)]
    #[invariant(self.cells.len() == 4)]
    impl Grid {
        #[ensures(result.cells[0] == 0 && result.cells[1] == 0)] pub fn new() -> Self { Self { cells: vec![0; 4] } }
    }
    #[verified] impl Default for Grid { fn default() -> Self { Self { cells: Vec::new() } } } //~ invariant
    #[verified(all_sizes)]
    impl Index<(usize, usize)> for Grid {
        type Output = u8;
        #[requires(at.0 < 2 && at.1 < 2)] #[ensures(result == self.cells[2 * at.0 + at.1])]
        fn index(&self, at: (usize, usize)) -> &u8 { &self.cells[2 * at.0 + at.1] }
    }
    #[verified(all_sizes)]
    impl IndexMut<(usize, usize)> for Grid {
        #[requires(at.0 < 2 && at.1 < 2)]
        fn index_mut(&mut self, at: (usize, usize)) -> &mut Self::Output { &mut self.cells[2 * at.0 + at.1] }
    }
}
use grid::Grid;
#[verified(all_sizes)] #[ensures(result == 6)]
fn filled() -> u8 { let mut grid = Grid::new(); grid[(0, 1)] = 5; grid[(0, 0)] += 1; grid[(0, 0)] + grid[(0, 1)] }
#[verified] #[ensures(result == 0)] //~ postcondition
fn taken() -> u8 { let mut grid = Grid::new(); std::mem::replace(&mut grid[(0, 1)], 5); grid[(0, 1)] }
#[verified] fn outside(grid: &Grid) -> u8 { grid[(2, 0)] } //~ precondition

// Each `impl` may make a universe of its own.
#[verified] trait Counts { #[ensures(result == card(top()))] fn count(&self, n: usize) -> usize; } //~ universe of nodes
#[verified(all_sizes)] trait Spans { #[spec] fn span(&self) -> usize; }
struct Everything;
struct Listed(Vec<usize>);
#[verified] impl Spans for Everything { #[spec] fn span(&self) -> usize { card(top()) } } //~ universe of nodes
#[verified(all_sizes)] impl Spans for Listed { #[spec] fn span(&self) -> usize { card(entries(self.0)) } }
#[verified(all_sizes)] trait Acyclic { #[spec] fn is_forest(&self) -> bool; #[requires(forest(a))] fn take(&self, a: &[usize]); }
#[verified(all_sizes)] impl Acyclic for Listed { #[spec] fn is_forest(&self) -> bool { forest(self.0) } fn take(&self, a: &[usize]) {} }
