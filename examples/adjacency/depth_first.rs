//! Depth-first search by recursion.

use tarski::prelude::*;

/// For each node, whether `source` reaches it.
#[verified(all_sizes)]
#[requires(in_range(graph) && source < graph.len())]
#[ensures(result.len() == graph.len() && result == graph.star()[source])]
pub fn reached(graph: &[Vec<usize>], source: usize) -> Vec<bool> {
    let mut marked = vec![false; graph.len()];
    explore(graph, source, &mut marked);
    marked
}

/// Marks `node` and some nodes that it reaches. No edge leads from a newly marked node to an unmarked one.
#[verified(all_sizes)]
#[requires(in_range(graph) && marked.len() == graph.len() && node < graph.len() && !marked[node])]
#[ensures(old(marked) | node <= marked && marked <= old(marked) | graph.star()[node])]
#[ensures(graph.read(marked - old(marked)) <= marked)]
#[variant(card(!marked))]
fn explore(graph: &[Vec<usize>], node: usize, marked: &mut [bool]) {
    marked[node] = true;
    #[index(k)]
    #[invariant(old(marked) | node <= marked && marked <= old(marked) | graph.star()[node])]
    #[invariant(graph.read(marked - old(marked) - node) | entries(graph[node][..k]) <= marked)]
    for &next in &graph[node] {
        if !marked[next] {
            explore(graph, next, marked);
        }
    }
}
