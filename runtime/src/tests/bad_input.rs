//! What the run-time types refuse, and in which words.

use std::panic::{AssertUnwindSafe, catch_unwind};

use crate::{Map, Point, Rel, Set};

macro_rules! assert_each_panics {
    ($words:literal: $($action:expr),* $(,)?) => {$(
        let payload = catch_unwind(AssertUnwindSafe(|| { let _ = $action; })).expect_err(stringify!($action));
        let message = payload.downcast_ref::<String>().map(String::as_str).or(payload.downcast_ref::<&str>().copied());
        assert!(message.is_some_and(|text| text.contains($words)), "{}: {message:?}", stringify!($action));
    )*};
}

#[test]
fn an_empty_universe_is_refused() {
    assert_each_panics!("from 1 to 4294967295 nodes, not 0":
        Set::empty(0), Set::full(0), Set::single(0, Point::ZERO), Map::identity(0), Map::from_slice(&[]),
        Rel::empty(0), Rel::full(0), Rel::identity(0), Rel::from_edges(0, &[]),
    );
}

#[test]
#[cfg(target_pointer_width = "64")]
fn a_universe_too_large_for_points_is_refused() {
    let n = u32::MAX as usize + 1;
    assert_each_panics!("nodes, not 4294967296": Set::empty(n), Map::identity(n), Rel::empty(n));
    assert_each_panics!("below u32::MAX": Point::new(n), Point::new(n - 1), Point::new(n - 2).succ());
}

#[test]
fn a_point_outside_the_universe_is_refused_and_changes_nothing() {
    let (mut a, mut p, mut r) = (Set::full(3), Map::identity(3), Rel::full(3));
    let (x, far) = (Point::ZERO, Point::new(3));
    assert_each_panics!("point 3 lies outside a universe of 3 nodes":
        Set::single(3, far), a.insert(far), a.remove(far), a.contains(far),
        Map::from_slice(&[0, 3, 1]), p[far], p[far] = x, p.write(&a, far), p.ancestors(far),
        Rel::from_edges(3, &[(0, 3)]), Rel::from_edges(3, &[(3, 0)]), r.row(far), r.column(far),
        r.insert(x, far), r.insert(far, x), r.remove(x, far), r.contains(x, far), r.write(x, far),
    );
    assert_eq!((a, p, r), (Set::full(3), Map::identity(3), Rel::full(3)));
}

#[test]
fn an_entry_outside_the_universe_is_noticed_when_it_is_followed() {
    let mut p = Map::identity(3);
    p[Point::ZERO] = Point::new(3);
    assert_each_panics!("point 3 lies outside": p[p[Point::ZERO]], p.ancestors(Point::ZERO), p.to_rel());
}

#[test]
fn mixed_sizes_are_refused() {
    let (a, b, r, s) = (Set::full(3), Set::full(4), Rel::full(3), Rel::full(4));
    assert_each_panics!("mixed sizes: one value has 3 nodes and another has 4":
        &a | &b, &a & &b, &a - &b, a <= b, &r | &s, &r & &s, &r - &s, r <= s, &r * &s, &r * &b,
        r.read(&b), Rel::product(&a, &b), Map::identity(3).write(&b, Point::ZERO),
    );
    assert_ne!(Set::empty(3), Set::empty(4));
}

#[test]
fn nothing_can_be_chosen_from_nothing() {
    assert_each_panics!("cannot choose from an empty": Set::empty(3).choose(), Rel::empty(3).choose());
}
