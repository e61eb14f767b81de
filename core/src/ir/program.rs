//! Functions and statements.

use serde::{Deserialize, Serialize};

use super::{Binding, Kind, Term, Var};
use crate::verdict::Verdict;

/// A function with everything that its verdict rests on. Contracts of callees are already part of the body.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Function {
    /// `find`, or `UnionFind::find`.
    pub name: String,
    /// Tells the function from others of the same name: see [`Callee::key`].
    pub key: String,
    pub level: Level,
    /// No invariant and no variant may be inferred.
    pub as_written: bool,
    /// The contract is taken without proof, and the body is empty.
    pub trusted: bool,
    /// The name of each variable, by its number.
    pub names: Vec<String>,
    /// The parameters, over variables that the body never assigns.
    pub inputs: Vec<(Binding, Passing)>,
    pub requires: Vec<Clause>,
    /// Ends by checking the postcondition.
    pub body: Vec<Stmt>,
    /// No array is longer than this.
    pub max_length: u64,
    /// The first is the function's name.
    pub sites: Vec<Site>,
    pub callees: Vec<Callee>,
    /// The code that is taken to keep the invariants of the parameters, as reports name it.
    pub unverified: Vec<String>,
}

/// The least verdict that the user accepts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Level {
    /// `#[verified]`.
    Default,
    /// `#[verified(bound = N)]`.
    Bound(u32),
    /// `#[verified(all_sizes)]`.
    AllSizes,
}

/// Another function or lemma whose contract is used.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Callee {
    pub name: String,
    /// Its [`Function::key`]. It is unique within a build, and means nothing outside one.
    pub key: String,
    /// As reported when it was compiled.
    pub verdict: Verdict,
    /// The trusted functions and the unverified code that it rests on, itself included if it is trusted.
    pub trusts: Vec<String>,
    /// The first call.
    pub site: SiteId,
}

/// A position in [`Function::sites`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct SiteId(pub u32);

/// A place in the source. Lines and columns count from 1.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Site {
    pub file: String,
    pub line: u32,
    pub column: u32,
}

/// A term with the place that it came from.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Clause {
    pub term: Term,
    pub site: SiteId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Label(pub u32);

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Stmt {
    Assign(Var, Term),
    /// Gives the variable any value of its type.
    Havoc(Var),
    /// Gives an array any entries, and keeps its length.
    Scramble(Var),
    Assume(Term),
    /// Proves the clauses, and then assumes them. The bindings are shown in a counterexample.
    Check(Vec<(Kind, Clause)>, Vec<Binding>),
    If(Term, Vec<Stmt>, Vec<Stmt>),
    Block(Label, Vec<Stmt>),
    /// Jumps to the end of the enclosing block with this label.
    Exit(Label),
    Loop(Loop),
}

/// Repeats its body until an [`Stmt::Exit`] leaves it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Loop {
    pub invariants: Vec<Clause>,
    /// Facts that hold at the head of each round by the way the loop is built, such as the range of a counter, or by
    /// the types of the variables.
    pub given: Vec<Term>,
    /// Only a loop over a finite collection has none.
    pub variant: Option<Variant>,
    pub body: Vec<Stmt>,
    /// An assignment that ends each round, such as that of a counter.
    pub step: Option<(Var, Term)>,
    /// What `#[index]` names, for a `for` loop: how many items have come.
    pub taken: Option<Term>,
    pub scope: Vec<Binding>,
    /// Its keyword, or the call of the inline function that it stands in.
    pub site: SiteId,
}

/// Integers and relations, ordered lexicographically. One that is still to be inferred has no parts, and never falls.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Variant {
    pub parts: Vec<Term>,
    pub site: SiteId,
}

/// How a parameter is passed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Passing {
    Value,
    Shared,
    Mutable,
}
