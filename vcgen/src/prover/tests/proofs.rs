//! What is proved, that it does not depend on accidents, and how a search ends.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::words::{INDICES, USIZE, acyclic, fc, forall, forest, of, plain, roots, variables, wcc};
use super::{attempt, sequent};
use crate::ir::{Op, Term, Type, Var};
use crate::prover::{Failure, Options, Steps, prove, shorten};
use crate::sequent::Sequent;
use crate::smt::Query;
use crate::solver::{self, Answer, Outcome, Solver, Stop};

/// Linking two roots of a forest in an array.
fn link() -> Sequent {
    let [parent, r, s] = variables([INDICES, USIZE, USIZE]);
    let (p, q) = (of(Op::Graph, parent), of(Op::Graph, parent.store(r, s)));
    let is_root = |x: Term| x.below(parent.length()) & parent.select(x).equals(x);
    let joined = wcc(p | (of(Op::Single, r) * of(Op::Single, s).t()));
    let one_root_less = (of(Op::Card, roots(q)) + Term::int(1)).equals(of(Op::Card, roots(p)));
    sequent(
        &[plain(forest(p)), is_root(r), is_root(s), !r.equals(s)],
        &[plain(forest(q)), plain(fc(q).equals(joined)), plain(one_root_less)],
    )
}

/// One step of path halving.
fn halve() -> Sequent {
    let [p, y] = variables([Type::Map, Type::Point]);
    let q = p.update(y, p.read(p.read(y)));
    sequent(&[forest(p)], &[forest(q), fc(q).equals(fc(p)), roots(q).equals(roots(p))])
}

/// On a finite universe, an acyclic relation is well-founded.
fn descent() -> Sequent {
    let [x, v] = variables([Type::Rel, Type::Rel]);
    sequent(&[acyclic(x), (v * Term::top()).equals(v), v.at_most(x.t() * v)], &[v.equals(Term::bot())])
}

#[track_caller]
fn assert_proved(sequent: &Sequent, options: &Options) {
    assert!(!attempt(sequent, options).proved.contains(&false), "{sequent:?} with {options:?}");
}

#[test]
fn proofs_do_not_depend_on_names_on_the_order_of_clauses_or_on_the_seed() {
    for original in [link(), halve(), descent()] {
        for seed in 0..4 {
            let mut rng = fastrand::Rng::with_seed(seed.into());
            let mut numbers: Vec<u32> = (0..50).collect();
            rng.shuffle(&mut numbers);
            let rename =
                |term: &Term| term.substitute(|var| Some(Term::var(Var { id: numbers[var.id as usize], ..var })));
            let mut other = Sequent {
                hypotheses: original.hypotheses.iter().map(rename).collect(),
                goals: original.goals.iter().map(rename).collect(),
            };
            rng.shuffle(&mut other.hypotheses);
            rng.shuffle(&mut other.goals);
            assert_proved(&other, &Options { seed, ..Options::default() });
        }
    }
}

#[test]
fn laws_of_kleene_algebra_are_proved() {
    let [x, y] = variables([Type::Rel, Type::Rel]);
    let laws =
        [(x | y).star().equals((x.star() * y).star() * x.star()), x.star().equals((Term::id() | x) * (x * x).star())];
    laws.iter().for_each(|&law| assert_proved(&sequent(&[], &[law]), &Options::default()));
}

#[test]
fn an_array_whose_neighbours_are_in_order_is_sorted() {
    let [a, i, j] = variables([INDICES, USIZE, USIZE]);
    let next = i + Term::int(1);
    let neighbours = forall(i, next.below(a.length()).implies(a.select(i).at_most(a.select(next))));
    let sorted = forall(i, forall(j, (i.at_most(j) & j.below(a.length())).implies(a.select(i).at_most(a.select(j)))));
    assert_proved(&sequent(&[neighbours], &[sorted]), &Options::default());
}

#[test]
fn a_long_chain_of_conditionals_is_not_taken_path_by_path() {
    let [mut a, start] = variables([INDICES, USIZE]);
    let mut count = start;
    for at in (0..40).map(Term::int) {
        let test = count.below(a.select(at));
        (count, a) = (test.ite(count + Term::int(1), count), test.ite(a.store(at + Term::int(1), count), a));
    }
    assert_proved(&sequent(&[], &[count.at_most(start + Term::int(40))]), &Options::default());
}

#[test]
fn a_false_goal_does_not_keep_the_others_open() {
    let mut claim = halve();
    let [p, y] = variables([Type::Map, Type::Point]);
    claim.goals.insert(0, p.read(y).equals(y));
    let proved = attempt(&claim, &Options { effort: 3_000_000, ..Options::default() }).proved;
    assert!(!proved[0] && !proved[1..].contains(&false));
}

/// Counts the answers of the real solver: those that prove something, and the others.
#[derive(Default)]
struct Counter([AtomicUsize; 2]);

impl Solver for Counter {
    fn check(&self, query: &Query, budget: u64) -> Answer {
        let answer = solver::from_env().check(query, budget);
        self.0[usize::from(answer.outcome != Outcome::Unsat)].fetch_add(1, Relaxed);
        answer
    }
}

#[test]
fn a_search_repeats_itself_and_its_replay_makes_no_failed_attempt() {
    let first = attempt(&link(), &Options::default());
    assert_eq!(attempt(&link(), &Options::default()), first);
    let steps: Steps = serde_json::from_str(&serde_json::to_string(&first.steps).unwrap()).unwrap();
    let counter = Counter::default();
    let again = prove(&link(), &counter, &Options { steps: Some(steps), ..Options::default() }).unwrap();
    assert_eq!(again.proved, first.proved);
    assert!(counter.0[0].load(Relaxed) > 0 && counter.0[1].load(Relaxed) == 0);
}

#[test]
fn a_shortened_proof_has_fewer_steps_and_proves_as_much() {
    let mut claim = link();
    claim.goals.push(Term::bool(false));
    let options = Options { effort: 2_000_000, ..Options::default() };
    let first = attempt(&claim, &options);
    let steps = shorten(&claim, solver::from_env(), &options, &first.steps).unwrap();
    assert!(steps.questions.len() < first.steps.questions.len(), "{steps:?}");
    let again = attempt(&claim, &Options { steps: Some(steps.clone()), ..options });
    assert!(first.proved.contains(&true));
    assert_eq!((again.proved, again.steps), (first.proved, steps));
}

#[test]
fn forged_steps_prove_nothing_false() {
    let mut claim = halve();
    claim.hypotheses.clear();
    let every_step = (0..40).map(|step| format!("{step} ")).collect::<String>();
    for text in [every_step, "0:255 4294967295 -1 x:y".to_owned(), String::new()] {
        let replay = attempt(&claim, &Options { steps: Some(text.into()), ..Options::default() });
        assert_eq!(replay.proved.last(), Some(&false));
    }
}

/// Gives one answer to everything.
struct Parrot(Outcome, AtomicUsize);

impl Solver for Parrot {
    fn check(&self, _: &Query, budget: u64) -> Answer {
        self.1.fetch_add(1, Relaxed);
        Answer { outcome: self.0.clone(), spent: Some(budget) }
    }
}

#[test]
fn a_broken_solver_is_reported_at_once() {
    let solver = Parrot(Outcome::Failed("crashed".to_owned()), AtomicUsize::new(0));
    assert_eq!(prove(&halve(), &solver, &Options::default()), Err(Failure("crashed".to_owned())));
    assert_eq!(solver.1.into_inner(), 1);
}

#[test]
fn a_search_that_gets_nowhere_ends_near_its_budget() {
    let (solver, options) = (Parrot(Outcome::Unknown(Stop::Budget), AtomicUsize::new(0)), Options::default());
    let result = prove(&link(), &solver, &options).unwrap();
    assert!(result.proved.contains(&false) && result.spent < options.effort + options.effort / 2);
}
