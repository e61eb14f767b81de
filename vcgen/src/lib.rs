//! From a program in Tarski's intermediate representation to a verdict.
//!
//! This crate is an internal part of `tarski`. It knows no Rust syntax, and its interface is not stable.

pub mod build;
pub mod driver;
pub mod eval;
pub mod finite;
mod folders;
pub mod hoare;
pub mod infer;
mod jobs;
pub mod kernel;
pub mod log;
pub mod prover;
mod random;
pub mod run;
pub mod sequent;
pub mod smt;
pub mod solver;
pub mod spell;
mod stack;
pub mod store;
#[cfg(test)]
mod tests;

use tarski_core::quick;
pub use tarski_core::{ir, obligation, report, trail};
