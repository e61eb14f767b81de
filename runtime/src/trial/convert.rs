//! Between the values of a program and [`Data`]. Whatever has parts is taken apart by generated code.

use std::cmp::Ordering;
pub use std::cmp::Reverse;
pub use std::collections::{BTreeMap, BTreeSet, BinaryHeap, HashMap, HashSet, VecDeque};
pub use std::vec::Vec;

use tarski_vcgen::eval::Relation;
use tarski_vcgen::run::trial::LONGEST;

use super::{Collection, Data};
use crate::{Map, Point, Rel, Set};

pub trait Convert: Sized {
    /// `None` if the data is of another type, or some part cannot be made here.
    fn make(data: &Data) -> Option<Self>;

    fn show(&self) -> Data;
}

macro_rules! integers {
    ($($ty:ty),*) => {$(
        impl Convert for $ty {
            fn make(data: &Data) -> Option<Self> {
                match *data {
                    Data::Int(value) => value.try_into().ok(),
                    Data::Huge(value) => value.try_into().ok(),
                    _ => None,
                }
            }

            fn show(&self) -> Data {
                i128::try_from(*self).map_or(Data::Huge(*self as u128), Data::Int)
            }
        }
    )*};
}

integers!(u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize);

impl Convert for bool {
    fn make(data: &Data) -> Option<Self> {
        if let Data::Bool(value) = *data { Some(value) } else { None }
    }

    fn show(&self) -> Data {
        Data::Bool(*self)
    }
}

impl Convert for char {
    fn make(data: &Data) -> Option<Self> {
        if let Data::Char(value) = *data { Some(value) } else { None }
    }

    fn show(&self) -> Data {
        Data::Char(*self)
    }
}

/// A float is made from its number with a fraction that a function is unlikely to come up with by itself.
macro_rules! floats {
    ($($ty:ty),*) => {$(
        impl Convert for $ty {
            fn make(data: &Data) -> Option<Self> {
                let Data::Opaque(_, Some(number)) = *data else { return None };
                Some(Self::from(u16::try_from(number).ok()?) + 43.0 / 128.0)
            }

            fn show(&self) -> Data {
                Data::Opaque(stringify!($ty).to_owned(), (self.fract() == 43.0 / 128.0).then_some(*self as i128))
            }
        }
    )*};
}

floats!(f32, f64);

impl Convert for Ordering {
    fn make(data: &Data) -> Option<Self> {
        if let Data::Ordering(sign) = data { Some(sign.cmp(&0)) } else { None }
    }

    fn show(&self) -> Data {
        Data::Ordering(*self as i8)
    }
}

impl Convert for Point {
    fn make(data: &Data) -> Option<Self> {
        if let Data::Point(node) = *data { Some(Self::new(node)) } else { None }
    }

    fn show(&self) -> Data {
        Data::Point(self.index())
    }
}

impl Convert for Set {
    fn make(data: &Data) -> Option<Self> {
        let Data::Set(size, members) = data else { return None };
        let mut set = Self::empty(*size);
        members.iter().for_each(|&member| set.insert(Point::new(member)));
        Some(set)
    }

    fn show(&self) -> Data {
        on_few_nodes(self.size(), || Data::Set(self.size(), self.iter().map(Point::index).collect()))
    }
}

impl Convert for Map {
    fn make(data: &Data) -> Option<Self> {
        if let Data::Map(targets) = data { Some(Self::from_slice(targets)) } else { None }
    }

    fn show(&self) -> Data {
        on_few_nodes(self.size(), || Data::Map(self.points().map(|x| self[x].index()).collect()))
    }
}

impl Convert for Rel {
    fn make(data: &Data) -> Option<Self> {
        if let Data::Rel(size, pairs) = data { Some(Self::from_edges(*size, pairs)) } else { None }
    }

    fn show(&self) -> Data {
        let row = |x: Point| self.points().filter(move |&y| self.contains(x, y)).map(move |y| (x.index(), y.index()));
        on_few_nodes(self.size(), || Data::Rel(self.size(), self.points().flat_map(row).collect()))
    }
}

fn on_few_nodes(size: usize, show: impl FnOnce() -> Data) -> Data {
    if size <= Relation::LARGEST { show() } else { Data::Unknown }
}

pub fn make_all<C: FromIterator<T>, T>(data: &Data, make: impl FnMut(&Data) -> Option<T>) -> Option<C> {
    data.parts().into_iter().map(make).collect()
}

pub fn make_array<T, const N: usize>(entries: Vec<T>) -> Option<[T; N]> {
    entries.try_into().ok()
}

pub fn show_all<C: IntoIterator>(kind: Collection, entries: C, show: impl FnMut(C::Item) -> Data) -> Data {
    let shown = Vec::from_iter(entries.into_iter().take(LONGEST + 1).map(show));
    if shown.len() <= LONGEST { Data::collection(kind, shown) } else { Data::Unknown }
}

pub fn show_opaque(ty: &str) -> Data {
    Data::Opaque(ty.to_owned(), None)
}

/// The position of a variant, and its fields.
pub fn variant(data: &Data) -> Option<(usize, &Data)> {
    if let Data::Variant(at, fields) = data { Some((*at, fields)) } else { None }
}

pub fn show_variant<const N: usize>(at: usize, name: &str, fields: [(&str, Data); N]) -> Data {
    Data::Variant(at, Box::new(show_struct(name, fields)))
}

pub fn show_option<T>(value: &Option<T>, show: impl FnOnce(&T) -> Data) -> Data {
    Data::Option(value.as_ref().map(|payload| Box::new(show(payload))))
}

pub fn show_struct<const N: usize>(name: &str, fields: [(&str, Data); N]) -> Data {
    Data::Struct(name.to_owned(), fields.map(|(name, value)| (name.to_owned(), value)).into())
}

pub fn list<const N: usize>(parts: [Data; N]) -> Vec<Data> {
    parts.into()
}

/// A field of a tuple, struct or variant, or the payload of an `Option`.
pub fn part(data: &Data, at: usize) -> Option<&Data> {
    data.parts().get(at).copied()
}

/// A reference that suits any lifetime. The process that makes the calls soon ends.
pub fn lend<'a, T>(value: T) -> &'a mut T {
    Box::leak(Box::new(value))
}

pub fn lend_text<'a>(text: String) -> &'a mut str {
    text.leak()
}

pub fn lend_slice<'a, T>(entries: Vec<T>) -> &'a mut [T] {
    entries.leak()
}
