//! A worklist search over a graph whose edge `e` leads from `from[e]` to `to[e]`.

use tarski::prelude::*;

/// The graph as a relation on its nodes.
#[spec]
fn edges(from: &[usize], to: &[usize]) -> Rel {
    from.t() * to
}

#[spec]
fn all_below(a: &[usize], n: usize) -> bool {
    forall(|i: usize| implies(i < a.len(), a[i] < n))
}

/// For each of the `n` nodes, whether a path leads there from `start`.
#[verified(all_sizes)]
#[requires(start < n && from.len() == to.len() && all_below(from, n) && all_below(to, n))]
#[ensures(result.len() == n && result == edges(from, to).star()[start])]
pub fn reachable(n: usize, from: &[usize], to: &[usize], start: usize) -> Vec<bool> {
    let mut seen = vec![false; n];
    seen[start] = true;
    let mut work = vec![start];
    #[invariant(seen[start] && seen <= edges(from, to).star()[start] && work.codomain() <= seen)]
    #[invariant(forall(|e: usize| implies(e < to.len() && seen[from[e]], seen[to[e]] || work.contains(from[e]))))]
    #[variant(card(!seen) + work.len())]
    while let Some(x) = work.pop() {
        proof! { let budget = card(!seen) + work.len(); }
        #[invariant(seen[start] && seen[x] && seen <= edges(from, to).star()[start] && work.codomain() <= seen)]
        #[invariant(forall(|d: usize| implies(d < to.len() && seen[from[d]],
            seen[to[d]] || work.contains(from[d]) || from[d] == x && e <= d)))]
        #[invariant(card(!seen) + work.len() == budget)]
        for e in 0..to.len() {
            if from[e] == x && !seen[to[e]] {
                seen[to[e]] = true;
                work.push(to[e]);
            }
        }
    }
    seen
}
