//! What the form of a term shows, without any hypothesis.

use super::{BigInt, Entry, IntType, Op, Term, Type};

/// Terms share their parts, so only those of this depth are looked into.
const DEEPEST: u32 = 10;

/// Whether `part` is the term or one of its subterms.
pub fn mentions(term: Term, part: Term) -> bool {
    term == part || term.depth() > part.depth() && Term::subterms([term]).contains(&part)
}

/// Whether an integer is plainly not negative. It is for choosing a text, and no proof rests on it.
pub fn is_natural(term: Term) -> bool {
    match term.view() {
        _ if term.depth() > DEEPEST => false,
        (Op::Var(var), _) => matches!(
            var.ty,
            Type::Int(IntType::Unsigned(_))
                | Type::Array(Entry::Int(IntType::Unsigned(_)))
                | Type::Rows(_, Entry::Int(IntType::Unsigned(_)))
        ),
        (Op::Int(value), _) => *value >= BigInt::ZERO,
        (Op::Len | Op::Card | Op::Pairs | Op::Size | Op::Index | Op::Mod | Op::Occurs, _) => true,
        (Op::Select | Op::Tabulate(_), &[inner, ..]) | (Op::Sum, &[_, _, inner]) => is_natural(inner),
        (Op::Add | Op::Mul | Op::Div, operands) | (Op::Ite, [_, operands @ ..]) => {
            operands.iter().all(|&operand| is_natural(operand))
        }
        _ => false,
    }
}
