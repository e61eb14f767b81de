//! `if`, `match` and `matches!` in formulas.

use syn::{BinOp, Expr, Pat};
use tarski_core::ir::{Op, Term};

use super::{Formula, Matching};
use crate::error::{Result, all, both, fail};
use crate::syntax::{name_of, peel};
use crate::types::{Ty, Value, either};

/// How many cases are told apart to see that a `match` covers them all.
const MOST_CASES: usize = 2000;

impl Formula<'_, '_> {
    /// Binds the names of a pattern, and tells when it matches.
    fn bind(&mut self, pattern: &Pat, value: &Value) -> Result<Term> {
        let (pattern, guard) = match pattern {
            Pat::Guard(guarded) => (&*guarded.pat, Some(&guarded.guard)),
            _ => (pattern, None),
        };
        let matched =
            self.cx.pattern(pattern, value.clone().into(), Matching { is_refutable: true, is_formula: true })?;
        guard.into_iter().try_for_each(|guard| matched.check_guard(guard))?;
        self.bound.extend(matched.bindings.into_iter().map(|(name, operand)| (name_of(&name), operand.value())));
        Ok(matched.test & guard.map_or(Ok(Term::bool(true)), |guard| self.truth(guard))?)
    }

    /// A test, which may bind names with `let`.
    fn condition(&mut self, test: &Expr) -> Result<Term> {
        match peel(test) {
            Expr::Let(test) => self.value(&test.expr).and_then(|value| self.bind(&test.pat, &value)),
            Expr::Binary(it) if matches!(it.op, BinOp::And(_)) => {
                all([&it.left, &it.right].map(|side| self.condition(side))).map(Term::all)
            }
            test => self.truth(test),
        }
    }

    pub(super) fn choice(&mut self, choice: &syn::ExprIf) -> Result<Value> {
        let Some((_, otherwise)) = &choice.else_branch else {
            return fail(choice.if_token, "an `if` in a formula needs an `else`; or write `implies(p, q)`");
        };
        let first = self.scoped(|this| match &*choice.cond {
            test @ Expr::Let(_) => Ok((this.condition(test)?, this.block(&choice.then_branch)?)),
            test => both(this.condition(test), this.block(&choice.then_branch)),
        });
        let ((test, then), otherwise) = both(first, self.value(otherwise))?;
        either(choice, test, then, otherwise)
    }

    /// rustc never sees this `match`, so what its arms leave out must be ruled out here.
    pub(super) fn cases(&mut self, cases: &syn::ExprMatch) -> Result<Value> {
        let value = self.value(&cases.expr)?;
        let arm = |arm: &syn::Arm| self.scoped(|this| Ok((this.bind(&arm.pat, &value)?, this.value(&arm.body)?)));
        let mut arms = all(cases.arms.iter().map(arm))?;
        let covered = Term::any(arms.iter().map(|arm| arm.0));
        match arms.pop() {
            Some((_, last)) if is_exhaustive(covered, &choices(&value), &mut { MOST_CASES }) => {
                arms.into_iter().try_rfold(last, |rest, (test, value)| either(cases, test, value, rest))
            }
            _ => fail(cases.match_token, "this `match` may not cover every case; end it with a `_` arm"),
        }
    }

    pub(super) fn matches(&mut self, call: &syn::Macro) -> Result<Value> {
        let (expr, pattern) = crate::syntax::matches_arguments(call)?;
        let value = self.value(&expr)?;
        self.scoped(|this| this.bind(&pattern, &value)).map(Value::bool)
    }
}

/// The terms in a value that patterns tell apart, each with values that stand for all that it can have.
fn choices(value: &Value) -> Vec<(Term, Vec<Term>)> {
    let value = value.clone().referent();
    let own = match &value.ty {
        Ty::Bool | Ty::Option(_) => Some((value.term(), [true, false].map(Term::bool).into())),
        Ty::Ordering => Some((value.term(), [-1, 0, 1].map(Term::int).into())),
        ty if ty.entry().is_some() => Some((value.length(), (0..=16).chain([u64::MAX]).map(Term::int).collect())),
        ty => (!ty.cases().is_empty()).then(|| (value.term(), (0..ty.cases().len()).map(Term::int).collect())),
    };
    let inner = value.alternatives().into_iter().flat_map(|(_, fields)| fields).flat_map(|field| choices(&field));
    own.into_iter().chain(inner).collect()
}

fn is_exhaustive(covered: Term, choices: &[(Term, Vec<Term>)], budget: &mut usize) -> bool {
    let parts = Term::subterms([covered]);
    let is_open =
        |(term, _): &(Term, Vec<Term>)| !matches!(term.op(), Op::Bool(_) | Op::Int(_)) && parts.contains(term);
    match (covered.as_bool(), choices.iter().position(is_open), budget.checked_sub(1)) {
        (None, Some(at), Some(rest)) => {
            *budget = rest;
            let (term, values) = &choices[at];
            let given = |&value: &Term| covered.rewrite(|part| if part == *term { value } else { part });
            values.iter().all(|value| is_exhaustive(given(value), &choices[at + 1..], budget))
        }
        (truth, ..) => truth == Some(true),
    }
}
