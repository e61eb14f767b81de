//! Sets, maps and relations in collections.
use std::collections::{BTreeMap, VecDeque};
use tarski::prelude::*;

#[verified(all_sizes)] #[ensures(result.len() == 2 && result[0] == s && result[1] == !s)]
fn split(s: &Set) -> Vec<Set> { vec![s.clone(), !s] }
#[verified] #[ensures(result[1] == s)] fn split_wrongly(s: &Set) -> Vec<Set> { vec![s.clone(), !s] } //~ postcondition

#[verified(all_sizes)] #[requires(n > 0)] #[ensures(sets.iter().all(|s| s <= result))]
fn join(n: usize, sets: &[Set]) -> Set {
    let mut all = Set::empty(n);
    #[index(k)] #[invariant((0..k).all(|i| sets[i] <= all))]
    for s in sets { all |= s; }
    all
}
#[verified] #[requires(n > 0)] #[ensures(sets.iter().all(|s| s <= result))] //~ postcondition
fn join_first(n: usize, sets: &[Set]) -> Set { let none = Set::empty(n); sets.first().cloned().unwrap_or(none) }
#[verified] #[requires(n > 0)]
fn sized_late(n: usize, sets: &[Set]) { if let Some(s) = sets.first() { let t = s | &Set::empty(n); } } //~ universe

// Two indices may be equal.
#[verified(all_sizes)] #[requires(i < rs.len() && j < rs.len() && i != j)]
#[ensures(rs[i].contains(x, y) && rs[j] == old(rs)[j])]
fn link(rs: &mut [Rel], i: usize, j: usize, x: Point, y: Point) { rs[i].insert(x, y) }
#[verified] #[requires(i < rs.len() && j < rs.len())] #[ensures(rs[j] == old(rs)[j])] //~ postcondition
fn link_any(rs: &mut [Rel], i: usize, j: usize, x: Point, y: Point) { rs[i].insert(x, y) }
#[verified(all_sizes)] #[requires(rs.len() > 1)] #[ensures(rs[0] == old(rs)[1].t() && transitive(rs[1]))]
fn turn(rs: &mut [Rel]) { rs[0] = rs[1].t(); rs[1] = rs[0].star(); }
#[verified] #[requires(rs.len() > 1)] #[ensures(rs[0] == old(rs)[1])] fn turn_back(rs: &mut [Rel]) { rs[0] = rs[1].t(); } //~ postcondition

#[verified(all_sizes)] #[requires(ps.len() > 0)] #[ensures(ps[0][x] == y && mapping(ps[0]) && result == y)]
fn redirect(ps: &mut Vec<Map>, x: Point, y: Point) -> Point { ps[0][x] = y; ps[0][x] }
#[verified] #[requires(ps.len() > 0)] #[ensures(ps[0][y] == y)] //~ postcondition
fn redirect_other(ps: &mut Vec<Map>, x: Point, y: Point) { ps[0][x] = y; }

#[derive(Clone, PartialEq)]
struct Layer { edges: Rel, depth: u8 }
#[verified(all_sizes)] #[requires(layers.iter().all(|it| acyclic(it.edges)))] #[ensures(layers.iter().all(|it| acyclic(it.edges)))]
fn thin(layers: &mut VecDeque<Layer>, x: Point, y: Point) { if let Some(top) = layers.back_mut() { top.edges.remove(x, y); } }
#[verified] #[requires(layers.iter().all(|it| acyclic(it.edges)))] #[ensures(layers.iter().all(|it| acyclic(it.edges)))] //~ postcondition
fn thicken(layers: &mut VecDeque<Layer>, x: Point, y: Point) { if let Some(top) = layers.back_mut() { top.edges.insert(x, y); } }
#[verified(all_sizes)] #[ensures(result)] fn copied(layers: &[Layer]) -> bool { layers.to_vec() == layers }
#[verified] #[requires(a.len() == b.len())] #[ensures(result)] fn alike(a: &[Set], b: &[Set]) -> bool { a == b } //~ postcondition

#[verified(all_sizes)] #[ensures(classes[&key].contains(x))]
fn file(classes: &mut BTreeMap<u8, Set>, key: u8, none: Set, x: Point) { classes.entry(key).or_insert(none).insert(x) }
#[verified] #[ensures(classes[&key] == x)] //~ postcondition
fn file_alone(classes: &mut BTreeMap<u8, Set>, key: u8, none: Set, x: Point) { classes.entry(key).or_insert(none).insert(x) }

// What a loop or a call may change is forgotten, but for its type.
#[verified(all_sizes)] #[ensures(sets.iter().all(|s| s.contains(x)))]
fn add_to_all(sets: &mut [Set], x: Point) {
    #[invariant((0..i).all(|k| sets[k].contains(x)))]
    for i in 0..sets.len() { sets[i].insert(x); }
}
#[verified] #[requires(sets.len() > 0 && sets[0].is_empty())] #[ensures(sets[0].is_empty())] //~ postcondition
fn after_a_call(sets: &mut [Set], x: Point) { add_to_all(sets, x) }
#[verified(as_written)] #[requires(sets.len() > 0 && sets[0].is_empty())] #[ensures(sets[0].is_empty())] //~ postcondition
fn after_a_loop(sets: &mut [Set], x: Point) { #[invariant(true)] for s in sets.iter_mut() { s.insert(x); } }
#[verified(all_sizes, as_written)] #[requires(ps.len() > 0)] #[ensures(mapping(ps[0]) && result < x.size())]
fn still_typed(ps: &mut [Map], x: Point) -> usize { for p in ps.iter_mut() { p[x] = x; } ps[0][x].index() }

#[verified(all_sizes)] #[ensures(result == !s)] fn rest(s: &Set) -> Set { !s }
#[verified(all_sizes)] #[ensures(result == sets.iter().map(|s| !s).collect())]
fn rests(sets: &[Set]) -> Vec<Set> { sets.iter().map(|s| rest(s)).collect() }
#[verified] #[ensures(result == sets)] fn no_rests(sets: &[Set]) -> Vec<Set> { sets.iter().map(|s| rest(s)).collect() } //~ postcondition
#[verified(all_sizes)] #[requires(n > 0)] #[ensures(result == vec![bot(); 3])] fn blank(n: usize) -> Vec<Rel> { vec![Rel::empty(n); 3] }
#[verified] #[ensures(result == vec![a.star()])] fn of_arrays(a: &[usize], r: Rel) -> Vec<Rel> { vec![r] } //~ mixes
#[verified(all_sizes)] #[ensures(sets.contains(&s))] fn has(sets: &mut Vec<Set>, s: Set) { sets.push(s) }
#[verified] #[ensures(sets.contains(&s))] fn has_more(sets: &mut Vec<Set>, s: Set, t: Set) { sets.push(&s | &t) } //~ postcondition

// An empty collection fixes no universe.
#[trusted] fn made_up(like: &[Set]) -> Set { Set::empty(7) }
#[verified] fn uses_it(sets: &[Set]) -> Set { made_up(sets) } //~ lives on the universe
#[trusted] fn made_like(like: &Set) -> Vec<Set> { vec![like.clone()] }
#[verified(all_sizes)] fn uses_that(s: &Set) -> Vec<Set> { made_like(s) }
pub struct Parts { parts: Vec<Set> }
#[verified(all_sizes)] #[invariant(self.parts.iter().all(|s| !s.is_empty()))]
impl Parts {
    pub fn new() -> Self { Self { parts: Vec::new() } }
    pub fn add(&mut self, s: Set) { if !s.is_empty() { self.parts.push(s) } }
    pub fn add_any(&mut self, s: Set) { self.parts.push(s) } //~ invariant
    pub fn pick(&self) -> Option<Point> { Some(self.parts.last()?.choose()) }
}
pub struct Cover { parts: Vec<Set> }
#[verified] #[invariant(forall(|x: Point| self.parts.iter().any(|s| s.contains(x))) || card(top()) == 1)] //~ size of the universe
impl Cover {}

// Borrows into a collection, and subslices of one.
#[verified] #[requires(sets.len() > 1)] fn second(sets: &mut [Set]) -> &mut Set { &mut sets[1] }
#[verified(all_sizes)] #[requires(sets.len() > 2)] #[ensures(sets[2].contains(x) && sets[1] == old(sets)[1])]
fn lent(sets: &mut [Set], x: Point) { second(&mut sets[1..]).insert(x) }
#[verified] #[requires(sets.len() > 2)] #[ensures(sets[1].contains(x))] //~ postcondition
fn lent_elsewhere(sets: &mut [Set], x: Point) { second(&mut sets[1..]).insert(x) }
#[verified] #[ensures(s.contains(x))] fn put(s: &mut Set, x: Point) { s.insert(x) }
#[verified(all_sizes)] #[ensures(pair[0].contains(x) && pair[1] == old(s) && s == old(pair)[1])]
fn passed(pair: &mut [Set; 2], s: &mut Set, x: Point) { let [a, b] = pair; put(a, x); std::mem::swap(b, s) }
#[verified] #[ensures(old(pair)[0] <= pair[0])] fn passed_on(pair: &mut [Set; 2], x: Point) { put(&mut pair[0], x) } //~ postcondition
#[spec] fn disjoint(sets: &[Set]) -> bool { (0..sets.len()).all(|j| (0..j).all(|i| sets[i] & sets[j] == bot())) }
#[verified(all_sizes)] #[requires(disjoint(sets))] #[ensures(disjoint(sets))]
fn shrink(sets: &mut [Set], t: &Set) { if let Some(last) = sets.last_mut() { *last -= t } }
#[verified] #[requires(disjoint(sets))] #[ensures(disjoint(sets))] //~ postcondition
fn grow(sets: &mut [Set], t: &Set) { if let Some(last) = sets.last_mut() { *last |= t } }
#[verified(all_sizes)] #[ensures(result == sets.iter().filter(|s| s.contains(x)).count())]
fn holders(sets: &[Set], x: Point) -> usize { let mut count = 0; for s in sets { if s.contains(x) { count += 1 } } count }
