//! Right programs, with constructs whose obligations have been corrected since.

use tarski::prelude::*;

#[verified(all_sizes)]
#[ensures(result.is_some() == (0 < n && n <= 1000))]
pub fn small_set(n: usize) -> Option<Set> {
    if n == 0 || n > 1000 {
        return None;
    }
    Some(Set::empty(n))
}

#[verified(all_sizes)]
#[requires(x != last())]
#[ensures(s.contains(x.succ()))]
pub fn mark_next(s: &mut Set, x: Point) {
    s.insert(x.succ());
}

#[verified(all_sizes)]
#[requires(i < seen.len())]
#[ensures((!seen).contains(i))]
pub fn unmark(seen: &mut [bool], i: usize) {
    seen[i] = false;
}

pub struct Interval {
    low: u8,
    high: u8,
}

#[verified(all_sizes)]
#[invariant(self.low <= self.high)]
impl Interval {
    pub const UNIT: Self = Self { low: 0, high: 1 };

    #[ensures(result <= self.high)]
    pub fn width(&self) -> u8 {
        self.high - self.low
    }
}

impl Default for Interval {
    fn default() -> Self {
        Self { low: 0, high: 0 }
    }
}
