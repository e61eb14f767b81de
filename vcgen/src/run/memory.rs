//! The values of the slots, and of the nodes over them.
//!
//! A node keeps its value until a slot that it has read changes. What is told of a node holds whatever the unknown
//! values are, so a read out of range decides nothing.

use std::collections::BTreeSet;

use super::State;
use super::datum::{Datum, LONGEST};
use super::graph::{Graph, Id, Role, SIZE};
use super::operators::{self, index};
use super::span::Span;
use crate::eval::Relation;
use crate::ir::{Op, Type};

/// A quantifier over integers is given up this far past the end of its arrays.
const FARTHEST: i128 = 256;

/// Copying this many entries takes about as long as one operator.
const ENTRIES_A_UNIT: usize = 8;

pub struct Memory<'g> {
    pub graph: &'g Graph,
    pub size: usize,
    /// The work that may still be done, in operators. Without any, nothing is known.
    pub fuel: u64,
    /// The length of the longest array that was asked for.
    pub longest: usize,
    values: Vec<Option<Datum>>,
    /// Each assignment, with the value that it replaced.
    trail: Vec<(Id, Datum)>,
}

impl<'g> Memory<'g> {
    pub fn new(graph: &'g Graph, state: &State, fuel: u64) -> Self {
        let values = vec![None; graph.nodes.len()];
        let mut memory = Self { graph, size: state.size, fuel, longest: 0, values, trail: Vec::new() };
        memory.bind(SIZE, Datum::Int(state.size as i128));
        for (var, value) in &state.values {
            if let Datum::Array(table) = value {
                memory.longest = memory.longest.max(table.length);
            }
            if let Some(&slot) = graph.slots.get(var) {
                memory.bind(slot, value.clone());
            }
        }
        memory
    }

    pub fn state(&self) -> State {
        let values = self.graph.slots.iter().filter_map(|(&var, &slot)| Some((var, self.values[slot].clone()?)));
        State { size: self.size, values: values.collect() }
    }

    /// An assignment that [`Self::undo`] can take back.
    pub fn assign(&mut self, slot: Id, value: Datum) {
        if let Datum::Array(table) = &value {
            self.allocate(table.length);
        }
        let former = self.value(slot);
        self.trail.push((slot, former));
        self.bind(slot, value);
    }

    /// How many assignments there have been.
    pub fn mark(&self) -> usize {
        self.trail.len()
    }

    pub fn undo(&mut self, mark: usize) {
        for (slot, value) in self.trail.split_off(mark).into_iter().rev() {
            self.bind(slot, value);
        }
    }

    pub fn bind(&mut self, slot: Id, value: Datum) {
        self.forget_readers(slot);
        self.values[slot] = Some(value);
    }

    fn forget_readers(&mut self, id: Id) {
        for &reader in &self.graph.nodes[id].readers {
            if self.values[reader].is_some() {
                self.values[reader] = None;
                self.forget_readers(reader);
            }
        }
    }

    /// Whether there was this much fuel.
    pub fn spend(&mut self, units: usize) -> bool {
        self.fuel = self.fuel.saturating_sub(units as u64);
        self.fuel > 0
    }

    /// Pays for an array. One that is too long takes all the fuel.
    pub fn allocate(&mut self, length: usize) -> bool {
        self.longest = self.longest.max(length);
        self.spend(if length > LONGEST { usize::MAX } else { length / ENTRIES_A_UNIT })
    }

    pub fn value(&mut self, id: Id) -> Datum {
        if let Some(value) = &self.values[id] {
            return value.clone();
        }
        let value = self.compute(id).unwrap_or(Datum::Unknown);
        self.values[id] = Some(value.clone());
        value
    }

    pub fn truth(&mut self, id: Id) -> Option<bool> {
        if let Datum::Bool(value) = self.value(id) { Some(value) } else { None }
    }

    fn compute(&mut self, id: Id) -> Option<Datum> {
        let node = &self.graph.nodes[id];
        match node.role {
            Role::Slot(ty) => Some(Datum::any(ty)),
            _ if !self.spend(1) => None,
            Role::Apply(op) => self.apply(op, &node.args),
            Role::Domain => {
                let sources: Vec<Datum> = node.args.iter().map(|&source| self.value(source)).collect();
                operators::domain(&sources).inspect(|domain| self.pay_for_rows(domain))
            }
            Role::Forall(Type::Int(ty)) => Some(self.for_all_integers(Span::of(ty), &node.args).into()),
            Role::Forall(ty) => Some(self.for_all_in(Datum::Unknown, ty, &node.args).into()),
        }
    }

    fn apply(&mut self, op: &Op, args: &[Id]) -> Option<Datum> {
        let value = match (op, args) {
            (Op::Bool(value), _) => Datum::Bool(*value),
            (Op::Int(value), _) => value.clone().into(),
            (Op::Not, &[a]) => Datum::Bool(!self.truth(a)?),
            (Op::And, _) => Datum::Bool(self.all_are(args, true)?),
            (Op::Or, _) => Datum::Bool(!self.all_are(args, false)?),
            (Op::Ite, &[test, then, otherwise]) => {
                let taken = if self.truth(test)? { then } else { otherwise };
                self.value(taken)
            }
            (Op::Eq, &[a, b]) => Datum::Bool(operators::equals(&self.value(a), &self.value(b))?),
            (Op::Le, &[a, b]) => Datum::Bool(operators::at_most(&self.value(a), &self.value(b))?),
            (Op::Add | Op::Sub | Op::Mul | Op::Div | Op::Mod, &[a, b]) => {
                operators::arithmetic(op, &self.value(a), &self.value(b))
            }
            (Op::Len, &[array]) => match self.value(array) {
                Datum::Array(table) => Datum::Int(table.length as i128),
                _ => Datum::Among(Span { low: Some(0), high: None }),
            },
            (Op::Select, &[array, at]) => operators::select(&self.value(array), &self.value(at))?,
            (Op::Store, &[array, at, entry]) => {
                operators::store(&self.value(array), &self.value(at), self.value(entry))?
            }
            (Op::Resize, &[array, length]) => {
                let length = index(&self.value(length)).filter(|&length| self.allocate(length))?;
                operators::resize(&self.value(array), length)
            }
            _ => return self.relational(op, args).inspect(|relation| self.pay_for_rows(relation)),
        };
        Some(value)
    }

    fn relational(&mut self, op: &Op, args: &[Id]) -> Option<Datum> {
        match (op, args) {
            (Op::Union, &[a, b]) => operators::monotone(Relation::union, &self.value(a), &self.value(b)),
            (Op::Inter, &[a, b]) => operators::monotone(Relation::inter, &self.value(a), &self.value(b)),
            (Op::Compose, &[a, b]) => operators::monotone(Relation::compose, &self.value(a), &self.value(b)),
            (Op::Bot | Op::Top | Op::Id | Op::Zero | Op::Successor, &[on]) => {
                operators::leaf(op, &Datum::Unknown, &self.value(on))
            }
            (_, &[a, on]) => operators::leaf(op, &self.value(a), &self.value(on)),
            (_, &[a]) => operators::unary(op, &self.value(a)),
            _ => None,
        }
    }

    fn pay_for_rows(&mut self, value: &Datum) {
        self.spend(match value {
            Datum::Rel(relation) => relation.size(),
            Datum::Between(least, _) => 2 * least.size(),
            Datum::Array(table) => table.length,
            _ => 0,
        });
    }

    fn all_are(&mut self, formulas: &[Id], expected: bool) -> Option<bool> {
        let mut answer = Some(true);
        for &formula in formulas {
            match self.truth(formula) {
                Some(value) if value != expected => return Some(false),
                Some(_) => {}
                None => answer = None,
            }
        }
        answer
    }

    /// The length of the longest array among these slots.
    pub fn reach(&mut self, slots: &[Id]) -> i128 {
        let length = |&slot: &Id| if let Datum::Array(table) = self.value(slot) { table.length } else { 0 };
        slots.iter().map(length).max().unwrap_or(0) as i128
    }

    fn instance(&mut self, quantifier: &[Id], value: Datum) -> Option<bool> {
        self.spend(1).then_some(())?;
        self.bind(quantifier[0], value);
        self.truth(quantifier[1])
    }

    fn for_all_integers(&mut self, whole: Span, quantifier: &[Id]) -> Option<bool> {
        let reach = self.reach(&quantifier[2..]);
        let sides = [(0, 1, reach), (-1, -1, 0)].into_iter();
        operators::all(sides.map(|(first, step, reach)| self.outwards(whole, quantifier, first, step, reach)))
    }

    /// Goes away from zero. Past the end of the arrays it asks now and then about all that are left at once, which a
    /// guard such as `i < a.len()` settles.
    fn outwards(&mut self, whole: Span, quantifier: &[Id], first: i128, step: i128, reach: i128) -> Option<bool> {
        let (mut answer, mut next_try) = (Some(true), reach);
        for count in 0..=reach + FARTHEST {
            let at = first + step * count;
            let onwards =
                if step > 0 { Span { low: Some(at), high: None } } else { Span { low: None, high: Some(at) } };
            let Some(rest) = whole.meet(onwards) else { return answer };
            if count == next_try {
                let at_once = self.instance(quantifier, rest.into());
                match at_once.or_else(|| (count == reach).then(|| self.by_landmarks(rest, quantifier))?) {
                    Some(true) => return answer,
                    Some(false) => return Some(false),
                    None => answer?,
                };
                next_try += (count - reach).max(1);
            }
            match self.instance(quantifier, Datum::Int(at)) {
                Some(true) => {}
                Some(false) => return Some(false),
                None => answer = None,
            }
        }
        None
    }

    /// Asks about each end of the range and each integer of the state that lies in it, and about the gaps between
    /// them. That settles a guard such as `set.contains(x)`.
    fn by_landmarks(&mut self, range: Span, quantifier: &[Id]) -> Option<bool> {
        let mut landmarks = BTreeSet::from_iter(range.low.into_iter().chain(range.high));
        for &slot in &quantifier[2..] {
            let value = self.value(slot);
            let numbers =
                value.entries().iter().filter_map(|it| if let Datum::Int(it) = it { Some(*it) } else { None });
            landmarks.extend(numbers);
        }
        let mut rest = Some(range);
        for landmark in landmarks {
            let before = Span { low: None, high: Some(landmark.saturating_sub(1)) };
            for part in [before, Span::new(landmark, landmark)] {
                if let Some(part) = rest.and_then(|rest| rest.meet(part))
                    && !self.instance(quantifier, part.into())?
                {
                    return Some(false);
                }
            }
            rest = rest.and_then(|rest| rest.meet(Span { low: Some(landmark.saturating_add(1)), high: None }));
        }
        rest.map_or(Some(true), |rest| self.instance(quantifier, rest.into()))
    }

    fn for_all_in(&mut self, whole: Datum, ty: Type, quantifier: &[Id]) -> Option<bool> {
        operators::all(whole.parts(ty, self.size)?.into_iter().map(
            |part| match self.instance(quantifier, part.clone()) {
                None if !part.is_exact() && self.fuel > 0 => self.for_all_in(part, ty, quantifier),
                truth => truth,
            },
        ))
    }
}
