//! Which axioms, lemmas and rules to try, and in which order.

mod conjectures;
mod course;
mod library;
mod material;
mod oracle;
mod plans;
mod relevance;
mod samples;
mod shapes;
mod shorten;
mod tactics;
pub mod triggers;

use super::kernel::{Instances, is_ground, rules};
use super::{Attempt, Failure, Options};
use crate::ir::{Entry, Op, Sort, Term, Type, Var, close_universes};
use crate::sequent::Sequent;
use crate::solver::Solver;
use course::Course;
use oracle::Oracle;
pub use shorten::shorten;
use tactics::Search;

/// A sequent that has more cases is taken whole.
const MOST_CASES: usize = 10;

pub fn prove(sequent: &Sequent, solver: &dyn Solver, options: &Options) -> Result<Attempt, Failure> {
    let mut oracle = Oracle::new(solver, options, options.steps.as_ref().map_or(Course::Search, Course::Replay));
    let proved = run(sequent, &mut oracle);
    oracle.finish().map(|(record, spent)| Attempt { proved, steps: record.steps(), spent })
}

/// Whether each goal is proved.
fn run(sequent: &Sequent, oracle: &mut Oracle) -> Vec<bool> {
    let sequent = prepared(sequent, oracle);
    let mut whole = Search::new(&sequent, oracle);
    let is_relational = !whole.theory().closures.is_empty() || !whole.theory().counts.is_empty();
    let is_flat = whole.theory().closures.is_empty();
    let mut open = match is_relational && condition(&sequent).is_some() {
        true => by_cases(&sequent, whole, oracle),
        false => finish(std::slice::from_mut(&mut whole), oracle),
    };
    for truism in truisms(&sequent).filter(|_| is_flat) {
        if !open.is_empty() && !oracle.is_exhausted() {
            let mut rest = remaining(&sequent, &open);
            rest.hypotheses.push(truism);
            let mut search = Search::new(&rest, oracle);
            search.follow(plans::PIGEONHOLE, oracle);
            open = search.open().collect();
        }
    }
    (0..sequent.goals.len()).map(|goal| !open.contains(&goal)).collect()
}

/// A sequent from which the given one follows goal by goal, and that the translation can do more with.
fn prepared(sequent: &Sequent, oracle: &mut Oracle) -> Sequent {
    let mut instances = Instances::new(sequent);
    let Sequent { hypotheses, goals } = instances.apply(sequent);
    let narrowed = shapes::narrow(&hypotheses, &mut instances, oracle);
    let value = |var| narrowed.iter().find(|(old, _)| *old == var).map(|(_, new)| *new);
    let narrow = |term: Term| if narrowed.is_empty() { term } else { term.substitute(value) };
    let [hypotheses, goals] = [hypotheses, goals].map(|terms| terms.into_iter().map(narrow).collect());
    Sequent { hypotheses, goals }
}

/// The sequent in which the goals that are not open have become hypotheses.
fn remaining(sequent: &Sequent, open: &[usize]) -> Sequent {
    let mut rest = sequent.clone();
    for (_, goal) in rest.goals.iter_mut().enumerate().filter(|(at, _)| !open.contains(at)) {
        rest.hypotheses.push(std::mem::replace(goal, Term::bool(true)));
    }
    rest
}

/// Something true of the closure of each of the first functions of a sequent. That an injection on a finite set is
/// onto follows from the axioms about that closure.
fn truisms(sequent: &Sequent) -> impl Iterator<Item = Term> {
    let graph = |var: Var| match var.ty {
        Type::Map => Some(Term::var(var)),
        Type::Array(Entry::Int(_)) => Some(Term::apply(Op::Graph, &[Term::var(var)])),
        _ => None,
    };
    let functions = Term::free_vars(sequent.terms()).into_iter().filter_map(graph).take(2);
    functions.filter_map(|function| close_universes(function.at_most(function.star())).ok())
}

/// The goals that stay open. Those that are easy anyway are proved once, and not in each case.
fn by_cases(sequent: &Sequent, mut whole: Search, oracle: &mut Oracle) -> Vec<usize> {
    whole.follow(plans::GLANCE, oracle);
    let open: Vec<usize> = whole.open().collect();
    if open.is_empty() {
        return open;
    }

    let (mut waiting, mut cases) = (vec![remaining(sequent, &open)], Vec::new());
    while let Some(case) = waiting.pop() {
        match condition(&case) {
            _ if cases.len() + waiting.len() >= MOST_CASES => return finish(&mut [whole], oracle),
            _ if case.hypotheses.contains(&Term::bool(false)) || Term::all(case.goals.clone()) == Term::bool(true) => {}
            Some(condition) => waiting.extend(rules::cases(&case, condition)),
            None => cases.push(case),
        }
    }
    let mut searches: Vec<Search> = cases.iter().map(|case| Search::new(case, oracle)).collect();
    finish(&mut searches, oracle)
}

/// The outermost condition on which a relation or an array depends, or else one on which a counted goal does.
fn condition(sequent: &Sequent) -> Option<Term> {
    let of = |terms: &[Term]| {
        let conditionals = Term::subterms(terms.iter().copied()).into_iter().rev();
        let chooses_table = |term: &Term| *term.op() == Op::Ite && !matches!(term.sort(), Sort::Bool | Sort::Int);
        conditionals.filter(chooses_table).map(|term| term.args()[0]).find(|&test| is_ground(test))
    };
    let of_counted = |&goal: &Term| {
        let has_count =
            |term: Term| Term::subterms([term]).iter().any(|part| matches!(part.op(), Op::Card | Op::Pairs));
        if !is_ground(goal) || !has_count(goal) {
            return None;
        }
        let premises = goal.args().iter().copied().filter(|&part| *goal.op() == Op::Or && !has_count(part));
        let overlaps = Term::subterms([goal]).into_iter().filter_map(|part| match part.view() {
            (Op::Select, &[array, index]) if *array.op() == Op::Store => Some(index.equals(array.args()[1])),
            _ => None,
        });
        let is_open =
            |test: &Term| test.as_bool().is_none() && [*test, !*test].iter().all(|it| !sequent.hypotheses.contains(it));
        premises.chain(overlaps).find(is_open)
    };
    of(&sequent.goals).or_else(|| of(&sequent.hypotheses)).or_else(|| sequent.goals.iter().find_map(of_counted))
}

/// The goals that stay open in some search. The searches take turns, so that one cannot use up the others' budget.
fn finish(searches: &mut [Search], oracle: &mut Oracle) -> Vec<usize> {
    let open = |searches: &[Search]| searches.iter().flat_map(Search::open).collect::<Vec<_>>();
    loop {
        let before = open(searches);
        for turn in 0..plans::WITH_CLOSURES.len() {
            for search in &mut *searches {
                let plan =
                    if search.theory().closures.is_empty() { plans::WITHOUT_CLOSURES } else { plans::WITH_CLOSURES };
                search.follow(plan.get(turn..=turn).unwrap_or_default(), oracle);
            }
        }
        if open(searches) == before {
            return before;
        }
    }
}
