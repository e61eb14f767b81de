//! The order of work on a function: its written annotations, a quick search for a failing run, inference, and then a
//! thorough search.

use super::counterexample::Basis;
use super::inference::{self, Completion, Lack};
use super::policy::{Halt, Run};
use super::story::Story;
use super::{Driver, Findings, limits, messages, outline, shortfall};
use crate::ir::{Additions, Function, Level};
use crate::obligation::{Conditions, Kind, Obligation};
use crate::report::Verdict;
use crate::run::hunt::{Effort, Hunter};
use crate::store::digest::fingerprint;

/// The findings, and whether they would be the same another time.
pub fn decide(driver: &Driver, function: &Function, conditions: &Conditions) -> (Findings, bool) {
    let lock = driver.lock.filter(|lock| lock.mentions(&function.name));
    let entry = lock.and_then(|lock| lock.find(&function.name, &fingerprint(function, conditions)));
    let mut written = None;
    if !outline::lacks_a_variant(function) {
        let (findings, lasting) = driver.solve(function, conditions, entry);
        let is_settled = entry.is_some_and(|entry| entry.verdict == findings.verdict);
        let is_run = findings.counterexample.as_ref().is_some_and(|found| found.basis != Basis::Invariant);
        let has_loops = outline::loops(function).next().is_some();
        if !lasting || !has_loops || is_run || is_settled || suffices(function, &findings) {
            return (findings, lasting);
        }
        written = Some(findings);
    }
    match go_on(driver, function, written) {
        Ok(findings) => (findings, true),
        Err(halt) => {
            let lasting = halt.is_lasting();
            let obligations = conditions.groups.iter().map(|group| group.obligations.len()).sum();
            (Findings { obligations, ..messages::stopped(function, halt) }, lasting)
        }
    }
}

/// Whether nothing better is asked for.
fn suffices(function: &Function, findings: &Findings) -> bool {
    findings.verdict == Verdict::Proved
        || matches!(function.level, Level::Bound(bound) if findings.verdict >= Verdict::Bounded(bound))
}

/// `written` is what came of the written annotations, unless a variant is missing.
fn go_on(driver: &Driver, function: &Function, written: Option<Findings>) -> Result<Findings, Halt> {
    let hunter = Hunter::new(function);
    let execute = |effort| match hunter.search(effort).and_then(|failure| Story::of(function, failure).tell(function)) {
        Some(found) => Err(Halt::Refuted(Box::new(found))),
        None => Ok(()),
    };
    execute(Effort::Quick)?;
    if function.as_written {
        return written.map_or_else(|| execute(Effort::Thorough).map(|()| shortfall::missing_variants(function)), Ok);
    }
    let (additions, completed, lacks) = match inference::complete(driver, function, None)? {
        Completion::Found(additions, findings) => {
            let findings = Findings { inferred: additions.clone(), ..*findings };
            if suffices(function, &findings) {
                return Ok(findings);
            }
            (additions, Some(findings), Vec::new())
        }
        Completion::Lacking(additions, lacks) => (additions, None, lacks),
    };
    execute(Effort::Thorough)?;
    // Of equal verdicts, the last is taken.
    let best = completed.into_iter().chain(written).filter(|findings| findings.verdict > Verdict::Refuted);
    match best.max_by_key(|findings| findings.verdict) {
        Some(findings) => Ok(findings),
        None => fall_short(driver, function, &additions, &lacks),
    }
}

fn fall_short(driver: &Driver, function: &Function, additions: &Additions, lacks: &[Lack]) -> Result<Findings, Halt> {
    let completed = function.with(additions).unwrap_or_else(|| function.clone());
    blame(driver, function, &completed)?;
    Ok(shortfall::lacking(&completed, lacks))
}

/// Seeks a counterexample to a written invariant or variant, given all that has been found.
fn blame(driver: &Driver, function: &Function, completed: &Function) -> Result<(), Halt> {
    let mut sites = Vec::new();
    for repeat in outline::loops(function) {
        // The invariant of a type has the site of the loop.
        sites.extend(repeat.invariants.iter().map(|clause| clause.site).filter(|&site| site != repeat.site));
        sites.extend(repeat.variant.iter().filter(|variant| !variant.parts.is_empty()).map(|variant| variant.site));
    }
    let is_written = |obligation: &Obligation| match obligation.kind {
        Kind::InvariantOnEntry | Kind::InvariantPreserved | Kind::LoopVariant => sites.contains(&obligation.site),
        _ => false,
    };
    let Ok(mut conditions) = limits::conditions(completed) else { return Ok(()) };
    conditions.groups.iter_mut().for_each(|group| group.obligations.retain(is_written));
    Run::new(driver, completed, &conditions).refute()
}
