//! The parts of a forgotten array: which of them a node stands for, and which is to be chosen next.

use super::datum::Datum;
use super::graph::{Id, Role};
use super::memory::Memory;
use super::narrow::Narrowing;
use crate::ir::{Op, Type};

/// A slot, or the entry or row of it that some exact indices lead to.
#[derive(Clone, PartialEq)]
pub struct Cell {
    pub slot: Id,
    pub path: Vec<Datum>,
    pub ty: Type,
}

impl Cell {
    pub fn of(slot: Id, ty: Type) -> Self {
        Self { slot, path: Vec::new(), ty }
    }

    pub fn entry(&self, at: Datum) -> Option<Self> {
        Some(Self { slot: self.slot, path: [&self.path[..], &[at]].concat(), ty: self.ty.entry()? })
    }

    pub fn value(&self, memory: &mut Memory) -> Datum {
        let whole = memory.value(self.slot);
        match self.path.iter().fold(whole, |array, at| memory.select(&array, at)) {
            Datum::Unknown => Datum::any(self.ty),
            known => known,
        }
    }

    /// Narrows it by `allowed`. `None` if the two exclude each other.
    pub fn narrow(&self, memory: &mut Memory, allowed: &Datum) -> Option<()> {
        let current = self.value(memory);
        let narrowed = current.meet(allowed, self.ty)?;
        if narrowed != current {
            let whole = memory.value(self.slot).with(&self.path, narrowed);
            memory.assign(self.slot, whole);
        }
        Some(())
    }

    /// The first part of its `value` that is not exact: a number or truth value, or an array without a length. A length
    /// may mean nothing, so it counts only if `with_length` says so, or for a row in range.
    pub fn first_gap(&self, value: &Datum, with_length: bool) -> Option<Self> {
        match value {
            _ if self.ty.entry().is_none() => (!value.is_exact()).then(|| self.clone()),
            _ if with_length && value.length().is_none() => Some(self.clone()),
            Datum::Array(table) => {
                let mut listed = table.listed().enumerate();
                listed.find_map(|(position, (at, entry))| match entry {
                    Datum::Bool(_) | Datum::Int(_) => None,
                    _ => self.entry(at)?.first_gap(entry, Some(position) < table.length),
                })
            }
            _ => None,
        }
    }
}

impl Narrowing<'_, '_> {
    /// The part of an open slot that has the value of this node.
    pub(super) fn cell(&mut self, id: Id) -> Option<Cell> {
        let node = &self.memory.graph.nodes[id];
        match (node.role, &node.args[..]) {
            (Role::Slot(ty), _) => self.open.contains(&id).then(|| Cell::of(id, ty)),
            (Role::Apply(Op::Ite), &[test, then, otherwise]) => {
                let taken = if self.memory.truth(test)? { then } else { otherwise };
                self.cell(taken)
            }
            (Role::Apply(Op::Select), &[array, at]) => {
                let at = Some(self.memory.value(at)).filter(Datum::is_exact)?;
                self.cell_in(array, at)
            }
            _ => None,
        }
    }

    /// The same for an entry of an array.
    fn cell_in(&mut self, array: Id, at: Datum) -> Option<Cell> {
        let node = &self.memory.graph.nodes[array];
        match (node.role, &node.args[..]) {
            (Role::Apply(Op::Resize), &[inner, _]) => self.cell_in(inner, at),
            (Role::Apply(Op::Store), &[inner, written, entry]) => match self.memory.value(written) {
                written if written == at => self.cell(entry),
                written => written.is_exact().then(|| self.cell_in(inner, at))?,
            },
            (Role::Apply(Op::Ite), &[test, then, otherwise]) => {
                let taken = if self.memory.truth(test)? { then } else { otherwise };
                self.cell_in(taken, at)
            }
            _ => self.cell(array)?.entry(at),
        }
    }

    /// An entry of an open array that this node has read and found not exact, or an array whose length it needs.
    pub fn culprit(&mut self, id: Id) -> Option<Cell> {
        let node = &self.memory.graph.nodes[id];
        if self.memory.value(id).is_exact() || !self.memory.spend(1) {
            return None;
        }
        match (node.role, &node.args[..]) {
            (Role::Apply(Op::Select), _) if let Some(cell) = self.cell(id) => {
                let value = cell.value(self.memory);
                cell.first_gap(&value, true)
            }
            (Role::Apply(Op::Len), &[array]) => self.cell(array),
            (Role::Apply(Op::Ite), &[test, then, otherwise]) => match self.memory.truth(test) {
                Some(truth) => self.culprit(if truth { then } else { otherwise }),
                None => self.culprit(test),
            },
            (Role::Apply(_), operands) => operands.iter().find_map(|&operand| self.culprit(operand)),
            (Role::Forall(ty), quantifier) => self.instances(ty, quantifier).into_iter().find_map(|instance| {
                self.memory.bind(quantifier[0], instance);
                self.culprit(quantifier[1])
            }),
            _ => None,
        }
    }
}
