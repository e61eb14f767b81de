//! Loops over arrays, with nothing but their contracts.

use tarski::prelude::*;

#[verified(all_sizes)]
#[requires(at < a.len())]
#[ensures(a[at] == x && (0..at).all(|k| a[k] == old(a)[k]) && (at + 1..a.len()).all(|k| a[k] == old(a)[k - 1]))]
fn what_is_done_and_what_is_left(a: &mut [i32], at: usize, x: i32) {
    for i in (at + 1..a.len()).rev() {
        a[i] = a[i - 1];
    }
    a[at] = x;
}

#[verified(all_sizes)]
#[requires(at < a.len())]
#[ensures((at + 1..a.len()).all(|k| a[k] == old(a)[k - 1]))] //~ a failing run
fn shifted_in_the_wrong_order(a: &mut [i32], at: usize) {
    for i in at + 1..a.len() {
        a[i] = a[i - 1];
    }
}

#[verified(all_sizes)]
#[ensures(sorted(a))]
fn nested_loops(a: &mut [i32]) {
    for i in 0..a.len() {
        let mut least = i;
        for j in i + 1..a.len() {
            if a[j] < a[least] {
                least = j;
            }
        }
        a.swap(i, least);
    }
}

#[verified(all_sizes)]
#[ensures(result == a.iter().any(|&x| x > limit))]
fn a_flag_ends_the_loop(a: &[i32], limit: i32) -> bool {
    let (mut found, mut i) = (false, 0);
    while i < a.len() && !found {
        found = a[i] > limit;
        i += 1;
    }
    found
}

#[verified(all_sizes)]
#[requires(a.len() <= 1000)]
#[ensures(result == 3 * a.len())]
fn one_pass_serves_the_next(a: &mut [u32]) -> u32 {
    for x in a.iter_mut() {
        *x = 3;
    }
    let mut sum = 0;
    for i in 0..a.len() {
        sum += a[i];
    }
    sum
}

#[verified(all_sizes)]
#[ensures(result == a.iter().filter(|&&x| x < 0).count())]
fn a_count_does_not_overflow(a: &[i8]) -> usize {
    let mut below = 0;
    for &x in a {
        if x < 0 {
            below += 1;
        }
    }
    below
}

#[verified(all_sizes)]
fn a_narrow_count_does(a: &[i8]) -> u8 {
    let mut below = 0;
    for &x in a {
        if x < 0 {
            below += 1; //~ a failing run
        }
    }
    below
}
