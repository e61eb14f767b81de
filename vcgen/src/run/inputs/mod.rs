//! Inputs that meet a precondition: small ones first, and the same ones every time.
//!
//! Each attempt guesses whole values of common shapes. Where the precondition rejects those, it is solved like any
//! other assumption.

mod shapes;

use super::columns;
use super::datum::{Datum, full_row};
use super::graph::{Id, Role, SIZE};
use super::memory::Memory;
use super::operators::index;
use super::paths::{End, Guide, Paths, Unconstrained};
use super::shuffle::Assignment;
use super::span::Span;
use super::trial::Data;
use super::{Interpreter, State};
use crate::ir::{BigInt, IntType, Layout, Op, Sort, Term, Type};
use crate::random::Random;

/// The largest universe and the longest array, unless a constant suggests more.
const LARGEST: usize = 6;

/// A constant up to this may be meant as a length.
const LONGEST_SUGGESTED: usize = 64;

/// A constant up to this may be meant as the size of the universe.
const LARGEST_SUGGESTED: usize = 16;

/// How many whole values a variable is offered.
const GUESSES: usize = 3;

pub struct Inputs<'i> {
    interpreter: &'i Interpreter,
    /// The integers that the function mentions, and their neighbours.
    pub(super) constants: Vec<Datum>,
    /// The parts of the parameters whose variables are guessed together.
    wholes: Vec<&'i Layout>,
    has_nodes: bool,
    attempts: usize,
    random: Random,
}

/// Which integers an attempt prefers.
#[derive(Clone, Copy, PartialEq)]
enum Taste {
    Small,
    Boundaries,
    Least,
    Greatest,
}

impl<'i> Inputs<'i> {
    pub(super) fn new(interpreter: &'i Interpreter) -> Self {
        let graph = &interpreter.graph;
        let written = graph.nodes.iter().flat_map(|node| match node.role {
            Role::Apply(Op::Int(value)) => vec![value],
            Role::Table(table) => Term::subterms([table]).into_iter().filter_map(Term::as_int).collect(),
            _ => Vec::new(),
        });
        let mut constants: Vec<BigInt> = written.flat_map(|value| [value - 1, value.clone(), value + 1]).collect();
        constants.sort();
        constants.dedup();
        let has_nodes =
            !graph.nodes[SIZE].readers.is_empty() || graph.slots.keys().any(|var| var.ty.sort() == Sort::Rel);
        let constants = constants.into_iter().map(Datum::from).collect();
        let wholes = interpreter.layouts.iter().flat_map(shapes::wholes).collect();
        Self { interpreter, constants, wholes, has_nodes, attempts: 0, random: Random(0) }
    }

    /// One more attempt, which takes what it uses from `fuel`. It may find an input that an earlier one has found.
    pub fn attempt(&mut self, fuel: &mut u64) -> Option<State> {
        let turn = self.attempts;
        self.attempts += 1;
        let scale = (2 * turn).isqrt().min(LARGEST);
        let taste = match turn % 16 {
            5 => Taste::Greatest,
            11 => Taste::Least,
            3 | 7 | 9 | 13 | 15 => Taste::Boundaries,
            _ => Taste::Small,
        };
        let (constants, wholes) = (&self.constants, &self.wholes);
        let mut guide = Guesser { constants, wholes, random: &mut self.random, scale, size: 1, taste };
        if self.has_nodes {
            let suggested = (turn % 8 == 6).then(|| guide.suggested(LARGEST_SUGGESTED)).flatten();
            guide.size = suggested.unwrap_or_else(|| guide.length()).max(1);
        }
        let Interpreter { graph, entry, parameters, layouts, .. } = self.interpreter;
        let memory = Memory::blank(graph, guide.size, *fuel);
        let mut paths = Paths::new(entry, memory, guide, Unconstrained::IsChosen);
        let is_found = loop {
            match paths.next() {
                Some(End::Returns) if self.interpreter.accepts(&mut paths.memory) => break true,
                Some(End::OutOfFuel) | None => break false,
                Some(_) => {}
            }
        };
        *fuel = paths.memory.fuel;
        let mut input = paths.memory.state();
        input.values.retain(|(var, _)| parameters.contains(var));
        (is_found && layouts.iter().all(|layout| Data::of(layout, &input).is_known())).then_some(input)
    }
}

struct Guesser<'a> {
    constants: &'a [Datum],
    wholes: &'a [&'a Layout],
    random: &'a mut Random,
    scale: usize,
    size: usize,
    taste: Taste,
}

impl Guide for Guesser<'_> {
    const TAKES_HUNCHES: bool = false;

    fn guesses(&mut self, ty: Type, known: &Datum, _: &Datum) -> Vec<Datum> {
        let mut guesses: Vec<Datum> = (0..GUESSES).map(|_| self.guess(ty, known)).collect();
        if let (Some(entry), None) = (ty.entry(), known.length()) {
            let length = self.suggested(LONGEST_SUGGESTED);
            guesses.extend(length.map(|length| self.array(entry, length)));
        }
        // Halving would take long to get to the ends of a range.
        if let (Type::Int(_), Span { low, high }) = (ty, known.span()) {
            guesses.extend(high.into_iter().chain(low).map(Datum::Int));
        }
        guesses
    }

    fn joint_guesses(&mut self, slot: Id, _: &[Id], memory: &mut Memory) -> Vec<Assignment> {
        let slot_of = |term| memory.graph.slots.get(&columns::variable(term)?).copied();
        let found = self.wholes.iter().find_map(|&whole| {
            let slots: Vec<Id> = shapes::terms(whole).into_iter().map(slot_of).collect::<Option<_>>()?;
            slots.contains(&slot).then_some((whole, slots))
        });
        let Some((whole, slots)) = found else { return Vec::new() };
        let known = memory.value(slots[0]).length();
        let lengths = [known; 2 * GUESSES].into_iter().chain([known.or_else(|| self.suggested(LONGEST_SUGGESTED))]);
        lengths.map(|length| slots.iter().copied().zip(self.whole(whole, length)).collect()).collect()
    }

    /// Otherwise each attempt would end at the least solution.
    fn arrange(&mut self, parts: &mut [Assignment]) {
        if self.scale > 1 && !parts.is_empty() {
            parts.rotate_left(self.random.below(parts.len()));
        }
    }
}

impl Guesser<'_> {
    fn guess(&mut self, ty: Type, known: &Datum) -> Datum {
        let size = self.size;
        match ty {
            Type::Bool => Datum::Bool(self.random.below(2) == 1),
            Type::Int(int) => self.integer(int, known),
            Type::Point => Datum::point(size, self.random.below(size)),
            Type::Set => {
                let density = self.random.below(5);
                Datum::rows(size, |_| if self.random.below(4) < density { full_row(size) } else { 0 })
            }
            Type::Map => self.mapping(size),
            Type::Rel => self.relation(size),
            Type::Array(_) | Type::Rows(..) => {
                let length = known.length().unwrap_or_else(|| self.length());
                ty.entry().map_or(Datum::Unknown, |entry| self.array(entry, length))
            }
        }
    }

    /// Most often near the scale.
    fn length(&mut self) -> usize {
        self.random.below(self.scale + 1).max(self.random.below(self.scale + 1))
    }

    /// A constant that is too large to come up by itself.
    fn suggested(&mut self, most: usize) -> Option<usize> {
        let numbers = self.constants.iter().filter_map(index);
        self.random.pick(&Vec::from_iter(numbers.filter(|number| (LARGEST + 1..=most).contains(number)))).copied()
    }

    fn integer(&mut self, ty: IntType, known: &Datum) -> Datum {
        let span = known.span();
        let end = |end: Option<i128>, limit: fn((BigInt, BigInt)) -> BigInt| {
            end.map(Datum::Int).or_else(|| ty.bounds().map(limit).map(Datum::from)).unwrap_or(Datum::Int(0))
        };
        let (least, greatest) = (|| end(span.low, |limits| limits.0), || end(span.high, |limits| limits.1));
        match (self.taste, self.random.below(8)) {
            (Taste::Least, 0..7) | (Taste::Boundaries, 0) => return least(),
            (Taste::Greatest, 0..7) | (Taste::Boundaries, 1) => return greatest(),
            (Taste::Boundaries, 2..=5) => {
                let constant = self.random.pick(self.constants).and_then(|it| known.meet(it, Type::Int(ty)));
                return constant.unwrap_or_else(greatest);
            }
            (Taste::Boundaries, _) => {
                // Next to a power of two, where a narrower type ends.
                let power = 1 << [7, 8, 15, 16, 31, 32, 63, 64, self.random.below(126)][self.random.below(9)];
                let near = Datum::Int(power - self.random.below(2) as i128);
                return known.meet(&near, Type::Int(ty)).unwrap_or_else(greatest);
            }
            (_, 7) if self.size > 1 => return Datum::Int(self.size as i128),
            _ => {}
        }
        // A few steps from the value that is nearest to zero.
        let (low, high) = (span.low.unwrap_or(i128::MIN), span.high.unwrap_or(i128::MAX));
        let (start, steps) = (0.clamp(low, high), self.random.below(2 * self.scale + 1) as u128);
        let goes_down = start > low && (start == high || self.random.below(3) == 0);
        let distance = (steps % start.abs_diff(if goes_down { low } else { high }).saturating_add(1)) as i128;
        Datum::Int(if goes_down { start - distance } else { start + distance })
    }

    fn array(&mut self, ty: Type, length: usize) -> Datum {
        let shape = self.random.below(8);
        if let (Type::Int(int), 0..4) = (ty, shape) {
            // Lists and trees often end in a value that is no index.
            let sentinel = (self.taste != Taste::Small).then(|| self.integer(int, &Datum::any(ty)));
            let link = |(from, to)| sentinel.clone().filter(|_| from == to).unwrap_or(Datum::Int(to as i128));
            return Datum::array(self.indices(length).into_iter().enumerate().map(link).collect());
        }
        let mut entries: Vec<Datum> = (0..length).map(|_| self.guess(ty, &Datum::any(ty))).collect();
        match shape {
            4 | 5 => entries.sort_by_key(|entry| entry.span().low),
            6 if length > 0 => entries = vec![entries[0].clone(); length],
            _ => {}
        }
        Datum::array(entries)
    }

    /// A function on `0..count`: the identity, a permutation, a forest or any.
    fn indices(&mut self, count: usize) -> Vec<usize> {
        let order = self.random.permutation(count);
        match self.random.below(8) {
            0 => (0..count).collect(),
            1 => order,
            2 | 3 => (0..count).map(|_| self.random.below(count)).collect(),
            _ => {
                let mut parents = vec![0; count];
                (0..count).for_each(|at| parents[order[at]] = order[self.random.below(at + 1)]);
                parents
            }
        }
    }

    fn mapping(&mut self, size: usize) -> Datum {
        let targets = self.indices(size);
        Datum::rows(size, |from| 1 << targets[from])
    }

    /// A mapping, or a relation that is acyclic, symmetric, an equivalence or any.
    fn relation(&mut self, size: usize) -> Datum {
        let (shape, density) = (self.random.below(8), 1 + self.random.below(3));
        if shape < 3 {
            return self.mapping(size);
        }
        let (order, class) = (self.random.permutation(size), self.indices(size));
        let drawn: Vec<bool> = (0..size * size).map(|_| self.random.below(5) < density).collect();
        let holds = |a: usize, b: usize| match shape {
            3 => order[a] < order[b] && drawn[a * size + b],
            4 => a != b && drawn[a.min(b) * size + a.max(b)],
            5 => class[a] == class[b],
            _ => drawn[a * size + b],
        };
        Datum::rows(size, |from| (0..size).fold(0, |row, to| row | u128::from(holds(from, to)) << to))
    }
}
