//! Relations as formulas, and the symbols that stand for what first-order logic cannot define.

use crate::kernel::logic::{Fo, Head, Kind, NODE, Symbol};
use crate::smt::Sort;

/// Stands for the sets of nodes.
const CLASS: Sort = Sort::Uninterpreted(1);

/// A formula over [`Fo::formals`]. Any other free variable is a parameter.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Relation {
    pub sort: Sort,
    pub body: Fo,
}

impl Relation {
    pub fn new(sort: Sort, body: impl FnOnce(&Fo, &Fo) -> Fo) -> Self {
        let [a, b] = Fo::formals(sort);
        Self { sort, body: body(&a, &b) }
    }

    pub fn at(&self, a: &Fo, b: &Fo) -> Fo {
        self.body.substitute(&Fo::formals(self.sort), &[a.clone(), b.clone()])
    }

    pub fn transposed(&self) -> Self {
        Self::new(self.sort, |a, b| self.at(b, a))
    }

    pub fn complement(&self) -> Self {
        Self { sort: self.sort, body: !self.body.clone() }
    }

    /// Whether the formula depends on the row, and whether on the column.
    pub fn uses(&self) -> [bool; 2] {
        Fo::formals(self.sort).map(|formal| self.body.mentions(&formal))
    }

    pub fn parameters(&self) -> Vec<Fo> {
        let formals = Fo::formals(self.sort);
        let mut variables = self.body.variables();
        variables.retain(|variable| !formals.contains(variable));
        variables
    }

    /// The guard and the value at row `a`, if the relation is a partial function by its form.
    pub fn image(&self, a: &Fo) -> Option<(Fo, Fo)> {
        let [row, column] = Fo::formals(self.sort);
        let (guard, value) = self.body.solve(&column)?;
        Some((guard.replace(&row, a), value.replace(&row, a)))
    }
}

/// `reach` is the reflexive and transitive closure of `step`. Finitely many nodes have a step to another node.
#[derive(Clone, Debug)]
pub struct Closure {
    pub(super) step: Relation,
    pub(super) reach: Relation,
    /// If the steps are univalent, each node reaches exactly one cycle or dead end, and the first symbol names one
    /// fixed node of that. The second does the same for the transposed steps.
    ends: [Symbol; 2],
    parameters: Vec<Fo>,
}

impl Closure {
    pub fn new(step: Relation) -> Self {
        let at = |symbol: Symbol, ends: &[&Fo]| {
            symbol.of(&ends.iter().copied().cloned().chain(step.parameters()).collect::<Vec<_>>())
        };
        let reach = if step == step.transposed() {
            // The closure is an equivalence, so some function tells its classes apart.
            let class = Symbol::new("class", CLASS, Kind::Class);
            Relation::new(step.sort, |a, b| at(class, &[a]).equals(&at(class, &[b])))
        } else {
            let star = Symbol::new("star", Sort::Bool, Kind::Link);
            Relation::new(step.sort, |a, b| at(star, &[a, b]))
        };
        Self::known(step, reach)
    }

    /// A closure that has a formula of its own.
    pub fn known(step: Relation, reach: Relation) -> Self {
        let ends = [(); 2].map(|()| Symbol::new("end", step.sort, Kind::End));
        Self { parameters: step.parameters(), step, reach, ends }
    }

    /// It says nothing about loops.
    pub fn step(&self) -> &Relation {
        &self.step
    }

    pub fn reach(&self) -> &Relation {
        &self.reach
    }

    /// A symbol that only this closure and its reverse have.
    pub(super) fn name(&self) -> Symbol {
        self.ends[0].min(self.ends[1])
    }

    pub fn sort(&self) -> Sort {
        self.step.sort
    }

    pub fn is_closed(&self) -> bool {
        self.parameters.is_empty()
    }

    /// The symbol of `reach`, of which only axioms say anything. The order of the nodes has none.
    pub fn symbol(&self) -> Option<Symbol> {
        match self.reach.body.view() {
            (Head::Eq, [class, _]) => class.symbol(),
            _ => self.reach.body.symbol(),
        }
    }

    /// That symbol, and those of [`Closure::end`].
    pub fn symbols(&self) -> Vec<Symbol> {
        self.symbol().into_iter().chain(self.ends).collect()
    }

    /// Whether the steps are symmetric by their form.
    pub fn is_symmetric(&self) -> bool {
        self.reach == self.reach.transposed()
    }

    pub fn is_opaque(&self) -> bool {
        self.symbol().is_some()
    }

    pub fn reversed(&self) -> Self {
        let (ends, parameters) = ([self.ends[1], self.ends[0]], self.parameters.clone());
        Self { step: self.step.transposed(), reach: self.reach.transposed(), ends, parameters }
    }

    /// A step between different nodes.
    pub fn edge(&self, a: &Fo, b: &Fo) -> Fo {
        self.step.at(a, b) & !a.equals(b)
    }

    /// Whether the steps are univalent by their form.
    pub fn is_functional(&self) -> bool {
        self.step.image(&Fo::formals(self.sort())[0]).is_some()
    }

    pub fn end(&self, a: &Fo) -> Fo {
        self.ends[0].of(&[std::slice::from_ref(a), &self.parameters].concat())
    }
}

/// `count` is the number of nodes, or of pairs, that satisfy `members`. There are finitely many.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Count {
    pub members: Relation,
    /// Otherwise `members` ignores the column.
    pub of_pairs: bool,
    pub count: Fo,
}

impl Count {
    /// The same with new variables for its parameters.
    pub fn renamed(&self) -> Self {
        let old = self.members.parameters();
        let new: Vec<Fo> = old.iter().map(|parameter| Fo::variable(parameter.sort())).collect();
        let members = Relation { body: self.members.body.substitute(&old, &new), ..self.members };
        Self { members, of_pairs: self.of_pairs, count: self.count.substitute(&old, &new) }
    }

    /// Whether the two count things of one kind.
    pub fn is_like(&self, other: &Self) -> bool {
        (self.members.sort, self.of_pairs) == (other.members.sort, other.of_pairs)
    }

    /// Variables that stand for one member.
    pub fn tuple(&self) -> Vec<Fo> {
        (0..1 + usize::from(self.of_pairs)).map(|_| Fo::variable(self.members.sort)).collect()
    }

    pub fn has(&self, tuple: &[Fo]) -> Fo {
        self.members.at(&tuple[0], &tuple[tuple.len() - 1])
    }
}

/// The numbering of the nodes.
#[derive(Clone, Debug)]
pub struct Order {
    pub size: Fo,
    pub index: Symbol,
    /// The inverse of `index`.
    pub node: Symbol,
    /// The next node, if there is one.
    pub next: Symbol,
}

impl Order {
    pub fn new(size: Fo) -> Self {
        let (index, node) = (Symbol::new("index", Sort::Int, Kind::Data), Symbol::new("node", NODE, Kind::Data));
        Self { size, index, node, next: Symbol::new("next", NODE, Kind::Link) }
    }

    pub fn index(&self, a: &Fo) -> Fo {
        self.index.of(std::slice::from_ref(a))
    }

    pub fn node(&self, number: &Fo) -> Fo {
        self.node.of(std::slice::from_ref(number))
    }

    pub fn next(&self, a: &Fo) -> Fo {
        self.next.of(std::slice::from_ref(a))
    }

    pub fn has_next(&self, a: &Fo) -> Fo {
        self.index(a).plus(1).below(&self.size)
    }

    pub fn successor(&self) -> Relation {
        Relation::new(NODE, |a, b| self.has_next(a) & b.equals(&self.next(a)))
    }

    /// The successors lead from a node to exactly those whose number is no smaller.
    pub fn closure(&self) -> Closure {
        Closure::known(self.successor(), Relation::new(NODE, |a, b| self.index(a).at_most(&self.index(b))))
    }
}
