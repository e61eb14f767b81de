//! What the proofs do not cover: the panics for callers that are not verified, and that the specification is the
//! partition that one expects.

use std::panic::{AssertUnwindSafe, catch_unwind};

use tarski_union_find::UnionFind;

#[test]
fn agrees_with_relabelling() {
    let mut rng = fastrand::Rng::with_seed(7);
    let mut sets = UnionFind::new(1);
    let mut colour = vec![0];
    for _ in 0..3000 {
        let (a, b) = (rng.usize(..sets.len()), rng.usize(..sets.len()));
        match rng.u8(..4) {
            0 => colour.push(sets.push()),
            1 => assert_eq!(sets.find(a), sets.find_mut(a)),
            2 => assert_eq!(sets.same(a, b), colour[a] == colour[b]),
            _ => {
                let (from, to) = (colour[a], colour[b]);
                assert_eq!(sets.union(a, b), from != to);
                colour.iter_mut().filter(|colour| **colour == from).for_each(|colour| *colour = to);
            }
        }
    }
    for (x, label) in sets.labels().into_iter().enumerate() {
        assert_eq!((colour[label], label), (colour[x], sets.find(colour[x])));
    }
}

#[test]
fn all_unions_at_once_give_what_they_give_in_turn() {
    let mut rng = fastrand::Rng::with_seed(8);
    for (n, count) in [(1000, 0), (1000, 1), (1000, 255), (1000, 256), (1000, 3000), (30_000, 257), (30_000, 90_000)] {
        let pairs = Vec::from_iter((0..count).map(|_| (rng.usize(..n), rng.usize(..n))));
        let (mut at_once, mut in_turn) = (UnionFind::new(n), UnionFind::new(n));
        assert_eq!(at_once.union_all(&pairs), pairs.iter().filter(|&&(a, b)| in_turn.union(a, b)).count());
        assert!((0..n).all(|x| at_once.same(x, in_turn.find(x)) && in_turn.same(x, at_once.find(x))));
    }
}

#[test]
fn an_index_out_of_range_panics_and_changes_nothing() {
    let mut sets = UnionFind::new(4);
    for (a, b) in [(0, 1), (2, 3), (0, 2)] {
        sets.union(a, b);
    }
    let before = format!("{sets:?}");
    let calls: [fn(&mut UnionFind) -> bool; 5] = [
        |sets| sets.union(3, 9),
        |sets| sets.union(9, 3),
        |sets| sets.same(3, 9),
        |sets| sets.find(9) == 0,
        |sets| sets.find_mut(9) == 0,
    ];
    for call in calls {
        let panic = catch_unwind(AssertUnwindSafe(|| call(&mut sets))).unwrap_err();
        assert_eq!(panic.downcast_ref::<String>().unwrap(), "index 9 is out of range for a UnionFind of 4 elements");
        assert_eq!(format!("{sets:?}"), before);
    }
}

#[test]
fn starts_empty_and_grows() {
    let mut sets = UnionFind::new(0);
    assert!(sets.is_empty() && sets.labels().is_empty());
    assert_eq!((sets.push(), sets.push(), sets.labels()), (0, 1, vec![0, 1]));
}

#[test]
#[cfg(target_pointer_width = "64")]
#[should_panic(expected = "at most 4294967295 elements")]
fn too_many_elements_are_refused_before_any_is_made() {
    UnionFind::new(1 << 32);
}
