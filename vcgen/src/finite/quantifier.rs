//! Quantifiers. In order of preference, one becomes its only instance that matters, a witness, a conjunction of all
//! its instances, a conjunction of some of them, or a quantifier of the solver's.

use std::collections::BTreeSet;

use super::circuit::{Bit, Gate, Int};
use super::lengths::Shape;
use super::span::Span;
use super::translate::{Polarity, Result, Signal, Translator};
use super::variables::{bits_of, laid_out};
use crate::ir::{BigInt, IntType, Op, Sort, Term, Type, Var};

/// The most sets, mappings or relations that a quantifier is expanded over.
const MOST_INSTANCES: usize = 64;

/// The most integers of the sequent at which an assumed quantifier is instantiated.
const MOST_GUESSES: usize = 24;

/// The most instances that a thorough strategy lists: of a lone quantifier, and of several that are nested.
const MOST_LISTED: [i128; 2] = [1_200, 20_000];

/// What to do with an assumed quantifier over more integers than can be listed.
#[derive(Clone, Default)]
pub struct Strategy {
    /// Instantiate it at these too.
    pub witnesses: BTreeSet<BigInt>,
    /// Hand it to the solver as well.
    pub complete: bool,
    /// List more integers before it comes to that, and give each entry out of range a place in a domain.
    pub thorough: bool,
}

#[derive(Default)]
pub struct Quantifiers {
    pub strategy: Strategy,
    /// Whether something was left out, so that a solution need not be a counterexample.
    pub incomplete: bool,
    guesses: Vec<Int>,
    pub context: Context,
}

/// The nesting of the outermost variable of each kind that the present term depends on.
#[derive(Clone, Copy, Default)]
pub struct Context {
    /// The solver binds it. What depends on it can have no witness.
    pub bound: Option<usize>,
    /// It stands for a whole range, to see whether a body folds to true. What depends on it is thrown away.
    probe: Option<usize>,
    /// Its value is a guess, which may be far from any that matters.
    pub guess: Option<usize>,
}

/// The values at which the body of a quantifier may be false.
struct Support {
    window: Span,
    others: BTreeSet<Int>,
}

impl Quantifiers {
    pub fn new(strategy: Strategy) -> Self {
        Self { strategy, ..Self::default() }
    }

    /// Forgets the variables further in than `level`, and tells how things were.
    pub fn narrow_to(&mut self, level: Option<usize>) -> Context {
        let outer = self.context;
        if let Context { bound: None, probe: None, guess: None } = outer {
            return outer;
        }
        let [bound, probe, guess] = [outer.bound, outer.probe, outer.guess].map(|at| at.filter(|_| at <= level));
        self.context = Context { bound, probe, guess };
        outer
    }

    /// An integer that is worth instantiating at.
    pub fn note(&mut self, int: Int) {
        if self.guesses.len() < MOST_GUESSES && !self.guesses.contains(&int) {
            self.guesses.push(int);
        }
    }

    pub fn is_probing(&self) -> bool {
        self.context.probe.is_some()
    }
}

impl Translator<'_> {
    pub fn forall(&mut self, var: Var, body: Term, polarity: Polarity) -> Result<Bit> {
        if let Some(only) = self.only_value(var, body) {
            let value = Signal::Int(self.integer(only)?);
            let (fits, instance) = (self.fits(&value, var.ty), self.instance(var, value, body, polarity)?);
            return Ok(self.circuit.implies(fits, instance));
        }
        let window = if let Type::Int(ty) = var.ty { self.window(var, ty, body)? } else { None };
        let is_ground = self.quantifiers.context.bound.is_none() && !self.quantifiers.is_probing();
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
        if let Some(Support { window, others }) = self.support(var, body)? {
            let listed = window.values(usize::MAX).into_iter().flatten().map(|value| self.circuit.small(value));
            let values = listed.chain(others).collect();
            return self.at_each(var, values, body, polarity);
        }
        match (polarity, var.ty) {
            _ if self.quantifiers.is_probing() => Ok(self.circuit.input()),
            (Polarity::Positive, Type::Int(_)) if is_ground => self.at_guesses(var, body),
            (Polarity::Both, _) if is_ground => {
                let assumed = self.forall(var, body, Polarity::Positive)?;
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
        let is_bound = |term: Term| term.as_var() == Some(var) && term.sort() == Sort::Int;
        guards(body).into_iter().find_map(|guard| match guard.view() {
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
        if self.facts.has_collections {
            ends.extend(self.further_ends(var, body)?);
        }
        let high = self.first_end(var, body, &ends, |high| Span { low: Some(high + 1), ..whole }, None)?;
        let Some(high) = high else { return Ok(None) };
        let below = |low| Span { high: Some(low - 1), ..whole };
        let low = self.first_end(var, body, &[0, -1, -size - 1, -16], below, None)?;
        Ok(low.map(|low| Span::new(low, high).meet(whole)))
    }

    /// The ends that guards name and those of fixed arrays, as far as the instances stay few enough.
    fn further_ends(&mut self, var: Var, body: Term) -> Result<BTreeSet<i128>> {
        let (size, thorough) = (self.scope.longest as i128, self.quantifiers.strategy.thorough);
        let mut ends = BTreeSet::from_iter(self.facts.lengths.constants().chain([size * size]));
        for guard in guards(body) {
            let comparison = if *guard.op() == Op::Not { guard.args()[0] } else { guard };
            if let (Op::Le, &[a, b]) = comparison.view()
                && let [end] = [a, b].into_iter().filter(|&side| !self.mentions(side, var)).collect::<Vec<_>>()[..]
                && end.sort() == Sort::Int
            {
                let end = self.integer(end)?;
                ends.extend(self.circuit.span(end).high);
            }
        }
        let depth = 1 + self.nesting() as u32 + body.binders();
        let is_affordable = |end: &i128| match end.checked_pow(depth) {
            _ if *end <= Shape::MOST_LISTED => true,
            count => thorough && count.is_some_and(|count| count <= MOST_LISTED[usize::from(depth > 1)]),
        };
        ends.retain(|end| *end > 16 && is_affordable(end));
        Ok(ends)
    }

    /// As a window, for a body that may also be false where its variable equals certain integers, such as keys.
    fn support(&mut self, var: Var, body: Term) -> Result<Option<Support>> {
        let (Type::Int(ty), true) = (var.ty, self.facts.has_collections) else { return Ok(None) };
        let (whole, size, mut others) = (Span::of_type(ty), self.scope.longest as i128, BTreeSet::new());
        let ends = Vec::from_iter([size + 1].into_iter().chain(self.further_ends(var, body)?));
        let (above, below) =
            (|high| Span { low: Some(high + 1), ..whole }, |low| Span { high: Some(low - 1), ..whole });
        let Some(high) = self.first_end(var, body, &ends, above, Some(&mut others))? else { return Ok(None) };
        let low = self.first_end(var, body, &[0], below, Some(&mut others))?;
        let support = low.filter(|_| others.len() <= MOST_INSTANCES);
        Ok(support.map(|low| Support { window: Span::new(low, high).meet(whole), others }))
    }

    /// With `others`, the body need not be true at the integers that are added there.
    fn first_end(
        &mut self,
        var: Var,
        body: Term,
        ends: &[i128],
        beyond: impl Fn(i128) -> Span,
        mut others: Option<&mut BTreeSet<Int>>,
    ) -> Result<Option<i128>> {
        for &end in ends {
            let rest = beyond(end);
            if rest.values(0).is_some() {
                return Ok(Some(end));
            }
            let probe = self.circuit.fresh_int(Gate::IntInput(IntType::Unbounded), rest);
            let outer = self.quantifiers.context.probe;
            self.quantifiers.context.probe = outer.or(Some(self.nesting()));
            self.circuit.strangers.extend(others.is_some().then(|| (probe, BTreeSet::new())));
            let bit = self.instance(var, Signal::Int(probe), body, Polarity::Both);
            let told = self.circuit.strangers.pop_if(|_| others.is_some());
            self.quantifiers.context.probe = outer;
            if bit? == Bit::TRUE {
                others.take().zip(told).into_iter().for_each(|(others, (_, told))| others.extend(told));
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
            Type::Int(_) | Type::Array(_) | Type::Rows(..) => {
                let values = window?.values(usize::MAX)?;
                return Some(values.into_iter().map(|value| Signal::Int(self.circuit.small(value))).collect());
            }
            Type::Point => (1, size),
            Type::Map => (size, size),
            Type::Set | Type::Rel => (bits_of(ty, size), 2),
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
        let is_thorough = self.facts.has_collections && self.quantifiers.strategy.thorough;
        let last = if is_thorough { self.further_ends(var, body)?.pop_last() } else { None };
        let constants = (0..=last.unwrap_or(0).max(self.scope.longest as i128))
            .map(BigInt::from)
            .chain(self.quantifiers.strategy.witnesses.clone());
        let mut guesses: BTreeSet<Int> = constants.map(|value| self.circuit.constant(&value)).collect();
        guesses.extend(
            self.quantifiers.guesses.iter().take(MOST_GUESSES / (1 + self.nesting() + body.binders() as usize)),
        );
        let outer = self.quantifiers.context.guess;
        self.quantifiers.context.guess = outer.or(Some(self.nesting()));
        let some = self.at_each(var, guesses, body, Polarity::Positive);
        self.quantifiers.context.guess = outer;
        let mut instances = vec![some?];
        if self.quantifiers.strategy.complete {
            instances.push(self.for_the_solver(var, body, Polarity::Positive)?);
        } else {
            self.quantifiers.incomplete = true;
        }
        Ok(self.circuit.all(&instances))
    }

    fn at_each(&mut self, var: Var, values: BTreeSet<Int>, body: Term, polarity: Polarity) -> Result<Bit> {
        let mut instances = Vec::new();
        for value in values {
            let fits = self.fits(&Signal::Int(value), var.ty);
            let instance = self.instance(var, Signal::Int(value), body, polarity)?;
            instances.push(self.circuit.implies(fits, instance));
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
        let outer = self.quantifiers.context.bound;
        self.quantifiers.context.bound = outer.or(Some(self.nesting()));
        let instance = self.instance(var, value, body, polarity);
        self.quantifiers.context.bound = outer;
        let body = self.circuit.implies(fits, instance?);
        Ok(self.circuit.forall(variables, body))
    }
}

/// The conjuncts of what must be true for the body to be false.
fn guards(body: Term) -> Vec<Term> {
    let escapes = if *body.op() == Op::Or { body.args() } else { std::slice::from_ref(&body) };
    escapes.iter().flat_map(|&escape| (!escape).conjuncts()).collect()
}
