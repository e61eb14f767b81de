//! Trusted contracts, right and wrong, and their callers.

use tarski::prelude::*;

#[trusted(test)]
#[ensures(a.len() == old(a).len())]
#[ensures(forall(|i: usize, j: usize| implies(i < j && j < a.len(), a[i] <= a[j])))]
fn sort(a: &mut [i32]) {
    print!("output does not disturb a test");
    a.sort_unstable();
}

#[verified]
#[ensures(result <= x || result <= y)]
fn least(x: i32, y: i32) -> i32 {
    let mut both = vec![x, y];
    sort(&mut both);
    if x < y { x } else { y }
}

#[trusted(test)]
#[ensures(result > x)]
fn next(x: u8) -> u8 {
    x.wrapping_add(1)
}

#[trusted(test)]
#[ensures(result == (x >= 7777))]
fn special(x: u64) -> bool {
    x > 7777
}

#[trusted(test)]
#[ensures(a.len() == old(a).len())]
fn dedup(a: &mut Vec<u8>) {
    a.dedup();
}

#[trusted(test)]
fn head(a: &[u8]) -> u8 {
    a[0]
}

#[trusted(test)]
fn grown(s: &Set) -> Set {
    Set::empty(s.size() + 1)
}

pub struct Counter {
    count: u8,
    limit: u8,
}

#[verified]
#[invariant(self.count <= self.limit)]
impl Counter {
    #[trusted(test)]
    pub fn bump(&mut self) {
        self.count = self.count.saturating_add(1).min(self.limit);
    }

    #[trusted(test)]
    pub fn overrun(&mut self) {
        self.count = self.count.saturating_add(1);
    }
}

#[trusted]
fn launch() {
    panic!("a trusted body has run");
}

#[verified]
fn launches() {
    launch();
}

#[verified]
fn launches_indirectly() {
    launches();
}

/// Its contract makes the model of each caller differ from the machine.
#[trusted(test)]
#[ensures(result == x)]
fn same(x: u8) -> u8 {
    x | 1
}

#[verified]
#[ensures(result >= x)]
fn uses_same(x: u8) -> u8 {
    same(x)
}
