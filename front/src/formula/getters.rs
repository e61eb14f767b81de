//! A function whose contract gives its result may stand in a formula.

use syn::{BinOp, Expr, ReturnType};
use tarski_core::ir::{Op, Sort, Term};

use super::Formula;
use super::definitions::{definition, parameters};
use crate::error::all;
use crate::model::Context;
use crate::syntax::{Routine, as_path, peel, quoting};
use crate::types::{Definition, Ty, Value, coerce, loosened, unknown};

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
