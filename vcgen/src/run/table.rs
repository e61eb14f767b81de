//! Arrays that may be known only in part.

use std::rc::Rc;

use super::datum::Datum;
use super::lambda::Closure;
use super::operators::index;
use crate::ir::Type;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Table {
    /// `None` if it is not known.
    pub length: Option<usize>,
    /// The entries from index 0 on. They cover the length, and may go on past it.
    near: Vec<Datum>,
    /// Entries at other indices, such as the values of a map.
    far: Vec<(Datum, Datum)>,
    rest: Rest,
}

/// The entries that a table does not list.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Rest {
    Same(Datum),
    Computed(Rc<Closure>),
}

impl Table {
    pub const UNKNOWN: Self =
        Self { length: None, near: Vec::new(), far: Vec::new(), rest: Rest::Same(Datum::Unknown) };

    pub fn new(entries: Vec<Datum>) -> Self {
        Self { length: Some(entries.len()), near: entries, ..Self::UNKNOWN }
    }

    /// It has the length 0.
    pub fn unlisted(rest: Rest) -> Self {
        Self { length: Some(0), rest, ..Self::UNKNOWN }
    }

    /// A copy of an array, to be changed.
    pub fn of(array: &Datum) -> Self {
        if let Datum::Array(table) = array { Self::clone(table) } else { Self::UNKNOWN }
    }

    pub fn in_range(&self) -> Option<&[Datum]> {
        self.near.get(..self.length?)
    }

    /// Each index that is listed, with its entry.
    pub fn listed(&self) -> impl Iterator<Item = (Datum, &Datum)> {
        let near = self.near.iter().enumerate().map(|(at, entry)| (Datum::Int(at as i128), entry));
        near.chain(self.far.iter().map(|(at, entry)| (at.clone(), entry)))
    }

    /// How many entries a copy takes.
    pub fn weight(&self) -> usize {
        self.near.len() + self.far.len()
    }

    /// The entry, or else how to compute it. The index may stand for many.
    pub fn get(&self, at: &Datum) -> Result<&Datum, &Closure> {
        if let Some(entry) = index(at).and_then(|at| self.near.get(at)) {
            return Ok(entry);
        }
        if at.is_exact() {
            if let Some((_, entry)) = self.far.iter().find(|(listed, _)| listed == at) {
                return Ok(entry);
            }
        } else if self.rest == Self::UNKNOWN.rest || self.listed().any(|(it, _)| it.span().meet(at.span()).is_some()) {
            return Ok(&Datum::Unknown);
        }
        match &self.rest {
            Rest::Same(entry) => Ok(entry),
            Rest::Computed(closure) => Err(closure),
        }
    }

    /// The index is exact.
    pub fn set(&mut self, at: &Datum, entry: Datum) {
        match index(at) {
            Some(at) if at < self.near.len() => self.near[at] = entry,
            position => {
                self.far.retain(|(listed, _)| listed != at);
                match position == Some(self.near.len()) {
                    true => self.near.push(entry),
                    false => self.far.push((at.clone(), entry)),
                }
            }
        }
    }

    /// The first index that [`Self::resize`] needs an entry for.
    pub fn covered(&self) -> usize {
        self.near.len()
    }

    /// `more` are the entries from [`Self::covered`] up to the new length. A sequence forgets how the others are
    /// computed, or a loop would chain all its earlier values to it.
    pub fn resize(&mut self, length: usize, more: Vec<Datum>) {
        self.near.extend(more);
        self.far.retain(|(at, _)| index(at).is_none_or(|at| at >= self.near.len()));
        self.length = Some(length);
        if length > 0 && matches!(self.rest, Rest::Computed(_)) {
            self.rest = Self::UNKNOWN.rest;
        }
    }

    /// See [`Datum::meet`]. The entries are of the type `entry`.
    pub fn meet(&self, other: &Self, entry: Type) -> Option<Self> {
        if self.length.zip(other.length).is_some_and(|(this, that)| this != that) {
            return None;
        }
        let mut both = self.clone();
        for (at, theirs) in other.listed() {
            let own = match self.get(&at) {
                Ok(Datum::Unknown) => &Datum::any(entry),
                Ok(own) => own,
                Err(_) => theirs,
            };
            both.set(&at, own.meet(theirs, entry)?);
        }
        both.length = self.length.or(other.length);
        if both.rest == Self::UNKNOWN.rest {
            both.rest = other.rest.clone();
        }
        Some(both)
    }
}

impl From<Table> for Datum {
    fn from(table: Table) -> Self {
        Self::Array(Rc::new(table))
    }
}

impl Datum {
    /// The part of an array that these indices lead to, as far as that needs no work.
    pub fn at(&self, path: &[Self]) -> &Self {
        path.iter().fold(self, |array, at| match array {
            Self::Array(table) => table.get(at).unwrap_or(&Self::Unknown),
            _ => &Self::Unknown,
        })
    }

    /// The same array with another part there. The indices are exact.
    pub fn with(&self, path: &[Self], part: Self) -> Self {
        let Some((at, inner)) = path.split_first() else { return part };
        let mut table = Table::of(self);
        table.set(at, self.at(&path[..1]).with(inner, part));
        table.into()
    }

    /// What every value that equals this one has too. Equal arrays may differ out of range.
    pub fn up_to_equality(&self) -> Self {
        let Self::Array(table) = self else { return self.clone() };
        table.in_range().map_or(Self::Unknown, |it| Self::array(it.iter().map(Self::up_to_equality).collect()))
    }

    /// The length of the longest array in it.
    pub fn longest(&self) -> usize {
        let Self::Array(table) = self else { return 0 };
        let rows = table.near.iter().chain(table.far.iter().map(|(_, row)| row));
        let rows = rows.take_while(|row| matches!(row, Self::Array(_) | Self::Unknown));
        rows.map(Self::longest).fold(table.length.unwrap_or(0), usize::max)
    }

    /// Adds the integers that it holds, and the indices out of range at which it holds something.
    pub fn gather(&self, numbers: &mut impl Extend<i128>) {
        match self {
            Self::Int(number) => numbers.extend([*number]),
            Self::Array(table) => {
                let far = table.far.iter().flat_map(|(at, entry)| [at, entry]);
                table.in_range().unwrap_or(&table.near).iter().chain(far).for_each(|part| part.gather(numbers));
            }
            _ => {}
        }
    }
}
