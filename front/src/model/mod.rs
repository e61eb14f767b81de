//! What the names and the written types of an item mean, and what rustc is asked to confirm about them.

mod arguments;
mod bounds;
pub mod confirm;
mod constants;
mod constructors;
mod context;
mod declared;
mod definitions;
mod described;
mod dispatch;
mod environment;
mod evaluate;
mod facts;
mod functions;
mod identity;
mod infer;
mod laws;
mod members;
mod methods;
mod opaque;
pub mod parametric;
mod resolve;
mod sameness;
mod spelling;
mod traits;

pub use arguments::{item_of, written_arguments};
pub use constructors::Constructor;
pub use context::Context;
pub use dispatch::Provided;
pub use environment::{Elaborate, Environment, Handle, Rules};
pub use infer::Request;
pub use laws::{Assumed, Lawful};
pub use methods::{Provider, is_unsized, steps};
pub use resolve::retold;
