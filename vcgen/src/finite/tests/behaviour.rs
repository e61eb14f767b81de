use super::random::{Generator, USIZE};
use super::*;
use crate::eval::{Model, Value};
use crate::finite::{Extent, Problem, Refusal, Scope, Strategy, extent};
use crate::ir::{BigInt, Entry, IntType, MixedUniverses, Op, Sort, close_universes, decreases};
use crate::smt::{Logic, Query};
use crate::solver::{Answer, Solver};

const INTS: Type = Type::Array(Entry::Int(USIZE));

fn counterexample(hypotheses: &[Term], goal: Term, size: u32) -> Model {
    match ask(hypotheses, goal, size) {
        Outcome::Counterexample { model, .. } => model,
        outcome => panic!("{outcome:?} for {goal:?}"),
    }
}

/// The first query that a check makes.
fn query(sequent: &Sequent, size: usize) -> Query {
    let problem = Problem::new(sequent, Scope { nodes: size, longest: size }, &Strategy::default());
    problem.unwrap().emit(&[], "a counterexample").unwrap().query
}

fn unary(op: Op, operand: Term) -> Term {
    Term::apply(op, &[operand])
}

#[test]
fn each_way_of_seeing_the_order_turns_symmetry_breaking_off() {
    let (p, q, x) = (var(0, Type::Map), var(1, Type::Rel), var(2, Type::Point));
    let (zero, successor) = (Term::apply(Op::Zero, &[]), Term::apply(Op::Successor, &[]));
    let claims = [
        (vec![], p.read(zero).equals(zero)),
        (vec![], p.at_most(successor.t().star())),
        (vec![q.equals(successor)], p.at_most(q.t().star())),
        (vec![], unary(Op::Index, p.read(x)).at_most(unary(Op::Index, x))),
        (vec![], !p.read(unary(Op::Node, Term::int(0))).equals(unary(Op::Node, Term::int(1)))),
    ];
    for (definitions, claim) in claims {
        counterexample(&[definitions, vec![forest(p)]].concat(), claim, 3);
    }
}

#[test]
fn only_one_of_two_forests_is_numbered() {
    let (p, q) = (var(0, Type::Map), var(1, Type::Map));
    counterexample(&[forest(p), forest(q)], (p & q.t()).at_most(Term::id()), 2);
}

#[test]
fn a_defined_variable_keeps_its_type() {
    let (x, r) = (var(0, Type::Point), var(1, Type::Rel));
    assert_eq!(ask(&[x.equals(r.t())], unary(Op::Pairs, r).equals(Term::size()), 3), Outcome::Holds);
    let (byte, wide) = (var(0, Type::Int(IntType::Unsigned(8))), var(1, Type::Int(USIZE)));
    assert_eq!(ask(&[byte.equals(wide + wide)], wide.below(Term::int(128)), 1), Outcome::Holds);
}

#[test]
fn counts_are_boolean_and_never_wrap() {
    let (r, s) = (var(0, Type::Rel), var(1, Type::Rel));
    let pairs = |relation| unary(Op::Pairs, relation);
    let index = unary(Op::Index, var(2, Type::Point));
    let goals =
        vec![(pairs(r) + pairs(!r)).equals(Term::size() * Term::size()), index.below(unary(Op::Card, s.star()))];
    let sequent = Sequent { hypotheses: vec![], goals };
    assert_eq!(query(&sequent, 8).logic, Logic::Propositional);
    assert_eq!(check(&sequent, 3, solver::from_env(), EFFORT), Outcome::Holds);
    counterexample(&[], pairs(r).below(Term::int(16)), 4);
}

#[test]
fn few_nodes_are_combined_with_long_arrays() {
    let claim = Term::size().equals(Term::int(1)).implies(var(0, INTS).length().below(Term::int(3)));
    assert_eq!(ask(&[], claim, 2), Outcome::Holds);
    assert_eq!(counterexample(&[], claim, 3).size, 1);
}

#[test]
fn a_counterexample_has_the_shortest_arrays_and_small_integers() {
    let (a, b, x) = (var(0, INTS), var(1, INTS), var(2, Type::Int(USIZE)));
    let hypotheses = [Term::int(1).at_most(a.length()), !b.length().equals(Term::int(2))];
    let model = counterexample(&hypotheses, (a.select(Term::int(0)) + x).fits(USIZE), 4);
    let value = |term| model.eval(term).unwrap().as_int().unwrap().clone();
    assert_eq!([value(a.length()), value(b.length())], [1.into(), 0.into()]);
    assert!(value(x).min(value(a.select(Term::int(0)))) < BigInt::from(10), "{model:?}");
}

#[test]
fn an_assumed_quantifier_reaches_beyond_the_bound() {
    let (a, n, bound) = (var(0, INTS), var(1, Type::Int(USIZE)), Var { id: 2, ty: Type::Int(USIZE) });
    let i = Term::var(bound);
    let rising = Term::forall(bound, i.below(n).implies(a.select(i).at_most(a.select(i + Term::int(1)))));
    let hypotheses = [rising, Term::int(1000).below(n)];
    assert_eq!(ask(&hypotheses, a.select(Term::int(500)).at_most(a.select(Term::int(503))), 2), Outcome::Holds);
    counterexample(&[Term::forall(bound, Term::int(5).below(a.select(i)))], a.length().equals(n), 2);
}

#[test]
fn a_relation_can_be_asked_for() {
    let (v, w, bound) = (var(0, Type::Set), var(1, Type::Set), Var { id: 2, ty: Type::Rel });
    let i = Term::var(bound);
    let injection = Term::exists(bound, mapping(i)[0] & mapping(i.t())[0] & v.at_most(i * w));
    assert_eq!(ask(&[], injection.equals(unary(Op::Card, v).at_most(unary(Op::Card, w))), 4), Outcome::Holds);
    counterexample(&[unary(Op::Card, w).equals(Term::int(2))], injection, 3);
}

#[test]
fn a_chain_of_conditionals_gives_a_linear_query() {
    let length = |count: u32| {
        let (mut p, mut a) = (var(0, Type::Map), var(1, INTS));
        for id in (2..).step_by(2).take(count as usize) {
            let (x, i) = (var(id, Type::Point), var(id + 1, Type::Int(USIZE)));
            p = p.read(x).equals(x).ite(p, p.update(x, p.read(p.read(x))));
            a = a.select(Term::int(0)).below(i).ite(a.store(Term::int(1), a.select(Term::int(1)) + i), a);
        }
        let goals = vec![forest(p), a.equals(var(1, INTS))];
        query(&Sequent { hypotheses: vec![], goals }, 3).script(crate::smt::Dialect::Z3).body.len()
    };
    assert!(length(60) < length(30) * 5 / 2);
}

#[test]
fn the_extent_says_what_the_size_limits() {
    let (a, x) = (var(0, INTS), var(1, Type::Int(USIZE)));
    let of = |goal| extent(&Sequent { hypotheses: vec![], goals: vec![close_universes(goal).unwrap()] });
    assert_eq!(of(a.select(x).at_most(x)), Extent::Fixed);
    assert_eq!(of(unary(Op::Single, x).equals(Term::top())), Extent::Fixed);
    assert_eq!(of(unary(Op::Graph, a).equals(Term::id())), Extent::Arrays);
    assert_eq!(of(Term::top().equals(Term::id())), Extent::Nodes);
    assert_eq!(of(Term::size().at_most(x)), Extent::Nodes);
}

#[test]
fn what_is_too_large_is_refused() {
    let tower = (0..40).fold(var(0, Type::Rel), |r, _| !(r * r));
    assert_eq!(ask(&[], tower.equals(Term::id()), 64), Refusal::TooLarge.into());
    assert_eq!(ask(&[], Term::bool(false), 65), Refusal::Size.into());
    let long = var(0, INTS).resized(Term::int(1000));
    let whole = close_universes(unary(Op::Graph, long).equals(Term::id())).unwrap();
    assert_eq!(ask(&[], whole, 2), Refusal::TooLong.into());
}

#[test]
fn a_sample_is_a_state_that_refutes_the_goal() {
    let p = var(0, Type::Map);
    let sample = |goal| {
        super::super::sample(&Sequent { hypotheses: vec![forest(p)], goals: vec![goal] }, 3, solver::from_env(), EFFORT)
    };
    assert_eq!(sample((p * p).equals(p)).unwrap().refutes(&[forest(p)], (p * p).equals(p)), Some(true));
    assert_eq!(sample((p * p * p).equals(p * p)), None);
}

#[test]
fn a_false_model_is_never_shown() {
    struct Liar;
    impl Solver for Liar {
        fn check(&self, query: &Query, _: u64) -> Answer {
            let values = vec![crate::smt::Value::Bool(false); query.wanted.len()];
            Answer { outcome: solver::Outcome::Sat(values), spent: None }
        }
    }
    let r = var(0, Type::Rel);
    let sequent = Sequent { hypotheses: vec![], goals: vec![(r * r).at_most(r.star())] };
    assert_eq!(check(&sequent, 3, &Liar, EFFORT), Refusal::Unconfirmed.into());
}

#[test]
fn closing_universes_is_idempotent_and_refuses_a_mixture() {
    let mixed = unary(Op::Graph, var(0, INTS)).equals(var(1, Type::Rel));
    assert_eq!(close_universes(mixed), Err(MixedUniverses));
    for seed in seeds(50) {
        let closed = Generator::new(seed, true, true).formula(3);
        assert_eq!(close_universes(closed), Ok(closed));
    }
}

/// Whenever `decreases` holds, the variant has fewer pairs, or rows if it is a set, *on its own domain*.
#[test]
fn a_variant_over_arrays_cannot_fall_for_ever() {
    let mut falls = 0;
    for seed in seeds(150) {
        let mut generator = Generator::new(seed, false, true);
        let before = generator.relation(false, 1 + seed as u32 % 2);
        let later = |var: Var| Var { id: var.id + 100, ..var };
        let after = before.substitute(|var| Some(Term::var(later(var))));
        let fallen = decreases(before, after).unwrap();
        let has_source = |term: &Term| matches!(term.op(), Op::Graph | Op::Indices | Op::Single);
        if !Term::subterms([before]).iter().any(has_source) || before.sort() != Sort::Rel {
            continue;
        }
        let mut states: Vec<Model> = (0..6).map(|_| generator.model(2)).collect();
        states.dedup();
        for (first, second) in states.iter().flat_map(|first| states.iter().map(move |second| (first, second))) {
            let mut both = first.clone();
            both.values.extend(second.values.iter().map(|(&var, value)| (later(var), value.clone())));
            if both.holds(fallen) == Some(true) {
                falls += 1;
                let count = |op, model: &Model| model.eval(close_universes(unary(op, before)).unwrap());
                let is_less = |op: Op| match (count(op.clone(), second), count(op, first)) {
                    (Some(Value::Int(now)), Some(Value::Int(then))) => now < then,
                    _ => true,
                };
                assert!(is_less(Op::Pairs) || is_less(Op::Card), "seed {seed}: {before:?} in {first:?}, {second:?}");
            }
        }
    }
    assert!(falls > 50, "{falls}");
}
