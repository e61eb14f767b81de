//! The intermediate representation: shared terms, and the statements over them.

mod arrays;
mod bits;
mod construct;
mod effects;
mod print;
mod program;
mod recursion;
mod rewrite;
mod serial;
mod term;
mod types;
mod universe;

pub use effects::{Write, jumps_out, written};
pub use num_bigint::BigInt;
pub use print::Printer;
pub use program::{
    Binding, Callee, Clause, Collection, Function, Label, Layout, Level, Loop, Passing, Site, SiteId, Stmt,
};
pub use recursion::Recursion;
pub use term::{Bits, Op, Quotation, Sides, Term};
pub use types::{Entry, IntType, Sort, Type, Var};
pub use universe::{MixedUniverses, close_universes, decreases, is_about_nodes, is_absolute};
