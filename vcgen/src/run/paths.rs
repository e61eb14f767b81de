//! The runs from one state, depth first.
//!
//! A forgotten variable starts as all values of its type. The assumptions narrow it, and what they leave open is cut
//! into parts, which are tried in turn.

use std::collections::BTreeMap;

use super::code::{Choice, Step};
use super::datum::{Datum, entry_type};
use super::graph::Id;
use super::memory::Memory;
use super::narrow::{Conflict, Narrowing};
use super::operators::store;
use super::span::Span;
use crate::ir::{Clause, Entry, Type};
use crate::obligation::Kind;

/// Of an array whose length nothing forces, the lengths below this are tried.
const LENGTHS: usize = 6;

/// An entry with at most this many possible values takes each of them.
const FEW: i128 = 16;

/// Proposes values that are tried before a variable is cut into parts.
pub trait Guide {
    /// `known` is what the assumptions force, and `former` what the variable held before it was forgotten.
    fn guesses(&mut self, ty: Type, known: &Datum, former: &Datum) -> Vec<Datum>;

    /// May change the order in which the parts are tried.
    fn arrange(&mut self, _parts: &mut [Datum]) {}
}

/// What becomes of a forgotten variable of which nothing is assumed, such as the payload of a `None`.
#[derive(Clone, Copy, PartialEq)]
pub enum Unconstrained {
    /// One path then stands for all its values, as long as no branch depends on it.
    StaysUnknown,
    IsChosen,
}

pub enum End<'c> {
    Returns,
    Fails(&'c Kind, Clause),
    /// A test cannot be decided, or a check fails after an assumption that could not be.
    Unclear,
    OutOfFuel,
}

/// Where a path is.
#[derive(Clone, Copy, Default)]
struct Cursor {
    step: usize,
    /// The slot whose guesses have been made in this step.
    guessed: Option<Id>,
    /// An assumption on the way could not be decided.
    in_doubt: bool,
}

/// The values of a slot that are still to be tried, the next one last.
struct Fork {
    cursor: Cursor,
    mark: usize,
    slot: Id,
    values: Vec<Datum>,
}

pub struct Paths<'c, G> {
    pub memory: Memory<'c>,
    /// No value has been left out so far.
    pub is_exhaustive: bool,
    /// The fuel that went into assumptions and not into statements.
    pub searched: u64,
    steps: &'c [Step],
    guide: G,
    unconstrained: Unconstrained,
    /// `None` once the present path has ended.
    cursor: Option<Cursor>,
    forks: Vec<Fork>,
    former: BTreeMap<Id, Datum>,
}

impl<'c, G: Guide> Paths<'c, G> {
    pub fn new(steps: &'c [Step], memory: Memory<'c>, guide: G, unconstrained: Unconstrained) -> Self {
        let (cursor, forks, former) = (Some(Cursor::default()), Vec::new(), BTreeMap::new());
        Self { memory, is_exhaustive: true, searched: 0, steps, guide, unconstrained, cursor, forks, former }
    }

    /// How the next path ends, if there is one. The memory then holds its last state.
    pub fn next(&mut self) -> Option<End<'c>> {
        loop {
            if !self.memory.spend(1) {
                return Some(End::OutOfFuel);
            }
            let mut cursor = self.cursor.take().or_else(|| self.backtrack())?;
            let Some(step) = self.steps.get(cursor.step) else { return Some(End::Returns) };
            let mut next = cursor.step + 1;
            match step {
                &Step::Assign(slot, term) => {
                    let value = self.memory.value(term);
                    self.memory.assign(slot, value);
                }
                &Step::Havoc(slot) => self.forget(slot, false),
                &Step::Scramble(slot) => {
                    // A length that is kept is not free to be chosen, even if it is unknown.
                    cursor.in_doubt |= self.memory.value(slot) == Datum::Unknown;
                    self.forget(slot, true);
                }
                Step::Choose(choice) => {
                    let fuel = self.memory.fuel;
                    let is_made = self.choose(choice, &mut cursor);
                    self.searched += fuel - self.memory.fuel;
                    if !is_made {
                        continue;
                    }
                }
                Step::Check(claim, kind, clause) => {
                    if self.memory.truth(*claim) == Some(false) {
                        return Some(if cursor.in_doubt { End::Unclear } else { End::Fails(kind, *clause) });
                    }
                }
                &Step::Unless(test, target) => match self.memory.truth(test) {
                    Some(true) => {}
                    Some(false) => next = target,
                    None => return Some(if self.memory.fuel == 0 { End::OutOfFuel } else { End::Unclear }),
                },
                &Step::Jump(target) => next = target,
            }
            self.cursor = Some(Cursor { step: next, guessed: None, ..cursor });
        }
    }

    fn backtrack(&mut self) -> Option<Cursor> {
        loop {
            let fork = self.forks.last_mut()?;
            if let Some(value) = fork.values.pop() {
                self.memory.undo(fork.mark);
                self.memory.assign(fork.slot, value);
                return Some(fork.cursor);
            }
            self.forks.pop();
        }
    }

    fn forget(&mut self, slot: Id, keeps_length: bool) {
        let former = self.memory.value(slot);
        let any = match (self.memory.graph.ty(slot), &former) {
            (Some(Type::Array(entry)), Datum::Array(table)) if keeps_length => Datum::blank(entry, table.length),
            (ty, _) => ty.map_or(Datum::Unknown, Datum::any),
        };
        self.memory.assign(slot, any);
        self.former.insert(slot, former);
    }

    /// Whether the path goes on. If not, it is impossible or has forked.
    fn choose(&mut self, choice: &Choice, cursor: &mut Cursor) -> bool {
        let mut narrowing = Narrowing { memory: &mut self.memory, open: &choice.open };
        if let Err(Conflict) = choice.facts.iter().try_for_each(|(fact, _)| narrowing.impose(*fact, true)) {
            return false;
        }
        let mut undecided = Vec::new();
        for (fact, slots) in &choice.facts {
            match self.memory.truth(*fact) {
                Some(true) => {}
                Some(false) => return false,
                None => undecided.push(slots),
            }
        }
        for &slot in &choice.open {
            let (Some(ty), known) = (self.memory.graph.ty(slot), self.memory.value(slot)) else { continue };
            let is_mentioned = || choice.facts.iter().any(|(_, slots)| slots.contains(&slot));
            let is_untouched = || matches!(ty, Type::Int(_) | Type::Array(_)) && known == Datum::any(ty);
            let needs_value = || {
                self.unconstrained == Unconstrained::IsChosen
                    || undecided.iter().any(|slots| slots.contains(&slot))
                    || (is_mentioned() && !is_untouched())
            };
            if !known.is_exact() && needs_value() {
                self.fork(*cursor, slot, ty, &known);
                return false;
            }
        }
        cursor.in_doubt |= !undecided.is_empty();
        true
    }

    fn fork(&mut self, cursor: Cursor, slot: Id, ty: Type, known: &Datum) {
        let former = self.former.get(&slot).cloned().unwrap_or(Datum::Unknown);
        let mut values = Vec::new();
        if cursor.guessed != Some(slot) {
            for guess in self.guide.guesses(ty, known, &former) {
                values.extend(known.meet(&guess, ty).filter(|value| value != known && !values.contains(value)));
            }
        }
        let parts = match ty {
            Type::Array(entry) => Some(self.array_parts(entry, known, &former)),
            _ => known.parts(ty, self.memory.size),
        };
        self.is_exhaustive &= parts.is_some();
        let mut parts = parts.unwrap_or_default();
        self.guide.arrange(&mut parts);
        for part in parts {
            if !values.contains(&part) {
                values.push(part);
            }
        }
        self.memory.spend(2 * values.len());
        values.reverse();
        let cursor = Cursor { guessed: Some(slot), ..cursor };
        self.forks.push(Fork { cursor, mark: self.memory.mark(), slot, values });
    }

    /// Arrays with a length, or with one more entry. Halving each entry would never get past the last one.
    fn array_parts(&mut self, entry: Entry, known: &Datum, former: &Datum) -> Vec<Datum> {
        let Datum::Array(table) = known else {
            self.is_exhaustive = false;
            return (0..LENGTHS).map(|length| Datum::blank(entry, length)).collect();
        };
        let Some((at, open)) = table.entries.iter().enumerate().find(|(_, entry)| !entry.is_exact()) else {
            return Vec::new();
        };
        let mut candidates = Vec::new();
        if let Datum::Array(former) = former {
            candidates.extend(former.in_range().get(at).filter(|entry| entry.is_exact()).cloned());
        }
        match (entry, open.span()) {
            (Entry::Bool, _) => candidates.extend([false, true].map(Datum::Bool)),
            (_, Span { low: Some(low), high: Some(high) }) if high.saturating_sub(low) < FEW => {
                candidates.extend((low..=high).map(Datum::Int))
            }
            (_, Span { low, high }) => {
                self.is_exhaustive = false;
                candidates.extend((0..FEW.min(table.length as i128)).chain(low).chain(high).map(Datum::Int));
            }
        }
        let allowed = candidates.iter().filter_map(|candidate| open.meet(candidate, entry_type(entry)));
        allowed.filter_map(|value| store(known, &Datum::Int(at as i128), value)).collect()
    }
}
