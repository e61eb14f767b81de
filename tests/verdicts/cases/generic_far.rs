//! Generic contracts that come by way of a third crate.
use generic_relay::{byte, narrow, wide, word};
use tarski::prelude::*;

#[verified] fn tops() { assert!(byte().is_top() == word().is_top()) } //~ quantifies over a type parameter
#[verified] fn as_wide() { assert!(narrow().width() == wide().width()) } //~ assertion
#[verified(all_sizes)] fn twice_as_wide() { assert!(2 * narrow().width() == wide().width()) }
