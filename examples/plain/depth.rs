//! The depth of a node in a forest that is given by its parents.

use tarski::prelude::*;

/// The number of steps from `x` to its root, which is the number of its ancestors other than itself.
#[verified(all_sizes)]
#[requires(forest(parent) && x < parent.len())]
#[ensures(result + 1 == card(parent.star()[x]))]
pub fn depth(parent: &[usize], x: usize) -> usize {
    let mut y = x;
    let mut steps = 0;
    #[invariant(y < parent.len() && steps + card(parent.star()[y]) == card(parent.star()[x]))]
    #[variant(parent.star()[y])]
    while parent[y] != y {
        y = parent[y];
        steps += 1;
    }
    steps
}
