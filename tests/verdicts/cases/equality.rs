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
