//! What the code that the macros emit refers to. Only the checks at entry are stable, for locks name them.

pub use tarski_macros::{
    __answer as answer, __finish as finish, __quiet as quiet, __resume as resume, __verify as verify, __wait as wait,
    __warn as warn,
};

pub use self::confirm::*;
pub use crate::entry::{Extent, Measured, each, enter, if_present, leave, run};

/// Imported under a name that may mean nothing else, so that the import succeeds.
pub mod stub {}

// Inside this hidden module, so that rustdoc shows no `impl` of its traits.
#[path = "confirm.rs"]
mod confirm;
#[cfg(feature = "verify")]
#[path = "harness.rs"]
pub mod harness;
#[cfg(feature = "verify")]
#[path = "trial/mod.rs"]
pub mod trial;

/// What `std` has from `core` and `alloc`, under the paths that it has there.
pub mod std {
    pub use alloc::{borrow, boxed, collections, rc, string, vec};
    pub use core::{array, cell, clone, cmp, convert, default, iter, num, ops, option, primitive, slice, time};

    #[cfg(target_has_atomic = "ptr")]
    pub use alloc::sync;
}

/// Those that `std` has from `core` and `alloc`. Its `panic!` is its own.
pub mod standard_macros {
    pub use alloc::{format, vec};
    pub use core::{
        assert, assert_eq, assert_ne, debug_assert, debug_assert_eq, debug_assert_ne, matches, todo, unimplemented,
        unreachable,
    };
}

pub mod derives {
    pub use core::prelude::v1::{Clone, Copy, Default, Eq, Hash, Ord, PartialEq, PartialOrd};
}
