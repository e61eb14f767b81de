//! Values as the user's program has them.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::eval::{Model, Relation, Value};
use crate::ir::{BigInt, Collection, Layout, Op, Sort, Term, Type};
use crate::run::trial::list;

/// The most entries of a collection that are listed.
const LONGEST: usize = 4096;

/// In a longer list, entries that repeat are written once, with their number.
const LONGEST_IN_FULL: usize = 32;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Shown {
    /// A truth value, a number, a `char` or an `Ordering`, as Rust writes it.
    Literal(String),
    Point(usize),
    Set(Vec<usize>),
    Map(Vec<usize>),
    Rel(Vec<(usize, usize)>),
    Array(Vec<Shown>),
    Tuple(Vec<Shown>),
    Option(Option<Box<Shown>>),
    Struct(String, Vec<(String, Shown)>),
    /// A variant of an enum, under its path.
    Variant(String, Vec<(String, Shown)>),
    /// Any but a `Vec` or a slice. An entry of a map is a pair.
    Collection(Collection, Vec<Shown>),
    /// The name of a type that is not looked into, and a number that tells the value from others.
    Opaque(String, String),
    /// Too long to list, or beyond the evaluator.
    Unknown,
}

impl Shown {
    pub(super) fn of(layout: &Layout, model: &Model) -> Self {
        let of = |layout| Self::of(layout, model);
        match layout {
            Layout::Leaf(term, ty) => {
                model.eval(term.unpacked(*ty)).map_or(Self::Unknown, |value| Self::leaf(&value, *ty))
            }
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
            Layout::Char(term) => number(*term, model)
                .and_then(char::from_u32)
                .map_or(Self::Unknown, |letter| Self::Literal(format!("{letter:?}"))),
            Layout::Opaque(term, name) => match model.eval(*term) {
                Some(Value::Int(number)) => Self::Opaque(name.clone(), number.to_string()),
                _ => Self::Unknown,
            },
            Layout::Enum(tag, variants) => match number(*tag, model).and_then(|at: usize| variants.get(at)).map(of) {
                Some(Self::Struct(path, fields)) => Self::Variant(path, fields),
                _ => Self::Unknown,
            },
            Layout::Sequence(kind, entry) => Self::collection(*kind, entry, model, |entry| Self::of(&entry, model)),
            Layout::Map(kind, keys, values) => Self::collection(*kind, keys, model, |key| {
                let index = |term: Term| if term.sort() == Sort::Bool { term.indicator() } else { term };
                let indices: Vec<Term> = key.terms().into_iter().map(index).collect();
                let value = values.map(&mut |array| indices.iter().copied().fold(array, select));
                Self::Tuple(vec![Self::of(&key, model), Self::of(&value, model)])
            }),
        }
    }

    /// `show` gets the layout of each entry.
    fn collection(kind: Collection, entry: &Layout, model: &Model, show: impl Fn(Layout) -> Self) -> Self {
        let length = entry.terms().first().and_then(|array| number(array.length(), model));
        let Some(length) = length.filter(|&length: &usize| length <= LONGEST) else { return Self::Unknown };
        let entries = (0..length).map(|at| show(entry.map(&mut |array| select(array, Term::int(at))))).collect();
        if kind == Collection::Vec { Self::Array(entries) } else { Self::Collection(kind, entries) }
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

fn number<T: TryFrom<BigInt>>(term: Term, model: &Model) -> Option<T> {
    model.eval(term)?.as_int()?.clone().try_into().ok()
}

/// Nothing is folded, for the term is only evaluated.
fn select(array: Term, index: Term) -> Term {
    Term::raw(Op::Select, &[array, index])
}

impl fmt::Display for Shown {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Literal(text) => f.write_str(text),
            Self::Point(node) => write!(f, "{node}"),
            Self::Set(nodes) => write!(f, "{{{}}}", list(nodes)),
            Self::Map(targets) => write!(f, "[{}]", list(targets)),
            Self::Rel(pairs) => write!(f, "{{{}}}", list(pairs.iter().map(|pair| format!("{pair:?}")))),
            Self::Array(entries) => write!(f, "[{}]", list(runs(entries))),
            Self::Collection(Collection::HashMap | Collection::BTreeMap, entries) => {
                let pair = |entry: &Self| match entry {
                    Self::Tuple(pair) if let [key, value] = &pair[..] => format!("{key}: {value}"),
                    _ => entry.to_string(),
                };
                write!(f, "{{{}}}", list(entries.iter().map(pair)))
            }
            Self::Collection(Collection::HashSet | Collection::BTreeSet, members) => write!(f, "{{{}}}", list(members)),
            Self::Collection(_, entries) => write!(f, "[{}]", list(runs(entries))),
            Self::Opaque(name, number) => write!(f, "<{name} #{number}>"),
            Self::Tuple(parts) => write!(f, "({}{})", list(parts), if parts.len() == 1 { "," } else { "" }),
            Self::Option(None) => f.write_str("None"),
            Self::Option(Some(payload)) => write!(f, "Some({payload})"),
            Self::Struct(name, fields) | Self::Variant(name, fields) if fields.is_empty() => f.write_str(name),
            Self::Struct(name, fields) | Self::Variant(name, fields) if fields[0].0 == "0" => {
                write!(f, "{name}({})", list(fields.iter().map(|(_, value)| value)))
            }
            Self::Struct(name, fields) | Self::Variant(name, fields) => {
                write!(f, "{name} {{ {} }}", list(fields.iter().map(|(name, value)| format!("{name}: {value}"))))
            }
            Self::Unknown => f.write_str("?"),
        }
    }
}

fn runs(entries: &[Shown]) -> Vec<String> {
    let written = |run: &[Shown]| match run.len() {
        count @ 4.. if entries.len() > LONGEST_IN_FULL => vec![format!("{}; {count}", run[0])],
        _ => run.iter().map(Shown::to_string).collect(),
    };
    entries.chunk_by(|a, b| a == b).flat_map(written).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ir::{Binding, Var};

    fn list(entries: &[Term]) -> Term {
        let blank = Term::table(Var { id: 0, ty: Type::INDEX }, entries[0]).resized(Term::int(entries.len()));
        entries.iter().zip(0..).fold(blank, |array, (&entry, at)| array.store(Term::int(at), entry))
    }

    fn numbers(entries: &[i32]) -> Term {
        list(&Vec::from_iter(entries.iter().map(|&entry| Term::int(entry))))
    }

    fn leaf(term: Term) -> Layout {
        Layout::Leaf(term, Type::INDEX)
    }

    fn record(name: &str, fields: &[(&str, Term)]) -> Layout {
        let field = |&(name, term): &(&str, Term)| Binding { name: name.to_owned(), layout: leaf(term) };
        Layout::Struct(name.to_owned(), fields.iter().map(field).collect())
    }

    #[test]
    fn each_layout_is_written_as_rust_does() {
        let (rows, payload) = (list(&[numbers(&[1]), numbers(&[2]).resized(Term::int(0))]), numbers(&[3, 4, 5]));
        let flaws = vec![record("E::A", &[]), record("E::B", &[("0", payload)]), record("E::C", &[("at", payload)])];
        let sequence = |kind, entry| Layout::Sequence(kind, Box::new(entry));
        let keys = Layout::Tuple(vec![leaf(numbers(&[1, 0])), leaf(list(&[Term::bool(false), Term::bool(true)]))]);
        let values = leaf(list(&[numbers(&[5, 6]), numbers(&[7, 8])]).resized(Term::int(0)));
        let cases = [
            (sequence(Collection::Vec, leaf(rows)), "[[1], []]"),
            (
                sequence(Collection::VecDeque, Layout::Enum(numbers(&[1, 0, 2]), flaws)),
                "[E::B(3), E::A, E::C { at: 5 }]",
            ),
            (sequence(Collection::HashSet, Layout::Char(numbers(&[97, 10]))), "{'a', '\\n'}"),
            (sequence(Collection::BinaryHeap, record("Id", &[("0", numbers(&[1]))])), "[Id(1)]"),
            (sequence(Collection::Array(99), leaf(numbers(&[0, 7]).resized(Term::int(99)))), "[0, 7, 0; 97]"),
            (Layout::Map(Collection::BTreeMap, Box::new(keys), Box::new(values)), "{(1, false): 7, (0, true): 6}"),
            (Layout::Opaque(Term::int(2), "String".to_owned()), "<String #2>"),
            (Layout::Enum(Term::int(1), vec![record("E::A", &[])]), "?"),
        ];
        for (layout, text) in cases {
            assert_eq!(Shown::of(&layout, &Model::new(1)).to_string(), text);
        }
    }
}
