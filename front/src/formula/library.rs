//! The library and its iterators in formulas.

use quote::ToTokens;
use syn::{Expr, ExprMethodCall};
use tarski_core::ir::{Clause, SiteId, Term, Var};
use tarski_core::obligation::Kind;

use super::Formula;
use super::getters::partial;
use crate::error::{Result, fail};
use crate::library::{self, Input, Instance};
use crate::model::Context;
use crate::stream::{Evaluator, Operand, Stream, Summary};
use crate::syntax::{as_closure, name_of, types_in};
use crate::types::{Cost, Ty, Value};

impl Formula<'_, '_> {
    /// Where code would panic, the result is some unknown value. `values` are those of the first arguments.
    pub(super) fn library_call(
        &mut self,
        mut call: Instance,
        at: &dyn ToTokens,
        args: &[&Expr],
        values: Vec<Value>,
    ) -> Result<Operand> {
        let (entry, mut values) = (call.entry.clone(), values.into_iter());
        let mut known = Vec::from_iter(call.get("self").into_iter().flat_map(|value| value.leaves.clone()));
        for ((name, input), arg) in entry.inputs.iter().zip(args) {
            let value = match input {
                Input::Closure(..) => continue,
                _ => values.next().map_or_else(|| self.value(arg), Ok)?,
            };
            if let Input::Plain(ty) = input
                && call.ty(self.cx, at, ty).is_ok_and(|ty| ty.referent().is_integer())
                && !value.ty.is_integer()
            {
                return fail(arg, format!("expected an integer, found `{}`", value.ty));
            }
            known.extend(&value.leaves);
            call.bind(name, value);
        }
        for calls in &entry.calls {
            let closure = entry.inputs.iter().zip(args).find(|((name, _), _)| *name == calls.name);
            let Some((_, closure)) = closure else { return fail(at, "expected a closure") };
            let result = call.call_for_each(self, calls, closure, &[])?;
            call.bind(&calls.name, result);
        }
        call.check_bounds(self.cx, at, false)?;
        let domain = Term::all(
            call.conditions(self.cx, at)?
                .into_iter()
                .filter(|it| it.0 != Kind::Overflow)
                .map(|it| it.1)
                .chain(call.sign_condition()),
        );
        Ok(match call.result(self.cx, at, None)? {
            Operand::Value(value) if self.cx.scope.is_some() && domain.as_bool() != Some(true) => {
                partial(&entry.name, &known, domain, value, false).into()
            }
            other => other,
        })
    }

    pub(super) fn stream_method(&mut self, stream: Stream, call: &ExprMethodCall) -> Result<Operand> {
        let name = name_of(&call.method);
        if name == "collect" {
            for target in call.turbofish.iter().flat_map(types_in) {
                if self.cx.written(target)?.entry().is_none() {
                    return fail(target, "a formula collects into a `Vec` only; for a set, write `entries(..)`");
                }
            }
            return stream.collected(self, &call.method).map(Operand::Value);
        }
        match library::iterator_method(self.cx, &name, stream.is_range()) {
            Some(entry) => stream.method(self, call, entry.inputs.len(), entry.iterator_type()),
            None => fail(&call.method, format!("a formula has no method `{name}` of an iterator")),
        }
    }
}

impl<'a> Evaluator<'a> for Formula<'_, 'a> {
    fn cx(&mut self) -> &mut Context<'a> {
        self.cx
    }

    fn is_code(&self) -> bool {
        false
    }

    fn argument(&mut self, expr: &Expr, _: Option<&Ty>) -> Result<Value> {
        self.value(expr)
    }

    fn items(&mut self, expr: &Expr) -> Result<Stream> {
        let mut operand = self.operand(expr)?;
        if let Operand::Value(whole) = &operand
            && let Some(mut call) = library::pure_method(self.cx, "iter", &whole.ty, 0)
        {
            call.bind("self", whole.clone());
            operand = self.library_call(call, expr, &[], Vec::new())?;
        }
        match operand {
            Operand::Stream(stream) => Ok(*stream),
            other => fail(expr, format!("`{}` has no items", other.value().ty)),
        }
    }

    fn summary(&mut self, closure: &Expr, _: &[Var], arguments: Vec<Operand>) -> Result<Summary> {
        let closure = as_closure(closure, arguments.len())?;
        let value = self.scoped(|this| {
            for (pattern, argument) in closure.inputs.iter().zip(arguments) {
                let bindings = this.take_apart(pattern, argument.value().referent())?;
                this.bound.extend(bindings.into_iter().map(|(name, value)| (name_of(&name), value)));
            }
            this.value(&closure.body)
        })?;
        Ok(Summary { value, steps: Vec::new(), cost: Term::int(0), allocates: false, is_determined: true })
    }

    fn assume(&mut self, _: Term) {}

    fn charge(&mut self, _: Cost) {}

    fn oblige(&mut self, _: Vec<(Kind, Clause)>) {}

    fn site(&mut self, _: &dyn ToTokens) -> SiteId {
        SiteId::default()
    }
}
