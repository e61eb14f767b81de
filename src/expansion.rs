//! What the code that the macros emit refers to. None of it is stable.

use std::marker::PhantomData;
use std::ops::Deref;
pub use std::vec::Vec;

pub use tarski_macros::{__finish as finish, __verify as verify};

pub use crate::entry::{Extent, Measured, enter, if_present};
pub use crate::{__no_contract as no_contract, __pointer_bits as pointer_bits};
use crate::{Map, Rel, Set};

/// The link in a chain of contracts for a name that has none.
#[doc(hidden)]
#[macro_export]
macro_rules! __no_contract {
    ([$($next:tt)*] $($rest:tt)*) => { $($next)*! { $($rest)* "null" } };
}

/// The first link. A procedural macro runs on the host, so it has to be told the width of the target's `usize`.
#[cfg(target_pointer_width = "64")]
#[doc(hidden)]
#[macro_export]
macro_rules! __pointer_bits {
    ([$($next:tt)*] $($rest:tt)*) => { $($next)*! { $($rest)* 64 } };
}

#[cfg(target_pointer_width = "32")]
#[doc(hidden)]
#[macro_export]
macro_rules! __pointer_bits {
    ([$($next:tt)*] $($rest:tt)*) => { $($next)*! { $($rest)* 32 } };
}

pub mod stub {}

#[path = "trial/mod.rs"]
pub mod trial;

pub mod standard_macros {
    pub use std::{
        assert, assert_eq, assert_ne, debug_assert, debug_assert_eq, debug_assert_ne, matches, panic, todo,
        unimplemented, unreachable, vec,
    };
}

/// The body of a generated test.
#[track_caller]
pub fn test(function: &str, compiled: trial::Compiled) {
    #[cfg(not(feature = "z3"))]
    use tarski_vcgen::build::test;
    #[cfg(feature = "z3")]
    use tarski_z3::test;

    compiled.serve_if_asked();
    match test(function).and_then(|(function, verdict)| compiled.try_out(&function, verdict)) {
        Ok(summary) => println!("{summary}"),
        Err(message) => panic!("{message}"),
    }
}

// The rest lets rustc confirm what a name means. It is type-checked and never run.

/// Stands for a type, and coerces to nothing else.
pub struct Is<T: ?Sized>(PhantomData<fn(&T) -> &T>);

pub fn is<T: ?Sized>() -> Is<T> {
    Is(PhantomData)
}

pub fn type_of<T>(_: &T) -> Is<T> {
    is()
}

pub fn must_be<T>(_: &T, _: &T) {}

pub fn any<T>() -> T {
    unreachable!("confirmations are never run")
}

/// Matches no constant of the user's.
pub struct Binding;

#[diagnostic::on_unimplemented(message = "`{Self}` hides a type of the same name that has a verified `impl`")]
pub trait Verified<const KEY: u64> {}

pub fn verified_as<T: Verified<KEY>, const KEY: u64>() {}

#[diagnostic::on_unimplemented(message = "this function is private here, or `{Self}` does not have it")]
pub trait NotInherent {}

/// For a struct whose verified `impl` has an invariant.
pub trait HasInvariant {}

/// Tells which traits `T` implements. Where the bound of a constant fails, [`Otherwise`] answers in its place.
pub struct Probe<T>(PhantomData<T>);

pub trait Otherwise {
    const DROPS: bool = false;
    const DEREFS: bool = false;
    const DEREFS_TO_NO_FIELDS: bool = false;
    const HAS_INVARIANT: bool = false;
}

impl<T> Otherwise for Probe<T> {}

#[expect(drop_bounds, reason = "it asks for a `Drop` of the type's own")]
impl<T: Drop> Probe<T> {
    pub const DROPS: bool = true;
}

impl<T: Deref> Probe<T> {
    pub const DEREFS: bool = true;
}

impl<T: Deref<Target: NoFields>> Probe<T> {
    pub const DEREFS_TO_NO_FIELDS: bool = true;
}

impl<T: HasInvariant> Probe<T> {
    pub const HAS_INVARIANT: bool = true;
}

/// For a type through which a user's code reaches no field.
pub trait NoFields {}

impl<T> NoFields for [T] {}
impl<T> NoFields for Vec<T> {}

macro_rules! no_fields {
    ($($ty:ty),*) => { $(impl NoFields for $ty {})* };
}

no_fields!(Set, Map, Rel, u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize);
