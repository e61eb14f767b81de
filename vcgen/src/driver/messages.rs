//! The verdict of a finished run, and its errors and warnings.

use std::collections::BTreeMap;

use super::Findings;
use super::ledger::Goal;
use super::limits::bound;
use super::policy::{Halt, Run};
use super::vacuity::{Doubt, When};
use crate::ir::{Function, Level, Printer, SiteId};
use crate::report::{Diagnostic, Verdict};

const NAME: SiteId = SiteId(0);
/// More open clauses of one function than this are only counted.
const MOST_CLAUSES: usize = 5;

pub fn findings(run: &Run, end: Result<(), Halt>) -> Findings {
    let open: Vec<&Goal> =
        run.ledgers.iter().flat_map(|ledger| &ledger.goals).filter(|goal| !goal.is_proved()).collect();
    let obligations = run.conditions.groups.iter().map(|group| group.obligations.len()).sum::<usize>();
    let steps = run.ledgers.iter().filter_map(|ledger| {
        Some((ledger.position, serde_json::to_value(ledger.steps.as_ref()?).expect("steps are plain data")))
    });
    let (verdict, mut diagnostics) = match &end {
        Ok(()) => finished(run, &open),
        Err(halt @ Halt::Refuted(_)) => (Verdict::Refuted, vec![halted(run.function, halt)]),
        Err(halt) => (Verdict::Unknown, vec![halted(run.function, halt)]),
    };
    diagnostics.extend(run.doubts.iter().map(|doubt| doubted(run.function, doubt)));
    let counterexample = if let Err(Halt::Refuted(counterexample)) = end { Some(*counterexample) } else { None };
    Findings {
        diagnostics,
        obligations,
        proved: obligations - open.len(),
        steps: steps.collect(),
        counterexample,
        ..Findings::bare(verdict)
    }
}

/// For a function whose examination has ended before its obligations were taken up.
pub fn stopped(function: &Function, halt: Halt) -> Findings {
    let diagnostics = vec![halted(function, &halt)];
    match halt {
        Halt::Refuted(found) => {
            Findings { diagnostics, counterexample: Some(*found), ..Findings::bare(Verdict::Refuted) }
        }
        _ => Findings { diagnostics, ..Findings::bare(Verdict::Unknown) },
    }
}

fn precondition(function: &Function) -> SiteId {
    function.requires.first().map_or(NAME, |clause| clause.site)
}

pub fn doubted(function: &Function, doubt: &Doubt) -> Diagnostic {
    let printer = Printer::new(&function.names);
    match doubt {
        Doubt::OnlyEmpty(site, array) => {
            let array = printer.formula(*array);
            let message = format!(
                "the precondition holds only if `{array}` is empty\n\
                 so nothing is verified about any entry; weaken it, or write `{array}.is_empty()` if that is meant"
            );
            Diagnostic::warning(*site, message)
        }
        Doubt::NeverTrue(site, premise, when) => {
            let place = match (premise.definition, when) {
                (Some(name), _) => format!("in the definition of `{name}`"),
                (None, When::OnReturn) => "on return".to_owned(),
                (None, _) => "under the precondition".to_owned(),
            };
            let message = format!(
                "a premise is never true {place}: `{}`\nso its `implies` says nothing; correct the premise, or remove it",
                printer.formula(premise.term)
            );
            Diagnostic::warning(*site, message)
        }
    }
}

fn halted(function: &Function, halt: &Halt) -> Diagnostic {
    const REMEDY: &str = "raise the bound with `#[verified(bound = N)]`, or help the proof for all sizes with `proof!`";
    let bound = bound(function.level);
    let (site, message) = match halt {
        Halt::Refuted(counterexample) => (counterexample.site, counterexample.to_string()),
        Halt::Contradictory => (
            precondition(function),
            "the precondition is contradictory\nno call can meet it, so it would prove anything; weaken it".to_owned(),
        ),
        Halt::NoEntry => (
            precondition(function),
            format!(
                "found no instance of the precondition up to size {bound}, so the bounded check says nothing\n\
                 make sure that it is not contradictory; then {REMEDY}"
            ),
        ),
        Halt::LargeEntry => (
            precondition(function),
            format!(
                "the precondition needs a larger size, so it has no instance up to size {bound} and the bounded \
                 check says nothing\n\
                 {REMEDY}"
            ),
        ),
        Halt::NoExit => (
            NAME,
            format!(
                "found no way for this function to return up to size {bound}, so the bounded check says nothing\n\
                 make sure that the contracts of its callees are not contradictory; then {REMEDY}"
            ),
        ),
        Halt::Solver(reason) => (NAME, format!("cannot verify `{}`: {reason}\nthe verdict is unknown", function.name)),
        Halt::Internal(what) => (
            NAME,
            format!("internal error: {what}\nthis is a fault in Tarski or in the solver; the verdict is unknown"),
        ),
    };
    Diagnostic::error(site, message)
}

fn finished(run: &Run, open: &[&Goal]) -> (Verdict, Vec<Diagnostic>) {
    let (level, printer) = (run.function.level, Printer::new(&run.conditions.names));
    let bound = bound(level);
    let Some(weakest) = open.iter().min_by_key(|goal| (goal.known.stuck.is_none(), goal.known.holds_to)) else {
        let doubt = "found no small instance of the precondition\nthe function is proved, but if the precondition is \
                     contradictory, that says nothing";
        return (
            Verdict::Proved,
            Vec::from_iter((!run.plausible).then(|| Diagnostic::warning(precondition(run.function), doubt))),
        );
    };
    if open.iter().any(|goal| goal.known.holds_to < bound) {
        let message = format!(
            "cannot tell whether {}: the verdict is unknown\n\
             no proof was found, and the check at size {} has no answer: {}\n\
             the open goal is `{}`\n\
             lower the bound, or split the goal with `proof! {{ assert!(..); }}`",
            weakest.obligation.kind.claim(),
            weakest.known.holds_to + 1,
            weakest.known.stuck.as_deref().unwrap_or("the solver spent its budget"),
            printer.formula(weakest.obligation.source),
        );
        return (Verdict::Unknown, vec![Diagnostic::error(weakest.obligation.site, message)]);
    }
    let (diagnose, remedy): (fn(SiteId, String) -> Diagnostic, _) = match level {
        Level::Bound(_) => return (Verdict::Bounded(bound), Vec::new()),
        Level::Default => {
            (Diagnostic::warning, format!("to accept a bounded check, write `#[verified(bound = {bound})]`"))
        }
        Level::AllSizes => {
            (Diagnostic::error, format!("to accept a bounded check, write `bound = {bound}` for `all_sizes`"))
        }
    };
    let mut clauses: BTreeMap<(SiteId, String), Vec<String>> = BTreeMap::new();
    for Goal { obligation, .. } in open {
        let (goals, goal) =
            (clauses.entry((obligation.site, obligation.kind.claim())), printer.formula(obligation.source));
        let goals = goals.or_default();
        if !goals.contains(&goal) {
            goals.push(goal);
        }
    }
    let unlisted = clauses.len().saturating_sub(MOST_CLAUSES);
    let diagnostics = clauses.into_iter().take(MOST_CLAUSES).map(|((site, claim), goals)| {
        let mut message = format!("cannot prove for all sizes that {claim}\n");
        message += &format!("the verdict is bounded({bound}): no counterexample up to size {bound}\n");
        goals.iter().for_each(|goal| message += &format!("open goal: proof! {{ assert!({goal}); }}\n"));
        if unlisted > 0 {
            message += &format!("{unlisted} more open clauses are not shown\n");
        }
        diagnose(site, message + "assert smaller steps towards it, or use a lemma; " + &remedy)
    });
    (Verdict::Bounded(bound), diagnostics.collect())
}
