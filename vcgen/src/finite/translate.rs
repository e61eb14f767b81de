//! Terms as parts of a circuit.

use std::collections::{BTreeMap, BTreeSet};

use super::array::{Array, Arrays, Contents, Place};
use super::circuit::{Bit, Circuit, Int, Memo};
use super::domain::Domain;
use super::facts::Facts;
use super::matrix::{Algebra, Matrix};
use super::number::Arithmetic;
use super::quantifier::Quantifiers;
use super::symmetry::Symmetry;
use super::variables::Unknown;
use super::{MOST_WORK, Refusal, Scope};
use crate::ir::{Op, Sort, Term, Var};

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
#[derive(Clone, Debug)]
pub enum Signal {
    Bit(Bit),
    Int(Int),
    Matrix(Matrix),
    Array(Array),
}

type Results = Memo<(Term, Polarity), Signal>;

/// A bound variable, with the translations that depend on it and on no variable further in.
struct Frame {
    var: Var,
    value: Signal,
    results: Results,
}

enum Universe {
    Nodes,
    Active(Domain, Memo<Term, Matrix>),
}

pub struct Translator<'a> {
    pub circuit: Circuit,
    pub arrays: Arrays,
    pub scope: Scope,
    pub symmetry: &'a Symmetry,
    pub facts: &'a Facts,
    pub quantifiers: Quantifiers,
    /// The free variables that no hypothesis defines.
    pub unknowns: BTreeMap<Var, Unknown>,
    nodes: Vec<Bit>,
    /// The bound variables that are free in a term, if there are any.
    open: Memo<Term, BTreeSet<Var>>,
    closed: Results,
    frames: Vec<Frame>,
    closures: Memo<(Matrix, Vec<Bit>), Matrix>,
}

impl<'a> Translator<'a> {
    /// `subterms` are all that will be translated, operands first.
    pub fn new(
        subterms: &[Term],
        scope: Scope,
        facts: &'a Facts,
        symmetry: &'a Symmetry,
        quantifiers: Quantifiers,
    ) -> Self {
        let mut open: Memo<Term, BTreeSet<Var>> = Memo::default();
        for &term in subterms {
            let inherited = term.args().iter().filter_map(|arg| open.get(arg)).flatten().copied();
            let own = term.as_var().filter(|var| var.id >= Var::FIRST_BOUND);
            let vars: BTreeSet<Var> = inherited.chain(own).filter(|&var| *term.op() != Op::Forall(var)).collect();
            if !vars.is_empty() {
                open.insert(term, vars);
            }
        }
        Self {
            circuit: Circuit::new(32 + 4 * scope.longest.pow(2)),
            arrays: Arrays::default(),
            scope,
            symmetry,
            facts,
            quantifiers,
            unknowns: BTreeMap::new(),
            nodes: vec![Bit::TRUE; scope.nodes],
            open,
            closed: Results::default(),
            frames: Vec::new(),
            closures: Memo::default(),
        }
    }

    pub fn formula(&mut self, term: Term, polarity: Polarity) -> Result<Bit> {
        let polarity = if term.binders() == 0 { Polarity::Both } else { polarity };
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

    /// A relation on nodes.
    pub fn matrix(&mut self, term: Term) -> Result<Matrix> {
        self.relation(term, &mut Universe::Nodes)
    }

    fn array(&mut self, term: Term) -> Result<Array> {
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

    /// How many quantifiers are being translated.
    pub fn nesting(&self) -> usize {
        self.frames.len()
    }

    pub fn mentions(&self, term: Term, bound: Var) -> bool {
        self.open.get(&term).is_some_and(|vars| vars.contains(&bound))
    }

    /// The nesting of the innermost quantifier that the term depends on.
    pub fn level(&self, term: Term) -> Option<usize> {
        let vars = self.open.get(&term)?;
        self.frames.iter().rposition(|frame| vars.contains(&frame.var))
    }

    pub fn translate(&mut self, term: Term, polarity: Polarity) -> Result<Signal> {
        let level = self.level(term);
        if let Some(known) = self.results(level).get(&(term, polarity)) {
            return Ok(known.clone());
        }
        self.afford(4)?;
        let signal = self.build(term, polarity)?;
        self.results(level).insert((term, polarity), signal.clone());
        Ok(signal)
    }

    fn results(&mut self, level: Option<usize>) -> &mut Results {
        level.map_or(&mut self.closed, |level| &mut self.frames[level].results)
    }

    fn afford(&mut self, work: usize) -> Result<()> {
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
            ((Op::Within, _), _) if self.quantifiers.is_probing(self.level(term)) => self.anything(term.sort()),
            ((Op::Within, [atom, sources @ ..]), _) => {
                let domain = self.domain(sources)?;
                self.atom(*atom, &mut Universe::Active(domain, Memo::default()))?
            }
            ((Op::Eq | Op::Le | Op::Card | Op::Pairs | Op::Index, [first, ..]), _) if first.sort() == Sort::Rel => {
                self.atom(term, &mut Universe::Nodes)?
            }
            (_, Sort::Bool) => Signal::Bit(self.logic(term, polarity)?),
            (_, Sort::Int) => Signal::Int(self.arithmetic(term)?),
            (_, Sort::Rel) => Signal::Matrix(self.operation(term, &mut Universe::Nodes)?),
            (_, Sort::IntArray | Sort::BoolArray) => Signal::Array(self.changed_array(term)?),
            _ => todo!(),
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
            (Op::Eq, &[a, b]) => {
                let (a, b) = (self.array(a)?, self.array(b)?);
                self.arrays.equal(&mut self.circuit, a, b)?
            }
            (Op::Select, &[array, index]) => {
                let entry = self.select(array, index)?;
                self.circuit.is(entry, 1)
            }
            (Op::Forall(var), &[body]) => self.forall(*var, body, self.level(term), polarity)?,
            _ => return Err(Refusal::Malformed),
        })
    }

    fn arithmetic(&mut self, term: Term) -> Result<Int> {
        let op = match term.view() {
            (Op::Int(value), _) => return Ok(self.circuit.constant(value)),
            (Op::Size, _) => return Ok(self.circuit.small(self.scope.nodes as i128)),
            (Op::Len, &[array]) => return Ok(self.array(array)?.length),
            (Op::Select, &[array, index]) => return self.select(array, index),
            (Op::Ite, &[test, a, b]) => {
                let (test, a, b) = (self.formula(test, Polarity::Both)?, self.integer(a)?, self.integer(b)?);
                return Ok(self.circuit.either(test, a, b));
            }
            (Op::Add, [_, _]) => Arithmetic::Add,
            (Op::Sub, [_, _]) => Arithmetic::Sub,
            (Op::Mul, [_, _]) => Arithmetic::Mul,
            (Op::Div, [_, _]) => Arithmetic::Div,
            (Op::Mod, [_, _]) => Arithmetic::Mod,
            _ => return Err(Refusal::Malformed),
        };
        let (a, b) = (self.integer(term.args()[0])?, self.integer(term.args()[1])?);
        Ok(self.circuit.arithmetic(op, a, b))
    }

    fn select(&mut self, array: Term, index: Term) -> Result<Int> {
        let (array, at) = (self.array(array)?, self.integer(index)?);
        if self.level(index).is_none() {
            self.quantifiers.note(at);
        }
        let place = if self.circuit.is_index(at, array.length) == Bit::TRUE { Place::InRange } else { Place::Anywhere };
        Ok(self.arrays.read(&mut self.circuit, array, at, place))
    }

    fn changed_array(&mut self, term: Term) -> Result<Array> {
        if let Some((array, entry)) = as_push(term) {
            let (array, entry, one) = (self.array(array)?, self.integer(entry)?, self.circuit.small(1));
            let length = self.circuit.arithmetic(Arithmetic::Add, array.length, one);
            return Ok(self.arrays.add(length, Contents::Pushed(array, entry)));
        }
        let (length, contents) = match term.view() {
            (Op::Ite, &[test, a, b]) => {
                let (test, a, b) = (self.formula(test, Polarity::Both)?, self.array(a)?, self.array(b)?);
                (self.circuit.either(test, a.length, b.length), Contents::Ite(test, a, b))
            }
            (Op::Store, &[array, index, entry]) => {
                let array = self.array(array)?;
                (array.length, Contents::Stored(array, self.integer(index)?, self.integer(entry)?))
            }
            (Op::Resize, &[array, length]) if length == array.length() - Term::int(1) => {
                (self.integer(length)?, Contents::Shortened(self.array(array)?))
            }
            (Op::Resize, &[array, length]) => (self.integer(length)?, Contents::Resized(self.array(array)?)),
            _ => return Err(Refusal::Malformed),
        };
        Ok(self.arrays.add(length, contents))
    }

    fn entries(&mut self, array: Term) -> Result<Vec<(Bit, Int)>> {
        let array = self.array(array)?;
        self.arrays.entries(&mut self.circuit, array)
    }

    fn domain(&mut self, sources: &[Term]) -> Result<Domain> {
        let (mut indices, mut members) = (0, Vec::new());
        for &source in sources {
            if source.sort() == Sort::Int {
                members.push((Bit::TRUE, self.integer(source)?));
                continue;
            }
            let entries = self.entries(source)?;
            indices = indices.max(entries.len());
            members.extend(entries.iter().zip(0..).map(|(&(present, _), index)| (present, self.circuit.small(index))));
            if source.sort() == Sort::IntArray {
                members.extend(entries);
            }
        }
        self.afford(members.len().pow(2))?;
        Ok(Domain::new(&mut self.circuit, indices, &members))
    }

    fn algebra<'b>(&'b mut self, universe: &'b Universe) -> Algebra<'b> {
        let live = if let Universe::Active(domain, _) = universe { &domain.live } else { &self.nodes };
        Algebra { circuit: &mut self.circuit, live }
    }

    fn atom(&mut self, term: Term, universe: &mut Universe) -> Result<Signal> {
        let (op, operands) = term.view();
        let operands: Vec<Matrix> =
            operands.iter().map(|&side| self.relation(side, universe)).collect::<Result<_>>()?;
        let mut algebra = self.algebra(universe);
        Ok(match (op, &operands[..]) {
            (Op::Eq, [a, b]) => Signal::Bit(algebra.equal(a, b)),
            (Op::Le, [a, b]) => Signal::Bit(algebra.includes(a, b)),
            (Op::Pairs, [a]) => Signal::Int(self.circuit.count(&a.bits)),
            (Op::Card, [a]) => {
                let rows = algebra.domain(a);
                Signal::Int(self.circuit.count(&rows))
            }
            (Op::Index, [point]) => Signal::Int(self.circuit.one_of(&(0..).zip(point.column(0)).collect::<Vec<_>>())),
            _ => return Err(Refusal::Malformed),
        })
    }

    fn relation(&mut self, term: Term, universe: &mut Universe) -> Result<Matrix> {
        let Universe::Active(_, known) = universe else {
            let Signal::Matrix(matrix) = self.translate(term, Polarity::Both)? else { return Err(Refusal::Malformed) };
            return Ok(matrix);
        };
        if let Some(matrix) = known.get(&term) {
            return Ok(matrix.clone());
        }
        self.afford(4)?;
        let matrix = self.operation(term, universe)?;
        if let Universe::Active(_, known) = universe {
            known.insert(term, matrix.clone());
        }
        Ok(matrix)
    }

    fn operation(&mut self, term: Term, universe: &mut Universe) -> Result<Matrix> {
        if let (Op::Compose, &[up, down]) = term.view()
            && let (Op::Star, &[step]) = up.view()
            && down == step.t().star()
            && let step = self.relation(step, universe)?
            && let Some(components) = self.algebra(universe).components(&step)
        {
            return Ok(components);
        }
        let mut operand = |term: Term| self.relation(term, universe);
        Ok(match term.view() {
            (Op::Named(_), &[meaning, ..]) => operand(meaning)?,
            (Op::Inter, &[a, b] | &[b, a]) if *b.op() == Op::Complement => {
                let (a, b) = (operand(a)?, operand(b.args()[0])?);
                self.algebra(universe).difference(&a, &b)
            }
            (op @ (Op::Union | Op::Inter | Op::Compose), &[a, b]) => {
                let (a, b) = (operand(a)?, operand(b)?);
                let mut algebra = self.algebra(universe);
                match op {
                    Op::Union => algebra.union(&a, &b),
                    Op::Inter => algebra.inter(&a, &b),
                    _ => algebra.compose(&a, &b),
                }
            }
            (Op::Ite, &[test, a, b]) => {
                let (a, b, test) = (operand(a)?, operand(b)?, self.formula(test, Polarity::Both)?);
                self.algebra(universe).ite(test, &a, &b)
            }
            (Op::Complement, &[a]) => {
                let a = operand(a)?;
                self.algebra(universe).complement(&a)
            }
            (Op::Transpose, &[a]) => operand(a)?.transpose(),
            (Op::Star, &[a]) => {
                let key = (operand(a)?, self.algebra(universe).live.to_vec());
                if !self.closures.contains_key(&key) {
                    let closure = self.algebra(universe).star(&key.0);
                    self.closures.insert(key.clone(), closure);
                }
                self.closures[&key].clone()
            }
            _ => self.leaf(term, universe)?,
        })
    }

    fn leaf(&mut self, term: Term, universe: &Universe) -> Result<Matrix> {
        let members = match (term.view(), universe) {
            ((Op::Bot, _), _) => return Ok(self.algebra(universe).bot()),
            ((Op::Top, _), _) => return Ok(self.algebra(universe).top()),
            ((Op::Id, _), _) => return Ok(self.algebra(universe).id()),
            ((Op::Successor, _), Universe::Nodes) => {
                return Ok(Matrix::from_fn(self.scope.nodes, |from, to| Bit::from(from + 1 == to)));
            }
            ((Op::Zero, _), Universe::Nodes) => (0..self.scope.nodes).map(|node| Bit::from(node == 0)).collect(),
            ((Op::Node, &[number]), Universe::Nodes) => {
                let number = self.integer(number)?;
                (0..self.scope.nodes).map(|node| self.circuit.is(number, node as i128)).collect()
            }
            ((Op::Single, &[value]), Universe::Active(domain, _)) => {
                let value = self.integer(value)?;
                domain.place(&mut self.circuit, (Bit::TRUE, value))
            }
            ((Op::Indices, &[array]), Universe::Active(domain, _)) => {
                domain.indices(self.entries(array)?.into_iter().map(|(present, _)| present).collect())
            }
            ((Op::Graph, &[array]), Universe::Active(domain, _)) => {
                let entries = self.entries(array)?;
                if array.sort() == Sort::IntArray {
                    return Ok(domain.graph(&mut self.circuit, &entries));
                }
                let is_member = |(present, entry)| {
                    let is_true = self.circuit.is(entry, 1);
                    self.circuit.and(present, is_true)
                };
                domain.indices(entries.into_iter().map(is_member).collect())
            }
            _ => return Err(Refusal::Malformed),
        };
        Ok(self.algebra(universe).vector(&members))
    }
}

/// The array and the entry, if the term makes the array one longer and writes the new last entry, in either order.
fn as_push(term: Term) -> Option<(Term, Term)> {
    let (array, index, entry, length) = match (term.view(), term.args().first()?.view()) {
        ((Op::Resize, &[_, length]), (Op::Store, &[array, index, entry]))
        | ((Op::Store, &[_, index, entry]), (Op::Resize, &[array, length])) => (array, index, entry, length),
        _ => return None,
    };
    (index == array.length() && length == index + Term::int(1)).then_some((array, entry))
}
