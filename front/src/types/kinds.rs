//! What is known of the named types: those of the standard library, and the user's structs and enums.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use serde::{Deserialize, Serialize};
use tarski_core::ir::Collection;

use super::{Int, Ty, Variable};

/// A generic type of the standard library, under its own name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Standard {
    VecDeque,
    BinaryHeap,
    HashSet,
    BTreeSet,
    HashMap,
    BTreeMap,
    Result,
    Reverse,
    Bound,
}

impl Standard {
    pub fn named(name: &str) -> Option<Self> {
        use Standard::*;
        let all = [VecDeque, BinaryHeap, HashSet, BTreeSet, HashMap, BTreeMap, Result, Reverse, Bound];
        all.into_iter().find(|kind| format!("{kind:?}") == name)
    }

    pub fn path(self) -> TokenStream {
        let name = format_ident!("{self:?}");
        match self {
            Self::Result => quote!(::core::result::Result),
            Self::Reverse => quote!(::core::cmp::Reverse),
            Self::Bound => quote!(::core::ops::Bound),
            Self::HashMap | Self::HashSet => quote!(::std::collections::#name),
            _ => quote!(::tarski::__private::std::collections::#name),
        }
    }

    pub fn arity(self) -> usize {
        if self.is_map() || self == Self::Result { 2 } else { 1 }
    }

    pub fn is_map(self) -> bool {
        matches!(self, Self::HashMap | Self::BTreeMap)
    }

    /// Whether it lists nothing twice.
    pub fn has_keys(self) -> bool {
        self.is_map() || matches!(self, Self::HashSet | Self::BTreeSet)
    }

    pub fn is_sorted(self) -> bool {
        matches!(self, Self::BTreeSet | Self::BTreeMap)
    }

    /// What it asks of the type that it lists.
    pub fn needs(self) -> &'static [Trait] {
        match self {
            Self::HashSet | Self::HashMap => &[Trait::PartialEq, Trait::Hash],
            Self::BTreeSet | Self::BTreeMap | Self::BinaryHeap => &[Trait::Ord],
            _ => &[],
        }
    }

    pub fn collection(self) -> Option<Collection> {
        Some(match self {
            Self::VecDeque => Collection::VecDeque,
            Self::BinaryHeap => Collection::BinaryHeap,
            Self::HashSet => Collection::HashSet,
            Self::BTreeSet => Collection::BTreeSet,
            Self::HashMap => Collection::HashMap,
            Self::BTreeMap => Collection::BTreeMap,
            Self::Result | Self::Reverse | Self::Bound => return None,
        })
    }
}

/// A standard trait whose derived form is modelled, under its own name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Trait {
    Clone,
    Copy,
    PartialEq,
    PartialOrd,
    Ord,
    Hash,
    Default,
    Eq,
}

impl Trait {
    pub const ALL: [Self; 8] =
        [Self::Clone, Self::Copy, Self::PartialEq, Self::Eq, Self::PartialOrd, Self::Ord, Self::Hash, Self::Default];

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|it| format!("{it:?}") == name)
    }
}

/// A struct or an enum.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Struct {
    pub name: String,
    /// Its path, from the name of its crate on.
    pub id: String,
    /// The key of its verified methods, if it has any.
    pub key: Option<String>,
    /// Those of a tuple struct are called `0`, `1` and so on. An enum has none.
    pub fields: Vec<(String, Ty)>,
    /// An enum has at least one.
    pub variants: Vec<Variant>,
    /// `None` if rustc cannot confirm which definition they stand on.
    pub derives: Option<Vec<Trait>>,

    /// Its parameters, with what each stands for. The types of the fields have those in their place.
    pub variables: Vec<Variable>,
    /// It has parameters, or at least a lifetime.
    pub is_generic: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Variant {
    pub name: String,
    pub fields: Vec<(String, Ty)>,
    pub discriminant: Option<i64>,
    pub is_default: bool,
}

/// What can be confirmed of the derives depends on where a type is named, and does not make it another.
impl PartialEq for Struct {
    fn eq(&self, other: &Self) -> bool {
        (&self.id, &self.key, &self.fields, &self.variants) == (&other.id, &other.key, &other.fields, &other.variants)
            && self.variables == other.variables
    }
}

impl Struct {
    pub fn is_enum(&self) -> bool {
        !self.variants.is_empty()
    }

    pub fn all_fields(&self) -> impl Iterator<Item = &(String, Ty)> {
        self.fields.iter().chain(self.variants.iter().flat_map(|variant| &variant.fields))
    }
}

/// The types that Tarski knows by their names alone, whichever crate passes them on.
pub const PASSED_ON: [&str; 8] = ["bool", "Point", "Set", "Map", "Rel", "Ordering", "Vec", "Option"];

/// Whether Tarski knows a type by this name.
pub fn is_built_in(name: &str) -> bool {
    PASSED_ON.contains(&name)
        || ["char", "str", "f32", "f64", "String", "Box"].contains(&name)
        || Standard::named(name).is_some()
        || Int::named(name, 64).is_some()
}
