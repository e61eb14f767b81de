//! Each statement, control form and pattern, in a right program and its wrong twin.
use tarski::prelude::*;
const SEVEN: u8 = 7;
struct Pair { a: u8, b: u8 }

// Statements: `let`
#[verified(all_sizes)] #[ensures(result == x / 2 + 1)]
fn binding(x: u8) -> u8 { let y = x; let x = 1; let z: u8; z = y / 2 + x; z }
#[verified(all_sizes)] #[ensures(result == 1)] //~ counterexample
fn binding_wrong(x: u8) -> u8 { let y = x; let x = 1; let z: u8; z = y / 2 + x; z }

// Statements: `let`, `else`
#[verified(all_sizes)] #[ensures(result == if o.is_some() { o.unwrap() } else { 9 })]
fn let_else(o: Option<u8>) -> u8 { let Some(x) = o else { return 9 }; x }
#[verified(all_sizes)] #[ensures(result == if o.is_some() { o.unwrap() } else { 0 })] //~ counterexample
fn let_else_wrong(o: Option<u8>) -> u8 { let Some(x) = o else { return 9 }; x }

#[verified(all_sizes)] #[ensures(result == (b, a))]
fn assignment_to_a_tuple(mut a: u8, mut b: u8) -> (u8, u8) { (a, b) = (b, a); (a, b) }
#[verified(all_sizes)] #[ensures(result == (b, b))] //~ counterexample
fn assignment_to_a_tuple_wrong(mut a: u8, mut b: u8) -> (u8, u8) { (a, b) = (b, a); (a, b) }

// Statements: `use`
#[verified(all_sizes)] #[ensures(result == if a < 3 { a } else { 3 })]
fn import(a: u8) -> u8 { use std::cmp::min as max; max(a, 3) }
#[verified(all_sizes)] #[ensures(result == if a > 3 { a } else { 3 })] //~ counterexample
fn import_wrong(a: u8) -> u8 { use std::cmp::min as max; max(a, 3) }

// Statements: `const`
#[verified(all_sizes)] #[ensures(result == 8)]
fn constant() -> u8 { const SEVEN: u8 = 8; SEVEN }
#[verified(all_sizes)] #[ensures(result == 7)] //~ counterexample
fn constant_wrong() -> u8 { const SEVEN: u8 = 8; SEVEN }

// Statements: `type`
#[verified(all_sizes)] #[ensures(result == x % 256)]
fn alias(x: u16) -> u16 { type T = u8; x as T as u16 }
#[verified(all_sizes)] #[ensures(result == x)] //~ counterexample
fn alias_wrong(x: u16) -> u16 { type T = u8; x as T as u16 }

// Control: `if`
#[verified(all_sizes)] #[ensures(result == (x / 5).min(2))]
fn branch(x: u8) -> u8 { if x > 9 { 2 } else if x > 4 { 1 } else { 0 } }
#[verified(all_sizes)] #[ensures(result == (x / 4).min(2))] //~ counterexample
fn branch_wrong(x: u8) -> u8 { if x > 9 { 2 } else if x > 4 { 1 } else { 0 } }

// Control: `if let`
#[verified(all_sizes)] #[ensures(result == (o.is_some() && o != Some(0)))]
fn if_let(o: Option<u8>) -> bool { if let Some(x) = o { x > 0 } else { false } }
#[verified(all_sizes)] #[ensures(result == (o.is_some() && o != Some(1)))] //~ counterexample
fn if_let_wrong(o: Option<u8>) -> bool { if let Some(x) = o { x > 0 } else { false } }

// Control: `match`
#[verified(all_sizes)] #[ensures(result == if x <= 5 { 1 } else if x < 10 { 2 } else { 3 })]
fn first_arm_wins(x: u8) -> u8 { match x { 0..=5 => 1, 3..=9 => 2, _ => 3 } }
#[verified(all_sizes)] #[ensures(result == if x < 5 { 1 } else if x < 10 { 2 } else { 3 })] //~ counterexample
fn first_arm_wins_wrong(x: u8) -> u8 { match x { 0..=5 => 1, 3..=9 => 2, _ => 3 } }

// Control: `while`
#[verified(all_sizes)] #[ensures(result == n)]
fn while_loop(n: u8) -> u8 { let mut i = 0; #[invariant(i <= n)] #[variant(n - i)] while i < n { i += 1; } i }
#[verified(all_sizes)] #[ensures(result == 0)] //~ counterexample
fn while_loop_wrong(n: u8) -> u8 { let mut i = 0; #[invariant(i <= n)] #[variant(n - i)] while i < n { i += 1; } i }

#[verified(all_sizes)]
fn while_ends(mut n: u8) { #[variant(n)] while n > 0 { n -= 1; } }
#[verified(all_sizes)]
fn while_ends_wrong(mut n: u8) { #[variant(n)] while n > 0 { n -= 0; } } //~ counterexample

// Control: `while let`
#[verified(all_sizes)] #[ensures(v.len() == 0)]
fn while_let(v: &mut Vec<u8>) { #[variant(v.len())] while let Some(_) = v.pop() {} }
#[verified(all_sizes)] #[ensures(v.len() == 1)] //~ counterexample
fn while_let_wrong(v: &mut Vec<u8>) { #[variant(v.len())] while let Some(_) = v.pop() {} }

// Control: `loop`, `break`
#[verified(all_sizes)] #[ensures(result == n)]
fn break_with_a_value(n: u8) -> u8 { let mut i = 0; #[invariant(i <= n)] #[variant(n - i)] loop { if i == n { break i; } i += 1; } }
#[verified(all_sizes)] #[ensures(result == 0)] //~ counterexample
fn break_with_a_value_wrong(n: u8) -> u8 { let mut i = 0; #[invariant(i <= n)] #[variant(n - i)] loop { if i == n { break i; } i += 1; } }

#[verified(all_sizes)]
fn loop_ends(mut n: u8) { #[variant(n)] loop { if n == 0 { break; } n -= 1; } }
#[verified(all_sizes)]
fn loop_ends_wrong(mut n: u8) { #[variant(n)] loop { if n == 0 { break; } n -= 0; } } //~ counterexample

#[verified(all_sizes)] #[ensures(result == if p { 1 } else { 2 })]
fn labels(p: bool) -> u8 { #[variant(0)] 'outer: loop { #[variant(0)] loop { if p { break 'outer 1; } break; } break 2; } }
#[verified(all_sizes)] #[ensures(result == if p { 2 } else { 2 })] //~ counterexample
fn labels_wrong(p: bool) -> u8 { #[variant(0)] 'outer: loop { #[variant(0)] loop { if p { break 'outer 1; } break; } break 2; } }

#[verified(all_sizes)] #[ensures(result == if p { 1 } else { 2 })]
fn labelled_block(p: bool) -> u8 { 'b: { if p { break 'b 1; } 2 } }
#[verified(all_sizes)] #[ensures(result == if p { 2 } else { 2 })] //~ counterexample
fn labelled_block_wrong(p: bool) -> u8 { 'b: { if p { break 'b 1; } 2 } }

// Control: `for`, `continue`
#[verified(all_sizes)] #[ensures(result == if n > 2 { n - 1 } else { n })]
fn skip_a_round(n: u8) -> u8 { let mut c = 0; #[invariant(c == if i > 2 { i - 1 } else { i })] for i in 0..n { if i == 2 { continue; } c += 1; } c }
#[verified(all_sizes)] #[ensures(result == if n > 3 { n - 1 } else { n })] //~ counterexample
fn skip_a_round_wrong(n: u8) -> u8 { let mut c = 0; #[invariant(c == if i > 2 { i - 1 } else { i })] for i in 0..n { if i == 2 { continue; } c += 1; } c }

// Control: `return`
#[verified(all_sizes)] #[ensures(result == if p { 1 } else { 2 })]
fn early_return(p: bool) -> u8 { if p { return 1; } 2 }
#[verified(all_sizes)] #[ensures(result == if p { 2 } else { 2 })] //~ counterexample
fn early_return_wrong(p: bool) -> u8 { if p { return 1; } 2 }

// Control: `?`, `Option`
#[verified(all_sizes)] #[ensures(result == if o.is_some() { Some(o.unwrap() / 2) } else { None })]
fn question_mark(o: Option<u8>) -> Option<u8> { Some(o? / 2) }
#[verified(all_sizes)] #[ensures(result == if o.is_some() { Some(o.unwrap() / 2) } else { Some(0) })] //~ counterexample
fn question_mark_wrong(o: Option<u8>) -> Option<u8> { Some(o? / 2) }

// `for` over: `a..b`
#[verified(all_sizes)] #[requires(a < b)] #[ensures(result == b - 1)]
fn range(a: u8, b: u8) -> u8 { let mut last = 0; #[invariant(i == a || last == i - 1)] for i in a..b { last = i; } last }
#[verified(all_sizes)] #[requires(a < b)] #[ensures(result == b)] //~ counterexample
fn range_wrong(a: u8, b: u8) -> u8 { let mut last = 0; #[invariant(i == a || last == i - 1)] for i in a..b { last = i; } last }

// `for` over: `a..=b`
#[verified(all_sizes)] #[requires(a <= b)] #[ensures(result == b)]
fn inclusive_range(a: u8, b: u8) -> u8 { let mut last = 0; #[invariant(i == a || last == i - 1)] for i in a..=b { last = i; } last }
#[verified(all_sizes)] #[requires(a <= b)] #[ensures(result == b - 1)] //~ counterexample
fn inclusive_range_wrong(a: u8, b: u8) -> u8 { let mut last = 0; #[invariant(i == a || last == i - 1)] for i in a..=b { last = i; } last }

// `for` over: `.rev()`
#[verified(all_sizes)] #[requires(a < b)] #[ensures(result == a)]
fn reversed_range(a: u8, b: u8) -> u8 { let mut last = 0; #[invariant(i == b - 1 || last == i + 1)] for i in (a..b).rev() { last = i; } last }
#[verified(all_sizes)] #[requires(a < b)] #[ensures(result == b - 1)] //~ counterexample
fn reversed_range_wrong(a: u8, b: u8) -> u8 { let mut last = 0; #[invariant(i == b - 1 || last == i + 1)] for i in (a..b).rev() { last = i; } last }

#[verified(all_sizes)] #[requires(a <= b)] #[ensures(result == a)]
fn reversed_inclusive_range(a: i8, b: i8) -> i8 { let mut last = 0; #[invariant(i == b || last == i + 1)] for i in (a..=b).rev() { last = i; } last }
#[verified(all_sizes)] #[requires(a <= b)] #[ensures(result == b)] //~ counterexample
fn reversed_inclusive_range_wrong(a: i8, b: i8) -> i8 { let mut last = 0; #[invariant(i == b || last == i + 1)] for i in (a..=b).rev() { last = i; } last }

// `for` over: `Vec`
#[verified(all_sizes)] #[requires(a.len() > 0 && forall(|k: usize| implies(k < a.len(), a[k] < 9)))]
fn slice(a: &[u8]) { for &x in a { assert!(x < 9); } }
#[verified(all_sizes)] #[requires(a.len() > 0 && forall(|k: usize| implies(k < a.len(), a[k] < 9)))]
fn slice_wrong(a: &[u8]) { for &x in a { assert!(x < 8); } } //~ counterexample

#[verified(all_sizes)] #[requires(a.len() > 0 && forall(|k: usize| implies(k < a.len(), a[k] < 9)))]
fn owned_vec(a: Vec<u8>) { for x in a { assert!(x < 9); } }
#[verified(all_sizes)] #[requires(a.len() > 0 && forall(|k: usize| implies(k < a.len(), a[k] < 9)))]
fn owned_vec_wrong(a: Vec<u8>) { for x in a { assert!(x < 8); } } //~ counterexample

#[verified(all_sizes)] #[requires(a.len() > 0 && forall(|k: usize| implies(k < a.len(), a[k] < 9)))]
fn borrowed_vec(a: Vec<u8>) { for &x in &a { assert!(x < 9); } }
#[verified(all_sizes)] #[requires(a.len() > 0 && forall(|k: usize| implies(k < a.len(), a[k] < 9)))]
fn borrowed_vec_wrong(a: Vec<u8>) { for &x in &a { assert!(x < 8); } } //~ counterexample

// `for` over: `.iter()`
#[verified(all_sizes)] #[requires(a.len() > 0 && forall(|k: usize| implies(k < a.len(), a[k] < 9)))]
fn iter(a: &[u8]) { for &x in a.iter() { assert!(x < 9); } }
#[verified(all_sizes)] #[requires(a.len() > 0 && forall(|k: usize| implies(k < a.len(), a[k] < 9)))]
fn iter_wrong(a: &[u8]) { for &x in a.iter() { assert!(x < 8); } } //~ counterexample

// `for` over: `.copied()`
#[verified(all_sizes)] #[requires(a.len() > 0 && forall(|k: usize| implies(k < a.len(), a[k] < 9)))]
fn copied(a: &[u8]) { for x in a.iter().copied() { assert!(x < 9); } }
#[verified(all_sizes)] #[requires(a.len() > 0 && forall(|k: usize| implies(k < a.len(), a[k] < 9)))]
fn copied_wrong(a: &[u8]) { for x in a.iter().copied() { assert!(x < 8); } } //~ counterexample

#[verified(all_sizes)] #[requires(a.len() > 0 && forall(|k: usize| implies(k < a.len(), a[k] < 9)))]
fn reversed_entries(a: &Vec<u8>) { for x in a.iter().rev().copied() { assert!(x < 9); } }
#[verified(all_sizes)] #[requires(a.len() > 0 && forall(|k: usize| implies(k < a.len(), a[k] < 9)))]
fn reversed_entries_wrong(a: &Vec<u8>) { for x in a.iter().rev().copied() { assert!(x < 8); } } //~ counterexample

// `for` over: `.enumerate()`
#[verified(all_sizes)] #[requires(a.len() > 0)] #[ensures(result == a[a.len() - 1])]
fn enumerate(a: &[u8]) -> u8 { let mut last = 0; #[invariant(i == 0 || last == a[i - 1])] for (i, &x) in a.iter().enumerate() { last = x; } last }
#[verified(all_sizes)] #[requires(a.len() > 0)] #[ensures(result == a[0])] //~ counterexample
fn enumerate_wrong(a: &[u8]) -> u8 { let mut last = 0; #[invariant(i == 0 || last == a[i - 1])] for (i, &x) in a.iter().enumerate() { last = x; } last }

#[verified(all_sizes)] #[requires(a.len() > 0)] #[ensures(result == a[0])]
fn enumerate_then_reverse(a: &[u8]) -> u8 { let mut last = 0; #[invariant(i == a.len() - 1 || last == a[i + 1])] for (i, &x) in a.iter().enumerate().rev() { last = x; } last }
#[verified(all_sizes)] #[requires(a.len() > 0)] #[ensures(result == a[a.len() - 1])] //~ counterexample
fn enumerate_then_reverse_wrong(a: &[u8]) -> u8 { let mut last = 0; #[invariant(i == a.len() - 1 || last == a[i + 1])] for (i, &x) in a.iter().enumerate().rev() { last = x; } last }

#[verified(all_sizes)] #[requires(a.len() > 0)] #[ensures(result == a[0])]
fn reverse_then_enumerate(a: &[u8]) -> u8 { let mut last = 0; #[invariant(i == 0 || last == a[a.len() - i])] for (i, &x) in a.iter().rev().enumerate() { last = x; } last }
#[verified(all_sizes)] #[requires(a.len() > 0)] #[ensures(result == a[a.len() - 1])] //~ counterexample
fn reverse_then_enumerate_wrong(a: &[u8]) -> u8 { let mut last = 0; #[invariant(i == 0 || last == a[a.len() - i])] for (i, &x) in a.iter().rev().enumerate() { last = x; } last }

// `for` over: `.iter_mut()`
#[verified(all_sizes)] #[ensures(forall(|k: usize| implies(k < a.len(), a[k] == 1)))]
fn iter_mut(a: &mut [u8]) { #[invariant(forall(|k: usize| implies(k < i, a[k] == 1)))] for (i, x) in a.iter_mut().enumerate() { *x = 1; } }
#[verified(all_sizes)] #[ensures(forall(|k: usize| implies(k < a.len(), a[k] == old(a)[k])))] //~ counterexample
fn iter_mut_wrong(a: &mut [u8]) { #[invariant(forall(|k: usize| implies(k < i, a[k] == 1)))] for (i, x) in a.iter_mut().enumerate() { *x = 1; } }

#[verified(all_sizes)] #[ensures(a.len() == old(a.len()))]
fn unique_borrow_of_a_vec(a: &mut Vec<u8>) { for x in &mut *a { *x = 1; } }
#[verified(all_sizes)] #[ensures(a == old(a))] //~ counterexample
fn unique_borrow_of_a_vec_wrong(a: &mut Vec<u8>) { for x in &mut *a { *x = 1; } }

// `for` over: `set.iter()`
#[verified(all_sizes)] #[ensures(result == s)]
fn members(s: &Set) -> Set { let mut t = Set::empty(s.size()); #[remaining(h)] #[invariant(t == s - h)] for x in s.iter() { t.insert(x); } t }
#[verified(all_sizes)] #[ensures(result == top())] //~ counterexample
fn members_wrong(s: &Set) -> Set { let mut t = Set::empty(s.size()); #[remaining(h)] #[invariant(t == s - h)] for x in s.iter() { t.insert(x); } t }

// `for` over: `p.points()`
#[verified(all_sizes)] #[ensures(result == top())]
fn points(p: &Map) -> Set { let mut t = Set::empty(p.size()); #[remaining(h)] #[invariant(t == !h)] for x in p.points() { t.insert(x); } t }
#[verified(all_sizes)] #[ensures(result == bot())] //~ counterexample
fn points_wrong(p: &Map) -> Set { let mut t = Set::empty(p.size()); #[remaining(h)] #[invariant(t == !h)] for x in p.points() { t.insert(x); } t }

// Patterns: `_`
#[verified(all_sizes)] #[ensures(result == (x == -3))]
fn literal(x: i8) -> bool { match x { -3 => true, _ => false } }
#[verified(all_sizes)] #[ensures(result == (x == 3))] //~ counterexample
fn literal_wrong(x: i8) -> bool { match x { -3 => true, _ => false } }

#[verified(all_sizes)] #[ensures(result == (x == 7))]
fn constant_pattern(x: u8) -> bool { match x { SEVEN => true, _ => false } }
#[verified(all_sizes)] #[ensures(result == (true))] //~ counterexample
fn constant_pattern_wrong(x: u8) -> bool { match x { SEVEN => true, _ => false } }

#[verified(all_sizes)] #[ensures(result == (2 <= x && x < 5))]
fn half_open_range(x: u8) -> bool { match x { 2..5 => true, _ => false } }
#[verified(all_sizes)] #[ensures(result == (2 <= x && x <= 5))] //~ counterexample
fn half_open_range_wrong(x: u8) -> bool { match x { 2..5 => true, _ => false } }

#[verified(all_sizes)] #[ensures(result == (-2 <= x && x <= 5))]
fn closed_range(x: i8) -> bool { match x { -2..=5 => true, _ => false } }
#[verified(all_sizes)] #[ensures(result == (-2 <= x && x < 5))] //~ counterexample
fn closed_range_wrong(x: i8) -> bool { match x { -2..=5 => true, _ => false } }

#[verified(all_sizes)] #[ensures(result == (x >= 200))]
fn open_range(x: u8) -> bool { match x { 200.. => true, _ => false } }
#[verified(all_sizes)] #[ensures(result == (x > 200))] //~ counterexample
fn open_range_wrong(x: u8) -> bool { match x { 200.. => true, _ => false } }

#[verified(all_sizes)] #[ensures(result == (x.0 == 1 && x.1))]
fn tuple(x: (u8, bool)) -> bool { match x { (1, true) => true, _ => false } }
#[verified(all_sizes)] #[ensures(result == (x.0 == 1 || x.1))] //~ counterexample
fn tuple_wrong(x: (u8, bool)) -> bool { match x { (1, true) => true, _ => false } }

#[verified(all_sizes)] #[ensures(result == (x.b == 1))]
fn struct_pattern(x: &Pair) -> bool { match x { Pair { b: 1, .. } => true, _ => false } }
#[verified(all_sizes)] #[ensures(result == (x.a == 1))] //~ counterexample
fn struct_pattern_wrong(x: &Pair) -> bool { match x { Pair { b: 1, .. } => true, _ => false } }

// Patterns: `Some`
#[verified(all_sizes)] #[ensures(result == (x == Some(1)))]
fn some(x: Option<u8>) -> bool { match x { Some(1) => true, _ => false } }
#[verified(all_sizes)] #[ensures(result == (x.is_some()))] //~ counterexample
fn some_wrong(x: Option<u8>) -> bool { match x { Some(1) => true, _ => false } }

// Patterns: `None`
#[verified(all_sizes)] #[ensures(result == (x.is_none()))]
fn none(x: Option<u8>) -> bool { match x { None => true, _ => false } }
#[verified(all_sizes)] #[ensures(result == (x.is_some()))] //~ counterexample
fn none_wrong(x: Option<u8>) -> bool { match x { None => true, _ => false } }

// Patterns: `&`
#[verified(all_sizes)] #[ensures(result == (x == 4))]
fn reference(x: &u8) -> bool { match x { &4 => true, _ => false } }
#[verified(all_sizes)] #[ensures(result == (x == 5))] //~ counterexample
fn reference_wrong(x: &u8) -> bool { match x { &4 => true, _ => false } }

// Patterns: `@`
#[verified(all_sizes)] #[ensures(result == (x % 2 == 0 && 1 <= x && x <= 9))]
fn binding_with_a_guard(x: u8) -> bool { match x { y @ 1..=9 if y % 2 == 0 => true, _ => false } }
#[verified(all_sizes)] #[ensures(result == (x % 2 == 0 && 0 <= x && x <= 9))] //~ counterexample
fn binding_with_a_guard_wrong(x: u8) -> bool { match x { y @ 1..=9 if y % 2 == 0 => true, _ => false } }

// Patterns: `|`
#[verified(all_sizes)] #[ensures(result == (x == 1 || x == 3))]
fn alternatives(x: u8) -> bool { match x { 1 | 3 => true, _ => false } }
#[verified(all_sizes)] #[ensures(result == (x == 1 || x == 2))] //~ counterexample
fn alternatives_wrong(x: u8) -> bool { match x { 1 | 3 => true, _ => false } }

// Patterns: `&mut`
#[verified(all_sizes)] #[ensures(result == old(*x))]
fn through_a_mutable_reference(x: &mut u8) -> u8 { let &mut copy = x; *x = 0; copy }
#[verified(all_sizes)] #[ensures(result == 0)] //~ counterexample
fn through_a_mutable_reference_wrong(x: &mut u8) -> u8 { let &mut copy = x; *x = 0; copy }
