use tarski::prelude::*;

#[verified]
#[variant(n)]
fn down(n: u8) -> u8 {
    if n == 1 { 1 } else { down(n / 2) }
}

fn main() {}
