use tarski::prelude::*;

#[verified]
fn first(a: &[u8]) -> u8 {
    a[0]
}

fn main() {}
