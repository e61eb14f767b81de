//! Expressions, statements and blocks.

use proc_macro2::Ident;
use syn::{Block, Expr, Pat};
use tarski_core::ir::{Stmt, Term};

use super::{Body, Local, LocalKind, written};
use crate::error::{Result, fail, unsupported, wrong_count};
use crate::formula::Matching;
use crate::stream::Operand;
use crate::syntax::{construct, name_of, peel};
use crate::types::{Ty, Value};

impl Body<'_, '_> {
    pub(super) fn operand(&mut self, expr: &Expr) -> Result<Operand> {
        Ok(self.locate(expr)?.operand())
    }

    /// An expression whose value may be kept in a variable, so no `&mut` reference.
    pub(super) fn value(&mut self, expr: &Expr) -> Result<Value> {
        storable(expr, self.operand(expr)?)
    }

    /// An expression at a place where rustc coerces to a type. A `&mut` reference that is taken for a shared one there
    /// becomes a value.
    pub(super) fn expecting(&mut self, expr: &Expr, expected: Option<&Ty>) -> Result<Operand> {
        match (self.locate_as(expr, expected)?.operand(), expected) {
            (borrow @ Operand::Borrow(_), Some(shared @ Ty::Shared(_))) => self.coerce(expr, borrow, shared),
            (operand, _) => Ok(operand),
        }
    }

    pub(super) fn value_as(&mut self, expr: &Expr, expected: Option<&Ty>) -> Result<Value> {
        storable(expr, self.expecting(expr, expected)?)
    }

    pub(super) fn typed(&mut self, expr: &Expr, ty: &Ty) -> Result<Value> {
        let operand = self.operand(expr)?;
        Ok(self.coerce(expr, operand, ty)?.value())
    }

    /// Evaluates from left to right. What a later operand changes, an earlier one keeps as it was. `expected` has the
    /// types of as many expressions as are known.
    pub(super) fn operands<'e>(
        &mut self,
        first: Option<Operand>,
        exprs: impl IntoIterator<Item = &'e Expr>,
        expected: &[Ty],
    ) -> Result<Vec<Operand>> {
        let mut evaluated: Vec<(Operand, usize)> = first.into_iter().map(|operand| (operand, self.out.len())).collect();
        for (at, expr) in exprs.into_iter().enumerate() {
            let operand = self.expecting(expr, expected.get(at))?;
            evaluated.push((operand, self.out.len()));
        }
        for (operand, end) in evaluated.iter_mut().rev() {
            if *end < self.out.len() {
                let changed = written(&self.out[*end..]);
                let (assignments, copies) =
                    self.copy_all(operand.reads().into_iter().filter(|it| changed.contains(it)));
                self.out.splice(*end..*end, assignments);
                *operand = operand.map(&mut |term| super::over(term, &copies));
            }
        }
        Ok(evaluated.into_iter().map(|(operand, _)| operand).collect())
    }

    /// Evaluates arguments, which must be as many as `types`.
    pub(super) fn arguments(&mut self, at: impl quote::ToTokens, args: &[&Expr], types: &[Ty]) -> Result<Vec<Operand>> {
        let operands = self.operands(None, args.iter().copied(), types)?;
        self.coerce_all(at, args, operands, types)
    }

    /// The same, where the first type may be an unknown that nothing has been represented by yet. To learn it then
    /// needs no new pass.
    pub(super) fn defining_arguments(
        &mut self,
        at: impl quote::ToTokens,
        args: &[&Expr],
        types: &[Ty],
        expected: &[Ty],
    ) -> Result<Vec<Operand>> {
        let operands = self.operands(None, args.iter().copied(), expected)?;
        if let (Some(ty @ Ty::Unknown(_)), Some(Operand::Value(first))) = (types.first(), operands.first())
            && first.ty != Ty::Never
        {
            self.cx.infer.suggest(&first.ty, Some(ty));
        }
        self.coerce_all(at, args, operands, types)
    }

    pub(super) fn coerce_all(
        &mut self,
        at: impl quote::ToTokens,
        args: &[&Expr],
        operands: Vec<Operand>,
        types: &[Ty],
    ) -> Result<Vec<Operand>> {
        if operands.len() != types.len() {
            return wrong_count(at, types.len(), operands.len());
        }
        args.iter().zip(operands).zip(types).map(|((arg, operand), ty)| self.coerce(arg, operand, ty)).collect()
    }

    /// Rust's implicit coercions. None of them changes a leaf.
    pub(super) fn coerce(&mut self, at: &Expr, operand: Operand, wanted: &Ty) -> Result<Operand> {
        let wanted = self.cx.infer.resolve(wanted);
        let value = operand.value();
        let found = self.cx.infer.resolve(&value.ty);
        let sliced =
            |from: &Ty, to: &Ty| from.as_slice().filter(|_| matches!(to, Ty::Slice(_))).unwrap_or(from.clone());
        match (operand, &wanted) {
            (_, Ty::Broken) => Ok(Value::NEVER.into()),
            (_, Ty::Mutable(_)) if found == Ty::Never => unsupported(at, "a jump in place of a `&mut` reference"),
            _ if found == Ty::Never => Ok(self.arbitrary("unreachable", &wanted).into()),
            (Operand::Borrow(mut place), Ty::Mutable(to)) => {
                place.ty = self.cx.infer.resolve(&place.ty);
                while let (Ty::Boxed(held), false) = (&place.ty, matches!(**to, Ty::Boxed(_) | Ty::Unknown(_))) {
                    place.ty = (**held).clone();
                }
                place.ty = sliced(&place.ty, to);
                self.cx.unify(at, &place.ty, to)?;
                Ok(Operand::Borrow(place))
            }
            (_, Ty::Shared(to)) if matches!(found, Ty::Shared(_) | Ty::Mutable(_)) => {
                self.cx.unify(at, &sliced(found.referent(), to.referent()), to.referent())?;
                Ok(value.typed(self.cx.infer.resolve(&wanted)).into())
            }
            (operand, _) => {
                let value = storable(at, operand)?;
                self.cx.unify(at, &coerced(&found, &wanted), &wanted)?;
                Ok(value.typed(self.cx.infer.resolve(&wanted)).into())
            }
        }
    }

    /// The type that two branches have together.
    pub(super) fn common(&self, first: &Ty, second: &Ty) -> Ty {
        coerced(&self.cx.infer.resolve(first), &self.cx.infer.resolve(second))
    }

    /// An expression that is no place.
    pub(super) fn compute(&mut self, expr: &Expr, expected: Option<&Ty>) -> Result<Operand> {
        let value = match expr {
            Expr::Lit(literal) => self.literal(&literal.lit, false)?,
            Expr::Reference(reference) => {
                let hint = expected.map(Ty::referent).filter(|ty| !matches!(ty, Ty::Slice(_)));
                let located = self.locate_as(&reference.expr, hint)?;
                if reference.mutability.is_some() {
                    return self.borrow(expr, located).map(Operand::Borrow);
                }
                located.operand().shared()
            }
            Expr::Tuple(parts) => {
                let operands =
                    self.operands(None, &parts.elems, if let Some(Ty::Tuple(types)) = expected { types } else { &[] })?;
                match Operand::tuple(operands) {
                    Operand::Value(value) => value,
                    borrows => return Ok(self.keep(&borrows)),
                }
            }
            Expr::Struct(literal) => self.structure(literal, expected)?,
            Expr::Unary(unary) => self.unary(unary)?,
            Expr::Binary(binary) => self.binary(binary)?,
            Expr::Cast(cast) => self.cast(cast)?,
            Expr::Assign(assign) => {
                let value = self.operand(&assign.right)?;
                self.assign(&assign.left, &assign.right, value)?;
                Value::UNIT
            }
            Expr::Call(call) => match self.framed(|this| this.call(call, expected))? {
                Operand::Value(value) => value,
                other => return Ok(other),
            },
            Expr::MethodCall(call) => match self.framed(|this| this.method(call, expected))? {
                Operand::Value(value) => value,
                other => return Ok(other),
            },
            Expr::Macro(call) => self.macro_call(&call.mac, expected)?,
            Expr::Block(block) if block.label.is_none() => self.block(&block.block, expected)?,
            Expr::Block(block) => self.labelled(block)?,
            Expr::If(choice) => self.choice(choice, expected)?,
            Expr::Let(test) => {
                let operand = self.operand(&test.expr)?;
                Value::bool(self.bind(&test.pat, &operand, true)?)
            }
            Expr::Match(cases) => self.cases(cases, expected)?,
            Expr::While(_) | Expr::Loop(_) | Expr::ForLoop(_) => self.repeat(expr)?,
            Expr::Break(_) | Expr::Continue(_) | Expr::Return(_) => self.jump(expr)?,
            Expr::Try(attempt) => return self.question_mark(attempt),
            Expr::Unsafe(block) => return unsupported(block.unsafe_token, "`unsafe`"),
            Expr::Range(range) => return self.range(range).map(Operand::from),
            Expr::Array(_) | Expr::Repeat(_) => self.array(expr, expected)?,
            Expr::Closure(_) => {
                let remedy = "name it with `let`, or pass it straight to a function";
                return fail(expr, format!("a closure is not supported at this place in verified code; {remedy}"));
            }
            _ => return unsupported(expr, construct(expr)),
        };
        self.cx.check_shape(expr, &value.ty)?;
        Ok(value.into())
    }

    /// The operand as it is now, whatever is assigned later.
    pub(super) fn keep(&mut self, operand: &Operand) -> Operand {
        let (assignments, copies) = self.copy_all(operand.reads());
        self.out.extend(assignments);
        operand.map(&mut |term| super::over(term, &copies))
    }

    /// The right side has been evaluated. The left side is evaluated after it, part by part.
    fn assign(&mut self, left: &Expr, right: &Expr, operand: Operand) -> Result<()> {
        match peel(left) {
            Expr::Infer(_) => Ok(()),
            Expr::Tuple(places) => {
                let parts = self.freeze(&storable(right, operand)?).fields();
                if parts.len() != places.elems.len() {
                    return fail(left, "the two sides have different numbers of parts");
                }
                places.elems.iter().zip(parts).try_for_each(|(place, (_, part))| self.assign(place, right, part.into()))
            }
            _ => {
                let operand = if let Operand::Value(value) = &operand { self.freeze(value).into() } else { operand };
                let place = self.assignable(left)?;
                self.check_not_captured(left, &place)?;
                let value = self.coerce(right, operand, &place.ty)?.value();
                self.write(&place, &value);
                Ok(())
            }
        }
    }

    /// Binds the names of a pattern, whether or not it matches, and tells when it does. A guard is left out.
    pub(super) fn bind(&mut self, pattern: &Pat, operand: &Operand, is_refutable: bool) -> Result<Term> {
        let operand = if is_refutable { self.keep(operand) } else { operand.clone() };
        let (pattern, guard) = if let Pat::Guard(it) = pattern { (&*it.pat, Some(&it.guard)) } else { (pattern, None) };
        let matched = self.cx.pattern(pattern, operand, Matching { is_refutable, is_formula: false })?;
        guard.into_iter().try_for_each(|guard| matched.check_guard(guard))?;
        for (name, part) in matched.bindings {
            let part = if let Operand::Borrow(_) = part { self.keep(&part) } else { part };
            self.introduce(&name, part);
        }
        Ok(matched.test)
    }

    fn introduce(&mut self, name: &Ident, operand: Operand) {
        let kind = match operand {
            Operand::Borrow(place) => LocalKind::Reference(place),
            Operand::Value(value) => {
                let place = self.declare(&name_of(name), &value.ty);
                self.initialise(&place, &value);
                LocalKind::Variable(place)
            }
            other => LocalKind::Fixed(self.keep(&other)),
        };
        self.locals.push(Local::new(name, kind));
    }

    pub(super) fn block(&mut self, block: &Block, expected: Option<&Ty>) -> Result<Value> {
        // A block may start at the same address as its expression.
        self.attempted.insert(super::recover::address(&block.stmts).wrapping_add(1));
        self.statements(&block.stmts, expected)
    }

    pub(super) fn statements<'s>(
        &mut self,
        stmts: impl IntoIterator<Item = &'s syn::Stmt>,
        expected: Option<&Ty>,
    ) -> Result<Value> {
        self.scoped(|this| {
            let (mut last, mut diverges) = (Value::UNIT, false);
            let mut stmts = stmts.into_iter().peekable();
            while let Some(stmt) = stmts.next() {
                if this.is_too_large() {
                    return Ok(Value::NEVER);
                }
                let expected = expected.filter(|_| stmts.peek().is_none());
                let value = this.attempt(stmt, |this| match stmt {
                    syn::Stmt::Local(local) => this.local(local).map(|()| Value::UNIT),
                    syn::Stmt::Expr(expr, None) => this.value_as(expr, expected),
                    syn::Stmt::Expr(expr, Some(_)) => Ok(this.operand(expr)?.value()),
                    // A proof is erased, so what stands before it may become the value of the block.
                    syn::Stmt::Macro(call) if crate::syntax::is_proof(&call.mac) && last.ty != Ty::UNIT => {
                        fail(call, "a `proof!` cannot follow the value of a block; put it before")
                    }
                    syn::Stmt::Macro(call) => this.macro_call(&call.mac, expected),
                    syn::Stmt::Item(item)
                        if crate::syntax::is_declaration(item) || crate::syntax::is_definition(item) =>
                    {
                        fail(item, "move this item to the outermost block of the function")
                    }
                    syn::Stmt::Item(item) => fail(item, "move this item out of the verified function"),
                })?;
                let kept = matches!(
                    stmt,
                    syn::Stmt::Expr(_, None) | syn::Stmt::Macro(syn::StmtMacro { semi_token: None, .. })
                );
                diverges |= value.ty == Ty::Never;
                last = if kept && value.ty != Ty::Never { value } else { Value::UNIT };
            }
            Ok(if diverges && last.ty == Ty::UNIT { Value::NEVER } else { last })
        })
    }

    /// Gives each of the latest variables that holds a struct a flag, which says whether it has been assigned.
    fn track_assignment(&mut self, first: usize) {
        let place =
            |local: &Local| if let LocalKind::Variable(place) = &local.kind { Some(place.clone()) } else { None };
        for place in Vec::from_iter(self.locals[first..].iter().filter_map(place)) {
            if let (Some(&var), false) = (place.vars.first(), place.ty.structs().is_empty()) {
                let flag = self.cx.vars("assigned", &Ty::Bool)[0];
                self.emit(Stmt::Assign(flag, Term::bool(false)));
                self.assigned.insert(var, flag);
            }
        }
    }

    fn local(&mut self, local: &syn::Local) -> Result<()> {
        let (pattern, ty) = match &local.pat {
            Pat::Type(typed) => (&*typed.pat, Some(self.cx.written(&typed.ty)?)),
            pattern => (pattern, None),
        };
        let Some(init) = &local.init else {
            let ty = ty.unwrap_or_else(|| self.cx.infer.any());
            if matches!(ty, Ty::Mutable(_)) {
                return unsupported(local, "a `&mut` reference without an initial value");
            }
            // rustc sees to it that this value is never read.
            let value = self.filler("uninitialised", &ty);
            let declared = self.locals.len();
            self.bind(pattern, &value.into(), false)?;
            self.track_assignment(declared);
            return Ok(());
        };
        if let (Pat::Ident(name), Expr::Closure(closure), None) = (pattern, peel(&init.expr), &ty)
            && name.by_ref.is_none()
            && name.subpat.is_none()
        {
            return self.store_closure(&name.ident, closure);
        }
        let mut operand = self.expecting(&init.expr, ty.as_ref())?;
        if let Some(ty) = &ty {
            operand = self.coerce(&init.expr, operand, ty)?;
        }
        match (pattern, &init.diverge) {
            (Pat::Ident(name), None)
                if name.by_ref.is_none()
                    && name.subpat.is_none()
                    && !matches!(operand, Operand::Tuple(_) | Operand::Optional(..)) =>
            {
                self.introduce(&name.ident, operand);
            }
            (_, None) => drop(self.bind(pattern, &operand, false)?),
            (_, Some((_, otherwise))) => {
                let (otherwise, _) = self.capture(|this| this.value(otherwise))?;
                let test = self.bind(pattern, &operand, true)?;
                self.emit(Stmt::If(test, Vec::new(), otherwise));
            }
        }
        Ok(())
    }
}

/// rustc coerces the operands of a variant, a tuple or a list to what is expected of them. It refuses the same of a
/// value that has been made before, so that case need not be told apart.
fn coerced(found: &Ty, wanted: &Ty) -> Ty {
    match (found, wanted) {
        (Ty::Shared(_), Ty::Shared(to)) => match (found.referent(), &**to) {
            (whole, Ty::Slice(_)) if let Some(slice) = whole.as_slice() => slice.shared(),
            (_, Ty::Shared(_) | Ty::Boxed(_) | Ty::Unknown(_)) => found.clone(),
            (referent, _) => referent.clone().shared(),
        },
        _ => side_by_side(found, wanted, coerced),
    }
}

/// `found` with each part combined with that of another type, if the two are built alike.
fn side_by_side(found: &Ty, other: &Ty, combine: fn(&Ty, &Ty) -> Ty) -> Ty {
    let mut others = other.parts().into_iter().filter(|_| found.is_built_like(other));
    found.map_parts(|part| others.next().map_or(part.clone(), |other| combine(part, other)))
}

pub(super) fn storable(at: &Expr, operand: Operand) -> Result<Value> {
    match operand {
        Operand::Value(value) => Ok(value),
        Operand::Stream(_) | Operand::Slot(..) => {
            let ty = operand.value().ty;
            fail(at, format!("`{ty}` can only be named by `let`, or have its methods called; finish the chain here"))
        }
        _ => {
            let remedy = "to read through it, write `&*` before it";
            fail(at, format!("a `&mut` reference can only be passed on, named by `let`, or dereferenced; {remedy}"))
        }
    }
}
