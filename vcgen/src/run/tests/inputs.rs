//! Common preconditions are met by enough inputs.

use super::*;
use crate::ir::{Op, close_universes};
use crate::run::trial::cases::cases;

/// The inputs of a trial. The evaluator confirms each.
fn inputs(parameters: &[Term], requires: Term) -> Vec<Model> {
    let function = function(parameters, close_universes(requires).unwrap(), Vec::new());
    let found = cases(&function, &Interpreter::new(&function)).found;
    let models = Vec::from_iter(found.iter().map(|case| case.input.model()));
    for model in &models {
        assert_eq!((model.values.len(), model.holds(function.requires[0].term)), (parameters.len(), Some(true)));
    }
    models
}

#[track_caller]
fn expect(least: usize, models: &[Model], property: Term) {
    let count = models.iter().filter(|model| model.holds(property) == Some(true)).count();
    assert!(count >= least, "{count} of {}", models.len());
}

fn forest(p: Term) -> Term {
    (p.t() * p).at_most(Term::id()) & Term::id().at_most(p * p.t()) & (p - Term::id()).plus().at_most(!Term::id())
}

fn ascending(a: Term, order: fn(Term, Term) -> Term) -> Term {
    for_each_below(a.length(), |j| for_each_below(j, |i| order(a.select(i), a.select(j))))
}

#[test]
fn integers_start_small_and_reach_their_limits_and_the_constants() {
    let [x] = vars([Type::Int(IntType::Signed(32))]);
    let models = inputs(&[x], !x.equals(int(5000)));
    expect(1, &models[..1], x.equals(int(0)));
    for value in [1, -1, 4999, 5001, i32::MIN, i32::MAX] {
        expect(1, &models, x.equals(int(value)));
    }
    let [wide] = vars([Type::Int(IntType::Unsigned(128))]);
    expect(1, &inputs(&[wide], Term::bool(true)), wide.equals(int(u128::MAX)));
}

#[test]
fn forests_of_some_depth_are_found() {
    for ty in [Type::Map, Type::Rel] {
        let [p] = vars([ty]);
        expect(10, &inputs(&[p], forest(p)), !(p * p).equals(p));
    }
    let [parent, x] = vars([ARRAY, U64]);
    let models = inputs(&[parent, x], forest(Term::apply(Op::Graph, &[parent])) & x.below(parent.length()));
    expect(10, &models, !parent.select(x).equals(x));
}

#[test]
fn sorted_arrays_are_found() {
    let [a] = vars([ARRAY]);
    for order in [Term::at_most, Term::below] {
        expect(10, &inputs(&[a], ascending(a, order)), int(3).at_most(a.length()));
    }
}

#[test]
fn lengths_that_the_precondition_asks_for_are_found() {
    let [a, b] = vars([ARRAY, ARRAY]);
    let any = Term::bool(true);
    expect(40, &inputs(&[a], a.length().equals(int(16))), any);
    expect(10, &inputs(&[a], int(20).below(a.length())), any);
    expect(8, &inputs(&[a], a.length().equals(int(16)) & ascending(a, Term::at_most)), any);
    expect(30, &inputs(&[a, b], b.length().equals(a.length() + int(7))), any);
}

#[test]
fn a_universe_that_the_precondition_asks_for_is_found() {
    let [set] = vars([Type::Set]);
    expect(3, &inputs(&[set], Term::size().equals(int(10))), Term::bool(true));
}

#[test]
fn narrow_conditions_on_integers_are_solved() {
    let [x, y] = vars([U64, U64]);
    let is_round = Term::apply(Op::Mod, &[x, int(100)]).equals(int(0));
    expect(5, &inputs(&[x, y], int(1000).below(x) & is_round & y.equals(x + x)), Term::bool(true));
}

#[test]
fn inputs_are_the_same_every_time() {
    let [a, r] = vars([ARRAY, Type::Rel]);
    assert_eq!(inputs(&[a, r], Term::bool(true)), inputs(&[a, r], Term::bool(true)));
}
