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
#[verified(all_sizes)] impl<T> Span<T> { #[ensures(result == 2)] pub fn ends(&self) -> usize { 2 } }

#[verified(all_sizes)] #[ensures(result == (a < b))] pub fn below<T: PartialOrd>(a: T, b: T) -> bool { a < b }
#[verified(all_sizes)] #[requires(at < N)] #[ensures(result == a[at])]
pub fn pick<T: Copy, const N: usize>(a: [T; N], at: usize) -> T { a[at] }
#[verified(all_sizes)] #[requires(a.len() == 2)] #[ensures(sorted(a) && permutation(a, old(a)))]
pub fn sort_two<T: Ord>(a: &mut [T]) { if a[1] < a[0] { a.swap(0, 1) } }
#[verified(all_sizes)] #[ensures(result == a.first())] pub fn head<T>(a: &[T]) -> Option<&T> { a.first() }
#[trusted] #[ensures(result == a.iter().min())] pub fn least<T: Ord>(a: &[T]) -> Option<&T> { a.iter().min() }
#[verified(all_sizes)] #[requires(map.contains_key(key))] #[ensures(result == map[key])]
pub fn count_of<K: Ord>(map: &std::collections::BTreeMap<K, u8>, key: &K) -> u8 { map[key] }
#[trusted] #[ensures(forall(|x: T| x <= result))] pub fn greatest<T: Ord>(a: T) -> T { a }

pub struct Pile<T> { items: Vec<T> }
#[verified(all_sizes)]
impl<T> Pile<T> {
    #[ensures(result.items.len() == 0)] pub fn new() -> Self { Self { items: Vec::new() } }
    #[ensures(result == self.items.len())] pub fn len(&self) -> usize { self.items.len() }
    #[requires(at < self.len())] #[ensures(result == self.items[at])] pub fn get(&self, at: usize) -> &T { &self.items[at] }
    #[ensures(self.len() == old(self.len()) + 1 && self.get(self.len() - 1) == item)]
    pub fn push(&mut self, item: T) { self.items.push(item) }
}
#[verified(all_sizes)] impl<T> Default for Pile<T> { #[ensures(result.len() == 0)] fn default() -> Self { Self::new() } }

#[verified(all_sizes)]
pub trait Table {
    #[spec] fn rows(&self) -> usize;
    #[spec] fn holds(&self, entry: u8, is_last: bool) -> bool;
    #[ensures(result == self.rows())] fn count(&self) -> usize;
    #[requires(at < self.rows())] #[ensures(self.holds(result, at + 1 == self.rows()))] fn entry(&self, at: usize) -> u8;
    #[ensures(result == (self.rows() == 0))] fn is_blank(&self) -> bool { self.count() == 0 }
}
#[verified(all_sizes)] #[requires(table.rows() > 0)] #[ensures(table.holds(result, true))]
pub fn last_entry<T: Table>(table: &T) -> u8 { table.entry(table.count() - 1) }
#[verified(all_sizes)]
impl Table for u8 {
    #[spec] fn rows(&self) -> usize { *self as usize }
    #[spec] fn holds(&self, entry: u8, is_last: bool) -> bool { is_last == (entry == *self - 1) }
    fn count(&self) -> usize { *self as usize }
    fn entry(&self, at: usize) -> u8 { at as u8 }
}
#[verified(all_sizes)] impl<T: Copy> Small for Pile<T> { fn digit(&self) -> u8 { 1 } }
impl Small for bool { fn digit(&self) -> u8 { 99 } }

pub trait Marked {}
#[verified(all_sizes)] pub trait Even { #[ensures(result % 2 == 0)] fn even(&self) -> u8; }
#[verified(all_sizes)] #[ensures(result % 2 == 0)] pub fn even_of<T: Even>(it: &T) -> u8 { it.even() }
macro_rules! unreadable { ($($token:tt)*) => { impl $($token)* }; }
unreadable!(<T: Marked> Even for T { fn even(&self) -> u8 { 1 } });

#[verified(all_sizes)] pub trait Topped { type Item; #[spec] fn top(&self) -> Self::Item; #[ensures(result == self.top())] fn peek(&self) -> Self::Item; }
#[verified(all_sizes)] #[ensures(result == (a.top(), b.top()))]
pub fn tops<A: Topped, B: Topped>(a: &A, b: &B) -> (A::Item, B::Item) { (a.peek(), b.peek()) }
#[spec] #[variant(a.len())] pub fn all_rows<T: Table>(a: &[T]) -> usize { if a.len() == 0 { 0 } else { a[0].rows() + all_rows(&a[1..]) } }
#[trusted] #[ensures(result == all_rows(a))] pub fn count_all<T: Table>(a: &[T]) -> usize { a.iter().map(T::count).sum() }

#[verified(all_sizes)] pub trait Wide { #[spec] fn bits(bytes: u8) -> usize; #[ensures(result == Self::bits(1))] fn width() -> usize; }
#[verified(all_sizes)] impl Wide for u8 { #[spec] fn bits(bytes: u8) -> usize { 8 } fn width() -> usize { 8 } }
#[verified(all_sizes)] impl Wide for u16 { #[spec] fn bits(bytes: u8) -> usize { 16 } fn width() -> usize { 16 } }
pub struct Word<T>(pub T);
#[verified(all_sizes)]
impl<T: Ord> Word<T> {
    #[ensures(result.0 == it)] pub fn new(it: T) -> Self { Self(it) }
    #[trusted] #[ensures(result == forall(|x: T| x <= self.0))] pub fn is_top(&self) -> bool { unimplemented!() }
}
pub struct Sizer<T>(pub T);
#[verified(all_sizes)] impl<T> Sizer<T> { pub fn new(it: T) -> Self { Self(it) } }
#[verified(all_sizes)] impl<T: Wide> Sizer<T> { #[ensures(result == T::bits(1))] pub fn width(&self) -> usize { T::width() } }
