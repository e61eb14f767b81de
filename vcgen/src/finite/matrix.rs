//! Relations as square arrays of bits.

use std::sync::Arc;

use super::circuit::{Bit, Circuit};
use crate::quick::Memo;

/// Bits by rows. Those in the row or the column of a slot that is not live are false.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Matrix {
    pub size: usize,
    pub bits: Arc<[Bit]>,
}

impl Matrix {
    pub fn from_fn(size: usize, mut bit: impl FnMut(usize, usize) -> Bit) -> Self {
        let mut bits = Vec::with_capacity(size * size);
        for from in 0..size {
            for to in 0..size {
                bits.push(bit(from, to));
            }
        }
        Self { size, bits: bits.into() }
    }

    pub fn at(&self, from: usize, to: usize) -> Bit {
        self.bits[from * self.size + to]
    }

    pub fn row(&self, from: usize) -> &[Bit] {
        &self.bits[from * self.size..][..self.size]
    }

    pub fn column(&self, to: usize) -> Vec<Bit> {
        (0..self.size).map(|from| self.at(from, to)).collect()
    }

    pub fn transpose(&self) -> Self {
        Self::from_fn(self.size, |from, to| self.at(to, from))
    }

    /// For each row, the first that is the same.
    fn first_alike(&self) -> Vec<usize> {
        let mut seen: Memo<&[Bit], usize> = Memo::default();
        (0..self.size).map(|from| *seen.entry(self.row(from)).or_insert(from)).collect()
    }
}

/// The operations of relation algebra on a universe of slots. `live` tells which slots are elements: all of them, if
/// they are nodes.
pub struct Algebra<'a> {
    pub circuit: &'a mut Circuit,
    pub live: &'a [Bit],
}

impl Algebra<'_> {
    pub fn bot(&self) -> Matrix {
        Matrix::from_fn(self.live.len(), |_, _| Bit::FALSE)
    }

    pub fn top(&mut self) -> Matrix {
        self.vector(self.live)
    }

    pub fn id(&self) -> Matrix {
        Matrix::from_fn(self.live.len(), |from, to| if from == to { self.live[from] } else { Bit::FALSE })
    }

    /// The vector of these members, which are live.
    pub fn vector(&mut self, members: &[Bit]) -> Matrix {
        Matrix::from_fn(self.live.len(), |from, to| self.circuit.and(members[from], self.live[to]))
    }

    pub fn union(&mut self, a: &Matrix, b: &Matrix) -> Matrix {
        Matrix::from_fn(a.size, |from, to| self.circuit.or(a.at(from, to), b.at(from, to)))
    }

    pub fn inter(&mut self, a: &Matrix, b: &Matrix) -> Matrix {
        Matrix::from_fn(a.size, |from, to| self.circuit.and(a.at(from, to), b.at(from, to)))
    }

    /// `a - b`, which needs no mask.
    pub fn difference(&mut self, a: &Matrix, b: &Matrix) -> Matrix {
        Matrix::from_fn(a.size, |from, to| self.circuit.and(a.at(from, to), !b.at(from, to)))
    }

    pub fn complement(&mut self, a: &Matrix) -> Matrix {
        let top = self.top();
        self.difference(&top, a)
    }

    pub fn ite(&mut self, test: Bit, a: &Matrix, b: &Matrix) -> Matrix {
        Matrix::from_fn(a.size, |from, to| self.circuit.ite(test, a.at(from, to), b.at(from, to)))
    }

    /// Equal rows and equal columns are worked out once, so a product with a vector takes quadratic time.
    pub fn compose(&mut self, a: &Matrix, b: &Matrix) -> Matrix {
        let (size, columns) = (a.size, b.transpose());
        let (like_row, like_column) = (a.first_alike(), columns.first_alike());
        let mut bits: Vec<Bit> = Vec::with_capacity(size * size);
        let mut blocked = Vec::with_capacity(size);
        for (from, &first_from) in like_row.iter().enumerate() {
            for (to, &first_to) in like_column.iter().enumerate() {
                if first_from < from || first_to < to {
                    bits.push(bits[first_from * size + first_to]);
                    continue;
                }
                let (row, column) = (a.row(from), columns.row(to));
                blocked.clear();
                for via in 0..size {
                    if !matches!((row[via], column[via]), (Bit::FALSE, _) | (_, Bit::FALSE)) {
                        blocked.push(!self.circuit.and(row[via], column[via]));
                    }
                }
                bits.push(!self.circuit.all(&blocked));
            }
        }
        Matrix { size, bits: bits.into() }
    }

    /// Whether no pair leads to a later slot.
    fn descends(&self, a: &Matrix) -> bool {
        (0..a.size).all(|from| a.row(from)[from + 1..].iter().all(|&bit| self.circuit.current(bit) == Bit::FALSE))
    }

    /// Whether some step from `from` to an earlier slot lands where `good` is true.
    fn steps_down(&mut self, a: &Matrix, from: usize, good: impl Fn(usize) -> Bit) -> Bit {
        let ways: Vec<Bit> = (0..from).map(|via| self.circuit.and(a.at(from, via), good(via))).collect();
        self.circuit.any(&ways)
    }

    /// `a* * a.t()*`, if `a` descends. A common ancestor of two slots lies strictly above the later one.
    pub fn components(&mut self, a: &Matrix) -> Option<Matrix> {
        let size = self.descends(a).then_some(a.size)?;
        let mut bits = self.id().bits.to_vec();
        for later in 0..size {
            for earlier in 0..later {
                let related = self.steps_down(a, later, |via| bits[via * size + earlier]);
                (bits[later * size + earlier], bits[earlier * size + later]) = (related, related);
            }
        }
        Some(Matrix { size, bits: bits.into() })
    }

    /// No way of building it reads the diagonal, so `(x - 1)*` and `x*` are the same gates.
    pub fn star(&mut self, a: &Matrix) -> Matrix {
        match a.transpose() {
            _ if self.descends(a) => self.descending_star(a),
            converse if self.descends(&converse) => self.descending_star(&converse).transpose(),
            _ => self.warshall(a),
        }
    }

    /// `a* = 1 | a * a*`, row by row.
    fn descending_star(&mut self, a: &Matrix) -> Matrix {
        let size = a.size;
        let mut paths = self.id().bits.to_vec();
        for from in 0..size {
            for to in 0..from {
                paths[from * size + to] = self.steps_down(a, from, |via| paths[via * size + to]);
            }
        }
        Matrix { size, bits: paths.into() }
    }

    /// Warshall's recurrence: after round `via`, a bit tells of the paths whose inner slots have had their round.
    fn warshall(&mut self, a: &Matrix) -> Matrix {
        let size = a.size;
        let mut paths = a.bits.to_vec();
        for via in 0..size {
            for from in 0..size {
                let first = paths[from * size + via];
                if from == via || first == Bit::FALSE {
                    continue;
                }
                for to in 0..size {
                    if to != via && to != from {
                        let through = self.circuit.and(first, paths[via * size + to]);
                        paths[from * size + to] = self.circuit.or(paths[from * size + to], through);
                    }
                }
            }
        }
        Matrix::from_fn(size, |from, to| if from == to { self.live[from] } else { paths[from * size + to] })
    }

    pub fn includes(&mut self, small: &Matrix, large: &Matrix) -> Bit {
        let excess = self.difference(small, large);
        !self.circuit.any(&excess.bits)
    }

    pub fn equal(&mut self, a: &Matrix, b: &Matrix) -> Bit {
        let (forth, back) = (self.includes(a, b), self.includes(b, a));
        self.circuit.and(forth, back)
    }

    /// Whether each row has a pair.
    pub fn domain(&mut self, a: &Matrix) -> Vec<Bit> {
        (0..a.size).map(|from| self.circuit.any(a.row(from))).collect()
    }
}
