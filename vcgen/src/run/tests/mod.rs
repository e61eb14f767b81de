//! The interpreter on small functions that are built by hand, and against the evaluator on random terms.

mod agreement;
mod collections;
mod inputs;
mod runs;
mod trials;

use super::*;
use crate::eval::{Array, Value};
use crate::ir::{BigInt, Binding, Entry, IntType, Label, Layout, Loop, Passing, SiteId, Stmt};

const FUEL: u64 = 100_000;
const U64: Type = Type::Int(IntType::Unsigned(64));
const ARRAY: Type = Type::Array(Entry::Int(IntType::Unsigned(64)));

/// Variables that are numbered from 0, and called `a`, `b` and so on.
fn vars<const N: usize>(types: [Type; N]) -> [Term; N] {
    std::array::from_fn(|at| Term::var(Var { id: at as u32, ty: types[at] }))
}

fn var(term: Term) -> Var {
    term.as_var().unwrap()
}

fn name(id: u32) -> String {
    char::from(b'a' + id as u8).to_string()
}

fn binding(term: Term) -> Binding {
    Binding { name: name(var(term).id), layout: Layout::Leaf(term, var(term).ty) }
}

fn clause(term: Term) -> Clause {
    Clause { term, site: SiteId(0) }
}

fn function(parameters: &[Term], requires: Term, body: Vec<Stmt>) -> Function {
    Function {
        names: (0..8).map(name).collect(),
        inputs: parameters.iter().map(|&parameter| (binding(parameter), Passing::Value)).collect(),
        requires: vec![clause(requires)],
        max_length: u64::MAX,
        ..crate::tests::with_body(body)
    }
}

fn int(value: impl Into<BigInt>) -> Term {
    Term::int(value)
}

fn assign(target: Term, value: Term) -> Stmt {
    Stmt::Assign(var(target), value)
}

fn havoc(target: Term) -> Stmt {
    Stmt::Havoc(var(target))
}

fn check(claim: Term) -> Stmt {
    crate::tests::check(Kind::Assertion, claim)
}

/// `while test { body }`.
fn repeat(test: Term, invariant: Term, variant: Term, body: Vec<Stmt>) -> Stmt {
    let body = [vec![Stmt::If(test, Vec::new(), vec![Stmt::Exit(Label(0))])], body].concat();
    let (invariants, variant) =
        (vec![clause(invariant)], Some(crate::ir::Variant { parts: vec![variant], site: SiteId(0) }));
    let repeat = Loop {
        invariants,
        given: Vec::new(),
        variant,
        body,
        step: None,
        taken: None,
        scope: Vec::new(),
        site: SiteId(0),
    };
    Stmt::Block(Label(0), vec![Stmt::Loop(repeat)])
}

fn for_each_below(end: Term, property: impl FnOnce(Term) -> Term) -> Term {
    // Numbered by the depth of the limit, so that nested uses differ.
    let index = Var { id: 100 + end.depth(), ty: U64 };
    Term::forall(index, Term::var(index).below(end).implies(property(Term::var(index))))
}

fn number(value: u64) -> Value {
    Value::Int(value.into())
}

fn array(entries: &[u64]) -> Value {
    Value::Array(Array::new(entries.iter().copied().map(number), number(0)))
}

fn state(size: u32, values: &[(Term, Value)]) -> State {
    State::of(&Model { size, values: values.iter().map(|(term, value)| (var(*term), value.clone())).collect() })
        .unwrap()
}

fn run(body: Vec<Stmt>, input: &State) -> Ending {
    Interpreter::new(&function(&[], Term::bool(true), body)).run(input, &mut { FUEL }).ending
}

#[track_caller]
fn result(body: Vec<Stmt>, input: &State, output: Term) -> Value {
    match run(body, input) {
        Ending::Returns(end) => end.model().values[&var(output)].clone(),
        other => panic!("{other:?}"),
    }
}

fn can_return(body: &[Stmt], input: &State, output: Term, value: Value) -> Option<bool> {
    let outcome = state(input.size as u32, &[(output, value)]);
    let wanted = |end: &State| operators::equals(end.get(var(output)), outcome.get(var(output)));
    Interpreter::new(&function(&[], Term::bool(true), body.to_vec())).can_return(input, &outcome, wanted, &mut { FUEL })
}
