//! Statements that take a count or a strong induction are proved, and their false neighbours are not.

use super::words::{INDICES, USIZE, acyclic, fc, forall, forest, of, plain, variables, wcc};
use super::{attempt, sequent};
use crate::ir::{Entry, IntType, Op, Term, Type, Var};
use crate::kernel::Claim;
use crate::prover::{Options, pursue, shorten};
use crate::sequent::Sequent;
use crate::solver;

const SIGNED: Type = Type::Array(Entry::Int(IntType::Signed(32)));
const FLAGS: Type = Type::Array(Entry::Bool);

fn int(value: i64) -> Term {
    Term::int(value)
}

/// Quantifiers within each other need different numbers.
fn below(id: u32, end: Term, holds: impl FnOnce(Term) -> Term) -> Term {
    let k = Term::var(Var { id: 90 + id, ty: USIZE });
    forall(k, k.below(end).implies(holds(k)))
}

fn card(x: Term) -> Term {
    plain(of(Op::Card, x))
}

fn graph(array: Term) -> Term {
    of(Op::Graph, array)
}

fn proves(hypotheses: &[Term], goal: Term, effort: u64) -> bool {
    !attempt(&sequent(hypotheses, &[goal]), &Options { effort, ..Options::default() }).proved.contains(&false)
}

/// The goal follows, and no longer does if the last hypothesis gives way to a weaker one.
#[track_caller]
fn needs_last(hypotheses: &[Term], weaker: Term, goal: Term) {
    assert!(proves(hypotheses, goal, 12_000_000), "{goal:?} stays open");
    let others = [&hypotheses[..hypotheses.len() - 1], &[weaker]].concat();
    assert!(!proves(&others, goal, 3_000_000), "{goal:?} is proved though false");
}

fn is_injective(a: Term) -> Term {
    below(0, a.length(), |i| below(1, i, |j| !a.select(i).equals(a.select(j))))
}

fn pigeonhole() -> Sequent {
    let [a, m] = variables([INDICES, USIZE]);
    sequent(&[below(0, a.length(), |i| a.select(i).below(m)), m.below(a.length())], &[!is_injective(a)])
}

#[test]
fn sets_are_counted_through_a_function() {
    let [a, m, x, y, p, r] = variables([INDICES, USIZE, FLAGS, FLAGS, Type::Map, Type::Rel]);
    let (n, Sequent { hypotheses, goals }) = (a.length(), pigeonhole());
    needs_last(&hypotheses, m.at_most(n), goals[0]);
    let onto = below(0, m, |v| !below(1, n, |i| !a.select(i).equals(v)));
    needs_last(&[onto, m.equals(n)], (m + int(1)).equals(n), is_injective(a));
    let mirrored = below(0, m, |i| y.select(i).equals(x.select(m - int(1) - i)));
    let as_many = card(graph(x)).equals(card(graph(y)));
    needs_last(&[mirrored, x.length().equals(m), y.length().equals(m)], m.at_most(y.length()), as_many);
    let [are_apart, is_univalent] = [p * p.t(), r.t() * r].map(|it| it.at_most(Term::id()));
    needs_last(&[are_apart], Term::bool(true), card(p.t() * r).equals(card(r)));
    needs_last(&[is_univalent], Term::bool(true), of(Op::Pairs, r).equals(card(r)));
}

#[test]
fn an_index_has_strong_induction_and_a_range_an_extreme() {
    let [a, m] = variables([SIGNED, USIZE]);
    let n = a.length();
    let heap = |from| {
        below(0, n, |i| {
            int(from).at_most(i).implies(a.select(Term::apply(Op::Div, &[i - int(1), int(2)])).at_most(a.select(i)))
        })
    };
    needs_last(&[heap(1)], heap(2), below(0, n, |i| a.select(int(0)).at_most(a.select(i))));
    let has_greatest = !below(0, m, |i| !below(1, m, |j| a.select(j).at_most(a.select(i))));
    needs_last(&[int(0).below(m)], Term::bool(true), has_greatest);
}

#[test]
fn a_filter_keeps_each_row_that_has_an_entry() {
    let [rows, home] = variables([Type::Rows(2, Entry::Int(IntType::Unsigned(64))), INDICES]);
    let (k, n) = (Var { id: 99, ty: Type::INDEX }, rows.length());
    let is_filled = !rows.select(Term::var(k)).length().equals(int(0));
    let count = Term::apply(Op::Sum, &[int(0), n, Term::table(k, is_filled.indicator())]);
    let kept = |at| rows.select(Term::apply(Op::Nth, &[int(0), n, Term::table(k, is_filled), at]));
    let lacks = |row: Term, value| below(2, row.length(), |j| !row.select(j).equals(value));
    let given = [
        below(0, home.length(), |i| !lacks(rows.select(home.select(i)), i)),
        below(0, home.length(), |i| home.select(i).below(n)),
    ];
    let weaker = below(0, home.length(), |i| home.select(i).at_most(n));
    needs_last(&given, weaker, below(0, home.length(), |i| !below(1, count, |at| lacks(kept(at), i))));
}

#[test]
fn a_swap_keeps_how_often_each_value_occurs() {
    let [a, b, i, j, v] = variables([INDICES, INDICES, USIZE, USIZE, USIZE]);
    let agree = |a| forall(v, card(graph(a) * of(Op::Single, v)).equals(card(graph(b) * of(Op::Single, v))));
    let swapped = a.store(i, a.select(j)).store(j, a.select(i));
    needs_last(&[agree(a), i.below(a.length()), j.below(a.length())], j.at_most(a.length()), agree(swapped));
}

#[test]
fn a_union_by_size_keeps_the_sizes_however_its_trees_are_described() {
    let [link, parent, size, x, y] = variables([SIGNED, INDICES, INDICES, USIZE, USIZE]);
    let of_node = |x: Term, r| card(x.read(of(Op::Single, r)));
    let negated = |link: Term| {
        let is_size = |r| (int(0) - link.select(r)).equals(of_node(graph(link).t().star(), r));
        below(0, link.length(), |r| link.select(r).below(int(0)).implies(is_size(r)))
    };
    let is_root = |r: Term| r.below(link.length()) & link.select(r).below(int(0));
    let given = [plain(acyclic(graph(link))), negated(link), is_root(x), !x.equals(y), is_root(y)];
    let merged = link.store(x, link.select(x) + link.select(y)).store(y, x);
    needs_last(&given, y.below(link.length()), negated(merged));

    for components in [fc, wcc] {
        let sized = |parent: Term, size: Term| {
            let is_size = |r| size.select(r).equals(of_node(components(graph(parent)), r));
            below(0, parent.length(), |r| parent.select(r).equals(r).implies(is_size(r)))
        };
        let is_root = |r: Term| r.below(parent.length()) & parent.select(r).equals(r);
        let given = [plain(forest(graph(parent))), sized(parent, size), is_root(x), is_root(y), !x.equals(y)];
        needs_last(&given, Term::bool(true), sized(parent.store(y, x), size.store(x, size.select(x) + size.select(y))));
    }
}

#[test]
fn a_detour_is_replayed_and_one_that_leads_nowhere_leaves_no_trace() {
    let (claim, options) = (pigeonhole(), Options::default());
    let first = attempt(&claim, &options);
    let steps = shorten(&claim, solver::from_env(), &options, &first.steps).unwrap();
    let replay = Options { steps: Some(steps), ..Options::default() };
    let again = attempt(&claim, &replay);
    assert!(again.proved == [true] && again.spent < first.spent / 4);
    let wrong = Sequent { hypotheses: claim.hypotheses[..1].to_vec(), goals: claim.goals };
    assert_eq!(pursue(&Claim::new(wrong, solver::from_env()), &replay).unwrap().proved, [false]);

    // The count leads to a detour, which tries no induction. With too little effort there is none.
    let [a, v, r] = variables([INDICES, USIZE, Type::Rel]);
    let occurs = forall(v, card(graph(a) * of(Op::Single, v)).at_most(a.length()));
    let claim = sequent(&[occurs, (r * r).at_most(r)], &[r.plus().at_most(r)]);
    let [with, without] =
        [3_000_000, 2_999_999].map(|effort| attempt(&claim, &Options { effort, ..Options::default() }));
    assert!(with.proved == [true] && with.steps == without.steps && with.spent > without.spent);
}
