//! What each import has been found to mean.
//!
//! Imports may lead to one another in cycles, and a search that forgot what it had found would try each order of them.
//! One that is met again while it is being resolved means nothing there. What rests on that is *provisional*: it serves
//! until the first import of the cycle is resolved, and is worked out again after.

use std::cell::RefCell;
use std::collections::HashMap;

use super::{DeclId, Meaning, Namespace};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Import {
    pub decl: DeclId,
    pub namespace: Namespace,
    pub enters_crates: bool,
}

/// The meanings that rest on nothing provisional. They hold until another crate is read.
pub(super) type Settled = RefCell<HashMap<Import, Meaning>>;

/// The imports of one search. Each has a number, in the order in which they are begun.
#[derive(Default)]
pub(super) struct Following {
    begun: usize,
    open: Vec<Open>,
    numbers: HashMap<DeclId, usize>,
    /// Each with the lowest number that it rests on.
    provisional: HashMap<Import, (Meaning, usize)>,
    /// Those of them that have led nowhere, in the order of their ends.
    unbound: Vec<Import>,
}

struct Open {
    import: Import,
    number: usize,
    rests_on: usize,
    /// How many had led nowhere when it was begun.
    unbound: usize,
}

impl Following {
    pub fn is_in_an_import(&self) -> bool {
        !self.open.is_empty()
    }

    /// `Some` if the import need not be resolved, because it is open or has been.
    pub fn recall(&mut self, import: Import, settled: &Settled) -> Option<Option<Meaning>> {
        let (meaning, rests_on) = match (self.numbers.get(&import.decl), self.provisional.get(&import)) {
            (Some(&number), _) => (None, number),
            (None, Some((meaning, number))) => (Some(meaning.clone()), *number),
            (None, None) => return settled.borrow().get(&import).cloned().map(Some),
        };
        self.rest_on(rests_on);
        Some(meaning)
    }

    fn rest_on(&mut self, number: usize) {
        if let Some(latest) = self.open.last_mut() {
            latest.rests_on = latest.rests_on.min(number);
        }
    }

    pub fn begin(&mut self, import: Import) {
        self.begun += 1;
        self.numbers.insert(import.decl, self.begun);
        self.open.push(Open { import, number: self.begun, rests_on: self.begun, unbound: self.unbound.len() });
    }

    /// Of the latest that has been begun.
    pub fn end(&mut self, meaning: &Meaning, settled: &Settled) {
        let Some(Open { import, number, rests_on, unbound }) = self.open.pop() else { return };
        self.numbers.remove(&import.decl);
        let is_unbound = matches!(meaning, Meaning::Unbound { .. });
        if !is_unbound || rests_on == number {
            // They may have led nowhere for want of this one.
            self.unbound.drain(unbound..).for_each(|it| drop(self.provisional.remove(&it)));
        }
        if rests_on == number {
            self.provisional.retain(|_, (_, lowest)| *lowest < number);
            settled.borrow_mut().insert(import, meaning.clone());
        } else {
            self.provisional.insert(import, (meaning.clone(), rests_on));
            self.unbound.extend(is_unbound.then_some(import));
            self.rest_on(rests_on);
        }
    }
}
