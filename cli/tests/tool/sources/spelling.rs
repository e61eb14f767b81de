//! Each annotation here is written as `spell` writes it. None of them has to be true.

#![allow(unused)]

use std::collections::{BTreeSet, BinaryHeap, HashMap, HashSet};

use tarski::prelude::*;

#[spec]
#[variant(n)]
fn fib(n: u32) -> u64 {
    if n < 2 { n } else { fib(n - 1) + fib(n - 2) }
}

#[spec]
fn all_below(a: &[u32], end: usize, limit: u32) -> bool {
    forall(|k: usize| implies(k < end, a[k] < limit))
}

#[verified]
#[ensures(result == fib(x) && all_below(a, a.len(), x))]
fn integers(a: &[u32], mut x: u32, mut y: i64, r#type: u8, letter: char) -> u64 {
    let n = a.len();
    #[invariant(i <= n)]
    #[invariant(x + 2 * i - 1 != old(x) * (y - 3))]
    #[invariant(x / r#type == y % 3)]
    #[invariant((y - x).div_euclid(2) < y.rem_euclid(x))]
    #[invariant(y.abs().min(i).max(-4) <= u32::MAX)]
    #[invariant((y as u8) == (x & (i | 4)) ^ (1 << i))]
    #[invariant(y.pow(x) == x.ilog2() + x.count_ones())]
    #[invariant(usize::from(y < 0) + (if x == 1 { y } else if x == 2 { 7 } else { i }) == 0)]
    #[invariant(letter == 'a' || (letter as u32) < x)]
    #[invariant(fib(i + 1) == fib(x))]
    #[invariant(all_below(a, i, x + 1))]
    #[variant((x, n - i))]
    for i in 0..n {
        (x, y) = (0, 0);
    }
    0
}

#[verified]
#[ensures(sorted(a) && permutation(a, old(a)))]
fn sequences(a: &mut [i32], b: &[i32], mut low: usize, mut sum: i64) {
    #[invariant(low <= a.len())]
    #[invariant(permutation(a, old(a)))]
    #[invariant(sorted(a[..low]))]
    #[invariant(a[low..] == old(a)[low..])]
    #[invariant(sum == a[..low].iter().sum())]
    #[invariant(sum == b[1..low].iter().filter(|&&x| 0 < x).map(|&x| x * x).sum())]
    #[invariant(sum == (low..b.len()).filter(|&k| a[k] == b[k]).count())]
    #[invariant(sum == b.iter().max().unwrap())]
    #[invariant(sum == (1..=low).product())]
    #[invariant(sum == (0..low).fold(0, |acc, k| acc * 10 + a[k]))]
    #[invariant(low == (0..a.len()).find(|&k| a[k] == 0).unwrap())]
    #[invariant(b.contains(&sum))]
    #[invariant(b.iter().any(|&x| x == sum))]
    #[invariant((0..low).all(|k| (0..k).all(|j| a[j] != b[k])))]
    #[invariant(forall(|j: usize, k: usize| implies(j < k && k < low, a[j] <= a[k] || a[j] == 0)))]
    #[invariant(exists(|k: usize| k < low && a[k] == sum))]
    #[invariant(a == (0..low).map(|k| b[k] + k).collect::<Vec<_>>())]
    #[variant(a.len() - low)]
    while low < a.len() {
        (a[low], low, sum) = (0, 0, 0);
    }
}

#[derive(Clone, Copy)]
enum Shape {
    Dot,
    Line(u8),
    Box { width: u8 },
}

struct Cell {
    next: Option<usize>,
    pair: (u8, bool),
}

#[verified]
fn data(cells: &[Cell], grid: &[Vec<u8>], mut best: Option<u8>, mut shape: Shape, mut found: Result<u8, u8>) {
    #[index(i)]
    #[invariant(implies(best.is_some(), best.unwrap() < i))]
    #[invariant(implies(0 < i, best == Some(cells[i - 1].pair.0)))]
    #[invariant(best.unwrap_or(0) <= grid[i].len())]
    #[invariant(cells[..i].iter().all(|x| x.next.is_none() && !x.pair.1))]
    #[invariant(grid.iter().all(|row| row.iter().any(|&x| x == i)))]
    #[invariant(matches!(shape, Shape::Dot) || matches!(shape, Shape::Box { .. }))]
    #[invariant(implies(found.is_ok(), found.unwrap() == i))]
    for cell in cells.iter().rev() {
        (best, shape, found) = (None, Shape::Dot, Ok(0));
    }
}

#[verified]
fn collections(map: &HashMap<u32, (u8, u8)>, pairs: &BTreeSet<(u8, u8)>, heap: &BinaryHeap<u8>, a: &[u32]) {
    let mut seen: HashSet<u32> = HashSet::new();
    #[index(i)]
    #[invariant(implies(map.contains_key(&i), map[&i].1 == seen.len()))]
    #[invariant(map.keys().all(|&x| !seen.contains(&x)))]
    #[invariant(pairs.contains(&(1, i)))]
    #[invariant(heap.iter().all(|&x| x <= i))]
    #[invariant(seen == entries(a[..i]))]
    for &x in a {
        seen.insert(x);
    }
}

#[verified]
#[requires(forest(p) && in_range(adj) && in_range(up) && fc(p) == id() && root(p, y) == y)]
fn graphs(p: &mut [usize], adj: &[Vec<usize>], up: &[Option<usize>], next: &HashMap<u32, Option<u32>>, mut y: usize) {
    let (mut seen, mut stack) = (vec![false; p.len()], vec![y]);
    #[invariant(forest(p))]
    #[invariant(in_range(up))]
    #[invariant(fc(p) == fc(old(p)))]
    #[invariant(root(p, y) == root(old(p), old(y)))]
    #[invariant(adj[seen - entries(stack)] <= seen)]
    #[invariant(up.star()[old(y)].contains(y))]
    #[invariant(next.plus()[y] <= !seen)]
    #[invariant(p.update(y, old(y)) == p * p)]
    #[invariant(set(y, |k| p[k] == k) <= (top() - seen) | y)]
    #[variant((card(!seen), p.star()[y]))]
    while let Some(u) = stack.pop() {
        (p[u], seen[u], y) = (0, true, u);
    }
}

#[verified]
fn nodes(p: &mut Map, s: &Set, x: Point, path: &[Point]) {
    #[remaining(h)]
    #[invariant(p[path[0]] == x)]
    #[invariant(forall(|v: Point| implies(v <= s - h, p[v] == x)))]
    #[invariant(h.contains(Point::new(x.index() + 1)))]
    #[invariant(card(h) + pairs(p.t() - id()) <= card(top()))]
    for y in s.iter() {
        p[y] = x;
    }
}

#[verified]
fn generic<T: PartialOrd, U: Ord>(a: &[T], key: &T, b: &[U]) {
    #[invariant((0..i).all(|k| a[k] < key && !(a[k] == a[i])))]
    #[invariant(b[0] <= b[i])]
    for i in 0..a.len() {}
}
