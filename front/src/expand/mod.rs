//! The three steps of an expansion.
//!
//! 1. [`start`] emits the item without its annotations, and beside it a hidden module. In that module a chain of
//!    macros, one for each name in the item, collects the contracts behind those names. So rustc resolves the names.
//! 2. [`verify`] ends the chain. It lowers and verifies the item, and defines the macros that the first step left
//!    open: the item's own contract, what rustc must confirm, and the way to finish each body.
//! 3. [`finish`] pins the types of a body's literals, and puts the check of its arguments before it.

mod elaborate;
mod finish;
mod lookup;
mod measure;
mod start;
mod verify;

use std::panic::{AssertUnwindSafe, catch_unwind};

#[cfg(test)]
pub use elaborate::Elaboration;
pub use finish::finish;
use proc_macro2::{Span, TokenStream};
use quote::quote;
pub use start::start;
pub use verify::verify;

use crate::syntax::erase;

/// An annotation that `#[verified]` has not consumed.
pub fn stray(message: &str, item: TokenStream) -> TokenStream {
    let item = erase::from_tokens(item);
    quote!(::core::compile_error! { #message } #item)
}

/// Turns a panic into an error, so that it can never pass for success or take the item with it.
fn guarded<T>(span: Span, work: impl FnOnce() -> T) -> syn::Result<T> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|cause| {
        let text = cause.downcast_ref::<String>().map(String::as_str).or(cause.downcast_ref::<&str>().copied());
        syn::Error::new(span, format!("internal error in Tarski, please report it: {}", text.unwrap_or("no message")))
    })
}
