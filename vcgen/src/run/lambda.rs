//! Terms that are evaluated for many arguments: the entry of a table, and the step of a recursive definition.
//!
//! Each has a graph of its own, so a table can be read long after the variables that it was made from have changed.

use std::cell::RefCell;
use std::collections::HashMap;
use std::fmt;
use std::rc::Rc;
use std::sync::Arc;

use super::datum::Datum;
use super::graph::{Graph, Id, SIZE};
use super::memory::Memory;
use super::narrow::{Conflict, Narrowing};
use super::table::{Rest, Table};
use crate::ir::{Op, Recursion, Term, Var};

/// Calls that nest more deeply take all the fuel.
const DEEPEST: usize = 256;

/// The fuel for an entry that is read outside a run.
const ONE_ENTRY: u64 = 2_000;

pub struct Lambda {
    graph: Graph,
    parameters: Vec<Id>,
    /// The other variables of the term.
    pub captured: Vec<Var>,
    root: Id,
}

thread_local! {
    static TABLES: RefCell<HashMap<Term, Rc<Lambda>>> = RefCell::default();
    static STEPS: RefCell<HashMap<Arc<Recursion>, Rc<Lambda>>> = RefCell::default();
}

impl Lambda {
    fn new(parameters: &[Var], body: Term) -> Rc<Self> {
        let mut graph = Graph::new();
        let root = graph.add(body);
        let captured = graph.slots.keys().filter(|var| !parameters.contains(var)).copied().collect();
        let parameters = parameters.iter().map(|&var| graph.slot(var)).collect();
        Rc::new(Self { graph, parameters, captured, root })
    }

    /// Of an [`Op::Tabulate`].
    pub fn of_table(table: Term) -> Rc<Self> {
        TABLES.with_borrow(|known| known.get(&table).cloned()).unwrap_or_else(|| {
            let lambda = Self::new(table.op().binder().as_slice(), table.args()[0]);
            TABLES.with_borrow_mut(|known| known.insert(table, lambda.clone()));
            lambda
        })
    }

    fn of_recursion(definition: &Arc<Recursion>) -> Rc<Self> {
        STEPS.with_borrow(|known| known.get(definition).cloned()).unwrap_or_else(|| {
            let lambda = Self::new(definition.parameters(), definition.step());
            STEPS.with_borrow_mut(|known| known.insert(definition.clone(), lambda.clone()));
            lambda
        })
    }

    pub fn reads_size(&self) -> bool {
        self.root == SIZE || !self.graph.nodes[SIZE].readers.is_empty()
    }
}

/// The entry of a table, with the values that its other variables had.
pub struct Closure {
    lambda: Rc<Lambda>,
    size: usize,
    captured: Vec<Datum>,
}

impl PartialEq for Closure {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.lambda, &other.lambda) && (self.size, &self.captured) == (other.size, &other.captured)
    }
}

impl Eq for Closure {}

impl fmt::Debug for Closure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Closure").field(&self.captured).finish()
    }
}

/// All the arguments of a call, and its result.
type Outcome = (Vec<Datum>, Datum);

/// The calls that are under way, and the results of recursive definitions so far.
#[derive(Default)]
pub struct Calls {
    depth: usize,
    /// By the definition and those arguments that are integers.
    results: HashMap<(*const Lambda, Vec<i128>), Vec<Outcome>>,
}

impl Memory<'_> {
    /// `captured` has the slot of each of [`Lambda::captured`].
    pub(super) fn table(&mut self, table: Term, captured: &[Id]) -> Datum {
        let captured = captured.iter().map(|&slot| self.value(slot)).collect();
        let closure = Closure { lambda: Lambda::of_table(table), size: self.size, captured };
        Table::unlisted(Rest::Computed(Rc::new(closure))).into()
    }

    pub fn select(&mut self, array: &Datum, at: &Datum) -> Datum {
        match array {
            Datum::Array(table) if let Ok(entry) = table.get(at) => entry.clone(),
            _ => self.select_each(array, [at.clone()]).pop().unwrap_or(Datum::Unknown),
        }
    }

    /// The entries at these indices, in range or not.
    pub fn select_each(&mut self, array: &Datum, indices: impl IntoIterator<Item = Datum>) -> Vec<Datum> {
        let Datum::Array(table) = array else { return indices.into_iter().map(|_| Datum::Unknown).collect() };
        let (mut entries, mut missing, mut rest) = (Vec::new(), Vec::new(), None);
        for at in indices {
            entries.push(table.get(&at).cloned().unwrap_or_else(|closure| {
                missing.push((entries.len(), at));
                rest = Some(closure);
                Datum::Unknown
            }));
        }
        let Some(Closure { lambda, size, captured }) = rest else { return entries };
        self.enter(lambda, *size, |inner| {
            for (var, value) in lambda.captured.iter().zip(captured) {
                inner.bind(lambda.graph.slots[var], value.clone());
            }
            for (position, at) in missing {
                inner.bind(lambda.parameters[0], at);
                entries[position] = inner.value(lambda.root);
            }
        });
        entries
    }

    pub(super) fn recur(&mut self, op: &Op, arguments: Vec<Datum>) -> Option<Datum> {
        let Op::Apply(definition) = op else { return None };
        let lambda = Lambda::of_recursion(definition);
        let numbers = arguments.iter().filter_map(|it| if let Datum::Int(it) = it { Some(*it) } else { None });
        let key = (Rc::as_ptr(&lambda), numbers.collect());
        if let Some((_, result)) = self.calls.results.get(&key).and_then(|all| all.iter().find(|it| it.0 == arguments))
        {
            return Some(result.clone());
        }
        let result = self.enter(&lambda, self.size, |inner| {
            lambda.parameters.iter().zip(&arguments).for_each(|(&slot, value)| inner.bind(slot, value.clone()));
            inner.value(lambda.root)
        })?;
        self.calls.results.entry(key).or_default().push((arguments, result.clone()));
        Some(result)
    }

    fn enter<T>(&mut self, lambda: &Lambda, size: usize, work: impl FnOnce(&mut Memory) -> T) -> Option<T> {
        self.spend(if self.calls.depth < DEEPEST { 2 } else { usize::MAX }).then_some(())?;
        let mut inner = Memory::blank(&lambda.graph, size, self.fuel);
        inner.calls = std::mem::take(&mut self.calls);
        inner.calls.depth += 1;
        let result = work(&mut inner);
        inner.calls.depth -= 1;
        (self.fuel, self.longest, self.calls) = (inner.fuel, self.longest.max(inner.longest), inner.calls);
        Some(result)
    }
}

impl Narrowing<'_, '_> {
    /// Narrows the open slots that a table has captured, by what is allowed for one of its entries.
    pub(super) fn confine_computed(
        &mut self,
        table: Term,
        captured: &[Id],
        at: &Datum,
        allowed: Datum,
    ) -> Result<(), Conflict> {
        let (lambda, values) = (Lambda::of_table(table), self.memory.values_of(captured));
        let slots = Vec::from_iter(lambda.captured.iter().map(|var| lambda.graph.slots[var]));
        let pairs = captured.iter().copied().zip(slots.iter().copied()).filter(|(outer, _)| self.open.contains(outer));
        let (outer, open): (Vec<Id>, Vec<Id>) = pairs.unzip();
        let narrowed = self.memory.enter(&lambda, self.memory.size, |inner| {
            slots.iter().zip(values).for_each(|(&slot, value)| inner.bind(slot, value));
            inner.bind(lambda.parameters[0], at.clone());
            Narrowing::new(inner, &open).confine(lambda.root, allowed).map(|()| inner.values_of(&open))
        });
        for (slot, value) in outer.into_iter().zip(narrowed.transpose()?.unwrap_or_default()) {
            if value != self.memory.value(slot) {
                self.memory.assign(slot, value);
            }
        }
        Ok(())
    }
}

impl Datum {
    /// An entry of an array that a run has left behind.
    pub fn entry(&self, at: &Self) -> Self {
        match self {
            Self::Array(table) if let Ok(entry) = table.get(at) => entry.clone(),
            _ => Memory::blank(&Graph::new(), 1, ONE_ENTRY).select(self, at),
        }
    }
}
