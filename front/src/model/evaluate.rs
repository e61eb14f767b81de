//! Working out a constant integer or truth value from its source.

use syn::{BinOp, Expr, Lit, UnOp};
use tarski_core::ir::{BigInt, Term};

use super::Context;
use crate::error::{Result, fail};
use crate::syntax::{as_path, name_of, peel, quoting};
use crate::types::{Int, Ty, Value, integers};

/// The value of a constant expression. An integer has no type until something gives it one.
pub(super) enum Known {
    Bool(bool),
    Int(BigInt, Option<Int>),
}

impl Context<'_> {
    /// `expected` is the type that an integer has there, if that is known.
    pub(super) fn evaluate(&mut self, expr: &Expr, expected: Option<Int>) -> Result<Known> {
        let known = match peel(expr) {
            Expr::Lit(syn::ExprLit { lit: Lit::Bool(value), .. }) => Some(Known::Bool(value.value)),
            Expr::Lit(syn::ExprLit { lit: Lit::Byte(byte), .. }) => {
                Some(Known::Int(byte.value().into(), Int::named("u8", 64)))
            }
            Expr::Lit(syn::ExprLit { lit: Lit::Char(letter), .. }) => {
                Some(Known::Int(u32::from(letter.value()).into(), Some(Int::U32)))
            }
            Expr::Call(call) if call.args.is_empty() => self.size_of(&call.func)?,
            Expr::Lit(syn::ExprLit { lit: Lit::Int(literal), .. }) => {
                let int = Int::named(literal.suffix(), self.env.pointer_bits()).or(expected);
                literal.base10_digits().parse().ok().map(|value| Known::Int(value, int))
            }
            Expr::Path(named) if named.qself.is_none() => match self.constant(&named.path)? {
                Value { ty: ty @ (Ty::Int(_) | Ty::Char), leaves } => {
                    leaves[0].as_int().map(|value| Known::Int(value.clone(), Some(ty.machine())))
                }
                value => value.term().as_bool().filter(|_| value.ty == Ty::Bool).map(Known::Bool),
            },
            Expr::Unary(unary) => match (unary.op, self.evaluate(&unary.expr, expected)?) {
                (UnOp::Neg(_), Known::Int(value, int)) => Some(Known::Int(-value, int)),
                (UnOp::Not(_), Known::Int(value, int)) => Some(Known::Int(wrapped(!value, int), int)),
                (UnOp::Not(_), Known::Bool(value)) => Some(Known::Bool(!value)),
                _ => None,
            },
            Expr::Cast(cast) => {
                let Ty::Int(int) = self.written(&cast.ty)? else { return beyond(expr) };
                // rustc gives a literal the type that it is cast to.
                let hint = matches!(peel(&cast.expr), Expr::Lit(_) | Expr::Unary(_)).then_some(int);
                let value = match self.evaluate(&cast.expr, hint.filter(|_| self.is_literal(&cast.expr)))? {
                    Known::Int(value, _) => value,
                    Known::Bool(value) => u8::from(value).into(),
                };
                Some(Known::Int(wrapped(value, Some(int)), Some(int)))
            }
            Expr::Binary(binary) => self.evaluate_binary(binary, expected)?,
            Expr::MethodCall(call) if call.args.len() == 1 => {
                let Known::Int(a, int) = self.evaluate(&call.receiver, None)? else { return beyond(expr) };
                let name = name_of(&call.method);
                let Known::Int(b, _) =
                    self.evaluate(&call.args[0], if name == "pow" { Some(Int::U32) } else { int })?
                else {
                    return beyond(expr);
                };
                let (a, b, ty) = (Term::int(a), Term::int(b), Ty::Int(int.unwrap_or(Int::I32)));
                let result = if name == "pow" {
                    integers::pow(a, b)
                } else {
                    integers::total_method(&name, &ty, a, b).map(|it| it.term())
                };
                result.and_then(Term::as_int).map(|value| Known::Int(value.clone(), int))
            }
            Expr::Block(block) if let [syn::Stmt::Expr(only, None)] = &block.block.stmts[..] => {
                Some(self.evaluate(only, expected)?)
            }
            Expr::If(choice) => {
                match (self.evaluate(&choice.cond, None)?, &choice.then_branch.stmts[..], &choice.else_branch) {
                    (Known::Bool(true), [syn::Stmt::Expr(then, None)], _) => Some(self.evaluate(then, expected)?),
                    (Known::Bool(false), _, Some((_, otherwise))) => Some(self.evaluate(otherwise, expected)?),
                    _ => None,
                }
            }
            _ => None,
        };
        match known {
            Some(Known::Int(value, _)) if value.bits() > 256 => beyond(expr),
            known => known.map_or_else(|| beyond(expr), Ok),
        }
    }

    /// `size_of::<T>` of an integer type.
    fn size_of(&mut self, function: &Expr) -> Result<Option<Known>> {
        let path = as_path(function).filter(|path| self.library_name(path).as_deref() == Some("size_of"));
        let Some(syn::PathArguments::AngleBracketed(list)) =
            path.and_then(|it| it.segments.last()).map(|it| &it.arguments)
        else {
            return Ok(None);
        };
        let Some(syn::GenericArgument::Type(ty)) = list.args.first() else { return Ok(None) };
        let Ty::Int(int) = self.written(ty)? else { return Ok(None) };
        Ok(Some(Known::Int((int.bits / 8).into(), Int::named("usize", self.env.pointer_bits()))))
    }

    fn is_literal(&self, expr: &Expr) -> bool {
        match peel(expr) {
            Expr::Unary(unary) => self.is_literal(&unary.expr),
            other => matches!(other, Expr::Lit(_)),
        }
    }

    fn evaluate_binary(&mut self, binary: &syn::ExprBinary, expected: Option<Int>) -> Result<Option<Known>> {
        use BinOp::*;
        let is_shift = matches!(binary.op, Shl(_) | Shr(_));
        let mut left = self.evaluate(&binary.left, expected)?;
        let own = if let (Known::Int(_, int), false) = (&left, is_shift) { *int } else { None };
        let right = self.evaluate(&binary.right, own)?;
        if let (Known::Int(_, None), Known::Int(_, int @ Some(_)), false) = (&left, &right, is_shift) {
            left = self.evaluate(&binary.left, *int)?;
        }
        let (a, b, int) = match (left, right) {
            (Known::Int(a, int), Known::Int(b, _)) => (a, b, int),
            (Known::Bool(a), Known::Bool(b)) => {
                return Ok(match binary.op {
                    And(_) | BitAnd(_) => Some(a && b),
                    Or(_) | BitOr(_) => Some(a || b),
                    Ne(_) | BitXor(_) => Some(a != b),
                    Eq(_) => Some(a == b),
                    _ => None,
                }
                .map(Known::Bool));
            }
            _ => return Ok(None),
        };
        let (number, truth) = (|value| Some(Known::Int(value, int)), |value| Some(Known::Bool(value)));
        Ok(match binary.op {
            Add(_) => number(a + b),
            Sub(_) => number(a - b),
            Mul(_) => number(a * b),
            Div(_) if b != BigInt::ZERO => number(a / b),
            Rem(_) if b != BigInt::ZERO => number(a % b),
            BitAnd(_) => number(a & b),
            BitOr(_) => number(a | b),
            BitXor(_) => number(a ^ b),
            Shl(_) => u8::try_from(b).ok().and_then(|by| number(wrapped(a << by, int))),
            Shr(_) => u8::try_from(b).ok().and_then(|by| number(a >> by)),
            Eq(_) => truth(a == b),
            Ne(_) => truth(a != b),
            Lt(_) => truth(a < b),
            Le(_) => truth(a <= b),
            Gt(_) => truth(a > b),
            Ge(_) => truth(a >= b),
            _ => None,
        })
    }
}

/// An integer that nothing has given a type is an `i32`.
pub(super) fn wrapped(value: BigInt, int: Option<Int>) -> BigInt {
    integers::wrap(Term::int(value), int.unwrap_or(Int::I32)).as_int().cloned().unwrap_or_default()
}

pub(super) fn beyond<T>(expr: &Expr) -> Result<T> {
    let text = quoting::text(expr);
    fail(
        expr,
        format!("cannot work out `{text}`; the value of a constant must be made of literals, constants and operators"),
    )
}
