//! Uses of recursive definitions. Each is worked out once for its arguments.

use std::collections::HashMap;
use std::rc::Rc;
use std::sync::Arc;

use super::interval::Interval;
use super::machine::{Frame, Known, Machine};
use crate::ir::{BigInt, Recursion, Term, Var};

/// In a body, parameters are bound variables. They are numbered from here, above those of any binder.
const FIRST_PARAMETER: u32 = 3 * Var::FIRST_BOUND;

#[derive(PartialEq, Eq, Hash)]
enum Argument {
    Bool(bool),
    Int(BigInt),
    Rel(Vec<u128>),
    /// Its address.
    Array(usize),
}

pub struct Calls {
    /// How many more levels of terms the stack can take.
    room: u32,
    /// Whether a call was given up for want of room.
    pub is_cramped: bool,
    /// The step and the variant of each definition.
    bodies: HashMap<Arc<Recursion>, (Term, Term)>,
    /// By step. The arguments are kept so that no other array gets the address of one of them.
    results: HashMap<(Term, Vec<Argument>), (Interval, Vec<Known>)>,
}

impl Calls {
    pub fn new(room: u32) -> Self {
        Self { room, is_cramped: false, bodies: HashMap::new(), results: HashMap::new() }
    }
}

fn parameter(var: Var) -> Var {
    Var { id: FIRST_PARAMETER + var.id, ..var }
}

impl Machine<'_> {
    /// A range of arguments has no answer: each test would go both ways, and the recursion would not end.
    pub fn call(&mut self, definition: &Arc<Recursion>, arguments: &[Term]) -> Option<Interval> {
        let (step, variant) = self.body(definition);
        let values: Vec<Known> = arguments.iter().map(|&argument| self.eval(argument)).collect();
        let argument = |value: &Known| match value {
            Known::Bool(value) => Some(Argument::Bool(*value)),
            Known::Rel(relation) => Some(Argument::Rel(relation.rows().to_vec())),
            Known::Array(array) => Some(Argument::Array(Rc::as_ptr(array) as usize)),
            value => value.integer().map(Argument::Int),
        };
        let key = (step, values.iter().map(argument).collect::<Option<_>>()?);
        if let Some((result, _)) = self.calls.results.get(&key) {
            return Some(result.clone());
        }
        self.fuel = self.fuel.checked_sub(1)?;
        let levels = step.depth().max(variant.depth());
        self.calls.is_cramped |= self.calls.room < levels;
        self.calls.room = self.calls.room.checked_sub(levels)?;
        let frames =
            definition.parameters().iter().zip(&values).map(|(&var, it)| Frame::new(parameter(var), it.clone()));
        let outer = std::mem::replace(&mut self.frames, frames.collect());
        let result = if self.integer(variant).is_some() { self.range(step) } else { Interval::ALL };
        self.frames = outer;
        self.calls.room += levels;
        self.calls.results.insert(key, (result.clone(), values));
        Some(result)
    }

    fn body(&mut self, definition: &Arc<Recursion>) -> (Term, Term) {
        if let Some(&body) = self.calls.bodies.get(definition) {
            return body;
        }
        let bound = |term: Term| term.substitute_unfolded(|var| Some(Term::var(parameter(var))));
        let (step, variant) = (bound(definition.step()), bound(definition.variant()));
        self.survey([step, variant]);
        self.calls.bodies.insert(definition.clone(), (step, variant));
        (step, variant)
    }
}
