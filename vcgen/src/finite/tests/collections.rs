//! Fixed lengths, the limits of the size, and bit operations.

use super::random::USIZE;
use super::*;
use crate::eval::{Model, Value};
use crate::finite::{Extent, Refusal, extent};
use crate::ir::{BigInt, Bits, Entry, IntType, Op, Recursion, close_universes};

const INTS: Type = Type::Array(Entry::Int(USIZE));
const ROWS: Type = Type::Rows(2, Entry::Int(USIZE));
const WORD: Type = Type::Int(USIZE);

fn int(value: impl Into<BigInt>) -> Term {
    Term::int(value)
}

fn refuted(hypotheses: &[Term], goal: Term, size: u32) -> Model {
    match ask(hypotheses, goal, size) {
        Outcome::Counterexample { model, .. } => model,
        outcome => panic!("{outcome:?} for {goal:?}"),
    }
}

#[track_caller]
fn holds(hypotheses: &[Term], goal: Term, size: u32) {
    assert_eq!(ask(hypotheses, goal, size), Outcome::Holds, "{goal:?}");
}

fn each(id: u32, end: Term, claim: impl FnOnce(Term) -> Term) -> Term {
    let index = Var { id, ty: WORD };
    Term::forall(index, Term::var(index).below(end).implies(claim(Term::var(index))))
}

fn table(entry: impl FnOnce(Term) -> Term) -> Term {
    let index = Var { id: 90, ty: Type::INDEX };
    Term::table(index, entry(Term::var(index)))
}

fn sum(to: Term, array: Term) -> Term {
    Term::apply(Op::Sum, &[int(0), to, array])
}

fn fibonacci(argument: Term) -> Term {
    let parameter = Var { id: 91, ty: WORD };
    let (n, before) = (Term::var(parameter), |by| Term::raw(Op::Recur, &[Term::var(parameter) - int(by)]));
    Recursion::term(&[parameter], n, n.below(int(2)).ite(n, before(1) + before(2)), &[argument])
}

#[test]
fn a_length_that_the_hypotheses_name_is_covered_at_each_size() {
    let (a, b, flag) = (var(0, INTS), var(1, INTS), var(2, Type::Bool));
    for length in [5, 26, 100, 1_000_000] {
        let (end, last) = (int(length), int(length - 1));
        let sevens = each(9, a.length(), |i| a.select(i).equals(int(7)));
        let hypotheses = [flag.implies(b.length().equals(end)), flag, a.length().equals(b.length()), sevens];
        holds(&hypotheses, a.select(last).equals(int(7)), 1);
        holds(&[&hypotheses[..], &[a.equals(b)]].concat(), b.select(last).equals(int(7)), 1);
        refuted(&hypotheses, a.select(last).equals(int(8)), 1);
        if length <= 100 {
            let (n, own) = (var(3, WORD), |i: Term| a.select(i).equals(i));
            refuted(&[a.length().equals(end), n.below(end), each(9, n, own)], n.below(last), 1);
        }
        refuted(&[a.length().equals(end), b.length().equals(end)], a.equals(b), 1);
    }
}

#[test]
fn a_set_can_grow_past_the_size_one_member_at_a_time() {
    let (mut keys, mut hypotheses) = (var(0, INTS).resized(int(0)), Vec::new());
    for id in 1..6 {
        let pushed = keys.store(keys.length(), int(id)).resized(keys.length() + int(1));
        let grown = int(0).below(Term::apply(Op::Occurs, &[keys, int(id)])).ite(keys, pushed);
        keys = var(id, INTS);
        hypotheses.push(Term::apply(Op::Permutation, &[keys, grown]));
    }
    refuted(&hypotheses, keys.length().below(int(5)), 1);
}

#[test]
fn a_long_unary_sum_costs_the_solver_little() {
    let flags = var(0, Type::Array(Entry::Bool));
    let count = sum(flags.length(), table(|k| flags.select(k).indicator()));
    refuted(
        &[flags.length().equals(int(32)), var(1, Type::Int(IntType::Signed(8))).equals(count)],
        int(16).below(count),
        1,
    );
}

#[test]
fn rows_have_the_lengths_that_the_hypotheses_name() {
    let (grid, copy) = (var(0, ROWS), var(1, ROWS));
    for (height, width) in [(8, 8), (3, 50), (100, 100)] {
        let hypotheses = [
            grid.length().equals(int(height)),
            each(9, grid.length(), |i| grid.select(i).length().equals(int(width))),
            copy.length().equals(grid.length()),
            each(9, copy.length(), |i| copy.select(i).length().equals(grid.select(i).length())),
        ];
        let row = copy.select(int(height - 1));
        holds(&hypotheses, row.length().equals(int(width)), 2);
        refuted(&hypotheses, row.select(int(width - 1)).equals(int(0)), 2);
    }
}

#[test]
fn a_counterexample_has_the_shortest_rows() {
    let rows = var(0, ROWS);
    let model = refuted(&[int(2).at_most(rows.length())], rows.select(int(1)).length().equals(int(0)), 4);
    let lengths = [rows, rows.select(int(0)), rows.select(int(1))].map(|array| model.eval(array.length()).unwrap());
    assert_eq!(lengths, [2, 0, 1].map(|length| Value::Int(length.into())));
}

#[test]
fn constant_ranges_and_arguments_are_worked_out() {
    let n = var(0, WORD);
    holds(&[], sum(int(1000), table(|k| k)).equals(int(499_500)), 1);
    refuted(&[], sum(int(1000), table(|k| k)).equals(int(0)), 1);
    refuted(&[], fibonacci(int(20)).equals(int(6764)), 1);
    holds(&[n.at_most(int(93))], fibonacci(n).fits(USIZE), 1);
    refuted(&[n.at_most(int(94))], fibonacci(n).fits(USIZE), 1);
    assert_eq!(ask(&[], sum(int(1 << 20), table(|k| k)).equals(n), 1), Refusal::TooLong.into());
    assert_eq!(ask(&[], fibonacci(int(1 << 20)).equals(n), 1), Refusal::TooDeep.into());
}

#[test]
fn the_size_limits_a_range_only_where_it_matters() {
    let (n, m) = (var(0, WORD), var(1, WORD));
    let set = Term::apply(Op::Card, &[Term::apply(Op::Graph, &[table(|_| Term::bool(true)).resized(n)])]);
    for measure in [sum(n, table(|_| int(1))), fibonacci(n + int(1)), close_universes(set).unwrap()] {
        let claim = measure.below(int(3));
        assert_eq!(extent(&Sequent { hypotheses: vec![], goals: vec![claim] }), Extent::Arrays);
        holds(&[], claim, 1);
        refuted(&[], claim, 3);
        refuted(&[int(40).at_most(n)], claim, 1);
        refuted(&[m.below(int(3)).implies(claim)], n.below(m) | n.below(m + int(500)), 1);
    }
}

#[test]
fn a_claim_about_each_key_is_assumed_at_each_key() {
    let (keys, values, key) = (var(0, INTS), var(1, INTS), Var { id: 2, ty: WORD });
    let is_key = int(0).below(Term::apply(Op::Occurs, &[keys, Term::var(key)]));
    let rising = Term::forall(key, is_key.implies(Term::var(key).below(values.select(Term::var(key)))));
    holds(&[rising], each(9, keys.length(), |i| int(0).below(values.select(keys.select(i)))), 4);
    refuted(&[rising], each(9, keys.length(), |i| values.select(keys.select(i)).below(keys.select(i) + int(90))), 4);
}

#[test]
fn bit_operations_are_exact_up_to_128_bits() {
    for width in [8, 32, 128] {
        let ty = Type::Int(IntType::Unsigned(width));
        let (x, y, n, one) = (var(0, ty), var(1, ty), var(2, Type::Int(IntType::Unsigned(32))), int(1));
        let (rest, ones) = (Bits::And.term(&[x, x - one]), |x| Bits::Ones.term(&[x]));
        let (highest, lowest) = (Bits::Highest.term(&[x]), Bits::Lowest.term(&[x]));
        let power = |n| Bits::Left.term(&[one, n]);
        let claims = [
            Bits::And.term(&[x, y]).at_most(y),
            Bits::Xor.term(&[Bits::Xor.term(&[x, y]), y]).equals(x),
            rest.below(x),
            power(highest).at_most(x) & x.below(power(highest + one)),
            (x - rest).equals(power(lowest)),
            (ones(rest) + one).equals(ones(x)),
            n.below(int(width)).implies(Bits::Right.term(&[Bits::Left.term(&[x, n]), n]).equals(x)),
        ];
        // The last two take seconds at the greater widths.
        for &claim in &claims[..if width > 32 { 5 } else { 7 }] {
            let sequent = Sequent { hypotheses: vec![one.at_most(x)], goals: vec![claim] };
            assert_eq!(extent(&sequent), Extent::Fixed);
            assert_eq!(check(&sequent, 1, solver::from_env(), 8 * EFFORT), Outcome::Holds, "{claim:?}");
        }
        refuted(&[], Bits::Or.term(&[x, y]).equals(x + y), 1);
        refuted(&[], ones(x).below(int(width)), 1);
    }
}

#[test]
fn a_shift_beyond_all_widths_is_not_taken_for_a_smaller_one() {
    let (n, x) = (var(0, WORD), var(1, Type::INDEX));
    let limit = int(BigInt::from(1) << 400);
    for claim in [Bits::Left.term(&[int(1), n]).below(limit), Bits::Or.term(&[x, int(1)]).below(limit)] {
        assert_ne!(ask(&[], claim, 1), Outcome::Holds);
    }
}
