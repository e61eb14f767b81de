//! Points inside collections. No array holds a relation, so there a point is its number.

use tarski_vcgen::ir::{Op, Sort, Term, Type};

use super::{Ty, Value};

/// The number of a point.
pub fn number_of(point: Term) -> Term {
    match point.view() {
        (Op::Ite, &[test, node, other]) if let ((Op::Node, &[number]), Op::Zero) = (node.view(), other.op()) => {
            test.ite(number, Term::int(0))
        }
        _ => Term::apply(Op::Index, &[point]),
    }
}

/// A leaf as an array holds it.
pub(super) fn storable(leaf: Term) -> Term {
    if leaf.sort() == Sort::Rel { number_of(leaf) } else { leaf }
}

impl Ty {
    /// Whether a collection in it holds a point.
    pub fn stores_points(&self) -> bool {
        self.contains(&|part| part.listed().is_some() && part.contains(&Self::is_relation))
    }

    /// Whether it is, or holds, what no collection can.
    pub fn has_containers(&self) -> bool {
        self.contains(&|part| matches!(part, Self::Set | Self::Map | Self::Rel))
    }
}

impl Value {
    /// What has been read from arrays, with a point for each number that stands for one. Even out of range it is one.
    pub(super) fn with_points(mut self) -> Self {
        if self.ty.contains(&Ty::is_relation) {
            for (leaf, (_, ty)) in self.leaves.iter_mut().zip(self.ty.leaves()) {
                if ty == Type::Point && leaf.sort() == Sort::Int {
                    let is_node = leaf.lies_in(Term::int(0), Term::size());
                    *leaf = Term::raw(Op::Ite, &[is_node, Term::apply(Op::Node, &[*leaf]), Term::raw(Op::Zero, &[])]);
                }
            }
        }
        self
    }

    /// That a point which has been read from an array is the node of its number.
    pub(super) fn is_stored_well(&self) -> Option<Term> {
        match self.term().view() {
            (Op::Ite, &[test, node, _]) if *node.op() == Op::Node => Some(test),
            _ => None,
        }
    }
}
