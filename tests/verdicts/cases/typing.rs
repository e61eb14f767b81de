//! Types that rustc infers or coerces, and `None` in formulas.
use tarski::prelude::*;

struct Entry { at: usize, flag: bool }

#[verified(all_sizes)]
#[ensures(implies(a.is_empty(), result.is_none()))]
fn pattern_before_the_type(a: &[u8]) -> Option<(usize, (u8, bool))> {
    let (mut best, mut nested, mut entry) = (None, None, None);
    #[invariant(implies(i == 0, best.is_none()))]
    for i in 0..a.len() {
        match best { Some((_, (most, true))) if most >= a[i] => {} _ => best = Some((i, (a[i], true))) }
        if let Some(Some(&_x)) = nested {} else { nested = Some(Some(&a[i])); }
        if let Some(Entry { flag: true, .. }) = entry {} else { entry = Some(Entry { at: i, flag: true }); }
    }
    best
}

#[verified]
fn the_type_still_counts(a: &[u8]) {
    let mut best = None;
    for i in 0..a.len() { if let Some((_, most)) = best { let more = most + 1; } best = Some((i, a[i])); } //~ overflow
}

#[verified(all_sizes)]
#[ensures(result == if c { 3 * v.len() } else { 2 * s.len() })]
#[requires(v.len() < 9 && s.len() < 9)]
fn coercions(c: bool, v: &Vec<u8>, s: &[u8]) -> usize {
    let by_if: &[u8] = if c { v } else { s };
    let by_match: &[u8] = match c { true => v, false => s };
    let inside: Option<&[u8]> = if c { Some(v) } else { None };
    by_if.len() + by_match.len() + match inside { Some(it) => it.len(), None => 0 }
}

#[verified]
fn a_coerced_value_is_the_same(c: bool, v: &Vec<u8>, s: &[u8]) -> u8 { let t: &[u8] = if c { v } else { s }; t[0] } //~ bounds

#[verified(all_sizes)]
#[requires(x < 3)]
fn macros_in_a_debug_assertion(x: u8) { debug_assert!(matches!(x, 0..=2) && vec![x].len() == 1); }

#[verified]
fn which_is_still_checked(x: u8) { debug_assert!(matches!(x, 0..=2)); } //~ x = 3

#[verified]
fn and_may_not_jump(x: u8) { debug_assert!(matches!(x, 0 if return)); } //~ side effects

#[verified]
#[ensures(n <= isize::MAX)]
fn allocate(n: usize) { let v = vec![0u8; n]; }

#[verified]
#[ensures(false)] //~ postcondition does not hold
fn nor_teach_anything() { debug_assert!({ allocate(usize::MAX); true }); }

#[spec]
fn is_there(o: Option<(u8, Point)>, a: Option<&[bool]>) -> bool { o.is_some() || a.is_some() }

#[spec]
fn payload(o: Option<u8>) -> u8 { o.unwrap() }

#[verified]
#[ensures(implies(o.is_some(), o.unwrap() < 256))]
fn lemma(o: Option<u8>) {}

#[verified(all_sizes)]
#[ensures(!is_there(None, None) && is_there(Some((1, x)), None))]
fn none_as_an_argument(x: Point) { proof! { lemma(None); lemma(Some(255)); } }

#[verified]
#[ensures(payload(None) == 0)] //~ counterexample
fn has_no_known_payload() {}

#[verified]
fn a_payload_must_fit() { proof! { lemma(Some(256)); } } //~ precondition

#[verified(all_sizes)]
fn references_before_the_type(a: &[u8]) -> Option<(usize, &u8)> {
    let mut best = None;
    for (i, x) in a.iter().enumerate() { match best { Some((_, most)) if x <= most => {} _ => best = Some((i, x)) } }
    debug_assert!(std::matches!(best, None | Some(_)));
    best
}

#[verified]
#[ensures(result == match o { Some(it) => it.len(), None => 0 })]
fn length(o: Option<&[u8]>) -> usize { match o { Some(it) => it.len(), None => 0 } }

#[verified(all_sizes)]
#[ensures(result.len() == old(v).len() + 1)]
fn mutable_as_shared<'a>(c: bool, v: &'a mut Vec<u8>, s: &[u8]) -> &'a [u8] {
    let either: &[u8] = if c { v } else { s };
    assert!(!c || either.len() == v.len());
    assert!(length(Some(v)) == v.len());
    v.push(1);
    v
}

#[verified]
fn is_no_way_to_write(c: bool, a: &mut Vec<u8>, b: &mut Vec<u8>) { (if c { a } else { b }).push(1); } //~ `&mut` reference
