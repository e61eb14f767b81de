use tarski::prelude::*;

#[verified(as_written)]
#[requires(forest(p))]
fn find(p: &Map, mut x: Point) -> Point {
    while x != p[x] {
        x = p[x];
    }
    x
}

// The function is still there, so its callers get no error of their own.
fn caller(p: &Map) -> Point {
    find(p, Point::ZERO)
}

fn main() {}
