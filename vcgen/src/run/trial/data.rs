//! Values as the compiled function has them, and their counterparts in a state.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::ir::{BigInt, Layout, Term, Type, Var};
use crate::run::State;
use crate::run::datum::{Datum, full_row};
use crate::run::operators::all;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Data {
    Bool(bool),
    Int(i128),
    /// An integer above `i128::MAX`.
    Huge(u128),
    /// -1, 0 or 1.
    Ordering(i8),
    Point(usize),
    /// The size of the universe, and the members.
    Set(usize, Vec<usize>),
    Map(Vec<usize>),
    /// The size of the universe, and the pairs.
    Rel(usize, Vec<(usize, usize)>),
    List(Vec<Data>),
    Tuple(Vec<Data>),
    Option(Option<Box<Data>>),
    Struct(String, Vec<(String, Data)>),
    /// Private, too large, or left open by the model.
    Unknown,
}

impl Data {
    pub(super) fn of(layout: &Layout, state: &State) -> Self {
        let of = |layout| Self::of(layout, state);
        let read = |term: &Term| variable(*term).map_or(&Datum::Unknown, |var| state.get(var));
        match layout {
            Layout::Leaf(term, ty) => Self::leaf(read(term), *ty),
            Layout::Tuple(parts) => Self::Tuple(parts.iter().map(of).collect()),
            Layout::Option(some, payload) => match read(some) {
                Datum::Bool(some) => Self::Option(some.then(|| Box::new(of(payload)))),
                _ => Self::Unknown,
            },
            Layout::Ordering(term) => match read(term) {
                Datum::Int(number) => Self::Ordering(number.signum() as i8),
                _ => Self::Unknown,
            },
            Layout::Struct(name, fields) => {
                Self::Struct(name.clone(), fields.iter().map(|field| (field.name.clone(), of(&field.layout))).collect())
            }
            _ => todo!(),
        }
    }

    fn leaf(value: &Datum, ty: Type) -> Self {
        match value {
            Datum::Bool(value) => Self::Bool(*value),
            Datum::Int(value) => Self::Int(*value),
            Datum::Wide(value) => u128::try_from(&**value).map_or(Self::Unknown, Self::Huge),
            Datum::Array(table) => Self::List(table.in_range().iter().map(|entry| Self::leaf(entry, ty)).collect()),
            Datum::Rel(relation) => {
                let (size, nodes) = (relation.size(), 0..relation.size());
                let pairs = |from| relation.row(from).into_iter().map(move |to| (from, to));
                match ty {
                    Type::Point => relation.as_point().map_or(Self::Unknown, Self::Point),
                    Type::Set => Self::Set(size, nodes.filter(|&node| relation.contains(node, 0)).collect()),
                    Type::Map => Self::Map(nodes.flat_map(|node| relation.row(node)).collect()),
                    _ => Self::Rel(size, nodes.flat_map(pairs).collect()),
                }
            }
            _ => Self::Unknown,
        }
    }

    /// Gives the variables of the layout this value, which must live on the state's universe. The payload of a `None`
    /// stays unknown.
    pub(super) fn write(&self, layout: &Layout, state: &mut State) {
        let size = state.size;
        let mut set = |term: &Term, value| state.values.extend(variable(*term).map(|var| (var, value)));
        match (layout, self) {
            (Layout::Leaf(term, _) | Layout::Ordering(term), _) => set(term, self.datum(size)),
            (Layout::Option(some, inner), Self::Option(payload)) => {
                set(some, Datum::Bool(payload.is_some()));
                payload.iter().for_each(|payload| payload.write(inner, state));
            }
            (Layout::Tuple(layouts), _) => {
                layouts.iter().zip(self.parts()).for_each(|(layout, part)| part.write(layout, state))
            }
            (Layout::Struct(_, fields), _) => {
                fields.iter().zip(self.parts()).for_each(|(field, part)| part.write(&field.layout, state))
            }
            (Layout::Option(..), _) => {}
            _ => todo!(),
        }
    }

    fn datum(&self, size: usize) -> Datum {
        match self {
            Self::Bool(value) => Datum::Bool(*value),
            Self::Int(value) => Datum::Int(*value),
            Self::Huge(value) => BigInt::from(*value).into(),
            Self::Ordering(sign) => Datum::Int((*sign).into()),
            Self::Point(node) => Datum::point(size, *node),
            Self::Set(_, members) => Datum::rows(size, |from| if members.contains(&from) { full_row(size) } else { 0 }),
            Self::Map(targets) => Datum::rows(size, |from| 1 << targets[from]),
            Self::Rel(_, pairs) => {
                Datum::rows(size, |from| pairs.iter().filter(|pair| pair.0 == from).map(|pair| 1u128 << pair.1).sum())
            }
            Self::List(entries) => Datum::array(entries.iter().map(|entry| entry.datum(size)).collect()),
            _ => Datum::Unknown,
        }
    }

    /// The values directly inside this one.
    pub fn parts(&self) -> Vec<&Self> {
        match self {
            Self::List(parts) | Self::Tuple(parts) => parts.iter().collect(),
            Self::Option(payload) => payload.as_deref().into_iter().collect(),
            Self::Struct(_, fields) => fields.iter().map(|(_, value)| value).collect(),
            _ => Vec::new(),
        }
    }

    /// Whether two values of one type are equal, if that is known.
    pub(super) fn equals(&self, other: &Self) -> Option<bool> {
        let (these, those) = (self.parts(), other.parts());
        match (self, other) {
            _ if *self == Self::Unknown || *other == Self::Unknown => None,
            _ if these.is_empty() || these.len() != those.len() => Some(self == other),
            _ => all(these.into_iter().zip(those).map(|(this, that)| this.equals(that))),
        }
    }

    pub(super) fn has_container(&self) -> bool {
        matches!(self, Self::Set(..) | Self::Map(_) | Self::Rel(..))
            || self.parts().into_iter().any(Self::has_container)
    }

    pub(super) fn lives_on(&self, size: usize) -> bool {
        match self {
            Self::Point(node) => *node < size,
            Self::Set(own, _) | Self::Rel(own, _) => *own == size,
            Self::Map(targets) => targets.len() == size && targets.iter().all(|&target| target < size),
            _ => self.parts().into_iter().all(|part| part.lives_on(size)),
        }
    }

    /// The magnitude of the largest integer outside a list.
    pub(super) fn magnitude(&self) -> u128 {
        match self {
            Self::Int(value) => value.unsigned_abs(),
            Self::Huge(value) => *value,
            Self::List(_) => 0,
            _ => self.parts().into_iter().map(Self::magnitude).max().unwrap_or(0),
        }
    }
}

/// The one variable that a part of a layout is made from.
fn variable(term: Term) -> Option<Var> {
    term.meaning().as_var().or_else(|| Term::free_vars([term]).pop_first())
}

/// As a Rust expression.
impl fmt::Display for Data {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fn list<T: ToString>(items: impl IntoIterator<Item = T>) -> String {
            items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
        }
        match self {
            Self::Bool(value) => write!(f, "{value}"),
            Self::Int(value) => write!(f, "{value}"),
            Self::Huge(value) => write!(f, "{value}"),
            Self::Ordering(sign) => write!(f, "Ordering::{:?}", sign.cmp(&0)),
            Self::Point(node) => write!(f, "Point::new({node})"),
            Self::Set(size, members) if members.is_empty() => write!(f, "Set::empty({size})"),
            Self::Set(size, members) if members.len() == *size => write!(f, "Set::full({size})"),
            Self::Set(size, members) => {
                let singles = members.iter().map(|node| format!("Set::single({size}, Point::new({node}))"));
                f.write_str(&Vec::from_iter(singles).join(" | "))
            }
            Self::Map(targets) => write!(f, "Map::from_slice(&{targets:?})"),
            Self::Rel(size, pairs) => write!(f, "Rel::from_edges({size}, &{pairs:?})"),
            Self::List(entries) => write!(f, "vec![{}]", list(entries)),
            Self::Tuple(parts) => write!(f, "({}{})", list(parts), if parts.len() == 1 { "," } else { "" }),
            Self::Option(None) => f.write_str("None"),
            Self::Option(Some(payload)) => write!(f, "Some({payload})"),
            Self::Struct(name, fields) => {
                write!(f, "{name} {{ {} }}", list(fields.iter().map(|(name, value)| format!("{name}: {value}"))))
            }
            Self::Unknown => f.write_str("_"),
        }
    }
}
