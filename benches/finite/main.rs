//! The Boolean-array engine beside the textbook encoding, on the obligations of `examples/union_find`.
//!
//! `cargo bench --profile dev --bench finite` builds the engine unoptimised, as a user's build does. After `--`, names
//! choose among the functions, and `--engine` leaves out the baseline, which takes many minutes.

mod baseline;

use std::path::Path;
use std::process::Command;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};
use std::{env, fs};

use tarski_vcgen::ir::{Function, Term};
use tarski_vcgen::sequent::Sequent;
use tarski_vcgen::smt::{Query, Setting};
use tarski_vcgen::solver::{self, Answer, Outcome, Solver};
use tarski_vcgen::store::record;
use tarski_vcgen::{build, finite, hoare};

const FUNCTIONS: [&str; 6] =
    ["find_set", "path_compression", "find_path_splitting", "find_path_halving", "union_sets", "union_sets_by_rank"];

/// The size at which the two are compared.
const NODES: u32 = 6;
/// The engine is not tried past this size.
const MOST_NODES: u32 = 16;
const CUT_OFF_MILLISECONDS: &str = "60000";
const NO_BUDGET: u64 = u32::MAX as u64;

/// Adds up the solver's resource units, which do not depend on the machine or its load.
#[derive(Default)]
struct Metered(AtomicU64);

impl Solver for Metered {
    fn check(&self, query: &Query, budget: u64) -> Answer {
        let mut query = query.clone();
        query.set(Setting::Z3("timeout", CUT_OFF_MILLISECONDS));
        let answer = solver::from_env().check(&query, budget);
        self.0.fetch_add(answer.spent.unwrap_or(0), Relaxed);
        answer
    }
}

fn main() {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let has = |word: &str| arguments.iter().any(|argument| argument == word);
    let functions = recorded();
    let chosen = FUNCTIONS.into_iter().filter(|name| has(name) || !FUNCTIONS.into_iter().any(has));
    for name in chosen {
        let sequents = sequents(functions.iter().find(|function| function.name == name).expect(name));
        agree(&sequents);
        if has("--engine") {
            let figures = [NODES, 9, 12].into_iter().take(if name.starts_with("union") { 2 } else { 3 }).map(|size| {
                let (time, units) = engine(&sequents, size).expect("an answer");
                format!("{size:>2} nodes {time:>8.1?} {units:>9} units")
            });
            println!("{name:<20} {}", figures.collect::<Vec<_>>().join(" | "));
        } else {
            compare(name, &sequents);
        }
    }
}

fn recorded() -> Vec<Function> {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("finite-{}", std::process::id()));
    fs::create_dir_all(&folder)
        .and_then(|()| record::request(&folder, record::Reading::AsTheirAuthor, record::Width::OfTheTarget))
        .expect("a folder for records");
    let mut cargo = Command::new(env!("CARGO"));
    let status = cargo.args(["check", "--quiet", "--example", "union_find"]).env(build::RECORD, &folder).status();
    assert!(status.expect("cargo").success(), "the example does not compile");
    let records = record::read(&folder).expect("records");
    fs::remove_dir_all(folder).expect("a folder of our own");
    records.into_iter().map(|record| record.function).collect()
}

/// Neither side is given a goal that is one of its hypotheses.
fn sequents(function: &Function) -> Vec<Sequent> {
    let sequent = |group: tarski_vcgen::obligation::Group| {
        let goals = group.obligations.iter().map(|obligation| obligation.goal);
        let hypotheses = group.hypotheses.to_vec();
        let goals = goals.filter(|goal| goal.as_bool() != Some(true) && !hypotheses.contains(goal)).collect();
        Sequent { hypotheses, goals }.canonical().sequent
    };
    hoare::conditions(function).groups.into_iter().map(sequent).filter(|sequent| !sequent.goals.is_empty()).collect()
}

/// The two encodings must give the same answers, also when a hypothesis is missing and goals become false.
fn agree(sequents: &[Sequent]) {
    for (Sequent { hypotheses, goals }, size) in sequents.iter().flat_map(|sequent| [(sequent, 2), (sequent, 3)]) {
        for missing in 0..=hypotheses.len() {
            let kept = hypotheses.iter().enumerate().filter(|(at, _)| *at != missing);
            let weaker = Sequent { hypotheses: kept.map(|(_, &term)| term).collect(), goals: goals.clone() };
            let query = baseline::query(&weaker.hypotheses, Term::all(goals.clone()), size as usize);
            let solver = Metered::default();
            match (solver.check(&query, NO_BUDGET).outcome, finite::check(&weaker, size, &solver, NO_BUDGET)) {
                (Outcome::Unsat, finite::Outcome::Holds)
                | (Outcome::Sat(_), finite::Outcome::Counterexample { .. }) => {}
                answers => panic!("{answers:?} at size {size} for {weaker:#?}"),
            }
        }
    }
}

/// The time and the resource units for all obligations at one size, encoding included. `None` if one is cut off.
fn engine(sequents: &[Sequent], size: u32) -> Option<(Duration, u64)> {
    let (solver, start) = (Metered::default(), Instant::now());
    for sequent in sequents {
        match finite::check(sequent, size, &solver, NO_BUDGET) {
            finite::Outcome::Holds => {}
            finite::Outcome::Unknown(_) => return None,
            outcome => panic!("{outcome:?}"),
        }
    }
    Some((start.elapsed(), solver.0.into_inner()))
}

fn compare(name: &str, sequents: &[Sequent]) {
    let (start, mut queries, mut cut_off) = (Instant::now(), 0, 0);
    for Sequent { hypotheses, goals } in sequents {
        for &goal in goals {
            queries += 1;
            match Metered::default().check(&baseline::query(hypotheses, goal, NODES as usize), NO_BUDGET).outcome {
                Outcome::Unsat => {}
                Outcome::Unknown(_) => cut_off += 1,
                outcome => panic!("{outcome:?}"),
            }
        }
    }
    let textbook = start.elapsed();
    let tuned = (0..5).map(|_| engine(sequents, NODES).expect("an answer").0).min().expect("five runs");

    // A bound means every size up to it, so the times add up.
    let start = Instant::now();
    let in_time = |&size: &u32| engine(sequents, size).is_some() && start.elapsed() <= textbook;
    let reached = (1..=MOST_NODES).take_while(in_time).count() as u32;
    println!(
        "{name:<20} at {NODES} nodes: baseline {textbook:.2?} ({cut_off} of {queries} queries cut off at 60 s), engine \
         {tuned:.1?}, {:.0} times faster; in the baseline's time it checks sizes 1 to {reached}{}",
        textbook.as_secs_f64() / tuned.as_secs_f64(),
        if reached == MOST_NODES { ", and no more are tried" } else { "" },
    );
}
