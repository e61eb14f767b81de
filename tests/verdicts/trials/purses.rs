//! Functions on a struct of another crate.

use tarski::prelude::*;
use tokens::Token;

#[verified]
pub fn spend(token: Token) -> Token {
    token
}

pub struct Purse {
    token: Token,
    count: u8,
}

#[verified]
impl Purse {
    #[ensures(result.count == count)]
    pub fn new(count: u8) -> Self {
        Self { token: Token::new(), count }
    }

    pub fn count(&self) -> u8 {
        self.count
    }
}
