use super::interval::Interval;
use super::*;
use crate::ir::{Entry, IntType, Op, Type, close_universes};

const USIZE: IntType = IntType::Unsigned(64);
const ARRAY: Var = Var { id: 0, ty: Type::Array(Entry::Int(USIZE)) };
const I: Var = Var { id: 1, ty: Type::Int(USIZE) };
const J: Var = Var { id: 2, ty: Type::Int(USIZE) };

fn with_array(entries: &[u64]) -> Model {
    let array = Array::new(entries.iter().map(|&entry| Value::Int(entry.into())), Value::Int(0.into()));
    Model { size: 1, values: [(ARRAY, Value::Array(array))].into() }
}

#[test]
fn a_quantifier_reaches_the_far_end_of_its_type() {
    let i = Term::var(I);
    for (value, found) in [(BigInt::from(u64::MAX), true), (BigInt::from(u64::MAX) + 1, false), ((-1).into(), false)] {
        assert_eq!(Model::new(1).holds(Term::exists(I, i.equals(Term::int(value)))), Some(found));
    }
}

#[test]
fn nested_quantifiers_decide_whether_an_array_is_sorted() {
    let [a, i, j] = [ARRAY, I, J].map(Term::var);
    let body = (i.below(j) & j.below(a.length())).implies(a.select(i).at_most(a.select(j)));
    let sorted = Term::forall(I, Term::forall(J, body));
    assert_eq!(with_array(&[1, 5, 5, u64::MAX]).holds(sorted), Some(true));
    assert_eq!(with_array(&[1, 5, 7, 6]).holds(sorted), Some(false));
}

#[test]
fn an_integer_outside_the_domain_is_decided_by_a_representative() {
    let [a, i] = [ARRAY, I].map(Term::var);
    let single = |term| Term::apply(Op::Single, &[term]);
    let reached = single(i).at_most(Term::apply(Op::Graph, &[a]).star().read(single(Term::int(0))));
    let stays_inside = close_universes(Term::forall(I, reached.implies(i.below(a.length())))).unwrap();
    assert_eq!(with_array(&[2, 900, 2]).holds(stays_inside), Some(true));
    assert_eq!(with_array(&[2, 0, 900]).holds(stays_inside), Some(false));
}

#[test]
fn what_cannot_be_told_is_not_guessed() {
    let i = Term::var(I);
    assert_eq!(Model::new(1).eval(Term::apply(Op::Div, &[Term::int(1), i])), None);
    assert_eq!(Model::new(1).holds(Term::forall(I, i.below(i + Term::int(1)))), None);
}

#[test]
fn a_value_outside_its_type_refutes_nothing() {
    let full = Value::Rel(Relation::from_fn(2, |_, _| true));
    let negative_tail = Value::Array(Array::new([], Value::Int((-1).into())));
    let cases =
        [(Type::Point, full.clone()), (Type::Map, full), (I.ty, Value::Int((-1).into())), (ARRAY.ty, negative_tail)];
    for (ty, value) in cases {
        let model = Model { size: 2, values: [(Var { id: 0, ty }, value)].into() };
        assert_eq!(model.refutes(&[], Term::bool(false)), Some(false));
    }
    assert_eq!(Model::new(2).refutes(&[], Term::bool(false)), Some(true));
}

#[test]
fn intervals_hold_every_result_and_are_exact_on_single_values() {
    type Case = (fn(&Interval, &Interval) -> Interval, fn(i32, i32) -> Option<i32>);
    let cases: [Case; 4] = [
        (Interval::add, i32::checked_add),
        (Interval::multiply, i32::checked_mul),
        (Interval::divide, i32::checked_div_euclid),
        (Interval::remainder, i32::checked_rem_euclid),
    ];
    let ends = [-7, -3, -2, 0, 2, 3, 7];
    let ranges: Vec<_> = ends.iter().flat_map(|&low| ends.map(|high| low..=high)).filter(|r| !r.is_empty()).collect();
    for (abstract_op, concrete_op) in cases {
        for (a, b) in ranges.iter().flat_map(|a| ranges.iter().map(move |b| (a, b))) {
            let [x, y] = [a, b].map(|range| Interval::only(*range.start()).hull(&Interval::only(*range.end())));
            let result = abstract_op(&x, &y);
            for value in a.clone().flat_map(|i| b.clone().filter_map(move |j| concrete_op(i, j))) {
                assert!(result.contains(&value.into()), "{a:?} {b:?}");
                assert!(x.exact().and(y.exact()).is_none() || result.exact().is_some(), "{a:?} {b:?}");
            }
        }
    }
}

#[test]
fn a_very_deep_term_does_not_overflow_the_stack() {
    let deep = (0..20_000).fold(Term::var(I), |sum, _| sum + Term::int(1));
    assert_eq!(Model::new(1).eval(deep), Some(Value::Int(20_000.into())));
}
