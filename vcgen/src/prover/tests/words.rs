//! Variables, and a little of the vocabulary of specifications.

use crate::ir::{Entry, IntType, Op, Term, Type, Var, close_universes};

pub const USIZE: Type = Type::Int(IntType::Unsigned(64));
pub const INDICES: Type = Type::Array(Entry::Int(IntType::Unsigned(64)));

pub fn variables<const N: usize>(types: [Type; N]) -> [Term; N] {
    std::array::from_fn(|at| Term::var(Var { id: at as u32, ty: types[at] }))
}

pub fn forall(variable: Term, body: Term) -> Term {
    Term::forall(variable.as_var().unwrap(), body)
}

pub fn of(op: Op, operand: Term) -> Term {
    Term::apply(op, &[operand])
}

pub fn successor() -> Term {
    Term::apply(Op::Successor, &[])
}

/// A formula whose relations are made from arrays.
pub fn plain(formula: Term) -> Term {
    close_universes(formula).unwrap()
}

pub fn univalent(x: Term) -> Term {
    (x.t() * x).at_most(Term::id())
}

pub fn acyclic(x: Term) -> Term {
    x.plus().at_most(!Term::id())
}

pub fn forest(p: Term) -> Term {
    univalent(p) & Term::id().at_most(p * p.t()) & acyclic(p - Term::id())
}

pub fn fc(x: Term) -> Term {
    x.star() * x.t().star()
}

pub fn wcc(x: Term) -> Term {
    (x | x.t()).star()
}

pub fn roots(p: Term) -> Term {
    (p & Term::id()) * Term::top()
}
