//! How counterexamples and tests put a value together from its leaves.

use tarski_core::ir::{Binding, Collection, Layout};

use super::compare::sign;
use super::{Field, Length, Standard, Ty, Value};

impl Value {
    pub fn binding(&self, name: &str) -> Binding {
        Binding { name: name.to_owned(), layout: self.layout() }
    }

    fn layout(&self) -> Layout {
        let value = self.clone().referent();
        let parts = value.split().1;
        let part = |at: usize| Box::new(parts[at].layout());
        let named = |name: String, fields: &[Field]| {
            Layout::Struct(name, fields.iter().map(|field| value.part(field).binding(&field.0)).collect())
        };
        let variants = |prefix: String| {
            let cases = value.ty.cases().into_iter().map(|case| named(format!("{prefix}{}", case.name), &case.fields));
            Layout::Enum(value.term(), cases.collect())
        };
        match &value.ty {
            Ty::Option(_) => Layout::Option(value.term(), part(0)),
            Ty::Ordering if value.term().sort().is_array() => Layout::Ordering(value.term()),
            Ty::Ordering => Layout::Ordering(sign(value.term())),
            Ty::Char => Layout::Char(value.term()),
            Ty::Opaque(opaque) => Layout::Opaque(value.term(), opaque.name.clone()),
            Ty::Struct(def) if def.is_enum() => variants(format!("{}::", def.name)),
            Ty::Struct(def) => named(def.name.clone(), &value.ty.fields()),
            Ty::Standard(kind, _) => match kind.collection() {
                Some(collection) if kind.is_map() => Layout::Map(collection, part(0), part(1)),
                Some(collection) => Layout::Sequence(collection, part(0)),
                None if *kind != Standard::Reverse => variants(String::new()),
                None => named(format!("{kind:?}"), &value.ty.fields()),
            },
            Ty::Array(_, Length::Known(length)) => Layout::Sequence(Collection::Array(*length), part(0)),
            Ty::Array(..) => Layout::Sequence(Collection::Vec, part(0)),
            Ty::Generic(_) => Layout::Opaque(value.term(), value.ty.to_string()),
            Ty::Vec(entry) | Ty::Slice(entry) if !entry.is_integer() && **entry != Ty::Bool => {
                Layout::Sequence(Collection::Vec, part(0))
            }
            ty => match (ty, ty.leaves().first()) {
                (Ty::Tuple(_), _) | (_, None) => Layout::Tuple(parts.iter().map(Self::layout).collect()),
                (_, Some(&(_, ty))) => Layout::Leaf(value.term(), ty),
            },
        }
    }
}
