//! The part of a generated test that runs the compiled function. It needs only `core` and `alloc`.
//!
//! Its functions are `#[inline]`, so that no build but that of a test makes code for them.

mod convert;
mod data;
#[cfg(test)]
mod tests;

use alloc::format;
use alloc::string::{String, ToString};
use core::panic::Location;

pub use convert::*;
pub use data::Data;
use data::Tag;

/// Makes the arguments, calls the function, and shows what it hands back. `None` if the arguments cannot be made. If
/// they may have come out in another order, it first shows them in its second parameter.
pub type Caller = fn(&[Data], &mut Vec<Data>) -> Option<Vec<Data>>;

/// Runs its argument, and returns what [`panicked`] has made of its panic, if any.
pub type Catcher = fn(&mut dyn FnMut()) -> Option<Data>;

/// The compiled function of a generated test.
#[derive(Clone, Copy)]
pub enum Compiled {
    Callable {
        /// The path of the test, from the name of the crate on.
        test: &'static str,
        /// What the function promises, as JSON.
        promise: &'static str,
        caller: Caller,
    },
    /// With the reason.
    OutOfReach(&'static str),
}

impl Compiled {
    /// As the verifier reads it.
    #[inline]
    pub fn line(self) -> String {
        match self {
            Self::Callable { test, promise, .. } => Tag::Callable.of_two(Data::text(test), Data::word(promise)),
            Self::OutOfReach(reason) => Tag::OutOfReach.of(Data::text(reason)),
        }
        .to_string()
    }
}

/// Makes one call. The arguments and the reply are a line each.
#[inline]
pub fn reply(line: &str, caller: Caller, catcher: Catcher) -> String {
    let unbuildable = || Data::text("Unbuildable");
    let Some(Data::List(arguments)) = Data::read(line) else { return unbuildable().to_string() };
    let (mut built, mut outputs) = (Vec::new(), None);
    let panic = catcher(&mut || outputs = caller(&arguments, &mut built));
    let reply = panic.or(outputs.map(|outputs| Tag::Returned.of(Data::List(outputs)))).unwrap_or_else(unbuildable);
    let is_as_asked = built.is_empty() || built == arguments;
    if is_as_asked { reply } else { Tag::Reordered.of_two(Data::List(built), reply) }.to_string()
}

#[inline]
pub fn panicked(message: Option<&str>, place: Option<&Location>) -> Data {
    match (message.unwrap_or("no message"), place) {
        ("capacity overflow", _) => Data::text("OutOfMemory"),
        (message, Some(place)) => Tag::Panicked.of(Data::Text(format!("{message}, at {place}"))),
        (message, None) => Tag::Panicked.of(Data::text(message)),
    }
}
