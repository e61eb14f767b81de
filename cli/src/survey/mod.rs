//! `cargo tarski survey`: which functions of any crate fit, and whether those can panic.

mod packages;
mod report;

use std::collections::HashMap;

use anyhow::Result;
use tarski_front::survey::{Surveyed, survey};
use tarski_vcgen::build::Build;
use tarski_vcgen::driver::{Driver, Findings, Shown, trusts};
use tarski_vcgen::ir::Function;
use tarski_vcgen::report::Verdict;
use tarski_vcgen::solver::Choice;

use crate::cargo::Packages;
use crate::output::{bar, print};
use crate::solver;

#[derive(clap::Args)]
pub struct Options {
    /// Only the functions whose names contain this
    filter: Option<String>,
    /// Print JSON in place of the table
    #[arg(long)]
    json: bool,
    /// Say only what fits, and start no solver
    #[arg(long)]
    no_proofs: bool,
    #[command(flatten)]
    threads: solver::Threads,
    #[command(flatten)]
    solver: solver::Options,
    #[command(flatten)]
    packages: Packages,
}

/// What has been found out about a function that fits.
pub struct Judgement {
    pub verdict: Verdict,
    /// If it is refuted.
    pub failure: Option<Failure>,
    pub trusts: Vec<String>,
}

/// A claim, and the arguments for which it fails.
pub struct Failure {
    pub claim: String,
    pub inputs: Vec<(String, Shown)>,
}

pub struct Row {
    pub function: Surveyed,
    pub judgement: Option<Judgement>,
}

pub fn run(options: &Options) -> Result<bool> {
    let (crates, folder) = packages::crates(&options.packages)?;
    let solver = if options.no_proofs { None } else { Some(options.solver.find(Choice::from_env())?.0) };
    let mut rows = Vec::new();
    for krate in &crates {
        let progress = bar("reading", 0);
        let functions = survey(krate, &Build, &|steps, name| {
            progress.set_length(steps as u64);
            progress.set_message(name.to_owned());
            progress.inc(1);
        });
        progress.finish_and_clear();
        let is_wanted = |it: &Surveyed| it.name.contains(options.filter.as_deref().unwrap_or_default());
        let mut judgements = match &solver {
            Some(solver) => judge(&functions, is_wanted, Driver::new(&**solver, &options.threads.jobs())),
            None => HashMap::new(),
        };
        let wanted = functions.into_iter().enumerate().filter(|(_, it)| is_wanted(it));
        rows.extend(wanted.map(|(at, function)| Row { function, judgement: judgements.remove(&at) }));
    }
    print(&if options.json { report::document(&rows, &folder) } else { report::table(&rows, &folder) })?;
    Ok(true)
}

/// Verifies the wanted functions that fit, and all that they call. The keys are their positions.
fn judge(functions: &[Surveyed], is_wanted: impl Fn(&Surveyed) -> bool, driver: Driver) -> HashMap<usize, Judgement> {
    let fitting = functions.iter().enumerate().filter_map(|(at, it)| Some((at, it.function.as_ref()?)));
    let by_key: HashMap<&str, (usize, &Function)> = fitting.clone().map(|it| (it.1.key.as_str(), it)).collect();
    let callees =
        |function: &Function| Vec::from_iter(function.callees.iter().map(|it| by_key.get(it.key.as_str()).copied()));
    let (mut needed, mut pending) =
        (HashMap::new(), Vec::from_iter(fitting.filter(|(at, _)| is_wanted(&functions[*at]))));
    while let Some((at, function)) = pending.pop() {
        if needed.insert(at, function).is_none() {
            pending.extend(callees(function).into_iter().flatten());
        }
    }
    let progress = bar("verifying", needed.len());
    let examined = driver.jobs.map(Vec::from_iter(needed.clone()), |(at, function)| {
        progress.set_message(function.name.clone());
        let findings = driver.examine(function);
        progress.inc(1);
        (at, judged(function, findings))
    });
    progress.finish_and_clear();

    // No verdict is stronger than a callee's. That a callee can fail does not show that its caller can.
    let mut judgements: HashMap<usize, Judgement> = examined.into_iter().collect();
    let mut callers = HashMap::<Option<usize>, Vec<usize>>::new();
    for (&at, function) in &needed {
        callees(function).into_iter().for_each(|callee| callers.entry(callee.map(|it| it.0)).or_default().push(at));
    }
    let mut pending = Vec::from_iter(callers.keys().copied());
    while let Some(callee) = pending.pop() {
        let limit = callee.map_or(Verdict::Unknown, |at| judgements[&at].verdict.max(Verdict::Unknown));
        for &at in callers.get(&callee).into_iter().flatten() {
            if let Some(caller) = judgements.get_mut(&at).filter(|it| it.failure.is_none() && limit < it.verdict) {
                caller.verdict = limit;
                pending.push(Some(at));
            }
        }
    }
    judgements
}

/// A counterexample that no run is known to reach only shows that an annotation is missing.
fn judged(function: &Function, findings: Findings) -> Judgement {
    let run = findings.counterexample.filter(|it| it.is_run);
    let failure = run.map(|it| Failure { claim: format!("{}: {}", it.kind.failure(), it.goal), inputs: it.inputs });
    let is_unsettled = findings.verdict == Verdict::Refuted && failure.is_none();
    Judgement {
        verdict: if is_unsettled { Verdict::Unknown } else { findings.verdict },
        failure,
        trusts: trusts(function),
    }
}
