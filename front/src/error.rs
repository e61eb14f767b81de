//! Why lowering stops.

use std::fmt::Display;

use quote::ToTokens;

#[derive(Debug)]
pub enum Error {
    /// A mistake of the user's.
    At(syn::Error),
    /// A mistake in something that this item uses, which has been reported there.
    Elsewhere,
    /// Inference has learnt how a value is represented, so the body has to be lowered again.
    Restart,
    /// The named method of the same `impl` has to be verified first. If it waits for this one, that is the error.
    Waiting(String, syn::Error),
}

pub type Result<T> = std::result::Result<T, Error>;

impl From<syn::Error> for Error {
    fn from(error: syn::Error) -> Self {
        Self::At(error)
    }
}

pub fn error(at: impl ToTokens, message: impl Display) -> Error {
    Error::At(syn::Error::new_spanned(at, message))
}

pub fn fail<T>(at: impl ToTokens, message: impl Display) -> Result<T> {
    Err(error(at, message))
}

/// Refuses a construct that is not modelled.
pub fn unsupported<T>(at: impl ToTokens, what: impl Display) -> Result<T> {
    fail(at, format!("{what} is not supported in verified code; rewrite it, or move it into a `#[trusted]` function"))
}
