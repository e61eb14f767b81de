//! Each method of `Vec` and `Option`, on each kind of receiver, in a right program and its wrong twin.
use tarski::prelude::*;
struct Holder { entries: Vec<u8>, item: Option<u8> }

// `Vec`: `new`
#[verified(all_sizes)] #[ensures(result.len() == 0)]
fn new() -> Vec<u8> { Vec::new() }
#[verified(all_sizes)] #[ensures(result.len() == 1)] //~ counterexample
fn new_wrong() -> Vec<u8> { Vec::new() }

// `Vec`: `with_capacity`
#[verified(all_sizes)] #[ensures(result.len() == 0)]
fn with_capacity() -> Vec<u8> { Vec::with_capacity(4) }
#[verified(all_sizes)] #[ensures(result.len() == 4)] //~ counterexample
fn with_capacity_wrong() -> Vec<u8> { Vec::with_capacity(4) }

// `Vec`: `vec![..]`
#[verified(all_sizes)] #[ensures(result.len() == 2 && result[0] == 3 && result[1] == 4)]
fn listed() -> Vec<u8> { vec![3, 4] }
#[verified(all_sizes)] #[ensures(result.len() == 2 && result[0] == 3 && result[1] == 3)] //~ counterexample
fn listed_wrong() -> Vec<u8> { vec![3, 4] }

#[verified(all_sizes)] #[ensures(result.len() == n && forall(|k: usize| implies(k < n, result[k])))]
fn repeated(n: usize) -> Vec<bool> { vec![true; n] }
#[verified(all_sizes)] #[ensures(result.len() == n && forall(|k: usize| implies(k < n, !result[k])))] //~ counterexample
fn repeated_wrong(n: usize) -> Vec<bool> { vec![true; n] }

// `Vec`: `(a..b).collect()`
#[verified(all_sizes)] #[ensures(result.len() == (b - a).max(0) && forall(|k: usize| implies(k < result.len(), result[k] == a + k)))]
fn collected(a: usize, b: usize) -> Vec<usize> { (a..b).collect() }
#[verified(all_sizes)] #[ensures(result.len() == (b - a).max(0) && forall(|k: usize| implies(k < result.len(), result[k] == k)))] //~ counterexample
fn collected_wrong(a: usize, b: usize) -> Vec<usize> { (a..b).collect() }

// `Vec`: `push`
#[verified(all_sizes)] #[ensures(result.len() == a.len() + 1 && forall(|k: usize| implies(k < result.len(), result[k] == if k == a.len() { 7 } else { a[k] })))]
fn push_of_owned(mut a: Vec<u8>) -> Vec<u8> { a.push(7); a }
#[verified(all_sizes)] #[ensures(result.len() == a.len() + 1 && forall(|k: usize| implies(k < result.len(), result[k] == if k == 0 { 7 } else { a[k] })))] //~ counterexample
fn push_of_owned_wrong(mut a: Vec<u8>) -> Vec<u8> { a.push(7); a }

#[verified(all_sizes)] #[ensures(a.len() == old(a).len() + 1 && forall(|k: usize| implies(k < a.len(), a[k] == if k == old(a).len() { 7 } else { old(a)[k] })))]
fn push_of_unique(a: &mut Vec<u8>) { a.push(7); }
#[verified(all_sizes)] #[ensures(a.len() == old(a).len() + 1 && forall(|k: usize| implies(k < a.len(), a[k] == if k == 0 { 7 } else { old(a)[k] })))] //~ counterexample
fn push_of_unique_wrong(a: &mut Vec<u8>) { a.push(7); }

#[verified(all_sizes)] #[ensures(h.entries.len() == old(h.entries).len() + 1 && forall(|k: usize| implies(k < h.entries.len(), h.entries[k] == if k == old(h.entries).len() { 7 } else { old(h.entries)[k] })))]
fn push_of_field(h: &mut Holder) { h.entries.push(7); }
#[verified(all_sizes)] #[ensures(h.entries.len() == old(h.entries).len() + 1 && forall(|k: usize| implies(k < h.entries.len(), h.entries[k] == if k == 0 { 7 } else { old(h.entries)[k] })))] //~ counterexample
fn push_of_field_wrong(h: &mut Holder) { h.entries.push(7); }

// `Vec`: `pop`
#[verified(all_sizes)] #[ensures(result.len() == (a.len() - 1).max(0) && forall(|k: usize| implies(k < result.len(), result[k] == a[k])))]
fn pop_of_owned(mut a: Vec<u8>) -> Vec<u8> { a.pop(); a }
#[verified(all_sizes)] #[ensures(result.len() == a.len() - 1 && forall(|k: usize| implies(k < result.len(), result[k] == a[k])))] //~ counterexample
fn pop_of_owned_wrong(mut a: Vec<u8>) -> Vec<u8> { a.pop(); a }

#[verified(all_sizes)] #[ensures(a.len() == (old(a).len() - 1).max(0) && forall(|k: usize| implies(k < a.len(), a[k] == old(a)[k])))]
fn pop_of_unique(a: &mut Vec<u8>) { a.pop(); }
#[verified(all_sizes)] #[ensures(a.len() == old(a).len() - 1 && forall(|k: usize| implies(k < a.len(), a[k] == old(a)[k])))] //~ counterexample
fn pop_of_unique_wrong(a: &mut Vec<u8>) { a.pop(); }

#[verified(all_sizes)] #[ensures(h.entries.len() == (old(h.entries).len() - 1).max(0) && forall(|k: usize| implies(k < h.entries.len(), h.entries[k] == old(h.entries)[k])))]
fn pop_of_field(h: &mut Holder) { h.entries.pop(); }
#[verified(all_sizes)] #[ensures(h.entries.len() == old(h.entries).len() - 1 && forall(|k: usize| implies(k < h.entries.len(), h.entries[k] == old(h.entries)[k])))] //~ counterexample
fn pop_of_field_wrong(h: &mut Holder) { h.entries.pop(); }

#[verified(all_sizes)] #[ensures(result == if old(a).len() > 0 { Some(old(a)[old(a).len() - 1]) } else { None })]
fn popped_entry(a: &mut Vec<u8>) -> Option<u8> { a.pop() }
#[verified(all_sizes)] #[ensures(result == if old(a).len() > 0 { Some(old(a)[0]) } else { None })] //~ counterexample
fn popped_entry_wrong(a: &mut Vec<u8>) -> Option<u8> { a.pop() }

// `Vec`: `clear`
#[verified(all_sizes)] #[ensures(result.len() == 0)]
fn clear_of_owned(mut a: Vec<u8>) -> Vec<u8> { a.clear(); a }
#[verified(all_sizes)] #[ensures(result.len() == a.len())] //~ counterexample
fn clear_of_owned_wrong(mut a: Vec<u8>) -> Vec<u8> { a.clear(); a }

#[verified(all_sizes)] #[ensures(a.len() == 0)]
fn clear_of_unique(a: &mut Vec<u8>) { a.clear(); }
#[verified(all_sizes)] #[ensures(a.len() == old(a).len())] //~ counterexample
fn clear_of_unique_wrong(a: &mut Vec<u8>) { a.clear(); }

#[verified(all_sizes)] #[ensures(h.entries.len() == 0)]
fn clear_of_field(h: &mut Holder) { h.entries.clear(); }
#[verified(all_sizes)] #[ensures(h.entries.len() == old(h.entries).len())] //~ counterexample
fn clear_of_field_wrong(h: &mut Holder) { h.entries.clear(); }

// `Vec`: `truncate`
#[verified(all_sizes)] #[ensures(result.len() == n.min(a.len()) && forall(|k: usize| implies(k < result.len(), result[k] == a[k])))]
fn truncate_of_owned(mut a: Vec<u8>, n: usize) -> Vec<u8> { a.truncate(n); a }
#[verified(all_sizes)] #[ensures(result.len() == n && forall(|k: usize| implies(k < result.len(), result[k] == a[k])))] //~ counterexample
fn truncate_of_owned_wrong(mut a: Vec<u8>, n: usize) -> Vec<u8> { a.truncate(n); a }

#[verified(all_sizes)] #[ensures(a.len() == n.min(old(a).len()) && forall(|k: usize| implies(k < a.len(), a[k] == old(a)[k])))]
fn truncate_of_unique(a: &mut Vec<u8>, n: usize) { a.truncate(n); }
#[verified(all_sizes)] #[ensures(a.len() == n && forall(|k: usize| implies(k < a.len(), a[k] == old(a)[k])))] //~ counterexample
fn truncate_of_unique_wrong(a: &mut Vec<u8>, n: usize) { a.truncate(n); }

#[verified(all_sizes)] #[ensures(h.entries.len() == n.min(old(h.entries).len()) && forall(|k: usize| implies(k < h.entries.len(), h.entries[k] == old(h.entries)[k])))]
fn truncate_of_field(h: &mut Holder, n: usize) { h.entries.truncate(n); }
#[verified(all_sizes)] #[ensures(h.entries.len() == n && forall(|k: usize| implies(k < h.entries.len(), h.entries[k] == old(h.entries)[k])))] //~ counterexample
fn truncate_of_field_wrong(h: &mut Holder, n: usize) { h.entries.truncate(n); }

// `Option`: `is_some`
#[verified(all_sizes)] #[ensures(result == (a != None))]
fn is_some_of_owned(a: Option<u8>) -> bool { a.is_some() }
#[verified(all_sizes)] #[ensures(result == (a == None))] //~ counterexample
fn is_some_of_owned_wrong(a: Option<u8>) -> bool { a.is_some() }

#[verified(all_sizes)] #[ensures(result == (a != None))]
fn is_some_of_shared(a: &Option<u8>) -> bool { a.is_some() }
#[verified(all_sizes)] #[ensures(result == (a == None))] //~ counterexample
fn is_some_of_shared_wrong(a: &Option<u8>) -> bool { a.is_some() }

#[verified(all_sizes)] #[ensures(result == (a != None))]
fn is_some_of_unique(a: &mut Option<u8>) -> bool { a.is_some() }
#[verified(all_sizes)] #[ensures(result == (a == None))] //~ counterexample
fn is_some_of_unique_wrong(a: &mut Option<u8>) -> bool { a.is_some() }

#[verified(all_sizes)] #[ensures(result == (a != None))]
fn is_some_of_doubly_shared(a: &&Option<u8>) -> bool { a.is_some() }
#[verified(all_sizes)] #[ensures(result == (a == None))] //~ counterexample
fn is_some_of_doubly_shared_wrong(a: &&Option<u8>) -> bool { a.is_some() }

#[verified(all_sizes)] #[ensures(result == (h.item != None))]
fn is_some_of_field(h: &Holder) -> bool { h.item.is_some() }
#[verified(all_sizes)] #[ensures(result == (h.item == None))] //~ counterexample
fn is_some_of_field_wrong(h: &Holder) -> bool { h.item.is_some() }

// `Option`: `is_none`
#[verified(all_sizes)] #[ensures(result == (a == None))]
fn is_none_of_owned(a: Option<u8>) -> bool { a.is_none() }
#[verified(all_sizes)] #[ensures(result == (a != None))] //~ counterexample
fn is_none_of_owned_wrong(a: Option<u8>) -> bool { a.is_none() }

#[verified(all_sizes)] #[ensures(result == (a == None))]
fn is_none_of_shared(a: &Option<u8>) -> bool { a.is_none() }
#[verified(all_sizes)] #[ensures(result == (a != None))] //~ counterexample
fn is_none_of_shared_wrong(a: &Option<u8>) -> bool { a.is_none() }

#[verified(all_sizes)] #[ensures(result == (a == None))]
fn is_none_of_unique(a: &mut Option<u8>) -> bool { a.is_none() }
#[verified(all_sizes)] #[ensures(result == (a != None))] //~ counterexample
fn is_none_of_unique_wrong(a: &mut Option<u8>) -> bool { a.is_none() }

#[verified(all_sizes)] #[ensures(result == (a == None))]
fn is_none_of_doubly_shared(a: &&Option<u8>) -> bool { a.is_none() }
#[verified(all_sizes)] #[ensures(result == (a != None))] //~ counterexample
fn is_none_of_doubly_shared_wrong(a: &&Option<u8>) -> bool { a.is_none() }

#[verified(all_sizes)] #[ensures(result == (h.item == None))]
fn is_none_of_field(h: &Holder) -> bool { h.item.is_none() }
#[verified(all_sizes)] #[ensures(result == (h.item != None))] //~ counterexample
fn is_none_of_field_wrong(h: &Holder) -> bool { h.item.is_none() }

// `Option`: `unwrap`, `Some`
#[verified(all_sizes)] #[requires(a.is_some())] #[ensures(a == Some(result))]
fn unwrap_of_owned(a: Option<u8>) -> u8 { a.unwrap() }
#[verified(all_sizes)] #[requires(a.is_some())] #[ensures(a == Some(0))] //~ counterexample
fn unwrap_of_owned_wrong(a: Option<u8>) -> u8 { a.unwrap() }

#[verified(all_sizes)] #[requires(a.is_some())] #[ensures(a == Some(result))]
fn unwrap_of_shared(a: &Option<u8>) -> u8 { a.unwrap() }
#[verified(all_sizes)] #[requires(a.is_some())] #[ensures(a == Some(0))] //~ counterexample
fn unwrap_of_shared_wrong(a: &Option<u8>) -> u8 { a.unwrap() }

#[verified(all_sizes)] #[requires(a.is_some())] #[ensures(a == Some(result))]
fn unwrap_of_unique(a: &mut Option<u8>) -> u8 { a.unwrap() }
#[verified(all_sizes)] #[requires(a.is_some())] #[ensures(a == Some(0))] //~ counterexample
fn unwrap_of_unique_wrong(a: &mut Option<u8>) -> u8 { a.unwrap() }

#[verified(all_sizes)] #[requires(a.is_some())] #[ensures(a == Some(result))]
fn unwrap_of_doubly_shared(a: &&Option<u8>) -> u8 { a.unwrap() }
#[verified(all_sizes)] #[requires(a.is_some())] #[ensures(a == Some(0))] //~ counterexample
fn unwrap_of_doubly_shared_wrong(a: &&Option<u8>) -> u8 { a.unwrap() }

#[verified(all_sizes)] #[requires(h.item.is_some())] #[ensures(h.item == Some(result))]
fn unwrap_of_field(h: &Holder) -> u8 { h.item.unwrap() }
#[verified(all_sizes)] #[requires(h.item.is_some())] #[ensures(h.item == Some(0))] //~ counterexample
fn unwrap_of_field_wrong(h: &Holder) -> u8 { h.item.unwrap() }

// `Option`: `expect`
#[verified(all_sizes)] #[requires(a.is_some())] #[ensures(a == Some(result))]
fn expect_of_owned(a: Option<u8>) -> u8 { a.expect("present") }
#[verified(all_sizes)] #[requires(a.is_some())] #[ensures(a == Some(0))] //~ counterexample
fn expect_of_owned_wrong(a: Option<u8>) -> u8 { a.expect("present") }

#[verified(all_sizes)] #[requires(a.is_some())] #[ensures(a == Some(result))]
fn expect_of_shared(a: &Option<u8>) -> u8 { a.expect("present") }
#[verified(all_sizes)] #[requires(a.is_some())] #[ensures(a == Some(0))] //~ counterexample
fn expect_of_shared_wrong(a: &Option<u8>) -> u8 { a.expect("present") }

#[verified(all_sizes)] #[requires(a.is_some())] #[ensures(a == Some(result))]
fn expect_of_unique(a: &mut Option<u8>) -> u8 { a.expect("present") }
#[verified(all_sizes)] #[requires(a.is_some())] #[ensures(a == Some(0))] //~ counterexample
fn expect_of_unique_wrong(a: &mut Option<u8>) -> u8 { a.expect("present") }

#[verified(all_sizes)] #[requires(a.is_some())] #[ensures(a == Some(result))]
fn expect_of_doubly_shared(a: &&Option<u8>) -> u8 { a.expect("present") }
#[verified(all_sizes)] #[requires(a.is_some())] #[ensures(a == Some(0))] //~ counterexample
fn expect_of_doubly_shared_wrong(a: &&Option<u8>) -> u8 { a.expect("present") }

#[verified(all_sizes)] #[requires(h.item.is_some())] #[ensures(h.item == Some(result))]
fn expect_of_field(h: &Holder) -> u8 { h.item.expect("present") }
#[verified(all_sizes)] #[requires(h.item.is_some())] #[ensures(h.item == Some(0))] //~ counterexample
fn expect_of_field_wrong(h: &Holder) -> u8 { h.item.expect("present") }

// `Option`: `unwrap_or`
#[verified(all_sizes)] #[ensures(result == match a { Some(x) => x, None => 7 })]
fn unwrap_or_of_owned(a: Option<u8>) -> u8 { a.unwrap_or(7) }
#[verified(all_sizes)] #[ensures(result == match a { Some(x) => x, None => 0 })] //~ counterexample
fn unwrap_or_of_owned_wrong(a: Option<u8>) -> u8 { a.unwrap_or(7) }

#[verified(all_sizes)] #[ensures(result == match a { Some(x) => x, None => 7 })]
fn unwrap_or_of_shared(a: &Option<u8>) -> u8 { a.unwrap_or(7) }
#[verified(all_sizes)] #[ensures(result == match a { Some(x) => x, None => 0 })] //~ counterexample
fn unwrap_or_of_shared_wrong(a: &Option<u8>) -> u8 { a.unwrap_or(7) }

#[verified(all_sizes)] #[ensures(result == match a { Some(x) => x, None => 7 })]
fn unwrap_or_of_unique(a: &mut Option<u8>) -> u8 { a.unwrap_or(7) }
#[verified(all_sizes)] #[ensures(result == match a { Some(x) => x, None => 0 })] //~ counterexample
fn unwrap_or_of_unique_wrong(a: &mut Option<u8>) -> u8 { a.unwrap_or(7) }

#[verified(all_sizes)] #[ensures(result == match a { Some(x) => x, None => 7 })]
fn unwrap_or_of_doubly_shared(a: &&Option<u8>) -> u8 { a.unwrap_or(7) }
#[verified(all_sizes)] #[ensures(result == match a { Some(x) => x, None => 0 })] //~ counterexample
fn unwrap_or_of_doubly_shared_wrong(a: &&Option<u8>) -> u8 { a.unwrap_or(7) }

#[verified(all_sizes)] #[ensures(result == match h.item { Some(x) => x, None => 7 })]
fn unwrap_or_of_field(h: &Holder) -> u8 { h.item.unwrap_or(7) }
#[verified(all_sizes)] #[ensures(result == match h.item { Some(x) => x, None => 0 })] //~ counterexample
fn unwrap_or_of_field_wrong(h: &Holder) -> u8 { h.item.unwrap_or(7) }

// `Option`: `unwrap`, `expect`, `Some`
#[verified(all_sizes)] #[requires(a.is_some())]
fn unwrap_needs_some(a: Option<u8>) -> u8 { a.unwrap() }
#[verified(all_sizes)] #[requires(a.is_none())]
fn unwrap_needs_some_wrong(a: Option<u8>) -> u8 { a.unwrap() } //~ counterexample

#[verified(all_sizes)] #[requires(a.is_some())]
fn expect_needs_some(a: Option<u8>) -> u8 { a.expect("present") }
#[verified(all_sizes)] #[requires(a.is_none())]
fn expect_needs_some_wrong(a: Option<u8>) -> u8 { a.expect("present") } //~ counterexample

// `Option`: `copied`
#[verified(all_sizes)] #[ensures(result == a)]
fn copied_of_owned(a: Option<&u8>) -> Option<u8> { a.copied() }
#[verified(all_sizes)] #[ensures(result == None)] //~ counterexample
fn copied_of_owned_wrong(a: Option<&u8>) -> Option<u8> { a.copied() }

#[verified(all_sizes)] #[ensures(result == a)]
fn copied_of_shared(a: &Option<&u8>) -> Option<u8> { a.copied() }
#[verified(all_sizes)] #[ensures(result == None)] //~ counterexample
fn copied_of_shared_wrong(a: &Option<&u8>) -> Option<u8> { a.copied() }

#[verified(all_sizes)] #[ensures(result == a)]
fn copied_of_unique(a: &mut Option<&u8>) -> Option<u8> { a.copied() }
#[verified(all_sizes)] #[ensures(result == None)] //~ counterexample
fn copied_of_unique_wrong(a: &mut Option<&u8>) -> Option<u8> { a.copied() }

#[verified(all_sizes)] #[ensures(result == a)]
fn copied_of_doubly_shared(a: &&Option<&u8>) -> Option<u8> { a.copied() }
#[verified(all_sizes)] #[ensures(result == None)] //~ counterexample
fn copied_of_doubly_shared_wrong(a: &&Option<&u8>) -> Option<u8> { a.copied() }

// `Option`: `==`
#[verified(all_sizes)] #[ensures(result == match (a, b) { (Some(x), Some(y)) => x == y, (None, None) => true, _ => false })]
fn equality_of_owned(a: Option<u8>, b: Option<u8>) -> bool { a == b }
#[verified(all_sizes)] #[ensures(result == match (a, b) { (Some(x), Some(y)) => x == y, (None, None) => false, _ => false })] //~ counterexample
fn equality_of_owned_wrong(a: Option<u8>, b: Option<u8>) -> bool { a == b }

#[verified(all_sizes)] #[ensures(result == match (a, b) { (Some(x), Some(y)) => x == y, (None, None) => true, _ => false })]
fn equality_of_shared(a: &Option<u8>, b: &Option<u8>) -> bool { a == b }
#[verified(all_sizes)] #[ensures(result == match (a, b) { (Some(x), Some(y)) => x == y, (None, None) => false, _ => false })] //~ counterexample
fn equality_of_shared_wrong(a: &Option<u8>, b: &Option<u8>) -> bool { a == b }

#[verified(all_sizes)] #[ensures(result == match (a, b) { (Some(x), Some(y)) => x == y, (None, None) => true, _ => false })]
fn equality_of_unique(a: &mut Option<u8>, b: &mut Option<u8>) -> bool { a == b }
#[verified(all_sizes)] #[ensures(result == match (a, b) { (Some(x), Some(y)) => x == y, (None, None) => false, _ => false })] //~ counterexample
fn equality_of_unique_wrong(a: &mut Option<u8>, b: &mut Option<u8>) -> bool { a == b }

#[verified(all_sizes)] #[ensures(result == match (a, b) { (Some(x), Some(y)) => x == y, (None, None) => true, _ => false })]
fn equality_of_doubly_shared(a: &&Option<u8>, b: &&Option<u8>) -> bool { a == b }
#[verified(all_sizes)] #[ensures(result == match (a, b) { (Some(x), Some(y)) => x == y, (None, None) => false, _ => false })] //~ counterexample
fn equality_of_doubly_shared_wrong(a: &&Option<u8>, b: &&Option<u8>) -> bool { a == b }

#[verified(all_sizes)] #[ensures(result == match (a.item, b.item) { (Some(x), Some(y)) => x == y, (None, None) => true, _ => false })]
fn equality_of_field(a: &Holder, b: &Holder) -> bool { a.item == b.item }
#[verified(all_sizes)] #[ensures(result == match (a.item, b.item) { (Some(x), Some(y)) => x == y, (None, None) => false, _ => false })] //~ counterexample
fn equality_of_field_wrong(a: &Holder, b: &Holder) -> bool { a.item == b.item }
