//! The attribute macros of Tarski. Use them through the `tarski` crate.

use proc_macro::TokenStream;
use tarski_front::{Role, expand};

/// Verifies a function, or all the methods of an `impl` block, while the crate is built.
///
/// | Form | Needs |
/// |---|---|
/// | `#[verified]` | no counterexample up to size 4; warns unless it is also proved for all sizes |
/// | `#[verified(bound = N)]` | no counterexample up to size N |
/// | `#[verified(all_sizes)]` | a proof for all sizes |
///
/// It comes before [`macro@requires`] and [`macro@ensures`]. A verified function with an empty body is a lemma.
#[proc_macro_attribute]
pub fn verified(options: TokenStream, item: TokenStream) -> TokenStream {
    expand::start(Role::Verified, options.into(), item.into()).into()
}

/// Defines a predicate or a term for use in formulas. Its body is a formula, and is not recursive.
#[proc_macro_attribute]
pub fn spec(options: TokenStream, item: TokenStream) -> TokenStream {
    expand::start(Role::Spec, options.into(), item.into()).into()
}

/// Takes the contract of a function without proof. Every report of a caller names it.
#[proc_macro_attribute]
pub fn trusted(options: TokenStream, item: TokenStream) -> TokenStream {
    expand::start(Role::Trusted, options.into(), item.into()).into()
}

/// A precondition: `#[requires(forest(p))]`.
#[proc_macro_attribute]
pub fn requires(_: TokenStream, item: TokenStream) -> TokenStream {
    expand::stray("`#[requires]` belongs after `#[verified]` or `#[trusted]`, on a function", item.into()).into()
}

/// A postcondition, in which `result` is the return value and `old(e)` is `e` at entry.
#[proc_macro_attribute]
pub fn ensures(_: TokenStream, item: TokenStream) -> TokenStream {
    expand::stray("`#[ensures]` belongs after `#[verified]` or `#[trusted]`, on a function", item.into()).into()
}

/// What holds before each round of a loop. On a verified `impl` block: what holds of `self` between public calls.
#[proc_macro_attribute]
pub fn invariant(_: TokenStream, item: TokenStream) -> TokenStream {
    let message = "`#[invariant]` belongs on a loop in a `#[verified]` function, or after `#[verified]` on an `impl`";
    expand::stray(message, item.into()).into()
}

/// Why a loop or a recursion ends: a set that shrinks, or an integer that falls and stays non-negative.
#[proc_macro_attribute]
pub fn variant(_: TokenStream, item: TokenStream) -> TokenStream {
    let message = "`#[variant]` belongs on a loop in a `#[verified]` function, or after `#[verified]` on a function";
    expand::stray(message, item.into()).into()
}

/// Names the set of the nodes that a `for` loop has not yet visited: `#[remaining(h)]`.
#[proc_macro_attribute]
pub fn remaining(_: TokenStream, item: TokenStream) -> TokenStream {
    expand::stray("`#[remaining]` belongs on a `for` loop in a `#[verified]` function", item.into()).into()
}

/// Steps of a proof, which are erased: `assert!(P);`, `lemma(args);`, `let g = e;` and `if`.
#[proc_macro]
pub fn proof(_: TokenStream) -> TokenStream {
    expand::stray("`proof!` belongs in the body of a `#[verified]` function", proc_macro2::TokenStream::new()).into()
}

#[doc(hidden)]
#[proc_macro]
pub fn __verify(input: TokenStream) -> TokenStream {
    expand::verify(input.into()).into()
}

#[doc(hidden)]
#[proc_macro]
pub fn __finish(input: TokenStream) -> TokenStream {
    expand::finish(input.into()).into()
}

#[doc(hidden)]
#[proc_macro]
pub fn __vocabulary(_: TokenStream) -> TokenStream {
    tarski_front::vocabulary().into()
}
