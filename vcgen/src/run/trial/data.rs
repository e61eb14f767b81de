//! Values as the compiled function has them.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::ir::Collection;
use crate::run::operators::all;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Data {
    Bool(bool),
    Int(i128),
    /// An integer above `i128::MAX`.
    Huge(u128),
    /// -1, 0 or 1.
    Ordering(i8),
    Char(char),
    /// The name of the type, and the number that tells the value from others, if that is known.
    Opaque(String, Option<i128>),
    Point(usize),
    /// The size of the universe, and the members.
    Set(usize, Vec<usize>),
    Map(Vec<usize>),
    /// The size of the universe, and the pairs.
    Rel(usize, Vec<(usize, usize)>),
    List(Vec<Data>),
    /// Any collection but a `Vec`, in the order of its iterator. An entry of a map is a pair.
    Collection(Collection, Vec<Data>),
    Tuple(Vec<Data>),
    Option(Option<Box<Data>>),
    Struct(String, Vec<(String, Data)>),
    /// The position of a variant, and the variant as a struct.
    Variant(usize, Box<Data>),
    /// Private, too large, or left open by the model.
    Unknown,
}

impl Data {
    pub fn collection(kind: Collection, entries: Vec<Self>) -> Self {
        if kind == Collection::Vec { Self::List(entries) } else { Self::Collection(kind, entries) }
    }

    /// A text has the number that a literal has in a model: its bytes, each plus one, as digits in base 256.
    pub fn text(text: &str) -> Self {
        let number = text.bytes().try_fold(0i128, |it, byte| it.checked_mul(256)?.checked_add(i128::from(byte) + 1));
        Self::Opaque("String".to_owned(), number)
    }

    pub fn as_text(&self) -> Option<String> {
        let Self::Opaque(_, Some(number @ 0..)) = *self else { return None };
        let rests = std::iter::successors(Some(number), |rest| Some((rest - 1) / 256)).take_while(|&rest| rest > 0);
        let bytes = Vec::from_iter(rests.map(|rest| (rest - 1) as u8));
        String::from_utf8(bytes.into_iter().rev().collect()).ok()
    }

    /// The values directly inside this one.
    pub fn parts(&self) -> Vec<&Self> {
        match self {
            Self::List(parts) | Self::Collection(_, parts) | Self::Tuple(parts) => parts.iter().collect(),
            Self::Variant(_, fields) => fields.parts(),
            Self::Option(payload) => payload.as_deref().into_iter().collect(),
            Self::Struct(_, fields) => fields.iter().map(|(_, value)| value).collect(),
            _ => Vec::new(),
        }
    }

    pub(in crate::run) fn parts_mut(&mut self) -> Vec<&mut Self> {
        match self {
            Self::List(parts) | Self::Collection(_, parts) | Self::Tuple(parts) => parts.iter_mut().collect(),
            Self::Variant(_, fields) => fields.parts_mut(),
            Self::Option(payload) => payload.as_deref_mut().into_iter().collect(),
            Self::Struct(_, fields) => fields.iter_mut().map(|(_, value)| value).collect(),
            _ => Vec::new(),
        }
    }

    /// Whether two values of one type are equal, if that is known. Hash containers and heaps may differ in their order.
    /// An opaque value without a number passes for any.
    pub fn equals(&self, other: &Self) -> Option<bool> {
        let (these, those) = (self.parts(), other.parts());
        match (self, other) {
            (Self::Opaque(_, this), Self::Opaque(_, that)) => Some(this.is_none() || that.is_none() || this == that),
            (Self::Unknown, _) | (_, Self::Unknown) => None,
            (Self::Variant(this, _), Self::Variant(that, _)) if this != that => Some(false),
            _ if these.len() != those.len() => Some(false),
            (Self::Collection(kind, _), _) if !kind.has_fixed_order() => are_matched(these, those),
            (Self::List(_) | Self::Collection(..) | Self::Tuple(_) | Self::Option(_), _)
            | (Self::Struct(..) | Self::Variant(..), _) => {
                all(these.into_iter().zip(those).map(|(this, that)| this.equals(that)))
            }
            _ => Some(self == other),
        }
    }

    pub(crate) fn is_known(&self) -> bool {
        *self != Self::Unknown && self.parts().into_iter().all(Self::is_known)
    }

    /// Whether all the values that pass for it equal each other.
    fn is_plain(&self) -> bool {
        !matches!(self, Self::Unknown | Self::Opaque(_, None)) && self.parts().into_iter().all(Self::is_plain)
    }

    pub(super) fn has_container(&self) -> bool {
        matches!(self, Self::Set(..) | Self::Map(_) | Self::Rel(..))
            || self.parts().into_iter().any(Self::has_container)
    }

    pub(super) fn lives_on(&self, size: usize) -> bool {
        match self {
            Self::Point(node) => *node < size,
            Self::Set(own, _) | Self::Rel(own, _) => *own == size,
            Self::Map(targets) => targets.len() == size && targets.iter().all(|&target| target < size),
            _ => self.parts().into_iter().all(|part| part.lives_on(size)),
        }
    }

    /// The magnitude of the largest integer outside a list.
    pub(super) fn magnitude(&self) -> u128 {
        match self {
            Self::Int(value) => value.unsigned_abs(),
            Self::Huge(value) => *value,
            Self::List(_) | Self::Collection(..) => 0,
            _ => self.parts().into_iter().map(Self::magnitude).max().unwrap_or(0),
        }
    }
}

/// Whether this is the name of a type of texts.
pub(crate) fn is_text(name: &str) -> bool {
    matches!(name.rsplit(':').next(), Some("String" | "str"))
}

/// Whether two lists of one length have the same entries in some order.
fn are_matched(these: Vec<&Data>, all_those: Vec<&Data>) -> Option<bool> {
    let (mut those, mut answer) = (all_those.clone(), Some(true));
    let is_plain = these.iter().chain(&those).all(|entry| entry.is_plain());
    for this in these {
        match those.iter().position(|that| this.equals(that) == Some(true)) {
            Some(at) => drop(those.swap_remove(at)),
            None if is_plain || all_those.iter().all(|that| this.equals(that) == Some(false)) => return Some(false),
            None => answer = None,
        }
    }
    answer
}

/// As a Rust expression.
impl fmt::Display for Data {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bool(value) => write!(f, "{value}"),
            Self::Int(value) => write!(f, "{value}"),
            Self::Huge(value) => write!(f, "{value}"),
            Self::Ordering(sign) => write!(f, "Ordering::{:?}", sign.cmp(&0)),
            Self::Char(value) => write!(f, "{value:?}"),
            Self::Opaque(name, _)
                if is_text(name)
                    && let Some(text) = self.as_text() =>
            {
                write!(f, "{text:?}")
            }
            Self::Opaque(name, Some(number)) => write!(f, "<{name} {number}>"),
            Self::Opaque(name, None) => write!(f, "<{name}>"),
            Self::Point(node) => write!(f, "Point::new({node})"),
            Self::Set(size, members) if members.is_empty() => write!(f, "Set::empty({size})"),
            Self::Set(size, members) if members.len() == *size => write!(f, "Set::full({size})"),
            Self::Set(size, members) => {
                let singles = members.iter().map(|node| format!("Set::single({size}, Point::new({node}))"));
                f.write_str(&Vec::from_iter(singles).join(" | "))
            }
            Self::Map(targets) => write!(f, "Map::from_slice(&{targets:?})"),
            Self::Rel(size, pairs) => write!(f, "Rel::from_edges({size}, &{pairs:?})"),
            Self::List(entries) => write!(f, "vec![{}]", list(entries)),
            Self::Collection(Collection::Array(_), entries) => write!(f, "[{}]", list(entries)),
            Self::Collection(kind, entries) => write!(f, "{kind:?}::from([{}])", list(entries)),
            Self::Variant(_, variant) => variant.fmt(f),
            Self::Struct(name, fields) if fields.is_empty() => f.write_str(name),
            Self::Struct(name, fields) if fields[0].0 == "0" => write!(f, "{name}({})", list(self.parts())),
            Self::Tuple(parts) => write!(f, "({}{})", list(parts), if parts.len() == 1 { "," } else { "" }),
            Self::Option(None) => f.write_str("None"),
            Self::Option(Some(payload)) => write!(f, "Some({payload})"),
            Self::Struct(name, fields) => {
                write!(f, "{name} {{ {} }}", list(fields.iter().map(|(name, value)| format!("{name}: {value}"))))
            }
            Self::Unknown => f.write_str("_"),
        }
    }
}

/// With commas between them.
pub(crate) fn list<T: ToString>(items: impl IntoIterator<Item = T>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}
