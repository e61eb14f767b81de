//! Exact fractions. Nearly all that the simplex method meets here are whole, and those need no common divisor.

use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Neg, Sub};

use num_bigint::{BigInt, Sign};
use num_integer::Integer;

/// In lowest terms.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Ratio {
    numerator: BigInt,
    /// Greater than 1.
    denominator: Option<BigInt>,
}

impl From<BigInt> for Ratio {
    fn from(numerator: BigInt) -> Self {
        Self { numerator, denominator: None }
    }
}

impl Ratio {
    pub fn one() -> Self {
        BigInt::from(1).into()
    }

    fn new(numerator: BigInt, denominator: BigInt) -> Self {
        let divisor = numerator.gcd(&denominator);
        let divisor = if denominator.sign() == Sign::Minus { -divisor } else { divisor };
        let denominator = Some(denominator / &divisor).filter(|it| *it != BigInt::from(1));
        Self { numerator: numerator / divisor, denominator }
    }

    pub fn denominator(&self) -> BigInt {
        self.denominator.clone().unwrap_or(1.into())
    }

    pub fn is_whole(&self) -> bool {
        self.denominator.is_none()
    }

    pub fn sign(&self) -> Sign {
        self.numerator.sign()
    }

    pub fn floor(&self) -> BigInt {
        self.numerator.div_floor(&self.denominator())
    }
}

impl Add for &Ratio {
    type Output = Ratio;

    fn add(self, other: Self) -> Ratio {
        if self.is_whole() && other.is_whole() {
            return (&self.numerator + &other.numerator).into();
        }
        let (a, b) = (self.denominator(), other.denominator());
        Ratio::new(&self.numerator * &b + &other.numerator * &a, a * b)
    }
}

impl Neg for &Ratio {
    type Output = Ratio;

    fn neg(self) -> Ratio {
        Ratio { numerator: -&self.numerator, denominator: self.denominator.clone() }
    }
}

impl Sub for &Ratio {
    type Output = Ratio;

    fn sub(self, other: Self) -> Ratio {
        self + &-other
    }
}

impl Mul for &Ratio {
    type Output = Ratio;

    fn mul(self, other: Self) -> Ratio {
        match &self.numerator * &other.numerator {
            product if self.is_whole() && other.is_whole() => product.into(),
            product => Ratio::new(product, self.denominator() * other.denominator()),
        }
    }
}

impl Div for &Ratio {
    type Output = Ratio;

    fn div(self, other: Self) -> Ratio {
        if other.is_whole() && other.numerator.bits() == 1 {
            return self * other;
        }
        Ratio::new(&self.numerator * other.denominator(), self.denominator() * &other.numerator)
    }
}

impl Ord for Ratio {
    fn cmp(&self, other: &Self) -> Ordering {
        if self.is_whole() && other.is_whole() {
            return self.numerator.cmp(&other.numerator);
        }
        (&self.numerator * other.denominator()).cmp(&(&other.numerator * self.denominator()))
    }
}

impl PartialOrd for Ratio {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
