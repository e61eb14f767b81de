//! One of each kind of item, in a library without `std` that forbids lints.

#![no_std]
#![forbid(unsafe_code, unused, nonstandard_style, missing_docs, unreachable_pub, unused_qualifications)]
#![forbid(unused_lifetimes, redundant_lifetimes, single_use_lifetimes, unused_results, let_underscore_drop)]
#![forbid(deprecated, non_local_definitions, dead_code, unused_variables, unused_imports, non_snake_case)]
#![forbid(rust_2018_idioms, missing_debug_implementations, trivial_casts, trivial_numeric_casts, warnings)]
#![forbid(clippy::all)]

extern crate alloc;

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;

pub use inner::double;
use tarski::prelude::*;

/// Below ten.
#[spec]
pub fn is_digit(n: u8) -> bool {
    n < 10
}

#[spec]
fn is_small(n: u8) -> bool {
    is_digit(n)
}

#[verified(all_sizes)]
#[requires(is_small(n))]
#[ensures(n < 100)]
fn digits_are_small(n: u8) {}

/// Adds a digit to itself again and again.
#[verified(all_sizes)]
#[requires(is_digit(n) && times <= most && most <= 20)]
#[ensures(result == n * times)]
pub fn repeat(n: u8, times: u8, most: u8) -> u8 {
    proof! { digits_are_small(n); }
    let (mut sum, step) = (0, n);
    #[index(k)]
    #[invariant(sum == step * k && k == round)]
    for round in 0..times {
        sum += n;
    }
    sum
}

/// A row of zeros.
#[verified(all_sizes)]
#[requires(n < 1000)]
#[ensures(result.len() == n)]
pub fn zeros(n: usize) -> Vec<u8> {
    fn zero() -> u8 {
        0
    }
    if n >= 1000 {
        panic!("too many");
    }
    vec![zero(); n]
}

/// Looks a key up.
#[verified(all_sizes)]
#[ensures(result == table.contains_key(&1))]
pub fn has_one(table: &BTreeMap<u8, u8>) -> bool {
    table.get(&1).is_some()
}

/// Both sets together.
#[verified(all_sizes)]
#[ensures(result == a | b)]
pub fn join(a: &Set, b: &Set) -> Set {
    a | b
}

/// Claims to keep the universe, and does not.
#[trusted]
#[ensures(result == bot())]
pub fn emptied(_: &Set) -> Set {
    Set::empty(1)
}

/// Nodes with a mark.
#[derive(Debug)]
pub struct Marks {
    marked: Set,
}

#[verified(all_sizes)]
#[invariant(self.marked != bot())]
impl Marks {
    /// Starts with one.
    #[requires(marked != bot())]
    pub fn new(marked: Set) -> Self {
        Self { marked }
    }

    /// Marks more.
    pub fn add(&mut self, more: &Set) {
        self.marked |= more;
    }
}

/// Has a size.
#[verified]
pub trait Sized8 {
    /// In formulas.
    #[spec]
    fn weight(&self) -> u8;

    /// In code.
    #[ensures(result == self.weight())]
    fn size(&self) -> u8;
}

/// Weighs nothing.
#[derive(Debug)]
pub struct Feather;

#[verified(all_sizes)]
impl Sized8 for Feather {
    #[spec]
    fn weight(&self) -> u8 {
        0
    }

    fn size(&self) -> u8 {
        0
    }
}

impl Feather {
    /// A method in a plain block.
    #[verified(bound = 3)]
    #[ensures(result > 0)]
    pub fn barbs(&self) -> u32 {
        1 << 20
    }
}

#[verified(all_sizes)]
mod inner {
    /// Twice as much.
    #[requires(n < 100)]
    #[ensures(result == 2 * n)]
    pub fn double(n: u8) -> u8 {
        n * 2
    }
}

macro_rules! constant {
    ($name:ident, $value:expr) => {
        /// Written by a macro.
        #[verified(all_sizes)]
        #[ensures(result == $value)]
        pub fn $name() -> u64 {
            $value
        }
    };
}

constant!(billions, 5_000_000_000);
