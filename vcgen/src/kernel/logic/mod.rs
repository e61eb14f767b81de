//! First-order formulas over nodes and integers. Every constructor and rewrite here keeps the meaning exactly.

mod affine;
mod build;
mod clause;
mod formula;
mod quantify;

pub use clause::Clause;
pub use formula::{Fo, Head, Kind, NODE, Symbol};
