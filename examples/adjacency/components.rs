//! The connected components of an undirected graph, each filled from a stack.

use tarski::prelude::*;

const UNLABELLED: usize = usize::MAX;

/// Each label is below `limit`, and is a node from which its bearer can be reached.
#[spec]
fn are_roots(graph: &[Vec<usize>], label: &[usize], limit: usize) -> bool {
    (0..graph.len()).all(|v| label[v] == UNLABELLED || label[v] < limit && graph.star().contains(label[v], v))
}

/// If `node` has a label, its neighbours have the same.
#[spec]
fn has_spread(graph: &[Vec<usize>], label: &[usize], node: usize) -> bool {
    label[node] == UNLABELLED || graph[node].iter().all(|&next| label[next] == label[node])
}

#[spec]
fn unlabelled(label: &[usize]) -> usize {
    label.iter().filter(|&&own| own == UNLABELLED).count()
}

/// Two nodes get the same label exactly if a path joins them.
#[verified(all_sizes)]
#[requires(in_range(graph) && graph == graph.t())]
#[ensures(result.len() == graph.len())]
#[ensures(relation(graph.len(), |a, b| result[a] == result[b]) == graph.star())]
pub fn labels(graph: &[Vec<usize>]) -> Vec<usize> {
    let mut label = vec![UNLABELLED; graph.len()];
    #[invariant(are_roots(graph, &label, root) && (0..graph.len()).all(|v| has_spread(graph, &label, v)))]
    #[invariant(!label[..root].contains(&UNLABELLED))]
    for root in 0..graph.len() {
        if label[root] == UNLABELLED {
            fill(graph, root, &mut label);
        }
    }
    label
}

/// Labels the component of `root` with that node.
#[verified(all_sizes)]
#[requires(in_range(graph) && graph == graph.t() && label.len() == graph.len() && root < graph.len())]
#[requires(label[root] == UNLABELLED && are_roots(graph, label, root))]
#[requires((0..graph.len()).all(|v| has_spread(graph, label, v)))]
#[ensures(are_roots(graph, label, root + 1) && (0..graph.len()).all(|v| has_spread(graph, label, v)))]
#[ensures(label[root] == root && (0..graph.len()).all(|v| label[v] == old(label)[v] || label[v] == root))]
fn fill(graph: &[Vec<usize>], root: usize, label: &mut [usize]) {
    let mut stack = vec![root];
    label[root] = root;
    #[invariant(are_roots(graph, label, root + 1) && stack.iter().all(|&v| v < graph.len() && label[v] == root))]
    #[invariant(label[root] == root && (0..graph.len()).all(|v| label[v] == old(label)[v] || label[v] == root))]
    #[invariant((0..graph.len()).all(|v| stack.contains(&v) || has_spread(graph, label, v)))]
    #[variant(unlabelled(label) + stack.len())]
    while let Some(node) = stack.pop() {
        proof! { let work = unlabelled(label) + stack.len(); }
        #[index(k)]
        #[invariant(are_roots(graph, label, root + 1) && stack.iter().all(|&v| v < graph.len() && label[v] == root))]
        #[invariant(label[root] == root && (0..graph.len()).all(|v| label[v] == old(label)[v] || label[v] == root))]
        #[invariant((0..graph.len()).all(|v| v == node || stack.contains(&v) || has_spread(graph, label, v)))]
        #[invariant(label[node] == root && graph[node][..k].iter().all(|&next| label[next] == root))]
        #[invariant(unlabelled(label) + stack.len() == work)]
        for &next in &graph[node] {
            if label[next] == UNLABELLED {
                label[next] = root;
                stack.push(next);
            }
        }
    }
}
