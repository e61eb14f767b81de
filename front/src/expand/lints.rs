//! Keeping lints off generated code, and giving warnings.
//!
//! Generated code allows what it would be blamed for. That is an error where a lint is forbidden, so in a crate that
//! forbids any, the code is marked as the macro's own instead. Its errors then read a little worse.

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use tarski_tokens::Token;

use crate::names::{Invocation, Levels};

/// The lints that rustc reports in the code of a macro too, each with the groups that hold it.
const PERSISTENT: [&[&str]; 5] = [
    &["deprecated"],
    &["non_local_definitions"],
    &["unreachable_code", "unused"],
    &["late_bound_lifetime_arguments", "future_incompatible"],
    &["missing_docs"],
];

#[derive(Clone, Default)]
pub struct Lints {
    /// If the crate forbids a lint: those that generated code may still allow.
    allowed: Option<Vec<Ident>>,
    denies_warnings: bool,
}

impl Lints {
    pub fn new(Levels { forbidden, denied, .. }: &Levels, invocation: &Invocation) -> Self {
        let is_free = |names: &&[&str]| names.iter().chain(&["warnings"]).all(|name| !forbidden.contains(*name));
        let allowed = PERSISTENT.into_iter().filter(is_free).map(|names| format_ident!("{}", names[0]));
        // No generated code allows `unsafe`. A path of the first edition means something else in the macro's own code.
        let is_strict = forbidden.iter().any(|lint| lint != "unsafe_code") && !invocation.is_2015;
        let denies_warnings =
            denied.contains("warnings") || denied.contains("deprecated") || forbidden.contains("warnings");
        Self { allowed: is_strict.then(|| allowed.collect()), denies_warnings }
    }

    /// Whether no `#[allow]` may stand outside [`quiet`](Self::quiet).
    pub fn are_strict(&self) -> bool {
        self.allowed.is_some()
    }

    /// Generated items, with the lints that they allow.
    pub fn quiet(&self, items: TokenStream) -> TokenStream {
        match &self.allowed {
            Some(allowed) => quote!(::tarski::__private::quiet! { (#(#allowed)*) #items }),
            None => items,
        }
    }

    /// No lint level hides it. Where warnings are denied, a use of something deprecated makes it an error as well.
    pub fn warning(&self, text: &str, first: Span, last: Span) -> TokenStream {
        let message = Token::raw(text).word().parse().unwrap_or_else(|_| Literal::string(text));
        let (ends, used) = ([first, last].map(|span| Ident::new("_", span)), quote_spanned!(first=> TARSKI));
        let note = format!("warnings are denied here: {}", text.lines().next().unwrap_or_default());
        let denial = quote!(const _: () = { #[deprecated(note = #note)] const TARSKI: () = (); #used };);
        let denial = self.denies_warnings.then_some(denial);
        quote!(::tarski::__private::warn! { #message #(#ends)* } #denial)
    }
}
