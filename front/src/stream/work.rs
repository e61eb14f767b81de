//! What the closures of an iterator oblige and promise at each index. They run only where it gets to.

use quote::ToTokens;
use tarski_core::ir::{Clause, Quotation, Sides, SiteId, Sort, Term, Var};
use tarski_core::obligation::Kind;

use super::Evaluator;
use crate::error::{Result, fail};
use crate::types::Value;

/// A closure that changes nothing, as terms over the indices of its arguments.
pub struct Summary {
    pub value: Value,
    pub steps: Vec<Step>,
    /// What it adds to `steps()`.
    pub cost: Term,
    pub allocates: bool,
    /// Two calls on the same arguments give the same value.
    pub is_determined: bool,
}

#[derive(Clone)]
pub enum Step {
    Check(Kind, Clause),
    Assume(Term),
}

impl Step {
    pub fn map(&self, change: &mut dyn FnMut(Term) -> Term) -> Self {
        match self {
            Self::Check(kind, clause) => Self::Check(kind.clone(), Clause { term: change(clause.term), ..*clause }),
            Self::Assume(fact) => Self::Assume(change(*fact)),
        }
    }
}

#[derive(Clone, Default)]
pub struct Work {
    pub checks: Vec<(Kind, Clause)>,
    /// What holds only if each allocation has really been made.
    promises: Vec<Term>,
    /// What each adds to `steps()`.
    pub(super) costs: Vec<Term>,
    /// What a message shows in the place of the check at a site, which the user has not written.
    pub(super) text: Option<(SiteId, String)>,
}

impl Work {
    pub fn map(&self, change: &mut dyn FnMut(Term) -> Term) -> Self {
        let [promises, costs] = [&self.promises, &self.costs].map(|terms| terms.iter().map(|&it| change(it)).collect());
        Self { checks: mapped(&self.checks, change), promises, costs, text: self.text.clone() }
    }

    /// The closures run only if this holds.
    pub(super) fn only_where(&self, test: Term) -> Self {
        self.map(&mut |term| if term.sort() == Sort::Bool { test.implies(term) } else { test.ite(term, Term::int(0)) })
    }

    pub fn cost(&self) -> Term {
        self.costs.iter().copied().reduce(|a, b| a + b).unwrap_or(Term::int(0))
    }

    /// Adds a closure that is called where `is_called` holds in `domain`.
    ///
    /// A callee that does not allocate has a result wherever the checks before it pass, whether or not the iterator
    /// gets there. So that much is assumed at once.
    pub fn absorb<'a>(
        &mut self,
        evaluator: &mut dyn Evaluator<'a>,
        summary: Summary,
        indices: &[Var],
        domain: Term,
        is_called: Term,
    ) -> Value {
        self.costs.extend((summary.cost != Term::int(0)).then(|| is_called.ite(summary.cost, Term::int(0))));
        for step in summary.steps {
            match step {
                Step::Check(kind, it) => self.checks.push((kind, Clause { term: is_called.implies(it.term), ..it })),
                Step::Assume(fact) => {
                    let passed = Term::all(self.checks.iter().map(|(_, clause)| clause.term));
                    let fact = for_all(indices, (domain & is_called & passed).implies(fact));
                    if summary.allocates { self.promises.push(fact) } else { evaluator.assume(fact) }
                }
            }
        }
        summary.value
    }

    /// The checks at some indices, as closed claims.
    pub fn claims(&self, indices: &[Var], domain: Term) -> Vec<(Kind, Clause)> {
        let mut claims = mapped(&self.checks, &mut |term| for_all(indices, domain.implies(term)));
        if let Some((site, text)) = &self.text
            && let Some((_, claim)) = claims.iter_mut().rfind(|(_, claim)| claim.site == *site)
        {
            claim.term = shown(claim.term, text.clone(), Sides::None);
        }
        claims
    }

    /// Refuses an iterator that may stop before it has made each allocation.
    pub fn may_stop_early(&self, at: &dyn ToTokens) -> Result<()> {
        if self.promises.is_empty() {
            return Ok(());
        }
        fail(at, "a closure before this allocates, and may not run for each item; `collect` its results first")
    }

    pub fn perform_some<'a>(
        &self,
        evaluator: &mut dyn Evaluator<'a>,
        at: &dyn ToTokens,
        indices: &[Var],
        domain: Term,
    ) -> Result<()> {
        self.may_stop_early(at)?;
        evaluator.oblige(self.claims(indices, domain));
        Ok(())
    }

    pub fn perform_all<'a>(&self, evaluator: &mut dyn Evaluator<'a>, indices: &[Var], domain: Term) {
        self.promises.iter().for_each(|&fact| evaluator.assume(fact));
        evaluator.oblige(self.claims(indices, domain));
    }
}

pub(super) fn mapped(claims: &[(Kind, Clause)], change: &mut dyn FnMut(Term) -> Term) -> Vec<(Kind, Clause)> {
    claims.iter().map(|(kind, clause)| (kind.clone(), Clause { term: change(clause.term), ..*clause })).collect()
}

fn for_all(indices: &[Var], claim: Term) -> Term {
    indices.iter().rfold(claim, |claim, &index| Term::forall(index, claim))
}

/// A claim that is printed as a text, unless it is plainly true.
pub(super) fn shown(claim: Term, text: String, sides: Sides) -> Term {
    if claim.as_bool() == Some(true) { claim } else { claim.quoted(Quotation { pieces: vec![text], sides }, &[]) }
}
