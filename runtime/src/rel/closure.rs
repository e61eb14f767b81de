//! Transitive closure by condensing the strongly connected components.
//!
//! All nodes of a component reach the same nodes. Kosaraju's two searches find the components with n²/64 word
//! operations however dense the graph is, and each component comes after all those that it reaches. Its row then takes
//! at most one union for each edge that leaves it.

use alloc::vec;
use alloc::vec::Vec;

use super::Rel;
use crate::Set;
use crate::bits::{self, Word};

/// The rows of this many nodes have about as many words as there are nodes to look through for a better order.
const FEW_EXITS: usize = bits::WORD_BITS;

pub(super) fn transitive_closure(graph: &Rel) -> Rel {
    let order = finishing_order(&graph.t());
    let mut closure = Closure::start(graph);
    let mut unassigned = Set::full(graph.size()).words;
    let mut members = Vec::with_capacity(graph.size());
    for &start in order.iter().rev() {
        if bits::get(&unassigned, start) {
            take_reachable(graph, start, &mut unassigned, &mut members);
            closure.complete(&members);
        }
    }
    closure.rel
}

/// The nodes in the order in which a depth-first search leaves them.
fn finishing_order(graph: &Rel) -> Vec<usize> {
    let mut order = Vec::with_capacity(graph.size());
    let mut unseen = Set::full(graph.size()).words;
    // Each node above the current one, with the word of its row at which the search goes on.
    let mut path = Vec::with_capacity(graph.size());
    for start in 0..graph.size() {
        let mut current = bits::get(&unseen, start).then_some((start, 0));
        bits::clear(&mut unseen, start);
        while let Some((node, from)) = current {
            let row = graph.bits(node);
            if let Some(at) = (from..row.len()).find(|&at| row[at] & unseen[at] != 0) {
                let next = bits::lowest(at, row[at] & unseen[at]);
                bits::clear(&mut unseen, next);
                path.push((node, at));
                current = Some((next, 0));
            } else {
                order.push(node);
                current = path.pop();
            }
        }
    }
    order
}

/// Moves `start`, and all that it reaches within `unassigned`, to `members`.
fn take_reachable(graph: &Rel, start: usize, unassigned: &mut [Word], members: &mut Vec<usize>) {
    members.clear();
    members.push(start);
    bits::clear(unassigned, start);
    let mut visited = 0;
    while let Some(&member) = members.get(visited) {
        visited += 1;
        let row = graph.bits(member);
        if bits::intersects(row, unassigned) {
            for (at, (free, &word)) in unassigned.iter_mut().zip(row).enumerate() {
                members.extend(bits::ones_of_word(at, *free & word));
                *free &= !word;
            }
        }
    }
}

/// A closure in the making.
struct Closure {
    /// A node's row holds its successors until it is complete.
    rel: Rel,
    /// The nodes whose rows are complete and not empty, each after all that it reaches in other components.
    completed: Vec<usize>,
    /// The complete successors of the component at hand, if they are few.
    exits: Vec<usize>,
    /// `completed` as a row.
    is_complete: Vec<Word>,
}

impl Closure {
    fn start(graph: &Rel) -> Self {
        let (completed, is_complete) = (Vec::with_capacity(graph.size()), vec![0; graph.width()]);
        Self { rel: graph.clone(), completed, exits: Vec::new(), is_complete }
    }

    /// Completes the rows of a component. Those of the components that it reaches must be complete.
    fn complete(&mut self, members: &[usize]) {
        let (first, others) = (members[0], &members[1..]);
        if bits::is_empty(self.rel.bits(first)) {
            return;
        }
        others.iter().for_each(|&member| unite_rows(&mut self.rel, first, member));
        if self.list_exits(first) {
            self.exits.iter().for_each(|&exit| unite_rows(&mut self.rel, first, exit));
        } else {
            self.follow_nearest_first(first);
        }
        others.iter().for_each(|&member| unite_rows(&mut self.rel, member, first));
        for &member in members {
            self.completed.push(member);
            bits::set(&mut self.is_complete, member);
        }
    }

    /// Lists the complete successors of `node`, unless there are so many that it pays to order them.
    fn list_exits(&mut self, node: usize) -> bool {
        self.exits.clear();
        for (at, (word, complete)) in self.rel.bits(node).iter().zip(&self.is_complete).enumerate() {
            if word & complete != 0 {
                bits::ones_of_word(at, word & complete).for_each(|exit| self.exits.push(exit));
                if self.exits.len() > FEW_EXITS {
                    return false;
                }
            }
        }
        true
    }

    /// A successor that another one reaches adds nothing, and in this order the other one comes first.
    fn follow_nearest_first(&mut self, node: usize) {
        let mut reached = vec![0; self.rel.width()];
        let successors = self.rel.bits(node);
        let mut unions = 0_usize;
        for &exit in self.completed.iter().rev() {
            if bits::get(successors, exit) && !bits::get(&reached, exit) {
                bits::unite(&mut reached, self.rel.bits(exit));
                bits::set(&mut reached, exit);
                // Asking whether anything is left costs as much as a union, so it is asked ever more rarely.
                unions += 1;
                if unions.is_power_of_two() && bits::is_subset(successors, &reached) {
                    break;
                }
            }
        }
        bits::unite(self.rel.bits_mut(node), &reached);
    }
}

#[inline]
fn unite_rows(rel: &mut Rel, target: usize, source: usize) {
    let width = rel.width();
    // A row that overlaps the target is the target, and adds nothing.
    if let Ok([target, source]) = rel.words.get_disjoint_mut([target, source].map(|x| x * width..(x + 1) * width)) {
        bits::unite(target, source);
    }
}
