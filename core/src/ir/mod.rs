//! The intermediate representation: shared terms, and the statements over them.

mod additions;
mod arrays;
mod bits;
pub mod check;
mod construct;
mod effects;
mod heads;
mod kind;
mod packing;
mod print;
mod program;
mod recursion;
mod rewrite;
mod serial;
mod term;
mod types;
mod universe;
mod unsure;

pub use additions::{Additions, LoopAdditions};
pub use effects::{Write, jumps_out, written};
pub use heads::Head;
pub use kind::Kind;
pub use num_bigint::BigInt;
pub use packing::Container;
pub use print::Printer;
pub use program::{
    Binding, Callee, Clause, Collection, Function, Label, Layout, Level, Loop, Passing, STEPS, Site, SiteId, Stmt,
    Variant,
};
pub use recursion::Recursion;
pub use term::{Bits, Op, Quotation, Sides, Term};
pub use types::{Entry, IntType, Sort, Type, Var};
pub use universe::{MixedUniverses, close_universes, decreases, descends, is_about_nodes, is_absolute};
