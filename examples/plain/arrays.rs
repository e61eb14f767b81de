//! Ordinary loops over arrays, with no relation in sight.

use std::cmp::Ordering;

use tarski::prelude::*;

/// The first `n` entries ascend.
#[spec]
fn sorted(a: &[i32], n: usize) -> bool {
    forall(|i: usize, j: usize| implies(i < j && j < n, a[i] <= a[j]))
}

/// No entry from `low` up to `high` is `x`.
#[spec]
fn absent(a: &[i32], low: usize, high: usize, x: i32) -> bool {
    forall(|i: usize| implies(low <= i && i < high, a[i] != x))
}

#[verified(all_sizes)]
#[ensures(match result {
    Some(i) => i < a.len() && a[i] == x && absent(a, 0, i, x),
    None => absent(a, 0, a.len(), x),
})]
pub fn position(a: &[i32], x: i32) -> Option<usize> {
    #[invariant(absent(a, 0, i, x))]
    for (i, &entry) in a.iter().enumerate() {
        if entry == x {
            return Some(i);
        }
    }
    None
}

#[verified(all_sizes)]
#[requires(sorted(a, a.len()))]
#[ensures(match result {
    Some(i) => i < a.len() && a[i] == x,
    None => absent(a, 0, a.len(), x),
})]
pub fn binary_search(a: &[i32], x: i32) -> Option<usize> {
    let (mut low, mut high) = (0, a.len());
    #[invariant(low <= high && high <= a.len() && absent(a, 0, low, x) && absent(a, high, a.len(), x))]
    #[variant(high - low)]
    while low < high {
        let middle = low + (high - low) / 2;
        match a[middle].cmp(&x) {
            Ordering::Less => low = middle + 1,
            Ordering::Greater => high = middle,
            Ordering::Equal => return Some(middle),
        }
    }
    None
}

#[verified(all_sizes)]
#[requires(!a.is_empty())]
#[ensures(!absent(a, 0, a.len(), result) && forall(|i: usize| implies(i < a.len(), a[i] <= result)))]
pub fn maximum(a: &[i32]) -> i32 {
    let mut best = a[0];
    #[invariant(!absent(a, 0, a.len(), best) && forall(|j: usize| implies(j < i, a[j] <= best)))]
    for (i, &entry) in a.iter().enumerate() {
        best = best.max(entry);
    }
    best
}

/// Moves the entries below `pivot` to the front, and returns their number.
#[verified(all_sizes)]
#[ensures(result <= a.len() && forall(|i: usize| implies(i < a.len(), (a[i] < pivot) == (i < result))))]
pub fn partition(a: &mut [i32], pivot: i32) -> usize {
    let mut front = 0;
    #[invariant(front <= i && forall(|j: usize| implies(j < i, (a[j] < pivot) == (j < front))))]
    for i in 0..a.len() {
        if a[i] < pivot {
            a.swap(front, i);
            front += 1;
        }
    }
    front
}

#[verified(all_sizes)]
#[ensures(sorted(a, a.len()))]
pub fn insertion_sort(a: &mut [i32]) {
    #[invariant(sorted(a, i))]
    for i in 0..a.len() {
        let mut hole = i;
        #[invariant(hole <= i && forall(|j: usize, k: usize| implies(j < k && k <= i && k != hole, a[j] <= a[k])))]
        #[variant(hole)]
        while hole > 0 && a[hole - 1] > a[hole] {
            a.swap(hole - 1, hole);
            hole -= 1;
        }
    }
}
