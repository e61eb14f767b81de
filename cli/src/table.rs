//! The verdicts of some functions, a row for each.

use tarski_vcgen::ir::SiteId;
use tarski_vcgen::report::{Verdict, place};

use crate::output::count;
use crate::verify::Checked;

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
