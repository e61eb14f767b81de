mod collections;
mod counting;
mod falsehoods;
mod proofs;
mod schemas;
mod words;

use super::{Attempt, Options, prove};
use crate::ir::Term;
use crate::sequent::Sequent;
use crate::solver;

fn attempt(sequent: &Sequent, options: &Options) -> Attempt {
    prove(sequent, solver::from_env(), options).expect("the solver works")
}

fn sequent(hypotheses: &[Term], goals: &[Term]) -> Sequent {
    let parts = |terms: &[Term]| terms.iter().flat_map(|term| term.conjuncts()).collect();
    Sequent { hypotheses: parts(hypotheses), goals: parts(goals) }
}
