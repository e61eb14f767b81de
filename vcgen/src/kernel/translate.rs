//! From formulas, integers and arrays of the IR to first-order logic.

mod names;

use std::cell::OnceCell;
use std::collections::{BTreeMap, HashMap, HashSet};

use super::arrays;
use super::relations::{Domain, Supported};
use super::theories::bits::Words;
use super::theories::comparisons::Shuffle;
use super::theories::series::{Range, Series};
use super::{Array, Closure, Count, Function, Law, Order, Relation, axioms};
use crate::ir::{self, Entry, IntType, Op, Term, Type, Var};
use crate::kernel::logic::{Fo, Head, Kind, NODE, Symbol};
use crate::sequent::Sequent;
use crate::smt::Sort;
use names::Span;

/// A larger part of a program's state gets a name, so that sharing in the IR is not lost.
const LARGEST_UNNAMED: u32 = 40;

/// The symbols of one sequent, and what is known of them whatever its hypotheses are.
#[derive(Default)]
pub struct Theory {
    /// The definitions of names, and the ranges of types.
    pub facts: Vec<Fo>,
    pub closures: Vec<Closure>,
    pub counts: Vec<Count>,
    /// If the sequent depends on the numbers of nodes.
    pub order: Option<Order>,
    /// Every relation that has been translated, as material for conjectures.
    pub relations: Vec<(Relation, Term)>,
    /// What each name stands for, likewise.
    pub definitions: BTreeMap<Symbol, Fo>,
    /// The recursive definitions, likewise.
    pub functions: Vec<Function>,
    /// The lists of integers whose entries are read as a set or are counted, likewise. They have no parameters.
    pub lists: Vec<Array>,
    /// Whether the sequent has more than flat arrays, relations and arithmetic.
    pub is_extended: bool,
    /// Whether each conditional integer gets a name, and values that differ only in their variables share one.
    pub is_terse: bool,

    /// The arrays that are read as relations.
    pub(super) graphs: Vec<(Var, Kind)>,
    pub(super) size: Option<Fo>,
    /// It stands for the number of nodes if the sequent has no `size`.
    pub(super) unmentioned_size: OnceCell<Fo>,
    /// Arrays share a symbol if a hypothesis says that they are equally long.
    pub(super) lengths: BTreeMap<Term, Symbol>,
    pub(super) symbols: HashMap<Var, Symbol>,
    pub(super) bound: HashMap<Var, Fo>,
    scalars: HashMap<Term, Fo>,
    pub(super) arrays: HashMap<Term, Array>,
    pub(super) holdings: super::packing::Holdings,
    names: HashMap<Fo, Fo>,
    spans: HashMap<Fo, Span>,
    pub(super) translated: HashMap<(Term, Option<Fo>), Supported>,

    /// The limits of all values of a symbol.
    pub(super) ranges: BTreeMap<Symbol, Range>,
    pub(super) series: Vec<Series>,
    pub(super) shuffles: Vec<Shuffle>,
    pub(super) bits: Option<Words>,
    /// The laws that depend on the terms of the sequent, and what they say.
    pub(super) laws: Vec<Law>,
    pub(super) enacted: HashSet<Fo>,
    /// The parameters of outlines, by position and sort.
    pub(super) places: BTreeMap<(usize, Sort), Fo>,
    /// The variables that stand for the arrays of a recursive definition, with what those depend on.
    pub(super) stand_ins: HashMap<Var, Vec<Fo>>,
    /// From here on, no free variable has the number, but for [`Var::UNDEFINED`].
    pub(super) unused: u32,
}

pub(super) fn length() -> Symbol {
    Symbol::new("length", Sort::Int, Kind::Data)
}

pub(super) fn fits(value: &Fo, ty: IntType) -> Fo {
    ty.bounds().map_or(Fo::bool(true), |(least, most)| Fo::int(least).at_most(value) & value.at_most(&Fo::int(most)))
}

/// Whether an integer is the lesser of some limit and of the greater of 0 and another integer.
fn is_clamped(term: Term) -> bool {
    let (Op::Ite, &[_, natural, limit]) = term.view() else { return false };
    let (Op::Ite, &[_, zero, value]) = natural.view() else { return false };
    zero == Term::int(0)
        && natural == value.at_most(zero).ite(zero, value)
        && term == natural.at_most(limit).ite(natural, limit)
        && *value.op() == Op::Select
}

fn is_extended(term: &Term) -> bool {
    use Op::*;
    term.sort().depth() > 1
        || matches!(term.op(), Tabulate(_) | Partial | Keyed | Entries | Sum | Least | Nth | Occurs | Permutation)
        || matches!(term.op(), Bits(_) | Apply(_))
        || is_clamped(*term)
}

impl Theory {
    /// For translating this sequent. The translation is exact wherever its hypotheses hold.
    pub(super) fn new(sequent: &Sequent) -> Self {
        let mut lengths: BTreeMap<Term, Symbol> = BTreeMap::new();
        for hypothesis in &sequent.hypotheses {
            if let (Op::Eq, sides @ [_, _]) = hypothesis.view()
                && sides.iter().all(|side| *side.op() == Op::Len)
            {
                let [kept, lost] = [0, 1].map(|at| *lengths.entry(sides[at].args()[0]).or_insert_with(length));
                lengths.values_mut().filter(|symbol| **symbol == lost).for_each(|symbol| *symbol = kept);
            }
        }
        let terms = Term::subterms(sequent.terms());
        let ids = terms.iter().filter_map(|term| term.as_var()).map(|var| var.id).filter(|&id| id < Var::UNDEFINED.id);
        Self {
            is_extended: terms.iter().any(is_extended),
            graphs: arrays::linked(&terms),
            bits: terms.iter().any(|term| matches!(term.op(), Op::Bits(_))).then(|| Words::new(&terms)),
            unused: ids.max().map_or(0, |id| id + 1),
            lengths,
            ..Self::default()
        }
    }

    /// A truth value or an integer.
    pub(super) fn scalar(&mut self, term: Term) -> Fo {
        if let Some(known) = self.scalars.get(&term) {
            return known.clone();
        }
        let value = self.translate(term);
        self.scalars.insert(term, value.clone());
        value
    }

    fn translate(&mut self, term: Term) -> Fo {
        if let Some(value) = self.membership(term).or_else(|| self.bitwise(term)) {
            return value;
        }
        let head = match term.view() {
            (&Op::Var(var), _) => return self.variable(var),
            (&Op::Bool(value), _) => return Fo::bool(value),
            (Op::Int(value), _) => return Fo::int(value.clone()),
            (Op::Named(_), &[meaning, ..]) => return self.scalar(meaning),
            (&Op::Forall(var), &[body]) => return self.forall(term, var, body),
            (Op::Size, _) => return self.size(),
            (Op::Index, &[point]) => return self.index(point),
            (Op::Len, &[array]) => return self.array(array).length().clone(),
            (Op::Select, &[array, index]) => return self.array(array).at(&self.operand(index)),
            // The length of a part that is out of range. With a name, what it reads stays out of all other formulas.
            (Op::Ite, &[test, a, b]) if is_clamped(b) => {
                let (test, a, b) = (self.condition(test), self.operand(a), self.operand(b));
                return test.ite(a, self.name(b));
            }
            (Op::Ite, &[test, a, b]) => return self.condition(test).ite(self.operand(a), self.operand(b)),
            (Op::Within, &[atom, ref sources @ ..]) => {
                let domain = self.domain(sources);
                return self.atom(atom, &domain).unwrap_or_else(|| self.unknown(term));
            }
            (Op::Eq | Op::Le | Op::Card | Op::Pairs, &[first, ..]) if first.sort() == ir::Sort::Rel => {
                return self.atom(term, &Domain::Nodes).unwrap_or_else(|| self.unknown(term));
            }
            (Op::Eq, &[a, b]) if a.sort().is_array() => return self.array(a).agrees(&self.array(b), &[]),
            (Op::Sum, &[from, to, array]) => return self.sum_of(term, [from, to, array]),
            (Op::Least, &[from, to, ref columns @ ..]) => return self.least(from, to, columns),
            (Op::Nth, &[from, to, array, n]) => return self.nth([from, to, array, n]),
            (op @ (Op::Occurs | Op::Permutation), operands) => {
                let (columns, rest) = operands.split_at(operands.len() / 2);
                return if *op == Op::Occurs { self.occurs(columns, rest) } else { self.permutation(columns, rest) };
            }
            (Op::Apply(definition), arguments) => {
                return self.apply(definition, arguments).unwrap_or_else(|| self.unknown(term));
            }
            (Op::Not, &[a]) => return !self.part(a),
            (Op::And, parts) => return Fo::all(parts.iter().map(|&part| self.part(part))),
            (Op::Or, parts) => return Fo::any(parts.iter().map(|&part| self.part(part))),
            (Op::Eq, &[a, b]) if a.sort() == ir::Sort::Bool => return self.part(a).equals(&self.part(b)),
            (Op::Eq, _) => Head::Eq,
            (Op::Le, _) => Head::Le,
            (Op::Add, _) => Head::Add,
            (Op::Sub, _) => Head::Sub,
            (Op::Mul, _) => Head::Mul,
            (Op::Div, _) => Head::Div,
            (Op::Mod, _) => Head::Mod,
            _ => return self.unknown(term),
        };
        let operands: Vec<Fo> = term.args().iter().map(|&arg| self.operand(arg)).collect();
        if let (Head::Eq | Head::Le, [a, b]) = (&head, &operands[..]) {
            self.note_comparison(a, b);
        }
        Fo::apply(head, operands)
    }

    /// An operand of a connective. Formulas of specifications are large, and are better left unnamed.
    fn part(&mut self, term: Term) -> Fo {
        let value = self.scalar(term);
        if value.is_quantified() && value.size() < 100 * LARGEST_UNNAMED { value } else { self.small(value) }
    }

    pub(super) fn operand(&mut self, term: Term) -> Fo {
        let value = self.scalar(term);
        self.small(value)
    }

    pub(super) fn condition(&mut self, term: Term) -> Fo {
        let value = self.operand(term);
        self.unquantified(value)
    }

    pub(super) fn unquantified(&mut self, value: Fo) -> Fo {
        if value.is_quantified() { self.name(value) } else { value }
    }

    /// The variables on which the value of a term depends.
    pub(super) fn inputs(&self, term: Term) -> Vec<Fo> {
        let vars = Term::subterms([term]).into_iter().filter_map(Term::as_var);
        let is_free = |var: Var| term.replace_unfolded(var, Term::var(Var { id: 0, ..var })) != term;
        let of = |var: Var| match self.bound.get(&var) {
            Some(variable) if var.id < Var::FIRST_BOUND || is_free(var) => vec![variable.clone()],
            _ => self.stand_ins.get(&var).cloned().unwrap_or_default(),
        };
        vars.flat_map(of).collect()
    }

    /// A value of which nothing is known but what it depends on.
    fn unknown(&mut self, term: Term) -> Fo {
        let sort = if term.sort() == ir::Sort::Bool { Sort::Bool } else { Sort::Int };
        Symbol::new("unknown", sort, Kind::Data).of(&self.inputs(term))
    }

    fn forall(&mut self, term: Term, var: Var, body: Term) -> Fo {
        let sort = match var.ty {
            Type::Point => NODE,
            Type::Int(_) => Sort::Int,
            Type::Bool => return Fo::all([true, false].map(|value| self.part(body.replace(var, Term::bool(value))))),
            _ => return self.unknown(term),
        };
        let variable = self.bind(var, sort);
        let typed = if let Type::Int(ty) = var.ty { fits(&variable, ty) } else { Fo::bool(true) };
        Fo::forall(&[variable], typed.implies(self.part(body)))
    }

    /// What stands for the variable of a binder.
    pub(super) fn bind(&mut self, var: Var, sort: Sort) -> Fo {
        self.bound.entry(var).or_insert_with(|| Fo::variable(sort)).clone()
    }

    /// A truth value, an integer, or the node of a point.
    pub(super) fn variable(&mut self, var: Var) -> Fo {
        if let Some(variable) = self.bound.get(&var) {
            return variable.clone();
        }
        let new = !self.symbols.contains_key(&var);
        let value = self.symbol(var).of(&[]);
        if let (true, Type::Int(ty)) = (new, var.ty) {
            self.facts.push(fits(&value, ty));
        }
        value
    }

    pub(super) fn symbol(&mut self, var: Var) -> Symbol {
        let kind = self.graphs.iter().find(|(graph, _)| *graph == var).map_or(Kind::Data, |(_, kind)| *kind);
        *self.symbols.entry(var).or_insert_with(|| match var.ty {
            Type::Bool => Symbol::new("flag", Sort::Bool, Kind::Data),
            Type::Int(_) => Symbol::new("int", Sort::Int, Kind::Data),
            Type::Point => Symbol::new("point", NODE, Kind::Link),
            Type::Set => Symbol::new("set", Sort::Bool, Kind::Link),
            Type::Map => Symbol::new("map", NODE, Kind::Link),
            Type::Rel => Symbol::new("rel", Sort::Bool, Kind::Link),
            Type::Array(Entry::Bool) | Type::Rows(_, Entry::Bool) => Symbol::new("flags", Sort::Bool, kind),
            Type::Array(Entry::Int(_)) | Type::Rows(_, Entry::Int(_)) => Symbol::new("array", Sort::Int, kind),
        })
    }

    fn size(&mut self) -> Fo {
        if self.size.is_none() {
            let size = Symbol::new("size", Sort::Int, Kind::Data).of(&[]);
            self.facts.push(Fo::int(1).at_most(&size) & size.at_most(&Fo::int(u32::MAX)));
            self.size = Some(size);
        }
        self.size.clone().unwrap_or_else(|| unreachable!("it has just been set"))
    }

    pub(super) fn order(&mut self) -> Order {
        if let Some(order) = &self.order {
            return order.clone();
        }
        let order = Order::new(self.size());
        self.facts.push(axioms::numbering(&order));
        self.closures.push(order.closure());
        self.order.insert(order).clone()
    }

    /// The operand is a point, so if it has a node, that node is the only one.
    fn index(&mut self, point: Term) -> Fo {
        let (order, point) = (self.order(), self.relation(point, &Domain::Nodes).relation);
        let a = Fo::variable(NODE);
        let member = point.at(&a, &a);
        let number = Symbol::new("number", Sort::Int, Kind::Data).of(&point.parameters());
        match member.solve(&a) {
            Some((_, node)) => order.index(&node),
            None => {
                let named = member.clone() & order.index(&a).equals(&number);
                let one = std::slice::from_ref(&a);
                self.facts.push(Fo::exists(one, member).implies(Fo::exists(one, named)).always());
                number
            }
        }
    }

    /// The sets whose count is plain: the empty ones, the universe and the indices of arrays.
    pub fn standard_counts(&self) -> Vec<Count> {
        let mut counts = Vec::new();
        let mut add = |members, of_pairs, count| {
            let count = Count { members, of_pairs, count };
            if !counts.contains(&count) {
                counts.push(count);
            }
        };
        for known in &self.counts {
            add(Relation::new(known.members.sort, |_, _| Fo::bool(false)), known.of_pairs, Fo::int(0));
        }
        if let Some(size) = &self.size {
            add(Relation::new(NODE, |_, _| Fo::bool(true)), false, size.clone());
        }
        for &(array, _) in &self.graphs {
            if let Some(length) = self.arrays.get(&Term::var(array)).map(Array::length) {
                add(Relation::new(Sort::Int, |a, _| a.indexes(length)), false, length.clone());
            }
        }
        counts
    }

    /// Whether this is one of the theory's closures, or the reverse of one.
    pub(super) fn has_closure(&self, name: Symbol) -> bool {
        self.closures.iter().any(|closure| closure.name() == name)
    }

    /// Whether these are counts of the theory's, and count things of one kind.
    pub(super) fn has_counts(&self, counts: &[&Count]) -> bool {
        let is_own = |count: &Count| self.counts.contains(count) || self.standard_counts().contains(count);
        counts.iter().all(|count| count.is_like(counts[0]) && is_own(count))
    }

    pub(super) fn note(&mut self, relation: &Relation, term: Term) {
        if self.relations.iter().all(|(known, _)| known != relation) {
            self.relations.push((relation.clone(), term));
        }
    }

    /// The symbol for the number of members, which are those of `term`.
    pub(super) fn count(&mut self, members: Relation, of_pairs: bool, term: Term) -> Fo {
        let members =
            if members.body.is_quantified() { Relation { body: self.name(members.body), ..members } } else { members };
        if let Some(known) = self.counts.iter().find(|known| known.members == members && known.of_pairs == of_pairs) {
            return known.count.clone();
        }
        self.note(&members, term);
        let count = Symbol::new("count", Sort::Int, Kind::Count).of(&members.parameters());
        let most = match (members.sort, of_pairs) {
            (NODE, false) => count.at_most(&self.size()),
            (NODE, true) => count.at_most(&Fo::apply(Head::Mul, vec![self.size(), self.size()])),
            _ => Fo::bool(true),
        };
        self.facts.push((Fo::int(0).at_most(&count) & most).always());
        self.counts.push(Count { members, of_pairs, count: count.clone() });
        count
    }
}
