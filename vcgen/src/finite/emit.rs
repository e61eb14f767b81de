//! A circuit as a query, and the solver's answer as a model.

use std::collections::{BTreeMap, HashMap};

use super::circuit::{Bit, Circuit, Gate, Int, Table};
use super::number::{Arithmetic, Comparison};
use super::variables::Unknown;
use crate::eval::{Array, Model, Relation, Value};
use crate::ir::{BigInt, Entry, IntType, Var};
use crate::smt::{self, Expr, Function, Logic, Query, Setting, Sort};

/// A query with the places of the values that make up a model.
pub struct Emitted {
    pub query: Query,
    /// By node.
    inputs: HashMap<usize, usize>,
    /// The index and the entry of each read of a table.
    lookups: Vec<(Table, usize, usize)>,
}

/// Whether the constraints and `extra` can all be true. Only the gates that they depend on are written.
pub fn emit(circuit: &Circuit, extra: &[Bit], comment: String) -> Emitted {
    let roots = [&circuit.constraints, extra].concat();
    let mut emitter = Emitter {
        exprs: vec![None; circuit.gates.len()],
        tables: HashMap::new(),
        out: Emitted { query: Query::new(Logic::Propositional), inputs: HashMap::new(), lookups: Vec::new() },
    };
    emitter.out.query.comment(comment);
    let (mut has_integers, mut has_quantifiers, mut is_linear) = (false, false, true);
    for (node, _) in needed(circuit, &roots).into_iter().enumerate().filter(|&(_, needed)| needed) {
        let expr = emitter.gate(node, circuit);
        has_integers |= expr.sort() == Sort::Int;
        has_quantifiers |= matches!(circuit.gates[node], Gate::Forall(..));
        is_linear &= match &circuit.gates[node] {
            Gate::Arithmetic(Arithmetic::Mul, ..) => expr.args().iter().any(|factor| factor.as_int().is_some()),
            Gate::Arithmetic(Arithmetic::Div | Arithmetic::Mod, ..) => expr.args()[1].as_int().is_some(),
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
        (false, false) => query.set(Setting::Z3Tactic("sat")),
        (false, true) => query.set(Setting::Z3Tactic("qsat")),
        (true, false) if is_linear => query.set(Setting::Z3Tactic("smt")),
        (true, _) => {}
    }
    emitter.out
}

fn needed(circuit: &Circuit, roots: &[Bit]) -> Vec<bool> {
    let mut needed = vec![false; circuit.gates.len()];
    let starts = roots.iter().map(|root| root.node()).chain(circuit.choices.iter().flat_map(Clone::clone));
    starts.for_each(|node| needed[node] = true);
    for (node, gate) in circuit.gates.iter().enumerate().rev() {
        if !needed[node] {
            continue;
        }
        let mut need = |operand: usize| needed[operand] = true;
        match gate {
            Gate::And(parts) => parts.iter().for_each(|part| need(part.node())),
            Gate::Compare(_, a, b) | Gate::Arithmetic(_, a, b) => [a.0, b.0].into_iter().for_each(need),
            Gate::Forall(variables, body) => variables.iter().copied().chain([body.node()]).for_each(need),
            Gate::Lookup(_, index) => need(index.0),
            Gate::Stairs(steps) => steps.iter().for_each(|step| need(step.reached.node())),
            Gate::Ite(test, a, b) => [test.node(), a.0, b.0].into_iter().for_each(need),
            Gate::True | Gate::Input | Gate::BoundBit | Gate::IntInput(_) | Gate::BoundInt(_) | Gate::Huge(_) => {}
        }
    }
    needed
}

struct Emitter {
    exprs: Vec<Option<Expr>>,
    tables: HashMap<Table, Function>,
    out: Emitted,
}

impl Emitter {
    fn node(&self, node: usize) -> Expr {
        self.exprs[node].clone().expect("operands are emitted first")
    }

    fn bit(&self, bit: Bit) -> Expr {
        if bit.is_negated() { !self.node(bit.node()) } else { self.node(bit.node()) }
    }

    fn gate(&mut self, node: usize, circuit: &Circuit) -> Expr {
        match &circuit.gates[node] {
            Gate::True => Expr::bool(true),
            Gate::Input => self.input(node, Expr::constant("b", Sort::Bool)),
            Gate::IntInput(ty) => {
                let int = Expr::constant("i", Sort::Int);
                self.out.query.assert(fits(&int, *ty));
                self.input(node, int)
            }
            Gate::BoundBit => Expr::variable(Sort::Bool),
            Gate::BoundInt(_) => Expr::variable(Sort::Int),
            Gate::And(parts) => Expr::all(parts.iter().map(|&part| self.bit(part))),
            Gate::Compare(Comparison::AtMost, a, b) => self.node(a.0).at_most(self.node(b.0)),
            Gate::Compare(Comparison::Equal, a, b) => self.node(a.0).equals(self.node(b.0)),
            Gate::Forall(nodes, body) => {
                let range = |&node: &usize| match circuit.gates[node] {
                    Gate::BoundInt(ty) => fits(&self.node(node), ty),
                    _ => Expr::bool(true),
                };
                let variables: Vec<Expr> = nodes.iter().map(|&node| self.node(node)).collect();
                Expr::forall(&variables, Expr::all(nodes.iter().map(range)).implies(self.bit(*body)))
            }
            Gate::Lookup(table, index) => self.lookup(*table, self.node(index.0)),
            Gate::Stairs(steps) => steps[1..].iter().fold(Expr::int(steps[0].value), |lower, step| {
                self.bit(step.reached).ite(Expr::int(step.value), lower)
            }),
            Gate::Huge(value) => Expr::int(value.clone()),
            Gate::Arithmetic(op, a, b) => {
                let (a, b) = (self.node(a.0), self.node(b.0));
                match op {
                    Arithmetic::Add => a + b,
                    Arithmetic::Sub => a - b,
                    Arithmetic::Mul => a * b,
                    Arithmetic::Div => a.div_euclid(b),
                    Arithmetic::Mod => a.rem_euclid(b),
                }
            }
            Gate::Ite(test, a, b) => self.bit(*test).ite(self.node(a.0), self.node(b.0)),
        }
    }

    fn input(&mut self, node: usize, constant: Expr) -> Expr {
        self.out.inputs.insert(node, self.out.query.want(constant.clone()));
        constant
    }

    /// An entry always fits its type. That is asserted of each read, or built into it under a quantifier.
    fn lookup(&mut self, table: Table, index: Expr) -> Expr {
        let sort = if table.entry == Entry::Bool { Sort::Bool } else { Sort::Int };
        let function = self.tables.entry(table).or_insert_with(|| Function::declare("outside", &[Sort::Int], sort));
        let entry = function.apply([index.clone()]);
        let fitting = if let Entry::Int(ty) = table.entry { fits(&entry, ty) } else { Expr::bool(true) };
        let query = &mut self.out.query;
        if entry.is_closed() {
            query.assert(fitting);
            self.out.lookups.push((table, query.want(index), query.want(entry.clone())));
        } else if sort == Sort::Int {
            return fitting.ite(entry, Expr::int(0));
        }
        entry
    }
}

fn fits(int: &Expr, ty: IntType) -> Expr {
    let Some((low, high)) = ty.bounds() else { return Expr::bool(true) };
    Expr::int(low).at_most(int.clone()) & int.clone().at_most(Expr::int(high))
}

/// The inputs of a circuit as the solver has set them. One that nothing depends on is false or 0.
pub struct Solution<'a> {
    pub circuit: &'a Circuit,
    pub emitted: &'a Emitted,
    pub values: &'a [smt::Value],
}

impl Solution<'_> {
    pub fn model(&self, size: usize, unknowns: &BTreeMap<Var, Unknown>) -> Model {
        let value = |unknown: &Unknown| match unknown {
            Unknown::Bit(bit) => Value::Bool(self.bit(*bit)),
            Unknown::Int(int) => Value::Int(self.int(*int)),
            Unknown::Matrix(matrix) => Value::Rel(Relation::from_fn(size, |from, to| self.bit(matrix.at(from, to)))),
            Unknown::Array { length, cells, table } => Value::Array(self.array(self.int(*length), cells, *table)),
        };
        Model { size: size as u32, values: unknowns.iter().map(|(&var, unknown)| (var, value(unknown))).collect() }
    }

    fn input(&self, node: usize) -> Option<&smt::Value> {
        self.values.get(*self.emitted.inputs.get(&node)?)
    }

    /// The bits of a variable are inputs, or one gate away from them.
    fn bit(&self, bit: Bit) -> bool {
        let output = match &self.circuit.gates[bit.node()] {
            Gate::True => true,
            Gate::And(parts) => parts.iter().all(|&part| self.bit(part)),
            _ => self.input(bit.node()).and_then(smt::Value::as_bool).unwrap_or(false),
        };
        output != bit.is_negated()
    }

    fn int(&self, int: Int) -> BigInt {
        match self.circuit.steps(int) {
            Some(steps) => steps.iter().rfind(|step| self.bit(step.reached)).map_or(0, |step| step.value).into(),
            None => self.input(int.0).and_then(smt::Value::as_int).cloned().unwrap_or_default(),
        }
    }

    fn array(&self, length: BigInt, cells: &[Int], table: Table) -> Array {
        let entry =
            |int: BigInt| if table.entry == Entry::Bool { Value::Bool(int != BigInt::ZERO) } else { Value::Int(int) };
        let mut outside = BTreeMap::new();
        for &(_, index, value) in self.emitted.lookups.iter().filter(|lookup| lookup.0 == table) {
            if let (Some(smt::Value::Int(index)), Some(value)) = (self.values.get(index), self.values.get(value))
                && !(&BigInt::ZERO..&length).contains(&index)
            {
                let int = value.as_int().cloned().unwrap_or_else(|| u8::from(value.as_bool() == Some(true)).into());
                outside.insert(index.clone(), entry(int));
            }
        }
        // A formula about all entries has been instantiated furthest out.
        let default = outside.values().next_back().cloned().unwrap_or_else(|| entry(BigInt::ZERO));
        let inside = cells.iter().take(usize::try_from(&length).unwrap_or(0));
        let mut array = Array::new(inside.map(|&cell| entry(self.int(cell))), default);
        array.table.append(&mut outside);
        array
    }
}
