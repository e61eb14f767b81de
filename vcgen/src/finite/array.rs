//! Arrays in a circuit. An entry is a row or an integer, with a truth value as 1 or 0.

use std::sync::Arc;

use super::Refusal;
use super::circuit::{Bit, Int};
use super::lengths::Shape;
use super::limits::Use;
use super::number::Arithmetic;
use super::translate::{Polarity, Result, Signal, Translator};
use crate::ir::{Op, Term, Type, Var};
use crate::quick::Memo;

/// Longer arrays are compared by a quantifier. Its variable is numbered from here, above those of any binder.
const LONGEST_COMPARED: i128 = 100;
const FIRST_INDEX: u32 = 2 * Var::FIRST_BOUND;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Array {
    id: usize,
    pub length: Int,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Item {
    Int(Int),
    Row(Array),
}

impl Item {
    pub fn int(self) -> Result<Int> {
        if let Self::Int(int) = self { Ok(int) } else { Err(Refusal::Malformed) }
    }

    pub fn row(self) -> Result<Array> {
        if let Self::Row(row) = self { Ok(row) } else { Err(Refusal::Malformed) }
    }
}

/// A part of a variable, whose entries are read from the tables of that variable.
pub struct Outside {
    pub shape: Arc<Shape>,
    /// The indices that lead to it.
    pub path: Vec<Int>,
}

pub enum Contents {
    /// A cell for each index that can be in range, or else none at all; and the other entries.
    Cells(Vec<Item>, Outside),
    /// The entries from index 0 on, and the one at each other index.
    Listed(Vec<Item>, Item),
    Stored(Array, Int, Item),
    Ite(Bit, Array, Array),
    Resized(Array),
    /// Resized to a length that is known to be no greater.
    Shortened(Array),
    /// An array with an entry stored just past its end, and then resized to take it in.
    Pushed(Array, Item),
    /// The entry as a term over the index, with the values of the other bound variables.
    Tabulated(Var, Term, Vec<(Var, Signal)>),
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
    contents: Vec<Arc<Contents>>,
    /// What is read during a probe is good for nothing else, so the key tells.
    reads: Memo<(usize, Int, Place, bool), Item>,
}

impl Arrays {
    pub fn add(&mut self, length: Int, contents: Contents) -> Array {
        self.contents.push(Arc::new(contents));
        Array { id: self.contents.len() - 1, length }
    }
}

impl Translator<'_> {
    pub fn new_array(&mut self, term: Term) -> Result<Array> {
        if let Some((array, entry)) = as_push(term) {
            let (array, entry, one) = (self.array(array)?, self.item(entry)?, self.circuit.small(1));
            let length = self.circuit.arithmetic(Arithmetic::Add, array.length, one);
            return Ok(self.arrays.add(length, Contents::Pushed(array, entry)));
        }
        let (length, contents) = match term.view() {
            (Op::Ite, &[test, a, b]) if let Some(taken) = self.taken(test, a, b)? => return self.array(taken),
            (Op::Ite, &[test, a, b]) => {
                let (test, a, b) = (self.formula(test, Polarity::Both)?, self.item(a)?, self.item(b)?);
                return self.either_item(test, a, b)?.row();
            }
            (Op::Store, &[array, index, entry]) => {
                let array = self.array(array)?;
                (array.length, Contents::Stored(array, self.integer(index)?, self.item(entry)?))
            }
            (Op::Resize, &[array, length]) if length == array.length() - Term::int(1) => {
                (self.integer(length)?, Contents::Shortened(self.array(array)?))
            }
            (Op::Resize, &[array, length]) => (self.integer(length)?, Contents::Resized(self.array(array)?)),
            (&Op::Tabulate(var), &[entry]) => {
                (self.circuit.small(0), Contents::Tabulated(var, entry, self.capture(term)?))
            }
            (&Op::Packed(container), &[relation]) => return self.packed(container, relation),
            _ => return Err(Refusal::Malformed),
        };
        Ok(self.arrays.add(length, contents))
    }

    pub fn select(&mut self, array: Term, index: Term) -> Result<Item> {
        let (array, at) = (self.array(array)?, self.integer(index)?);
        if self.level(index).is_none() {
            self.quantifiers.note(at);
        }
        self.read_anywhere(array, at)
    }

    pub fn read_anywhere(&mut self, array: Array, index: Int) -> Result<Item> {
        let is_inside = self.circuit.is_index(index, array.length) == Bit::TRUE;
        self.read(array, index, if is_inside { Place::InRange } else { Place::Anywhere })
    }

    pub fn read(&mut self, array: Array, index: Int, place: Place) -> Result<Item> {
        let key = (array.id, index, place, self.quantifiers.is_probing());
        if let Some(&known) = self.arrays.reads.get(&key) {
            return Ok(known);
        }
        self.afford(1)?;
        let entry = match *self.arrays.contents[array.id].clone() {
            // The solver sees sooner that two reads of a row agree if their indices are constants.
            Contents::Cells(ref cells, ref outside) if cells.is_empty() => {
                match self.circuit.steps(index).filter(|_| !outside.path.is_empty()) {
                    Some(steps) => {
                        let mut entry = None;
                        for step in steps.iter() {
                            let at = self.circuit.small(step.value);
                            let here = self.look_up(outside, at);
                            entry = Some(self.either_item(step.reached, here, entry.unwrap_or(here))?);
                        }
                        entry.ok_or(Refusal::Malformed)?
                    }
                    None => self.look_up(outside, index),
                }
            }
            Contents::Cells(ref cells, ref outside) => {
                let mut cell = cells[0];
                for (at, &next) in cells.iter().enumerate().skip(1) {
                    let here = self.circuit.is(index, at as i128);
                    cell = self.either_item(here, next, cell)?;
                }
                let inside =
                    if place == Place::InRange { Bit::TRUE } else { self.circuit.is_index(index, array.length) };
                let outside = self.look_up(outside, index);
                self.either_item(inside, cell, outside)?
            }
            Contents::Listed(ref entries, mut entry) => {
                for (&next, at) in entries.iter().zip(0..) {
                    let here = self.circuit.is(index, at);
                    entry = self.either_item(here, next, entry)?;
                }
                entry
            }
            Contents::Stored(before, at, entry) => self.overwritten(before, (at, entry), index, place)?,
            Contents::Pushed(before, entry) => self.overwritten(before, (before.length, entry), index, place)?,
            Contents::Ite(test, then, otherwise) => {
                let (then, otherwise) = (self.read(then, index, place)?, self.read(otherwise, index, place)?);
                self.either_item(test, then, otherwise)?
            }
            Contents::Resized(before) => self.read(before, index, Place::Anywhere)?,
            Contents::Shortened(before) => self.read(before, index, place)?,
            Contents::Tabulated(var, entry, ref others) => {
                self.item_with(others.iter().cloned().chain([(var, Signal::Int(index))]), entry)?
            }
        };
        self.arrays.reads.insert(key, entry);
        Ok(entry)
    }

    fn look_up(&mut self, Outside { shape, path }: &Outside, index: Int) -> Item {
        let path = [path, &[index][..]].concat();
        let found = self.circuit.lookup(shape.table(path.len()), &path);
        let Some(tier) = shape.levels.get(path.len()) else { return Item::Int(found) };
        let length = self.circuit.round_down(found, &tier.lengths);
        Item::Row(self.arrays.add(length, Contents::Cells(Vec::new(), Outside { shape: shape.clone(), path })))
    }

    fn overwritten(&mut self, before: Array, write: (Int, Item), index: Int, place: Place) -> Result<Item> {
        let (hit, old) = (self.circuit.equal(write.0, index), self.read(before, index, place)?);
        self.either_item(hit, write.1, old)
    }

    fn either_item(&mut self, test: Bit, then: Item, otherwise: Item) -> Result<Item> {
        Ok(match (self.circuit.current(test), then, otherwise) {
            (Bit::FALSE, ..) => otherwise,
            _ if test == Bit::TRUE || then == otherwise => then,
            (_, Item::Row(a), Item::Row(b)) => {
                let length = self.circuit.either(test, a.length, b.length);
                Item::Row(self.arrays.add(length, Contents::Ite(test, a, b)))
            }
            _ => Item::Int(self.circuit.either(test, then.int()?, otherwise.int()?)),
        })
    }

    /// For each index that can be in range: whether it is, and the entry there if so. That there are no more is
    /// added to `limits`.
    pub fn entries(&mut self, array: Array, purpose: Use, limits: &mut Vec<Bit>) -> Result<Vec<(Bit, Item)>> {
        let most = self.most(array.length, purpose, limits)?;
        let entry = |index| {
            let index = self.circuit.small(index);
            Ok((self.circuit.below(index, array.length), self.read(array, index, Place::InRange)?))
        };
        (0..most).map(entry).collect()
    }

    pub fn equal_arrays(&mut self, a: Term, b: Term, polarity: Polarity) -> Result<Bit> {
        let (left, right) = (self.array(a)?, self.array(b)?);
        let is_long = |array: Array| self.circuit.span(array.length).high.is_none_or(|most| most > LONGEST_COMPARED);
        if !(is_long(left) && is_long(right) && self.facts.lengths.has_long_ones()) {
            let mut limits = Vec::new();
            let equal = self.equal_items(Item::Row(left), Item::Row(right), &mut limits)?;
            return Ok(self.limited_bit(&limits, equal));
        }
        let var = Var { id: FIRST_INDEX + a.depth().max(b.depth()), ty: Type::INDEX };
        let [x, y] = [a, b].map(|array| Term::raw(Op::Select, &[array, Term::var(var)]));
        let each = Term::var(var).lies_in(Term::int(0), a.length()).implies(x.equals(y));
        let claim = a.length().equals(b.length()) & Term::apply(Op::Forall(var), &[each]);
        self.survey(&Term::subterms([claim]));
        self.formula(claim, polarity)
    }

    fn equal_items(&mut self, a: Item, b: Item, limits: &mut Vec<Bit>) -> Result<Bit> {
        let (Item::Row(a), Item::Row(b)) = (a, b) else { return Ok(self.circuit.equal(a.int()?, b.int()?)) };
        let [own, theirs] = [a, b].map(|array| self.circuit.span(array.length).high.unwrap_or(i128::MAX));
        let (a, b) = if own > LONGEST_COMPARED && theirs < own { (b, a) } else { (a, b) };
        let mut needs = Vec::new();
        let (entries, mut conditions) = (self.entries(a, Use::Scan, &mut needs)?, Vec::new());
        let equally_long = self.circuit.equal(a.length, b.length);
        for ((present, entry), index) in entries.into_iter().zip(0..) {
            let (index, mut inner) = (self.circuit.small(index), Vec::new());
            let theirs = self.read(b, index, Place::InRange)?;
            let same = self.equal_items(entry, theirs, &mut inner)?;
            conditions.push(self.circuit.implies(present, same));
            needs.extend(inner.into_iter().map(|limit| self.circuit.implies(present, limit)));
        }
        limits.extend(needs.into_iter().map(|limit| self.circuit.implies(equally_long, limit)));
        conditions.push(equally_long);
        Ok(self.circuit.all(&conditions))
    }
}

/// The array and the entry, if the term makes the array one longer and writes the new last entry, in either order.
fn as_push(term: Term) -> Option<(Term, Term)> {
    let (array, index, entry, length) = match (term.view(), term.args().first()?.view()) {
        ((Op::Resize, &[_, length]), (Op::Store, &[array, index, entry]))
        | ((Op::Store, &[_, index, entry]), (Op::Resize, &[array, length])) => (array, index, entry, length),
        _ => return None,
    };
    (index == array.length() && length == index + Term::int(1)).then_some((array, entry))
}
