//! Making a counterexample easy to read: first the shortest arrays, then small integers.

use std::collections::BTreeMap;

use super::circuit::{Bit, Circuit, Gate, Int};
use super::number::Arithmetic;
use super::problem::Problem;
use super::variables::Unknown;
use crate::eval::{Model, Value};
use crate::ir::{BigInt, Entry};
use crate::solver::Solver;

/// The most queries that are spent on the cells of one counterexample. Its tables get at least half as many.
const MOST_QUERIES: usize = 16;

/// Ranges for integers, most readable first.
const READABLE: [(i128, i128); 2] = [(0, 9), (-99, 99)];

pub struct Shrinker<'a> {
    pub problem: &'a mut Problem,
    pub solver: &'a dyn Solver,
    pub effort: u64,
    /// The best solution so far. Each later one replaces it only if it is `acceptable`.
    pub model: Model,
    pub acceptable: &'a dyn Fn(&Model) -> bool,
    pub queries: usize,
}

impl Shrinker<'_> {
    pub fn run(mut self) -> Model {
        let mut kept = vec![self.shorten()];
        for (low, high) in READABLE {
            let (met, unmet) = self.wishes(low, high);
            kept.extend(met);
            if unmet.is_empty() || self.attempt(&[&kept[..], &unmet].concat()) {
                kept.extend(unmet);
                break;
            }
            for wish in unmet.iter().copied().filter(|_| unmet.len() > 1) {
                if self.wishes(low, high).0.contains(&wish) || self.attempt(&[&kept[..], &[wish]].concat()) {
                    kept.push(wish);
                }
            }
        }
        if self.problem.has_collections {
            self.queries = self.queries.min(MOST_QUERIES / 2);
            self.tidy_tables(kept);
        }
        self.model
    }

    fn attempt(&mut self, wishes: &[Bit]) -> bool {
        self.queries += 1;
        if self.queries > MOST_QUERIES {
            return false;
        }
        let found = self.problem.solve(wishes, "a smaller counterexample", self.solver, self.effort);
        found.ok().filter(self.acceptable).map(|model| self.model = model).is_some()
    }

    fn parts(&self) -> Parts {
        let mut parts = Parts::default();
        self.problem.unknowns.iter().for_each(|(var, unknown)| parts.add(unknown, self.model.values.get(var).cloned()));
        parts
    }

    /// Lowers the sum of the lengths as far as it goes, and returns the bit that keeps it there.
    fn shorten(&mut self) -> Bit {
        let mut total = self.problem.circuit.small(0);
        for unknown in self.problem.unknowns.values() {
            if let Some(length) = total_length(&mut self.problem.circuit, unknown) {
                total = self.problem.circuit.arithmetic(Arithmetic::Add, total, length);
            }
        }
        loop {
            let now = self.parts().length;
            let now = self.problem.circuit.constant(&now);
            let shorter = self.problem.circuit.below(total, now);
            let before = self.model.clone();
            if !self.attempt(&[shorter]) || self.model == before {
                return self.problem.circuit.at_most(total, now);
            }
        }
    }

    /// The values of a map and the entries of a long array have no cells. Each kind is made small all at once.
    fn tidy_tables(&mut self, mut kept: Vec<Bit>) {
        let circuit = &self.problem.circuit;
        let mut tables: BTreeMap<_, Vec<Int>> = BTreeMap::new();
        for (node, _) in circuit.needed(&[]).into_iter().enumerate().filter(|&(_, needed)| needed) {
            match &circuit.gates[node] {
                Gate::Forall(..) => return,
                Gate::Lookup(table, _) if table.entry != Entry::Bool => {
                    tables.entry((table.id, table.indices)).or_default().push(Int(node));
                }
                _ => {}
            }
        }
        for reads in tables.values() {
            for (low, high) in [(0, 1), READABLE[0]] {
                let wishes = reads.iter().map(|&read| between(&mut self.problem.circuit, low, read, high));
                let wishes = [kept.clone(), wishes.collect()].concat();
                if self.attempt(&wishes) {
                    kept = wishes;
                    break;
                }
            }
        }
    }

    /// For each integer that the model shows, the bit that keeps it in a range: those that it meets, and the others.
    fn wishes(&mut self, low: i128, high: i128) -> (Vec<Bit>, Vec<Bit>) {
        let (mut met, mut unmet) = (Vec::new(), Vec::new());
        for (int, value) in self.parts().integers {
            let is_met = value.as_int().is_none_or(|value| (BigInt::from(low)..=high.into()).contains(value));
            if is_met { &mut met } else { &mut unmet }.push(between(&mut self.problem.circuit, low, int, high));
        }
        (met, unmet)
    }
}

/// What a model shows.
#[derive(Default)]
struct Parts {
    /// Of all arrays and their rows.
    length: BigInt,
    integers: Vec<(Int, Value)>,
}

impl Parts {
    fn add(&mut self, unknown: &Unknown, value: Option<Value>) {
        match (unknown, value) {
            (Unknown::Int(int), Some(value)) => self.integers.push((*int, value)),
            (Unknown::Array { cells, .. }, Some(Value::Array(array))) => {
                self.length += &array.length;
                let entries = array.entries().unwrap_or_default();
                cells.iter().zip(entries).for_each(|(cell, entry)| self.add(cell, Some(entry)));
            }
            _ => {}
        }
    }
}

/// Of an array and its rows in range.
fn total_length(circuit: &mut Circuit, unknown: &Unknown) -> Option<Int> {
    let Unknown::Array { length, cells, .. } = unknown else { return None };
    let mut total = *length;
    for (cell, index) in cells.iter().zip(0..) {
        let Some(own) = total_length(circuit, cell) else { break };
        let (index, zero) = (circuit.small(index), circuit.small(0));
        let counts = circuit.below(index, *length);
        let own = circuit.either(counts, own, zero);
        total = circuit.arithmetic(Arithmetic::Add, total, own);
    }
    Some(total)
}

fn between(circuit: &mut Circuit, low: i128, int: Int, high: i128) -> Bit {
    let (least, most) = (circuit.small(low), circuit.small(high));
    let (above, below) = (circuit.at_most(least, int), circuit.at_most(int, most));
    circuit.and(above, below)
}
