//! Collections, enums and opaque values, each in a right program and its wrong twin.
use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap, HashMap, HashSet, VecDeque};
use std::rc::Rc;
use tarski::prelude::*;
#[derive(Clone, PartialEq, PartialOrd, Default)] enum Shape { #[default] Dot, Line(u8), Box { wide: u8, high: u8 } }
#[derive(PartialEq, Eq, PartialOrd, Ord, Hash, Default)] struct Id(u8);
struct Pair { left: u8, right: u8 }
const STEPS: [(i8, i8); 3] = [(0, 1), (1, 0), (-1, 0)];

// Scalars: `char`
#[verified(all_sizes)] #[ensures(result <= 0x10ffff && result != 0xd800)]
fn letter(c: char) -> u32 { c as u32 }
#[verified(all_sizes)] #[ensures(result < 256)] //~ counterexample
fn letter_wrong(c: char) -> u32 { c as u32 }

// Relations: `Option`
#[verified(all_sizes)] #[ensures(result == x.is_some())]
fn maybe(x: Option<Point>) -> bool { x.is_some() }
#[verified(all_sizes)] #[ensures(result)] //~ counterexample
fn maybe_wrong(x: Option<Point>) -> bool { x.is_some() }

// Sequences: `[T; N]`
#[verified(all_sizes)] #[ensures(result[29][1] == 7 && result[29][0] == a[29][0])]
fn fixed(mut a: [[u8; 2]; 30]) -> [[u8; 2]; 30] { a[29][1] = 7; a }
#[verified(all_sizes)] #[ensures(result[29][0] == 7)] //~ counterexample
fn fixed_wrong(mut a: [[u8; 2]; 30]) -> [[u8; 2]; 30] { a[29][1] = 7; a }

// Sequences: `Vec`
#[verified(all_sizes)] #[requires(a.len() > 0)] #[ensures(a[0].last() == Some((1, true)) && a.len() == old(a).len())]
fn rows(a: &mut Vec<Vec<(u8, bool)>>) { a[0].push((1, true)); }
#[verified(all_sizes)] #[requires(a.len() > 0)] #[ensures(a[0].len() == 1)] //~ counterexample
fn rows_wrong(a: &mut Vec<Vec<(u8, bool)>>) { a[0].push((1, true)); }

// Sequences: `VecDeque`
#[verified(all_sizes)] #[ensures(result == Some(2))]
fn queue() -> Option<u8> { let mut q = VecDeque::new(); q.push_back(1); q.push_front(2); q.pop_front() }
#[verified(all_sizes)] #[ensures(result == Some(1))] //~ counterexample
fn queue_wrong() -> Option<u8> { let mut q = VecDeque::new(); q.push_back(1); q.push_front(2); q.pop_front() }

// Collections: `HashMap`
#[verified(all_sizes)] #[ensures(m.get(&1) == Some(6) && m.get(&2) == old(m).get(&2))]
fn hash_map(m: &mut HashMap<u8, u8>) { *m.entry(1).or_insert(5) = 6; }
#[verified(all_sizes)] #[ensures(m.len() == old(m).len())] //~ counterexample
fn hash_map_wrong(m: &mut HashMap<u8, u8>) { *m.entry(1).or_insert(5) = 6; }

// Collections: `HashSet`
#[verified(all_sizes)] #[ensures(!result && s.contains(&1))]
fn hash_set(s: &mut HashSet<u8>) -> bool { s.insert(1); s.insert(1) }
#[verified(all_sizes)] #[ensures(s.len() == 1)] //~ counterexample
fn hash_set_wrong(s: &mut HashSet<u8>) -> bool { s.insert(1); s.insert(1) }

// Collections: `BTreeMap`
#[verified(all_sizes)] #[ensures(!m.contains_key(&(1, 2)))]
fn tree_map(m: &mut BTreeMap<(u8, u8), u8>) { m.remove(&(1, 2)); }
#[verified(all_sizes)] #[ensures(!m.contains_key(&(2, 1)))] //~ counterexample
fn tree_map_wrong(m: &mut BTreeMap<(u8, u8), u8>) { m.remove(&(1, 2)); }

// Collections: `BTreeSet`
#[verified(all_sizes)] #[requires(!s.is_empty())] #[ensures(s.iter().all(|x| result <= x))]
fn tree_set(s: &BTreeSet<u8>) -> u8 { *s.first().unwrap() }
#[verified(all_sizes)] #[requires(!s.is_empty())] #[ensures(s.iter().all(|x| x <= result))] //~ counterexample
fn tree_set_wrong(s: &BTreeSet<u8>) -> u8 { *s.first().unwrap() }

// Collections: `BinaryHeap`
#[verified(all_sizes)] #[ensures(result >= 3)]
fn heap(h: &mut BinaryHeap<u8>) -> u8 { h.push(3); h.pop().unwrap() }
#[verified(all_sizes)] #[ensures(result == 3)] //~ counterexample
fn heap_wrong(h: &mut BinaryHeap<u8>) -> u8 { h.push(3); h.pop().unwrap() }

// Data: `Result`
#[verified(all_sizes)] #[ensures(implies(r.is_ok(), r == Ok(result)))]
fn outcome(r: Result<u8, bool>) -> u8 { match r { Ok(x) => x, Err(_) => 0 } }
#[verified(all_sizes)] #[ensures(r == Ok(result))] //~ counterexample
fn outcome_wrong(r: Result<u8, bool>) -> u8 { match r { Ok(x) => x, Err(_) => 0 } }

// Data: `Reverse`
#[verified(all_sizes)] #[ensures(result == (b < a))]
fn reversed(a: u8, b: u8) -> bool { Reverse(a) < Reverse(b) }
#[verified(all_sizes)] #[ensures(result == (a < b))] //~ counterexample
fn reversed_wrong(a: u8, b: u8) -> bool { Reverse(a) < Reverse(b) }

// Traits: `Clone`
#[verified(all_sizes)] #[ensures(result == a)]
fn copy(a: &Shape) -> Shape { a.clone() }
#[verified(all_sizes)] #[ensures(result == Shape::Dot)] //~ counterexample
fn copy_wrong(a: &Shape) -> Shape { a.clone() }

// Traits: `PartialEq`
#[verified(all_sizes)] #[ensures(result == matches!(a, Shape::Line(1)))]
fn same(a: Shape) -> bool { a == Shape::Line(1) }
#[verified(all_sizes)] #[ensures(result == matches!(a, Shape::Line(_)))] //~ counterexample
fn same_wrong(a: Shape) -> bool { a == Shape::Line(1) }

// Traits: `PartialOrd`
#[verified(all_sizes)] #[ensures(result == (a == Shape::Dot))]
fn before_line(a: Shape) -> bool { a < Shape::Line(0) }
#[verified(all_sizes)] #[ensures(!result)] //~ counterexample
fn before_line_wrong(a: Shape) -> bool { a < Shape::Line(0) }

// Traits: `Ord`
#[verified(all_sizes)] #[ensures(result.0 == a.0.max(b.0))]
fn larger(a: Id, b: Id) -> Id { a.max(b) }
#[verified(all_sizes)] #[ensures(result.0 == a.0)] //~ counterexample
fn larger_wrong(a: Id, b: Id) -> Id { a.max(b) }

// Traits: `Hash`
#[verified(all_sizes)] #[ensures(s.contains(&Id(1)))]
fn member(s: &mut HashSet<Id>) { s.insert(Id(1)); }
#[verified(all_sizes)] #[ensures(s.contains(&Id(2)))] //~ counterexample
fn member_wrong(s: &mut HashSet<Id>) { s.insert(Id(1)); }

// Traits: `Default`
#[verified(all_sizes)] #[ensures(result == (Shape::Dot, Id(0)))]
fn blank() -> (Shape, Id) { (Shape::default(), Id::default()) }
#[verified(all_sizes)] #[ensures(result.1 == Id(1))] //~ counterexample
fn blank_wrong() -> (Shape, Id) { (Shape::default(), Id::default()) }

// Opaque: `String`, `f64`, `Rc`
#[verified(all_sizes)] #[ensures(result == (a.1, a.0, b))]
fn moved(a: (String, f64), b: &Rc<str>) -> (f64, String, Rc<str>) { (a.1, a.0, b.clone()) }
#[verified(all_sizes)] #[ensures(result.1 == "")] //~ counterexample
fn moved_wrong(a: (String, f64), b: &Rc<str>) -> (f64, String, Rc<str>) { (a.1, a.0, b.clone()) }

// Names: `const`
#[verified(all_sizes)] #[requires(i < 3)] #[ensures(result.abs() == 1)]
fn step(i: usize) -> i8 { STEPS[i].0 + STEPS[i].1 }
#[verified(all_sizes)] #[requires(i < 3)] #[ensures(result == 1)] //~ counterexample
fn step_wrong(i: usize) -> i8 { STEPS[i].0 + STEPS[i].1 }

// Control: `Result`
#[verified(all_sizes)] #[ensures(result.err() == r.err())]
fn attempt(r: Result<u8, bool>) -> Result<u16, bool> { Ok(r? as u16 + 1) }
#[verified(all_sizes)] #[ensures(result.is_ok())] //~ counterexample
fn attempt_wrong(r: Result<u8, bool>) -> Result<u16, bool> { Ok(r? as u16 + 1) }

// `for` over: `a..`
#[verified(all_sizes)] #[ensures(result == 252)]
fn endless() -> u8 { #[invariant(i <= 252)] for i in 250.. { if i == 252 { return i; } } 0 }
#[verified(all_sizes)] #[ensures(result == 0)] //~ counterexample
fn endless_wrong() -> u8 { #[invariant(i <= 252)] for i in 250.. { if i == 252 { return i; } } 0 }

// Patterns: `..`
#[verified(all_sizes)] #[ensures(a.last().is_none_or(|x| x == result))]
fn ends(a: &[u8]) -> u8 { match a { [.., x] => *x, [] => 0 } }
#[verified(all_sizes)] #[ensures(a.first().is_none_or(|x| x == result))] //~ counterexample
fn ends_wrong(a: &[u8]) -> u8 { match a { [.., x] => *x, [] => 0 } }

// Patterns: `ref`
#[verified(all_sizes)] #[ensures(result == o.map_or(0, |v| v.len()))]
fn by_reference(o: Option<Vec<u8>>) -> usize { if let Some(ref v) = o { v.len() } else { 0 } }
#[verified(all_sizes)] #[ensures(result == 0)] //~ counterexample
fn by_reference_wrong(o: Option<Vec<u8>>) -> usize { if let Some(ref v) = o { v.len() } else { 0 } }

// Integers: `|`
#[verified(all_sizes)] #[ensures(result >= a)]
fn or(a: u8, b: u8) -> u8 { a | b }
#[verified(all_sizes)] #[ensures(result > a)] //~ counterexample
fn or_wrong(a: u8, b: u8) -> u8 { a | b }

// Integers: `^`
#[verified(all_sizes)] #[ensures(result == b)]
fn xor(a: u8, b: u8) -> u8 { a ^ b ^ a }
#[verified(all_sizes)] #[ensures(result == a)] //~ counterexample
fn xor_wrong(a: u8, b: u8) -> u8 { a ^ b ^ a }

// Integers: `try_from`
#[verified(all_sizes)] #[ensures(result.is_some() == (0..256).contains(&a))]
fn narrow(a: i32) -> Option<u8> { u8::try_from(a).ok() }
#[verified(all_sizes)] #[ensures(result.is_some() == (a < 256))] //~ counterexample
fn narrow_wrong(a: i32) -> Option<u8> { u8::try_from(a).ok() }

// Indexing: `a[i]`
#[verified(all_sizes)] #[requires(i < a.len())] #[ensures(a[i] == Id(1))]
fn field(a: &mut [Id], i: usize) { a[i].0 = 1; }
#[verified(all_sizes)] #[requires(i < a.len())] #[ensures(a[0] == Id(1))] //~ counterexample
fn field_wrong(a: &mut [Id], i: usize) { a[i].0 = 1; }

// Indexing: `a[i..j]`
#[verified(all_sizes)] #[requires(a.len() > 2)] #[ensures(a[2] == 0 && a[0] == old(a)[0])]
fn part(a: &mut [u8]) { a[1..3].fill(0); }
#[verified(all_sizes)] #[requires(a.len() > 2)] #[ensures(a[0] == 0)] //~ counterexample
fn part_wrong(a: &mut [u8]) { a[1..3].fill(0); }

// Indexing: `map[&key]`
#[verified(all_sizes)] #[requires(m.contains_key(&1))] #[ensures(m.get(&1) == Some(result))]
fn look_up(m: &HashMap<u8, u8>) -> u8 { m[&1] }
#[verified(all_sizes)] #[requires(m.contains_key(&1))] #[ensures(result == 0)] //~ counterexample
fn look_up_wrong(m: &HashMap<u8, u8>) -> u8 { m[&1] }

// Making: `[a, b]`
#[verified(all_sizes)] #[ensures(result == [3, 4])]
fn list() -> [u8; 2] { [3, 4] }
#[verified(all_sizes)] #[ensures(result == [4, 3])] //~ counterexample
fn list_wrong() -> [u8; 2] { [3, 4] }

// Making: `[a; n]`
#[verified(all_sizes)] #[ensures(result[39] == 3)]
fn filled() -> [u8; 40] { [3; 40] }
#[verified(all_sizes)] #[ensures(result[39] == 4)] //~ counterexample
fn filled_wrong() -> [u8; 40] { [3; 40] }

// Making: `vec![..]`
#[verified(all_sizes)] #[ensures(result.iter().all(|row| row.len() == 1))]
fn grid(n: usize) -> Vec<Vec<bool>> { vec![vec![true]; n] }
#[verified(all_sizes)] #[ensures(result.len() == 1)] //~ counterexample
fn grid_wrong(n: usize) -> Vec<Vec<bool>> { vec![vec![true]; n] }

// Making: `..`
#[verified(all_sizes)] #[ensures(result.right == p.right)]
fn updated(p: Pair) -> Pair { Pair { left: 1, ..p } }
#[verified(all_sizes)] #[ensures(result.left == p.left)] //~ counterexample
fn updated_wrong(p: Pair) -> Pair { Pair { left: 1, ..p } }

// Making: `Default::default()`
#[verified(all_sizes)] #[ensures(result.is_none())]
fn inferred() -> Option<u8> { Default::default() }
#[verified(all_sizes)] #[ensures(result.is_some())] //~ counterexample
fn inferred_wrong() -> Option<u8> { Default::default() }

// Library: `mem::take`
#[verified(all_sizes)] #[ensures(result == old(a) && a.is_empty())]
fn taken(a: &mut Vec<u8>) -> Vec<u8> { std::mem::take(a) }
#[verified(all_sizes)] #[ensures(a == old(a))] //~ counterexample
fn taken_wrong(a: &mut Vec<u8>) -> Vec<u8> { std::mem::take(a) }

// Library: `drop`
#[verified(all_sizes)] #[ensures(result == a.len())]
fn dropped(a: Vec<u8>) -> usize { let n = a.len(); drop(a); n }
#[verified(all_sizes)] #[ensures(result == 0)] //~ counterexample
fn dropped_wrong(a: Vec<u8>) -> usize { let n = a.len(); drop(a); n }
