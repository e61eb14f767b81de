//! Terms, and the meaning of each operator.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::{Arc, LazyLock, Mutex, PoisonError};

use num_bigint::BigInt;
use serde::{Deserialize, Serialize};

use super::{Container, Printer, Recursion, Sort, Var};
use crate::quick::{Pile, Positions, QuickHasher};

/// An operator. Relations live on the *node universe* `0..n`, for some n from 1 to `u32::MAX`, except under
/// [`Op::Within`]. The order of terms, and so each stored proof, depends on the order here: a new one goes last.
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
    /// the *active domain* of the sources, which is finite and may be empty. Their leaves are `Bot`, `Top`, `Id` and:
    ///
    /// - `Graph`, `Indices` and `Single`, whose operand is a source. An integer brings itself, and an array its
    ///   indices. An array of integers also brings its entries in range, an array of such arrays the entries in range
    ///   of its rows in range, and an array of arrays of truth values the indices of its rows in range.
    /// - `Partial`, `Keyed` and `Entries`, each of which is a source itself, and says what it brings.
    ///
    /// Subterms that are not relations (operands of leaves, and conditions of `Ite`) do not see the domain.
    Within,
    /// `[array]`, only under `Within`. Of integers: the pairs of index and entry. Of truth values: the vector of the
    /// indices that hold `true`. Of arrays of integers: from each index to each entry of its row. Of arrays of truth
    /// values: from each index to each index at which its row holds `true`. Only what is in range counts.
    Graph,
    /// `[array]`, only under `Within`: the vector of its indices.
    Indices,
    /// `[integer]`, only under `Within`: its point.
    Single,

    /// `[meaning, holes..]`: a claim with its source text. Like [`Op::Named`], it is only for printing.
    Quote(Quotation),

    /// `[entry]`: the array of length 0 that has `entry` at each integer, for which the variable stands. The entry is
    /// of any sort but `Rel`. The variable is bound as by `Forall`, and its type is that of all integers.
    Tabulate(Var),
    /// `[present, entries]`, only under `Within`: from each index of `present` that holds `true` to the integer that
    /// `entries` has there, whatever its length. It brings the indices of `present`, and those integers.
    Partial,
    /// `[keys, rows]`, only under `Within`. For each index i of the integer array `keys`, it relates `keys[i]` to what
    /// the `Graph` of `rows` would relate i to, whatever the length of `rows`. Keys may repeat. It brings the keys, and
    /// what the `Graph` would bring for those rows apart from i.
    Keyed,
    /// `[array]` of integers, only under `Within`: the vector of its entries in range. It brings those.
    Entries,
    /// `[from, to, array]`: the sum of the integers at `from..to`, in range or not. It is 0 if `to <= from`.
    Sum,
    /// `[from, to, columns..]`, with one or more arrays of integers: the first index in `from..to` at which the entries
    /// of the columns, in range or not, are lexicographically least. It is `from` if `to <= from`.
    Least,
    /// `[from, to, array, n]`: the index in `from..to` that holds `true`, in range or not, and has exactly n such
    /// indices before it. It is `to` if there is none.
    Nth,
    /// `[columns.., values..]`, with as many integers as arrays of integers: at how many indices of the first column
    /// each column holds its value. The lengths of the others do not matter.
    Occurs,
    /// `[columns.., columns..]`, two lists of as many arrays of integers: whether `Occurs` of the one equals that of
    /// the other for all values.
    Permutation,
    Bits(Bits),
    /// `[arguments..]`: the integer that a recursive definition gives.
    Apply(Arc<Recursion>),
    /// `[arguments..]`, only in the body of a [`Recursion`]: its use of itself. No engine sees one.
    Recur,
    /// `[relation]` on nodes, as an array of length n, since no array holds a relation. A set has, for each node,
    /// whether its row is not empty; a map the least node in its row, or else 0; and a relation its row, as n truth
    /// values. Out of range there is `false`, 0, or an empty row of `false`.
    Packed(Container),
    /// `[array]`: the relation on nodes that [`Op::Packed`] would make the array from. It reads the indices below n, in
    /// range or not. In a map, an integer that is the number of no node stands for node 0.
    Unpacked(Container),
}

/// An operation on integers in two's complement, with the sign repeated for ever.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Bits {
    /// `[a, b]`.
    And,
    /// `[a, b]`.
    Or,
    /// `[a, b]`.
    Xor,
    /// `[a, n]`: `a` times 2 to the n, or `a` if n is negative.
    Left,
    /// `[a, n]`: `a` divided by 2 to the n and rounded down, or `a` if n is negative.
    Right,
    /// `[a]`: how many of its bits are set, or 0 if it is negative.
    Ones,
    /// `[a]`: the position of its highest set bit, or 0 unless it is positive.
    Highest,
    /// `[a]`: the position of its lowest set bit, or 0 if it is 0.
    Lowest,
}

impl Op {
    /// The variable that it binds in its operand.
    pub fn binder(&self) -> Option<Var> {
        if let Self::Forall(var) | Self::Tabulate(var) = self { Some(*var) } else { None }
    }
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

/// All terms, by a hash that is cheaper than their own.
static TERMS: LazyLock<Mutex<(Positions, Pile<Term>)>> = LazyLock::new(Mutex::default);

impl Term {
    /// The term as given. [`Term::apply`] also folds constants.
    pub fn raw(op: Op, args: &[Term]) -> Self {
        let (mut quick, mut operands) = (QuickHasher::default(), args);
        op.hash(&mut quick);
        while let [operand, rest @ ..] = operands {
            quick.write_u64(operand.0.hash);
            operands = rest;
        }
        let mut key = quick.finish();
        let (positions, terms) = &mut *TERMS.lock().unwrap_or_else(PoisonError::into_inner);
        while let Some(position) = positions.get(key) {
            let known = terms.room[position];
            if known.0.op == op && known.args() == args {
                return known;
            }
            key = key.wrapping_add(1);
        }
        let mut hasher = DefaultHasher::new();
        (&op, args).hash(&mut hasher);
        let hash = hasher.finish();
        let sort = sort_of(&op, args);
        let depth = 1 + args.iter().map(|arg| arg.depth()).max().unwrap_or(0);
        let binders = u32::from(op.binder().is_some()) + args.iter().map(|arg| arg.binders()).max().unwrap_or(0);
        let term = Self(Box::leak(Box::new(Node { op, args: args.into(), sort, hash, depth, binders })));
        positions.or_insert(key, terms.len);
        terms.push(term);
        term
    }

    /// Tells it from all other terms, but differs from run to run.
    #[inline(always)]
    pub fn address(self) -> u64 {
        self.0 as *const Node as u64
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

    /// How deeply binders nest.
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
        Select => args[0].sort().entry(),
        Tabulate(_) => args[0].sort().array(),
        Packed(container) => container.packed().sort(),
        Bool(_) | Not | And | Or | Eq | Le | Forall(_) | Permutation => Sort::Bool,
        Int(_) | Add | Sub | Mul | Div | Mod | Card | Pairs | Size | Index | Len => Sort::Int,
        Sum | Least | Nth | Occurs | Bits(_) | Apply(_) | Recur => Sort::Int,
        Bot | Top | Id | Union | Inter | Complement | Compose | Transpose | Star | Zero | Successor | Node | Graph
        | Indices | Single | Partial | Keyed | Entries | Unpacked(_) => Sort::Rel,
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
