//! What is said of a function whose annotations do not suffice, and in which no failing run is found.

use super::inference::Lack;
use super::{Findings, outline};
use crate::ir::{Function, Printer, SiteId};
use crate::report::{Diagnostic, Verdict};

/// Under `as_written`.
pub fn missing_variants(function: &Function) -> Findings {
    const LOOP: &str = "this loop is not shown to end; \
                        add `#[variant(e)]`, with a set that shrinks or an integer that falls in each round";
    const CALL: &str = "this recursion is not shown to end; give the function a `#[variant(e)]` over its parameters";
    let loops = outline::loops_without_variant(function).map(|site| Diagnostic::error(site, LOOP));
    let calls = outline::calls_without_variant(function).map(|site| Diagnostic::error(site, CALL));
    Findings { diagnostics: loops.chain(calls).collect(), ..Findings::bare(Verdict::Unknown) }
}

pub fn lacking(completed: &Function, lacks: &[Lack]) -> Findings {
    let (printer, loops) = (Printer::new(&completed.names), Vec::from_iter(outline::loops(completed)));
    let mut message = "found no annotations that prove this function: the verdict is unknown".to_owned();
    for lack in lacks {
        message += &format!("\nnothing shows that {}: `{}`", lack.kind.claim(), printer.formula(lack.claim));
    }
    let site = lacks.first().map(|lack| lack.head.and_then(|head| loops.get(head)).map_or(lack.site, |it| it.site));
    let diagnostics = vec![Diagnostic::error(site.unwrap_or(SiteId(0)), message)];
    Findings { diagnostics, ..Findings::bare(Verdict::Unknown) }
}
