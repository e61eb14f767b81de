//! Kruskal's algorithm on a list of weighted edges, with the sets of `tarski-union-find`.
//!
//! `kruskal` is proved to keep each edge that joins two trees, and `greedy.rs` proves that no choice is lighter. A
//! formula cannot say "for each slice", so `no_rival_is_lighter` says it of a parameter.

mod components;
mod greedy;

use components::{Link, at_the_next_index, first, lie_below};
use greedy::{greed_is_lightest, greed_makes_a_forest, greed_spans, is_forest, is_greedy, spans, weight_from};
use tarski::prelude::*;
use tarski_union_find::UnionFind;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Edge {
    pub ends: Link,
    pub weight: u32,
}

#[spec]
fn links(edges: &[Edge]) -> Vec<Link> {
    edges.iter().map(|edge| edge.ends).collect()
}

#[spec]
fn weights(edges: &[Edge]) -> Vec<u32> {
    edges.iter().map(|edge| edge.weight).collect()
}

/// The total weight of the marked edges.
#[spec]
fn weight(edges: &[Edge], marks: &[bool]) -> u64 {
    weight_from(0, weights(edges), marks)
}

/// Sorts the edges of a graph on `n` nodes by weight, and marks those of a lightest spanning forest.
#[verified(all_sizes)]
#[requires(lie_below(links(edges), n))]
#[ensures(permutation(edges, old(edges)) && sorted(weights(edges)) && lie_below(links(edges), n))]
#[ensures(is_greedy(links(edges), result) && is_forest(links(edges), result) && spans(links(edges), result))]
pub fn kruskal(n: usize, edges: &mut [Edge]) -> Vec<bool> {
    edges.sort_unstable_by_key(|edge| edge.weight);
    let kept = mark_in_order(n, edges);
    proof! {
        greed_makes_a_forest(links(edges), kept);
        greed_spans(links(edges), kept, edges.len());
    }
    kept
}

#[verified(all_sizes)]
#[requires(lie_below(links(edges), n))]
#[ensures(result.len() == edges.len() && is_greedy(links(edges), result))]
fn mark_in_order(n: usize, edges: &[Edge]) -> Vec<bool> {
    let mut trees = UnionFind::new(n);
    let mut kept = Vec::new();
    #[index(i)]
    #[invariant(trees.len() == n && trees.partition() == wcc(first(i, links(edges))))]
    #[invariant(kept.len() == i && is_greedy(links(edges), kept))]
    for edge in edges {
        proof! { at_the_next_index(links(edges), i); }
        kept.push(trees.union(edge.ends.0, edge.ends.1));
    }
    kept
}

/// Whichever of the edges `rival` marks: if they span the graph, they weigh no less than the result of `kruskal`.
#[verified(all_sizes)]
#[requires(lie_below(links(edges), n))]
#[ensures(permutation(edges, old(edges)) && is_forest(links(edges), result) && spans(links(edges), result))]
#[ensures(implies(spans(links(edges), rival), weight(edges, result) <= weight(edges, rival)))]
pub fn no_rival_is_lighter(n: usize, edges: &mut [Edge], rival: &[bool]) -> Vec<bool> {
    let kept = kruskal(n, edges);
    proof! {
        if spans(links(edges), rival) {
            greed_is_lightest(n, links(edges), weights(edges), kept, rival, 0, 0);
        }
    }
    kept
}

fn main() {
    let roads = [(0, 1, 4), (1, 2, 2), (0, 2, 5), (2, 3, 7), (1, 3, 3), (4, 5, 1)];
    let mut edges = roads.map(|(a, b, weight)| Edge { ends: (a, b), weight });
    let kept = kruskal(6, &mut edges);
    for (edge, _) in edges.iter().zip(kept).filter(|(_, is_kept)| *is_kept) {
        println!("{:?} weighs {}", edge.ends, edge.weight);
    }
}

/// That the specification says what one expects, by trying each subset of the edges.
#[test]
fn agrees_with_exhaustive_search() {
    let mut rng = fastrand::Rng::with_seed(3);
    for _ in 0..100 {
        let n = rng.usize(1..6);
        let edge = |_| Edge { ends: (rng.usize(..n), rng.usize(..n)), weight: rng.u32(..4) };
        let mut edges = Vec::from_iter((0..8).map(edge));
        let kept = kruskal(n, &mut edges);
        // Fewest components, then least weight, then fewest edges.
        let score = |is_marked: &dyn Fn(usize) -> bool| {
            let marked = Vec::from_iter((0..edges.len()).filter(|&i| is_marked(i)).map(|i| edges[i]));
            let mut colours = Vec::from_iter(0..n);
            for &Edge { ends: (a, b), .. } in &marked {
                let (from, to) = (colours[a], colours[b]);
                colours.iter_mut().filter(|colour| **colour == from).for_each(|colour| *colour = to);
            }
            let components = (0..n).filter(|colour| colours.contains(colour)).count();
            (components, marked.iter().map(|edge| edge.weight).sum::<u32>(), marked.len())
        };
        let best = (0..1 << edges.len()).map(|subset| score(&|i| subset >> i & 1 == 1)).min();
        assert_eq!(Some(score(&|i| kept[i])), best);
    }
}
