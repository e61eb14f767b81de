//! Solving an assumed permutation, as sorting and each change of a set or a heap leave one.

use std::cmp::Ordering;

use super::arrays::{are_equal, precedes};
use super::cells::Cell;
use super::code::Choice;
use super::datum::Datum;
use super::graph::Id;
use super::memory::Memory;
use super::narrow::Narrowing;

/// Values for some slots.
pub type Assignment = Vec<(Id, Datum)>;

/// Tuples that are to be dealt out, one to each position.
pub struct Shuffle {
    /// For each column: the cell that is still open, or else its value.
    positions: Vec<Vec<Result<Cell, Datum>>>,
    /// In ascending order.
    tuples: Vec<Vec<Datum>>,
}

impl Narrowing<'_, '_> {
    /// What is left to do for the columns `open` to be a permutation of `given`, if those are exact.
    pub(super) fn shuffle(&mut self, open: &[Id], given: &[Id]) -> Option<Shuffle> {
        let [these, mut tuples] = [open, given].map(|columns| {
            let columns = Vec::from_iter(columns.iter().map(|&column| self.memory.value(column)));
            self.memory.rows(&columns).unwrap_or_default()
        });
        if !tuples.iter().flatten().all(Datum::is_exact) {
            return None;
        }
        let mut positions = Vec::new();
        for (at, tuple) in these.into_iter().enumerate() {
            if tuple.iter().all(Datum::is_exact) {
                tuples.remove(tuples.iter().position(|other| *other == tuple)?);
                continue;
            }
            let part = |(&column, value): (&Id, Datum)| match value.is_exact() {
                true => Some(Err(value)),
                false => self.cell_in(column, Datum::Int(at as i128)).map(Ok),
            };
            positions.push(open.iter().zip(tuple).map(part).collect::<Option<_>>()?);
        }
        tuples.sort_by(|a, b| match (precedes(a, b), are_equal(a, b)) {
            (Some(true), _) => Ordering::Less,
            (_, Some(true)) => Ordering::Equal,
            _ => Ordering::Greater,
        });
        (!positions.is_empty()).then_some(Shuffle { positions, tuples })
    }
}

impl Shuffle {
    /// A slot that it fills.
    pub fn slot(&self) -> Option<Id> {
        self.positions.first()?.iter().flatten().map(|cell| cell.slot).next()
    }

    /// Each way to fill the first position. No solution is lost.
    pub fn steps(&self, memory: &mut Memory) -> Vec<Assignment> {
        let mut tuples = Vec::from_iter(&self.tuples);
        tuples.dedup();
        tuples.into_iter().filter_map(|tuple| self.deal(&[tuple], memory, |_| true)).collect()
    }

    /// An order against which no fact speaks. Where the ascending one fails, it is sought as an insertion sort would.
    pub fn guess(&self, choice: &Choice, memory: &mut Memory) -> Option<Assignment> {
        let is_possible = |memory: &mut Memory| choice.facts.iter().all(|fact| memory.truth(fact.0) != Some(false));
        self.deal(&Vec::from_iter(&self.tuples), memory, is_possible).or_else(|| {
            let (mut order, mut dealt) = (Vec::new(), None);
            for tuple in &self.tuples {
                (order, dealt) = (0..=order.len()).rev().find_map(|at| {
                    let longer = [&order[..at], &[tuple], &order[at..]].concat();
                    self.deal(&longer, memory, is_possible).map(|dealt| (longer, Some(dealt)))
                })?;
            }
            dealt
        })
    }

    /// The slots with these tuples at the first positions, if they pass the test. The memory stays as it was.
    fn deal(
        &self,
        order: &[&Vec<Datum>],
        memory: &mut Memory,
        test: impl Fn(&mut Memory) -> bool,
    ) -> Option<Assignment> {
        let (mark, mut slots) = (memory.mark(), Vec::new());
        let mut parts = self.positions.iter().zip(order).flat_map(|(position, tuple)| position.iter().zip(*tuple));
        let fits = parts.all(|(part, value)| match part {
            Ok(cell) => {
                slots.extend((!slots.contains(&cell.slot)).then_some(cell.slot));
                memory.spend(1) && cell.narrow(memory, value).is_some()
            }
            Err(known) => known == value,
        });
        let dealt = (fits && test(memory)).then(|| slots.into_iter().map(|slot| (slot, memory.value(slot))).collect());
        memory.undo(mark);
        dealt
    }
}
