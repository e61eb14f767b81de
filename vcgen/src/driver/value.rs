//! Values as the user's program has them.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::eval::{Model, Relation, Value};
use crate::ir::{BigInt, Layout, Term, Type};

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Shown {
    /// A truth value, a number or an `Ordering`, as Rust writes it.
    Literal(String),
    Point(usize),
    Set(Vec<usize>),
    Map(Vec<usize>),
    Rel(Vec<(usize, usize)>),
    Array(Vec<Shown>),
    Tuple(Vec<Shown>),
    Option(Option<Box<Shown>>),
    Struct(String, Vec<(String, Shown)>),
    /// Too long to list, or beyond the evaluator.
    Unknown,
}

impl Shown {
    pub(super) fn of(layout: &Layout, model: &Model) -> Self {
        let of = |layout| Self::of(layout, model);
        match layout {
            Layout::Leaf(term, ty) => model.eval(*term).map_or(Self::Unknown, |value| Self::leaf(&value, *ty)),
            Layout::Tuple(parts) => Self::Tuple(parts.iter().map(of).collect()),
            Layout::Option(some, payload) => {
                model.holds(*some).map_or(Self::Unknown, |some| Self::Option(some.then(|| Box::new(of(payload)))))
            }
            Layout::Ordering(term) => match model.eval(*term) {
                Some(Value::Int(sign)) => Self::Literal(format!("Ordering::{:?}", sign.cmp(&BigInt::ZERO))),
                _ => Self::Unknown,
            },
            Layout::Struct(name, fields) => {
                Self::Struct(name.clone(), fields.iter().map(|field| (field.name.clone(), of(&field.layout))).collect())
            }
            _ => todo!(),
        }
    }

    pub(super) fn leaf(value: &Value, ty: Type) -> Self {
        match value {
            Value::Bool(value) => Self::Literal(value.to_string()),
            Value::Int(value) => Self::Literal(value.to_string()),
            Value::Array(array) => match array.entries() {
                Some(entries) => Self::Array(entries.iter().map(|entry| Self::leaf(entry, ty)).collect()),
                None => Self::Unknown,
            },
            Value::Rel(relation) => Self::relation(relation, ty),
        }
    }

    fn relation(relation: &Relation, ty: Type) -> Self {
        let nodes = 0..relation.size();
        match (ty, relation.as_point()) {
            (Type::Point, Some(node)) => Self::Point(node),
            (Type::Point | Type::Set, _) if relation.is_vector() => {
                Self::Set(nodes.filter(|&node| relation.contains(node, 0)).collect())
            }
            (Type::Map, _) if relation.is_mapping() => Self::Map(nodes.flat_map(|node| relation.row(node)).collect()),
            _ => Self::Rel(nodes.flat_map(|from| relation.row(from).into_iter().map(move |to| (from, to))).collect()),
        }
    }
}

/// The terms that a value is made from.
pub(super) fn terms(layout: &Layout) -> Vec<Term> {
    let mut terms = Vec::new();
    layout.map(&mut |term| {
        terms.push(term);
        term
    });
    terms
}

impl fmt::Display for Shown {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fn list<T: ToString>(items: impl IntoIterator<Item = T>) -> String {
            items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
        }
        match self {
            Self::Literal(text) => f.write_str(text),
            Self::Point(node) => write!(f, "{node}"),
            Self::Set(nodes) => write!(f, "{{{}}}", list(nodes)),
            Self::Map(targets) => write!(f, "[{}]", list(targets)),
            Self::Rel(pairs) => write!(f, "{{{}}}", list(pairs.iter().map(|pair| format!("{pair:?}")))),
            Self::Array(entries) => write!(f, "[{}]", list(entries)),
            Self::Tuple(parts) => write!(f, "({}{})", list(parts), if parts.len() == 1 { "," } else { "" }),
            Self::Option(None) => f.write_str("None"),
            Self::Option(Some(payload)) => write!(f, "Some({payload})"),
            Self::Struct(name, fields) => {
                write!(f, "{name} {{ {} }}", list(fields.iter().map(|(name, value)| format!("{name}: {value}"))))
            }
            Self::Unknown => f.write_str("?"),
        }
    }
}
