//! Rust's types and values as terms, and what rustc is asked to confirm about them.

pub mod confirm;
mod constants;
mod context;
mod export;
mod infer;
pub mod integers;
mod pattern;
mod resolve;
mod types;
mod value;

pub use context::{Context, Environment, undefined};
pub use export::{Contract, Definition, Export, Member, Parameter, Standing};
pub use types::{Int, Struct, Ty};
pub use value::{Value, member_name};
