//! Random programs that use generics, traits, closures, boxes and `&mut` results. The model of each must run as the
//! compiled function does.

use fastrand::Rng;

use crate::grammar::Grammar;
use crate::matching;
use crate::workshop::{Batch, Case, Product};

const PROGRAMS: usize = 24;
const ATTEMPTS: usize = 24;
const DEPTH: usize = 2;

fn program(rng: &mut Rng) -> Case {
    let (grammar, count) = (Grammar::new(include_str!("grammar.txt").lines(), DEPTH), rng.usize(1..3));
    let statements = grammar.statements(rng, count);
    let source = format!(
        "use tarski::prelude::*;\nuse crate::support::*;\n#[verified]\n#[requires(v.len() >= 2)]\n\
        pub fn f(v: &mut Vec<u8>, mut x: u8, mut y: u8, out: &mut (u8, u8)) -> u8 {{\n\
        {statements}    let z = {};\n    *out = (x, y);\n    z\n}}",
        grammar.phrase(rng, "u", 1)
    );
    Case { source, function: "f".to_owned() }
}

#[test]
fn generic_code_and_closures_run_as_their_model_says() {
    let (mut returned, mut panicked, mut undecided, mut faults) = (0, 0, 0, Vec::new());
    for seed in crate::rounds() {
        let mut rng = Rng::with_seed(seed);
        let cases = Vec::from_iter((0..PROGRAMS).map(|_| program(&mut rng)));
        let support = [("support".to_owned(), include_str!("support.txt").to_owned())];
        let batch = Batch::make("generics", &support, &cases, Product::Tests);
        for (at, function) in batch.functions.iter().enumerate() {
            let fault = match function {
                Ok(function) => {
                    let comparison = matching::compare(&batch, at, function, ATTEMPTS);
                    let ended = comparison.matches.iter().filter(|found| found.outputs.is_some()).count();
                    (returned, panicked) = (returned + ended, panicked + comparison.matches.len() - ended);
                    undecided += comparison.undecided;
                    if comparison.undecided > 0 {
                        println!("{} runs are not decided of\n{}", comparison.undecided, cases[at].source);
                    }
                    comparison.faults.into_iter().next().map(|fault| fault.text)
                }
                Err(errors) => Some(format!("it is refused: {errors}")),
            };
            faults.extend(fault.map(|fault| format!("seed {seed}: {fault}\n{}\n", cases[at].source)));
        }
    }
    println!("{returned} runs returned, {panicked} panicked, and {undecided} were not decided");
    faults.sort_by_key(String::len);
    assert!(faults.is_empty(), "{} faults:\n{}", faults.len(), faults.join("\n"));
    assert!(panicked > 0 && returned > panicked && undecided * 4 < returned, "too little was tested");
}
