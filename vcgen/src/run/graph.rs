//! Terms as numbered nodes, so that evaluating one needs no look-up.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::lambda::Lambda;
use crate::ir::{IntType, Op, Sort, Term, Type, Var};

/// A position in [`Graph::nodes`].
pub type Id = usize;

/// The slot that holds the number of nodes of the universe.
pub const SIZE: Id = 0;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Role {
    /// A variable, free or bound.
    Slot(Type),
    /// `[sources..]`: the elements of an active domain, as an array that begins with the indices.
    Domain,
    /// `[operands..]`: a leaf that is a source itself, as the array of its operands.
    Source(&'static Op),
    /// `[free slots..]`: an [`Op::Tabulate`].
    Table(Term),
    /// `[slot, body, free slots..]`.
    Forall(Type),
    /// An operator and its operands. A leaf of a relation has one more at the end: [`SIZE`] or its domain.
    Apply(&'static Op),
}

pub struct Node {
    pub role: Role,
    pub sort: Sort,
    pub args: Vec<Id>,
    /// The nodes whose values may change with this one's.
    pub readers: Vec<Id>,
}

pub struct Graph {
    pub nodes: Vec<Node>,
    pub slots: BTreeMap<Var, Id>,
    shared: HashMap<(Role, Vec<Id>), Id>,
    /// The terms met so far on each universe, under the present binders.
    known: HashMap<(Term, Id), Id>,
    binders: Vec<(Var, Id)>,
}

impl Graph {
    pub fn new() -> Self {
        let mut graph = Self {
            nodes: Vec::new(),
            slots: BTreeMap::new(),
            shared: HashMap::new(),
            known: HashMap::new(),
            binders: Vec::new(),
        };
        graph.fresh(Type::Int(IntType::Unsigned(32)));
        graph
    }

    pub fn add(&mut self, term: Term) -> Id {
        self.on(term, SIZE)
    }

    pub fn slot(&mut self, var: Var) -> Id {
        let bound = self.binders.iter().rfind(|binder| binder.0 == var).map(|binder| binder.1);
        bound.or_else(|| self.slots.get(&var).copied()).unwrap_or_else(|| {
            let slot = self.fresh(var.ty);
            self.slots.insert(var, slot);
            slot
        })
    }

    /// The type of a slot.
    pub fn ty(&self, id: Id) -> Option<Type> {
        if let Role::Slot(ty) = self.nodes[id].role { Some(ty) } else { None }
    }

    /// The slots that the value of a node depends on.
    pub fn free_slots(&self, id: Id) -> Vec<Id> {
        let (mut seen, mut stack) = (BTreeSet::new(), vec![id]);
        while let Some(id) = stack.pop() {
            if seen.insert(id) {
                stack.extend(self.nodes[id].inputs());
            }
        }
        seen.into_iter().filter(|&id| self.ty(id).is_some()).collect()
    }

    fn on(&mut self, term: Term, universe: Id) -> Id {
        let term = term.meaning();
        if let Some(&id) = self.known.get(&(term, universe)) {
            return id;
        }
        let id = match term.view() {
            (Op::Var(var), _) => self.slot(*var),
            (Op::Size, _) => SIZE,
            (Op::Forall(var), &[body]) => self.quantifier(*var, body),
            (Op::Tabulate(_), _) => {
                let lambda = Lambda::of_table(term);
                let captured = lambda.captured.iter().map(|&var| self.slot(var));
                let args = captured.chain(lambda.reads_size().then_some(SIZE)).collect();
                self.node(Role::Table(term), term.sort(), args)
            }
            (Op::Within, [atom, sources @ ..]) => {
                let sources = sources.iter().map(|&source| self.source(source.meaning())).collect();
                let domain = self.node(Role::Domain, Sort::IntArray, sources);
                self.on(*atom, domain)
            }
            (op, operands) => {
                let is_relation = |term: &Term| term.sort() == Sort::Rel;
                let operand = |term: &Term| self.on(*term, if is_relation(term) { universe } else { SIZE });
                let mut args: Vec<Id> = operands.iter().map(operand).collect();
                args.extend((is_relation(&term) && !operands.iter().any(is_relation)).then_some(universe));
                self.node(Role::Apply(op), term.sort(), args)
            }
        };
        self.known.insert((term, universe), id);
        id
    }

    fn source(&mut self, source: Term) -> Id {
        if source.sort() != Sort::Rel {
            return self.add(source);
        }
        let operands = source.args().iter().map(|&operand| self.add(operand)).collect();
        self.node(Role::Source(source.op()), Sort::Rel, operands)
    }

    /// Each quantifier has a slot of its own, so none shadows another.
    fn quantifier(&mut self, var: Var, body: Term) -> Id {
        let slot = self.fresh(var.ty);
        let outside = std::mem::take(&mut self.known);
        self.binders.push((var, slot));
        let body = self.add(body);
        self.binders.pop();
        self.known = outside;
        let free = self.free_slots(body).into_iter().filter(|&free| free != slot);
        self.node(Role::Forall(var.ty), Sort::Bool, [slot, body].into_iter().chain(free).collect())
    }

    fn fresh(&mut self, ty: Type) -> Id {
        self.nodes.push(Node { role: Role::Slot(ty), sort: ty.sort(), args: Vec::new(), readers: Vec::new() });
        self.nodes.len() - 1
    }

    fn node(&mut self, role: Role, sort: Sort, args: Vec<Id>) -> Id {
        *self.shared.entry((role, args.clone())).or_insert_with(|| {
            let (id, node) = (self.nodes.len(), Node { role, sort, args, readers: Vec::new() });
            node.inputs().iter().for_each(|&input| self.nodes[input].readers.push(id));
            self.nodes.push(node);
            id
        })
    }
}

impl Node {
    /// The body of a quantifier has many values, so a quantifier depends directly on its free slots.
    fn inputs(&self) -> &[Id] {
        if let Role::Forall(_) = self.role { &self.args[2..] } else { &self.args }
    }
}
