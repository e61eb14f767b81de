//! Operators that a trait gives: to a type by a verified `impl`, or to a type parameter by a bound.

use proc_macro2::Ident;
use quote::{ToTokens, quote_spanned};
use syn::spanned::Spanned;
use syn::{BinOp, Expr, ExprIndex, UnOp};
use tarski_core::ir::Term;

use super::Body;
use super::place::Located;
use crate::error::{Error, Result, fail};
use crate::formula::operators::order;
use crate::model::Provided;
use crate::stream::Operand;
use crate::syntax::peel;
use crate::types::{Bound, StdTrait, Ty, Value};

/// The trait of an operator, and its method.
fn operator(op: BinOp) -> Option<(StdTrait, &'static str)> {
    Some(match op {
        BinOp::Add(_) => (StdTrait::Add, "add"),
        BinOp::Sub(_) => (StdTrait::Sub, "sub"),
        BinOp::Mul(_) => (StdTrait::Mul, "mul"),
        BinOp::Div(_) => (StdTrait::Div, "div"),
        BinOp::Rem(_) => (StdTrait::Rem, "rem"),
        BinOp::BitAnd(_) => (StdTrait::BitAnd, "bitand"),
        BinOp::BitOr(_) => (StdTrait::BitOr, "bitor"),
        BinOp::BitXor(_) => (StdTrait::BitXor, "bitxor"),
        BinOp::Shl(_) => (StdTrait::Shl, "shl"),
        BinOp::Shr(_) => (StdTrait::Shr, "shr"),
        BinOp::AddAssign(_) => (StdTrait::AddAssign, "add_assign"),
        BinOp::SubAssign(_) => (StdTrait::SubAssign, "sub_assign"),
        BinOp::MulAssign(_) => (StdTrait::MulAssign, "mul_assign"),
        BinOp::DivAssign(_) => (StdTrait::DivAssign, "div_assign"),
        BinOp::RemAssign(_) => (StdTrait::RemAssign, "rem_assign"),
        BinOp::BitAndAssign(_) => (StdTrait::BitAndAssign, "bitand_assign"),
        BinOp::BitOrAssign(_) => (StdTrait::BitOrAssign, "bitor_assign"),
        BinOp::BitXorAssign(_) => (StdTrait::BitXorAssign, "bitxor_assign"),
        BinOp::ShlAssign(_) => (StdTrait::ShlAssign, "shl_assign"),
        BinOp::ShrAssign(_) => (StdTrait::ShrAssign, "shr_assign"),
        _ => return None,
    })
}

impl Body<'_, '_> {
    /// The function of a standard trait for a type, on operands that have been evaluated, if a verified `impl` has it.
    pub(super) fn overloaded(
        &mut self,
        at: &dyn ToTokens,
        of: StdTrait,
        method: &str,
        ty: &Ty,
        exprs: &[&Expr],
        operands: &[Operand],
    ) -> Result<Option<Operand>> {
        let mut found = self.cx.provided(ty, method);
        let compared = |it: &Operand| {
            if matches!(of, StdTrait::PartialEq | StdTrait::PartialOrd) {
                it.value().referent().into()
            } else {
                it.clone()
            }
        };
        let others = Vec::from_iter(operands.iter().skip(usize::from(of != StdTrait::From)).map(compared));
        found.retain(|it| it.by.bound.of.is(&[of]) && self.takes(&it.by.bound, &others));
        let [Provided { function, by, .. }] = &found[..] else { return Ok(None) };
        let mut choice = self.choose(at, function.clone(), Some(ty), Some(&by.bound), None)?;
        (choice.is_exact, choice.by) = (true, Some(by.clone()));
        let (contract, mut passed) = (choice.contract.clone(), Vec::new());
        for ((expr, operand), parameter) in exprs.iter().zip(operands).zip(&contract.parameters) {
            passed.push(self.pass(expr, operand.clone(), &choice, &parameter.ty)?);
        }
        self.complete(at, &choice, &passed).map(Some)
    }

    /// An operator whose left side is a struct or a type parameter. That of an assignment is borrowed.
    pub(super) fn overloaded_binary(
        &mut self,
        at: &syn::ExprBinary,
        left: &Operand,
        right: &Operand,
    ) -> Result<Option<Value>> {
        let (exprs, operands) = ([&*at.left, &*at.right], [left.clone(), right.clone()]);
        let ty =
            self.cx.infer.resolve(&if let Operand::Borrow(place) = left { place.ty.clone() } else { left.value().ty });
        let Some((of, method)) = operator(at.op) else {
            return self.overloaded_comparison(at, left.value(), right.value());
        };
        if !matches!(ty, Ty::Generic(_)) {
            return Ok(self.overloaded(&at.op, of, method, &ty, &exprs, &operands)?.map(|it| it.value()));
        }
        let bounds = self.cx.env.generics.bounds_of(&ty);
        let found = Vec::from_iter(bounds.filter(|it| it.of.is(&[of]) && self.takes(it, &operands)).cloned());
        // `Add` and `Add<Self>` are one trait.
        let other = |it: &Bound| it.arguments.first().unwrap_or(&it.subject).clone();
        let Some(bound) = found.first().filter(|first| found.iter().all(|it| other(it) == other(first))) else {
            return Ok(None);
        };
        self.cx.unify(&at.right, &right.value().ty, bound.arguments.first().unwrap_or(&ty))?;
        self.operate_by(&at.op, bound, method, &operands).map(Some)
    }

    pub(super) fn overloaded_unary(&mut self, at: &syn::ExprUnary, operand: &Value) -> Result<Option<Value>> {
        let (of, method) = if let UnOp::Neg(_) = at.op { (StdTrait::Neg, "neg") } else { (StdTrait::Not, "not") };
        let (ty, operands) = (self.cx.infer.resolve(&operand.ty), [operand.clone().into()]);
        match self.cx.env.generics.bounds_of(&ty).find(|it| it.of.is(&[of]) && matches!(ty, Ty::Generic(_))).cloned() {
            Some(bound) => self.operate_by(&at.op, &bound, method, &operands).map(Some),
            None => Ok(self.overloaded(&at.op, of, method, &ty, &[&at.expr], &operands)?.map(|it| it.value())),
        }
    }

    fn operate_by(&mut self, at: &dyn ToTokens, bound: &Bound, method: &str, operands: &[Operand]) -> Result<Value> {
        let output = match bound.binding("Output").cloned().or_else(|| self.cx.project(&bound.subject, "Output")) {
            _ if bound.of.standard().is_some_and(StdTrait::is_assignment) => Ty::UNIT,
            Some(output) => output,
            None => return fail(at, "the result of this operator is not known; name it in the bound, as `Output = T`"),
        };
        let (span, mut types) = (at.to_token_stream().span(), Vec::from_iter(operands.iter().map(|it| it.value().ty)));
        types.push(output.clone());
        let types = Vec::from_iter(types.iter().map(|ty| self.cx.infer.resolve(ty)));
        let function = self.qualified(&Ident::new(method, span), bound)?;
        self.cx.confirm.signature(span, quote_spanned!(span=> #function), None, &types);
        self.use_bound(bound, method, Some(format!("{}::{method}", bound.subject)));
        Ok(self.any_result(at, operands, &output)?.value())
    }

    /// `==` or `<` of a struct whose `impl` is verified, and leaves the other comparisons to the standard library.
    fn overloaded_comparison(&mut self, at: &syn::ExprBinary, left: Value, right: Value) -> Result<Option<Value>> {
        let (ty, is_equality) =
            (self.cx.infer.resolve(left.ty.referent()), matches!(at.op, BinOp::Eq(_) | BinOp::Ne(_)));
        let (of, method, others) = match is_equality {
            true => (StdTrait::PartialEq, "eq", &["ne"][..]),
            false => (StdTrait::PartialOrd, "partial_cmp", &["lt", "le", "gt", "ge"][..]),
        };
        let is_level = super::operators::references(&left.ty) == super::operators::references(&right.ty);
        if !is_level || others.iter().any(|name| !self.cx.provided(&ty, name).is_empty()) {
            return Ok(None);
        }
        let operands = [left, right].map(|side| Operand::Value(side.referent().shared()));
        let Some(result) = self.overloaded(&at.op, of, method, &ty, &[&at.left, &at.right], &operands)? else {
            return Ok(None);
        };
        let result = result.value();
        Ok(match result.payload() {
            Some(sign) => order(at.op, sign.term(), Term::int(0)).map(|it| Value::bool(result.term() & it.term())),
            None => Some(Value::bool(if matches!(at.op, BinOp::Ne(_)) { !result.term() } else { result.term() })),
        })
    }

    /// `a[i]` of a struct, by `Index` or, where it is changed, by `IndexMut`. `outer` is the type of `a` itself.
    pub(super) fn overloaded_index(&mut self, indexing: &ExprIndex, mut outer: &Ty, base: Located) -> Result<Located> {
        let (span, ty) = (indexing.bracket_token.span.open(), base.value().ty);
        while let Ty::Shared(inner) | Ty::Mutable(inner) | Ty::Boxed(inner) = outer {
            self.cx.name_structs(span, outer);
            self.cx.confirm.is_not_indexed(span, outer);
            outer = inner;
        }
        let is_changed = self.cx.changed_indices.contains(&span.start());
        let (of, method) = if is_changed { (StdTrait::IndexMut, "index_mut") } else { (StdTrait::Index, "index") };
        let receiver =
            if is_changed { Operand::Borrow(self.borrow(&indexing.expr, base)?) } else { base.value().shared().into() };
        let operands = self.operands(Some(receiver), [&*indexing.index], &[])?;
        self.indexed.extend((!is_changed).then(|| span.start()));
        match self.overloaded(indexing, of, method, &ty, &[&indexing.expr, &indexing.index], &operands)? {
            Some(Operand::Borrow(place)) => Ok(Located::Place(place)),
            Some(Operand::Value(Value { ty: Ty::Shared(ty), leaves })) => {
                Ok(Located::Temporary(Value { ty: *ty, leaves }.into()))
            }
            _ => fail(
                &indexing.expr,
                format!("`{ty}` cannot be indexed with this; that needs a `#[verified] impl {of:?}`"),
            ),
        }
    }

    /// A place is about to be changed. If it has been read through `Index`, rustc calls `IndexMut` instead.
    pub(super) fn note_changed(&mut self, mut place: &Expr) -> Result<()> {
        loop {
            place = match peel(place) {
                Expr::Index(it) if self.indexed.contains(&it.bracket_token.span.open().start()) => {
                    self.cx.changed_indices.push(it.bracket_token.span.open().start());
                    return Err(Error::Restart);
                }
                Expr::Index(it) => &it.expr,
                Expr::Field(it) => &it.base,
                Expr::Reference(it) => &it.expr,
                Expr::Unary(it) if matches!(it.op, UnOp::Deref(_)) => &it.expr,
                _ => return Ok(()),
            };
        }
    }
}
