use tarski::prelude::*;

#[verified]
fn find(p: &Map, x: Point) -> Point {
    let mut y = x;
    #[variant(p.star()[y])]
    while y != p[y] {
        y = p[y];
    }
    y
}

fn main() {}
