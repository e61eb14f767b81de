//! Loops and recursions over integers, with nothing but their contracts.

use tarski::prelude::*;

#[verified(all_sizes)]
#[ensures(12 * result.0 + result.1 == inches && result.1 < 12)]
fn an_equation_is_fitted(inches: u16) -> (u16, u16) {
    let (mut feet, mut rest) = (0, 0);
    for _ in 0..inches {
        rest += 1;
        if rest == 12 {
            (feet, rest) = (feet + 1, 0);
        }
    }
    (feet, rest)
}

#[verified(all_sizes)]
#[ensures(12 * result.0 + result.1 == inches)] //~ a failing run
fn a_rare_branch_is_wrong(inches: u16) -> (u16, u16) {
    let (mut feet, mut rest) = (0, 0);
    for _ in 0..inches {
        rest += 1;
        if rest == 12 {
            (feet, rest) = (feet + 1, 1);
        }
    }
    (feet, rest)
}

#[verified(all_sizes)]
#[requires(n <= 1000)]
#[ensures(2 * result == n * (n + 1))]
fn an_equation_of_degree_two(n: u64) -> u64 {
    let (mut sum, mut left) = (0, n);
    while left > 0 {
        sum += left;
        left -= 1;
    }
    sum
}

#[verified(all_sizes)]
#[ensures(result == 0)]
fn a_pair_falls(mut outer: u8, mut inner: u8, refill: u8) -> u8 {
    while outer > 0 {
        if inner == 0 {
            (outer, inner) = (outer - 1, refill);
        } else {
            inner -= 1;
        }
    }
    outer
}

#[verified(all_sizes)]
fn no_variant_exists(mut x: u8) {
    while x != 1 { //~ a failing run
        x = x.wrapping_add(2);
    }
}

#[spec]
fn stairs(n: u32) -> u64 {
    if n == 0 { 0 } else { stairs(n - 1) + n }
}

#[verified(all_sizes)]
#[ensures(result.is_none_or(|total| total == stairs(n)))]
fn a_definition_gets_its_variant(n: u32) -> Option<u64> {
    let mut total = 0u64;
    for step in 1..=n {
        total = total.checked_add(step as u64)?;
    }
    Some(total)
}

#[spec]
fn upwards(n: u32) -> u64 { //~ this recursion is not shown to end
    if n == 0 { 0 } else { upwards(n + 1) }
}

#[verified(all_sizes)]
#[requires(from <= to)]
#[ensures(result == to - from)]
fn a_recursion_gets_its_variant(from: u32, to: u32) -> u32 {
    if from == to { 0 } else { 1 + a_recursion_gets_its_variant(from + 1, to) }
}

#[verified(all_sizes)]
#[ensures(result == 2 * n)]
fn written_clauses_are_completed(n: u8) -> u16 {
    let (mut done, mut twice) = (0, 0);
    #[invariant(twice == 2 * done)]
    while done < n {
        (done, twice) = (done + 1, twice + 2);
    }
    twice
}

#[verified(all_sizes)]
fn a_written_clause_is_never_dropped(n: u8) {
    let mut done = 0;
    #[invariant(done < 3)] //~ a failing run
    while done < n {
        done += 1;
    }
}
