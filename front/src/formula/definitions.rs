//! Definitions: what a `#[spec]` function means, and using one.

use quote::ToTokens;
use syn::{Expr, FnArg, Pat, Path, ReturnType};
use tarski_core::ir::{Sort, Term, Type, Var};

use super::{Formula, Scope, check_size, points};
use crate::error::{Result, all, fail, wrong_count};
use crate::model::Context;
use crate::syntax::name_of;
use crate::types::{Definition, OpenSpec, Operation, Trait, Ty, Value, coerce, loosened, unknown};

/// How many operators of a definition are checked again at each use.
const MOST_OPERATIONS: usize = 64;

pub fn apply(cx: &mut Context, at: impl ToTokens, definition: &Definition, args: Vec<(&Expr, Value)>) -> Result<Value> {
    let Definition { name, parameters, result, leaves, .. } = definition;
    if args.len() != parameters.len() {
        return wrong_count(at, parameters.len(), args.len());
    }
    let args = all(args.into_iter().zip(parameters).map(|((expr, value), ty)| coerce(expr, value, ty)))?;
    let printable = leaves.len() == 1 && !name.is_empty() && args.iter().all(|arg| arg.leaves.len() == 1);
    let args = Value::tuple(args);
    for operation in &definition.operations {
        // Any other variable is that of a quantifier.
        let bound = |var: Var| (var.ty == Type::Point).then(|| Term::var(Var { ty: Type::Point, ..Var::UNDEFINED }));
        let value = |var: Var| args.leaves.get(var.id as usize).copied().or_else(|| bound(var));
        let [left, right] = [operation.left, operation.right].map(|side| side.substitute_unfolded(value));
        points::check(cx, &at, Operation { left, right, ..operation.clone() }, Some(name))?;
    }
    let instance = |leaf: Term| {
        // Folding an argument in must not take an array out of a comparison or a quantifier before it is closed.
        let value = |var: Var| args.leaves.get(var.id as usize).copied();
        let is_open = cx.env.is_current() && leaf.has_open_universe();
        points::settle(cx, if is_open { leaf.substitute_unfolded(value) } else { leaf.substitute(value) })
    };
    let mut leaves: Vec<Term> = leaves.iter().copied().map(instance).collect();
    for leaf in &mut leaves {
        check_size(&at, *leaf)?;
        if printable {
            *leaf = leaf.named(&if parameters.is_empty() { format!("{name}()") } else { name.clone() }, &args.leaves);
        }
    }
    let relations = Vec::from_iter(args.leaves.iter().filter(|leaf| leaf.sort() == Sort::Rel));
    if definition.yields_point && (relations.is_empty() || relations.iter().any(|&&arg| points::is_single(cx, arg))) {
        cx.declared.extend(leaves.first().map(|&leaf| (leaf, Type::Point)));
    }
    Ok(Value { ty: result.clone(), leaves })
}

/// Notes the types that have been written for the leaves of a value.
pub fn declare(cx: &mut Context, value: &Value, written: &Ty) {
    cx.declared.extend(value.leaves.iter().copied().zip(written.leaves().into_iter().map(|(_, ty)| ty)));
}

/// The parameters of a definition, and the type of each as it is written.
pub(super) fn parameters(cx: &mut Context, sig: &syn::Signature) -> Result<(Scope, Vec<Ty>)> {
    cx.operations = Some(Vec::new());
    let declared = all(sig.inputs.iter().map(|input| match input {
        FnArg::Receiver(receiver) => Ok(("self".to_owned(), cx.named_type(&own_type(receiver))?)),
        FnArg::Typed(typed) => match &*typed.pat {
            Pat::Ident(name) => Ok((name_of(&name.ident), cx.written(&typed.ty)?)),
            Pat::Wild(_) => Ok(("_".to_owned(), cx.written(&typed.ty)?)),
            other => fail(other, "a parameter of a definition is a name"),
        },
    }))?;
    let parameter = |(name, written): (String, Ty)| {
        let ty = loosened(&written);
        let value = Value::of_vars(ty.clone(), &cx.vars(&name, &ty));
        declare(cx, &value, &written);
        ((name, value), written)
    };
    Ok(declared.into_iter().map(parameter).unzip())
}

pub(super) fn definition(
    cx: &mut Context,
    sig: &syn::Signature,
    scope: Scope,
    written: &Ty,
    value: Value,
) -> Definition {
    let (name, parameters) = (name_of(&sig.ident), scope.into_iter().map(|(_, value)| value.ty).collect());
    // Each use adds those of the definitions in it, so there must not be ever more.
    let mut operations = cx.operations.take().unwrap_or_default();
    operations.truncate(MOST_OPERATIONS);
    let yields_point = *written.referent() == Ty::Point;
    Definition {
        name,
        parameters,
        result: loosened(written),
        leaves: value.leaves,
        yields_point,
        is_partial: false,
        operations,
        generics: Default::default(),
    }
}

/// The definition that a `#[spec]` function makes. `cx` has no variables yet.
pub fn define(cx: &mut Context, sig: &syn::Signature, body: &syn::Block) -> Result<Definition> {
    let (scope, _) = parameters(cx, sig)?;
    let result = result_type(cx, sig)?;
    let value = meaning_of(cx, &scope, body, &result)?;
    Ok(definition(cx, sig, scope, &result, value))
}

/// A `#[spec]` that each `impl` of a trait defines: some value that depends on `key` and on the arguments alone.
pub fn leave_open(cx: &mut Context, sig: &syn::Signature, key: &str) -> Result<Definition> {
    let ((scope, _), result) = (parameters(cx, sig)?, result_type(cx, sig)?);
    let arguments = Value::tuple(scope.iter().map(|(_, value)| value.clone()).collect());
    let is_of_a_trait = cx.env.registry[cx.env.entry].item.describes.is_none();
    let value = open_value(&sig.ident, key, &arguments, &result, is_of_a_trait)?;
    Ok(definition(cx, sig, scope, &result, value))
}

/// What such a `#[spec]` gives for a tuple of arguments.
pub fn open_value(at: impl ToTokens, key: &str, arguments: &Value, result: &Ty, is_of_a_trait: bool) -> Result<Value> {
    if !result.is_flat() || !arguments.ty.is_flat() {
        return fail(at, "a `#[spec]` without a body takes and gives no collection and no relation");
    } else if is_of_a_trait && arguments.ty.contains(&|part| matches!(part, Ty::Generic(own) if own.has(Trait::Eq))) {
        return fail(at, "two values that `Eq` calls equal may differ in this `#[spec]`; do without that bound");
    }
    let leaf = |(at, (_, ty)): (usize, (String, Type))| {
        let number = unknown(&OpenSpec::leaf(key, at), &arguments.columns());
        if ty == Type::Bool { number.equals(Term::int(1)) } else { number }
    };
    Ok(Value { leaves: result.leaves().into_iter().enumerate().map(leaf).collect(), ty: loosened(result) })
}

pub(super) fn result_type(cx: &mut Context, sig: &syn::Signature) -> Result<Ty> {
    let name = name_of(&sig.ident);
    match &sig.output {
        _ if matches!(name.as_str(), "old" | "forall" | "exists") => {
            fail(&sig.ident, format!("`{name}` is part of the syntax of formulas; choose another name"))
        }
        ReturnType::Type(_, result) => cx.written(result),
        ReturnType::Default => fail(&sig.ident, "a definition needs a return type, such as `bool` or `Rel`"),
    }
}

pub(super) fn meaning_of(cx: &mut Context, scope: &Scope, body: &syn::Block, result: &Ty) -> Result<Value> {
    let mut formula = Formula::new(cx, scope, None);
    let value = match &body.stmts[..] {
        [syn::Stmt::Expr(only, None)] if *result == Ty::Bool => Value::bool(formula.claim(only)?),
        _ => formula.block(body)?,
    };
    coerce(body.stmts.last(), value, &loosened(result))
}

/// The path `Self`, at the place of a receiver.
pub fn own_type(receiver: &syn::Receiver) -> Path {
    syn::Ident::new("Self", receiver.self_token.span).into()
}
