//! Vectors of bits.

use std::fmt;

use num_bigint::BigInt;

use super::{Expr, Op, Sort};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum WordOp {
    /// A value that is not negative, and a width.
    Literal(BigInt, u32),
    /// The bits from the first position down to the second.
    Extract(u32, u32),
    ZeroExtend(u32),
    SignExtend(u32),
    /// Of signed operands.
    AtMost,
    Add,
    Sub,
    Mul,
    UnsignedDiv,
    UnsignedRem,
    And,
    Or,
    Xor,
    Left,
    SignedRight,
}

impl fmt::Display for WordOp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Literal(value, width) => return write!(f, "(_ bv{value} {width})"),
            Self::Extract(high, low) => return write!(f, "(_ extract {high} {low})"),
            Self::ZeroExtend(more) => return write!(f, "(_ zero_extend {more})"),
            Self::SignExtend(more) => return write!(f, "(_ sign_extend {more})"),
            Self::AtMost => "bvsle",
            Self::Add => "bvadd",
            Self::Sub => "bvsub",
            Self::Mul => "bvmul",
            Self::UnsignedDiv => "bvudiv",
            Self::UnsignedRem => "bvurem",
            Self::And => "bvand",
            Self::Or => "bvor",
            Self::Xor => "bvxor",
            Self::Left => "bvshl",
            Self::SignedRight => "bvashr",
        })
    }
}

impl Expr {
    /// The lowest bits of an integer in two's complement.
    pub fn word(value: &BigInt, width: u32) -> Self {
        let bits = value & ((BigInt::from(1) << width) - 1);
        Self::new(Op::Word(WordOp::Literal(bits, width)), Vec::new(), Sort::Word(width))
    }

    /// 0 unless it is a vector of bits.
    pub fn width(&self) -> u32 {
        if let Sort::Word(width) = self.sort() { width } else { 0 }
    }

    /// An operator of two operands, which are equally wide.
    pub fn combine(self, op: WordOp, other: Self) -> Self {
        let (operand, is_test) = (self.sort(), op == WordOp::AtMost);
        Self::uniform(Op::Word(op), vec![self, other], operand, if is_test { Sort::Bool } else { operand })
    }

    /// `count` bits from position `low` upwards.
    pub fn slice(self, low: u32, count: u32) -> Self {
        assert!(count > 0 && low + count <= self.width(), "no such bits");
        Self::new(Op::Word(WordOp::Extract(low + count - 1, low)), vec![self], Sort::Word(count))
    }

    /// Loses its highest bits, or gets copies of the highest.
    pub fn signed(self, width: u32) -> Self {
        self.resized(width, WordOp::SignExtend)
    }

    /// Loses its highest bits, or gets zeros above them.
    pub fn unsigned(self, width: u32) -> Self {
        self.resized(width, WordOp::ZeroExtend)
    }

    fn resized(self, width: u32, extend: fn(u32) -> WordOp) -> Self {
        match width.checked_sub(self.width()) {
            Some(0) => self,
            Some(more) => Self::new(Op::Word(extend(more)), vec![self], Sort::Word(width)),
            None => self.slice(0, width),
        }
    }
}
