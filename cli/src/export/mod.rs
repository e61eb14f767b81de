//! `cargo tarski export`.

mod dimacs;
mod query;

use std::collections::HashSet;
use std::path::PathBuf;
use std::process::Command;
use std::sync::{Mutex, PoisonError};

use anyhow::{Context, Result, anyhow};
use query::{Certifier, Exported, Exporter};
use serde_json::{Value, json};
use tarski_vcgen::driver::{Driver, Exchange};
use tarski_vcgen::hoare::conditions;
use tarski_vcgen::report::Verdict;
use tarski_vcgen::solver::{Choice, Solver};
use tarski_vcgen::store::digest::fingerprint;
use tarski_vcgen::store::write_atomically;

use crate::output::{count, print};
use crate::project::Selection;
use crate::verify::{Checked, Locks, complain, verify, with_callees};

#[derive(clap::Args)]
pub struct Options {
    /// The folder to write to
    dir: PathBuf,
    /// Only the functions with this in their names, and those that they call
    filter: Option<String>,
    /// Write the clauses without refutations, so that cadical is not needed
    #[arg(long)]
    no_drat: bool,
    /// Seek no certificates
    #[arg(long)]
    no_certificates: bool,
    /// Seek each certificate this many times as long before giving up
    #[arg(long, value_name = "N", default_value_t = 1, conflicts_with = "no_certificates")]
    #[arg(value_parser = clap::value_parser!(u32).range(1..))]
    effort: u32,
    #[command(flatten)]
    selection: Selection,
}

pub fn run(options: &Options) -> Result<bool> {
    if !options.no_drat {
        let found = Command::new("cadical").arg("--version").output();
        found.context("cannot run `cadical`; install it with `apt install cadical`, or pass --no-drat")?;
    }
    let project = options.selection.load()?;
    let Some(selected) = project.select(options.filter.as_deref()) else { return Ok(false) };
    let (solver, jobs) = (options.selection.solver(&project)?, options.selection.threads.jobs());
    let version = solver.version().map_err(|reason| anyhow!(reason))?;

    let z3 = project.records.first().and_then(|it| Choice { command: None, ..it.solver.clone() }.find().ok());
    let solvers = [&*solver].into_iter().chain(z3.as_ref().map(|z3| z3 as &dyn Solver)).collect();
    let certifier = (!options.no_certificates).then(|| Certifier { solvers, effort: options.effort.into() });
    let exporter = Exporter { folder: &options.dir, with_drat: !options.no_drat, certifier };

    let written = Mutex::new(Vec::new());
    let observe = |exchange: &Exchange| {
        let Some(exported) = exporter.export(exchange).transpose() else { return };
        let exported = exported.map(|exported| (exchange.topic.function.key.clone(), exported));
        written.lock().unwrap_or_else(PoisonError::into_inner).push(exported);
    };
    let driver = Driver { observer: Some(&observe), ..Driver::new(&*solver, &jobs) };
    let everything = with_callees(&project, &selected);
    let checked = verify(&project, &everything, driver, Locks::Inferred);
    let written: Result<Vec<_>> = written.into_inner().unwrap_or_else(PoisonError::into_inner).into_iter().collect();
    let mut written = written.with_context(|| format!("cannot export to {}", options.dir.display()))?;
    let unproved = checked.iter().filter(|checked| checked.findings.verdict != Verdict::Proved);
    let unproved: HashSet<&String> = unproved.map(|checked| &checked.record.function.key).collect();
    written.iter_mut().for_each(|(key, exported)| exported.needed &= !exported.only_bounds || unproved.contains(key));
    written.sort();
    written.dedup();

    let believed = written.iter().filter(|(_, exported)| exported.needed && exported.certificate.is_none());
    let believing: HashSet<&String> = believed.map(|(key, _)| key).collect();
    let is_certified = |(&at, Checked { report, .. }): (&usize, &Checked)| {
        let mut keys = with_callees(&project, &[at]).into_iter().map(|at| &project.records[at].function.key);
        matches!(report.verdict, Verdict::Proved | Verdict::Bounded(_)) && !keys.any(|key| believing.contains(key))
    };
    let certified: Vec<bool> = everything.iter().zip(&checked).map(is_certified).collect();
    let function = |(Checked { record, report, .. }, certified): (&Checked, &bool)| {
        let queries = written.iter().filter(|(owner, _)| *owner == record.function.key).map(|(_, exported)| exported);
        json!({
            "package": record.package,
            "crate": record.krate,
            "name": record.function.name,
            "place": record.function.sites.first(),
            "fingerprint": fingerprint(&record.function, &conditions(&record.function)),
            "verdict": report.verdict.to_string(),
            "trusts": report.trusts,
            "certified": certified,
            "queries": queries.collect::<Vec<_>>(),
        })
    };
    let functions: Vec<Value> = checked.iter().zip(&certified).map(function).collect();
    let manifest =
        json!({ "format": 1, "tarski": env!("CARGO_PKG_VERSION"), "solver": version, "functions": functions });
    // The manifest comes last, so that a bundle which has one is complete.
    let path = options.dir.join("manifest.json");
    write_atomically(&path, format!("{manifest:#}\n").as_bytes())
        .with_context(|| format!("cannot write {}", path.display()))?;
    let refutations = count(written.iter().filter(|(_, exported)| exported.drat.is_some()).count(), "refutation");
    print(&format!("wrote {} and {refutations} to {}\n", count(written.len(), "SMT-LIB file"), options.dir.display()))?;
    if !options.no_certificates {
        print(&coverage(&written, &certified))?;
    }
    Ok(complain(&checked))
}

fn coverage(written: &[(String, Exported)], certified: &[bool]) -> String {
    let needed = Vec::from_iter(written.iter().map(|(_, exported)| exported).filter(|exported| exported.needed));
    let gap = |it: &&Exported| Some(format!("no certificate for {}: {}\n", it.smt2, it.gap.as_ref()?));
    let gaps = Vec::from_iter(needed.iter().filter_map(gap));
    format!(
        "{}{} of {} needed queries have a certificate, and {} of {} functions are wholly certified\n",
        gaps.concat(),
        needed.len() - gaps.len(),
        needed.len(),
        certified.iter().filter(|&&certified| certified).count(),
        certified.len()
    )
}
