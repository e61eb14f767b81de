use tarski::prelude::*;

#[verified]
fn next(x: u8) -> u8 {
    x + 1
}

fn main() {}
