//! The files of one query, and its entry in the manifest.

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};

use anyhow::{Result, bail};
use serde::Serialize;
use tarski_checker::bundle;
use tarski_vcgen::driver::{Exchange, Purpose};
use tarski_vcgen::ir::Printer;
use tarski_vcgen::report::place;
use tarski_vcgen::smt::{Setting, Status};
use tarski_vcgen::solver::Solver;
use tarski_vcgen::store::write_atomically;

use super::dimacs;
use crate::refute::{self, Gap};

const CADICAL_SECONDS: &str = "1800";
/// Z3 searches in another way when it keeps a proof, so it gets this many times the budget.
const PROOF_BUDGET: u64 = 4;

/// A query in the manifest.
#[derive(Serialize, PartialEq, Eq, PartialOrd, Ord)]
pub struct Exported {
    purpose: bundle::Purpose,
    size: Option<u32>,
    pub smt2: String,
    status: bundle::Status,
    goals: Vec<String>,
    cnf: Option<String>,
    pub drat: Option<String>,
    pub certificate: Option<String>,
    /// Why an `unsat` query has none.
    pub gap: Option<String>,
    /// Whether the verdict may rest on its being `unsat`.
    pub needed: bool,
    #[serde(skip)]
    pub only_bounds: bool,
}

/// The means of finding certificates.
pub struct Certifier<'a> {
    /// The first that gives proofs is asked for them.
    pub solvers: Vec<&'a dyn Solver>,
    pub effort: u64,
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

/// What is written of each query, and where.
pub struct Exporter<'a> {
    pub folder: &'a Path,
    pub with_drat: bool,
    /// `None` if no certificates are sought.
    pub certifier: Option<Certifier<'a>>,
}

impl Exporter<'_> {
    pub fn export(&self, exchange: &Exchange) -> Result<Option<Exported>> {
        let (topic, folder) = (exchange.topic, self.folder);
        let (purpose, size) = match topic.purpose {
            Purpose::Bounded(size) => (bundle::Purpose::Bounded, Some(size)),
            Purpose::AllSizes if exchange.is_sample => (bundle::Purpose::Instance, None),
            Purpose::AllSizes => (bundle::Purpose::AllSizes, None),
            Purpose::Instance(size) => (bundle::Purpose::Instance, Some(size)),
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
            if self.with_drat {
                write_drat(&path, &folder.join(drat.insert(sibling("drat"))))?;
            }
        }
        if exchange.status() == Status::Unsat {
            match self.certifier.as_ref().map(|certifier| certifier.certificate(exchange)) {
                Some(Ok(text)) => write_atomically(&folder.join(certificate.insert(sibling("cert"))), text.as_bytes())?,
                Some(Err(reason)) => gap = Some(reason.to_string()),
                None => gap = Some("none was sought".to_owned()),
            }
        }
        let printer = Printer::new(topic.names);
        let goals = topic.obligations.iter().map(|goal| {
            format!("{}: {} ({})", place(topic.function, goal.site), printer.formula(goal.shown), goal.kind.claim())
        });
        let goals = goals.collect();
        let status = match exchange.status() {
            Status::Sat => bundle::Status::Sat,
            Status::Unsat => bundle::Status::Unsat,
            Status::Unknown => bundle::Status::Unknown,
        };
        // No verdict rests on there being no instance.
        let needed =
            exchange.status() == Status::Unsat && !exchange.is_sample && !matches!(topic.purpose, Purpose::Instance(_));
        let only_bounds = topic.only_bounds;
        Ok(Some(Exported { purpose, size, smt2, status, goals, cnf, drat, certificate, gap, needed, only_bounds }))
    }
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
