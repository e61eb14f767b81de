//! Why lowering stops.

use std::collections::HashSet;
use std::fmt::Display;
use std::panic::{AssertUnwindSafe, catch_unwind};

use quote::ToTokens;

#[derive(Clone, Debug)]
pub enum Error {
    /// One or more mistakes of the user's.
    At(syn::Error),
    /// A mistake in something that is used here, which has been reported there.
    Elsewhere,
    /// Inference has learnt how a value is represented, so the body has to be lowered again.
    Restart,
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

/// The errors that work has gone on after, so that one build reports them all.
#[derive(Clone, Default)]
pub struct Faults(Vec<Error>);

impl Faults {
    pub fn add(&mut self, error: Error) {
        self.0.push(error);
    }

    /// The value, unless there is an error to remember.
    pub fn keep<T>(&mut self, result: Result<T>) -> Option<T> {
        result.map_err(|error| self.add(error)).ok()
    }

    pub fn count(&self) -> usize {
        self.0.len()
    }

    /// All the errors as one, each said once.
    pub fn finish(self) -> Result<()> {
        let fallback = self.0.iter().find(|error| matches!(error, Error::Restart)).or(self.0.first()).cloned();
        if matches!(fallback, None | Some(Error::Restart)) {
            return fallback.map_or(Ok(()), Err);
        }
        let mut seen = HashSet::new();
        let located = self.0.into_iter().filter_map(|error| if let Error::At(all) = error { Some(all) } else { None });
        let fresh = located.flatten().filter(|error| seen.insert((error.span().start(), error.to_string())));
        let all = fresh.reduce(|mut all, next| {
            all.combine(next);
            all
        });
        Err(all.map_or(Error::Elsewhere, Error::At))
    }
}

/// Like collecting the results, but with every error and not just the first.
pub fn all<T>(results: impl IntoIterator<Item = Result<T>>) -> Result<Vec<T>> {
    let (mut faults, mut values) = (Faults::default(), Vec::new());
    for result in results {
        if let Err(Error::Restart) = result {
            return Err(Error::Restart);
        }
        values.extend(faults.keep(result));
    }
    faults.finish().map(|()| values)
}

/// Turns a panic into an error, so that it can never pass for success.
pub fn guarded<T>(work: impl FnOnce() -> T) -> Result<T> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|cause| {
        let text = cause.downcast_ref::<String>().map(String::as_str).or(cause.downcast_ref::<&str>().copied());
        error(
            proc_macro2::TokenStream::new(),
            format!("internal error in Tarski, please report it: {}", text.unwrap_or("no message")),
        )
    })
}

/// Two values, or the errors of both.
pub fn both<A, B>(first: Result<A>, second: Result<B>) -> Result<(A, B)> {
    match (first, second) {
        (Ok(first), Ok(second)) => Ok((first, second)),
        (first, second) => Err(all([first.map(drop), second.map(drop)]).err().unwrap_or(Error::Elsewhere)),
    }
}

/// `1 argument`, or `2 arguments`.
pub fn arguments(count: usize) -> String {
    format!("{count} argument{}", if count == 1 { "" } else { "s" })
}

pub fn wrong_count<T>(at: impl ToTokens, expected: usize, found: usize) -> Result<T> {
    fail(at, format!("expected {}, found {found}", arguments(expected)))
}
