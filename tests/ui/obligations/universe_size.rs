use tarski::prelude::*;

#[verified]
fn larger(p: &Map) -> Set {
    Set::empty(p.size() + 1)
}

fn main() {}
