//! Operators on values that may be known only in part. Each result holds all that the operands allow.

use std::rc::Rc;

use super::datum::Datum;
use super::span::Span;
use crate::eval::Relation;
use crate::ir::{BigInt, Op};

/// Products of more bits than this are not computed.
const WIDEST: u64 = 1 << 12;

pub fn arithmetic(op: &Op, a: &Datum, b: &Datum) -> Datum {
    if let (&Datum::Int(a), &Datum::Int(b)) = (a, b) {
        let small = match op {
            Op::Add => a.checked_add(b),
            Op::Sub => a.checked_sub(b),
            Op::Mul => a.checked_mul(b),
            Op::Div => a.checked_div_euclid(b),
            _ => a.checked_rem_euclid(b),
        };
        if let Some(value) = small {
            return Datum::Int(value);
        }
    }
    if a.is_exact() && b.is_exact() {
        return a.big().zip(b.big()).and_then(|(a, b)| wide(op, a, b)).map_or(Datum::Unknown, Datum::from);
    }
    let (a, b) = (a.span(), b.span());
    Datum::from(match op {
        Op::Add => a.plus(b),
        Op::Sub => a.minus(b),
        Op::Mul => a.times(b),
        Op::Div => a.over(b),
        _ => b.remainders(),
    })
}

fn wide(op: &Op, a: BigInt, b: BigInt) -> Option<BigInt> {
    let remainder = || {
        let modulus = BigInt::from(b.magnitude().clone());
        (b != BigInt::ZERO).then(|| (&a % &modulus + &modulus) % &modulus)
    };
    match op {
        Op::Add => Some(a + b),
        Op::Sub => Some(a - b),
        Op::Mul => (a.bits() + b.bits() <= WIDEST).then(|| a * b),
        Op::Div => remainder().map(|rest| (&a - rest) / &b),
        _ => remainder(),
    }
}

/// The order of integers, or inclusion of relations.
pub fn at_most(a: &Datum, b: &Datum) -> Option<bool> {
    match (a, b) {
        (Datum::Int(a), Datum::Int(b)) => Some(a <= b),
        (Datum::Rel(a), Datum::Rel(b)) => Some(a.is_within(b)),
        (Datum::Int(_) | Datum::Wide(_), Datum::Int(_) | Datum::Wide(_)) => Some(a.big() <= b.big()),
        _ => match a.bounds().zip(b.bounds()) {
            Some(((_, most), (least, _))) if most.is_within(least) => Some(true),
            Some(((least, _), (_, most))) => (!least.is_within(most)).then_some(false),
            None => a.span().at_most(b.span()),
        },
    }
}

pub fn equals(a: &Datum, b: &Datum) -> Option<bool> {
    match (a, b) {
        (Datum::Int(a), Datum::Int(b)) => Some(a == b),
        (Datum::Array(_), _) | (_, Datum::Array(_)) => {
            let (a, b) = (a.in_range()?, b.in_range()?);
            if a.len() == b.len() { all(a.iter().zip(b).map(|(a, b)| equals(a, b))) } else { Some(false) }
        }
        _ if a.is_exact() && b.is_exact() => Some(a == b),
        _ => all([at_most(a, b), at_most(b, a)]),
    }
}

/// A conjunction of what may be unknown.
pub fn all(truths: impl IntoIterator<Item = Option<bool>>) -> Option<bool> {
    let mut answer = Some(true);
    for truth in truths {
        match truth {
            Some(true) => {}
            Some(false) => return Some(false),
            None => answer = None,
        }
    }
    answer
}

/// An operator whose one operand is a relation.
pub fn unary(op: &Op, a: &Datum) -> Option<Datum> {
    let (least, most) = a.bounds()?;
    let operate = match op {
        Op::Complement if !a.is_exact() => return Some(Datum::between(most.complement(), least.complement())),
        Op::Complement => Relation::complement,
        Op::Transpose => Relation::transpose,
        Op::Star => Relation::star,
        Op::Card => return Some(Span::new(least.card() as i128, most.card() as i128).into()),
        Op::Pairs => return Some(Span::new(least.pairs().into(), most.pairs().into()).into()),
        Op::Index if a.is_exact() => return Some(Datum::Int(least.as_point()? as i128)),
        _ => return None,
    };
    Some(if a.is_exact() { Datum::Rel(Rc::new(operate(least))) } else { Datum::between(operate(least), operate(most)) })
}

/// An operator on two relations that grows with both.
pub fn monotone(operate: fn(&Relation, &Relation) -> Relation, a: &Datum, b: &Datum) -> Option<Datum> {
    if let (Datum::Rel(a), Datum::Rel(b)) = (a, b) {
        return Some(Datum::Rel(Rc::new(operate(a, b))));
    }
    let (a, b) = (a.bounds()?, b.bounds()?);
    Some(Datum::between(operate(a.0, b.0), operate(a.1, b.1)))
}

pub fn index(number: &Datum) -> Option<usize> {
    match *number {
        Datum::Int(value) if 0 <= value && value <= usize::MAX as i128 => Some(value as usize),
        _ => None,
    }
}
