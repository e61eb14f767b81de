//! A program verifier for stable Rust.
//!
//! Put [`#[verified]`](macro@verified) on a function, and [`#[invariant]`](macro@invariant) and
//! [`#[variant]`](macro@variant) on its loops. Z3 then checks it during `cargo build`. Specifications are formulas of
//! relation algebra with transitive closure, in the words of the [`vocabulary`].
//!
//! ```
//! use tarski::prelude::*;
//!
//! #[verified]
//! #[requires(forest(parent) && x < parent.len())]
//! #[ensures(result == root(parent, x))]
//! fn find(parent: &[usize], x: usize) -> usize {
//!     let mut y = x;
//!     #[invariant(y < parent.len() && parent.star()[x].contains(y))]
//!     #[variant(parent.star()[y])]
//!     while parent[y] != y {
//!         y = parent[y];
//!     }
//!     y
//! }
//!
//! assert_eq!(find(&[0, 0, 1, 3], 2), 0);
//! ```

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

/// The programs in the manual are tests.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
#[doc = include_str!("../docs/tutorial.md")]
#[doc = include_str!("../docs/concepts.md")]
#[doc = include_str!("../docs/recipes.md")]
#[doc = include_str!("../docs/language.md")]
#[doc = include_str!("../docs/inference.md")]
#[doc = include_str!("../docs/generics.md")]
#[doc = include_str!("../docs/names.md")]
#[doc = include_str!("../docs/all-sizes.md")]
struct Manual;
