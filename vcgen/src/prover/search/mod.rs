//! Which axioms, lemmas and rules to try, and in which order.

mod conjectures;
mod library;
mod oracle;
mod samples;
mod shapes;
mod tactics;
pub mod triggers;

use super::kernel::Theory;
use super::kernel::rules::Instances;
use super::logic::{Clause, Fo};
use super::{Attempt, Failure, Options};
use crate::ir::Term;
use crate::sequent::Sequent;
use crate::solver::Solver;
use oracle::Oracle;
use samples::Samples;
use tactics::Search;

pub fn prove(sequent: &Sequent, solver: &dyn Solver, options: &Options) -> Result<Attempt, Failure> {
    let mut oracle = Oracle::new(solver, options);
    let mut instances = Instances::new(sequent);
    let hypotheses: Vec<Term> = sequent.hypotheses.iter().map(|&it| instances.weaken(it, true)).collect();
    let hypotheses = Term::all(hypotheses).conjuncts();
    let goals: Vec<Term> = sequent.goals.iter().map(|&goal| instances.weaken(goal, false)).collect();

    let narrowed = shapes::narrow(&hypotheses, &mut instances, &mut oracle);
    let value = |var| narrowed.iter().find(|(old, _)| *old == var).map(|(_, new)| *new);
    let narrow = |term: Term| if narrowed.is_empty() { term } else { term.substitute(value) };
    let [hypotheses, goals] = [hypotheses, goals].map(|terms| terms.into_iter().map(narrow).collect::<Vec<_>>());

    let mut theory = Theory::new(hypotheses.iter().chain(&goals).copied());
    let facts: Vec<Fo> = hypotheses.iter().map(|&hypothesis| theory.scalar(hypothesis)).collect();
    let goals: Vec<Vec<Clause>> = goals.iter().map(|&goal| Clause::split(&theory.scalar(goal))).collect();

    let open = Search::new(&theory, Samples::new(hypotheses), &mut oracle).run(&facts, goals.concat());
    let is_open = |clause: &Clause| open.iter().any(|other| other.literals == clause.literals);
    oracle.finish(goals.iter().map(|clauses| !clauses.iter().any(is_open)).collect())
}
