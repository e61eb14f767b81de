//! Right or accepted functions that are costly, or impossible, to run.
#![deny(unfulfilled_lint_expectations)]

use tarski::prelude::*;

#[verified]
#[ensures(result == n)]
pub fn count(n: u64) -> u64 {
    let mut total = 0;
    #[invariant(total == i)]
    for i in 0..n {
        total += 1;
    }
    total
}

#[verified]
pub fn counts_far(n: u64) -> u64 {
    count(n)
}

#[verified]
pub fn forever() {
    for _ in 0..u64::MAX {}
}

#[verified]
#[ensures(result.len() == n)]
pub fn zeros(n: usize) -> Vec<u64> {
    vec![0; n]
}

#[verified]
pub fn reserve(n: usize) -> Vec<u64> {
    Vec::with_capacity(n)
}

#[verified]
pub fn reserves_too_much() -> Vec<u8> {
    Vec::with_capacity(1 << 60)
}

#[verified]
pub fn ones(n: usize) {
    let _all: Vec<u8> = vec![1; n];
}

#[verified]
pub fn fills_memory() {
    ones(1 << 30);
}

#[verified]
#[ensures(result == n)]
#[variant(n)]
pub fn depth(n: u64) -> u64 {
    if n == 0 { 0 } else { depth(n - 1) + 1 }
}

#[verified]
pub fn dives() -> u64 {
    depth(1 << 40)
}

#[verified]
pub fn keeps(a: &'static mut [u8]) {
    a.fill(0);
}

type Forever = &'static mut u8;

#[verified]
pub fn keeps_by_alias(a: Forever) {
    *a = 0;
}

#[verified]
#[expect(dead_code)]
fn unused() -> u8 {
    0
}

pub fn outer() -> u8 {
    #[verified]
    fn inner(x: u8) -> u8 {
        x
    }
    inner(0)
}

#[verified]
#[requires(a.len() > 100_000)]
pub fn rare(a: &[u8]) -> u8 {
    a[0]
}

#[verified(bound = 2)]
pub fn short(a: &[u8]) {
    assert!(a.len() < 5);
}

#[verified(bound = 2)]
pub fn calls_short(a: &[u8]) {
    short(a);
}
