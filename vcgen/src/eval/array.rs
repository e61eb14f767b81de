//! Arrays of which something is known. A table has an entry at every integer, so one is worked out when it is read.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use super::interval::Interval;
use super::machine::{Frame, Known, Machine};
use super::{Array, Value};
use crate::ir::{BigInt, Op, Sort, Term, Var};

/// How many parts of a range of indices may be looked at.
const MOST_PARTS: usize = 1 << 17;

pub struct Sequence {
    pub length: Interval,
    contents: Rc<Contents>,
}

enum Contents {
    Given(Array),
    Stored(Rc<Contents>, Interval, Known),
    Either(Rc<Contents>, Rc<Contents>),
    Table(Table),
}

struct Table {
    var: Var,
    entry: Term,
    /// The bound variables as they were when it was made.
    frames: RefCell<Vec<Frame>>,
    reads: RefCell<HashMap<Interval, Known>>,
}

impl From<Array> for Sequence {
    fn from(array: Array) -> Self {
        Self { length: Interval::only(array.length.clone()), contents: Rc::new(Contents::Given(array)) }
    }
}

impl Sequence {
    pub fn either(a: Rc<Self>, b: Rc<Self>) -> Rc<Self> {
        if Rc::ptr_eq(&a, &b) {
            return a;
        }
        let contents = Rc::new(Contents::Either(a.contents.clone(), b.contents.clone()));
        Rc::new(Self { length: a.length.hull(&b.length), contents })
    }
}

impl Machine<'_> {
    pub fn new_array(&mut self, term: Term) -> Option<Sequence> {
        Some(match term.view() {
            (Op::Store, &[array, index, entry]) => {
                let array = self.array(array)?;
                let contents = Contents::Stored(array.contents.clone(), self.range(index), self.eval(entry));
                Sequence { length: array.length.clone(), contents: Rc::new(contents) }
            }
            (Op::Resize, &[array, length]) => {
                Sequence { contents: self.array(array)?.contents.clone(), length: self.range(length) }
            }
            (&Op::Tabulate(var), &[entry]) => {
                let table = Table { var, entry, frames: self.capture(term)?.into(), reads: RefCell::default() };
                Sequence { length: Interval::only(0), contents: Rc::new(Contents::Table(table)) }
            }
            (&Op::Packed(container), &[relation]) if let Known::Rel(relation) = self.eval(relation) => {
                relation.packed(container).into()
            }
            _ => return None,
        })
    }

    /// What is known of the entries at a range of indices.
    pub fn select(&mut self, array: &Sequence, indices: &Interval) -> Known {
        let (mut pending, mut seen, mut entries) = (vec![&array.contents], Vec::new(), Vec::new());
        while let Some(contents) = pending.pop() {
            match &**contents {
                Contents::Given(array) => entries.extend(given(array, indices).map(|entry| entry.clone().into())),
                Contents::Stored(before, index, entry) => {
                    let is_hit = index.equals(indices);
                    entries.extend((is_hit != Some(false)).then(|| entry.clone()));
                    pending.extend((is_hit != Some(true)).then_some(before));
                }
                Contents::Either(..) if seen.contains(&Rc::as_ptr(contents)) => {}
                Contents::Either(a, b) => {
                    seen.push(Rc::as_ptr(contents));
                    pending.extend([a, b]);
                }
                Contents::Table(table) => entries.push(self.tabulated(table, indices)),
            }
        }
        entries.into_iter().reduce(Known::or).unwrap_or(Known::Nothing)
    }

    fn tabulated(&mut self, table: &Table, indices: &Interval) -> Known {
        if let Some(known) = table.reads.borrow().get(indices) {
            return known.clone();
        } else if self.fuel == 0 {
            return Known::Nothing;
        }
        let outer = std::mem::replace(&mut self.frames, table.frames.take());
        self.frames.push(Frame::new(table.var, Known::Int(indices.clone())));
        let entry = self.eval(table.entry);
        self.frames.pop();
        table.frames.replace(std::mem::replace(&mut self.frames, outer));
        table.reads.borrow_mut().insert(indices.clone(), entry.clone());
        entry
    }

    /// The entries in range, unless there are too many to list.
    pub fn entries(&mut self, array: &Sequence) -> Option<Vec<Known>> {
        let length = u32::try_from(array.length.exact()?.max(&BigInt::ZERO)).ok();
        let indices = 0..length.filter(|&length| length <= Array::LONGEST)?;
        Some(indices.map(|index| self.select(array, &Interval::only(index))).collect())
    }

    pub fn listed(&mut self, array: &Sequence, sort: Sort) -> Option<Array> {
        let (mut contents, mut stores) = (&array.contents, Vec::new());
        while let Contents::Stored(before, index, entry) = &**contents {
            stores.push((index, entry));
            contents = before;
        }
        let length = array.length.exact()?.clone();
        let Contents::Given(given) = &**contents else {
            let entries = self.entries(array)?.into_iter().map(|entry| self.concrete(entry, sort.entry()));
            return Some(Array { length, ..Array::new(entries.collect::<Option<Vec<_>>>()?, blank(sort.entry())) });
        };
        let mut listed = Array { length, ..given.clone() };
        for (index, entry) in stores.into_iter().rev() {
            listed.table.insert(index.exact()?.clone(), self.concrete(entry.clone(), sort.entry())?);
        }
        Some(listed)
    }

    /// Cuts `from..to` into runs on each of which `read` has an answer: their first indices, lengths and answers, in
    /// order.
    pub fn runs<T>(
        &mut self,
        (from, to): (&BigInt, &BigInt),
        mut read: impl FnMut(&mut Self, &Interval) -> Option<T>,
    ) -> Option<Vec<(BigInt, BigInt, T)>> {
        let (mut pending, mut runs) = (Vec::from_iter(Interval::between(from, to)), Vec::new());
        for _ in 0..MOST_PARTS {
            let Some(range) = pending.pop() else {
                runs.sort_by(|a: &(BigInt, _, _), b| a.0.cmp(&b.0));
                return Some(runs);
            };
            self.fuel = self.fuel.checked_sub(1)?;
            match read(self, &range) {
                Some(answer) => runs.push((range.low.clone()?, range.high? - range.low? + 1, answer)),
                None if range.exact().is_some() => return None,
                None => pending.extend(range.split()),
            }
        }
        None
    }

    /// Whether two values that are no relations are equal.
    pub fn same(&mut self, a: Known, b: Known) -> Option<bool> {
        let (a, b) = match (a, b) {
            (Known::Int(a), Known::Int(b)) => return a.equals(&b),
            (Known::Array(a), Known::Array(b)) => (a, b),
            (a, b) => return Some(a.truth()? == b.truth()?),
        };
        if !a.length.equals(&b.length)? {
            return Some(false);
        }
        let mut differs = false;
        let runs = self.runs((&BigInt::ZERO, a.length.exact()?), |machine, indices| {
            if !differs {
                let (a, b) = (machine.select(&a, indices), machine.select(&b, indices));
                differs = !machine.same(a, b)?;
            }
            Some(())
        });
        runs.map(|_| !differs)
    }
}

/// The entries that may lie at a range of indices.
fn given<'a>(array: &'a Array, indices: &Interval) -> impl Iterator<Item = &'a Value> + use<'a> {
    use std::ops::Bound::{Included, Unbounded};
    let [low, high] = [&indices.low, &indices.high].map(|end| end.as_ref().map_or(Unbounded, Included));
    let mut listed: Vec<&Value> = array.table.range((low, high)).map(|(_, entry)| entry).collect();
    let covered = matches!(indices, Interval { low: Some(low), high: Some(high) } if high - low < listed.len().into());
    listed.dedup();
    listed.into_iter().chain((!covered).then_some(&*array.default))
}

fn blank(sort: Sort) -> Value {
    match sort {
        Sort::Bool => Value::Bool(false),
        Sort::Int | Sort::Rel => Value::Int(BigInt::ZERO),
        _ => Value::Array(Array::new([], blank(sort.entry()))),
    }
}
