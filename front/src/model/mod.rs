//! Rust's types and values as terms, and what rustc is asked to confirm about them.

pub mod confirm;
mod constants;
mod context;
mod environment;
mod export;
mod functions;
mod infer;
pub mod integers;
mod pattern;
mod resolve;
mod types;
mod value;

pub use context::{Context, undefined};
pub use environment::{Elaborate, Environment, Handle, Rules};
pub use export::{
    Contract, Contracts, Definition, Export, Exported, Invariant, Member, Operation, Operator, Parameter, Standing,
    Universe,
};
pub use resolve::is_built_in;
pub use types::{Int, Struct, Ty};
pub use value::{Value, member_name};
