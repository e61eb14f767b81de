//! `cargo tarski check`.

use std::path::PathBuf;

use anyhow::{Context, Result};
use serde_json::{Value, json};
use tarski_vcgen::driver::{Driver, Jobs, LARGEST_BOUND, Snapshot};
use tarski_vcgen::ir::{Level, SiteId};
use tarski_vcgen::report::{Severity, Verdict, place};

use crate::project::Selection;
use crate::verify::{Checked, Locks, complain, verify};
use crate::{count, print, report, reproduce};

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
    let (solver, jobs) = (options.selection.solver(&project)?, Jobs::at_most(project.threads));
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

pub const COLUMNS: [&str; 6] = ["function", "verdict", "obligations", "time", "place", "trusts"];

pub fn row(Checked { record, findings, report, time }: &Checked) -> [String; 6] {
    [
        record.function.name.clone(),
        if record.function.trusted { "trusted".to_owned() } else { report.verdict.to_string() },
        findings.obligations.to_string(),
        format!("{:.2} s", time.as_secs_f64()),
        place(&record.function, SiteId::default()),
        report.trusts.join(", "),
    ]
}

pub fn summary(checked: &[Checked]) -> String {
    let label = |checked: &Checked| match checked.report.verdict {
        _ if checked.record.function.trusted => "trusted",
        Verdict::Proved => "proved",
        Verdict::Bounded(_) if checked.report.passes() => "bounded",
        Verdict::Bounded(_) => "bounded short of their level",
        Verdict::Refuted => "refuted",
        Verdict::Unknown => "unknown",
    };
    let labels: Vec<&str> = checked.iter().map(label).collect();
    let firsts = labels.iter().enumerate().filter(|&(at, label)| !labels[..at].contains(label));
    let tally = |(_, label)| format!("{} {label}", labels.iter().filter(|&other| other == label).count());
    let tallies = firsts.map(tally).collect::<Vec<_>>().join(", ");
    format!("{}{}{tallies}", count(checked.len(), "function"), if tallies.is_empty() { "" } else { ": " })
}

pub fn table(checked: &[Checked]) -> String {
    let rows: Vec<[String; 6]> = [COLUMNS.map(str::to_owned)].into_iter().chain(checked.iter().map(row)).collect();
    let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
    let [a, b, c, d, e] = [0, 1, 2, 3, 4].map(width);
    let line = |[name, verdict, obligations, time, place, trusts]: &[String; 6]| {
        format!("{name:a$}  {verdict:b$}  {obligations:>c$}  {time:>d$}  {place:e$}  {trusts}").trim_end().to_owned()
            + "\n"
    };
    format!("{}\n{}\n", rows.iter().map(line).collect::<String>(), summary(checked))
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
