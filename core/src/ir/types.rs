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
    /// An array of arrays of integers. It takes this many indices, two or more, to reach one.
    IntRows(u8),
    BoolRows(u8),
}

impl Sort {
    /// How many indices lead to an integer or a truth value.
    pub fn depth(self) -> u8 {
        match self {
            Self::Bool | Self::Int | Self::Rel => 0,
            Self::IntArray | Self::BoolArray => 1,
            Self::IntRows(depth) | Self::BoolRows(depth) => depth,
        }
    }

    pub fn is_array(self) -> bool {
        self.depth() > 0
    }

    /// Whether it is a truth value, or an array that leads to such.
    pub fn is_boolean(self) -> bool {
        matches!(self, Self::Bool | Self::BoolArray | Self::BoolRows(_))
    }

    fn at_depth(self, depth: u8) -> Self {
        match (self.is_boolean(), depth) {
            (true, 0) => Self::Bool,
            (true, 1) => Self::BoolArray,
            (true, _) => Self::BoolRows(depth),
            (false, 0) => Self::Int,
            (false, 1) => Self::IntArray,
            (false, _) => Self::IntRows(depth),
        }
    }

    /// Of an entry of such an array.
    pub fn entry(self) -> Self {
        self.at_depth(self.depth().saturating_sub(1))
    }

    /// Of an array with such entries, which are no relations.
    pub fn array(self) -> Self {
        self.at_depth(self.depth().saturating_add(1))
    }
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
    /// An array whose entries, in range or not, are arrays again. It takes this many indices, two or more, to reach an
    /// `Entry`. Only of the outermost length do the Hoare rules assume an upper limit.
    Rows(u8, Entry),
}

impl Type {
    pub fn sort(self) -> Sort {
        match self {
            Self::Bool => Sort::Bool,
            Self::Int(_) => Sort::Int,
            Self::Point | Self::Set | Self::Map | Self::Rel => Sort::Rel,
            Self::Array(Entry::Bool) => Sort::BoolArray,
            Self::Array(Entry::Int(_)) => Sort::IntArray,
            Self::Rows(depth, Entry::Bool) => Sort::BoolRows(depth),
            Self::Rows(depth, Entry::Int(_)) => Sort::IntRows(depth),
        }
    }

    /// Of an entry, if it is an array.
    pub fn entry(self) -> Option<Self> {
        Some(match self {
            Self::Array(Entry::Bool) => Self::Bool,
            Self::Array(Entry::Int(range)) => Self::Int(range),
            Self::Rows(..=2, entry) => Self::Array(entry),
            Self::Rows(depth, entry) => Self::Rows(depth - 1, entry),
            _ => return None,
        })
    }

    /// Of an array with such entries, unless they are relations.
    pub fn array(self) -> Option<Self> {
        Some(match self {
            Self::Bool => Self::Array(Entry::Bool),
            Self::Int(range) => Self::Array(Entry::Int(range)),
            Self::Array(entry) => Self::Rows(2, entry),
            Self::Rows(depth, entry) => Self::Rows(depth.checked_add(1)?, entry),
            _ => return None,
        })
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
