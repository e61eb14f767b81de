//! Linear bounds on `steps()` need no invariant.
use tarski::prelude::*;

#[verified(all_sizes)] #[ensures(steps() <= a.len())]
fn find(a: &[u8], key: u8) -> Option<usize> {
    let mut i = 0;
    while i < a.len() { if a[i] == key { return Some(i) } i += 1 }
    None
}

#[verified(all_sizes)] #[ensures(steps() <= a.len() + b.len())]
fn common(a: &[u8], b: &[u8]) -> bool {
    let (mut i, mut j) = (0, 0);
    while i < a.len() && j < b.len() { if a[i] == b[j] { return true } else if a[i] < b[j] { i += 1 } else { j += 1 } }
    false
}

#[verified(all_sizes)] #[ensures(steps() <= 2 * a.len())]
fn peaks(a: &[u8]) -> Vec<u8> {
    let mut stack: Vec<u8> = Vec::new();
    for &x in a {
        while stack.last().is_some_and(|&top| top < x) { stack.pop(); }
        stack.push(x);
    }
    stack
}

#[verified(all_sizes)] #[ensures(steps() <= 2 * a.len())]
fn longest_run(a: &[u8]) -> usize {
    let (mut low, mut best) = (0, 0);
    for high in 0..a.len() {
        while a[low] != a[high] { low += 1 }
        best = best.max(high + 1 - low);
    }
    best
}
#[verified] #[ensures(steps() <= 2 * a.len())] //~ postcondition
fn from_the_start(a: &[u8]) { for high in 0..a.len() { let mut low = 0; while a[low] != a[high] { low += 1 } } }

#[verified] #[ensures(steps() <= 3)] fn at_most_three(n: u8) { for _ in 0..n.min(3) {} }
#[verified(all_sizes)] #[ensures(steps() <= 4 * a.len())] fn each(a: &[u8]) { for &x in a { at_most_three(x) } }

#[verified(all_sizes)] #[ensures(steps() <= n)] fn halve(mut n: u32) { while n > 0 { n /= 2 } }

#[verified(all_sizes)] #[ensures(steps() <= adj.len() + adj.iter().map(|row| row.len()).sum())]
fn edges(adj: &[Vec<usize>]) { for row in adj { for _ in row {} } }

#[verified(all_sizes)] #[requires(forest(p))] #[ensures(steps() <= card(p.star()[x]))]
fn climb(p: &Map, x: Point) -> Point { let mut y = x; while p[y] != y { y = p[y] } y }
