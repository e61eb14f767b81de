//! Values and functions of which nothing is known. All are read from one table, which may hold anything.

use tarski_core::ir::{Op, Sort, Term, Var};

/// Some unknown integer that depends on `term` alone.
pub fn undefined(term: Term) -> Term {
    Term::var(Var::UNDEFINED).select(term)
}

/// An unknown integer that may change with the name and with each argument.
pub fn unknown(name: &str, arguments: &[Term]) -> Term {
    // A lock holds this number, so it must not depend on the release of Rust.
    let seed = name.bytes().fold(0_u32, |seed, byte| seed.wrapping_mul(131).wrapping_add(byte.into()));

    arguments.iter().fold(undefined(Term::int(seed)), |before, &argument| {
        let number = match argument.sort() {
            Sort::Int => argument,
            Sort::Bool => argument.indicator(),
            Sort::IntArray => undefined(before + argument.length()) + argument.select(before),
            Sort::BoolArray => undefined(before + argument.length()) + argument.select(before).indicator(),
            Sort::Rel => Term::apply(Op::Pairs, &[argument]),
            _ => undefined(before + argument.length()) + unknown(name, &[before, argument.select(before)]),
        };
        undefined(before + number)
    })
}

/// Whether it is what [`undefined`] or [`unknown`] gives.
pub fn is_unknown(term: Term) -> bool {
    matches!(term.view(), (Op::Select, &[array, _]) if array == Term::var(Var::UNDEFINED))
}
