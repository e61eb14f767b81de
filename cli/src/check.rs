//! `cargo tarski check`.

use std::path::PathBuf;

use anyhow::{Context, Result};
use serde_json::{Value, json};
use tarski_vcgen::driver::{Driver, LARGEST_BOUND, Snapshot};
use tarski_vcgen::ir::{Level, SiteId};
use tarski_vcgen::report::Severity;

use crate::output::print;
use crate::project::Selection;
use crate::table::table;
use crate::verify::{Checked, Locks, complain, verify};
use crate::{report, reproduce};

#[derive(clap::Args)]
pub struct Options {
    /// Only the functions with this in their names
    filter: Option<String>,
    /// Check up to this size, whatever bound the source gives; `all_sizes` still needs a proof
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=i64::from(LARGEST_BOUND)))]
    bound: Option<u32>,
    /// Print JSON in place of the table
    #[arg(long)]
    json: bool,
    /// Where report.html and the DOT pictures go [default: tarski/report in the target folder, after a refutation]
    #[arg(long, value_name = "DIR")]
    report: Option<PathBuf>,
    #[command(flatten)]
    selection: Selection,
}

pub fn run(options: &Options) -> Result<bool> {
    let mut project = options.selection.load()?;
    let folder = options.report.clone().unwrap_or(project.target.join("tarski").join("report"));
    let (page, unwritable) = (folder.join(report::PAGE), || format!("cannot write to {}", folder.display()));
    let Some(selected) = project.select(options.filter.as_deref()) else {
        if page.exists() {
            report::write(&folder, &project, &[]).with_context(unwritable)?;
        }
        print(&if options.json { document(&[], false) } else { String::new() })?;
        return Ok(false);
    };
    if let Some(bound) = options.bound {
        let functions = project.records.iter_mut().map(|record| &mut record.function);
        let bounded = functions.filter(|function| function.level != Level::AllSizes && !function.trusted);
        bounded.for_each(|function| function.level = Level::Bound(bound));
    }
    let (solver, jobs) = (options.selection.solver(&project)?, options.selection.threads.jobs());
    let cache = project.cache(&*solver);
    let driver = Driver { cache: Some(&cache), ..Driver::new(&*solver, &jobs) };
    let checked = verify(&project, &selected, driver, Locks::AsInBuild);

    let passed = complain(&checked);
    if options.json {
        print(&document(&checked, passed))?;
    } else {
        for test in checked.iter().filter_map(reproduce::test) {
            print(&format!("{test}\n"))?;
        }
        print(&table(&checked))?;
    }
    let is_wanted = options.report.is_some() || checked.iter().any(|it| it.findings.counterexample.is_some());
    // An earlier report would go on showing what has been mended.
    if is_wanted || page.exists() {
        report::write(&folder, &project, &checked).with_context(unwritable)?;
    }
    if is_wanted {
        eprintln!("the report is in {}", page.display());
    }
    Ok(passed)
}

fn document(checked: &[Checked], passed: bool) -> String {
    let functions: Vec<Value> = checked.iter().map(to_json).collect();
    format!("{:#}\n", json!({ "format": 1, "passed": passed, "functions": functions }))
}

fn to_json(checked: &Checked) -> Value {
    let Checked { record, findings, report, time } = checked;
    let site = |site: SiteId| record.function.sites.get(site.0 as usize);
    let diagnostics = report.diagnostics.iter().map(|diagnostic| {
        let severity = if diagnostic.severity == Severity::Error { "error" } else { "warning" };
        json!({ "severity": severity, "message": diagnostic.message, "place": site(diagnostic.site) })
    });
    let state = |Snapshot { moment, values }: &Snapshot| {
        let values = values.iter().map(|(name, value)| json!({ "name": name, "value": value.to_string() }));
        json!({ "moment": moment, "values": values.collect::<Vec<_>>() })
    };
    let counterexample = findings.counterexample.as_ref().map(|found| {
        let states: Vec<Value> = [&found.entry()].into_iter().chain(&found.states).map(state).collect();
        json!({ "nodes": found.nodes, "goal": found.goal, "states": states, "test": reproduce::test(checked) })
    });
    json!({
        "package": record.package,
        "crate": record.krate,
        "name": record.function.name,
        "place": site(SiteId::default()),
        "verdict": report.verdict.to_string(),
        "passed": report.passes(),
        "trusted": record.function.trusted,
        "trusts": report.trusts,
        "obligations": findings.obligations,
        "proved": findings.proved,
        "seconds": time.as_secs_f64(),
        "diagnostics": diagnostics.collect::<Vec<_>>(),
        "counterexample": counterexample,
    })
}
