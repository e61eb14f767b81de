//! A verdict is no stronger than those that it rests on.

use crate::ir::{Function, Level};
use crate::levels::required;
use crate::report::{Diagnostic, Report, Severity, Verdict};

/// The trusted functions and the unverified code that a function rests on.
pub fn trusts(function: &Function) -> Vec<String> {
    let inherited = function.callees.iter().flat_map(|callee| &callee.trusts).chain(&function.unverified);
    let mut trusts: Vec<String> = inherited.chain(function.trusted.then_some(&function.name)).cloned().collect();
    trusts.sort();
    trusts.dedup();
    trusts
}

/// The report of a function whose own obligations have the verdict `own`, with these messages.
pub fn conclude(function: &Function, own: Verdict, diagnostics: Vec<Diagnostic>) -> Report {
    let mut report = Report { verdict: own, trusts: trusts(function), diagnostics };
    let weakest = function.callees.iter().min_by_key(|callee| callee.verdict);
    let passes = report.passes();
    // A counterexample of the callee is none of the caller.
    report.verdict = weakest.map_or(own, |callee| own.min(callee.verdict.max(Verdict::Unknown)));
    if let Some(callee) = weakest.filter(|callee| callee.verdict < Verdict::Proved && passes) {
        let (name, verdict, needed) = (&callee.name, callee.verdict, required(function.level));
        if verdict <= Verdict::Unknown {
            let message = format!("this function rests on `{name}`, which is not verified");
            report.diagnostics = vec![Diagnostic::error(callee.site, message)];
        } else if verdict < needed {
            let message = format!(
                "this function needs the verdict {needed}, but `{name}` is only {verdict}\n\
                 ask as much of `{name}`, or less of this function"
            );
            report.diagnostics = vec![Diagnostic::error(callee.site, message)];
        } else if function.level == Level::Default && (own == Verdict::Proved || report.diagnostics.is_empty()) {
            let message = format!(
                "this function is only {verdict}, because `{name}` is not proved for all sizes\n\
                 to accept that, write `#[verified(bound = N)]`"
            );
            report.diagnostics.push(Diagnostic::warning(callee.site, message));
        }
    }
    if !report.trusts.is_empty() {
        let note = format!("\ntaken on trust: `{}`", report.trusts.join("`, `"));
        report.diagnostics.iter_mut().for_each(|diagnostic| diagnostic.message += &note);
    }
    // Whatever went before, a verdict that falls short never passes in silence.
    let has_error = report.diagnostics.iter().any(|diagnostic| diagnostic.severity == Severity::Error);
    if report.verdict < required(function.level) && !has_error {
        report.diagnostics.push(Diagnostic::error(Default::default(), format!("the verdict is {}", report.verdict)));
    }
    report
}
