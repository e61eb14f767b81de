//! Points in collections, and any relation in an enum.
use std::collections::{BTreeMap, HashSet};
use tarski::prelude::*;

#[verified(all_sizes)] #[ensures(result.len() == 2 && result[0] == x && result[1] == p[x])]
fn step(p: &Map, x: Point) -> Vec<Point> { let mut path = vec![x]; path.push(p[x]); path }
#[verified] #[ensures(result[0] == p[x])] fn step_back(p: &Map, x: Point) -> Vec<Point> { vec![x, p[x]] } //~ postcondition
#[verified(all_sizes)] #[ensures(forall(|i: usize| implies(i < list.len(), s.contains(list[i]))))]
fn add_all(s: &mut Set, list: &[Point]) {
    #[index(k)] #[invariant(forall(|i: usize| implies(i < k, s.contains(list[i]))))]
    for &x in list { s.insert(x); }
}
#[verified] #[ensures(forall(|i: usize| implies(i < list.len(), s.contains(list[i]))))] //~ postcondition
fn add_one(s: &mut Set, list: &[Point]) { if let Some(&x) = list.first() { s.insert(x); } }
#[verified(all_sizes)] #[requires(list.len() > 0)] #[ensures(result < s.size() && list.contains(&list[0]))]
fn number(s: &Set, list: &[Point]) -> usize { list[0].index() }
#[verified(all_sizes)] #[requires(a.len() > 0 && b.len() > 0 && a[0] == b[0])] #[ensures(result)]
fn heads(a: &[Point], b: &[Point]) -> bool { a[..1] == b[..1] }
#[verified(all_sizes)] #[requires(edges.len() > 0)] #[ensures(edges[0].0 == old(edges)[0].1)]
fn turn(edges: &mut [(Point, Point)]) { let (x, y) = &mut edges[0]; std::mem::swap(x, y) }
#[verified(all_sizes)] #[ensures(result == Some(x))]
fn kept(map: &mut BTreeMap<u8, Point>, x: Point) -> Option<Point> { map.insert(1, x); map.get(&1).copied() }
#[verified] fn popped(stack: &mut Vec<Point>) -> Point { stack.pop().unwrap() } //~ unwrap
#[trusted] fn anywhere() -> Vec<Point> { vec![Point::new(99)] }
#[verified] fn uses_it(s: &mut Set) { add_all(s, &anywhere()) } //~ lives on the universe

enum Found { Nothing, One(Point), Many { all: Set } }
#[verified(all_sizes)] #[ensures(matches!(found, Found::Nothing) || result <= s)]
fn within(found: Found, s: &Set) -> Set {
    match found { Found::Nothing => !s, Found::One(x) => &Set::single(s.size(), x) & s, Found::Many { all } => &all & s }
}
#[verified] fn chosen(found: Result<Set, Point>) -> Point { match found { Ok(all) => all.choose(), Err(x) => x } } //~ choose

#[verified] fn as_keys(seen: &HashSet<Set>) {} //~ `Hash` of `Set`
