//! Evaluation with partial knowledge.
//!
//! A quantifier over integers ranges over its whole type. Its variable is therefore bound to a *range*, and a term
//! yields what is true for all values in it. A range on which the body is undecided is split.

use std::collections::{BTreeSet, HashMap};
use std::rc::Rc;

use super::array::Sequence;
use super::calls::Calls;
use super::interval::Interval;
use super::universe::Universe;
use super::{Model, Relation, Value};
use crate::ir::{BigInt, Op, Sort, Term, Type, Var};

/// How many terms may be evaluated under quantifiers, in tables and in recursive definitions.
const FUEL: u64 = 3_000_000;

/// How often one quantifier may split its range: enough for every value of a byte, or some dozen places in a `u128`.
const SPLITS: u32 = 6_000;

#[derive(Clone)]
pub enum Known {
    Bool(bool),
    Int(Interval),
    Rel(Rc<Relation>),
    Array(Rc<Sequence>),
    Nothing,
}

impl From<Value> for Known {
    fn from(value: Value) -> Self {
        match value {
            Value::Bool(value) => Self::Bool(value),
            Value::Int(value) => Self::Int(Interval::only(value)),
            Value::Rel(relation) => Self::Rel(Rc::new(relation)),
            Value::Array(array) => Self::Array(Rc::new(array.into())),
        }
    }
}

impl Known {
    /// What holds of both.
    pub fn or(self, other: Self) -> Self {
        match (self, other) {
            (Self::Bool(a), Self::Bool(b)) if a == b => Self::Bool(a),
            (Self::Int(a), Self::Int(b)) => Self::Int(a.hull(&b)),
            (Self::Array(a), Self::Array(b)) => Self::Array(Sequence::either(a, b)),
            _ => Self::Nothing,
        }
    }

    pub fn truth(&self) -> Option<bool> {
        if let Self::Bool(value) = self { Some(*value) } else { None }
    }

    pub fn integer(&self) -> Option<BigInt> {
        if let Self::Int(range) = self { range.exact().cloned() } else { None }
    }

    pub fn array(self) -> Option<Rc<Sequence>> {
        if let Self::Array(array) = self { Some(array) } else { None }
    }
}

/// A bound variable, with the results that depend on it and on no variable further in.
pub struct Frame {
    var: Var,
    value: Known,
    results: HashMap<Term, Known>,
}

impl Frame {
    pub fn new(var: Var, value: Known) -> Self {
        Self { var, value, results: HashMap::new() }
    }
}

pub struct Machine<'a> {
    pub model: &'a Model,
    /// The bound variables that are free in a term, if there are any.
    open: HashMap<Term, BTreeSet<Var>>,
    closed: HashMap<Term, Known>,
    pub frames: Vec<Frame>,
    pub fuel: u64,
    pub calls: Calls,
    pub witnesses: BTreeSet<BigInt>,
}

impl<'a> Machine<'a> {
    /// `room` is for the bodies of recursive definitions, in levels of terms.
    pub fn new(model: &'a Model, roots: &[Term], room: u32) -> Self {
        let (open, closed, frames) = Default::default();
        let (calls, witnesses) = (Calls::new(room), BTreeSet::new());
        let mut machine = Self { model, open, closed, frames, fuel: FUEL, calls, witnesses };
        machine.survey(roots.iter().copied().filter(|root| root.binders() > 0));
        machine
    }

    /// Must see each term with bound variables before it is evaluated.
    pub fn survey(&mut self, roots: impl IntoIterator<Item = Term>) {
        for term in Term::subterms(roots) {
            let mut vars: BTreeSet<Var> =
                term.args().iter().filter_map(|arg| self.open.get(arg)).flatten().copied().collect();
            vars.extend(term.as_var().filter(|var| var.id >= Var::FIRST_BOUND));
            if let Some(var) = term.op().binder() {
                vars.remove(&var);
            }
            if !vars.is_empty() {
                self.open.insert(term, vars);
            }
        }
    }

    /// The bound variables that a term needs, to evaluate it at a later time.
    pub fn capture(&self, term: Term) -> Option<Vec<Frame>> {
        self.open.get(&term).into_iter().flatten().map(|&var| Some(Frame::new(var, self.variable(var)?))).collect()
    }

    pub fn value(&mut self, term: Term) -> Option<Value> {
        let known = self.eval(term);
        self.concrete(known, term.sort())
    }

    pub fn concrete(&mut self, known: Known, sort: Sort) -> Option<Value> {
        match known {
            Known::Bool(value) => Some(Value::Bool(value)),
            Known::Int(range) => range.exact().cloned().map(Value::Int),
            Known::Rel(relation) => Some(Value::Rel((*relation).clone())),
            Known::Array(array) => self.listed(&array, sort).map(Value::Array),
            Known::Nothing => None,
        }
    }

    pub fn truth(&mut self, term: Term) -> Option<bool> {
        self.eval(term).truth()
    }

    /// Whether every formula has this truth value.
    pub fn all(&mut self, formulas: &[Term], expected: bool) -> Option<bool> {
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

    pub fn range(&mut self, term: Term) -> Interval {
        if let Known::Int(range) = self.eval(term) { range } else { Interval::ALL }
    }

    pub fn integer(&mut self, term: Term) -> Option<BigInt> {
        self.range(term).exact().cloned()
    }

    pub fn array(&mut self, term: Term) -> Option<Rc<Sequence>> {
        self.eval(term).array()
    }

    pub fn eval(&mut self, term: Term) -> Known {
        let vars = if self.frames.is_empty() { None } else { self.open.get(&term) };
        let level = vars.and_then(|vars| self.frames.iter().rposition(|frame| vars.contains(&frame.var)));
        if let Some(known) = self.results(level).get(&term) {
            return known.clone();
        }
        self.fuel = self.fuel.saturating_sub(level.is_some().into());
        let known = self.compute(term).unwrap_or(Known::Nothing);
        self.results(level).insert(term, known.clone());
        known
    }

    fn results(&mut self, level: Option<usize>) -> &mut HashMap<Term, Known> {
        level.map_or(&mut self.closed, |level| &mut self.frames[level].results)
    }

    fn compute(&mut self, term: Term) -> Option<Known> {
        Some(match term.view() {
            (Op::Var(var), _) => self.variable(*var)?,
            (Op::Named(_) | Op::Quote(_), &[meaning, ..]) => self.eval(meaning),
            (Op::Ite, &[test, then, otherwise]) => match self.truth(test) {
                Some(true) => self.eval(then),
                Some(false) => self.eval(otherwise),
                None => self.eval(then).or(self.eval(otherwise)),
            },
            (Op::Within, [atom, sources @ ..]) => {
                let domain = self.domain(sources)?;
                self.atom(*atom, &mut Universe::Domain(domain))?
            }
            (Op::Eq | Op::Le | Op::Card | Op::Pairs | Op::Index, [first, ..]) if first.sort() == Sort::Rel => {
                self.atom(term, &mut Universe::Nodes)?
            }
            (Op::Select, &[array, index]) => {
                let (array, index) = (self.array(array)?, self.range(index));
                self.select(&array, &index)
            }
            _ => match term.sort() {
                Sort::Bool => Known::Bool(self.formula(term)?),
                Sort::Int => Known::Int(self.arithmetic(term)?),
                Sort::Rel => Known::Rel(self.operate(term, &mut Universe::Nodes)?),
                _ => Known::Array(Rc::new(self.new_array(term)?)),
            },
        })
    }

    fn variable(&self, var: Var) -> Option<Known> {
        if var.id >= Var::FIRST_BOUND {
            return self.frames.iter().rfind(|frame| frame.var == var).map(|frame| frame.value.clone());
        }
        let given = self.model.values.get(&var).cloned();
        Some(given.unwrap_or_else(|| Value::default_of(var.ty, self.model.size as usize)).into())
    }

    fn formula(&mut self, term: Term) -> Option<bool> {
        match term.view() {
            (Op::Bool(value), _) => Some(*value),
            (Op::Not, &[a]) => Some(!self.truth(a)?),
            (Op::And, operands) => self.all(operands, true),
            (Op::Or, operands) => Some(!self.all(operands, false)?),
            (Op::Le, &[a, b]) => self.range(a).at_most(&self.range(b)),
            (Op::Eq, &[a, b]) => match a.sort() {
                Sort::Bool => Some(self.truth(a)? == self.truth(b)?),
                Sort::Int => self.range(a).equals(&self.range(b)),
                _ => {
                    let (a, b) = (self.eval(a), self.eval(b));
                    self.same(a, b)
                }
            },
            (Op::Permutation, columns) => self.is_permutation(columns),
            (Op::Forall(var), &[body]) => match var.ty {
                Type::Int(ty) => self.for_all_integers(*var, Interval::of(ty), body),
                _ => self.for_all_values(*var, body),
            },
            _ => None,
        }
    }

    fn arithmetic(&mut self, term: Term) -> Option<Interval> {
        Some(match term.view() {
            (Op::Int(value), _) => Interval::only(value.clone()),
            (Op::Size, _) => Interval::only(self.model.size),
            (Op::Add, &[a, b]) => self.range(a).add(&self.range(b)),
            (Op::Sub, &[a, b]) => self.range(a).add(&self.range(b).negate()),
            (Op::Mul, &[a, b]) => self.range(a).multiply(&self.range(b)),
            (Op::Div, &[a, b]) => self.range(a).divide(&self.range(b)),
            (Op::Mod, &[a, b]) => self.range(a).remainder(&self.range(b)),
            (Op::Len, &[array]) => self.array(array)?.length.clone(),
            (Op::Bits(op), &[a]) => self.range(a).bitwise(*op, &Interval::ALL),
            (Op::Bits(op), &[a, b]) => self.range(a).bitwise(*op, &self.range(b)),
            (Op::Sum, &[from, to, array]) => Interval::only(self.sum(from, to, array)?),
            (Op::Least, &[from, to, ref columns @ ..]) => Interval::only(self.least(from, to, columns)?),
            (Op::Nth, &[from, to, array, n]) => self.nth(from, to, array, n)?,
            (Op::Occurs, operands) => self.occurs(operands)?,
            (Op::Apply(definition), arguments) => self.call(definition, arguments)?,
            _ => return None,
        })
    }

    fn instance(&mut self, var: Var, value: Known, body: Term) -> Option<bool> {
        self.fuel = self.fuel.checked_sub(1)?;
        self.frames.push(Frame::new(var, value));
        let truth = self.truth(body);
        self.frames.pop();
        truth
    }

    fn for_all_integers(&mut self, var: Var, whole: Interval, body: Term) -> Option<bool> {
        let mut ranges = vec![whole];
        for _ in 0..2 * SPLITS {
            let Some(range) = ranges.pop() else { return Some(true) };
            match self.instance(var, Known::Int(range.clone()), body) {
                Some(true) => {}
                Some(false) => {
                    self.witnesses.insert(range.sample());
                    return Some(false);
                }
                // A quantifier further out may still narrow its own range.
                None if range.exact().is_some() || self.fuel == 0 => return None,
                None => ranges.extend(range.split().into_iter().rev()),
            }
        }
        None
    }

    /// Counts through the values of a finite type, as numbers of some digits in some base.
    fn for_all_values(&mut self, var: Var, body: Term) -> Option<bool> {
        let size = self.model.size as usize;
        let (places, base) = match var.ty {
            Type::Bool => (1, 2),
            Type::Point => (1, size),
            Type::Set => (size, 2),
            Type::Map => (size, size),
            Type::Rel => (size * size, 2),
            Type::Int(_) | Type::Array(_) | Type::Rows(..) => return None,
        };
        let mut digits = vec![0; places];
        let mut answer = Some(true);
        while self.fuel > 0 {
            let value = match var.ty {
                Type::Bool => Value::Bool(digits[0] == 1),
                Type::Point => Value::Rel(Relation::from_fn(size, |from, _| from == digits[0])),
                Type::Set => Value::Rel(Relation::from_fn(size, |from, _| digits[from] == 1)),
                Type::Map => Value::Rel(Relation::from_fn(size, |from, to| digits[from] == to)),
                _ => Value::Rel(Relation::from_fn(size, |from, to| digits[from * size + to] == 1)),
            };
            match self.instance(var, value.into(), body) {
                Some(true) => {}
                Some(false) => return Some(false),
                None => answer = None,
            }
            let Some(place) = digits.iter().position(|digit| digit + 1 < base) else { return answer };
            digits[..place].fill(0);
            digits[place] += 1;
        }
        None
    }
}
