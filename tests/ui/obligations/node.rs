use tarski::prelude::*;

#[verified]
fn second(p: &Map) -> Point {
    p[Point::new(1)]
}

fn main() {}
