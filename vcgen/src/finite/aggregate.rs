//! Sums, searches and counts, written out index by index.

use super::Refusal;
use super::array::{Array, Place};
use super::circuit::{Bit, Int};
use super::limits::Use;
use super::number::Arithmetic;
use super::translate::{Result, Translator};
use crate::ir::Term;

/// An index that may lie in a range. Those of one range rise.
struct Stop {
    index: Int,
    is_begun: Bit,
    is_before_end: Bit,
}

/// Whether an index is in range, and what each column holds there.
type Line = (Bit, Vec<Int>);

impl Translator<'_> {
    /// The total is picked from the running totals, so sums that differ only in where they end share their gates.
    pub fn sum(&mut self, from: Term, to: Term, array: Term) -> Result<Int> {
        let (mut limits, array, zero) = (Vec::new(), self.array(array)?, self.circuit.small(0));
        let (mut running, mut total) = (zero, zero);
        for stop in self.stops(from, to, &mut limits)? {
            let entry = self.read_anywhere(array, stop.index)?.int()?;
            let entry = self.circuit.either(stop.is_begun, entry, zero);
            running = if running == zero { entry } else { self.circuit.arithmetic(Arithmetic::Add, running, entry) };
            total = self.circuit.either(stop.is_before_end, running, total);
        }
        Ok(self.limited_int(&limits, total))
    }

    pub fn least(&mut self, from: Term, to: Term, columns: &[Term]) -> Result<Int> {
        let (mut limits, columns) = (Vec::new(), self.columns(columns)?);
        let (mut place, mut best, mut is_found) = (self.integer(from)?, Vec::new(), Bit::FALSE);
        for stop in self.stops(from, to, &mut limits)? {
            let entries = columns.iter().map(|&column| self.read_anywhere(column, stop.index)?.int());
            let (entries, circuit) = (entries.collect::<Result<Vec<Int>>>()?, &mut self.circuit);
            let is_less = entries.iter().zip(&best).rfold(Bit::FALSE, |later, (&own, &other)| {
                let (below, at_most) = (circuit.below(own, other), circuit.at_most(own, other));
                circuit.ite(later, at_most, below)
            });
            let improves = circuit.or(!is_found, is_less);
            let is_taken = circuit.all(&[stop.is_begun, stop.is_before_end, improves]);
            let kept = if best.is_empty() { &entries } else { &best };
            best = entries.iter().zip(kept).map(|(&own, &other)| circuit.either(is_taken, own, other)).collect();
            place = circuit.either(is_taken, stop.index, place);
            is_found = circuit.or(is_found, stop.is_begun);
        }
        Ok(self.limited_int(&limits, place))
    }

    pub fn nth(&mut self, from: Term, to: Term, array: Term, n: Term) -> Result<Int> {
        let (mut limits, array, n) = (Vec::new(), self.array(array)?, self.integer(n)?);
        let (mut place, mut earlier) = (self.integer(to)?, self.circuit.small(0));
        for stop in self.stops(from, to, &mut limits)? {
            let (entry, circuit) = (self.read_anywhere(array, stop.index)?.int()?, &mut self.circuit);
            let (holds, is_due) = (circuit.is(entry, 1), circuit.equal(earlier, n));
            let counts = circuit.and(stop.is_begun, holds);
            let (is_taken, one) = (circuit.all(&[counts, stop.is_before_end, is_due]), circuit.indicator(counts));
            place = circuit.either(is_taken, stop.index, place);
            earlier = circuit.arithmetic(Arithmetic::Add, earlier, one);
        }
        Ok(self.limited_int(&limits, place))
    }

    pub fn occurs(&mut self, operands: &[Term]) -> Result<Int> {
        let (mut limits, (columns, values)) = (Vec::new(), operands.split_at(operands.len() / 2));
        let lines = self.lines(columns, &mut limits)?;
        let values: Vec<Int> = values.iter().map(|&value| self.integer(value)).collect::<Result<_>>()?;
        let count = self.occurrences(&lines, &values)?;
        Ok(self.limited_int(&limits, count))
    }

    pub fn is_permutation(&mut self, columns: &[Term]) -> Result<Bit> {
        let (mut limits, (first, second)) = (Vec::new(), columns.split_at(columns.len() / 2));
        let (first, second) = (self.lines(first, &mut limits)?, self.lines(second, &mut limits)?);
        let is_present = |lines: &[Line], at: usize| lines.get(at).map_or(Bit::FALSE, |line| line.0);
        let alike = |at| self.circuit.iff(is_present(&first, at), is_present(&second, at));
        let mut conditions: Vec<Bit> = (0..first.len().max(second.len())).map(alike).collect();
        // Either half would do. With both, the solver need not count to see that a value of one side is in the other.
        for (present, values) in first.iter().chain(&second) {
            let (own, theirs) = (self.occurrences(&first, values)?, self.occurrences(&second, values)?);
            let same = self.circuit.equal(own, theirs);
            conditions.push(self.circuit.implies(*present, same));
        }
        let holds = self.circuit.all(&conditions);
        Ok(self.limited_bit(&limits, holds))
    }

    fn occurrences(&mut self, lines: &[Line], values: &[Int]) -> Result<Int> {
        self.afford(lines.len())?;
        let matches = |(present, entries): &Line| {
            let same = entries.iter().zip(values).map(|(&entry, &value)| self.circuit.equal(entry, value));
            let conditions = Vec::from_iter(same.chain([*present]));
            self.circuit.all(&conditions)
        };
        let mut matches: Vec<Bit> = lines.iter().map(matches).collect();
        matches.retain(|&bit| bit != Bit::FALSE);
        Ok(self.circuit.count(&matches))
    }

    fn lines(&mut self, columns: &[Term], limits: &mut Vec<Bit>) -> Result<Vec<Line>> {
        let columns = self.columns(columns)?;
        let length = columns.first().ok_or(Refusal::Malformed)?.length;
        let mut lines = Vec::new();
        for index in 0..self.most(length, Use::Scan, limits)? {
            let index = self.circuit.small(index);
            let place = |column: Array| if column.length == length { Place::InRange } else { Place::Anywhere };
            let entries = columns.iter().map(|&column| self.read(column, index, place(column))?.int());
            let entries = entries.collect::<Result<_>>()?;
            lines.push((self.circuit.below(index, length), entries));
        }
        Ok(lines)
    }

    fn columns(&mut self, columns: &[Term]) -> Result<Vec<Array>> {
        columns.iter().map(|&column| self.array(column)).collect()
    }

    /// Constants if the range has few places to start from, and otherwise offsets from its start.
    fn stops(&mut self, from: Term, to: Term, limits: &mut Vec<Bit>) -> Result<Vec<Stop>> {
        let (from, to) = (self.integer(from)?, self.integer(to)?);
        let first = self.circuit.steps(from).and(self.circuit.span(from).values(4 * self.few()));
        let start = first.and_then(|values| values.first().copied()).map_or(from, |low| self.circuit.small(low));
        let is_zero = self.circuit.as_small(start) == Some(0);
        let count = if is_zero { to } else { self.circuit.arithmetic(Arithmetic::Sub, to, start) };
        // The latest start, too, has the size ahead of it.
        let spread = self.circuit.span(from).minus(self.circuit.span(start)).high.filter(|_| start != from);
        let most = self.most_or_more(count, spread.unwrap_or(0), Use::Scan, limits)?;
        let stop = |offset| {
            let offset = self.circuit.small(offset);
            let index = self.circuit.arithmetic(Arithmetic::Add, start, offset);
            let index = self.circuit.offset(index);
            let is_begun = if start == from { Bit::TRUE } else { self.circuit.at_most(from, index) };
            Stop { index, is_begun, is_before_end: self.circuit.below(index, to) }
        };
        Ok((0..most).map(stop).collect())
    }
}
