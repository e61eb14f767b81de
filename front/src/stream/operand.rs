//! What an expression yields: a value, or something that no variable can hold and that is known as it is lowered.

use tarski_core::ir::{Term, Var};

use super::Stream;
use crate::types::{Opaque, Place, Ty, Value, is_scratch};

#[derive(Clone)]
pub enum Operand {
    Value(Value),
    /// A `&mut` reference.
    Borrow(Place),
    /// A tuple with a `&mut` reference in it.
    Tuple(Vec<Operand>),
    /// Whether an `Option` with a `&mut` reference in it is `Some`, and its payload.
    Optional(Term, Box<Operand>),
    Stream(Box<Stream>),
    /// What `entry` gives: a map and a key.
    Slot(Place, Value),
}

impl From<Value> for Operand {
    fn from(value: Value) -> Self {
        Self::Value(value)
    }
}

impl From<Stream> for Operand {
    fn from(stream: Stream) -> Self {
        Self::Stream(Box::new(stream))
    }
}

impl Operand {
    pub fn tuple(parts: Vec<Self>) -> Self {
        match parts.iter().all(|part| matches!(part, Self::Value(_))) {
            true => Value::tuple(parts.iter().map(Self::value).collect()).into(),
            false => Self::Tuple(parts),
        }
    }

    /// Its type, with what each `&mut` reference points to now.
    pub fn value(&self) -> Value {
        match self {
            Self::Value(value) => value.clone(),
            Self::Borrow(place) => place.read().typed(place.ty.clone().mutable()),
            Self::Tuple(parts) => Value::tuple(parts.iter().map(Self::value).collect()),
            Self::Optional(is_some, payload) => payload.value().some_if(*is_some),
            Self::Stream(_) => Value::new(Opaque::unknown("impl Iterator"), Term::int(0)),
            Self::Slot(..) => Value::new(Opaque::unknown("Entry"), Term::int(0)),
        }
    }

    /// A shared reference to it, through which nothing can be changed.
    pub fn shared(&self) -> Value {
        fn frozen(ty: &Ty) -> Ty {
            if let Ty::Mutable(referent) = ty { frozen(referent).shared() } else { ty.map_parts(frozen) }
        }
        let value = self.value();
        Value { ty: frozen(&value.ty).shared(), ..value }
    }

    /// Changes each term. A `&mut` reference keeps pointing into the same variables.
    pub fn map(&self, change: &mut dyn FnMut(Term) -> Term) -> Self {
        match self {
            Self::Value(value) => Self::Value(value.map(change)),
            Self::Borrow(place) => Self::Borrow(place.map(change)),
            Self::Tuple(parts) => Self::Tuple(parts.iter().map(|part| part.map(change)).collect()),
            Self::Optional(is_some, payload) => Self::Optional(change(*is_some), Box::new(payload.map(change))),
            Self::Stream(stream) => stream.map(change).into(),
            Self::Slot(place, key) => Self::Slot(place.map(change), key.map(change)),
        }
    }

    /// The variables of the program that its terms read.
    pub fn reads(&self) -> Vec<Var> {
        let mut terms = Vec::new();
        self.map(&mut |term| *terms.push_mut(term));
        Term::free_vars(terms).into_iter().filter(|&var| !is_scratch(var)).collect()
    }
}
