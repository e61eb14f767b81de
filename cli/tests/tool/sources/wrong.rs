use tarski::prelude::*;

#[verified]
#[requires(forest(größe))]
#[ensures(forest(größe))]
pub fn r#match(größe: &mut Map, r#in: Point, y: Point) {
    größe[r#in] = y;
}

#[verified]
#[requires(i <= values.len())]
pub fn entry(values: &[u8], i: usize) -> u8 {
    values[i]
}

#[verified]
#[requires(forest(p))]
#[ensures(result == root(p, x))]
pub fn split(p: &mut Map, x: Point) -> Point {
    let mut y = x;
    #[invariant(forest(p) && y <= p.star()[x])]
    #[variant(p.star()[y])]
    while y != p[y] {
        let parent = p[y];
        p[y] = p[parent];
        y = parent;
    }
    y
}
