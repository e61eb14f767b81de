//! In a build, a counterexample ends the work before the prover starts. Here the prover gets the false goals alone.

use std::fs;
use std::path::Path;

use tarski_vcgen::driver::with_big_stack;
use tarski_vcgen::ir::Function;
use tarski_vcgen::sequent::Sequent;
use tarski_vcgen::store::record;
use tarski_vcgen::{finite, hoare, prover, solver};

use crate::workshop::recording;

/// A search for what is false spends its whole budget, so only the long mode gives it that of a build.
const QUICK_EFFORT: u64 = 100_000;

/// The first group of goals that has a counterexample up to a size, with the position of the false goal.
pub fn refuted(function: &Function, largest: u32) -> Result<Option<(Sequent, usize)>, String> {
    let groups = hoare::conditions(function).groups;
    for (size, group) in (1..=largest).flat_map(|size| groups.iter().map(move |group| (size, group))) {
        let goals = group.obligations.iter().map(|obligation| obligation.goal).collect();
        let sequent = Sequent { hypotheses: group.hypotheses.to_vec(), goals };
        match finite::check(&sequent, size, solver::from_env(), 40_000_000) {
            finite::Outcome::Holds => {}
            finite::Outcome::Counterexample { goal, .. } => return Ok(Some((sequent, goal))),
            finite::Outcome::Unknown(reason) | finite::Outcome::Failed(reason) => return Err(reason),
        }
    }
    Ok(None)
}

pub fn assert_open(name: &str, sequent: &Sequent, goal: usize) {
    let full = prover::Options::default();
    let options = if crate::is_long() { full } else { prover::Options { effort: QUICK_EFFORT, ..full } };
    let alone = Sequent { hypotheses: sequent.hypotheses.clone(), goals: vec![sequent.goals[goal]] };
    let attempt = prover::prove(&alone.canonical().sequent, solver::from_env(), &options).unwrap();
    assert_eq!(attempt.proved, [false], "a false goal of `{name}` was proved");
}

#[test]
fn no_wrong_program_of_the_other_tests_is_proved() {
    let tests = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests");
    let records = Path::new(env!("CARGO_TARGET_TMPDIR")).join("soundness-falsehoods");
    let mut count = 0;
    for folder in ["verdicts/cases", "ui/obligations", "ui/paper"] {
        let files = fs::read_dir(tests.join(folder)).unwrap().map(|entry| entry.unwrap().path());
        for file in files.filter(|file| file.extension().is_some_and(|extension| extension == "rs")) {
            // Many of these files do not compile, but each function that can be lowered is recorded all the same.
            let mut rustc = recording(&records);
            rustc.args(["--crate-type=lib", "--emit=metadata", "--out-dir"]).arg(&records).arg(&file).output().unwrap();
            for record::Record { function, .. } in record::read(&records).unwrap() {
                if let Ok(Some((sequent, goal))) = with_big_stack(|| refuted(&function, 4)) {
                    assert_open(&function.name, &sequent, goal);
                    count += 1;
                }
            }
        }
    }
    assert!(count > 100, "only {count} wrong programs were found");
}
