//! Functions of every shape, in a crate that allows no warning.
#![deny(warnings, unused, missing_docs, missing_debug_implementations, unreachable_pub, unused_qualifications)]
#![deny(unused_results, trivial_casts, single_use_lifetimes)]
#![allow(dead_code)]

use std::cmp::Ordering;

use tarski::prelude::*;

#[verified]
fn main() {}

#[verified]
const fn widest(a: u128, b: i128, _: usize) -> (u128, i128) {
    (a / 3, b / -2)
}

#[verified]
fn references(a: &u8, b: &&u8, c: &mut u8, d: &mut &u8, e: &&[bool], f: &'static Vec<i8>) -> usize {
    *c = if *a < **b { **d } else { *a };
    if e.len() < f.len() { e.len() } else { f.len() }
}

#[verified]
fn nested(pair: (&u8, Option<&[u8]>), deep: Option<Option<(&bool,)>>, unit: ()) -> (Option<Option<(bool,)>>, (), u8) {
    let copy = match deep {
        Some(Some((flag,))) => Some(Some((*flag,))),
        Some(None) => Some(None),
        None => None,
    };
    (copy, unit, *pair.0)
}

#[verified]
fn borrowed<'a>(a: &'a mut Vec<u8>, b: &'a [u8]) -> (Option<&'a u8>, &'a [u8]) {
    a.push(1);
    (a.last(), b)
}

#[verified]
fn library(mut owned: Vec<i16>, a: &mut [i16], n: u8) -> (Vec<i16>, Option<i16>, Vec<u8>) {
    a.reverse();
    let last = owned.pop();
    owned.truncate(2);
    owned.fill(3);
    (owned, last, vec![n; a.len()])
}

#[verified]
#[ensures(result.is_none() || result.unwrap() == a + b)]
fn payload_of_none(a: u8, b: u8) -> Option<u8> {
    a.checked_add(b)
}

#[verified]
fn order(a: i8, b: i8, given: Ordering) -> (Ordering, Ordering) {
    (a.cmp(&b), given)
}

#[verified]
#[requires(s != bot())]
fn containers(p: &mut Map, s: Set, r: &Rel, x: Point) -> (Set, Rel, Point) {
    let y = s.choose();
    p[x] = y;
    (r.row(y), r.t(), y)
}

#[verified]
#[requires(n > 0)]
fn sized(n: usize) -> Map {
    Map::identity(n)
}

#[verified]
#[deprecated]
#[must_use]
fn r#old_name(r#type: u8) -> u8 {
    r#type
}

#[verified]
fn r#match(call: u8) -> u8 {
    call
}

struct Plain {
    r#in: u8,
    inner: Option<Inner>,
}

struct Inner {
    text: &'static [u8],
}

#[verified]
fn plain(value: &mut Plain, other: Plain) -> Plain {
    value.r#in = other.r#in;
    other
}

struct Empty {}

#[verified]
fn empty(value: Empty) -> Empty {
    value
}

mod private {
    use tarski::prelude::*;

    pub(crate) struct Stack {
        items: Vec<u8>,
        room: usize,
    }

    #[verified]
    #[invariant(self.items.len() <= self.room)]
    impl Stack {
        pub(crate) fn new(room: usize) -> Self {
            Self { items: Vec::new(), room }
        }

        #[ensures(result == self.room)]
        pub(crate) fn room(&self) -> usize {
            self.room
        }

        pub(crate) fn push(&mut self, item: u8) {
            if self.items.len() < self.room {
                self.items.push(item);
            }
        }

        pub(crate) fn r#move(self) -> Vec<u8> {
            self.items
        }

        fn call(mut self, other: Option<&Self>) -> (Self, bool) {
            self.items.clear();
            (self, other.is_some())
        }
    }
}

use private::Stack;

#[verified]
fn foreign(a: &Stack, b: &mut Stack, c: Option<(Stack,)>) -> (usize, usize, Option<(Stack,)>) {
    (a.room(), b.room(), c)
}

#[verified]
#[requires(forest(parent) && x < parent.len())]
#[ensures(result == parent[x])]
fn parent_of(parent: &[usize], x: usize) -> usize {
    parent[x]
}

#[verified]
fn guarded(a: &mut Vec<u8>) -> bool {
    let roots = vec![0];
    debug_assert!(parent_of(&roots, 0) == 0);
    let late;
    late = a.contains(&1);
    late
}

#[verified]
fn any_order(s: &Set) -> Option<Point> {
    let mut last = None;
    for x in s.iter() {
        last = Some(x);
    }
    last
}

mod r#mod {
    #[tarski::verified]
    fn raw(x: u8) -> u8 {
        x
    }
}

mod hostile {
    #![allow(non_camel_case_types, non_upper_case_globals)]

    struct Some;
    struct Option;
    struct Data;
    const data: u8 = 0;
    mod core {}

    #[tarski::verified]
    fn shadowed(x: &mut (u8, bool)) -> u8 {
        x.0
    }
}

#[no_implicit_prelude]
mod bare {
    #[::tarski::verified]
    fn bare(x: ::core::option::Option<u8>, a: &mut [u8]) -> (::core::option::Option<u8>, usize) {
        (x, a.len())
    }
}
