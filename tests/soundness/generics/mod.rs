//! Random programs that use generics, traits, closures, boxes and `&mut` results. The model of each must run as the
//! compiled function does.

use fastrand::Rng;

use crate::matching;
use crate::workshop::{Batch, Case, Product};

const PROGRAMS: usize = 24;
const ATTEMPTS: usize = 24;

/// Past this depth, a phrase is written in a way that has no holes, or as few as can be drawn.
const DEPTH: usize = 2;

fn read(name: &str) -> String {
    std::fs::read_to_string(format!("{}/tests/soundness/generics/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn program(rng: &mut Rng, grammar: &str) -> Case {
    let rules = grammar.lines().filter(|line| !line.starts_with('#'));
    let rules = Vec::from_iter(rules.filter_map(|line| line.split_once(' ')));
    let statements = String::from_iter((0..rng.usize(1..3)).map(|_| format!("    {}\n", phrase(rng, &rules, "s", 0))));
    let source = format!(
        "use tarski::prelude::*;\nuse crate::support::*;\n#[verified]\n#[requires(v.len() >= 2)]\n\
        pub fn f(v: &mut Vec<u8>, mut x: u8, mut y: u8, out: &mut (u8, u8)) -> u8 {{\n\
        {statements}    let z = {};\n    *out = (x, y);\n    z\n}}",
        phrase(rng, &rules, "u", 1)
    );
    Case { source, function: "f".to_owned() }
}

fn phrase(rng: &mut Rng, rules: &[(&str, &str)], kind: &str, depth: usize) -> String {
    let ways = Vec::from_iter(rules.iter().filter(|rule| rule.0 == kind).map(|rule| rule.1));
    let drawn = (0..1 + depth.saturating_sub(DEPTH - 1).pow(2) * 3).map(|_| ways[rng.usize(..ways.len())]);
    let way = drawn.min_by_key(|way| way.matches('$').count()).expect("a way");
    let mut pieces = way.split('$');
    let head = pieces.next().unwrap_or_default().to_owned();
    pieces.fold(head, |text, piece| text + &phrase(rng, rules, &piece[..1], depth + 1) + &piece[1..])
}

#[test]
fn generic_code_and_closures_run_as_their_model_says() {
    let (mut returned, mut panicked, mut undecided, mut faults) = (0, 0, 0, Vec::new());
    for seed in crate::rounds() {
        let mut rng = Rng::with_seed(seed);
        let cases = Vec::from_iter((0..PROGRAMS).map(|_| program(&mut rng, &read("grammar.txt"))));
        let support = [("support".to_owned(), read("support.txt"))];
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
