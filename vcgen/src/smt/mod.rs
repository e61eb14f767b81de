//! Typed SMT-LIB: terms, queries, the one printer and the one parser.

mod command;
mod expr;
mod outline;
mod parse;
mod print;
mod query;
mod script;
#[cfg(test)]
mod tests;
mod word;

pub(crate) use command::Command;
pub use expr::{Expr, Function, Op, Sort};
pub use parse::{Sexp, Status, Value, parse};
pub use query::{Logic, Query, Setting};
pub use script::{Dialect, Script};
pub use word::WordOp;
