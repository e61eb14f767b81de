//! The inputs of the circuit that stand for a variable.

use std::sync::Arc;

use super::Refusal;
use super::array::{Contents, Item, Outside};
use super::circuit::{Bit, Gate, Int};
use super::lengths::Shape;
use super::matrix::Matrix;
use super::span::Span;
use super::translate::{Polarity, Result, Signal, Translator};
use crate::ir::{Entry, IntType, Type, Var};

/// Where the value of a free variable is read off.
#[derive(Clone)]
pub enum Unknown {
    Bit(Bit),
    Int(Int),
    Matrix(Matrix),
    /// A cell is an `Int`, with a truth value as 1 or 0, or an `Array` again. A long array has none.
    Array {
        length: Int,
        cells: Vec<Unknown>,
        shape: Arc<Shape>,
    },
}

impl Translator<'_> {
    /// Called once for each free variable.
    pub fn variable(&mut self, var: Var) -> Result<Signal> {
        if var.id >= Var::FIRST_BOUND {
            return Err(Refusal::Malformed);
        }
        if let Some(&term) = self.facts.definitions.get(&var) {
            let value = self.translate(term, Polarity::Both)?;
            let fits = self.fits(&value, var.ty);
            self.circuit.assume(fits);
            return Ok(value);
        }
        let span = self.facts.span_of(var);
        let unknown = match self.facts.type_of(var) {
            Type::Bool => Unknown::Bit(self.circuit.input()),
            Type::Int(ty) => Unknown::Int(self.unknown_int(ty, span)),
            Type::Array(entry) | Type::Rows(_, entry) => {
                let shape = self.facts.lengths.shape(var, entry, self.unknowns.len());
                let length = match self.facts.as_long_as.get(&var).and_then(|first| self.unknowns.get(first)) {
                    Some(Unknown::Array { length, shape: other, .. })
                        if other.levels[0].in_range() == shape.levels[0].in_range() =>
                    {
                        Some(*length)
                    }
                    _ => None,
                };
                self.unknown_array(&Arc::new(shape), 0, length, span)?
            }
            ty => {
                let symmetry = self.symmetry;
                Unknown::Matrix(self.unknown_matrix(ty, |row| symmetry.last_node(var, row)))
            }
        };
        self.unknowns.insert(var, unknown.clone());
        Ok(match unknown {
            Unknown::Bit(bit) => Signal::Bit(bit),
            Unknown::Int(int) => {
                self.quantifiers.note(int);
                Signal::Int(int)
            }
            Unknown::Matrix(matrix) => Signal::Matrix(matrix),
            Unknown::Array { .. } => Signal::Array(self.item_of(&unknown, Vec::new())?.row()?),
        })
    }

    /// `span` is that of the integers that are in range. Without a `length`, it gets one of its own.
    fn unknown_array(&mut self, shape: &Arc<Shape>, level: usize, length: Option<Int>, span: Span) -> Result<Unknown> {
        let lengths = shape.levels[level].in_range();
        self.afford(lengths.len().pow(2))?;
        let length = length.unwrap_or_else(|| {
            let bits = self.circuit.choice(lengths.len());
            self.circuit.one_of(&lengths.into_iter().zip(bits).collect::<Vec<_>>())
        });
        let cell = |_| match level + 1 < shape.levels.len() {
            true => self.unknown_array(shape, level + 1, None, span),
            false => Ok(Unknown::Int(self.unknown_entry(shape.entry, span))),
        };
        let cells = (0..shape.levels[level].cells).map(cell).collect::<Result<_>>()?;
        Ok(Unknown::Array { length, cells, shape: shape.clone() })
    }

    /// `path` has the indices that lead to it.
    fn item_of(&mut self, unknown: &Unknown, path: Vec<Int>) -> Result<Item> {
        match unknown {
            Unknown::Int(int) => Ok(Item::Int(*int)),
            Unknown::Array { length, cells, shape } => {
                let cell = |(cell, index)| {
                    let index = self.circuit.small(index);
                    self.item_of(cell, [&path[..], &[index]].concat())
                };
                let cells = cells.iter().zip(0..).map(cell).collect::<Result<_>>()?;
                Ok(Item::Row(self.arrays.add(*length, Contents::Cells(cells, Outside { shape: shape.clone(), path }))))
            }
            _ => Err(Refusal::Malformed),
        }
    }

    /// The most values of an integer that is kept Boolean from the start.
    pub fn few(&self) -> usize {
        (2 * self.scope.longest + 4).max(self.facts.lengths.longest_listed() + 2)
    }

    /// An integer of the type that can take at least its values in `span`, which lies inside the type.
    pub fn unknown_int(&mut self, ty: IntType, span: Span) -> Int {
        match span.values(self.few()) {
            // The hypotheses that gave this span cannot hold, so any value will do.
            Some(values) if values.is_empty() => self.circuit.small(0),
            Some(values) => {
                let bits = self.circuit.choice(values.len());
                self.circuit.one_of(&values.into_iter().zip(bits).collect::<Vec<_>>())
            }
            None => {
                let int = self.circuit.fresh_int(Gate::IntInput(ty), Span::of_type(ty));
                self.circuit.hints.insert(int, span);
                int
            }
        }
    }

    fn unknown_entry(&mut self, entry: Entry, span: Span) -> Int {
        match entry {
            Entry::Int(ty) => self.unknown_int(ty, span),
            Entry::Bool => self.unknown_int(IntType::Unbounded, Span::new(0, 1)),
        }
    }

    /// A point is one choice of a node, and a mapping is one for each row. `last` may rule out the later nodes.
    pub fn unknown_matrix(&mut self, ty: Type, last: impl Fn(usize) -> Option<usize>) -> Matrix {
        let (size, circuit) = (self.scope.nodes, &mut self.circuit);
        let mut node = |row| {
            let mut bits = circuit.choice(last(row).map_or(size, |last| size.min(last + 1)));
            bits.resize(size, Bit::FALSE);
            bits
        };
        let bits: Vec<Bit> = match ty {
            Type::Point => node(0),
            Type::Map => (0..size).flat_map(node).collect(),
            _ => (0..bits_of(ty, size)).map(|_| circuit.input()).collect(),
        };
        laid_out(ty, size, &bits)
    }

    /// Whether the value is one of the type.
    pub fn fits(&mut self, value: &Signal, ty: Type) -> Bit {
        let circuit = &mut self.circuit;
        let mut conditions = Vec::new();
        match (value, ty) {
            (Signal::Int(int), Type::Int(ty)) => {
                if let Some((low, high)) = ty.bounds() {
                    let (low, high) = (circuit.constant(&low), circuit.constant(&high));
                    conditions.extend([circuit.at_most(low, *int), circuit.at_most(*int, high)]);
                }
            }
            (Signal::Matrix(matrix), Type::Map) => {
                conditions.extend((0..matrix.size).map(|from| circuit.exactly_one(matrix.row(from))));
            }
            (Signal::Matrix(matrix), Type::Set | Type::Point) => {
                for row in matrix.bits.chunks(matrix.size) {
                    conditions.extend(row.iter().map(|&bit| circuit.iff(row[0], bit)));
                }
                if ty == Type::Point {
                    conditions.push(circuit.exactly_one(&matrix.column(0)));
                }
            }
            _ => {}
        }
        circuit.all(&conditions)
    }
}

/// How many bits describe a relation of this type.
pub fn bits_of(ty: Type, size: usize) -> usize {
    if matches!(ty, Type::Point | Type::Set) { size } else { size * size }
}

/// The matrix that [`bits_of`] many bits describe.
pub fn laid_out(ty: Type, size: usize, bits: &[Bit]) -> Matrix {
    let is_vector = matches!(ty, Type::Point | Type::Set);
    Matrix::from_fn(size, |from, to| if is_vector { bits[from] } else { bits[from * size + to] })
}
