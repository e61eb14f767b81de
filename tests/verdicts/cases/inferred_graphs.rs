//! Forests and searches, with nothing but their contracts.

use tarski::prelude::*;

#[verified(all_sizes)]
#[requires(forest(p))]
#[ensures(forest(p) && result == root(p, x))]
#[ensures(p == old(p).update((old(p) * old(p)).star()[x], (old(p) * old(p)).t()))]
fn the_exact_effect_of_halving(p: &mut Map, x: Point) -> Point {
    let mut y = x;
    while y != p[y] {
        p[y] = p[p[y]];
        y = p[y];
    }
    y
}

/// The invariant is the paper's, which is not inductive.
#[verified(all_sizes)]
#[requires(forest(p))]
#[ensures(p == old(p).update((old(p) * old(p)).star()[x], (old(p) * old(p)).t()))]
fn the_printed_invariant_is_mended(p: &mut Map, x: Point) {
    let mut y = x;
    #[invariant(forest(p) && y <= old(p).star()[x])]
    #[invariant(p == old(p).update((old(p) * old(p)).star()[x] - old(p).star()[y], (old(p) * old(p)).t()))]
    #[variant(p.star()[y])]
    while y != p[y] {
        p[y] = p[p[y]];
        y = p[y];
    }
}

#[verified(all_sizes)]
#[requires(forest(up) && from < up.len())]
#[ensures(result == root(up, from))]
fn a_path_is_followed(up: &[usize], mut from: usize) -> usize {
    while up[from] != from {
        from = up[from];
    }
    from
}

#[verified(all_sizes)]
#[requires(in_range(up) && from < up.len())]
fn a_cycle_is_followed(up: &[usize], mut from: usize) -> usize {
    while up[from] != from { //~ a failing run
        from = up[from];
    }
    from
}

#[verified(all_sizes)]
#[requires(in_range(graph) && source < graph.len())]
#[ensures(result == graph.star()[source])]
fn nodes_are_marked_when_they_are_taken(graph: &[Vec<usize>], source: usize) -> Vec<bool> {
    let (mut marked, mut waiting) = (vec![false; graph.len()], vec![source]);
    while let Some(node) = waiting.pop() {
        if !marked[node] {
            marked[node] = true;
            for &next in &graph[node] {
                waiting.push(next);
            }
        }
    }
    marked
}
