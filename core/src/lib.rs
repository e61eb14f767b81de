//! What passes between the front end and the verifier: terms, programs, obligations and verdicts.
//!
//! Neither of the two depends on the other, so cargo compiles them side by side. This crate is an internal part of
//! `tarski`, and its interface is not stable.

pub mod callees;
pub mod ir;
pub mod levels;
pub mod obligation;
pub mod quick;
pub mod report;
pub mod trail;
mod verdict;
pub mod verifier;

/// A hash of this crate's sources.
pub const SOURCES: &str = env!("TARSKI_SOURCES");
