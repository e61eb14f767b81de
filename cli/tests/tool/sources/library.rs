use tarski::prelude::*;

#[verified(all_sizes)]
#[requires(forest(p))]
#[ensures(result == root(p, x))]
pub fn find(p: &Map, x: Point) -> Point {
    let mut y = x;
    #[invariant(y <= p.star()[x])]
    #[variant(p.star()[y])]
    while y != p[y] {
        y = p[y];
    }
    y
}

#[trusted]
#[ensures(result < 10)]
pub fn digit() -> u8 {
    7
}

#[verified]
#[ensures(result < 20)]
pub fn two_digits() -> u8 {
    digit() + digit()
}

#[verified(bound = 3)]
#[ensures(card(s) <= 5)]
pub fn few(s: &Set) {
    let _ = s;
}
