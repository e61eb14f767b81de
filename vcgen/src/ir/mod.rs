//! The intermediate representation: shared terms, and the statements over them.

mod construct;
mod effects;
mod print;
mod program;
mod rewrite;
mod serial;
mod term;
mod types;
mod universe;

pub use effects::{Write, jumps_out, written};
pub use num_bigint::BigInt;
pub use print::Printer;
pub use program::{Binding, Callee, Clause, Function, Label, Layout, Level, Loop, Passing, Site, SiteId, Stmt};
pub use term::{Op, Quotation, Sides, Term};
pub use types::{Entry, IntType, Sort, Type, Var};
pub use universe::{MixedUniverses, close_universes, decreases, is_about_nodes, is_absolute};
