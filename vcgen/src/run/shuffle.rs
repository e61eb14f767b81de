//! Solving an assumed permutation, as sorting and each change of a set or a heap leave one.

use std::cmp::Ordering;

use super::arrays::{are_equal, precedes};
use super::code::Choice;
use super::datum::Datum;
use super::graph::Id;
use super::memory::Memory;
use super::narrow::Narrowing;
use super::span::Span;

/// Values for some slots.
pub type Assignment = Vec<(Id, Datum)>;

/// Tuples that are to be dealt out, one to each position.
pub struct Shuffle {
    columns: Vec<Id>,
    /// The indices at which some column is not exact.
    positions: Vec<Datum>,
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
            } else {
                positions.push(Datum::Int(at as i128));
            }
        }
        (!positions.is_empty()).then(|| Shuffle::new(open, positions, tuples))
    }

    /// A guess that arrays are filled with what is known to lie in them: a set with its members, and the map from the
    /// new indices of a sorted sequence to the old ones, beside its inverse, with all the indices.
    pub fn hunch(&mut self) -> Option<Shuffle> {
        let indices = |length: usize| Vec::from_iter((0..length as i128).map(Datum::Int));
        let mut maps = self.open.iter().filter_map(|&slot| {
            let array = self.memory.value(slot);
            let entries = array.in_range().filter(|entries| entries.len() > 1)?;
            let any_index = Datum::Among(Span::new(0, entries.len() as i128 - 1));
            entries.iter().all(|entry| *entry == any_index).then_some((slot, entries.len()))
        });
        if let (Some((slot, length)), Some(_)) = (maps.next(), maps.next()) {
            return Some(Shuffle::new(
                &[slot],
                indices(length),
                indices(length).into_iter().map(|at| vec![at]).collect(),
            ));
        }
        let columns = self.members.first()?.0;
        let tuples = Vec::from_iter(self.members.iter().filter(|it| it.0 == columns).map(|it| it.1.clone()));
        Some(Shuffle::new(columns, indices(tuples.len()), tuples))
    }
}

impl Shuffle {
    fn new(columns: &[Id], positions: Vec<Datum>, mut tuples: Vec<Vec<Datum>>) -> Self {
        tuples.sort_by(|a, b| match (precedes(a, b), are_equal(a, b)) {
            (Some(true), _) => Ordering::Less,
            (_, Some(true)) => Ordering::Equal,
            _ => Ordering::Greater,
        });
        Self { columns: columns.to_vec(), positions, tuples }
    }

    /// Each way to fill the first position, unless one of them leaves it open. No solution is lost.
    pub fn steps(&self, choice: &Choice, memory: &mut Memory) -> Option<Vec<Assignment>> {
        let mut tuples = Vec::from_iter(&self.tuples);
        tuples.dedup();
        let mut is_filled = true;
        let mut note = |memory: &mut Memory| {
            let columns = memory.values_of(&self.columns);
            is_filled &= columns.iter().all(|column| memory.select(column, &self.positions[0]).is_exact());
            true
        };
        let steps = tuples.into_iter().filter_map(|tuple| self.deal(&[tuple], choice, memory, &mut note)).collect();
        is_filled.then_some(steps)
    }

    /// An order against which no fact speaks. If neither direction will do, it is sought as by an insertion sort.
    pub fn guess(&self, choice: &Choice, memory: &mut Memory) -> Option<Assignment> {
        let is_possible = |memory: &mut Memory| choice.facts.iter().all(|fact| memory.truth(fact.0) != Some(false));
        let directions = [Vec::from_iter(&self.tuples), Vec::from_iter(self.tuples.iter().rev())];
        directions.iter().find_map(|order| self.deal(order, choice, memory, is_possible)).or_else(|| {
            let (mut order, mut dealt) = (Vec::new(), None);
            for tuple in &self.tuples {
                (order, dealt) = (0..=order.len()).rev().find_map(|at| {
                    let longer = [&order[..at], &[tuple], &order[at..]].concat();
                    self.deal(&longer, choice, memory, is_possible).map(|dealt| (longer, Some(dealt)))
                })?;
            }
            dealt
        })
    }

    /// The slots with these tuples at the first positions, if they pass the test. The memory stays as it was.
    fn deal(
        &self,
        order: &[&Vec<Datum>],
        choice: &Choice,
        memory: &mut Memory,
        test: impl FnOnce(&mut Memory) -> bool,
    ) -> Option<Assignment> {
        let (mark, before) = (memory.mark(), memory.values_of(&choice.open));
        let mut narrowing = Narrowing::new(memory, &choice.open);
        let is_measured = narrowing.memory.value(self.columns[0]).length().is_some()
            || narrowing.measure(self.columns[0], self.positions.len()).is_ok();
        let fits = is_measured
            && self.positions.iter().zip(order).all(|(at, tuple)| {
                self.columns.iter().zip(*tuple).all(|(&column, value)| {
                    narrowing.memory.spend(1);
                    narrowing.confine_entry(column, at, value.clone()).is_ok()
                })
            });
        let after = (fits && test(memory)).then(|| memory.values_of(&choice.open));
        memory.undo(mark);
        let changed = choice.open.iter().zip(after?).zip(before).filter(|((_, after), before)| after != before);
        Some(changed.map(|((&slot, after), _)| (slot, after)).collect())
    }
}
