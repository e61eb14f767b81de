//! Branches and jumps.

use syn::{Expr, Lifetime, Pat};
use tarski_core::ir::{Label, Stmt, Term};

use super::{Body, Enclosing, Target, changes_older, written};
use crate::error::{Result, fail};
use crate::stream::Operand;
use crate::types::{Standard, Ty, Value};

impl Body<'_, '_> {
    pub(super) fn condition(&mut self, expr: &Expr) -> Result<Term> {
        Ok(self.typed(expr, &Ty::Bool)?.term())
    }

    pub(super) fn choice(&mut self, choice: &syn::ExprIf, expected: Option<&Ty>) -> Result<Value> {
        let (test, then) = self.scoped(|this| {
            let test = this.condition(&choice.cond)?;
            Ok((test, this.capture(|this| this.block(&choice.then_branch, expected))?))
        })?;
        match &choice.else_branch {
            Some((_, expr)) => {
                let otherwise = self.capture(|this| this.value_as(expr, expected))?;
                self.join(expr, test, then, otherwise)
            }
            None => self.join(&choice.cond, test, then, (Vec::new(), Value::UNIT)),
        }
    }

    /// Runs one of two branches, and yields its value.
    pub(super) fn join(
        &mut self,
        at: &Expr,
        test: Term,
        then: (Vec<Stmt>, Value),
        otherwise: (Vec<Stmt>, Value),
    ) -> Result<Value> {
        let ((mut first, a), (mut second, b)) = (then, otherwise);
        let ty = if a.ty == Ty::Never { b.ty.clone() } else { self.common(&a.ty, &b.ty) };
        for branch in [&a, &b].into_iter().filter(|branch| branch.ty != Ty::Never) {
            self.coerce(at, branch.clone().into(), &ty)?;
        }
        let value = if a.ty == Ty::Never || b.ty == Ty::Never {
            if a.ty == Ty::Never { b } else { a }
        } else if written(&first).is_empty() && written(&second).is_empty() {
            Value { ty, leaves: a.leaves.iter().zip(b.leaves).map(|(&a, b)| test.ite(a, b)).collect() }
        } else {
            let slot = self.declare("value", &ty);
            for (branch, value) in [(&mut first, a), (&mut second, b)] {
                branch.extend(slot.vars.iter().zip(value.leaves).map(|(&var, leaf)| Stmt::Assign(var, leaf)));
            }
            slot.read()
        };
        if !(first.is_empty() && second.is_empty()) {
            self.emit(Stmt::If(test, first, second));
        }
        Ok(value)
    }

    /// rustc has checked that the arms cover every case, so the last needs no test.
    pub(super) fn cases(&mut self, cases: &syn::ExprMatch, expected: Option<&Ty>) -> Result<Value> {
        let value = self.operand(&cases.expr)?;
        let value = self.keep(&value);
        let mut end = self.target();
        let (body, ()) = self.capture(|this| {
            for (at, arm) in cases.arms.iter().enumerate() {
                let (test, body) = this.scoped(|this| {
                    let test = this.arm_test(&arm.pat, &value)?;
                    let (body, ()) = this.capture(|this| {
                        let result = this.value_as(&arm.body, expected)?;
                        this.leave(&mut end, &arm.body, result.into())
                    })?;
                    Ok((test, body))
                })?;
                let is_last = at + 1 == cases.arms.len() && !matches!(arm.pat, Pat::Guard(_));
                this.emit(Stmt::If(if is_last { Term::bool(true) } else { test }, body, Vec::new()));
            }
            this.emit(Stmt::Assume(Term::bool(false)));
            Ok(())
        })?;
        Ok(self.arrive(end, body))
    }

    /// Binds the names of an arm, and tells whether it is taken.
    pub(super) fn arm_test(&mut self, pattern: &Pat, value: &Operand) -> Result<Term> {
        let Pat::Guard(guarded) = pattern else { return self.bind(pattern, value, true) };
        let test = self.bind(pattern, value, true)?;
        let known = self.cx.names.len();
        let guard = self.capture(|this| this.condition(&guarded.guard).map(Value::bool))?;
        // Later arms would bind what the guard wrote, and after a `|` pattern Rust may run it more than once.
        if changes_older(&guard.0, known) {
            return fail(&guarded.guard, "a guard must not change a variable; move that into the arm");
        }
        Ok(self.join(&guarded.guard, test, guard, (Vec::new(), Value::bool(Term::bool(false))))?.term())
    }

    pub(super) fn target(&mut self) -> Target {
        Target { label: self.label(), slot: None }
    }

    /// Jumps to a target with a value.
    pub(super) fn leave(&mut self, target: &mut Target, at: &Expr, operand: Operand) -> Result<()> {
        let ty = operand.value().ty;
        if ty != Ty::Never {
            let slot = match &mut target.slot {
                Some(slot) if target.label == self.end.label => slot.clone(),
                Some(slot) => {
                    slot.ty = self.common(&slot.ty, &ty);
                    slot.clone()
                }
                None => target.slot.insert(self.declare("value", &ty)).clone(),
            };
            let value = self.coerce(at, operand, &slot.ty)?;
            self.write(&slot, &super::expr::storable(at, value)?);
            self.emit(Stmt::Exit(target.label));
        }
        Ok(())
    }

    /// Ends the block of a target, and yields the value that was carried there.
    pub(super) fn arrive(&mut self, target: Target, body: Vec<Stmt>) -> Value {
        self.emit(Stmt::Block(target.label, body));
        target.slot.map_or(Value::NEVER, |slot| slot.read())
    }

    pub(super) fn labelled(&mut self, block: &syn::ExprBlock) -> Result<Value> {
        let (name, exit) = (block.label.as_ref().map(|label| label.name.clone()), self.target());
        self.enclosing.push(Enclosing { name, exit, is_loop: false, next: None, round: None });
        let (body, ()) = self.capture(|this| {
            let value = this.block(&block.block, None)?;
            this.leave_enclosing(this.enclosing.len() - 1, &Expr::Block(block.clone()), value.into())
        })?;
        Ok(self.end_enclosing(body))
    }

    pub(super) fn end_enclosing(&mut self, body: Vec<Stmt>) -> Value {
        self.enclosing.pop().map_or(Value::NEVER, |enclosing| self.arrive(enclosing.exit, body))
    }

    pub(super) fn leave_enclosing(&mut self, depth: usize, at: &Expr, operand: Operand) -> Result<()> {
        let mut exit = self.enclosing[depth].exit.clone();
        self.leave(&mut exit, at, operand)?;
        self.enclosing[depth].exit = exit;
        Ok(())
    }

    pub(super) fn jump(&mut self, jump: &Expr) -> Result<Value> {
        if let (Expr::Return(syn::ExprReturn { expr: Some(expr), .. }), Label(0)) = (jump, self.end.label)
            && self.contract.result.has_borrow()
        {
            return self.lend(expr).map(|()| Value::NEVER);
        }
        let returned = Some(self.returned()).filter(|_| matches!(jump, Expr::Return(_)));
        let mut carried = |expr: &Option<Box<Expr>>| {
            expr.as_ref().map_or(Ok(Value::UNIT.into()), |it| self.expecting(it, returned.as_ref()))
        };
        match jump {
            Expr::Return(exit) => {
                let value = carried(&exit.expr)?;
                self.leave(&mut self.end.clone(), jump, value)?;
            }
            Expr::Break(exit) => {
                let value = carried(&exit.expr)?;
                self.leave_enclosing(self.find_enclosing(jump, exit.label.as_ref())?, jump, value)?;
            }
            Expr::Continue(skip) => match self.enclosing[self.find_enclosing(jump, skip.label.as_ref())?].next {
                Some(next) => self.emit(Stmt::Exit(next)),
                None => return fail(jump, "`continue` needs a loop"),
            },
            _ => {}
        }
        Ok(Value::NEVER)
    }

    fn find_enclosing(&self, jump: &Expr, label: Option<&Lifetime>) -> Result<usize> {
        let found = self.enclosing.iter().rposition(|enclosing| match label {
            Some(label) => enclosing
                .name
                .as_ref()
                .is_some_and(|name| crate::syntax::name_of(&name.ident) == crate::syntax::name_of(&label.ident)),
            None => enclosing.next.is_some(),
        });
        let context = |label: Option<&Lifetime>| label.map(|label| super::hygiene(&label.ident));
        match found {
            Some(at) if label.is_none() || context(label) == context(self.enclosing[at].name.as_ref()) => Ok(at),
            Some(_) => fail(label, "two labels of this name come from different macros; rename one"),
            None => fail(jump, "there is no loop or label to jump to"),
        }
    }

    /// What `return` takes here.
    fn returned(&self) -> Ty {
        self.end.slot.as_ref().map_or(Ty::Broken, |slot| self.cx.infer.resolve(&slot.ty))
    }

    /// `?` on an `Option`, or on a `Result` whose error needs no conversion.
    pub(super) fn question_mark(&mut self, attempt: &syn::ExprTry) -> Result<Operand> {
        let (operand, at) = (self.operand(&attempt.expr)?, attempt.question_token);
        let tried = operand.value();
        let shape = tried.ty.map_parts(|_| self.cx.infer.any());
        match self.returned() {
            Ty::Broken => return Err(crate::error::Error::Elsewhere),
            open @ Ty::Unknown(_) => self.cx.unify(at, &open, &shape)?,
            _ => {}
        }
        let (returned, cases) = (self.returned(), tried.ty.cases());
        let (success, failure) = match (&tried.ty, &returned) {
            (Ty::Option(_), Ty::Option(payload)) => (1, self.capture(|this| Ok(this.none(payload)))?),
            (Ty::Standard(Standard::Result, own), Ty::Standard(Standard::Result, wanted)) => {
                if self.cx.infer.may_agree(&own[1], &wanted[1]) {
                    self.cx.unify(at, &own[1], &wanted[1])?;
                } else {
                    let fault = format!(
                        "this `?` converts `{}` to `{}`, which runs code that is not verified",
                        own[1], wanted[1]
                    );
                    return fail(at, format!("{fault}; use `map_err` before it"));
                }
                (0, (Vec::new(), Value::absent(&returned).rebuilt(Some(1), vec![tried.part(&cases[1].fields[0])])))
            }
            _ => return fail(at, "`?` is supported on an `Option` or a `Result`, where the same is returned"),
        };
        let (exit, ()) = self.capture(|this| {
            this.out.extend(failure.0);
            this.leave(&mut this.end.clone(), &attempt.expr, failure.1.into())
        })?;
        self.emit(Stmt::If(tried.is_case(success), Vec::new(), exit));
        Ok(if let Operand::Optional(_, payload) = operand {
            *payload
        } else {
            tried.part(&cases[success].fields[0]).into()
        })
    }
}
