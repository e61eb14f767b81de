//! The values of many relational terms in many small states.

use std::collections::HashMap;

use super::frame::Frame;
use super::matrix::Matrix;
use crate::eval::{Model, Value};
use crate::ir::{Op, Term, Var};

/// Where a term has its value in each state. A truth value is the full relation or the empty one.
pub type Wire = usize;

#[derive(Clone, Copy)]
enum Gate {
    /// The variable at this position.
    Input(usize),
    /// The closure at this position, and its step.
    Closure(usize, Wire),
    Star(Wire),
    Empty,
    Identity,
    Not(Wire),
    Transpose(Wire),
    Meet(Wire, Wire),
    Join(Wire, Wire),
    Compose(Wire, Wire),
    Within(Wire, Wire),
}

/// Values of the variables of a [`Frame`].
#[derive(Clone)]
pub struct State {
    pub size: u32,
    pub inputs: Vec<Matrix>,
    /// For each closure, pairs that count as steps of it, and of nothing else. A state without any is *real*.
    pub leaps: Vec<Matrix>,
    /// Those of the first wires.
    values: Vec<Matrix>,
}

impl State {
    pub fn new(size: u32, inputs: Vec<Matrix>, leaps: Vec<Matrix>) -> Self {
        Self { size, inputs, leaps, values: Vec::new() }
    }

    /// If the model has values for the stand-ins of the closures, their pairs are the leaps.
    pub fn of(model: &Model, frame: &Frame) -> Self {
        let full = Matrix::full(model.size);
        let value = |var: Var| match model.values.get(&var).unwrap_or(&Value::default_of(var.ty, model.size as usize)) {
            Value::Rel(relation) => (0..model.size)
                .flat_map(|row| relation.row(row as usize).into_iter().map(move |at| Matrix::pair(row, at as u32)))
                .fold(Matrix::EMPTY, |x, y| x | y),
            Value::Bool(true) => full,
            _ => Matrix::EMPTY,
        };
        let leaps = frame.stars.iter().map(|star| value(star.stand_in)).collect();
        Self::new(model.size, frame.vars.iter().map(|&var| value(var)).collect(), leaps)
    }

    pub fn is_real(&self) -> bool {
        self.leaps.iter().all(|leaps| leaps.is_empty())
    }

    pub fn full(&self) -> Matrix {
        Matrix::full(self.size)
    }

    /// The values of all wires that have been [run](Circuit::run).
    pub fn values(&self) -> &[Matrix] {
        &self.values
    }
}

pub struct Circuit<'f> {
    frame: &'f Frame,
    gates: Vec<Gate>,
    wires: HashMap<Term, Wire>,
    /// Those of the stars of the frame.
    pub closures: Vec<Wire>,
}

impl<'f> Circuit<'f> {
    pub fn new(frame: &'f Frame) -> Self {
        let mut circuit = Self { frame, gates: Vec::new(), wires: HashMap::new(), closures: Vec::new() };
        circuit.closures = frame.stars.iter().map(|star| circuit.wire(star.reach)).collect();
        circuit
    }

    /// The term is made from those of the frame.
    pub fn wire(&mut self, term: Term) -> Wire {
        if let Some(&wire) = self.wires.get(&term) {
            return wire;
        }
        let wire = self.lay(term);
        self.wires.insert(term, wire);
        wire
    }

    fn lay(&mut self, term: Term) -> Wire {
        let gate = match term.view() {
            (Op::Var(var), _) => self.frame.vars.binary_search(var).map_or(Gate::Empty, Gate::Input),
            (Op::Star, &[step]) => match self.frame.star_of(term) {
                Some((at, _)) if self.frame.stars[at].reach == term => Gate::Closure(at, self.wire(step)),
                Some((at, false)) => return self.wire(self.frame.stars[at].reach),
                Some((at, true)) => return self.wire(self.frame.stars[at].reach.t()),
                None => Gate::Star(self.wire(step)),
            },
            (Op::Top | Op::Bool(true), _) => Gate::Not(self.wire(Term::bot())),
            (Op::Id, _) => Gate::Identity,
            (Op::Not | Op::Complement, &[x]) => Gate::Not(self.wire(x)),
            (Op::Transpose, &[x]) => Gate::Transpose(self.wire(x)),
            (Op::And | Op::Inter, [x, rest @ ..]) => return self.chain(*x, rest, Gate::Meet),
            (Op::Or | Op::Union, [x, rest @ ..]) => return self.chain(*x, rest, Gate::Join),
            (Op::Compose, &[x, y]) => Gate::Compose(self.wire(x), self.wire(y)),
            (Op::Le, &[x, y]) => Gate::Within(self.wire(x), self.wire(y)),
            (Op::Eq, &[x, y]) => {
                let (x, y) = (self.wire(x), self.wire(y));
                Gate::Meet(self.add(Gate::Within(x, y)), self.add(Gate::Within(y, x)))
            }
            (Op::Ite, &[test, x, y]) => {
                let [holds, fails, x, y] = [test, !test, x, y].map(|part| self.wire(part));
                Gate::Join(self.add(Gate::Meet(holds, x)), self.add(Gate::Meet(fails, y)))
            }
            _ => Gate::Empty,
        };
        self.add(gate)
    }

    fn chain(&mut self, first: Term, rest: &[Term], gate: fn(Wire, Wire) -> Gate) -> Wire {
        let first = self.wire(first);
        rest.iter().fold(first, |so_far, &next| {
            let next = self.wire(next);
            self.add(gate(so_far, next))
        })
    }

    fn add(&mut self, gate: Gate) -> Wire {
        self.gates.push(gate);
        self.gates.len() - 1
    }

    /// Works out all wires.
    pub fn run(&self, state: &mut State) {
        if let Some(last) = self.gates.len().checked_sub(1) {
            self.value(last, state);
        }
    }

    pub fn value(&self, wire: Wire, state: &mut State) -> Matrix {
        let (full, known) = (state.full(), state.values.len());
        if known <= wire {
            state.values.resize(wire + 1, Matrix::EMPTY);
        }
        let (gates, values, mut at) = (&self.gates[..], &mut state.values[..], known);
        while at <= wire {
            values[at] = match gates[at] {
                Gate::Input(var) => state.inputs[var],
                Gate::Closure(star, step) => (values[step] | state.leaps[star]).star(full),
                Gate::Star(step) => values[step].star(full),
                Gate::Empty => Matrix::EMPTY,
                Gate::Identity => full.diagonal(),
                Gate::Not(x) => full - values[x],
                Gate::Transpose(x) => values[x].t(),
                Gate::Meet(x, y) => values[x] & values[y],
                Gate::Join(x, y) => values[x] | values[y],
                Gate::Compose(x, y) => values[x] * values[y],
                Gate::Within(x, y) if (values[x] - values[y]).is_empty() => full,
                Gate::Within(..) => Matrix::EMPTY,
            };
            at += 1;
        }
        values[wire]
    }

    pub fn holds(&self, formulas: &[Wire], state: &mut State) -> bool {
        formulas.iter().all(|&formula| !self.value(formula, state).is_empty())
    }
}
