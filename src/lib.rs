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

#![no_std]

#[doc(inline)]
pub use tarski_runtime::*;

/// The programs in the manual are tests.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
#[doc = include_str!("../docs/tutorial.md")]
#[doc = include_str!("../docs/concepts.md")]
#[doc = include_str!("../docs/recipes.md")]
#[doc = include_str!("../docs/language.md")]
#[doc = include_str!("../docs/inference.md")]
#[doc = include_str!("../docs/steps.md")]
#[doc = include_str!("../docs/generics.md")]
#[doc = include_str!("../docs/names.md")]
#[doc = include_str!("../docs/all-sizes.md")]
struct Manual;
