//! Laws that compare two sums entry by entry. A sum is read as one over all integers, with 0 outside its range, and so
//! is the count of a set of integers. It stays the same if its entries change places.

use super::Tier::{self, Kindred, Remote, Shuffled};
use super::series::Series;
use super::{CHEAP, Law, integers, some};
use crate::kernel::logic::{Fo, Symbol};
use crate::kernel::{Count, Theory};
use crate::smt::Sort;

/// Further series, and further counts, are not compared.
const MOST_COMPARED: usize = 8;

/// If `holds`, then `forth` is a bijection of `0..length`. No part has a free variable.
#[derive(Clone)]
pub struct Shuffle {
    pub holds: Fo,
    pub length: Fo,
    pub forth: Symbol,
}

/// `value` is the sum of `entry` over all values of the first position. All but finitely many entries are 0.
#[derive(Clone)]
pub struct Total {
    value: Fo,
    entry: Fo,
}

impl Total {
    pub fn of_series(series: &Series, from: &Fo, to: &Fo) -> Self {
        let entry = Fo::position(0).lies_in(from, to).ite(series.entry.clone(), Fo::int(0));
        Self { value: series.sum(&series.parameters, from, to), entry }
    }

    fn of_count(count: &Count) -> Self {
        let Count { members, count, .. } = count.renamed();
        Self { value: count, entry: members.body.indicator() }
    }

    /// The index is a bijection of the first position.
    pub fn read_at(&self, index: &Fo) -> Self {
        Self { value: self.value.clone(), entry: self.entry.replace(&Fo::position(0), index) }
    }
}

/// Two sums differ by what their entries do, at up to so many places, unless those differ at one more.
pub fn differ(x: &Total, y: &Total, places: usize) -> Fo {
    fn rest(gap: Fo, at: &dyn Fn(&Fo) -> Fo, earlier: &[Fo], places: usize) -> Fo {
        let zero = Fo::int(0);
        let is_new = |k: &Fo| Fo::all(earlier.iter().map(|other| !k.equals(other))) & !at(k).equals(&zero);
        let further = |k: &Fo| {
            let seen = [earlier, std::slice::from_ref(k)].concat();
            is_new(k) & Fo::all((places > 0).then(|| rest(gap.clone() - at(k), at, &seen, places - 1)))
        };
        gap.equals(&zero) & !some(is_new) | some(further)
    }
    let at = |k: &Fo| (x.entry.clone() - y.entry.clone()).replace(&Fo::position(0), k);
    rest(x.value.clone() - y.value.clone(), &at, &[], places)
}

/// Unless some entry of `x` is greater, its sum is at most that of `y`, and less by what it lacks at any one place.
pub fn ordered(x: &Total, y: &Total) -> Fo {
    let at = |k: &Fo| (x.entry.clone() - y.entry.clone()).replace(&Fo::position(0), k);
    let gap = x.value.clone() - y.value.clone();
    some(|k| Fo::int(0).below(&at(k))) | gap.at_most(&Fo::int(0)) & !some(|k| at(k).below(&gap))
}

pub(super) fn all(theory: &Theory) -> Vec<Law> {
    let [from, to, start, end] = &integers();
    let (k, mut laws) = (Fo::position(0), Vec::new());
    let mut add = |tier: Tier, x: &Total, y: &Total, body: Fo| {
        laws.push(Law::new(tier, CHEAP, &[&x.value, &y.value], body));
    };
    let all = &theory.series[..theory.series.len().min(MOST_COMPARED)];
    for (at, series) in all.iter().enumerate() {
        let x = Total::of_series(series, from, to);
        for (place, other) in all.iter().enumerate() {
            let other = other.over(other.parameters.iter().map(|it| Fo::variable(it.sort())).collect());
            let is_alike = series.parameters.iter().map(Fo::sort).eq(other.parameters.iter().map(Fo::sort));
            let kin = if is_alike { other.over(series.parameters.clone()) } else { other.clone() };
            let (y, any) = (Total::of_series(&kin, from, end), Total::of_series(&other, start, end));
            if at < place {
                add(Kindred, &x, &y, differ(&x, &y, 2));
            }
            if at != place {
                add(Remote, &x, &y, ordered(&x, &y));
            }
            if at < place || at == place && !series.parameters.is_empty() {
                let shifted = any.read_at(&(k.clone() + start.clone() - from.clone()));
                let mirrored = any.read_at(&((from.clone() + end.clone()).plus(-1) - k.clone()));
                let is_as_long = (to.clone() - from.clone()).equals(&(end.clone() - start.clone()));
                let is_alike = ordered(&x, &shifted) & ordered(&shifted, &x) & differ(&x, &mirrored, 0);
                add(Remote, &x, &any, is_as_long.implies(is_alike));
            }
            for Shuffle { holds, length, forth } in theory.shuffles.iter().filter(|_| at < place && is_alike) {
                let moved = k.indexes(length).ite(forth.of(std::slice::from_ref(&k)), k.clone());
                let either_way = differ(&x, &y.read_at(&moved), 1) & differ(&x.read_at(&moved), &y, 1);
                add(Shuffled, &x, &y, holds.clone().implies(either_way));
            }
        }
        let is_of_integers = |count: &&Count| count.members.sort == Sort::Int && !count.of_pairs;
        for y in theory.counts.iter().filter(is_of_integers).take(MOST_COMPARED).map(Total::of_count) {
            if series.counts() {
                add(Kindred, &x, &y, differ(&x, &y, 1));
                add(Remote, &x, &y, ordered(&x, &y) & ordered(&y, &x));
            }
        }
    }
    laws
}
