//! Random programs, and what the tests that run them share.

mod collections;
mod contracts;
mod crates;
mod expression;
mod failing_loops;
mod formula;
mod loops;
mod matrix;
mod program;
mod transcript;

use tarski_vcgen::driver::Counterexample;
use tarski_vcgen::ir::Function;
use tarski_vcgen::obligation::Kind;
use tarski_vcgen::sequent::Sequent;
use tarski_vcgen::{hoare, prover, solver};

use crate::inputs::{self, Call};
use crate::wire::Data;
use crate::workshop::{Batch, Case};
use formula::State;
use program::Program;

/// How many runs stand for all those of a program.
const SAMPLE: usize = 40;

/// For the prover's attempt on a program that is known to be wrong.
const PROOF_EFFORT: u64 = 150_000;

/// The arguments, followed by what they are afterwards and the result, if the call returns.
struct Run {
    state: State,
    returns: bool,
}

fn support() -> [(String, String); 1] {
    [("support".to_owned(), include_str!("support.txt").to_owned())]
}

fn case(program: &Program, contract: &str) -> Case {
    Case { source: program.source(contract), function: "f".to_owned() }
}

fn run(batch: &Batch, case: usize, calls: Vec<Call>) -> Vec<Run> {
    if calls.is_empty() {
        return Vec::new();
    }
    let results = batch.run(case, &Vec::from_iter(calls.iter().map(|call| call.1.clone())));
    let run = |((size, arguments), results): (Call, Option<Vec<Data>>)| Run {
        returns: results.is_some(),
        state: State { size, values: [arguments, results.unwrap_or_default()].concat() },
    };
    calls.into_iter().zip(results).map(run).collect()
}

/// A `Point` does not know its universe, so a run need not panic where it makes one that lies outside.
fn is_silent(kind: &Kind) -> bool {
    matches!(kind, Kind::Successor | Kind::Node)
}

fn shows_at_run_time(found: &Counterexample) -> bool {
    !found.is_of_an_annotation() && !is_silent(&found.kind)
}

fn call(found: &Counterexample) -> Call {
    let size = found.nodes.unwrap_or(1) as usize;
    (size, found.inputs.iter().map(|(_, shown)| inputs::from_shown(shown, size)).collect())
}

/// A build never shows the prover a fault that a small size reveals, so that is done here.
fn is_proved(function: &Function) -> bool {
    hoare::conditions(function).groups.iter().rev().all(|group| {
        let goals = group.obligations.iter().map(|obligation| obligation.goal).collect();
        let sequent = Sequent { hypotheses: group.hypotheses.to_vec(), goals }.canonical().sequent;
        let options = prover::Options { effort: PROOF_EFFORT, ..Default::default() };
        !prover::prove(&sequent, solver::from_env(), &options).expect("a working solver").proved.contains(&false)
    })
}
