//! Paths that name constants. The value is a guess from the source, which rustc is asked to confirm.

use syn::{BinOp, Expr, Lit, Path, UnOp};
use tarski_vcgen::ir::{BigInt, Op, Term};

use super::{Context, Ty, Value, integers};
use crate::error::{Result, fail};
use crate::syntax::{last_name, path_text, peel, prefix};

impl Context<'_> {
    pub fn constant(&mut self, path: &Path) -> Result<Value> {
        let value = self.guess(path, true)?;
        self.confirm.constant(path, &value);
        Ok(value)
    }

    fn guess(&mut self, path: &Path, here: bool) -> Result<Value> {
        let name = last_name(path);
        if let Some(position) = ["Less", "Equal", "Greater"].iter().position(|known| *known == name) {
            return Ok(Value::new(Ty::Ordering, Term::int(position as i8 - 1)));
        }
        let owner = prefix(path).filter(|_| matches!(name.as_str(), "MIN" | "MAX" | "ZERO"));
        match (owner.and_then(|owner| self.named_type(&owner, here).ok()), name.as_str()) {
            (Some(Ty::Point), "ZERO") => return Ok(Value::new(Ty::Point, Term::raw(Op::Zero, &[]))),
            (Some(Ty::Int(int)), "MIN") => return Ok(Value::new(Ty::Int(int), int.limits().0)),
            (Some(Ty::Int(int)), "MAX") => return Ok(Value::new(Ty::Int(int), int.limits().1)),
            _ => {}
        }
        let own = self.env.constants.iter().find(|constant| path.segments.len() > 1 && constant.ident == name);
        let (ty, expr) = match (own, self.find(&["const"], path)) {
            (Some(constant), _) => (constant.ty.clone(), constant.expr.clone()),
            (None, Some(syn::Item::Const(constant))) => (*constant.ty, *constant.expr),
            _ => return fail(path, format!("cannot find a variable or a constant `{}` here", path_text(path))),
        };
        self.nested(path, |this| {
            let ty = this.meaning(&ty, false)?;
            match (&ty, peel(&expr)) {
                (Ty::Bool, Expr::Lit(syn::ExprLit { lit: Lit::Bool(value), .. })) => {
                    Ok(Value::bool(Term::bool(value.value)))
                }
                (&Ty::Int(int), _) => Ok(Value::new(ty, integers::wrap(Term::int(this.evaluate(&expr)?), int))),
                _ => fail(path, "a constant must be an integer, or `true` or `false`"),
            }
        })
    }

    fn evaluate(&mut self, expr: &Expr) -> Result<BigInt> {
        let value = match peel(expr) {
            Expr::Lit(syn::ExprLit { lit: Lit::Int(literal), .. }) => literal.base10_digits().parse().ok(),
            Expr::Path(named) => self.guess(&named.path, false)?.term().as_int().cloned(),
            Expr::Unary(unary) => match (unary.op, self.evaluate(&unary.expr)?) {
                (UnOp::Neg(_), value) => Some(-value),
                (UnOp::Not(_), value) => Some(!value),
                _ => None,
            },
            Expr::Cast(cast) => match (self.evaluate(&cast.expr)?, self.meaning(&cast.ty, false)?) {
                (value, Ty::Int(int)) => integers::wrap(Term::int(value), int).as_int().cloned(),
                _ => None,
            },
            Expr::Binary(binary) => {
                let (a, b) = (self.evaluate(&binary.left)?, self.evaluate(&binary.right)?);
                match binary.op {
                    BinOp::Add(_) => Some(a + b),
                    BinOp::Sub(_) => Some(a - b),
                    BinOp::Mul(_) => Some(a * b),
                    BinOp::Div(_) if b != BigInt::ZERO => Some(a / b),
                    BinOp::Rem(_) if b != BigInt::ZERO => Some(a % b),
                    BinOp::BitAnd(_) => Some(a & b),
                    BinOp::BitOr(_) => Some(a | b),
                    BinOp::Shl(_) => u8::try_from(b).ok().map(|by| a << by),
                    BinOp::Shr(_) => u8::try_from(b).ok().map(|by| a >> by),
                    _ => None,
                }
            }
            _ => None,
        };
        match value {
            Some(value) if value.bits() <= 256 => Ok(value),
            _ => fail(expr, "the value of a constant must be made of literals, constants and arithmetic"),
        }
    }
}
