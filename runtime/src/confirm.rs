//! What lets rustc confirm the meaning of a name. It is type-checked and never run.

use alloc::vec::Vec;
use core::marker::PhantomData;
use core::ops::Deref;

use crate::{Map, Point, Rel, Set};

/// Stands for a type, and coerces to nothing else.
pub struct Is<T: ?Sized>(PhantomData<fn(&T) -> &T>);

pub fn is<T: ?Sized>() -> Is<T> {
    Is(PhantomData)
}

pub fn type_of<T>(_: &T) -> Is<T> {
    is()
}

/// What a name means to rustc, and what Tarski has taken it for.
pub struct Both<A: ?Sized, B: ?Sized>(pub Is<A>, pub Is<B>);

impl<A: ?Sized, B: ?Sized> Both<A, B> {
    pub fn agree(self)
    where
        A: IsWhatTarskiFound<B>,
    {
    }
}

#[diagnostic::on_unimplemented(
    message = "this name is not what Tarski took it for",
    label = "rustc finds `{Self}`, but Tarski found `{B}`",
    note = "Tarski does not expand macros; give what one writes or imports a name of its own, or use its full path"
)]
pub trait IsWhatTarskiFound<B: ?Sized> {}

#[diagnostic::do_not_recommend]
impl<T: ?Sized> IsWhatTarskiFound<T> for T {}

pub fn value_of<T>(_: &Is<T>) -> T {
    any()
}

pub const fn is_zero(point: Point) -> bool {
    matches!(point, Point::ZERO)
}

pub fn any<T>() -> T {
    unreachable!("confirmations are never run")
}

/// Matches no constant of the user's.
pub struct Binding;

/// Says that `T` is the struct whose verified methods have this key. So a struct can be meant where it has no name.
#[diagnostic::on_unimplemented(
    message = "Tarski has not seen all the verified methods of this struct",
    note = "Tarski does not expand macros; write each `impl` block of the struct out"
)]
pub trait HasKey<const KEY: u64, T, Arguments = ()> {}

pub fn with_key<const KEY: u64, T>() -> T
where
    (): HasKey<KEY, T>,
{
    any()
}

/// The same for a generic struct, given a witness for each of its arguments.
pub fn with_arguments<const KEY: u64, T, Arguments>(_: Arguments) -> T
where
    (): HasKey<KEY, T, Arguments>,
{
    any()
}

/// Types that stand for the value of a const parameter.
pub mod constant {
    macro_rules! constants {
        ($($name:ident: $ty:ty),*) => { $(pub struct $name<const VALUE: $ty>;)* };
    }
    constants!(U8: u8, U16: u16, U32: u32, U64: u64, U128: u128, USIZE: usize);
    constants!(I8: i8, I16: i16, I32: i32, I64: i64, I128: i128, ISIZE: isize);
}

pub fn item_of<T: IntoIterator>(_: T) -> T::Item {
    any()
}

/// What [`Probe`] answers for a generic struct, of which no constant can speak.
pub struct Present;
pub struct Absent;

#[diagnostic::on_unimplemented(
    message = "this generic struct implements `Drop`, or `Deref` to fields, or has an invariant that is not known here"
)]
pub trait IsAbsent {}

impl IsAbsent for Absent {}

// No `Deref`, or one that leads to no fields.
impl IsAbsent for (Absent, Absent) {}
impl IsAbsent for (Present, Present) {}

pub fn is_absent(_: impl IsAbsent) {}

/// A struct that got two keys would implement this twice.
pub trait HasOneKey {}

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
    const HAS_DEFAULT: bool = false;
    const DROP: Absent = Absent;
    const DEREF: Absent = Absent;
    const PLAIN_DEREF: Absent = Absent;
    const INVARIANT: Absent = Absent;
}

impl<T> Otherwise for Probe<T> {}

#[expect(drop_bounds, reason = "it asks for a `Drop` of the type's own")]
impl<T: Drop> Probe<T> {
    pub const DROPS: bool = true;
    pub const DROP: Present = Present;
}

impl<T: Deref> Probe<T> {
    pub const DEREFS: bool = true;
    pub const DEREF: Present = Present;
}

impl<T: Deref<Target: NoFields>> Probe<T> {
    pub const DEREFS_TO_NO_FIELDS: bool = true;
    pub const PLAIN_DEREF: Present = Present;
}

impl<T: HasInvariant> Probe<T> {
    pub const HAS_INVARIANT: bool = true;
    pub const INVARIANT: Present = Present;
}

impl<T: Default> Probe<T> {
    pub const HAS_DEFAULT: bool = true;
}

/// For a type through which a user's code reaches no field.
pub trait NoFields {}

impl<T> NoFields for [T] {}
impl<T> NoFields for Vec<T> {}

macro_rules! no_fields {
    ($($ty:ty),*) => { $(impl NoFields for $ty {})* };
}

no_fields!(Set, Map, Rel, u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize);
