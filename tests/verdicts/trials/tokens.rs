//! A library whose struct the tests of other crates cannot look into.

use tarski::prelude::*;

pub struct Token {
    worth: u8,
}

#[verified]
#[invariant(self.worth > 0)]
impl Token {
    pub fn new() -> Self {
        Self { worth: 1 }
    }
}
