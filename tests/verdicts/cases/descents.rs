//! Recursions that never end, and variants that may not be inferred.
use tarski::prelude::*;

// The closure keeps the old `k`.
#[verified(all_sizes)]
fn lazy(n: u32) -> usize {
    if n == 0 { return 0; }
    let mut k = n;
    let calls = (0..1).map(move |_| lazy(k)); //~ no variant is inferred for a call in this closure
    k = 0;
    for _ in calls {}
    0
}
#[verified(all_sizes)]
#[variant(n)]
fn lazy_with_a_variant(n: u32) -> usize {
    if n == 0 { return 0; }
    let mut k = n - 1;
    let calls = (0..1).map(move |_| lazy_with_a_variant(k));
    k = n;
    for _ in calls {}
    0
}

// A slice in the place of `T` would bring another variant.
#[spec] fn down<T: Copy>(x: T, n: u32) -> u32 { if n == 0 { 7 } else { down(x, n - 1) } } //~ a generic definition
#[spec] #[variant(n)] fn falls<T: Copy>(x: T, n: u32) -> u32 { if n == 0 { 7 } else { falls(x, n - 1) } }
#[verified(all_sizes)] #[ensures(falls(a, 1) == 7)] fn of_a_slice(a: &[u8]) {}

// On an empty domain `top()` is empty, and on the nodes it is not.
#[verified(all_sizes)] #[variant((top(), 0))] fn full(a: &[bool]) { none(a) }
#[verified(all_sizes)] #[variant((bot(), 2))] fn none(a: &[bool]) { empty(&a[..0]) }
#[verified(all_sizes)] #[requires(a.is_empty())] #[variant((a, 1))]
fn empty(a: &[bool]) { full(a) } //~ variant does not decrease

#[verified(all_sizes, as_written)]
fn a_later_part_may_grow_while_an_earlier_one_falls(mut a: u8, mut b: u8) {
    #[variant((a, b))]
    while a > 0 { if b == 0 { (a, b) = (a - 1, 9) } else { b -= 1 } }
}

#[verified(all_sizes, as_written)]
fn an_earlier_part_may_not_grow(mut a: u8, mut b: u8) {
    #[variant((a, b))] //~ does not decrease
    while a != b { (a, b) = (b, a) }
}

#[verified(all_sizes, as_written)]
fn some_part_must_fall(a: u8, b: u8) {
    #[variant((a, b))] //~ does not decrease
    while a > b {}
}
