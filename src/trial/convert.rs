//! Between the values of a program and [`Data`]. Tuples, options and references are taken apart by generated code.

use std::cmp::Ordering;

use tarski_vcgen::eval::Relation;
use tarski_vcgen::run::trial::LONGEST;

use super::Data;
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

pub fn make_vec<T: Convert>(data: &Data) -> Option<Vec<T>> {
    if let Data::List(entries) = data { entries.iter().map(T::make).collect() } else { None }
}

pub fn show_slice<T: Convert>(entries: &[T]) -> Data {
    if entries.len() <= LONGEST { Data::List(entries.iter().map(T::show).collect()) } else { Data::Unknown }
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

/// A field of a tuple or struct, or the payload of an `Option`.
pub fn part(data: &Data, at: usize) -> Option<&Data> {
    data.parts().get(at).copied()
}

/// A reference that suits any lifetime. The process that makes the calls soon ends.
pub fn lend<'a, T>(value: T) -> &'a mut T {
    Box::leak(Box::new(value))
}

pub fn lend_slice<'a, T>(entries: Vec<T>) -> &'a mut [T] {
    entries.leak()
}
