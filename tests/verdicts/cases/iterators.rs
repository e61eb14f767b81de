//! Iterators are lazy, stop early, and may leave their order open.
use std::collections::{BinaryHeap, HashSet};
use tarski::prelude::*;

#[verified(all_sizes)] fn guarded(a: &[u8]) -> Vec<u8> { a.iter().take_while(|&&x| x > 0).map(|x| 9 / x).collect() }
#[verified] fn unguarded(a: &[u8]) -> Vec<u8> { a.iter().skip_while(|&&x| x == 0).map(|x| 9 / x).collect() } //~ divisor
#[verified(all_sizes)] fn never_run(a: &[u8]) { let it = a.iter().map(|x| 9 / x); }
#[verified] fn only_counted(a: &[u8]) -> usize { a.iter().map(|x| 9 / x).count() } //~ divisor
#[verified(all_sizes)] fn stops() -> bool { [3u8, 0].iter().any(|x| 9 / x == 3) }
#[verified] fn goes_on() -> bool { [3u8, 0].iter().all(|x| 9 / x == 3) } //~ divisor
#[verified(all_sizes)] fn takes() -> Option<u8> { [3u8, 0].iter().map(|x| 9 / x).take(1).max() }
#[verified] fn turns() -> Option<u8> { [3u8, 0].iter().map(|x| 9 / x).take(1).rev().next() } //~ divisor
#[verified] fn skips() -> Option<u8> { [0u8, 3].iter().map(|x| 9 / x).skip(1).next() } //~ divisor
#[verified] fn zips() -> usize { [3u8, 0].iter().map(|x| 9 / x).zip([1]).count() } //~ divisor

#[verified] fn overflows_on_the_way() -> i8 { [100i8, 100, -100].iter().sum() } //~ overflow
#[verified(all_sizes)] #[ensures(result == 100)] fn turns_back_in_time() -> i8 { [100i8, -100, 100].iter().sum() }
#[verified] fn stands_still(n: u8, by: usize) -> usize { (0..n).step_by(by).count() } //~ `step_by` can panic
#[verified] fn endless() { for _ in 250u8.. {} } //~ overflow
#[verified(all_sizes)] fn ended() { for _ in (0u32..).step_by(2).take(3) {} }

#[verified(all_sizes)] #[ensures(result == (Some(0), Some(1)))]
fn ties() -> (Option<u8>, Option<u8>) { ((0..2).min_by_key(|_| 0), (0..2).max_by_key(|_| 0)) }
#[verified] #[ensures(result == Some(0))] //~ counterexample
fn first_maximum() -> Option<u8> { (0..2).max_by_key(|_| 0) }
#[verified(all_sizes)] #[ensures(result == (Some(0), Some(0), Some(2)))]
fn positions() -> (Option<usize>, Option<usize>, Option<usize>) {
    let a = [1, 2, 3];
    (a.iter().skip(1).position(|&x| x == 2), a.iter().rev().position(|&x| x == 3), a.iter().rposition(|&x| x == 3))
}
#[verified] #[ensures(result == Some(1))] //~ counterexample
fn position_after_skip() -> Option<usize> { [1, 2, 3].iter().skip(1).position(|&x| x == 2) }

#[verified] fn writes(a: &[u8]) -> usize { let mut n = 0u8; a.iter().map(|_| n = 1).count() } //~ must not change
#[verified] fn moves(o: Option<u8>) -> u8 { let mut n = 0; o.map(move |x| n = x); n } //~ `move` closure
#[verified(all_sizes)] #[ensures(result == o.unwrap_or(0))]
fn writes_once(o: Option<u8>) -> u8 { let mut n = 0; o.map(|x| n = x); n }
#[verified(all_sizes)] #[ensures(result == Some(1))]
fn captures() -> Option<u8> { let mut n = 1; let it = (0..1).map(move |_| n); n = 2; it.max() }
#[verified(all_sizes)] #[ensures(result <= 9)]
fn returns(a: &[u8]) -> u8 {
    let mut last = 0;
    #[invariant(last <= 9)]
    a.iter().for_each(|&x| { if x > 9 { return; } last = x; });
    last
}
#[verified(all_sizes)] fn each(a: &[u8], n: u8) { a.iter().for_each(move |_| assert!(n <= 255)); }

#[verified(all_sizes)] #[requires(x > 0)] #[ensures(result < x)] fn less(x: u8) -> u8 { x - 1 }
#[verified(all_sizes)] #[ensures(result.iter().all(|x| x < 255))]
fn calls(a: &[u8]) -> Vec<u8> { a.iter().filter(|&&x| x > 0).map(|&x| less(x)).collect() }
#[verified] fn calls_wrongly(a: &[u8]) -> Vec<u8> { a.iter().copied().map(less).collect() } //~ precondition of `less`
#[verified] fn unsteady(a: &mut [u8]) { a.sort_by_key(|_| less(9)); } //~ may not give the same
#[verified] fn no_order(a: &mut [u8]) { a.sort_by(|_, _| std::cmp::Ordering::Less); } //~ `sort_by` can panic
#[verified] #[variant(depth)] #[ensures(depth > 0 || n <= isize::MAX as usize)]
fn never_allocated(n: usize, depth: u8) {
    if depth == 0 {
        let it = vec![0u8; n];
    } else {
        let it = (0..1).map(|_| never_allocated(n, 0));
        assert!(n <= isize::MAX as usize); //~ assertion
    }
}

#[verified] #[ensures(result == Some(1))] //~ counterexample
fn hash_order() -> Option<u8> { let mut s = HashSet::new(); s.insert(1); s.insert(2); s.into_iter().next() }
#[verified(bound = 3)] #[ensures(result == Some(1) || result == Some(2))]
fn either_order() -> Option<u8> { let mut s = HashSet::new(); s.insert(1); s.insert(2); s.into_iter().next() }
#[verified] #[ensures(result == Some(2))] //~ counterexample
fn heap_order() -> Option<u8> { BinaryHeap::from([1, 2]).into_iter().next() }
#[verified] #[ensures(result == 0)] //~ counterexample
fn unstable() -> u8 { let mut a = [0, 1]; a.sort_unstable_by_key(|_| 0); a[0] }
#[verified(all_sizes)] #[ensures(result == 0)]
fn stable() -> u8 { let mut a = [0, 1]; a.sort_by_key(|_| 0); a[0] }

#[verified(all_sizes)] #[requires(rows.iter().flatten().all(|&x| x > 0))]
fn flattens(rows: &[Vec<u8>]) { for x in rows.iter().flatten() { let _ = 9 / x; } }
#[verified(all_sizes)] #[ensures(result == rows.iter().map(Vec::len).max())]
fn by_path(rows: &[Vec<u8>]) -> Option<usize> { rows.iter().map(Vec::len).max() }
#[verified] #[ensures(result == rows.first().and_then(|row| row.first()))] //~ counterexample
fn first_of_all(rows: &[Vec<u8>]) -> Option<&u8> { rows.iter().flatten().next() }
#[verified] fn stepped(a: &[u8]) { let mut it = a.iter(); it.next(); } //~ an iterator in a variable

#[verified(all_sizes)] #[ensures(result == (n + 2) / 3)]
fn counts(n: u8) -> u8 {
    let mut rounds = 0;
    #[index(k)] #[invariant(rounds == k && i == 3 * k)]
    for i in (0..n).step_by(3) { rounds += 1; }
    rounds
}
#[verified] fn misplaced() { #[index(k)] #[variant(0)] while false {} } //~ belongs on a `for` loop

#[verified] fn shows_its_total() -> u8 { [200u8, 100].iter().sum() } //~ this is false: [200u8, 100].iter().sum() <= u8::MAX
#[verified] fn shows_the_way() -> i8 { [100i8, 100, -100].iter().sum() } //~ this is false: each sum on the way fits `i8`
