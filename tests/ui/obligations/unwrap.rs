use tarski::prelude::*;

#[verified]
fn force(x: Option<u8>) -> u8 {
    x.unwrap()
}

fn main() {}
