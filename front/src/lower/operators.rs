//! Operators and casts in code. Each way to overflow or to divide by zero is an obligation.

use quote::ToTokens;
use syn::{BinOp, Expr, ExprBinary, UnOp};
use tarski_core::ir::{Bits, Op, Term};
use tarski_core::obligation::Kind;

use super::{Body, changes_older};
use crate::error::{Result, fail, unsupported};
use crate::formula::operators::{algebra, bitwise, logic, order, ranked};
use crate::stream::Operand;
use crate::syntax::peel;
use crate::types::{Cost, Int, Trait, Ty, Value, integers};

impl Body<'_, '_> {
    pub(super) fn unary(&mut self, unary: &syn::ExprUnary) -> Result<Value> {
        if let (UnOp::Neg(_), Expr::Lit(syn::ExprLit { lit: literal @ (syn::Lit::Int(_) | syn::Lit::Float(_)), .. })) =
            (unary.op, peel(&unary.expr))
        {
            return self.literal(literal, true);
        }
        let operand = self.value(&unary.expr)?;
        if is_overloaded(&operand.ty)
            && let Some(value) = self.framed(|this| this.overloaded_unary(unary, &operand))?
        {
            return Ok(value);
        }
        let operand = operand.referent();
        let a = operand.term();
        let term = match (unary.op, &operand.ty) {
            (UnOp::Not(_), Ty::Bool | Ty::Set | Ty::Rel) => {
                self.spend_on(&operand);
                !a
            }
            (UnOp::Not(_), ty) if ty.is_integer() => integers::not(&operand),
            (UnOp::Neg(_), ty) if ty.is_integer() => self.no_overflow(unary, integers::negate(a), ty),
            (_, ty) => return unsupported(unary, format!("this operator on `{ty}`")),
        };
        Ok(Value::new(operand.ty, term))
    }

    pub(super) fn binary(&mut self, binary: &ExprBinary) -> Result<Value> {
        if let BinOp::And(_) | BinOp::Or(_) = binary.op {
            let left = self.condition(&binary.left)?;
            let right = self.capture(|this| this.condition(&binary.right).map(Value::bool))?;
            let is_or = matches!(binary.op, BinOp::Or(_));
            let decided = (Vec::new(), Value::bool(Term::bool(is_or)));
            let (then, otherwise) = if is_or { (decided, right) } else { (right, decided) };
            return self.join(&binary.right, left, then, otherwise);
        }
        if let Some(op) = without_assignment(binary.op) {
            return self.compound(binary, op).map(|()| Value::UNIT);
        }
        let operands = self.operands(None, [&*binary.left, &*binary.right], &[])?;
        let [left, right] = [0, 1].map(|at| operands[at].value());
        if is_overloaded(&left.ty)
            && let Some(value) =
                self.framed(|this| this.overloaded_binary(binary, &left.clone().into(), &operands[1]))?
        {
            return Ok(value);
        }
        self.operate(binary, binary.op, left, right)
    }

    /// On two primitive values Rust evaluates the right side first, and otherwise the left side.
    fn compound(&mut self, binary: &ExprBinary, op: BinOp) -> Result<()> {
        let (known, start) = (self.cx.names.len(), self.out.len());
        let right = self.value(&binary.right)?;
        let right = self.freeze(&right);
        let middle = self.out.len();
        let place = self.assignable(&binary.left)?;
        let primitive = (right.ty.is_integer() || right.ty == Ty::Bool) && !is_overloaded(&place.ty);
        let plain_place = middle == self.out.len() && place.is_whole();
        if !primitive && !plain_place && changes_older(&self.out[start..], known) {
            return fail(
                binary,
                "the order of these side effects depends on types; move them into statements of their own",
            );
        }
        if is_overloaded(&place.ty) {
            let (left, right) = (self.keep(&Operand::Borrow(place.clone())), right.clone().into());
            if self.framed(|this| this.overloaded_binary(binary, &left, &right))?.is_some() {
                return Ok(());
            }
        }
        let result = self.operate(binary, op, place.read(), right)?;
        self.cx.unify(binary, &result.ty, &place.ty)?;
        self.write(&place, &result);
        Ok(())
    }

    fn operate(&mut self, at: &ExprBinary, op: BinOp, left: Value, right: Value) -> Result<Value> {
        // The two sides of a comparison are behind equally many references.
        if matches!(op, BinOp::Eq(_) | BinOp::Ne(_) | BinOp::Lt(_) | BinOp::Le(_) | BinOp::Gt(_) | BinOp::Ge(_))
            && (self.cx.infer.is_open(&left.ty) || self.cx.infer.is_open(&right.ty))
        {
            self.cx.unify(&at.right, &right.ty, &left.ty)?;
        }
        let [own, other] = [&left, &right].map(|side| references(&self.cx.infer.resolve(&side.ty)));
        let [left, right] =
            [left, right].map(|side| Value { ty: self.cx.infer.resolve(&side.ty).referent().clone(), ..side });
        if own != other && [&left, &right].iter().any(|side| is_overloaded(&side.ty)) {
            return fail(at.op, "this runs an `impl` that is not verified; put equally many `&` on the two sides");
        }
        let (a, b) = (left.term(), right.term());
        let result = match (op, &left.ty, &right.ty) {
            (_, Ty::Never, _) | (_, _, Ty::Never) => None,
            (BinOp::Eq(_) | BinOp::Ne(_), ..) => {
                match left.ty.entry().zip(right.ty.entry()) {
                    Some((x, y)) => self.cx.unify(&at.right, y, x)?,
                    None => self.cx.unify(&at.right, &right.ty, &left.ty)?,
                }
                self.cx.require(&at.op, &left.ty, Trait::PartialEq)?;
                let [left, right] = [&left, &right].map(|it| it.clone().typed(self.cx.infer.resolve(&it.ty)));
                let equal = left.compares_equal(&right);
                self.spend_on(&left);
                Some(Value::bool(if matches!(op, BinOp::Eq(_)) { equal } else { !equal }))
            }
            (BinOp::Shl(_) | BinOp::Shr(_), x, y) if x.is_integer() && y.is_integer() => {
                Some(self.shift(at, op, &left, b))
            }
            (BinOp::Mul(_), Ty::Rel, Ty::Rel | Ty::Set) => {
                self.spend(Cost::any());
                Some(Value::new(right.ty.clone(), a * b))
            }
            (BinOp::Mul(_), Ty::Set, _) => None,
            (_, x, y) => {
                self.cx.unify(&at.right, y, x)?;
                match x {
                    Ty::Bool if let Some(value) = logic(op, a, b) => Some(value),
                    Ty::Set | Ty::Rel => {
                        self.spend_on(&left);
                        order(op, a, b).or_else(|| Some(algebra(op, a, b)?.typed(x.clone())))
                    }
                    _ if x.is_integer() => order(op, a, b).or_else(|| self.arithmetic(at, op, &left, b)),
                    _ if let Some(value) = left.partly_ordered(op, &right) => Some(value),
                    _ if order(op, Term::int(0), Term::int(0)).is_some() && *x != Ty::Map => {
                        self.cx.require(&at.op, x, Trait::PartialOrd)?;
                        ranked(op, &left, &right)
                    }
                    _ => None,
                }
            }
        };
        let sign = at.op.to_token_stream();
        let [left, right] = [left, right].map(|side| match self.cx.infer.resolve(&side.ty) {
            Ty::Unknown(_) => Ty::Number,
            ty => ty,
        });
        result.map_or_else(|| unsupported(at.op, format!("`{sign}` between `{left}` and `{right}`")), Ok)
    }

    fn arithmetic(&mut self, at: &ExprBinary, op: BinOp, left: &Value, b: Term) -> Option<Value> {
        let (a, ty) = (left.term(), &left.ty);
        let term = match op {
            BinOp::Add(_) => self.no_overflow(at, a + b, ty),
            BinOp::Sub(_) => self.no_overflow(at, a - b, ty),
            BinOp::Mul(_) => self.no_overflow(at, a * b, ty),
            BinOp::Div(_) | BinOp::Rem(_) => {
                self.divisible(at, a, b, ty);
                integers::truncating(if matches!(op, BinOp::Div(_)) { Op::Div } else { Op::Mod }, left, b, Term::int(0))
            }
            _ => bitwise(op, a, b)?,
        };
        Some(Value::new(ty.clone(), term))
    }

    fn no_overflow(&mut self, at: impl ToTokens, exact: Term, ty: &Ty) -> Term {
        self.check(Kind::Overflow, at, integers::fits(exact, ty.machine()));
        exact
    }

    fn divisible(&mut self, at: impl ToTokens, a: Term, b: Term, ty: &Ty) {
        let overflows = Term::bool(ty.machine().signed) & a.equals(ty.machine().limits().0) & b.equals(Term::int(-1));
        self.check_all(at, vec![(Kind::DivisionByZero, !b.equals(Term::int(0))), (Kind::Overflow, !overflows)]);
    }

    fn shift(&mut self, at: &ExprBinary, op: BinOp, left: &Value, amount: Term) -> Value {
        let (a, int) = (left.term(), left.ty.machine());
        self.check(Kind::Overflow, at, Term::int(0).at_most(amount) & amount.below(Term::int(int.bits)));
        if amount.as_int().is_none() && self.cx.env.is_current() {
            let is_left = matches!(op, BinOp::Shl(_));
            let term = if is_left {
                integers::wrap(Bits::Left.term(&[a, amount]), int)
            } else {
                Bits::Right.term(&[a, amount])
            };
            return Value::new(left.ty.clone(), term);
        }
        let by = |bits: u8| match op {
            BinOp::Shl(_) => integers::wrap(a * integers::power_of_two(bits.into()), int),
            _ => Term::apply(Op::Div, &[a, integers::power_of_two(bits.into())]),
        };
        let cases = (1..int.bits)
            .map(|bits| (amount.equals(Term::int(bits)), bits))
            .filter(|case| case.0.as_bool() != Some(false));
        Value::new(left.ty.clone(), cases.fold(a, |rest, (test, bits)| test.ite(by(bits), rest)))
    }

    pub(super) fn cast(&mut self, cast: &syn::ExprCast) -> Result<Value> {
        let value = self.value(&cast.expr)?;
        let target = self.cx.written(&cast.ty)?;
        // rustc gives a literal the type that it is cast to.
        let mut inner = peel(&cast.expr);
        while let Expr::Unary(unary) = inner {
            inner = peel(&unary.expr);
        }
        if matches!((inner, &value.ty), (Expr::Lit(_), Ty::Unknown(_))) && target.is_integer() {
            self.cx.unify(cast, &value.ty, &target)?;
        }
        if target == Ty::Char && (value.ty.is_integer() || value.ty == Ty::Char) {
            let from = if value.ty == Ty::Char { Ty::Char } else { Ty::Int(Int::U8) };
            return self.cx.unify(cast, &value.ty, &from).map(|()| value.typed(Ty::Char));
        }
        match integers::cast(&value, target.machine()) {
            Some(result) if target.is_integer() && !matches!(*cast.ty, syn::Type::Infer(_)) => Ok(result.typed(target)),
            _ => unsupported(cast, format!("a cast from `{}` to `{}`", value.ty, cast.ty.to_token_stream())),
        }
    }
}

/// Whether an operator on it may be that of a bound, or of the user's own `impl`.
fn is_overloaded(ty: &Ty) -> bool {
    matches!(ty.referent(), Ty::Struct(_) | Ty::Generic(_))
}

/// For each reference and each box around a type, whether it is a box.
pub(super) fn references(ty: &Ty) -> Vec<bool> {
    match ty {
        Ty::Shared(referent) | Ty::Mutable(referent) => [vec![false], references(referent)].concat(),
        Ty::Boxed(held) => [vec![true], references(held)].concat(),
        _ => Vec::new(),
    }
}

fn without_assignment(op: BinOp) -> Option<BinOp> {
    Some(match op {
        BinOp::AddAssign(_) => BinOp::Add(Default::default()),
        BinOp::SubAssign(_) => BinOp::Sub(Default::default()),
        BinOp::MulAssign(_) => BinOp::Mul(Default::default()),
        BinOp::DivAssign(_) => BinOp::Div(Default::default()),
        BinOp::RemAssign(_) => BinOp::Rem(Default::default()),
        BinOp::BitXorAssign(_) => BinOp::BitXor(Default::default()),
        BinOp::BitAndAssign(_) => BinOp::BitAnd(Default::default()),
        BinOp::BitOrAssign(_) => BinOp::BitOr(Default::default()),
        BinOp::ShlAssign(_) => BinOp::Shl(Default::default()),
        BinOp::ShrAssign(_) => BinOp::Shr(Default::default()),
        _ => return None,
    })
}
