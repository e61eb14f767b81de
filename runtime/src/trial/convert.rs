//! Between the values of a program and [`Data`]. Whatever has parts is taken apart by generated code.

use alloc::borrow::ToOwned;
pub use alloc::boxed::Box;
use alloc::string::String;
pub use alloc::vec::Vec;
use core::cmp::Ordering;

use super::{Data, Tag};
use crate::{Map, Point, Rel, Set};

/// The verifier knows nothing of a value with more entries, or more nodes.
pub(super) const LONGEST: usize = 1 << 12;
pub(super) const MOST_NODES: usize = 128;

pub trait Convert: Sized {
    /// `None` if the data is of another type, or some part cannot be made here.
    fn make(data: &Data) -> Option<Self>;

    fn show(&self) -> Data;
}

macro_rules! integers {
    ($($ty:ty),*) => {$(
        impl Convert for $ty {
            #[inline]
            fn make(data: &Data) -> Option<Self> {
                data.under(Tag::Int).or(data.under(Tag::Huge))?.parse()
            }

            #[inline]
            fn show(&self) -> Data {
                i128::try_from(*self).map_or(Tag::Huge, |_| Tag::Int).of(Data::word(self))
            }
        }
    )*};
}

integers!(u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize);

impl Convert for bool {
    #[inline]
    fn make(data: &Data) -> Option<Self> {
        data.under(Tag::Bool)?.parse()
    }

    #[inline]
    fn show(&self) -> Data {
        Tag::Bool.of(Data::word(self))
    }
}

impl Convert for char {
    #[inline]
    fn make(data: &Data) -> Option<Self> {
        if let Data::Text(text) = data.under(Tag::Char)? { text.parse().ok() } else { None }
    }

    #[inline]
    fn show(&self) -> Data {
        Tag::Char.of(Data::Text((*self).into()))
    }
}

/// A float is made from its number with a fraction that a function is unlikely to come up with by itself.
macro_rules! floats {
    ($($ty:ty),*) => {$(
        impl Convert for $ty {
            #[inline]
            fn make(data: &Data) -> Option<Self> {
                Some(Self::from(u16::try_from(number_of(data)?).ok()?) + 43.0 / 128.0)
            }

            #[inline]
            fn show(&self) -> Data {
                opaque(stringify!($ty), (self % 1.0 == 43.0 / 128.0).then_some(*self as i128))
            }
        }
    )*};
}

floats!(f32, f64);

impl Convert for Ordering {
    #[inline]
    fn make(data: &Data) -> Option<Self> {
        Some(data.under(Tag::Ordering)?.parse::<i8>()?.cmp(&0))
    }

    #[inline]
    fn show(&self) -> Data {
        Tag::Ordering.of(Data::word(*self as i8))
    }
}

impl Convert for Point {
    #[inline]
    fn make(data: &Data) -> Option<Self> {
        data.under(Tag::Point)?.parse().map(Self::new)
    }

    #[inline]
    fn show(&self) -> Data {
        Tag::Point.of(node(*self))
    }
}

impl Convert for Set {
    #[inline]
    fn make(data: &Data) -> Option<Self> {
        let (size, members) = data.under(Tag::Set)?.two()?;
        let mut set = Self::empty(size.parse()?);
        indices(members)?.into_iter().for_each(|member| set.insert(Point::new(member)));
        Some(set)
    }

    #[inline]
    fn show(&self) -> Data {
        let members = || Data::List(self.iter().map(node).collect());
        on_few_nodes(self.size(), || Tag::Set.of_two(Data::word(self.size()), members()))
    }
}

impl Convert for Map {
    #[inline]
    fn make(data: &Data) -> Option<Self> {
        Some(Self::from_slice(&indices(data.under(Tag::Map)?)?))
    }

    #[inline]
    fn show(&self) -> Data {
        on_few_nodes(self.size(), || Tag::Map.of(Data::List(self.points().map(|x| node(self[x])).collect())))
    }
}

impl Convert for Rel {
    #[inline]
    fn make(data: &Data) -> Option<Self> {
        let (size, pairs) = data.under(Tag::Rel)?.two()?;
        let pairs = pairs.items()?.iter().map(|pair| pair.two().and_then(|(x, y)| x.parse().zip(y.parse())));
        Some(Self::from_edges(size.parse()?, &pairs.collect::<Option<Vec<_>>>()?))
    }

    #[inline]
    fn show(&self) -> Data {
        let row = |x| self.points().filter(move |&y| self.contains(x, y)).map(move |y| Data::pair(node(x), node(y)));
        let pairs = || Data::List(self.points().flat_map(row).collect());
        on_few_nodes(self.size(), || Tag::Rel.of_two(Data::word(self.size()), pairs()))
    }
}

#[inline]
fn node(point: Point) -> Data {
    Data::word(point.index())
}

#[inline]
fn indices(list: &Data) -> Option<Vec<usize>> {
    list.items()?.iter().map(Data::parse).collect()
}

#[inline]
fn on_few_nodes(size: usize, show: impl FnOnce() -> Data) -> Data {
    if size <= MOST_NODES { show() } else { show_unknown() }
}

#[inline]
fn opaque(ty: &str, number: Option<i128>) -> Data {
    Tag::Opaque.of_two(Data::text(ty), Data::or_null(number.map(Data::word)))
}

#[inline]
fn number_of(opaque: &Data) -> Option<i128> {
    opaque.under(Tag::Opaque)?.two()?.1.parse()
}

/// The number of a text has its bytes, each plus one, as digits in base 256.
#[inline]
pub fn make_text(data: &Data) -> Option<String> {
    let (mut rest, mut bytes) = (u128::try_from(number_of(data)?).ok()?, Vec::new());
    while let Some(less) = rest.checked_sub(1) {
        bytes.insert(0, less as u8);
        rest = less >> 8;
    }
    str::from_utf8(&bytes).ok().map(str::to_owned)
}

#[inline]
pub fn show_text(text: &str) -> Data {
    opaque("String", text.bytes().try_fold(0, |high: i128, low| high.checked_mul(256)?.checked_add(1 + low as i128)))
}

pub fn make_all<C: FromIterator<T>, T>(data: &Data, make: impl FnMut(&Data) -> Option<T>) -> Option<C> {
    let entries = data.under(Tag::List).or_else(|| Some(data.under(Tag::Collection)?.two()?.1));
    entries?.items()?.iter().map(make).collect()
}

pub fn make_array<T, const N: usize>(entries: Vec<T>) -> Option<[T; N]> {
    entries.try_into().ok()
}

/// The kind is JSON. A slice and a `Vec` have none.
pub fn show_all<C: IntoIterator>(kind: Option<&str>, entries: C, show: impl FnMut(C::Item) -> Data) -> Data {
    let shown = Vec::from_iter(entries.into_iter().take(LONGEST + 1).map(show));
    match kind.map(Data::read) {
        None if shown.len() <= LONGEST => Tag::List.of(Data::List(shown)),
        Some(Some(kind)) if shown.len() <= LONGEST => Tag::Collection.of_two(kind, Data::List(shown)),
        _ => show_unknown(),
    }
}

#[inline]
pub fn show_opaque(ty: &str) -> Data {
    opaque(ty, None)
}

#[inline]
pub fn show_unknown() -> Data {
    Data::text("Unknown")
}

/// The position of a variant, and its fields.
#[inline]
pub fn variant(data: &Data) -> Option<(usize, &Data)> {
    let (at, fields) = data.under(Tag::Variant)?.two()?;
    Some((at.parse()?, fields))
}

pub fn show_variant<const N: usize>(at: usize, name: &str, fields: [(&str, Data); N]) -> Data {
    Tag::Variant.of_two(Data::word(at), show_struct(name, fields))
}

pub fn show_option<T>(value: &Option<T>, show: impl FnOnce(&T) -> Data) -> Data {
    Tag::Option.of(Data::or_null(value.as_ref().map(show)))
}

pub fn show_tuple<const N: usize>(parts: [Data; N]) -> Data {
    Tag::Tuple.of(Data::List(parts.into()))
}

pub fn show_struct<const N: usize>(name: &str, fields: [(&str, Data); N]) -> Data {
    let fields = fields.map(|(name, value)| Data::pair(Data::text(name), value));
    Tag::Struct.of_two(Data::text(name), Data::List(fields.into()))
}

pub fn list<const N: usize>(parts: [Data; N]) -> Vec<Data> {
    parts.into()
}

/// A field of a tuple or struct, or the payload of an `Option`.
#[inline]
pub fn part(data: &Data, at: usize) -> Option<&Data> {
    match data {
        Data::Tagged(Tag::Tuple, parts) => parts.items()?.get(at),
        Data::Tagged(Tag::Struct, fields) => Some(fields.two()?.1.items()?.get(at)?.two()?.1),
        Data::Tagged(Tag::Option, payload) if at == 0 && !matches!(**payload, Data::Word(_)) => Some(payload),
        _ => None,
    }
}

/// A reference that suits any lifetime. The process that makes the calls soon ends.
pub fn lend<'a, T>(value: T) -> &'a mut T {
    Box::leak(Box::new(value))
}

#[inline]
pub fn lend_text<'a>(text: String) -> &'a mut str {
    text.leak()
}

pub fn lend_slice<'a, T>(entries: Vec<T>) -> &'a mut [T] {
    entries.leak()
}
