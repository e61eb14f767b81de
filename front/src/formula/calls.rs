//! Calls in formulas: `old`, `before`, `steps`, quantifiers and definitions.

use quote::ToTokens;
use syn::{Expr, ExprCall, Pat};
use tarski_core::ir::{Op, STEPS, Term};

use super::{Formula, apply, vocabulary};
use crate::error::{Result, all, arguments, fail};
use crate::library;
use crate::model::Handle;
use crate::syntax::{as_path, last_name, name_of, path_text, peel, quoting};
use crate::types::{Trait, Ty, Value, integers};

/// How deeply quantifiers may nest.
const MOST_BINDERS: u32 = 8;

impl Formula<'_, '_> {
    pub(super) fn call(&mut self, call: &ExprCall) -> Result<Value> {
        let Some(path) = as_path(&call.func) else { return fail(&call.func, "expected the name of a definition") };
        let args: Vec<&Expr> = call.args.iter().collect();
        match (path_text(path).as_str(), &args[..]) {
            ("old", [operand]) => return self.old(call, operand),
            ("before", [operand]) if self.cx.function(path)?.is_none() => return self.before(call, operand),
            ("steps", []) if self.cx.is_unbound(path) && self.cx.function(path)?.is_none() => return self.steps(call),
            ("forall", [closure]) => return self.quantifier(closure, true),
            ("exists", [closure]) => return self.quantifier(closure, false),
            ("old" | "forall" | "exists", _) => return fail(call, "expected one argument"),
            _ => {}
        }
        if let Some(value) = self.built_in(call, path, &args)? {
            return Ok(value);
        }
        let values = all(args.iter().map(|&arg| Ok((arg, self.value(arg)?))))?;
        let name = self.cx.library_name(path);
        let definition = match (self.cx.callee(path)?, &values[..]) {
            ((None, Some(Ty::Point)), [(_, number)]) if last_name(path) == "new" && number.ty.is_integer() => {
                return Ok(Value::new(Ty::Rel, Term::apply(Op::Node, &[number.term()])));
            }
            ((None, Some(ty)), _) if let handles @ [_, ..] = &self.cx.trait_definitions(&ty, &last_name(path))[..] => {
                self.cx.check_unhidden(path, &ty, &last_name(path))?;
                return self.by_definition(call, path, Some(&ty), handles.to_vec(), values);
            }
            ((Some(_), Some(ty)), _) if let Err(error) = self.cx.check_unhidden(path, &ty, &last_name(path)) => {
                return Err(error);
            }
            ((None, Some(ty)), _) if let Some(value) = self.of_type(path, &ty, &values)? => return Ok(value),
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
            ((handle, owner), _) => {
                let value = self.by_definition(call, path, owner.as_ref(), Vec::from_iter(handle), values)?;
                return Ok(args.first().map_or(value.clone(), |premise| self.with_quoted_premise(value, premise)));
            }
        };
        let value = apply(self.cx, call, &definition, values)?;
        Ok(args.first().map_or(value.clone(), |premise| self.with_quoted_premise(value, premise)))
    }

    /// A constructor, or a word for collections. Those words are in no prelude, so any item of the user's hides one.
    fn built_in(&mut self, call: &ExprCall, path: &syn::Path, args: &[&Expr]) -> Result<Option<Value>> {
        if let Some(constructor) = self.cx.constructor(path)? {
            let values = all(args.iter().map(|arg| self.value(arg)))?;
            return super::data::made(call, constructor, values).map(Some);
        }
        let (name, is_library) = (path_text(path), self.cx.scope.is_none());
        let is_word = ["relation", "set", "entries"].contains(&name.as_str()) || library::is_word(self.cx, &name);
        if !is_library && (!is_word || !self.cx.is_unbound(path) || self.cx.function(path)?.is_some()) {
            return Ok(None);
        } else if matches!(name.as_str(), "relation" | "set" | "table") {
            return self.comprehension(&name, call).map(Some);
        } else if !is_word {
            return self.intrinsic(&name, args);
        }
        let values = all(args.iter().map(|arg| self.value(arg)))?;
        let Some(first) = values.first().cloned() else { return fail(call, "expected an argument") };
        let value = match library::word(self.cx, &name, &first.ty).filter(|it| it.entry.inputs.len() == args.len()) {
            Some(word) => self.library_call(word, path, args, values.clone())?.value(),
            None if let ("entries", 1, Some(set)) = (name.as_str(), args.len(), first.entries()) => {
                return Ok(Some(Value::new(Ty::Rel, set)));
            }
            None => {
                return fail(
                    call,
                    format!("`{name}` does not apply to {}, the first a `{}`", arguments(args.len()), first.ty),
                );
            }
        };
        let shown = Vec::from_iter(values.iter().map(Value::term));
        Ok(Some(value.map(|leaf| leaf.named(&name, &shown))))
    }

    /// `T::default()`, `T::from(x)` of an integer type, or a method of the library by its path.
    fn of_type(&mut self, path: &syn::Path, ty: &Ty, args: &[(&Expr, Value)]) -> Result<Option<Value>> {
        Ok(match (last_name(path).as_str(), ty, args) {
            ("default", Ty::Struct(def), _) if self.cx.has_own_function(def, "default") => None,
            ("default", _, []) => self.cx.require(path, ty, Trait::Default).map(|()| Some(Value::default_of(ty)))?,
            ("from", Ty::Int(_), [(_, value)]) if value.ty.is_integer() => Some(Value::new(Ty::Number, value.term())),
            ("from", Ty::Int(int), [(_, value)]) => integers::cast(value, *int),
            (name, _, [(_, receiver), rest @ ..])
                if ty.is_built_like(&receiver.ty) || ty.is_integer() && receiver.ty.is_integer() =>
            {
                let (exprs, values): (Vec<&Expr>, Vec<Value>) = rest.iter().cloned().unzip();
                let Some(mut found) = library::pure_method(self.cx, name, &receiver.ty, rest.len()).filter(|it| {
                    it.entry.calls.is_empty() && it.entry.yields.is_none() && !matches!(ty, Ty::Struct(_))
                }) else {
                    return Ok(None);
                };
                found.bind("self", receiver.clone());
                Some(self.library_call(found, path, &exprs, values)?.value())
            }
            _ => None,
        })
    }

    /// What the first of some functions that has a meaning in a formula gives for these values.
    pub(super) fn by_definition(
        &mut self,
        call: impl ToTokens,
        name: impl ToTokens,
        owner: Option<&Ty>,
        handles: Vec<Handle>,
        values: Vec<(&Expr, Value)>,
    ) -> Result<Value> {
        for handle in &handles {
            match self.cx.definition(&name, handle)? {
                Some(definition) if definition.generics.is_empty() => return apply(self.cx, call, &definition, values),
                Some(generic) => {
                    let (exprs, values): (Vec<&Expr>, Vec<Value>) = values.into_iter().unzip();
                    let (definition, values) = self.cx.definition_for(&name, handle, &generic, owner, &values)?;
                    return apply(self.cx, call, &definition, exprs.into_iter().zip(values).collect());
                }
                None => {}
            }
        }
        let text = quoting::text(&name);
        if handles.is_empty() {
            return fail(
                name,
                format!("`{text}` is not a definition; use a word of the vocabulary, or mark it `#[spec]`"),
            );
        }
        let remedy = "define a `#[spec]` function, or let it change nothing and ensure `result == ..`";
        fail(&name, format!("`{text}` is code, and has no meaning in a formula; {remedy}"))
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

    fn steps(&mut self, call: &ExprCall) -> Result<Value> {
        let Some((_, count)) = self.scope.iter().find(|(name, _)| name == STEPS) else {
            let places = "`#[ensures]`, loop invariants and `proof!`, and in no closure that runs for many items";
            return fail(call, format!("`steps()` belongs in {places}; pass it to a definition as an argument"));
        };
        self.cx.reads_steps = true;
        Ok(match &mut self.old {
            Some(is_read) => {
                *is_read = true;
                Value::new(Ty::Number, Term::int(0))
            }
            None => count.clone(),
        })
    }

    fn before(&mut self, call: &ExprCall, operand: &Expr) -> Result<Value> {
        let Some(round) = self.round else { return fail(call, "`before` belongs inside the body of a loop") };
        let now = std::mem::replace(&mut self.scope, round);
        let was_before = std::mem::replace(&mut self.is_before, true);
        let value = self.value(operand);
        (self.scope, self.is_before) = (now, was_before);
        value
    }

    fn quantifier(&mut self, closure: &Expr, is_universal: bool) -> Result<Value> {
        let Expr::Closure(closure) = peel(closure) else { return fail(closure, "expected `|a: Point| formula`") };
        let (mut vars, mut facts) = (Vec::new(), Vec::new());
        let body = self.scoped(|this| {
            for input in &closure.inputs {
                let Pat::Type(syn::PatType { pat, ty, .. }) = input else {
                    return fail(input, "give the variable a type, as in `|a: Point|` or `|i: usize|`");
                };
                let (Pat::Ident(name), meaning) = (&**pat, this.cx.written(ty)?) else {
                    return fail(pat, "expected a name");
                };
                if !(meaning.is_relation() || matches!(meaning, Ty::Int(_) | Ty::Bool) || meaning.is_flat()) {
                    return fail(
                        ty,
                        "a quantifier ranges over `Point`, `Set`, `Map`, `Rel`, or a type that holds none of these \
                         and no collection",
                    );
                }
                let is_counted = this.cx.env.registry.counts_parameters;
                let is_inexact = |part: &Ty| match part {
                    Ty::Generic(own) => own.is_stand_in() || !is_counted,
                    _ => matches!(part, Ty::Number | Ty::Opaque(_)),
                };
                // The payload of a `None` would range over all numbers, and not only over the values of its type.
                let has_payload =
                    |part: &Ty| !part.cases().is_empty() && part.contains(&|it| matches!(it, Ty::Generic(_)));
                if meaning.contains(&is_inexact) {
                    return fail(ty, "the values of this type are not modelled exactly; quantify over indices");
                } else if meaning.contains(&has_payload) {
                    return fail(ty, "this has a type parameter inside an enum; quantify over that parameter itself");
                }
                let name = name_of(&name.ident);
                let own = this.cx.vars(&name, &meaning);
                let value = Value::of_vars(meaning, &own);
                facts.extend(this.cx.facts(&value));
                this.bound.push((name, value));
                vars.extend(own);
            }
            this.truth(&closure.body)
        })?;
        if vars.is_empty() || body.binders() + vars.len() as u32 > MOST_BINDERS {
            return fail(closure, format!("quantifiers take from 1 to {MOST_BINDERS} variables, nested ones included"));
        }
        let bind = if is_universal { Term::forall } else { Term::exists };
        let body = match Term::all(facts) {
            is_real if is_real.as_bool() == Some(true) => body,
            is_real if is_universal => is_real.implies(body),
            is_real => is_real & body,
        };
        Ok(Value::bool(vars.into_iter().rfold(body, |body, var| bind(var, body))))
    }
}
