//! Passes the structs of `generic_library.rs` on to `generic_far.rs`, which never names that crate.
use generic_library::{Sizer, Word};
use tarski::prelude::*;

#[verified(all_sizes)] #[ensures(result.0 == 255)] pub fn byte() -> Word<u8> { Word::new(255) }
#[verified(all_sizes)] #[ensures(result.0 == 255)] pub fn word() -> Word<u16> { Word::new(255) }
#[verified(all_sizes)] pub fn narrow() -> Sizer<u8> { Sizer::new(0) }
#[verified(all_sizes)] pub fn wide() -> Sizer<u16> { Sizer::new(0) }
