//! Additions that would let a wrong function pass.

use super::{check, driver, with_big_stack, with_body};
use crate::ir::*;
use crate::report::Verdict;

const BYTE: Type = Type::Int(IntType::Unsigned(8));
const X: Var = Var { id: 0, ty: BYTE };
const Y: Var = Var { id: 1, ty: BYTE };
const ARRAY: Var = Var { id: 2, ty: Type::Array(Entry::Int(IntType::Unsigned(8))) };
const RELATION: Var = Var { id: 3, ty: Type::Rel };
/// It has no name at any loop.
const HIDDEN: Var = Var { id: 4, ty: BYTE };
const SNAPSHOT: Var = Var { id: 5, ty: BYTE };

fn function(body: Vec<Stmt>) -> Function {
    let input = |var: Var| {
        (Binding { name: format!("v{}", var.id), layout: Layout::Leaf(Term::var(var), var.ty) }, Passing::Value)
    };
    let names = (0..5).map(|id| format!("v{id}")).collect();
    Function { names, inputs: [X, Y, ARRAY, RELATION].map(input).into(), ..with_body(body) }
}

/// A loop that ends at once.
fn once() -> Stmt {
    let (invariants, given, scope, variant, step, taken, site) = Default::default();
    let body = vec![Stmt::Exit(Label(1))];
    Stmt::Block(Label(1), vec![Stmt::Loop(Loop { invariants, given, variant, body, step, taken, scope, site })])
}

fn on_the_loop(added: LoopAdditions) -> Additions {
    Additions { loops: [(0, added)].into(), variant: Vec::new() }
}

fn invariant(claim: Term) -> Additions {
    on_the_loop(LoopAdditions { invariants: vec![claim], ..Default::default() })
}

fn snapshot(var: Var, value: Term) -> Additions {
    on_the_loop(LoopAdditions { snapshots: vec![(var, value)], ..Default::default() })
}

fn verdict(function: &Function) -> Verdict {
    with_big_stack(|| driver().examine(function).verdict)
}

#[test]
fn no_term_without_a_meaning_is_added() {
    let ([x, y, array, relation], function) = ([X, Y, ARRAY, RELATION].map(Term::var), function(vec![once()]));
    let (rest, graph) = (Term::apply(Op::Mod, &[x, y]), Term::apply(Op::Graph, &[array]));
    let loose = Term::var(Var { id: Var::FIRST_BOUND, ty: BYTE });
    for term in [rest, Term::apply(Op::Index, &[relation]), Term::apply(Op::Card, &[graph]), loose] {
        let on_calls = Additions { variant: vec![term], ..Default::default() };
        let variant = on_the_loop(LoopAdditions { variant: vec![term], ..Default::default() });
        for additions in [invariant(term.at_most(x)), snapshot(SNAPSHOT, term), variant, on_calls] {
            assert!(function.with(&additions).is_none(), "{additions:?}");
        }
    }
    assert!(function.with(&snapshot(Var { ty: Type::Point, ..SNAPSHOT }, relation)).is_none());
    assert!(function.with(&invariant(y.equals(Term::int(0)).ite(x, rest).at_most(x))).is_some());
}

#[test]
fn a_variable_is_read_only_if_each_path_has_set_it() {
    let [x, y, hidden] = [X, Y, HIDDEN].map(Term::var);
    let divide = || Stmt::Assign(HIDDEN, Term::apply(Op::Mod, &[x, y]));
    let (never, leave) = (|| Stmt::Assume(Term::bool(false)), || Stmt::Exit(Label(0)));
    for (then, otherwise, is_sure) in [
        (vec![divide()], vec![], false),
        (vec![divide(), leave()], vec![], false),
        (vec![divide(), never()], vec![], false),
        (vec![divide()], vec![check(Kind::Descent(Vec::new()), Term::bool(false))], false),
        (vec![divide()], vec![Stmt::Assign(HIDDEN, x)], true),
        (vec![divide()], vec![never()], true),
        (vec![divide()], vec![check(Kind::Unreachable, Term::bool(false))], true),
    ] {
        let choice = Stmt::If(Term::int(0).below(y), then, otherwise);
        let function = function(vec![Stmt::Block(Label(0), vec![choice]), once()]);
        for additions in [invariant(hidden.at_most(x)), snapshot(SNAPSHOT, hidden)] {
            assert_eq!(function.with(&additions).is_some(), is_sure, "{:?}", function.body);
        }
    }
}

#[test]
fn a_recursive_call_that_has_been_moved_gets_no_variant() {
    let [x, y] = [X, Y].map(Term::var);
    let additions = Additions { variant: vec![x], ..Default::default() };
    let call = |claim: Term| {
        let call = check(Kind::Descent(vec![(X, Term::int(0))]), claim);
        verdict(&function(vec![Stmt::If(Term::int(0).below(x), vec![call], Vec::new())]).with(&additions).unwrap())
    };
    assert_eq!(call(Term::bool(false)), Verdict::Proved);
    assert!(call(y.equals(Term::int(0))) <= Verdict::Unknown);
}

#[test]
fn a_variant_does_not_pass_from_arrays_to_nodes() {
    let (array, falls) = (Term::var(ARRAY), (Term::int(1), Term::int(0)));
    let (indices, is_empty) = (Term::apply(Op::Indices, &[array]), array.length().equals(Term::int(0)));
    let step = |after: Term| {
        verdict(&function(vec![check(Kind::RecursionVariant, is_empty.implies(descends(&[(indices, after), falls])))]))
    };
    assert_eq!([step(Term::bot()), step(Term::top())], [Verdict::Proved, Verdict::Refuted]);
}

#[test]
fn the_engines_agree_on_an_array_of_negative_length() {
    let [x, y, array] = [X, Y, ARRAY].map(Term::var);
    let (zero, cut) = (Term::int(0), array.resized(Term::int(-1) - x));
    let (empty, leaf) = (array.resized(zero), |op: Op| Term::apply(op, &[cut]));
    for claim in [
        !cut.equals(empty),
        y.equals(zero).ite(cut, cut.store(x, y)).length().below(zero),
        Term::apply(Op::Permutation, &[cut, empty]),
        Term::apply(Op::Occurs, &[cut, y]).equals(zero),
        Term::apply(Op::Card, &[leaf(Op::Indices)]).equals(zero),
        (leaf(Op::Graph) | leaf(Op::Entries)).equals(Term::top()),
    ] {
        let claim = close_universes(claim).unwrap();
        let found = [claim, !claim].map(|claim| verdict(&function(vec![check(Kind::Assertion, claim)])));
        assert!(found[0] > Verdict::Unknown && found[1] == Verdict::Refuted, "{claim:?}: {found:?}");
    }
}

/// The clause is true, but its quantifier is translated also for the states in which the divisor is zero.
#[test]
fn a_quotient_under_a_quantifier_hides_no_state_with_a_divisor_of_zero() {
    let ([x, y], zero) = ([X, Y].map(Term::var), Term::int(0));
    let has_bits = Stmt::Assume(!Bits::Xor.term(&[x, y]).equals(Term::int(77)));
    let function = function(vec![has_bits, once(), check(Kind::Assertion, x.below(x + y))]);
    let exceeds = Term::forall(HIDDEN, Term::apply(Op::Div, &[x, y]).below(Term::var(HIDDEN)));
    let clause = y.equals(zero).ite(zero, exceeds.indicator()).equals(zero);
    assert_eq!(verdict(&function.with(&invariant(clause)).unwrap()), Verdict::Refuted);
}
