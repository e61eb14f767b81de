//! Relations as arrays, and back.

use super::interval::Interval;
use super::machine::{Known, Machine};
use super::{Array, Relation, Value};
use crate::ir::{Container, Term};

impl Relation {
    /// What [`Op::Packed`](crate::ir::Op::Packed) gives.
    pub(crate) fn packed(&self, container: Container) -> Array {
        let nodes = 0..self.size();
        let flags =
            |has: &dyn Fn(usize) -> bool| Array::new(nodes.clone().map(has).map(Value::Bool), Value::Bool(false));
        match container {
            Container::Set => flags(&|from| !self.row(from).is_empty()),
            Container::Map => {
                let least = |from| Value::Int(self.row(from).first().copied().unwrap_or(0).into());
                Array::new(nodes.map(least), Value::Int(0.into()))
            }
            Container::Rel => {
                let row = |from| Value::Array(flags(&|to| self.contains(from, to)));
                Array::new(nodes.clone().map(row), Value::default_of(Container::Set.packed(), 0))
            }
        }
    }
}

impl Machine<'_> {
    pub fn unpacked(&mut self, container: Container, array: Term) -> Option<Relation> {
        let (size, array) = (self.model.size as usize, self.array(array)?);
        let mut rows: Vec<Vec<bool>> = Vec::new();
        for from in 0..size {
            let entry = self.select(&array, &Interval::only(from));
            rows.push(match (container, entry) {
                (Container::Set, Known::Bool(is_member)) => vec![is_member; size],
                (Container::Map, entry) => {
                    let target = usize::try_from(entry.integer()?).ok().filter(|&to| to < size).unwrap_or(0);
                    (0..size).map(|to| to == target).collect()
                }
                (Container::Rel, Known::Array(row)) => {
                    (0..size).map(|to| self.select(&row, &Interval::only(to)).truth()).collect::<Option<_>>()?
                }
                _ => return None,
            });
        }
        Some(Relation::from_fn(size, |from, to| rows[from][to]))
    }
}
