//! Arrays in a circuit. Entries are integers, with a truth value as 1 or 0.

use super::Refusal;
use super::circuit::{Bit, Circuit, Int, Memo, Table};

/// The longest array that is compared or read as a relation, entry by entry.
const LONGEST: i128 = 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Array {
    id: usize,
    pub length: Int,
}

#[derive(Clone)]
pub enum Contents {
    /// A cell for each index that can be in range, and a table of the entries out of range.
    Cells(Vec<Int>, Table),
    Stored(Array, Int, Int),
    Ite(Bit, Array, Array),
    Resized(Array),
    /// Resized to a length that is known to be no greater.
    Shortened(Array),
    /// An array with an entry stored just past its end, and then resized to take it in.
    Pushed(Array, Int),
}

/// Where an index is known to lie.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Place {
    /// The result is not used unless the index is in range.
    InRange,
    Anywhere,
}

#[derive(Default)]
pub struct Arrays {
    contents: Vec<Contents>,
    reads: Memo<(usize, Int, Place), Int>,
}

impl Arrays {
    pub fn add(&mut self, length: Int, contents: Contents) -> Array {
        self.contents.push(contents);
        Array { id: self.contents.len() - 1, length }
    }

    pub fn read(&mut self, circuit: &mut Circuit, array: Array, index: Int, place: Place) -> Int {
        if let Some(&known) = self.reads.get(&(array.id, index, place)) {
            return known;
        }
        let entry = match self.contents[array.id].clone() {
            Contents::Cells(cells, table) => {
                let mut cell = cells[0];
                for (at, &next) in cells.iter().enumerate().skip(1) {
                    let here = circuit.is(index, at as i128);
                    cell = circuit.either(here, next, cell);
                }
                let inside = if place == Place::InRange { Bit::TRUE } else { circuit.is_index(index, array.length) };
                let outside = circuit.lookup(table, index);
                circuit.either(inside, cell, outside)
            }
            Contents::Stored(before, at, entry) => self.overwritten(circuit, before, (at, entry), index, place),
            Contents::Pushed(before, entry) => self.overwritten(circuit, before, (before.length, entry), index, place),
            Contents::Ite(test, then, otherwise) => {
                let then = self.read(circuit, then, index, place);
                let otherwise = self.read(circuit, otherwise, index, place);
                circuit.either(test, then, otherwise)
            }
            Contents::Resized(before) => self.read(circuit, before, index, Place::Anywhere),
            Contents::Shortened(before) => self.read(circuit, before, index, place),
        };
        self.reads.insert((array.id, index, place), entry);
        entry
    }

    fn overwritten(
        &mut self,
        circuit: &mut Circuit,
        before: Array,
        write: (Int, Int),
        index: Int,
        place: Place,
    ) -> Int {
        let (hit, old) = (circuit.equal(write.0, index), self.read(circuit, before, index, place));
        circuit.either(hit, write.1, old)
    }

    /// For each index that can be in range: whether it is, and the entry there if so.
    pub fn entries(&mut self, circuit: &mut Circuit, array: Array) -> Result<Vec<(Bit, Int)>, Refusal> {
        let most = circuit.span(array.length).high.filter(|&most| most <= LONGEST).ok_or(Refusal::UnboundedLength)?;
        let entry = |index| {
            let index = circuit.small(index);
            (circuit.below(index, array.length), self.read(circuit, array, index, Place::InRange))
        };
        Ok((0..most).map(entry).collect())
    }

    pub fn equal(&mut self, circuit: &mut Circuit, a: Array, b: Array) -> Result<Bit, Refusal> {
        let (entries, other) = match self.entries(circuit, a) {
            Ok(entries) => (entries, b),
            Err(_) => (self.entries(circuit, b)?, a),
        };
        let mut conditions = vec![circuit.equal(a.length, b.length)];
        for ((present, entry), index) in entries.into_iter().zip(0..) {
            let index = circuit.small(index);
            let theirs = self.read(circuit, other, index, Place::InRange);
            let same = circuit.equal(entry, theirs);
            conditions.push(circuit.implies(present, same));
        }
        Ok(circuit.all(&conditions))
    }
}
