//! Relations on up to eight nodes, each in one word. A search evaluates millions of them.

use std::ops;

/// The bit of a pair is `8 * row + column`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Matrix(u64);

const FIRST_ROW: u64 = 0xff;
const FIRST_COLUMN: u64 = 0x0101_0101_0101_0101;
const DIAGONAL: u64 = 0x8040_2010_0804_0201;

impl Matrix {
    pub const EMPTY: Self = Self(0);
    pub const LARGEST: u32 = 8;

    pub fn full(size: u32) -> Self {
        Self((FIRST_COLUMN >> (8 * (Self::LARGEST - size))) * (FIRST_ROW >> (Self::LARGEST - size)))
    }

    pub fn pair(row: u32, column: u32) -> Self {
        Self(1 << (8 * row + column))
    }

    pub fn row(row: u32) -> Self {
        Self(FIRST_ROW << (8 * row))
    }

    pub fn diagonal(self) -> Self {
        Self(self.0 & DIAGONAL)
    }

    #[inline(always)]
    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    #[inline(always)]
    pub fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    pub fn len(self) -> u32 {
        self.0.count_ones()
    }

    /// Each pair, as a relation of its own.
    pub fn pairs(self) -> impl Iterator<Item = Self> {
        let rests = std::iter::successors(Some(self.0), |rest| Some(rest & rest.wrapping_sub(1)));
        rests.take_while(|&rest| rest != 0).map(|rest| Self(rest & rest.wrapping_neg()))
    }

    /// Exchanges the blocks on either side of the diagonal: those of one bit, then of two by two, then of four by four.
    pub fn t(self) -> Self {
        let swap = |bits: u64, mask: u64, shift: u32| {
            let moved = (bits ^ (bits >> shift)) & mask;
            bits ^ moved ^ (moved << shift)
        };
        Self(swap(swap(swap(self.0, 0x00aa_00aa_00aa_00aa, 7), 0x0000_cccc_0000_cccc, 14), 0xf0f0_f0f0, 28))
    }

    /// The reflexive and transitive closure, on the nodes of `full`.
    pub fn star(self, full: Self) -> Self {
        let twice = |x: Self| x * x;
        twice(twice(twice(self | full.diagonal())))
    }
}

impl ops::BitAnd for Matrix {
    type Output = Self;

    #[inline(always)]
    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl ops::BitOr for Matrix {
    type Output = Self;

    #[inline(always)]
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl ops::BitXor for Matrix {
    type Output = Self;

    #[inline(always)]
    fn bitxor(self, other: Self) -> Self {
        Self(self.0 ^ other.0)
    }
}

impl ops::Sub for Matrix {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }
}

impl ops::Mul for Matrix {
    type Output = Self;

    /// The product of a column and a row, as numbers, has a copy of the row for each bit of the column.
    fn mul(self, other: Self) -> Self {
        let (mut columns, mut rows, mut product) = (self.0, other.0, 0);
        while rows != 0 {
            product |= (columns & FIRST_COLUMN) * (rows & FIRST_ROW);
            (columns, rows) = (columns >> 1, rows >> 8);
        }
        Self(product)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::eval::Relation;

    #[test]
    fn each_operation_agrees_with_the_evaluator() {
        let mut rng = fastrand::Rng::with_seed(0);
        for size in (1..=Matrix::LARGEST).cycle().take(200) {
            let full = Matrix::full(size);
            let [x, y] = [(); 2].map(|()| Matrix(rng.u64(..) & rng.u64(..)) & full);
            let plain = |x: Matrix| Relation::from_fn(size as usize, |a, b| x.meets(Matrix::pair(a as u32, b as u32)));
            assert_eq!(plain(x * y), plain(x).compose(&plain(y)));
            assert_eq!((plain(x.t()), plain(x.star(full))), (plain(x).transpose(), plain(x).star()));
            assert_eq!((full.len(), x.pairs().count()), (size * size, x.len() as usize));
        }
    }
}
