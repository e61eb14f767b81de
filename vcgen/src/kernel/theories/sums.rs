//! From sums of the IR to sums over arrays that nothing has been done to. A write, a join of two arrays, a shift and a
//! reversal are each undone by an identity, so the solver need not find them.

use super::series::{Range, Series};
use crate::ir::Term;
use crate::kernel::Theory;
use crate::kernel::logic::{Fo, Head};
use crate::smt::Sort;

/// One sum is cut into at most about this many.
const MOST_PARTS: u32 = 24;

/// The first part of a formula for which `find` has an answer.
fn first<T>(formula: &Fo, find: impl Fn(&Fo) -> Option<T>) -> Option<T> {
    let mut found = None;
    formula.walk(&mut |part| {
        found = found.take().or_else(|| find(part));
        found.is_none()
    });
    found
}

/// A comparison of the position with an integer that does not depend on it. It is given as `rest + k` or `rest - k`
/// against 0.
fn test(entry: &Fo, head: &Head) -> Option<(Fo, bool, Fo)> {
    first(entry, |part| {
        let [a, b] = part.args() else { return None };
        let is_apt = part.head() == head && a.sort() == Sort::Int;
        let (rises, rest) = is_apt.then(|| (a.clone() - b.clone()).slope(&Fo::position(0)))??;
        Some((part.clone(), rises, rest))
    })
}

/// How the first read of an entry depends on the position, unless some read is at the position itself.
pub(super) fn shift(entry: &Fo) -> Option<(bool, Fo)> {
    let (k, mut slopes) = (Fo::position(0), Vec::new());
    entry.walk(&mut |part| {
        slopes.extend(part.args().iter().filter(|_| part.symbol().is_some()).filter_map(|index| index.slope(&k)));
        true
    });
    slopes.first().filter(|_| !slopes.contains(&(true, Fo::int(0)))).cloned()
}

impl Theory {
    pub(in crate::kernel) fn sum_of(&mut self, from: Term, to: Term, array: Term) -> Fo {
        let (from, to, array) = (self.operand(from), self.operand(to), self.array(array));
        self.sum(&from, &to, array.at(&Fo::position(0)))
    }

    /// At how many positions in `from..to` a formula holds.
    pub(in crate::kernel) fn tally(&mut self, from: &Fo, to: &Fo, holds: Fo) -> Fo {
        let holds = self.unquantified(holds);
        self.sum(from, to, holds.indicator())
    }

    /// The count of a set of integers that lies between two bounds by its form is a sum.
    pub(in crate::kernel) fn count_as_sum(&mut self, count: &Fo, members: &Fo) {
        let (k, parts) = (Fo::position(0), members.conjuncts());
        let bound = |atom: &Fo| match atom.view() {
            (Head::Le, [bound, index]) if *index == k && !bound.mentions(&k) => Some(bound.clone()),
            _ => None,
        };
        let denied = |part: &Fo| bound(part.args().first().filter(|_| *part.head() == Head::Not)?);
        if let Some((from, to)) = parts.iter().find_map(bound).zip(parts.iter().find_map(denied)) {
            let range = k.lies_in(&from, &to);
            let rest = Fo::all(parts.iter().filter(|part| !range.conjuncts().contains(part)).cloned());
            let sum = self.tally(&from, &to, rest);
            self.facts.push(count.equals(&sum).always());
        }
    }

    /// Of an integer over the first position. The ends do not mention that.
    pub(super) fn sum(&mut self, from: &Fo, to: &Fo, entry: Fo) -> Fo {
        let entry = self.opened(entry, &[Fo::position(0)]);
        // The end of a part is a conditional, which would keep the sum out of patterns.
        let (Head::Ite, [test, a, b]) = to.view() else { return self.parts(from, to, &entry, MOST_PARTS) };
        let [then, otherwise] = [a, b].map(|to| self.parts(from, &to.cancelled(), &entry, MOST_PARTS));
        test.clone().ite(then, otherwise)
    }

    fn parts(&mut self, from: &Fo, to: &Fo, entry: &Fo, room: u32) -> Fo {
        let k = Fo::position(0);
        let given = |test: &Fo, value: bool| entry.rewrite(0, &mut |part, _| (part == test).then(|| Fo::bool(value)));
        let is_fixed = |part: &Fo| !part.mentions(&k);
        let fixed_test = |part: &Fo| {
            let is_test = |it: &&Fo| it.sort() == Sort::Bool && is_fixed(it) && it.as_bool().is_none();
            part.args().iter().find(is_test).filter(|_| !is_fixed(part)).cloned()
        };
        let sum = if is_fixed(entry) {
            from.below(to).ite((to.clone() - from.clone()) * entry.clone(), Fo::int(0))
        } else if let Some(test) = first(entry, fixed_test).filter(|_| room > 1) {
            let [then, otherwise] = [true, false].map(|value| self.parts(from, to, &given(&test, value), room / 2));
            test.ite(then, otherwise)
        } else if let Some((test, rises, rest)) = test(entry, &Head::Eq) {
            // The test holds at one place.
            let (place, usual) = (if rises { Fo::int(0) - rest } else { rest }.cancelled(), given(&test, false));
            let there = self.small(given(&test, true).replace(&k, &place));
            if (to.clone() - place.clone()).cancelled() == Fo::int(1) {
                self.parts(from, &place, &usual, room) + from.at_most(&place).ite(there, Fo::int(0))
            } else {
                let change = there - self.small(usual.replace(&k, &place));
                self.parts(from, to, &usual, room) + place.lies_in(from, to).ite(change, Fo::int(0))
            }
        } else if let Some((test, rises, rest)) = test(entry, &Head::Le).filter(|_| room > 1) {
            // The test has one value below a place, and the other from there on.
            let place = if rises { Fo::int(1) - rest } else { rest }.cancelled();
            let middle = self.small(place.at_most(from).ite(from.clone(), to.at_most(&place).ite(to.clone(), place)));
            self.parts(from, &middle, &given(&test, rises), room / 2)
                + self.parts(&middle, to, &given(&test, !rises), room / 2)
        } else {
            match entry.view() {
                (Head::Add, [a, b]) => self.parts(from, to, a, room / 2) + self.parts(from, to, b, room / 2),
                (Head::Sub, [a, b]) => self.parts(from, to, a, room / 2) - self.parts(from, to, b, room / 2),
                (Head::Mul, [a, b]) if is_fixed(a) => a.clone() * self.parts(from, to, b, room),
                (Head::Mul, [a, b]) if is_fixed(b) => b.clone() * self.parts(from, to, a, room),
                _ => self.unshifted(from, to, entry),
            }
        };
        self.small(sum)
    }

    fn unshifted(&mut self, from: &Fo, to: &Fo, entry: &Fo) -> Fo {
        let (k, from, to) = (Fo::position(0), from.clone(), to.clone());
        let (from, to, old) = match shift(entry) {
            None => (from, to, k.clone()),
            Some((true, rest)) => (from + rest.clone(), to + rest.clone(), k.clone() - rest),
            Some((false, rest)) => ((rest.clone() - to).plus(1), (rest.clone() - from).plus(1), rest - k.clone()),
        };
        let (at, arguments) = self.series_of(&entry.replace(&k, &old));
        self.series[at].sum(&arguments, &from.cancelled(), &to.cancelled())
    }

    /// The place of a series among those of the theory, and the arguments at which it has this entry.
    pub(super) fn series_of(&mut self, entry: &Fo) -> (usize, Vec<Fo>) {
        let outline = self.outline(std::slice::from_ref(entry), &[Fo::position(0)], false);
        let entry = &outline.shapes[0];
        let is_same = |series: &Series| series.entry == *entry && series.parameters == outline.parameters;
        let at = self.series.iter().position(is_same).unwrap_or_else(|| {
            let series = Series::new(outline.parameters.clone(), entry.clone(), self.range(entry));
            if series.is_natural() {
                self.ranges.insert(series.total, (Some(0.into()), None));
            }
            self.series.push(series);
            self.series.len() - 1
        });
        (at, outline.arguments)
    }

    /// Limits that an integer keeps whatever its variables are.
    fn range(&self, term: &Fo) -> Range {
        let is_natural = |term: &Fo| self.range(term).0.is_some_and(|least| least >= 0.into());
        match term.view() {
            (Head::Int(value), _) => (Some(value.clone()), Some(value.clone())),
            (Head::Apply(symbol), _) => self.ranges.get(symbol).cloned().unwrap_or_default(),
            (head @ (Head::Ite | Head::Add), [.., a, b]) => {
                let ((a, b), (c, d)) = (self.range(a), self.range(b));
                let (least, most) = (a.zip(c), b.zip(d));
                match head {
                    Head::Ite => (least.map(|(a, b)| a.min(b)), most.map(|(a, b)| a.max(b))),
                    _ => (least.map(|(a, b)| a + b), most.map(|(a, b)| a + b)),
                }
            }
            (Head::Mul, [a, b]) if a == b || is_natural(a) && is_natural(b) => (Some(0.into()), None),
            (Head::Mod, [_, by]) if let Some(by) = by.as_int().filter(|by| **by > 0.into()) => {
                (Some(0.into()), Some(by - 1))
            }
            _ => (None, None),
        }
    }
}
