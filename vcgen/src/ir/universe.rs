//! Which universe each comparison of relations is read on.

use std::collections::HashSet;

use super::{IntType, Op, Sort, Term, Type, Var};

/// One comparison has both relations on nodes and relations made from arrays or integers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct MixedUniverses;

/// Puts each atom that reads arrays or integers as relations under an [`Op::Within`] of its own leaves.
pub fn close_universes(formula: Term) -> Result<Term, MixedUniverses> {
    let mut mixed = false;
    let closed = over_indices(formula).rewrite(|term| match term.view() {
        // The atom was closed before, and has just been closed again.
        (Op::Within, &[inner, ref sources @ ..]) if *inner.op() == Op::Within => {
            Term::apply(Op::Within, &[&inner.args()[..1], sources].concat())
        }
        (_, operands) if is_atom(term) => {
            let (sources, on_nodes) = leaves(operands);
            mixed |= on_nodes && !sources.is_empty();
            if sources.is_empty() { term } else { Term::apply(Op::Within, &[&[term], &sources[..]].concat()) }
        }
        _ => term,
    });
    if mixed { Err(MixedUniverses) } else { Ok(closed) }
}

/// A quantifier over points that are compared with arrays ranges over the indices of those arrays.
fn over_indices(formula: Term) -> Term {
    if formula.binders() == 0 {
        return formula;
    }
    formula.rewrite(|term| {
        let (&Op::Forall(point @ Var { ty: Type::Point, .. }), &[body]) = term.view() else { return term };
        let index = Var { ty: Type::Int(IntType::Unsigned(64)), ..point };
        let body = body.replace(point, Term::apply(Op::Single, &[Term::var(index)]));
        let parts = Term::subterms([body]);
        let atoms = parts.iter().filter(|part| is_atom(**part)).map(|atom| leaves(atom.args()).0);
        let sources = atoms.filter(|sources| sources.contains(&Term::var(index))).flatten();
        let arrays: Vec<Term> = sources.filter(|source| source.sort() != Sort::Int).collect();
        let is_bound = |part: &Term| part.as_var().is_some_and(|var| var.id >= Var::FIRST_BOUND);
        let numbers_nodes = parts.iter().any(|part| *part.op() == Op::Index);
        // The binder keeps its number, so another of the same number and the new type would capture it.
        let is_shadowed = parts.iter().any(|part| *part.op() == Op::Forall(index));
        if arrays.is_empty() || numbers_nodes || is_shadowed || Term::subterms(arrays.clone()).iter().any(is_bound) {
            return term;
        }
        let in_range = Term::any(arrays.iter().map(|array| Term::var(index).below(array.length())));
        Term::apply(Op::Forall(index), &[in_range.implies(body)])
    })
}

fn is_atom(term: Term) -> bool {
    matches!(term.view(), (Op::Eq | Op::Le | Op::Card | Op::Pairs, [first, ..]) if first.sort() == Sort::Rel)
}

/// The arrays and integers that these relations are made from, and whether any leaf lives on nodes.
fn leaves(relations: &[Term]) -> (Vec<Term>, bool) {
    let (mut sources, mut on_nodes) = (Vec::new(), false);
    let mut seen = HashSet::new();
    let mut stack: Vec<Term> = relations.iter().rev().copied().collect();
    while let Some(term) = stack.pop() {
        if !seen.insert(term) {
            continue;
        }
        match term.view() {
            (Op::Graph | Op::Indices | Op::Single, &[source]) if !sources.contains(&source) => sources.push(source),
            (Op::Var(_) | Op::Zero | Op::Successor | Op::Node, _) => on_nodes = true,
            (Op::Named(_), operands) => stack.push(operands[0]),
            (_, operands) => stack.extend(operands.iter().rev().filter(|operand| operand.sort() == Sort::Rel)),
        }
    }
    (sources, on_nodes)
}

/// That a variant has fallen in a well-founded order.
///
/// A relation made from arrays is compared on the joint domain of both values. So unless it is a set that no domain
/// influences, the domain must stay the same: `!seen` would shrink for ever while `seen` has `true` pushed on it.
pub fn decreases(before: Term, after: Term) -> Result<Term, MixedUniverses> {
    if before.sort() == Sort::Int {
        return close_universes(Term::int(0).at_most(after) & after.below(before));
    }
    let steady = if is_absolute_set(before) && is_absolute_set(after) {
        Term::bool(true)
    } else {
        domain(after).equals(domain(before))
    };
    close_universes(after.below(before) & steady)
}

/// The active domain of a relation, as a vector.
fn domain(relation: Term) -> Term {
    let part = |source: Term| match source.sort() {
        Sort::Int => Term::apply(Op::Single, &[source]),
        Sort::IntArray => Term::apply(Op::Indices, &[source]) | Term::apply(Op::Graph, &[source]).read(Term::top()),
        _ => Term::apply(Op::Indices, &[source]),
    };
    leaves(&[relation]).0.into_iter().map(part).reduce(|a, b| a | b).unwrap_or(Term::bot())
}

/// How a relation changes when elements that no source mentions join the domain.
#[derive(Clone, Copy, PartialEq)]
enum Growth {
    /// It stays the same.
    Fixed,
    /// It gains only the loops of the new elements.
    Loops,
    /// A vector that gains no row.
    Set,
    /// A vector that gains the row of each new element.
    CoSet,
    Unknown,
}

fn is_absolute_set(relation: Term) -> bool {
    use Growth::*;
    let mut known = std::collections::HashMap::new();
    for term in Term::subterms([relation]) {
        let operands: Vec<Growth> = term.args().iter().map(|arg| known[arg]).collect();
        let growth = match (term.op(), &operands[..]) {
            (Op::Graph, _) if term.args()[0].sort() == Sort::IntArray => Fixed,
            (Op::Graph | Op::Indices | Op::Single | Op::Bot, _) => Set,
            (Op::Top, _) => CoSet,
            (Op::Id, _) | (Op::Star, [Fixed | Loops]) => Loops,
            (Op::Named(_), &[inner, ..]) | (Op::Transpose, &[inner @ (Fixed | Loops)]) => inner,
            (Op::Complement, [Set]) => CoSet,
            (Op::Complement, [CoSet]) => Set,
            (Op::Union | Op::Inter, &[a, b]) | (Op::Ite, &[_, a, b]) if a == b => a,
            (Op::Union, [Fixed, Loops] | [Loops, Fixed]) | (Op::Compose, [Loops, Loops]) => Loops,
            (Op::Inter, [Set, CoSet] | [CoSet, Set]) => Set,
            (Op::Inter, &[Fixed, other] | &[other, Fixed]) if other != Unknown => Fixed,
            (Op::Compose, [Fixed | Loops, Fixed | Loops]) => Fixed,
            (Op::Compose, [Fixed | Loops, Set] | [Fixed, CoSet]) => Set,
            _ => Unknown,
        };
        known.insert(term, growth);
    }
    known[&relation] == Set
}
