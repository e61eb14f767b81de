//! The prover alone, without the check that precedes it in a build, never proves what is false.

use super::words::{INDICES, USIZE, forest, of, plain, roots, successor, variables};
use super::{attempt, sequent};
use crate::eval::{Model, Value};
use crate::finite::tests::random::Generator;
use crate::finite::{self, Outcome};
use crate::ir::{BigInt, Op, Term, Type};
use crate::kernel::theories::tests::seeds;
use crate::kernel::theories::tests::terms::Terms;
use crate::prover::Options;
use crate::sequent::Sequent;
use crate::solver;

fn proves(sequent: &Sequent, effort: u64) -> Vec<bool> {
    attempt(sequent, &Options { effort, ..Options::default() }).proved
}

fn fails_at(sequent: &Sequent, size: u32) -> bool {
    match finite::check(sequent, size, solver::from_env(), 500_000_000) {
        Outcome::Counterexample { .. } => true,
        Outcome::Holds => false,
        other => panic!("{other:?}"),
    }
}

fn power(x: Term, exponent: usize) -> Term {
    (1..exponent).fold(x, |product, _| product * x)
}

#[test]
fn what_first_fails_at_seven_nodes_stays_open() {
    let [x, p, parent, i] = variables([Type::Rel, Type::Map, INDICES, USIZE]);
    let climb = |times: usize| (0..times).fold(i, |node, _| parent.select(node));
    let claims = [
        sequent(&[x.at_most(successor())], &[x.star().at_most(power(Term::id() | x, 5))]),
        sequent(&[forest(p)], &[power(p, 5).equals(power(p, 6))]),
        sequent(&[], &[of(Op::Card, roots(p)).at_most(Term::int(6))]),
        sequent(&[plain(forest(of(Op::Graph, parent))), i.below(parent.length())], &[climb(5).equals(climb(6))]),
    ];
    for claim in claims {
        assert!(!fails_at(&claim, 6) && fails_at(&claim, 7), "{claim:?}");
        assert_eq!(proves(&claim, 6_000_000), [false], "{claim:?}");
    }
}

#[test]
fn what_fails_only_at_the_least_size_stays_open() {
    let ([x, a, array], id, top) = (variables([Type::Rel, Type::Point, INDICES]), Term::id(), Term::top());
    let claims = [
        !id.equals(top),
        (!id * top).equals(top),
        (!id).plus().equals(top),
        !a.equals(top),
        !successor().equals(Term::bot()),
        Term::int(2).at_most(of(Op::Card, x | id)),
    ];
    for claim in claims.map(|claim| sequent(&[], &[claim])) {
        assert!(fails_at(&claim, 1) && !fails_at(&claim, 2) && !fails_at(&claim, 3), "{claim:?}");
        assert_eq!(proves(&claim, 2_000_000), [false], "{claim:?}");
    }
    // An empty array has an empty domain.
    let claim = sequent(&[], &[plain(!(of(Op::Graph, array) | top).equals(Term::bot()))]);
    assert!(fails_at(&claim, 1));
    assert_eq!(proves(&claim, 2_000_000), [false]);
}

#[test]
fn a_random_goal_with_a_counterexample_stays_open() {
    let mut refuted = 0;
    for seed in seeds(60) {
        let mut random = Generator::new(seed, seed % 2 == 0, seed % 2 == 1);
        let model = random.model(1 + seed as usize % 4);
        let mut having = |value: bool, depth| {
            let formula = random.formula(depth);
            model.holds(formula).map(|holds| if holds == value { formula } else { !formula })
        };
        let hypotheses: Vec<Term> = (0..5).filter_map(|_| having(true, 2)).collect();
        let goals: Vec<Term> = (0..3).filter_map(|_| having(false, 2)).collect();
        let claim = Sequent { hypotheses: Term::all(hypotheses).conjuncts(), goals };
        refuted += claim.goals.len();
        assert!(!proves(&claim, 500_000).contains(&true), "seed {seed}: {claim:?}");
    }
    assert!(refuted > 120);
}

/// Hypotheses that leave the variables no other values than those of the model.
fn description(model: &Model, has_nodes: bool) -> Vec<Term> {
    let node = |number: usize| of(Op::Node, Term::int(number));
    let join = |parts: &mut dyn Iterator<Item = Term>| parts.fold(Term::bot(), |x, y| x | y);
    let scalar = |value: &Value| value.as_bool().map_or_else(|| Term::int(value.as_int().unwrap().clone()), Term::bool);
    let (mut facts, nodes) = (Vec::new(), 0..model.size as usize);
    if has_nodes {
        facts.extend([
            Term::size().equals(Term::int(model.size)),
            Term::top().equals(join(&mut nodes.clone().map(node))),
        ]);
    }
    for (&var, value) in &model.values {
        let variable = Term::var(var);
        match value {
            Value::Rel(relation) => {
                let row = |from: usize| node(from) & join(&mut relation.row(from).into_iter().map(node)).t();
                facts.push(variable.equals(join(&mut nodes.clone().map(row))));
            }
            Value::Array(array) => {
                facts.push(variable.length().equals(Term::int(array.length.clone())));
                let entry = |at: u32| variable.select(Term::int(at)).equals(scalar(&array.get(&BigInt::from(at))));
                facts.extend((0..=model.size).map(entry));
            }
            _ => facts.push(variable.equals(scalar(value))),
        }
    }
    facts
}

/// With every variable fixed, a mistake in the translation makes the wrong truth value provable.
#[test]
fn in_a_fixed_state_only_the_true_value_of_a_formula_is_proved() {
    let (mut asked, mut proved) = (0, 0);
    for seed in seeds(120) {
        let on_nodes = seed % 3 == 0;
        let mut random = Generator::new(seed, on_nodes, !on_nodes);
        let mut model = random.model(1 + seed as usize / 3 % 3);
        let [x, y] = [(); 2].map(|()| random.relation(on_nodes, 1 + seed as u32 % 2));
        let atom = match seed % 5 {
            0 => of(Op::Card, x).at_most(Term::int(seed % 3)),
            1 => random.formula(2),
            _ => x.at_most(y),
        };
        let Some(value) = model.holds(plain(atom)) else { continue };
        let truth = if value { plain(atom) } else { !plain(atom) };
        let used = Term::free_vars([truth]);
        model.values.retain(|var, _| used.contains(var));
        let claim = |goal| Sequent { hypotheses: description(&model, on_nodes), goals: vec![goal] };
        assert_eq!(proves(&claim(!truth), 200_000), [false], "seed {seed}: {:?}", claim(!truth));
        asked += 1;
        proved += usize::from(proves(&claim(truth), 200_000)[0]);
    }
    assert!(2 * proved > asked, "the prover decides only {proved} of {asked} formulas");
}

#[test]
fn in_a_fixed_state_only_the_true_value_of_a_relation_in_an_array_is_proved() {
    let mut proved = 0;
    for seed in seeds(40) {
        let mut random = Generator::with_packing(seed, false);
        let mut model = random.model(2);
        let atom = random.relation(true, 1).at_most(random.relation(true, 1));
        let Some(value) = model.holds(plain(atom)) else { continue };
        let truth = if value { plain(atom) } else { !plain(atom) };
        model.values.retain(|var, _| Term::free_vars([truth]).contains(var));
        let claim = |goal| Sequent { hypotheses: description(&model, true), goals: vec![goal] };
        assert_eq!(proves(&claim(!truth), 200_000), [false], "seed {seed}: {:?}", claim(!truth));
        proved += usize::from(proves(&claim(truth), 200_000)[0]);
    }
    assert!(proved > 15, "the prover decides only {proved} formulas");
}

/// That a term has this value, as far as the first few entries of each row tell.
fn pin(term: Term, value: &Value, facts: &mut Vec<Term>) {
    match value {
        Value::Array(array) => {
            facts.push(term.length().equals(Term::int(array.length.clone())));
            (0..3).for_each(|at| pin(term.select(Term::int(at)), &array.get(&at.into()), facts));
        }
        Value::Int(number) => facts.push(term.equals(Term::int(number.clone()))),
        _ => facts.push(term.equals(Term::bool(value.as_bool().unwrap()))),
    }
}

#[test]
fn in_a_fixed_state_no_other_value_of_a_term_about_collections_is_proved() {
    let (mut asked, mut proved) = (0, 0);
    for seed in seeds(24) {
        let mut random = Terms::new(seed);
        let kinds =
            [Terms::sum, Terms::least, Terms::equation, Terms::recursion, Terms::atom, |it: &mut Terms| it.bits(2)];
        let (term, model) = (kinds[seed as usize % kinds.len()](&mut random), random.model());
        let (Some(value), mut truths, mut hypotheses) = (model.eval(term), Vec::new(), Vec::new()) else { continue };
        pin(term, &value, &mut truths);
        Term::free_vars([term]).into_iter().for_each(|var| pin(Term::var(var), &model.values[&var], &mut hypotheses));
        let claim = |goal| Sequent { hypotheses: hypotheses.clone(), goals: vec![goal] };
        assert_eq!(proves(&claim(!truths[0]), 200_000), [false], "seed {seed}: {:?}", claim(!truths[0]));
        asked += 1;
        proved += usize::from(proves(&claim(truths[0]), 200_000)[0]);
    }
    assert!(2 * proved > asked, "the prover decides only {proved} of {asked} terms");
}
