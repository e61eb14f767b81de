//! Terms, and the meaning of each operator.

use std::cmp::Ordering;
use std::collections::HashMap;
use std::fmt;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::{LazyLock, Mutex, PoisonError};

use num_bigint::BigInt;
use serde::{Deserialize, Serialize};

use super::{Printer, Sort, Var};

/// An operator. Relations live on the *node universe* `0..n`, for some n from 1 to `u32::MAX`, except under
/// [`Op::Within`].
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Op {
    Var(Var),
    /// `[condition, then, else]`, of any sort.
    Ite,
    /// `[meaning, arguments..]`: a use of a definition, kept for printing. No engine sees one.
    Named(String),

    Bool(bool),
    Not,
    /// Two or more operands.
    And,
    /// Two or more operands.
    Or,
    /// `[a, b]` of one sort. Arrays are equal if their lengths and their entries *in range* are, so equal arrays may
    /// not replace each other.
    Eq,
    /// `[a, b]`: the order of integers, or inclusion of relations.
    Le,
    /// `[body]`, for all values of the variable's type, which is not an array. An inner binder may shadow it.
    Forall(Var),

    Int(#[serde(with = "super::serial::decimal")] BigInt),
    Add,
    Sub,
    Mul,
    /// Euclidean, as in SMT-LIB. A zero divisor is always ruled out by a hypothesis or an enclosing `Ite`.
    Div,
    /// Euclidean, so never negative. The divisor is as for `Div`.
    Mod,
    /// `[relation]`: the number of its non-empty rows.
    Card,
    /// `[relation]`: the number of its pairs.
    Pairs,
    /// n.
    Size,
    /// `[point]`: the number of the node. The operand is always a point.
    Index,

    Bot,
    Top,
    Id,
    /// `[a, b]`.
    Union,
    /// `[a, b]`.
    Inter,
    Complement,
    /// `[a, b]`.
    Compose,
    Transpose,
    /// Reflexive and transitive closure.
    Star,
    /// The point of node 0.
    Zero,
    /// The pairs `(i, i + 1)` below n.
    Successor,
    /// `[integer]`: the point with that number, or the empty relation if there is no such node.
    Node,

    /// `[array]`.
    Len,
    /// `[array, index]`, in range or not.
    Select,
    /// `[array, index, entry]`, in range or not. The length stays.
    Store,
    /// `[array, length]`: the same entries under another length.
    Resize,

    /// `[atom, sources..]`. The atom is an `Eq` or `Le` of relations, a `Card` or a `Pairs`, and its relations live on
    /// the *active domain* of the sources: the indices of each array, the entries in range of each integer array, and
    /// each integer. That domain is finite and may be empty. Their leaves are `Graph`, `Indices`, `Single`,
    /// `Bot`, `Top` and `Id`, and the operands of the first three are sources. Subterms that are not
    /// relations (those operands, and conditions of `Ite`) do not see the domain.
    Within,
    /// `[array]`, only under `Within`. Of integers: the pairs of index and entry. Of truth values: the vector of the
    /// indices that hold `true`.
    Graph,
    /// `[array]`, only under `Within`: the vector of its indices.
    Indices,
    /// `[integer]`, only under `Within`: its point.
    Single,

    /// `[meaning, holes..]`: a claim with its source text. Like [`Op::Named`], it is only for printing.
    Quote(Quotation),
}

/// Source text, cut at each hole.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Quotation {
    pub pieces: Vec<String>,
    pub sides: Sides,
}

/// How the two sides of a written comparison lie to those of its term, which never has `>` or `>=`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Sides {
    InOrder,
    Swapped,
    /// It is no comparison.
    None,
}

struct Node {
    op: Op,
    args: Box<[Term]>,
    sort: Sort,
    hash: u64,
    depth: u32,
    binders: u32,
}

/// A shared term. Equal terms are one allocation, which lives as long as the process, so copying and comparing take
/// constant time. Hash and order depend on structure alone, and are the same in every run.
#[derive(Clone, Copy)]
pub struct Term(&'static Node);

static TERMS: LazyLock<Mutex<HashMap<u64, Vec<Term>>>> = LazyLock::new(Mutex::default);

impl Term {
    /// The term as given. [`Term::apply`] also folds constants.
    pub fn raw(op: Op, args: &[Term]) -> Self {
        let mut hasher = DefaultHasher::new();
        (&op, args).hash(&mut hasher);
        let hash = hasher.finish();
        let mut terms = TERMS.lock().unwrap_or_else(PoisonError::into_inner);
        let bucket = terms.entry(hash).or_default();
        if let Some(&known) = bucket.iter().find(|term| *term.op() == op && term.args() == args) {
            return known;
        }
        let sort = sort_of(&op, args);
        let depth = 1 + args.iter().map(|arg| arg.depth()).max().unwrap_or(0);
        let binders = u32::from(matches!(op, Op::Forall(_))) + args.iter().map(|arg| arg.binders()).max().unwrap_or(0);
        let term = Self(Box::leak(Box::new(Node { op, args: args.into(), sort, hash, depth, binders })));
        bucket.push(term);
        term
    }

    pub fn op(self) -> &'static Op {
        &self.0.op
    }

    pub fn args(self) -> &'static [Term] {
        &self.0.args
    }

    /// Operator and operands, for matching: `(Op::Compose, &[a, b])`.
    pub fn view(self) -> (&'static Op, &'static [Term]) {
        (self.op(), self.args())
    }

    pub fn sort(self) -> Sort {
        self.0.sort
    }

    /// The length of the longest path to a leaf.
    pub fn depth(self) -> u32 {
        self.0.depth
    }

    /// How deeply quantifiers nest.
    pub fn binders(self) -> u32 {
        self.0.binders
    }

    pub fn as_var(self) -> Option<Var> {
        if let Op::Var(var) = self.op() { Some(*var) } else { None }
    }

    pub fn as_bool(self) -> Option<bool> {
        if let Op::Bool(value) = self.op() { Some(*value) } else { None }
    }

    pub fn as_int(self) -> Option<&'static BigInt> {
        if let Op::Int(value) = self.op() { Some(value) } else { None }
    }
}

fn sort_of(op: &Op, args: &[Term]) -> Sort {
    use Op::*;
    match op {
        Var(var) => var.ty.sort(),
        Ite => args[1].sort(),
        Named(_) | Quote(_) | Store | Resize | Within => args[0].sort(),
        Select if args[0].sort() == Sort::BoolArray => Sort::Bool,
        Bool(_) | Not | And | Or | Eq | Le | Forall(_) => Sort::Bool,
        Int(_) | Add | Sub | Mul | Div | Mod | Card | Pairs | Size | Index | Len | Select => Sort::Int,
        Bot | Top | Id | Union | Inter | Complement | Compose | Transpose | Star | Zero | Successor | Node | Graph
        | Indices | Single => Sort::Rel,
    }
}

impl PartialEq for Term {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl Eq for Term {}

impl Hash for Term {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.hash);
    }
}

impl Ord for Term {
    fn cmp(&self, other: &Self) -> Ordering {
        if self == other {
            return Ordering::Equal;
        }
        self.0.hash.cmp(&other.0.hash).then_with(|| self.view().cmp(&other.view()))
    }
}

impl PartialOrd for Term {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Debug for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&Printer::new(&[]).formula(*self))
    }
}
