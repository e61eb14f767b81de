//! Points as keys and in heaps, and what a loop head knows of the points in a collection.
use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap, HashMap, HashSet};
use tarski::prelude::*;

#[verified(all_sizes)] #[ensures(seen.contains(&p[x]) && result == !old(seen).contains(&p[x]))]
fn visit(seen: &mut HashSet<Point>, p: &Map, x: Point) -> bool { seen.insert(p[x]) }
#[verified] #[ensures(seen.contains(&x))] fn visit_other(seen: &mut HashSet<Point>, p: &Map, x: Point) { seen.insert(p[x]); } //~ postcondition
#[verified(all_sizes)] #[ensures(seen == old(seen) | x)] fn as_a_set(seen: &mut HashSet<Point>, x: Point) { seen.insert(x); }
#[verified] #[ensures(entries(list) == x)] fn as_one(list: &mut Vec<Point>, x: Point) { list.push(x) } //~ postcondition
#[verified(all_sizes)] #[ensures(result == Some(3) && depth[&x] == 3)]
fn noted(depth: &mut HashMap<Point, u8>, x: Point) -> Option<u8> { depth.insert(x, 3); depth.get(&x).copied() }
#[verified] fn looked_up(depth: &mut HashMap<Point, u8>, x: Point, y: Point) -> u8 { depth.insert(x, 3); depth[&y] } //~ counterexample
#[verified(all_sizes)] #[ensures(weight.contains_key(&(x, y)))]
fn weigh(weight: &mut BTreeMap<(Point, Point), u8>, x: Point, y: Point) { weight.insert((x, y), 1); }
#[verified] #[ensures(weight.contains_key(&(y, x)))] //~ postcondition
fn weigh_back(weight: &mut BTreeMap<(Point, Point), u8>, x: Point, y: Point) { weight.insert((x, y), 1); }

// No collection holds a missing node, or a set.
#[verified(all_sizes)] #[ensures(!seen.contains(&last().succ()) && !seen.contains(&Point::new(s.size())))]
fn missing(seen: &HashSet<Point>, s: &Set) {}
#[verified] #[requires(seen.contains(&Point::ZERO))] #[ensures(seen.contains(&s))] fn not_one(seen: &HashSet<Point>, s: &Set) {} //~ postcondition
#[verified] #[ensures(seen.contains(&0))] fn a_number(seen: &HashSet<Point>) {} //~ mixes

// The library orders points by their numbers.
#[verified(all_sizes)] #[ensures(result == x.precedes(y))] fn earlier(x: Point, y: Point) -> bool { x < y }
#[verified(all_sizes)] #[ensures(result.index() == x.index().max(y.index()) && result == x.max(y))]
fn later(x: Point, y: Point) -> Point { x.max(y) }
#[verified] #[ensures(x.max(y) == x)] fn always_first(x: Point, y: Point) {} //~ postcondition
#[verified(all_sizes)] #[requires(list.len() > 1)] #[ensures(list[0].index() <= list[1].index())]
fn in_order(list: &mut [Point]) { list.sort() }
#[verified] #[requires(list.len() > 1)] #[ensures(list[0] == list[1])] fn all_one(list: &mut [Point]) { list.sort() } //~ postcondition
#[verified(all_sizes)] #[requires(nodes.contains(&x))] #[ensures(result.index() <= x.index())]
fn least(nodes: &BTreeSet<Point>, x: Point) -> Point { *nodes.first().unwrap() }
#[verified] #[requires(nodes.contains(&x))] #[ensures(result == x)] //~ postcondition
fn only(nodes: &BTreeSet<Point>, x: Point) -> Point { *nodes.first().unwrap() }
#[verified(all_sizes)] #[ensures(result.0 <= 5)]
fn nearest(queue: &mut BinaryHeap<Reverse<(u8, Point)>>, x: Point) -> (u8, Point) { queue.push(Reverse((5, x))); queue.pop().unwrap().0 }
#[verified] #[ensures(result == x)] fn top(heap: &mut BinaryHeap<Point>, x: Point) -> Point { heap.push(x); heap.pop().unwrap() } //~ postcondition
#[verified(all_sizes)] #[ensures(result.len() == s.size() && result.iter().all(|x| x.index() < s.size()))]
fn all_nodes(s: &Set) -> Vec<Point> { (0..s.size()).map(|i| Point::new(i)).collect() }
#[verified] fn too_many(s: &Set) -> Vec<Point> { (0..=s.size()).map(|i| Point::new(i)).collect() } //~ counterexample

// At a loop head each entry is a node, but no certain one. That holds out of range and in a `None` too.
#[verified(all_sizes, as_written)] #[ensures(list.iter().all(|y| y.index() < p.size()) && point(list[list.len()]))]
fn follow(list: &mut Vec<Point>, p: &Map) { for i in 0..list.len() { list[i] = p[list[i]]; } }
#[verified(as_written)] #[requires(list.len() > 0)] #[ensures(list[0] == Point::ZERO)] //~ postcondition
fn not_zero(list: &mut Vec<Point>, p: &Map) { #[invariant(true)] for i in 0..list.len() { list[i] = p[list[i]]; } }
#[verified(as_written)] #[ensures(false)] //~ postcondition
fn popped(mut stack: Vec<Point>, x: Point) {
    let mut last = stack.get(9).copied();
    #[invariant(point(last.unwrap()) && point(stack[stack.len()]))] #[variant(stack.len())]
    while let Some(y) = stack.pop() { last = stack.last().copied(); }
}
#[verified(as_written)] #[ensures(false)] //~ postcondition
fn rows(rows: &mut Vec<Vec<Option<Point>>>, x: Point) {
    rows.push(vec![None, Some(x)]);
    #[invariant(rows.len() > 0)] for i in 0..rows.len() { rows[i].insert(0, None); rows[i].reverse(); }
}
#[verified(as_written)] #[ensures(seen.len() <= 1)] //~ postcondition
fn many(seen: &mut HashSet<Point>, p: &Map) { seen.clear(); #[invariant(true)] for x in p.points() { seen.insert(x); } }

// Inference reads a list of points as a set of nodes.
#[verified(all_sizes)] #[ensures(result == r.star()[x])]
fn reach(r: &Rel, x: Point) -> Set {
    let (mut seen, mut stack) = (Set::single(r.size(), x), vec![x]);
    while let Some(u) = stack.pop() { for v in r.row(u).iter() { if !seen.contains(v) { seen.insert(v); stack.push(v); } } }
    seen
}
