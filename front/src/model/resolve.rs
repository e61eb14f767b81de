//! From written types to [`Ty`].
//!
//! With [`constants`](super::constants) and [`functions`](super::functions), this is all that lowering sees of the
//! module tree. Each use of a name in the item is confirmed as it is resolved. What is read from a definition is
//! covered by the confirmation of the name that has led to it.

use std::sync::Arc;

use quote::ToTokens;
use syn::spanned::Spanned;
use syn::{Path, Type};

use super::Context;
use crate::error::{Error, Result, all, fail};
use crate::names::{DeclId, HOLE, Kind, Meaning, Namespace};
use crate::registry::Answer;
use crate::syntax::paths::{Name, is_capital};
use crate::syntax::{last_name, name_of, path_text, prefix, type_arguments};
use crate::types::{Exported, Int, PASSED_ON, Standard, Struct, Ty, is_built_in};

/// How deeply aliases, structs and constants may be defined by one another.
const DEEPEST: usize = 32;
/// How many variables one value may need.
const MOST_LEAVES: usize = 256;

/// How many indices may lead to one of them.
const MOST_LEVELS: u8 = 4;

/// What the name of a type has been found to mean.
pub(super) enum Found {
    Declared(DeclId),
    /// A struct of another crate, whose contracts have arrived.
    Foreign(Arc<Struct>),
    /// By its real name.
    Other(String),
}

impl Context<'_> {
    /// The meaning of a written type, which rustc is asked to confirm.
    pub fn written(&mut self, ty: &Type) -> Result<Ty> {
        match self.modelled(ty) {
            Err(Error::At(cause)) if self.is_lenient && !matches!(ty, Type::Reference(_) | Type::ImplTrait(_)) => {
                Ok(self.opaque(ty, Some(cause.to_string())))
            }
            meaning => meaning,
        }
    }

    fn modelled(&mut self, ty: &Type) -> Result<Ty> {
        let meaning = match ty {
            Type::Paren(inner) => return self.written(&inner.elem),
            Type::Infer(_) => self.infer.any(),
            Type::Tuple(parts) => Ty::Tuple(all(parts.elems.iter().map(|part| self.written(part)))?),
            Type::Reference(to) if to.mutability.is_some() => self.written(&to.elem)?.mutable(),
            Type::Reference(to) => self.written(&to.elem)?.shared(),
            Type::Slice(slice) => self.written(&slice.elem)?.slice(),
            Type::Array(array) => Ty::Array(Box::new(self.written(&array.elem)?), self.array_length(&array.len)?),
            Type::Path(syn::TypePath { qself: Some(base), path, .. }) => self.qualified_type(ty, &base.ty, path)?,
            Type::Path(named) => self.named_type(&named.path)?,
            Type::Macro(_) => return fail(ty, "Tarski does not expand macros; write this type out"),
            _ => self.opaque(ty, None),
        };
        // The library's own signatures hand out `&mut` references in tuples and options.
        if self.scope.is_some() {
            self.check_shape(ty, &meaning)?;
        }
        Ok(meaning)
    }

    /// Refuses a type that has no representation.
    pub fn check_shape(&mut self, at: &dyn ToTokens, ty: &Ty) -> Result<()> {
        let ty = self.infer.resolve(ty);
        if ty.parts().is_empty() {
            return Ok(());
        } else if self.may_lend
            && self.reading.is_empty()
            && matches!(ty, Ty::Option(_) | Ty::Tuple(_))
            && ty.has_borrow()
        {
            return ty.parts().into_iter().try_for_each(|part| self.check_shape(at, part));
        } else if ty.parts().into_iter().any(Ty::has_borrow) {
            return fail(at, "a `&mut` reference cannot be put inside another value; pass it on its own");
        } else if ty.width() > MOST_LEAVES {
            return fail(at, format!("a type may have at most {MOST_LEAVES} parts; pass the parts that are needed"));
        } else if ty.leaves().iter().any(|(_, leaf)| leaf.sort().depth() > MOST_LEVELS) {
            return fail(at, format!("collections may nest at most {MOST_LEVELS} deep, counting each part of a key"));
        }
        self.check_contents(at, &ty)
    }

    fn check_contents(&mut self, at: &dyn ToTokens, ty: &Ty) -> Result<()> {
        if ty.listed().is_some_and(|entry| entry.width() == 0 && *entry != Ty::Broken) {
            return fail(at, format!("`{ty}` is not supported, for its entries hold nothing; use a number"));
        }
        if let (Ty::Standard(kind, _), Some(key)) = (ty, ty.listed()) {
            kind.needs().iter().try_for_each(|&needed| self.require(at, key, needed))?;
        }
        let is_read = |part: &&Ty| !matches!(part, Ty::Struct(_));
        ty.parts().into_iter().filter(is_read).try_for_each(|part| self.check_contents(at, part))
    }

    /// What a generic parameter stands for.
    pub fn generic(&self, path: &Path) -> Option<Ty> {
        self.generics.iter().rfind(|(name, _)| path.is_ident(name)).map(|(_, ty)| ty.clone())
    }

    pub fn named_type(&mut self, path: &Path) -> Result<Ty> {
        if let Some(ty) = self.generic(path) {
            return Ok(ty);
        } else if path.is_ident("Self")
            && self.reading.is_empty()
            && let Some(ty) = self.own_type()?
        {
            return Ok(ty);
        } else if let Some(ty) = self.member_type(path)? {
            return Ok(ty);
        } else if let Some(ty) = self.described_type(path)? {
            return Ok(ty);
        }
        // A name that has been resolved in this scope has been confirmed there too.
        let name = path.get_ident().filter(|_| self.reading.is_empty()).map(name_of);
        if let Some(ty) = name.as_ref().and_then(|name| self.confirm.types.get(name)) {
            return Ok(ty.clone());
        }
        let ty = match self.find_type(path)? {
            Found::Declared(id) if self.env.registry.tree.is_generic_data(id) => return self.generic_type(path, id),
            Found::Declared(id) => self.declared_type(path, id)?,
            Found::Foreign(def) if !def.variables.is_empty() => return self.applied_type(path, &def),
            Found::Foreign(def) => Ty::Struct(def),
            Found::Other(name) => match name.as_str() {
                "bool" => Ty::Bool,
                "Point" => Ty::Point,
                "Set" => Ty::Set,
                "Map" => Ty::Map,
                "Rel" => Ty::Rel,
                "Ordering" => Ty::Ordering,
                HOLE => return fail(path, "an argument of a macro gives this type; write it out in the macro"),
                _ if let Some(int) = Int::named(&name, self.env.pointer_bits()) => Ty::Int(int),
                "char" if self.is_standard(path, &name) => Ty::Char,
                _ => return self.standard_type(path, &name),
            },
        };
        if !ty.foreign_parts().is_empty() && matches!(ty, Ty::Opaque(_)) {
            return Ok(ty);
        }
        if self.reading.is_empty() {
            self.confirm.ty(path, &ty);
            self.confirm.types.extend(name.filter(|_| self.scope.is_some()).map(|name| (name, ty.clone())));
        }
        Ok(ty)
    }

    /// `Self`. The type of the `impl` of a trait is read wherever it is used, so that rustc has a name for it there.
    fn own_type(&mut self) -> Result<Option<Ty>> {
        let item = &self.env.registry[self.env.entry].item;
        match (&self.env.owner, item.self_type().filter(|_| self.scope.is_some())) {
            (Some((_, Ty::Broken)), _) => Err(Error::Elsewhere),
            (Some((_, ty)), _) if item.implements.is_none() => Ok(Some(ty.clone())),
            (known, Some(written)) if !item.is_plain() => match self.written(&written)? {
                ty if known.as_ref().is_none_or(|(_, known)| *known == ty) => Ok(Some(ty)),
                _ => fail(written, "an item of the body hides this type; rename it"),
            },
            _ => Ok(None),
        }
    }

    /// The type in a path `Type::item`, unless what stands before the item is a module.
    pub fn owner_in(&mut self, path: &Path) -> Result<Option<Ty>> {
        let Some(owner) = prefix(path) else { return Ok(None) };
        if self.names_a_type(&owner) { self.named_type(&owner).map(Some) } else { Ok(None) }
    }

    pub(super) fn names_a_type(&self, path: &Path) -> bool {
        match self.meaning(path, Namespace::Type) {
            _ if self.generic(path).is_some() => true,
            Meaning::Module(_) => false,
            Meaning::Decl(_) => true,
            _ => {
                Some(self.real_name(path, Namespace::Type)).is_some_and(|name| is_capital(&name) || is_built_in(&name))
            }
        }
    }

    pub fn meaning(&self, path: &Path, namespace: Namespace) -> Meaning {
        let unbound = || Meaning::Unbound { name: last_name(path), globs: Vec::new() };
        self.scope.map_or_else(unbound, |scope| self.env.registry.resolve(scope, path, namespace))
    }

    fn real_name(&self, path: &Path, namespace: Namespace) -> String {
        let tree = &self.env.registry.tree;
        self.scope.map_or_else(|| last_name(path), |scope| tree.real_name(scope, &Name::of(path), namespace))
    }

    /// The real name of a value or a function that this crate does not declare, such as `Some` or `swap`.
    pub fn library_name(&self, path: &Path) -> Option<String> {
        let is_own = match self.meaning(path, Namespace::Value) {
            Meaning::Decl(_) => true,
            Meaning::Member(owner, _) => !matches!(self.env.registry.tree[owner].kind, Kind::Alias(_)),
            _ => false,
        };
        (!is_own).then(|| self.real_name(path, Namespace::Value))
    }

    /// Whether a path leads to no declaration, and has this real name.
    pub fn is_library_type(&self, path: &Path, name: &str) -> bool {
        matches!(self.find_type(path), Ok(Found::Other(found)) if found == name)
    }

    /// Whether no declaration and no import gives a meaning to the name of a value.
    pub fn is_unbound(&self, path: &Path) -> bool {
        matches!(self.meaning(path, Namespace::Value), Meaning::Unbound { .. })
    }

    /// Whether a path leads to another crate.
    pub fn is_outside(&self, path: &Path) -> bool {
        let is_of_the_prelude = ["drop", "size_of"].iter().any(|name| path.is_ident(name));
        match self.meaning(path, Namespace::Value) {
            Meaning::Unbound { .. } => is_of_the_prelude,
            meaning => matches!(meaning, Meaning::Outside(_)),
        }
    }

    /// What rustc has said of a name.
    pub(super) fn answer(&self, path: &Path, namespace: Namespace) -> Result<Option<Answer>> {
        let registry = self.env.registry;
        match self.scope.and_then(|scope| registry.answer(self.env.entry, scope, &Name::of(path), namespace)) {
            Some(Answer::Unreadable) => {
                fail(path, format!("`{}` was verified by another version of Tarski; use one version", path_text(path)))
            }
            answer => Ok(answer.cloned()),
        }
    }

    pub(super) fn find_type(&self, path: &Path) -> Result<Found> {
        let (registry, name) = (self.env.registry, self.real_name(path, Namespace::Type));
        let Some(scope) = self.scope else { return Ok(Found::Other(name)) };
        if path.is_ident("Self") {
            let own = match self.reading.last() {
                Some(&id) => registry.tree.header(id).map_or(Some(id), |it| registry.tree.nominal(scope, &it.self_ty)),
                None => {
                    let entry = &registry[self.env.entry];
                    entry
                        .owner
                        .or_else(|| registry.tree.nominal(entry.location.scope, &entry.item.implements.as_ref()?.1))
                }
            };
            return Ok(own.map_or(Found::Other(name), Found::Declared));
        }
        let has_no_macro = match self.meaning(path, Namespace::Type) {
            Meaning::Decl(id) => registry.family_of(id).is_some_and(|it| registry.would_be_ambiguous(it.home)),
            _ => false,
        };
        match &self.answer(path, Namespace::Type)?.filter(|_| !has_no_macro) {
            Some(Answer::Own(entry)) if let Some(owner) = registry[*entry].owner => return Ok(Found::Declared(owner)),
            Some(Answer::Foreign(export)) if let Exported::Struct(def) = &export.item => {
                return Ok(Found::Foreign(def.clone()));
            }
            _ => {}
        }
        let written = Name::of(path);
        let declared = match registry.tree.resolve_fully(scope, &written, Namespace::Type) {
            Meaning::Decl(id) => Some(id),
            _ if is_built_in(&name) => None,
            _ => registry.tree.guess(scope, &written, Namespace::Type),
        };
        Ok(declared.map_or(Found::Other(name), Found::Declared))
    }

    /// Whether a name that no declaration has is taken for the standard library's.
    pub(super) fn is_standard(&self, path: &Path, name: &str) -> bool {
        match self.meaning(path, Namespace::Type) {
            Meaning::Outside(steps) if !PASSED_ON.contains(&name) => {
                let is_alias = name == "Result" && !steps.iter().any(|step| step == "result");
                ["std", "core", "alloc"].contains(&steps[0].as_str()) && !is_alias
            }
            _ => true,
        }
    }

    /// A generic type of the standard library, or else an opaque one.
    fn standard_type(&mut self, path: &Path, name: &str) -> Result<Ty> {
        if name == "Box" && self.is_standard(path, name) {
            return self.boxed(path);
        }
        let shape = match (name, Standard::named(name)) {
            ("Vec", _) => Some(Ty::Never.vec()),
            ("Option", _) => Some(Ty::Never.option()),
            (_, kind) => kind.map(|kind| Ty::Standard(kind, vec![Ty::Never; kind.arity()])),
        };
        let given = type_arguments(path);
        let fits = |shape: &Ty| given.is_empty() || given.len() == shape.parts().len();
        let Some(shape) = shape.filter(|shape| fits(shape) && self.is_standard(path, name)) else {
            return Ok(self.opaque(&syn::parse_quote!(#path), None));
        };
        let mut given = all(given.into_iter().map(|argument| self.written(argument)))?.into_iter();
        if self.reading.is_empty() {
            self.confirm.generic(path, &shape);
        }
        Ok(shape.map_parts(|_| given.next().unwrap_or_else(|| self.infer.any())))
    }

    /// A `Box` of a type that is recursive, or not modelled, is opaque as a whole.
    fn boxed(&mut self, path: &Path) -> Result<Ty> {
        let (whole, tree) = (syn::parse_quote!(#path), &self.env.registry.tree);
        let held = match type_arguments(path)[..] {
            _ if self.scope.is_some_and(|scope| tree.may_hold_drop(path.to_token_stream(), scope)) => None,
            [] => Some(self.infer.any()),
            [only] => self.written(only).ok(),
            _ => None,
        };
        let is_cut = |ty: &Ty| matches!(ty, Ty::Opaque(it) if it.reason.is_some());
        match held {
            Some(Ty::Opaque(held)) if held.reason.is_none() && (held.spelling.is_none() || held.is_str()) => {
                Ok(self.opaque(&whole, None))
            }
            Some(held) if !held.contains(&is_cut) && !held.contains(&Ty::is_relation) && !held.has_borrow() => {
                if self.reading.is_empty() {
                    self.confirm.generic(path, &Ty::Boxed(Box::new(Ty::Never)));
                }
                Ok(Ty::Boxed(Box::new(held)))
            }
            _ => Ok(self.opaque(&whole, Some("what it holds is recursive, or is not modelled".to_owned()))),
        }
    }

    /// Reads the definition behind a name, in the scope of that definition. Errors are put at the name.
    pub fn read<T>(&mut self, name: &Path, id: DeclId, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.reading.contains(&id) {
            return circular(name);
        } else if self.reading.len() >= DEEPEST {
            return fail(name, format!("definitions may depend on one another at most {DEEPEST} deep"));
        } else if self.reading.is_empty() {
            self.anchor = Some((name.span(), self.scope));
        }
        self.reading.push(id);
        let outer = self.scope.replace(self.env.registry.tree[id].scope);
        let generics = std::mem::take(&mut self.generics);
        let result = read(self);
        (self.scope, self.generics) = (outer, generics);
        self.reading.pop();
        result.map_err(|error| retold(error, name, ""))
    }
}

pub(super) fn circular<T>(name: &Path) -> Result<T> {
    fail(
        name,
        format!(
            "`{}` is defined in terms of itself, which is not supported in verified code; use indices for links",
            path_text(name)
        ),
    )
}

/// The same errors at another place, each after some words.
pub fn retold(error: Error, at: &dyn ToTokens, words: &str) -> Error {
    let Error::At(causes) = error else { return error };
    all::<()>(causes.into_iter().map(|cause| fail(at, format!("{words}{cause}")))).err().unwrap_or(Error::Elsewhere)
}
