//! Calls in formulas: `old`, `before`, quantifiers and definitions.

use std::rc::Rc;

use quote::ToTokens;
use syn::{Expr, ExprCall, Pat};
use tarski_vcgen::ir::{Op, Term};

use super::{Formula, apply, vocabulary};
use crate::error::{Result, all, fail};
use crate::model::{Definition, Handle, Ty, Value};
use crate::syntax::{as_path, last_name, name_of, path_text, peel, quoting};

/// How deeply quantifiers may nest.
const MOST_BINDERS: u32 = 8;

impl Formula<'_, '_> {
    pub(super) fn call(&mut self, call: &ExprCall) -> Result<Value> {
        let Some(path) = as_path(&call.func) else { return fail(&call.func, "expected the name of a definition") };
        let args: Vec<&Expr> = call.args.iter().collect();
        match (path_text(path).as_str(), &args[..]) {
            ("old", [operand]) => return self.old(call, operand),
            ("before", [operand]) if self.cx.function(path)?.is_none() => return self.before(call, operand),
            ("forall", [closure]) => return self.quantifier(closure, Term::forall),
            ("exists", [closure]) => return self.quantifier(closure, Term::exists),
            ("old" | "forall" | "exists", _) => return fail(call, "expected one argument"),
            _ => {}
        }
        let values = all(args.iter().map(|&arg| Ok((arg, self.value(arg)?))))?;
        let name = self.cx.library_name(path);
        match (name.as_deref(), &values[..]) {
            (Some("Some"), [(_, payload)]) => return Ok(payload.clone().some_if(Term::bool(true))),
            (Some("Some"), _) => return fail(call, "expected one argument"),
            _ => {}
        }
        let definition = match (self.cx.callee(path)?, &values[..]) {
            ((None, Some(Ty::Point)), [(_, number)]) if last_name(path) == "new" && number.ty.is_integer() => {
                return Ok(Value::new(Ty::Rel, Term::apply(Op::Node, &[number.term()])));
            }
            ((None, Some(ty)), _) if !matches!(ty, Ty::Struct(_)) => {
                return fail(
                    path,
                    "this function is code; in a formula use `bot()`, `top()`, `id()` and the operators",
                );
            }
            ((None, None), _) if let Some(word) = name.and_then(|name| vocabulary::definition(self.cx.env, &name)) => {
                vocabulary::confirm(self.cx, path);
                word
            }
            ((handle, _), _) => self.meaning(path, handle)?,
        };
        let value = apply(self.cx, call, &definition, values)?;
        Ok(args.first().map_or(value.clone(), |premise| self.with_quoted_premise(value, premise)))
    }

    /// What a function means in a formula.
    pub(super) fn meaning(&self, name: impl ToTokens, handle: Option<Handle>) -> Result<Rc<Definition>> {
        let text = quoting::text(&name);
        let Some(handle) = handle else {
            return fail(
                name,
                format!("`{text}` is not a definition; use a word of the vocabulary, or mark it `#[spec]`"),
            );
        };
        self.cx.definition(&name, &handle)?.map_or_else(
            || {
                let remedy = "define a `#[spec]` function, or let it change nothing and ensure `result == ..`";
                fail(&name, format!("`{text}` is code, and has no meaning in a formula; {remedy}"))
            },
            Ok,
        )
    }

    fn old(&mut self, call: &ExprCall, operand: &Expr) -> Result<Value> {
        if self.entry.is_none() {
            return fail(
                call,
                "`old` belongs in `#[ensures]`, loop invariants and `proof!`; here every value is the old one",
            );
        }
        let outer = self.old.replace(false);
        let value = self.value(operand)?;
        if std::mem::replace(&mut self.old, outer.map(|_| true)) == Some(false) {
            return fail(
                call,
                "`old` needs a parameter; to keep an earlier local, write `proof! { let before = ..; }`",
            );
        }
        Ok(value)
    }

    fn before(&mut self, call: &ExprCall, operand: &Expr) -> Result<Value> {
        let Some(round) = self.round else { return fail(call, "`before` belongs inside the body of a loop") };
        let now = std::mem::replace(&mut self.scope, round);
        let was_before = std::mem::replace(&mut self.is_before, true);
        let value = self.value(operand);
        (self.scope, self.is_before) = (now, was_before);
        value
    }

    fn quantifier(&mut self, closure: &Expr, bind: fn(tarski_vcgen::ir::Var, Term) -> Term) -> Result<Value> {
        let Expr::Closure(closure) = peel(closure) else { return fail(closure, "expected `|a: Point| formula`") };
        let mut vars = Vec::new();
        let body = self.scoped(|this| {
            for input in &closure.inputs {
                let Pat::Type(syn::PatType { pat, ty, .. }) = input else {
                    return fail(input, "give the variable a type, as in `|a: Point|` or `|i: usize|`");
                };
                let (Pat::Ident(name), meaning) = (&**pat, this.cx.written(ty)?) else {
                    return fail(pat, "expected a name");
                };
                if !(meaning.is_relation() || matches!(meaning, Ty::Int(_) | Ty::Bool)) {
                    return fail(
                        ty,
                        "a quantifier ranges over `Point`, `Set`, `Map`, `Rel`, `bool` or an integer type",
                    );
                }
                let name = name_of(&name.ident);
                let own = this.cx.vars(&name, &meaning);
                this.bound.push((name, Value::of_vars(meaning, &own)));
                vars.extend(own);
            }
            this.truth(&closure.body)
        })?;
        if vars.is_empty() || body.binders() + vars.len() as u32 > MOST_BINDERS {
            return fail(closure, format!("quantifiers take from 1 to {MOST_BINDERS} variables, nested ones included"));
        }
        Ok(Value::bool(vars.into_iter().rfold(body, |body, var| bind(var, body))))
    }
}
