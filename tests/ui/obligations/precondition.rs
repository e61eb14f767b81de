use tarski::prelude::*;

#[verified]
#[requires(x > 0)]
fn less(x: u8) -> u8 {
    x - 1
}

#[verified]
fn caller(x: u8) -> u8 {
    less(x)
}

fn main() {}
