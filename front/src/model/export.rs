//! What an annotated item tells the items that use it. This travels between macros as JSON.

use std::sync::Arc;

use serde::{Deserialize, Serialize};
use tarski_vcgen::ir::{Term, Var};
use tarski_vcgen::report::Verdict;

use super::{Struct, Ty};

#[derive(Clone, Serialize, Deserialize)]
pub enum Export {
    /// The item has an error, so the build fails already.
    Broken,
    Function {
        key: String,
        member: Member,
    },
    Type {
        def: Arc<Struct>,
        members: Vec<(String, Member)>,
    },
}

#[derive(Clone, Serialize, Deserialize)]
pub enum Member {
    Spec(Definition),
    Code(Box<Contract>),
}

/// A named term. Its variables are numbered like the leaves of its parameters.
#[derive(Clone, Serialize, Deserialize)]
pub struct Definition {
    pub name: String,
    pub parameters: Vec<Ty>,
    pub result: Ty,
    pub leaves: Vec<Term>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Contract {
    pub name: String,
    pub key: String,
    pub parameters: Vec<Parameter>,
    pub result: Ty,
    pub result_vars: Vec<Var>,
    pub requires: Vec<Term>,
    pub ensures: Vec<Term>,
    pub variant: Option<Term>,
    /// What a call means in a formula, if the contract is just `result == ..`.
    pub definition: Option<Definition>,
    /// It may stop for lack of memory, so that it returns proves nothing.
    pub allocates: bool,
    /// The position of the parameter that sets the size of the universe, if no other parameter lives on it.
    pub size_parameter: Option<usize>,
    pub standing: Standing,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub enum Standing {
    /// Its body has not been verified yet.
    Pending,
    /// It has an error, so the build fails already.
    Failed,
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
