//! The relations that arrays stand for, and what they bring to a domain.

use super::array::Array;
use super::domain::Support;
use super::relations::Domain;
use super::{Relation, Theory};
use crate::ir::{self, Op, Term};
use crate::kernel::logic::{Fo, Head};
use crate::smt::Sort;

/// That the [`Op::Graph`] of an array would relate `i` to `b`, if `i` were in range.
fn leads(rows: &Array, i: &Fo, b: &Fo) -> Fo {
    let holds_flags = rows.0[rows.depth()].sort() == Sort::Bool;
    match (rows.depth(), holds_flags) {
        (1, true) => rows.at(i),
        (1, false) => b.equals(&rows.at(i)),
        (_, true) => b.indexes(&rows.at(i)) & rows.get(&[i.clone(), b.clone()]),
        (_, false) => {
            let k = [Fo::variable(Sort::Int)];
            Fo::exists(&k, k[0].indexes(&rows.at(i)) & b.equals(&rows.get(&[i.clone(), k[0].clone()])))
        }
    }
}

/// That what an array has at `i` brings `a` to a domain.
fn brings(rows: &Array, i: &Fo, a: &Fo) -> Fo {
    match (rows.depth(), rows.0[rows.depth()].sort()) {
        (1, Sort::Bool) | (3.., _) => Fo::bool(false),
        (_, Sort::Bool) => a.indexes(&rows.at(i)),
        _ => leads(rows, i, a),
    }
}

/// That something holds at an index of the array.
fn somewhere(array: &Array, holds: impl FnOnce(&Fo) -> Fo) -> Fo {
    let i = [Fo::variable(Sort::Int)];
    Fo::exists(&i, i[0].indexes(array.length()) & holds(&i[0]))
}

impl Theory {
    pub(super) fn domain(&mut self, sources: &[Term]) -> Domain {
        let [a, _] = Fo::formals(Sort::Int);
        let members = Relation { sort: Sort::Int, body: Fo::any(sources.iter().map(|&it| self.brought(it, &a))) };
        let mut most = Fo::int(sources.iter().filter(|source| source.sort() == ir::Sort::Int).count());
        for &source in sources.iter().filter(|source| source.sort() != ir::Sort::Int) {
            let arrays = if source.sort() == ir::Sort::Rel { source.args() } else { std::slice::from_ref(&source) };
            if arrays.iter().any(|array| array.sort().depth() > 1) {
                return Domain::Active(members, None);
            }
            let length = self.array(arrays[0]).length().clone();
            let length = Fo::int(0).at_most(&length).ite(length, Fo::int(0));
            let brings_two = *source.op() != Op::Entries && arrays[arrays.len() - 1].sort() == ir::Sort::IntArray;
            for _ in 0..=usize::from(brings_two) {
                most = Fo::apply(Head::Add, vec![most, length.clone()]);
            }
        }
        Domain::Active(members, Some(most))
    }

    /// That a source brings `a` to the domain.
    fn brought(&mut self, source: Term, a: &Fo) -> Fo {
        match source.view() {
            _ if source.sort() == ir::Sort::Int => a.equals(&self.operand(source)),
            (Op::Entries, _) => self.leaf(source).0,
            (Op::Partial, &[present, entries]) => {
                let (present, entries) = (self.array(present), self.array(entries));
                a.indexes(present.length()) | somewhere(&present, |i| present.at(i) & a.equals(&entries.at(i)))
            }
            (Op::Keyed, &[keys, rows]) => {
                let (keys, rows) = (self.array(keys), self.array(rows));
                somewhere(&keys, |i| a.equals(&keys.at(i))) | somewhere(&keys, |i| brings(&rows, i, a))
            }
            _ => {
                let array = self.array(source);
                a.indexes(array.length()) | somewhere(&array, |i| brings(&array, i, a))
            }
        }
    }

    /// A relation whose operands are arrays.
    pub(super) fn leaf(&mut self, term: Term) -> (Fo, Support) {
        let [a, b] = Fo::formals(Sort::Int);
        let arrays: Vec<Array> = term.args().iter().map(|&array| self.array(array)).collect();
        let is_vector = term.args().last().is_some_and(|rows| rows.sort() == ir::Sort::BoolArray);
        let support = if is_vector { Support::ROWS } else { Support::INSIDE };
        if matches!(term.op(), Op::Entries | Op::Keyed) {
            self.note_list(&arrays[0]);
        }
        match (term.op(), &arrays[..]) {
            (Op::Indices, [array]) => (a.indexes(array.length()), Support::ROWS),
            (Op::Entries, [array]) => (somewhere(array, |i| a.equals(&array.at(i))), Support::ROWS),
            (Op::Graph, [rows]) => (a.indexes(rows.length()) & leads(rows, &a, &b), support),
            (Op::Partial, [present, entries]) => {
                (a.indexes(present.length()) & present.at(&a) & b.equals(&entries.at(&a)), Support::INSIDE)
            }
            (Op::Keyed, [keys, rows]) => {
                // Rows that are looked up by their key are then read at `a`, and a map shows that it is a function.
                let related = |i: &Fo| match keys.at(i) {
                    key if key.mentions(i) => a.equals(&key) & leads(rows, i, &b).replace(&key, &a),
                    key => a.equals(&key) & leads(rows, i, &b),
                };
                (somewhere(keys, related), support)
            }
            _ => unreachable!("no other operator gives a relation"),
        }
    }
}
