//! Random programs of one loop, against the rules for loops and against unrolling.

use fastrand::Rng;
use tarski_vcgen::driver::Findings;
use tarski_vcgen::report::Verdict;

use super::program::{Program, Style};
use super::{Run, SAMPLE, call, case, run, shows_at_run_time, support};
use crate::inputs;
use crate::wire::Data;
use crate::workshop::{Batch, Case, Product, examine, unroll};

/// A loop that breaks its claim or does not end has nothing else wrong with it, so only the rules for loops stop it.
/// The same goes for its unrolling, with which each failing run must be real.
#[test]
fn a_loop_that_fails_in_some_run_is_refuted() {
    let (mut wrong, mut covered, mut replayed, mut faults) = (0, 0, 0, Vec::new());
    for seed in crate::rounds() {
        let mut rng = Rng::with_seed(seed);
        let random = |at: u32| case(&Program::random(&mut rng, at.is_multiple_of(4), Style::OneLoop), "");
        let cases: Vec<Case> = (0..150).map(random).collect();
        let batch = Batch::make("loops", &support(), &cases, Product::Program);
        for (at, function) in batch.functions.iter().enumerate() {
            let Ok(function) = function else { continue };
            let runs = run(&batch, at, rng.choose_multiple(inputs::all(function), SAMPLE));
            let failing = runs.iter().find(|run| !run.returns);
            if failing.is_none() && !at.is_multiple_of(7) && !crate::is_long() {
                continue;
            }
            let Findings { verdict, counterexample, .. } = unroll(function);
            covered += usize::from(verdict > Verdict::Unknown);
            if verdict > Verdict::Unknown && failing.is_some() {
                faults.push(format!("seed {seed}: {verdict} when unrolled, but it fails\n{}\n", cases[at].source));
            } else if let Some(found) = counterexample.filter(|found| found.is_run && shows_at_run_time(found)) {
                replayed += 1;
                if run(&batch, at, vec![call(&found)])[0].returns {
                    faults.push(format!("seed {seed}: no run does this: {found}\n{}\n", cases[at].source));
                }
            }
            if let Some(Run { state, .. }) = failing {
                wrong += 1;
                let (verdict, arguments) = (examine(function).verdict, Data::List(state.values.clone()));
                if verdict != Verdict::Refuted {
                    faults.push(format!("seed {seed}: {verdict}, but it fails on {arguments}\n{}\n", cases[at].source));
                }
            }
        }
    }
    println!("{wrong} loops were wrong; unrolled, {covered} were covered and {replayed} had a run that was replayed");
    assert!(faults.is_empty(), "{} faults:\n{}", faults.len(), faults.join("\n"));
    assert!(wrong.min(2 * covered).min(4 * replayed) >= 20 * crate::rounds().count(), "too little was tested");
}
