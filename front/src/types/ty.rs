//! The types of the verified subset, and the variables that represent a value of each.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use serde::{Deserialize, Serialize};
use tarski_core::ir::{IntType, Term, Type};

use super::{Generic, Length, Opaque, Standard, Struct};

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
    pub const U32: Self = Self { signed: false, ..Self::I32 };
    pub const U8: Self = Self { bits: 8, ..Self::U32 };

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
    Char,
    Int(Int),
    /// An integer of a formula, which never wraps.
    Number,
    Point,
    Set,
    Map,
    Rel,
    Vec(Box<Ty>),
    Slice(Box<Ty>),
    Array(Box<Ty>, Length),
    Tuple(Vec<Ty>),
    Option(Box<Ty>),
    Ordering,
    /// With its arguments.
    Standard(Standard, Vec<Ty>),
    /// A struct or an enum of the user's.
    Struct(Arc<Struct>),
    Opaque(Opaque),

    Generic(Arc<Generic>),
    /// The argument for a const parameter. No value has this type.
    Const(Length),
    /// Represented by a copy of the value, which the borrow checker keeps from changing.
    Shared(Box<Ty>),
    /// Represented by the place that it points to, never by variables of its own.
    Mutable(Box<Ty>),
    /// Represented as what it holds.
    Boxed(Box<Ty>),
    Never,
    /// Of a variable whose definition has an error. Nothing is said of its uses.
    Broken,
    /// Not inferred yet. It is represented as an integer until then.
    Unknown(usize),
}

/// A named part of a value, with the positions of its leaves.
pub type Field = (String, Ty, Range<usize>);

/// A variant of an `Option`, a `Result` or an enum. The first leaf of such a value tells which one it is.
pub struct Case {
    pub name: String,
    pub fields: Vec<Field>,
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

    pub fn slice(self) -> Self {
        Self::Slice(Box::new(self))
    }

    /// The type behind any references and boxes.
    pub fn referent(&self) -> &Self {
        match self {
            Self::Shared(inner) | Self::Mutable(inner) | Self::Boxed(inner) => inner.referent(),
            other => other,
        }
    }

    pub fn is_integer(&self) -> bool {
        matches!(self, Self::Int(_) | Self::Number | Self::Unknown(_))
    }

    /// The machine type of an integer. In a draft it may still be unknown, and then any will do.
    pub fn machine(&self) -> Int {
        if let Self::Int(int) = self { *int } else { Int::I32 }
    }

    pub fn is_relation(&self) -> bool {
        matches!(self, Self::Point | Self::Set | Self::Map | Self::Rel)
    }

    /// Whether each value holds a `Set`, a `Map` or a `Rel`, and so tells the size of the universe.
    pub fn fixes_universe(&self) -> bool {
        match self {
            Self::Set | Self::Map | Self::Rel => true,
            _ if !self.cases().is_empty() || self.listed().is_some() => false,
            _ => self.parts().into_iter().any(Self::fixes_universe),
        }
    }

    /// The structs in this type, outermost first.
    pub fn structs(&self) -> Vec<&Arc<Struct>> {
        let own = if let Self::Struct(def) = self { Some(def) } else { None };
        own.into_iter().chain(self.parts().into_iter().flat_map(Self::structs)).collect()
    }

    /// The type of the entries of a sequence: a slice, an array, a `Vec` or a `VecDeque`.
    pub fn entry(&self) -> Option<&Self> {
        match self {
            Self::Vec(entry) | Self::Slice(entry) | Self::Array(entry, _) => Some(entry),
            Self::Standard(Standard::VecDeque, parts) => parts.first(),
            _ => None,
        }
    }

    /// What any collection lists: its entries, its members or its keys. Each of their leaves is an array.
    pub fn listed(&self) -> Option<&Self> {
        match self {
            Self::Standard(kind, parts) if kind.collection().is_some() => parts.first(),
            _ => self.entry(),
        }
    }

    /// The keys and the values of a hash map or a B-tree map.
    pub fn keyed(&self) -> Option<(&Self, &Self)> {
        match self {
            Self::Standard(kind, parts) if kind.is_map() => parts.first().zip(parts.last()),
            _ => None,
        }
    }

    /// The slice that a reference to it can be taken for.
    pub fn as_slice(&self) -> Option<Self> {
        if let Self::Vec(entry) | Self::Array(entry, _) = self { Some(Self::Slice(entry.clone())) } else { None }
    }

    /// The types directly inside this one, in the order of their leaves.
    pub fn parts(&self) -> Vec<&Self> {
        match self {
            Self::Vec(inner)
            | Self::Slice(inner)
            | Self::Array(inner, _)
            | Self::Option(inner)
            | Self::Shared(inner)
            | Self::Boxed(inner)
            | Self::Mutable(inner) => vec![inner],
            Self::Tuple(parts) | Self::Standard(_, parts) => parts.iter().collect(),
            Self::Struct(def) => def.all_fields().map(|(_, ty)| ty).collect(),
            _ => Vec::new(),
        }
    }

    /// The same kind of type around other parts. A struct stays as it is.
    pub fn map_parts(&self, mut change: impl FnMut(&Self) -> Self) -> Self {
        let mut inner = |ty: &Self| Box::new(change(ty));
        match self {
            Self::Vec(entry) => Self::Vec(inner(entry)),
            Self::Slice(entry) => Self::Slice(inner(entry)),
            Self::Array(entry, length) => Self::Array(inner(entry), length.clone()),
            Self::Option(payload) => Self::Option(inner(payload)),
            Self::Boxed(held) => Self::Boxed(inner(held)),
            Self::Shared(referent) => Self::Shared(inner(referent)),
            Self::Mutable(referent) => Self::Mutable(inner(referent)),
            Self::Tuple(parts) => Self::Tuple(parts.iter().map(change).collect()),
            Self::Standard(kind, parts) => Self::Standard(*kind, parts.iter().map(change).collect()),
            other => other.clone(),
        }
    }

    /// Whether two types differ at most in their parts.
    pub fn is_built_like(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Struct(own), Self::Struct(other)) if !own.variables.is_empty() => {
                (&own.id, &own.key) == (&other.id, &other.key)
            }
            (Self::Array(_, Length::Unknown(_)), Self::Array(..))
            | (Self::Array(..), Self::Array(_, Length::Unknown(_))) => true,
            _ => self.map_parts(|_| Self::Never) == other.map_parts(|_| Self::Never),
        }
    }

    pub fn contains(&self, wanted: &impl Fn(&Self) -> bool) -> bool {
        wanted(self) || self.parts().into_iter().any(|part| part.contains(wanted))
    }

    pub fn has_borrow(&self) -> bool {
        self.contains(&|part| matches!(part, Self::Mutable(_)))
    }

    /// The named parts of a tuple or struct.
    pub fn fields(&self) -> Vec<Field> {
        match self {
            Self::Tuple(parts) | Self::Standard(Standard::Reverse, parts) => placed(numbered(parts), &mut 0),
            Self::Struct(def) => placed(def.fields.clone(), &mut 0),
            _ => Vec::new(),
        }
    }

    /// The variants in the order of their declaration, or none if it is no enum.
    pub fn cases(&self) -> Vec<Case> {
        let plain = |name: &str, parts: &[Self]| (name.to_owned(), numbered(parts));
        let variants = match self {
            Self::Option(payload) => vec![plain("None", &[]), plain("Some", std::slice::from_ref(payload))],
            Self::Standard(Standard::Result, parts) => vec![plain("Ok", &parts[..1]), plain("Err", &parts[1..])],
            // Its two variants with an end share the leaves of that.
            Self::Standard(Standard::Bound, parts) => {
                let case = |(name, fields)| Case { name, fields: placed(fields, &mut 1) };
                return [plain("Included", parts), plain("Excluded", parts), plain("Unbounded", &[])].map(case).into();
            }
            Self::Struct(def) => def.variants.iter().map(|it| (it.name.clone(), it.fields.clone())).collect(),
            _ => Vec::new(),
        };
        let mut end = 1;
        variants.into_iter().map(|(name, fields)| Case { name, fields: placed(fields, &mut end) }).collect()
    }

    /// The variables of a value: for each, how a formula reaches it from the value, and its type.
    pub fn leaves(&self) -> Vec<(String, Type)> {
        let leaf = |ty| vec![(String::new(), ty)];
        let under = |step: &str, ty: &Self| {
            ty.leaves().into_iter().map(|(path, ty)| (format!("{step}{path}"), ty)).collect::<Vec<_>>()
        };
        let lifted = |step: &str, ty: &Self, levels: usize| {
            let lift = |ty: Type| (0..levels).fold(ty.packed(), |ty, _| ty.array().unwrap_or(ty));
            under(step, ty).into_iter().map(|(path, ty)| (path, lift(ty))).collect::<Vec<_>>()
        };
        match self {
            Self::Bool => leaf(Type::Bool),
            Self::Char => leaf(Type::Int(IntType::Unsigned(21))),
            Self::Int(_) | Self::Number | Self::Unknown(_) | Self::Opaque(_) | Self::Generic(_) => {
                leaf(Type::Int(self.range()))
            }
            // Only the sign counts.
            Self::Ordering => leaf(Type::Int(IntType::Signed(8))),
            Self::Point => leaf(Type::Point),
            Self::Set => leaf(Type::Set),
            Self::Map => leaf(Type::Map),
            Self::Rel => leaf(Type::Rel),
            Self::Option(payload) => [under(".is_some()", &Self::Bool), under(".unwrap()", payload)].concat(),
            Self::Boxed(inner) | Self::Shared(inner) | Self::Mutable(inner) => inner.leaves(),

            Self::Standard(Standard::Bound, parts) => {
                [vec![(".variant".to_owned(), Type::Int(IntType::Unsigned(2)))], under(".0", &parts[0])].concat()
            }
            Self::Never | Self::Broken | Self::Const(_) => Vec::new(),
            // The values of a map are indexed by the leaves of their keys.
            _ if let Some((key, value)) = self.keyed() => {
                [lifted(".keys()", key, 1), lifted("", value, key.leaves().len())].concat()
            }
            _ if let Some(entry) = self.listed() => lifted("", entry, 1),
            _ if let cases @ [_, ..] = &self.cases()[..] => {
                let bits = (cases.len() - 1).max(1).ilog2() as u8 + 1;
                let fields = cases.iter().flat_map(|case| case.fields.iter().map(move |field| (case, field)));
                let inner = fields.flat_map(|(case, (name, ty, _))| under(&format!(".{}.{name}", case.name), ty));
                [(".variant".to_owned(), Type::Int(IntType::Unsigned(bits)))].into_iter().chain(inner).collect()
            }
            _ => self.fields().iter().flat_map(|(name, ty, _)| under(&format!(".{name}"), ty)).collect(),
        }
    }

    /// How many leaves it has.
    pub fn width(&self) -> usize {
        let own = match self {
            Self::Never | Self::Broken | Self::Const(_) | Self::Tuple(_) => 0,
            Self::Option(_) | Self::Standard(Standard::Result | Standard::Bound, _) => 1,
            Self::Struct(def) => usize::from(def.is_enum()),
            _ => usize::from(self.parts().is_empty()),
        };
        own + self.parts().into_iter().map(Self::width).sum::<usize>()
    }

    /// Whether its values may take no memory, so that a `Vec` of them can be longer than `isize::MAX`.
    pub fn may_be_weightless(&self) -> bool {
        match self {
            Self::Opaque(opaque) => opaque.may_be_weightless(),
            Self::Generic(_) | Self::Array(_, Length::Known(0) | Length::Named(_)) => true,
            // A variant that holds a type without values takes no room.
            Self::Struct(def) if def.is_enum() => {
                def.variants.len() == 1 || self.parts().into_iter().any(Self::may_be_weightless)
            }
            Self::Option(_) | Self::Standard(Standard::Result | Standard::Bound, _) => {
                self.parts().into_iter().any(Self::may_be_weightless)
            }
            Self::Array(..) | Self::Tuple(_) | Self::Struct(_) | Self::Standard(Standard::Reverse, _) => {
                self.parts().into_iter().all(Self::may_be_weightless)
            }
            _ => false,
        }
    }

    fn range(&self) -> IntType {
        if let Self::Int(int) = self { int.range() } else { IntType::Unbounded }
    }
}

/// The fields of a tuple, or of a variant that is like one.
pub fn numbered(parts: &[Ty]) -> Vec<(String, Ty)> {
    parts.iter().enumerate().map(|(at, ty)| (at.to_string(), ty.clone())).collect()
}

fn placed(fields: Vec<(String, Ty)>, end: &mut usize) -> Vec<Field> {
    let place = |(name, ty): (String, Ty)| {
        let start = *end;
        *end += ty.width();
        (name, ty, start..*end)
    };
    fields.into_iter().map(place).collect()
}

impl fmt::Display for Ty {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let list = |parts: &[Self]| parts.iter().map(Self::to_string).collect::<Vec<_>>().join(", ");
        match self {
            Self::Bool => f.write_str("bool"),
            Self::Char => f.write_str("char"),
            Self::Int(int) => int.fmt(f),
            Self::Number => f.write_str("{integer}"),
            Self::Point | Self::Set | Self::Map | Self::Rel | Self::Ordering => write!(f, "{self:?}"),
            Self::Vec(entry) => write!(f, "Vec<{entry}>"),
            Self::Slice(entry) => write!(f, "[{entry}]"),
            Self::Array(entry, length) => write!(f, "[{entry}; {length}]"),
            Self::Tuple(parts) => write!(f, "({})", list(parts)),
            Self::Standard(kind, parts) => write!(f, "{kind:?}<{}>", list(parts)),
            Self::Opaque(opaque) => f.write_str(&opaque.name),
            Self::Option(payload) => write!(f, "Option<{payload}>"),
            Self::Struct(def) => {
                match &Vec::from_iter(def.variables.iter().filter(|it| it.is_written()).map(|it| it.ty.clone()))[..] {
                    [] => f.write_str(&def.name),
                    arguments => write!(f, "{}<{}>", def.name, list(arguments)),
                }
            }
            Self::Generic(generic) => f.write_str(&generic.name.replace(crate::syntax::UNWRITTEN, "the type of ")),
            Self::Const(length) => length.fmt(f),
            Self::Shared(inner) => write!(f, "&{inner}"),
            Self::Mutable(inner) => write!(f, "&mut {inner}"),
            Self::Boxed(inner) => write!(f, "Box<{inner}>"),
            Self::Never => f.write_str("!"),
            Self::Unknown(_) | Self::Broken => f.write_str("_"),
        }
    }
}
