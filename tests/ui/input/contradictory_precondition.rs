use tarski::prelude::*;

#[verified]
#[requires(acyclic(p))]
fn never(_q: &Rel, p: &Map) {}

fn main() {}
