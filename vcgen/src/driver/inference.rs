//! Completing the annotations of a function.

use super::policy::Halt;
use super::{Driver, Findings};
use crate::ir::{Additions, Function, SiteId, Term};
use crate::obligation::Kind;

pub enum Completion {
    /// With these, no obligation has a small counterexample. The findings are those of the function with them.
    Found(Additions, Box<Findings>),
    /// What was found is inductive at small sizes, and is not enough.
    Lacking(Additions, Vec<Lack>),
}

/// An obligation that nothing found implies.
pub struct Lack {
    /// The position among the heads of the last loop before it, unless it is about recursion.
    pub head: Option<usize>,
    pub kind: Kind,
    pub site: SiteId,
    /// Over the variables of the function.
    pub claim: Term,
}

/// `earlier` is what was found before an edit, in the variables of the function as it is now.
pub fn complete(_driver: &Driver, _function: &Function, _earlier: Option<&Additions>) -> Result<Completion, Halt> {
    Ok(Completion::Lacking(Additions::default(), Vec::new()))
}
