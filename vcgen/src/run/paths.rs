//! The runs from one state, depth first.
//!
//! A forgotten variable starts as all values of its type. The assumptions narrow it, and what they leave open is cut
//! into parts, which are tried in turn.

use std::collections::BTreeMap;

use super::cells::Cell;
use super::code::{Choice, Fact, Step};
use super::datum::Datum;
use super::graph::Id;
use super::journal::Journal;
use super::memory::Memory;
use super::narrow::{Conflict, Narrowing};
use super::operators::index;
use super::shuffle::{Assignment, Shuffle};
use super::span::Span;
use crate::ir::{Clause, Type};
use crate::obligation::Kind;

/// Of an array whose length nothing forces, the lengths below this are tried.
const LENGTHS: usize = 6;

/// An entry with at most this many possible values takes each of them.
const FEW: i128 = 16;

/// The assumptions of one choice narrow its arrays at most this often in a row.
const PASSES: usize = 4;

/// Proposes values that are tried before a variable is cut into parts.
pub trait Guide {
    /// Whether any solution will do, so that a [hunch](Narrowing::hunch) is worth following.
    const TAKES_HUNCHES: bool;

    /// `known` is what the assumptions force, and `former` what the variable held before it was forgotten.
    fn guesses(&mut self, ty: Type, known: &Datum, former: &Datum) -> Vec<Datum>;

    /// Guesses for this slot together with other open ones, which come before those for the slot alone.
    fn joint_guesses(&mut self, slot: Id, open: &[Id], memory: &mut Memory) -> Vec<Assignment>;

    /// May change the order in which the parts are tried.
    fn arrange(&mut self, _parts: &mut [Assignment]) {}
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
    /// A hunch has been followed in this step.
    had_hunch: bool,
    /// An assumption on the way could not be decided.
    in_doubt: bool,
}

/// The values that are still to be tried, the next one last.
struct Fork {
    cursor: Cursor,
    mark: usize,
    /// The length of the journal.
    noted: usize,
    values: Vec<Assignment>,
}

pub struct Paths<'c, G> {
    pub memory: Memory<'c>,
    /// No value has been left out so far.
    pub is_exhaustive: bool,
    /// Some check could not be decided, as when it reads out of range.
    pub has_skipped_a_check: bool,
    /// The fuel that went into assumptions and not into statements.
    pub searched: u64,
    /// A path that it finds to be endless ends as [`End::Unclear`].
    pub journal: Option<Journal>,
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
        Self {
            memory,
            is_exhaustive: true,
            has_skipped_a_check: false,
            searched: 0,
            journal: None,
            steps,
            guide,
            unconstrained,
            cursor,
            forks,
            former,
        }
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
                    cursor.in_doubt |= self.memory.value(slot).length().is_none();
                    self.forget(slot, true);
                }
                Step::Choose(choice) => {
                    let fuel = self.memory.fuel;
                    let is_made = self.choose(choice, &mut cursor);
                    self.searched += fuel - self.memory.fuel;
                    if !is_made {
                        continue;
                    }
                    if let Some(journal) = &mut self.journal {
                        journal.chose(choice);
                    }
                }
                Step::Check(claim, kind, clause) => match self.memory.truth(*claim) {
                    Some(false) if cursor.in_doubt => return Some(End::Unclear),
                    Some(false) => return Some(End::Fails(kind, *clause)),
                    truth => self.has_skipped_a_check |= truth.is_none(),
                },
                &Step::Given(fact) => {
                    if self.memory.truth(fact) == Some(false) {
                        continue;
                    }
                }
                &Step::Unless(test, target) => match self.memory.truth(test) {
                    Some(true) => {}
                    Some(false) => next = target,
                    None => return Some(if self.memory.fuel == 0 { End::OutOfFuel } else { End::Unclear }),
                },
                &Step::Jump(target) => next = target,
                Step::Mark(mark) => {
                    let journal = self.journal.as_mut().filter(|_| !cursor.in_doubt);
                    if journal.is_some_and(|journal| journal.comes_round(mark, &mut self.memory)) {
                        return Some(End::Unclear);
                    }
                    // A run costs the same whether or not a journal could be kept.
                    self.memory.fuel += 1;
                }
            }
            if let Some(journal) = &mut self.journal {
                journal.visits[cursor.step] += 1;
            }
            self.cursor = Some(Cursor { step: next, guessed: None, had_hunch: false, ..cursor });
        }
    }

    /// Whether the present path is one of several.
    pub fn has_forked(&self) -> bool {
        !self.forks.is_empty()
    }

    fn backtrack(&mut self) -> Option<Cursor> {
        loop {
            let fork = self.forks.last_mut()?;
            if let Some(values) = fork.values.pop() {
                self.memory.undo(fork.mark);
                self.journal.iter_mut().for_each(|journal| journal.entries.truncate(fork.noted));
                values.into_iter().for_each(|(slot, value)| self.memory.assign(slot, value));
                return Some(fork.cursor);
            }
            self.forks.pop();
        }
    }

    fn forget(&mut self, slot: Id, keeps_length: bool) {
        let former = self.memory.value(slot);
        let any = match (self.memory.graph.ty(slot), former.length()) {
            (Some(ty), Some(length)) if keeps_length => Datum::blank(ty, length),
            (ty, _) => ty.map_or(Datum::Unknown, Datum::any),
        };
        self.memory.assign(slot, any);
        self.former.insert(slot, former);
    }

    /// Whether the path goes on. If not, it is impossible or has forked.
    fn choose(&mut self, choice: &Choice, cursor: &mut Cursor) -> bool {
        let Ok((shuffle, hunch)) = self.narrow(choice) else { return false };
        let mut undecided = Vec::new();
        for fact in &choice.facts {
            match self.memory.truth(fact.0) {
                Some(true) => {}
                Some(false) => return false,
                None => undecided.push(fact),
            }
        }
        if let Some(guess) = hunch.filter(|_| !cursor.had_hunch).and_then(|it| it.guess(choice, &mut self.memory))
            && let Some(&(slot, _)) = guess.first()
        {
            self.fork(choice, Cursor { had_hunch: true, ..*cursor }, slot, Some(guess), vec![Vec::new()]);
            return false;
        }
        if let Some(shuffle) = shuffle
            && let Some(steps) = shuffle.steps(choice, &mut self.memory)
        {
            if let Some(&(slot, _)) = steps.iter().flatten().next() {
                let order = (cursor.guessed != Some(slot)).then(|| shuffle.guess(choice, &mut self.memory)).flatten();
                self.fork(choice, *cursor, slot, order, steps);
            }
            return false;
        }
        let Some(cell) = self.next_cell(choice, &undecided) else {
            cursor.in_doubt |= !undecided.is_empty();
            return true;
        };
        let (whole, parts) = (self.memory.value(cell.slot), self.parts(&cell, &undecided));
        let parts = parts.into_iter().map(|part| vec![(cell.slot, whole.with(&cell.path, part))]).collect();
        self.fork(choice, *cursor, cell.slot, None, parts);
        false
    }

    /// One fact may give an array the length that another needs, so they are imposed until the arrays stay the same.
    /// It gives the permutation that is left to choose, and a hunch.
    fn narrow(&mut self, choice: &Choice) -> Result<(Option<Shuffle>, Option<Shuffle>), Conflict> {
        let graph = self.memory.graph;
        let arrays = Vec::from_iter(choice.open.iter().copied().filter(|&slot| graph.nodes[slot].sort.is_array()));
        let mut found = (None, None);
        for _ in 0..PASSES {
            let before = self.memory.values_of(&arrays);
            let mut narrowing = Narrowing::new(&mut self.memory, &choice.open);
            choice.facts.iter().try_for_each(|(fact, _)| narrowing.impose(*fact, true))?;
            found = (narrowing.shuffle.take(), G::TAKES_HUNCHES.then(|| narrowing.hunch()).flatten());
            if before == self.memory.values_of(&arrays) {
                break;
            }
        }
        Ok(found)
    }

    /// What is to be cut into parts next, if anything.
    fn next_cell(&mut self, choice: &Choice, undecided: &[&Fact]) -> Option<Cell> {
        let culprit = |memory: &mut Memory| {
            let mut narrowing = Narrowing::new(memory, &choice.open);
            undecided.iter().find_map(|fact| narrowing.culprit(fact.0))
        };
        for &slot in &choice.open {
            let (cell, known) = (Cell::of(slot, self.memory.graph.ty(slot)?), self.memory.value(slot));
            let is_array = cell.ty.sort().is_array();
            let is_mentioned = || choice.facts.iter().any(|(_, slots)| slots.contains(&slot));
            let is_untouched = || (is_array || matches!(cell.ty, Type::Int(_))) && known == Datum::any(cell.ty);
            let found = if self.unconstrained == Unconstrained::IsChosen {
                cell.first_gap(&known, true)
            } else if undecided.iter().any(|(_, slots)| slots.contains(&slot)) {
                // The values of a map, or the results of a closure, have no length that matters.
                let read = (is_array && known.length().is_none()).then(|| culprit(&mut self.memory));
                read.flatten().or_else(|| cell.first_gap(&known, true))
            } else {
                (is_mentioned() && !is_untouched()).then(|| cell.first_gap(&known, false)).flatten()
            };
            if found.is_some() {
                return found;
            }
        }
        let has_arrays = choice.open.iter().any(|&slot| self.memory.graph.nodes[slot].sort.is_array());
        has_arrays.then(|| culprit(&mut self.memory))?
    }

    /// The guesses for the slot are tried first, then `likely`, and then the parts.
    fn fork(
        &mut self,
        choice: &Choice,
        cursor: Cursor,
        slot: Id,
        likely: Option<Assignment>,
        mut parts: Vec<Assignment>,
    ) {
        let mut guesses = Vec::new();
        if let Some(ty) = self.memory.graph.ty(slot).filter(|_| cursor.guessed != Some(slot)) {
            guesses = self.guide.joint_guesses(slot, &choice.open, &mut self.memory);
            let former = self.former.get(&slot).unwrap_or(&Datum::Unknown);
            let alone = self.guide.guesses(ty, &self.memory.value(slot), former);
            guesses.extend(alone.into_iter().map(|guess| vec![(slot, guess)]));
        }
        self.guide.arrange(&mut parts);
        let guesses = Vec::from_iter(guesses.into_iter().filter_map(|guess| self.admit(guess)));
        let mut values = Vec::new();
        for value in guesses.into_iter().chain(likely).chain(parts) {
            if !values.contains(&value) {
                values.push(value);
            }
        }
        self.memory.spend(2 * values.len());
        values.reverse();
        let cursor = Cursor { guessed: Some(slot), ..cursor };
        let noted = self.journal.as_ref().map_or(0, |journal| journal.entries.len());
        self.forks.push(Fork { cursor, mark: self.memory.mark(), noted, values });
    }

    /// A guess together with what is known, unless the two exclude each other or it adds nothing.
    fn admit(&mut self, guess: Assignment) -> Option<Assignment> {
        let mut narrowed = Vec::new();
        for (slot, value) in guess {
            let known = self.memory.value(slot);
            let value = known.meet(&value, self.memory.graph.ty(slot)?)?;
            narrowed.extend((value != known).then_some((slot, value)));
        }
        (!narrowed.is_empty()).then_some(narrowed)
    }

    /// An array gets a length, and an entry in range a value: halving each entry would never get past the last one.
    fn parts(&mut self, cell: &Cell, undecided: &[&Fact]) -> Vec<Datum> {
        let known = cell.value(&mut self.memory);
        if cell.ty.sort().is_array() {
            self.is_exhaustive = false;
            return (0..LENGTHS).filter_map(|length| known.meet(&Datum::blank(cell.ty, length), cell.ty)).collect();
        }
        let length = cell.path.split_last().and_then(|(at, row)| {
            self.memory.value(cell.slot).at(row).length().filter(|&length| index(at).is_some_and(|at| at < length))
        });
        let Some(length) = length else {
            let parts = known.parts(cell.ty, self.memory.size);
            self.is_exhaustive &= parts.is_some();
            return parts.unwrap_or_default();
        };
        let former = self.former.get(&cell.slot).map(|former| former.at(&cell.path));
        let mut candidates = Vec::from_iter(former.filter(|entry| entry.is_exact()).cloned());
        match (cell.ty, known.span()) {
            (Type::Bool, _) => candidates.extend([false, true].map(Datum::Bool)),
            (_, Span { low: Some(low), high: Some(high) }) if high.saturating_sub(low) < FEW => {
                candidates.extend((low..=high).map(Datum::Int))
            }
            (_, Span { low, high }) => {
                self.is_exhaustive = false;
                let read = Vec::from_iter(undecided.iter().flat_map(|(_, slots)| slots.iter().copied()));
                let met = self.memory.landmarks(&read).into_iter().take(FEW as usize);
                candidates.extend((0..FEW.min(length as i128)).chain(met).chain(low).chain(high).map(Datum::Int));
            }
        }
        candidates.iter().filter_map(|candidate| known.meet(candidate, cell.ty)).collect()
    }
}
