//! Active domains. A relation under [`Op::Within`](crate::ir::Op::Within) becomes a formula over all integers that is
//! exact on the domain. A quantifier is confined to the domain unless that makes no difference, and [`Support`] tells
//! when it does not.

/// What the formula of a relation says about a pair that is not wholly in the domain.
#[derive(Clone, Copy, Debug, Default)]
pub struct Support {
    /// It holds only if the row is in the domain.
    pub row: bool,
    /// It holds only if the column is in the domain.
    pub column: bool,
    /// It does not hold from a row inside to a column outside.
    pub forward: bool,
    /// It does not hold from a row outside to a column inside.
    pub backward: bool,
    /// It holds of such a pair exactly if the row is the column.
    pub diagonal: bool,
}

impl Support {
    pub const UNKNOWN: Self = Self { row: false, column: false, forward: false, backward: false, diagonal: false };
    pub const INSIDE: Self = Self { row: true, column: true, forward: true, backward: true, diagonal: false };
    pub const ROWS: Self = Self { row: true, backward: true, ..Self::UNKNOWN };
    pub const DIAGONAL: Self = Self { forward: true, backward: true, diagonal: true, ..Self::UNKNOWN };

    pub fn transposed(self) -> Self {
        Self { row: self.column, column: self.row, forward: self.backward, backward: self.forward, ..self }
    }

    /// Of a relation that is one of the two.
    pub fn either(self, other: Self) -> Self {
        Self {
            row: self.row && other.row,
            column: self.column && other.column,
            forward: self.forward && other.forward,
            backward: self.backward && other.backward,
            diagonal: self.diagonal && other.diagonal,
        }
    }

    pub fn union(self, other: Self) -> Self {
        let adds_nothing = |x: Self, y: Self| x.diagonal && (y.diagonal || y.row && y.column);
        Self { diagonal: adds_nothing(self, other) || adds_nothing(other, self), ..self.either(other) }
    }

    pub fn meet(self, other: Self) -> Self {
        let (forward, backward) = (self.forward || other.forward, self.backward || other.backward);
        let (row, column) = (self.row || other.row, self.column || other.column);
        Self {
            row: row || column && backward,
            column: column || row && forward,
            forward,
            backward,
            diagonal: self.diagonal && other.diagonal,
        }
    }

    /// Whether a path over the two, between ends in the domain, has its middle in the domain.
    pub fn confines_middle(self, other: Self) -> bool {
        self.forward || other.backward
    }

    /// Of the composition. `guarded` says that its formula confines the middle.
    pub fn compose(self, other: Self, guarded: bool) -> Self {
        let middle = guarded || self.column || other.row;
        let (row, column) = (self.row || middle && self.backward, other.column || middle && other.forward);
        Self {
            row,
            column,
            forward: column || self.forward && other.forward,
            backward: row || self.backward && other.backward,
            diagonal: self.diagonal && other.diagonal && !guarded,
        }
    }
}
