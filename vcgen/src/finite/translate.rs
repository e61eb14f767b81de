//! Terms as parts of a circuit.

use std::collections::BTreeMap;

use super::array::{Array, Arrays, Item};
use super::calls::Calls;
use super::circuit::{Bit, Circuit, Int};
use super::facts::Facts;
use super::matrix::Matrix;
use super::number::Arithmetic;
use super::quantifier::Quantifiers;
use super::relation::Universe;
use super::symmetry::Symmetry;
use super::variables::Unknown;
use super::{MOST_WORK, Refusal, Scope};
use crate::ir::{Op, Sort, Term, Var};
use crate::quick::{Dictionary, Memo};

pub type Result<T> = std::result::Result<T, Refusal>;

/// How a formula counts towards a counterexample. Only quantifiers care.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Polarity {
    /// Its truth helps. Wherever the formula is true, some values of the new inputs make the bit true.
    Positive,
    /// Its falsity helps. Wherever the formula is false, some values of the new inputs make the bit false.
    Negative,
    /// Some values of the new inputs make the bit equal to the formula.
    Both,
}

impl std::ops::Not for Polarity {
    type Output = Self;
    fn not(self) -> Self {
        match self {
            Self::Positive => Self::Negative,
            Self::Negative => Self::Positive,
            Self::Both => Self::Both,
        }
    }
}

/// What a term becomes.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Signal {
    Bit(Bit),
    Int(Int),
    Matrix(Matrix),
    Array(Array),
}

/// By the address of a term, whose lowest bits are free for the polarity.
type Results = Dictionary<Signal>;

/// A bound variable, with the translations that depend on it and on no variable further in.
struct Frame {
    var: Var,
    value: Signal,
    results: Results,
}

pub struct Translator<'a> {
    pub circuit: Circuit,
    pub arrays: Arrays,
    pub calls: Calls,
    pub scope: Scope,
    pub symmetry: &'a Symmetry,
    pub facts: &'a Facts,
    pub quantifiers: Quantifiers,
    /// The free variables that no hypothesis defines.
    pub unknowns: BTreeMap<Var, Unknown>,
    pub nodes: Vec<Bit>,
    /// The bound variables that are free in a term, if there are any.
    open: Dictionary<Vec<Var>>,
    closed: Results,
    frames: Vec<Frame>,
    pub closures: Memo<(Matrix, Vec<Bit>), Matrix>,
}

impl<'a> Translator<'a> {
    /// `subterms` are those of the sequent, operands first.
    pub fn new(
        subterms: &[Term],
        scope: Scope,
        facts: &'a Facts,
        symmetry: &'a Symmetry,
        quantifiers: Quantifiers,
    ) -> Self {
        let mut translator = Self {
            circuit: Circuit::new(32 + 4 * scope.longest.pow(2) + 2 * facts.lengths.longest_listed()),
            arrays: Arrays::default(),
            calls: Calls::default(),
            scope,
            symmetry,
            facts,
            quantifiers,
            unknowns: BTreeMap::new(),
            nodes: vec![Bit::TRUE; scope.nodes],
            open: Dictionary::default(),
            closed: Results::default(),
            frames: Vec::new(),
            closures: Memo::default(),
        };
        translator.circuit.has_long_sums = facts.has_collections;
        translator.survey(subterms);
        translator
    }

    /// Must see each term, after its operands, before it is translated.
    pub fn survey(&mut self, subterms: &[Term]) {
        for &term in subterms {
            let mut vars = match *term.op() {
                Op::Var(var) if var.id >= Var::FIRST_BOUND => vec![var],
                _ => Vec::new(),
            };
            for arg in term.args() {
                if let Some(inherited) = self.open.get(arg.address()) {
                    vars.extend_from_slice(inherited);
                }
            }
            if let Some(bound) = term.op().binder() {
                vars.retain(|&var| var != bound);
            }
            if !vars.is_empty() {
                vars.sort_unstable();
                vars.dedup();
                self.open.insert(term.address(), vars);
            }
        }
    }

    pub fn formula(&mut self, term: Term, polarity: Polarity) -> Result<Bit> {
        // Long arrays are compared by a quantifier.
        let may_compare =
            self.facts.lengths.has_long_ones() && matches!(term.op(), Op::Not | Op::And | Op::Or | Op::Eq);
        let is_plain = term.binders() == 0 && !may_compare;
        let polarity = if is_plain { Polarity::Both } else { polarity };
        let Signal::Bit(bit) = self.translate(term, polarity)? else { return Err(Refusal::Malformed) };
        Ok(self.circuit.current(bit))
    }

    pub fn integer(&mut self, term: Term) -> Result<Int> {
        match self.translate(term, Polarity::Both)? {
            Signal::Int(int) => Ok(int),
            Signal::Bit(entry) => Ok(self.circuit.indicator(entry)),
            _ => Err(Refusal::Malformed),
        }
    }

    pub fn array(&mut self, term: Term) -> Result<Array> {
        if let Signal::Array(array) = self.translate(term, Polarity::Both)? {
            Ok(array)
        } else {
            Err(Refusal::Malformed)
        }
    }

    /// The body of a quantifier, for one value of its variable.
    pub fn instance(&mut self, var: Var, value: Signal, body: Term, polarity: Polarity) -> Result<Bit> {
        self.frames.push(Frame { var, value, results: Results::default() });
        let bit = self.formula(body, polarity);
        self.frames.pop();
        bit
    }

    /// An entry of a table or the body of a definition, for some values of all its bound variables.
    pub fn item_with(&mut self, values: impl IntoIterator<Item = (Var, Signal)>, term: Term) -> Result<Item> {
        let outer = self.frames.len();
        self.frames.extend(values.into_iter().map(|(var, value)| Frame { var, value, results: Results::default() }));
        let item = self.item(term);
        self.frames.truncate(outer);
        item
    }

    pub fn item(&mut self, term: Term) -> Result<Item> {
        if term.sort().is_array() { self.array(term).map(Item::Row) } else { self.integer(term).map(Item::Int) }
    }

    /// The present values of the bound variables that are free in a term.
    pub fn capture(&self, term: Term) -> Result<Vec<(Var, Signal)>> {
        let value = |&var: &Var| Some((var, self.frames.iter().rfind(|frame| frame.var == var)?.value.clone()));
        self.open.get(term.address()).into_iter().flatten().map(value).collect::<Option<_>>().ok_or(Refusal::Malformed)
    }

    /// How many variables are bound.
    pub fn nesting(&self) -> usize {
        self.frames.len()
    }

    pub fn mentions(&self, term: Term, bound: Var) -> bool {
        self.open.get(term.address()).is_some_and(|vars| vars.contains(&bound))
    }

    /// The nesting of the innermost quantifier that the term depends on.
    pub fn level(&self, term: Term) -> Option<usize> {
        let vars = self.open.get(term.address())?;
        self.frames.iter().rposition(|frame| vars.contains(&frame.var))
    }

    pub fn translate(&mut self, term: Term, polarity: Polarity) -> Result<Signal> {
        let (level, key) = (self.level(term), term.address() | polarity as u64);
        if let Some(known) = self.results(level).get(key) {
            return Ok(known.clone());
        }
        self.afford(4)?;
        // The result is kept for as long as the variable at `level`, so those further in must not influence it.
        let outer = self.quantifiers.narrow_to(level);
        let signal = self.build(term, polarity);
        self.quantifiers.context = outer;
        let signal = signal?;
        self.results(level).insert(key, signal.clone());
        Ok(signal)
    }

    fn results(&mut self, level: Option<usize>) -> &mut Results {
        level.map_or(&mut self.closed, |level| &mut self.frames[level].results)
    }

    pub fn afford(&mut self, work: usize) -> Result<()> {
        self.circuit.work += work;
        if self.circuit.work > MOST_WORK { Err(Refusal::TooLarge) } else { Ok(()) }
    }

    fn build(&mut self, term: Term, polarity: Polarity) -> Result<Signal> {
        Ok(match (term.view(), term.sort()) {
            ((Op::Var(var), _), _) => match self.frames.iter().rfind(|frame| frame.var == *var) {
                Some(frame) => frame.value.clone(),
                None => self.variable(*var)?,
            },
            ((Op::Named(_), &[meaning, ..]), _) => self.translate(meaning, polarity)?,
            ((Op::Within | Op::Apply(_), _), _) if self.quantifiers.is_probing() => self.anything(term.sort()),
            ((Op::Within, _), _) if let Some(cases) = self.by_branches(term) => {
                self.translate(cases, Polarity::Both)?
            }
            ((Op::Within, [atom, sources @ ..]), _) => self.within(*atom, sources)?,
            ((Op::Select, &[array, index]), sort) => match self.select(array, index)? {
                Item::Int(entry) if sort == Sort::Bool => Signal::Bit(self.circuit.is(entry, 1)),
                Item::Int(entry) => Signal::Int(entry),
                Item::Row(row) => Signal::Array(row),
            },
            ((Op::Eq | Op::Le | Op::Card | Op::Pairs | Op::Index, [first, ..]), _) if first.sort() == Sort::Rel => {
                self.atom(term, &mut Universe::Nodes)?
            }
            (_, Sort::Bool) => Signal::Bit(self.logic(term, polarity)?),
            (_, Sort::Int) => Signal::Int(self.arithmetic(term)?),
            (_, Sort::Rel) => Signal::Matrix(self.operation(term, &mut Universe::Nodes)?),
            _ => Signal::Array(self.new_array(term)?),
        })
    }

    fn logic(&mut self, term: Term, polarity: Polarity) -> Result<Bit> {
        Ok(match term.view() {
            (Op::Bool(value), _) => Bit::from(*value),
            (Op::Not, &[a]) => !self.formula(a, !polarity)?,
            (op @ (Op::And | Op::Or), operands) => {
                let decisive = Bit::from(*op == Op::Or);
                let mut bits = Vec::new();
                for &operand in operands {
                    bits.push(self.formula(operand, polarity)?);
                    if bits.last() == Some(&decisive) {
                        return Ok(decisive);
                    }
                }
                if *op == Op::Or { self.circuit.any(&bits) } else { self.circuit.all(&bits) }
            }
            (Op::Ite, &[test, a, b]) if let Some(taken) = self.taken(test, a, b)? => self.formula(taken, polarity)?,
            (Op::Ite, &[test, a, b]) => {
                let test = self.formula(test, Polarity::Both)?;
                let (a, b) = (self.formula(a, polarity)?, self.formula(b, polarity)?);
                self.circuit.ite(test, a, b)
            }
            (Op::Eq, &[a, b]) if a.sort() == Sort::Bool => {
                let (a, b) = (self.formula(a, Polarity::Both)?, self.formula(b, Polarity::Both)?);
                self.circuit.iff(a, b)
            }
            (op @ (Op::Eq | Op::Le), &[a, b]) if a.sort() == Sort::Int => {
                let (a, b) = (self.integer(a)?, self.integer(b)?);
                if *op == Op::Eq { self.circuit.equal(a, b) } else { self.circuit.at_most(a, b) }
            }
            (Op::Eq, &[a, b]) => self.equal_arrays(a, b, polarity)?,
            (Op::Permutation, columns) => self.is_permutation(columns)?,
            (Op::Forall(var), &[body]) => self.forall(*var, body, polarity)?,
            _ => return Err(Refusal::Malformed),
        })
    }

    fn arithmetic(&mut self, term: Term) -> Result<Int> {
        let op = match term.view() {
            (Op::Int(value), _) => return Ok(self.circuit.constant(value)),
            (Op::Size, _) => return Ok(self.circuit.small(self.scope.nodes as i128)),
            (Op::Len, &[array]) => return Ok(self.array(array)?.length),
            (Op::Sum, &[from, to, array]) => return self.sum(from, to, array),
            (Op::Least, &[from, to, ref columns @ ..]) => return self.least(from, to, columns),
            (Op::Nth, &[from, to, array, n]) => return self.nth(from, to, array, n),
            (Op::Occurs, operands) => return self.occurs(operands),
            (Op::Apply(definition), arguments) => return self.apply(definition, arguments),
            (Op::Ite, &[test, a, b]) if let Some(taken) = self.taken(test, a, b)? => return self.integer(taken),
            (Op::Ite, &[test, a, b]) => {
                let (test, a, b) = (self.formula(test, Polarity::Both)?, self.integer(a)?, self.integer(b)?);
                return Ok(self.circuit.either(test, a, b));
            }
            (Op::Add, [_, _]) => Arithmetic::Add,
            (Op::Sub, [_, _]) => Arithmetic::Sub,
            (Op::Mul, [_, _]) => Arithmetic::Mul,
            (Op::Div, [_, _]) => Arithmetic::Div,
            (Op::Mod, [_, _]) => Arithmetic::Mod,
            (Op::Bits(op), operands) if operands.len() == op.arity() => Arithmetic::Bits(*op),
            _ => return Err(Refusal::Malformed),
        };
        let a = self.integer(term.args()[0])?;
        let b = if let Some(&b) = term.args().get(1) { self.integer(b)? } else { self.circuit.small(0) };
        Ok(self.circuit.arithmetic(op, a, b))
    }

    /// The branch of a conditional whose test is constant. Recursion ends only if the other is left alone.
    pub fn taken(&mut self, test: Term, then: Term, otherwise: Term) -> Result<Option<Term>> {
        Ok(match self.formula(test, Polarity::Both)? {
            Bit::TRUE => Some(then),
            Bit::FALSE => Some(otherwise),
            _ => None,
        })
    }
}
