//! Narrowing variables by what a formula forces on them. No value that satisfies the formula is lost.

use super::datum::Datum;
use super::graph::{Id, Role};
use super::memory::Memory;
use super::operators::{arithmetic, index};
use super::shuffle::Shuffle;
use super::span::Span;
use crate::ir::{Op, Sort, Type};

/// The formula cannot have the value that is asked of it.
pub struct Conflict;

pub struct Narrowing<'m, 'g> {
    pub memory: &'m mut Memory<'g>,
    /// The slots that may be narrowed.
    pub open: &'m [Id],
    /// The first permutation that has been imposed, and that is still to be chosen.
    pub shuffle: Option<Shuffle>,
    /// Columns, and a tuple that has been found to occur in them.
    pub members: Vec<(&'g [Id], Vec<Datum>)>,
}

impl<'m, 'g> Narrowing<'m, 'g> {
    pub fn new(memory: &'m mut Memory<'g>, open: &'m [Id]) -> Self {
        Self { memory, open, shuffle: None, members: Vec::new() }
    }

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
                let value = self.memory.value(other).up_to_equality();
                self.confine(this, value)
            }),
            (Role::Apply(Op::Le), &[a, b]) if nodes[a].sort == Sort::Int => {
                if wanted {
                    self.order(a, b, 0)
                } else {
                    self.order(b, a, 1)
                }
            }
            (Role::Apply(Op::Permutation), columns) if wanted => {
                let (these, those) = columns.split_at(columns.len() / 2);
                [(these, those), (those, these)].into_iter().try_for_each(|(open, given)| {
                    let Some(length) = self.memory.value(given[0]).length() else { return Ok(()) };
                    self.measure(open[0], length)?;
                    if self.shuffle.is_none() {
                        self.shuffle = self.shuffle(open, given);
                    }
                    Ok(())
                })
            }
            (Role::Forall(ty), quantifier) if wanted => {
                self.instances(ty, quantifier).into_iter().try_for_each(|instance| {
                    self.memory.bind(quantifier[0], instance);
                    self.impose(quantifier[1], true)
                })
            }
            (Role::Forall(Type::Int(range)), quantifier) => {
                let mut witnesses = self.memory.suspects(Span::of(range), quantifier).unwrap_or_default();
                witnesses.retain(|at| self.memory.instance(quantifier, at.clone()) != Some(true));
                let [only] = &witnesses[..] else { return Ok(()) };
                self.memory.bind(quantifier[0], only.clone());
                self.impose(quantifier[1], false)
            }
            _ => self.confine(formula, Datum::Bool(wanted)),
        }
    }

    /// Values of a quantifier's variable at which its body is likely to say something.
    pub(super) fn instances(&mut self, ty: Type, quantifier: &[Id]) -> Vec<Datum> {
        let Type::Int(range) = ty else { return Datum::Unknown.parts(ty, self.memory.size).unwrap_or_default() };
        self.memory.suspects(Span::of(range), quantifier).unwrap_or_else(|| {
            let mut numbers = self.memory.landmarks(&quantifier[2..]);
            numbers.extend(0..self.memory.reach(&quantifier[2..]));
            numbers.into_iter().filter_map(|at| Datum::any(ty).meet(&Datum::Int(at), ty)).collect()
        })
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
    pub(super) fn confine(&mut self, id: Id, allowed: Datum) -> Result<(), Conflict> {
        let (graph, current) = (self.memory.graph, self.memory.value(id));
        if allowed == Datum::Unknown || current.is_exact() || !self.memory.spend(1) {
            return Ok(());
        }
        match (graph.nodes[id].role, &graph.nodes[id].args[..]) {
            (Role::Slot(_), _) if let Some(cell) = self.cell(id) => {
                cell.narrow(self.memory, &allowed).ok_or(Conflict)?
            }
            (Role::Apply(Op::Select), &[array, at]) => {
                let at = self.memory.value(at);
                self.confine_entry(array, &at, allowed)?
            }
            (Role::Apply(Op::Ite), &[test, then, otherwise]) => match self.memory.truth(test) {
                Some(truth) if graph.nodes[id].sort == Sort::Bool => {
                    self.impose(if truth { then } else { otherwise }, allowed == Datum::Bool(true))?
                }
                Some(truth) => self.confine(if truth { then } else { otherwise }, allowed)?,
                None if graph.nodes[id].sort == Sort::Int => {
                    let branches = [then, otherwise].map(|it| self.memory.value(it).span().meet(allowed.span()));
                    if branches.contains(&None) {
                        self.impose(test, branches[0].is_some())?;
                        self.confine(if branches[0].is_some() { then } else { otherwise }, allowed)?;
                    }
                }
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
            (Role::Apply(Op::Occurs), operands) if allowed.span().low > Some(0) => {
                let (columns, tuple) = operands.split_at(operands.len() / 2);
                let member = (columns, self.memory.values_of(tuple));
                if member.1.iter().all(Datum::is_exact) && !self.members.contains(&member) {
                    self.members.push(member);
                }
            }
            (Role::Apply(Op::Len), &[array]) if let Some(length) = index(&allowed) => self.measure(array, length)?,
            (Role::Apply(Op::Store | Op::Resize), _) if let Some(entries) = allowed.in_range() => {
                self.measure(id, entries.len())?;
                for (at, entry) in entries.iter().enumerate() {
                    self.confine_entry(id, &Datum::Int(at as i128), entry.clone())?;
                }
            }
            _ => {}
        }
        Ok(())
    }

    /// The same for an entry of an array.
    pub(super) fn confine_entry(&mut self, array: Id, at: &Datum, allowed: Datum) -> Result<(), Conflict> {
        let node = &self.memory.graph.nodes[array];
        match (node.role, &node.args[..]) {
            _ if !at.is_exact() => Ok(()),
            (Role::Apply(Op::Resize), &[inner, _]) => self.confine_entry(inner, at, allowed),
            (Role::Apply(Op::Store), &[inner, written, entry]) => match self.memory.value(written) {
                written if written == *at => self.confine(entry, allowed),
                written if written.is_exact() => self.confine_entry(inner, at, allowed),
                _ => Ok(()),
            },
            (Role::Table(table), captured) => self.confine_computed(table, captured, at, allowed),
            _ if let Some(cell) = self.cell(array).and_then(|cell| cell.entry(at.clone())) => {
                cell.narrow(self.memory, &allowed).ok_or(Conflict)
            }
            _ => Ok(()),
        }
    }

    /// The array has this length.
    pub(super) fn measure(&mut self, array: Id, length: usize) -> Result<(), Conflict> {
        let node = &self.memory.graph.nodes[array];
        match (self.memory.value(array).length(), node.role, &node.args[..]) {
            (Some(known), ..) if known != length => Err(Conflict),
            (None, Role::Apply(Op::Resize), &[_, own]) => self.confine(own, Datum::Int(length as i128)),
            (None, Role::Apply(Op::Store), &[inner, ..]) => self.measure(inner, length),
            (None, ..) if let Some(cell) = self.cell(array) => match self.memory.allocate(length) {
                true => cell.narrow(self.memory, &Datum::blank(cell.ty, length)).ok_or(Conflict),
                false => Ok(()),
            },
            _ => Ok(()),
        }
    }
}
