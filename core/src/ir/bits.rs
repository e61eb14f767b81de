//! The bit operations on constants.

use num_bigint::BigInt;

use super::{Bits, Op, Term};

/// The longest shift to the left that is worked out.
const LONGEST_SHIFT: u32 = 1024;

impl Bits {
    pub fn arity(self) -> usize {
        if matches!(self, Self::Ones | Self::Highest | Self::Lowest) { 1 } else { 2 }
    }

    pub fn term(self, operands: &[Term]) -> Term {
        Term::apply(Op::Bits(self), operands)
    }

    /// The result, unless it is too large.
    pub fn of(self, operands: &[&BigInt]) -> Option<BigInt> {
        let (&a, &b) = (operands.first()?, operands.last()?);
        let amount = || u32::try_from(b.max(&BigInt::ZERO)).ok();
        Some(match self {
            Self::And => a & b,
            Self::Or => a | b,
            Self::Xor => a ^ b,
            Self::Left => a << amount().filter(|&bits| bits <= LONGEST_SHIFT && a.bits() <= LONGEST_SHIFT.into())?,
            Self::Right => a >> amount().map_or(a.bits(), u64::from).min(a.bits()),
            Self::Ones | Self::Highest if *a <= BigInt::ZERO => BigInt::ZERO,
            Self::Ones => a.magnitude().count_ones().into(),
            Self::Highest => (a.bits() - 1).into(),
            Self::Lowest => a.trailing_zeros().unwrap_or(0).into(),
        })
    }
}
