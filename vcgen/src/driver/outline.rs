//! What the driver needs to know of the statements of a function.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use crate::ir::{Function, Op, SiteId, Stmt, Term};
use crate::obligation::Kind;

pub fn loops_without_variant(function: &Function) -> impl Iterator<Item = SiteId> {
    function.loops().filter_map(|repeat| repeat.variant.as_ref().filter(|it| it.parts.is_empty()).map(|it| it.site))
}

pub fn calls_without_variant(function: &Function) -> impl Iterator<Item = SiteId> {
    function.checks().filter(|(kind, _)| matches!(kind, Kind::Descent(_))).map(|(_, clause)| clause.site)
}

pub fn lacks_a_variant(function: &Function) -> bool {
    loops_without_variant(function).chain(calls_without_variant(function)).next().is_some()
}

/// Whether it uses the contract of a function, which may be its own.
pub fn has_calls(function: &Function) -> bool {
    let is_recursive = function.checks().any(|(kind, _)| matches!(kind, Kind::Descent(_) | Kind::RecursionVariant));
    is_recursive || !function.callees.is_empty()
}

/// The numbers in some terms that may be meant as sizes, and those that follow them.
pub fn suggested_sizes(terms: impl IntoIterator<Item = Term>, sizes: RangeInclusive<u32>) -> BTreeSet<u32> {
    let numbers = Term::subterms(terms).into_iter().filter_map(|term| u32::try_from(term.as_int()?).ok());
    numbers.flat_map(|number| [number, number.saturating_add(1)]).filter(|size| sizes.contains(size)).collect()
}

/// Whether some terms have a product of two unknown integers, and a bit operation, which makes vectors of them.
pub fn multiplies_bit_vectors(terms: impl IntoIterator<Item = Term>) -> bool {
    let parts = Term::subterms(terms);
    let is_product = |term: &Term| *term.op() == Op::Mul && term.args().iter().all(|factor| factor.as_int().is_none());
    parts.iter().any(is_product) && parts.iter().any(|term| matches!(term.op(), Op::Bits(_)))
}

/// A message has no line number in it, for the cache keeps it when the function moves.
pub fn name_of_loop(function: &Function, head: usize) -> String {
    if function.loops().nth(1).is_some() { format!("loop {}", head + 1) } else { "the loop".to_owned() }
}

/// The function with no annotation on any loop.
pub fn bare(function: &Function) -> Function {
    let mut bare = function.clone();
    let mut pending = Vec::from_iter(&mut bare.body);
    while let Some(stmt) = pending.pop() {
        match stmt {
            Stmt::If(_, then, otherwise) => pending.extend(then.iter_mut().chain(otherwise)),
            Stmt::Block(_, body) => pending.extend(body),
            Stmt::Loop(repeat) => {
                repeat.invariants.clear();
                repeat.variant.iter_mut().for_each(|variant| variant.parts.clear());
                pending.extend(&mut repeat.body);
            }
            _ => {}
        }
    }
    bare
}
