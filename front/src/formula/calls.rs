//! Calls in formulas: `old`, `before`, quantifiers and definitions.

use quote::ToTokens;
use syn::{Expr, ExprCall, FnArg, Pat, Path, ReturnType};
use tarski_vcgen::ir::{Op, Term};

use super::{Formula, Scope, check_size, relation, vocabulary};
use crate::error::{Result, fail};
use crate::model::{Context, Definition, Member, Ty, Value};
use crate::syntax::names::is_capital;
use crate::syntax::{as_path, last_name, name_of, path_text, peel, prefix};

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
            ("old" | "forall" | "exists" | "Some", [] | [_, _, ..]) => return fail(call, "expected one argument"),
            ("Some", [payload]) => return Ok(self.value(payload)?.some_if(Term::bool(true))),
            _ => {}
        }
        let values = args.iter().map(|&arg| Ok((arg, self.value(arg)?))).collect::<Result<Vec<_>>>()?;
        if let Some(owner) = prefix(path).filter(|owner| is_capital(&last_name(owner))) {
            return match (self.cx.named_type(&owner, true)?, last_name(path).as_str(), &values[..]) {
                (Ty::Point, "new", [(_, number)]) if number.ty.is_integer() => {
                    Ok(Value::new(Ty::Rel, Term::apply(Op::Node, &[number.term()])))
                }
                (Ty::Struct(def), name, _) => apply(call, meaning(path, self.cx.env.member(&def, name))?, values),
                _ => fail(path, "this function is code; in a formula use `bot()`, `top()`, `id()` and the operators"),
            };
        }
        match (self.cx.function(path)?, vocabulary::definition(&last_name(path))) {
            (None, Some(word)) => {
                vocabulary::confirm(self.cx, path);
                apply(call, &word, values)
            }
            (member, _) => apply(call, meaning(path, member)?, values),
        }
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
        let value = self.value(operand);
        self.scope = now;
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

/// What a function means in a formula.
pub(super) fn meaning(name: impl ToTokens, member: Option<&Member>) -> Result<&Definition> {
    let text = name.to_token_stream().to_string().replace(' ', "");
    match member {
        Some(Member::Spec(definition)) => Ok(definition),
        Some(Member::Code(contract)) => contract.definition.as_ref().map_or_else(
            || {
                let remedy = "define a `#[spec]` function, or give it the contract `#[ensures(result == ..)]` alone";
                fail(name, format!("`{text}` is code, and has no meaning in a formula; {remedy}"))
            },
            Ok,
        ),
        None => {
            let remedy = "use a word of the vocabulary, or a `#[spec]` function that is defined at module level, \
                          before any definition that uses it in an `impl`, and is not recursive";
            fail(name, format!("`{text}` is not a definition; {remedy}"))
        }
    }
}

pub fn apply(at: impl ToTokens, definition: &Definition, args: Vec<(&Expr, Value)>) -> Result<Value> {
    let Definition { name, parameters, result, leaves } = definition;
    if args.len() != parameters.len() {
        return fail(at, format!("this takes {} argument(s), not {}", parameters.len(), args.len()));
    }
    let args = args.into_iter().zip(parameters).map(|((expr, value), ty)| coerce(expr, value, ty));
    let args = args.collect::<Result<Vec<_>>>()?;
    let printable = leaves.len() == 1 && !name.is_empty() && args.iter().all(|arg| arg.leaves.len() == 1);
    let args = Value::tuple(args);
    let mut leaves: Vec<Term> = leaves.iter().map(|&leaf| args.instantiate(leaf)).collect();
    for leaf in &mut leaves {
        check_size(&at, *leaf)?;
        if printable {
            *leaf = leaf.named(&if parameters.is_empty() { format!("{name}()") } else { name.clone() }, &args.leaves);
        }
    }
    Ok(Value { ty: result.clone(), leaves })
}

/// The type of a definition's parameter. Nothing obliges an argument to be a point or to fit a machine integer, so
/// the definition may not rely on that.
pub fn loosened(ty: &Ty) -> Ty {
    match ty.referent() {
        ty if ty.is_relation() => Ty::Rel,
        ty if ty.is_integer() => Ty::Number,
        Ty::Tuple(parts) => Ty::Tuple(parts.iter().map(loosened).collect()),
        Ty::Option(payload) => loosened(payload).option(),
        ty => ty.clone(),
    }
}

/// A value as one of a [`loosened`] type.
pub fn coerce(at: &Expr, value: Value, ty: &Ty) -> Result<Value> {
    let value = value.referent();
    match (ty, &value.ty, value.payload()) {
        (Ty::Rel, ..) => Ok(Value::new(Ty::Rel, relation(at, &value)?)),
        (Ty::Option(wanted), _, Some(payload)) => Ok(coerce(at, payload, wanted)?.some_if(value.term())),
        (Ty::Tuple(wanted), Ty::Tuple(found), _) if wanted.len() == found.len() => {
            let parts = value.fields().into_iter().zip(wanted).map(|((_, part), ty)| coerce(at, part, ty));
            Ok(Value::tuple(parts.collect::<Result<_>>()?))
        }
        (Ty::Number, found, _) if found.is_integer() => Ok(value.typed(Ty::Number)),
        (_, found, _) if found == ty || (found.entry().is_some() && found.entry() == ty.entry()) => Ok(value),
        (_, found, _) => fail(at, format!("expected `{ty}`, found `{found}`")),
    }
}

/// The definition that a `#[spec]` function makes. `cx` has no variables yet.
pub fn define(cx: &mut Context, sig: &syn::Signature, body: &syn::Block) -> Result<Definition> {
    let name = name_of(&sig.ident);
    if matches!(name.as_str(), "old" | "forall" | "exists") {
        return fail(&sig.ident, format!("`{name}` is part of the syntax of formulas; choose another name"));
    }
    let mut scope = Scope::new();
    for input in &sig.inputs {
        let (name, ty) = match input {
            FnArg::Receiver(receiver) => ("self".to_owned(), cx.named_type(&own_type(receiver), true)?),
            FnArg::Typed(typed) => match &*typed.pat {
                Pat::Ident(name) => (name_of(&name.ident), loosened(&cx.written(&typed.ty)?)),
                other => return fail(other, "a parameter of a definition is a name"),
            },
        };
        let vars = cx.vars(&name, &ty);
        scope.push((name, Value::of_vars(ty, &vars)));
    }
    let ReturnType::Type(_, result) = &sig.output else {
        return fail(&sig.ident, "a definition needs a return type, such as `bool` or `Rel`");
    };
    let result = loosened(&cx.written(result)?);
    let value = Formula::new(cx, &scope, None).block(body)?;
    let Some(syn::Stmt::Expr(last, _)) = body.stmts.last() else { return fail(body, "expected a formula") };
    let leaves = coerce(last, value, &result)?.leaves;
    Ok(Definition { name, parameters: scope.into_iter().map(|(_, value)| value.ty).collect(), result, leaves })
}

/// The path `Self`, at the place of a receiver.
pub fn own_type(receiver: &syn::Receiver) -> Path {
    syn::Ident::new("Self", receiver.self_token.span).into()
}
