//! The operators that make an array, or that read many of its entries.

use super::datum::{Datum, LONGEST};
use super::memory::Memory;
use super::operators::{all, arithmetic, at_most, equals, index};
use super::span::Span;
use super::table::Table;
use crate::ir::Op;

impl Memory<'_> {
    pub(super) fn on_arrays(&mut self, op: &Op, operands: &[Datum]) -> Option<Datum> {
        match (op, operands) {
            (Op::Store, [array, at, entry]) if at.is_exact() => {
                Some(array.with(std::slice::from_ref(at), entry.clone()))
            }
            (Op::Store, [array, ..]) => Some(Datum::array(vec![Datum::Unknown; array.length()?])),
            (Op::Resize, [array, length]) => self.resize(array, length),
            (Op::Sum, [from, to, array]) => {
                let indices = self.indices(from, to)?;
                let entries = self.select_each(array, indices);
                Some(entries.iter().fold(Datum::Int(0), |sum, entry| arithmetic(&Op::Add, &sum, entry)))
            }
            (Op::Least, [from, to, columns @ ..]) => {
                let indices = self.indices(from, to)?;
                let tuples = self.tuples(columns, &indices);
                let mut least = 0;
                for at in 1..tuples.len() {
                    least = if precedes(&tuples[at], &tuples[least])? { at } else { least };
                }
                Some(indices.get(least).unwrap_or(from).clone())
            }
            (Op::Nth, [from, to, array, n]) if n.is_exact() => {
                let (indices, mut before) = (self.indices(from, to)?, 0);
                for (entry, at) in self.select_each(array, indices.clone()).into_iter().zip(indices) {
                    let Datum::Bool(holds) = entry else { return None };
                    if holds && *n == Datum::Int(before) {
                        return Some(at);
                    }
                    before += i128::from(holds);
                }
                Some(to.clone())
            }
            (Op::Occurs, _) => {
                let (columns, wanted) = operands.split_at(operands.len() / 2);
                let matches = Vec::from_iter(self.rows(columns)?.iter().map(|tuple| are_equal(tuple, wanted)));
                let count =
                    |skipped: &[Option<bool>]| matches.iter().filter(|it| !skipped.contains(it)).count() as i128;
                Some(Span::new(count(&[Some(false), None]), count(&[Some(false)])).into())
            }
            (Op::Permutation, _) => {
                let (these, those) = operands.split_at(operands.len() / 2);
                let (these, those) = (self.rows(these)?, self.rows(those)?);
                self.spend(these.len() * those.len() / 4).then_some(())?;
                is_permutation(&these, &those).map(Datum::Bool)
            }
            _ => None,
        }
    }

    fn resize(&mut self, array: &Datum, length: &Datum) -> Option<Datum> {
        let mut table = Table::of(array);
        if length.span().low > Some(LONGEST as i128) && length.is_exact() {
            self.allocate(index(length).unwrap_or(usize::MAX));
            return None;
        }
        match index(length) {
            Some(length) => {
                self.allocate(length);
                table.resize(length, self.select_each(array, (table.covered() as i128..length as i128).map(Datum::Int)))
            }
            None => table.length = None,
        }
        Some(table.into())
    }

    /// `from..to`. A range that is too long takes all the fuel.
    fn indices(&mut self, from: &Datum, to: &Datum) -> Option<Vec<Datum>> {
        if !from.is_exact() || !to.is_exact() {
            return None;
        }
        let count = if at_most(to, from)? { 0 } else { index(&arithmetic(&Op::Sub, to, from)).unwrap_or(usize::MAX) };
        (self.allocate(count) && self.spend(count)).then_some(())?;
        Some((0..count as i128).map(|offset| arithmetic(&Op::Add, from, &Datum::Int(offset))).collect())
    }

    /// What the columns hold at each index of the first.
    pub(super) fn rows(&mut self, columns: &[Datum]) -> Option<Vec<Vec<Datum>>> {
        let indices = self.indices(&Datum::Int(0), &Datum::Int(columns.first()?.length()? as i128))?;
        Some(self.tuples(columns, &indices))
    }

    fn tuples(&mut self, columns: &[Datum], indices: &[Datum]) -> Vec<Vec<Datum>> {
        let mut tuples = vec![Vec::new(); indices.len()];
        for column in columns {
            let entries = self.select_each(column, indices.iter().cloned());
            tuples.iter_mut().zip(entries).for_each(|(tuple, entry)| tuple.push(entry));
        }
        tuples
    }
}

pub fn are_equal(these: &[Datum], those: &[Datum]) -> Option<bool> {
    all(these.iter().zip(those).map(|(this, that)| equals(this, that)))
}

/// The strict lexicographic order.
pub fn precedes(these: &[Datum], those: &[Datum]) -> Option<bool> {
    for (this, that) in these.iter().zip(those) {
        if !equals(this, that)? {
            return at_most(this, that);
        }
    }
    Some(false)
}

fn is_permutation(these: &[Vec<Datum>], those: &[Vec<Datum>]) -> Option<bool> {
    let (mut unmatched, mut left) = (Vec::new(), Vec::from_iter(those));
    for tuple in these {
        match left.iter().position(|other| are_equal(tuple, other) == Some(true)) {
            Some(at) => drop(left.swap_remove(at)),
            None => unmatched.push(tuple),
        }
    }
    let has_no_partner = |tuple: &&Vec<Datum>| left.iter().all(|other| are_equal(tuple, other) == Some(false));
    if these.len() != those.len() || unmatched.iter().any(has_no_partner) {
        return Some(false);
    }
    unmatched.is_empty().then_some(true)
}
