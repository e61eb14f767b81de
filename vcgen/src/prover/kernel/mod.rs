//! What a proof rests on: the translation, the axioms, the rules of inference and the encoding for the solver.

pub mod axioms;
mod domain;
mod encode;
mod instances;
mod relation;
mod relations;
pub mod rules;
mod translate;

pub use encode::{Encoder, Style};
pub use instances::{Instances, is_ground};
pub use relation::{Closure, Count, Order, Relation};
pub use translate::Theory;
