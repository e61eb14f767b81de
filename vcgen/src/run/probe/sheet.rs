//! Terms as columns, with a row for each state and each value of some more variables.
//!
//! Arithmetic and reads of arrays are done a column at a time, and each subterm only once. The rest is left to the
//! interpreter. The loops are plain, because this runs unoptimised.

use std::cell::{Cell, RefCell};
use std::collections::BTreeSet;
use std::rc::Rc;

use crate::ir::{Op, Sort, Term, Var};
use crate::quick::Memo;
use crate::run::State;
use crate::run::datum::Datum;
use crate::run::graph::{Graph, Id, Role};
use crate::run::memory::Memory;

/// In a column of integers.
pub const UNKNOWN: i128 = i128::MIN;

/// The fuel for one term in one row.
const FUEL: u64 = 1500;
/// This many operators on the entries of a column take about as long as one in the interpreter.
const ENTRIES_A_UNIT: usize = 10;
const MOST_INDICES: usize = 20;
const MOST_PAIRED: usize = 7;
const MOST_VALUES: usize = 18;

/// One bit for each row.
pub type Bits = Vec<u64>;

/// The rows in which a formula is known to hold, and those in which it is known to fail.
#[derive(Clone, Default)]
pub struct Truths {
    pub yes: Bits,
    pub no: Bits,
}

/// What the further variables range over in a state.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Rows {
    /// There are none.
    Once,
    /// The indices of its longest array, and one more.
    Index,
    TwoIndices,
    /// The integers that it holds, and some near those.
    Value,
    Node,
    TwoNodes,
}

/// What all the sheets of one search share.
#[derive(Default)]
pub struct Compiled {
    graphs: RefCell<Memo<Term, Rc<(Graph, Id)>>>,
    spent: Cell<u64>,
}

impl Compiled {
    /// In fuel.
    pub fn spent(&self) -> u64 {
        self.spent.get()
    }

    pub fn spend(&self, fuel: u64) {
        self.spent.set(self.spent.get() + fuel);
    }

    fn graph(&self, term: Term) -> Rc<(Graph, Id)> {
        let compile = || {
            let mut graph = Graph::new();
            let root = graph.add(term);
            self.spend(20 * graph.nodes.len() as u64);
            Rc::new((graph, root))
        };
        self.graphs.borrow_mut().entry(term).or_insert_with(compile).clone()
    }
}

pub struct Sheet {
    states: Rc<[State]>,
    compiled: Rc<Compiled>,
    vars: Vec<Var>,
    /// The state of each row.
    owners: Vec<usize>,
    /// For each of the variables, its value in each row.
    values: Vec<Vec<Datum>>,
    /// The same states with a row each, unless this is that.
    plain: Option<Box<Sheet>>,
    varies: Memo<Term, bool>,
    integers: Memo<Term, Rc<[i128]>>,
    truths: Memo<Term, Rc<Truths>>,
    data: Memo<Term, Rc<[Datum]>>,
    /// In each state: the elements of a domain, and a relation on those.
    relations: Memo<Term, Vec<(Datum, Datum)>>,
}

impl Sheet {
    pub fn new(states: Rc<[State]>, rows: Rows, vars: &[Var], compiled: &Rc<Compiled>) -> Self {
        let (mut owners, mut values) = (Vec::new(), vec![Vec::new(); vars.len()]);
        for (at, state) in states.iter().enumerate() {
            let range = range(state, rows);
            for row in 0..range.len().pow(vars.len() as u32) {
                owners.push(at);
                for (place, column) in values.iter_mut().enumerate() {
                    column.push(range[row / range.len().pow(place as u32) % range.len()].clone());
                }
            }
        }
        let plain = (rows != Rows::Once).then(|| Box::new(Self::new(states.clone(), Rows::Once, &[], compiled)));
        let (varies, integers, truths, data, relations) = Default::default();
        let (compiled, vars) = (compiled.clone(), vars.to_vec());
        Self { states, compiled, vars, owners, values, plain, varies, integers, truths, data, relations }
    }

    pub fn integers(&mut self, term: Term) -> Rc<[i128]> {
        if let Some(known) = self.integers.get(&term) {
            return known.clone();
        }
        let column: Rc<[i128]> = self.compute(term).into();
        self.compiled.spend(3 + (column.len() / ENTRIES_A_UNIT) as u64);
        self.integers.insert(term, column.clone());
        column
    }

    pub fn truths(&mut self, formula: Term) -> Rc<Truths> {
        if let Some(known) = self.truths.get(&formula) {
            return known.clone();
        }
        let words = self.owners.len().div_ceil(64);
        let mut truths = Truths { yes: vec![0; words], no: vec![0; words] };
        match formula.view() {
            (Op::Not, &[inner]) => {
                let inner = self.truths(inner);
                truths = Truths { yes: inner.no.clone(), no: inner.yes.clone() };
            }
            (op @ (Op::And | Op::Or), &[first, ref others @ ..]) => {
                truths = Truths::clone(&self.truths(first));
                for &other in others {
                    let other = self.truths(other);
                    let (all, any, theirs) = match op {
                        Op::And => (&mut truths.yes, &mut truths.no, [&other.yes, &other.no]),
                        _ => (&mut truths.no, &mut truths.yes, [&other.no, &other.yes]),
                    };
                    for at in 0..words {
                        all[at] &= theirs[0][at];
                        any[at] |= theirs[1][at];
                    }
                }
            }
            _ => {
                let (column, mut at) = (self.compute(formula), 0);
                let (column, yes, no) = (&column[..], &mut truths.yes[..], &mut truths.no[..]);
                while at < column.len() {
                    match column[at] {
                        1 => yes[at / 64] |= 1 << (at % 64),
                        0 => no[at / 64] |= 1 << (at % 64),
                        _ => {}
                    }
                    at += 1;
                }
                self.compiled.spend((at / ENTRIES_A_UNIT) as u64);
            }
        }
        self.compiled.spend(5);
        self.truths.entry(formula).or_insert(Rc::new(truths)).clone()
    }

    /// A truth value is 0 or 1.
    fn compute(&mut self, term: Term) -> Vec<i128> {
        if !self.varies(term)
            && let Some(plain) = &mut self.plain
        {
            let once = plain.integers(term);
            let (once, owners) = (&once[..], &self.owners[..]);
            return fill(owners.len(), |row| once[owners[row]]);
        }
        let rows = self.owners.len();
        match term.view() {
            (Op::Int(value), _) => vec![i128::try_from(value).unwrap_or(UNKNOWN); rows],
            (Op::Not | Op::And | Op::Or, _) => {
                let truths = self.truths(term);
                let has = |bits: &Bits, row: usize| bits[row / 64] >> (row % 64) & 1 == 1;
                fill(rows, |row| {
                    if has(&truths.yes, row) {
                        1
                    } else if has(&truths.no, row) {
                        0
                    } else {
                        UNKNOWN
                    }
                })
            }
            (Op::Ite, &[test, then, otherwise]) => {
                let [test, then, otherwise] = [test, then, otherwise].map(|part| self.integers(part));
                let (test, cases) = (&test[..], [&otherwise[..], &then[..]]);
                fill(rows, |row| if test[row] == UNKNOWN { UNKNOWN } else { cases[test[row] as usize][row] })
            }
            (op @ (Op::Eq | Op::Le | Op::Add | Op::Sub | Op::Mul | Op::Div | Op::Mod), &[a, b])
                if matches!(a.sort(), Sort::Int | Sort::Bool) =>
            {
                let (a, b) = (self.integers(a), self.integers(b));
                let (a, b) = (&a[..], &b[..]);
                fill(
                    rows,
                    |row| if a[row] == UNKNOWN || b[row] == UNKNOWN { UNKNOWN } else { binary(op, a[row], b[row]) },
                )
            }
            (Op::Within, &[atom, ..]) if let Some(column) = self.members(term, atom) => column,
            (Op::Len, &[array]) => {
                let arrays = self.data(array);
                fill(rows, |row| arrays[row].length().map_or(UNKNOWN, |length| length as i128))
            }
            _ => {
                let data = self.data(term);
                let data = &data[..];
                fill(rows, |row| match data[row] {
                    Datum::Int(value) => value,
                    Datum::Bool(value) => value as i128,
                    _ => UNKNOWN,
                })
            }
        }
    }

    /// Whether integers that vary are a member or a pair of a relation that does not. That is worked out once for a state.
    fn members(&mut self, closed: Term, atom: Term) -> Option<Vec<i128>> {
        let (Op::Le, &[element, relation]) = atom.view() else { return None };
        let single = |point: Term| (*point.op() == Op::Single).then(|| point.args()[0]);
        let (from, to) = match element.view() {
            (Op::Compose, &[from, to]) => (single(from)?, single(to.t())?),
            _ => (single(element)?, single(element)?),
        };
        if self.varies(relation) || !self.varies(element) {
            return None;
        }
        let sources = Vec::from_iter(closed.args()[1..].iter().copied().filter(|&source| !self.varies(source)));
        let count = Term::raw(Op::Within, &[&[Term::raw(Op::Pairs, &[relation])], &sources[..]].concat());
        let (compiled, from, to) = (self.compiled.graph(count), self.integers(from), self.integers(to));
        let (graph, relation_node) = (&compiled.0, *compiled.0.nodes[compiled.1].args.first()?);
        let domain = graph.nodes.iter().rposition(|node| node.role == Role::Domain)?;
        let read = |state: &State| {
            let mut memory = memory(graph, state);
            let both = (memory.value(domain), memory.value(relation_node));
            self.compiled.spend(5 + FUEL - memory.fuel);
            both
        };
        let known = self.relations.entry(count).or_insert_with(|| self.states.iter().map(read).collect());
        Some(fill(from.len(), |row| {
            let (domain, Datum::Rel(pairs)) = &known[self.owners[row]] else { return UNKNOWN };
            let place =
                |number: i128| domain.in_range()?.iter().position(|it| matches!(it, Datum::Int(own) if *own == number));
            match (place(from[row]), place(to[row])) {
                _ if from[row] == UNKNOWN || to[row] == UNKNOWN => UNKNOWN,
                (Some(from), Some(to)) => pairs.contains(from, to) as i128,
                _ => (*relation.op() == Op::Star && from[row] == to[row]) as i128,
            }
        }))
    }

    fn data(&mut self, term: Term) -> Rc<[Datum]> {
        if let Some(known) = self.data.get(&term) {
            return known.clone();
        }
        let varies = self.varies(term);
        let column: Rc<[Datum]> = match (term.view(), &mut self.plain) {
            (_, Some(plain)) if !varies => {
                let once = plain.data(term);
                self.owners.iter().map(|&owner| once[owner].clone()).collect()
            }
            ((Op::Var(var), _), _) => match self.vars.iter().position(|own| own == var) {
                Some(place) => self.values[place].clone().into(),
                None => self.states.iter().map(|state| state.get(*var).clone()).collect(),
            },
            ((Op::Select, &[array, index]), _) => self.entries(array, index).unwrap_or_else(|| self.interpreted(term)),
            _ => self.interpreted(term),
        };
        self.compiled.spend((column.len() / 4) as u64);
        self.data.insert(term, column.clone());
        column
    }

    /// `None` if one has still to be computed.
    fn entries(&mut self, array: Term, index: Term) -> Option<Rc<[Datum]>> {
        let (arrays, indices) = (self.data(array), self.integers(index));
        let mut entries = Vec::with_capacity(indices.len());
        for (array, &index) in arrays.iter().zip(&indices[..]) {
            entries.push(match array {
                Datum::Array(table) if index != UNKNOWN => table.get(&Datum::Int(index)).ok()?.clone(),
                _ => Datum::Unknown,
            });
        }
        Some(entries.into())
    }

    fn interpreted(&mut self, term: Term) -> Rc<[Datum]> {
        let compiled = self.compiled.graph(term);
        let (graph, root) = &*compiled;
        let slots = Vec::from_iter(self.vars.iter().map(|var| graph.slots.get(var).copied()));
        let (mut column, mut row) = (Vec::with_capacity(self.owners.len()), 0);
        for (owner, state) in self.states.iter().enumerate() {
            let mut memory = memory(graph, state);
            while self.owners.get(row) == Some(&owner) {
                for (slot, values) in slots.iter().zip(&self.values) {
                    if let Some(slot) = slot.filter(|&slot| memory.value(slot) != values[row]) {
                        memory.bind(slot, values[row].clone());
                    }
                }
                memory.fuel = FUEL;
                column.push(memory.value(*root));
                self.compiled.spend(5 + FUEL - memory.fuel);
                row += 1;
            }
        }
        column.into()
    }

    /// Whether it reads one of the further variables.
    fn varies(&mut self, term: Term) -> bool {
        if self.vars.is_empty() {
            return false;
        } else if let Some(&known) = self.varies.get(&term) {
            return known;
        }
        let is_own = term.as_var().is_some_and(|var| self.vars.contains(&var));
        let varies = is_own || term.args().iter().any(|&operand| self.varies(operand));
        self.varies.insert(term, varies);
        varies
    }
}

fn memory<'g>(graph: &'g Graph, state: &State) -> Memory<'g> {
    let mut memory = Memory::blank(graph, state.size, FUEL);
    for (&var, &slot) in &graph.slots {
        match state.get(var) {
            Datum::Unknown => {}
            value => memory.bind(slot, value.clone()),
        }
    }
    memory
}

fn fill(rows: usize, entry: impl Fn(usize) -> i128) -> Vec<i128> {
    let (mut column, mut row) = (vec![0; rows], 0);
    let entries = &mut column[..];
    while row < rows {
        entries[row] = entry(row);
        row += 1;
    }
    column
}

fn binary(op: &Op, a: i128, b: i128) -> i128 {
    let result = match op {
        Op::Eq => return (a == b) as i128,
        Op::Le => return (a <= b) as i128,
        Op::Add => a.checked_add(b),
        Op::Sub => a.checked_sub(b),
        Op::Mul => a.checked_mul(b),
        Op::Div => a.checked_div_euclid(b),
        _ => a.checked_rem_euclid(b),
    };
    result.unwrap_or(UNKNOWN)
}

fn range(state: &State, rows: Rows) -> Vec<Datum> {
    let longest = state.values.iter().map(|(_, value)| value.longest()).max().unwrap_or(0);
    let below = |end: usize| (0..end as i128).map(Datum::Int).collect();
    match rows {
        Rows::Once => Vec::new(),
        Rows::Index => below((longest + 1).min(MOST_INDICES)),
        Rows::TwoIndices => below(longest.min(MOST_PAIRED)),
        Rows::Node | Rows::TwoNodes => (0..state.size).map(|node| Datum::point(state.size, node)).collect(),
        Rows::Value => {
            let (mut near, mut held) = (BTreeSet::from_iter(0..4), BTreeSet::new());
            for (_, value) in &state.values {
                value.gather(&mut held);
                if let &Datum::Int(number) = value {
                    near.extend([number.saturating_sub(1), number]);
                }
            }
            let mut seen = BTreeSet::new();
            let all = near.into_iter().chain(held).chain(0..=longest as i128).chain(4..8);
            all.filter(|&number| seen.insert(number)).take(MOST_VALUES).map(Datum::Int).collect()
        }
    }
}
