use tarski::prelude::*;

struct Even {
    n: u8,
}

#[verified]
#[invariant(self.n % 2 == 0)]
impl Even {
    pub fn reset(&mut self) {
        self.n = 1;
    }
}

fn main() {}
