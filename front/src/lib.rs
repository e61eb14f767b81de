//! From annotated Rust to Tarski's intermediate representation.
//!
//! This crate is an internal part of `tarski`, and its interface is not stable.

mod error;
pub mod expand;
mod formula;
#[cfg(test)]
mod fuzz;
mod lower;
mod model;
mod syntax;
mod trial;

pub use formula::vocabulary::stubs as vocabulary;
pub use syntax::Role;
