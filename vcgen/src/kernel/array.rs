//! Arrays as formulas about their indices.

use super::logic::Fo;
use crate::smt::Sort;

/// Its length, the length of a row, and so on, and last an entry. Each of these levels is over as many
/// [positions](Fo::position) as come before it. So an integer or a truth value is an array with one level.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Array(pub Vec<Fo>);

pub(super) fn positions(count: usize) -> Vec<Fo> {
    (0..count).map(Fo::position).collect()
}

impl Array {
    pub fn length(&self) -> &Fo {
        &self.0[0]
    }

    /// What these indices lead to: an entry, or else the length of a row.
    pub fn get(&self, indices: &[Fo]) -> Fo {
        self.0[indices.len()].substitute(&positions(indices.len()), indices)
    }

    pub fn at(&self, index: &Fo) -> Fo {
        self.get(std::slice::from_ref(index))
    }

    pub fn depth(&self) -> usize {
        self.0.len() - 1
    }

    /// Whether it is an array of integers that depends on no variable.
    pub fn is_list(&self) -> bool {
        let [length, entry] = &self.0[..] else { return false };
        let is_plain = entry.variables().iter().all(|variable| *variable == Fo::position(0));
        length.is_of(Sort::Int) && length.is_closed() && entry.is_of(Sort::Int) && is_plain
    }

    /// The index mentions no position.
    pub(super) fn select(&self, index: &Fo) -> Self {
        let old = positions(self.depth());
        let new = [std::slice::from_ref(index), &old[..old.len() - 1]].concat();
        Self(self.0[1..].iter().map(|level| level.substitute(&old, &new)).collect())
    }

    /// The levels of this array as a row of another one.
    pub(super) fn lowered(&self) -> impl Iterator<Item = Fo> {
        let all = positions(self.depth() + 1);
        self.0.iter().map(move |level| level.substitute(&all[..all.len() - 1], &all[1..]))
    }

    /// That what some indices lead to is equal in the two arrays.
    pub fn agrees(&self, other: &Self, indices: &[Fo]) -> Fo {
        let (mine, theirs) = (self.get(indices), other.get(indices));
        if indices.len() == self.depth() {
            return mine.equals(&theirs);
        }
        let next = [Fo::variable(Sort::Int)];
        let inside = next[0].indexes(&mine).implies(self.agrees(other, &[indices, &next].concat()));
        mine.equals(&theirs) & Fo::forall(&next, inside)
    }
}
