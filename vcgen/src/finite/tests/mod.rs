//! The encoder against the evaluator. `TARSKI_TEST_ROUNDS` multiplies the number of random cases.

mod agreement;
mod behaviour;
mod collections;
pub mod random;
mod random_collections;
mod random_packing;

use super::{Outcome, check};
use crate::ir::{Term, Type, Var};
use crate::sequent::Sequent;
use crate::solver;

const EFFORT: u64 = 5_000_000;

fn ask(hypotheses: &[Term], goal: Term, size: u32) -> Outcome {
    check(&Sequent { hypotheses: hypotheses.to_vec(), goals: vec![goal] }, size, solver::from_env(), EFFORT)
}

fn var(id: u32, ty: Type) -> Term {
    Term::var(Var { id, ty })
}

fn mapping(p: Term) -> [Term; 2] {
    [(p.t() * p).at_most(Term::id()), Term::id().at_most(p * p.t())]
}

fn forest(p: Term) -> Term {
    Term::all(mapping(p)) & (p - Term::id()).plus().at_most(!Term::id())
}

fn seeds(count: u64) -> std::ops::Range<u64> {
    0..count * std::env::var("TARSKI_TEST_ROUNDS").map_or(1, |rounds| rounds.parse().expect("a number of rounds"))
}
