//! Cycle detection in a functional graph, where each node has one successor.

use tarski::prelude::*;

/// The first node that the walk from `start` meets twice. It lies on a cycle.
#[verified(all_sizes)]
#[requires(mapping(step) && start < step.len())]
#[ensures(step.star()[start].contains(result) && step.plus()[result].contains(result))]
pub fn first_repeat(step: &[usize], start: usize) -> usize {
    let mut seen = vec![false; step.len()];
    let mut x = start;
    #[invariant(x < step.len() && step.star()[start].contains(x) && seen <= step.plus() * x)]
    #[variant(!seen)]
    while !seen[x] {
        seen[x] = true;
        x = step[x];
    }
    x
}
