//! What a trusted contract does not say is not assumed.
use tarski::prelude::*;

#[trusted]
#[ensures(result.len() == n)]
fn zeros(n: usize) -> Vec<u8> { vec![0; n] }

#[trusted]
#[ensures(v.len() == n)]
fn grow(v: &mut Vec<u8>, n: usize) { v.resize(n, 0) }

#[trusted]
#[ensures(result == n && result <= isize::MAX)]
fn measure(n: usize) -> usize { zeros(n).len() }

#[verified]
#[ensures(n <= isize::MAX)]
fn through_a_caller(n: usize) { zeros(n); }

#[verified]
fn allocators_are_no_lemmas(n: usize, v: &Vec<u8>) {
    proof! { let z = zeros(n); } //~ cannot serve as a lemma
    proof! { grow(v, n); } //~ cannot serve as a lemma
    proof! { through_a_caller(n); } //~ cannot serve as a lemma
}

#[verified]
fn a_number_must_exist(n: usize) -> usize { proof! { measure(n); } n + 1 } //~ may run out of memory

#[trusted]
#[ensures(result <= x && result >= x / 2)]
fn somewhere_between(x: u8) -> u8 { x.to_string().parse().unwrap() }

#[trusted]
#[ensures(x * x <= x)]
fn axiom(x: &Rel) {}

#[verified(all_sizes)]
#[ensures(transitive(r))]
fn other_trusted_functions_are_lemmas(x: u8, r: &Rel) { proof! { let y = somewhere_between(x); assert!(y <= x); axiom(r); } }

#[trusted]
fn of_some_size(n: usize) -> Set { Set::empty(n) }

#[trusted]
#[ensures(result.size() == n)]
fn of_size(n: usize) -> Set { Set::empty(n) }

#[trusted]
fn some_point() -> Point { Point::new(7) }

#[trusted]
#[ensures(result.index() == i)]
fn numbered(i: usize) -> Point { Point::new(i) }

#[verified]
fn unknown_size(s: &Set, x: Point) -> bool { of_some_size(1).contains(x) } //~ lives on the universe

#[verified]
fn unknown_point(s: &Set) -> bool { s.contains(some_point()) } //~ lives on the universe

#[verified]
fn two_unknown_sizes() -> bool { of_some_size(1) == of_some_size(2) } //~ lives on the universe

#[verified]
fn unknown_size_in_a_loop(n: usize) { for i in 0..n { of_some_size(i); } } //~ lives on the universe

#[verified(all_sizes)]
fn the_only_universe() -> Set { !of_some_size(3) }

#[verified]
fn is_chosen_for_its_callers_too(s: &Set) { the_only_universe(); } //~ lives on the universe

#[verified]
fn other_size(s: &Set, x: Point) -> bool { of_size(1).contains(x) } //~ precondition of `of_size`

#[verified]
fn other_point(s: &Set) -> bool { s.contains(numbered(1)) } //~ precondition of `numbered`

#[verified(all_sizes)]
fn same_size(s: &Set) -> bool { of_size(s.size()).contains(numbered(0)) }

#[verified(all_sizes)]
fn size_of_a_parameter(n: usize) -> Option<Set> { if n == 0 || n > 100 { None } else { Some(of_size(n)) } }

#[verified]
#[requires(n > 0)]
#[ensures(result.is_some())] //~ n = 4294967296
fn a_size_that_is_turned_away(n: usize) -> Option<Set> {
    if n > u32::MAX as usize { return None; }
    Some(Set::empty(n))
}

#[trusted]
#[ensures(result.len() == n)]
fn stub(n: usize) -> Vec<u8> { unimplemented!() }

#[trusted]
#[ensures(result * result <= n && n < (result + 1) * (result + 1))]
fn square_root(n: u32) -> u32 { n.isqrt() }

#[verified]
fn a_stub_may_allocate(n: usize, m: u32) {
    proof! { let root = square_root(m); }
    proof! { stub(n); } //~ cannot serve as a lemma
}

#[trusted]
#[ensures(result.0.size() == n && result.1.size() == m && result.2.index() == i)]
fn resized(s: &Set, n: usize, m: usize, i: usize) -> (Set, Set, Point) { (Set::empty(n), Set::empty(m), Point::new(i)) }

#[verified]
fn each_size_is_demanded(s: &Set) { resized(s, s.size(), 1, 0); } //~ precondition of `resized`

#[verified]
fn and_each_index(s: &Set) { resized(s, s.size(), s.size(), 1); } //~ precondition of `resized`

#[trusted]
fn borrowing<'a>(s: &mut Set, a: &'a [u8]) -> &'a [u8] { *s = Set::empty(1); a }

#[verified]
fn what_cannot_be_checked_is_not_assumed(s: &mut Set, a: &[u8]) { borrowing(s, a); } //~ lives on the universe

#[trusted]
fn moving(s: &mut Set, _: u8) { let own = s; own.insert(Point::ZERO); }

#[verified(all_sizes)]
fn a_body_may_move_its_reference(s: &mut Set) { moving(s, 0); }

// The lifetime that lets a borrow be kept may be that of the `impl`.
pub struct Keeper<'a> { kept: Option<&'a mut u8> }
#[verified]
impl<'a> Keeper<'a> {
    #[trusted] pub fn new() -> Self { Self { kept: None } }
    #[trusted] #[ensures(*x == 0)] pub fn keep(&mut self, x: &'a mut u8) { *x = 0; self.kept = Some(x) }
    #[trusted] #[ensures(*x == 0)] pub fn reset(&mut self, x: &mut u8) { *x = 0 }
    #[trusted] pub fn bump(&mut self) { if let Some(x) = &mut self.kept { **x = 1 } }
}
#[verified(all_sizes)] fn lent_briefly() { let (mut x, mut it) = (0, Keeper::new()); it.reset(&mut x); it.bump(); assert!(x == 0) }
#[verified] fn lent_for_long() { let (mut x, mut it) = (0, Keeper::new()); it.keep(&mut x); it.bump(); assert!(x == 0) } //~ may keep
