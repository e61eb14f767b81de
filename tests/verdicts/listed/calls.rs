//! Each library function, panic, kind of call and attribute, in a right program and its wrong twin.
use tarski::prelude::*;
use std::{cmp, mem};

struct Counter { n: u8 }

#[verified(all_sizes)]
impl Counter {
    #[ensures(result == self.n)]
    fn get(&self) -> u8 { self.n }
    #[trusted]
    #[ensures(self.n == 0)]
    fn reset(&mut self) { self.n = Default::default(); }
}

#[verified(all_sizes)] #[requires(x > 0)] #[ensures(result == x - 1)]
fn previous(x: u8) -> u8 { x - 1 }

#[trusted] #[ensures(result <= 8)]
fn ones(x: u8) -> u32 { x.count_ones() }

// Library: `mem::swap`
#[verified(all_sizes)] #[ensures(a == old(b) && b == old(a))]
fn swap(a: &mut u8, b: &mut u8) { mem::swap(a, b); }
#[verified(all_sizes)] #[ensures(a == old(b) && b == old(b))] //~ counterexample
fn swap_wrong(a: &mut u8, b: &mut u8) { mem::swap(a, b); }

// Library: `mem::replace`
#[verified(all_sizes)] #[ensures(a == 7 && result == old(a))]
fn replace(a: &mut u8) -> u8 { mem::replace(a, 7) }
#[verified(all_sizes)] #[ensures(a == 7 && result == a)] //~ counterexample
fn replace_wrong(a: &mut u8) -> u8 { mem::replace(a, 7) }

// Library: `cmp::min`
#[verified(all_sizes)] #[ensures(result == if a < b { a } else { b })]
fn least(a: i8, b: i8) -> i8 { cmp::min(a, b) }
#[verified(all_sizes)] #[ensures(result == if a > b { a } else { b })] //~ counterexample
fn least_wrong(a: i8, b: i8) -> i8 { cmp::min(a, b) }

// Library: `cmp::max`
#[verified(all_sizes)] #[ensures(result == if a > b { a } else { b })]
fn greatest(a: u8, b: u8) -> u8 { cmp::max(a, b) }
#[verified(all_sizes)] #[ensures(result == if a < b { a } else { b })] //~ counterexample
fn greatest_wrong(a: u8, b: u8) -> u8 { cmp::max(a, b) }

// Library: `matches!`
#[verified(all_sizes)] #[ensures(result == (o.is_some() && o.unwrap() > 3))]
fn matching(o: Option<u8>) -> bool { matches!(o, Some(x) if x > 3) }
#[verified(all_sizes)] #[ensures(result == (o.is_some() && o.unwrap() >= 3))] //~ counterexample
fn matching_wrong(o: Option<u8>) -> bool { matches!(o, Some(x) if x > 3) }

// Panics: `assert!`
#[verified(all_sizes)] #[requires(x < 3)]
fn assert_holds(x: u8) { assert!(x < 3); }
#[verified(all_sizes)] #[requires(x <= 3)]
fn assert_holds_wrong(x: u8) { assert!(x < 3); } //~ counterexample

// Panics: `assert_eq!`
#[verified(all_sizes)] #[requires(x < 1)]
fn assert_eq_holds(x: u8) { assert_eq!(x, 0); }
#[verified(all_sizes)] #[requires(x <= 1)]
fn assert_eq_holds_wrong(x: u8) { assert_eq!(x, 0); } //~ counterexample

// Panics: `assert_ne!`
#[verified(all_sizes)] #[requires(x < 3)]
fn assert_ne_holds(x: u8) { assert_ne!(x, 3, "not {}", 3); }
#[verified(all_sizes)] #[requires(x <= 3)]
fn assert_ne_holds_wrong(x: u8) { assert_ne!(x, 3, "not {}", 3); } //~ counterexample

// Panics: `assert!`, `debug_`
#[verified(all_sizes)] #[requires(x < 3)]
fn debug_assert_holds(x: u8) { debug_assert!(x < 3); }
#[verified(all_sizes)] #[requires(x <= 3)]
fn debug_assert_holds_wrong(x: u8) { debug_assert!(x < 3); } //~ counterexample

// Panics: `assert_eq!`, `debug_`
#[verified(all_sizes)] #[requires(x < 1)]
fn debug_assert_eq_holds(x: u8) { debug_assert_eq!(x, 0); }
#[verified(all_sizes)] #[requires(x <= 1)]
fn debug_assert_eq_holds_wrong(x: u8) { debug_assert_eq!(x, 0); } //~ counterexample

// Panics: `assert_ne!`, `debug_`
#[verified(all_sizes)] #[requires(x < 3)]
fn debug_assert_ne_holds(x: u8) { debug_assert_ne!(x, 3, "not {}", 3); }
#[verified(all_sizes)] #[requires(x <= 3)]
fn debug_assert_ne_holds_wrong(x: u8) { debug_assert_ne!(x, 3, "not {}", 3); } //~ counterexample

// Panics: `panic!`
#[verified(all_sizes)] #[requires(x < 3)]
fn panic_is_not_reached(x: u8) -> u8 { if x == 3 { panic!("{x}") } else { x } }
#[verified(all_sizes)] #[requires(x <= 3)]
fn panic_is_not_reached_wrong(x: u8) -> u8 { if x == 3 { panic!("{x}") } else { x } } //~ counterexample

// Panics: `unreachable!`
#[verified(all_sizes)] #[requires(x < 3)]
fn unreachable_is_not_reached(x: u8) -> u8 { if x == 3 { unreachable!("{x}") } else { x } }
#[verified(all_sizes)] #[requires(x <= 3)]
fn unreachable_is_not_reached_wrong(x: u8) -> u8 { if x == 3 { unreachable!("{x}") } else { x } } //~ counterexample

// Panics: `todo!`
#[verified(all_sizes)] #[requires(x < 3)]
fn todo_is_not_reached(x: u8) -> u8 { if x == 3 { todo!("{x}") } else { x } }
#[verified(all_sizes)] #[requires(x <= 3)]
fn todo_is_not_reached_wrong(x: u8) -> u8 { if x == 3 { todo!("{x}") } else { x } } //~ counterexample

// Panics: `unimplemented!`
#[verified(all_sizes)] #[requires(x < 3)]
fn unimplemented_is_not_reached(x: u8) -> u8 { if x == 3 { unimplemented!("{x}") } else { x } }
#[verified(all_sizes)] #[requires(x <= 3)]
fn unimplemented_is_not_reached_wrong(x: u8) -> u8 { if x == 3 { unimplemented!("{x}") } else { x } } //~ counterexample

// Calls:
#[verified(all_sizes)] #[requires(x > 0)] #[ensures(result == x - 1)]
fn verified_callee(x: u8) -> u8 { previous(x) }
#[verified(all_sizes)] #[requires(x >= 0)] #[ensures(result == x - 1)]
fn verified_callee_wrong(x: u8) -> u8 { previous(x) } //~ counterexample

#[verified(all_sizes)] #[ensures(result <= 8)]
fn trusted_callee(x: u8) -> u32 { ones(x) }
#[verified(all_sizes)] #[ensures(result < 8)] //~ counterexample
fn trusted_callee_wrong(x: u8) -> u32 { ones(x) }

#[verified(all_sizes)] #[ensures(result == 0)]
fn methods(c: &mut Counter) -> u8 { c.reset(); c.get() }
#[verified(all_sizes)] #[ensures(result == old(c.n))] //~ counterexample
fn methods_wrong(c: &mut Counter) -> u8 { c.reset(); c.get() }

#[verified(all_sizes)] #[variant(n)]
fn itself(n: u8) { if n > 0 { itself(n - 1); } }
#[verified(all_sizes)] #[variant(n)]
fn itself_wrong(n: u8) { if n > 0 { itself_wrong(n); } } //~ counterexample

// Attributes:
#[verified(all_sizes)] #[ensures(result == x / 2)]
/// Halves.
fn documented(x: u8) -> u8 { x / 2 }
#[verified(all_sizes)] #[ensures(result == x / 3)] //~ counterexample
/// Halves.
fn documented_wrong(x: u8) -> u8 { x / 2 }

#[verified(all_sizes)] #[ensures(result == x / 2)]
#[allow(unused)] #[warn(unused_mut)] #[deny(unsafe_code)]
fn lint_levels(x: u8) -> u8 { x / 2 }
#[verified(all_sizes)] #[ensures(result == x / 3)] //~ counterexample
#[allow(unused)] #[warn(unused_mut)] #[deny(unsafe_code)]
fn lint_levels_wrong(x: u8) -> u8 { x / 2 }

// Attributes: `inline`
#[verified(all_sizes)] #[ensures(result == x / 2)]
#[inline(always)]
fn inlined(x: u8) -> u8 { x / 2 }
#[verified(all_sizes)] #[ensures(result == x / 3)] //~ counterexample
#[inline(always)]
fn inlined_wrong(x: u8) -> u8 { x / 2 }

// Attributes: `cold`
#[verified(all_sizes)] #[ensures(result == x / 2)]
#[cold]
fn cold_path(x: u8) -> u8 { x / 2 }
#[verified(all_sizes)] #[ensures(result == x / 3)] //~ counterexample
#[cold]
fn cold_path_wrong(x: u8) -> u8 { x / 2 }

// Attributes: `must_use`
#[verified(all_sizes)] #[ensures(result == x / 2)]
#[must_use]
fn must_be_used(x: u8) -> u8 { x / 2 }
#[verified(all_sizes)] #[ensures(result == x / 3)] //~ counterexample
#[must_use]
fn must_be_used_wrong(x: u8) -> u8 { x / 2 }

// Attributes: `track_caller`
#[verified(all_sizes)] #[ensures(result == x / 2)]
#[track_caller]
fn tracks_its_caller(x: u8) -> u8 { x / 2 }
#[verified(all_sizes)] #[ensures(result == x / 3)] //~ counterexample
#[track_caller]
fn tracks_its_caller_wrong(x: u8) -> u8 { x / 2 }

// Attributes: `deprecated`
#[verified(all_sizes)] #[ensures(result == x / 2)]
#[deprecated]
fn outdated(x: u8) -> u8 { x / 2 }
#[verified(all_sizes)] #[ensures(result == x / 3)] //~ counterexample
#[deprecated]
fn outdated_wrong(x: u8) -> u8 { x / 2 }

// Attributes: `rustfmt::skip`
#[verified(all_sizes)] #[ensures(result == x / 2)]
#[rustfmt::skip]
fn unformatted(x: u8) -> u8 { x / 2 }
#[verified(all_sizes)] #[ensures(result == x / 3)] //~ counterexample
#[rustfmt::skip]
fn unformatted_wrong(x: u8) -> u8 { x / 2 }
