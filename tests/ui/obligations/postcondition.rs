use tarski::prelude::*;

#[verified]
#[requires(forest(p))]
#[ensures(forest(p))]
fn link(p: &mut Map, x: Point, y: Point) {
    p[x] = y;
}

fn main() {}
