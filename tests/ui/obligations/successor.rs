use tarski::prelude::*;

#[verified]
fn next(x: Point) -> Point {
    x.succ()
}

fn main() {}
