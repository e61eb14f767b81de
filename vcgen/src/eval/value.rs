//! Concrete values, and which of them belong to a type.

use std::collections::BTreeMap;

use super::Relation;
use crate::ir::{BigInt, Type};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Value {
    Bool(bool),
    Int(BigInt),
    Rel(Relation),
    Array(Array),
}

/// A length, and an entry for every integer.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Array {
    pub length: BigInt,
    pub table: BTreeMap<BigInt, Value>,
    /// The entry at each index that the table lacks.
    pub default: Box<Value>,
}

impl Value {
    /// False, zero, node 0, the empty set or relation, the identity mapping, or the empty array.
    pub fn default_of(ty: Type, size: usize) -> Self {
        match ty {
            Type::Bool => Self::Bool(false),
            Type::Int(_) => Self::Int(BigInt::ZERO),
            Type::Point => Self::Rel(Relation::from_fn(size, |from, _| from == 0)),
            Type::Map => Self::Rel(Relation::from_fn(size, |from, to| from == to)),
            Type::Set | Type::Rel => Self::Rel(Relation::from_fn(size, |_, _| false)),
            Type::Array(_) | Type::Rows(..) => {
                Self::Array(Array::new([], Self::default_of(ty.entry().unwrap_or(Type::Bool), size)))
            }
        }
    }

    /// Whether this is a value of `ty`, on a universe of `size` nodes.
    pub fn fits(&self, ty: Type, size: usize) -> bool {
        match (self, ty) {
            (Self::Bool(_), Type::Bool) => true,
            (Self::Int(value), Type::Int(ty)) => ty.bounds().is_none_or(|(low, high)| (&low..=&high).contains(&value)),
            (Self::Rel(relation), _) if relation.size() != size => false,
            (Self::Rel(relation), Type::Point) => relation.as_point().is_some(),
            (Self::Rel(relation), Type::Set) => relation.is_vector(),
            (Self::Rel(relation), Type::Map) => relation.is_mapping(),
            (Self::Rel(_), Type::Rel) => true,
            (Self::Array(array), _) if let Some(entry) = ty.entry() => {
                let mut entries = array.table.values().chain([&*array.default]);
                array.length >= BigInt::ZERO && entries.all(|value| value.fits(entry, size))
            }
            _ => false,
        }
    }

    pub fn as_bool(&self) -> Option<bool> {
        if let Self::Bool(value) = self { Some(*value) } else { None }
    }

    pub fn as_int(&self) -> Option<&BigInt> {
        if let Self::Int(value) = self { Some(value) } else { None }
    }
}

impl Array {
    /// The longest array whose entries are listed.
    pub(super) const LONGEST: u32 = 1 << 12;

    pub fn new(entries: impl IntoIterator<Item = Value>, default: Value) -> Self {
        let table: BTreeMap<_, _> = entries.into_iter().enumerate().map(|(at, entry)| (at.into(), entry)).collect();
        Self { length: table.len().into(), table, default: Box::new(default) }
    }

    /// The entry at any index, in range or not.
    pub fn get(&self, index: &BigInt) -> Value {
        self.table.get(index).unwrap_or(&self.default).clone()
    }

    /// The entries in range, unless there are too many to list.
    pub fn entries(&self) -> Option<Vec<Value>> {
        let length = u32::try_from((&self.length).max(&BigInt::ZERO)).ok().filter(|&length| length <= Self::LONGEST)?;
        Some((0..length).map(|index| self.get(&index.into())).collect())
    }
}
