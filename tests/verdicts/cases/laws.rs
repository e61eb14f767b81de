//! The laws of standard traits are verified for `impl`s that are written by hand, where generic code relies on them.
//!
//! A contract that is `false` shows what a verdict trusts.
use std::cmp::Ordering;
use tarski::prelude::*;

#[verified(all_sizes)] fn symmetric<T: PartialEq>(a: &T, b: &T) { assert!((a == b) == (b == a)) }
#[verified(all_sizes)] fn transitive<T: Eq>(a: &T, b: &T, c: &T) { assert!(a != b || b != c || a == c) }
#[verified(all_sizes)] fn dual<T: PartialOrd>(a: &T, b: &T) { assert!((a < b) == (b > a)) }
#[verified(all_sizes)] fn total<T: Ord>(a: &T, b: &T) { assert!(a <= b || b < a) }
#[verified(all_sizes)] #[ensures(result == *a)] fn copy<T: Clone>(a: &T) -> T { a.clone() }
#[verified(all_sizes)] fn equal_copy<T: Clone + Eq>(a: &T) { assert!(a.clone() == *a) }
#[verified(all_sizes)] fn hashed<T: Eq + std::hash::Hash>(_: &T) {}
#[trusted] fn marker() {}

// The order is that of the bodies, which call one another.
#[derive(PartialEq, Eq)] struct State { cost: u32, node: usize }
#[verified(all_sizes)]
impl Ord for State { fn cmp(&self, other: &Self) -> Ordering { other.cost.cmp(&self.cost).then(self.node.cmp(&other.node)) } }
#[verified(all_sizes)]
impl PartialOrd for State { fn partial_cmp(&self, other: &Self) -> Option<Ordering> { Some(self.cmp(other)) } }
#[verified(all_sizes)] fn of_states(a: &(State, u8)) { total(a, a) }
#[verified] #[ensures(false)] fn trusts_no_state(a: &State) { marker(); total(a, a) } //~ taken on trust: `marker`

#[derive(PartialEq, Eq)] struct Tied { cost: u32, node: usize }
#[verified(all_sizes)] impl Ord for Tied { fn cmp(&self, other: &Self) -> Ordering { other.cost.cmp(&self.cost) } }
#[verified(all_sizes)]
impl PartialOrd for Tied { fn partial_cmp(&self, other: &Self) -> Option<Ordering> { Some(self.cmp(other)) } }
#[verified] fn of_ties(a: &Tied) { total(a, a) } //~ equal exactly if a.eq(b)
#[verified(all_sizes)] fn needs_no_order(a: &Tied) { symmetric(a, a) }

#[derive(PartialEq, Eq)] struct Hand(u8);
#[verified(all_sizes)]
impl Ord for Hand {
    fn cmp(&self, other: &Self) -> Ordering {
        if self.0 < 3 && other.0 < 3 && self.0.abs_diff(other.0) == 2 { other.0.cmp(&self.0) } else { self.0.cmp(&other.0) }
    }
}
#[verified(all_sizes)]
impl PartialOrd for Hand { fn partial_cmp(&self, other: &Self) -> Option<Ordering> { Some(self.cmp(other)) } }
#[verified] fn of_hands(a: &Hand) { total(a, a) } //~ implies(a <= b && b <= c, a <= c)
#[verified(all_sizes)] fn needs_no_transitivity(a: &Hand) { dual(a, a) }

#[derive(PartialEq, Eq, PartialOrd)] struct Crossed(u8);
#[verified(all_sizes)] impl Ord for Crossed { fn cmp(&self, other: &Self) -> Ordering { other.0.cmp(&self.0) } }
#[derive(PartialEq, Eq)] struct Opposed(u8);
#[verified(all_sizes)] impl Ord for Opposed { fn cmp(&self, other: &Self) -> Ordering { other.0.cmp(&self.0) } }
#[verified(all_sizes)]
impl PartialOrd for Opposed { fn partial_cmp(&self, other: &Self) -> Option<Ordering> { Some(self.0.cmp(&other.0)) } }
#[verified] fn of_crossed(a: &Crossed) { total(a, a) } //~ a.partial_cmp(b) == Some(a.cmp(b))
#[verified] fn of_opposed(a: &Opposed) { total(a, a) } //~ a.partial_cmp(b) == Some(a.cmp(b))

#[derive(PartialEq)] struct Hasty(u8);
#[verified(all_sizes)]
impl PartialOrd for Hasty {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> { Some(self.0.cmp(&other.0)) }
    fn lt(&self, other: &Self) -> bool { self.0 <= other.0 }
}
#[verified] fn of_hasty(a: &Hasty) { dual(a, a) } //~ a.lt(b) agrees with partial_cmp

// Equality.
#[derive(Clone, Hash)] struct Cents(u32);
#[verified(all_sizes)] impl PartialEq for Cents { fn eq(&self, other: &Self) -> bool { self.0 / 100 == other.0 / 100 } }
impl Eq for Cents {}
#[verified] #[ensures(false)] fn trusts_no_cents(a: &Cents) { marker(); equal_copy(a) } //~ taken on trust: `marker`
#[verified] fn hashes_cents(a: &Cents) { hashed(a) } //~ the fields that are hashed are equal

#[derive(Eq)] struct Near(u8);
#[verified(all_sizes)] impl PartialEq for Near { fn eq(&self, other: &Self) -> bool { self.0.abs_diff(other.0) < 2 } }
#[verified(all_sizes)] fn near_is_symmetric(a: &Near) { symmetric(a, a) }
#[verified] fn near_is_no_equivalence(a: &Near) { transitive(a, a, a) } //~ implies(a.eq(b) && b.eq(c), a.eq(c))

struct Below(u8);
#[verified(all_sizes)] impl PartialEq for Below { fn eq(&self, other: &Self) -> bool { self.0 <= other.0 } }
#[verified] fn one_sided(a: &Below) { symmetric(a, a) } //~ a.eq(b) == b.eq(a)

// A contract gives the result of a loop, and an invariant is assumed.
struct Slow(u8);
#[verified(all_sizes)]
impl PartialEq for Slow {
    #[ensures(result == (self.0 == other.0))]
    fn eq(&self, other: &Self) -> bool { for _ in 0..3 {} self.0 == other.0 }
}
#[verified] #[ensures(false)] fn trusts_no_loop(a: &Slow) { marker(); symmetric(a, a) } //~ taken on trust: `marker`
mod guarded {
    use super::*;
    pub struct Twins(u8, u8);
    #[verified(all_sizes)] #[invariant(self.0 == self.1)] impl Twins {}
    #[verified(all_sizes)] impl PartialEq for Twins { fn eq(&self, other: &Self) -> bool { self.0 == other.1 } }
}
#[verified(all_sizes)] fn of_twins(a: &guarded::Twins) { symmetric(a, a) }

// Clones.
struct Faithful(u8, bool);
#[verified(all_sizes)] impl Clone for Faithful { fn clone(&self) -> Self { Self(self.0, self.1) } }
#[verified] #[ensures(false)] fn trusts_no_clone(a: &Faithful) { marker(); copy(a); } //~ taken on trust: `marker`
#[derive(Eq)] struct Cached { key: u8, hits: u8 }
#[verified(all_sizes)] impl Clone for Cached { fn clone(&self) -> Self { Self { key: self.key, hits: 0 } } }
#[verified(all_sizes)] impl PartialEq for Cached { fn eq(&self, other: &Self) -> bool { self.key == other.key } }
#[verified(all_sizes)] fn clone_is_equal(a: &Cached) { equal_copy(a) }
#[verified] fn clone_is_another(a: &Cached) { copy(a); } //~ a.clone() has the fields of a

// A generic struct keeps the laws if its argument does.
struct First<K, V>(K, V);
#[verified(all_sizes)] impl<K: PartialEq, V> PartialEq for First<K, V> { fn eq(&self, other: &Self) -> bool { self.0 == other.0 } }
impl<K: PartialEq, V> Eq for First<K, V> {}
#[verified(all_sizes)] fn first_of_any<K: Eq>(a: &First<K, bool>) { transitive(a, a, a) }
#[verified] #[ensures(false)] fn trusts_no_first(a: &First<Cents, u8>) { marker(); symmetric(a, a) } //~ taken on trust: `marker`
#[verified] fn first_of_partial<K: PartialEq>(a: &First<K, bool>) { transitive(a, a, a) } //~ a.eq(a)
#[verified] fn first_of_near(a: &First<Near, bool>) { transitive(a, a, a) } //~ implies(a.eq(b) && b.eq(c), a.eq(c))

// What cannot be shown is named.
struct Looped(u8);
#[verified(all_sizes)] impl PartialEq for Looped { fn eq(&self, other: &Self) -> bool { for _ in 0..3 {} self.0 <= other.0 } }
#[verified] #[ensures(false)] fn of_looped(a: &Looped) { symmetric(a, a) } //~ `unverified impl PartialEq for Looped`
struct Believed(u8);
#[verified] impl PartialEq for Believed { #[trusted] #[ensures(result == (self.0 <= other.0))] fn eq(&self, other: &Self) -> bool { self.0 <= other.0 } }
#[verified] #[ensures(false)] fn of_believed(a: &Believed) { symmetric(a, a) } //~ `unverified impl PartialEq for Believed`
#[derive(Eq)] struct Half(u8);
#[verified(all_sizes)] impl PartialEq for Half { fn eq(&self, other: &Self) -> bool { self.0 == other.0 } }
impl std::hash::Hash for Half { fn hash<H: std::hash::Hasher>(&self, _: &mut H) {} }
#[verified] #[ensures(false)] fn of_half(a: &Half) { hashed(a) } //~ taken on trust: `unverified impl Hash for Half`
struct Circle(u8);
#[verified(all_sizes)] impl PartialEq for Circle { fn eq(&self, other: &Self) -> bool { symmetric(self, other); true } }
#[verified] #[ensures(false)] fn of_circle(a: &Circle) { symmetric(a, a) } //~ `unverified impl PartialEq for Circle`

// The `==` in a generic contract is that of the type, which need not compare all its parts.
struct Left(u8, u8);
#[verified(all_sizes)] impl PartialEq for Left { fn eq(&self, other: &Self) -> bool { self.0 == other.0 } }
impl Eq for Left {}
#[verified(all_sizes)] #[ensures(result == (a == b))] fn same_at_last<T: Eq>(a: &T, b: &T) -> bool { for _ in 0..1 {} a == b }
struct Around(Left);
#[verified(all_sizes)] impl PartialEq for Around { fn eq(&self, other: &Self) -> bool { same_at_last(&self.0, &other.0) } }
impl Eq for Around {}
#[verified(all_sizes)] impl Ord for Around { fn cmp(&self, other: &Self) -> std::cmp::Ordering { self.0.0.cmp(&other.0.0).then(self.0.1.cmp(&other.0.1)) } }
#[verified(all_sizes)] impl PartialOrd for Around { fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> { Some(self.cmp(other)) } }
#[verified(all_sizes)] fn never_both<T: Ord>(a: &T, b: &T) { assert!(!(a == b && a < b)) }
#[verified(all_sizes)] fn equal_around(a: &Around) { symmetric(a, a) }
#[verified] fn ordered_around(a: &Around) { never_both(a, a) } //~ equal exactly if a.eq(b)

// A bound that gives no laws cannot pass them on.
#[verified] #[ensures(false)] fn by_a_bound<U: PartialEq>(a: &U) { marker(); symmetric(a, a) } //~ taken on trust: `marker`
#[verified] #[ensures(false)] fn by_another<U: PartialEq<U>>(a: &U) { symmetric(a, a) } //~ `unverified impl PartialEq for U`

// A closure and an iterator clone whatever they hold.
#[verified(all_sizes)] fn forks<I: Iterator + Clone>(items: I) { items.clone(); }
#[verified] #[ensures(false)] fn forks_a_vec(a: Vec<u8>) { forks(a.into_iter()) } //~ `unverified impl Clone for {iterator}`
#[verified(all_sizes)] fn twins<F: FnOnce() + Clone>(f: F) { f.clone(); }
#[verified] #[ensures(false)] fn twins_a_vec(a: Vec<u8>) { twins(|| drop(a)) } //~ `unverified impl Clone for {closure}`

// The library calls `find` in the place of `next`.
struct Misfinds;
#[verified(all_sizes)]
impl Iterator for Misfinds {
    type Item = u8;
    fn next(&mut self) -> Option<u8> { None }
    fn find<P: FnMut(&u8) -> bool>(&mut self, _: P) -> Option<u8> { Some(0) }
}
#[verified(all_sizes)] #[ensures(result != Some(0))]
fn first_positive(items: impl Iterator<Item = u8>) -> Option<u8> { items.filter(|x| *x > 0).next() }
#[verified] #[ensures(false)] fn finds() { first_positive(Misfinds); } //~ `unverified Misfinds::find (assumed to agree with next)`
