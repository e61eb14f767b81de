//! Making a counterexample easy to read: first the shortest arrays, then small integers.

use super::circuit::{Bit, Int};
use super::number::Arithmetic;
use super::problem::Problem;
use super::variables::Unknown;
use crate::eval::{Model, Value};
use crate::ir::BigInt;
use crate::solver::Solver;

/// The most queries that are spent on one counterexample.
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
                break;
            }
            for wish in unmet.iter().copied().filter(|_| unmet.len() > 1) {
                if self.wishes(low, high).0.contains(&wish) || self.attempt(&[&kept[..], &[wish]].concat()) {
                    kept.push(wish);
                }
            }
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

    /// Lowers the sum of the lengths as far as it goes, and returns the bit that keeps it there.
    fn shorten(&mut self) -> Bit {
        let circuit = &mut self.problem.circuit;
        let mut total = circuit.small(0);
        for unknown in self.problem.unknowns.values() {
            if let Unknown::Array { length, .. } = unknown {
                total = circuit.arithmetic(Arithmetic::Add, total, *length);
            }
        }
        loop {
            let length = |var| {
                if let Some(Value::Array(array)) = self.model.values.get(var) { Some(&array.length) } else { None }
            };
            let now = self.problem.circuit.constant(&self.problem.unknowns.keys().filter_map(length).sum());
            let shorter = self.problem.circuit.below(total, now);
            let before = self.model.clone();
            if !self.attempt(&[shorter]) || self.model == before {
                return self.problem.circuit.at_most(total, now);
            }
        }
    }

    /// For each integer that the model shows, the bit that keeps it in a range: those that it meets, and the others.
    fn wishes(&mut self, low: i128, high: i128) -> (Vec<Bit>, Vec<Bit>) {
        let mut shown: Vec<(Int, Value)> = Vec::new();
        for (var, unknown) in &self.problem.unknowns {
            match (unknown, self.model.values.get(var)) {
                (Unknown::Int(int), Some(value)) => shown.push((*int, value.clone())),
                (Unknown::Array { cells, .. }, Some(Value::Array(array))) => {
                    shown.extend(cells.iter().copied().zip(array.entries().unwrap_or_default()));
                }
                _ => {}
            }
        }
        let circuit = &mut self.problem.circuit;
        let (least, most) = (circuit.small(low), circuit.small(high));
        let (mut met, mut unmet) = (Vec::new(), Vec::new());
        for (int, value) in shown {
            let (above, below) = (circuit.at_most(least, int), circuit.at_most(int, most));
            let is_met = value.as_int().is_none_or(|value| (BigInt::from(low)..=high.into()).contains(value));
            if is_met { &mut met } else { &mut unmet }.push(circuit.and(above, below));
        }
        (met, unmet)
    }
}
