//! Terms of SMT-LIB.

use std::hash::{Hash, Hasher};
use std::sync::Arc;
use std::{fmt, ops};

use num_bigint::BigInt;

use super::WordOp;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Sort {
    Bool,
    Int,
    /// Declared by its first use.
    Uninterpreted(u8),
    /// A vector of this many bits, at least one.
    Word(u32),
}

/// A function symbol. Each one that is made differs from all others. A query declares those that it uses.
#[derive(Clone)]
pub struct Function(pub(super) Arc<Symbol>);

pub(super) struct Symbol {
    pub stem: &'static str,
    pub parameters: Vec<Sort>,
    pub result: Sort,
}

impl Function {
    /// An uninterpreted function. It is printed as the letters of `stem` with a number.
    pub fn declare(stem: &'static str, parameters: &[Sort], result: Sort) -> Self {
        Self(Arc::new(Symbol { stem, parameters: parameters.to_vec(), result }))
    }

    pub fn apply(&self, args: impl Into<Vec<Expr>>) -> Expr {
        let args = args.into();
        assert!(args.iter().map(Expr::sort).eq(self.0.parameters.iter().copied()), "ill-sorted application");
        Expr::new(Op::Apply(self.clone()), args, self.0.result)
    }

    pub(super) fn address(&self) -> usize {
        &*self.0 as *const Symbol as usize
    }
}

#[derive(Clone)]
pub enum Op {
    Bool(bool),
    Int(BigInt),
    /// Of a quantifier.
    Variable,
    Apply(Function),
    Not,
    And,
    Or,
    Xor,
    Implies,
    Ite,
    Eq,
    Distinct,
    Le,
    Lt,
    Add,
    Sub,
    Mul,
    Div,
    Mod,
    Word(WordOp),
    /// The one operand is the body. Each pattern is a list of terms that together hold all the variables.
    Quantifier {
        universal: bool,
        variables: Vec<Expr>,
        patterns: Vec<Vec<Expr>>,
        /// What an instance by a pattern costs, where that is not the solver's default.
        weight: Option<u32>,
    },
}

/// A term. A clone is the same term: it compares equal and is printed once. Terms built apart are never equal.
#[derive(Clone)]
pub struct Expr(Arc<Node>);

pub(super) struct Node {
    pub op: Op,
    pub args: Vec<Expr>,
    pub sort: Sort,
    /// The addresses of the free variables beneath.
    free: Vec<usize>,
    /// It is no variable, and has none free.
    pub is_closed: bool,
    /// The length of the longest chain of operands beneath.
    height: u32,
}

/// Terms up to this height can be freed by recursion on any stack.
const LOW: u32 = 40;

/// Frees long chains without recursion.
impl Drop for Node {
    fn drop(&mut self) {
        if self.height <= LOW {
            return;
        }
        let mut orphans = std::mem::take(&mut self.args);
        while let Some(orphan) = orphans.pop() {
            if orphan.0.height > LOW
                && let Some(mut node) = Arc::into_inner(orphan.0)
            {
                orphans.append(&mut node.args);
            }
        }
    }
}

impl Expr {
    pub(super) fn new(op: Op, args: Vec<Expr>, sort: Sort) -> Self {
        let (mut free, mut height, mut open) = (Vec::new(), 0, 0);
        let mut operands = args.as_slice();
        while let [operand, rest @ ..] = operands {
            let node = operand.node();
            if node.height >= height {
                height = node.height + 1;
            }
            if let Op::Variable = node.op {
                free.push(operand.address());
            } else if !node.is_closed {
                free.extend_from_slice(&node.free);
            }
            open += !node.is_closed as usize;
            operands = rest;
        }
        if open > 1 {
            free.sort_unstable();
            free.dedup();
        }
        let is_closed = match &op {
            Op::Variable => false,
            Op::Quantifier { variables, patterns, .. } => {
                // A pattern may mention a variable from further out that the body does not.
                for pattern in patterns {
                    pattern.iter().for_each(|term| free.extend_from_slice(&term.0.free));
                }
                free.retain(|&address| variables.iter().all(|variable| variable.address() != address));
                free.is_empty()
            }
            _ => open == 0,
        };
        Self(Arc::new(Node { op, args, sort, free, is_closed, height }))
    }

    pub(super) fn uniform(op: Op, args: Vec<Expr>, operand: Sort, result: Sort) -> Self {
        let mut operands = args.as_slice();
        while let [first, rest @ ..] = operands {
            assert!(first.0.sort == operand, "ill-sorted operand");
            operands = rest;
        }
        Self::new(op, args, result)
    }

    #[inline(always)]
    pub(super) fn node(&self) -> &Node {
        &self.0
    }

    pub fn op(&self) -> &Op {
        &self.0.op
    }

    pub fn args(&self) -> &[Expr] {
        &self.0.args
    }

    pub fn sort(&self) -> Sort {
        self.0.sort
    }

    pub fn as_bool(&self) -> Option<bool> {
        if let Op::Bool(value) = self.0.op { Some(value) } else { None }
    }

    pub fn as_int(&self) -> Option<&BigInt> {
        if let Op::Int(value) = &self.0.op { Some(value) } else { None }
    }

    /// Whether it has no free [`Expr::variable`].
    pub fn is_closed(&self) -> bool {
        self.0.is_closed
    }

    pub(crate) fn address(&self) -> usize {
        self.node() as *const Node as usize
    }

    pub fn bool(value: bool) -> Self {
        Self::new(Op::Bool(value), Vec::new(), Sort::Bool)
    }

    pub fn int(value: impl Into<BigInt>) -> Self {
        Self::new(Op::Int(value.into()), Vec::new(), Sort::Int)
    }

    /// A new uninterpreted constant.
    pub fn constant(stem: &'static str, sort: Sort) -> Self {
        Function::declare(stem, &[], sort).apply([])
    }

    /// A new variable for quantifiers. Several may bind the same one, and the innermost wins.
    pub fn variable(sort: Sort) -> Self {
        Self::new(Op::Variable, Vec::new(), sort)
    }

    pub fn all(terms: impl IntoIterator<Item = Expr>) -> Self {
        Self::junction(Op::And, true, terms.into_iter().collect())
    }

    pub fn any(terms: impl IntoIterator<Item = Expr>) -> Self {
        Self::junction(Op::Or, false, terms.into_iter().collect())
    }

    fn junction(op: Op, unit: bool, mut terms: Vec<Expr>) -> Self {
        let (mut operands, mut has_units) = (terms.as_slice(), false);
        while let [operand, rest @ ..] = operands {
            match operand.0.op {
                Op::Bool(value) if value == unit => has_units = true,
                Op::Bool(_) => return Self::bool(!unit),
                _ => {}
            }
            operands = rest;
        }
        if has_units {
            terms.retain(|term| term.as_bool().is_none());
        }
        match terms.len() {
            0 => Self::bool(unit),
            1 => terms.swap_remove(0),
            _ => Self::uniform(op, terms, Sort::Bool, Sort::Bool),
        }
    }

    pub fn xor(self, other: Self) -> Self {
        Self::uniform(Op::Xor, vec![self, other], Sort::Bool, Sort::Bool)
    }

    pub fn implies(self, consequence: Self) -> Self {
        if self.as_bool().is_some() || consequence.as_bool().is_some() {
            return !self | consequence;
        }
        Self::uniform(Op::Implies, vec![self, consequence], Sort::Bool, Sort::Bool)
    }

    pub fn ite(self, then: Self, otherwise: Self) -> Self {
        let sort = then.sort();
        assert!(self.sort() == Sort::Bool && otherwise.sort() == sort, "ill-sorted conditional");
        match self.as_bool() {
            Some(true) => then,
            Some(false) => otherwise,
            None if then == otherwise => then,
            None => Self::new(Op::Ite, vec![self, then, otherwise], sort),
        }
    }

    /// Of any sort, so also "if and only if".
    pub fn equals(self, other: Self) -> Self {
        let sort = self.sort();
        if self == other { Self::bool(true) } else { Self::uniform(Op::Eq, vec![self, other], sort, Sort::Bool) }
    }

    pub fn distinct(terms: Vec<Expr>) -> Self {
        match terms.get(1).map(Self::sort) {
            Some(sort) => Self::uniform(Op::Distinct, terms, sort, Sort::Bool),
            None => Self::bool(true),
        }
    }

    pub fn at_most(self, other: Self) -> Self {
        Self::uniform(Op::Le, vec![self, other], Sort::Int, Sort::Bool)
    }

    pub fn below(self, other: Self) -> Self {
        Self::uniform(Op::Lt, vec![self, other], Sort::Int, Sort::Bool)
    }

    pub fn sum(terms: impl IntoIterator<Item = Expr>) -> Self {
        let mut terms: Vec<Expr> = terms.into_iter().collect();
        match terms.len() {
            0 => Self::int(0),
            1 => terms.swap_remove(0),
            _ => Self::uniform(Op::Add, terms, Sort::Int, Sort::Int),
        }
    }

    pub fn div_euclid(self, divisor: Self) -> Self {
        Self::uniform(Op::Div, vec![self, divisor], Sort::Int, Sort::Int)
    }

    pub fn rem_euclid(self, divisor: Self) -> Self {
        Self::uniform(Op::Mod, vec![self, divisor], Sort::Int, Sort::Int)
    }

    pub fn forall(variables: &[Expr], body: Self) -> Self {
        Self::quantifier(true, variables, Vec::new(), None, body)
    }

    /// Instantiated where one of the patterns matches. An instance costs `weight` more than the terms that it matched.
    pub fn forall_weighted(variables: &[Expr], patterns: Vec<Vec<Expr>>, weight: u32, body: Self) -> Self {
        Self::quantifier(true, variables, patterns, Some(weight), body)
    }

    pub fn exists(variables: &[Expr], body: Self) -> Self {
        Self::quantifier(false, variables, Vec::new(), None, body)
    }

    fn quantifier(
        universal: bool,
        variables: &[Expr],
        patterns: Vec<Vec<Expr>>,
        weight: Option<u32>,
        body: Self,
    ) -> Self {
        assert!(variables.iter().all(|variable| matches!(variable.op(), Op::Variable)), "only variables can be bound");
        // No sort is empty.
        if variables.is_empty() || body.is_closed() {
            return body;
        }
        let op = Op::Quantifier { universal, variables: variables.to_vec(), patterns, weight };
        Self::uniform(op, vec![body], Sort::Bool, Sort::Bool)
    }
}

impl PartialEq for Expr {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for Expr {}

impl Hash for Expr {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_usize(self.address());
    }
}

impl fmt::Debug for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&super::print::term(self))
    }
}

impl fmt::Debug for Function {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0.stem)
    }
}

impl ops::Not for Expr {
    type Output = Self;

    fn not(self) -> Self {
        match self.op() {
            Op::Bool(value) => Self::bool(!value),
            Op::Not => self.args()[0].clone(),
            _ => Self::uniform(Op::Not, vec![self], Sort::Bool, Sort::Bool),
        }
    }
}

macro_rules! operator {
    ($name:ident, $method:ident, |$operands:ident| $body:expr) => {
        impl ops::$name for Expr {
            type Output = Self;

            fn $method(self, other: Self) -> Self {
                let $operands = vec![self, other];
                $body
            }
        }
    };
}

operator!(BitAnd, bitand, |operands| Self::junction(Op::And, true, operands));
operator!(BitOr, bitor, |operands| Self::junction(Op::Or, false, operands));
operator!(Add, add, |operands| Self::uniform(Op::Add, operands, Sort::Int, Sort::Int));
operator!(Sub, sub, |operands| Self::uniform(Op::Sub, operands, Sort::Int, Sort::Int));
operator!(Mul, mul, |operands| Self::uniform(Op::Mul, operands, Sort::Int, Sort::Int));
