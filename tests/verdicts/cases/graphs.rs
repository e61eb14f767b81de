//! Each kind of collection as a relation, and what it brings to a comparison's universe.
use std::collections::{HashMap, HashSet};
use tarski::prelude::*;

#[verified(all_sizes)] #[requires(u < adj.len())] #[ensures(adj == old(adj) | u * v.t())]
fn lists(adj: &mut [Vec<usize>], u: usize, v: usize) { adj[u].push(v); }
#[verified] #[requires(u < adj.len())] #[ensures(adj.contains(v, u))] //~ counterexample
fn lists_wrong(adj: &mut [Vec<usize>], u: usize, v: usize) { adj[u].push(v); }

#[verified(all_sizes)] #[requires(in_range(up) && u < up.len())] #[ensures(result.is_none_or(|v| up.contains(u, v) && v < up.len()))]
fn options(up: &[Option<usize>], u: usize) -> Option<usize> { up[u] }
#[verified] #[ensures(total(up))] fn options_wrong(up: &[Option<usize>]) {} //~ counterexample

#[verified(all_sizes)] #[requires(symmetric(m) && m.len() > 1 && m[0].len() > 1 && m[0][1])] #[ensures(result)]
fn matrix(m: &[Vec<bool>]) -> bool { m[1][0] }
#[verified] #[requires(m.len() > 1 && m[0].len() > 1)] #[ensures(m.contains(0, 1))] fn matrix_wrong(m: &[Vec<bool>]) {} //~ counterexample

#[verified(all_sizes)] #[ensures(reflexive(result))] fn ends_alone() -> Vec<(u8, u8)> { vec![(7, 7)] }
#[verified] #[ensures(reflexive(result))] fn ends_wrong() -> Vec<(u8, u8)> { vec![(7, 8)] } //~ counterexample

#[verified(all_sizes)] #[ensures(result == entries(a))] fn members(a: &[u8]) -> HashSet<u8> { a.iter().copied().collect() }
#[verified] #[ensures(result == a.indices())] //~ counterexample
fn members_wrong(a: &[u8]) -> HashSet<u8> { a.iter().copied().collect() }

#[verified(all_sizes)] #[ensures(g.contains(u, v))]
fn keyed(g: &mut HashMap<u8, Vec<u8>>, u: u8, v: u8) { g.entry(u).or_default().push(v); }
#[verified] #[ensures(in_range(g))] //~ counterexample
fn keyed_wrong(g: &mut HashMap<u8, Vec<u8>>, u: u8, v: u8) { g.entry(u).or_default().push(v); }

#[verified(all_sizes)] #[ensures(transitive(relation(a.len(), |i, j| a[i] < a[j])))] fn comprehension(a: &[u8]) {}
#[verified] #[ensures(set(a.len(), |i| a[i] > 0) == a.indices())] fn comprehension_wrong(a: &[u8]) {} //~ counterexample

#[verified(all_sizes)] #[ensures(entries(stack) & !seen <= seen.indices())] fn complement(seen: &[bool], stack: &[usize]) {}
#[verified] #[requires(seen.is_empty())] #[ensures(entries(stack) <= !seen)] //~ counterexample
fn complement_wrong(seen: &[bool], stack: &[usize]) {}
