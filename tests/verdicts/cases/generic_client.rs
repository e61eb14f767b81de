//! The contracts of another crate's generic items.
use generic_library::{Even, Marked, Pile, Small, Span, Table, digit_of, even_of, larger, last_entry};
use generic_library::{below, count_of, greatest, head, least, pick, same, sort_two};
use std::collections::BTreeMap;
use std::cmp::Reverse;
use tarski::prelude::*;

#[verified(all_sizes)] #[ensures(result == 7)] fn of_numbers() -> i8 { larger(-3, 7) }
#[verified] #[ensures(result == 7)] fn reversed() -> u8 { larger(Reverse(3), Reverse(7)).0 } //~ postcondition
#[verified] #[ensures(result)] fn of_floats(x: f64) -> bool { generic_library::same(x, x) } //~ postcondition
#[verified(all_sizes)] fn width(a: u8, b: u8) -> u8 { let span = Span::new(a, b); span.high() - span.low() }
#[verified] fn backwards(span: &Span<u8>) -> u8 { span.low() - span.high() } //~ overflow


// The caller's own types.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)] struct Edge { weight: u32, is_red: bool }
#[verified(all_sizes)] #[ensures(result.weight >= a.weight)] fn heavier(a: Edge, b: Edge) -> Edge { larger(a, b) }
#[verified] #[ensures(result.is_red >= a.is_red)] fn redder(a: Edge, b: Edge) -> Edge { larger(a, b) } //~ postcondition
#[verified(all_sizes)] #[ensures(result == 3)] fn turned() -> u8 { larger(Reverse(3), Reverse(7)).0 }
#[verified(all_sizes)] fn compares(a: u8) { assert!(same((a, true), (a, true)) && !same(Some(a), None) && below((a, 1u8), (a, 2u8))) }
#[verified] fn compares_wrongly(a: u8) { assert!(below((a, 2u8), (a, 1u8))) } //~ assertion
#[verified(all_sizes)] fn is_lawless<U: PartialOrd + Copy>(a: U, b: U) { assert!(below(a, b) == (b > a) && same(a, b) == (b == a)) }
#[verified] fn is_not_reflexive<U: PartialEq + Copy>(a: U) { assert!(same(a, a)) } //~ assertion
#[verified(all_sizes)] fn picks() { assert!(pick([(1u8, true), (2, false)], 1).0 == 2) }
#[verified] fn picks_past() { pick([1u8, 2], 2); } //~ precondition
#[verified(all_sizes)] #[requires(a.len() == 2)] #[ensures(a[0].weight <= a[1].weight && permutation(a, old(a)))]
fn sorts(a: &mut [Edge]) { sort_two(a) }
#[verified] #[requires(a.len() == 2)] #[ensures(a[0].is_red <= a[1].is_red)] fn sorts_colours(a: &mut [Edge]) { sort_two(a) } //~ postcondition
#[verified(all_sizes)] fn first_row(a: &[Vec<u8>]) { if let Some(row) = head(a) { assert!(row.len() == a[0].len()) } }
#[verified] fn any_row(a: &[Vec<u8>]) { assert!(head(a).is_some()) } //~ assertion
#[verified(bound = 3)] #[requires(a.len() > 0)] fn lightest(a: &[Edge]) { assert!(least(a).unwrap().weight <= a[0].weight) }
#[verified] #[requires(a.len() > 0)] fn heaviest(a: &[Edge]) { assert!(least(a).unwrap().weight >= a[0].weight) } //~ assertion
#[verified(all_sizes)] #[requires(map.contains_key(&(1, 2)))] #[ensures(result == map[&(1, 2)])]
fn looks_up(map: &BTreeMap<(u8, u8), u8>) -> u8 { count_of(map, &(1, 2)) }
#[verified] #[requires(map.contains_key(&(1, 2)))] fn swaps_the_key(map: &BTreeMap<(u8, u8), u8>) -> u8 { count_of(map, &(2, 1)) } //~ precondition
#[verified] fn of_few_values() { greatest(true); } //~ quantifies over a type parameter

#[verified(all_sizes)] fn spans(a: Edge, b: Edge) -> u32 { let span = Span::new(a, b); assert!(span.ends() == 2); span.high().weight - span.low().weight }
#[verified] fn spans_backwards(span: &Span<Edge>) -> u32 { span.low().weight - span.high().weight } //~ overflow
#[verified(all_sizes)] fn piles(row: Vec<u8>) { let (mut pile, length) = (Pile::new(), row.len()); pile.push(row); assert!(pile.get(0).len() == length) }
#[verified] fn piles_past(edge: Edge) { let mut pile: Pile<Edge> = Pile::default(); pile.push(edge); pile.get(1); } //~ precondition

// The contracts of traits.
struct Large(u8);
#[verified(all_sizes)] impl Small for Large { fn digit(&self) -> u8 { 99 } } //~ postcondition
#[verified(all_sizes)] impl Small for Edge { fn digit(&self) -> u8 { self.is_red as u8 } }
#[verified(all_sizes)] #[ensures(result < 10)] fn of_an_edge(edge: &Edge) -> u8 { digit_of(edge) }
#[verified(all_sizes)] #[ensures(result < 19)] fn of_any<T: Small>(it: &T) -> u8 { it.digit() + digit_of(it) }
#[verified(all_sizes)] #[ensures(result < 19)] fn of_a_pile(it: &Pile<Edge>) -> u8 { it.digit() + digit_of(it) }
#[verified] fn of_a_truth() -> u8 { of_any(&true) } //~ nothing shows that `bool` keeps it

struct Bytes(Vec<u8>);
#[verified(all_sizes)]
impl Table for Bytes {
    #[spec] fn rows(&self) -> usize { self.0.len() }
    #[spec] fn holds(&self, entry: u8, is_last: bool) -> bool { !is_last || entry == self.0[self.0.len() - 1] }
    fn count(&self) -> usize { self.0.len() }
    fn entry(&self, at: usize) -> u8 { self.0[at] }
}
#[verified(all_sizes)] fn last_byte(it: &Bytes) { if !it.is_blank() { assert!(last_entry(it) == it.0[it.0.len() - 1]) } }
#[verified] fn no_byte(it: &Bytes) -> u8 { last_entry(it) } //~ precondition
#[verified(all_sizes)] fn of_a_number() { assert!(last_entry(&7u8) == 6) }
#[verified] fn of_zero() -> u8 { last_entry(&0u8) } //~ precondition
#[verified(all_sizes)] #[requires(a.rows() > 1)] fn of_tables<A: Table>(a: &A) -> u8 { last_entry(a) ^ a.entry(1) }
#[verified] #[requires(a.rows() > 1)] fn of_the_other<A: Table, T: Table>(a: &A, b: &T) -> u8 { last_entry(b) } //~ precondition

// The other crate has an `impl` for each `Marked` type, which a macro writes.
struct Held<T>(T);
impl Marked for Held<Large> {}
#[verified(all_sizes)] impl<T: Copy> Even for Held<T> { fn even(&self) -> u8 { 2 } }
#[verified(all_sizes)] fn is_even(it: &Held<u8>) { assert!(even_of(it) % 2 == 0) }
#[verified] fn is_odd(it: &Held<Large>) { assert!(even_of(it) % 2 == 0) } //~ `Large: Copy` is not satisfied

// A `#[spec]` means another thing for each type.
use generic_library::{Topped, count_all, tops};
#[verified(all_sizes)]
impl Topped for Large { type Item = (u8, bool); #[spec] fn top(&self) -> (u8, bool) { (self.0, true) } fn peek(&self) -> (u8, bool) { (self.0, true) } }
#[verified(all_sizes)]
impl Topped for Held<u8> { type Item = u8; #[spec] fn top(&self) -> u8 { self.0 / 2 } fn peek(&self) -> u8 { self.0 / 2 } }
#[verified(all_sizes)] fn both_tops() { assert!(tops(&Large(4), &Held(4u8)) == ((4, true), 2)) }
#[verified] fn one_top() { let (a, b) = tops(&Large(4), &Held(4u8)); assert!(a.0 == b) } //~ assertion
#[verified] fn in_a_recursion(a: &[u8]) -> usize { count_all(a) } //~ where these types cannot be put in
