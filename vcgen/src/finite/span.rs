//! What is known in advance of the value of an integer.

use crate::ir::{BigInt, Bits, IntType};

/// The value lies between the ends, both included. An end is missing if it is infinite or would overflow.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Span {
    pub low: Option<i128>,
    pub high: Option<i128>,
}

impl Span {
    pub const ANY: Self = Self { low: None, high: None };

    pub fn new(low: i128, high: i128) -> Self {
        Self { low: Some(low), high: Some(high) }
    }

    pub fn of_type(ty: IntType) -> Self {
        match ty {
            IntType::Unsigned(bits @ ..=64) => Self::new(0, (1 << bits) - 1),
            IntType::Signed(bits @ 1..=64) => Self::new(-1 << (bits - 1), (1 << (bits - 1)) - 1),
            _ => ty.bounds().map_or(Self::ANY, |(low, high)| Self::of_constant(&low).hull(Self::of_constant(&high))),
        }
    }

    pub fn of_constant(value: &BigInt) -> Self {
        match i128::try_from(value) {
            Ok(value) => Self::new(value, value),
            Err(_) if *value > BigInt::ZERO => Self { low: Some(i128::MAX), high: None },
            Err(_) => Self { low: None, high: Some(i128::MIN) },
        }
    }

    /// Its values, if there are at most `limit`. There are none if the ends have crossed.
    pub fn values(self, limit: usize) -> Option<Vec<i128>> {
        let (low, high) = self.low.zip(self.high)?;
        (high.saturating_sub(low) < limit as i128).then(|| (low..=high).collect())
    }

    /// Whether each of its values is at most each of the other's.
    pub fn is_at_most(self, other: Self) -> bool {
        matches!((self.high, other.low), (Some(high), Some(low)) if high <= low)
    }

    pub fn is_below(self, other: Self) -> bool {
        matches!((self.high, other.low), (Some(high), Some(low)) if high < low)
    }

    pub fn is_inside(self, other: Self) -> bool {
        self.meet(other) == self
    }

    pub fn hull(self, other: Self) -> Self {
        Self { low: self.low.min(other.low), high: self.high.zip(other.high).map(|(a, b)| a.max(b)) }
    }

    pub fn meet(self, other: Self) -> Self {
        Self { low: self.low.max(other.low), high: self.high.into_iter().chain(other.high).min() }
    }

    pub fn plus(self, other: Self) -> Self {
        let sum = |a: Option<i128>, b: Option<i128>| a?.checked_add(b?);
        Self { low: sum(self.low, other.low), high: sum(self.high, other.high) }
    }

    pub fn minus(self, other: Self) -> Self {
        let difference = |a: Option<i128>, b: Option<i128>| a?.checked_sub(b?);
        Self { low: difference(self.low, other.high), high: difference(self.high, other.low) }
    }

    pub fn times(self, other: Self) -> Self {
        let corner = |a: Option<i128>, b: Option<i128>| a.zip(b).and_then(|(a, b)| a.checked_mul(b));
        let corners = [self.low, self.high].map(|a| [corner(a, other.low), corner(a, other.high)]).concat();
        let spans = corners.into_iter().map(|product| Self { low: product, high: product });
        spans.reduce(Self::hull).unwrap_or(Self::ANY)
    }

    /// Of the Euclidean quotient by a divisor that is not zero.
    pub fn over(self, divisor: Self) -> Self {
        if self.is_natural() && divisor.is_natural() { Self { low: Some(0), high: self.high } } else { Self::ANY }
    }

    /// Of the Euclidean remainder by a divisor that is not zero.
    pub fn modulo(self, divisor: Self) -> Self {
        let high = divisor.high.filter(|_| divisor.is_natural()).map(|high| (high - 1).max(0));
        Self { low: Some(0), high }.meet(Self { low: None, high: self.high.filter(|_| self.is_natural()) })
    }

    /// An operation of one operand ignores `other`.
    pub fn bitwise(self, op: Bits, other: Self) -> Self {
        let greatest = |span: Self| span.high.filter(|_| span.is_natural());
        let natural = |high: Option<i128>| Self { low: Some(0), high };
        let digits = |value: i128| i128::BITS - value.unsigned_abs().leading_zeros();
        match op {
            Bits::And if self.is_natural() || other.is_natural() => {
                natural(greatest(self).into_iter().chain(greatest(other)).min())
            }
            Bits::Or | Bits::Xor if self.is_natural() && other.is_natural() => {
                natural(self.high.zip(other.high).map(|(a, b)| i128::MAX >> (i128::BITS - 1 - digits(a.max(b).max(0)))))
            }
            Bits::And | Bits::Or | Bits::Xor => Self::ANY,
            Bits::Left => match other.high.filter(|&most| most < 127) {
                Some(most) => self.times(Self::new(1, 1 << most.max(0))),
                None if self.is_natural() => natural(None),
                None => Self::ANY,
            },
            Bits::Right => {
                let shifted = |end: Option<i128>| end.map(|end| end >> other.low.unwrap_or(0).clamp(0, 127));
                Self { low: shifted(self.low), high: shifted(self.high) }
                    .hull(Self::new(-i128::from(!self.is_natural()), 0))
            }
            Bits::Ones | Bits::Highest | Bits::Lowest => {
                natural(self.low.zip(self.high).map(|(low, high)| digits(low).max(digits(high)).into()))
            }
        }
    }

    pub fn is_natural(self) -> bool {
        self.low >= Some(0)
    }
}
