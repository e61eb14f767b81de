//! Annotated items as plain tokens: all that the macros do without the verifier.
//!
//! This crate is an internal part of `tarski`, and its interface is not stable.

pub mod documentation;
pub mod host;
mod json;
pub mod outline;
pub mod plain;
pub mod quiet;
pub mod remote;
pub mod seal;
pub mod sources;
mod step;
#[cfg(test)]
mod tests;
mod token;
pub mod vocabulary;
pub mod warning;

pub use step::{Annotation, Step};
pub use token::{Delimiter, File, LineColumn, Origin, Output, Place, Spacing, Token, placed, written};
