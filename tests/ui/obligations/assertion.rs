use tarski::prelude::*;

#[verified]
fn check(x: u8) {
    assert!(x != 77, "unlucky");
}

fn main() {}
