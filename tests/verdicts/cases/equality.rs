//! `==` of a type parameter keeps its meaning where a contract or an invariant is read for another parameter.
use tarski::prelude::*;

#[verified(all_sizes)] #[ensures(result == a)] fn same<U>(a: U) -> U { a }
#[verified(all_sizes)] #[ensures(result)] fn reflexive<T: Eq + Copy>(a: T) -> bool { same(a) == a }
#[verified(all_sizes)] #[ensures(result == (a == b))] fn kept<T: PartialEq + Copy>(a: T, b: T) -> bool { same(a) == b }
#[verified] #[ensures(result)] fn of_nan<T: PartialEq + Copy>(a: T) -> bool { same(a) == a } //~ postcondition
#[spec] fn are_same<U>(a: &U, b: &U) -> bool { *a == *b }
#[verified(all_sizes)] #[ensures(are_same(a, a))] fn is_itself<U>(a: &U) {}
#[verified] #[ensures(result)] fn by_lemma<T: PartialEq>(a: &T) -> bool { proof! { is_itself(a); } a == a } //~ postcondition

#[verified(all_sizes)]
trait Table {
    #[spec] fn rows(&self) -> usize;
    #[ensures(result == self.rows())] fn count(&self) -> usize;
}
#[verified(all_sizes)] #[requires(*a == *b)] fn agree<U: Table>(a: &U, b: &U) { assert!(a.count() == b.count()) }
#[verified(all_sizes)] #[requires(v.len() > 0)] fn first<U: Table>(v: &[U]) -> usize { v[0].count() }
#[verified(all_sizes)] fn with_itself<T: Table>(a: &T) { agree(a, a) }
#[verified(all_sizes)] fn of_any<T: Table + Eq>(v: &[T]) -> usize { if v.is_empty() { 0 } else { first(v) } }
#[verified] fn with_equal<T: Table + Eq>(a: &T, b: &T) { if a == b { agree(a, b) } } //~ that `Eq` may call equal

pub struct Pair<T> { a: T, b: T }
#[verified]
#[invariant(self.a != self.b)]
impl<T> Pair<T> {
    pub fn check(&self) where T: Eq { assert!(self.a != self.b) } //~ that `Eq` may call equal
}
pub struct Apart<T> { left: T, right: T }
#[verified(all_sizes)]
#[invariant(self.left != self.right)]
impl<T: Eq> Apart<T> {
    pub fn check(&self) { assert!(self.left != self.right) }
}
pub struct Filled<T> { items: Vec<T> }
#[verified(all_sizes)]
#[invariant(self.items.len() > 0)]
impl<T> Filled<T> {
    pub fn starts_with(&self, item: &T) -> bool where T: Eq { self.items[0] == *item }
}

// A `#[spec]` may see what `==` does not: the order of a hash set, the payload of a `None`, or past the end.
#[verified(all_sizes)] trait Head { #[spec] fn head(&self) -> Option<u8>; }
#[verified(all_sizes)] trait Twin { #[ensures(result == *self)] fn twin(&self) -> Self; }
#[verified(all_sizes)] #[requires(*a == *b)] #[ensures(a.head() == b.head())] fn alike<T: Head>(a: &T, b: &T) {}
#[verified(all_sizes)] #[ensures(implies(*a == *b, a.head() == b.head()))] fn alike_if<T: Head>(a: &T, b: &T) {}
#[verified(all_sizes)] #[ensures(result.head() == a.head())] fn twinned<T: Head + Twin>(a: &T) -> T { a.twin() }
#[verified(all_sizes)] #[ensures(result == a || result == b)] fn either<T: Head>(a: T, b: T) -> T { a }
struct Byte(u8);
struct Bag(std::collections::HashSet<u8>);
struct Maybe(Option<u8>);
struct Row(Vec<u8>);
#[verified(all_sizes)] impl Head for Byte { #[spec] fn head(&self) -> Option<u8> { Some(self.0) } }
#[verified(all_sizes)] impl Head for Bag { #[spec] fn head(&self) -> Option<u8> { self.0.iter().next() } }
#[verified(all_sizes)] impl Head for Maybe { #[spec] fn head(&self) -> Option<u8> { Some(self.0.unwrap()) } }
#[verified(all_sizes)] impl Head for Row { #[spec] fn head(&self) -> Option<u8> { Some(self.0[1]) } }
#[verified(all_sizes)] impl Twin for Row { fn twin(&self) -> Self { Row(self.0.clone()) } }
#[verified(all_sizes)] fn of_bytes() { alike(&Byte(1), &Byte(1)) }
#[verified(all_sizes)] fn of_either_row(a: Row, b: Row) -> Row { either(a, b) }
#[verified] #[requires(a.0 == b.0)] fn of_bags(a: &Bag, b: &Bag) { alike(a, b) } //~ may tell apart
#[verified] fn of_payloads() { alike(&Maybe(false.then_some(5)), &Maybe(false.then_some(6))) } //~ may tell apart
#[verified] fn of_rows(a: &Row, b: &Row) { proof! { alike_if(a, b); } } //~ may tell apart
#[verified] fn of_a_twin(a: &Row) -> Row { twinned(a) } //~ may tell apart
