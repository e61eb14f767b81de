//! A trait that looks standard, but is written by hand.
use std::cmp::Ordering;
use std::collections::{BTreeSet, BinaryHeap, HashSet};
use tarski::prelude::*;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Default)]
struct Derived(u8);
struct Written(u8);
impl Clone for Written { fn clone(&self) -> Self { Self(0) } }
impl PartialEq for Written { fn eq(&self, _: &Self) -> bool { true } }
impl Eq for Written {}
impl Default for Written { fn default() -> Self { panic!() } }
#[derive(PartialEq, Eq, Ord)]
struct HalfDerived(u8);
impl PartialOrd for HalfDerived { fn partial_cmp(&self, _: &Self) -> Option<Ordering> { None } }
impl std::hash::Hash for HalfDerived { fn hash<H>(&self, _: &mut H) { panic!() } }

#[verified(all_sizes)] #[ensures(result)]
fn derived(a: &mut Vec<Derived>, x: Derived) -> bool { a.extend([x].iter()); a.contains(&x.clone()) }
#[verified] fn equal(a: &[Written], b: &[Written]) -> bool { a == b } //~ does not derive `PartialEq`
#[verified] fn contains(a: &[Option<Written>]) -> bool { a.contains(&None) } //~ does not derive `PartialEq`
#[verified] fn repeated(x: Written) -> Vec<Written> { vec![x; 2] } //~ does not derive `Clone`
#[verified] fn cloned(a: &[Written]) -> usize { a.iter().cloned().count() } //~ does not derive `Clone`
#[verified] fn converted(a: &[Written]) -> Vec<Written> { Vec::from(a) } //~ does not derive `Clone`
#[verified(all_sizes)] #[ensures(result == a)] fn converted_well(a: &[Derived]) -> Vec<Derived> { Vec::from(a) }
#[verified] fn taken(x: &mut Written) { std::mem::take(x); } //~ does not derive `Default`
#[verified] fn sorts(a: &mut [HalfDerived]) { a.sort(); } //~ does not derive `PartialOrd`
#[verified] fn in_a_heap(h: &BinaryHeap<HalfDerived>) {} //~ does not derive `PartialOrd`
#[verified] fn in_a_tree(s: &BTreeSet<(u8, HalfDerived)>) {} //~ does not derive `PartialOrd`
#[verified] fn hashed(s: &HashSet<HalfDerived>) {} //~ does not derive `Hash`

impl<'a> Extend<&'a Written> for Vec<Written> { fn extend<I>(&mut self, _: I) { panic!() } }
#[verified] fn extended(v: &mut Vec<Written>, a: &[Written]) { v.extend(a.iter()); } //~ does not derive `Copy`
impl PartialEq<Derived> for &Derived { fn eq(&self, _: &Derived) -> bool { panic!() } }
#[verified] fn unevenly(a: &Derived, b: Derived) -> bool { a == b } //~ equally many `&`

fn sink(_: Written) -> u8 { 0 }
#[verified] fn typed_by_a_message() { let it = Default::default(); assert!(true, "{}", sink(it)); } //~ write the type

#[derive(Clone)]
struct Hiding(u8);
impl Hiding { fn clone(&self) -> Self { Self(0) } }
#[verified] fn hidden(x: &Hiding) -> Hiding { x.clone() } //~ has no contract

#[derive(PartialEq, PartialOrd)] enum Falling { High = 2, Low = 1 }
#[verified] fn falling() -> bool { Falling::High < Falling::Low } //~ discriminants rise
#[verified(all_sizes)] #[ensures(result == 2)] fn numbered() -> u8 { Falling::High as u8 }
#[derive(PartialEq, PartialOrd)] #[repr(u8)] enum Unconfirmed { Last(u8) = !0, First = 1 }
#[verified] fn unconfirmed() -> bool { Unconfirmed::Last(0) < Unconfirmed::First } //~ discriminants rise

macro_rules! without_derives { ($(#[$attribute:meta])* struct $name:ident;) => { struct $name; }; }
without_derives! { #[derive(PartialEq)] struct Stripped; }
impl PartialEq for Stripped { fn eq(&self, _: &Self) -> bool { false } }
#[verified] fn stripped(a: Stripped, b: Stripped) -> bool { a == b } //~ rustc cannot confirm

mod a_rival_of_an_iterator {
    use tarski::prelude::*;
    trait Rival { fn any(&self, _: fn(&u32) -> bool) -> bool { panic!() } }
    impl Rival for std::slice::Iter<'_, u32> {}
    #[verified] fn any(a: &[u32]) -> bool { a.iter().any(|x| *x > 0) } //~ multiple applicable items
}

mod invariants_inside_other_values {
    use tarski::prelude::*;
    pub struct Digit(u8);
    pub enum Token { Number(Digit), End }
    #[verified(all_sizes)]
    #[invariant(self.0 < 10)]
    impl Digit {
        pub fn scaled(all: &[Token]) -> u8 { if let [Token::Number(it), ..] = all { it.0 * 28 } else { 0 } }
        pub fn reset(all: &mut Vec<Digit>) { all.push(Digit(9)); }
        pub fn spoil(all: &mut Vec<Digit>) { all.push(Digit(10)); } //~ type invariant
        pub fn wrap(d: u8) -> Token { Token::Number(Self(d)) } //~ type invariant
        pub fn many(n: u8) -> Vec<Digit> { (9..n).map(Digit).collect() } //~ type invariant
        #[ensures(false)] //~ `unverified TEN`, `unverified forge`, `unverified overwrite`
        pub fn probe(&self) {}
    }
    fn forge() -> Vec<Digit> { (0..99).map(Digit).collect() }
    fn overwrite(it: &mut Digit) { it.0 = 99; }
    fn read(it: &Digit) -> u8 { it.0 }
    const TEN: Digit = Digit(9);
    #[verified] fn constant() -> Digit { TEN } //~ make it a function
}
