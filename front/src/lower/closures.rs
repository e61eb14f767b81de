//! Closures that are passed to the standard library.
//!
//! One that runs at most once is lowered in its place. One that runs for many items must change nothing, and becomes
//! terms over their indices. What a call in it gives is then an unknown array, with an entry for each index.

use quote::ToTokens;
use syn::visit::Visit;
use syn::{Expr, ExprClosure, ReturnType};
use tarski_core::ir::{Clause, SiteId, Stmt, Term, Var};
use tarski_core::obligation::Kind;

use super::effects::Effects;
use super::steps::TALLY;
use super::{Body, Target, changes_older, over};
use crate::error::{Result, fail};
use crate::model::Context;
use crate::stream::{Evaluator, Operand, Step, Stream, Summary};
use crate::syntax::as_closure;
use crate::types::{Cost, Ty, Value, is_scratch};

impl Body<'_, '_> {
    pub(super) fn inline_closure(
        &mut self,
        closure: &Expr,
        arguments: Vec<Operand>,
        expected: Option<&Ty>,
    ) -> Result<Value> {
        let closure = as_closure(closure, arguments.len())?;
        self.in_closure(&closure, |this| {
            closure
                .inputs
                .iter()
                .zip(&arguments)
                .try_for_each(|(pattern, it)| this.bind(pattern, it, false).map(drop))?;
            this.closure_body(&closure, expected)
        })
    }

    /// A `move` closure changes copies of what it captures, where the model would change the originals.
    pub(super) fn in_closure<T>(
        &mut self,
        closure: &ExprClosure,
        lower: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let (known, start) = (self.cx.names.len(), self.out.len());
        // Its syntax is a copy, whose addresses may be used again.
        let attempted = self.attempted.clone();
        let result = self.framed(|this| this.scoped(lower));
        self.attempted = attempted;
        if closure.capture.is_some() && changes_older(&self.out[start..], known) {
            return fail(closure.capture, "a `move` closure must not change a variable; leave out the `move`");
        }
        result
    }

    /// `return` and `?` leave the closure.
    pub(super) fn closure_body(&mut self, closure: &ExprClosure, expected: Option<&Ty>) -> Result<Value> {
        let written = if let ReturnType::Type(_, ty) = &closure.output { Some(self.cx.written(ty)?) } else { None };
        let mut returns = Returns(written.is_some());
        returns.visit_expr(&closure.body);
        if !returns.0 {
            return self.value_as(&closure.body, expected);
        }
        let ty = written.unwrap_or_else(|| self.cx.infer.any());
        let end = Target { label: self.label(), slot: Some(self.declare("value", &ty)) };
        let outer = std::mem::replace(&mut self.end, end);
        let body = self.capture(|this| {
            let value = this.expecting(&closure.body, Some(&ty))?;
            this.leave(&mut this.end.clone(), &closure.body, value)
        });
        let end = std::mem::replace(&mut self.end, outer);
        let value = self.arrive(end, body?.0);
        Ok(value.clone().typed(self.cx.infer.resolve(&value.ty)))
    }
}

/// Finds whatever may leave a closure early. A macro may hold anything.
struct Returns(bool);

impl Visit<'_> for Returns {
    fn visit_expr(&mut self, expr: &Expr) {
        self.0 |= matches!(expr, Expr::Return(_) | Expr::Try(_));
        syn::visit::visit_expr(self, expr);
    }

    fn visit_macro(&mut self, call: &syn::Macro) {
        let text = call.tokens.to_string();
        self.0 |= text.contains("return") || text.contains('?');
    }
}

impl<'a> Evaluator<'a> for Body<'_, 'a> {
    fn cx(&mut self) -> &mut Context<'a> {
        self.cx
    }

    fn is_code(&self) -> bool {
        true
    }

    fn argument(&mut self, expr: &Expr, ty: Option<&Ty>) -> Result<Value> {
        let value = match ty {
            Some(ty) => self.typed(expr, ty)?,
            None => self.value(expr)?,
        };
        Ok(self.freeze(&value))
    }

    fn items(&mut self, expr: &Expr) -> Result<Stream> {
        let operand = self.operand(expr)?;
        self.iterate(expr, operand)
    }

    fn summary(&mut self, closure: &Expr, indices: &[Var], arguments: Vec<Operand>) -> Result<Summary> {
        let (known, outer) = (self.cx.names.len(), std::mem::take(&mut self.allocates));
        let was_summarised = std::mem::replace(&mut self.is_summarised, true);
        let lowered = self.capture(|this| this.out_of_time(|this| this.inline_closure(closure, arguments, None)));
        self.is_summarised = was_summarised;
        let allocates = self.allocates;
        self.allocates |= outer;
        let (body, value) = lowered?;
        if changes_older(&body, known) {
            return fail(
                closure,
                "this closure runs for many items, so it must not change a variable; write a `for` loop",
            );
        }
        let (most, mut limits) = (Term::int(self.cx.max_length(&Ty::UNIT.vec())), Vec::new());
        let body = [vec![Stmt::Assign(TALLY, Term::int(0))], body].concat();
        let effects = Effects::of(&body, &mut |var| {
            let ty = indices.iter().try_fold(var.ty.packed(), |ty, _| ty.array())?;
            let table = self.cx.copy_of(Var { ty, ..var });
            self.out.push(Stmt::Havoc(table));
            let entry = indices.iter().fold(Term::var(table), |array, &index| array.select(Term::var(index)));
            limits.extend(var.ty.entry().map(|_| Step::Assume(entry.length().at_most(most))));
            Some(entry.unpacked(var.ty))
        });
        let Some(effects) = effects.filter(|_| value.ty != Ty::Never) else {
            let what = "must return, and may hold no loop";
            return fail(closure, format!("this closure runs for many items, so it {what}; write a `for` loop"));
        };
        let (value, cost) = (value.map(|leaf| effects.value(leaf)), effects.value(Term::var(TALLY)));
        let steps = [limits, effects.steps].concat();

        // It sees the variables as they are now, whenever it runs.
        let mut terms = value.leaves.clone();
        let is_determined =
            Term::free_vars(terms.clone()).iter().all(|&var| is_scratch(var) || (var.id as usize) < known);
        terms.push(cost);
        steps.iter().for_each(|step| drop(step.map(&mut |term| *terms.push_mut(term))));
        let is_older = |var: &Var| !is_scratch(*var) && (var.id as usize) < known;
        let (assignments, copies) = self.copy_all(Term::free_vars(terms).into_iter().filter(is_older));
        self.out.extend(assignments);
        let steps = steps.iter().map(|step| step.map(&mut |term| over(term, &copies))).collect();
        let ty = self.cx.infer.resolve(&value.ty);
        let value = value.map(|leaf| over(leaf, &copies)).typed(ty);
        Ok(Summary { value, steps, cost: over(cost, &copies).replace(TALLY, Term::int(0)), allocates, is_determined })
    }

    fn assume(&mut self, fact: Term) {
        self.out.extend((fact.as_bool() != Some(true)).then_some(Stmt::Assume(fact)));
    }

    fn charge(&mut self, cost: Cost) {
        self.spend(cost);
    }

    fn oblige(&mut self, claims: Vec<(Kind, Clause)>) {
        self.check_clauses(claims);
    }

    fn site(&mut self, at: &dyn ToTokens) -> SiteId {
        self.sites.add(at)
    }
}
