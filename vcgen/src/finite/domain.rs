//! The active domain of an atom over arrays and integers, as a fixed number of slots.
//!
//! The first slots stand for the indices `0, 1, ..`. Each integer that may lie elsewhere gets a slot of its own, which
//! counts only if no earlier slot has the same value. So every element of the domain has exactly one live slot.

use std::collections::BTreeSet;

use super::circuit::{Bit, Circuit, Gate, Int};
use super::matrix::Matrix;
use super::span::Span;

pub struct Domain {
    values: Vec<Int>,
    /// Whether no earlier slot has the same value.
    first: Vec<Bit>,
    pub live: Vec<Bit>,
}

impl Domain {
    /// The domain of the `members` whose bit is true. The first `indices` slots are constants.
    pub fn new(circuit: &mut Circuit, indices: usize, members: &[(Bit, Int)]) -> Self {
        let mut values: Vec<Int> = (0..indices).map(|index| circuit.small(index as i128)).collect();
        values.extend(strays(circuit, Span::new(0, indices as i128 - 1), members));
        let mut domain = Self { first: vec![Bit::TRUE; values.len()], live: Vec::new(), values };
        for slot in indices..domain.values.len() {
            let differs = |&earlier: &Int| !circuit.equal(earlier, domain.values[slot]);
            let differences: Vec<Bit> = domain.values[..slot].iter().map(differs).collect();
            domain.first[slot] = circuit.all(&differences);
        }
        let places: Vec<Vec<Bit>> = members.iter().map(|&member| domain.place(circuit, member)).collect();
        let taken = |slot| circuit.any(&places.iter().map(|place| place[slot]).collect::<Vec<_>>());
        domain.live = (0..domain.values.len()).map(taken).collect();
        domain
    }

    /// For each slot, whether this member is present and has that slot.
    pub fn place(&self, circuit: &mut Circuit, (present, member): (Bit, Int)) -> Vec<Bit> {
        let has = |(&value, &first): (&Int, &Bit)| {
            let same = circuit.equal(member, value);
            circuit.all(&[present, same, first])
        };
        self.values.iter().zip(&self.first).map(has).collect()
    }

    /// The set that has index `i` if `bits[i]` is true.
    pub fn indices(&self, mut bits: Vec<Bit>) -> Vec<Bit> {
        bits.resize(self.values.len(), Bit::FALSE);
        bits
    }

    /// The relation from each index to its entry.
    pub fn graph(&self, circuit: &mut Circuit, entries: &[(Bit, Int)]) -> Matrix {
        let rows: Vec<Vec<Bit>> = entries.iter().map(|&entry| self.place(circuit, entry)).collect();
        Matrix::from_fn(self.values.len(), |from, to| rows.get(from).map_or(Bit::FALSE, |row| row[to]))
    }
}

/// Integers that cover all values of the members outside `indices`: the members themselves, or the branches of their
/// conditionals if those are fewer. They are after a store, whose one value can land in any cell.
fn strays(circuit: &Circuit, indices: Span, members: &[(Bit, Int)]) -> BTreeSet<Int> {
    let is_stray = |int: &Int| !circuit.span(*int).is_inside(indices);
    let whole: BTreeSet<Int> = members.iter().map(|&(_, member)| member).filter(is_stray).collect();
    let (mut branches, mut seen) = (BTreeSet::new(), BTreeSet::new());
    let mut pending: Vec<Int> = whole.iter().copied().collect();
    while let Some(int) = pending.pop() {
        match circuit.gates[int.0] {
            _ if !is_stray(&int) || !seen.insert(int) => {}
            Gate::Ite(_, then, otherwise) => pending.extend([then, otherwise]),
            _ => drop(branches.insert(int)),
        }
    }
    if branches.len() < whole.len() { branches } else { whole }
}
