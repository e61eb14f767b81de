//! Sorts of terms and types of variables.

use num_bigint::BigInt;
use serde::{Deserialize, Serialize};

/// What kind of value a term has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Sort {
    Bool,
    /// A mathematical integer.
    Int,
    /// A binary relation on the universe.
    Rel,
    IntArray,
    BoolArray,
}

/// A range of integers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub enum IntType {
    /// Two's complement of this many bits.
    Signed(u8),
    Unsigned(u8),
    Unbounded,
}

impl IntType {
    /// The least and the greatest value, if there are any.
    pub fn bounds(self) -> Option<(BigInt, BigInt)> {
        let power = |bits: u8| BigInt::from(1) << bits;
        match self {
            Self::Signed(bits) => Some((-power(bits - 1), power(bits - 1) - 1)),
            Self::Unsigned(bits) => Some((BigInt::ZERO, power(bits) - 1)),
            Self::Unbounded => None,
        }
    }
}

/// What an array holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Entry {
    Bool,
    Int(IntType),
}

/// The values that a variable ranges over. No hypothesis repeats this, so each engine must honour it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Type {
    Bool,
    Int(IntType),
    /// A relation with exactly one full row and nothing else.
    Point,
    /// A vector: each row is full or empty.
    Set,
    /// A mapping: each row has exactly one entry.
    Map,
    Rel,
    /// A length, which is not negative, and an entry for *every* integer. Entries outside `0..length` are the
    /// unknown values that a formula gets when it reads out of range.
    Array(Entry),
}

impl Type {
    pub fn sort(self) -> Sort {
        match self {
            Self::Bool => Sort::Bool,
            Self::Int(_) => Sort::Int,
            Self::Point | Self::Set | Self::Map | Self::Rel => Sort::Rel,
            Self::Array(Entry::Bool) => Sort::BoolArray,
            Self::Array(Entry::Int(_)) => Sort::IntArray,
        }
    }
}

/// A variable. Its name is kept elsewhere, so that renaming it changes no term.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Var {
    pub id: u32,
    pub ty: Type,
}

impl Var {
    /// Numbers from here on belong to quantifiers: see [`Term::forall`](super::Term::forall).
    pub const FIRST_BOUND: u32 = 1 << 30;

    /// The table of unknown values that division by zero gives in a formula. It is an ordinary free variable, except
    /// that all functions share it.
    pub const UNDEFINED: Self = Self { id: Self::FIRST_BOUND - 1, ty: Type::Array(Entry::Int(IntType::Unbounded)) };
}
