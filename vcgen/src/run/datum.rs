//! Values that may be known only in part.

use std::rc::Rc;

use super::span::Span;
use super::table::Table;
use crate::eval::{self, Relation, Value};
use crate::ir::{BigInt, Type};

/// No run has a longer array.
pub const LONGEST: usize = 1 << 12;

/// A set of values of one sort. Most often it has one member, and is then *exact*.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Datum {
    Unknown,
    Bool(bool),
    Int(i128),
    /// An integer that is no `i128`.
    Wide(Rc<BigInt>),
    /// Several integers.
    Among(Span),
    Rel(Rc<Relation>),
    /// The relations that include the first and lie in the second.
    Between(Rc<Relation>, Rc<Relation>),
    Array(Rc<Table>),
}

impl Datum {
    /// Every value of a type.
    pub fn any(ty: Type) -> Self {
        if let Type::Int(ty) = ty { Self::Among(Span::of(ty)) } else { Self::Unknown }
    }

    pub fn array(entries: Vec<Self>) -> Self {
        Table::new(entries).into()
    }

    /// Every array of a type that has this length.
    pub fn blank(array: Type, length: usize) -> Self {
        Self::array(vec![array.entry().map_or(Self::Unknown, Self::any); length])
    }

    /// The relation with these rows of bits.
    pub fn rows(size: usize, row: impl FnMut(usize) -> u128) -> Self {
        Self::Rel(Rc::new(Relation::from_rows((0..size).map(row))))
    }

    pub fn point(size: usize, node: usize) -> Self {
        Self::rows(size, |from| if from == node { full_row(size) } else { 0 })
    }

    pub fn between(least: Relation, most: Relation) -> Self {
        if least == most { Self::Rel(Rc::new(least)) } else { Self::Between(Rc::new(least), Rc::new(most)) }
    }

    pub fn is_exact(&self) -> bool {
        match self {
            Self::Unknown | Self::Among(_) | Self::Between(..) => false,
            Self::Array(table) => table.in_range().is_some_and(|entries| entries.iter().all(Self::is_exact)),
            _ => true,
        }
    }

    pub fn length(&self) -> Option<usize> {
        if let Self::Array(table) = self { table.length } else { None }
    }

    /// The entries in range of an array whose length is known.
    pub fn in_range(&self) -> Option<&[Self]> {
        if let Self::Array(table) = self { table.in_range() } else { None }
    }

    pub fn big(&self) -> Option<BigInt> {
        match self {
            Self::Int(value) => Some((*value).into()),
            Self::Wide(value) => Some(BigInt::clone(value)),
            _ => None,
        }
    }

    pub fn span(&self) -> Span {
        match self {
            &Self::Int(value) => Span::new(value, value),
            Self::Wide(value) if **value > BigInt::ZERO => Span { low: Some(i128::MAX), high: None },
            Self::Wide(_) => Span { low: None, high: Some(i128::MIN) },
            Self::Among(span) => *span,
            _ => Span::ALL,
        }
    }

    /// The least and the greatest relation.
    pub fn bounds(&self) -> Option<(&Relation, &Relation)> {
        match self {
            Self::Rel(relation) => Some((relation, relation)),
            Self::Between(least, most) => Some((least, most)),
            _ => None,
        }
    }

    /// Narrows a value of `ty` by what else is known of it. `None` if the two exclude each other.
    pub fn meet(&self, other: &Self, ty: Type) -> Option<Self> {
        match (ty, self, other) {
            (_, _, Self::Unknown | Self::Between(..)) => Some(self.clone()),
            (_, Self::Unknown, Self::Array(table)) => Table::UNKNOWN.meet(table, ty.entry()?).map(Self::from),
            (_, Self::Array(own), Self::Array(table)) => own.meet(table, ty.entry()?).map(Self::from),
            (Type::Int(_), Self::Among(span), Self::Int(_) | Self::Among(_)) => span.meet(other.span()).map(Self::from),
            (Type::Int(_), Self::Among(span), Self::Wide(value)) => {
                span.meet(other.span()).filter(|_| Value::Int(BigInt::clone(value)).fits(ty, 0)).map(|_| other.clone())
            }
            (Type::Int(_), _, Self::Among(span)) => span.meet(self.span()).map(|_| self.clone()),
            (Type::Bool, Self::Unknown, Self::Bool(_)) => Some(other.clone()),
            (_, Self::Unknown | Self::Between(..), Self::Rel(relation)) => {
                let has_shape = match ty {
                    Type::Point => relation.as_point().is_some(),
                    Type::Set => relation.is_vector(),
                    Type::Map => relation.is_mapping(),
                    other => other == Type::Rel,
                };
                let is_between = |(least, most): (&Relation, _)| least.is_within(relation) && relation.is_within(most);
                (has_shape && self.bounds().is_none_or(is_between)).then(|| other.clone())
            }
            _ => (self == other).then(|| self.clone()),
        }
    }

    /// Cuts a value that is not exact into smaller ones, which together hold all that it holds of `ty`. `None` for an
    /// array, and for integers that are all too large.
    pub fn parts(&self, ty: Type, size: usize) -> Option<Vec<Self>> {
        match ty {
            Type::Bool => Some(vec![Self::Bool(false), Self::Bool(true)]),
            Type::Int(_) => Some(self.span().halves()?.map(Self::from).into()),
            Type::Point => Some((0..size).map(|node| Self::point(size, node)).collect()),
            Type::Set | Type::Map | Type::Rel => self.by_first_open_row(ty, size),
            Type::Array(_) | Type::Rows(..) => None,
        }
    }

    fn by_first_open_row(&self, ty: Type, size: usize) -> Option<Vec<Self>> {
        let full = full_row(size);
        let (least, most) = match self.bounds() {
            Some((least, most)) => (least.rows().to_vec(), most.rows().to_vec()),
            None => (vec![0; size], vec![full; size]),
        };
        let at = (0..size).find(|&at| least[at] != most[at])?;
        let with = |rows: &[u128], row| Relation::from_rows((0..size).map(|i| if i == at { row } else { rows[i] }));
        let part = |low, high| Self::between(with(&least, low), with(&most, high));
        let bit = 1 << (least[at] ^ most[at]).trailing_zeros();
        Some(match ty {
            Type::Set => vec![part(0, 0), part(full, full)],
            Type::Map => (0..size).map(|to| part(1 << to, 1 << to)).collect(),
            _ => vec![part(least[at], most[at] & !bit), part(least[at] | bit, most[at])],
        })
    }

    /// The one value. An array has the default of its type for each entry that is not exact, or is not listed.
    pub fn value(&self, ty: Type) -> Option<Value> {
        match self {
            Self::Bool(value) => Some(Value::Bool(*value)),
            Self::Rel(relation) => Some(Value::Rel(Relation::clone(relation))),
            Self::Array(table) => {
                let ty = ty.entry()?;
                let mut array = eval::Array::new([], Value::default_of(ty, 0));
                array.length = table.length?.into();
                array.table.extend(table.listed().filter_map(|(at, entry)| at.big().zip(entry.value(ty))));
                Some(Value::Array(array))
            }
            _ => self.big().map(Value::Int),
        }
    }
}

impl From<Option<bool>> for Datum {
    fn from(truth: Option<bool>) -> Self {
        truth.map_or(Self::Unknown, Self::Bool)
    }
}

impl From<Span> for Datum {
    fn from(span: Span) -> Self {
        match (span.low, span.high) {
            (Some(low), Some(high)) if low == high => Self::Int(low),
            _ => Self::Among(span),
        }
    }
}

impl From<BigInt> for Datum {
    fn from(value: BigInt) -> Self {
        i128::try_from(&value).map_or_else(|_| Self::Wide(Rc::new(value)), Self::Int)
    }
}

impl From<&Value> for Datum {
    fn from(value: &Value) -> Self {
        match value {
            Value::Bool(value) => Self::Bool(*value),
            Value::Int(value) => value.clone().into(),
            Value::Rel(relation) => Self::Rel(Rc::new(relation.clone())),
            Value::Array(array) => array.entries().map_or(Self::Unknown, |entries| {
                let mut table = Table::new(entries.iter().map(Self::from).collect());
                let far = array.table.iter().filter(|(at, _)| !(&BigInt::ZERO..&array.length).contains(at));
                far.for_each(|(at, entry)| table.set(&at.clone().into(), entry.into()));
                table.into()
            }),
        }
    }
}

pub fn full_row(size: usize) -> u128 {
    u128::MAX.unbounded_shr(u128::BITS - size as u32)
}
