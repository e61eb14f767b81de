//! Making arrays and `Vec`s.
//!
//! An allocation that is too large stops the program, as running out of memory does. So after one, the new length is
//! assumed to be possible.

use quote::ToTokens;
use syn::{Expr, ExprMethodCall};
use tarski_core::ir::{Stmt, Term};

use super::Body;
use crate::error::{Result, fail};
use crate::library;
use crate::model::Provider;
use crate::stream::{Operand, Stream};
use crate::syntax::types_in;
use crate::types::{Cost, Length, Trait, Ty, Value, Visit, integers};

/// Up to this constant length a new `Vec` is built entry by entry, so that no bound on lengths hides it.
const SPELT_OUT: usize = 32;

impl Body<'_, '_> {
    /// `[a, b]` or `[a; n]`.
    pub(super) fn array(&mut self, expr: &Expr, expected: Option<&Ty>) -> Result<Value> {
        let hint = expected.and_then(Ty::entry);
        match expr {
            Expr::Repeat(table) => {
                let (ty, entries) = self.entries(expr, &[&table.expr], hint)?;
                let length = self.cx.array_length(&table.len)?;
                Ok(Value::table(length.term(), |_| entries[0].clone()).typed(Ty::Array(Box::new(ty), length)))
            }
            Expr::Array(list) => {
                let (ty, entries) = self.entries(expr, &Vec::from_iter(&list.elems), hint)?;
                let ty = Ty::Array(Box::new(ty), Length::Known(entries.len() as u64));
                Ok(if entries.is_empty() { Value::empty(&ty) } else { Value::list(ty, &entries) })
            }
            _ => fail(expr, "expected an array"),
        }
    }

    /// Values of one type, which a sequence can hold.
    pub(super) fn entries(
        &mut self,
        at: impl ToTokens,
        exprs: &[&Expr],
        hint: Option<&Ty>,
    ) -> Result<(Ty, Vec<Value>)> {
        let types = vec![self.cx.infer.any(); exprs.len().max(1)];
        self.cx.infer.suggest(&types[0], hint);
        let types = Vec::from_iter(types.iter().map(|ty| self.cx.infer.resolve(ty)));
        let operands = self.defining_arguments(&at, exprs, &types[..exprs.len()], &types)?;
        let ty = self.cx.infer.resolve(&types[0]);
        self.cx.check_shape(&at, &ty.clone().vec())?;
        Ok((ty, operands.iter().map(Operand::value).collect()))
    }

    /// `vec![entry; length]`.
    pub(super) fn repeated(&mut self, at: impl ToTokens, entry: &Value, length: Term) -> Result<Value> {
        self.cx.require(&at, &entry.ty, Trait::Clone)?;
        let each = entry.clone().typed(self.cx.infer.resolve(&entry.ty)).weight(Visit::Cloning);
        self.spend(Cost::up_to(each.map(|each| if each == Term::int(0) { each } else { length * each })));
        Ok(self.tabulate(&entry.ty.clone().vec(), length, |_| entry.clone()))
    }

    pub(super) fn listed(&mut self, ty: &Ty, entries: &[Value]) -> Value {
        if entries.len() > SPELT_OUT && self.cx.env.is_current() {
            return Value::list(ty.clone(), entries);
        }
        entries.iter().fold(self.arbitrary("vec", ty).resized(Term::int(0)), |list, entry| list.pushed(entry))
    }

    /// A new `Vec` with a length, and an entry for each index. Unless it holds integers or truth values, the entries
    /// fit their type at any index.
    fn tabulate(&mut self, ty: &Ty, length: Term, entry: impl Fn(Term) -> Value) -> Value {
        self.spend(Cost::exactly(length));
        if !ty.entry().is_some_and(|entry| entry.is_integer() || *entry == Ty::Bool) {
            return self.allocated(Value::table(length, entry).typed(ty.clone()));
        } else if let Some(length) =
            length.as_int().and_then(|it| usize::try_from(it).ok()).filter(|&it| it <= SPELT_OUT)
        {
            return self.listed(ty, &Vec::from_iter((0..length).map(|at| entry(Term::int(at)))));
        }
        self.allocates = true;
        let array = self.such_that("vec", ty, |array| array.length().equals(length));
        let index = self.cx.vars("index", &self.cx.env.usize())[0];
        let at = Term::var(index);
        self.emit(Stmt::Assume(Term::forall(
            index,
            at.below(length).implies(array.select(at).equals(entry(at).term())),
        )));
        Value::new(ty.clone(), array)
    }

    pub(super) fn allocated(&mut self, collection: Value) -> Value {
        self.allocates = true;
        // The length of a variable is limited already.
        if collection.term().as_var().is_none() {
            self.emit(Stmt::Assume(collection.length().at_most(Term::int(self.cx.max_length(&collection.ty)))));
        }
        collection
    }

    pub(super) fn collect(&mut self, call: &ExprMethodCall, stream: Stream, expected: Option<&Ty>) -> Result<Value> {
        let (at, item) = (&call.method, stream.item.value().ty);
        let target = self.cx.infer.any();
        let written = call.turbofish.iter().flat_map(types_in).map(|ty| self.cx.written(ty)).next().transpose()?;
        self.cx.infer.suggest(&target, written.as_ref().or(expected));
        let target = self.cx.infer.resolve(&target);
        if let Ty::Unknown(_) = target {
            return Ok(self.arbitrary("collected", &target));
        }
        let Some(instance) = library::function(self.cx, "from_iter", &target) else {
            let remedy = "collect into a `Vec`, a `VecDeque`, a set, a map or a heap";
            return fail(at, format!("collecting into `{target}` is not supported in verified code; {remedy}"));
        };
        self.cx.check_provider(at, &Ty::UNIT, Provider::Iterator)?;
        if let (Ty::Vec(entry), true, true) = (&target, stream.is_range(), stream.work.checks.is_empty()) {
            self.cx.unify(call, &item, entry)?;
            let (low, high, ty) = (stream.low, stream.high, self.cx.infer.resolve(&target));
            let is_natural = low == Term::int(0) && matches!(ty.entry(), Some(Ty::Int(int)) if !int.signed);
            let length = if is_natural { high } else { integers::max(high - low, Term::int(0)) };
            return Ok(self.tabulate(&ty, length, |at| Value::new(item.clone(), at + low)));
        }
        Ok(self.standard_call(instance, at, None, vec![super::standard::Argument::Items(Box::new(stream))])?.value())
    }
}
