//! Generic functions, structs and `impl`s, and the laws of their parameters.
use std::cell::Cell;
use std::cmp::Ordering;
use std::collections::HashSet;
use std::hash::Hash;
use std::marker::PhantomData;
use std::ops::{Add, AddAssign, Bound, RangeBounds};
use tarski::prelude::*;

// The laws.
#[verified(all_sizes)] #[ensures(result >= a && result >= b && (result == a || result == b))]
fn larger<T: Ord>(a: T, b: T) -> T { if a < b { b } else { a } }
#[verified] #[ensures(result >= a && result >= b)] //~ postcondition
fn smaller<T: Ord>(a: T, b: T) -> T { a.min(b) }
#[verified(all_sizes)] fn total<T: Ord>(a: &T, b: &T) { assert!(a <= b || b <= a); }
#[verified] fn partial<T: PartialOrd>(a: &T, b: &T) { assert!(a <= b || b <= a); } //~ assertion
#[verified(all_sizes)] fn reflexive<T>(a: &T) where T: Eq { assert!(a == a); }
#[verified] fn not_a_number<T: PartialEq>(a: &T) { assert!(a == a); } //~ assertion
#[verified] fn inside<T: PartialEq>(a: &[Option<T>]) { assert!(a == a); } //~ assertion
#[verified(all_sizes)] #[ensures(result == exists(|i: usize| i < a.len() && a[i] == x))]
fn has<T: PartialEq>(a: &[T], x: &T) -> bool { a.contains(x) }
#[verified] #[requires(a.len() > 0)] fn has_its_own<T: PartialEq>(a: &[T]) { assert!(a.contains(&a[0])); } //~ assertion
#[verified] fn shortened<T: PartialEq>(a: &mut Vec<T>) { a.dedup() } //~ laws of `Eq`
#[verified] fn ordered<T: PartialOrd>(a: &[T]) -> bool { a.is_sorted() } //~ laws of a bound `Ord`
#[verified(all_sizes)] #[ensures(result.0 == x && result.1 == x)] fn twice<T: Clone>(x: T) -> (T, T) { (x.clone(), x) }
#[verified(all_sizes)] #[ensures(result == (a == b))]
fn hashed<T: Eq + Hash>(a: T, b: T) -> bool { let mut set = HashSet::new(); set.insert(a); set.contains(&b) }

// A type may have one value, and its values may take no room.
#[verified] #[ensures(exists(|y: T| y != x))] fn another<T: Eq>(x: T) {} //~ postcondition
#[verified(all_sizes)] #[ensures(exists(|y: T| y == x))] fn itself<T: Eq>(x: T) {}
#[verified] #[requires(forall(|x: T, y: T| x == y))] #[ensures(a == b)] fn as_few<T: Eq, U: Eq>(a: U, b: U) {} //~ postcondition
#[verified(all_sizes)] #[requires(forall(|x: T, y: T| x == y))] #[ensures(a == b)] fn so_few<T: Eq>(a: T, b: T) {}
// It may have none.
#[verified] #[ensures(exists(|x: T| true))] fn from_none<T>() -> Option<T> { None } //~ postcondition
#[verified] #[ensures(exists(|x: T| true))] fn from_error<T>() -> Result<T, u8> { Err(0) } //~ postcondition
#[verified] #[ensures(exists(|x: T| true))] fn from_pop<T>(v: &mut Vec<T>) { v.pop(); } //~ postcondition
#[verified] #[ensures(exists(|x: T| true))] fn from_unset<T>() { let x: T; } //~ postcondition
#[verified] #[ensures(exists(|x: T| true))] fn from_closure<T>(f: impl Fn() -> Option<T>) { f(); } //~ postcondition
#[verified(all_sizes)] #[ensures(exists(|x: T| true))] fn from_call<T>(f: impl Fn() -> T) { f(); }
#[verified] fn both<T>(a: &[T], b: &[T]) -> usize { a.len() + b.len() } //~ warning: does not overflow
#[verified(all_sizes)] fn both_bytes(a: &[u8], b: &[u8]) -> usize { a.len() + b.len() }

// Callers.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Derived { key: u8, load: u8 }
#[derive(Clone, Copy)]
struct Keyed { key: u8, load: u8 }
impl PartialEq for Keyed { fn eq(&self, other: &Self) -> bool { self.key == other.key } }
impl Eq for Keyed {}
impl PartialOrd for Keyed { fn partial_cmp(&self, other: &Self) -> Option<Ordering> { Some(self.cmp(other)) } }
impl Ord for Keyed { fn cmp(&self, other: &Self) -> Ordering { self.key.cmp(&other.key) } }

#[verified(all_sizes)] #[ensures(result == a)] fn either<T: Eq>(a: T, b: T) -> T { if a == b { b } else { a } }
#[verified(all_sizes)] #[ensures(result == a.load)] fn same_load(a: Derived, b: Derived) -> u8 { either(a, b).load }
#[verified] #[ensures(result == a.load)] fn other_load(a: Keyed, b: Keyed) -> u8 { either(a, b).load } //~ postcondition
#[verified(all_sizes)] #[ensures(result == 7)] fn of_numbers() -> u8 { larger(3, larger::<u8>(7, 5)) }
#[verified] #[ensures(result == 3)] fn of_other_numbers() -> u8 { larger(3, 7) } //~ postcondition
#[verified(all_sizes)] #[ensures(result.0 == 2 && !result.1)] fn of_pairs() -> (i8, bool) { larger((1, true), (2, false)) }
#[verified(all_sizes)] fn of_texts(a: String, b: String) -> String { larger(a, b) }
#[verified(all_sizes)] #[ensures(result >= a[0])] #[requires(a.len() > 1)]
fn passed_on<U: Ord + Copy>(a: &[U]) -> U { larger(a[0], a[1]) }
#[verified(all_sizes)] #[ensures(result)] fn has_byte() -> bool { has(&[1u8, 2], &2) }
#[verified] #[ensures(result)] fn has_float(x: f64) -> bool { has(&[x], &x) } //~ postcondition
#[verified] fn of_cells(a: &Cell<u8>) { total(a, a) } //~ may change behind
#[verified] fn of_points(a: Point) -> (Point, Point) { twice(a) } //~ cannot stand for
#[verified] fn size<T>() -> usize { 0 }
#[verified] fn of_what() -> usize { size::<_>() } //~ cannot infer

mod other_order {
    use tarski::prelude::*;
    pub trait Ord: PartialOrd {}
    #[verified] fn total<T: Ord>(a: &T, b: &T) { assert!(a <= b || b <= a); } //~ assertion
}
#[verified] fn hidden<T: Eq>(x: T) { type T = f64; let y: T = 0.0; } //~ expected

// A method without a contract gives any result.
trait Weight { const LIMIT: u8; fn weight(&self) -> u8; fn zero() -> Self; fn grow(&mut self, by: u8); }
#[verified(all_sizes)] fn doubled<T: Weight>(x: &T) -> u16 { x.weight() as u16 * 2 + T::LIMIT as u16 }
#[verified] fn overflows<T: Weight>(x: &T) -> u8 { x.weight() * 2 } //~ overflow
#[verified] fn steady<T: Weight>(x: &T) { assert!(x.weight() == x.weight()); } //~ assertion
#[verified] #[ensures(*x == old(*x))] fn grown<T: Weight>(x: &mut T) { x.grow(1) } //~ postcondition
#[verified] fn one_zero<T: Weight + Eq>() { assert!(T::zero() == T::zero()); } //~ assertion
#[verified(all_sizes)] #[ensures(result.len() == n)] fn blanks<T: Default + Clone>(n: usize) -> Vec<T> { vec![T::default(); n] }
#[verified(all_sizes)] fn blank_bytes() -> u8 { blanks::<u8>(3)[2] }
#[verified(all_sizes)] fn sum<T: Copy + Add<Output = T> + AddAssign>(a: T, b: T) -> T { let mut c = a + b; c += a; c }
#[verified] fn sum_of_bytes() -> u8 { sum(200u8, 200) } //~ may overflow
#[verified(inline)] fn plus<T: Add<Output = T>>(a: T, b: T) -> T { a + b }
#[verified(all_sizes)] #[ensures(result == 5)] fn five() -> u8 { plus(2, 3) }
#[verified] fn too_much() -> u8 { plus(200, 200) } //~ overflow
trait Copied: Sized { fn min(self, other: Self) -> Self; }
#[verified] #[ensures(result == a)] fn lookalike<T: Copied>(a: T, b: T) -> T { a.min(b) } //~ postcondition

// Iterators.
#[verified(all_sizes)] #[ensures(result <= 9)]
fn last_digit(items: impl IntoIterator<Item = u8>) -> u8 {
    let mut last = 0;
    #[invariant(last <= 9)]
    for item in items { last = item % 10; }
    last
}
#[verified] fn first<I: Iterator>(mut items: I) -> I::Item { items.next().unwrap() } //~ unwrap
#[verified(all_sizes)] fn digits(a: Vec<u8>) -> u8 { last_digit(a) + last_digit((0..5).map(|x| x * 2)) }
#[verified] fn large_digits() -> u8 { last_digit((0..200).map(|x| x * 2)) } //~ overflow

// Const parameters.
#[verified(all_sizes)] #[requires(N > 0)] #[ensures(result == a[N - 1])]
fn last<T: Copy, const N: usize>(a: [T; N]) -> T { a[N - 1] }
#[verified] fn first_of<const N: usize>(a: [u8; N]) -> u8 { a[0] } //~ index
#[verified(all_sizes)] #[ensures(result == 3)] fn last_of_three() -> u8 { last([1, 2, 3]) }
#[verified] fn last_of_none(a: [u8; 0]) -> u8 { last(a) } //~ precondition
#[verified(all_sizes)] #[requires(M > 0)] #[ensures(result < M)] fn reduced<const M: u64>(x: u64) -> u64 { x % M }
#[verified(all_sizes)] #[ensures(result < 7)] fn reduced_by_seven(x: u64) -> u64 { reduced::<7>(x) }

// Structs and enums.
struct Pair<A, B> { left: A, right: B }
#[derive(Clone, Copy, PartialEq)]
enum Either<A, B> { Left(A), Right(B) }
struct Window<'a, T> { items: &'a [T], at: usize }
#[verified(all_sizes)] #[ensures(result.left == pair.right)]
fn flipped<A, B>(pair: Pair<A, B>) -> Pair<B, A> { Pair { left: pair.right, right: pair.left } }
#[verified(all_sizes)] #[ensures(result == 2)] fn flipped_numbers() -> u8 { flipped(Pair { left: true, right: 2 }).left }
#[verified(all_sizes)] #[ensures(result.is_some() == matches!(it, Either::Left(_)))]
fn left<A, B>(it: Either<A, B>) -> Option<A> { match it { Either::Left(a) => Some(a), Either::Right(_) => None } }
#[verified] fn left_of_right() -> u8 { left::<u8, bool>(Either::Right(true)).unwrap() } //~ unwrap
#[verified(all_sizes)] #[requires(it.at < it.items.len())] fn seen<'a, T>(it: &Window<'a, T>) -> &'a T { &it.items[it.at] }

mod range {
    use std::marker::PhantomData;
    use tarski::prelude::*;

    pub struct Span<T> { low: T, high: T, unit: PhantomData<T> }

    #[verified(all_sizes)]
    #[invariant(self.low <= self.high)]
    impl<T: Ord> Span<T> {
        #[ensures(result.low == a.min(b))]
        pub fn new(a: T, b: T) -> Self {
            if a <= b { Span { low: a, high: b, unit: PhantomData } } else { Self { low: b, high: a, unit: PhantomData } }
        }
        pub fn careless(a: T, b: T) -> Self { Self { low: a, high: b, unit: PhantomData } } //~ invariant
    }

    #[verified(all_sizes)]
    impl<U> Span<U> {
        #[ensures(result == self.low)] pub fn low(&self) -> &U { &self.low }
        #[ensures(result == self.high)] pub fn high(&self) -> &U { &self.high }
        pub fn turn(&mut self) { std::mem::swap(&mut self.low, &mut self.high) } //~ invariant
    }

    impl<T: Copy> Span<T> {
        #[verified(all_sizes)] #[ensures(result.0 == self.low)] pub fn ends(&self) -> (T, T) { (self.low, self.high) }
    }
}
use range::Span;
#[verified(all_sizes)] fn width(a: u8, b: u8) -> u8 { let span = Span::new(a, b); *span.high() - *span.low() }
#[verified] fn backwards(span: &Span<u8>) -> u8 { *span.low() - *span.high() } //~ overflow

// Definitions, lemmas and trusted functions.
#[spec] fn rises<T: Ord>(a: &[T]) -> bool { forall(|i: usize| implies(i + 1 < a.len(), a[i] <= a[i + 1])) }
#[verified(all_sizes)] #[requires(rises(a) && a.len() > 2)] #[ensures(a[0] <= a[2])] fn two_steps<T: Ord>(a: &[T]) {}
#[verified(all_sizes)] #[requires(rises(a) && a.len() > 2)] fn gap(a: &[u8]) -> u8 { proof! { two_steps(a); } a[2] - a[0] }
#[verified] #[requires(rises(a) && a.len() > 2)] fn other_gap(a: &[u8]) -> u8 { a[0] - a[2] } //~ overflow
#[trusted] #[ensures(result.len() == a.len())] fn shuffled<T: Clone>(a: &[T], _: impl Fn(usize) -> usize) -> Vec<T> { a.to_vec() }
#[verified(all_sizes)] fn third(a: [u8; 3]) -> u8 { shuffled(&a, |at| at / 2)[2] }
#[verified] fn fourth(a: [u8; 3]) -> u8 { shuffled(&a, |at| at / 2)[3] } //~ index
#[verified] #[variant(n)]
fn deeper<T: Copy>(x: T, n: u8) { if n > 0 { deeper((x, x), n - 1) } } //~ its own generic arguments

// What is written by hand is named.
#[derive(PartialEq)]
struct Real(f64);
impl Eq for Real {}
#[verified] #[ensures(false)] fn of_reals(a: &Real) { reflexive(a) } //~ `unverified impl Eq for Real`
#[verified] #[ensures(false)] fn of_keys(a: &Keyed) { total(a, a) } //~ `unverified impl Ord for Keyed`
#[verified(all_sizes)] fn how_many(items: impl Iterator) -> usize { items.count() }
#[verified] fn too_many() -> usize { how_many(0..u128::MAX) } //~ overflow
struct Buffer<const N: usize> { bytes: [u8; N] }
#[verified(all_sizes)] #[ensures(result == N)] fn room<const N: usize>(it: &Buffer<N>) -> usize { it.bytes.len() }
#[verified(all_sizes)] #[ensures(result == 2)] fn two() -> usize { room(&Buffer { bytes: [1, 2] }) }

// A trait by its own name, a range of any kind, and a type without values.
#[verified(all_sizes)] fn by_the_trait<T: Weight + Ord>(x: T) -> u8 { if x > Weight::zero() { Weight::weight(&x) } else { 0 } }
#[verified(all_sizes)] #[ensures(result <= n)]
fn end_of(range: impl RangeBounds<usize>, n: usize) -> usize {
    match range.end_bound() { Bound::Included(&it) | Bound::Excluded(&it) if it <= n => it, _ => n }
}
#[verified] fn bounded(range: impl RangeBounds<u8>) { assert!(range.start_bound() != Bound::Unbounded); } //~ assertion
#[verified(all_sizes)] fn ends() -> usize { end_of(1..3, 9) + end_of(2.., 9) }
#[derive(Clone)]
enum Never {}
#[verified(all_sizes)] #[ensures(result == x)] fn owned<M: Clone, T: Clone>(x: &T) -> T { x.to_owned() }
#[verified(all_sizes)] #[ensures(result == 1)] fn marked() -> u8 { owned::<Never, u8>(&1) }

// A quantifier ranges over the values of its type, and over no other numbers.
#[verified] #[requires(!c || forall(|o: Option<T>| o.unwrap() == a))] #[ensures(!c)] fn by_payload<T>(a: T, c: bool) {} //~ inside an enum
#[verified(all_sizes)] #[requires(forall(|x: (T, Option<u8>)| x.0 == a))] #[ensures(a == b)] fn beside_payload<T>(a: T, b: T) {}
#[verified] #[ensures(exists(|it: std::fmt::Error| it != *a))] fn another_error(a: &std::fmt::Error) {} //~ not modelled exactly
#[verified(all_sizes)] #[requires(exists(|x: T| x != *a))] fn needs_two<T>(a: &T) {}
#[verified] fn has_one(a: &std::fmt::Error) { needs_two(a) } //~ not modelled exactly
#[verified(all_sizes)] fn has_two(a: &bool) { needs_two(a) }
#[trusted] #[ensures(result > *a)] fn searched<T: Ord>(a: &T) -> T { loop { std::mem::forget(vec![1]) } }
#[verified] #[ensures(exists(|x: T| x > *a))] fn has_no_top<T: Ord>(a: &T) { proof! { searched(a); } } //~ cannot serve as a lemma
