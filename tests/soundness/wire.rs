//! Values as text, between a test and the program that it has built. Both compile this file.

use std::cmp::Ordering;
use std::io::BufRead;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use tarski::{Map, Point, Rel, Set};

/// A truth value is 0 or 1, a set is a list of those, and a relation is a list of its rows. An `Option` is a list of at
/// most one value, and a struct is a list of its fields.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Data {
    Int(i128),
    List(Vec<Data>),
}

impl Data {
    pub fn int(&self) -> i128 {
        if let Self::Int(value) = self { *value } else { panic!("{self} is no number") }
    }

    pub fn items(&self) -> &[Self] {
        if let Self::List(items) = self { items } else { panic!("{self} is no list") }
    }

    pub fn parse(text: &str) -> Self {
        let mut open = vec![Vec::new()];
        for word in text.split_whitespace() {
            let finished = match word {
                "[" => {
                    open.push(Vec::new());
                    continue;
                }
                "]" => Self::List(open.pop().unwrap()),
                _ => Self::Int(word.parse().unwrap()),
            };
            open.last_mut().unwrap().push(finished);
        }
        open.concat().remove(0)
    }
}

impl std::fmt::Display for Data {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let Self::List(items) = self else { return write!(f, "{}", self.int()) };
        f.write_str("[ ")?;
        items.iter().try_for_each(|item| write!(f, "{item} "))?;
        f.write_str("]")
    }
}

impl FromIterator<Data> for Data {
    fn from_iter<T: IntoIterator<Item = Data>>(items: T) -> Self {
        Self::List(items.into_iter().collect())
    }
}

pub trait Wire {
    fn read(data: &Data) -> Self;
    fn data(&self) -> Data;
}

macro_rules! wire {
    ($([$($parameter:ident),*] $ty:ty: |$data:ident| $read:expr, |$value:ident| $write:expr;)*) => {$(
        impl<$($parameter: Wire),*> Wire for $ty {
            fn read($data: &Data) -> Self {
                $read
            }

            fn data(&self) -> Data {
                let $value = self;
                $write
            }
        }
    )*};
}

macro_rules! integers {
    ($($ty:ty)*) => { wire!($([] $ty: |data| data.int() as Self, |value| Data::Int(*value as i128);)*); };
}

integers!(u8 u16 u32 u64 usize i8 i16 i32 i64 isize);

wire! {
    [] (): |_data| (), |_value| Data::List(Vec::new());
    [] bool: |data| data.int() == 1, |value| Data::Int((*value).into());
    [] Ordering: |data| data.int().cmp(&0), |value| Data::Int(*value as i128);
    [T] Vec<T>: |data| data.items().iter().map(T::read).collect(), |value| value.iter().map(T::data).collect();
    [T] Option<T>: |data| data.items().first().map(T::read), |value| value.iter().map(T::data).collect();
    [A, B] (A, B):
        |data| (A::read(&data.items()[0]), B::read(&data.items()[1])),
        |value| Data::List(vec![value.0.data(), value.1.data()]);
    [] Point: |data| Point::new(usize::read(data)), |value| value.index().data();
    [] Map: |data| Map::from_slice(&Vec::read(data)), |value| value.points().map(|x| value[x].data()).collect();
    [] Set: |data| read_set(data), |value| value.points().map(|x| value.contains(x).data()).collect();
    [] Rel: |data| read_relation(data), |value| value.points().map(|x| row(value, x)).collect();
}

fn members(data: &Data) -> impl Iterator<Item = Point> {
    data.items().iter().enumerate().filter(|(_, bit)| bit.int() == 1).map(|(at, _)| Point::new(at))
}

fn read_set(data: &Data) -> Set {
    let mut set = Set::empty(data.items().len());
    members(data).for_each(|x| set.insert(x));
    set
}

fn read_relation(data: &Data) -> Rel {
    let mut relation = Rel::empty(data.items().len());
    for (x, row) in relation.points().zip(data.items()) {
        members(row).for_each(|y| relation.insert(x, y));
    }
    relation
}

fn row(relation: &Rel, x: Point) -> Data {
    relation.points().map(|y| relation.contains(x, y).data()).collect()
}

/// Takes the arguments, and returns them as they are afterwards, followed by the result.
pub type Entry = fn(&[Data]) -> Vec<Data>;

static ROUNDS: AtomicU64 = AtomicU64::new(0);

/// Turns a loop that does not end into a panic, without waiting for a clock.
pub fn count_round() {
    assert!(ROUNDS.fetch_add(1, Relaxed) < 5_000, "too many rounds");
}

/// Answers each line of arguments with a line of results, or with `panic`. Exits if a call hangs.
pub fn serve(entries: &[(&str, Entry)]) {
    static CALLS: AtomicU64 = AtomicU64::new(0);
    let wanted = std::env::args().nth(1).unwrap();
    let entry = entries.iter().find(|entry| entry.0 == wanted).unwrap().1;
    std::panic::set_hook(Box::new(|_| {}));
    std::thread::spawn(|| {
        loop {
            let before = CALLS.load(Relaxed);
            std::thread::sleep(std::time::Duration::from_secs(20));
            if CALLS.load(Relaxed) == before {
                std::process::exit(1);
            }
        }
    });
    for line in std::io::stdin().lock().lines() {
        let arguments = Data::parse(&line.unwrap());
        ROUNDS.store(0, Relaxed);
        CALLS.fetch_add(1, Relaxed);
        let results = std::panic::catch_unwind(|| entry(arguments.items()));
        println!("{}", results.map_or("panic".to_owned(), |all| Data::List(all).to_string()));
    }
}
