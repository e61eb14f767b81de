//! The value of a term in one concrete state.
//!
//! This is the meaning of the IR written down directly. It shares no code with the encoders, so it is a check on them:
//! no counterexample is shown unless it is confirmed here. Where it cannot tell, it says so.

mod aggregate;
mod array;
mod calls;
mod interval;
mod machine;
mod packing;
mod relation;
mod universe;
mod value;

use std::collections::{BTreeMap, BTreeSet};

pub use relation::Relation;
pub use value::{Array, Value};

use crate::ir::{BigInt, Term, Var};
use crate::stack::with_room;
use machine::Machine;

/// How deeply the bodies of recursive definitions may nest, in levels of terms.
const DEEPEST_RECURSION: u32 = 20_000;

/// A universe, and values of free variables. A variable that is missing has [`Value::default_of`] its type.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Model {
    /// The number of nodes.
    pub size: u32,
    pub values: BTreeMap<Var, Value>,
}

impl Model {
    pub fn new(size: u32) -> Self {
        Self { size, values: BTreeMap::new() }
    }

    /// The same values for other variables: number `i` becomes `vars[i]`.
    pub fn renamed(&self, vars: &[Var]) -> Self {
        let rename = |(var, value): (&Var, &Value)| Some((*vars.get(var.id as usize)?, value.clone()));
        Self { size: self.size, values: self.values.iter().filter_map(rename).collect() }
    }

    /// Whether there is a node, and each value is one of its variable's type.
    pub fn is_well_typed(&self) -> bool {
        self.size > 0 && self.values.iter().all(|(var, value)| value.fits(var.ty, self.size as usize))
    }

    /// `None` if the value cannot be told within a fixed amount of work, or the model is not well typed. Of an array
    /// that is made from a table, only the entries in range are told.
    pub fn eval(&self, term: Term) -> Option<Value> {
        self.run(&[term], |machine| machine.value(term))
    }

    pub fn holds(&self, formula: Term) -> Option<bool> {
        self.run(&[formula], |machine| machine.truth(formula))
    }

    /// Whether the hypotheses hold here and the goal does not.
    pub fn refutes(&self, hypotheses: &[Term], goal: Term) -> Option<bool> {
        if !self.is_well_typed() {
            return Some(false);
        }
        let claims = [hypotheses, &[!goal]].concat();
        self.run(&claims, |machine| machine.all(&claims, true))
    }

    /// The two relations that an `Eq` or `Le` compares, on its own universe.
    pub fn sides(&self, atom: Term) -> Option<(Relation, Relation)> {
        self.run(&[atom], |machine| machine.sides(atom.meaning()))
    }

    /// The integers at which quantifiers of these formulas are found to fail.
    pub fn witnesses(&self, formulas: &[Term]) -> BTreeSet<BigInt> {
        let collect = |machine: &mut Machine| {
            for &formula in formulas {
                machine.truth(formula);
            }
            Some(std::mem::take(&mut machine.witnesses))
        };
        self.run(formulas, collect).unwrap_or_default()
    }

    fn run<T: Send>(&self, terms: &[Term], work: impl Fn(&mut Machine) -> Option<T> + Sync) -> Option<T> {
        if self.size as usize > Relation::LARGEST || !self.is_well_typed() {
            return None;
        }
        let depth = terms.iter().map(|term| term.depth()).max().unwrap_or(0);
        let attempt = |room: u32| {
            with_room(depth.saturating_add(room), || {
                let mut machine = Machine::new(self, terms, room);
                (work(&mut machine), machine.calls.is_cramped)
            })
        };
        // Most terms use no recursive definition, and need no stack of their own.
        match attempt(0)? {
            (_, true) => attempt(DEEPEST_RECURSION)?.0,
            (result, false) => result,
        }
    }
}

#[cfg(test)]
mod tests;
