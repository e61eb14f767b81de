//! Active domains, and the relations that are made from no other.

use super::datum::{Datum, full_row};
use super::graph::{Id, Role};
use super::memory::Memory;
use super::operators::index;
use crate::eval::Relation;
use crate::ir::{Op, Sort};

/// A leaf that is made from arrays.
#[derive(Default)]
struct Edges {
    /// It brings the integers below this.
    indices: usize,
    /// The other integers that it brings.
    elements: Vec<Datum>,
    /// From an element to another, or to all.
    pairs: Vec<(Datum, Option<Datum>)>,
}

impl Edges {
    /// Relates `from` as [`Op::Graph`] relates an index with this entry.
    fn add(&mut self, from: &Datum, entry: &Datum) -> Option<()> {
        match entry {
            Datum::Bool(is_member) => self.pairs.extend(is_member.then(|| (from.clone(), None))),
            Datum::Int(_) | Datum::Wide(_) => {
                self.elements.push(entry.clone());
                self.pairs.push((from.clone(), Some(entry.clone())));
            }
            Datum::Array(row) => {
                for (at, entry) in row.in_range()?.iter().enumerate() {
                    if let &Datum::Bool(holds) = entry {
                        self.indices = self.indices.max(at + 1);
                        self.pairs.extend(holds.then(|| (from.clone(), Some(Datum::Int(at as i128)))));
                    } else {
                        self.add(from, entry)?;
                    }
                }
            }
            _ => return None,
        }
        Some(())
    }
}

impl Memory<'_> {
    fn edges(&mut self, op: &Op, operands: &[Datum]) -> Option<Edges> {
        let (first, mut edges) = (operands.first()?.in_range()?, Edges::default());
        let indices = || (0..first.len() as i128).map(Datum::Int);
        match (op, operands) {
            (Op::Graph, _) => indices().zip(first).try_for_each(|(at, entry)| edges.add(&at, entry))?,
            (Op::Partial, [_, entries]) => {
                for (at, present) in indices().zip(first) {
                    let &Datum::Bool(is_present) = present else { return None };
                    if is_present {
                        edges.add(&at, &self.select(entries, &at))?;
                    }
                }
            }
            (Op::Keyed, [_, rows]) => {
                first.iter().zip(self.select_each(rows, indices())).try_for_each(|(key, row)| edges.add(key, &row))?
            }
            _ => edges.pairs.extend(first.iter().map(|entry| (entry.clone(), None))),
        }
        match op {
            Op::Graph | Op::Partial => edges.indices = edges.indices.max(first.len()),
            _ => edges.elements.extend_from_slice(first),
        }
        edges.elements.iter().all(Datum::is_exact).then_some(edges)
    }

    /// The elements of an active domain. No relation on it knows their order, so an integer whose range misses all the
    /// others is one element, whichever value it has.
    pub(super) fn domain(&mut self, sources: &[Id]) -> Option<Datum> {
        let (mut indices, mut others, mut ranges) = (0, Vec::new(), Vec::new());
        for &source in sources {
            let (node, value) = (&self.graph.nodes[source], self.value(source));
            match (node.role, node.sort, value) {
                (_, Sort::Int, number) if number.is_exact() => others.push(number),
                (_, Sort::Int, number) => ranges.push(number.span()),
                (_, Sort::IntArray, array) if array.is_exact() => {
                    indices = indices.max(array.length()?);
                    others.extend_from_slice(array.in_range()?);
                }
                (_, Sort::BoolArray | Sort::IntRows(3..) | Sort::BoolRows(3..), array) => {
                    indices = indices.max(array.length()?)
                }
                (role, _, value) => {
                    let edges = match role {
                        Role::Source(op) => self.edges(op, value.in_range()?)?,
                        _ => self.edges(&Op::Graph, &[value])?,
                    };
                    indices = indices.max(edges.indices);
                    others.extend(edges.elements);
                }
            }
        }
        let mut elements: Vec<Datum> = (0..indices.min(Relation::LARGEST + 1) as i128).map(Datum::Int).collect();
        for other in others {
            if elements.len() <= Relation::LARGEST && position(&elements, &other).is_none() {
                elements.push(other);
            }
        }
        for range in ranges {
            if elements.iter().any(|element| element.span().meet(range).is_some()) {
                return None;
            }
            elements.push(Datum::Among(range));
        }
        (elements.len() <= Relation::LARGEST).then(|| Datum::array(elements))
    }

    /// A relation that is made from no other, on the nodes below a number or on the elements of a domain.
    pub(super) fn leaf(&mut self, op: &Op, operands: &[Datum], universe: &Datum) -> Option<Datum> {
        let elements = universe.in_range().unwrap_or_default();
        let size = universe.length().or_else(|| index(universe))?;
        let full_if = |is_member: bool| if is_member { full_row(size) } else { 0 };
        Some(match (op, operands) {
            (Op::Bot, _) => Datum::rows(size, |_| 0),
            (Op::Top, _) => Datum::rows(size, |_| full_row(size)),
            (Op::Id, _) => Datum::rows(size, |from| 1 << from),
            (Op::Zero, _) => Datum::point(size, 0),
            (Op::Successor, _) => Datum::rows(size, |from| 2 << from & full_row(size)),
            (Op::Node, [number]) if number.is_exact() => Datum::point(size, index(number).unwrap_or(size)),
            (Op::Single, [element]) => Datum::point(size, position(elements, element)?),
            (Op::Indices, [array]) => array.length().map(|length| Datum::rows(size, |from| full_if(from < length)))?,
            (Op::Graph | Op::Partial | Op::Keyed | Op::Entries, _) => {
                let mut rows = vec![0; size];
                for (from, to) in self.edges(op, operands)?.pairs {
                    let targets = if let Some(to) = to { 1 << position(elements, &to)? } else { full_row(size) };
                    rows[position(elements, &from)?] |= targets;
                }
                Datum::rows(size, |from| rows[from])
            }
            _ => return None,
        })
    }
}

fn position(elements: &[Datum], wanted: &Datum) -> Option<usize> {
    let as_index = index(wanted).filter(|&at| elements.get(at) == Some(wanted));
    as_index.or_else(|| elements.iter().position(|element| element == wanted))
}
