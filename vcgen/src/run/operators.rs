//! Operators on values that may be known only in part. Each result holds all that the operands allow.

use std::rc::Rc;

use super::datum::{Datum, LONGEST, Table, full_row};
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
        (Datum::Array(a), Datum::Array(b)) if a.length != b.length => Some(false),
        (Datum::Array(a), Datum::Array(b)) => all(a.in_range().iter().zip(b.in_range()).map(|(a, b)| equals(a, b))),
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

/// The elements of an active domain. No relation on it knows their order, so an integer whose range misses all the
/// others is one element, whichever value it has.
pub fn domain(sources: &[Datum]) -> Option<Datum> {
    let tables = || sources.iter().filter_map(|source| if let Datum::Array(it) = source { Some(it) } else { None });
    let indices = tables().map(|table| table.length).max().unwrap_or(0);
    if indices > Relation::LARGEST {
        return None;
    }
    let mut elements: Vec<Datum> = (0..indices as i128).map(Datum::Int).collect();
    let mut ranges = Vec::new();
    for source in sources {
        for entry in source.entries() {
            match entry {
                Datum::Bool(_) => {}
                Datum::Int(_) | Datum::Wide(_) if position(&elements, entry).is_some() => {}
                Datum::Int(_) | Datum::Wide(_) => elements.push(entry.clone()),
                Datum::Among(span) if entry == source => ranges.push(*span),
                _ => return None,
            }
        }
    }
    for range in ranges {
        if elements.iter().any(|element| element.span().meet(range).is_some()) {
            return None;
        }
        elements.push(Datum::Among(range));
    }
    (elements.len() <= Relation::LARGEST).then(|| Datum::array(elements))
}

fn position(elements: &[Datum], wanted: &Datum) -> Option<usize> {
    let as_index = index(wanted).filter(|&at| elements.get(at) == Some(wanted));
    as_index.or_else(|| elements.iter().position(|element| element == wanted))
}

/// A relation that is made from no other, on the nodes below a number or on the elements of a domain.
pub fn leaf(op: &Op, operand: &Datum, universe: &Datum) -> Option<Datum> {
    let (size, elements) = match universe {
        Datum::Array(domain) => (domain.length, domain.in_range()),
        nodes => (index(nodes)?, &[][..]),
    };
    let full_if = |is_member: bool| if is_member { full_row(size) } else { 0 };
    Some(match (op, operand) {
        (Op::Bot, _) => Datum::rows(size, |_| 0),
        (Op::Top, _) => Datum::rows(size, |_| full_row(size)),
        (Op::Id, _) => Datum::rows(size, |from| 1 << from),
        (Op::Zero, _) => Datum::point(size, 0),
        (Op::Successor, _) => Datum::rows(size, |from| 2 << from & full_row(size)),
        (Op::Node, number) if number.is_exact() => Datum::point(size, index(number).unwrap_or(size)),
        (Op::Single, element) => Datum::point(size, position(elements, element)?),
        (Op::Indices, Datum::Array(table)) => Datum::rows(size, |from| full_if(from < table.length)),
        (Op::Graph, Datum::Array(table)) => Datum::rows(size, |from| match table.in_range().get(from) {
            Some(&Datum::Bool(is_member)) => full_if(is_member),
            entry => entry.and_then(|entry| position(elements, entry)).map_or(0, |to| 1 << to),
        }),
        _ => return None,
    })
}

pub fn index(number: &Datum) -> Option<usize> {
    match *number {
        Datum::Int(value) if 0 <= value && value <= usize::MAX as i128 => Some(value as usize),
        _ => None,
    }
}

pub fn select(array: &Datum, at: &Datum) -> Option<Datum> {
    let Datum::Array(table) = array else { return None };
    table.entries.get(index(at)?).cloned()
}

pub fn store(array: &Datum, at: &Datum, entry: Datum) -> Option<Datum> {
    let (Datum::Array(table), true) = (array, at.is_exact()) else { return None };
    let Some(at) = index(at).filter(|&at| at < LONGEST) else { return Some(array.clone()) };
    let mut table = Table::clone(table);
    table.entries.resize(table.entries.len().max(at + 1), Datum::Unknown);
    table.entries[at] = entry;
    Some(Datum::Array(Rc::new(table)))
}

pub fn resize(array: &Datum, length: usize) -> Datum {
    let mut entries = if let Datum::Array(table) = array { table.entries.clone() } else { Vec::new() };
    entries.resize(entries.len().max(length), Datum::Unknown);
    Datum::Array(Rc::new(Table { length, entries }))
}
