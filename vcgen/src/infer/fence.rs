//! The cheapest guards that shut out each row in which a claim fails, and leave many in which it holds.

use std::rc::Rc;

use super::guesses::Guard;
use crate::ir::Term;
use crate::run::probe::{Bits, Truths};

/// What it costs that guards leave none of the rows in which the claim holds.
const NARROWNESS: u32 = 70;
/// What it costs, for each exception that is missing, that guards may have avoided them all by luck.
const LUCK: u32 = 12;
/// Guards must leave this many rows.
const LEAST_SUPPORT: u32 = 3;

pub struct Search {
    pub usable: Vec<(Guard, Rc<Truths>)>,
    taken: Vec<Term>,
    /// In how many rows the claim holds.
    total: u32,
    /// In how many it does not.
    exceptions: u32,
    /// The cost of the best guards so far.
    pub limit: u32,
    pub best: Option<Vec<Term>>,
    pub work: u64,
}

impl Search {
    pub fn new(bad: &[u64], good: &[u64], limit: u32) -> Self {
        let (total, exceptions) = (count(good), count(bad));
        Self { usable: Vec::new(), taken: Vec::new(), total, exceptions, limit, best: None, work: 0 }
    }

    /// Some guard must rule out the first bad row. The bits of `spent` are the guards that another branch has had.
    pub fn narrow(&mut self, bad: &[u64], good: &[u64], cost: u32, depth: u8, mut spent: u128) {
        let support = count(good);
        let price = cost + NARROWNESS * (self.total - support) / self.total.max(1);
        if price >= self.limit || support < LEAST_SUPPORT {
            return;
        }
        let Some(word) = bad.iter().position(|&word| word != 0) else {
            // By chance alone, so many exceptions would have fallen among the rows that are left.
            let expected = u64::from(self.exceptions) * u64::from(support) / u64::from(self.total);
            let price = price + LUCK * (2 + 2 * self.taken.len() as u32).saturating_sub(expected as u32);
            if price < self.limit {
                (self.limit, self.best) = (price, Some(self.taken.clone()));
            }
            return;
        };
        let row = 64 * word + bad[word].trailing_zeros() as usize;
        for at in 0..if depth == 0 { 0 } else { self.usable.len().min(128) } {
            let (guard, truths) = &self.usable[at];
            if spent >> at & 1 == 1 || !has(&truths.no, row) || price + guard.cost >= self.limit {
                continue;
            }
            let (guard, rest) = (*guard, without(bad, &truths.no));
            self.work += 8 + 2 * bad.len() as u64;
            spent |= 1 << at;
            if depth > 1 || rest.iter().all(|&word| word == 0) {
                let kept = both(good, &truths.yes);
                self.taken.push(guard.term);
                self.narrow(&rest, &kept, cost + guard.cost, depth - 1, spent);
                self.taken.pop();
            }
        }
    }
}

pub fn has(bits: &[u64], row: usize) -> bool {
    bits[row / 64] >> (row % 64) & 1 == 1
}

// These three are the hot loops, and run unoptimised.

pub fn both(a: &[u64], b: &[u64]) -> Bits {
    let (mut bits, mut at) = (a.to_vec(), 0);
    let words = &mut bits[..];
    while at < words.len() {
        words[at] &= b[at];
        at += 1;
    }
    bits
}

fn without(a: &[u64], b: &[u64]) -> Bits {
    let (mut bits, mut at) = (a.to_vec(), 0);
    let words = &mut bits[..];
    while at < words.len() {
        words[at] &= !b[at];
        at += 1;
    }
    bits
}

pub fn count(bits: &[u64]) -> u32 {
    let (mut total, mut at) = (0, 0);
    while at < bits.len() {
        total += bits[at].count_ones();
        at += 1;
    }
    total
}
