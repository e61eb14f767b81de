//! Relations, on nodes or on the active domain of an atom.

use std::collections::{BTreeSet, HashMap};
use std::rc::Rc;

use super::Relation;
use super::array::Sequence;
use super::interval::Interval;
use super::machine::{Known, Machine};
use crate::ir::{BigInt, Op, Sort, Term};

/// The elements that the relations of one atom live on.
pub enum Universe {
    Nodes,
    Domain(Domain),
}

pub struct Domain {
    /// In order.
    elements: Vec<BigInt>,
    /// The element that each integer source stands for.
    singles: HashMap<Term, BigInt>,
    readings: HashMap<Term, Reading>,
    relations: HashMap<Term, Option<Rc<Relation>>>,
}

/// A source that is no integer, as a relation.
#[derive(Default)]
struct Reading {
    /// The indices, or what stands in their place.
    keys: BTreeSet<BigInt>,
    /// What else it brings to the domain.
    others: Vec<BigInt>,
    /// The elements whose rows are full.
    members: BTreeSet<BigInt>,
    pairs: Vec<(BigInt, BigInt)>,
}

impl Reading {
    fn relate(&mut self, from: &BigInt, to: BigInt) {
        self.others.push(to.clone());
        self.pairs.push((from.clone(), to));
    }
}

impl Domain {
    fn graph(&self, source: Term) -> Option<Relation> {
        let (reading, place) = (self.readings.get(&source)?, |element| self.elements.binary_search(element).ok());
        let mut rows = vec![0; self.elements.len()];
        for member in &reading.members {
            rows[place(member)?] = u128::MAX >> (Relation::LARGEST - self.elements.len());
        }
        for (from, to) in &reading.pairs {
            rows[place(from)?] |= 1 << place(to)?;
        }
        Some(Relation::from_rows(rows.into_iter()))
    }
}

impl Machine<'_> {
    pub fn sides(&mut self, atom: Term) -> Option<(Relation, Relation)> {
        let (atom, mut universe) = match atom.view() {
            (Op::Within, [atom, sources @ ..]) => (*atom, Universe::Domain(self.domain(sources)?)),
            _ => (atom, Universe::Nodes),
        };
        let (Op::Eq | Op::Le, &[a, b]) = atom.view() else { return None };
        let mut side = |term: Term| {
            let relation = (*self.relation(term, &mut universe)?).clone();
            Some(if let Universe::Domain(on) = &universe { relation.labelled(on.elements.clone()) } else { relation })
        };
        Some((side(a)?, side(b)?))
    }

    /// The active domain. Relations on it know nothing of the order of its elements, so an integer whose range misses
    /// all other elements gives the same result for each of its values, and any one of them will do.
    pub fn domain(&mut self, sources: &[Term]) -> Option<Domain> {
        let mut elements = BTreeSet::new();
        let (mut singles, mut readings) = (HashMap::new(), HashMap::new());
        let mut ranges: Vec<(Term, Interval)> = Vec::new();
        for &source in sources {
            if source.sort() == Sort::Int {
                let range = self.range(source);
                singles.insert(source, range.sample());
                match range.exact() {
                    Some(value) => drop(elements.insert(value.clone())),
                    None => ranges.push((source, range)),
                }
            } else {
                let reading = self.reading(source)?;
                elements.extend(reading.keys.iter().chain(&reading.others).cloned());
                readings.insert(source, reading);
            }
        }
        for (source, range) in &ranges {
            let meets = |(other, wide): &(Term, Interval)| other != source && wide.equals(range) != Some(false);
            if elements.iter().any(|element| range.contains(element)) || ranges.iter().any(meets) {
                return None;
            }
        }
        elements.extend(singles.values().cloned());
        let elements: Vec<BigInt> = elements.into_iter().collect();
        (elements.len() <= Relation::LARGEST).then(|| Domain { elements, singles, readings, relations: HashMap::new() })
    }

    fn reading(&mut self, source: Term) -> Option<Reading> {
        let mut reading = Reading::default();
        let first = self.array(if source.sort() == Sort::Rel { *source.args().first()? } else { source })?;
        for (entry, index) in self.entries(&first)?.into_iter().zip(0..) {
            let index = BigInt::from(index);
            let mut at = |array: Term| self.array(array).map(|it| self.select(&it, &Interval::only(index.clone())));
            let (key, row, sort) = match source.view() {
                (Op::Entries, _) => (entry.integer()?, Known::Bool(true), Sort::BoolArray),
                (Op::Keyed, &[_, rows]) => (entry.integer()?, at(rows)?, rows.sort()),
                (Op::Partial, &[_, entries]) if entry.truth()? => (index.clone(), at(entries)?, Sort::IntArray),
                (Op::Partial, _) => (index, entry, Sort::BoolArray),
                _ => (index, entry, source.sort()),
            };
            match sort {
                Sort::IntArray => reading.relate(&key, row.integer()?),
                Sort::BoolArray => reading.members.extend(row.truth()?.then(|| key.clone())),
                _ if sort.depth() == 2 => self.read_row(&mut reading, &key, &*row.array()?)?,
                _ => {}
            }
            reading.keys.insert(key);
        }
        Some(reading)
    }

    fn read_row(&mut self, reading: &mut Reading, key: &BigInt, row: &Sequence) -> Option<()> {
        for (entry, column) in self.entries(row)?.into_iter().zip(0..) {
            match entry {
                Known::Bool(true) => reading.relate(key, column.into()),
                Known::Bool(false) => reading.others.push(column.into()),
                entry => reading.relate(key, entry.integer()?),
            }
        }
        Some(())
    }

    pub fn atom(&mut self, term: Term, universe: &mut Universe) -> Option<Known> {
        let first = self.relation(*term.args().first()?, universe)?;
        Some(match term.view() {
            (Op::Eq, &[_, second]) => Known::Bool(first == self.relation(second, universe)?),
            (Op::Le, &[_, second]) => Known::Bool(first.is_within(&*self.relation(second, universe)?)),
            (Op::Card, _) => Known::Int(Interval::only(first.card())),
            (Op::Pairs, _) => Known::Int(Interval::only(first.pairs())),
            (Op::Index, _) => Known::Int(Interval::only(first.as_point()?)),
            _ => return None,
        })
    }

    fn relation(&mut self, term: Term, universe: &mut Universe) -> Option<Rc<Relation>> {
        let Universe::Domain(domain) = universe else {
            return if let Known::Rel(relation) = self.eval(term) { Some(relation) } else { None };
        };
        if let Some(known) = domain.relations.get(&term) {
            return known.clone();
        }
        self.fuel = self.fuel.saturating_sub((!self.frames.is_empty()).into());
        let relation = self.operate(term, universe);
        if let Universe::Domain(domain) = universe {
            domain.relations.insert(term, relation.clone());
        }
        relation
    }

    pub fn operate(&mut self, term: Term, universe: &mut Universe) -> Option<Rc<Relation>> {
        let mut operand = |term: Term| self.relation(term, universe);
        Some(Rc::new(match term.view() {
            (Op::Named(_), &[meaning, ..]) => return operand(meaning),
            (Op::Ite, &[test, then, otherwise]) => {
                let taken = if self.truth(test)? { then } else { otherwise };
                return self.relation(taken, universe);
            }
            (Op::Union, &[a, b]) => operand(a)?.union(&*operand(b)?),
            (Op::Inter, &[a, b]) => operand(a)?.inter(&*operand(b)?),
            (Op::Compose, &[a, b]) => operand(a)?.compose(&*operand(b)?),
            (Op::Complement, &[a]) => operand(a)?.complement(),
            (Op::Transpose, &[a]) => operand(a)?.transpose(),
            (Op::Star, &[a]) => operand(a)?.star(),
            _ => self.leaf(term, universe)?,
        }))
    }

    fn leaf(&mut self, term: Term, universe: &Universe) -> Option<Relation> {
        let size = if let Universe::Domain(on) = universe { on.elements.len() } else { self.model.size as usize };
        Some(match (term.view(), universe) {
            ((Op::Bot, _), _) => Relation::from_fn(size, |_, _| false),
            ((Op::Top, _), _) => Relation::from_fn(size, |_, _| true),
            ((Op::Id, _), _) => Relation::from_fn(size, |from, to| from == to),
            ((Op::Zero, _), Universe::Nodes) => Relation::from_fn(size, |from, _| from == 0),
            ((Op::Successor, _), Universe::Nodes) => Relation::from_fn(size, |from, to| from + 1 == to),
            ((Op::Node, &[number]), Universe::Nodes) => {
                let number = self.range(number);
                let is_node = |node: usize| number.equals(&Interval::only(node));
                let rows: Vec<bool> = (0..size).map(is_node).collect::<Option<_>>()?;
                Relation::from_fn(size, |from, _| rows[from])
            }
            ((&Op::Unpacked(container), &[array]), Universe::Nodes) => self.unpacked(container, array)?,
            ((Op::Single, [source]), Universe::Domain(domain)) => {
                let single = domain.singles.get(source)?;
                Relation::from_fn(size, |from, _| domain.elements[from] == *single)
            }
            ((Op::Indices, [array]), Universe::Domain(domain)) => {
                let indices = &domain.readings.get(array)?.keys;
                Relation::from_fn(size, |from, _| indices.contains(&domain.elements[from]))
            }
            ((Op::Graph, &[array]), Universe::Domain(domain)) if array.sort().depth() <= 2 => domain.graph(array)?,
            ((Op::Partial | Op::Keyed | Op::Entries, _), Universe::Domain(domain)) => domain.graph(term)?,
            _ => return None,
        })
    }
}
