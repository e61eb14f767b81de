//! Shadowing, and which value a name has.
use tarski::prelude::*;

#[verified]
#[ensures(result == x)]
fn inner_let_ends_with_its_block(x: u8, y: u8) -> u8 { { let x = y; } x }

#[verified]
#[ensures(result == x)] //~ counterexample
fn postcondition_means_the_parameter(x: u8, y: u8) -> u8 { let x = y; x }

#[verified]
#[ensures(result == x)] //~ counterexample
fn postcondition_ignores_the_changed_copy(mut x: u8) -> u8 { x = 0; x }

#[verified]
#[ensures(result == x / 2)]
fn by_value_parameter_is_its_entry_value(mut x: u8) -> u8 { x /= 2; x }

#[verified]
#[ensures(p == id())] //~ counterexample
fn moved_container_is_its_entry_value(mut p: Map) { p = Map::identity(p.size()); }

#[verified]
fn later_let_does_not_mend_the_invariant(n: u8) {
    let mut x = 0;
    #[invariant(x == 0)] //~ not preserved
    for _ in 0..n { x = 1; let x = 0; }
}

#[verified]
fn later_let_does_not_break_the_invariant(n: u8) {
    let x = 0;
    #[invariant(x == 0)]
    for _ in 0..n { let mut x = 1; x = 2; }
}

#[verified]
#[ensures(result == value)]
fn temporaries_capture_no_name(value: u8, index: u8, none: bool, temporary: u8) -> u8 {
    let remaining = if none { let t = index; t } else { temporary };
    for _ in 0..index {}
    value
}

#[verified]
#[requires(forest(p) && root == root(p, top))]
#[ensures(root <= top() && p[root] == root)]
fn variables_may_be_called_like_words(p: &Map, root: Point, top: Point) {}

#[verified]
#[ensures(result == r#type && größe == größe)]
fn raw_and_foreign_names(r#type: u8, größe: u8) -> u8 { let r#x = r#type; x }

#[verified]
#[ensures(result == 1)] //~ counterexample
fn code_does_not_see_a_ghost(x: u8) -> u8 { proof! { let x = 1; } x }

#[verified]
fn ghost_keeps_its_value(mut x: u8) { proof! { let g = x; } x = 0; proof! { assert!(g == old(x)); } }

#[verified]
fn ghost_does_not_follow(mut x: u8) { proof! { let g = x; } x = 0; proof! { assert!(g == 0); } } //~ counterexample

macro_rules! with_parameter {
    ($name:ident, $v:ident) => { #[verified] #[ensures(result == 1)] fn $name($v: u8) -> u8 { let x = 1; $v } };
}
with_parameter!(hygiene_is_not_ignored, x); //~ different macros

#[verified]
#[ensures(result == y)] //~ counterexample
fn binding_of_an_arm_ends_with_it(o: Option<u8>, y: u8) -> u8 { match o { Some(y) => y, None => y } }

#[verified]
#[ensures(result == y)]
fn binding_of_if_let_is_not_in_else(o: Option<u8>, y: u8) -> u8 { if let Some(y) = o && false { 0 } else { y } }

#[spec]
fn has_other(a: Point) -> bool { exists(|b: Point| a != b) }

#[verified]
#[requires(card(top()) > 1)]
#[ensures(forall(|b: Point| has_other(b)))]
fn definitions_capture_no_bound_variable() {}

#[verified(all_sizes)]
fn before_is_the_start_of_the_round(mut n: u8) {
    #[variant(n)]
    while n > 0 {
        n -= 1;
        #[invariant(n < before(n))]
        #[variant(n)]
        while n > 9 { n -= 2; proof! { assert!(before(n) == n + 2); } }
    }
}

#[verified]
fn before_is_not_the_entry(mut n: u8) {
    #[variant(n)]
    while n > 0 { n -= 1; proof! { assert!(before(n) == old(n)); } } //~ counterexample
}

#[verified]
fn invariant_has_no_round_of_its_own(mut n: u8) {
    #[invariant(before(n) == n)] //~ inside the body of a loop
    for _ in 0..1 {}
}

#[spec]
fn full_row(a: Point, r: Rel, c: bool) -> bool { forall(|b: Point| r.contains(a, b) || c && exists(|k: Point| r.contains(b, k))) }

#[verified]
#[requires(reflexive(r))]
#[ensures(forall(|a: Point| full_row(a, r, false)))] //~ a failing run with 2 nodes
fn nor_when_an_inner_quantifier_folds_away(r: &Rel) {}

#[verified(all_sizes)]
#[requires(r == top())]
#[ensures(forall(|a: Point| full_row(a, r, false)))]
fn folded_quantifier(r: &Rel) {}
