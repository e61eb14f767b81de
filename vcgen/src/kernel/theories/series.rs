//! The sums of one formula over all ranges, and their laws.

use super::Tier::{Basic, Further, Kindred, Nonlinear};
use super::{CHEAP, DEAR, FREE, Law, integers, some};
use crate::ir::BigInt;
use crate::kernel::Cue;
use crate::kernel::logic::{Fo, Kind, Symbol};
use crate::smt::Sort;

/// The least and the greatest value, where they are known.
pub type Range = (Option<BigInt>, Option<BigInt>);

/// Each symbol takes the parameters first.
#[derive(Clone)]
pub struct Series {
    pub parameters: Vec<Fo>,
    /// Over the parameters and the first [position](Fo::position).
    pub entry: Fo,
    /// Of the entry.
    range: Range,
    /// Of `from` and `to`: the sum.
    pub total: Symbol,
    /// Of an index: the sum from 0 up to it, or minus the sum from it up to 0. Ranges then split by arithmetic alone.
    pub prefix: Symbol,
    /// Of `from` and `to`: the first index in that range with the greatest entry, if there is one.
    pub peak: Symbol,
    /// Of `from` and n, where each entry is 0 or 1: the index that has a 1, and n of them between `from` and itself, if
    /// there is one.
    pub nth: Option<Symbol>,
}

impl Series {
    pub(super) fn new(parameters: Vec<Fo>, entry: Fo, range: Range) -> Self {
        let symbol = |stem, kind| Symbol::new(stem, Sort::Int, kind);
        let (total, prefix) = (symbol("sum", Kind::Sum), symbol("prefix", Kind::Sum));
        Self { parameters, entry, range, total, prefix, peak: symbol("peak", Kind::Witness), nth: None }
    }

    pub(super) fn sum(&self, arguments: &[Fo], from: &Fo, to: &Fo) -> Fo {
        self.total.of(&[arguments, &[from.clone(), to.clone()]].concat())
    }

    pub(super) fn is_natural(&self) -> bool {
        self.range.0.as_ref().is_some_and(|least| *least >= BigInt::ZERO)
    }

    /// Whether each entry is 0 or 1.
    pub(in crate::kernel) fn counts(&self) -> bool {
        self.is_natural() && self.range.1.as_ref().is_some_and(|most| *most <= 1.into())
    }

    /// The same with other terms as parameters.
    pub(super) fn over(&self, parameters: Vec<Fo>) -> Self {
        Self { entry: self.entry.substitute(&self.parameters, &parameters), parameters, ..self.clone() }
    }

    pub(super) fn at(&self, index: &Fo) -> Fo {
        self.entry.replace(&Fo::position(0), index)
    }

    fn of(&self, symbol: Symbol, last: &[&Fo]) -> Fo {
        symbol.of(&self.parameters.iter().chain(last.iter().copied()).cloned().collect::<Vec<_>>())
    }

    /// What shows that the entry at an index matters.
    pub(super) fn reads(&self, index: &Fo) -> Vec<Cue> {
        let mut cues = Vec::new();
        self.at(index).walk(&mut |part| {
            let cue = Cue::Occurs(part.clone());
            if part.is_matchable() && part.args().contains(index) && !cues.contains(&cue) {
                cues.push(cue);
            }
            true
        });
        if cues.is_empty() { vec![Cue::Known(index.clone())] } else { cues }
    }

    /// That a sum of so many entries keeps their limits.
    fn is_within(&self, sum: &Fo, count: &Fo) -> Fo {
        let times = |limit: &BigInt| Fo::int(limit.clone()) * count.clone();
        let (least, most) = &self.range;
        Fo::all(least.iter().map(|it| times(it).at_most(sum)).chain(most.iter().map(|it| sum.at_most(&times(it)))))
    }

    pub fn laws(&self) -> Vec<Law> {
        [self.ranges(), self.members(), self.enumeration()].concat()
    }

    /// What follows from the meaning of `prefix`.
    fn ranges(&self) -> Vec<Law> {
        let [from, to] = &integers();
        let (sum, zero) = (self.of(self.total, &[from, to]), Fo::int(0));
        let [start, end] = [from, to].map(|index| self.of(self.prefix, &[index]));
        let (gain, count) = (end.clone() - start.clone(), to.clone() - from.clone());
        let step = |index: &Fo, next: &Fo| {
            self.of(self.prefix, &[next]).equals(&(self.of(self.prefix, &[index]) + self.at(index)))
        };
        let meaning = to.at_most(from).ite(sum.equals(&zero), sum.equals(&gain) & self.is_within(&sum, &count));
        // Wide limits make the arithmetic hard, and between any two indices they are rarely needed.
        let growth = match self.counts() {
            true => self.is_within(&gain, &count),
            false => Fo::bool(self.is_natural()).implies(start.at_most(&end)),
        };
        let apart = to.equals(&from.plus(1)).implies(step(from, to)) & from.below(to).implies(growth);
        let longer = self.of(self.total, &[from, &to.plus(1)]).equals(&(sum.clone() + self.at(to)));
        let falls = some(|k| k.lies_in(from, to) & self.at(k).below(&zero));
        let mut laws = vec![
            Law::new(Basic, FREE, &[&sum], meaning),
            Law::new(Basic, FREE, &[&start, &end], apart),
            Law::new(Basic, DEAR, &[&start], step(from, &from.plus(1))).with_any(&self.reads(from)),
            Law::new(Further, DEAR, &[&sum], from.at_most(to).implies(longer)).with_any(&self.reads(to)),
            Law::new(Further, 2 * DEAR, &[&start], step(from, &from.plus(1)) & step(&from.plus(-1), from)),
        ];
        if !self.is_natural() {
            laws.push(Law::new(Further, DEAR, &[&start, &end], to.at_most(from) | start.at_most(&end) | falls));
        }
        laws
    }

    /// What a sum says of single entries, and they of it.
    fn members(&self) -> Vec<Law> {
        let [from, to, k] = &integers();
        let (sum, peak, zero) = (self.of(self.total, &[from, to]), self.of(self.peak, &[from, to]), Fo::int(0));
        let (count, entry, greatest) = (to.clone() - from.clone(), self.at(k), self.at(&peak));
        let inside = |holds: &dyn Fn(&Fo, Fo) -> Fo| some(|k| k.lies_in(from, to) & holds(k, self.at(k)));
        let negative = inside(&|_, entry| entry.below(&zero));
        let at_reads =
            |tier, body| Law::new(tier, FREE, &[&sum], k.lies_in(from, to).implies(body)).with_any(&self.reads(k));
        // All members lie from the first one on.
        let has_room = Fo::bool(self.counts()).implies(peak.at_most(&(to.clone() - sum.clone())));
        let positive = sum.at_most(&zero) | peak.lies_in(from, to) & zero.below(&greatest) & has_room;
        let second = inside(&|k, entry| !k.equals(&peak) & zero.below(&entry));
        // The mean lies between the least and the greatest entry.
        let below_mean = inside(&|_, entry| (count.clone() * entry).at_most(&sum));
        let mean = peak.lies_in(from, to) & sum.at_most(&(count.clone() * greatest.clone())) & below_mean;
        let mut laws = vec![
            Law::new(if self.counts() { Basic } else { Further }, DEAR, &[&sum], positive),
            Law::new(Further, DEAR, &[&sum], sum.at_most(&zero) | sum.at_most(&greatest) | second),
        ];
        if self.counts() {
            // The other entries keep their limits, and a member that is not the first makes two.
            let others = self.is_within(&(sum.clone() - entry.clone()), &count.plus(-1));
            let is_alone = zero.below(&entry) & sum.at_most(&Fo::int(1));
            laws.push(at_reads(Basic, others & is_alone.implies(k.equals(&peak))));
            // Likewise for the last member, and for the first and the last index that is none.
            let (front, back) = (from.clone() + sum.clone(), to.clone() - sum.clone());
            let last = inside(&|k, entry| zero.below(&entry) & front.at_most(&k.plus(1)));
            let early = inside(&|k, entry| entry.at_most(&zero) & k.at_most(&front));
            let late = inside(&|k, entry| entry.at_most(&zero) & back.at_most(&k.plus(1)));
            laws.push(Law::new(
                Kindred,
                DEAR,
                &[&sum],
                (sum.at_most(&zero) | last) & (count.at_most(&sum) | early & late),
            ));
        } else {
            laws.push(Law::new(Nonlinear, CHEAP, &[&sum], from.below(to).implies(mean)));
            laws.push(match self.is_natural() {
                true => at_reads(Basic, entry.at_most(&sum)),
                false => at_reads(Further, entry.at_most(&sum) | negative.clone()),
            });
        }
        if !self.is_natural() {
            laws.push(Law::new(Further, CHEAP, &[&sum], zero.at_most(&sum) | negative));
        }
        laws.push(Law::new(Further, DEAR, &[&sum], count.at_most(&sum) | inside(&|_, entry| entry.at_most(&zero))));
        laws
    }

    /// `nth` and `prefix` undo each other on the members.
    fn enumeration(&self) -> Vec<Law> {
        let Some(nth) = self.nth else { return Vec::new() };
        let [from, to, n, k] = &integers();
        let (sum, found) = (self.of(self.total, &[from, to]), self.of(nth, &[from, n]));
        let rank = |index: &Fo| self.of(self.prefix, &[index]) - self.of(self.prefix, &[from]);
        let is_member = |index: &Fo| index.lies_in(from, to) & self.at(index).equals(&Fo::int(1));
        let is_listed = rank(k).indexes(&sum) & self.of(nth, &[from, &rank(k)]).equals(k);
        vec![
            Law::new(Basic, FREE, &[&found, &sum], n.indexes(&sum).implies(is_member(&found) & rank(&found).equals(n))),
            Law::new(Basic, DEAR, &[&sum], is_member(k).implies(is_listed)).with_any(&self.reads(k)),
        ]
    }
}
