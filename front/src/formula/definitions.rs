//! Definitions: what a `#[spec]` function means, or a function whose contract gives its result.

use quote::ToTokens;
use syn::{BinOp, Expr, FnArg, Pat, Path, ReturnType};
use tarski_core::ir::{Op, Sort, Term, Type, Var};

use super::{Formula, Scope, check_size, points, relation};
use crate::error::{Result, all, fail, wrong_count};
use crate::model::{Context, Definition, OpenSpec, Operation, Trait, Ty, Value, unknown};
use crate::syntax::{Routine, as_path, name_of, peel, quoting};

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

/// The type of a definition's parameter. Nothing obliges an argument to be a point or to fit a machine integer, so
/// the definition may not rely on that.
pub fn loosened(ty: &Ty) -> Ty {
    match ty.referent() {
        ty if ty.is_relation() => Ty::Rel,
        ty if ty.is_integer() => Ty::Number,
        ty if ty.listed().is_some() => ty.clone(),
        ty => ty.map_parts(loosened),
    }
}

/// Notes the types that have been written for the leaves of a value.
pub fn declare(cx: &mut Context, value: &Value, written: &Ty) {
    cx.declared.extend(value.leaves.iter().copied().zip(written.leaves().into_iter().map(|(_, ty)| ty)));
}

/// A value as one of a [`loosened`] type.
pub fn coerce(at: impl ToTokens, value: Value, ty: &Ty) -> Result<Value> {
    fn inner(at: &dyn ToTokens, value: Value, ty: &Ty) -> Result<Value> {
        let value = value.referent();
        match (ty, &value.ty) {
            (_, Ty::Never) => Ok(Value::absent(ty)),
            (Ty::Rel, _) => Ok(Value::new(Ty::Rel, relation(at, &value)?)),
            (Ty::Number, found) if found.is_integer() => Ok(value.typed(Ty::Number)),
            (_, found) if found == ty || ty.listed().is_some() && is_alike(found, ty) => Ok(value.filled(ty)),
            (_, found) if ty.listed().is_none() && found.is_built_like(ty) => {
                let (own, parts) = value.split();
                let parts = parts.into_iter().zip(ty.parts()).map(|(part, ty)| inner(at, part, ty));
                Ok(Value::joined(ty, own, parts.collect::<Result<_>>()?))
            }
            (_, found) => fail(at, format!("expected `{ty}`, found `{found}`")),
        }
    }
    inner(&at, value, ty)
}

/// Whether a collection can stand for another. The entries that a formula has computed have no machine type.
fn is_alike(found: &Ty, wanted: &Ty) -> bool {
    let (found, wanted) = (found.referent(), wanted.referent());
    let is_built_alike = found.is_built_like(wanted) || found.entry().is_some() && wanted.entry().is_some();
    *found == Ty::Never
        || *found == Ty::Number && wanted.is_integer()
        || is_built_alike
            && found.parts().into_iter().zip(wanted.parts()).all(|(found, wanted)| is_alike(found, wanted))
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

/// A function that changes nothing, and whose postcondition says `result == e`, means `e` in a formula. Outside its
/// precondition it means some unknown value. `key` tells that from the unknown values of other functions.
pub fn getter(cx: &mut Context, routine: &Routine, key: &str) -> Option<Definition> {
    let (sig, notes) = (&routine.sig, &routine.notes);
    let claims = Vec::from_iter(notes.ensures.iter().flat_map(conjuncts));
    let equations = Vec::from_iter(claims.iter().filter_map(|claim| match claim {
        Expr::Binary(syn::ExprBinary { left, op: BinOp::Eq(_), right, .. }) => Some((&**left, &**right)),
        _ => None,
    }));
    if equations.is_empty() {
        return None;
    }
    let takes_mut = sig.receiver().is_some_and(|it| matches!(it.kind, syn::ReceiverKind::Reference(_, _, Some(_))));
    let (ReturnType::Type(_, result), (scope, written)) = (&sig.output, parameters(cx, sig).ok()?) else { return None };
    if takes_mut || written.iter().any(|ty| matches!(ty, Ty::Mutable(_))) {
        return None;
    }
    // Without `Eq`, a value that is equal to `e` need not be `e`.
    let result = cx
        .written(result)
        .ok()
        .filter(|ty| !ty.contains(&|part| matches!(part, Ty::Generic(own) if own.is_lawless())))?;
    let mut formula = Formula::new(cx, &scope, Some(&scope));
    let mut value = given(&mut formula, &equations, "result", &loosened(&result))?;
    if !notes.requires.is_empty() {
        let mut domain = all(notes.requires.iter().map(|clause| formula.truth(clause))).ok()?;
        for ((_, argument), ty) in scope.iter().zip(&written) {
            domain.extend(if let Ty::Int(int) = ty.referent() {
                Some(argument.term().fits(int.range()))
            } else {
                None
            });
        }
        let (domain, arguments) = (Term::all(domain), Vec::from_iter(scope.iter().flat_map(|it| it.1.leaves.clone())));
        value = partial(key, &arguments, domain, value, result == Ty::Point);
    }
    // Only a contract that is just `result == e` has nothing more to give as a lemma.
    let is_plain = |(left, _): &(&Expr, &Expr)| as_path(left).is_some_and(|path| path.is_ident("result"));
    let is_partial = claims.len() > 1 || !notes.requires.is_empty() || !equations.iter().all(is_plain);
    Some(Definition { is_partial, ..definition(cx, sig, scope, &result, value) })
}

/// `value` where `domain` holds, and elsewhere some unknown value that may change with `key` and with the arguments.
pub(super) fn partial(key: &str, arguments: &[Term], domain: Term, mut value: Value, is_point: bool) -> Value {
    let others = Value::absent(&value.ty).leaves;
    for (at, (leaf, other)) in value.leaves.iter_mut().zip(others).enumerate() {
        let unknown = unknown(&format!("{key} {at}"), arguments);
        *leaf = match leaf.sort() {
            Sort::Int => domain.ite(*leaf, unknown),
            Sort::Bool => domain.ite(*leaf, unknown.equals(Term::int(0))),
            Sort::Rel if is_point => Term::raw(Op::Ite, &[domain, *leaf, Term::apply(Op::Node, &[unknown])]),
            Sort::Rel => Term::raw(Op::Ite, &[domain, *leaf, other | Term::apply(Op::Node, &[unknown])]),
            _ => domain.ite(*leaf, other.resized(unknown.at_most(Term::int(0)).ite(Term::int(0), unknown))),
        };
    }
    value
}

/// What the equations say that a place is, as a whole or part by part.
fn given(formula: &mut Formula, equations: &[(&Expr, &Expr)], place: &str, ty: &Ty) -> Option<Value> {
    let sides = equations.iter().flat_map(|&(left, right)| [(left, right), (right, left)]);
    let mut others = sides.filter(|(own, _)| quoting::text(peel(own)).trim_start_matches('*') == place);
    others.find_map(|(_, other)| coerce(other, formula.value(other).ok()?, ty).ok()).or_else(|| {
        let parts = ty
            .fields()
            .into_iter()
            .map(|(name, ty, _)| given(formula, equations, &format!("{place}.{name}"), &loosened(&ty)));
        let leaves = Value::tuple(parts.collect::<Option<_>>()?).leaves;
        // Nothing obliges the part of a struct to fit its type.
        (matches!(ty, Ty::Tuple(_)) && !leaves.is_empty()).then(|| Value { ty: ty.clone(), leaves })
    })
}

fn conjuncts(expr: &Expr) -> Vec<&Expr> {
    match peel(expr) {
        Expr::Binary(both) if matches!(both.op, BinOp::And(_)) => {
            [conjuncts(&both.left), conjuncts(&both.right)].concat()
        }
        other => vec![other],
    }
}

/// The path `Self`, at the place of a receiver.
pub fn own_type(receiver: &syn::Receiver) -> Path {
    syn::Ident::new("Self", receiver.self_token.span).into()
}
