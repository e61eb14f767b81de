//! Section 8.4 compares the sizes of two sets by an injection. Comparing `card` says the same.
//!
//! Both directions are proved by the paper's constructive method: a terminating program exhibits the witness.

use tarski::prelude::*;

/// `i` gives each member of `v` a member of `w` of its own.
#[spec]
pub fn injects(i: Rel, v: Set, w: Set) -> bool {
    injective(i) && univalent(i) && v <= i * w
}

/// Pairs the members of `v` with unused members of `w`, of which there are always enough.
#[verified(all_sizes)]
#[requires(card(v) <= card(w))]
#[ensures(injects(result, v, w))]
pub fn injection(v: &Set, w: &Set) -> Rel {
    let mut i = Rel::empty(v.size());
    let mut unused = w.clone();
    #[remaining(h)]
    #[invariant(injects(i, v - h, w) && i <= (v - h) * (w - unused).t())]
    #[invariant(unused <= w && card(h) <= card(unused))]
    for x in v.iter() {
        let y = unused.choose();
        unused.remove(y);
        i.insert(x, y);
    }
    i
}

/// Strikes out the partner of each member of `v`. What is left of `w` is the surplus.
#[verified(all_sizes)]
#[requires(injects(i, v, w))]
#[ensures(card(v) + card(result) == card(w))]
pub fn surplus(i: &Rel, v: &Set, w: &Set) -> Set {
    let mut rest = w.clone();
    #[remaining(h)]
    #[invariant(h <= i * rest && card(v) + card(rest) == card(w) + card(h))]
    for x in v.iter() {
        rest.remove(i.row(x).choose());
    }
    rest
}

#[verified(all_sizes)]
#[requires(card(v) <= card(w))]
#[ensures(exists(|i: Rel| injects(i, v, w)))]
pub fn card_order_gives_injection(v: &Set, w: &Set) {
    proof! {
        let i = injection(v, w);
    }
}

#[verified(all_sizes)]
#[requires(injects(i, v, w))]
#[ensures(card(v) <= card(w))]
pub fn injection_gives_card_order(i: &Rel, v: &Set, w: &Set) {
    proof! {
        let rest = surplus(i, v, w);
    }
}
