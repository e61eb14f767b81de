//! The types of formulas are loose: an integer has no limits, and an array may stand for a relation.

use quote::ToTokens;
use tarski_core::ir::{Op, Sort, Term};

use super::{Ty, Value};
use crate::error::{Result, fail};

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

/// An integer is a point.
pub fn as_relation(value: &Value) -> Option<Term> {
    match &value.ty {
        ty if ty.is_relation() => Some(value.term()),
        ty if ty.is_integer() => Some(Term::apply(Op::Single, &[value.term()])),
        _ => value.graph(),
    }
}

pub fn relation(at: impl ToTokens, value: &Value) -> Result<Term> {
    as_relation(value).map_or_else(|| fail(at, format!("expected a relation, found `{}`", value.ty)), Ok)
}

pub fn either(at: impl ToTokens, test: Term, then: Value, otherwise: Value) -> Result<Value> {
    let (then, otherwise) = unite(at, then, otherwise)?;
    // Both relations bring their arrays to a comparison, whatever the test is.
    let choose =
        |(&a, b): (&Term, Term)| if a.sort() == Sort::Rel { Term::raw(Op::Ite, &[test, a, b]) } else { test.ite(a, b) };
    let leaves = then.leaves.iter().zip(otherwise.leaves).map(choose).collect();
    Ok(Value { ty: then.ty, leaves })
}

/// Two values brought to one type.
pub fn unite(at: impl ToTokens, a: Value, b: Value) -> Result<(Value, Value)> {
    fn common(a: Value, b: Value) -> Option<(Value, Value)> {
        let (a, b) = (a.referent(), b.referent());
        match (&a.ty, &b.ty) {
            (x, y) if x == y => Some((a, b)),
            (Ty::Never, _) => Some((b.clone(), b)),
            (_, Ty::Never) => Some((a.clone(), a)),
            (x, y) if x.is_integer() && y.is_integer() => Some((a.typed(Ty::Number), b.typed(Ty::Number))),
            // Each kind of relation is packed in its own way.
            (x, y)
                if let Some((own, other)) = x.entry().zip(y.entry()).map(|(x, y)| (x.referent(), y.referent()))
                    && own.is_relation()
                    && other.is_relation()
                    && own != other
                    && is_whole(&a)
                    && is_whole(&b) =>
            {
                let [a, b] = [a, b].map(|list| Value::table(list.length(), |at| list.entry(at).typed(Ty::Rel)));
                Some((a, b))
            }
            (x, y) if x.entry().is_some() && y.entry().is_some() => {
                // A list that is written out is meant as a list, and an empty one fits any.
                let written = [&a, &b].map(|it| is_whole(it).then(|| it.length().as_int()).flatten());
                by_parts(&a.listing(), &b.listing()).or_else(|| {
                    match written.map(|it| it.map(|length| length.bits())) {
                        [Some(0), _] => Some((Value::empty(y), b.clone())),
                        [_, Some(0)] => Some((a.clone(), Value::empty(x))),
                        [None, None] => as_relations(&a, &b),
                        _ => None,
                    }
                })
            }
            // In Rust, `collect` would make a set of these. As a relation they are something else.
            (x, y) | (y, x)
                if x.entry().is_none()
                    && x.keyed().is_none()
                    && x.listed().is_some()
                    && y.entry().is_some_and(Ty::is_number) =>
            {
                None
            }
            (x, y) if x.is_built_like(y) => by_parts(&a, &b),
            _ => as_relations(&a, &b),
        }
    }
    fn by_parts(a: &Value, b: &Value) -> Option<(Value, Value)> {
        let ((own, parts), (others, more)) = (a.split(), b.split());
        let (parts, more) =
            parts.into_iter().zip(more).map(|(x, y)| common(x, y)).collect::<Option<(Vec<_>, Vec<_>)>>()?;
        Some((Value::joined(&a.ty, own, parts), Value::joined(&b.ty, others, more)))
    }
    /// The parts of a collection are arrays still.
    fn is_whole(value: &Value) -> bool {
        value.leaves.first().map(|leaf| leaf.sort()) == value.ty.leaves().first().map(|leaf| leaf.1.sort())
    }
    fn as_relations(a: &Value, b: &Value) -> Option<(Value, Value)> {
        let relation =
            |it: &Value| as_relation(Some(it).filter(|it| is_whole(it))?).map(|term| Value::new(Ty::Rel, term));
        relation(a).zip(relation(b))
    }
    let message = format!("`{}` and `{}` are different kinds of value", a.ty, b.ty);
    common(a, b).map_or_else(|| fail(at, message), Ok)
}
