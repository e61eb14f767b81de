//! The macros of the standard library that verified code may use.

use syn::parse::{ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::{Expr, Macro, Token};

use super::last_name;

#[derive(Clone, Copy, PartialEq)]
pub enum StdMacro {
    Assert(Assertion),
    DebugAssert(Assertion),
    /// `panic!`, or another that always does.
    Panic,
    Print,
    Format,
    Vec,
    Matches,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Assertion {
    True,
    Equal,
    Unequal,
}

impl StdMacro {
    /// The one that has the last name of a path.
    pub fn of(path: &syn::Path) -> Option<Self> {
        Some(match last_name(path).as_str() {
            "assert" => Self::Assert(Assertion::True),
            "assert_eq" => Self::Assert(Assertion::Equal),
            "assert_ne" => Self::Assert(Assertion::Unequal),
            "debug_assert" => Self::DebugAssert(Assertion::True),
            "debug_assert_eq" => Self::DebugAssert(Assertion::Equal),
            "debug_assert_ne" => Self::DebugAssert(Assertion::Unequal),
            "panic" | "unreachable" | "todo" | "unimplemented" => Self::Panic,
            "print" | "println" | "eprint" | "eprintln" => Self::Print,
            "format" => Self::Format,
            "vec" => Self::Vec,
            "matches" => Self::Matches,
            _ => return None,
        })
    }

    /// How many arguments come before the message of a panic, which is not read.
    pub fn operands(self) -> usize {
        match self {
            Self::Assert(Assertion::True) | Self::DebugAssert(Assertion::True) => 1,
            Self::Assert(_) | Self::DebugAssert(_) => 2,
            Self::Panic => 0,
            Self::Print | Self::Format | Self::Vec | Self::Matches => usize::MAX,
        }
    }
}

pub fn macro_arguments(call: &Macro) -> syn::Result<Vec<Expr>> {
    Ok(Punctuated::<Expr, Token![,]>::parse_terminated.parse2(call.tokens.clone())?.into_iter().collect())
}

/// The value and the pattern, with any guard, of `matches!`.
pub fn matches_arguments(call: &Macro) -> syn::Result<(Expr, syn::Pat)> {
    call.parse_body_with(|input: ParseStream| {
        let value = input.parse()?;
        input.parse::<Token![,]>()?;
        let mut pat = syn::Pat::parse_multi_with_leading_vert(input)?;
        if let Some(if_token) = input.parse()? {
            pat = syn::Pat::Guard(syn::PatGuard {
                attrs: Vec::new(),
                pat: Box::new(pat),
                if_token,
                guard: input.parse()?,
            });
        }
        input.parse::<Option<Token![,]>>()?;
        Ok((value, pat))
    })
}
