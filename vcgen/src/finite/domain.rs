//! The active domain of an atom over arrays and integers, as a fixed number of slots.
//!
//! The first slots stand for the indices `0, 1, ..`. Each integer that may lie elsewhere gets a slot of its own, which
//! counts only if no earlier slot has the same value. So every element of the domain has exactly one live slot.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use super::Refusal;
use super::array::{Array, Item, Place};
use super::circuit::{Bit, Circuit, Gate, Int};
use super::limits::Use;
use super::matrix::{Algebra, Matrix};
use super::relation::Universe;
use super::span::Span;
use super::translate::{Result, Signal, Translator};
use crate::ir::{Op, Sort, Term};
use crate::quick::Memo;

/// A closure on more slots would be too much work in any case.
const MOST_SLOTS: usize = 250;

/// An integer, and whether it counts.
type Member = (Bit, Int);

pub struct Domain {
    values: Vec<Int>,
    /// Whether no earlier slot has the same value.
    first: Vec<Bit>,
    pub live: Vec<Bit>,
    readings: Memo<Term, Reading>,
    /// The slot that was made for an integer. It takes no later one.
    own: Memo<Int, usize>,
}

/// A source as a relation.
#[derive(Default)]
struct Reading {
    /// The indices, or what stands in their place.
    keys: Vec<Member>,
    /// For each key, what it is related to. Without any, the relation is a vector.
    rows: Option<Vec<Vec<Member>>>,
    /// For each key of a vector, whether it is a member.
    chosen: Vec<Bit>,
    /// What it brings to the domain apart from its keys and its rows.
    others: Vec<Member>,
}

impl Reading {
    fn members(&self) -> impl Iterator<Item = &Member> {
        self.keys.iter().chain(self.rows.iter().flatten().flatten()).chain(&self.others)
    }
}

/// The conditions under which a domain is the true one.
#[derive(Default)]
struct Provisos {
    /// The size sets these.
    limits: Vec<Bit>,
    /// That no member is an entry out of range.
    hopes: Vec<Bit>,
}

impl Translator<'_> {
    /// An atom about arrays that one condition picks, as a choice of two atoms. One of those is often a hypothesis, and
    /// on another domain the solver would have to work that out again.
    pub fn by_branches(&mut self, term: Term) -> Option<Term> {
        let sources = term.args().get(1..).filter(|_| self.facts.has_collections)?;
        let operands = |source: &Term| if source.sort() == Sort::Rel { source.args().to_vec() } else { vec![*source] };
        let is_choice =
            |array: &Term| *array.op() == Op::Ite && array.sort().is_array() && self.level(*array).is_none();
        let choices: Vec<Term> = sources.iter().flat_map(operands).filter(is_choice).collect();
        let test = choices.first()?.args()[0];
        let is_last = |array: &Term| array.args()[1..].iter().all(|branch| *branch.op() != Op::Ite);
        if !choices.iter().all(|array| array.args()[0] == test && is_last(array)) {
            return None;
        }
        let branch =
            |at: usize| term.rewrite_unfolded(|part| if choices.contains(&part) { part.args()[at] } else { part });
        let cases = Term::raw(Op::Ite, &[test, branch(1), branch(2)]);
        self.survey(&Term::subterms([cases]));
        Some(cases)
    }

    pub fn within(&mut self, atom: Term, sources: &[Term]) -> Result<Signal> {
        let (mut provisos, mut readings, mut members) = (Provisos::default(), Memo::default(), Vec::new());
        let mut indices = 0;
        for &source in sources {
            let reading = self.reading(source, &mut provisos)?;
            indices = indices.max(if source.sort().is_array() { reading.keys.len() } else { 0 });
            members.extend(reading.members());
            readings.insert(source, reading);
        }
        if self.facts.has_collections {
            let small = Span::new(0, self.few() as i128);
            let spans = members.iter().map(|&(_, member)| self.circuit.span(member)).filter(|it| it.is_inside(small));
            indices = spans.filter_map(|span| span.high).fold(indices, |most, high| most.max(high as usize + 1));
        }
        self.afford(members.len() * members.len().min(indices + 100))?;
        let mut values: Vec<Int> = (0..indices).map(|index| self.circuit.small(index as i128)).collect();
        values.extend(strays(&self.circuit, Span::new(0, indices as i128 - 1), &members));
        if values.len() > MOST_SLOTS {
            return Err(Refusal::TooLong);
        }
        let mut own = Memo::default();
        if self.facts.has_collections {
            let turns = turns(sources.iter().filter_map(|source| readings.get(source)).collect());
            values[indices..].sort_by_key(|value| turns.get(value).copied().unwrap_or(usize::MAX));
            own.extend(values.iter().copied().zip(0..));
        }
        let mut domain = Domain { first: vec![Bit::TRUE; values.len()], values, live: Vec::new(), readings, own };
        domain.fill(&mut self.circuit, indices, &members);
        let value = self.atom(atom, &mut Universe::Active(domain, Memo::default()))?;
        let is_as_hoped = self.circuit.all(&provisos.hopes);
        self.quantifiers.incomplete |= is_as_hoped != Bit::TRUE;
        let other = if is_as_hoped == Bit::TRUE { value.clone() } else { self.anything(atom.sort()) };
        match (value, other) {
            (Signal::Bit(bit), Signal::Bit(other)) => {
                let bit = self.circuit.ite(is_as_hoped, bit, other);
                Ok(Signal::Bit(self.limited_bit(&provisos.limits, bit)))
            }
            (Signal::Int(int), Signal::Int(other)) => {
                let int = self.circuit.either(is_as_hoped, int, other);
                Ok(Signal::Int(self.limited_int(&provisos.limits, int)))
            }
            _ => Err(Refusal::Malformed),
        }
    }

    fn reading(&mut self, source: Term, provisos: &mut Provisos) -> Result<Reading> {
        let (first, second) = match (source.view(), source.sort()) {
            (_, Sort::Int) => {
                let value = self.integer(source)?;
                return Ok(Reading { keys: vec![self.member(Bit::TRUE, value, provisos)], ..Reading::default() });
            }
            ((Op::Partial | Op::Keyed, &[first, second]), _) => (first, second),
            ((Op::Entries, &[array]), _) => (array, array),
            _ => (source, source),
        };
        let (sort, first, second) = (second.sort(), self.array(first)?, self.array(second)?);
        let is_vector = sort == Sort::BoolArray || *source.op() == Op::Entries;
        let mut reading = Reading { rows: (!is_vector).then(Vec::new), ..Reading::default() };
        for ((present, entry), index) in self.entries(first, Use::Relation, &mut provisos.limits)?.into_iter().zip(0..)
        {
            let index = self.circuit.small(index);
            let key = if let Op::Keyed | Op::Entries = source.op() { entry.int()? } else { index };
            reading.keys.push(self.member(present, key, provisos));
            let place = if first.length == second.length { Place::InRange } else { Place::Anywhere };
            let row = match (source.op(), self.read(second, index, place)?) {
                (Op::Entries, _) => {
                    reading.chosen.push(present);
                    continue;
                }
                (_, Item::Int(holds)) if is_vector => {
                    reading.chosen.push(self.holds(present, holds));
                    continue;
                }
                (Op::Partial, Item::Int(target)) => {
                    let counts = self.holds(present, entry.int()?);
                    vec![self.member(counts, target, provisos)]
                }
                (_, Item::Int(target)) => vec![self.member(present, target, provisos)],
                (_, Item::Row(row)) if sort.depth() == 2 => self.row((present, row), sort, &mut reading, provisos)?,
                _ => Vec::new(),
            };
            reading.rows.iter_mut().for_each(|rows| rows.push(row.clone()));
        }
        Ok(reading)
    }

    fn row(
        &mut self,
        (counts, row): (Bit, Array),
        sort: Sort,
        reading: &mut Reading,
        provisos: &mut Provisos,
    ) -> Result<Vec<Member>> {
        let (mut limits, mut members) = (Vec::new(), Vec::new());
        for ((present, entry), column) in self.entries(row, Use::Relation, &mut limits)?.into_iter().zip(0..) {
            let present = self.circuit.and(counts, present);
            members.push(if sort.is_boolean() {
                let column = self.circuit.small(column);
                reading.others.push((present, column));
                (self.holds(present, entry.int()?), column)
            } else {
                self.member(present, entry.int()?, provisos)
            });
        }
        provisos.limits.extend(limits.into_iter().map(|limit| self.circuit.implies(counts, limit)));
        Ok(members)
    }

    fn holds(&mut self, present: Bit, entry: Int) -> Bit {
        let is_true = self.circuit.is(entry, 1);
        self.circuit.and(present, is_true)
    }

    /// An entry out of range can be any integer, and would need a slot. Hypotheses mostly rule out that it is read, in
    /// ways that no fold sees. So at first it gets none, and the atom may have any value where it is read.
    fn member(&mut self, present: Bit, value: Int, provisos: &mut Provisos) -> Member {
        let quantifiers = &self.quantifiers;
        if self.facts.has_collections
            && !quantifiers.strategy.thorough
            && quantifiers.context.bound.is_none()
            && let Some((is_inside, inside)) = in_range(&mut self.circuit, value, &mut Memo::default())
            && self.circuit.steps(inside).is_some()
        {
            provisos.hopes.push(self.circuit.implies(present, is_inside));
            return (present, inside);
        }
        (present, value)
    }
}

/// The order of the slots. The largest source goes first, so that its closure has the same gates in each atom. With its
/// keys ahead of its rows, most rows of its matrix are plainly empty.
fn turns(mut readings: Vec<&Reading>) -> Memo<Int, usize> {
    readings.sort_by_key(|reading| Reverse(reading.members().count()));
    let mut turns = Memo::default();
    for (&(_, member), turn) in readings.into_iter().flat_map(Reading::members).zip(0..) {
        turns.entry(member).or_insert(turn);
    }
    turns
}

/// Whether the branch that a conditional takes reads no table, and its value if so. `None` if each branch does.
fn in_range(circuit: &mut Circuit, int: Int, known: &mut Memo<Int, Option<Member>>) -> Option<Member> {
    if let Some(&found) = known.get(&int) {
        return found;
    }
    let found = match circuit.gates[int.0] {
        Gate::Lookup(..) => None,
        Gate::Ite(test, a, b) => match (test, in_range(circuit, a, known), in_range(circuit, b, known)) {
            (_, Some(a), Some(b)) => Some((circuit.ite(test, a.0, b.0), circuit.either(test, a.1, b.1))),
            (_, Some((is_inside, value)), None) => Some((circuit.and(test, is_inside), value)),
            (_, None, Some((is_inside, value))) => Some((circuit.and(!test, is_inside), value)),
            (_, None, None) => None,
        },
        _ => Some((Bit::TRUE, int)),
    };
    *known.entry(int).or_insert(found)
}

impl Domain {
    /// Makes it the domain of the `members` whose bit is true. The first `indices` slots are constants.
    fn fill(&mut self, circuit: &mut Circuit, indices: usize, members: &[Member]) {
        for slot in indices..self.values.len() {
            let differs = |&earlier: &Int| !circuit.equal(earlier, self.values[slot]);
            let differences: Vec<Bit> = self.values[..slot].iter().map(differs).collect();
            self.first[slot] = circuit.all(&differences);
        }
        self.live = self.places(circuit, members);
    }

    /// For each slot, whether this member is present and has that slot.
    fn place(&self, circuit: &mut Circuit, (present, member): Member) -> Vec<Bit> {
        let has = |(&value, &first): (&Int, &Bit)| {
            let same = circuit.equal(member, value);
            circuit.all(&[present, same, first])
        };
        let possible = self.own.get(&member).map_or(self.values.len(), |own| own + 1);
        let mut bits: Vec<Bit> = self.values.iter().zip(&self.first).take(possible).map(has).collect();
        bits.resize(self.values.len(), Bit::FALSE);
        bits
    }

    /// For each slot, whether one of these members has it.
    fn places(&self, circuit: &mut Circuit, members: &[Member]) -> Vec<Bit> {
        let places: Vec<Vec<Bit>> = members.iter().map(|&member| self.place(circuit, member)).collect();
        let taken = |slot| circuit.any(&places.iter().map(|place| place[slot]).collect::<Vec<_>>());
        (0..self.values.len()).map(taken).collect()
    }

    /// The set of an integer, or of the indices of an array.
    pub fn keys(&self, circuit: &mut Circuit, source: Term) -> Result<Vec<Bit>> {
        Ok(self.places(circuit, &self.readings.get(&source).ok_or(Refusal::Malformed)?.keys))
    }

    pub fn graph(&self, circuit: &mut Circuit, source: Term) -> Result<Matrix> {
        let reading = self.readings.get(&source).filter(|_| source.sort().depth() <= 2).ok_or(Refusal::Malformed)?;
        let Some(rows) = &reading.rows else {
            let members = Vec::from_iter(reading.chosen.iter().zip(&reading.keys).map(|(&bit, &(_, key))| (bit, key)));
            let members = self.places(circuit, &members);
            return Ok(Algebra { circuit, live: &self.live }.vector(&members));
        };
        let size = self.values.len();
        let mut bits = vec![Bit::FALSE; size * size];
        for (&(_, key), row) in reading.keys.iter().zip(rows) {
            let (starts, ends) = (self.place(circuit, (Bit::TRUE, key)), self.places(circuit, row));
            for (from, &start) in starts.iter().enumerate().filter(|(_, start)| **start != Bit::FALSE) {
                for (to, &end) in ends.iter().enumerate() {
                    let pair = circuit.and(start, end);
                    bits[from * size + to] = circuit.or(bits[from * size + to], pair);
                }
            }
        }
        Ok(Matrix { size, bits: bits.into() })
    }
}

/// Integers that cover all values of the members outside `indices`: the members themselves, or the branches of their
/// conditionals if those are fewer. They are after a store, whose one value can land in any cell.
fn strays(circuit: &Circuit, indices: Span, members: &[(Bit, Int)]) -> BTreeSet<Int> {
    let is_stray = |int: &Int| !circuit.span(*int).is_inside(indices);
    let whole: BTreeSet<Int> = members.iter().map(|&(_, member)| member).filter(is_stray).collect();
    let (mut branches, mut seen) = (BTreeSet::new(), BTreeSet::new());
    let mut pending: Vec<Int> = whole.iter().copied().collect();
    while let Some(int) = pending.pop() {
        match circuit.gates[int.0] {
            _ if !is_stray(&int) || !seen.insert(int) => {}
            Gate::Ite(_, then, otherwise) => pending.extend([then, otherwise]),
            _ => drop(branches.insert(int)),
        }
    }
    if branches.len() < whole.len() { branches } else { whole }
}
