//! The solver's answer as a model.

use std::collections::BTreeMap;

use super::circuit::{Bit, Circuit, Gate, Int};
use super::emit::Emitted;
use super::lengths::Shape;
use super::variables::Unknown;
use crate::eval::{Array, Model, Relation, Value};
use crate::ir::{BigInt, Entry, Var};
use crate::smt;

/// The reads of the tables of one variable: what each list of indices leads to.
type Reads = BTreeMap<Vec<BigInt>, BigInt>;

/// The inputs of a circuit as the solver has set them. One that nothing depends on is false or 0.
pub struct Solution<'a> {
    pub circuit: &'a Circuit,
    pub emitted: &'a Emitted,
    pub values: &'a [smt::Value],
}

impl Solution<'_> {
    pub fn model(&self, size: usize, unknowns: &BTreeMap<Var, Unknown>) -> Model {
        let value = |unknown: &Unknown| match unknown {
            Unknown::Bit(bit) => Value::Bool(self.bit(*bit)),
            Unknown::Int(int) => Value::Int(self.int(*int)),
            Unknown::Matrix(matrix) => Value::Rel(Relation::from_fn(size, |from, to| self.bit(matrix.at(from, to)))),
            Unknown::Array { shape, .. } => self.part(Some(unknown), shape, &self.reads(shape), &[]),
        };
        Model { size: size as u32, values: unknowns.iter().map(|(&var, unknown)| (var, value(unknown))).collect() }
    }

    /// A truth value is 1 or 0, and a vector of bits is signed.
    fn value(&self, at: usize) -> Option<BigInt> {
        let width = self.emitted.query.wanted.get(at)?.width();
        match self.values.get(at)? {
            smt::Value::Bool(value) => Some(u8::from(*value).into()),
            smt::Value::Int(value) if width > 0 && value.bit(u64::from(width) - 1) => {
                Some(value - (BigInt::from(1) << width))
            }
            value => value.as_int().cloned(),
        }
    }

    fn input(&self, node: usize) -> BigInt {
        self.emitted.inputs.get(&node).and_then(|&at| self.value(at)).unwrap_or_default()
    }

    /// The bits of a variable are inputs, or one gate away from them.
    fn bit(&self, bit: Bit) -> bool {
        let output = match &self.circuit.gates[bit.node()] {
            Gate::True => true,
            Gate::And(parts) => parts.iter().all(|&part| self.bit(part)),
            _ => self.input(bit.node()) != BigInt::ZERO,
        };
        output != bit.is_negated()
    }

    fn int(&self, int: Int) -> BigInt {
        match self.circuit.steps(int) {
            Some(steps) => steps.iter().rfind(|step| self.bit(step.reached)).map_or(0, |step| step.value).into(),
            None => self.input(int.0),
        }
    }

    fn reads(&self, shape: &Shape) -> Reads {
        let own = self.emitted.lookups.iter().filter(|(table, indices, _)| *table == shape.table(indices.len()));
        let read = |(_, indices, entry): &(_, Vec<usize>, usize)| {
            Some((indices.iter().map(|&at| self.value(at)).collect::<Option<_>>()?, self.value(*entry)?))
        };
        own.filter_map(read).collect()
    }

    /// What some indices lead to: its cell if it has one, and otherwise what the tables say.
    fn part(&self, cell: Option<&Unknown>, shape: &Shape, reads: &Reads, path: &[BigInt]) -> Value {
        let Some(tier) = shape.levels.get(path.len()) else {
            let number =
                if let Some(Unknown::Int(int)) = cell { Some(self.int(*int)) } else { reads.get(path).cloned() };
            return entry(shape, number.unwrap_or_default());
        };
        let (length, cells) = match (cell, reads.get(path)) {
            (Some(Unknown::Array { length, cells, .. }), _) => (self.int(*length), &cells[..]),
            (_, Some(found)) => {
                (tier.lengths.iter().map(|&it| it.into()).rfind(|it| it <= found).unwrap_or_default(), &[][..])
            }
            _ => (tier.certain.unwrap_or(0).into(), &[][..]),
        };
        let part = |cell, index: &BigInt| self.part(cell, shape, reads, &[path, std::slice::from_ref(index)].concat());
        let mut table = BTreeMap::new();
        for (key, _) in reads.range(path.to_vec()..).take_while(|(key, _)| key.starts_with(path)) {
            if let Some(index) = key.get(path.len()).filter(|index| !table.contains_key(*index)) {
                table.insert(index.clone(), part(None, index));
            }
        }
        // A formula about all entries has been instantiated furthest out. One about a long array is about its range.
        let is_typical = |index: &BigInt| (&BigInt::ZERO..&length).contains(&index) == (tier.cells == 0);
        let last = table.iter().next_back().filter(|_| tier.cells == 0);
        let typical = table.iter().rfind(|(index, _)| is_typical(index)).or(last).map(|(_, value)| value.clone());
        let default =
            typical.unwrap_or_else(|| self.part(None, shape, &Reads::new(), &[path, &[BigInt::ZERO]].concat()));
        for (cell, index) in cells.iter().zip(0..usize::try_from(&length).unwrap_or(0)) {
            table.insert(index.into(), part(Some(cell), &index.into()));
        }
        Value::Array(Array { length, table, default: Box::new(default) })
    }
}

fn entry(shape: &Shape, number: BigInt) -> Value {
    if shape.entry == Entry::Bool { Value::Bool(number != BigInt::ZERO) } else { Value::Int(number) }
}
