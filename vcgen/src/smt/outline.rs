//! The distinct terms of a query, numbered. Each is looked up once for each use, and the printer then needs no map.

use super::expr::Node;
use super::{Expr, Op};
use crate::quick::{Pile, Positions};

#[derive(Clone, Copy)]
pub(super) struct Entry<'a> {
    pub node: &'a Node,
    /// Where its parts start in [`Outline::parts`]. They are its operands, and of a quantifier then the terms of its
    /// patterns and its variables.
    pub first: usize,
    pub operands: usize,
    /// Whether it would be written more than once. A negation gets no name, so that passes on to its operand.
    pub is_shared: bool,
}

#[derive(Default)]
pub(super) struct Outline<'a> {
    pub entries: Pile<Entry<'a>>,
    pub parts: Pile<usize>,
    /// All entries, each after its parts.
    pub order: Pile<usize>,
    numbers: Positions,
    pending: Pile<Task<'a>>,
}

#[derive(Clone, Copy)]
enum Task<'a> {
    /// Terms to number, and the place in [`Outline::parts`] for the number of the first.
    Visit(&'a [Expr], usize),
    Finish(usize),
}

impl<'a> Outline<'a> {
    /// Counts one use of the term, and tells its number.
    pub fn add(&mut self, root: &'a Expr) -> usize {
        let number = self.meet(root.node());
        while let Some(task) = self.pending.pop() {
            match task {
                Task::Visit([], _) => {}
                Task::Visit([term, rest @ ..], place) => {
                    if let [_, ..] = rest {
                        self.pending.push(Task::Visit(rest, place + 1));
                    }
                    self.parts.room[place] = self.meet(term.node());
                }
                Task::Finish(number) => self.order.push(number),
            }
        }
        number
    }

    fn meet(&mut self, node: &'a Node) -> usize {
        let number = self.numbers.or_insert(node as *const Node as u64, self.entries.len);
        if number < self.entries.len {
            let entry = &mut self.entries.room[number];
            entry.is_shared = true;
            if let Op::Not = node.op {
                let operand = self.parts.room[entry.first];
                self.entries.room[operand].is_shared = true;
            }
            return number;
        }
        let (first, operands) = (self.parts.len, &*node.args);
        self.entries.push(Entry { node, first, operands: operands.len(), is_shared: false });
        self.pending.push(Task::Finish(number));
        // What is pushed last is visited first.
        if let Op::Quantifier { variables, patterns, .. } = &node.op {
            let mut patterns = patterns.as_slice();
            let mut place = first + operands.len() + patterns.iter().map(Vec::len).sum::<usize>();
            self.expect(variables, place);
            while let [rest @ .., pattern] = patterns {
                place -= pattern.len();
                self.expect(pattern, place);
                patterns = rest;
            }
        }
        self.expect(operands, first);
        number
    }

    fn expect(&mut self, terms: &'a [Expr], place: usize) {
        while self.parts.len < place + terms.len() {
            self.parts.push(0);
        }
        self.pending.push(Task::Visit(terms, place));
    }
}
