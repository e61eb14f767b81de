//! What an annotated item tells the items that use it. Between crates this travels as JSON.

use std::rc::Rc;
use std::sync::Arc;

use serde::{Deserialize, Serialize};
use tarski_vcgen::ir::{Callee, Stmt, Term, Var};
use tarski_vcgen::report::Verdict;

use super::{Generics, Struct, Ty, Use};

/// An item for another crate, with all the structs that it leads to.
#[derive(Serialize, Deserialize)]
pub struct Export {
    pub item: Exported,
    pub structs: Vec<Contracts>,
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
