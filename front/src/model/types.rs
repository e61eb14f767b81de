//! The types of the verified subset, and the variables that represent a value of each.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use serde::{Deserialize, Serialize};
use tarski_vcgen::ir::{Entry, IntType, Term, Type};

/// A machine integer type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Int {
    pub signed: bool,
    pub bits: u8,
    /// `usize` or `isize`.
    pub pointer: bool,
}

impl Int {
    pub const I32: Self = Self { signed: true, bits: 32, pointer: false };

    pub fn named(name: &str, pointer_bits: u8) -> Option<Self> {
        let signed = name.starts_with('i');
        match name.strip_prefix(['i', 'u'])? {
            "size" => Some(Self { signed, bits: pointer_bits, pointer: true }),
            bits @ ("8" | "16" | "32" | "64" | "128") => {
                Some(Self { signed, bits: bits.parse().ok()?, pointer: false })
            }
            _ => None,
        }
    }

    pub fn range(self) -> IntType {
        if self.signed { IntType::Signed(self.bits) } else { IntType::Unsigned(self.bits) }
    }

    /// The least and the greatest value.
    pub fn limits(self) -> (Term, Term) {
        let (least, greatest) = self.range().bounds().unwrap_or_default();
        (Term::int(least), Term::int(greatest))
    }

    pub fn holds(self, other: Self) -> bool {
        if self.signed == other.signed { self.bits >= other.bits } else { self.signed && self.bits > other.bits }
    }
}

impl fmt::Display for Int {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sign = if self.signed { 'i' } else { 'u' };
        if self.pointer { write!(f, "{sign}size") } else { write!(f, "{sign}{}", self.bits) }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Ty {
    Bool,
    Int(Int),
    /// An integer of a formula, which never wraps.
    Number,
    Point,
    Set,
    Map,
    Rel,
    Vec(Box<Ty>),
    Slice(Box<Ty>),
    Tuple(Vec<Ty>),
    Option(Box<Ty>),
    Ordering,
    Struct(Arc<Struct>),
    /// Represented by a copy of the value, which the borrow checker keeps from changing.
    Shared(Box<Ty>),
    /// Represented by the place that it points to, never by variables of its own.
    Mutable(Box<Ty>),
    Never,
    /// Of a variable whose definition has an error. Nothing is said of its uses.
    Broken,
    /// Not inferred yet. It is represented as an integer until then.
    Unknown(usize),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Struct {
    pub name: String,
    /// Its path, from the name of its crate on.
    pub id: String,
    /// The key of its verified methods, if it has any.
    pub key: Option<String>,
    pub fields: Vec<(String, Ty)>,
}

impl Ty {
    pub const UNIT: Self = Self::Tuple(Vec::new());

    pub fn shared(self) -> Self {
        Self::Shared(Box::new(self))
    }

    pub fn mutable(self) -> Self {
        Self::Mutable(Box::new(self))
    }

    pub fn option(self) -> Self {
        Self::Option(Box::new(self))
    }

    pub fn vec(self) -> Self {
        Self::Vec(Box::new(self))
    }

    /// The type behind any references.
    pub fn referent(&self) -> &Self {
        match self {
            Self::Shared(inner) | Self::Mutable(inner) => inner.referent(),
            other => other,
        }
    }

    pub fn is_integer(&self) -> bool {
        matches!(self, Self::Int(_) | Self::Number | Self::Unknown(_))
    }

    pub fn is_relation(&self) -> bool {
        matches!(self, Self::Point | Self::Set | Self::Map | Self::Rel)
    }

    /// Whether each value holds a `Set`, a `Map` or a `Rel`, and so tells the size of the universe.
    pub fn fixes_universe(&self) -> bool {
        match self {
            Self::Set | Self::Map | Self::Rel => true,
            Self::Option(_) => false,
            _ => self.parts().into_iter().any(Self::fixes_universe),
        }
    }

    /// The structs in this type, outermost first.
    pub fn structs(&self) -> Vec<&Arc<Struct>> {
        let own = if let Self::Struct(def) = self { Some(def) } else { None };
        own.into_iter().chain(self.parts().into_iter().flat_map(Self::structs)).collect()
    }

    /// The type of the entries of a `Vec` or slice.
    pub fn entry(&self) -> Option<&Self> {
        if let Self::Vec(entry) | Self::Slice(entry) = self { Some(entry) } else { None }
    }

    /// The types directly inside this one.
    pub fn parts(&self) -> Vec<&Self> {
        match self {
            Self::Vec(inner)
            | Self::Slice(inner)
            | Self::Option(inner)
            | Self::Shared(inner)
            | Self::Mutable(inner) => {
                vec![inner]
            }
            Self::Tuple(parts) => parts.iter().collect(),
            Self::Struct(def) => def.fields.iter().map(|(_, ty)| ty).collect(),
            _ => Vec::new(),
        }
    }

    pub fn contains(&self, wanted: &impl Fn(&Self) -> bool) -> bool {
        wanted(self) || self.parts().into_iter().any(|part| part.contains(wanted))
    }

    /// The named parts of a tuple or struct, with the positions of their leaves.
    pub fn fields(&self) -> Vec<(String, Self, Range<usize>)> {
        let named: Vec<(String, Self)> = match self {
            Self::Tuple(parts) => parts.iter().enumerate().map(|(at, ty)| (at.to_string(), ty.clone())).collect(),
            Self::Struct(def) => def.fields.clone(),
            _ => Vec::new(),
        };
        let mut end = 0;
        let place = |(name, ty): (String, Self)| {
            let start = end;
            end += ty.leaves().len();
            (name, ty, start..end)
        };
        named.into_iter().map(place).collect()
    }

    /// The variables of a value: for each, how a formula reaches it from the value, and its type.
    pub fn leaves(&self) -> Vec<(String, Type)> {
        let leaf = |ty| vec![(String::new(), ty)];
        let under = |step: &str, ty: &Self| {
            ty.leaves().into_iter().map(|(path, ty)| (format!("{step}{path}"), ty)).collect::<Vec<_>>()
        };
        match self {
            Self::Bool => leaf(Type::Bool),
            Self::Int(_) | Self::Number | Self::Unknown(_) => leaf(Type::Int(self.range())),
            // Only the sign counts.
            Self::Ordering => leaf(Type::Int(IntType::Signed(8))),
            Self::Point => leaf(Type::Point),
            Self::Set => leaf(Type::Set),
            Self::Map => leaf(Type::Map),
            Self::Rel => leaf(Type::Rel),
            Self::Vec(entry) | Self::Slice(entry) if **entry == Self::Bool => leaf(Type::Array(Entry::Bool)),
            Self::Vec(entry) | Self::Slice(entry) => leaf(Type::Array(Entry::Int(entry.range()))),
            Self::Option(payload) => [under(".is_some()", &Self::Bool), under(".unwrap()", payload)].concat(),
            Self::Tuple(_) | Self::Struct(_) => {
                self.fields().iter().flat_map(|(name, ty, _)| under(&format!(".{name}"), ty)).collect()
            }
            Self::Shared(inner) | Self::Mutable(inner) => inner.leaves(),
            Self::Never | Self::Broken => Vec::new(),
        }
    }

    fn range(&self) -> IntType {
        if let Self::Int(int) = self { int.range() } else { IntType::Unbounded }
    }
}

impl fmt::Display for Ty {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bool => f.write_str("bool"),
            Self::Int(int) => int.fmt(f),
            Self::Number => f.write_str("{integer}"),
            Self::Point | Self::Set | Self::Map | Self::Rel | Self::Ordering => write!(f, "{self:?}"),
            Self::Vec(entry) => write!(f, "Vec<{entry}>"),
            Self::Slice(entry) => write!(f, "[{entry}]"),
            Self::Tuple(parts) => write!(f, "({})", parts.iter().map(Self::to_string).collect::<Vec<_>>().join(", ")),
            Self::Option(payload) => write!(f, "Option<{payload}>"),
            Self::Struct(def) => f.write_str(&def.name),
            Self::Shared(inner) => write!(f, "&{inner}"),
            Self::Mutable(inner) => write!(f, "&mut {inner}"),
            Self::Never => f.write_str("!"),
            Self::Unknown(_) | Self::Broken => f.write_str("_"),
        }
    }
}
