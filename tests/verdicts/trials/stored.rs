//! Points, sets, maps and relations in collections.
use std::collections::{BTreeMap, BinaryHeap, HashSet};
use tarski::prelude::*;

#[verified]
#[requires(n > 0)]
pub fn join(n: usize, sets: &[Set]) -> Set {
    let mut all = Set::empty(n);
    sets.iter().for_each(|s| all |= s);
    all
}

#[verified]
pub fn rows(r: &Rel) -> Vec<Set> {
    (0..r.size()).map(|i| r.row(Point::new(i))).collect()
}

#[verified]
pub fn redirect(maps: &mut BTreeMap<Point, Map>, x: Point, heap: &mut BinaryHeap<Point>) -> Option<Point> {
    let y = heap.pop()?;
    let p = maps.get_mut(&y)?;
    p[x] = y;
    Some(p[y].max(x))
}

#[verified]
pub fn mark(seen: &mut HashSet<Point>, list: &mut [Point]) -> bool {
    list.sort();
    list.first().is_some_and(|&x| seen.insert(x))
}

#[derive(Clone)]
pub struct Layer {
    pub edges: Rel,
    pub marked: Option<Set>,
}

#[verified]
pub fn turn(layers: &mut Vec<Layer>) {
    layers.retain(|layer| layer.marked.is_some());
    if let Some(last) = layers.pop() {
        layers.insert(0, Layer { edges: last.edges.t(), marked: None });
    }
}
