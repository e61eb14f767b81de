//! Between a value as the compiled function has it, and the variables of its layout.

use super::State;
use super::datum::{Datum, full_row};
use super::operators::index;
use super::table::{Rest, Table};
use super::trial::Data;
use crate::ir::{BigInt, Collection, Layout, Term, Type, Var};

/// What a variable holds where the value has no use for it, as for the payload of a `None`.
#[derive(Clone, Copy, PartialEq)]
pub enum Unused {
    Unknown,
    /// The plainest value of its type.
    Zero,
}

/// The one variable that a part of a layout is made from.
pub fn variable(term: Term) -> Option<Var> {
    term.meaning().as_var().or_else(|| Term::free_vars([term]).pop_first())
}

/// The type of a leaf that lies this many indices deep, once it is unpacked.
pub fn leaf_type(term: Term, shown: Type, depth: usize) -> Type {
    let own = variable(term)
        .filter(|_| depth > 0 && shown.packed() == shown)
        .and_then(|var| (0..depth).try_fold(var.ty, |ty, _| ty.entry()));
    own.unwrap_or(shown)
}

impl State {
    /// The variables of each layout have this value, which must live on the universe.
    pub fn holding<'a>(size: usize, values: impl Iterator<Item = (&'a Layout, &'a Data)>, unused: Unused) -> Self {
        let pairs =
            values.flat_map(|(layout, data)| layout.terms().into_iter().zip(data.columns(layout, size, unused)));
        Self { size, values: pairs.filter_map(|(term, value)| Some((variable(term)?, value))).collect() }
    }
}

impl Data {
    pub fn of(layout: &Layout, state: &State) -> Self {
        Reader { state, path: Vec::new() }.data(layout)
    }

    /// A value for each of the [terms](Layout::terms) of the layout.
    pub(super) fn columns(&self, layout: &Layout, size: usize, unused: Unused) -> Vec<Datum> {
        Writer { size, unused, depth: 0 }.columns(layout, Some(self))
    }
}

struct Reader<'s> {
    state: &'s State,
    /// The indices that lead to the present entry.
    path: Vec<Datum>,
}

impl Reader<'_> {
    fn read(&self, term: Term) -> Datum {
        let whole = variable(term).map_or(Datum::Unknown, |var| self.state.get(var).clone());
        self.path.iter().fold(whole, |array, at| array.entry(at))
    }

    fn at(&self, indices: impl IntoIterator<Item = Datum>) -> Self {
        Self { state: self.state, path: self.path.iter().cloned().chain(indices).collect() }
    }

    fn data(&self, layout: &Layout) -> Data {
        self.known(layout).unwrap_or(Data::Unknown)
    }

    fn known(&self, layout: &Layout) -> Option<Data> {
        let number = |term: &Term| if let Datum::Int(number) = self.read(*term) { Some(number) } else { None };
        Some(match layout {
            Layout::Leaf(term, ty) => leaf(&self.read(*term).unpacked(*ty, self.state.size), *ty)?,
            Layout::Tuple(parts) => Data::Tuple(parts.iter().map(|part| self.data(part)).collect()),
            Layout::Option(some, payload) => {
                let Datum::Bool(some) = self.read(*some) else { return None };
                Data::Option(some.then(|| Box::new(self.data(payload))))
            }
            Layout::Ordering(term) => Data::Ordering(number(term)?.signum() as i8),
            Layout::Struct(name, fields) => {
                Data::Struct(name.clone(), fields.iter().map(|it| (it.name.clone(), self.data(&it.layout))).collect())
            }
            Layout::Char(term) => Data::Char(char::from_u32(number(term)?.try_into().ok()?)?),
            Layout::Opaque(term, name) => Data::Opaque(name.clone(), number(term)),
            Layout::Enum(tag, variants) => {
                let at = index(&self.read(*tag))?;
                Data::Variant(at, Box::new(self.data(variants.get(at)?)))
            }
            Layout::Sequence(kind, entry) => {
                Data::collection(*kind, self.each(entry)?.map(|it| it.data(entry)).collect())
            }
            Layout::Map(kind, keys, values) => {
                let pair = |entry: Self| {
                    let indices = keys.terms().into_iter().map(|term| as_index(entry.read(term)));
                    Data::Tuple(vec![entry.data(keys), self.at(indices).data(values)])
                };
                Data::collection(*kind, self.each(keys)?.map(pair).collect())
            }
        })
    }

    /// A reader for each entry of a sequence.
    fn each(&self, entry: &Layout) -> Option<impl Iterator<Item = Self>> {
        let length = self.read(*entry.terms().first()?).length()?;
        Some((0..length as i128).map(|at| self.at([Datum::Int(at)])))
    }
}

fn as_index(key: Datum) -> Datum {
    if let Datum::Bool(truth) = key { Datum::Int(truth.into()) } else { key }
}

pub(super) fn leaf(value: &Datum, ty: Type) -> Option<Data> {
    Some(match value {
        Datum::Bool(value) => Data::Bool(*value),
        Datum::Int(value) => Data::Int(*value),
        Datum::Wide(value) => Data::Huge(u128::try_from(&**value).ok()?),
        Datum::Array(table) => {
            Data::List(table.in_range()?.iter().map(|it| leaf(it, ty).unwrap_or(Data::Unknown)).collect())
        }
        Datum::Rel(relation) => {
            let (size, nodes) = (relation.size(), 0..relation.size());
            let pairs = |from| relation.row(from).into_iter().map(move |to| (from, to));
            match ty {
                Type::Point => Data::Point(relation.as_point()?),
                Type::Set => Data::Set(size, nodes.filter(|&node| relation.contains(node, 0)).collect()),
                Type::Map => Data::Map(nodes.flat_map(|node| relation.row(node)).collect()),
                _ => Data::Rel(size, nodes.flat_map(pairs).collect()),
            }
        }
        _ => return None,
    })
}

#[derive(Clone, Copy)]
struct Writer {
    size: usize,
    unused: Unused,
    /// How many indices lead to the present entry.
    depth: usize,
}

impl Writer {
    /// `None` stands for a part that is unused.
    fn columns(self, layout: &Layout, data: Option<&Data>) -> Vec<Datum> {
        if data.map_or(self.unused == Unused::Unknown, |data| *data == Data::Unknown) {
            return vec![Datum::Unknown; layout.terms().len()];
        }
        let parts = data.map(Data::parts).unwrap_or_default();
        let each = |layouts: &mut dyn Iterator<Item = &Layout>| {
            layouts.enumerate().flat_map(|(at, part)| self.columns(part, parts.get(at).copied())).collect()
        };
        match layout {
            Layout::Leaf(term, ty) => {
                let value = data.map_or_else(|| self.zero(*term, *ty), |data| self.datum(data));
                vec![if term.sort() == ty.sort() { value } else { value.packed(*ty) }]
            }
            Layout::Ordering(_) | Layout::Char(_) | Layout::Opaque(..) => {
                vec![data.map_or(Datum::Int(0), |data| self.datum(data))]
            }
            Layout::Tuple(layouts) => each(&mut layouts.iter()),
            Layout::Struct(_, fields) => each(&mut fields.iter().map(|field| &field.layout)),
            Layout::Option(_, payload) => {
                [vec![Datum::Bool(!parts.is_empty())], self.columns(payload, parts.first().copied())].concat()
            }
            Layout::Enum(_, variants) => {
                let tag = if let Some(Data::Variant(tag, _)) = data { *tag } else { 0 };
                let fields =
                    variants.iter().enumerate().flat_map(|(at, it)| self.columns(it, data.filter(|_| at == tag)));
                [Datum::Int(tag as i128)].into_iter().chain(fields).collect()
            }
            Layout::Sequence(kind, entry) => {
                // Entries that are compared as a whole must not differ in what they do not use.
                let is_plain = matches!(kind, Collection::Vec | Collection::Array(_) | Collection::VecDeque);
                let inner = Self { unused: if is_plain { self.unused } else { Unused::Zero }, ..self.deeper(1) };
                let length = if let Collection::Array(length) = kind { *length as usize } else { parts.len() };
                let length = length.min(parts.len().max(super::LONGEST));
                transposed(entry, &Vec::from_iter((0..length).map(|at| inner.columns(entry, parts.get(at).copied()))))
            }
            Layout::Map(_, keys, values) => self.map(keys, values, &parts),
        }
    }

    fn map(self, keys: &Layout, values: &Layout, pairs: &[&Data]) -> Vec<Datum> {
        let (width, of_keys) = (keys.terms().len(), Self { unused: Unused::Zero, ..self.deeper(1) });
        let listed = Vec::from_iter(pairs.iter().map(|pair| of_keys.columns(keys, pair.parts().first().copied())));
        let everywhere = |value| (0..width).fold(value, |entry, _| Table::unlisted(Rest::Same(entry)).into());
        let mut tables = Vec::from_iter(self.deeper(width).columns(values, None).into_iter().map(everywhere));
        for (key, pair) in listed.iter().zip(pairs).filter(|(key, _)| key.iter().all(Datum::is_exact)) {
            let path = Vec::from_iter(key.iter().cloned().map(as_index));
            let value = self.deeper(width).columns(values, pair.parts().get(1).copied());
            tables.iter_mut().zip(value).for_each(|(table, part)| *table = table.with(&path, part));
        }
        [transposed(keys, &listed), tables].concat()
    }

    fn deeper(self, indices: usize) -> Self {
        Self { depth: self.depth + indices, ..self }
    }

    fn zero(self, term: Term, shown: Type) -> Datum {
        (&crate::eval::Value::default_of(leaf_type(term, shown, self.depth), self.size)).into()
    }

    fn datum(self, data: &Data) -> Datum {
        let size = self.size;
        match data {
            Data::Bool(value) => Datum::Bool(*value),
            Data::Int(value) | Data::Opaque(_, Some(value)) => Datum::Int(*value),
            Data::Huge(value) => BigInt::from(*value).into(),
            Data::Ordering(sign) => Datum::Int((*sign).into()),
            Data::Char(value) => Datum::Int(u32::from(*value).into()),
            Data::Point(node) => Datum::point(size, *node),
            Data::Set(_, members) => Datum::rows(size, |from| if members.contains(&from) { full_row(size) } else { 0 }),
            Data::Map(targets) => Datum::rows(size, |from| 1 << targets[from]),
            Data::Rel(_, pairs) => {
                Datum::rows(size, |from| pairs.iter().filter(|pair| pair.0 == from).map(|pair| 1u128 << pair.1).sum())
            }
            Data::List(entries) | Data::Collection(_, entries) => {
                Datum::array(entries.iter().map(|entry| self.datum(entry)).collect())
            }
            _ => Datum::Unknown,
        }
    }
}

/// An array for each term of `entry`, from the values of those terms at each index.
fn transposed(entry: &Layout, entries: &[Vec<Datum>]) -> Vec<Datum> {
    (0..entry.terms().len()).map(|at| Datum::array(entries.iter().map(|entry| entry[at].clone()).collect())).collect()
}
