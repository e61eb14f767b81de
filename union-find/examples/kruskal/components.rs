//! The components of a list of undirected links, and how many there are. Nothing here is ever run.

use tarski::prelude::*;

pub type Link = (usize, usize);

#[spec]
pub fn joins(links: &[Link], a: usize, b: usize) -> bool {
    wcc(links).contains(a, b)
}

#[spec]
pub fn first(count: usize, links: &[Link]) -> Vec<Link> {
    (0..count).map(|i| links[i]).collect()
}

/// The links before the one at `i` do not join its ends.
#[spec]
pub fn is_new(links: &[Link], i: usize) -> bool {
    !joins(first(i, links), links[i].0, links[i].1)
}

#[spec]
pub fn lie_below(links: &[Link], n: usize) -> bool {
    n <= u32::MAX && (0..links.len()).all(|i| links[i].0 < n && links[i].1 < n)
}

/// Each component has one leader: its least node.
#[spec]
fn leads(links: &[Link], a: usize) -> bool {
    (0..a).all(|b| !joins(links, a, b))
}

#[spec]
fn leader(links: &[Link], a: usize) -> usize {
    (0..a).find(|&b| joins(links, a, b)).unwrap_or(a)
}

#[spec]
fn leaders(n: usize, links: &[Link]) -> Vec<bool> {
    (0..n).map(|a| leads(links, a)).collect()
}

/// The number of components of `n` nodes.
#[spec]
pub fn components(n: usize, links: &[Link]) -> usize {
    card(leaders(n, links))
}

/// `after` joins what `before` does, and the component of `a` with that of `b`.
#[spec]
fn merges(before: &[Link], after: &[Link], a: usize, b: usize) -> bool {
    let same = wcc(before);
    wcc(after) == same | same[a] * same[b].t() | same[b] * same[a].t()
}

#[verified(all_sizes)]
#[requires(x <= wcc(y) && y <= wcc(x))]
#[ensures(components(n, x) == components(n, y))]
pub fn equally_many(n: usize, x: &[Link], y: &[Link]) {}

/// A closure under a quantifier is a symbol of its own, so even this needs an induction.
#[verified(all_sizes)]
#[requires(i < links.len())]
#[ensures((i..=i).all(|k| wcc(first(k, links)) == wcc(first(i, links))))]
pub fn at_the_next_index(links: &[Link], i: usize) {}

/// A new link leaves one component fewer, and any other leaves as many.
#[verified(all_sizes)]
#[requires(lie_below(links, n) && i < links.len())]
#[ensures(components(n, first(i + 1, links)) + is_new(links, i) as usize == components(n, first(i, links)))]
pub fn one_more_link(n: usize, links: &[Link], i: usize) {
    proof! { one_more(n, first(i, links), first(i + 1, links), links[i].0, links[i].1); }
}

#[verified(all_sizes)]
#[requires(a < n && b < n && n <= u32::MAX && after == before | a * b.t())]
#[ensures(components(n, after) + !joins(before, a, b) as usize == components(n, before))]
fn one_more(n: usize, before: &[Link], after: &[Link], a: usize, b: usize) {
    proof! {
        let (x, y) = (leader(before, a), leader(before, b));
        has_leader(before, a);
        has_leader(before, b);
        a_link_merges(before, after, a, b);
        the_later_leader_goes(n, before, after, (a, b), x.min(y), x.max(y));
        one_fewer(leaders(n, before), leaders(n, after), x.max(y), x != y);
    }
}

#[verified(all_sizes)]
#[ensures(leader(links, a) <= a && joins(links, a, leader(links, a)) && leads(links, leader(links, a)))]
fn has_leader(links: &[Link], a: usize) {}

#[verified(all_sizes)]
#[requires(after == before | a * b.t())]
#[ensures(merges(before, after, a, b))]
fn a_link_merges(before: &[Link], after: &[Link], a: usize, b: usize) {}

#[verified(all_sizes)]
#[requires(merges(before, after, link.0, link.1) && x <= y && leads(before, x) && leads(before, y))]
#[requires(joins(before, link.0, x) && joins(before, link.1, y) || joins(before, link.0, y) && joins(before, link.1, x))]
#[ensures((0..n).all(|c| leads(after, c) == (leads(before, c) && (x == y || c != y))))]
#[ensures((x == y) == joins(before, link.0, link.1))]
fn the_later_leader_goes(n: usize, before: &[Link], after: &[Link], link: Link, x: usize, y: usize) {}

#[verified(all_sizes)]
#[requires(before.len() == after.len() && y < before.len() && before[y])]
#[requires((0..before.len()).all(|c| after[c] == (before[c] && !(goes && c == y))))]
#[ensures(card(after) + goes as usize == card(before))]
fn one_fewer(before: &[bool], after: &[bool], y: usize, goes: bool) {}
