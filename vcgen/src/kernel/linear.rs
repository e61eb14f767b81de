//! Integer terms as short sums of multiples of other terms.

use std::collections::HashMap;

use crate::ir::{Op, Term};

/// The operands of a longer sum are left as they are, so that each step takes constant time.
const MOST_PARTS: usize = 6;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Sum {
    /// Different terms, each with a factor that is not zero.
    pub parts: Vec<(Term, i128)>,
    pub constant: i128,
}

impl Sum {
    pub fn of(term: Term) -> Self {
        Self { parts: vec![(term, 1)], constant: 0 }
    }

    pub fn factor(&self, term: Term) -> i128 {
        self.parts.iter().find(|part| part.0 == term).map_or(0, |part| part.1)
    }

    /// `self + times * other`, unless a number gets too large.
    pub fn plus(&self, times: i128, other: &Self) -> Option<Self> {
        let mut parts = self.parts.clone();
        for &(term, factor) in &other.parts {
            let more = factor.checked_mul(times)?;
            match parts.iter_mut().find(|part| part.0 == term) {
                Some(part) => part.1 = part.1.checked_add(more)?,
                None => parts.push((term, more)),
            }
        }
        parts.retain(|part| part.1 != 0);
        Some(Self { parts, constant: self.constant.checked_add(other.constant.checked_mul(times)?)? })
    }

    pub fn times(&self, factor: i128) -> Option<Self> {
        Self::default().plus(factor, self)
    }
}

/// The sum that each term equals, whatever the hypotheses are.
#[derive(Default)]
pub struct Sums(HashMap<Term, Sum>);

impl Sums {
    pub fn of(&mut self, term: Term) -> Sum {
        if let Some(known) = self.0.get(&term) {
            return known.clone();
        }
        let sum = self.expand(term).unwrap_or_else(|| Sum::of(term));
        self.0.insert(term, sum.clone());
        sum
    }

    fn expand(&mut self, term: Term) -> Option<Sum> {
        match term.view() {
            (Op::Int(value), _) => Some(Sum { parts: Vec::new(), constant: value.try_into().ok()? }),
            (op @ (Op::Add | Op::Sub), &[a, b]) => {
                let sign = if *op == Op::Add { 1 } else { -1 };
                let (first, second) = (self.of(a), self.of(b));
                let short = |sum: Sum, operand| if sum.parts.len() > 1 { Sum::of(operand) } else { sum };
                let whole = first.plus(sign, &second).filter(|whole| whole.parts.len() <= MOST_PARTS);
                whole.or_else(|| short(first, a).plus(sign, &short(second, b)))
            }
            (Op::Mul, &[a, b]) => match (self.of(a), self.of(b)) {
                (sum, number) | (number, sum) if number.parts.is_empty() => sum.times(number.constant),
                _ => None,
            },
            (Op::Len, &[array]) => {
                let (Op::Ite, &[test, a, b]) = array.view() else { return None };
                Some(self.of(test.ite(a.length(), b.length())))
            }
            // A write at the same index gives the entry, and one at another number is passed over.
            (Op::Select, &[mut array, index]) => {
                while let (Op::Store, &[before, at, entry]) = array.view() {
                    match (at.op(), index.op()) {
                        _ if at == index => return Some(self.of(entry)),
                        (Op::Int(_), Op::Int(_)) => array = before,
                        _ => break,
                    }
                }
                Some(Sum::of(array.select(index)))
            }
            (Op::Ite, &[_, a, b]) => Some(self.of(a)).filter(|sum| *sum == self.of(b)),
            _ => None,
        }
    }
}
