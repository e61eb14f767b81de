//! Writes through borrows into rows, fields and subslices, and what lies where no value is.
use std::collections::HashMap;
use tarski::prelude::*;

#[verified] #[requires(i < a.len() && j < a.len())] #[ensures(a[i].len() == old(a)[i].len() + 1)] //~ counterexample
fn may_be_equal(a: &mut [Vec<u8>], i: usize, j: usize) { a[i].push(0); a[j].push(0); }
#[verified(all_sizes)] #[requires(i < j && j < a.len())] #[ensures(a[i].len() == old(a)[i].len() + 1)]
fn differ(a: &mut [Vec<u8>], i: usize, j: usize) { a[i].push(0); a[j].push(0); }

#[verified(all_sizes)] #[requires(a.len() == 2)] #[ensures(a[0].is_empty() && a[1] == old(a)[1])]
fn keeps_its_index(a: &mut [Vec<u8>]) { let mut i = 0; let row = &mut a[i]; i = 1; row.clear(); }
#[verified(all_sizes)] #[requires(a.len() == 2 && a[0] == (1, 0))] #[ensures(a[1] == (7, 8) && a[0] == (1, 0))]
fn index_in_the_entry(a: &mut [(usize, u8)]) { a[a[0].0] = (7, 8); }

#[verified(all_sizes)] #[requires(a.len() == 4)] #[ensures(a[3] == 1 && a[0] == 2 && a[1] == old(a)[1])]
fn halves(a: &mut [u8]) { let (low, high) = a.split_at_mut(2); high[1..][0] = 1; low[0] = 2; }
#[verified(all_sizes)] fn any(a: &mut [u8]) {}
#[verified(all_sizes)] #[requires(a.len() == 3)] #[ensures(a[0] == old(a)[0])] fn lends_the_rest(a: &mut [u8]) { any(&mut a[1..]); }
#[verified] #[requires(a.len() == 3)] #[ensures(a[1] == old(a)[1])] //~ counterexample
fn lends_it(a: &mut [u8]) { any(&mut a[1..]); }
#[verified] #[requires(j <= a.len())] fn backwards(a: &[u8], i: usize, j: usize) -> &[u8] { &a[i..j] } //~ out of bounds

#[verified(all_sizes)] #[requires(g.len() > 0 && g[0].len() == 1)]
fn keeps_the_rows(g: &mut [Vec<u8>]) { for _ in 0..2 { g[0][0] = 1; } }
#[verified] #[requires(g.len() > 0 && g[0].len() == 1)]
fn shortens_a_row(g: &mut [Vec<u8>]) { for _ in 0..2 { g[0][0] = 1; g[0].pop(); } } //~ out of bounds

#[verified(all_sizes)] #[ensures(s.last().is_none_or(|top| top.1 == 1))]
fn through_an_option(s: &mut Vec<(u8, u8)>) { if let Some((_, x)) = s.last_mut() { *x = 1; } }
#[verified] #[ensures(m.get(&1) == old(m).get(&1))] //~ counterexample
fn through_a_map(m: &mut HashMap<u8, u8>, key: u8) { if let Some(x) = m.get_mut(&key) { *x = 0; } }
#[verified] fn beside_a_borrow(a: &mut u8) { let mut both = (a, vec![0u8]); both.1.push(1); } //~ cannot be `mut`
#[verified] fn asked_twice(a: u8, b: u8) -> u8 { match (a, b) { (x, _) | (_, x) if x > 0 => 1, _ => 0 } } //~ overlap
enum Shape { Dot, Line(u8), Frame(u8, u8) }
#[verified(all_sizes)]
fn of_two_variants(s: Shape) -> u8 { match s { Shape::Line(x) | Shape::Frame(_, x) if x > 1 => x - 2, _ => 0 } }
#[verified(all_sizes)] fn asked_once(r: Result<u8, u8>) -> u8 { match r { Ok(x) | Err(x) if x > 0 => x - 1, _ => 0 } }

#[verified] #[requires(a.len() == 0)]
fn payload_of_none(a: &[u8]) {
    let mut none = (0u8..0).map(|_| 0u8).chain(a.iter().map(|x| x - x)).map(|x| x - 1).next();
    #[invariant(none.is_none() && none.unwrap() < 0)] //~ does not hold on entry
    for _ in 0..1 { none = none; }
}

struct Wrapped { x: usize }
#[spec] fn lowered(a: &[u8]) -> Vec<u8> { a.iter().map(|x| x - 1).collect() }
#[verified(all_sizes)] #[ensures(x >= 0)] fn natural(x: usize) {}
#[verified(all_sizes)] #[ensures(x >= 0)] fn byte(x: u8) {}
#[verified(all_sizes)] #[ensures(a.iter().all(|x| x >= 0))] fn bytes(a: &[u8]) {}
#[verified] fn unfit_field() { proof! { natural(Wrapped { x: 0 - 1 }.x); } } //~ precondition of `natural`
#[verified] #[requires(a.len() > 0)] fn unfit_entry(a: &[u8]) { proof! { byte(lowered(a)[0]); } } //~ precondition of `byte`
#[verified] fn unfit_list(a: &[u8]) { proof! { bytes(lowered(a)); } } //~ may be no value
#[verified(all_sizes)] #[requires(a.len() > 0)] fn fit_list(a: &[u8]) { proof! { bytes(a[1..]); } }

#[verified(inline)] fn before_last(a: &[u8]) -> usize { a.len() - 2 }
#[verified(inline)] fn set_at(a: &mut [u8], i: usize) { a[i] = 1; }
#[verified(all_sizes)] #[requires(a.len() > 2)] #[ensures(a[before_last(a)] == 1)]
fn inlines(a: &mut [u8]) { for _ in 0..2 { set_at(a, 0); } let i = before_last(a); set_at(&mut a[1..], i - 1); }
#[verified] fn inlines_wrongly(a: &[u8]) -> usize { before_last(a) } //~ overflow
#[verified(all_sizes)] fn unsaid(x: u8) -> Option<u8> { None }
#[verified(inline)] fn passed_on(x: u8) -> Option<u8> { unsaid(x) }
#[verified] #[ensures(passed_on(a) == passed_on(b))] fn no_meaning(a: u8, b: u8) {} //~ no meaning in a formula
#[verified(inline)] fn again(x: u8) { again(x) } //~ cannot call itself
