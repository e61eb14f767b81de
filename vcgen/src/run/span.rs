//! Ranges of integers with machine-sized ends. Each operation gives a range that holds every possible result.

use crate::ir::IntType;

/// Both ends belong to the range. An end that `i128` cannot hold is left open.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Span {
    pub low: Option<i128>,
    pub high: Option<i128>,
}

impl Span {
    pub const ALL: Self = Self { low: None, high: None };

    pub fn new(low: i128, high: i128) -> Self {
        Self { low: Some(low), high: Some(high) }
    }

    pub fn of(ty: IntType) -> Self {
        match ty {
            IntType::Signed(bits) => Self::new(i128::MIN >> (128 - bits), i128::MAX >> (128 - bits)),
            IntType::Unsigned(bits) => Self { low: Some(0), high: i128::try_from(u128::MAX >> (128 - bits)).ok() },
            IntType::Unbounded => Self::ALL,
        }
    }

    /// What both hold, unless that is nothing.
    pub fn meet(self, other: Self) -> Option<Self> {
        let high = match (self.high, other.high) {
            (Some(a), Some(b)) => Some(a.min(b)),
            (a, b) => a.or(b),
        };
        match (self.low.max(other.low), high) {
            (Some(low), Some(high)) if low > high => None,
            (low, high) => Some(Self { low, high }),
        }
    }

    pub fn at_most(self, other: Self) -> Option<bool> {
        match (self.low, self.high, other.low, other.high) {
            (_, Some(high), Some(low), _) if high <= low => Some(true),
            (Some(low), _, _, Some(high)) if low > high => Some(false),
            _ => None,
        }
    }

    pub fn plus(self, other: Self) -> Self {
        Self { low: both(self.low, other.low, i128::checked_add), high: both(self.high, other.high, i128::checked_add) }
    }

    pub fn minus(self, other: Self) -> Self {
        Self { low: both(self.low, other.high, i128::checked_sub), high: both(self.high, other.low, i128::checked_sub) }
    }

    pub fn times(self, other: Self) -> Self {
        match (self.low, other.low) {
            (Some(a @ 0..), Some(b @ 0..)) => {
                Self { low: Some(a.saturating_mul(b)), high: both(self.high, other.high, i128::checked_mul) }
            }
            _ => Self::ALL,
        }
    }

    /// Euclidean.
    pub fn over(self, divisor: Self) -> Self {
        match divisor.low {
            Some(by @ 1..) if divisor.high == divisor.low => {
                Self { low: self.low.map(|end| end.div_euclid(by)), high: self.high.map(|end| end.div_euclid(by)) }
            }
            _ => Self::ALL,
        }
    }

    /// The remainders that a division by this can leave.
    pub fn remainders(self) -> Self {
        if self.low > Some(0) { Self { low: Some(0), high: self.high.map(|high| high - 1) } } else { Self::ALL }
    }

    /// Two parts of a range of several values, the one nearer to zero first. A wide range is cut at twice its distance
    /// from there, so that small values are soon reached.
    pub fn halves(self) -> Option<[Self; 2]> {
        let at = |cut: i128| Some([Self { high: Some(cut), ..self }, Self { low: Some(cut.checked_add(1)?), ..self }]);
        match (self.low, self.high) {
            (Some(low @ 0..), None) => at(low.checked_mul(2)?),
            (Some(low @ 0..), Some(high)) => at(low + low.min((high - low) / 2)),
            (low, Some(high @ ..0)) => {
                let width = low.map_or(i128::MAX, |low| (high - low - 1) / 2 + 1);
                at(high.checked_sub(width.min(high.saturating_neg()))?).map(|[far, near]| [near, far])
            }
            _ => at(-1).map(|[negative, natural]| [natural, negative]),
        }
    }
}

fn both(a: Option<i128>, b: Option<i128>, combine: fn(i128, i128) -> Option<i128>) -> Option<i128> {
    combine(a?, b?)
}
