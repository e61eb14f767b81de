//! Linear bounds on `steps()`.
//!
//! Each unit of some *progress*, such as a counter, pays for so many steps. A *potential*, such as the length of a
//! stack, may hold what has been paid and is not yet spent.

use super::{List, quantities};
use crate::infer::miner::Evidence;
use crate::infer::terms::{Linear, close, distinct};
use crate::ir::{Op, Sort, Term};
use crate::run::probe::{Rows, UNKNOWN};

const MOST_QUANTITIES: usize = 8;
/// The greatest factor that is tried, unless the contract has it.
const SMALL: i128 = 3;
const GREATEST_PRICE: i128 = 1 << 16;

/// How much an integer has grown since the loop was entered: as a term, and in each state.
#[derive(Clone)]
struct Growth {
    term: Linear,
    values: Vec<i128>,
}

impl Growth {
    /// With a multiple of another added.
    fn plus(&self, other: &Self, factor: i128) -> Self {
        let add = |(&own, &more): (&i128, &i128)| {
            let sum = more.checked_mul(factor).and_then(|more| more.checked_add(own));
            sum.filter(|_| own != UNKNOWN && more != UNKNOWN).unwrap_or(UNKNOWN)
        };
        let mut term = self.term.clone();
        term.add(other.term.term(), factor);
        Self { term, values: self.values.iter().zip(&other.values).map(add).collect() }
    }

    /// The least number for which this is never more than so many times the progress.
    fn price(&self, progress: &[i128]) -> Option<i128> {
        let mut known = self.values.iter().zip(progress).filter(|(own, made)| ![**own, **made].contains(&UNKNOWN));
        known.try_fold(0, |price: i128, (&own, &made)| match made {
            _ if own <= 0 => Some(price),
            1.. => Some(price.max((own - 1) / made + 1)).filter(|&price| price <= GREATEST_PRICE),
            _ => None,
        })
    }
}

pub fn guess(list: &mut List, evidence: &mut Evidence) {
    let scene = list.scene;
    let mut growth = |now: Term| {
        let term = now - scene.at_entry(now);
        Some(Growth { term: Linear::of(term), values: evidence.integers(Rows::Once, close(term)?) })
    };
    let meters = Vec::from_iter(scene.meters.iter().filter_map(|&meter| growth(meter)));
    if meters.is_empty() {
        return;
    }
    let is_timed = |goal: &Term| Term::subterms([*goal]).iter().any(|part| scene.meters.contains(part));
    let written = Term::subterms(scene.goals.iter().map(|goal| goal.0).filter(is_timed));
    let numbers = written.iter().filter_map(|part| i128::try_from(part.as_int()?).ok());
    let mut factors = distinct((1..=SMALL).chain(numbers.filter(|it| (1..=GREATEST_PRICE).contains(it))));
    factors.sort_unstable();

    let nodes = scene.cursors.iter().filter(|it| it.sort() == Sort::Rel).map(|&it| Term::apply(Op::Index, &[it]));
    let all = quantities::scalars(scene).into_iter().chain(quantities::aggregates(scene, 0)).chain(nodes);
    let moving = distinct(all.filter(|&it| scene.changes(it) && !scene.meters.contains(&it)));
    let others = Vec::from_iter(moving.into_iter().take(MOST_QUANTITIES).filter_map(growth));
    for meter in &meters {
        for (at, progress) in others.iter().enumerate() {
            let signed = |sign: i128| progress.plus(progress, sign - 1);
            let rises = |it: &Growth| it.values.iter().all(|&value| value >= 0 || value == UNKNOWN);
            let Some(progress) = [1, -1].map(signed).into_iter().find(rises) else { continue };
            let potentials = others.iter().enumerate().filter(|(other, _)| *other != at);
            let weighted = potentials.flat_map(|(_, it)| factors.iter().flat_map(move |&by| [(it, by), (it, -by)]));
            let spent = weighted.map(|(potential, by)| (meter.plus(potential, by), 4 + by.abs().min(SMALL)));
            // A potential is of use if it leaves the price as it is, or lowers it.
            let plain = meter.price(&progress.values);
            for (spent, cost) in [(meter.clone(), 0)].into_iter().chain(spent) {
                let Some(least) = spent.price(&progress.values).filter(|&it| plain.is_none_or(|plain| it <= plain))
                else {
                    continue;
                };
                // The runs may not have met the dearest case.
                let dearer = factors.iter().copied().filter(|&price| price > least).take(2);
                for (price, rank) in [least].into_iter().chain(dearer).zip(0..) {
                    let bound = spent.plus(&progress, -price);
                    let is_tight = bound.values.iter().zip(&meter.values).any(|(&gap, &steps)| gap == 0 && steps > 0);
                    let [left, right] = bound.term.sides();
                    let cost = if is_tight { 80 } else { 116 + 6 * rank } + cost + price.min(SMALL);
                    list.add(left.at_most(right), cost as u32, 0);
                }
            }
        }
    }
}
