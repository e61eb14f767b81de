//! Evaluation with partial knowledge.
//!
//! A quantifier over integers ranges over its whole type. Its variable is therefore bound to a *range*, and a term
//! yields what is true for all values in it. A range on which the body is undecided is split.

use std::collections::{BTreeSet, HashMap};
use std::rc::Rc;

use super::interval::Interval;
use super::{Array, Model, Relation, Value};
use crate::ir::{BigInt, Op, Sort, Term, Type, Var};

/// How many terms may be evaluated under quantifiers.
const FUEL: u64 = 3_000_000;

/// How often one quantifier may split its range: enough for every value of a byte, or some dozen places in a `u128`.
const SPLITS: u32 = 6_000;

#[derive(Clone)]
enum Known {
    Bool(bool),
    Int(Interval),
    Rel(Rc<Relation>),
    Array(Rc<Array>),
    Nothing,
}

impl From<Value> for Known {
    fn from(value: Value) -> Self {
        match value {
            Value::Bool(value) => Self::Bool(value),
            Value::Int(value) => Self::Int(Interval::only(value)),
            Value::Rel(relation) => Self::Rel(Rc::new(relation)),
            Value::Array(array) => Self::Array(Rc::new(array)),
        }
    }
}

impl Known {
    /// What holds of both.
    fn or(self, other: Self) -> Self {
        match (self, other) {
            (Self::Bool(a), Self::Bool(b)) if a == b => Self::Bool(a),
            (Self::Int(a), Self::Int(b)) => Self::Int(a.hull(&b)),
            _ => Self::Nothing,
        }
    }
}

/// The elements that the relations of one atom live on.
enum Universe {
    Nodes,
    Domain(Domain),
}

struct Domain {
    /// In order.
    elements: Vec<BigInt>,
    /// The element that each integer source stands for.
    singles: HashMap<Term, BigInt>,
    relations: HashMap<Term, Option<Rc<Relation>>>,
}

/// A bound variable, with the results that depend on it and on no variable further in.
struct Frame {
    var: Var,
    value: Known,
    results: HashMap<Term, Known>,
}

pub struct Machine<'a> {
    model: &'a Model,
    /// The bound variables that are free in a term, if there are any.
    open: HashMap<Term, BTreeSet<Var>>,
    closed: HashMap<Term, Known>,
    frames: Vec<Frame>,
    fuel: u64,
    pub witnesses: BTreeSet<BigInt>,
}

impl<'a> Machine<'a> {
    pub fn new(model: &'a Model, roots: &[Term]) -> Self {
        let mut open: HashMap<Term, BTreeSet<Var>> = HashMap::new();
        for term in Term::subterms(roots.iter().copied().filter(|root| root.binders() > 0)) {
            let mut vars: BTreeSet<Var> =
                term.args().iter().filter_map(|arg| open.get(arg)).flatten().copied().collect();
            vars.extend(term.as_var().filter(|var| var.id >= Var::FIRST_BOUND));
            if let Op::Forall(var) = term.op() {
                vars.remove(var);
            }
            if !vars.is_empty() {
                open.insert(term, vars);
            }
        }
        Self { model, open, closed: HashMap::new(), frames: Vec::new(), fuel: FUEL, witnesses: BTreeSet::new() }
    }

    pub fn value(&mut self, term: Term) -> Option<Value> {
        match self.eval(term) {
            Known::Bool(value) => Some(Value::Bool(value)),
            Known::Int(range) => range.exact().cloned().map(Value::Int),
            Known::Rel(relation) => Some(Value::Rel((*relation).clone())),
            Known::Array(array) => Some(Value::Array((*array).clone())),
            Known::Nothing => None,
        }
    }

    pub fn truth(&mut self, term: Term) -> Option<bool> {
        if let Known::Bool(value) = self.eval(term) { Some(value) } else { None }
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

    pub fn sides(&mut self, atom: Term) -> Option<(Relation, Relation)> {
        let (atom, mut universe) = match atom.view() {
            (Op::Within, [atom, sources @ ..]) => (*atom, Universe::Domain(self.domain(sources)?)),
            _ => (atom, Universe::Nodes),
        };
        let (Op::Eq | Op::Le, &[a, b]) = atom.view() else { return None };
        let mut side = |term: Term| {
            let relation = (*self.relation(term, &mut universe)?).clone();
            Some(if let Universe::Domain(on) = &universe { relation.labelled(on.elements.clone()) } else { relation })
        };
        Some((side(a)?, side(b)?))
    }

    fn range(&mut self, term: Term) -> Interval {
        if let Known::Int(range) = self.eval(term) { range } else { Interval::ALL }
    }

    fn integer(&mut self, term: Term) -> Option<BigInt> {
        self.range(term).exact().cloned()
    }

    fn array(&mut self, term: Term) -> Option<Rc<Array>> {
        if let Known::Array(array) = self.eval(term) { Some(array) } else { None }
    }

    fn eval(&mut self, term: Term) -> Known {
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
            (Op::Named(_), &[meaning, ..]) => self.eval(meaning),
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
            (Op::Select, &[array, index]) => select(&*self.array(array)?, &self.range(index)),
            _ => match term.sort() {
                Sort::Bool => Known::Bool(self.formula(term)?),
                Sort::Int => Known::Int(self.arithmetic(term)?),
                Sort::Rel => Known::Rel(self.operate(term, &mut Universe::Nodes)?),
                Sort::IntArray | Sort::BoolArray => Known::Array(Rc::new(self.changed_array(term)?)),
                _ => todo!(),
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
                _ => Some(self.array(a)?.equals(&*self.array(b)?)),
            },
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
            (Op::Len, &[array]) => Interval::only(self.array(array)?.length.clone()),
            _ => return None,
        })
    }

    fn changed_array(&mut self, term: Term) -> Option<Array> {
        let mut array = (*self.array(*term.args().first()?)?).clone();
        match term.view() {
            (Op::Store, &[_, index, entry]) => drop(array.table.insert(self.integer(index)?, self.value(entry)?)),
            (Op::Resize, &[_, length]) => array.length = self.integer(length)?,
            _ => return None,
        }
        Some(array)
    }

    fn instance(&mut self, var: Var, value: Known, body: Term) -> Option<bool> {
        self.fuel = self.fuel.checked_sub(1)?;
        self.frames.push(Frame { var, value, results: HashMap::new() });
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
            Type::Int(_) | Type::Array(_) => return None,
            _ => todo!(),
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

    /// The active domain. Relations on it know nothing of the order of its elements, so an integer whose range misses
    /// all other elements gives the same result for each of its values, and any one of them will do.
    fn domain(&mut self, sources: &[Term]) -> Option<Domain> {
        let mut elements = BTreeSet::new();
        let mut singles = HashMap::new();
        let mut ranges: Vec<(Term, Interval)> = Vec::new();
        for &source in sources {
            if source.sort() == Sort::Int {
                let range = self.range(source);
                singles.insert(source, range.sample());
                match range.exact() {
                    Some(value) => drop(elements.insert(value.clone())),
                    None => ranges.push((source, range)),
                }
            } else {
                let entries = self.array(source)?.entries()?;
                elements.extend((0..entries.len()).map(BigInt::from));
                elements.extend(entries.iter().filter_map(Value::as_int).cloned());
            }
        }
        for (source, range) in &ranges {
            let meets = |(other, wide): &(Term, Interval)| other != source && wide.equals(range) != Some(false);
            if elements.iter().any(|element| range.contains(element)) || ranges.iter().any(meets) {
                return None;
            }
        }
        elements.extend(singles.values().cloned());
        let elements: Vec<BigInt> = elements.into_iter().collect();
        (elements.len() <= Relation::LARGEST).then(|| Domain { elements, singles, relations: HashMap::new() })
    }

    fn atom(&mut self, term: Term, universe: &mut Universe) -> Option<Known> {
        let first = self.relation(*term.args().first()?, universe)?;
        Some(match term.view() {
            (Op::Eq, &[_, second]) => Known::Bool(first == self.relation(second, universe)?),
            (Op::Le, &[_, second]) => Known::Bool(first.is_within(&*self.relation(second, universe)?)),
            (Op::Card, _) => Known::Int(Interval::only(first.card())),
            (Op::Pairs, _) => Known::Int(Interval::only(first.pairs())),
            (Op::Index, _) => Known::Int(Interval::only(first.as_point()?)),
            _ => return None,
        })
    }

    fn relation(&mut self, term: Term, universe: &mut Universe) -> Option<Rc<Relation>> {
        let Universe::Domain(domain) = universe else {
            return if let Known::Rel(relation) = self.eval(term) { Some(relation) } else { None };
        };
        if let Some(known) = domain.relations.get(&term) {
            return known.clone();
        }
        self.fuel = self.fuel.saturating_sub((!self.frames.is_empty()).into());
        let relation = self.operate(term, universe);
        if let Universe::Domain(domain) = universe {
            domain.relations.insert(term, relation.clone());
        }
        relation
    }

    fn operate(&mut self, term: Term, universe: &mut Universe) -> Option<Rc<Relation>> {
        let mut operand = |term: Term| self.relation(term, universe);
        Some(Rc::new(match term.view() {
            (Op::Named(_), &[meaning, ..]) => return operand(meaning),
            (Op::Ite, &[test, then, otherwise]) => {
                let taken = if self.truth(test)? { then } else { otherwise };
                return self.relation(taken, universe);
            }
            (Op::Union, &[a, b]) => operand(a)?.union(&*operand(b)?),
            (Op::Inter, &[a, b]) => operand(a)?.inter(&*operand(b)?),
            (Op::Compose, &[a, b]) => operand(a)?.compose(&*operand(b)?),
            (Op::Complement, &[a]) => operand(a)?.complement(),
            (Op::Transpose, &[a]) => operand(a)?.transpose(),
            (Op::Star, &[a]) => operand(a)?.star(),
            _ => self.leaf(term, universe)?,
        }))
    }

    fn leaf(&mut self, term: Term, universe: &Universe) -> Option<Relation> {
        let size = if let Universe::Domain(on) = universe { on.elements.len() } else { self.model.size as usize };
        Some(match (term.view(), universe) {
            ((Op::Bot, _), _) => Relation::from_fn(size, |_, _| false),
            ((Op::Top, _), _) => Relation::from_fn(size, |_, _| true),
            ((Op::Id, _), _) => Relation::from_fn(size, |from, to| from == to),
            ((Op::Zero, _), Universe::Nodes) => Relation::from_fn(size, |from, _| from == 0),
            ((Op::Successor, _), Universe::Nodes) => Relation::from_fn(size, |from, to| from + 1 == to),
            ((Op::Node, &[number]), Universe::Nodes) => {
                let number = self.range(number);
                let is_node = |node: usize| number.equals(&Interval::only(node));
                let rows: Vec<bool> = (0..size).map(is_node).collect::<Option<_>>()?;
                Relation::from_fn(size, |from, _| rows[from])
            }
            ((Op::Single, [source]), Universe::Domain(domain)) => {
                let single = domain.singles.get(source)?;
                Relation::from_fn(size, |from, _| domain.elements[from] == *single)
            }
            ((op @ (Op::Indices | Op::Graph), &[array]), Universe::Domain(Domain { elements, .. })) => {
                let entries = self.array(array)?.entries()?;
                let rows: Vec<_> = elements.iter().map(|index| entries.get(usize::try_from(index).ok()?)).collect();
                Relation::from_fn(size, |from, to| match (op, rows[from]) {
                    (Op::Indices, entry) => entry.is_some(),
                    (_, Some(Value::Int(entry))) => *entry == elements[to],
                    (_, entry) => entry == Some(&Value::Bool(true)),
                })
            }
            _ => return None,
        })
    }
}

/// What is known of the entries at a range of indices.
fn select(array: &Array, indices: &Interval) -> Known {
    if let Some(index) = indices.exact() {
        return array.get(index).into();
    }
    let listed: Vec<&Value> =
        array.table.iter().filter(|(index, _)| indices.contains(index)).map(|(_, entry)| entry).collect();
    let covered = matches!(indices, Interval { low: Some(low), high: Some(high) } if high - low < listed.len().into());
    let entries = listed.into_iter().chain((!covered).then_some(&*array.default));
    entries.map(|entry| Known::from(entry.clone())).reduce(Known::or).unwrap_or(Known::Nothing)
}
