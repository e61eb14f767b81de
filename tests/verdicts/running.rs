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

/// Functions whose contracts hold only if each fragment stays in one piece.
macro_rules! with_fragments {
    ($sum:expr, $choice:expr, $negative:literal, $cases:pat, $slice:ty, $inline:meta) => {
        #[verified(all_sizes)]
        #[$inline]
        #[ensures(result == ($sum * 2, 4, -2, 1, 3, true, true, 1))]
        #[allow(clippy::type_complexity)]
        fn fragments(_: $slice) -> (i32, i32, i32, i32, i32, bool, bool, i32) {
            assert_eq!($sum * 2, 4);
            let less = { $choice - 1 };
            let matched = match 2 {
                found @ $cases => found - 1,
                _ => 0,
            };
            (
                $sum * 2,
                2 * $sum,
                -$sum,
                less,
                $negative.abs(),
                matches!($sum * 2, 4),
                matches!(0, $negative..=0),
                matched,
            )
        }

        #[trusted]
        #[ensures(result == 4)]
        fn trusted_fragment() -> i32 {
            $sum * 2
        }
    };
}

with_fragments!(1 + 1, if true { 2 } else { 5 }, -3i32, 1 | 2, &[u8], inline(always));

#[test]
fn a_fragment_of_a_macro_stays_in_one_piece() {
    assert_eq!(fragments(&[]), (4, 4, -2, 1, 3, true, true, 1));
    assert_eq!(trusted_fragment(), 4);
}

mod sealed {
    use tarski::prelude::*;

    pub struct Marks {
        seen: Set,
    }

    pub struct Ends {
        pub from: Point,
        pub to: Point,
    }

    #[verified]
    impl Ends {
        pub fn from(&self) -> Point {
            self.from
        }
    }

    #[verified]
    impl Marks {
        pub fn new(seen: Set) -> Self {
            Self { seen }
        }
    }
}

#[verified]
fn nested(_marks: &sealed::Marks, _pair: &Option<(Set, Option<&Set>)>) {}

#[test]
fn sizes_are_checked_inside_options_and_behind_private_fields() {
    let passes = |marks, first, second| {
        let (marks, second) = (sealed::Marks::new(Set::empty(marks)), Set::empty(second));
        std::panic::catch_unwind(|| nested(&marks, &Some((Set::empty(first), Some(&second))))).is_ok()
    };
    assert_eq!([passes(3, 3, 3), passes(4, 3, 3), passes(3, 4, 3), passes(3, 3, 4)], [true, false, false, false]);
    nested(&sealed::Marks::new(Set::empty(3)), &None);
}

#[verified]
fn leads_into(set: &Set, ends: &sealed::Ends) -> bool {
    set.contains(ends.from())
}

#[test]
#[should_panic(expected = "`leads_into` was given point 3, outside a universe of 3 nodes")]
fn each_point_of_another_struct_is_checked() {
    let ends = |to| sealed::Ends { from: Point::ZERO, to: Point::new(to) };
    assert!(leads_into(&Set::full(3), &ends(2)));
    leads_into(&Set::full(3), &ends(3));
}

#[trusted]
fn of_another_size(_: &Set) -> Option<Set> {
    Some(Set::empty(1))
}

#[test]
#[should_panic(expected = "trusted `of_another_size` has yielded a value of 1 nodes in a universe of 3")]
fn what_a_trusted_function_yields_is_checked() {
    of_another_size(&Set::empty(1));
    of_another_size(&Set::empty(3));
}

#[verified(all_sizes)]
fn if_small(n: usize) -> Option<Set> {
    if n == 0 || n > 100 { None } else { Some(Set::empty(n)) }
}

#[test]
fn a_size_that_the_body_turns_away_causes_no_panic() {
    assert!(if_small(usize::MAX).is_none() && if_small(3).is_some());
}

#[verified]
fn holds_all(s: &Set, points: &[Option<Point>], found: Result<Point, Set>) -> bool {
    points.iter().flatten().all(|&x| s.contains(x)) && found.is_ok()
}

#[test]
#[should_panic(expected = "point 3, outside a universe of 3 nodes")]
fn a_point_in_a_collection_is_checked_at_entry() {
    assert!(holds_all(&Set::full(3), &[None, Some(Point::new(2))], Ok(Point::ZERO)));
    holds_all(&Set::full(3), &[Some(Point::new(3)), Some(Point::ZERO)], Ok(Point::ZERO));
}

#[test]
#[should_panic(expected = "mixed sizes")]
fn a_set_in_an_enum_is_checked_at_entry() {
    holds_all(&Set::full(3), &[], Err(Set::full(4)));
}

struct Beside<T> {
    own: Set,
    other: T,
}

#[verified]
impl<T> Beside<T> {}

#[verified]
#[ensures(result)]
fn are_of_one_size(sets: &Beside<Set>) -> bool {
    sets.own.size() == sets.other.size()
}

#[test]
#[should_panic(expected = "mixed sizes")]
fn a_set_that_is_a_generic_argument_is_measured_too() {
    assert!(are_of_one_size(&Beside { own: Set::empty(2), other: Set::full(2) }));
    are_of_one_size(&Beside { own: Set::empty(2), other: Set::empty(3) });
}
