//! Quantifiers. In order of preference, one becomes its only instance that matters, a witness, a conjunction of all
//! its instances, a conjunction of some of them, or a quantifier of the solver's.

use std::collections::BTreeSet;

use super::circuit::{Bit, Gate, Int};
use super::span::Span;
use super::translate::{Polarity, Result, Signal, Translator};
use super::variables::{bits_of, laid_out};
use crate::ir::{BigInt, IntType, Op, Sort, Term, Type, Var};

/// The most sets, mappings or relations that a quantifier is expanded over.
const MOST_INSTANCES: usize = 64;

/// The most integers of the sequent at which an assumed quantifier is instantiated.
const MOST_GUESSES: usize = 24;

/// What to do with an assumed quantifier over more integers than can be listed.
#[derive(Clone, Default)]
pub struct Strategy {
    /// Instantiate it at these too.
    pub witnesses: BTreeSet<BigInt>,
    /// Hand it to the solver as well.
    pub complete: bool,
}

#[derive(Default)]
pub struct Quantifiers {
    strategy: Strategy,
    /// Whether some instances were left out, so that a solution need not be a counterexample.
    pub incomplete: bool,
    guesses: Vec<Int>,
    /// The nesting of the outermost variable that the solver binds. What depends on it can have no witness.
    bound: Option<usize>,
    /// The nesting of the outermost variable that stands for a whole range, to see whether a body folds to true.
    /// What depends on it is thrown away.
    probe: Option<usize>,
}

impl Quantifiers {
    pub fn new(strategy: Strategy) -> Self {
        Self { strategy, ..Self::default() }
    }

    /// An integer that is worth instantiating at.
    pub fn note(&mut self, int: Int) {
        if self.guesses.len() < MOST_GUESSES && !self.guesses.contains(&int) {
            self.guesses.push(int);
        }
    }

    pub fn is_probing(&self, level: Option<usize>) -> bool {
        self.probe.is_some() && self.probe <= level
    }
}

impl Translator<'_> {
    /// `level` is that of the whole quantified formula.
    pub fn forall(&mut self, var: Var, body: Term, level: Option<usize>, polarity: Polarity) -> Result<Bit> {
        // The result is kept for as long as the variable at `level`, so those further in must not influence it.
        let (bound, probe) = (self.quantifiers.bound, self.quantifiers.probe);
        self.quantifiers.bound = bound.filter(|_| bound <= level);
        self.quantifiers.probe = probe.filter(|_| probe <= level);
        let bit = self.quantify(var, body, polarity);
        (self.quantifiers.bound, self.quantifiers.probe) = (bound, probe);
        bit
    }

    fn quantify(&mut self, var: Var, body: Term, polarity: Polarity) -> Result<Bit> {
        if let Some(only) = self.only_value(var, body) {
            let value = Signal::Int(self.integer(only)?);
            let (fits, instance) = (self.fits(&value, var.ty), self.instance(var, value, body, polarity)?);
            return Ok(self.circuit.implies(fits, instance));
        }
        let window = if let Type::Int(ty) = var.ty { self.window(var, ty, body)? } else { None };
        let is_ground = self.quantifiers.bound.is_none() && self.quantifiers.probe.is_none();
        if is_ground && polarity == Polarity::Negative {
            return self.at_a_witness(var, body, window);
        }
        if let Some(values) = self.all_values(var.ty, window) {
            let mut instances = Vec::new();
            for value in values {
                instances.push(self.instance(var, value, body, polarity)?);
            }
            return Ok(self.circuit.all(&instances));
        }
        match (polarity, var.ty) {
            _ if self.quantifiers.probe.is_some() => Ok(self.circuit.input()),
            (Polarity::Positive, Type::Int(_)) if is_ground => self.at_guesses(var, body),
            (Polarity::Both, _) if is_ground => {
                let assumed = self.quantify(var, body, Polarity::Positive)?;
                let denied = !self.at_a_witness(var, body, None)?;
                let holds = self.circuit.input();
                let meaning = self.circuit.ite(holds, assumed, denied);
                self.circuit.assume(meaning);
                Ok(holds)
            }
            _ => self.for_the_solver(var, body, polarity),
        }
    }

    /// The `t` of a body `implies(var == t && .., ..)`, which is true for every other value.
    fn only_value(&self, var: Var, body: Term) -> Option<Term> {
        let escapes = if *body.op() == Op::Or { body.args() } else { std::slice::from_ref(&body) };
        let is_bound = |term: Term| term.as_var() == Some(var) && term.sort() == Sort::Int;
        escapes.iter().flat_map(|&escape| (!escape).conjuncts()).find_map(|guard| match guard.view() {
            (Op::Eq, &[a, b] | &[b, a]) if is_bound(a) && !self.mentions(b, var) => Some(b),
            _ => None,
        })
    }

    /// A narrow range outside which the body is plainly true, as it is under a guard such as `i < a.len()`.
    fn window(&mut self, var: Var, ty: IntType, body: Term) -> Result<Option<Span>> {
        let (whole, size) = (Span::of_type(ty), self.scope.longest as i128);
        let mut ends = vec![size - 1, size, size + 1, 2 * size + 1, 16];
        if self.nesting() == 0 && body.binders() == 0 {
            ends.push(64);
        }
        let high = self.first_end(var, body, &ends, |high| Span { low: Some(high + 1), ..whole })?;
        let Some(high) = high else { return Ok(None) };
        let low = self.first_end(var, body, &[0, -1, -size - 1, -16], |low| Span { high: Some(low - 1), ..whole })?;
        Ok(low.map(|low| Span::new(low, high).meet(whole)))
    }

    fn first_end(
        &mut self,
        var: Var,
        body: Term,
        ends: &[i128],
        beyond: impl Fn(i128) -> Span,
    ) -> Result<Option<i128>> {
        for &end in ends {
            let rest = beyond(end);
            if rest.values(0).is_some() {
                return Ok(Some(end));
            }
            let probe = self.circuit.fresh_int(Gate::IntInput(IntType::Unbounded), rest);
            let outer = self.quantifiers.probe;
            self.quantifiers.probe = outer.or(Some(self.nesting()));
            let bit = self.instance(var, Signal::Int(probe), body, Polarity::Both);
            self.quantifiers.probe = outer;
            if bit? == Bit::TRUE {
                return Ok(Some(end));
            }
        }
        Ok(None)
    }

    /// A value of which nothing is known, in place of a costly atom that a probe does not need.
    pub fn anything(&mut self, sort: Sort) -> Signal {
        match sort {
            Sort::Int => Signal::Int(self.unknown_int(IntType::Unbounded, Span::ANY)),
            _ => Signal::Bit(self.circuit.input()),
        }
    }

    fn at_a_witness(&mut self, var: Var, body: Term, window: Option<Span>) -> Result<Bit> {
        let witness = match var.ty {
            Type::Bool => Signal::Bit(self.circuit.input()),
            Type::Int(ty) => {
                let int = self.unknown_int(ty, window.unwrap_or(Span::of_type(ty)));
                self.quantifiers.note(int);
                Signal::Int(int)
            }
            ty => Signal::Matrix(self.unknown_matrix(ty, |_| None)),
        };
        self.instance(var, witness, body, Polarity::Negative)
    }

    fn all_values(&mut self, ty: Type, window: Option<Span>) -> Option<Vec<Signal>> {
        let size = self.scope.nodes;
        // A relation is a number in base `base`. Each digit gives one bit, or one choice of a node.
        let (digits, base) = match ty {
            Type::Bool => return Some(vec![Signal::Bit(Bit::FALSE), Signal::Bit(Bit::TRUE)]),
            Type::Int(_) | Type::Array(_) => {
                let values = window?.values(usize::MAX)?;
                return Some(values.into_iter().map(|value| Signal::Int(self.circuit.small(value))).collect());
            }
            Type::Point => (1, size),
            Type::Map => (size, size),
            Type::Set | Type::Rel => (bits_of(ty, size), 2),
            _ => todo!(),
        };
        let count = base.checked_pow(digits as u32).filter(|&count| count <= MOST_INSTANCES.max(size))?;
        let value = |number: usize| {
            let digit = |place: usize| number / base.pow(place as u32) % base;
            let bit = |at: usize| match ty {
                Type::Point | Type::Map => digit(at / size) == at % size,
                _ => digit(at) == 1,
            };
            let bits: Vec<Bit> = (0..bits_of(ty, size)).map(|at| bit(at).into()).collect();
            Signal::Matrix(laid_out(ty, size, &bits))
        };
        Some((0..count).map(value).collect())
    }

    /// Assumes less than the formula says, which can only let in false counterexamples.
    fn at_guesses(&mut self, var: Var, body: Term) -> Result<Bit> {
        let constants = (0..=self.scope.longest).map(BigInt::from).chain(self.quantifiers.strategy.witnesses.clone());
        let mut guesses: BTreeSet<Int> = constants.map(|value| self.circuit.constant(&value)).collect();
        guesses.extend(
            self.quantifiers.guesses.iter().take(MOST_GUESSES / (1 + self.nesting() + body.binders() as usize)),
        );
        let mut instances = Vec::new();
        for guess in guesses {
            let fits = self.fits(&Signal::Int(guess), var.ty);
            let instance = self.instance(var, Signal::Int(guess), body, Polarity::Positive)?;
            instances.push(self.circuit.implies(fits, instance));
        }
        if self.quantifiers.strategy.complete {
            instances.push(self.for_the_solver(var, body, Polarity::Positive)?);
        } else {
            self.quantifiers.incomplete = true;
        }
        Ok(self.circuit.all(&instances))
    }

    fn for_the_solver(&mut self, var: Var, body: Term, polarity: Polarity) -> Result<Bit> {
        let (variables, value, fits) = if let Type::Int(ty) = var.ty {
            let int = self.circuit.fresh_int(Gate::BoundInt(ty), Span::of_type(ty));
            (vec![int.0], Signal::Int(int), Bit::TRUE)
        } else {
            let nodes: Vec<usize> =
                (0..bits_of(var.ty, self.scope.nodes)).map(|_| self.circuit.fresh(Gate::BoundBit)).collect();
            let bits: Vec<Bit> = nodes.iter().copied().map(Bit::of).collect();
            let value = Signal::Matrix(laid_out(var.ty, self.scope.nodes, &bits));
            let fits = self.fits(&value, var.ty);
            (nodes, value, fits)
        };
        let outer = self.quantifiers.bound;
        self.quantifiers.bound = outer.or(Some(self.nesting()));
        let instance = self.instance(var, value, body, polarity);
        self.quantifiers.bound = outer;
        let body = self.circuit.implies(fits, instance?);
        Ok(self.circuit.forall(variables, body))
    }
}
