//! The attribute macros of Tarski. Use them through the `tarski` crate.

mod expansion;
mod tokens;

use expansion::{attribute, expand};
use proc_macro::TokenStream;
use tarski_tokens::{Annotation, Step, vocabulary};

/// Verifies a function, a method, or all the methods of an `impl` block, while the crate is built.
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
    attribute(Step::Attribute(Annotation::Verified), options, item)
}

/// Defines a predicate or a term for use in formulas. Its body is a formula.
#[proc_macro_attribute]
pub fn spec(options: TokenStream, item: TokenStream) -> TokenStream {
    attribute(Step::Attribute(Annotation::Spec), options, item)
}

/// Takes the contract of a function without proof. Every report of a caller names it.
///
/// Under `#[trusted(test)]`, a generated test runs the function on small inputs against its contract.
#[proc_macro_attribute]
pub fn trusted(options: TokenStream, item: TokenStream) -> TokenStream {
    attribute(Step::Attribute(Annotation::Trusted), options, item)
}

/// A precondition: `#[requires(forest(p))]`.
#[proc_macro_attribute]
pub fn requires(options: TokenStream, item: TokenStream) -> TokenStream {
    attribute(Step::Attribute(Annotation::Requires), options, item)
}

/// A postcondition, in which `result` is the return value and `old(e)` is `e` at entry.
#[proc_macro_attribute]
pub fn ensures(options: TokenStream, item: TokenStream) -> TokenStream {
    attribute(Step::Attribute(Annotation::Ensures), options, item)
}

/// What holds before each round of a loop. On a verified `impl` block: what holds of `self` between public calls.
#[proc_macro_attribute]
pub fn invariant(options: TokenStream, item: TokenStream) -> TokenStream {
    attribute(Step::Attribute(Annotation::Invariant), options, item)
}

/// Why a loop or a recursion ends: a set that shrinks, or an integer that falls and stays non-negative.
#[proc_macro_attribute]
pub fn variant(options: TokenStream, item: TokenStream) -> TokenStream {
    attribute(Step::Attribute(Annotation::Variant), options, item)
}

/// Names the set of the nodes that a `for` loop has not yet visited: `#[remaining(h)]`.
#[proc_macro_attribute]
pub fn remaining(options: TokenStream, item: TokenStream) -> TokenStream {
    attribute(Step::Attribute(Annotation::Remaining), options, item)
}

/// Steps of a proof, which are erased: `assert!(P);`, `lemma(args);`, `let g = e;` and `if`.
#[proc_macro]
pub fn proof(input: TokenStream) -> TokenStream {
    expand(Step::Proof, input)
}

#[doc(hidden)]
#[proc_macro_attribute]
pub fn __resume(options: TokenStream, item: TokenStream) -> TokenStream {
    attribute(Step::Resume, options, item)
}

#[doc(hidden)]
#[proc_macro]
pub fn __answer(input: TokenStream) -> TokenStream {
    expand(Step::Answer, input)
}

#[doc(hidden)]
#[proc_macro]
pub fn __wait(input: TokenStream) -> TokenStream {
    expand(Step::Wait, input)
}

#[doc(hidden)]
#[proc_macro]
pub fn __verify(input: TokenStream) -> TokenStream {
    expand(Step::Verify, input)
}

#[doc(hidden)]
#[proc_macro]
pub fn __finish(input: TokenStream) -> TokenStream {
    expand(Step::Finish, input)
}

#[doc(hidden)]
#[proc_macro]
pub fn __quiet(input: TokenStream) -> TokenStream {
    expansion::quiet(input)
}

#[doc(hidden)]
#[proc_macro]
pub fn __warn(input: TokenStream) -> TokenStream {
    expansion::warn(input);
    TokenStream::new()
}

#[doc(hidden)]
#[proc_macro]
pub fn __vocabulary(_: TokenStream) -> TokenStream {
    tokens::assemble(vocabulary::stubs(), &[])
}
