//! From annotated Rust to Tarski's intermediate representation.
//!
//! This crate is an internal part of `tarski`, and its interface is not stable.

pub mod bridge;
mod elaborate;
mod error;
mod expand;
mod formula;
#[cfg(test)]
mod fuzz;
#[cfg(test)]
mod layers;
mod library;
mod lower;
mod model;
mod names;
pub mod outline;
mod registry;
mod stream;
pub mod survey;
mod syntax;
mod trial;
mod types;
