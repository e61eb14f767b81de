//! The Boolean algebra that [`Set`] and [`Rel`] share, and each operator's forms for values and references.

use core::cmp::Ordering;
use core::ops::{BitAnd, BitAndAssign, BitOr, BitOrAssign, Mul, Not, Sub, SubAssign};

use crate::{Rel, Set, bits};

/// An operator that works word by word. A left operand that is given by value is reused for the result.
macro_rules! wordwise {
    ($Type:ty, $Operator:ident::$operate:ident, $Assign:ident::$assign:ident, $on_words:expr) => {
        impl $Assign<&$Type> for $Type {
            #[track_caller]
            fn $assign(&mut self, other: &$Type) {
                self.universe.expect_same(other.universe);
                bits::combine(&mut self.words, &other.words, $on_words);
            }
        }

        impl $Assign<$Type> for $Type {
            #[track_caller]
            fn $assign(&mut self, other: $Type) {
                self.$assign(&other);
            }
        }

        wordwise!($Type, $Operator::$operate, $assign, for $Type, &$Type);
    };
    ($Type:ty, $Operator:ident::$operate:ident, $assign:ident, for $($Right:ty),*) => {$(
        impl $Operator<$Right> for $Type {
            type Output = $Type;

            #[track_caller]
            fn $operate(mut self, other: $Right) -> $Type {
                self.$assign(other);
                self
            }
        }

        impl $Operator<$Right> for &$Type {
            type Output = $Type;

            #[track_caller]
            fn $operate(self, other: $Right) -> $Type {
                self.clone().$operate(other)
            }
        }
    )*};
}

/// Equality and inclusion between a value and a reference.
macro_rules! mixed_comparisons {
    ($Type:ty: $($Left:ty, $Right:ty);*) => {$(
        impl PartialEq<$Right> for $Left {
            fn eq(&self, other: &$Right) -> bool {
                <$Type as PartialEq>::eq(self, other)
            }
        }

        impl PartialOrd<$Right> for $Left {
            #[track_caller]
            fn partial_cmp(&self, other: &$Right) -> Option<Ordering> {
                <$Type as PartialOrd>::partial_cmp(self, other)
            }
        }
    )*};
}

macro_rules! boolean_algebra {
    ($Type:ty) => {
        wordwise!($Type, BitOr::bitor, BitOrAssign::bitor_assign, |a, b| a | b);
        wordwise!($Type, BitAnd::bitand, BitAndAssign::bitand_assign, |a, b| a & b);
        wordwise!($Type, Sub::sub, SubAssign::sub_assign, |a, b| a & !b);

        impl Not for $Type {
            type Output = $Type;

            fn not(mut self) -> $Type {
                bits::complement(&mut self.words, self.universe.size());
                self
            }
        }

        impl Not for &$Type {
            type Output = $Type;

            fn not(self) -> $Type {
                !self.clone()
            }
        }

        /// Inclusion.
        impl PartialOrd for $Type {
            #[track_caller]
            fn partial_cmp(&self, other: &$Type) -> Option<Ordering> {
                self.universe.expect_same(other.universe);
                match (bits::is_subset(&self.words, &other.words), bits::is_subset(&other.words, &self.words)) {
                    (true, true) => Some(Ordering::Equal),
                    (true, false) => Some(Ordering::Less),
                    (false, true) => Some(Ordering::Greater),
                    (false, false) => None,
                }
            }
        }

        mixed_comparisons!($Type: $Type, &$Type; &$Type, $Type);
    };
}

boolean_algebra!(Set);
boolean_algebra!(Rel);

/// The forms of composition that take a value, from the one on two references.
macro_rules! composition {
    ($Type:ty: $($Left:ty, $Right:ty);*) => {$(
        impl Mul<$Right> for $Left {
            type Output = $Type;

            #[track_caller]
            fn mul(self, other: $Right) -> $Type {
                <&Rel as Mul<&$Type>>::mul(&self, &other)
            }
        }
    )*};
}

composition!(Rel: Rel, Rel; Rel, &Rel; &Rel, Rel);
composition!(Set: Rel, Set; Rel, &Set; &Rel, Set);
