//! A search that cheats gets nothing out of the kernel.

mod sets;

use std::collections::BTreeMap;

use super::axioms::Surplus;
use super::logic::{Clause, Fo, NODE};
use super::rules::{Rule, Shape};
use super::*;
use crate::eval::{Array, Model, Value};
use crate::finite::Outcome;
use crate::finite::tests::random::Generator;
use crate::ir::{Entry, IntType, Op, Term, Type, Var};
use crate::prover::{self, Options};
use crate::sequent::Sequent;
use crate::smt::Query;
use crate::solver::{self, Answer, Solver};
use crate::store::cache::Cache;
use crate::trail::Trail;

const BYTE: Type = Type::Int(IntType::Unsigned(8));
const BYTES: Type = Type::Array(Entry::Int(IntType::Unsigned(8)));

fn variables<const N: usize>(types: [Type; N]) -> [Term; N] {
    std::array::from_fn(|at| Term::var(Var { id: at as u32, ty: types[at] }))
}

fn claim(hypotheses: &[Term], goals: &[Term]) -> Claim<'static> {
    Claim::new(Sequent { hypotheses: hypotheses.to_vec(), goals: goals.to_vec() }, solver::from_env())
}

fn statement(hypotheses: &[Term], goal: Term) -> Statement {
    Statement { hypotheses: hypotheses.iter().copied().collect(), goal }
}

fn ask_in(style: Style, context: &Context, facts: &[&Fact], claim: &Fo) -> Option<Fact> {
    let request =
        Request { encoder: &mut Encoder::new(style), seed: 0, level: 0, budget: 500_000, comments: Vec::new() };
    context.ask(facts, claim, request).1
}

fn ask(context: &Context, facts: &[&Fact], claim: &Fo) -> Option<Fact> {
    ask_in(Style::Native, context, facts, claim)
}

fn goal(context: &Context) -> Fo {
    context.goals().next().unwrap().0.clone()
}

/// Says `unsat` to everything.
struct Liar;

impl Solver for Liar {
    fn check(&self, _: &Query, _: u64) -> Answer {
        Answer { outcome: solver::Outcome::Unsat, spent: Some(0) }
    }
}

#[test]
fn a_goal_is_closed_by_its_own_fact_and_by_no_other() {
    let [x] = variables([BYTE]);
    let claim = claim(&[x.below(Term::int(3))], &[x.below(Term::int(5)), x.below(Term::int(1))]);
    let context = Context::new(&claim);
    let fact = ask(&context, &[&context.hypotheses()[0]], &goal(&context)).unwrap();
    [0, 1].into_iter().for_each(|goal| context.conclude(goal, &fact));
    assert!(claim.is_proved(0) && !claim.is_proved(1));
}

#[test]
fn a_fact_of_one_claim_is_worth_nothing_in_another() {
    let [x] = variables([BYTE]);
    let wrong = claim(&[], &[x.below(Term::int(1))]);
    let context = Context::new(&wrong);
    let absurd = Context::new(&wrong.lemma(Sequent { hypotheses: vec![Term::bool(false)], goals: Vec::new() }));
    let absurdity = &absurd.hypotheses()[0];
    assert!(ask(&context, &[absurdity], &goal(&context)).is_none());
    assert!(context.gather(absurdity.formula(), &absurd.hypotheses()).is_none());
    assert!(context.apply(&Rule::trivial(Fo::bool(false)), absurdity).is_none());

    let lying = Context::new(&Claim::new(wrong.sequent().clone(), &Liar));
    for fact in [ask(&absurd, &[absurdity], &goal(&context)), ask(&lying, &[], &goal(&context))] {
        context.conclude(0, &fact.unwrap());
    }
    assert!(!wrong.is_proved(0));
}

#[test]
fn what_follows_from_a_supposition_stays_under_it() {
    let [x] = variables([BYTE]);
    let wrong = claim(&[], &[x.below(Term::int(1))]);
    let context = Context::new(&wrong);
    let denying = |formula: Fo| context.deny(&Clause { variables: Vec::new(), literals: vec![formula] }).unwrap();
    let (first, second) = (denying(!goal(&context)), denying(goal(&context)));
    assert!(*first.denial().formula() == goal(&context));
    first.context().conclude(0, first.denial());
    assert!(!wrong.is_proved(0) && ask(&context, &[first.denial()], &goal(&context)).is_none());
    assert!(ask(second.context(), &[first.denial(), second.denial()], &Fo::bool(false)).is_none());

    let truism = denying(Fo::bool(true));
    let (absurdity, supposed) = (truism.denial().clone(), second.denial().clone());
    assert!(second.refute(&absurdity).is_none() && denying(goal(&context)).refute(&supposed).is_none());
    assert!(truism.refute(&absurdity).is_some());
}

#[test]
fn axioms_are_only_about_the_closures_and_counts_of_the_translation() {
    let [r] = variables([Type::Rel]);
    let counted = Term::apply(Op::Card, &[r]).at_most(Term::int(1));
    let context = Context::new(&claim(&[], &[r.star().at_most(r), counted]));
    let (own, count) = (&context.theory().closures[0], &context.theory().counts[0]);
    assert!(context.axiom(Axiom::Preorder(&own.reversed())).is_some());
    assert!(context.axiom(Axiom::SinglePath(own)).is_none() && context.axiom(Axiom::PathEnd(own)).is_none());

    let nothing = Relation::new(NODE, |_, _| Fo::bool(false));
    let forged = Closure::known(nothing.clone(), Relation::new(NODE, |_, _| Fo::bool(true)));
    assert!(context.axiom(Axiom::FirstEdge(&forged)).is_none());
    let (rule, truth) = (Rule::no_cycle(&forged), context.gather(&Fo::bool(true), &[]).unwrap());
    assert!(rule.premise() == truth.formula() && context.apply(&rule, &truth).is_none());

    let miscounted = Count { members: nothing, of_pairs: false, count: Fo::int(7) };
    assert!(context.axiom(Axiom::Difference(count, count, Surplus::None)).is_some());
    assert!(context.axiom(Axiom::Difference(&miscounted, count, Surplus::None)).is_none());
    assert!(context.apply(&Rule::count_bound(&miscounted, count, Surplus::None), &truth).is_none());
}

#[test]
fn a_part_torn_from_under_its_quantifier_is_no_formula() {
    let [r] = variables([Type::Rel]);
    let context = Context::new(&claim(&[], &[r.star().at_most(r)]));
    let torn = goal(&context).args()[0].clone();
    let inside = Relation { sort: NODE, body: torn.clone() };
    assert!(context.axiom(Axiom::ExitEdge(&context.theory().closures[0], &inside)).is_none());
    assert!(ask(&context, &[], &torn).is_none());
    assert!(context.deny(&Clause { variables: Vec::new(), literals: vec![torn] }).is_none());
}

#[test]
fn a_trigger_cannot_replace_what_is_no_variable() {
    let [a, b] = variables([BYTES, BYTES]);
    let context = Context::new(&claim(&[a.equals(b)], &[Term::bool(false)]));
    fn instances(clause: &Clause) -> Vec<(Fo, Fo)> {
        vec![(clause.body(), Fo::bool(false))]
    }
    let style = Style::Chaining(Triggers {
        instances,
        patterns: |_| BTreeMap::new(),
        awakening: 1,
        spread: None,
        variants: None,
    });
    assert!(ask_in(style, &context, &[&context.hypotheses()[0]], &Fo::bool(false)).is_none());
}

#[test]
fn a_goal_needs_both_cases_and_an_open_goal_is_never_assumed() {
    let [x] = variables([BYTE]);
    let small = x.below(Term::int(1));
    let wrong = claim(&[], &[small, small]);
    let [holds, fails] = wrong.cases(small).unwrap();
    assert!(holds.is_proved(0) && !fails.is_proved(0));
    assert_eq!(wrong.remaining(&[1]).sequent(), wrong.sequent());
    assert!(!wrong.is_proved(0) && wrong.cases(x.below(Term::int(9))).is_none());
}

#[test]
fn a_variable_is_narrowed_only_by_a_proof_from_the_hypotheses() {
    let [r] = variables([Type::Rel]);
    let (shape, var) = (Shape::Vector, r.as_var().unwrap());
    let premise = Sequent { hypotheses: Vec::new(), goals: vec![shape.premise(r)] };
    let assumed = Sequent { hypotheses: premise.goals.clone(), ..premise.clone() };
    let is_narrowed = |claim: &Claim<'static>, lemma: Claim<'static>| {
        prover::pursue(&lemma, &Options { effort: 200_000, ..Options::default() }).unwrap();
        claim.prepared(|_| vec![Narrowing { var, shape, transposed: false, lemma }]).sequent() != claim.sequent()
    };
    let (right, wrong) = (claim(&premise.goals, &[]), claim(&[Term::id().at_most(r)], &[]));
    assert!(is_narrowed(&right, right.lemma(assumed.clone())));
    assert!(!is_narrowed(&wrong, wrong.lemma(assumed)));
    assert!(!is_narrowed(&wrong, wrong.lemma(premise.clone())));
    assert!(!is_narrowed(&wrong, Claim::new(premise, &Liar)));
}

#[test]
fn a_proof_on_credit_counts_only_once_the_solver_has_confirmed_it() {
    let [x] = variables([BYTE]);
    for (limit, is_true) in [(256, true), (255, false)] {
        let claim = claim(&[], &[x.below(Term::int(limit))]);
        let loan = claim.on_credit();
        prover::pursue(loan.claim(), &Options::default()).unwrap();
        assert!(loan.claim().is_proved(0) && !claim.is_proved(0));
        (0..loan.debts()).for_each(|debt| drop(loan.pay(debt)));
        assert_eq!(claim.is_proved(0), is_true);
    }
}

#[test]
fn a_bounded_check_proves_only_what_has_no_size() {
    let [x, a] = variables([BYTE, BYTES]);
    for (goal, is_proved) in [(x.below(Term::int(256)), true), (a.length().below(Term::int(256)), false)] {
        let question = Question::new(vec![statement(&[], goal)], &[], solver::from_env());
        assert_eq!(question.check(2, 1_000_000), Outcome::Holds);
        assert_eq!(question.theorems()[0].is_some(), is_proved);
    }
}

#[test]
fn a_theorem_serves_only_where_its_hypotheses_hold() {
    let [x] = variables([BYTE]);
    let small = x.below(Term::int(1));
    let (assumed, bare) = (statement(&[small], small), statement(&[], small));
    let theorem = Given::default().prove(&assumed).unwrap();
    assert!(theorem.shows(&assumed) && !theorem.shows(&bare));

    let question = Question::new(vec![bare.clone(), assumed], &[&theorem], solver::from_env());
    prover::pursue(question.claim(), &Options { effort: 200_000, ..Options::default() }).unwrap();
    assert!(question.theorems().iter().map(Option::is_some).eq([false, true]));

    let folder = tempfile::tempdir().unwrap();
    let cache = Cache::new(folder.path().to_owned(), "");
    let shelf = Shelf::of_each(&cache, &bare.hypotheses, &[small]).remove(0);
    shelf.put(Some(&theorem), &());
    assert!(shelf.get::<()>().unwrap().0.is_none());
}

#[test]
fn an_excerpt_keeps_different_distant_values_apart() {
    let [x, y] = variables([BYTE, BYTE]);
    let [far_x, far_y] = [x, y].map(|start| (0..60).fold(start, |sum, _| sum + Term::int(2)));
    let goals = [far_x.equals(far_y), far_x.below(far_x + Term::int(1)), far_x.at_most(Term::int(255 + 119))];
    let question = Question::nearby(goals.map(|goal| statement(&[], goal)).to_vec(), solver::from_env());
    assert!(question.claim().sequent().terms().all(|term| term.depth() < 20));
    prover::pursue(question.claim(), &Options { effort: 500_000, ..Options::default() }).unwrap();
    assert!(question.theorems().iter().map(Option::is_some).eq([false, true, false]));
}

#[test]
fn an_excerpt_knows_the_latest_writes_to_an_array_and_no_others() {
    let [x, a] = variables([BYTE, BYTES]);
    let written = (0..60).fold(a, |array, at| array.store(Term::int(at), x));
    let goals = [written.select(Term::int(59)).equals(x), written.select(Term::int(60)).equals(x)];
    let question = Question::nearby(goals.map(|goal| statement(&[], goal)).to_vec(), solver::from_env());
    assert!(question.claim().sequent().terms().all(|term| term.depth() < 20));
    prover::pursue(question.claim(), &Options { effort: 500_000, ..Options::default() }).unwrap();
    assert!(question.theorems().iter().map(Option::is_some).eq([true, false]));
}

#[test]
fn an_excerpt_takes_nothing_out_of_a_table() {
    let k = Var { id: 9, ty: Type::INDEX };
    let entry = (0..60).fold(Term::var(k), |sum, _| sum + Term::int(2));
    let sum = |from: u8| Term::apply(Op::Sum, &[Term::int(from), Term::int(from + 1), Term::table(k, entry)]);
    let question = Question::nearby(vec![statement(&[], sum(0).equals(sum(1)))], solver::from_env());
    prover::pursue(question.claim(), &Options { effort: 500_000, ..Options::default() }).unwrap();
    assert!(question.theorems()[0].is_none());
}

#[test]
fn laws_and_inductions_take_only_proper_values() {
    let [a] = variables([BYTES]);
    let sum = Term::apply(Op::Sum, &[Term::int(0), a.length(), a]);
    let context = Context::new(&claim(&[], &[sum.equals(Term::int(0))]));
    let (law, [x, y]) = (context.laws(Tier::Basic).remove(0), [(); 2].map(|()| Fo::variable(crate::smt::Sort::Int)));
    let (own, numbers) = (law.law().unwrap().variables(), [0, 1].map(Fo::int));
    assert!(law.instance(&own, &numbers).is_some());
    assert!(law.instance(&own, &[Fo::int(0), x.clone()]).is_none());
    assert!(law.instance(&own, &[Fo::int(0), Fo::bool(true)]).is_none());
    assert!(law.instance(&[own[0].clone(), own[1].plus(1)], &numbers).is_none());

    let clause = Clause { variables: vec![x.clone()], literals: vec![x.equals(&Fo::int(0))] };
    assert!(Rule::descent(&clause, &x, &[vec![x.plus(-1)]]).is_some());
    assert!(Rule::descent(&clause, &y, &[vec![x.plus(-1)]]).is_none());
    assert!(
        Rule::descent(&clause, &x, &[vec![y.clone()]]).is_none() && Rule::descent(&clause, &x, &[vec![]]).is_none()
    );

    let (list, loose) = (super::Array(vec![Fo::int(2), Fo::position(0)]), super::Array(vec![Fo::int(2), y]));
    assert!(context.axiom(Axiom::Pigeonhole(&list, &list)).is_some());
    assert!(context.axiom(Axiom::Pigeonhole(&list, &loose)).is_none());
}

#[test]
fn bounds_chain_inequalities_and_read_quantifiers_but_forget_a_branch() {
    let [i, n, a] = variables([BYTE, BYTE, BYTES]);
    let k = Var { id: 9, ty: Type::Int(IntType::Unsigned(64)) };
    let small = Term::forall(k, Term::var(k).below(a.length()).implies(a.select(Term::var(k)).below(Term::int(10))));
    let stem = Trail::from_iter([small, n.at_most(a.length())]);
    let mut branch = stem.clone();
    branch.push(i.below(n));
    let mut bounds = Bounds::default();
    let mut proves = |hypotheses: &Trail<Term>, limit: u32| {
        let goal = (a.select(i) + a.select(i)).at_most(Term::int(limit));
        bounds.prove(&Statement { hypotheses: hypotheses.clone(), goal }).is_some()
    };
    assert!(proves(&branch, 18) && !proves(&branch, 17));
    assert!(!proves(&stem, 509) && proves(&stem, 510));
}

/// A random integer, with few enough leaves that bounds often tell something about it.
fn integer(random: &mut fastrand::Rng, leaves: &[Term], array: Term, depth: u32) -> Term {
    if depth == 0 {
        return if random.u8(..3) == 0 { Term::int(random.i8(-3..5)) } else { leaves[random.usize(..leaves.len())] };
    }
    let [a, b, c] = [(); 3].map(|()| {
        let depth = random.u32(..depth);
        integer(random, leaves, array, depth)
    });
    match random.u8(..10) {
        0..3 => a + b,
        3 | 4 => a - b,
        5 => a * b,
        6 => a.at_most(b).ite(b, c),
        7 => b.equals(Term::int(0)).ite(c, Term::apply(if random.bool() { Op::Div } else { Op::Mod }, &[a, b])),
        8 if random.bool() => array.store(a, b).store(Term::int(random.u8(..2)), c).select(Term::int(random.u8(..2))),
        8 => array.select(a),
        _ => b.at_most(c).ite(array.store(a, b), array).select(c),
    }
}

/// Grows and cuts back a list of hypotheses that hold in one state, and asks for formulas that may not. Tells how many
/// were proved.
fn wander(model: &Model, random: &mut fastrand::Rng, mut formula: impl FnMut(&mut fastrand::Rng) -> Term) -> usize {
    let (mut bounds, mut hypotheses, mut proved) = (Bounds::default(), Trail::default(), 0);
    for _ in 0..40 {
        let formula = formula(random);
        let Some(holds) = model.holds(formula) else { continue };
        let (truth, stem) = (if holds { formula } else { !formula }, hypotheses.clone());
        let mut proves =
            |hypotheses: &Trail<Term>, goal| bounds.prove(&Statement { hypotheses: hypotheses.clone(), goal });
        assert!(proves(&stem, !truth).is_none(), "{:?} from {stem:?}", !truth);
        proved += usize::from(proves(&stem, truth).is_some());
        // A branch that this state does not take must leave nothing behind.
        let mut branch = stem;
        branch.push(!truth);
        proves(&branch, truth);
        hypotheses.push(truth);
    }
    proved
}

#[test]
fn bounds_prove_nothing_that_is_false_in_a_state_of_the_hypotheses() {
    let signed = Type::Int(IntType::Signed(3));
    let [x, y, z, array] = variables([signed, Type::Int(IntType::Unsigned(2)), Type::Int(IntType::Unbounded), BYTES]);
    let mut proved = 0;
    for seed in 0..150 {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut number = |least: i8, most: i8| Value::Int(random.i8(least..=most).into());
        let entries = Array::new([number(0, 4), number(0, 4)], number(0, 4));
        let values = [(x, number(-4, 3)), (y, number(0, 3)), (z, number(-5, 5)), (array, Value::Array(entries))];
        let model = Model { size: 1, values: values.map(|(var, value)| (var.as_var().unwrap(), value)).into() };
        proved += wander(&model, &mut random, |random| {
            let mut atom = || {
                let [a, b] = [2, 1].map(|depth| integer(random, &[x, y, z, array.length()], array, depth));
                if random.u8(..4) == 0 { a.equals(b) } else { a.at_most(b) }
            };
            if seed % 3 == 0 { atom() | atom() } else { atom() }
        });
        let mut generator = Generator::new(seed, false, true);
        let model = generator.model(1 + seed as usize % 3);
        wander(&model, &mut random, |_| generator.formula(2));
    }
    assert!(proved > 400, "only {proved} true formulas are proved");
}
