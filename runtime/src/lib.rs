//! Tarski without its verifier, for a library that has been certified.
//!
//! Depend on it under the name `tarski`:
//!
//! ```toml
//! [dependencies]
//! tarski = { package = "tarski-runtime", version = "0.1" }
//! ```
//!
//! It has the items of `tarski`, and needs only `core` and `alloc`. Its macros erase the annotations if `Tarski.lock`
//! vouches for the source, and stop the build otherwise. With the feature `verify` they verify, as those of `tarski`
//! do.

#![cfg_attr(not(test), no_std)]

extern crate alloc;

mod bits;
mod entry;
mod map;
mod operators;
mod point;
mod rel;
mod set;
#[cfg(test)]
mod tests;
mod universe;

#[doc(hidden)]
#[path = "expansion.rs"]
pub mod __private;

pub use map::Map;
pub use point::Point;
pub use rel::Rel;
pub use set::Set;
pub use tarski_macros::{ensures, invariant, proof, remaining, requires, spec, trusted, variant, verified};

/// The attributes, the run-time types and the vocabulary.
pub mod prelude {
    pub use crate::vocabulary::*;
    pub use crate::{Map, Point, Rel, Set};
    pub use crate::{ensures, invariant, proof, remaining, requires, spec, trusted, variant, verified};
}

/// The words of formulas, as in W. Guttmann, *Relation-Algebraic Verification of Disjoint-Set Forests*, Fundamenta
/// Informaticae 192(1), 2024. A [`#[spec]`](macro@crate::spec) function of the same name takes precedence.
pub mod vocabulary {
    tarski_macros::__vocabulary!();
}

/// A type with no values. Each word of a formula takes one, so that code cannot call it.
pub enum OnlyInFormulas {}
