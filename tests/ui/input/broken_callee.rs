use tarski::prelude::*;

#[verified]
#[ensures(result <=)]
fn broken(x: u8) -> u8 {
    x
}

#[verified]
fn caller(x: u8) -> u8 {
    broken(x)
}

fn main() {}
