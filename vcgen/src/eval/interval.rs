//! Non-empty ranges of integers. Each operation gives a range that holds every possible result, and is exact on single
//! values.

use crate::ir::{BigInt, Bits, IntType};

/// Products of more bits than this are not computed.
const WIDEST: u64 = 1 << 16;

/// Both ends belong to the range. A missing end is infinite.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Interval {
    pub low: Option<BigInt>,
    pub high: Option<BigInt>,
}

impl Interval {
    pub const ALL: Self = Self { low: None, high: None };

    pub fn only(value: impl Into<BigInt>) -> Self {
        let value = value.into();
        Self { low: Some(value.clone()), high: Some(value) }
    }

    /// `from..to`, unless that is empty.
    pub fn between(from: &BigInt, to: &BigInt) -> Option<Self> {
        (from < to).then(|| Self { low: Some(from.clone()), high: Some(to - 1) })
    }

    pub fn of(ty: IntType) -> Self {
        let (low, high) = ty.bounds().unzip();
        Self { low, high }
    }

    pub fn exact(&self) -> Option<&BigInt> {
        self.low.as_ref().filter(|_| self.low == self.high)
    }

    pub fn contains(&self, value: &BigInt) -> bool {
        self.low.as_ref().is_none_or(|low| low <= value) && self.high.as_ref().is_none_or(|high| value <= high)
    }

    /// The value that is nearest to zero.
    pub fn sample(&self) -> BigInt {
        match (&self.low, &self.high) {
            (Some(low), _) if *low > BigInt::ZERO => low.clone(),
            (_, Some(high)) if *high < BigInt::ZERO => high.clone(),
            _ => BigInt::ZERO,
        }
    }

    pub fn hull(&self, other: &Self) -> Self {
        Self {
            low: both(&self.low, &other.low, |a, b| a.min(b).clone()),
            high: both(&self.high, &other.high, |a, b| a.max(b).clone()),
        }
    }

    /// Two parts of a range of several values, the one nearer to zero first. Most of what matters happens near zero,
    /// so a wide range is cut at twice its distance from there.
    pub fn split(&self) -> [Self; 2] {
        let cut = match (&self.low, &self.high) {
            (Some(low), Some(high)) if *low >= BigInt::ZERO => BigInt::min(low * 2, (low + high) / 2),
            (Some(low), None) if *low >= BigInt::ZERO => low * 2,
            (_, Some(high)) if *high <= BigInt::ZERO => return self.negate().split().map(|part| part.negate()),
            _ => {
                let negative = Self { low: self.low.clone(), high: Some((-1).into()) };
                return [Self { low: Some(BigInt::ZERO), high: self.high.clone() }, negative];
            }
        };
        [Self { low: self.low.clone(), high: Some(cut.clone()) }, Self { low: Some(cut + 1), high: self.high.clone() }]
    }

    pub fn at_most(&self, other: &Self) -> Option<bool> {
        if both(&self.high, &other.low, |a, b| a <= b) == Some(true) {
            return Some(true);
        }
        both(&self.low, &other.high, |a, b| a <= b).filter(|possible| !possible)
    }

    pub fn equals(&self, other: &Self) -> Option<bool> {
        match (self.at_most(other), other.at_most(self)) {
            (Some(false), _) | (_, Some(false)) => Some(false),
            (Some(true), Some(true)) => Some(true),
            _ => None,
        }
    }

    pub fn negate(&self) -> Self {
        Self { low: self.high.as_ref().map(|high| -high), high: self.low.as_ref().map(|low| -low) }
    }

    pub fn add(&self, other: &Self) -> Self {
        Self { low: both(&self.low, &other.low, |a, b| a + b), high: both(&self.high, &other.high, |a, b| a + b) }
    }

    pub fn multiply(&self, other: &Self) -> Self {
        self.corners(other, |a, b| (a.bits() + b.bits() <= WIDEST).then(|| a * b))
    }

    /// Euclidean. Nothing is known if the divisor can be zero.
    pub fn divide(&self, divisor: &Self) -> Self {
        if divisor.contains(&BigInt::ZERO) { Self::ALL } else { self.corners(divisor, |a, b| Some(quotient(a, b))) }
    }

    pub fn remainder(&self, divisor: &Self) -> Self {
        if divisor.contains(&BigInt::ZERO) {
            return Self::ALL;
        }
        match self.divide(divisor) {
            whole if whole.exact().is_some() => self.add(&whole.multiply(divisor).negate()),
            _ => Self { low: Some(BigInt::ZERO), high: divisor.hull(&divisor.negate()).high.map(|most| most - 1) },
        }
    }

    /// An operation of one operand ignores `other`.
    pub fn bitwise(&self, op: Bits, other: &Self) -> Self {
        let other = if op.arity() == 1 { self } else { other };
        if let (Some(a), Some(b)) = (self.exact(), other.exact()) {
            return op.of(&[a, b]).map_or(Self::ALL, Self::only);
        }
        let greatest = |range: &Self| range.high.clone().filter(|_| range.low >= Some(BigInt::ZERO));
        let up_to = |high: Option<BigInt>| high.map_or(Self::ALL, |high| Self::only(0).hull(&Self::only(high)));
        match op {
            Bits::And => up_to(greatest(self).into_iter().chain(greatest(other)).min()),
            Bits::Or | Bits::Xor => {
                up_to(both(&greatest(self), &greatest(other), |a, b| (BigInt::from(1) << a.max(b).bits()) - 1))
            }
            Bits::Left | Bits::Right => self.corners(other, |a, b| op.of(&[a, b])),
            Bits::Highest => self.corners(&Self::only(0), |a, _| op.of(&[a])),
            Bits::Ones | Bits::Lowest => Self {
                low: Some(BigInt::ZERO),
                high: both(&self.low, &self.high, |a, b| a.bits().max(b.bits()).into()),
            },
        }
    }

    /// For an operation that is monotone in each operand while the other stays fixed.
    fn corners(&self, other: &Self, operation: impl Fn(&BigInt, &BigInt) -> Option<BigInt>) -> Self {
        let corner = |a, b| both(a, b, &operation).flatten().map_or(Self::ALL, Self::only);
        let first = corner(&self.low, &other.low);
        if self.exact().is_some() && other.exact().is_some() {
            return first;
        }
        let rest = [(&self.low, &other.high), (&self.high, &other.low), (&self.high, &other.high)];
        rest.into_iter().fold(first, |hull, (a, b)| hull.hull(&corner(a, b)))
    }
}

fn both<T>(a: &Option<BigInt>, b: &Option<BigInt>, combine: impl Fn(&BigInt, &BigInt) -> T) -> Option<T> {
    Some(combine(a.as_ref()?, b.as_ref()?))
}

fn quotient(a: &BigInt, b: &BigInt) -> BigInt {
    match (a % b < BigInt::ZERO, *b > BigInt::ZERO) {
        (false, _) => a / b,
        (true, true) => a / b - 1,
        (true, false) => a / b + 1,
    }
}
