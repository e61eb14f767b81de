//! Relations as arrays and back, where either may be known only in part.

use super::datum::{Datum, full_row};
use super::memory::Memory;
use super::operators::index;
use crate::eval::{Relation, Value};
use crate::ir::{Container, Type};

impl Datum {
    /// What an array holds in place of this value of `ty`. Of a relation that is not exact, that is all that the two
    /// bounds agree on.
    pub fn packed(&self, ty: Type) -> Self {
        let Some((least, most)) = self.bounds() else { return self.clone() };
        match Container::of(ty) {
            Some(Container::Map) if !self.is_exact() => Self::blank(ty.packed(), least.size()),
            Some(container) => {
                let [least, most] = [least, most].map(|bound| Self::from(&Value::Array(bound.packed(container))));
                least.shared_with(&most)
            }
            None => least.as_point().filter(|_| self.is_exact()).map_or(Self::Unknown, |node| Self::Int(node as i128)),
        }
    }

    fn shared_with(&self, other: &Self) -> Self {
        match self.in_range().zip(other.in_range()) {
            _ if self == other => self.clone(),
            Some((own, others)) => Self::array(own.iter().zip(others).map(|(a, b)| a.shared_with(b)).collect()),
            None => Self::Unknown,
        }
    }

    /// The reverse of [`Datum::packed`], for what a run has left behind.
    pub fn unpacked(&self, ty: Type, size: usize) -> Self {
        let entries = &mut |array: &Self| (0..size as i128).map(|at| array.entry(&Self::Int(at))).collect();
        match Container::of(ty) {
            _ if self.bounds().is_some() => self.clone(),
            Some(container) => unpacked(container, self, entries),
            None if ty == Type::Point => node(self, size).map_or(Self::Unknown, |node| Self::point(size, node)),
            None => self.clone(),
        }
    }
}

impl Memory<'_> {
    pub(super) fn unpacked(&mut self, container: Container, array: &Datum) -> Datum {
        let nodes = 0..self.size as i128;
        unpacked(container, array, &mut |array| self.select_each(array, nodes.clone().map(Datum::Int)))
    }
}

/// `entries` reads an array at the number of each node.
fn unpacked(container: Container, array: &Datum, entries: &mut dyn FnMut(&Datum) -> Vec<Datum>) -> Datum {
    let rows = entries(array);
    let (size, full) = (rows.len(), full_row(rows.len()));
    let either = |flag: &Datum, bits: u128| match *flag {
        Datum::Bool(holds) => [if holds { bits } else { 0 }; 2],
        _ => [0, bits],
    };
    let bounds = Vec::from_iter(rows.iter().map(|row| match container {
        Container::Set => either(row, full),
        Container::Map => node(row, size).map_or([0, full], |to| [1 << to; 2]),
        Container::Rel => {
            let flags = entries(row).into_iter().enumerate().map(|(to, flag)| either(&flag, 1 << to));
            flags.fold([0; 2], |[least, most], [low, high]| [least | low, most | high])
        }
    }));
    let [least, most] = [0, 1].map(|side| Relation::from_rows(bounds.iter().map(|row| row[side])));
    Datum::between(least, most)
}

/// The node that a number stands for.
fn node(number: &Datum, size: usize) -> Option<usize> {
    number.is_exact().then(|| index(number).filter(|&node| node < size).unwrap_or(0))
}
