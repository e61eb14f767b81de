//! Linear inequalities over the integers.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_integer::Integer;

use crate::term::{Op, Term, Terms};

/// A constant plus multiples of terms. Any integer that is no numeral, sum or multiple counts as an unknown.
#[derive(Clone, Default)]
pub struct Linear {
    /// None is 0.
    pub factors: BTreeMap<Term, BigInt>,
    pub constant: BigInt,
}

impl Linear {
    /// The sum of some multiples of integer terms.
    pub fn new(terms: &Terms, parts: impl IntoIterator<Item = (Term, BigInt)>) -> Self {
        let (mut sum, mut pending) = (Self::default(), Self::default());
        parts.into_iter().for_each(|(term, factor)| pending.add(term, factor));
        // A term comes after all that contain it, so it is opened once however often it is shared.
        while let Some((term, factor)) = pending.factors.pop_last() {
            let args = &terms[term].args;
            match &terms[term].op {
                Op::Number(number) => sum.constant += number * factor,
                Op::Add => args.iter().for_each(|&arg| pending.add(arg, factor.clone())),
                Op::Mul if let Op::Number(number) = &terms[args[0]].op => pending.add(args[1], number * factor),
                Op::Mul if let Op::Number(number) = &terms[args[1]].op => pending.add(args[0], number * factor),
                _ => sum.add(term, factor),
            }
        }
        sum
    }

    pub fn add(&mut self, term: Term, factor: BigInt) {
        let total = self.factors.remove(&term).unwrap_or_default() + factor;
        if total != BigInt::ZERO {
            self.factors.insert(term, total);
        }
    }

    /// Something that is at most 0 if the atom is a `<=` and has this truth value.
    pub fn at_most_zero(terms: &Terms, atom: Term, holds: bool) -> Option<Self> {
        let (Op::Le, &[a, b]) = (&terms[atom].op, &terms[atom].args[..]) else { return None };
        let (low, high, gap) = if holds { (a, b, 0) } else { (b, a, 1) };
        let mut sum = Self::new(terms, [(low, 1.into()), (high, (-1).into())]);
        sum.constant += gap;
        // 2x + 1 <= 0 gives x + 1 <= 0, since x is whole.
        let divisor = sum.factors.values().fold(BigInt::ZERO, |divisor, factor| divisor.gcd(factor));
        if divisor != BigInt::ZERO {
            sum.factors.values_mut().for_each(|factor| *factor /= &divisor);
            sum.constant = sum.constant.div_ceil(&divisor);
        }
        Some(sum)
    }
}
