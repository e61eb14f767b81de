//! Sums, searches and counts over a range of indices.

use std::collections::BTreeMap;

use super::interval::Interval;
use super::machine::Machine;
use crate::ir::{BigInt, Term};

/// The first index, the length, and what each column holds all along it.
type Run = (BigInt, BigInt, Vec<BigInt>);

impl Machine<'_> {
    pub fn sum(&mut self, from: Term, to: Term, array: Term) -> Option<BigInt> {
        let (from, to) = (self.integer(from)?, self.integer(to)?);
        Some(self.columns((&from, &to), &[array])?.into_iter().map(|(_, count, entry)| count * &entry[0]).sum())
    }

    pub fn least(&mut self, from: Term, to: Term, columns: &[Term]) -> Option<BigInt> {
        let (from, to) = (self.integer(from)?, self.integer(to)?);
        let runs = self.columns((&from, &to), columns)?.into_iter();
        Some(runs.map(|(first, _, entries)| (entries, first)).min().map_or(from, |(_, first)| first))
    }

    pub fn nth(&mut self, from: Term, to: Term, array: Term, n: Term) -> Option<Interval> {
        let (from, to, array, n) = (self.integer(from)?, self.integer(to)?, self.array(array)?, self.range(n));
        let mut runs = self.runs((&from, &to), |machine, indices| machine.select(&array, indices).truth())?;
        runs.retain(|(.., holds)| *holds);
        let total: BigInt = runs.iter().map(|(_, count, _)| count).sum();
        if Interval::between(&BigInt::ZERO, &total).is_none_or(|found| found.equals(&n) == Some(false)) {
            return Some(Interval::only(to));
        }
        let mut left = n.exact()?.clone();
        runs.into_iter().find_map(|(first, count, _)| {
            left -= &count;
            (left < BigInt::ZERO).then(|| Interval::only(first + count + &left))
        })
    }

    pub fn occurs(&mut self, operands: &[Term]) -> Option<Interval> {
        let (columns, values) = operands.split_at(operands.len() / 2);
        let values: Vec<Interval> = values.iter().map(|&value| self.range(value)).collect();
        let is_exact = values.iter().all(|value| value.exact().is_some());
        let mut bag = self.bag(columns)?;
        bag.retain(|entries, _| values.iter().zip(entries).all(|(value, entry)| value.contains(entry)));
        let most = Interval::only(bag.into_values().max().unwrap_or_default());
        Some(if is_exact { most } else { most.hull(&Interval::only(0)) })
    }

    pub fn is_permutation(&mut self, columns: &[Term]) -> Option<bool> {
        let (first, second) = columns.split_at(columns.len() / 2);
        Some(self.bag(first)? == self.bag(second)?)
    }

    /// How often the columns hold each list of values.
    fn bag(&mut self, columns: &[Term]) -> Option<BTreeMap<Vec<BigInt>, BigInt>> {
        let length = self.array(*columns.first()?)?.length.exact()?.clone();
        let mut bag = BTreeMap::new();
        for (_, count, entries) in self.columns((&BigInt::ZERO, &length), columns)? {
            *bag.entry(entries).or_default() += count;
        }
        Some(bag)
    }

    fn columns(&mut self, ends: (&BigInt, &BigInt), columns: &[Term]) -> Option<Vec<Run>> {
        let columns: Vec<_> = columns.iter().map(|&column| self.array(column)).collect::<Option<_>>()?;
        self.runs(ends, |machine, indices| columns.iter().map(|it| machine.select(it, indices).integer()).collect())
    }
}
