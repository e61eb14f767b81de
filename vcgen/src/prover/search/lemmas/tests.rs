//! This search alone, on laws that it proves and on false neighbours of them.

use super::Remainder;
use crate::ir::{Term, Type, Var};
use crate::kernel::Claim;
use crate::prover::search::cases::proved;
use crate::prover::search::course::Course;
use crate::prover::search::oracle::Oracle;
use crate::prover::{Options, Steps, prove, shorten};
use crate::sequent::Sequent;
use crate::solver;

fn variables<const N: usize>(types: [Type; N]) -> [Term; N] {
    std::array::from_fn(|at| Term::var(Var { id: at as u32, ty: types[at] }))
}

fn acyclic(x: Term) -> Term {
    x.plus().at_most(!Term::id())
}

fn law(hypotheses: &[Term], goal: Term) -> Sequent {
    Sequent { hypotheses: hypotheses.to_vec(), goals: vec![goal] }
}

/// The steps of a proof.
fn search(sequent: &Sequent, effort: u64) -> Option<Steps> {
    let (claim, options) = (Claim::new(sequent.clone(), solver::from_env()), Options { effort, ..Options::default() });
    let mut oracle = Oracle::new(claim.solver(), &options, Course::Search);
    oracle.renew();
    Remainder::new(&claim).settle(0, &mut oracle);
    (proved(&claim) == [true]).then_some(oracle.finish().unwrap().0.steps())
}

fn replays(sequent: &Sequent, steps: Steps) -> bool {
    let options = Options { steps: Some(steps), ..Options::default() };
    prove(sequent, solver::from_env(), &options).unwrap().proved == [true]
}

/// The law is proved and its script replays. Without the hypothesis it is false, and neither succeeds.
#[track_caller]
fn assert_needs(sequent: &Sequent, hypothesis: usize) {
    let effort = Options::default().effort;
    let steps = Steps::from(String::from(search(sequent, effort).expect("the law is proved")));
    assert!(replays(sequent, steps.clone()));
    let mut neighbour = sequent.clone();
    neighbour.hypotheses[hypothesis] = Term::bool(true);
    assert!(search(&neighbour, effort).is_none() && !replays(&neighbour, steps));
}

/// The edges that end in a set are turned round.
fn reversal() -> Sequent {
    let [x, set] = variables([Type::Rel, Type::Set]);
    law(&[acyclic(x)], acyclic((x - set.t()) | (x & set.t()).t()))
}

#[test]
fn turning_edges_round_makes_no_cycle_if_there_was_none() {
    assert_needs(&reversal(), 0);
}

#[test]
fn three_closures_separate_if_their_steps_commute() {
    let [x, y, z] = variables([Type::Rel; 3]);
    let commute = [(x, y), (x, z), (y, z)].map(|(first, second)| (second * first).at_most(first * second));
    assert_needs(&law(&commute, (x | y | z).star().at_most(x.star() * y.star() * z.star())), 1);
}

#[test]
fn a_lemma_is_used_within_a_well_founded_induction() {
    let [x, y] = variables([Type::Rel; 2]);
    assert_needs(&law(&[(y * x).at_most(x * (x | y).star()), acyclic(x), acyclic(y)], acyclic(x | y)), 1);
}

#[test]
fn walks_stay_in_the_trees_of_a_forest() {
    let [x, y, z] = variables([Type::Rel; 3]);
    let f = y & z;
    let same_tree = f.t().star() * f.star();
    assert_needs(&law(&[(f * f.t()).at_most(Term::id()), x.at_most(same_tree)], x.star().at_most(same_tree)), 0);
}

#[test]
fn what_no_state_of_the_search_is_large_enough_to_refute_stays_open() {
    let [p] = variables([Type::Map]);
    let six_steps = (0..6).fold(Term::id(), |so_far, _| Term::id() | (p * so_far));
    assert!(search(&law(&[], p.star().at_most(six_steps)), 2_500_000).is_none());
}

#[test]
fn a_script_outlasts_shortening_and_a_damaged_one_proves_nothing() {
    let (sequent, options) = (reversal(), Options::default());
    let steps = search(&sequent, options.effort).unwrap();
    assert_eq!(shorten(&sequent, solver::from_env(), &options, &steps).unwrap(), steps);
    let scripts = [
        "0=[[1,null,[]]]",
        "0=[[0,null,[]],[9,null,[]]]",
        "0=[[1,null,[[[0],[1],[0,0,null]]]]]",
        "0=[[1,null,[[[99],[0],[0,0,null]]]],[1,null,[[[0],[0],[99,0,null]]]],[1,null,[[[0],[0],[0,99,[99,99]]]]]]",
        "0=[[1,[0,[-3],[-1]],[]],[2,[99,[-8],[999]],[]],[3,[null,[],[-2147483648]],[]]]",
        "0=[[",
    ];
    for script in scripts {
        assert!(!replays(&sequent, Steps::from(script.to_owned())), "{script}");
    }
}
