//! The steps of iterators and of the library's functions.
use std::collections::{BTreeMap, BinaryHeap, HashSet, VecDeque};
use tarski::prelude::*;

#[verified(all_sizes)] #[ensures(steps() == n)] fn idle(n: u8) -> bool { for _ in 0..n {} true }

#[verified(all_sizes)] #[requires(a.len() > 0)] #[ensures(steps() == 0)]
fn free(a: &mut Vec<u8>, q: &mut VecDeque<u8>, seen: &mut HashSet<u8>) {
    a.push(a[0]); a.swap(0, 1); a.swap_remove(0); a.pop(); q.push_front(1); q.pop_front(); seen.insert(1); a.clear();
}
#[verified(all_sizes)] #[ensures(steps() == 2 * n)] fn made(n: usize) -> Vec<usize> { let _ = vec![0; n]; (0..n).collect() }
#[verified] #[ensures(steps() <= n + m)] fn made_square(n: usize, m: usize) -> Vec<Vec<u8>> { vec![vec![0; m]; n] } //~ postcondition
#[verified(all_sizes)] #[ensures(steps() == n)] fn made_empty(n: usize) -> Vec<Vec<u8>> { vec![Vec::new(); n] }
#[verified(all_sizes)] #[requires(a.len() > 0)] #[ensures(steps() == a.len())] fn shifted(a: &mut Vec<u8>) { a.remove(0); }
#[verified] #[ensures(steps() == 0)] fn in_front(a: &mut Vec<u8>) { a.insert(0, 1) } //~ postcondition
#[verified(all_sizes)] #[ensures(steps() <= a.len())] fn has(a: &[u8]) -> bool { a.contains(&1) }
#[verified] #[ensures(steps() <= 2 * a.len())] fn has_all(a: &[u8]) { for x in a { a.contains(x); } } //~ postcondition
#[verified] #[ensures(steps() <= a.len())] fn has_row(a: &[Vec<u8>], row: &Vec<u8>) -> bool { a.contains(row) } //~ postcondition
#[verified(all_sizes)] #[ensures(steps() <= a.len())] fn equal(a: &[u8], b: &[u8]) -> bool { a == b }
#[verified] #[ensures(steps() == 0)] fn equal_at_once(a: &[u8], b: &[u8]) -> bool { a == b } //~ postcondition
#[verified(all_sizes)] #[ensures(steps() == a.len() + a.iter().map(|row| row.len()).sum())] fn copied(a: &Vec<Vec<u8>>) { a.clone(); }
#[verified] #[ensures(steps() <= a.len())] fn copied_flat(a: &[Vec<u8>]) { a.iter().cloned().count(); } //~ postcondition
#[verified(all_sizes)] #[ensures(steps() == a.len())] fn references(a: &[&[u8]]) { a.to_vec(); }
#[verified] #[ensures(steps() <= 9)] fn text(s: &String) { s.clone(); } //~ postcondition
#[verified] #[ensures(steps() <= 9)] fn printed(a: &[u8]) { println!("{a:?}") } //~ postcondition

#[verified(all_sizes)] #[ensures(steps() <= (2 * a.len() + 1).ilog2() + 1)] fn looked_up(a: &[u8]) { a.binary_search(&1); }
#[verified] #[ensures(steps() <= 1)] fn found_at_once(a: &[u8]) { a.binary_search(&1); } //~ postcondition
#[verified(all_sizes)] #[requires(a.len() > 0)] #[ensures(steps() <= 8 * a.len() * (a.len().ilog2() + 1))] fn ordered(a: &mut [u8]) { a.sort() }
#[verified] #[ensures(steps() <= a.len())] fn ordered_at_once(a: &mut [u8]) { a.sort() } //~ postcondition
#[verified] #[ensures(steps() <= 99 * a.len() * a.len())] fn by_a_dear_key(a: &mut [u8]) { a.sort_by_key(|&x| { idle(x); x }) } //~ postcondition
#[verified(all_sizes)] #[ensures(steps() <= heap.len().ilog2())] fn heaped(heap: &mut BinaryHeap<u8>) { heap.push(1) }
#[verified] #[ensures(steps() == 0)] fn in_a_tree(map: &BTreeMap<u8, u8>) { map.get(&1); } //~ postcondition

#[verified(all_sizes)] #[ensures(steps() == 2 * a.len())] fn twice(a: &[u8]) { a.iter().max(); a.iter().filter(|&&x| x > 1).count(); }
#[verified(all_sizes)] #[ensures(steps() == result.map_or(a.len(), |at| at + 1))] fn first(a: &[u8]) -> Option<usize> { a.iter().position(|&x| x == 0) }
#[verified] #[ensures(steps() == a.len())] fn stops_early(a: &[u8]) -> bool { a.iter().any(|&x| x == 0) } //~ postcondition
#[verified(all_sizes)] #[ensures(steps() == 0)] fn never_run(a: &[u8]) { let _lazy = a.iter().map(|&x| idle(x)); }
#[verified(all_sizes, as_written)] #[ensures(steps() == a.len())] fn filtered(a: &[u8]) { for _ in a.iter().filter(|&&x| x > 1) {} }
#[verified(all_sizes, as_written)] #[requires(a.len() > 0)] #[ensures(steps() == a.len() - 1)] fn rest(a: &[u8]) { for _ in a.iter().skip(1) {} }
#[verified(all_sizes, as_written)] #[ensures(steps() == a.len().min(b.len()))] fn zipped(a: &[u8], b: &[u8]) { for _ in a.iter().zip(b) {} }
#[verified(all_sizes)] #[ensures(steps() <= 1)] fn jumps(a: &[u8], k: usize) { a.iter().nth(k); }
#[verified] #[ensures(steps() <= 1)] fn walks(a: &[u8], k: usize) { a.iter().map(|x| x).nth(k); } //~ postcondition
#[verified] #[ensures(steps() <= 1)] fn sifts(a: &[u8]) { a.iter().filter(|&&x| x > 1).zip(0..1).count(); } //~ postcondition
#[verified] #[ensures(steps() <= 1)] fn turns(a: &[u8]) { a.iter().map(|x| x).take(1).rev().next(); } //~ postcondition
#[verified] #[ensures(steps() <= 1)] fn drops(a: &[u8]) { a.iter().skip_while(|&&x| x > 1).next(); } //~ postcondition
#[verified] #[ensures(steps() <= result)] fn empty_rows(a: &[Vec<u8>]) -> usize { a.iter().flatten().take(9).count() } //~ postcondition
#[verified(all_sizes)] #[ensures(steps() == a.len() + a.iter().sum())] fn each_idles(a: &[u8]) { a.iter().filter(|&&x| idle(x)).count(); }
#[verified] #[ensures(steps() <= a.len())] fn each_is_free(a: &[u8]) { a.iter().all(|&x| idle(x)); } //~ postcondition
#[verified] #[ensures(steps() <= a.len())] fn in_the_head(a: &[u8]) { for _ in a.iter().map(|&x| idle(x)) {} } //~ postcondition
#[verified] #[ensures(steps() <= old(a.len()))] fn retained(a: &mut Vec<u8>) { a.retain(|&x| idle(x)) } //~ postcondition

#[verified(all_sizes)] #[ensures(steps() == 0)] fn one_node(s: &mut Set, p: &Map, x: Point) { s.insert(p[x]) }
#[verified(all_sizes)] #[ensures(steps() <= 2 * s.size())] fn all_nodes(s: &Set, t: &Set) -> usize { (s | t).len() }
#[verified] #[ensures(steps() <= r.size())] fn all_pairs(r: &Rel) -> Rel { r.t() } //~ postcondition
