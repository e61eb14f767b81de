use tarski::prelude::*;

#[verified]
fn any(s: &Set) -> Point {
    s.choose()
}

fn main() {}
