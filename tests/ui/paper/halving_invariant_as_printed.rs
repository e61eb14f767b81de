// Section 7.5 of the paper: the invariant of path halving, as printed, is not inductive.
use tarski::prelude::*;

#[verified(as_written)]
#[requires(forest(p))]
#[ensures(result == root(p, x))]
pub fn find_path_halving(p: &mut Map, x: Point) -> Point {
    let mut y = x;
    #[invariant(forest(p) && y <= old(p).star()[x])]
    #[invariant(p == old(p).update((old(p) * old(p)).star()[x] - old(p).star()[y], (old(p) * old(p)).t()))]
    #[variant(p.star()[y])]
    while y != p[y] {
        p[y] = p[p[y]];
        y = p[y];
    }
    y
}

fn main() {}
