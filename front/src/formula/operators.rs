//! Operators in formulas. Between two integers they are arithmetic, and otherwise relational or logical.

use syn::{BinOp, ExprBinary, ExprUnary, UnOp};
use tarski_core::ir::{Bits, Op, Term};

use super::{Formula, points};
use crate::error::{Result, all, both, fail};
use crate::syntax::quoting;
use crate::types::{Operator, Trait, Ty, Value, at_most, below, integers, relation, undefined, unite};

impl Formula<'_, '_> {
    pub(super) fn unary(&mut self, unary: &ExprUnary) -> Result<Value> {
        let operand = self.value(&unary.expr)?;
        match (unary.op, &operand.ty) {
            (UnOp::Deref(_), _) => Ok(operand),
            (UnOp::Neg(_), ty) if ty.is_integer() => Ok(Value::new(Ty::Number, integers::negate(operand.term()))),
            (UnOp::Not(_), Ty::Bool) => Ok(Value::bool(!operand.term())),
            (UnOp::Not(_), ty) if ty.is_integer() => Ok(Value::new(ty.clone(), integers::not(&operand))),
            (UnOp::Not(_), _) => {
                let set = relation(&unary.expr, &operand)?;
                Ok(Value::new(Ty::Rel, if self.cx.env.is_current() { set.written_complement() } else { !set }))
            }
            (_, ty) => fail(unary, format!("this operator does not apply to `{ty}` in a formula")),
        }
    }

    pub(super) fn binary(&mut self, binary: &ExprBinary) -> Result<Value> {
        if matches!(binary.op, BinOp::And(_) | BinOp::Or(_)) {
            let sides = all([&binary.left, &binary.right].map(|side| self.truth(side)))?;
            return Ok(Value::bool(if matches!(binary.op, BinOp::And(_)) {
                Term::all(sides)
            } else {
                Term::any(sides)
            }));
        }
        let is_goal = std::mem::take(&mut self.is_goal);
        let (left, right) = both(self.value(&binary.left), self.value(&binary.right))?;
        if matches!(binary.op, BinOp::Eq(_) | BinOp::Ne(_)) {
            let (left, right) = unite(binary, left, right)?;
            let is_rusts = self.cx.scope.is_some() || self.cx.compares;
            let equal = if is_rusts { left.compares_equal(&right) } else { left.equals(&right) };
            return Ok(Value::bool(if matches!(binary.op, BinOp::Eq(_)) { equal } else { !equal }));
        }
        let result = match (&left.ty, &right.ty) {
            (a, b) if a.is_integer() && b.is_integer() => arithmetic(binary.op, &left, &right),
            (a, b)
                if a == b
                    && let Some(value) = left.partly_ordered(binary.op, &right) =>
            {
                Some(value)
            }
            (a, b) if self.cx.is_in_library && a.is_relation() && b.is_relation() => ranked(binary.op, &left, &right),
            (Ty::Bool, Ty::Bool) if let Some(value) = logic(binary.op, left.term(), right.term()) => Some(value),
            (a, b) if [a, b].iter().all(|ty| !ty.is_integer() && !ty.is_relation() && ty.listed().is_none()) => {
                let (left, right) = unite(binary, left.clone(), right.clone())?;
                self.cx.require(&binary.op, &left.ty, Trait::PartialOrd)?;
                ranked(binary.op, &left, &right)
            }
            _ => {
                let (a, b) = (relation(&binary.left, &left)?, relation(&binary.right, &right)?);
                // An inclusion that has to be proved cannot make a false thing true.
                let operation =
                    points::operation(binary.op, a, b).filter(|it| !is_goal || it.operator != Operator::AtMost);
                operation.into_iter().try_for_each(|operation| points::check(self.cx, binary, operation, None))?;
                // `Point::new(i) <= s` is written for membership, and never for algebra.
                let member = if matches!(binary.op, BinOp::Ge(_)) { b } else { a };
                let is_membership = matches!(binary.op, BinOp::Le(_) | BinOp::Ge(_)) && *member.op() == Op::Node;
                let value = algebra(binary.op, a, b);
                value.map(
                    |it| if is_membership { Value::bool(it.term() & points::is_there(self.cx, member)) } else { it },
                )
            }
        };
        let message = || {
            format!("`{}` does not apply to `{}` and `{}` in a formula", quoting::text(binary.op), left.ty, right.ty)
        };
        result.map_or_else(|| fail(binary.op, message()), Ok)
    }
}

/// `<`, `<=`, `>` or `>=` of two integers or two relations.
pub fn order(op: BinOp, a: Term, b: Term) -> Option<Value> {
    Some(Value::bool(match op {
        BinOp::Le(_) => a.at_most(b),
        BinOp::Lt(_) => a.below(b),
        BinOp::Ge(_) => b.at_most(a),
        BinOp::Gt(_) => b.below(a),
        _ => return None,
    }))
}

/// The same of two countable values, in the order of the standard library and of the derives.
pub fn ranked(op: BinOp, a: &Value, b: &Value) -> Option<Value> {
    let (a, b) = (a.rank(), b.rank());
    Some(Value::bool(match op {
        BinOp::Le(_) => at_most(&a, &b),
        BinOp::Lt(_) => below(&a, &b),
        BinOp::Ge(_) => at_most(&b, &a),
        BinOp::Gt(_) => below(&b, &a),
        _ => return None,
    }))
}

/// `&`, `|` or `^` of two integers.
pub fn bitwise(op: BinOp, a: Term, b: Term) -> Option<Term> {
    match op {
        BinOp::BitAnd(_) => Some(integers::and(a, b)),
        BinOp::BitOr(_) => Some(Bits::Or.term(&[a, b])),
        BinOp::BitXor(_) => Some(Bits::Xor.term(&[a, b])),
        _ => None,
    }
}

pub fn logic(op: BinOp, a: Term, b: Term) -> Option<Value> {
    Some(Value::bool(match op {
        BinOp::BitAnd(_) => a & b,
        BinOp::BitOr(_) => a | b,
        BinOp::BitXor(_) => !a.equals(b),
        _ => return None,
    }))
}

pub fn algebra(op: BinOp, a: Term, b: Term) -> Option<Value> {
    let term = match op {
        BinOp::BitOr(_) => a | b,
        BinOp::BitAnd(_) => a & b,
        BinOp::Sub(_) => a - b,
        BinOp::Mul(_) => a * b,
        _ => return order(op, a, b),
    };
    Some(Value::new(Ty::Rel, term))
}

fn arithmetic(op: BinOp, left: &Value, right: &Value) -> Option<Value> {
    let (a, b) = (left.term(), right.term());
    // As in Rust, a constant takes the type of the other side.
    let holds = |typed: &Value, other: &Value| match typed.ty {
        Ty::Int(int) => other.ty == typed.ty || other.term().fits(int.range()).as_bool() == Some(true),
        _ => false,
    };
    if let Some(bits) = bitwise(op, a, b) {
        let typed = [(left, right), (right, left)].into_iter().find(|(typed, other)| holds(typed, other));
        return Some(Value::new(typed.map_or(Ty::Number, |(typed, _)| typed.ty.clone()), bits));
    }
    let power = || Some(integers::power_of_two(u8::try_from(b.as_int()?).ok()?.into()));
    let term = match op {
        BinOp::Add(_) => a + b,
        BinOp::Sub(_) => a - b,
        BinOp::Mul(_) => a * b,
        BinOp::Div(_) => integers::truncating(Op::Div, left, b, undefined(a + a)),
        BinOp::Rem(_) => integers::truncating(Op::Mod, left, b, undefined(a + a + Term::int(1))),
        BinOp::Shl(_) => power().map_or_else(|| Bits::Left.term(&[a, b]), |power| a * power),
        BinOp::Shr(_) => power().map_or_else(|| Bits::Right.term(&[a, b]), |power| Term::apply(Op::Div, &[a, power])),
        _ => return order(op, a, b),
    };
    Some(Value::new(if let BinOp::Shr(_) = op { left.ty.clone() } else { Ty::Number }, term))
}
