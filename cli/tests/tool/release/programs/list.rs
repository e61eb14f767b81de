//! A linked list in an array: each entry is the index of the next cell.

use tarski::prelude::*;

/// The end of a list.
pub const NIL: usize = usize::MAX;

/// The cells of the list that starts at `head`.
#[spec]
fn cells(next: &[usize], head: usize) -> Rel {
    next.star()[head] - NIL
}

/// Reverses the list from `head` in place, and returns its new head. No cell outside the list changes.
#[verified(all_sizes)]
#[requires(acyclic(next) && next.star()[head].contains(NIL))]
#[ensures(cells(next, result) == cells(old(next), head) && next.star()[result].contains(NIL))]
#[ensures(forall(|a: usize, b: usize|
    implies(cells(old(next), head).contains(a) && old(next)[a] == b && b != NIL, next[b] == a)))]
#[ensures(forall(|a: usize| implies(a < next.len() && !cells(old(next), head).contains(a), next[a] == old(next)[a])))]
pub fn reverse(next: &mut [usize], head: usize) -> usize {
    let mut done = NIL;
    let mut rest = head;
    #[invariant(old(next).star()[head].contains(rest) && next.star()[done].contains(NIL))]
    #[invariant(cells(next, done) == cells(old(next), head) - old(next).star()[rest])]
    #[invariant(if done == NIL { rest == head } else { old(next)[done] == rest })]
    #[invariant(forall(|a: usize, b: usize|
        implies(cells(next, done).contains(a) && old(next)[a] == b && b != rest, next[b] == a)))]
    #[invariant(forall(|a: usize| implies(a < next.len() && !cells(next, done).contains(a), next[a] == old(next)[a])))]
    #[variant(old(next).star()[rest])]
    while rest != NIL {
        let after = next[rest];
        next[rest] = done;
        done = rest;
        rest = after;
    }
    done
}
