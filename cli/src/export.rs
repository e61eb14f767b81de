//! `cargo tarski export`.

use std::collections::HashSet;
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
use tarski_vcgen::report::{Verdict, place};
use tarski_vcgen::smt::{Setting, Status};
use tarski_vcgen::solver::{Choice, Solver};
use tarski_vcgen::store::digest::fingerprint;
use tarski_vcgen::store::write_atomically;

use crate::project::Selection;
use crate::refute::{self, Gap};
use crate::verify::{Checked, Locks, complain, verify, with_callees};
use crate::{count, dimacs, print};

const CADICAL_SECONDS: &str = "1800";
/// Z3 searches in another way when it keeps a proof, so it gets this many times the budget.
const PROOF_BUDGET: u64 = 4;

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
    certificate: Option<String>,
    /// Why an `unsat` query has none.
    gap: Option<String>,
    /// Whether the verdict may rest on its being `unsat`.
    needed: bool,
    #[serde(skip)]
    only_bounds: bool,
}

/// The means of finding certificates.
struct Certifier<'a> {
    /// The first that gives proofs is asked for them.
    solvers: Vec<&'a dyn Solver>,
    effort: u64,
}

impl Certifier<'_> {
    fn certificate(&self, exchange: &Exchange) -> Result<String, Gap> {
        let prove = |attempt: u32| {
            let mut query = exchange.query.clone();
            // That tactic keeps no proof.
            query.settings.retain(|setting| *setting != Setting::Z3Tactic("qsat"));
            query.settings.extend((attempt > 0).then_some(Setting::Seed(attempt)));
            let budget = exchange.budget.saturating_mul(PROOF_BUDGET * self.effort);
            let proof = self.solvers.iter().find_map(|solver| solver.proof(&query, budget));
            proof.unwrap_or_else(|| Err("there is no `z3` on PATH or in TARSKI_Z3".to_owned()))
        };
        refute::certificate(&exchange.file(), refute::EFFORT * self.effort, prove)
    }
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

    let z3 = project.records.first().and_then(|it| Choice { command: None, ..it.solver.clone() }.find().ok());
    let solvers = [&*solver].into_iter().chain(z3.as_ref().map(|z3| z3 as &dyn Solver)).collect();
    let certifier = Certifier { solvers, effort: options.effort.into() };

    let written = Mutex::new(Vec::new());
    let observe = |exchange: &Exchange| {
        let Some(exported) = export(exchange, options, &certifier).transpose() else { return };
        let exported = exported.map(|exported| (exchange.topic.function.key.clone(), exported));
        written.lock().expect("pushing cannot panic").push(exported);
    };
    let driver = Driver { observer: Some(&observe), ..Driver::new(&*solver, &jobs) };
    let everything = with_callees(&project, &selected);
    let checked = verify(&project, &everything, driver, Locks::Inferred);
    let written: Result<Vec<_>> = written.into_inner().expect("pushing cannot panic").into_iter().collect();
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

fn export(exchange: &Exchange, options: &Options, certifier: &Certifier) -> Result<Option<Exported>> {
    let (topic, folder) = (exchange.topic, &options.dir);
    let (purpose, size) = match topic.purpose {
        Purpose::Bounded(size) => ("bounded", Some(size)),
        Purpose::AllSizes if exchange.is_sample => ("instance", None),
        Purpose::AllSizes => ("all-sizes", None),
        Purpose::Instance(size) => ("instance", Some(size)),
        // No verdict rests on it.
        Purpose::Guess => return Ok(None),
    };
    let smt2 = exchange.dump(folder)?;
    let sibling = |extension: &str| format!("{}{extension}", smt2.trim_end_matches("smt2"));
    let (mut cnf, mut drat, mut certificate, mut gap) = (None, None, None, None);
    if let (Purpose::Bounded(_), Status::Unsat) = (topic.purpose, exchange.status())
        && let Some(clauses) = dimacs::clauses(exchange.query)
    {
        let path = folder.join(cnf.insert(sibling("cnf")));
        write_atomically(&path, clauses.as_bytes())?;
        if !options.no_drat {
            write_drat(&path, &folder.join(drat.insert(sibling("drat"))))?;
        }
    }
    if exchange.status() == Status::Unsat {
        match (!options.no_certificates).then(|| certifier.certificate(exchange)) {
            Some(Ok(text)) => write_atomically(&folder.join(certificate.insert(sibling("cert"))), text.as_bytes())?,
            Some(Err(reason)) => gap = Some(reason.to_string()),
            None => gap = Some("none was sought".to_owned()),
        }
    }
    let printer = Printer::new(topic.names);
    let goals = topic.obligations.iter().map(|goal| {
        format!("{}: {} ({})", place(topic.function, goal.site), printer.formula(goal.shown), goal.kind.claim())
    });
    let (status, goals) = (exchange.status().to_string(), goals.collect());
    // No verdict rests on there being no instance.
    let needed =
        exchange.status() == Status::Unsat && !exchange.is_sample && !matches!(topic.purpose, Purpose::Instance(_));
    let only_bounds = topic.only_bounds;
    Ok(Some(Exported { purpose, size, smt2, status, goals, cnf, drat, certificate, gap, needed, only_bounds }))
}

fn write_drat(clauses: &Path, proof: &Path) -> Result<()> {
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
