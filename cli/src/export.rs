//! `cargo tarski export`.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::Mutex;

use anyhow::{Context, Result, anyhow, bail};
use serde::Serialize;
use serde_json::{Value, json};
use tarski_vcgen::driver::{Driver, Exchange, Jobs, Purpose};
use tarski_vcgen::hoare::conditions;
use tarski_vcgen::ir::Printer;
use tarski_vcgen::report::place;
use tarski_vcgen::smt::Status;
use tarski_vcgen::store::digest::fingerprint;
use tarski_vcgen::store::write_atomically;

use crate::project::Selection;
use crate::verify::{Checked, Locks, complain, verify};
use crate::{count, dimacs, print};

const CADICAL_SECONDS: &str = "1800";

#[derive(clap::Args)]
pub struct Options {
    /// The folder to write to
    dir: PathBuf,
    /// Only the functions with this in their names, and those that they call
    filter: Option<String>,
    /// Write the clauses without refutations, so that cadical is not needed
    #[arg(long)]
    no_drat: bool,
    #[command(flatten)]
    selection: Selection,
}

/// A query in the manifest.
#[derive(Serialize, PartialEq, Eq, PartialOrd, Ord)]
struct Exported {
    purpose: &'static str,
    size: Option<u32>,
    smt2: String,
    status: String,
    goals: Vec<String>,
    cnf: Option<String>,
    drat: Option<String>,
}

pub fn run(options: &Options) -> Result<bool> {
    if !options.no_drat {
        let found = Command::new("cadical").arg("--version").output();
        found.context("cannot run `cadical`; install it with `apt install cadical`, or pass --no-drat")?;
    }
    let project = options.selection.load()?;
    let Some(selected) = project.select(options.filter.as_deref()) else { return Ok(false) };
    let (solver, jobs) = (options.selection.solver(&project)?, Jobs::at_most(project.threads));
    let version = solver.version().map_err(|reason| anyhow!(reason))?;

    let written = Mutex::new(Vec::new());
    let observe = |exchange: &Exchange| {
        let Some(exported) = export(exchange, options).transpose() else { return };
        let exported = exported.map(|exported| (exchange.topic.function.key.clone(), exported));
        written.lock().expect("pushing cannot panic").push(exported);
    };
    let driver = Driver { observer: Some(&observe), ..Driver::new(&*solver, &jobs) };
    let everything = crate::verify::with_callees(&project, &selected);
    let checked = verify(&project, &everything, driver, Locks::Inferred);
    let written: Result<Vec<_>> = written.into_inner().expect("pushing cannot panic").into_iter().collect();
    let mut written = written.with_context(|| format!("cannot export to {}", options.dir.display()))?;
    written.sort();
    written.dedup();

    let function = |Checked { record, report, .. }: &Checked| {
        let queries = written.iter().filter(|(owner, _)| *owner == record.function.key).map(|(_, exported)| exported);
        json!({
            "package": record.package,
            "crate": record.krate,
            "name": record.function.name,
            "place": record.function.sites.first(),
            "fingerprint": fingerprint(&record.function, &conditions(&record.function)),
            "verdict": report.verdict.to_string(),
            "trusts": report.trusts,
            "queries": queries.collect::<Vec<_>>(),
        })
    };
    let functions: Vec<Value> = checked.iter().map(function).collect();
    let manifest =
        json!({ "format": 1, "tarski": env!("CARGO_PKG_VERSION"), "solver": version, "functions": functions });
    // The manifest comes last, so that a bundle which has one is complete.
    let path = options.dir.join("manifest.json");
    write_atomically(&path, format!("{manifest:#}\n").as_bytes())
        .with_context(|| format!("cannot write {}", path.display()))?;
    let refutations = count(written.iter().filter(|(_, exported)| exported.drat.is_some()).count(), "refutation");
    print(&format!("wrote {} and {refutations} to {}\n", count(written.len(), "SMT-LIB file"), options.dir.display()))?;
    Ok(complain(&checked))
}

fn export(exchange: &Exchange, options: &Options) -> Result<Option<Exported>> {
    let (topic, folder) = (exchange.topic, &options.dir);
    let (purpose, size) = match topic.purpose {
        Purpose::Bounded(size) => ("bounded", Some(size)),
        Purpose::AllSizes => ("all-sizes", None),
        Purpose::Instance(size) => ("instance", Some(size)),
        // No verdict rests on it.
        Purpose::Guess => return Ok(None),
    };
    let smt2 = exchange.dump(folder)?;
    let (mut cnf, mut drat) = (None, None);
    if let (Purpose::Bounded(_), Status::Unsat) = (topic.purpose, exchange.status())
        && let Some(clauses) = dimacs::clauses(exchange.query)
    {
        let sibling = |extension: &str| format!("{}{extension}", smt2.trim_end_matches("smt2"));
        let path = folder.join(cnf.insert(sibling("cnf")));
        write_atomically(&path, clauses.as_bytes())?;
        if !options.no_drat {
            refute(&path, &folder.join(drat.insert(sibling("drat"))))?;
        }
    }
    let printer = Printer::new(topic.names);
    let goals = topic.obligations.iter().map(|goal| {
        format!("{}: {} ({})", place(topic.function, goal.site), printer.formula(goal.shown), goal.kind.claim())
    });
    Ok(Some(Exported { purpose, size, smt2, status: exchange.status().to_string(), goals: goals.collect(), cnf, drat }))
}

fn refute(clauses: &Path, proof: &Path) -> Result<()> {
    let scratch = tempfile::tempdir()?;
    let draft = scratch.path().join("proof.drat");
    let mut cadical = Command::new("cadical");
    cadical.args(["-q", "--no-binary", "-t", CADICAL_SECONDS]).arg(std::path::absolute(clauses)?).arg(&draft);
    match cadical.stdout(Stdio::null()).status()?.code() {
        Some(20) => Ok(write_atomically(proof, &fs::read(draft)?)?),
        Some(10) => bail!("cadical satisfies {}, which the SMT solver refuted", clauses.display()),
        _ => bail!("cadical gives no answer for {}", clauses.display()),
    }
}
