//! Each method of slices, on each kind of receiver, in a right program and its wrong twin.
use tarski::prelude::*;
struct Holder { entries: Vec<u8> }

// Arrays: `a[i]`
#[verified(all_sizes)] #[requires(i < a.len())] #[ensures(result == a[i])]
fn index_of_owned(a: Vec<u8>, i: usize) -> u8 { a[i] }
#[verified(all_sizes)] #[requires(i < a.len())] #[ensures(result == a[0])] //~ counterexample
fn index_of_owned_wrong(a: Vec<u8>, i: usize) -> u8 { a[i] }

#[verified(all_sizes)] #[requires(i < a.len())] #[ensures(result == a[i])]
fn index_of_shared(a: &[u8], i: usize) -> u8 { a[i] }
#[verified(all_sizes)] #[requires(i < a.len())] #[ensures(result == a[0])] //~ counterexample
fn index_of_shared_wrong(a: &[u8], i: usize) -> u8 { a[i] }

#[verified(all_sizes)] #[requires(i < a.len())] #[ensures(result == a[i])]
fn index_of_shared_vec(a: &Vec<u8>, i: usize) -> u8 { a[i] }
#[verified(all_sizes)] #[requires(i < a.len())] #[ensures(result == a[0])] //~ counterexample
fn index_of_shared_vec_wrong(a: &Vec<u8>, i: usize) -> u8 { a[i] }

#[verified(all_sizes)] #[requires(i < a.len())] #[ensures(result == a[i])]
fn index_of_unique(a: &mut [u8], i: usize) -> u8 { a[i] }
#[verified(all_sizes)] #[requires(i < a.len())] #[ensures(result == a[0])] //~ counterexample
fn index_of_unique_wrong(a: &mut [u8], i: usize) -> u8 { a[i] }

#[verified(all_sizes)] #[requires(i < a.len())] #[ensures(result == a[i])]
fn index_of_doubly_shared(a: &&[u8], i: usize) -> u8 { a[i] }
#[verified(all_sizes)] #[requires(i < a.len())] #[ensures(result == a[0])] //~ counterexample
fn index_of_doubly_shared_wrong(a: &&[u8], i: usize) -> u8 { a[i] }

#[verified(all_sizes)] #[requires(i < h.entries.len())] #[ensures(result == h.entries[i])]
fn index_of_field(h: &Holder, i: usize) -> u8 { h.entries[i] }
#[verified(all_sizes)] #[requires(i < h.entries.len())] #[ensures(result == h.entries[0])] //~ counterexample
fn index_of_field_wrong(h: &Holder, i: usize) -> u8 { h.entries[i] }

#[verified(all_sizes)] #[requires(i < a.len())] #[ensures(result.len() == a.len() && forall(|k: usize| implies(k < result.len(), result[k] == if k == i { 7 } else { a[k] })))]
fn write_of_owned(mut a: Vec<u8>, i: usize) -> Vec<u8> { a[i] = 7; a }
#[verified(all_sizes)] #[requires(i < a.len())] #[ensures(result.len() == a.len() && forall(|k: usize| implies(k < result.len(), result[k] == if k == 0 { 7 } else { a[k] })))] //~ counterexample
fn write_of_owned_wrong(mut a: Vec<u8>, i: usize) -> Vec<u8> { a[i] = 7; a }

#[verified(all_sizes)] #[requires(i < a.len())] #[ensures(a.len() == old(a).len() && forall(|k: usize| implies(k < a.len(), a[k] == if k == i { 7 } else { old(a)[k] })))]
fn write_of_unique(a: &mut [u8], i: usize) { a[i] = 7; }
#[verified(all_sizes)] #[requires(i < a.len())] #[ensures(a.len() == old(a).len() && forall(|k: usize| implies(k < a.len(), a[k] == if k == 0 { 7 } else { old(a)[k] })))] //~ counterexample
fn write_of_unique_wrong(a: &mut [u8], i: usize) { a[i] = 7; }

#[verified(all_sizes)] #[requires(i < h.entries.len())] #[ensures(h.entries.len() == old(h.entries).len() && forall(|k: usize| implies(k < h.entries.len(), h.entries[k] == if k == i { 7 } else { old(h.entries)[k] })))]
fn write_of_field(h: &mut Holder, i: usize) { h.entries[i] = 7; }
#[verified(all_sizes)] #[requires(i < h.entries.len())] #[ensures(h.entries.len() == old(h.entries).len() && forall(|k: usize| implies(k < h.entries.len(), h.entries[k] == if k == 0 { 7 } else { old(h.entries)[k] })))] //~ counterexample
fn write_of_field_wrong(h: &mut Holder, i: usize) { h.entries[i] = 7; }

// Arrays: `a[..]`
#[verified(all_sizes)] #[ensures(result == a.len())]
fn whole_of_owned(a: Vec<u8>) -> usize { let s = &a[..]; s.len() }
#[verified(all_sizes)] #[ensures(result == 0)] //~ counterexample
fn whole_of_owned_wrong(a: Vec<u8>) -> usize { let s = &a[..]; s.len() }

#[verified(all_sizes)] #[ensures(result == a.len())]
fn whole_of_shared(a: &[u8]) -> usize { let s = &a[..]; s.len() }
#[verified(all_sizes)] #[ensures(result == 0)] //~ counterexample
fn whole_of_shared_wrong(a: &[u8]) -> usize { let s = &a[..]; s.len() }

#[verified(all_sizes)] #[ensures(result == a.len())]
fn whole_of_shared_vec(a: &Vec<u8>) -> usize { let s = &a[..]; s.len() }
#[verified(all_sizes)] #[ensures(result == 0)] //~ counterexample
fn whole_of_shared_vec_wrong(a: &Vec<u8>) -> usize { let s = &a[..]; s.len() }

#[verified(all_sizes)] #[ensures(result == a.len())]
fn whole_of_unique(a: &mut [u8]) -> usize { let s = &a[..]; s.len() }
#[verified(all_sizes)] #[ensures(result == 0)] //~ counterexample
fn whole_of_unique_wrong(a: &mut [u8]) -> usize { let s = &a[..]; s.len() }

#[verified(all_sizes)] #[ensures(result == a.len())]
fn whole_of_doubly_shared(a: &&[u8]) -> usize { let s = &a[..]; s.len() }
#[verified(all_sizes)] #[ensures(result == 0)] //~ counterexample
fn whole_of_doubly_shared_wrong(a: &&[u8]) -> usize { let s = &a[..]; s.len() }

#[verified(all_sizes)] #[ensures(result == h.entries.len())]
fn whole_of_field(h: &Holder) -> usize { let s = &h.entries[..]; s.len() }
#[verified(all_sizes)] #[ensures(result == 0)] //~ counterexample
fn whole_of_field_wrong(h: &Holder) -> usize { let s = &h.entries[..]; s.len() }

// Arrays: `len`
#[verified(all_sizes)] #[ensures(result == a.len())]
fn len_of_owned(a: Vec<u8>) -> usize { a.len() }
#[verified(all_sizes)] #[ensures(result == 0)] //~ counterexample
fn len_of_owned_wrong(a: Vec<u8>) -> usize { a.len() }

#[verified(all_sizes)] #[ensures(result == a.len())]
fn len_of_shared(a: &[u8]) -> usize { a.len() }
#[verified(all_sizes)] #[ensures(result == 0)] //~ counterexample
fn len_of_shared_wrong(a: &[u8]) -> usize { a.len() }

#[verified(all_sizes)] #[ensures(result == a.len())]
fn len_of_shared_vec(a: &Vec<u8>) -> usize { a.len() }
#[verified(all_sizes)] #[ensures(result == 0)] //~ counterexample
fn len_of_shared_vec_wrong(a: &Vec<u8>) -> usize { a.len() }

#[verified(all_sizes)] #[ensures(result == a.len())]
fn len_of_unique(a: &mut [u8]) -> usize { a.len() }
#[verified(all_sizes)] #[ensures(result == 0)] //~ counterexample
fn len_of_unique_wrong(a: &mut [u8]) -> usize { a.len() }

#[verified(all_sizes)] #[ensures(result == a.len())]
fn len_of_doubly_shared(a: &&[u8]) -> usize { a.len() }
#[verified(all_sizes)] #[ensures(result == 0)] //~ counterexample
fn len_of_doubly_shared_wrong(a: &&[u8]) -> usize { a.len() }

#[verified(all_sizes)] #[ensures(result == h.entries.len())]
fn len_of_field(h: &Holder) -> usize { h.entries.len() }
#[verified(all_sizes)] #[ensures(result == 0)] //~ counterexample
fn len_of_field_wrong(h: &Holder) -> usize { h.entries.len() }

// Arrays: `is_empty`
#[verified(all_sizes)] #[ensures(result == (a.len() == 0))]
fn is_empty_of_owned(a: Vec<u8>) -> bool { a.is_empty() }
#[verified(all_sizes)] #[ensures(result == (a.len() != 0))] //~ counterexample
fn is_empty_of_owned_wrong(a: Vec<u8>) -> bool { a.is_empty() }

#[verified(all_sizes)] #[ensures(result == (a.len() == 0))]
fn is_empty_of_shared(a: &[u8]) -> bool { a.is_empty() }
#[verified(all_sizes)] #[ensures(result == (a.len() != 0))] //~ counterexample
fn is_empty_of_shared_wrong(a: &[u8]) -> bool { a.is_empty() }

#[verified(all_sizes)] #[ensures(result == (a.len() == 0))]
fn is_empty_of_shared_vec(a: &Vec<u8>) -> bool { a.is_empty() }
#[verified(all_sizes)] #[ensures(result == (a.len() != 0))] //~ counterexample
fn is_empty_of_shared_vec_wrong(a: &Vec<u8>) -> bool { a.is_empty() }

#[verified(all_sizes)] #[ensures(result == (a.len() == 0))]
fn is_empty_of_unique(a: &mut [u8]) -> bool { a.is_empty() }
#[verified(all_sizes)] #[ensures(result == (a.len() != 0))] //~ counterexample
fn is_empty_of_unique_wrong(a: &mut [u8]) -> bool { a.is_empty() }

#[verified(all_sizes)] #[ensures(result == (a.len() == 0))]
fn is_empty_of_doubly_shared(a: &&[u8]) -> bool { a.is_empty() }
#[verified(all_sizes)] #[ensures(result == (a.len() != 0))] //~ counterexample
fn is_empty_of_doubly_shared_wrong(a: &&[u8]) -> bool { a.is_empty() }

#[verified(all_sizes)] #[ensures(result == (h.entries.len() == 0))]
fn is_empty_of_field(h: &Holder) -> bool { h.entries.is_empty() }
#[verified(all_sizes)] #[ensures(result == (h.entries.len() != 0))] //~ counterexample
fn is_empty_of_field_wrong(h: &Holder) -> bool { h.entries.is_empty() }

// Arrays: `get`
#[verified(all_sizes)] #[ensures(result == if i < a.len() { Some(a[i]) } else { None })]
fn get_of_owned(a: Vec<u8>, i: usize) -> Option<u8> { a.get(i).copied() }
#[verified(all_sizes)] #[ensures(result == if i <= a.len() { Some(a[i]) } else { None })] //~ counterexample
fn get_of_owned_wrong(a: Vec<u8>, i: usize) -> Option<u8> { a.get(i).copied() }

#[verified(all_sizes)] #[ensures(result == if i < a.len() { Some(a[i]) } else { None })]
fn get_of_shared(a: &[u8], i: usize) -> Option<u8> { a.get(i).copied() }
#[verified(all_sizes)] #[ensures(result == if i <= a.len() { Some(a[i]) } else { None })] //~ counterexample
fn get_of_shared_wrong(a: &[u8], i: usize) -> Option<u8> { a.get(i).copied() }

#[verified(all_sizes)] #[ensures(result == if i < a.len() { Some(a[i]) } else { None })]
fn get_of_shared_vec(a: &Vec<u8>, i: usize) -> Option<u8> { a.get(i).copied() }
#[verified(all_sizes)] #[ensures(result == if i <= a.len() { Some(a[i]) } else { None })] //~ counterexample
fn get_of_shared_vec_wrong(a: &Vec<u8>, i: usize) -> Option<u8> { a.get(i).copied() }

#[verified(all_sizes)] #[ensures(result == if i < a.len() { Some(a[i]) } else { None })]
fn get_of_unique(a: &mut [u8], i: usize) -> Option<u8> { a.get(i).copied() }
#[verified(all_sizes)] #[ensures(result == if i <= a.len() { Some(a[i]) } else { None })] //~ counterexample
fn get_of_unique_wrong(a: &mut [u8], i: usize) -> Option<u8> { a.get(i).copied() }

#[verified(all_sizes)] #[ensures(result == if i < a.len() { Some(a[i]) } else { None })]
fn get_of_doubly_shared(a: &&[u8], i: usize) -> Option<u8> { a.get(i).copied() }
#[verified(all_sizes)] #[ensures(result == if i <= a.len() { Some(a[i]) } else { None })] //~ counterexample
fn get_of_doubly_shared_wrong(a: &&[u8], i: usize) -> Option<u8> { a.get(i).copied() }

#[verified(all_sizes)] #[ensures(result == if i < h.entries.len() { Some(h.entries[i]) } else { None })]
fn get_of_field(h: &Holder, i: usize) -> Option<u8> { h.entries.get(i).copied() }
#[verified(all_sizes)] #[ensures(result == if i <= h.entries.len() { Some(h.entries[i]) } else { None })] //~ counterexample
fn get_of_field_wrong(h: &Holder, i: usize) -> Option<u8> { h.entries.get(i).copied() }

// Arrays: `first`
#[verified(all_sizes)] #[ensures(result == if a.len() > 0 { Some(a[0]) } else { None })]
fn first_of_owned(a: Vec<u8>) -> Option<u8> { a.first().copied() }
#[verified(all_sizes)] #[ensures(result == if a.len() > 0 { Some(a[a.len() - 1]) } else { None })] //~ counterexample
fn first_of_owned_wrong(a: Vec<u8>) -> Option<u8> { a.first().copied() }

#[verified(all_sizes)] #[ensures(result == if a.len() > 0 { Some(a[0]) } else { None })]
fn first_of_shared(a: &[u8]) -> Option<u8> { a.first().copied() }
#[verified(all_sizes)] #[ensures(result == if a.len() > 0 { Some(a[a.len() - 1]) } else { None })] //~ counterexample
fn first_of_shared_wrong(a: &[u8]) -> Option<u8> { a.first().copied() }

#[verified(all_sizes)] #[ensures(result == if a.len() > 0 { Some(a[0]) } else { None })]
fn first_of_shared_vec(a: &Vec<u8>) -> Option<u8> { a.first().copied() }
#[verified(all_sizes)] #[ensures(result == if a.len() > 0 { Some(a[a.len() - 1]) } else { None })] //~ counterexample
fn first_of_shared_vec_wrong(a: &Vec<u8>) -> Option<u8> { a.first().copied() }

#[verified(all_sizes)] #[ensures(result == if a.len() > 0 { Some(a[0]) } else { None })]
fn first_of_unique(a: &mut [u8]) -> Option<u8> { a.first().copied() }
#[verified(all_sizes)] #[ensures(result == if a.len() > 0 { Some(a[a.len() - 1]) } else { None })] //~ counterexample
fn first_of_unique_wrong(a: &mut [u8]) -> Option<u8> { a.first().copied() }

#[verified(all_sizes)] #[ensures(result == if a.len() > 0 { Some(a[0]) } else { None })]
fn first_of_doubly_shared(a: &&[u8]) -> Option<u8> { a.first().copied() }
#[verified(all_sizes)] #[ensures(result == if a.len() > 0 { Some(a[a.len() - 1]) } else { None })] //~ counterexample
fn first_of_doubly_shared_wrong(a: &&[u8]) -> Option<u8> { a.first().copied() }

#[verified(all_sizes)] #[ensures(result == if h.entries.len() > 0 { Some(h.entries[0]) } else { None })]
fn first_of_field(h: &Holder) -> Option<u8> { h.entries.first().copied() }
#[verified(all_sizes)] #[ensures(result == if h.entries.len() > 0 { Some(h.entries[h.entries.len() - 1]) } else { None })] //~ counterexample
fn first_of_field_wrong(h: &Holder) -> Option<u8> { h.entries.first().copied() }

// Arrays: `last`
#[verified(all_sizes)] #[ensures(result == if a.len() > 0 { Some(a[a.len() - 1]) } else { None })]
fn last_of_owned(a: Vec<u8>) -> Option<u8> { a.last().copied() }
#[verified(all_sizes)] #[ensures(result == if a.len() > 0 { Some(a[0]) } else { None })] //~ counterexample
fn last_of_owned_wrong(a: Vec<u8>) -> Option<u8> { a.last().copied() }

#[verified(all_sizes)] #[ensures(result == if a.len() > 0 { Some(a[a.len() - 1]) } else { None })]
fn last_of_shared(a: &[u8]) -> Option<u8> { a.last().copied() }
#[verified(all_sizes)] #[ensures(result == if a.len() > 0 { Some(a[0]) } else { None })] //~ counterexample
fn last_of_shared_wrong(a: &[u8]) -> Option<u8> { a.last().copied() }

#[verified(all_sizes)] #[ensures(result == if a.len() > 0 { Some(a[a.len() - 1]) } else { None })]
fn last_of_shared_vec(a: &Vec<u8>) -> Option<u8> { a.last().copied() }
#[verified(all_sizes)] #[ensures(result == if a.len() > 0 { Some(a[0]) } else { None })] //~ counterexample
fn last_of_shared_vec_wrong(a: &Vec<u8>) -> Option<u8> { a.last().copied() }

#[verified(all_sizes)] #[ensures(result == if a.len() > 0 { Some(a[a.len() - 1]) } else { None })]
fn last_of_unique(a: &mut [u8]) -> Option<u8> { a.last().copied() }
#[verified(all_sizes)] #[ensures(result == if a.len() > 0 { Some(a[0]) } else { None })] //~ counterexample
fn last_of_unique_wrong(a: &mut [u8]) -> Option<u8> { a.last().copied() }

#[verified(all_sizes)] #[ensures(result == if a.len() > 0 { Some(a[a.len() - 1]) } else { None })]
fn last_of_doubly_shared(a: &&[u8]) -> Option<u8> { a.last().copied() }
#[verified(all_sizes)] #[ensures(result == if a.len() > 0 { Some(a[0]) } else { None })] //~ counterexample
fn last_of_doubly_shared_wrong(a: &&[u8]) -> Option<u8> { a.last().copied() }

#[verified(all_sizes)] #[ensures(result == if h.entries.len() > 0 { Some(h.entries[h.entries.len() - 1]) } else { None })]
fn last_of_field(h: &Holder) -> Option<u8> { h.entries.last().copied() }
#[verified(all_sizes)] #[ensures(result == if h.entries.len() > 0 { Some(h.entries[0]) } else { None })] //~ counterexample
fn last_of_field_wrong(h: &Holder) -> Option<u8> { h.entries.last().copied() }

// Arrays: `contains`
#[verified(all_sizes)] #[ensures(result == exists(|k: usize| k < a.len() && a[k] == x))]
fn contains_of_owned(a: Vec<u8>, x: u8) -> bool { a.contains(&x) }
#[verified(all_sizes)] #[ensures(result == exists(|k: usize| k + 1 < a.len() && a[k] == x))] //~ counterexample
fn contains_of_owned_wrong(a: Vec<u8>, x: u8) -> bool { a.contains(&x) }

#[verified(all_sizes)] #[ensures(result == exists(|k: usize| k < a.len() && a[k] == x))]
fn contains_of_shared(a: &[u8], x: u8) -> bool { a.contains(&x) }
#[verified(all_sizes)] #[ensures(result == exists(|k: usize| k + 1 < a.len() && a[k] == x))] //~ counterexample
fn contains_of_shared_wrong(a: &[u8], x: u8) -> bool { a.contains(&x) }

#[verified(all_sizes)] #[ensures(result == exists(|k: usize| k < a.len() && a[k] == x))]
fn contains_of_shared_vec(a: &Vec<u8>, x: u8) -> bool { a.contains(&x) }
#[verified(all_sizes)] #[ensures(result == exists(|k: usize| k + 1 < a.len() && a[k] == x))] //~ counterexample
fn contains_of_shared_vec_wrong(a: &Vec<u8>, x: u8) -> bool { a.contains(&x) }

#[verified(all_sizes)] #[ensures(result == exists(|k: usize| k < a.len() && a[k] == x))]
fn contains_of_unique(a: &mut [u8], x: u8) -> bool { a.contains(&x) }
#[verified(all_sizes)] #[ensures(result == exists(|k: usize| k + 1 < a.len() && a[k] == x))] //~ counterexample
fn contains_of_unique_wrong(a: &mut [u8], x: u8) -> bool { a.contains(&x) }

#[verified(all_sizes)] #[ensures(result == exists(|k: usize| k < a.len() && a[k] == x))]
fn contains_of_doubly_shared(a: &&[u8], x: u8) -> bool { a.contains(&x) }
#[verified(all_sizes)] #[ensures(result == exists(|k: usize| k + 1 < a.len() && a[k] == x))] //~ counterexample
fn contains_of_doubly_shared_wrong(a: &&[u8], x: u8) -> bool { a.contains(&x) }

#[verified(all_sizes)] #[ensures(result == exists(|k: usize| k < h.entries.len() && h.entries[k] == x))]
fn contains_of_field(h: &Holder, x: u8) -> bool { h.entries.contains(&x) }
#[verified(all_sizes)] #[ensures(result == exists(|k: usize| k + 1 < h.entries.len() && h.entries[k] == x))] //~ counterexample
fn contains_of_field_wrong(h: &Holder, x: u8) -> bool { h.entries.contains(&x) }

// Arrays: `swap`
#[verified(all_sizes)] #[requires(i < a.len() && j < a.len())] #[ensures(result.len() == a.len() && forall(|k: usize| implies(k < result.len(), result[k] == a[if k == i { j } else if k == j { i } else { k }])))]
fn swap_of_owned(mut a: Vec<u8>, i: usize, j: usize) -> Vec<u8> { a.swap(i, j); a }
#[verified(all_sizes)] #[requires(i < a.len() && j < a.len())] #[ensures(result.len() == a.len() && forall(|k: usize| implies(k < result.len(), result[k] == a[if k == i { j } else if k == j { j } else { k }])))] //~ counterexample
fn swap_of_owned_wrong(mut a: Vec<u8>, i: usize, j: usize) -> Vec<u8> { a.swap(i, j); a }

#[verified(all_sizes)] #[requires(i < a.len() && j < a.len())] #[ensures(a.len() == old(a).len() && forall(|k: usize| implies(k < a.len(), a[k] == old(a)[if k == i { j } else if k == j { i } else { k }])))]
fn swap_of_unique(a: &mut [u8], i: usize, j: usize) { a.swap(i, j); }
#[verified(all_sizes)] #[requires(i < a.len() && j < a.len())] #[ensures(a.len() == old(a).len() && forall(|k: usize| implies(k < a.len(), a[k] == old(a)[if k == i { j } else if k == j { j } else { k }])))] //~ counterexample
fn swap_of_unique_wrong(a: &mut [u8], i: usize, j: usize) { a.swap(i, j); }

#[verified(all_sizes)] #[requires(i < h.entries.len() && j < h.entries.len())] #[ensures(h.entries.len() == old(h.entries).len() && forall(|k: usize| implies(k < h.entries.len(), h.entries[k] == old(h.entries)[if k == i { j } else if k == j { i } else { k }])))]
fn swap_of_field(h: &mut Holder, i: usize, j: usize) { h.entries.swap(i, j); }
#[verified(all_sizes)] #[requires(i < h.entries.len() && j < h.entries.len())] #[ensures(h.entries.len() == old(h.entries).len() && forall(|k: usize| implies(k < h.entries.len(), h.entries[k] == old(h.entries)[if k == i { j } else if k == j { j } else { k }])))] //~ counterexample
fn swap_of_field_wrong(h: &mut Holder, i: usize, j: usize) { h.entries.swap(i, j); }

// Arrays: `fill`
#[verified(all_sizes)] #[ensures(result.len() == a.len() && forall(|k: usize| implies(k < result.len(), result[k] == 7)))]
fn fill_of_owned(mut a: Vec<u8>) -> Vec<u8> { a.fill(7); a }
#[verified(all_sizes)] #[ensures(result.len() == a.len() && forall(|k: usize| implies(k < result.len(), result[k] == a[k])))] //~ counterexample
fn fill_of_owned_wrong(mut a: Vec<u8>) -> Vec<u8> { a.fill(7); a }

#[verified(all_sizes)] #[ensures(a.len() == old(a).len() && forall(|k: usize| implies(k < a.len(), a[k] == 7)))]
fn fill_of_unique(a: &mut [u8]) { a.fill(7); }
#[verified(all_sizes)] #[ensures(a.len() == old(a).len() && forall(|k: usize| implies(k < a.len(), a[k] == old(a)[k])))] //~ counterexample
fn fill_of_unique_wrong(a: &mut [u8]) { a.fill(7); }

#[verified(all_sizes)] #[ensures(h.entries.len() == old(h.entries).len() && forall(|k: usize| implies(k < h.entries.len(), h.entries[k] == 7)))]
fn fill_of_field(h: &mut Holder) { h.entries.fill(7); }
#[verified(all_sizes)] #[ensures(h.entries.len() == old(h.entries).len() && forall(|k: usize| implies(k < h.entries.len(), h.entries[k] == old(h.entries)[k])))] //~ counterexample
fn fill_of_field_wrong(h: &mut Holder) { h.entries.fill(7); }

// Arrays: `reverse`
#[verified(all_sizes)] #[ensures(result.len() == a.len() && forall(|k: usize| implies(k < result.len(), result[k] == a[result.len() - 1 - k])))]
fn reverse_of_owned(mut a: Vec<u8>) -> Vec<u8> { a.reverse(); a }
#[verified(all_sizes)] #[ensures(result.len() == a.len() && forall(|k: usize| implies(k < result.len(), result[k] == a[k])))] //~ counterexample
fn reverse_of_owned_wrong(mut a: Vec<u8>) -> Vec<u8> { a.reverse(); a }

#[verified(all_sizes)] #[ensures(a.len() == old(a).len() && forall(|k: usize| implies(k < a.len(), a[k] == old(a)[a.len() - 1 - k])))]
fn reverse_of_unique(a: &mut [u8]) { a.reverse(); }
#[verified(all_sizes)] #[ensures(a.len() == old(a).len() && forall(|k: usize| implies(k < a.len(), a[k] == old(a)[k])))] //~ counterexample
fn reverse_of_unique_wrong(a: &mut [u8]) { a.reverse(); }

#[verified(all_sizes)] #[ensures(h.entries.len() == old(h.entries).len() && forall(|k: usize| implies(k < h.entries.len(), h.entries[k] == old(h.entries)[h.entries.len() - 1 - k])))]
fn reverse_of_field(h: &mut Holder) { h.entries.reverse(); }
#[verified(all_sizes)] #[ensures(h.entries.len() == old(h.entries).len() && forall(|k: usize| implies(k < h.entries.len(), h.entries[k] == old(h.entries)[k])))] //~ counterexample
fn reverse_of_field_wrong(h: &mut Holder) { h.entries.reverse(); }

// Arrays: `to_vec`
#[verified(all_sizes)] #[ensures(result == a)]
fn to_vec_of_owned(a: Vec<u8>) -> Vec<u8> { a.to_vec() }
#[verified(all_sizes)] #[ensures(result.len() == 0)] //~ counterexample
fn to_vec_of_owned_wrong(a: Vec<u8>) -> Vec<u8> { a.to_vec() }

#[verified(all_sizes)] #[ensures(result == a)]
fn to_vec_of_shared(a: &[u8]) -> Vec<u8> { a.to_vec() }
#[verified(all_sizes)] #[ensures(result.len() == 0)] //~ counterexample
fn to_vec_of_shared_wrong(a: &[u8]) -> Vec<u8> { a.to_vec() }

#[verified(all_sizes)] #[ensures(result == a)]
fn to_vec_of_shared_vec(a: &Vec<u8>) -> Vec<u8> { a.to_vec() }
#[verified(all_sizes)] #[ensures(result.len() == 0)] //~ counterexample
fn to_vec_of_shared_vec_wrong(a: &Vec<u8>) -> Vec<u8> { a.to_vec() }

#[verified(all_sizes)] #[ensures(result == a)]
fn to_vec_of_unique(a: &mut [u8]) -> Vec<u8> { a.to_vec() }
#[verified(all_sizes)] #[ensures(result.len() == 0)] //~ counterexample
fn to_vec_of_unique_wrong(a: &mut [u8]) -> Vec<u8> { a.to_vec() }

#[verified(all_sizes)] #[ensures(result == a)]
fn to_vec_of_doubly_shared(a: &&[u8]) -> Vec<u8> { a.to_vec() }
#[verified(all_sizes)] #[ensures(result.len() == 0)] //~ counterexample
fn to_vec_of_doubly_shared_wrong(a: &&[u8]) -> Vec<u8> { a.to_vec() }

#[verified(all_sizes)] #[ensures(result == h.entries)]
fn to_vec_of_field(h: &Holder) -> Vec<u8> { h.entries.to_vec() }
#[verified(all_sizes)] #[ensures(result.len() == 0)] //~ counterexample
fn to_vec_of_field_wrong(h: &Holder) -> Vec<u8> { h.entries.to_vec() }

// Arrays: `clone`
#[verified(all_sizes)] #[ensures(result == a)]
fn clone_of_owned(a: Vec<u8>) -> Vec<u8> { a.clone() }
#[verified(all_sizes)] #[ensures(result.len() == 0)] //~ counterexample
fn clone_of_owned_wrong(a: Vec<u8>) -> Vec<u8> { a.clone() }

#[verified(all_sizes)] #[ensures(result == a)]
fn clone_of_shared(a: &Vec<u8>) -> Vec<u8> { a.clone() }
#[verified(all_sizes)] #[ensures(result.len() == 0)] //~ counterexample
fn clone_of_shared_wrong(a: &Vec<u8>) -> Vec<u8> { a.clone() }

#[verified(all_sizes)] #[ensures(result == a)]
fn clone_of_unique(a: &mut Vec<u8>) -> Vec<u8> { a.clone() }
#[verified(all_sizes)] #[ensures(result.len() == 0)] //~ counterexample
fn clone_of_unique_wrong(a: &mut Vec<u8>) -> Vec<u8> { a.clone() }

#[verified(all_sizes)] #[ensures(result == a)]
fn clone_of_doubly_shared(a: &&Vec<u8>) -> Vec<u8> { (*a).clone() }
#[verified(all_sizes)] #[ensures(result.len() == 0)] //~ counterexample
fn clone_of_doubly_shared_wrong(a: &&Vec<u8>) -> Vec<u8> { (*a).clone() }

#[verified(all_sizes)] #[ensures(result == a.entries)]
fn clone_of_field(a: &Holder) -> Vec<u8> { a.entries.clone() }
#[verified(all_sizes)] #[ensures(result.len() == 0)] //~ counterexample
fn clone_of_field_wrong(a: &Holder) -> Vec<u8> { a.entries.clone() }

// Arrays: `==`
#[verified(all_sizes)] #[ensures(result == (a.len() == b.len() && forall(|k: usize| implies(k < a.len(), a[k] == b[k]))))]
fn equality_of_owned(a: Vec<u8>, b: Vec<u8>) -> bool { a == b }
#[verified(all_sizes)] #[ensures(result == (a.len() <= b.len() && forall(|k: usize| implies(k < a.len(), a[k] == b[k]))))] //~ counterexample
fn equality_of_owned_wrong(a: Vec<u8>, b: Vec<u8>) -> bool { a == b }

#[verified(all_sizes)] #[ensures(result == (a.len() == b.len() && forall(|k: usize| implies(k < a.len(), a[k] == b[k]))))]
fn equality_of_shared(a: &[u8], b: &[u8]) -> bool { a == b }
#[verified(all_sizes)] #[ensures(result == (a.len() <= b.len() && forall(|k: usize| implies(k < a.len(), a[k] == b[k]))))] //~ counterexample
fn equality_of_shared_wrong(a: &[u8], b: &[u8]) -> bool { a == b }

#[verified(all_sizes)] #[ensures(result == (a.len() == b.len() && forall(|k: usize| implies(k < a.len(), a[k] == b[k]))))]
fn equality_of_unique(a: &mut [u8], b: &mut [u8]) -> bool { a == b }
#[verified(all_sizes)] #[ensures(result == (a.len() <= b.len() && forall(|k: usize| implies(k < a.len(), a[k] == b[k]))))] //~ counterexample
fn equality_of_unique_wrong(a: &mut [u8], b: &mut [u8]) -> bool { a == b }

#[verified(all_sizes)] #[ensures(result == (a.len() == b.len() && forall(|k: usize| implies(k < a.len(), a[k] == b[k]))))]
fn equality_of_doubly_shared(a: &&[u8], b: &&[u8]) -> bool { a == b }
#[verified(all_sizes)] #[ensures(result == (a.len() <= b.len() && forall(|k: usize| implies(k < a.len(), a[k] == b[k]))))] //~ counterexample
fn equality_of_doubly_shared_wrong(a: &&[u8], b: &&[u8]) -> bool { a == b }

#[verified(all_sizes)] #[ensures(result == (a.len() == b.len() && forall(|k: usize| implies(k < a.len(), a[k] == b[k]))))]
fn equality_of_vec_and_slice(a: &Vec<u8>, b: &[u8]) -> bool { a == b }
#[verified(all_sizes)] #[ensures(result == (a.len() <= b.len() && forall(|k: usize| implies(k < a.len(), a[k] == b[k]))))] //~ counterexample
fn equality_of_vec_and_slice_wrong(a: &Vec<u8>, b: &[u8]) -> bool { a == b }

#[verified(all_sizes)] #[ensures(result == (a.entries.len() == b.entries.len() && forall(|k: usize| implies(k < a.entries.len(), a.entries[k] == b.entries[k]))))]
fn equality_of_field(a: &Holder, b: &Holder) -> bool { a.entries == b.entries }
#[verified(all_sizes)] #[ensures(result == (a.entries.len() <= b.entries.len() && forall(|k: usize| implies(k < a.entries.len(), a.entries[k] == b.entries[k]))))] //~ counterexample
fn equality_of_field_wrong(a: &Holder, b: &Holder) -> bool { a.entries == b.entries }

// Arrays: `a[i]`, `swap`
#[verified(all_sizes)] #[requires(i < a.len())]
fn read_in_bounds(a: &[u8], i: usize) -> u8 { a[i] }
#[verified(all_sizes)] #[requires(i <= a.len())]
fn read_in_bounds_wrong(a: &[u8], i: usize) -> u8 { a[i] } //~ counterexample

#[verified(all_sizes)] #[requires(i < a.len())]
fn write_in_bounds(a: &mut [bool], i: usize) { a[i] = true; }
#[verified(all_sizes)] #[requires(i <= a.len())]
fn write_in_bounds_wrong(a: &mut [bool], i: usize) { a[i] = true; } //~ counterexample

#[verified(all_sizes)] #[requires(i < a.len())]
fn swap_in_bounds(a: &mut [u8], i: usize) { a.swap(i, i); }
#[verified(all_sizes)] #[requires(i <= a.len())]
fn swap_in_bounds_wrong(a: &mut [u8], i: usize) { a.swap(i, i); } //~ counterexample
