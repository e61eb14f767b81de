//! One call of a function of the library, and what its declaration means there.

use std::rc::Rc;

use quote::ToTokens;
use syn::{Expr, Type};
use tarski_core::ir::{self, Term};
use tarski_core::obligation::Kind;

use super::shape::Shape;
use super::{Calls, Entry, Input};
use crate::error::{Error, Result, fail};
use crate::formula::{Formula, Scope};
use crate::model::Context;
use crate::stream::{Evaluator, Operand, Stream, Work};
use crate::syntax::{as_path, last_name, peel, type_arguments};
use crate::types::{Cost, Int, Place, Trait, Ty, Value, scratch, summed};

pub struct Instance {
    pub entry: Rc<Entry>,
    generics: Vec<(String, Ty)>,
    /// The arguments, and whatever else the declaration has named so far.
    scope: Scope,
    /// Where the `&mut` arguments point.
    places: Vec<(String, Place)>,
}

impl Instance {
    fn matched(entry: &Rc<Entry>, is_loose: bool, covers: impl FnOnce(&mut Shape) -> bool) -> Option<Self> {
        let mut shape = Shape { entry, generics: Vec::new(), is_loose };
        let (scope, places) = Default::default();
        covers(&mut shape).then(|| Self { entry: entry.clone(), generics: shape.generics, scope, places })
    }

    fn owned_by(entry: &Rc<Entry>, owner: &Ty, is_loose: bool) -> Option<Self> {
        let pattern = entry.owner.as_ref()?;
        let mut instance = Self::matched(entry, is_loose, |shape| shape.covers(pattern, owner))?;
        let twin = |signed| if let Ty::Int(int) = owner { Ty::Int(Int { signed, ..*int }) } else { owner.clone() };
        instance.generics.extend(
            [("Self", owner.clone()), ("Magnitude", twin(false)), ("Offset", twin(true))]
                .map(|(name, ty)| (name.to_owned(), ty)),
        );
        Some(instance)
    }

    pub(super) fn new(entry: &Rc<Entry>, owner: &Ty) -> Option<Self> {
        Self::owned_by(entry, owner, false)
    }

    pub(super) fn loose(entry: &Rc<Entry>, owner: &Ty) -> Option<Self> {
        Self::owned_by(entry, owner, true)
    }

    pub(super) fn of_name(entry: &Rc<Entry>, owner: &str, arguments: &[&Ty]) -> Option<Self> {
        let Some(Type::Path(own)) = &entry.owner else { return None };
        let covers = |shape: &mut Shape| shape.all(type_arguments(&own.path), arguments.to_vec());
        Self::matched(entry, false, covers).filter(|_| last_name(&own.path) == owner)
    }

    pub(super) fn word(entry: &Rc<Entry>, first: &Ty) -> Option<Self> {
        let (None, Some((_, Input::Plain(pattern)))) = (&entry.owner, entry.inputs.first()) else { return None };
        Self::matched(entry, true, |shape| shape.covers(pattern, first))
    }

    /// Gives each of the function's own type parameters the type that is written for it, or an unknown one.
    pub fn choose_generics(&mut self, cx: &mut Context, written: Vec<Ty>) {
        let mut written = written.into_iter();
        for (name, _) in &self.entry.bounds {
            if self.generics.iter().all(|(known, _)| known != name) {
                self.generics.push((name.clone(), written.next().unwrap_or_else(|| cx.infer.any())));
            }
        }
    }

    /// A formula copies and compares any value, so it needs fewer traits than code.
    pub fn check_bounds(&self, cx: &mut Context, at: &dyn ToTokens, is_code: bool) -> Result<()> {
        for (name, bound) in &self.entry.bounds {
            let needed = Trait::named(bound).filter(|it| is_code || !matches!(it, Trait::Clone | Trait::PartialEq));
            if let (Some(needed), Some((_, ty))) = (needed, self.generics.iter().find(|it| it.0 == *name)) {
                cx.require(at, ty, needed)?;
                // It compares each entry with the last that it has kept, which the model takes for the one before.
                if self.entry.name == "dedup"
                    && ty.contains(&|part| matches!(part, Ty::Generic(own) if own.is_lawless()))
                {
                    return fail(at, "`dedup` is modelled only under the laws of `Eq`; add that bound");
                }
            }
        }
        Ok(())
    }

    /// What a type parameter or `Self` stands for.
    pub(super) fn generic(&self, cx: &Context, name: &str) -> Option<Ty> {
        self.generics.iter().find(|(known, _)| known == name).map(|(_, ty)| cx.infer.resolve(ty))
    }

    pub fn bind(&mut self, name: &str, value: Value) {
        self.scope.push((name.to_owned(), value));
    }

    pub fn lend(&mut self, name: &str, place: Place) {
        self.places.push((name.to_owned(), place));
    }

    pub fn places(&self) -> Vec<(String, Place)> {
        self.places.clone()
    }

    pub fn get(&self, name: &str) -> Option<&Value> {
        self.scope.iter().rfind(|(known, _)| known == name).map(|(_, value)| value)
    }

    /// The leaves of the arguments, each of which fits its type in every state. What a closure gives need not.
    fn known(&self) -> Vec<Term> {
        let is_given = |name: &str| {
            name == "self" || self.entry.inputs.iter().any(|it| it.0 == name && matches!(it.1, Input::Plain(_)))
        };
        self.scope.iter().filter(|(name, _)| is_given(name)).flat_map(|(_, value)| value.leaves.clone()).collect()
    }

    /// Reads a part of the declaration, which sees no name of the user's. An error is put at the call.
    fn inside<T>(
        &self,
        cx: &mut Context,
        at: &dyn ToTokens,
        read: impl FnOnce(&mut Context) -> Result<T>,
    ) -> Result<T> {
        let generics = self.generics.iter().map(|(name, ty)| (name.clone(), cx.infer.resolve(ty))).collect();
        let generics = std::mem::replace(&mut cx.generics, generics);
        let outer = (cx.scope.take(), cx.operations.take(), std::mem::take(&mut cx.confirm), generics);
        let compares = self.entry.bounds.iter().any(|(_, bound)| bound == "PartialEq");
        let compared = std::mem::replace(&mut cx.compares, compares);
        let was_in_library = std::mem::replace(&mut cx.is_in_library, true);
        let result = read(cx);
        (cx.compares, cx.is_in_library) = (compared, was_in_library);
        (cx.scope, cx.operations, cx.confirm, cx.generics) = outer;
        result.or_else(|error| match error {
            Error::At(cause) => fail(at, format!("`{}` does not apply to these values: {cause}", self.entry.name)),
            other => Err(other),
        })
    }

    pub fn ty(&self, cx: &mut Context, at: &dyn ToTokens, ty: &Type) -> Result<Ty> {
        self.inside(cx, at, |cx| cx.written(ty))
    }

    fn formula<T>(
        &self,
        cx: &mut Context,
        at: &dyn ToTokens,
        read: impl FnOnce(&mut Formula) -> Result<T>,
    ) -> Result<T> {
        let typed = |(name, value): &(String, Value)| (name.clone(), value.clone().typed(cx.infer.resolve(&value.ty)));
        let scope = self.scope.iter().map(typed).collect();
        self.inside(cx, at, |cx| {
            let inference = std::mem::take(&mut cx.infer);
            let result = read(&mut Formula::new(cx, &scope, None));
            cx.infer = inference;
            result
        })
    }

    pub fn value(&self, cx: &mut Context, at: &dyn ToTokens, expr: &Expr) -> Result<Value> {
        self.formula(cx, at, |formula| formula.value(expr))
    }

    /// What has to hold for the call not to panic.
    pub fn conditions(&self, cx: &mut Context, at: &dyn ToTokens) -> Result<Vec<(Kind, Term)>> {
        self.entry.panics.iter().map(|(test, kind)| Ok((kind.clone(), self.value(cx, at, test)?.term()))).collect()
    }

    /// A formula's integer has no type, and gets the methods of the unsigned ones where it is not negative.
    pub fn sign_condition(&self) -> Option<Term> {
        let number = self.get("self").filter(|it| it.ty == Ty::Number)?;
        self.entry.bounds.iter().any(|(_, bound)| bound == "Unsigned").then(|| Term::int(0).at_most(number.term()))
    }

    /// In code, `ty` is the type of the result, or of its items.
    pub fn result(&mut self, cx: &mut Context, at: &dyn ToTokens, ty: Option<&Ty>) -> Result<Operand> {
        let entry = self.entry.clone();
        let Some(body) = &entry.body else {
            let names = ["self"].into_iter().chain(entry.inputs.iter().map(|(name, _)| name.as_str()));
            let values = Vec::from_iter(names.filter_map(|name| Some(self.get(name)?.clone().referent())));
            let value = crate::formula::primitive(cx, &entry.name, &values[0], &values[1..]);
            let value = value.map_or_else(
                || {
                    fail(
                        at,
                        format!("`{}` does not apply to these values; give an integer its type with `as`", entry.name),
                    )
                },
                Ok,
            )?;
            return Ok(ty.map_or(value.clone(), |ty| value.typed(ty.clone())).into());
        };
        let (Some(_), Expr::Call(call)) = (&entry.yields, body) else { return self.operand(cx, at, body, ty) };
        let [count, Expr::Closure(item)] = Vec::from_iter(&call.args)[..] else { return fail(at, "expected items") };
        let (count, index) = (self.value(cx, at, count)?.term(), scratch(ir::Type::INDEX));
        self.bind(&item.inputs.to_token_stream().to_string(), Value::new(Ty::Number, Term::var(index)));
        let item = self.operand(cx, at, &item.body, ty)?;
        let can_jump = self.generic(cx, "Self").is_some_and(|ty| ty.entry().is_some());
        Ok(Stream::listed(index, count, item, entry.iterator_type()).jumping(can_jump).into())
    }

    /// An expression that may borrow. With a type, it is for code.
    pub fn operand(&self, cx: &mut Context, at: &dyn ToTokens, expr: &Expr, ty: Option<&Ty>) -> Result<Operand> {
        let Some(ty) = ty.map(|ty| cx.infer.resolve(ty)) else { return self.value(cx, at, expr).map(Operand::Value) };
        match (peel(expr), &ty) {
            _ if !ty.has_borrow() => Ok(self.value(cx, at, expr)?.conformed(&ty, &self.known()).into()),
            (Expr::Reference(it), Ty::Mutable(to)) => {
                Ok(Operand::Borrow(self.place(cx, at, &it.expr)?.typed((**to).clone())))
            }
            (Expr::Tuple(parts), Ty::Tuple(types)) => {
                let parts = parts.elems.iter().zip(types).map(|(part, ty)| self.operand(cx, at, part, Some(ty)));
                parts.collect::<Result<_>>().map(Operand::Tuple)
            }
            (Expr::If(choice), Ty::Option(payload))
                if let [syn::Stmt::Expr(Expr::Call(some), None)] = &choice.then_branch.stmts[..] =>
            {
                let payload = self.operand(cx, at, &some.args[0], Some(payload))?;
                Ok(Operand::Optional(self.value(cx, at, &choice.cond)?.term(), Box::new(payload)))
            }
            _ => fail(at, format!("`{}` is not supported on a `&mut` reference; dereference it", self.entry.name)),
        }
    }

    fn place(&self, cx: &mut Context, at: &dyn ToTokens, expr: &Expr) -> Result<Place> {
        match peel(expr) {
            Expr::Index(part) => {
                let whole = self.place(cx, at, &part.expr)?;
                let Expr::Range(range) = &*part.index else { return Ok(whole.at(&self.value(cx, at, &part.index)?)) };
                let mut end = |end: &Option<Box<Expr>>| end.as_ref().map(|end| self.value(cx, at, end)).transpose();
                let from = end(&range.start)?.map_or(Term::int(0), |from| from.term());
                let length = self.get("self").map(Value::length);
                let to = end(&range.end)?.map(|to| to.term()).or(length).unwrap_or(from);
                Ok(whole.window(from, to - from))
            }
            Expr::MethodCall(unwrap) => {
                let whole = self.place(cx, at, &unwrap.receiver)?;
                let payload = whole.ty.cases().into_iter().find_map(|case| case.fields.into_iter().next());
                payload.map_or_else(|| fail(at, "expected an `Option`"), |payload| Ok(whole.part(&payload)))
            }
            Expr::Unary(inner) => self.place(cx, at, &inner.expr),
            other => {
                let found = self.places.iter().find(|(name, _)| as_path(other).is_some_and(|it| it.is_ident(name)));
                found.map_or_else(|| fail(at, "expected a place"), |(_, place)| Ok(place.clone()))
            }
        }
    }

    /// The arguments of one call of a closure. In code, `types` are theirs.
    pub fn arguments(&self, cx: &mut Context, at: &dyn ToTokens, calls: &Calls, types: &[Ty]) -> Result<Vec<Operand>> {
        calls.arguments.iter().enumerate().map(|(place, it)| self.operand(cx, at, it, types.get(place))).collect()
    }

    /// What a closure gives for each value of its indices, as nested sequences.
    pub fn call_for_each<'a>(
        &mut self,
        evaluator: &mut dyn Evaluator<'a>,
        calls: &Calls,
        closure: &Expr,
        types: &[Ty],
    ) -> Result<Value> {
        let (outer, mut ranges) = (self.scope.len(), Vec::new());
        for (name, count) in &calls.indices {
            let index = scratch(ir::Type::INDEX);
            ranges.push((index, self.value(evaluator.cx(), closure, count)?.term()));
            self.bind(name, Value::new(Ty::Number, Term::var(index)));
        }
        let arguments = self.arguments(evaluator.cx(), closure, calls, types)?;
        self.scope.truncate(outer);
        let indices = Vec::from_iter(ranges.iter().map(|&(index, _)| index));
        let domain = Term::all(ranges.iter().map(|&(index, count)| Term::var(index).lies_in(Term::int(0), count)));
        let (mut work, summary) = (Work::default(), evaluator.summary(closure, &indices, arguments)?);
        if calls.repeats && !summary.is_determined {
            let remedy = "give what it calls a contract of the form `result == ..`";
            return fail(closure, format!("this closure runs often, and may not give the same each time; {remedy}"));
        }
        let value = work.absorb(evaluator, summary, &indices, domain, Term::bool(true));
        work.perform_some(evaluator, closure, &indices, domain)?;
        let cost = ranges.iter().rfold(work.cost(), |each, &(index, count)| summed(index, Term::int(0), count, each));
        evaluator.charge(if calls.repeats && cost != Term::int(0) { Cost::any() } else { Cost::exactly(cost) });
        let lift = |entry: Value, &(index, count)| Value::tabulated(entry.ty.clone().vec(), count, index, &entry);
        Ok(ranges.iter().rfold(value, lift))
    }
}
