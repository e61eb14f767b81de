//! Closures that are held in variables, and those that are passed to the user's functions.
//!
//! One in a variable is lowered in the place of each call, with the names that it saw where it was made. One that is
//! passed on may be called with anything, any number of times, so it is checked once for all of that.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use quote::ToTokens;
use syn::{Expr, ExprCall, ExprClosure, Ident, Pat, ReturnType};
use tarski_core::ir::{Loop, Stmt, Term, Var, Write, written};
use tarski_core::obligation::Kind;

use super::lending::as_borrows;
use super::{Body, Local, LocalKind};
use crate::error::{Result, all, fail};
use crate::model::Request;
use crate::stream::Operand;
use crate::syntax::{mentions, name_of};
use crate::types::{Place, Ty, Value};

pub(super) struct Closure {
    syntax: Expr,
    locals: Vec<Local>,
    inputs: Vec<Ty>,
    output: Ty,
    /// Each call asks inference for the same unknowns, for a literal has one type.
    frame: Request,
    writes: BTreeSet<Var>,
}

impl Body<'_, '_> {
    /// `let name = |..| ..;`
    pub(super) fn store_closure(&mut self, name: &Ident, syntax: &ExprClosure) -> Result<()> {
        let input =
            |input: &Pat| if let Pat::Type(it) = input { self.cx.written(&it.ty) } else { Ok(self.cx.infer.any()) };
        let inputs = all(syntax.inputs.iter().map(input))?;
        let output =
            if let ReturnType::Type(_, ty) = &syntax.output { self.cx.written(ty)? } else { self.cx.infer.any() };
        let frame = self.framed(|this| Ok(this.cx.infer.position()))?;
        let (locals, writes, syntax) = (self.locals.clone(), BTreeSet::new(), Expr::Closure(syntax.clone()));
        let mut closure = Closure { syntax, locals, inputs, output, frame, writes };
        let (known, claims) = (self.cx.names.len(), self.claims);
        let (body, _) = self.capture(|this| {
            let arguments = closure.inputs.iter().map(|ty| as_borrows(&this.arbitrary("argument", ty))).collect();
            this.run_closure(&closure, arguments)
        })?;
        (self.claims, closure.writes) = (claims, written(&body));
        closure.writes.retain(|var| (var.id as usize) < known);

        // What it only reads it may have taken by value, and otherwise nothing can change that while it lives.
        let tokens = closure.syntax.to_token_stream();
        for local in closure.locals.iter_mut().filter(|local| mentions(&tokens, &|word| name_of(word) == local.name)) {
            if let LocalKind::Variable(place) | LocalKind::Reference(place) = &mut local.kind {
                let (assignments, copies) =
                    self.copy_all(place.vars.iter().copied().filter(|it| !closure.writes.contains(it)));
                self.out.extend(assignments);
                place.vars.iter_mut().for_each(|var| *var = copies.get(var).copied().unwrap_or(*var));
            }
        }
        self.locals.push(Local::new(name, LocalKind::Closure(Rc::new(closure))));
        Ok(())
    }

    pub(super) fn call_stored(&mut self, call: &ExprCall, closure: &Closure) -> Result<Value> {
        let arguments = self.arguments(call, &Vec::from_iter(&call.args), &closure.inputs)?;
        self.run_closure(closure, arguments)
    }

    fn run_closure(&mut self, closure: &Closure, arguments: Vec<Operand>) -> Result<Value> {
        let locals = std::mem::replace(&mut self.locals, closure.locals.clone());
        let (enclosing, position) = (std::mem::take(&mut self.enclosing), self.cx.infer.position());
        self.cx.infer.resume(closure.frame);
        let output = self.cx.infer.resolve(&closure.output);
        let value = self.inline_closure(&closure.syntax, arguments, Some(&output));
        self.cx.infer.resume(position);
        (self.locals, self.enclosing) = (locals, enclosing);
        match value? {
            value if value.ty == Ty::Never && self.cx.infer.is_open(&output) => Ok(value),
            value => Ok(self.coerce(&closure.syntax, value.into(), &output)?.value()),
        }
    }

    /// A closure that consumes a variable has its own, so the old one may be assigned again before that is called.
    pub(super) fn check_not_captured(&self, at: &Expr, place: &Place) -> Result<()> {
        let writes_it = |local: &&Local| match &local.kind {
            LocalKind::Closure(it) => place.vars.iter().any(|var| it.writes.contains(var)),
            _ => false,
        };
        let is_copied = place.ty.is_integer() || matches!(place.ty, Ty::Bool | Ty::Char);
        match self.locals.iter().find(writes_it).filter(|_| !is_copied && place.is_whole()) {
            Some(local) => {
                let remedy = "end its scope first, or use a new variable";
                fail(at, format!("the closure `{}` changes this, and may have taken it by value; {remedy}", local.name))
            }
            None => Ok(()),
        }
    }

    /// A closure or a function that a callee may call with any arguments of these types, as often as it likes.
    pub(super) fn pass_closure(&mut self, closure: &Expr, inputs: &[Ty], output: &Ty) -> Result<()> {
        if inputs.iter().any(|ty| self.cx.infer.resolve(ty).contains(&Ty::is_relation)) {
            let fault = "nothing says that what this is called with lives on the universe of this function";
            return fail(closure, format!("{fault}; let it take numbers, and no `Point`, `Set`, `Map` or `Rel`"));
        }
        let known = self.cx.names.len();
        let (mut body, ()) = self.capture(|this| {
            let arguments = Vec::from_iter(inputs.iter().map(|ty| as_borrows(&this.arbitrary("argument", ty))));
            arguments.iter().try_for_each(|it| this.assume_invariants(&it.value()))?;
            // The callee answers for the steps of each call.
            let run = |this: &mut Self| this.inline_closure(closure, arguments.clone(), Some(output));
            let value = this.out_of_time(|this| this.uncounted(run))?;
            let result = this.coerce(closure, value.into(), output)?;
            let handed_back = arguments.iter().filter(|it| matches!(it, Operand::Borrow(_))).chain([&result]);
            handed_back.into_iter().try_for_each(|it| this.check_invariants(closure, &it.value(), None))
        })?;
        let (invariants, given, scope, variant, step, taken, site) = Default::default();
        let round = Loop { invariants, given, variant, body, step, taken, scope, site };
        let changed = BTreeMap::from_iter(round.carried().into_iter().filter(|(var, _)| (var.id as usize) < known));
        body = round.body;

        // The invariants of what it changes hold between its calls, as they do between the rounds of a loop.
        let touched = |local: &Local| match &local.kind {
            LocalKind::Variable(place) | LocalKind::Reference(place) => {
                place.vars.iter().any(|var| changed.contains_key(var)).then(|| place.read())
            }
            _ => None,
        };
        let values = Vec::from_iter(self.locals.iter().filter_map(touched));
        let exempt = self.cx.env.owner_key().filter(|_| !self.cx.env.registry[self.id].is_public());
        values.iter().try_for_each(|value| self.check_invariants(closure, value, exempt))?;
        let forget =
            |(&var, write): (&Var, &Write)| if *write == Write::Whole { Stmt::Havoc(var) } else { Stmt::Scramble(var) };
        self.out.extend(changed.iter().map(forget));
        for value in values.iter().filter(|_| !self.draft).collect::<Vec<_>>() {
            self.assume_real(value);
            self.out.extend(self.cx.invariants(value, exempt)?.into_iter().map(Stmt::Assume));
        }
        self.aside(|this| {
            this.out.extend(body);
            values.iter().try_for_each(|value| this.check_invariants(closure, value, exempt))
        })
    }

    /// Statements whose obligations count, and of which nothing is learnt.
    pub(super) fn aside(&mut self, inside: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        let (mut body, ()) = self.capture(inside)?;
        body.push(Stmt::Assume(Term::bool(false)));
        let is_taken = self.arbitrary("happens", &Ty::Bool).term();
        self.emit(Stmt::If(is_taken, body, Vec::new()));
        Ok(())
    }

    pub(super) fn check_invariants(&mut self, at: impl ToTokens, value: &Value, exempt: Option<&str>) -> Result<()> {
        let invariants = if self.draft { Vec::new() } else { self.cx.invariants(value, exempt)? };
        self.check_all(at, invariants.into_iter().map(|term| (Kind::TypeInvariant, term)).collect());
        Ok(())
    }

    /// Of a value that other code has made.
    pub(super) fn assume_invariants(&mut self, value: &Value) -> Result<()> {
        if !self.draft {
            self.out.extend(self.cx.invariants(value, None)?.into_iter().map(Stmt::Assume));
            for def in value.ty.structs() {
                self.unverified.extend(self.cx.env.invariant(def)?.unverified.iter().cloned());
            }
        }
        Ok(())
    }
}
