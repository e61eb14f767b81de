use tarski::prelude::*;

#[verified]
fn walk(p: &Map, x: Point) {
    let mut y = x;
    #[invariant(y == x)]
    for _ in p.points() {
        y = p[y];
    }
}

fn main() {}
