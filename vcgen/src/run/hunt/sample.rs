//! An input as the compiled function has it, so that it can be changed part by part.

use crate::ir::Collection;
use crate::run::trial::Data;
use crate::run::{Interpreter, State, Unused};

#[derive(Clone, PartialEq)]
pub struct Sample {
    /// Of the universe.
    pub size: usize,
    pub arguments: Vec<Data>,
}

/// Of two inputs, the lighter is the easier to read.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Weight {
    size: usize,
    pub entries: usize,
    /// The sum over all numbers. A negative one counts a little more.
    pub magnitude: u128,
}

impl Sample {
    /// `None` if some part of an argument is not known.
    pub fn of(interpreter: &Interpreter, input: &State) -> Option<Self> {
        let arguments = Vec::from_iter(interpreter.layouts.iter().map(|layout| Data::of(layout, input)));
        arguments.iter().all(Data::is_known).then_some(Self { size: input.size, arguments })
    }

    pub fn state(&self, interpreter: &Interpreter) -> State {
        State::holding(self.size, interpreter.layouts.iter().zip(&self.arguments), Unused::Zero)
    }

    /// All values in it, each before those inside it.
    pub fn values(&self) -> Vec<&Data> {
        let (mut values, mut pending) = (Vec::new(), Vec::from_iter(self.arguments.iter().rev()));
        while let Some(value) = pending.pop() {
            values.push(value);
            pending.extend(value.parts().into_iter().rev());
        }
        values
    }

    /// A copy in which `change` has seen each of the [values](Self::values), with its position.
    pub fn with_each(&self, mut change: impl FnMut(usize, &mut Data)) -> Self {
        let mut copy = self.clone();
        let (mut position, mut pending) = (0, Vec::from_iter(copy.arguments.iter_mut().rev()));
        while let Some(value) = pending.pop() {
            change(position, value);
            position += 1;
            pending.extend(value.parts_mut().into_iter().rev());
        }
        copy
    }

    pub fn with(&self, position: usize, new: &Data) -> Self {
        self.with_each(|at, value| {
            if at == position {
                value.clone_from(new);
            }
        })
    }

    pub fn weight(&self) -> Weight {
        let mut weight = Weight { size: self.size, ..Weight::default() };
        for value in self.values() {
            let (entries, magnitude) = match value {
                Data::Int(number) => (1, number.unsigned_abs().saturating_add((*number < 0).into())),
                Data::Huge(number) => (1, *number),
                Data::Bool(truth) => (1, (*truth).into()),
                Data::Point(node) => (1, *node as u128),
                Data::Set(_, members) => (members.len(), 0),
                Data::Map(targets) => (targets.iter().enumerate().filter(|(from, to)| from != *to).count(), 0),
                Data::Rel(_, pairs) => (pairs.len(), 0),
                _ => (1, 0),
            };
            weight.entries += entries;
            weight.magnitude = weight.magnitude.saturating_add(magnitude);
        }
        weight
    }
}

/// The entries of a collection whose length is free.
pub fn entries(value: &Data) -> Option<&Vec<Data>> {
    match value {
        Data::Collection(Collection::Array(_), _) => None,
        Data::List(entries) | Data::Collection(_, entries) => Some(entries),
        _ => None,
    }
}

pub fn entries_mut(value: &mut Data) -> Option<&mut Vec<Data>> {
    match value {
        Data::Collection(Collection::Array(_), _) => None,
        Data::List(entries) | Data::Collection(_, entries) => Some(entries),
        _ => None,
    }
}
