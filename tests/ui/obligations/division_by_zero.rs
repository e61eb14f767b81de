use tarski::prelude::*;

#[verified]
fn share(x: u8) -> u8 {
    100 / x
}

fn main() {}
