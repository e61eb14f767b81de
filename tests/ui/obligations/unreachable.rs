use tarski::prelude::*;

#[verified]
fn flip(x: bool) -> bool {
    if x { false } else { unreachable!() }
}

fn main() {}
