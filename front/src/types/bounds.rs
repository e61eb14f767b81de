//! That a type implements a trait, and the methods that generic code calls by that.

use std::fmt;

use serde::{Deserialize, Serialize};
use tarski_core::report::UNVERIFIED;

use super::{StdTrait, Ty};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum TraitName {
    Standard(StdTrait),
    /// One whose source has been read, with its [identity](crate::names::Tree::identity).
    Declared {
        name: String,
        id: String,
    },
}

impl TraitName {
    pub fn standard(&self) -> Option<StdTrait> {
        if let Self::Standard(known) = self { Some(*known) } else { None }
    }

    pub fn is(&self, traits: &[StdTrait]) -> bool {
        self.standard().is_some_and(|known| traits.contains(&known))
    }

    /// Whether its first argument is `Self` unless another is written, which must then be sized.
    pub fn is_binary_operator(&self) -> bool {
        self.standard().is_some_and(|known| known.is_binary() || known.is_assignment())
    }

    pub fn identity(&self) -> Option<&str> {
        if let Self::Declared { id, .. } = self { Some(id) } else { None }
    }

    pub fn is_callable(&self) -> bool {
        self.is(&[StdTrait::Fn, StdTrait::FnMut, StdTrait::FnOnce])
    }

    pub fn is_iterator(&self) -> bool {
        self.is(&[StdTrait::Iterator, StdTrait::DoubleEndedIterator, StdTrait::ExactSizeIterator])
    }

    pub fn has_items(&self) -> bool {
        self.is_iterator() || self.is(&[StdTrait::IntoIterator])
    }
}

impl fmt::Display for TraitName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Standard(known) => write!(f, "{known:?}"),
            Self::Declared { name, .. } => name.fmt(f),
        }
    }
}

/// That a type implements a trait. The arguments of `Fn` are those of a call, and its `Output` is the result.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Bound {
    pub subject: Ty,
    pub of: TraitName,
    pub arguments: Vec<Ty>,
    pub bindings: Vec<(String, Ty)>,
}

impl Bound {
    pub fn map(&self, change: &impl Fn(&Ty) -> Ty) -> Self {
        Self {
            subject: change(&self.subject),
            of: self.of.clone(),
            arguments: self.arguments.iter().map(change).collect(),
            bindings: self.bindings.iter().map(|(name, ty)| (name.clone(), change(ty))).collect(),
        }
    }

    pub fn binding(&self, name: &str) -> Option<&Ty> {
        self.bindings.iter().find(|(known, _)| known == name).map(|(_, ty)| ty)
    }

    /// Whether it is of the same trait with the same arguments. `Add` and `Add<Self>` are one.
    pub fn is_like(&self, other: &Self) -> bool {
        let arguments = |it: &Self| match &it.arguments[..] {
            [] if it.of.is_binary_operator() || it.of.is(&[StdTrait::PartialEq, StdTrait::PartialOrd]) => {
                vec![it.subject.clone()]
            }
            written => written.to_vec(),
        };
        self.of == other.of && arguments(self) == arguments(other)
    }
}

/// A method that a function calls through a bound. Each verified caller answers for it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Use {
    pub bound: Bound,
    pub method: String,
    /// What a report says of it. One with a contract needs no words.
    pub assumption: Option<String>,
}

/// How a report names code that has no contract.
pub fn assumed_to(verb: &str, code: impl fmt::Display) -> String {
    format!("{UNVERIFIED}{code} (assumed to {verb})")
}
