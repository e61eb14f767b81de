//! `cargo tarski doctor`.

use std::process::Command;

use anyhow::{Result, anyhow, ensure};
use tarski_vcgen::smt::{Expr, Query, Sort, Value};
use tarski_vcgen::solver::{Choice, Outcome};

use crate::output::print;
use crate::solver;

const OLDEST_Z3: [u32; 3] = [4, 8, 12];

pub fn run(options: &solver::Options) -> Result<bool> {
    print(&format!("cargo-tarski {}\n", env!("CARGO_PKG_VERSION")))?;
    let health = examine(options);
    match &health {
        Ok(found) => print(&format!("solver:  {found}\n"))?,
        Err(fault) => print(&format!("solver:  {}\n", fault.to_string().replace('\n', "\n         ")))?,
    }
    for (program, purpose) in [("cvc5", "`recheck --solver cvc5`"), ("cadical", "the refutations of `export`")] {
        let output = Command::new(program).arg("--version").output().ok();
        let found = match output.as_ref().and_then(|output| str::from_utf8(&output.stdout).ok()?.lines().next()) {
            Some(version) => version.to_owned(),
            None => format!("not found; only {purpose} would need it: `apt install {program}`"),
        };
        print(&format!("{:8} {found}\n", format!("{program}:")))?;
    }
    if std::env::var_os("TARSKI_VERIFY").is_some_and(|value| value == "off") {
        print("TARSKI_VERIFY is off, so builds verify nothing\n")?;
    }
    Ok(health.is_ok())
}

fn examine(options: &solver::Options) -> Result<String> {
    let (solver, place) = options.find(Choice::from_env())?;
    let version = solver.version().map_err(|reason| anyhow!(reason))?;
    if let Some(number) = version.strip_prefix("Z3 ") {
        let release: Vec<u32> = number.split(['.', ' ']).map_while(|part| part.parse().ok()).collect();
        ensure!(
            release[..] >= OLDEST_Z3[..],
            "{version} ({place}) is too old\n`pip install z3-solver` has a newer one"
        );
    }
    let (x, mut query) = (Expr::constant("x", Sort::Int), Query::default());
    query.assert((x.clone() + x.clone()).equals(Expr::int(6)));
    query.want(x.clone());
    let first = solver.check(&query, 1_000_000).outcome;
    query.assert(x.below(Expr::int(3)));
    let answers = [first, solver.check(&query, 1_000_000).outcome];
    let expected = [Outcome::Sat(vec![Value::Int(3.into())]), Outcome::Unsat];
    ensure!(answers == expected, "{version} ({place}) gets two easy queries wrong: {answers:?}");
    Ok(format!("{version} ({place}), which answers correctly"))
}
