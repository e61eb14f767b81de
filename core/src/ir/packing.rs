//! Points, sets, maps and relations as arrays hold them.

use serde::{Deserialize, Serialize};

use super::{Entry, IntType, Op, Term, Type, Var};

/// What an array holds as an array again: see [`Op::Packed`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Container {
    Set,
    Map,
    Rel,
}

/// The numbers of all nodes are of this type.
const NUMBER: IntType = IntType::Unsigned(32);

impl Container {
    pub fn of(ty: Type) -> Option<Self> {
        [Self::Set, Self::Map, Self::Rel].into_iter().find(|container| container.unpacked() == ty)
    }

    pub fn unpacked(self) -> Type {
        match self {
            Self::Set => Type::Set,
            Self::Map => Type::Map,
            Self::Rel => Type::Rel,
        }
    }

    pub fn packed(self) -> Type {
        match self {
            Self::Set => Type::Array(Entry::Bool),
            Self::Map => Type::Array(Entry::Int(NUMBER)),
            Self::Rel => Type::Rows(2, Entry::Bool),
        }
    }
}

impl Type {
    /// Of what an array holds in place of such a value. For a point, that is its number.
    pub fn packed(self) -> Self {
        match Container::of(self) {
            Some(container) => container.packed(),
            None if self == Self::Point => Self::Int(NUMBER),
            None => self,
        }
    }
}

impl Term {
    /// The value of type `ty` for which an array holds this. Whatever this is, the result is of that type.
    pub fn unpacked(self, ty: Type) -> Self {
        match Container::of(ty) {
            _ if self.sort() == ty.sort() => self,
            Some(container) => Self::raw(Op::Unpacked(container), &[self]),
            None if ty == Type::Point => {
                let is_node = self.lies_in(Self::int(0), Self::size());
                Self::raw(Op::Ite, &[is_node, Self::raw(Op::Node, &[self]), Self::raw(Op::Zero, &[])])
            }
            None => self,
        }
    }

    /// What an array holds for this, if it has been [unpacked](Self::unpacked).
    pub fn as_unpacked(self) -> Option<Self> {
        match self.view() {
            (Op::Unpacked(_), &[array]) => Some(array),
            (Op::Ite, &[_, node, _]) if let (Op::Node, &[number]) = node.view() => {
                Some(number).filter(|number| number.unpacked(Type::Point) == self)
            }
            _ => None,
        }
    }

    /// The set of the nodes whose numbers this array has in range.
    pub fn listed_nodes(self) -> Self {
        let number = Var { id: Var::UNDEFINED.id - 1, ty: Type::INDEX };
        let is_listed = Self::int(0).below(Self::apply(Op::Occurs, &[self, Self::var(number)]));
        Self::table(number, is_listed).unpacked(Type::Set)
    }

    /// The array, if this is the set of its [nodes](Self::listed_nodes).
    pub fn as_listed_nodes(self) -> Option<Self> {
        let mut way = std::iter::successors(self.as_unpacked(), |part| part.args().first().copied());
        Some(way.find(|part| *part.op() == Op::Occurs)?.args()[0]).filter(|list| list.listed_nodes() == self)
    }

    /// That this relation on nodes is a point. Of one that is made from arrays, it is a mixed comparison.
    pub fn is_point(self) -> Self {
        let has_node = Self::raw(Op::Zero, &[]).at_most(Self::top() * self);
        has_node & (self * Self::top()).at_most(self) & (self * self.t()).at_most(Self::id())
    }
}
