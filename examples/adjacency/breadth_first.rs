//! Breadth-first search with a queue.

use std::collections::VecDeque;

use tarski::prelude::*;

/// The nodes that `source` reaches, in the order in which they leave the queue. That there are as many as it reaches
/// means that none comes twice.
#[verified(all_sizes)]
#[requires(in_range(graph) && source < graph.len())]
#[ensures(entries(result) == graph.star()[source] && result.len() == card(graph.star()[source]))]
pub fn visit_order(graph: &[Vec<usize>], source: usize) -> Vec<usize> {
    let mut found = vec![false; graph.len()];
    let mut queue = VecDeque::new();
    let mut order = Vec::new();
    found[source] = true;
    queue.push_back(source);
    #[invariant(found == entries(order) | entries(queue) && card(found) == order.len() + queue.len())]
    #[invariant(found[source] && found <= graph.star()[source] && graph.read(entries(order)) <= found)]
    #[variant(graph.len() - order.len())]
    while let Some(node) = queue.pop_front() {
        #[index(k)]
        #[invariant(found == entries(order) | entries(queue) | node && card(found) == order.len() + queue.len() + 1)]
        #[invariant(found[source] && found <= graph.star()[source] && graph.read(entries(order)) <= found)]
        #[invariant(entries(graph[node][..k]) <= found)]
        for &next in &graph[node] {
            if !found[next] {
                found[next] = true;
                queue.push_back(next);
            }
        }
        order.push(node);
    }
    order
}
