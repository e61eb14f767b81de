//! Transitive closure by condensing the strongly connected components.
//!
//! All nodes of a component reach the same nodes. Kosaraju's two searches find the components with n²/64 word
//! operations however dense the graph is, and each component comes after all those that it reaches. Its row then takes
//! at most one union for each edge that leaves it.

use super::Rel;
use crate::Set;
use crate::bits::{self, Word};

pub(super) fn transitive_closure(graph: &Rel) -> Rel {
    let order = finishing_order(&graph.t());
    let mut closure = Rel::empty(graph.size());
    let mut unassigned = Set::full(graph.size()).words;
    // The nodes whose row of the closure is known, and is not empty.
    let mut leading_on = vec![0; graph.width()];
    let (mut members, mut successors, mut reached) = (Vec::new(), leading_on.clone(), leading_on.clone());
    for &start in order.iter().rev() {
        if !bits::get(&unassigned, start) {
            continue;
        }
        take_component(graph, start, &mut unassigned, &mut members, &mut successors);
        if bits::is_empty(&successors) {
            continue;
        }
        reached.fill(0);
        for at in 0..successors.len() {
            // A successor that another one reaches adds nothing.
            let mut pending = successors[at] & leading_on[at] & !reached[at];
            while pending != 0 {
                bits::unite(&mut reached, closure.bits(bits::lowest(at, pending)));
                pending &= (pending - 1) & !reached[at];
            }
        }
        bits::unite(&mut reached, &successors);
        for &member in &members {
            closure.bits_mut(member).copy_from_slice(&reached);
            bits::set(&mut leading_on, member);
        }
    }
    closure
}

/// The nodes in the order in which a depth-first search leaves them.
fn finishing_order(graph: &Rel) -> Vec<usize> {
    let mut order = Vec::with_capacity(graph.size());
    let mut unseen = Set::full(graph.size()).words;
    // Each node of the current path, with the word of its row at which the search goes on.
    let mut path = Vec::new();
    for start in 0..graph.size() {
        if bits::get(&unseen, start) {
            bits::clear(&mut unseen, start);
            path.push((start, 0));
        }
        while let Some((node, from)) = path.pop() {
            let row = graph.bits(node);
            match (from..row.len()).find(|&at| row[at] & unseen[at] != 0) {
                Some(at) => {
                    let next = bits::lowest(at, row[at] & unseen[at]);
                    bits::clear(&mut unseen, next);
                    path.extend([(node, at), (next, 0)]);
                }
                None => order.push(node),
            }
        }
    }
    order
}

/// Moves all that `start` reaches within `unassigned` to `members`, and leaves the union of their rows in `successors`.
fn take_component(
    graph: &Rel,
    start: usize,
    unassigned: &mut [Word],
    members: &mut Vec<usize>,
    successors: &mut [Word],
) {
    members.clear();
    members.push(start);
    bits::clear(unassigned, start);
    successors.fill(0);
    let mut visited = 0;
    while let Some(&member) = members.get(visited) {
        visited += 1;
        let row = graph.bits(member);
        bits::unite(successors, row);
        for (at, (free, &word)) in unassigned.iter_mut().zip(row).enumerate() {
            if *free & word != 0 {
                members.extend(bits::ones_of_word(at, *free & word));
                *free &= !word;
            }
        }
    }
}
