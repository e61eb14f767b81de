//! The traits of the standard library that Tarski knows in a bound or an `impl`.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use serde::{Deserialize, Serialize};

use super::Trait;

macro_rules! traits {
    ($($module:ident: $($name:ident)+;)+) => {
        /// Under its own name.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
        pub enum StdTrait {
            $($($name,)+)+
        }

        impl StdTrait {
            pub fn named(name: &str) -> Option<Self> {
                match name {
                    $($(stringify!($name) => Some(Self::$name),)+)+
                    _ => None,
                }
            }

            fn module(self) -> &'static str {
                match self {
                    $($(Self::$name)|+ => stringify!($module),)+
                }
            }
        }
    };
}

traits! {
    borrow: Borrow;
    clone: Clone;
    cmp: PartialEq Eq PartialOrd Ord;
    convert: From Into TryFrom AsRef;
    default: Default;
    fmt: Debug Display;
    hash: Hash;
    iter: Iterator IntoIterator DoubleEndedIterator ExactSizeIterator FromIterator;
    marker: Copy Sized;
    ops: Fn FnMut FnOnce Index IndexMut RangeBounds Neg Not Add Sub Mul Div Rem BitAnd BitOr BitXor Shl Shr
        AddAssign SubAssign MulAssign DivAssign RemAssign BitAndAssign BitOrAssign BitXorAssign ShlAssign ShrAssign;
}

impl StdTrait {
    pub fn path(self) -> TokenStream {
        let (module, name) = (format_ident!("{}", self.module()), format_ident!("{self:?}"));
        quote!(::core::#module::#name)
    }

    /// Whether it is that of `+` or the like.
    pub fn is_binary(self) -> bool {
        use StdTrait::*;
        matches!(self, Add | Sub | Mul | Div | Rem | BitAnd | BitOr | BitXor | Shl | Shr)
    }

    /// Whether it is that of `+=` or the like.
    pub fn is_assignment(self) -> bool {
        use StdTrait::*;
        matches!(self, AddAssign | SubAssign | MulAssign | DivAssign | RemAssign)
            || matches!(self, BitAndAssign | BitOrAssign | BitXorAssign | ShlAssign | ShrAssign)
    }

    /// The laws that a bound gives, with those of its supertraits.
    pub fn laws(self) -> &'static [Trait] {
        use Trait::*;
        match self {
            Self::Clone => &[Clone],
            Self::Copy => &[Clone, Copy],
            Self::PartialEq => &[PartialEq],
            Self::Eq => &[PartialEq, Eq],
            Self::PartialOrd => &[PartialEq, PartialOrd],
            Self::Ord => &[PartialEq, Eq, PartialOrd, Ord],
            Self::Hash => &[Hash],
            _ => &[],
        }
    }
}

impl From<Trait> for StdTrait {
    fn from(derivable: Trait) -> Self {
        match derivable {
            Trait::Clone => Self::Clone,
            Trait::Copy => Self::Copy,
            Trait::PartialEq => Self::PartialEq,
            Trait::Eq => Self::Eq,
            Trait::PartialOrd => Self::PartialOrd,
            Trait::Ord => Self::Ord,
            Trait::Hash => Self::Hash,
            Trait::Default => Self::Default,
        }
    }
}
