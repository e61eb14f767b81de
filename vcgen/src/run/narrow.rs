//! Narrowing variables by what a formula forces on them. No value that satisfies the formula is lost.

use super::datum::{Datum, entry_type};
use super::graph::{Id, Role};
use super::memory::Memory;
use super::operators::{self, arithmetic, index};
use super::span::Span;
use crate::ir::{Op, Sort, Type};

/// The formula cannot have the value that is asked of it.
pub struct Conflict;

pub struct Narrowing<'m, 'g> {
    pub memory: &'m mut Memory<'g>,
    /// The slots that may be narrowed.
    pub open: &'m [Id],
}

impl Narrowing<'_, '_> {
    pub fn impose(&mut self, formula: Id, wanted: bool) -> Result<(), Conflict> {
        match self.memory.truth(formula) {
            Some(truth) => return if truth == wanted { Ok(()) } else { Err(Conflict) },
            None if !self.memory.spend(1) => return Ok(()),
            None => {}
        }
        let nodes = &self.memory.graph.nodes;
        match (nodes[formula].role, &nodes[formula].args[..]) {
            (Role::Apply(Op::Not), &[a]) => self.impose(a, !wanted),
            (Role::Apply(op @ (Op::And | Op::Or)), parts) if wanted == (*op == Op::And) => {
                parts.iter().try_for_each(|&part| self.impose(part, wanted))
            }
            (Role::Apply(Op::And | Op::Or), parts) => {
                match Vec::from_iter(parts.iter().filter(|&&part| self.memory.truth(part).is_none()))[..] {
                    [&last] => self.impose(last, wanted),
                    _ => Ok(()),
                }
            }
            (Role::Apply(Op::Eq), &[a, b]) if nodes[a].sort == Sort::Bool => {
                match (self.memory.truth(a), self.memory.truth(b)) {
                    (Some(truth), _) => self.impose(b, truth == wanted),
                    (_, Some(truth)) => self.impose(a, truth == wanted),
                    _ => Ok(()),
                }
            }
            (Role::Apply(Op::Eq), &[a, b]) if wanted => [(a, b), (b, a)].into_iter().try_for_each(|(this, other)| {
                let value = self.memory.value(other);
                self.confine(this, value)
            }),
            (Role::Apply(Op::Le), &[a, b]) if nodes[a].sort == Sort::Int => {
                if wanted {
                    self.order(a, b, 0)
                } else {
                    self.order(b, a, 1)
                }
            }
            (Role::Forall(ty), &[slot, body, ref free @ ..]) if wanted => {
                let instances = match ty {
                    Type::Int(_) => {
                        let indices = (0..self.memory.reach(free)).map(Datum::Int);
                        indices.filter_map(|at| Datum::any(ty).meet(&at, ty)).collect()
                    }
                    _ => Datum::Unknown.parts(ty, self.memory.size).unwrap_or_default(),
                };
                instances.into_iter().try_for_each(|instance| {
                    self.memory.bind(slot, instance);
                    self.impose(body, true)
                })
            }
            _ => self.confine(formula, Datum::Bool(wanted)),
        }
    }

    /// `less + gap <= more`.
    fn order(&mut self, less: Id, more: Id, gap: i128) -> Result<(), Conflict> {
        let gap = Span::new(gap, gap);
        let high = self.memory.value(more).span().minus(gap).high;
        self.confine(less, Datum::Among(Span { low: None, high }))?;
        let low = self.memory.value(less).span().plus(gap).low;
        self.confine(more, Datum::Among(Span { low, high: None }))
    }

    /// The value of the node is one of `allowed`.
    fn confine(&mut self, id: Id, allowed: Datum) -> Result<(), Conflict> {
        let (graph, current) = (self.memory.graph, self.memory.value(id));
        if allowed == Datum::Unknown || current.is_exact() || !self.memory.spend(1) {
            return Ok(());
        }
        match (graph.nodes[id].role, &graph.nodes[id].args[..]) {
            (Role::Slot(ty), _) if self.open.contains(&id) => {
                let narrowed = current.meet(&allowed, ty).ok_or(Conflict)?;
                if narrowed != current {
                    self.memory.assign(id, narrowed);
                }
            }
            (Role::Apply(Op::Ite), &[test, then, otherwise]) => match self.memory.truth(test) {
                Some(truth) if graph.nodes[id].sort == Sort::Bool => {
                    self.impose(if truth { then } else { otherwise }, allowed == Datum::Bool(true))?
                }
                Some(truth) => self.confine(if truth { then } else { otherwise }, allowed)?,
                None => {}
            },
            (Role::Apply(Op::Add), &[a, b]) => {
                for (this, other) in [(a, b), (b, a)] {
                    let rest = arithmetic(&Op::Sub, &allowed, &self.memory.value(other));
                    self.confine(this, rest)?;
                }
            }
            (Role::Apply(Op::Sub), &[a, b]) => {
                let sum = arithmetic(&Op::Add, &allowed, &self.memory.value(b));
                self.confine(a, sum)?;
                let difference = arithmetic(&Op::Sub, &self.memory.value(a), &allowed);
                self.confine(b, difference)?;
            }
            (Role::Apply(Op::Index), &[point]) if allowed.is_exact() => {
                let node = index(&allowed).filter(|&node| node < self.memory.size).ok_or(Conflict)?;
                self.confine(point, Datum::point(self.memory.size, node))?;
            }
            (Role::Apply(Op::Len), &[array]) if self.open.contains(&array) => {
                if let (Some(Type::Array(entry)), Some(length)) = (graph.ty(array), index(&allowed))
                    && self.memory.allocate(length)
                {
                    self.memory.assign(array, Datum::blank(entry, length));
                }
            }
            (Role::Apply(Op::Select), &[array, at]) if self.open.contains(&array) => {
                let (whole, at) = (self.memory.value(array), self.memory.value(at));
                if let (Some(Type::Array(entry)), Some(_)) = (graph.ty(array), operators::select(&whole, &at)) {
                    let narrowed = current.meet(&allowed, entry_type(entry)).ok_or(Conflict)?;
                    if narrowed != current {
                        self.memory.assign(array, operators::store(&whole, &at, narrowed).unwrap_or(whole));
                    }
                }
            }
            _ => {}
        }
        Ok(())
    }
}
