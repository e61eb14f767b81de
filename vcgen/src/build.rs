//! What the macro and the generated tests call. The environment is read here.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{LazyLock, OnceLock};
use std::{env, io};

use serde::Deserialize;
use tarski_core::verifier::{Recording, Verifier};
pub use tarski_tokens::host::RECORD;
use tarski_tokens::host::{is_for_a_user, package, variable};
use tarski_tokens::seal::Seal;

use crate::driver::{Driver, Exchange, Findings, Jobs, certificate, conclude, trusts, with_big_stack};
use crate::ir::{Function, SiteId, Term, Var};
use crate::report::{Diagnostic, Report, Verdict};
use crate::solver::{self, Solver};
use crate::store::cache::Cache;
use crate::store::lock::{self, Lock};
use crate::store::record;
use crate::{folders, log};

/// The environment variables that influence a build.
const VARIABLES: &[&str] =
    &["TARSKI_Z3", "TARSKI_SOLVER", "TARSKI_DUMP", "TARSKI_LOG", "TARSKI_VERIFY", "TARSKI_TIMEOUT", "DOCS_RS", RECORD];

/// The resource units that a generated test spends past the bound, unless `TARSKI_TEST_BUDGET` says otherwise.
const TEST_BUDGET: u64 = 300_000;

static LOCK: LazyLock<Result<Option<Lock>, lock::Error>> =
    LazyLock::new(|| package().map_or(Ok(None), |folder| Lock::read(&folder)));

/// The verifier, as the environment of a build sets it up.
pub struct Build;

impl Verifier for Build {
    fn verify(&self, function: &Function, is_sealed: bool) -> Report {
        verify(function, is_sealed)
    }

    fn has_first_lock(&self) -> bool {
        let is_rechecked =
            variable(RECORD).is_some_and(|it| record::reading(Path::new(&it)) == record::Reading::AsDependencies);
        (is_for_a_user() || is_rechecked) && matches!(&*LOCK, Ok(Some(lock)) if lock.meaning < lock::MEANING)
    }

    fn certified(&self, function: &Function) -> Report {
        let lock = LOCK.as_ref().ok().and_then(Option::as_ref);
        let entry = lock.and_then(|lock| with_big_stack(|| certificate(lock, function, false)));
        conclude(function, &Findings::bare(entry.map_or(Verdict::Unknown, |entry| entry.verdict)))
    }

    fn measure_of(&self, parameters: &[Var], given: &[Term], falls: &mut dyn FnMut(Term) -> Term) -> Option<Term> {
        crate::infer::measure_of(parameters, given, falls)
    }

    fn recording(&self) -> Recording {
        match variable(RECORD) {
            None => Recording::Off,
            Some(folder) if record::swaps_width(Path::new(&folder)) => Recording::OfTheOtherWidth,
            Some(_) => Recording::On,
        }
    }

    fn record_seal(&self, seal: &Seal) -> Result<(), String> {
        let folder = variable(RECORD).unwrap_or_default();
        record::write_seal(Path::new(&folder), seal).map_err(|cause| format!("cannot use {RECORD}: {cause}"))
    }

    fn inputs(&self) -> (&[&str], Vec<PathBuf>) {
        (VARIABLES, Vec::from_iter(package().map(|folder| folder.join(lock::FILE)).filter(|path| path.is_file())))
    }
}

fn verify(function: &Function, is_sealed: bool) -> Report {
    static WARNED: AtomicBool = AtomicBool::new(false);
    let unverified = |diagnostic: Option<Diagnostic>| Report {
        verdict: Verdict::Unknown,
        trusts: trusts(function),
        diagnostics: Vec::from_iter(diagnostic),
    };
    let once = |text: String| (!WARNED.swap(true, Ordering::Relaxed)).then(|| Diagnostic::warning(SiteId(0), text));
    let error = |text: String| unverified(Some(Diagnostic::error(SiteId(0), text)));

    if let Some(folder) = variable(RECORD) {
        return match with_big_stack(|| record::write(Path::new(&folder), function, is_sealed)) {
            Ok(()) => unverified(None),
            Err(cause) => error(format!("cannot use {RECORD}: {cause}")),
        };
    }
    match variable("TARSKI_VERIFY") {
        Some(value) if value == "off" => {
            return unverified(once("nothing in this crate is verified, because TARSKI_VERIFY=off".to_owned()));
        }
        Some(value) if value != "on" => return error(format!("TARSKI_VERIFY must be `on` or `off`, not {value:?}")),
        _ => {}
    }
    log::start();
    let mut report = with_big_stack(|| in_build(function, is_sealed, LOCK.as_ref().ok().and_then(Option::as_ref)));
    match &*LOCK {
        Err(fault) if report.passes() => report.diagnostics.extend(once(format!("{fault}; it is ignored"))),
        Err(fault) => report.diagnostics[0].message += &format!("\n{fault}"),
        Ok(_) => {}
    }
    report
}

fn in_build(function: &Function, is_sealed: bool, lock: Option<&Lock>) -> Report {
    static JOBS: LazyLock<Jobs> = LazyLock::new(Jobs::of_cargo);
    static CACHE: LazyLock<Option<Cache>> = LazyLock::new(|| {
        let cache = Cache::new(folders::build()?, &solver::from_env().identity());
        Some(cache.of_crate(&env::var("CARGO_CRATE_NAME").unwrap_or_default()))
    });

    if let Some(entry) = lock.filter(|_| is_for_a_user()).and_then(|lock| certificate(lock, function, is_sealed)) {
        tracing::info!(function = function.name, verdict = %entry.verdict, "taken from the lock");
        return conclude(function, &Findings::bare(entry.verdict));
    }
    dumping(Driver { cache: CACHE.as_ref(), lock, ..Driver::new(solver::from_env(), &JOBS) }, function)
}

/// The solver's part of the generated test of a function, which is given as JSON. Returns it with its verdict.
pub fn test(function: &str) -> Result<(Function, Verdict), String> {
    test_with(solver::from_env(), function)
}

/// The same with another solver.
pub fn test_with(solver: &dyn Solver, function: &str) -> Result<(Function, Verdict), String> {
    let extra_budget = match variable("TARSKI_TEST_BUDGET") {
        Some(value) => {
            value.to_str().and_then(|units| units.parse().ok()).ok_or("TARSKI_TEST_BUDGET must be a number")?
        }
        None => TEST_BUDGET,
    };
    let run = || {
        let given = Function::deserialize(&mut record::unlimited(function)).map_err(|error| error.to_string())?;
        let mut function = given.clone();
        // Only a build that verified nothing gets past a callee without a verdict, and that callee has its own test.
        for callee in function.callees.iter_mut().filter(|callee| callee.verdict == Verdict::Unknown) {
            callee.verdict = Verdict::Proved;
        }
        let lock = LOCK.as_ref().ok().and_then(Option::as_ref).map(Lock::only_inferred);
        // The test harness already runs one test on each core.
        let report =
            dumping(Driver { extra_budget, lock: lock.as_ref(), ..Driver::new(solver, &Jobs::at_most(1)) }, &function);
        let rendered = report.diagnostics.iter().map(|diagnostic| diagnostic.render(&function));
        if report.passes() { Ok((given, report.verdict)) } else { Err(rendered.collect()) }
    };
    log::start();
    with_big_stack(run)
}

/// Verifies a function, and with `TARSKI_DUMP` writes out each query, even those that the cache would spare.
fn dumping(driver: Driver, function: &Function) -> Report {
    let Some(folder) = variable("TARSKI_DUMP").map(PathBuf::from) else {
        return conclude(function, &driver.examine(function));
    };
    let Some(folder) = folders::anchored(&folder) else {
        let mut report = conclude(function, &driver.examine(function));
        report.diagnostics.push(Diagnostic::error(SiteId(0), format!("TARSKI_DUMP: {}", folders::unanchored(&folder))));
        return report;
    };
    let fault: OnceLock<io::Error> = OnceLock::new();
    let dump = |exchange: &Exchange| drop(exchange.dump(&folder).map_err(|error| fault.set(error)));
    let mut report = conclude(function, &Driver { cache: None, observer: Some(&dump), ..driver }.examine(function));
    if let Some(error) = fault.get() {
        let message = format!("cannot write to the TARSKI_DUMP folder {}: {error}", folder.display());
        report.diagnostics.push(Diagnostic::error(SiteId(0), message));
    }
    report
}
