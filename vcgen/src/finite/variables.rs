//! The inputs of the circuit that stand for a variable.

use super::Refusal;
use super::array::Contents;
use super::circuit::{Bit, Gate, Int, Table};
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
    Array { length: Int, cells: Vec<Int>, table: Table },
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
            Type::Array(entry) => {
                let length = self.unknown_int(IntType::Unbounded, Span::new(0, self.scope.longest as i128));
                let cells = (0..self.scope.longest).map(|_| self.unknown_entry(entry, span)).collect();
                Unknown::Array { length, cells, table: Table { id: self.unknowns.len(), entry } }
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
            Unknown::Array { length, cells, table } => {
                Signal::Array(self.arrays.add(length, Contents::Cells(cells, table)))
            }
        })
    }

    /// An integer of the type that can take at least its values in `span`, which lies inside the type.
    pub fn unknown_int(&mut self, ty: IntType, span: Span) -> Int {
        match span.values(2 * self.scope.longest + 4) {
            // The hypotheses that gave this span cannot hold, so any value will do.
            Some(values) if values.is_empty() => self.circuit.small(0),
            Some(values) => {
                let bits = self.circuit.choice(values.len());
                self.circuit.one_of(&values.into_iter().zip(bits).collect::<Vec<_>>())
            }
            None => self.circuit.fresh_int(Gate::IntInput(ty), Span::of_type(ty)),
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
