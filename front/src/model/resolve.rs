//! From written types to [`Ty`].

use std::sync::Arc;

use quote::ToTokens;
use syn::{GenericArgument, ItemStruct, Path, PathArguments, Type};

use super::{Context, Export, Int, Struct, Ty};
use crate::error::{Error, Result, fail};
use crate::syntax::{last_name, name_of, path_text, prefix, sources};

/// How deeply aliases, structs and constants may be defined by one another.
const DEEPEST: u32 = 8;
/// How many variables one value may need.
const MOST_LEAVES: usize = 256;

const SUPPORTED: &str = "use `Point`, `Set`, `Map`, `Rel`, integers, `bool`, slices and `Vec`s of integers or `bool`, \
                         tuples, `Option`, `Ordering`, or a struct of these";

impl Context<'_> {
    /// The meaning of a written type, which rustc is asked to confirm.
    pub fn written(&mut self, ty: &Type) -> Result<Ty> {
        let meaning = self.meaning(ty, true)?;
        if meaning.leaves().len() > MOST_LEAVES {
            return fail(ty, format!("a type may have at most {MOST_LEAVES} parts"));
        }
        Ok(meaning)
    }

    /// `here` is false for a type that was read from a definition elsewhere, whose names may not be in scope.
    pub(super) fn meaning(&mut self, ty: &Type, here: bool) -> Result<Ty> {
        let meaning = match ty {
            Type::Paren(inner) => return self.meaning(&inner.elem, here),
            Type::Infer(_) => self.infer.any(),
            Type::Tuple(parts) => {
                Ty::Tuple(parts.elems.iter().map(|part| self.meaning(part, here)).collect::<Result<_>>()?)
            }
            Type::Reference(to) if to.mutability.is_some() => self.meaning(&to.elem, here)?.mutable(),
            Type::Reference(to) => self.meaning(&to.elem, here)?.shared(),
            Type::Slice(slice) => Ty::Slice(Box::new(self.meaning(&slice.elem, here)?)),
            Type::Path(named) if named.qself.is_none() => self.named_type(&named.path, here)?,
            _ => return fail(ty, format!("this type is not supported in verified code; {SUPPORTED}")),
        };
        self.check_shape(ty, &meaning)?;
        Ok(meaning)
    }

    /// Refuses a type that has no representation.
    pub fn check_shape(&self, at: impl ToTokens, ty: &Ty) -> Result<()> {
        let ty = self.infer.resolve(ty);
        if ty.contains(&|part| part.entry().is_some_and(|entry| !entry.is_integer() && *entry != Ty::Bool)) {
            return fail(at, format!("`{ty}` is not supported: a slice or `Vec` must hold integers or `bool`"));
        }
        if ty.parts().iter().any(|part| part.contains(&|part| matches!(part, Ty::Mutable(_)))) {
            return fail(at, "a `&mut` reference cannot be put inside another value; pass it on its own");
        }
        Ok(())
    }

    pub fn named_type(&mut self, path: &Path, here: bool) -> Result<Ty> {
        let name = last_name(path);
        if let Some((written, def)) = &self.env.owner
            && (path.is_ident("Self") || path_text(path) == path_text(written))
        {
            self.confirm.name_struct(written, def);
            return Ok(Ty::Struct(def.clone()));
        }
        let ty = match name.as_str() {
            "bool" => Ty::Bool,
            "Point" => Ty::Point,
            "Set" => Ty::Set,
            "Map" => Ty::Map,
            "Rel" => Ty::Rel,
            "Ordering" => Ty::Ordering,
            "Vec" | "Option" => {
                let inner = self.argument(path, here)?;
                if here {
                    self.confirm.generic(path, &name);
                }
                return Ok(if name == "Vec" { inner.vec() } else { inner.option() });
            }
            _ => match Int::named(&name, self.env.pointer_bits) {
                Some(int) => Ty::Int(int),
                None => self.users_type(path, here)?,
            },
        };
        if here {
            self.confirm.ty(path, &ty);
        }
        Ok(ty)
    }

    fn argument(&mut self, path: &Path, here: bool) -> Result<Ty> {
        match path.segments.last().map(|segment| &segment.arguments) {
            Some(PathArguments::AngleBracketed(list)) => match Vec::from_iter(&list.args)[..] {
                [GenericArgument::Type(inner)] => self.meaning(inner, here),
                _ => fail(list, "expected one type"),
            },
            _ => Ok(self.infer.any()),
        }
    }

    fn users_type(&mut self, path: &Path, here: bool) -> Result<Ty> {
        match self.env.exports.get(&path_text(path)) {
            Some(Export::Broken) => return Err(Error::Elsewhere),
            Some(Export::Type { def, .. }) => {
                self.confirm.name_struct(path, def);
                self.confirm.verified_struct(path, def);
                return Ok(Ty::Struct(def.clone()));
            }
            _ => {}
        }
        let found = self.find(&["struct", "type"], path);
        let ty = self.nested(path, |this| match found {
            Some(syn::Item::Type(alias)) if alias.generics.params.is_empty() => this.meaning(&alias.ty, false),
            Some(syn::Item::Struct(item)) => Ok(Ty::Struct(Arc::new(this.structure(&item)?))),
            _ => {
                fail(path, format!("`{}` is not a struct or type alias of this package; {SUPPORTED}", path_text(path)))
            }
        })?;
        if let Ty::Struct(def) = &ty {
            let path = if here { path.clone() } else { self.confirm.respan(path) };
            self.confirm.name_struct(&path, def);
            self.confirm.fields(&path, def);
        }
        Ok(ty)
    }

    pub fn structure(&mut self, item: &ItemStruct) -> Result<Struct> {
        if !item.generics.params.is_empty() || matches!(item.fields, syn::Fields::Unnamed(_)) {
            return fail(&item.ident, "a struct needs named fields and no generic parameters");
        }
        let mut fields = Vec::new();
        for field in &item.fields {
            fields.push((field.ident.as_ref().map(name_of).unwrap_or_default(), self.meaning(&field.ty, false)?));
        }
        Ok(Struct { name: name_of(&item.ident), key: None, fields, invariant: Vec::new() })
    }

    /// The definition of a name in the package's sources.
    pub fn find(&mut self, keywords: &[&str], path: &Path) -> Option<syn::Item> {
        if self.depth == 0 {
            self.confirm.anchor = path.segments.last().map(|segment| segment.ident.span());
        }
        let mut name = path.segments.last()?.ident.clone();
        name.set_span(self.confirm.anchor?);
        let module = prefix(path).map(|module| last_name(&module));
        sources::find(keywords, &name, module.as_deref().filter(|name| !matches!(*name, "self" | "super" | "crate")))
    }

    /// Resolves the definition of `name`. Its text has no place of its own, so errors are put at the name.
    pub fn nested<T>(&mut self, name: &Path, resolve: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.depth >= DEEPEST {
            return fail(name, format!("definitions may depend on one another at most {DEEPEST} deep"));
        }
        self.depth += 1;
        let result = resolve(self);
        self.depth -= 1;
        match result {
            Err(Error::At(cause)) => fail(name, cause),
            other => other,
        }
    }
}
