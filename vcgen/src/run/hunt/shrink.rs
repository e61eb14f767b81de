//! Making a failing input small: first the universe, then the collections, then the numbers.
//!
//! No change takes a number away from zero, so each stays within its type.

use std::collections::BTreeSet;
use std::ops::Range;

use super::sample::{Sample, entries, entries_mut};
use super::{Hunter, Outcome};
use crate::run::trial::Data;

/// `None` if the input does not fail. One run gets `each`, and all together get `fuel`.
pub fn smallest(hunter: &Hunter, sample: Sample, each: u64, fuel: u64) -> Option<Sample> {
    let mut shrinker = Shrinker { hunter, best: sample.clone(), rounds: 0, each, fuel: fuel + each };
    shrinker.rounds = shrinker.fails(&sample)?;
    loop {
        let before = shrinker.best.weight();
        shrinker.universe();
        shrinker.offer(ranked);
        shrinker.collections();
        shrinker.numbers();
        if shrinker.best.weight() == before {
            return Some(shrinker.best);
        }
    }
}

struct Shrinker<'h> {
    hunter: &'h Hunter,
    best: Sample,
    /// How many its run has.
    rounds: usize,
    each: u64,
    fuel: u64,
}

impl Shrinker<'_> {
    fn fails(&mut self, sample: &Sample) -> Option<usize> {
        let given = self.each.min(self.fuel);
        let mut left = given;
        let outcome = self.hunter.attempt(sample, &mut Vec::new(), &mut left);
        self.fuel -= given - left;
        if let Outcome::Fails(rounds) = outcome? { Some(rounds) } else { None }
    }

    /// Takes the input that `make` gives, if it is lighter and fails too.
    fn offer(&mut self, make: impl FnOnce(&Sample) -> Sample) -> bool {
        let sample = (self.fuel > 0).then(|| make(&self.best)).filter(|sample| sample.weight() < self.best.weight());
        let Some((rounds, sample)) = sample.and_then(|sample| Some((self.fails(&sample)?, sample))) else {
            return false;
        };
        (self.best, self.rounds) = (sample, rounds);
        true
    }

    fn universe(&mut self) {
        for node in (0..self.best.size).rev() {
            _ = self.best.size > 1 && self.offer(|best| without_node(best, node));
        }
    }

    fn collections(&mut self) {
        let mut position = 0;
        while let Some(length) = self.best.values().get(position).map(|value| entries(value).map_or(0, Vec::len)) {
            // Whether a long input fails often depends on its very length.
            let mut length = (0..length).find(|&kept| self.remove(position, length, &(kept..length))).unwrap_or(length);
            let widths = std::iter::successors(Some(length), |&width| (width > 1).then(|| width.div_ceil(2)));
            for width in widths.filter(|&width| width > 0) {
                for start in (0..length).step_by(width).rev() {
                    let gone = start..(start + width).min(length);
                    if self.remove(position, length, &gone) {
                        length -= gone.len();
                    }
                }
            }
            position += 1;
        }
    }

    /// Collections of one length often belong together, and their numbers are often indices.
    fn remove(&mut self, position: usize, length: usize, gone: &Range<usize>) -> bool {
        let mut tried = Vec::new();
        [(false, false), (true, false), (false, true), (true, true)].into_iter().any(|(together, renumbers)| {
            if self.fuel == 0 {
                return false;
            }
            let sample = self.best.with_each(|at, value| {
                let is_meant = together || at == position;
                if let Some(entries) = entries_mut(value).filter(|entries| is_meant && entries.len() == length) {
                    entries.drain(gone.clone());
                } else if let Data::Int(number) = value
                    && renumbers
                    && (gone.end as i128..=length as i128).contains(number)
                {
                    *number -= gone.len() as i128;
                }
            });
            // Otherwise another collection may now stand at this position.
            let is_in_place = || sample.values().get(position).and_then(|it| entries(it)).is_some();
            self.fuel = self.fuel.saturating_sub(length as u64);
            let is_new = !tried.contains(&sample) && is_in_place();
            tried.push(sample.clone());
            is_new && self.offer(|_| sample)
        })
    }

    fn numbers(&mut self) {
        let mut position = 0;
        while let Some(value) = self.best.values().get(position).map(|&value| value.clone()) {
            match value {
                Data::Int(number) => self.number(position, number),
                Data::Huge(_) => _ = self.put(position, Data::Int(i128::MAX)),
                other => _ = plainer(&other).into_iter().any(|plain| self.put(position, plain)),
            }
            position += 1;
        }
    }

    fn put(&mut self, position: usize, value: Data) -> bool {
        self.offer(|best| best.with(position, &value))
    }

    fn number(&mut self, position: usize, number: i128) {
        // A number that sets how many rounds there are need not be larger than that.
        let rounds = self.rounds as i128;
        let likely = [0, 1, 2, rounds - 1, rounds, rounds + 1].map(|guess| guess.max(0) * number.signum());
        let mut likely = likely.into_iter().filter(|guess| guess.unsigned_abs() < number.unsigned_abs());
        let mut failing = likely.find(|&guess| self.put(position, Data::Int(guess))).unwrap_or(number);
        if failing == 0 || !self.put(position, Data::Int(failing - failing.signum())) {
            return;
        }
        failing -= failing.signum();
        let mut passing = 0;
        while failing.abs_diff(passing) > 1 && self.fuel > 0 {
            let middle = passing + (failing - passing) / 2;
            *(if self.put(position, Data::Int(middle)) { &mut failing } else { &mut passing }) = middle;
        }
    }
}

/// The numbers in the same order, and as near to zero as that allows.
fn ranked(sample: &Sample) -> Sample {
    let number = |value: &Data| if let Data::Int(number) = value { Some(*number) } else { None };
    let numbers: BTreeSet<i128> = sample.values().into_iter().filter_map(number).collect();
    sample.with_each(|_, value| match value {
        Data::Int(number @ 0..) => *number = numbers.range(0..*number).count() as i128,
        Data::Int(number) => *number = -(numbers.range(*number..0).count() as i128),
        _ => {}
    })
}

fn plainer(value: &Data) -> Vec<Data> {
    fn less<T: Clone>(items: &[T]) -> impl Iterator<Item = Vec<T>> {
        (0..items.len()).map(|at| [&items[..at], &items[at + 1..]].concat())
    }
    match value {
        Data::Bool(true) => vec![Data::Bool(false)],
        Data::Option(Some(_)) => vec![Data::Option(None)],
        Data::Point(node) => (0..*node).map(Data::Point).collect(),
        Data::Set(size, members) => less(members).map(|members| Data::Set(*size, members)).collect(),
        Data::Rel(size, pairs) => less(pairs).map(|pairs| Data::Rel(*size, pairs)).collect(),
        Data::Map(targets) => {
            (0..targets.len()).map(|at| Data::Map([&targets[..at], &[at], &targets[at + 1..]].concat())).collect()
        }
        _ => Vec::new(),
    }
}

/// What led to the node now leads where the node did.
fn without_node(sample: &Sample, gone: usize) -> Sample {
    let (size, shift) = (sample.size - 1, |node: usize| node - usize::from(node > gone));
    let changed = sample.with_each(|_, value| match value {
        Data::Point(node) => *node = shift(*node).min(size - 1),
        Data::Set(_, members) => {
            *value = Data::Set(size, members.iter().filter(|&&node| node != gone).map(|&node| shift(node)).collect());
        }
        Data::Rel(_, pairs) => {
            let kept = pairs.iter().filter(|&&(from, to)| from != gone && to != gone);
            *value = Data::Rel(size, kept.map(|&(from, to)| (shift(from), shift(to))).collect());
        }
        Data::Map(targets) => {
            let target =
                |from: usize| [targets[from], targets[gone]].into_iter().find(|&to| to != gone).unwrap_or(from);
            *value = Data::Map((0..=size).filter(|&from| from != gone).map(|from| shift(target(from))).collect());
        }
        _ => {}
    });
    Sample { size, ..changed }
}
