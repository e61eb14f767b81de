//! The oracle's relations: sets of pairs over a set of elements, by the textbook definitions.

use std::collections::BTreeSet;

pub type Elements = BTreeSet<i128>;
pub type Pairs = BTreeSet<(i128, i128)>;

pub fn all_where(universe: &Elements, related: impl Fn(i128, i128) -> bool) -> Pairs {
    universe.iter().flat_map(|&x| universe.iter().map(move |&y| (x, y))).filter(|&(x, y)| related(x, y)).collect()
}

pub fn compose(a: &Pairs, b: &Pairs) -> Pairs {
    a.iter().flat_map(|&(x, via)| b.iter().filter(move |pair| pair.0 == via).map(move |&(_, y)| (x, y))).collect()
}

pub fn transpose(a: &Pairs) -> Pairs {
    a.iter().map(|&(x, y)| (y, x)).collect()
}

pub fn star(a: &Pairs, universe: &Elements) -> Pairs {
    universe.iter().fold(all_where(universe, |x, y| x == y), |paths, _| &paths | &compose(&paths, a))
}

pub fn successors(a: &Pairs, x: i128) -> Vec<i128> {
    a.iter().filter(|pair| pair.0 == x).map(|pair| pair.1).collect()
}

pub fn is_mapping(a: &Pairs, universe: &Elements) -> bool {
    universe.iter().all(|&x| successors(a, x).len() == 1)
}

/// Following parents for long enough ends at a node that is its own parent.
pub fn is_forest(a: &Pairs, universe: &Elements) -> bool {
    let last = |x: i128| universe.iter().fold(x, |node, _| successors(a, node)[0]);
    is_mapping(a, universe) && universe.iter().all(|&x| a.contains(&(last(x), last(x))))
}
