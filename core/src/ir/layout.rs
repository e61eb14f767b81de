//! How the user's values are made from terms.

use serde::{Deserialize, Serialize};

use super::{Term, Type};

/// The name of the [binding](Binding) that counts steps. No variable of the user's can have it.
pub const STEPS: &str = "steps()";

/// A name of the user's, and how its value is made from terms.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Binding {
    pub name: String,
    pub layout: Layout,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Layout {
    /// A term, and the type to show it as. In a collection, a relation is [packed](Type::packed).
    Leaf(Term, Type),
    Tuple(Vec<Layout>),
    /// Whether it is `Some`, and the payload.
    Option(Term, Box<Layout>),
    /// -1, 0 or 1.
    Ordering(Term),
    /// The fields of a tuple struct are called `0`, `1` and so on.
    Struct(String, Vec<Binding>),
    /// The number of a Unicode scalar value.
    Char(Term),
    /// A number that tells the value from others, and the name of its type.
    Opaque(Term, String),
    /// The position of the variant, and each variant as a `Struct` under its whole path.
    Enum(Term, Vec<Layout>),
    /// The layout of an entry, with an array of what it has at each index in place of each term. These arrays are
    /// equally long. A plain slice or `Vec` of integers or of truth values is a `Leaf` instead.
    Sequence(Collection, Box<Layout>),
    /// The keys, as the entry of a `Sequence`; and a value, with an array in place of each term. That array takes one
    /// index for each term of a key, with a truth value as 0 or 1. Its lengths, down to the value, mean nothing.
    Map(Collection, Box<Layout>, Box<Layout>),
}

/// The entries of each lie in the order in which its iterator yields them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Collection {
    /// Or a slice.
    Vec,
    /// Of this length.
    Array(u64),
    VecDeque,
    BinaryHeap,
    HashSet,
    BTreeSet,
    HashMap,
    BTreeMap,
}

impl Layout {
    pub fn terms(&self) -> Vec<Term> {
        let mut terms = Vec::new();
        self.map(&mut |term| {
            terms.push(term);
            term
        });
        terms
    }

    pub fn map(&self, change: &mut impl FnMut(Term) -> Term) -> Self {
        match self {
            Self::Leaf(term, ty) => Self::Leaf(change(*term), *ty),
            Self::Tuple(parts) => Self::Tuple(parts.iter().map(|part| part.map(change)).collect()),
            Self::Option(some, payload) => Self::Option(change(*some), Box::new(payload.map(change))),
            Self::Ordering(term) => Self::Ordering(change(*term)),
            Self::Struct(name, fields) => {
                Self::Struct(name.clone(), fields.iter().map(|field| field.map(change)).collect())
            }
            Self::Char(term) => Self::Char(change(*term)),
            Self::Opaque(term, name) => Self::Opaque(change(*term), name.clone()),
            Self::Enum(tag, variants) => Self::Enum(change(*tag), variants.iter().map(|it| it.map(change)).collect()),
            Self::Sequence(kind, entry) => Self::Sequence(*kind, Box::new(entry.map(change))),
            Self::Map(kind, keys, values) => Self::Map(*kind, Box::new(keys.map(change)), Box::new(values.map(change))),
        }
    }
}

impl Binding {
    pub fn map(&self, change: &mut impl FnMut(Term) -> Term) -> Self {
        Self { name: self.name.clone(), layout: self.layout.map(change) }
    }
}

impl Collection {
    /// Whether whoever builds such a collection decides the order of its iterator.
    pub fn has_fixed_order(self) -> bool {
        !matches!(self, Self::HashSet | Self::HashMap | Self::BinaryHeap)
    }
}
