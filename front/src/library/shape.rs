//! Whether the type of an `impl` in the library covers a type.

use syn::Type;

use super::Entry;
use crate::syntax::{last_name, type_arguments};
use crate::types::{Nature, Trait, Ty};

pub(super) struct Shape<'e> {
    pub entry: &'e Entry,
    /// What each type parameter stands for.
    pub generics: Vec<(String, Ty)>,
    /// For a formula, where references mean nothing.
    pub is_loose: bool,
}

impl Shape<'_> {
    pub fn covers(&mut self, pattern: &Type, ty: &Ty) -> bool {
        let ty = if self.is_loose { ty.referent() } else { ty };
        match (pattern, ty) {
            (Type::Reference(pattern), _) if self.is_loose => self.covers(&pattern.elem, ty),
            (Type::Reference(pattern), Ty::Shared(ty)) => self.covers(&pattern.elem, ty),
            (Type::Slice(pattern), Ty::Slice(entry)) => self.covers(&pattern.elem, entry),
            (Type::Array(pattern), Ty::Array(entry, _)) => self.covers(&pattern.elem, entry),
            (Type::Tuple(pattern), Ty::Tuple(parts)) => {
                self.all(pattern.elems.iter().collect(), parts.iter().collect())
            }
            (Type::Path(pattern), _) => {
                let (name, arguments) = (last_name(&pattern.path), type_arguments(&pattern.path));
                match (name.as_str(), ty) {
                    _ if self.entry.bounds.iter().any(|(parameter, _)| *parameter == name) => self.bind(name, ty),
                    ("Sequence", _) => ty.entry().is_some_and(|entry| self.all(arguments, vec![entry])),
                    ("Collection", _) => ty.listed().is_some_and(|entry| self.all(arguments, vec![entry])),
                    ("Map", _) => ty.keyed().is_some() && self.all(arguments, ty.parts()),
                    ("Vec", Ty::Vec(_)) | ("Option", Ty::Option(_)) => self.all(arguments, ty.parts()),
                    (_, Ty::Standard(kind, _)) => name == format!("{kind:?}") && self.all(arguments, ty.parts()),
                    ("str", Ty::Opaque(opaque)) => opaque.is_str(),
                    ("String", Ty::Opaque(opaque)) => opaque.nature == Nature::Text && !opaque.is_str(),
                    (_, Ty::Bool | Ty::Char | Ty::Int(_) | Ty::Ordering) => name == ty.to_string(),
                    _ => false,
                }
            }
            _ => false,
        }
    }

    pub fn all(&mut self, patterns: Vec<&Type>, types: Vec<&Ty>) -> bool {
        patterns.len() == types.len() && patterns.into_iter().zip(types).all(|(pattern, ty)| self.covers(pattern, ty))
    }

    /// `Integer`, `Signed` and `Unsigned` choose among `impl`s. A trait is checked once the call has been typed.
    fn bind(&mut self, name: String, ty: &Ty) -> bool {
        let holds = |(_, bound): &(String, String)| match (bound.as_str(), ty) {
            ("Signed", Ty::Int(int)) => int.signed,
            ("Unsigned", Ty::Int(int)) => !int.signed,
            ("Signed", Ty::Number) => false,
            ("Integer" | "Signed" | "Unsigned", _) => ty.is_integer(),
            ("Clone", Ty::Mutable(_) | Ty::Slice(_)) => self.is_loose,
            ("Clone", Ty::Opaque(opaque)) => self.is_loose || !opaque.is_str(),
            ("Clone", Ty::Generic(own)) => self.is_loose || own.has(Trait::Clone),
            ("Number", _) => ty.is_number(),
            _ => true,
        };
        let fits = self.entry.bounds.iter().filter(|(parameter, _)| *parameter == name).all(holds);
        self.generics.push((name, ty.clone()));
        fits
    }
}
