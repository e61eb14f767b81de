// Appendix B of the paper: law (5) should end in `top()`, not in `x`.
use tarski::prelude::*;

#[verified]
#[ensures(surjective(x) == (top() * x == x))]
pub fn law_5_surjective(x: &Rel) {}

fn main() {}
