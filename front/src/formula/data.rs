//! Making values in formulas, and reading their entries.

use quote::ToTokens;
use syn::{Expr, RangeLimits};
use tarski_core::ir::Term;

use super::Formula;
use crate::error::{Result, all, both, fail, wrong_count};
use crate::model::Constructor;
use crate::stream::Stream;
use crate::syntax::peel;
use crate::types::{Field, Standard, Ty, Value, coerce, integers, loosened, member_name, relation, undefined, unite};

impl Formula<'_, '_> {
    pub(super) fn index(&mut self, read: &syn::ExprIndex) -> Result<Value> {
        if let Expr::Range(range) = peel(&read.index) {
            return self.subslice(&read.expr, range);
        }
        let (whole, at) = both(self.value(&read.expr), self.value(&read.index))?;
        Ok(match (&whole.ty, &at.ty) {
            (of, index) if of.entry().is_some() && index.is_integer() => whole.at(&at),
            (of, index)
                if let Some((key, _)) = of.keyed()
                    && (!index.is_relation() || *key.referent() == Ty::Point)
                    && index.listed().is_none() =>
            {
                whole.at(&coerce(&read.index, at, &loosened(key))?)
            }
            (Ty::Map, Ty::Point) => Value::new(Ty::Point, whole.term().read(at.term())),
            (of, _) if of.is_integer() => return fail(&read.expr, "an integer cannot be indexed"),
            _ => Value::new(Ty::Rel, relation(&read.expr, &whole)?.read(relation(&read.index, &at)?)),
        })
    }

    /// Where code would panic, the length is unknown. The library takes no such slice.
    fn subslice(&mut self, whole: &Expr, range: &syn::ExprRange) -> Result<Value> {
        let (value, (from, to)) = both(self.value(whole), self.ends(range))?;
        if value.ty.entry().is_none() {
            return fail(whole, format!("`{}` has no subslices", value.ty));
        } else if from.is_none() && to.is_none() {
            return Ok(value);
        }
        let (zero, all) = (Term::int(0), value.length());
        let (from, to) = (from.unwrap_or(zero), to.unwrap_or(all));
        let is_valid = zero.at_most(from) & from.at_most(to) & to.at_most(all);
        let unknown = integers::min(integers::max(undefined(undefined(from) + to), zero), all);
        Ok(value.window(from, if self.cx.scope.is_none() { to - from } else { is_valid.ite(to - from, unknown) }))
    }

    /// The first number, and the one past the last.
    fn ends(&mut self, range: &syn::ExprRange) -> Result<(Option<Term>, Option<Term>)> {
        let [from, to] = [&range.start, &range.end].map(|end| end.as_deref().map(|end| self.integer(end)).transpose());
        let included = Term::int(u8::from(matches!(range.limits, RangeLimits::Closed(_))));
        both(from, to).map(|(from, to)| (from, to.map(|to| to + included)))
    }

    pub(super) fn range(&mut self, range: &syn::ExprRange) -> Result<Stream> {
        let (Some(low), Some(high)) = self.ends(range)? else { return fail(range, "a range needs both its ends") };
        Ok(Stream::range(range, Ty::Number, low, high))
    }

    /// `[a, b]` or `[a; n]`.
    pub(super) fn array(&mut self, expr: &Expr) -> Result<Value> {
        let list = match expr {
            Expr::Repeat(table) => {
                let (entry, length) = both(self.value(&table.expr), self.integer(&table.len))?;
                Value::table(integers::max(length, Term::int(0)), |_| entry)
            }
            Expr::Array(list) if !list.elems.is_empty() => {
                let entries = all(list.elems.iter().map(|entry| self.value(entry)))?;
                let widest = entries
                    .iter()
                    .try_fold(entries[0].clone(), |all, it| unite(expr, all, it.clone()).map(|it| it.0))?;
                let entries = all(entries.into_iter().map(|entry| unite(expr, entry, widest.clone()).map(|it| it.0)))?;
                Value::list(widest.ty.vec(), &entries)
            }
            _ => Value::empty(&Ty::Number.vec()),
        };
        if list.leaves.is_empty() {
            return fail(expr, format!("a formula has no `{}`", list.ty));
        }
        Ok(list)
    }

    pub(super) fn structure(&mut self, literal: &syn::ExprStruct) -> Result<Value> {
        let constructor = self.cx.braced_constructor(&literal.path)?;
        let rest = literal.rest.as_ref().map(|rest| self.value(rest)).transpose()?.filter(|it| it.ty == constructor.ty);
        let names = Vec::from_iter(constructor.fields().into_iter().map(|field| field.0));
        if let Some(stray) = literal.fields.iter().find(|field| !names.contains(&member_name(&field.member))) {
            return fail(&stray.member, "no such field");
        }
        let fields = all(constructor.fields().iter().map(|field| {
            match (literal.fields.iter().find(|given| member_name(&given.member) == field.0), &rest) {
                (Some(given), _) => self.value(&given.expr),
                (None, Some(rest)) => Ok(rest.part(field)),
                (None, None) => fail(literal, format!("the field `{}` is missing", field.0)),
            }
        }))?;
        made(literal, constructor, fields)
    }
}

/// What the other variants of an `Option` or a `Result` would hold is left open.
pub(super) fn made(at: impl ToTokens, constructor: Constructor, values: Vec<Value>) -> Result<Value> {
    let fields = constructor.fields();
    if fields.len() != values.len() {
        return wrong_count(at, fields.len(), values.len());
    }
    if let (Ty::Struct(_), true) = (&constructor.ty, constructor.ty.is_vague()) {
        let mut found = Vec::new();
        fields.iter().zip(&values).for_each(|((_, ty, _), value)| learn(ty, &value.ty, &mut found));
        return made(at, Constructor { ty: filled(&constructor.ty, &found), ..constructor }, values);
    } else if let Ty::Struct(def) = &constructor.ty {
        if constructor.ty.contains(&Ty::is_relation) {
            return fail(
                at,
                format!("a formula cannot make a `{}`, for it holds a relation; compare the fields", def.name),
            );
        }
        let fit = |(value, (_, ty, _)): (Value, &Field)| coerce(&at, value, &loosened(ty));
        return Ok(constructor.make(all(values.into_iter().zip(&fields).map(fit))?));
    }
    let own = if let Ty::Option(_) | Ty::Standard(Standard::Bound, _) = constructor.ty {
        0
    } else {
        constructor.case.unwrap_or(0)
    };
    let mut positions = 0..;
    let part = |_: &Ty| values.first().filter(|_| positions.next() == Some(own)).map_or(Ty::Never, |it| it.ty.clone());
    Ok(Constructor { ty: constructor.ty.map_parts(part), ..constructor }.make(values))
}

/// What the unknown arguments of a generic struct are, given the type of a field and that of its value.
fn learn(own: &Ty, actual: &Ty, found: &mut Vec<(usize, Ty)>) {
    match own.referent() {
        Ty::Unknown(at) => found.push((*at, actual.referent().clone())),
        own => own.arguments().iter().zip(actual.referent().arguments()).for_each(|(own, it)| learn(own, &it, found)),
    }
}

fn filled(ty: &Ty, found: &[(usize, Ty)]) -> Ty {
    match ty {
        Ty::Unknown(at) => found.iter().find(|(known, _)| known == at).map_or(Ty::Never, |(_, ty)| ty.clone()),
        _ => ty.map_deeply(&|part| filled(part, found)),
    }
}
