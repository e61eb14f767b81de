//! The real searches, sorts and heaps compare no more often than `steps()` allows.

use std::cell::{Cell, RefCell};
use std::cmp::Ordering;
use std::collections::{BTreeSet, BinaryHeap};

thread_local!(static COMPARISONS: Cell<usize> = const { Cell::new(0) });

#[derive(Clone, PartialEq, Eq)]
struct Counted(usize);

impl Ord for Counted {
    fn cmp(&self, other: &Self) -> Ordering {
        COMPARISONS.set(COMPARISONS.get() + 1);
        self.0.cmp(&other.0)
    }
}

impl PartialOrd for Counted {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

fn comparisons<T>(work: impl FnOnce() -> T) -> usize {
    COMPARISONS.set(0);
    work();
    COMPARISONS.get()
}

fn log(number: usize) -> usize {
    number.checked_ilog2().unwrap_or(0) as usize
}

/// Rising, falling, constant and random ones, of many lengths.
fn lists() -> impl Iterator<Item = Vec<Counted>> {
    (0..70).chain([127, 128, 129, 1000, 5000]).flat_map(|length: usize| {
        let mut random = fastrand::Rng::with_seed(length as u64);
        let shuffled = Vec::from_iter((0..length).map(|_| random.usize(..length)));
        [Vec::from_iter(0..length), Vec::from_iter((0..length).rev()), vec![1; length], shuffled]
            .map(|list| list.into_iter().map(Counted).collect())
    })
}

fn may_sort_with(length: usize) -> std::ops::RangeInclusive<usize> {
    length.saturating_sub(1)..=8 * length * log(2 * length)
}

#[test]
fn sorting_and_searching_a_slice() {
    for mut list in lists() {
        let length = list.len();
        assert!(may_sort_with(length).contains(&comparisons(|| list.clone().sort())));
        assert!(may_sort_with(length).contains(&comparisons(|| list.sort_unstable())));
        for key in (0..=length).map(Counted) {
            let most = log((4 * length).saturating_sub(1));
            assert!(comparisons(|| list.binary_search(&key)) <= most);
            assert!(comparisons(|| list.partition_point(|entry| *entry < key)) <= most);
        }
    }
}

/// It gives an entry its value only when it must, and then makes what seems to be the pivot small.
#[test]
fn sorting_against_an_adversary() {
    for (length, is_stable) in [50, 500, 5000].into_iter().flat_map(|length| [(length, true), (length, false)]) {
        let (values, next, pivot) = (RefCell::new(vec![length; length]), Cell::new(2), Cell::new(0));
        // The list must not look sorted.
        values.borrow_mut()[..2].copy_from_slice(&[1, 0]);
        let compare = |&a: &usize, &b: &usize| {
            let mut values = values.borrow_mut();
            if values[a] == length && values[b] == length {
                values[if a == pivot.get() { a } else { b }] = next.replace(next.get() + 1);
            }
            pivot.set([a, b].into_iter().find(|&at| values[at] == length).unwrap_or(pivot.get()));
            Counted(values[a]).cmp(&Counted(values[b]))
        };
        let mut list = Vec::from_iter(0..length);
        let count = comparisons(|| if is_stable { list.sort_by(compare) } else { list.sort_unstable_by(compare) });
        assert!(count > length && may_sort_with(length).contains(&count), "{count} for {length}");
    }
}

#[test]
fn heaps() {
    for list in lists() {
        let (length, mut heap) = (list.len(), BinaryHeap::new());
        assert!(comparisons(|| BinaryHeap::from(list.clone())) <= 2 * length);
        for entry in list.clone() {
            assert!(comparisons(|| heap.push(entry)) <= log(heap.len()));
        }
        for more in [&list[..length / 9], &list] {
            let total = length + more.len();
            assert!(comparisons(|| heap.clone().extend(more.to_vec())) <= 2 * total + more.len() * log(total));
        }
        assert!(comparisons(|| heap.clone().into_sorted_vec()) <= 2 * length * log(length));
        while !heap.is_empty() {
            assert!(comparisons(|| heap.pop()) <= 2 * log(heap.len() + 1));
        }
    }
}

#[test]
fn trees() {
    let search = |size: usize| 11 * log(2 * size + 1);
    for list in lists() {
        let mut set = BTreeSet::new();
        assert!(comparisons(|| BTreeSet::from_iter(list.clone())) <= list.len() * search(list.len()));
        for key in list.clone() {
            let most = search(set.len());
            assert!(comparisons(|| set.contains(&key)) <= most && comparisons(|| set.insert(key)) <= most);
        }
        for key in &list {
            let most = search(set.len());
            assert!(comparisons(|| set.remove(key)) <= most);
        }
    }
}
