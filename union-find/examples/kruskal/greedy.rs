//! Why it is best to keep each link that is new. A choice of links is a mark for each. Nothing here is ever run.

use tarski::prelude::*;

use crate::components::{Link, components, equally_many, first, is_new, lie_below, one_more_link};

/// The marked links. Each of the others becomes a loop, which joins nothing.
#[spec]
pub fn chosen(links: &[Link], marks: &[bool]) -> Vec<Link> {
    (0..links.len()).map(|i| if marks[i] { links[i] } else { (links[i].0, links[i].0) }).collect()
}

/// The marked links join the ends of each link.
#[spec]
pub fn spans(links: &[Link], marks: &[bool]) -> bool {
    marks.len() == links.len() && links <= wcc(chosen(links, marks))
}

/// The marked links have no cycle, for the last link of one would not be new.
#[spec]
pub fn is_forest(links: &[Link], marks: &[bool]) -> bool {
    (0..links.len()).all(|i| implies(marks[i], is_new(chosen(links, marks), i)))
}

/// The new links are marked, and no others.
#[spec]
pub fn is_greedy(links: &[Link], marks: &[bool]) -> bool {
    marks.len() <= links.len() && (0..marks.len()).all(|i| marks[i] == is_new(links, i))
}

#[spec]
fn count_from(from: usize, marks: &[bool]) -> usize {
    (from..marks.len()).filter(|&i| marks[i]).count()
}

#[spec]
pub fn weight_from(from: usize, weights: &[u32], marks: &[bool]) -> u64 {
    (from..marks.len()).map(|i| if marks[i] { weights[i] } else { 0 }).sum()
}

#[verified(all_sizes)]
#[requires(is_greedy(links, kept) && kept.len() == links.len())]
#[ensures(is_forest(links, kept))]
pub fn greed_makes_a_forest(links: &[Link], kept: &[bool]) {}

#[verified(all_sizes)]
#[requires(is_greedy(links, kept) && kept.len() == links.len() && count <= links.len())]
#[ensures(first(count, links) <= wcc(chosen(links, kept)))]
#[variant(count)]
pub fn greed_spans(links: &[Link], kept: &[bool], count: usize) {
    proof! {
        if count > 0 {
            greed_spans(links, kept, count - 1);
            assert!(kept[count - 1] == is_new(links, count - 1));
        }
    }
}

/// Each link that greed keeps leaves one component fewer.
#[verified(all_sizes)]
#[requires(lie_below(links, n) && is_greedy(links, kept) && kept.len() == links.len() && from <= links.len())]
#[ensures(components(n, first(from, links)) == components(n, links) + count_from(from, kept))]
#[variant(links.len() - from)]
fn greed_wastes_nothing(n: usize, links: &[Link], kept: &[bool], from: usize) {
    proof! {
        if from < links.len() {
            greed_wastes_nothing(n, links, kept, from + 1);
            one_more_link(n, links, from);
            assert!(kept[from] == is_new(links, from));
        } else {
            equally_many(n, first(from, links), links);
        }
    }
}

/// No link does more than that.
#[verified(all_sizes)]
#[requires(lie_below(links, n) && marks.len() == links.len() && from <= links.len())]
#[requires((from..links.len()).all(|i| marks[i] || links[i].0 == links[i].1))]
#[ensures(components(n, first(from, links)) <= components(n, links) + count_from(from, marks))]
#[variant(links.len() - from)]
fn links_merge_one_each(n: usize, links: &[Link], marks: &[bool], from: usize) {
    proof! {
        if from < links.len() {
            links_merge_one_each(n, links, marks, from + 1);
            one_more_link(n, links, from);
        } else {
            equally_many(n, first(from, links), links);
        }
    }
}

/// All links before `from`, and the marked ones after.
#[spec]
fn topped_up(links: &[Link], marks: &[bool], from: usize) -> Vec<Link> {
    (0..links.len()).map(|i| if i < from || marks[i] { links[i] } else { (links[i].0, links[i].0) }).collect()
}

/// Even with all earlier links, a rival needs as many later ones as greed keeps.
#[verified(all_sizes)]
#[requires(lie_below(links, n) && is_greedy(links, kept) && kept.len() == links.len())]
#[requires(spans(links, rival) && from <= links.len())]
#[ensures(count_from(from, kept) <= count_from(from, rival))]
fn greed_needs_fewest(n: usize, links: &[Link], kept: &[bool], rival: &[bool], from: usize) {
    proof! {
        greed_wastes_nothing(n, links, kept, from);
        a_rival_needs_enough(n, links, rival, from);
    }
}

#[verified(all_sizes)]
#[requires(lie_below(links, n) && spans(links, rival) && from <= links.len())]
#[ensures(components(n, first(from, links)) <= components(n, links) + count_from(from, rival))]
fn a_rival_needs_enough(n: usize, links: &[Link], rival: &[bool], from: usize) {
    proof! {
        equally_many(n, topped_up(links, rival, from), links);
        equally_many(n, first(from, topped_up(links, rival, from)), first(from, links));
        links_merge_one_each(n, topped_up(links, rival, from), rival, from);
    }
}

/// Of the later links, a rival pays more than greed, and at least `floor` for each that it has in excess.
#[verified(all_sizes)]
#[requires(lie_below(links, n) && is_greedy(links, kept) && kept.len() == links.len() && spans(links, rival))]
#[requires(weights.len() == links.len() && sorted(weights) && from <= links.len())]
#[requires(from == links.len() || floor <= weights[from])]
#[ensures(is_ahead(weights, kept, rival, from, floor))]
#[variant(links.len() - from)]
pub fn greed_is_lightest(
    n: usize,
    links: &[Link],
    weights: &[u32],
    kept: &[bool],
    rival: &[bool],
    from: usize,
    floor: u32,
) {
    proof! {
        if from < links.len() {
            greed_is_lightest(n, links, weights, kept, rival, from + 1, weights[from]);
            greed_needs_fewest(n, links, kept, rival, from);
            stays_ahead(weights, kept, rival, from, floor);
        }
    }
}

#[spec]
pub fn is_ahead(weights: &[u32], kept: &[bool], rival: &[bool], from: usize, floor: u32) -> bool {
    let excess = count_from(from, rival) - count_from(from, kept);
    weight_from(from, weights, kept) + floor * excess <= weight_from(from, weights, rival)
}

#[verified(all_sizes)]
#[requires(kept.len() == weights.len() && rival.len() == weights.len() && from < weights.len())]
#[requires(is_ahead(weights, kept, rival, from + 1, weights[from]) && floor <= weights[from])]
#[requires(count_from(from, kept) <= count_from(from, rival))]
#[ensures(is_ahead(weights, kept, rival, from, floor))]
fn stays_ahead(weights: &[u32], kept: &[bool], rival: &[bool], from: usize, floor: u32) {}
