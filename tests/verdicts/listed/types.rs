//! Each type, in a right program and its wrong twin.
use tarski::prelude::*;
use std::cmp::Ordering;

type Byte = u8;
const ON: bool = true;
const TEN: Byte = 2 * 5;
struct Pair { a: u8, b: bool }
struct Wrapper { entries: Vec<u8>, n: u8 }
impl std::ops::Deref for Wrapper { type Target = Vec<u8>; fn deref(&self) -> &Vec<u8> { &self.entries } }
struct Other { pair: Pair }
impl std::ops::Deref for Other { type Target = Pair; fn deref(&self) -> &Pair { &self.pair } }
struct Guard { n: u8 }
impl Drop for Guard { fn drop(&mut self) {} }

// Scalars: `bool`
#[verified(all_sizes)] #[ensures(result == implies(p, q))]
fn truth(p: bool, q: bool) -> bool { !p || q && p }
#[verified(all_sizes)] #[ensures(result == implies(q, p))] //~ counterexample
fn truth_wrong(p: bool, q: bool) -> bool { !p || q && p }

#[verified(all_sizes)] #[requires(x < u8::MAX)] #[ensures(result == x + 1)]
fn width_of_u8(x: u8) -> u8 { x + 1 }
#[verified(all_sizes)] #[requires(x <= u8::MAX)] #[ensures(result == x + 1)]
fn width_of_u8_wrong(x: u8) -> u8 { x + 1 } //~ counterexample

#[verified(all_sizes)] #[requires(x < u16::MAX)] #[ensures(result == x + 1)]
fn width_of_u16(x: u16) -> u16 { x + 1 }
#[verified(all_sizes)] #[requires(x <= u16::MAX)] #[ensures(result == x + 1)]
fn width_of_u16_wrong(x: u16) -> u16 { x + 1 } //~ counterexample

#[verified(all_sizes)] #[requires(x < u32::MAX)] #[ensures(result == x + 1)]
fn width_of_u32(x: u32) -> u32 { x + 1 }
#[verified(all_sizes)] #[requires(x <= u32::MAX)] #[ensures(result == x + 1)]
fn width_of_u32_wrong(x: u32) -> u32 { x + 1 } //~ counterexample

#[verified(all_sizes)] #[requires(x < u64::MAX)] #[ensures(result == x + 1)]
fn width_of_u64(x: u64) -> u64 { x + 1 }
#[verified(all_sizes)] #[requires(x <= u64::MAX)] #[ensures(result == x + 1)]
fn width_of_u64_wrong(x: u64) -> u64 { x + 1 } //~ counterexample

#[verified(all_sizes)] #[requires(x < u128::MAX)] #[ensures(result == x + 1)]
fn width_of_u128(x: u128) -> u128 { x + 1 }
#[verified(all_sizes)] #[requires(x <= u128::MAX)] #[ensures(result == x + 1)]
fn width_of_u128_wrong(x: u128) -> u128 { x + 1 } //~ counterexample

#[verified(all_sizes)] #[requires(x < usize::MAX)] #[ensures(result == x + 1)]
fn width_of_usize(x: usize) -> usize { x + 1 }
#[verified(all_sizes)] #[requires(x <= usize::MAX)] #[ensures(result == x + 1)]
fn width_of_usize_wrong(x: usize) -> usize { x + 1 } //~ counterexample

#[verified(all_sizes)] #[requires(x < i8::MAX)] #[ensures(result == x + 1)]
fn width_of_i8(x: i8) -> i8 { x + 1 }
#[verified(all_sizes)] #[requires(x <= i8::MAX)] #[ensures(result == x + 1)]
fn width_of_i8_wrong(x: i8) -> i8 { x + 1 } //~ counterexample

#[verified(all_sizes)] #[requires(x < i16::MAX)] #[ensures(result == x + 1)]
fn width_of_i16(x: i16) -> i16 { x + 1 }
#[verified(all_sizes)] #[requires(x <= i16::MAX)] #[ensures(result == x + 1)]
fn width_of_i16_wrong(x: i16) -> i16 { x + 1 } //~ counterexample

#[verified(all_sizes)] #[requires(x < i32::MAX)] #[ensures(result == x + 1)]
fn width_of_i32(x: i32) -> i32 { x + 1 }
#[verified(all_sizes)] #[requires(x <= i32::MAX)] #[ensures(result == x + 1)]
fn width_of_i32_wrong(x: i32) -> i32 { x + 1 } //~ counterexample

#[verified(all_sizes)] #[requires(x < i64::MAX)] #[ensures(result == x + 1)]
fn width_of_i64(x: i64) -> i64 { x + 1 }
#[verified(all_sizes)] #[requires(x <= i64::MAX)] #[ensures(result == x + 1)]
fn width_of_i64_wrong(x: i64) -> i64 { x + 1 } //~ counterexample

#[verified(all_sizes)] #[requires(x < i128::MAX)] #[ensures(result == x + 1)]
fn width_of_i128(x: i128) -> i128 { x + 1 }
#[verified(all_sizes)] #[requires(x <= i128::MAX)] #[ensures(result == x + 1)]
fn width_of_i128_wrong(x: i128) -> i128 { x + 1 } //~ counterexample

#[verified(all_sizes)] #[requires(x < isize::MAX)] #[ensures(result == x + 1)]
fn width_of_isize(x: isize) -> isize { x + 1 }
#[verified(all_sizes)] #[requires(x <= isize::MAX)] #[ensures(result == x + 1)]
fn width_of_isize_wrong(x: isize) -> isize { x + 1 } //~ counterexample

// Scalars: `Ordering`
#[verified(all_sizes)] #[ensures((result < 0) == (o == Ordering::Less))]
fn ordering(o: Ordering) -> i8 { match o { Ordering::Less => -1, Ordering::Equal => 0, Ordering::Greater => 1 } }
#[verified(all_sizes)] #[ensures((result < 0) == (o == Ordering::Greater))] //~ counterexample
fn ordering_wrong(o: Ordering) -> i8 { match o { Ordering::Less => -1, Ordering::Equal => 0, Ordering::Greater => 1 } }

// Relations: `Point`
#[verified(all_sizes)] #[ensures(result == x)]
fn point_by_value(x: Point, y: Point) -> Point { x }
#[verified(all_sizes)] #[ensures(result == y)] //~ counterexample
fn point_by_value_wrong(x: Point, y: Point) -> Point { x }

// Relations: `Set`
#[verified(all_sizes)] #[ensures(result == x)]
fn set_by_value(x: Set, y: Set) -> Set { x }
#[verified(all_sizes)] #[ensures(result == y)] //~ counterexample
fn set_by_value_wrong(x: Set, y: Set) -> Set { x }

// Relations: `Map`
#[verified(all_sizes)] #[ensures(result == x)]
fn map_by_value(x: Map, y: Map) -> Map { x }
#[verified(all_sizes)] #[ensures(result == y)] //~ counterexample
fn map_by_value_wrong(x: Map, y: Map) -> Map { x }

// Relations: `Rel`
#[verified(all_sizes)] #[ensures(result == x)]
fn rel_by_value(x: Rel, y: Rel) -> Rel { x }
#[verified(all_sizes)] #[ensures(result == y)] //~ counterexample
fn rel_by_value_wrong(x: Rel, y: Rel) -> Rel { x }

// Arrays: `Vec`, `bool`
#[verified(all_sizes)] #[requires(a.len() > 1)] #[ensures(result == a[1])]
fn slice_of_integers(a: &[i64]) -> i64 { a[1] }
#[verified(all_sizes)] #[requires(a.len() > 1)] #[ensures(result == a[0])] //~ counterexample
fn slice_of_integers_wrong(a: &[i64]) -> i64 { a[1] }

#[verified(all_sizes)] #[requires(a.len() > 1)] #[ensures(result == a[1])]
fn slice_of_bool(a: &[bool]) -> bool { a[1] }
#[verified(all_sizes)] #[requires(a.len() > 1)] #[ensures(result == a[0])] //~ counterexample
fn slice_of_bool_wrong(a: &[bool]) -> bool { a[1] }

#[verified(all_sizes)] #[requires(a.len() > 1)] #[ensures(result == a[1])]
fn vec_of_integers(a: Vec<i64>) -> i64 { a[1] }
#[verified(all_sizes)] #[requires(a.len() > 1)] #[ensures(result == a[0])] //~ counterexample
fn vec_of_integers_wrong(a: Vec<i64>) -> i64 { a[1] }

#[verified(all_sizes)] #[requires(a.len() > 1)] #[ensures(result == a[1])]
fn vec_of_bool(a: Vec<bool>) -> bool { a[1] }
#[verified(all_sizes)] #[requires(a.len() > 1)] #[ensures(result == a[0])] //~ counterexample
fn vec_of_bool_wrong(a: Vec<bool>) -> bool { a[1] }

// Data: `Option`
#[verified(all_sizes)] #[ensures(result == Some((t.1, t.0)))]
fn option_of_a_tuple(t: (u8, u8)) -> Option<(u8, u8)> { Some((t.1, t.0)) }
#[verified(all_sizes)] #[ensures(result == Some(t))] //~ counterexample
fn option_of_a_tuple_wrong(t: (u8, u8)) -> Option<(u8, u8)> { Some((t.1, t.0)) }

#[verified(all_sizes)] #[ensures(result.a == a && result.b == (a > 0))]
fn named_fields(a: u8) -> Pair { Pair { b: a > 0, a } }
#[verified(all_sizes)] #[ensures(result.a == a && result.b == (a >= 0))] //~ counterexample
fn named_fields_wrong(a: u8) -> Pair { Pair { b: a > 0, a } }

// Data: `Deref`, `Vec`, `Set`, `Map`, `Rel`
#[verified(all_sizes)] #[ensures(result == w.n)]
fn deref_to_a_vec(w: &Wrapper) -> u8 { w.n }
#[verified(all_sizes)] #[ensures(result == 0)] //~ counterexample
fn deref_to_a_vec_wrong(w: &Wrapper) -> u8 { w.n }

struct ToSlice { n: u8 }
impl std::ops::Deref for ToSlice { type Target = [u8]; fn deref(&self) -> &[u8] { todo!() } }

#[verified(all_sizes)] #[ensures(result == w.n)]
fn deref_to_slice(w: &ToSlice) -> u8 { w.n }
#[verified(all_sizes)] #[ensures(result == 0)] //~ counterexample
fn deref_to_slice_wrong(w: &ToSlice) -> u8 { w.n }

struct ToInteger { n: u8 }
impl std::ops::Deref for ToInteger { type Target = u8; fn deref(&self) -> &u8 { todo!() } }

#[verified(all_sizes)] #[ensures(result == w.n)]
fn deref_to_integer(w: &ToInteger) -> u8 { w.n }
#[verified(all_sizes)] #[ensures(result == 0)] //~ counterexample
fn deref_to_integer_wrong(w: &ToInteger) -> u8 { w.n }

struct ToSet { n: u8 }
impl std::ops::Deref for ToSet { type Target = Set; fn deref(&self) -> &Set { todo!() } }

#[verified(all_sizes)] #[ensures(result == w.n)]
fn deref_to_set(w: &ToSet) -> u8 { w.n }
#[verified(all_sizes)] #[ensures(result == 0)] //~ counterexample
fn deref_to_set_wrong(w: &ToSet) -> u8 { w.n }

struct ToMap { n: u8 }
impl std::ops::Deref for ToMap { type Target = Map; fn deref(&self) -> &Map { todo!() } }

#[verified(all_sizes)] #[ensures(result == w.n)]
fn deref_to_map(w: &ToMap) -> u8 { w.n }
#[verified(all_sizes)] #[ensures(result == 0)] //~ counterexample
fn deref_to_map_wrong(w: &ToMap) -> u8 { w.n }

struct ToRel { n: u8 }
impl std::ops::Deref for ToRel { type Target = Rel; fn deref(&self) -> &Rel { todo!() } }

#[verified(all_sizes)] #[ensures(result == w.n)]
fn deref_to_rel(w: &ToRel) -> u8 { w.n }
#[verified(all_sizes)] #[ensures(result == 0)] //~ counterexample
fn deref_to_rel_wrong(w: &ToRel) -> u8 { w.n }

#[verified] fn deref_to_fields(o: &Other) -> u8 { o.pair.a } //~ Deref

// Data: `Drop`
#[verified(all_sizes)]
fn without_drop(p: Pair) -> u8 { p.a }
#[verified] fn with_drop(g: Guard) -> u8 { g.n } //~ Drop

// References: `&T`
#[verified(all_sizes)] #[ensures(result == y)]
fn shared(x: &u8, y: &&u8) -> u8 { let t = (x, Some(*y)); *t.1.unwrap() }
#[verified(all_sizes)] #[ensures(result == x)] //~ counterexample
fn shared_wrong(x: &u8, y: &&u8) -> u8 { let t = (x, Some(*y)); *t.1.unwrap() }

// References: `&mut T`, `let`
#[verified(all_sizes)] #[ensures(p.a == 3 && p.b == old(p.b))]
fn unique(p: &mut Pair) { let r = &mut p.a; *r = 3; }
#[verified(all_sizes)] #[ensures(p.a == 3 && p.b == true)] //~ counterexample
fn unique_wrong(p: &mut Pair) { let r = &mut p.a; *r = 3; }

// Names: `bool`
#[verified(all_sizes)] #[ensures(result == 10)]
fn constants() -> Byte { if ON { TEN } else { 0 } }
#[verified(all_sizes)] #[ensures(result == 0)] //~ counterexample
fn constants_wrong() -> Byte { if ON { TEN } else { 0 } }
