//! From a program in Tarski's intermediate representation to a verdict.
//!
//! This crate is an internal part of `tarski`. It knows no Rust syntax, and its interface is not stable.

pub mod build;
pub mod driver;
pub mod eval;
pub mod finite;
pub mod hoare;
pub mod infer;
pub mod ir;
pub mod kernel;
pub mod log;
pub mod obligation;
pub mod prover;
mod quick;
pub mod report;
pub mod run;
pub mod sequent;
pub mod smt;
pub mod solver;
pub mod spell;
mod stack;
pub mod store;
pub mod trail;
