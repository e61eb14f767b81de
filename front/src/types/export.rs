//! What an annotated item tells the items that use it. Between crates this travels as JSON.

use std::collections::BTreeSet;
use std::rc::Rc;
use std::sync::Arc;

use serde::{Deserialize, Serialize};
use tarski_core::ir::{Callee, Stmt, Term, Var};
use tarski_core::report::Verdict;

use super::{Generics, Implementation, Struct, TraitName, Ty, Use};
use crate::names::Rival;
use crate::syntax::Routine;

/// An item for another crate, with all the structs and traits that it leads to, and their `impl`s.
#[derive(Serialize, Deserialize)]
pub struct Export {
    pub item: Exported,
    pub krate: String,
    /// The other crates whose terms it may pass on.
    #[serde(default, skip_serializing_if = "BTreeSet::is_empty")]
    pub upstream: BTreeSet<String>,
    pub structs: Vec<Contracts>,
    pub traits: Vec<Rc<Interface>>,
    pub implementations: Vec<Rc<Implemented>>,
    /// All that the terms of all these crates may have.
    pub open_specs: Vec<OpenSpec>,
}

#[derive(Serialize, Deserialize)]
pub enum Exported {
    /// The item has an error, so the build has failed.
    Broken,
    Function {
        key: String,
        member: Rc<Member>,
    },
    Struct(Arc<Struct>),
    /// It is among the traits.
    Trait,
}

/// A verified trait.
#[derive(Serialize, Deserialize)]
pub struct Interface {
    pub of: TraitName,
    pub key: String,
    pub members: Vec<(String, Rc<Member>)>,
}

/// A verified `impl` of a trait.
#[derive(Serialize, Deserialize)]
pub struct Implemented {
    pub key: String,
    pub generics: Rc<Generics>,
    pub members: Vec<(String, Rc<Member>)>,
    pub rival: Option<Rival>,
}

/// A `#[spec]` of a trait that has no body, as it has been read for a type parameter.
#[derive(Clone, Serialize, Deserialize)]
pub struct OpenSpec {
    pub key: String,
    pub of: TraitName,
    pub method: String,
    /// For its generic parameters, of which `Self` is the first.
    pub arguments: Vec<Ty>,
    pub parameters: Vec<Ty>,
    pub result: Ty,
}

impl OpenSpec {
    pub fn name(&self) -> String {
        Self::name_for(&self.key, &self.arguments)
    }

    pub fn name_for(key: &str, arguments: &[Ty]) -> String {
        arguments.iter().fold(key.to_owned(), |name, ty| format!("{name} {ty}"))
    }

    /// The name of the unknown function that gives one leaf of the result.
    pub fn leaf(name: &str, at: usize) -> String {
        format!("{name} {at}")
    }
}

/// What is known of a struct with verified methods.
#[derive(Clone, Serialize, Deserialize)]
pub struct Contracts {
    pub def: Arc<Struct>,
    pub invariant: Rc<Invariant>,
    pub members: Vec<(String, Rc<Member>)>,
}

#[derive(Default, Serialize, Deserialize)]
pub struct Invariant {
    /// Over variables that are numbered like the leaves of the struct.
    pub clauses: Vec<Term>,
    /// The code that is taken to keep it.
    pub unverified: Vec<String>,
}

/// A function. A `#[spec]` has no contract.
#[derive(Serialize, Deserialize)]
pub struct Member {
    pub definition: Option<Rc<Definition>>,
    pub contract: Option<Rc<Contract>>,
    pub marks: Marks,
}

/// What is written on a function.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Marks {
    pub is_spec: bool,
    pub is_inline: bool,
    pub has_body: bool,
    pub requires: bool,
    pub ensures: bool,
}

impl Marks {
    pub fn of(routine: &Routine) -> Self {
        let (notes, is_spec, has_body) = (&routine.notes, routine.is_spec(), routine.has_body);
        let (requires, ensures) = (!notes.requires.is_empty(), !notes.ensures.is_empty());
        Self { is_spec, is_inline: notes.inline, has_body, requires, ensures }
    }

    pub fn has_contract(self) -> bool {
        self.requires || self.ensures
    }

    /// Whether it is a `#[spec]` of a trait that each `impl` defines for itself.
    pub fn is_open_spec(self) -> bool {
        self.is_spec && !self.has_body
    }
}

/// A named term. Its variables are numbered like the leaves of its parameters.
#[derive(Clone, Serialize, Deserialize)]
pub struct Definition {
    pub name: String,
    pub parameters: Vec<Ty>,
    pub result: Ty,
    pub leaves: Vec<Term>,
    /// Its result is written as a `Point`.
    pub yields_point: bool,
    /// It is the result of a function whose contract says more than that.
    pub is_partial: bool,
    pub operations: Vec<Operation>,

    pub generics: Generics,
}

/// An operator between two relations, which may have been meant for numbers if they turn out to be points.
#[derive(Clone, Serialize, Deserialize)]
pub struct Operation {
    pub operator: Operator,
    pub left: Term,
    pub right: Term,
    /// As it is written.
    pub sign: String,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum Operator {
    Below,
    AtMost,
    Product,
    OfSets,
    OfNumbers,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Contract {
    pub name: String,
    pub key: String,
    pub is_trusted: bool,
    /// Other crates may call it.
    pub is_exported: bool,
    /// How many lifetime arguments a path to it takes.
    pub lifetimes: usize,
    pub generics: Generics,
    pub uses: Vec<Use>,
    pub parameters: Vec<Parameter>,
    pub result: Ty,
    pub result_vars: Vec<Var>,
    pub requires: Vec<Term>,

    /// How many at the end of those are not written, but follow from the body.
    pub added: usize,
    pub ensures: Vec<Term>,
    /// How many at the start of each of the two are the invariants of types.
    pub invariants: (usize, usize),
    /// It stands in an `impl`, and has the contract that a verified trait gives it.
    pub keeps_its_trait: bool,
    /// Where it is read again for some types, no rustc is asked whether these apply. That is left to its caller.
    #[serde(skip)]
    pub relies_on: Vec<Implementation>,
    /// Its parts. It has none unless it is written.
    pub variant: Vec<Term>,
    /// It may stop for lack of memory, so that it returns proves nothing.
    pub allocates: bool,
    /// Its body has been seen to take no step on any path.
    #[serde(default)]
    pub is_free: bool,
    /// It is trusted, and an opaque value may keep a `&mut` argument after the call.
    pub may_keep_a_borrow: bool,
    /// A call may reach a trusted body that no test may run.
    pub runs_untested: bool,
    /// The position of the parameter that sets the size of the universe, if no other parameter lives on it.
    pub size_parameter: Option<usize>,
    pub universe: Universe,
    pub standing: Standing,
    /// Under `#[verified(inline)]`: what takes the place of each call.
    pub inlined: Option<Inlined>,
}

/// A body, over variables of its own. It starts with the precondition, and ends with the postcondition.
#[derive(Clone, Serialize, Deserialize)]
pub struct Inlined {
    pub names: Vec<String>,
    pub body: Vec<Stmt>,
    pub labels: u32,
    pub callees: Vec<Callee>,
    pub unverified: Vec<String>,
    pub has_weightless: bool,
    pub lent: Option<Lent>,
    /// The same with its steps marked, for a caller that counts them.
    pub counted: Option<Box<Inlined>>,
}

/// Where the `&mut` reference that a body returns points, once that has run.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Lent {
    /// The position of a `&mut` parameter, and of the first leaf in that.
    pub parameter: usize,
    pub first: usize,
    /// The indices that lead there, and then the start and the length of a subslice if it is one.
    pub way: Vec<Var>,
    pub is_window: bool,
}

/// How a function comes by its universe.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum Universe {
    /// It is the caller's. Each run makes a container from the size parameter, if there is one.
    Given,
    /// It is the caller's, but a run may return before it makes a container from the size parameter.
    MayBeUnused,
    /// A trusted function chooses it, so a caller can have no other.
    Chosen,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub enum Standing {
    /// It has an error, so the build fails already.
    Failed,
    /// It calls the function that is being lowered, and has no verdict yet.
    Open,
    Checked {
        verdict: Verdict,
        trusts: Vec<String>,
    },
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Parameter {
    pub name: String,
    pub ty: Ty,
    /// The value at entry.
    pub before: Vec<Var>,
    /// The value at exit, which differs only behind `&mut`.
    pub after: Vec<Var>,
}
