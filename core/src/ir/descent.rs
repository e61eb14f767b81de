//! What it means for a variant to fall.

use std::collections::HashMap;

use super::universe::{domain, leaves};
use super::{MixedUniverses, Op, Sort, Term, close_universes};

/// That a variant has fallen in a well-founded order.
///
/// A relation made from arrays is compared on the joint domain of both values. So unless it is a set that no domain
/// influences, the domain must stay the same: `top() - seen` would shrink for ever while `seen` has `true` pushed on
/// it. Neither value may have lost a relation to folding.
pub fn decreases(before: Term, after: Term) -> Result<Term, MixedUniverses> {
    if before.sort() == Sort::Int {
        return close_universes(Term::int(0).at_most(after) & after.below(before));
    }
    close_universes(after.below(before) & steady(before, after))
}

/// That some part [decreases], given the two values of each, while no earlier part grows.
pub fn descends(parts: &[(Term, Term)]) -> Term {
    let step = |later: Option<Term>, &(before, after): &(Term, Term)| {
        let falls = decreases(before, after).unwrap_or(Term::bool(false));
        let Some(later) = later else { return Some(falls) };
        let domain = if before.sort() == Sort::Int { Term::bool(true) } else { steady(before, after) };
        Some(falls | close_universes(after.at_most(before) & domain).unwrap_or(Term::bool(false)) & later)
    };
    parts.iter().rfold(None, step).unwrap_or(Term::bool(false))
}

fn steady(before: Term, after: Term) -> Term {
    if is_absolute_set(before) && is_absolute_set(after) {
        return Term::bool(true);
    }
    let [new, old] = [after, before].map(|value| leaves(&[value]).0);
    // Functions that call each other have different variants. One without arrays, such as `top()`, would be read on an
    // empty domain in one call and on the nodes in the next.
    if new.is_empty() != old.is_empty() {
        return Term::bool(false);
    }
    domain(new).equals(domain(old))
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
    let mut known = HashMap::new();
    for term in Term::subterms([relation]) {
        let operands: Vec<Growth> = term.args().iter().map(|arg| known[arg]).collect();
        let growth = match (term.op(), &operands[..]) {
            (Op::Graph | Op::Keyed, _) if term.args().last().is_some_and(|it| it.sort() != Sort::BoolArray) => Fixed,
            (Op::Partial, _) => Fixed,
            (Op::Graph | Op::Keyed | Op::Entries | Op::Indices | Op::Single | Op::Bot, _) => Set,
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
