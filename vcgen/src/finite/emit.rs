//! A circuit as a query.

use super::Refusal;
use super::circuit::{Bit, Circuit, Gate, Int, Table};
use super::comparison::Comparison;
use super::number::Arithmetic;
use crate::ir::{BigInt, Bits, Entry, IntType};
use crate::quick::{Memo, Positions};
use crate::smt::{Expr, Function, Logic, Op, Query, Setting, Sort};

/// With more shifts and masks than this, vectors of bits do better than quotients and remainders.
const MOST_SHIFTS: usize = 8;

/// A solver repeats each term whose value it tells, so one with more parts than this gets a name.
const LARGEST_WANTED: usize = 200;

/// A query with the places of the values that make up a model.
pub struct Emitted {
    pub query: Query,
    /// By node.
    pub inputs: Memo<usize, usize>,
    /// The indices and the entry of each read of a table.
    pub lookups: Vec<(Table, Vec<usize>, usize)>,
}

/// Whether the constraints and `extra` can all be true. Only the gates that they depend on are written.
pub fn emit(circuit: &Circuit, extra: &[Bit], comment: String) -> Result<Emitted, Refusal> {
    let roots = [&circuit.constraints, extra].concat();
    let mut emitter = Emitter {
        circuit,
        exprs: vec![None; circuit.gates.len()].into(),
        bounds: Memo::default(),
        overflows: Memo::default(),
        tables: Memo::default(),
        out: Emitted { query: Query::new(Logic::Propositional), inputs: Memo::default(), lookups: Vec::new() },
    };
    emitter.out.query.comment(comment);
    let is_needed = circuit.needed(extra);
    let needed = Vec::from_iter((0..is_needed.len()).filter(|&node| is_needed[node]));
    let has_words = needs_words(circuit, &needed);
    let (mut has_integers, mut has_quantifiers, mut is_linear) = (false, false, true);
    for node in needed {
        let gate = &circuit.gates[node];
        let expr = if has_words { emitter.word_gate(node)? } else { emitter.gate(node)? };
        has_integers |= expr.sort() == Sort::Int;
        has_quantifiers |= matches!(gate, Gate::Forall(..));
        is_linear &= match gate {
            Gate::Arithmetic(Arithmetic::Mul, ..) => expr.args().iter().any(|factor| factor.as_int().is_some()),
            Gate::Arithmetic(Arithmetic::Div | Arithmetic::Mod, _, b) => circuit.as_constant(*b).is_some(),
            _ => true,
        };
        emitter.exprs[node] = Some(expr);
    }
    for choice in &circuit.choices {
        let options: Vec<Expr> = choice.clone().map(|node| emitter.node(node)).collect();
        let mut clauses = vec![Expr::any(options.clone())];
        for (at, option) in options.iter().enumerate() {
            clauses.extend(options[..at].iter().map(|other| !option.clone() | !other.clone()));
        }
        emitter.out.query.assert(Expr::all(clauses));
    }
    // One assertion, so that the solver reads each shared gate once.
    let all = Expr::all(roots.iter().map(|&root| emitter.bit(root)));
    let query = &mut emitter.out.query;
    query.assert(all);
    if has_integers || has_quantifiers {
        query.logic = Logic::All;
    }
    // Left to itself, Z3 spends much of the budget on preprocessing that does not help here.
    match (has_integers, has_quantifiers) {
        (_, false) if has_words && emitter.tables.is_empty() => query.logic = Logic::Named("QF_BV"),
        (_, false) if has_words => query.logic = Logic::Named("QF_UFBV"),
        (_, true) if has_words => {}
        (false, false) => query.set(Setting::Z3Tactic("sat")),
        (false, true) => query.set(Setting::Z3Tactic("qsat")),
        (true, false) if is_linear => query.set(Setting::Z3Tactic("smt")),
        (true, _) => {}
    }
    Ok(emitter.out)
}

/// Whether the integers are better written as vectors of bits.
fn needs_words(circuit: &Circuit, nodes: &[usize]) -> bool {
    let mut shifts = 0;
    nodes.iter().any(|&node| {
        let Gate::Arithmetic(Arithmetic::Bits(op), a, b) = circuit.gates[node] else { return false };
        shifts += 1;
        shifts > MOST_SHIFTS || as_arithmetic(circuit, op, a, b).is_none()
    })
}

/// A shift by a constant, or a mask of the lowest bits, as an operation of one operand with a power of two.
fn as_arithmetic(circuit: &Circuit, op: Bits, a: Int, b: Int) -> Option<(Arithmetic, Int, BigInt)> {
    let power = || Bits::Left.of(&[&1.into(), &circuit.as_constant(b)?]);
    let masks = |int: Int, mask: Int| {
        let power: BigInt = circuit.as_constant(mask)? + 1;
        (power > BigInt::ZERO && power.magnitude().count_ones() == 1).then_some((Arithmetic::Mod, int, power))
    };
    match op {
        Bits::Left => Some((Arithmetic::Mul, a, power()?)),
        Bits::Right => Some((Arithmetic::Div, a, power()?)),
        Bits::And => masks(a, b).or_else(|| masks(b, a)),
        _ => None,
    }
}

pub struct Emitter<'a> {
    pub circuit: &'a Circuit,
    exprs: Box<[Option<Expr>]>,
    bounds: Memo<IntType, Option<(Expr, Expr)>>,
    /// For a vector of bits that may be too narrow for its integer, the formula that says that it is.
    pub overflows: Memo<usize, Expr>,
    tables: Memo<Table, Function>,
    pub out: Emitted,
}

impl Emitter<'_> {
    pub fn node(&self, node: usize) -> Expr {
        self.exprs[node].clone().expect("operands are emitted first")
    }

    pub fn bit(&self, bit: Bit) -> Expr {
        if bit.is_negated() { !self.node(bit.node()) } else { self.node(bit.node()) }
    }

    fn fits(&mut self, int: &Expr, ty: IntType) -> Expr {
        let ends = || ty.bounds().map(|(low, high)| (Expr::int(low), Expr::int(high)));
        let Some((low, high)) = self.bounds.entry(ty).or_insert_with(ends).clone() else { return Expr::bool(true) };
        low.at_most(int.clone()) & int.clone().at_most(high)
    }

    pub fn gate(&mut self, node: usize) -> Result<Expr, Refusal> {
        let circuit = self.circuit;
        Ok(match &circuit.gates[node] {
            Gate::BeyondBit => Expr::bool(false),
            Gate::BeyondInt => Expr::int(0),
            Gate::True => Expr::bool(true),
            Gate::Input => self.input(node, Expr::constant("b", Sort::Bool)),
            Gate::IntInput(ty) => {
                let int = Expr::constant("i", Sort::Int);
                let fitting = self.fits(&int, *ty);
                self.out.query.assert(fitting);
                self.input(node, int)
            }
            Gate::BoundBit => Expr::variable(Sort::Bool),
            Gate::BoundInt(_) => Expr::variable(Sort::Int),
            Gate::And(parts) if let [a, b] = *parts.as_slice() => self.bit(a) & self.bit(b),
            Gate::And(parts) => Expr::all(parts.iter().map(|&part| self.bit(part))),
            Gate::Compare(Comparison::AtMost, a, b) => self.node(a.0).at_most(self.node(b.0)),
            Gate::Compare(Comparison::Equal, a, b) => self.node(a.0).equals(self.node(b.0)),
            Gate::Forall(nodes, body) => {
                let range = |&node: &usize| match circuit.gates[node] {
                    Gate::BoundInt(ty) if self.node(node).sort() == Sort::Int => self.fits(&self.node(node), ty),
                    _ => Expr::bool(true),
                };
                let in_range = Expr::all(nodes.iter().map(range));
                // A vector of bits may have been widened.
                let variable = |term: Expr| term.args().first().cloned().unwrap_or(term);
                let variables: Vec<Expr> = nodes.iter().map(|&node| variable(self.node(node))).collect();
                Expr::forall(&variables, in_range.implies(self.bit(*body)))
            }
            Gate::Lookup(table, index) => self.lookup(*table, index.iter().map(|index| self.node(index.0)).collect()),
            Gate::Stairs(steps) => steps[1..].iter().fold(Expr::int(steps[0].value), |lower, step| {
                self.bit(step.reached).ite(Expr::int(step.value), lower)
            }),
            Gate::Huge(value) => Expr::int(value.clone()),
            &Gate::Arithmetic(Arithmetic::Bits(op), a, b) => {
                let (op, int, power) = as_arithmetic(circuit, op, a, b).ok_or(Refusal::Malformed)?;
                arithmetic(op, self.node(int.0), Expr::int(power))?
            }
            Gate::Arithmetic(op, a, b) => arithmetic(*op, self.node(a.0), self.node(b.0))?,
            Gate::Ite(test, a, b) => self.bit(*test).ite(self.node(a.0), self.node(b.0)),
        })
    }

    pub fn input(&mut self, node: usize, constant: Expr) -> Expr {
        self.out.inputs.insert(node, self.out.query.want(constant.clone()));
        constant
    }

    /// An entry always fits its type. That is asserted of each read, or built into it under a quantifier.
    fn lookup(&mut self, table: Table, indices: Vec<Expr>) -> Expr {
        let sort = if table.entry == Entry::Bool { Sort::Bool } else { Sort::Int };
        let entry = self.read(table, &indices, sort);
        let fitting = if let Entry::Int(ty) = table.entry { self.fits(&entry, ty) } else { Expr::bool(true) };
        if entry.is_closed() {
            self.out.query.assert(fitting);
            self.want_read(table, indices, entry.clone());
        } else if sort == Sort::Int {
            return fitting.ite(entry, Expr::int(0));
        }
        entry
    }

    pub fn read(&mut self, table: Table, indices: &[Expr], sort: Sort) -> Expr {
        let declare = || Function::declare("outside", &Vec::from_iter(indices.iter().map(Expr::sort)), sort);
        self.tables.entry(table).or_insert_with(declare).apply(indices)
    }

    pub fn want_read(&mut self, table: Table, indices: Vec<Expr>, entry: Expr) {
        let (query, is_large) = (&mut self.out.query, !is_simple(&entry));
        let mut want = |term: Expr| {
            let name = if is_large { Expr::constant("read", term.sort()) } else { return query.want(term) };
            query.assert(name.clone().equals(term));
            query.want(name)
        };
        self.out.lookups.push((table, indices.into_iter().map(&mut want).collect(), want(entry)));
    }
}

fn is_simple(term: &Expr) -> bool {
    let (mut pending, mut seen, mut count) = (vec![term], Positions::default(), 0);
    while let Some(term) = pending.pop() {
        if count > LARGEST_WANTED || matches!(term.op(), Op::Quantifier { .. }) {
            return false;
        } else if seen.or_insert(term.address() as u64, count) == count {
            count += 1;
            pending.extend(term.args());
        }
    }
    true
}

fn arithmetic(op: Arithmetic, a: Expr, b: Expr) -> Result<Expr, Refusal> {
    Ok(match op {
        Arithmetic::Add => a + b,
        Arithmetic::Sub => a - b,
        Arithmetic::Mul => a * b,
        Arithmetic::Div => a.div_euclid(b),
        Arithmetic::Mod => a.rem_euclid(b),
        Arithmetic::Bits(_) => return Err(Refusal::Malformed),
    })
}
