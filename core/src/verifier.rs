//! What the front end asks of the verifier.

use std::path::PathBuf;

use serde::{Deserialize, Serialize};
use tarski_tokens::seal::Seal;

use crate::ir::{Binding, Function, Term, Var};
use crate::report::Report;

pub trait Verifier: Sync {
    /// Verifies a function during a build. It `is_sealed` if the lock was made for the very source of its crate.
    fn verify(&self, function: &Function, is_sealed: bool) -> Report;

    /// Whether this build is to believe, or to recheck, a lock that was made under the first meaning of sources.
    fn has_first_lock(&self) -> bool;

    /// What the lock says of a function. It is an error if the lock says nothing.
    fn certified(&self, function: &Function) -> Report;

    /// A guess at the variant of a recursive definition: a measure for which `falls` seems to hold where `given` does.
    fn measure_of(&self, parameters: &[Var], given: &[Term], falls: &mut dyn FnMut(Term) -> Term) -> Option<Term>;

    fn recording(&self) -> Recording;

    /// Hands `cargo tarski` the seal of one item.
    fn record_seal(&self, seal: &Seal) -> Result<(), String>;

    /// The environment variables and the files that influence a build. The macro makes cargo track them.
    fn inputs(&self) -> (&[&str], Vec<PathBuf>);
}

/// Whether `cargo tarski` has started this build, and what it wants of it.
#[derive(Clone, Copy, PartialEq)]
pub enum Recording {
    Off,
    /// The functions as they are compiled.
    On,
    /// The functions as they are for the other width of `usize`.
    OfTheOtherWidth,
}

/// What a function hands back, and what it says of that.
#[derive(Serialize, Deserialize)]
pub struct Promise {
    /// The result, and what each `&mut` parameter points to at the end.
    pub outputs: Vec<Binding>,
    pub ensures: Vec<Term>,
}
