//! What the driver needs to know of the statements of a function.

use crate::ir::{Function, SiteId, Stmt, Term};
use crate::obligation::Kind;

/// Each statement, before those inside it.
pub fn statements(function: &Function) -> impl Iterator<Item = &Stmt> {
    let mut pending = Vec::from_iter(function.body.iter().rev());
    std::iter::from_fn(move || {
        let stmt = pending.pop()?;
        match stmt {
            Stmt::If(_, then, otherwise) => pending.extend(then.iter().chain(otherwise).rev()),
            Stmt::Block(_, body) => pending.extend(body.iter().rev()),
            Stmt::Loop(repeat) => pending.extend(repeat.body.iter().rev()),
            _ => {}
        }
        Some(stmt)
    })
}

/// In the order of the [heads](Function::heads).
pub fn loops(function: &Function) -> impl Iterator<Item = &crate::ir::Loop> {
    statements(function).filter_map(|stmt| if let Stmt::Loop(repeat) = stmt { Some(repeat) } else { None })
}

fn checks(function: &Function) -> impl Iterator<Item = (&Kind, SiteId)> {
    let clauses =
        statements(function).flat_map(|stmt| if let Stmt::Check(clauses, _) = stmt { &clauses[..] } else { &[] });
    clauses.map(|(kind, clause)| (kind, clause.site))
}

pub fn loops_without_variant(function: &Function) -> impl Iterator<Item = SiteId> {
    loops(function).filter_map(|repeat| repeat.variant.as_ref().filter(|it| it.parts.is_empty()).map(|it| it.site))
}

pub fn calls_without_variant(function: &Function) -> impl Iterator<Item = SiteId> {
    checks(function).filter(|(kind, _)| matches!(kind, Kind::Descent(_))).map(|(_, site)| site)
}

pub fn lacks_a_variant(function: &Function) -> bool {
    loops_without_variant(function).chain(calls_without_variant(function)).next().is_some()
}

/// Whether it uses the contract of a function, which may be its own.
pub fn has_calls(function: &Function) -> bool {
    let is_recursive = checks(function).any(|(kind, _)| matches!(kind, Kind::Descent(_) | Kind::RecursionVariant));
    is_recursive || !function.callees.is_empty()
}

/// Those of its inputs, its precondition and its body.
pub fn terms(function: &Function) -> Vec<Term> {
    let mut terms = Vec::from_iter(function.inputs.iter().flat_map(|(input, _)| input.layout.terms()));
    terms.extend(function.requires.iter().map(|clause| clause.term));
    for stmt in statements(function) {
        match stmt {
            Stmt::Assign(_, term) | Stmt::Assume(term) | Stmt::If(term, ..) => terms.push(*term),
            Stmt::Check(clauses, _) => terms.extend(clauses.iter().map(|(_, clause)| clause.term)),
            Stmt::Loop(repeat) => terms.extend(repeat.invariants.iter().map(|clause| clause.term)),
            Stmt::Havoc(_) | Stmt::Scramble(_) | Stmt::Block(..) | Stmt::Exit(_) => {}
        }
    }
    terms
}
