//! Closures in variables, `Fn` parameters, and functions that return `&mut`.
use tarski::prelude::*;

#[verified(all_sizes)] #[ensures(result == 7)]
fn called(a: u8) -> u8 { let (k, half) = (2, a / 2); let add = |x| { if x > 200 { return 0; } x + k }; add(half); add(add(3)) }
#[verified] fn overflows(a: u8) -> u8 { let add = |x: u8| x + 1; add(1) + add(a) / 4 } //~ overflow
#[verified(all_sizes)] #[ensures(result == 1)] fn shadowed() -> u8 { let k = 1; let get = || k; let k = 2; get() }
#[verified(all_sizes)] #[ensures(result == 1)] fn moved() -> u8 { let mut k = 1; let get = move || k; k = 2; get() }
#[verified] #[ensures(result == 2)] fn moved_late() -> u8 { let mut k = 1; let get = move || k; k = 2; get() } //~ postcondition
#[verified(all_sizes)] #[ensures(result == 5)]
fn counted() -> u8 { let mut n = 0; let mut add = |k| n += k; add(2); add(3); n }
#[verified] fn own_copy() -> u8 { let mut n = 0; let mut add = move || n += 1; add(); n } //~ must not change
#[verified(all_sizes)] #[ensures(result == 1)]
fn consumed() -> usize { let mut v = vec![1u8]; let take = || v; v = Vec::new(); take().len() }
#[verified]
fn changed_and_consumed() -> usize { let mut v = vec![1u8]; let take = || { v.push(2); v }; v = Vec::new(); take().len() } //~ taken it by value
#[verified(all_sizes)] #[ensures(result == a.iter().filter(|&&x| x > limit).count())]
fn passed(a: &[u8], limit: u8) -> usize { let is_large = |x: &&u8| **x > limit; a.iter().filter(is_large).count() }
#[verified(all_sizes)] #[ensures(result == 0)] #[requires(a.len() > 0)]
fn with_a_loop(a: &mut [u8]) -> u8 {
    let clear = |row: &mut [u8]| {
        #[invariant(forall(|k: usize| implies(k < i, row[k] == 0)))]
        for i in 0..row.len() { row[i] = 0; }
    };
    clear(a);
    a[0]
}
#[verified] fn chosen(c: bool) -> u8 { let f = || 1; let g = f; g() } //~ can only be called

// A parameter gives any result, and a closure for it must take any argument.
#[verified(all_sizes)] #[ensures(result < 10)] fn digit(f: impl Fn(u8) -> u8) -> u8 { f(1) % 10 }
#[verified] fn steady<F: Fn() -> u8>(f: F) { assert!(f() == f()); } //~ assertion
#[verified(all_sizes)] fn visit<F>(n: usize, f: &mut F) where F: FnMut(usize) { for i in 0..n { f(i) } }
#[verified(all_sizes)] #[ensures(result.len() == a.len())]
fn mapped<T, U>(a: &[T], f: impl Fn(&T) -> U) -> Vec<U> { a.iter().map(f).collect() }
#[verified] #[ensures(a[0] == 0)] #[requires(a.len() > 0)] //~ postcondition
fn lent(a: &mut [u8], f: impl FnOnce(&mut u8)) { a[0] = 0; f(&mut a[0]) }
#[verified(all_sizes)] fn half(x: u8) -> u8 { x / 2 }
#[verified(all_sizes)] #[requires(x > 0)] fn less(x: u8) -> u8 { x - 1 }
#[verified(all_sizes)] fn digits(k: u8, f: impl Fn(u8) -> u8) -> u8 { digit(|x| x ^ k) + digit(half) + digit(&f) + digit(f) }
#[verified] fn careless() -> u8 { digit(|x| x + 1) } //~ overflow
#[verified] fn picky() -> u8 { digit(less) } //~ precondition
#[verified(all_sizes)] fn lengths(a: &[Vec<u8>; 2]) -> usize { mapped(a, |row| row.len())[1] }
#[verified(all_sizes)] #[ensures(result.len() == 4)]
fn marked() -> Vec<bool> { let mut seen = vec![false; 4]; visit(9, &mut |i| seen[i % 4] = true); seen }
#[verified] #[ensures(result == 0)] fn touched() -> usize { let mut last = 0; visit(9, &mut |i| last = i); last } //~ postcondition
#[verified] fn often() { let mut n = 0u8; visit(999, &mut |_| n += 1); } //~ overflow
#[verified] fn again(n: u8) -> u8 { digit(|x| again(x)) } //~ recursion

struct Fold<F> { op: F, state: u8 }
#[verified(all_sizes)]
impl<F: Fn(u8, &u8) -> u8> Fold<F> {
    fn new(op: F) -> Self { Self { op, state: 0 } }
    fn feed(&mut self, x: u8) -> u8 { self.state = (self.op)(self.state, &x); self.state }
}
#[verified(all_sizes)] fn folded() -> u8 { let mut fold = Fold::new(|a, b| a ^ *b); fold.feed(1) }

// A `&mut` result is its place.
#[verified(all_sizes)] #[requires(a.len() > 1)] #[ensures(*result <= a[0] && *result <= a[1])]
fn least<T: Ord>(a: &mut [T]) -> &mut T { if a[0] <= a[1] { &mut a[0] } else { &mut a[1] } }
#[verified(all_sizes)] fn tail(a: &mut Vec<u8>) -> Option<&mut [u8]> { if a.is_empty() { return None; } Some(&mut a[1..]) }
#[verified(all_sizes)] fn last_of(a: &mut Vec<u8>) -> Option<&mut u8> { a.last_mut() }
#[verified(all_sizes)] #[ensures(result[0] == 5 && result[1] == 9 && result[2] == 1)]
fn raised() -> Vec<u8> { let mut a = vec![5, 3, 2]; *least(&mut a) = 9; if let Some(rest) = tail(&mut a) { *least(rest) = 1; } a }
#[verified] #[ensures(result == 3)] fn untouched() -> u8 { let mut a = [5, 3]; *least(&mut a) = 9; a[1] } //~ postcondition
#[verified] fn side(pair: &mut (u8, u8), c: bool) -> &mut u8 { if c { &mut pair.0 } else { &mut pair.1 } } //~ same field
#[trusted] #[ensures(*result == 0 && a[0] == 0)] fn somewhere(a: &mut [u8]) -> &mut u8 { a[0] = 0; &mut a[0] }
#[trusted] fn ends<T>(a: &mut [T]) -> Option<(&mut T, &mut T)> { if let [x, .., y] = a { Some((x, y)) } else { None } }
#[verified(all_sizes)] #[ensures(result == 1)] fn bumped(a: &mut [u8]) -> u8 { let x = somewhere(a); *x += 1; *x }
#[verified] #[ensures(a[0] == 0)] fn stays(a: &mut [u8]) { *somewhere(a) = 1; } //~ postcondition
#[verified(all_sizes)] fn swapped(a: &mut [u8]) { if let Some((x, y)) = ends(a) { std::mem::swap(x, y) } }

mod guarded {
    use tarski::prelude::*;
    pub struct Even { value: u8, free: u8 }
    #[verified(all_sizes)]
    #[invariant(self.value % 2 == 0)]
    impl Even {
        pub fn free(&mut self) -> &mut u8 { &mut self.free }
        pub fn value(&mut self) -> &mut u8 { &mut self.value } //~ invariant
        pub fn show(&mut self, f: impl Fn(&Self)) { self.value = 1; f(self); self.value = 0; } //~ invariant
        pub fn change(&mut self, f: impl Fn(&mut Self)) { f(self) }
        pub fn reset(&mut self) { self.change(|it| it.value = 2) }
        pub fn spoil(&mut self) { self.change(|it| it.value = 1) } //~ invariant
    }
}

// A range is checked as an iterator wherever it may be taken for one.
#[verified(all_sizes)] fn walks<R: std::ops::RangeBounds<u8> + Iterator<Item = u8>>(range: R) { for _ in range {} }
#[verified(all_sizes)] fn walks_a_little() { walks(0u8..5) }
#[verified] fn walks_too_far() { walks(0u8..) } //~ overflow

// A callee may make a point of any number.
#[trusted] fn with_a_point(f: impl Fn(Point) -> bool) { f(Point::new(1000)); }
#[trusted] fn with_a_number(f: impl Fn(usize) -> bool) { f(1000); }
#[verified] fn asks_of_a_point(s: &Set) { with_a_point(|p| s.contains(p)) } //~ lives on the universe
#[verified(all_sizes)] fn asks_of_a_number(s: &Set) { with_a_number(|i| i < s.size() && s.contains(Point::new(i))) }
