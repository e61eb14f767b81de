//! What each level demands, and what is refused before any solver starts.

use crate::ir::{Function, Level, SiteId, Term};
use crate::obligation::Conditions;
use crate::report::{Diagnostic, Verdict};

pub const DEFAULT_BOUND: u32 = 4;
pub const LARGEST_BOUND: u32 = 32;
const MOST_OBLIGATIONS: usize = 5_000;
const MOST_TERMS: usize = 100_000;
const DEEPEST_TERM: u32 = 5_000;

/// The weakest verdict that passes.
pub fn required(level: Level) -> Verdict {
    if level == Level::AllSizes { Verdict::Proved } else { Verdict::Bounded(bound(level)) }
}

/// The size up to which a goal without a proof is checked.
pub fn bound(level: Level) -> u32 {
    if let Level::Bound(size) = level { size } else { DEFAULT_BOUND }
}

pub fn check(function: &Function, conditions: &Conditions) -> Result<(), Diagnostic> {
    let refuse = |message: String| Err(Diagnostic::error(SiteId::default(), message));
    if !(1..=LARGEST_BOUND).contains(&bound(function.level)) {
        return refuse(format!("the bound must be from 1 to {LARGEST_BOUND}; for every size, write `all_sizes`"));
    }
    let goals = || conditions.groups.iter().flat_map(|group| &group.obligations).map(|obligation| obligation.goal);
    let hypotheses = conditions.groups.iter().flat_map(|group| &group.hypotheses).chain(&conditions.exit);
    let terms = Term::subterms(hypotheses.chain(&conditions.entry).copied().chain(goals()));
    let excess = if goals().count() > MOST_OBLIGATIONS {
        format!("it has more than {MOST_OBLIGATIONS} obligations")
    } else if terms.len() > MOST_TERMS {
        format!("its obligations have more than {MOST_TERMS} different subterms")
    } else if terms.iter().any(|term| term.depth() > DEEPEST_TERM) {
        format!("an obligation is nested more than {DEEPEST_TERM} deep")
    } else {
        return Ok(());
    };
    refuse(format!("this function is too large to verify: {excess}\nsplit it into functions with contracts"))
}
