//! A shared, constant-folded circuit of `and` gates and inverters, with integer nodes for what is not Boolean.
//!
//! Every fold keeps the value of a signal in each state that satisfies [`Circuit::constraints`] and
//! [`Circuit::choices`].

use std::collections::BTreeSet;
use std::hash::{Hash, Hasher};
use std::ops::{Not, Range};
use std::sync::Arc;

use super::comparison::Comparison;
use super::number::{Arithmetic, Step};
use super::span::Span;
use crate::ir::{BigInt, Entry, IntType};
use crate::quick::{Dictionary, Memo, Pile, Positions, QuickHasher};

/// The output of a node, or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Bit(u32);

impl Bit {
    pub const TRUE: Self = Self(0);
    pub const FALSE: Self = Self(1);

    pub fn of(node: usize) -> Self {
        Self(2 * node as u32)
    }

    pub fn node(self) -> usize {
        (self.0 >> 1) as usize
    }

    pub fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }
}

impl From<bool> for Bit {
    fn from(value: bool) -> Self {
        if value { Self::TRUE } else { Self::FALSE }
    }
}

impl Not for Bit {
    type Output = Self;
    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

/// A node whose value is an integer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Int(pub usize);

/// An unknown function from a fixed number of integers to entries.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Table {
    pub id: usize,
    pub indices: u8,
    pub entry: Entry,
}

/// Operands are always earlier nodes.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Gate {
    True,
    Input,
    And(Vec<Bit>),
    Compare(Comparison, Int, Int),
    /// Over nodes that are `BoundBit` or `BoundInt`.
    Forall(Vec<usize>, Bit),
    BoundBit,
    /// A truth value or an integer, as the table has it.
    Lookup(Table, Arc<[Int]>),
    /// A truth value that lies beyond the size. No solution may depend on it: see [`Circuit::confine`].
    BeyondBit,

    IntInput(IntType),
    BoundInt(IntType),
    /// One of a few known values, chosen by bits. A constant has one step.
    Stairs(Arc<[Step]>),
    /// A constant that is too large for a step.
    Huge(BigInt),
    Arithmetic(Arithmetic, Int, Int),
    Ite(Bit, Int, Int),
    BeyondInt,
}

impl Gate {
    pub fn for_each_operand(&self, mut visit: impl FnMut(usize)) {
        match self {
            Self::And(parts) => {
                let mut parts = parts.as_slice();
                while let [part, rest @ ..] = parts {
                    visit(part.node());
                    parts = rest;
                }
            }
            Self::Compare(_, a, b) | Self::Arithmetic(_, a, b) => [a.0, b.0].into_iter().for_each(visit),
            Self::Forall(variables, body) => variables.iter().copied().chain([body.node()]).for_each(visit),
            Self::Lookup(_, indices) => indices.iter().for_each(|index| visit(index.0)),
            Self::Stairs(steps) => steps.iter().for_each(|step| visit(step.reached.node())),
            Self::Ite(test, a, b) => [test.node(), a.0, b.0].into_iter().for_each(visit),
            Self::True | Self::Input | Self::BoundBit | Self::BeyondBit => {}
            Self::IntInput(_) | Self::BoundInt(_) | Self::Huge(_) | Self::BeyondInt => {}
        }
    }
}

#[derive(Clone, Copy)]
struct Notes {
    /// What stands for this node from now on: itself, or the constant that it is assumed to be.
    stand_in: Bit,
    /// One more than the position of its choice, or 0.
    choice: usize,
    /// Of an integer, its position in [`Circuit::spans`].
    span: usize,
}

pub struct Circuit {
    pub gates: Vec<Gate>,
    /// Bits that must be true.
    pub constraints: Vec<Bit>,
    /// Runs of inputs of which exactly one must be true.
    pub choices: Vec<Range<usize>>,
    /// How many gates were asked for, folded and shared ones included.
    pub work: usize,
    /// The most steps of a sum or a conditional that is kept Boolean.
    pub(super) most_steps: usize,
    /// Whether a sum may have many operands that are added one by one.
    pub(super) has_long_sums: bool,
    pub(super) comparisons: Dictionary<Bit>,
    /// The nodes of the constants that fit 64 bits.
    pub(super) constants: Positions,
    /// Where the hypotheses put inputs that have too many values for a flight. No fold relies on this.
    pub(super) hints: Memo<Int, Span>,
    /// Inputs that are taken to differ from all else, each with the integers that it has been told from.
    pub(super) strangers: Vec<(Int, BTreeSet<Int>)>,
    notes: Pile<Notes>,
    spans: Pile<Span>,
    pairs: Positions,
    shared: Positions,
}

impl Circuit {
    pub fn new(most_steps: usize) -> Self {
        let mut circuit = Self {
            gates: Vec::new(),
            constraints: Vec::new(),
            choices: Vec::new(),
            work: 0,
            most_steps,
            has_long_sums: false,
            comparisons: Dictionary::default(),
            constants: Positions::default(),
            hints: Memo::default(),
            strangers: Vec::new(),
            notes: Pile::default(),
            spans: Pile::default(),
            pairs: Positions::default(),
            shared: Positions::default(),
        };
        circuit.spans.push(Span::ANY);
        circuit.fresh(Gate::True);
        circuit
    }

    /// A node that differs from all others.
    pub fn fresh(&mut self, gate: Gate) -> usize {
        let node = self.notes.len;
        self.notes.push(Notes { stand_in: Bit::of(node), choice: 0, span: 0 });
        self.gates.push(gate);
        node
    }

    pub fn span(&self, int: Int) -> Span {
        self.spans.room[self.notes.room[int.0].span]
    }

    pub(super) fn set_span(&mut self, int: Int, span: Span) {
        let position = &mut self.notes.room[int.0].span;
        if *position == 0 {
            *position = self.spans.len;
            self.spans.push(span);
        } else {
            self.spans.room[*position] = span;
        }
    }

    /// The one node for this gate.
    pub fn share(&mut self, gate: Gate) -> usize {
        self.work += 1;
        let mut hasher = QuickHasher::default();
        gate.hash(&mut hasher);
        let node = self.shared.find_or_insert(hasher.finish(), self.notes.len, |known| self.gates[known] == gate);
        if node == self.notes.len { self.fresh(gate) } else { node }
    }

    pub fn input(&mut self) -> Bit {
        Bit::of(self.fresh(Gate::Input))
    }

    /// New bits of which exactly one is true. There must be at least one.
    pub fn choice(&mut self, options: usize) -> Vec<Bit> {
        if options <= 2 {
            let first = if options == 1 { Bit::TRUE } else { self.input() };
            return [first, !first][..options].to_vec();
        }
        let nodes = self.gates.len()..self.gates.len() + options;
        self.choices.push(nodes.clone());
        for _ in 0..options {
            let node = self.fresh(Gate::Input);
            self.notes.room[node].choice = self.choices.len();
        }
        nodes.map(Bit::of).collect()
    }

    /// Requires the bit to be true. Gates that are built later take it for granted.
    pub fn assume(&mut self, bit: Bit) {
        let mut pending = vec![bit];
        while let Some(bit) = pending.pop() {
            let bit = self.current(bit);
            if bit == Bit::TRUE {
                continue;
            }
            match &self.gates[bit.node()] {
                Gate::And(parts) if !bit.is_negated() => pending.extend(parts.iter().rev()),
                _ => self.constraints.push(bit),
            }
            if bit != Bit::FALSE {
                self.notes.room[bit.node()].stand_in = Bit::from(!bit.is_negated());
            }
        }
    }

    pub fn is_contradictory(&self) -> bool {
        self.constraints.contains(&Bit::FALSE)
    }

    /// The bit, or the constant that it is assumed to be.
    pub fn current(&self, bit: Bit) -> Bit {
        Bit(self.notes.room[(bit.0 >> 1) as usize].stand_in.0 ^ (bit.0 & 1))
    }

    pub fn and(&mut self, a: Bit, b: Bit) -> Bit {
        self.work += 1;
        let (a, b) = (self.current(a), self.current(b));
        let (a, b) = if a.0 <= b.0 { (a, b) } else { (b, a) };
        if a.0 == Bit::TRUE.0 || a.0 == b.0 {
            return b;
        }
        if a.0 == Bit::FALSE.0 || a.0 ^ 1 == b.0 {
            return Bit::FALSE;
        }
        let choice = self.notes.room[a.node()].choice;
        if choice != 0 && choice == self.notes.room[b.node()].choice {
            match (a.is_negated(), b.is_negated()) {
                (false, false) => return Bit::FALSE,
                (false, true) => return a,
                (true, false) => return b,
                (true, true) => {}
            }
        }
        let next = self.notes.len;
        let node = self.pairs.or_insert((a.0 as u64) << 32 | b.0 as u64, next);
        if node == next {
            self.fresh(Gate::And(vec![a, b]));
        }
        self.notes.room[node].stand_in
    }

    pub fn or(&mut self, a: Bit, b: Bit) -> Bit {
        !self.and(!a, !b)
    }

    pub fn implies(&mut self, a: Bit, b: Bit) -> Bit {
        !self.and(a, !b)
    }

    pub fn all(&mut self, given: &[Bit]) -> Bit {
        self.conjunction(given, false)
    }

    /// Of the bits, or of their negations.
    fn conjunction(&mut self, mut given: &[Bit], negated: bool) -> Bit {
        self.work += 1;
        let mut bits = Vec::new();
        while let [bit, rest @ ..] = given {
            match self.current(Bit(bit.0 ^ negated as u32)) {
                Bit::FALSE => return Bit::FALSE,
                Bit::TRUE => {}
                bit => bits.push(bit),
            }
            given = rest;
        }
        if bits.len() > 2 {
            bits.sort_unstable();
            bits.dedup();
            if bits.windows(2).any(|pair| pair[0].0 ^ 1 == pair[1].0) || self.exhausts_a_choice(&bits) {
                return Bit::FALSE;
            }
        }
        match bits[..] {
            [] => Bit::TRUE,
            [only] => only,
            [a, b] => self.and(a, b),
            _ => {
                let node = self.share(Gate::And(bits));
                self.notes.room[node].stand_in
            }
        }
    }

    /// Whether these sorted bits deny every option of some choice.
    fn exhausts_a_choice(&self, bits: &[Bit]) -> bool {
        let mut run = 0;
        let mut last = 0;
        for bit in bits {
            let choice = self.notes.room[bit.node()].choice;
            if choice != 0 && bit.is_negated() {
                run = if choice == last { run + 1 } else { 1 };
                last = choice;
                if run == self.choices[choice - 1].len() {
                    return true;
                }
            }
        }
        false
    }

    pub fn any(&mut self, bits: &[Bit]) -> Bit {
        !self.conjunction(bits, true)
    }

    pub fn ite(&mut self, test: Bit, then: Bit, otherwise: Bit) -> Bit {
        match (self.current(then), self.current(otherwise)) {
            (a, b) if a == b => a,
            (Bit::TRUE, b) => self.or(test, b),
            (a, Bit::TRUE) => self.or(!test, a),
            (a, b) => {
                let (a, b) = (self.and(test, a), self.and(!test, b));
                self.or(a, b)
            }
        }
    }

    pub fn iff(&mut self, a: Bit, b: Bit) -> Bit {
        let (forth, back) = (self.implies(a, b), self.implies(b, a));
        self.and(forth, back)
    }

    pub fn exactly_one(&mut self, bits: &[Bit]) -> Bit {
        let mut conditions = vec![self.any(bits)];
        for (at, &a) in bits.iter().enumerate() {
            conditions.extend(bits[..at].iter().map(|&b| !self.and(a, b)));
        }
        self.all(&conditions)
    }

    /// For each node, whether the constraints or `extra` depend on it.
    pub fn needed(&self, extra: &[Bit]) -> Vec<bool> {
        let mut needed = vec![false; self.gates.len()];
        let roots = self.constraints.iter().chain(extra).map(|root| root.node());
        roots.chain(self.choices.iter().flat_map(Clone::clone)).for_each(|node| needed[node] = true);
        for (node, gate) in self.gates.iter().enumerate().rev() {
            if needed[node] {
                gate.for_each_operand(|operand| needed[operand] = true);
            }
        }
        needed
    }

    pub fn forall(&mut self, variables: Vec<usize>, body: Bit) -> Bit {
        if body.node() == Bit::TRUE.node() { body } else { Bit::of(self.fresh(Gate::Forall(variables, body))) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn equal_gates_are_shared_and_constants_folded() {
        let mut circuit = Circuit::new(0);
        let [a, b, c] = [(); 3].map(|()| circuit.input());
        assert_eq!(circuit.all(&[c, a, Bit::TRUE, b, a]), circuit.all(&[a, b, c]));
        assert_eq!(circuit.all(&[b, a, b]), circuit.and(a, b));
        assert_eq!(circuit.any(&[a, b, !a]), Bit::TRUE);
    }

    #[test]
    fn a_choice_is_known_to_have_exactly_one_option() {
        let mut circuit = Circuit::new(0);
        for options in 1..6 {
            let bits = circuit.choice(options);
            assert_eq!(circuit.exactly_one(&bits), Bit::TRUE);
            assert_ne!(circuit.any(&bits[1..]), Bit::TRUE);
        }
    }

    #[test]
    fn an_assumed_bit_is_folded_but_stays_a_constraint() {
        let mut circuit = Circuit::new(0);
        let [a, b, c] = [(); 3].map(|()| circuit.input());
        let both = circuit.and(a, !b);
        circuit.assume(both);
        assert_eq!(circuit.or(b, c), c);
        assert_eq!(circuit.constraints, [a, !b]);
    }
}
