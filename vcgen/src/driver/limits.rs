//! What is refused before any solver starts.

use std::collections::HashSet;

use tarski_core::levels::MOST_OBLIGATIONS;
pub use tarski_core::levels::{DEFAULT_BOUND, bound};

use crate::hoare;
use crate::ir::{Function, Op, SiteId, Term};
use crate::obligation::Conditions;
use crate::report::Diagnostic;
use crate::trail::Trail;

pub const LARGEST_BOUND: u32 = 32;
const MOST_TERMS: usize = 100_000;
const DEEPEST_TERM: u32 = 5_000;

/// Whether it has so many checks that it will be refused, unless they are in dead code or are plainly true.
pub fn looks_excessive(function: &Function) -> bool {
    function.checks().count() > MOST_OBLIGATIONS
}

/// The conditions of a function that is within the limits.
pub fn conditions(function: &Function) -> Result<Conditions, Diagnostic> {
    let refuse = |message: String| Err(Diagnostic::error(SiteId::default(), message));
    if !(1..=LARGEST_BOUND).contains(&bound(function.level)) {
        return refuse(format!("the bound must be from 1 to {LARGEST_BOUND}; for every size, write `all_sizes`"));
    }
    let excess = match hoare::conditions_up_to(function, MOST_OBLIGATIONS).map(|it| (subterms(&it), it)) {
        None => format!("it has more than {MOST_OBLIGATIONS} obligations"),
        Some((terms, _)) if terms.len() > MOST_TERMS => {
            format!("its obligations have more than {MOST_TERMS} different subterms")
        }
        Some((terms, _)) if terms.iter().any(|term| term.depth() > DEEPEST_TERM) => {
            format!("an obligation is nested more than {DEEPEST_TERM} deep")
        }
        Some((_, conditions)) => return Ok(conditions),
    };
    refuse(format!("this function is too large to verify: {excess}\nsplit it into functions with contracts"))
}

fn subterms(conditions: &Conditions) -> Vec<Term> {
    let (mut roots, mut before) = ([&conditions.entry[..], &conditions.exit].concat(), &Trail::default());
    for group in &conditions.groups {
        roots.extend(group.hypotheses.since(group.hypotheses.shared(before)));
        roots.extend(group.obligations.iter().map(|obligation| obligation.goal));
        // Dead code shares no hypothesis with what follows it.
        if group.hypotheses.len() > 1 {
            before = &group.hypotheses;
        }
    }
    let (mut terms, mut definitions) = (Vec::new(), HashSet::new());
    while !roots.is_empty() {
        for term in Term::subterms(std::mem::take(&mut roots)) {
            if let Op::Apply(definition) = term.op() {
                roots.extend(definitions.insert(definition).then(|| definition.step()));
            }
            terms.push(term);
        }
    }
    terms
}
