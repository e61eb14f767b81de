//! How runs end, and which outcomes a function has.

use super::*;
use crate::ir::Op;

/// Adds up the numbers from `n` down.
fn sum(n: Term, total: Term, invariant: Term, variant: Term) -> Vec<Stmt> {
    let round = vec![assign(total, total + n), assign(n, n - int(1))];
    vec![assign(total, int(0)), repeat(int(0).below(n), invariant, variant, round)]
}

#[test]
fn a_loop_runs_to_its_end_or_out_of_fuel() {
    let [n, total] = vars([U64, U64]);
    let body = || sum(n, total, Term::bool(true), n);
    assert_eq!(result(body(), &state(1, &[(n, number(10))]), total), number(55));
    assert!(matches!(run(body(), &state(1, &[(n, number(u64::MAX))])), Ending::OutOfFuel));
}

#[test]
fn a_failure_comes_with_its_kind_and_its_state() {
    let [n, total] = vars([U64, U64]);
    let failure = |body| match run(body, &state(1, &[(n, number(4))])) {
        Ending::Fails(kind, _, end) => (kind, end.model().values[&var(n)].clone()),
        other => panic!("{other:?}"),
    };
    assert_eq!(failure(vec![check(n.below(int(4)))]), (Kind::Assertion, number(4)));
    assert_eq!(failure(sum(n, total, n.below(total), n)), (Kind::InvariantOnEntry, number(4)));
    assert_eq!(failure(sum(n, total, total.below(int(7)), n)), (Kind::InvariantPreserved, number(2)));
    assert_eq!(failure(sum(n, total, Term::bool(true), total)), (Kind::LoopVariant, number(3)));
}

#[test]
fn integers_do_not_wrap() {
    let [a, b] = vars([U64, U64]);
    let body = vec![assign(b, Term::apply(Op::Div, &[a * a * a, a * a]))];
    assert_eq!(result(body, &state(1, &[(a, number(u64::MAX))]), b), number(u64::MAX));
}

#[test]
fn an_equation_has_its_one_solution() {
    let [x, y] = vars([U64, U64]);
    let (body, input) = ([havoc(y), Stmt::Assume((y + int(3)).equals(x))], state(1, &[(x, number(1 << 50))]));
    assert_eq!(can_return(&body, &input, y, number((1 << 50) - 3)), Some(true));
    assert_eq!(can_return(&body, &input, y, number(1 << 50)), Some(false));
    assert!(matches!(run(body.to_vec(), &state(1, &[(x, number(2))])), Ending::Blocked));
}

#[test]
fn a_root_is_found_by_halving() {
    let [x, root] = vars([U64, U64]);
    let next = root + int(1);
    let body = [havoc(root), Stmt::Assume((root * root).at_most(x) & x.below(next * next))];
    let input = state(1, &[(x, number(1_000_000_000_000))]);
    assert_eq!(result(body.to_vec(), &input, root), number(1_000_000));
    assert_eq!(can_return(&body, &input, root, number(999_999)), Some(false));
}

#[test]
fn an_array_is_found_from_a_definition_of_each_entry() {
    let [a, before] = vars([ARRAY, ARRAY]);
    let reversed = for_each_below(a.length(), |at| a.select(at).equals(before.select(a.length() - int(1) - at)));
    let body = [assign(before, a), Stmt::Scramble(var(a)), Stmt::Assume(reversed)];
    let input = state(1, &[(a, array(&[7, 900, 80]))]);
    assert_eq!(result(body.to_vec(), &input, a), array(&[80, 900, 7]));
    assert_eq!(can_return(&body, &input, a, array(&[7, 900, 80])), Some(false));
}

#[test]
fn a_huge_array_is_not_made() {
    let [n, a] = vars([U64, ARRAY]);
    let body = vec![havoc(a), Stmt::Assume(a.length().equals(n))];
    assert!(matches!(run(body, &state(1, &[(n, number(1 << 40))])), Ending::OutOfFuel));
}

#[test]
fn each_member_can_be_chosen_and_nothing_else() {
    let [set, chosen] = vars([Type::Set, Type::Point]);
    let rows = |members: &[usize]| Value::Rel(Relation::from_fn(4, |from, _| members.contains(&from)));
    let (body, input) = ([havoc(chosen), Stmt::Assume(chosen.at_most(set))], state(4, &[(set, rows(&[1, 3]))]));
    let answers = [0, 1, 2, 3].map(|node| can_return(&body, &input, chosen, rows(&[node])));
    assert_eq!(answers, [false, true, false, true].map(Some));
}

#[test]
fn a_failure_is_found_past_the_first_run() {
    let [x] = vars([U64]);
    let can_fail = |limit: u64| {
        let body = vec![havoc(x), Stmt::Assume(x.below(int(9))), check(x.below(int(limit)))];
        Interpreter::new(&function(&[], Term::bool(true), body)).can_fail(&state(1, &[]), &mut { FUEL })
    };
    assert_eq!([can_fail(8), can_fail(9)], [true, false]);
}

#[test]
fn a_relation_is_found_from_its_properties() {
    let [r, inverse] = vars([Type::Rel, Type::Rel]);
    let body = vec![havoc(inverse), Stmt::Assume((r * inverse).equals(Term::id()))];
    let shift = |by: usize| Value::Rel(Relation::from_fn(5, |from, to| (from + by) % 5 == to));
    assert_eq!(result(body, &state(5, &[(r, shift(2))]), inverse), shift(3));
}

#[test]
fn a_later_assumption_undoes_an_earlier_choice() {
    let [x, y] = vars([U64, U64]);
    let body = vec![havoc(x), Stmt::Assume(x.below(int(9))), assign(y, x * x), Stmt::Assume(y.equals(int(49)))];
    assert_eq!(result(body, &state(1, &[]), x), number(7));
}

#[test]
fn a_value_that_nothing_reads_leaves_the_answer_certain() {
    let [junk, copy, y] = vars([U64, U64, U64]);
    let body = [havoc(junk), assign(copy, junk), assign(y, int(1))];
    assert_eq!(can_return(&body, &state(1, &[]), y, number(2)), Some(false));
}

#[test]
fn a_branch_on_an_unconstrained_value_goes_both_ways() {
    let [flag, y] = vars([Type::Bool, U64]);
    let body = [havoc(flag), Stmt::If(flag, vec![assign(y, int(1))], vec![assign(y, int(2))])];
    let answers = [1, 2, 3].map(|value| can_return(&body, &state(1, &[]), y, number(value)));
    assert_eq!(answers, [true, true, false].map(Some));
}

#[test]
fn an_outcome_is_not_denied_after_a_search_that_left_values_out() {
    let [a, y] = vars([ARRAY, U64]);
    let body = [havoc(a), Stmt::Assume(int(0).below(a.length())), assign(y, a.length())];
    assert_eq!(can_return(&body, &state(1, &[]), y, number(100)), None);
}

#[test]
fn a_quantifier_that_is_guarded_by_membership_is_decided() {
    let [a, x] = vars([ARRAY, U64]);
    let entries = Term::apply(Op::Graph, &[a]).read(Term::top());
    let is_entry = crate::ir::close_universes(Term::apply(Op::Single, &[x]).at_most(entries)).unwrap();
    let all_below = |limit: u64| Term::forall(var(x), is_entry.implies(x.below(int(limit))));
    let formulas = Formulas::new([all_below(9001), all_below(9000)]);
    assert_eq!(state(1, &[(a, array(&[9000, 1, 700]))]).decide(&formulas, &mut 2000), [Some(true), Some(false)]);
}

#[test]
fn a_read_out_of_range_decides_nothing() {
    let [a] = vars([ARRAY]);
    let (input, is_one) = (state(1, &[(a, array(&[1]))]), a.select(int(5)).equals(int(1)));
    assert!(matches!(run(vec![check(is_one)], &input), Ending::Returns(_)));
    assert!(matches!(run(vec![Stmt::Assume(is_one), check(Term::bool(false))], &input), Ending::Unknown));
}
