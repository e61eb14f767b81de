//! Type parameters, and putting types in their place.
//!
//! A value of a type parameter is a number. A Rust type has finitely many values, so those of one with the laws of
//! `Eq` and `Ord` can be numbered such that both traits are those of the numbers. A proof about numbers therefore holds
//! for each such type. A caller [answers for those laws](crate::model::Context::stand_ins).

use std::fmt;
use std::sync::Arc;

use serde::{Deserialize, Serialize};
use tarski_core::ir::Term;

use super::{Bound, Int, Struct, Trait, Ty, unknown};

/// A type parameter, or an associated type of one.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Generic {
    pub name: String,
    /// For rustc.
    pub spelling: Option<String>,
    pub stand_in: Option<StandIn>,
    /// Of a closure: the types of its arguments, and then that of its result. Of an iterator: that of its items.
    pub signature: Vec<Ty>,
    /// The standard traits that bound it, with those that they imply.
    pub laws: Vec<Trait>,
    pub is_sized: bool,
}

/// What a [`Generic`] is that is no parameter, but takes the place of a type that has no exact model.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum StandIn {
    /// Any type, whose values are seen as numbers.
    Numbers,
    /// Each of these has been checked where it was passed to a function, for that use alone.
    Closure,
    Iterator,
    Range,
}

/// A `where` clause of a method may say more of a parameter than its `impl` does, and does not make it another.
impl PartialEq for Generic {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name && self.signature == other.signature
    }
}

impl Generic {
    fn standing_in(kind: StandIn, name: &str) -> Self {
        let (spelling, signature, laws) = Default::default();
        Self { name: name.to_owned(), spelling, stand_in: Some(kind), signature, laws, is_sized: true }
    }

    pub fn numbers(name: &str, laws: Vec<Trait>) -> Ty {
        Ty::Generic(Arc::new(Self { laws, ..Self::standing_in(StandIn::Numbers, name) }))
    }

    pub fn closure(signature: Vec<Ty>) -> Ty {
        Ty::Generic(Arc::new(Self { signature, ..Self::standing_in(StandIn::Closure, "{closure}") }))
    }

    pub fn iterator(item: Ty) -> Ty {
        Ty::Generic(Arc::new(Self { signature: vec![item], ..Self::standing_in(StandIn::Iterator, "{iterator}") }))
    }

    pub fn range() -> Ty {
        Ty::Generic(Arc::new(Self::standing_in(StandIn::Range, "{range}")))
    }

    pub fn is_stand_in(&self) -> bool {
        self.stand_in.is_some()
    }

    pub fn has(&self, law: Trait) -> bool {
        self.laws.contains(&law)
    }

    /// Whether it has one of the `asked` laws only if unverified code keeps it: the `impl` behind a bound that gives
    /// no laws, or the `clone` of whatever a closure or an iterator holds.
    pub fn needs_code_for(&self, law: Trait, asked: &[Trait]) -> bool {
        let is_copied = self.is_stand_in() && asked.contains(&Trait::Copy) || self.stand_in == Some(StandIn::Range);
        !(self.has(law) || law == Trait::Copy || law == Trait::Clone && is_copied)
    }

    /// The names of the unknown functions for its `==` and its `<` where they have no laws, and for its values.
    pub fn equality(&self) -> String {
        format!("== {}", self.name)
    }

    pub fn order(&self) -> String {
        format!("< {}", self.name)
    }

    pub fn values(&self, krate: &str) -> String {
        format!("value of {} in {krate}", self.name)
    }

    /// Whether it has an `==` that need not be an equivalence.
    pub fn is_lawless(&self) -> bool {
        self.has(Trait::PartialEq) && !self.has(Trait::Eq)
    }
}

/// The length of an array, or the value of a const parameter.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Length {
    Known(u64),
    Named(String),
    /// Not inferred yet.
    Unknown(usize),
}

impl Length {
    pub fn term(&self) -> Term {
        match self {
            Self::Known(length) => Term::int(*length),
            Self::Named(_) => unknown(&self.name(), &[]),
            Self::Unknown(_) => Term::int(0),
        }
    }

    /// That of the unknown value of a const parameter.
    pub fn name(&self) -> String {
        format!("const {self}")
    }

    fn as_type(&self) -> Ty {
        if let Self::Unknown(at) = self { Ty::Unknown(*at) } else { Ty::Const(self.clone()) }
    }

    pub fn of(ty: &Ty) -> Self {
        match ty {
            Ty::Const(length) => length.clone(),
            Ty::Unknown(at) => Self::Unknown(*at),
            _ => Self::Known(0),
        }
    }
}

impl fmt::Display for Length {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Known(length) => length.fmt(f),
            Self::Named(name) => name.fmt(f),
            Self::Unknown(_) => f.write_str("_"),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Form {
    Type,
    Const(Int),
    /// `Self` in a trait, or an `impl Trait` among the parameters of a function.
    Unwritten,
    /// An associated type of an earlier parameter, which counts as a parameter itself.
    Member {
        base: String,
        name: String,
    },
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Variable {
    pub name: String,
    pub form: Form,
    /// It belongs to the `impl` or the trait around a function.
    pub is_outer: bool,
    /// What it stands for.
    pub ty: Ty,
}

impl Variable {
    /// Whether an argument for it stands between `<` and `>`.
    pub fn is_written(&self) -> bool {
        matches!(self.form, Form::Type | Form::Const(_))
    }
}

/// The parameters of a function, with those of its `impl` or trait.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Generics {
    pub variables: Vec<Variable>,
    /// `Self`.
    pub owner: Option<Ty>,
    /// What the `impl` implements.
    pub implemented: Option<Bound>,
    pub bounds: Vec<Bound>,
    /// The `impl` or the trait has more bounds than those.
    pub has_unread_bounds: bool,
}

/// The type for each name of a parameter.
pub type Substitution = Vec<(String, Ty)>;

pub fn substitution(variables: &[Variable], arguments: impl IntoIterator<Item = Ty>) -> Substitution {
    variables.iter().map(|it| it.name.clone()).zip(arguments).collect()
}

impl Generics {
    pub fn is_empty(&self) -> bool {
        self.variables.is_empty()
    }

    pub fn substituted(&self, given: &Substitution) -> Self {
        let change = |ty: &Ty| ty.substituted(given);
        Self {
            variables: self.variables.iter().map(|it| Variable { ty: change(&it.ty), ..it.clone() }).collect(),
            owner: self.owner.as_ref().map(change),
            implemented: self.implemented.as_ref().map(|it| it.map(&change)),
            bounds: self.bounds.iter().map(|it| it.map(&change)).collect(),
            has_unread_bounds: self.has_unread_bounds,
        }
    }

    /// The associated types that are parameters or that a bound gives, each after its type and its name.
    pub fn members(&self) -> Vec<(Ty, String, Ty)> {
        let free = self.variables.iter().filter_map(|it| {
            let Form::Member { base, name } = &it.form else { return None };
            Some((self.variables.iter().find(|it| it.name == *base)?.ty.clone(), name.clone(), it.ty.clone()))
        });
        let bounds = self.bounds.iter().chain(&self.implemented).filter(|it| !it.of.is_callable());
        let bound =
            bounds.flat_map(|it| it.bindings.iter().map(|(name, ty)| (it.subject.clone(), name.clone(), ty.clone())));
        free.chain(bound).collect()
    }

    pub fn bounds_of<'g>(&'g self, ty: &'g Ty) -> impl Iterator<Item = &'g Bound> {
        self.bounds.iter().filter(move |bound| bound.subject == *ty)
    }
}

impl Ty {
    /// Like [`map_parts`](Self::map_parts), but also into a generic struct, and with the length of an array.
    pub fn map_deeply(&self, change: &impl Fn(&Self) -> Self) -> Self {
        match self {
            Self::Array(entry, length) => Self::Array(Box::new(change(entry)), Length::of(&change(&length.as_type()))),
            Self::Struct(def) if !def.variables.is_empty() => {
                let mut def = Struct::clone(def);
                let inside = def.variants.iter_mut().flat_map(|variant| &mut variant.fields);
                let fields = def.fields.iter_mut().chain(inside).map(|(_, ty)| ty);
                fields.chain(def.variables.iter_mut().map(|it| &mut it.ty)).for_each(|ty| *ty = change(ty));
                Self::Struct(Arc::new(def))
            }
            Self::Generic(own) if !own.signature.is_empty() => {
                let signature = own.signature.iter().map(change).collect();
                Self::Generic(Arc::new(Generic { signature, ..Generic::clone(own) }))
            }
            _ => self.map_parts(change),
        }
    }

    /// What stands between its brackets, the length of an array included.
    pub fn arguments(&self) -> Vec<Self> {
        match self {
            Self::Array(entry, length) => vec![(**entry).clone(), length.as_type()],
            Self::Struct(def) => def.variables.iter().map(|it| it.ty.clone()).collect(),
            _ => self.parts().into_iter().cloned().collect(),
        }
    }

    pub fn mentions(&self, wanted: &impl Fn(&Self) -> bool) -> bool {
        wanted(self) || self.arguments().iter().any(|it| it.mentions(wanted))
    }

    /// The name of the parameter that it is.
    pub fn parameter(&self) -> Option<&str> {
        match self {
            Self::Generic(generic) => Some(&generic.name),
            Self::Const(Length::Named(name)) => Some(name),
            _ => None,
        }
    }

    pub fn substituted(&self, given: &Substitution) -> Self {
        match given.iter().find(|(name, _)| self.parameter() == Some(name)) {
            Some((_, ty)) => ty.clone(),
            None => self.map_deeply(&|part| part.substituted(given)),
        }
    }

    /// Whether some types for its parameters make it `actual`. An unknown agrees with anything.
    pub fn covers(&self, actual: &Self, found: &mut Substitution) -> bool {
        match (self.parameter(), self, actual) {
            (Some(name), ..) => match found.iter().find(|(known, _)| known == name) {
                Some((_, known)) => known == actual || [known, actual].iter().any(|it| it.is_vague()),
                None => {
                    found.push((name.to_owned(), actual.clone()));
                    true
                }
            },
            (.., Self::Unknown(_)) => self.is_integer() || matches!(self, Self::Const(_)),
            _ if self.is_built_like(actual) || matches!((self, actual), (Self::Array(..), Self::Array(..))) => {
                self.arguments().iter().zip(actual.arguments()).all(|(own, other)| own.covers(&other, found))
            }
            _ => false,
        }
    }

    /// The same for a value of a formula, which has no references. It takes what it can find.
    pub fn learn_from(&self, actual: &Self, found: &mut Substitution) {
        let (own, actual) = (self.referent(), actual.referent());
        let Some(name) = own.parameter() else {
            return own
                .arguments()
                .iter()
                .zip(actual.arguments())
                .for_each(|(own, other)| own.learn_from(&other, found));
        };
        let is_loose = |ty: &Self| ty.contains(&|part| matches!(part, Self::Number | Self::Never));
        match found.iter_mut().find(|(known, _)| known == name) {
            Some((_, known)) if is_loose(known) && *actual != Self::Never => *known = actual.clone(),
            None if *actual != Self::Never => found.push((name.to_owned(), actual.clone())),
            _ => {}
        }
    }

    /// Whether inference has yet to say what a part of it is.
    pub fn is_vague(&self) -> bool {
        self.mentions(&|part| matches!(part, Self::Unknown(_)))
    }
}
