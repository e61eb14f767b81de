//! The values of the slots, and of the nodes over them.
//!
//! A node keeps its value until a slot that it has read changes. What is told of a node holds whatever the unknown
//! values are, so a read out of range decides nothing.

use super::State;
use super::datum::{Datum, LONGEST};
use super::graph::{Graph, Id, Role, SIZE};
use super::lambda::Calls;
use super::operators;
use super::span::Span;
use crate::eval::Relation;
use crate::ir::{Op, Type};

/// Copying this many entries takes about as long as one operator.
const ENTRIES_A_UNIT: usize = 8;

pub struct Memory<'g> {
    pub graph: &'g Graph,
    pub size: usize,
    /// The work that may still be done, in operators. Without any, nothing is known.
    pub fuel: u64,
    /// The length of the longest array that was asked for.
    pub longest: usize,
    pub(super) calls: Calls,
    values: Vec<Option<Datum>>,
    /// Each assignment, with the value that it replaced.
    trail: Vec<(Id, Datum)>,
}

impl<'g> Memory<'g> {
    /// Nothing is known of any variable.
    pub fn blank(graph: &'g Graph, size: usize, fuel: u64) -> Self {
        let values = vec![None; graph.nodes.len()];
        let mut memory = Self { graph, size, fuel, longest: 0, calls: Calls::default(), values, trail: Vec::new() };
        memory.bind(SIZE, Datum::Int(size as i128));
        memory
    }

    pub fn new(graph: &'g Graph, state: &State, fuel: u64) -> Self {
        let mut memory = Self::blank(graph, state.size, fuel);
        for (var, value) in &state.values {
            memory.longest = memory.longest.max(value.longest());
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
            self.allocate(table.length.unwrap_or(0));
            self.spend(table.weight().saturating_sub(table.length.unwrap_or(0)) / ENTRIES_A_UNIT);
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
            Role::Domain => self.domain(&node.args).inspect(|domain| self.pay_for_rows(domain)),
            Role::Source(_) => Some(Datum::array(self.values_of(&node.args))),
            Role::Table(table) => Some(self.table(table, &node.args)),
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
            (Op::Bits(op), _) => {
                let operands: Vec<_> = self.values_of(args).iter().map(Datum::big).collect::<Option<_>>()?;
                op.of(&Vec::from_iter(&operands))?.into()
            }
            (Op::Len, &[array]) => match self.value(array).length() {
                Some(length) => Datum::Int(length as i128),
                None => Datum::Among(Span { low: Some(0), high: None }),
            },
            (Op::Select, &[array, at]) => {
                let (array, at) = (self.value(array), self.value(at));
                self.select(&array, &at)
            }
            (Op::Store | Op::Resize | Op::Sum | Op::Least | Op::Nth | Op::Occurs | Op::Permutation, _) => {
                let operands = self.values_of(args);
                self.on_arrays(op, &operands)?
            }
            (Op::Apply(_), _) => {
                let arguments = self.values_of(args);
                self.recur(op, arguments)?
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
            (Op::Complement | Op::Transpose | Op::Star | Op::Card | Op::Pairs | Op::Index, &[a]) => {
                operators::unary(op, &self.value(a))
            }
            (&Op::Packed(container), &[a]) => Some(self.value(a).packed(container.unpacked())),
            (&Op::Unpacked(container), &[array, _]) => {
                let array = self.value(array);
                Some(self.unpacked(container, &array))
            }
            _ => {
                let operands = self.values_of(args);
                let (universe, operands) = operands.split_last()?;
                self.leaf(op, operands, universe)
            }
        }
    }

    pub fn values_of(&mut self, ids: &[Id]) -> Vec<Datum> {
        ids.iter().map(|&id| self.value(id)).collect()
    }

    fn pay_for_rows(&mut self, value: &Datum) {
        self.spend(match value {
            Datum::Rel(relation) => relation.size(),
            Datum::Between(least, _) => 2 * least.size(),
            Datum::Array(table) => table.weight(),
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
}
