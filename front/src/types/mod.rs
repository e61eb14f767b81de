//! Rust's types, their values as terms, and the contracts that speak of them. Nothing here knows what a name means.

mod bounds;
mod collections;
mod compare;
mod conversion;
mod export;
mod generics;
mod implementation;
pub mod integers;
mod kinds;
mod known;
mod layout;
mod nodes;
mod numbers;
mod opaque;
mod place;
mod recursion;
mod steps;
mod ty;
mod typed;
mod unknown;
mod value;

pub use bounds::{Bound, TraitName, Use, assumed_to};
pub use collections::{every, is_scratch, scratch, store};
pub use compare::{at_most, below};
pub use conversion::{as_relation, coerce, either, loosened, relation, unite};
pub use export::{
    Contract, Contracts, Definition, Export, Exported, Implemented, Inlined, Interface, Invariant, Lent, Marks, Member,
    OpenSpec, Operation, Operator, Parameter, Standing, Universe,
};
pub use generics::{Form, Generic, Generics, Length, StandIn, Substitution, Variable, substitution};
pub use implementation::{Block, Implementation};
pub use kinds::{PASSED_ON, Standard, Struct, Trait, Variant, is_built_in};
pub use known::StdTrait;
pub use nodes::number_of;
pub use numbers::{Numbers, numbering};
pub use opaque::{Nature, Opaque, standard_path, text};
pub use place::Place;
pub use steps::{Cost, TOTAL, Visit, summed};
pub use ty::{Field, Int, Ty, numbered};
pub use typed::is_typed;
pub use unknown::{is_unknown, undefined, unknown};
pub use value::{Value, member_name};
