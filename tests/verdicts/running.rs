//! Verified code runs as it is written.

use tarski::prelude::*;

#[verified]
#[ensures(result == (p[x] <= s))]
fn lands_in(p: &Map, s: &Set, x: Point) -> bool {
    s.contains(p[x])
}

#[verified]
#[requires(n > 0)]
#[ensures(forest(result) && result.size() == n)]
fn singletons(n: usize) -> Map {
    Map::identity(n)
}

#[verified]
#[ensures(result == (4, 260))]
fn inferred() -> (u8, i32) {
    let (small, free) = (250, 250);
    let wrapped: u8 = small;
    (wrapped.wrapping_add(10), free + 10)
}

#[test]
fn a_verified_function_is_an_ordinary_one() {
    let as_pointer: fn(&Map, &Set, Point) -> bool = lands_in;
    assert!(as_pointer(&singletons(3), &Set::full(3), Point::new(2)));
    assert_eq!(inferred(), (4, 260));
}

#[test]
#[should_panic(expected = "mixed sizes: `lands_in` was given values of 3 and of 4 nodes")]
fn mixed_sizes_panic_at_entry() {
    lands_in(&singletons(3), &Set::full(4), Point::ZERO);
}

#[test]
#[should_panic(expected = "outside a universe of 3 nodes")]
fn a_point_outside_the_universe_panics_at_entry() {
    lands_in(&singletons(3), &Set::full(3), Point::new(3));
}
