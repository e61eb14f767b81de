//! The states on the way of a run, and the values of many terms in many states.

mod sheet;

pub use sheet::{Bits, Compiled, Rows, Sheet, Truths, UNKNOWN};

use super::datum::Datum;
use super::graph::Graph;
use super::memory::Memory;
use super::paths::{End, Paths, Unconstrained};
use super::{Hints, Interpreter, State};
use crate::ir::{Term, Var};

impl Interpreter {
    /// The states in which the first run from this input gives `counter` a new value, in order.
    pub fn states(&self, input: &State, counter: Var, fuel: &mut u64) -> Vec<State> {
        let Some(&slot) = self.graph.slots.get(&counter) else { return Vec::new() };
        let mut states = Vec::new();
        for unconstrained in [Unconstrained::StaysUnknown, Unconstrained::IsChosen] {
            let mut paths = Paths::new(&self.body, Memory::new(&self.graph, input, *fuel), Hints(&[]), unconstrained);
            let end = paths.next();
            *fuel = paths.memory.fuel;
            states.clear();
            for mark in (0..paths.memory.mark()).rev().take_while(|_| end.is_some()) {
                let after = paths.memory.value(slot);
                paths.memory.undo(mark);
                if paths.memory.value(slot) != after {
                    states.push(paths.memory.state());
                }
            }
            if !matches!(end, Some(End::Unclear)) {
                break;
            }
        }
        states.reverse();
        states
    }
}

impl State {
    pub fn integer(&self, var: Var) -> Option<i128> {
        if let Datum::Int(value) = self.get(var) { Some(*value) } else { None }
    }

    /// Whether no variable is an integer that is further from 0.
    pub fn is_within(&self, limit: u128) -> bool {
        self.values.iter().all(|(var, value)| {
            value.big().is_none() || self.integer(*var).is_some_and(|it| it.unsigned_abs() <= limit)
        })
    }

    /// What it knows of some variables.
    pub fn of_only(&self, is_kept: impl Fn(&Var) -> bool) -> Self {
        Self { size: self.size, values: self.values.iter().filter(|(var, _)| is_kept(var)).cloned().collect() }
    }

    /// The state in which each variable has the value that its term has in this one.
    pub fn after(&self, assignments: &[(Var, Term)], fuel: u64) -> Self {
        let mut graph = Graph::new();
        let roots = Vec::from_iter(assignments.iter().map(|&(var, term)| (var, graph.add(term))));
        let mut memory = Memory::new(&graph, self, fuel);
        Self { size: self.size, values: roots.into_iter().map(|(var, root)| (var, memory.value(root))).collect() }
    }
}
