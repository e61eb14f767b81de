//! Rust's types and values as terms, and what rustc is asked to confirm about them.

mod arguments;
pub mod bounds;
mod collections;
mod compare;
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
mod export;
mod facts;
mod foreign;
mod functions;
mod generics;
mod holes;
mod identity;
mod infer;
pub mod integers;
mod kinds;
mod known;
mod laws;
mod layout;
mod members;
mod methods;
mod nodes;
mod opaque;
mod operand;
pub mod parametric;
mod pattern;
mod recursion;
mod resolve;
mod sameness;
mod spelling;
mod steps;
mod traits;
mod typed;
mod types;
mod value;
mod widening;

pub use arguments::{item_of, written_arguments};
pub use collections::{every, is_scratch, scratch};
pub use compare::{at_most, below};
pub use constructors::Constructor;
pub use context::{Context, is_unknown, undefined, unknown};
pub use dispatch::{Block, Implementation, Provided};
pub use environment::{Elaborate, Environment, Handle, Rules};
pub use export::{
    Contract, Contracts, Definition, Export, Exported, Implemented, Inlined, Interface, Invariant, Lent, Marks, Member,
    OpenSpec, Operation, Operator, Parameter, Standing, Universe,
};
pub use generics::{
    Bound, Form, Generic, Generics, Length, StandIn, Substitution, TraitName, Use, Variable, assumed_to, substitution,
};
pub use identity::looks_into;
pub use infer::Request;
pub use kinds::{Standard, Struct, Trait, Variant};
pub use known::StdTrait;
pub use laws::{Assumed, Lawful, Numbers};
pub use methods::{Provider, steps};
pub use nodes::number_of;
pub use opaque::{Nature, Opaque, text};
pub use operand::{Operand, Place};
pub use pattern::Matching;
pub use resolve::{is_built_in, retold};
pub use steps::{Cost, TOTAL, Visit, summed};
pub use typed::is_typed;
pub use types::{Field, Int, Ty};
pub use value::{Value, member_name};
