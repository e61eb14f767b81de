//! Points, sets, maps and relations inside collections. No array holds a relation, so there each is
//! [packed](Type::packed): a point is its number, and the others are arrays over the numbers of the nodes.

use tarski_core::ir::check::may_hold;
use tarski_core::ir::{Container, IntType, Op, Sort, Term, Type};

use super::{Ty, Value, every};

/// The number of a point.
pub fn number_of(point: Term) -> Term {
    match point.as_unpacked() {
        Some(number) => point.args()[0].ite(number, Term::int(0)),
        None => Term::apply(Op::Index, &[point]),
    }
}

/// The same for any relation on nodes. One that is no point gets -1, which no collection holds.
pub(super) fn number_if_point(relation: Term) -> Term {
    if may_hold(Type::Point, relation) {
        return number_of(relation);
    } else if let (Op::Node, &[number]) = relation.meaning().view() {
        return number.lies_in(Term::int(0), Term::size()).ite(number, Term::int(-1));
    }
    let is_point = relation.is_point();
    is_point.ite(number_of(Term::raw(Op::Ite, &[is_point, relation, Term::raw(Op::Zero, &[])])), Term::int(-1))
}

impl Ty {
    /// Whether a collection in it holds anything that lives on the universe.
    pub fn stores_relations(&self) -> bool {
        self.contains(&|part| part.listed().is_some() && part.contains(&Self::is_relation))
    }

    /// Whether a collection in it holds a `Set`, a `Map` or a `Rel`. Two of those may differ in size.
    pub fn stores_containers(&self) -> bool {
        self.contains(&|part| part.listed().is_some() && part.contains(&Self::is_container))
    }

    pub fn is_container(&self) -> bool {
        matches!(self, Self::Set | Self::Map | Self::Rel)
    }
}

impl Value {
    /// With each leaf as an array holds it.
    pub fn packed(&self) -> Self {
        self.with_relations(|leaf, ty| match Container::of(ty) {
            _ if leaf.sort() != Sort::Rel => leaf,
            Some(container) => Term::raw(Op::Packed(container), &[leaf]),
            None => number_if_point(leaf),
        })
    }

    /// The reverse, for what has been read from arrays. Even out of range, each leaf is of its type.
    pub fn unpacked(&self) -> Self {
        self.with_relations(Term::unpacked)
    }

    fn with_relations(&self, change: impl Fn(Term, Type) -> Term) -> Self {
        let mut changed = self.clone();
        if self.ty.contains(&Ty::is_relation) {
            let typed = changed.leaves.iter_mut().zip(self.ty.leaves());
            typed.filter(|(_, (_, ty))| ty.sort() == Sort::Rel).for_each(|(leaf, (_, ty))| *leaf = change(*leaf, ty));
        }
        changed
    }

    /// That what has been read from an array was packed from a value on the universe.
    pub fn is_packed_well(&self) -> Vec<Term> {
        let is_full = |array: Term| array.length().equals(Term::size());
        match (self.term().as_unpacked(), &self.ty) {
            (None, _) => Vec::new(),
            (Some(number), Ty::Point) => vec![number.lies_in(Term::int(0), Term::size())],
            (Some(rows), Ty::Rel) => vec![is_full(rows), every(rows.length(), |from| is_full(rows.select(from)))],
            (Some(array), _) => vec![is_full(array)],
        }
    }

    /// The set of the points that a collection lists.
    pub(super) fn listed_nodes(&self) -> Option<Term> {
        (*self.ty.referent().listed()?.referent() == Ty::Point).then(|| self.term().listed_nodes())
    }

    /// What a formula over its leaves says where it holds no container. One that is there fixes the universe.
    pub fn without_containers(&self, formula: Term) -> Term {
        let (guards, zero) = (self.guards_of_containers(), Term::int(0));
        let is_natural = |term: Term| term.as_var().is_some_and(|it| matches!(it.ty, Type::Int(IntType::Unsigned(_))));
        formula.unfold().rewrite(|term| match term.view() {
            _ if guards.contains(&term) && term.sort() == Sort::Bool => Term::bool(false),
            _ if guards.contains(&term) => zero,
            (Op::Le, &[low, high]) if low == zero && is_natural(high) => Term::bool(true),
            _ => term,
        })
    }

    /// Truth values and lengths, each of which is `false` or 0 unless it holds a container.
    fn guards_of_containers(&self) -> Vec<Term> {
        let value = self.clone().referent();
        match value.payload() {
            _ if value.ty.listed().is_some() => {
                Vec::from_iter(value.ty.parts().into_iter().any(Ty::fixes_universe).then(|| value.length()))
            }
            Some(payload) if payload.ty.fixes_universe() => vec![value.term()],
            Some(payload) => payload.guards_of_containers(),
            None => value.fields().iter().flat_map(|(_, part)| part.guards_of_containers()).collect(),
        }
    }
}
