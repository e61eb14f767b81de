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

fn table(entry: impl FnOnce(Term) -> Term) -> Term {
    let index = Var { id: 9, ty: Type::INDEX };
    Term::table(index, entry(Term::var(index)))
}

fn number(model: &Model, op: Op, operands: &[Term]) -> Option<i64> {
    model.eval(Term::apply(op, operands))?.as_int()?.try_into().ok()
}

#[test]
fn sums_searches_and_counts_have_their_meanings() {
    let (model, a, int) = (with_array(&[4, 2, 7, 2]), Term::var(ARRAY), |value: i64| Term::int(value));
    assert_eq!(number(&model, Op::Sum, &[int(-1), int(3), a]), Some(13));
    assert_eq!(number(&model, Op::Sum, &[int(3), int(1), a]), Some(0));
    assert_eq!(number(&model, Op::Sum, &[int(0), int(1000), table(|k| k)]), Some(499_500));
    assert_eq!(number(&model, Op::Sum, &[int(0), int(1 << 40), a]), Some(15));
    assert_eq!(number(&model, Op::Least, &[int(0), int(4), a]), Some(1));
    assert_eq!(number(&model, Op::Least, &[int(0), int(4), a, table(|k| int(0) - k)]), Some(3));
    assert_eq!(number(&model, Op::Least, &[int(9), int(4), a]), Some(9));
    let small = table(|k| a.select(k).below(int(5)));
    let nth = |n| number(&model, Op::Nth, &[int(0), int(6), small, int(n)]);
    assert_eq!([-1, 0, 2, 4, 5].map(nth), [6, 0, 3, 5, 6].map(Some));
    assert_eq!(number(&model, Op::Occurs, &[a, int(2)]), Some(2));
    assert_eq!(number(&model, Op::Occurs, &[a, table(|k| k), int(2), int(3)]), Some(1));
    let reversed = table(|k| a.select(int(3) - k)).resized(int(4));
    assert_eq!(model.holds(Term::apply(Op::Permutation, &[a, reversed])), Some(true));
    assert_eq!(model.holds(Term::apply(Op::Permutation, &[a, reversed.store(int(0), int(4))])), Some(false));
    let occurs = Term::apply(Op::Occurs, &[a, Term::var(I)]);
    assert_eq!(model.holds(Term::forall(I, occurs.at_most(int(2)))), Some(true));
}

#[test]
fn rows_are_compared_and_read_as_relations_only_in_range() {
    let (model, a, int) = (with_array(&[1, 9]), Term::var(ARRAY), |value: i64| Term::int(value));
    let rows = table(|k| a.resized(k)).resized(int(3));
    assert_eq!(model.holds(rows.equals(rows.store(int(1), a.store(int(1), int(5)).resized(int(1))))), Some(true));
    assert_eq!(model.holds(rows.equals(rows.store(int(2), a.store(int(1), int(5))))), Some(false));
    let pairs = |op, operands: &[Term]| {
        let atom = close_universes(Term::apply(op, operands).equals(Term::bot())).unwrap();
        let relation = model.sides(atom).unwrap().0;
        let pairs = (0..relation.size()).flat_map(|from| relation.row(from).into_iter().map(move |to| (from, to)));
        (relation.size(), format!("{:?}", Vec::from_iter(pairs.map(|(a, b)| (relation.label(a), relation.label(b))))))
    };
    assert_eq!(pairs(Op::Graph, &[rows]), (4, "[(1, 1), (2, 1), (2, 9)]".to_owned()));
    assert_eq!(pairs(Op::Keyed, &[a, rows]), (2, "[(9, 1)]".to_owned()));
    assert_eq!(pairs(Op::Entries, &[a.resized(int(1))]), (1, "[(1, 1)]".to_owned()));
    assert_eq!(pairs(Op::Partial, &[table(|k| k.equals(int(1))).resized(int(3)), a]), (4, "[(1, 9)]".to_owned()));
}

#[test]
fn a_recursive_definition_is_worked_out_unless_it_goes_too_deep() {
    let (n, int) = (Term::var(I), |value: i64| Term::int(value));
    let before = |by| Term::raw(Op::Recur, &[n - int(by)]);
    let at = |body, value| Model::new(1).eval(crate::ir::Recursion::term(&[I], n, body, &[int(value)]));
    let fibonacci = n.below(int(2)).ite(n, before(1) + before(2));
    assert_eq!(at(fibonacci, 90), Some(Value::Int(2_880_067_194_370_816_120_u64.into())));
    assert_eq!(at(n + before(1), 1000), Some(Value::Int(500_500.into())));
    assert_eq!(at(n + before(1), 1 << 40), None);
}

#[test]
fn bit_operations_on_intervals_hold_every_result() {
    use crate::ir::Bits::*;
    let ends = [-8, -3, 0, 1, 4, 7];
    let ranges: Vec<_> = ends.iter().flat_map(|&low| ends.map(|high| low..=high)).filter(|r| !r.is_empty()).collect();
    for op in [And, Or, Xor, Left, Right, Ones, Highest, Lowest] {
        for (a, b) in ranges.iter().flat_map(|a| ranges.iter().map(move |b| (a, b))) {
            let [x, y] = [a, b].map(|range| Interval::only(*range.start()).hull(&Interval::only(*range.end())));
            let result = x.bitwise(op, &y);
            for (i, j) in a.clone().flat_map(|i| b.clone().map(move |j| (BigInt::from(i), BigInt::from(j)))) {
                assert!(result.contains(&op.of(&[&i, &j][..op.arity()]).unwrap()), "{op:?} {a:?} {b:?}");
            }
        }
    }
}

#[test]
fn a_long_chain_of_tables_does_not_overflow_the_stack() {
    let (n, a, one) = (Term::var(I), Term::var(ARRAY), Term::int(1));
    let shifted = table(|k| (0..20).fold(a.select(k), |entry, _| entry + one));
    let body = n.below(one).ite(a.select(n), Term::raw(Op::Recur, &[n - one, shifted]));
    let rounds = crate::ir::Recursion::term(&[I, ARRAY], n, body, &[Term::int(750), a]);
    assert_eq!(with_array(&[3]).eval(rounds), Some(Value::Int(15_003.into())));
}
