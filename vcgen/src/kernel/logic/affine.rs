//! Arithmetic, and sums of multiples in a normal form.

use std::collections::BTreeMap;
use std::ops;

use super::{Fo, Head};
use crate::ir::BigInt;

/// The factor of each term that is no sum. The constant is the factor of 1.
fn factors(term: &Fo) -> BTreeMap<Fo, BigInt> {
    let (mut found, mut waiting) = (BTreeMap::<Fo, BigInt>::new(), vec![(term, BigInt::from(1))]);
    while let Some((term, factor)) = waiting.pop() {
        match term.view() {
            (Head::Int(value), _) => *found.entry(Fo::int(1)).or_default() += factor * value,
            (Head::Add, [a, b]) => waiting.extend([(a, factor.clone()), (b, factor)]),
            (Head::Sub, [a, b]) => waiting.extend([(a, factor.clone()), (b, -factor)]),
            (Head::Mul, [a, b]) if let Some(value) = a.as_int() => waiting.push((b, factor * value)),
            (Head::Mul, [a, b]) if let Some(value) = b.as_int() => waiting.push((a, factor * value)),
            _ => *found.entry(term.clone()).or_default() += factor,
        }
    }
    found.retain(|_, factor| *factor != BigInt::ZERO);
    found
}

fn total(factors: impl IntoIterator<Item = (Fo, BigInt)>) -> Fo {
    factors.into_iter().fold(Fo::int(0), |sum, (term, factor)| sum + Fo::int(factor) * term)
}

impl Fo {
    pub fn as_int(&self) -> Option<&BigInt> {
        if let Head::Int(value) = self.head() { Some(value) } else { None }
    }

    /// Whether this integer lies in `from..to`.
    pub fn lies_in(&self, from: &Self, to: &Self) -> Self {
        from.at_most(self) & self.below(to)
    }

    /// 1 if this formula holds, and otherwise 0. It has no quantifier.
    pub fn indicator(self) -> Self {
        self.ite(Self::int(1), Self::int(0))
    }

    /// The terms that this integer is a sum of, with their factors.
    pub fn summands(&self) -> impl Iterator<Item = (Self, BigInt)> + use<> {
        factors(self).into_iter()
    }

    /// The same integer, in which opposite terms have cancelled.
    pub fn cancelled(&self) -> Self {
        total(factors(self))
    }

    /// If this integer is `rest + variable` or `rest - variable`, whether it is the first, and `rest`.
    pub fn slope(&self, variable: &Self) -> Option<(bool, Self)> {
        let mut factors = factors(self);
        let factor = factors.remove(variable)?;
        let is_plain = factor.bits() == 1 && factors.keys().all(|term| !term.mentions(variable));
        is_plain.then(|| (factor > BigInt::ZERO, total(factors)))
    }

    /// The same, where each sum that mentions a variable has one part that does and at most one that does not.
    pub fn collected(&self, variables: &[Self]) -> Self {
        let moves = |term: &Self| variables.iter().any(|variable| term.mentions(variable));
        self.rewrite(0, &mut |part, _| match part.head() {
            _ if !moves(part) => Some(part.clone()),
            Head::Add | Head::Sub => {
                let (moving, fixed): (Vec<_>, Vec<_>) = factors(part).into_iter().partition(|(term, _)| moves(term));
                Some(total(moving.into_iter().map(|(term, factor)| (term.collected(variables), factor))) + total(fixed))
            }
            _ => None,
        })
    }

    fn is_number(&self, number: u8) -> bool {
        self.as_int().is_some_and(|value| *value == number.into())
    }
}

impl ops::Add for Fo {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        match (self.as_int(), other.as_int()) {
            (Some(a), Some(b)) => Self::int(a + b),
            _ if self.is_number(0) => other,
            _ if other.is_number(0) => self,
            _ => Self::raw(Head::Add, vec![self, other]),
        }
    }
}

impl ops::Sub for Fo {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        match (self.as_int(), other.as_int()) {
            (Some(a), Some(b)) => Self::int(a - b),
            _ if other.is_number(0) => self,
            _ if self == other => Self::int(0),
            _ => Self::raw(Head::Sub, vec![self, other]),
        }
    }
}

impl ops::Mul for Fo {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        match (self.as_int(), other.as_int()) {
            (Some(a), Some(b)) => Self::int(a * b),
            _ if self.is_number(0) || other.is_number(1) => self,
            _ if self.is_number(1) || other.is_number(0) => other,
            _ => Self::raw(Head::Mul, vec![self, other]),
        }
    }
}

/// Euclidean.
impl ops::Div for Fo {
    type Output = Self;

    fn div(self, divisor: Self) -> Self {
        Self::raw(Head::Div, vec![self, divisor])
    }
}

/// Euclidean.
impl ops::Rem for Fo {
    type Output = Self;

    fn rem(self, divisor: Self) -> Self {
        Self::raw(Head::Mod, vec![self, divisor])
    }
}
