//! A verified `impl` of a trait, as a call relies on it.

use std::rc::Rc;

use super::{Bound, Generics, Implemented, Substitution, Ty};
use crate::syntax::EntryId;

#[derive(Clone)]
pub enum Block {
    Own(EntryId),
    Foreign(Rc<Implemented>),
}

/// A verified `impl` of a trait, as it applies to one type if its bounds hold.
#[derive(Clone)]
pub struct Implementation {
    pub block: Block,
    pub generics: Rc<Generics>,
    pub bound: Bound,
    /// For the parameters of the `impl`.
    pub arguments: Substitution,
}

impl Implementation {
    /// Opaque types are told apart too loosely to choose by: `f32` is taken for `f64`, and `String` for `str`.
    pub fn is_for_an_opaque_type(&self) -> bool {
        let mut types = self.generics.implemented.iter().flat_map(|it| it.arguments.iter().chain([&it.subject]));
        types.any(|ty| ty.mentions(&|part| matches!(part, Ty::Opaque(_))))
    }
}
