//! Topological sorting: a node is listed when a depth-first search has finished with it.

use tarski::prelude::*;

/// `order` has each node of `listed` once, and only after all that the node has an edge to.
#[spec]
fn respects(graph: &[Vec<usize>], listed: &[bool], order: &[usize]) -> bool {
    entries(order) == listed
        && order.len() == card(listed)
        && forall(|at: usize| implies(at < order.len(), entries(graph[order[at]]) <= entries(order[..at])))
}

/// All nodes, each after those that it has an edge to. Reverse the list to make all edges lead forwards.
#[verified(all_sizes)]
#[requires(in_range(graph) && acyclic(graph))]
#[ensures(result.len() == graph.len() && (0..graph.len()).all(|node| result.contains(&node)))]
#[ensures(forall(|at: usize| implies(at < result.len(), entries(graph[result[at]]) <= entries(result[..at]))))]
pub fn dependencies_first(graph: &[Vec<usize>]) -> Vec<usize> {
    let mut listed = vec![false; graph.len()];
    let mut order = Vec::new();
    #[invariant(respects(graph, &listed, &order) && listed[..node].iter().all(|&is_listed| is_listed))]
    for node in 0..graph.len() {
        list(graph, node, &mut listed, &mut order);
    }
    order
}

/// Without cycles, no call from within this one lists `node`, and each reaches fewer nodes.
#[verified(all_sizes)]
#[requires(in_range(graph) && acyclic(graph) && node < graph.len())]
#[requires(listed.len() == graph.len() && respects(graph, listed, order))]
#[ensures(respects(graph, listed, order))]
#[ensures(old(listed) | node <= listed && listed <= old(listed) | graph.star()[node])]
#[variant(graph.star()[node])]
fn list(graph: &[Vec<usize>], node: usize, listed: &mut [bool], order: &mut Vec<usize>) {
    if listed[node] {
        return;
    }
    #[index(k)]
    #[invariant(respects(graph, listed, order))]
    #[invariant(old(listed) | entries(graph[node][..k]) <= listed && listed <= old(listed) | graph.plus()[node])]
    for &next in &graph[node] {
        list(graph, next, listed, order);
    }
    listed[node] = true;
    order.push(node);
}
