//! Typed SMT-LIB: terms, queries, the one printer and the one parser.

mod expr;
mod parse;
mod print;
mod query;
#[cfg(test)]
mod tests;
mod word;

pub use expr::{Expr, Function, Op, Sort};
pub use parse::{Sexp, Status, Value, parse};
pub use print::{Dialect, Script};
pub use query::{Logic, Query, Setting};
pub use word::WordOp;
