//! Reading a type that is [opaque](Opaque), and what tells it from other such types.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::visit::Visit;
use syn::{GenericArgument, PathArguments, Type};

use super::Context;
use super::confirm::Confirmations;
use super::resolve::Found;
use crate::names::{Meaning, Namespace};
use crate::syntax::paths::Name;
use crate::syntax::{last_name, mentions, quoting};
use crate::types::{Nature, Opaque, Ty, standard_path};

impl Context<'_> {
    pub(super) fn opaque(&mut self, ty: &Type, reason: Option<String>) -> Ty {
        let path = if let Type::Path(named) = ty { Some(&named.path) } else { None };
        let (outermost, spelling) = (path.and_then(|it| self.standard_name(it)), self.standard_spelling(ty));
        let tree = &self.env.registry.tree;
        let nature = match (&outermost, &spelling) {
            (Some(name), Some(_)) => Nature::of(name),

            (Some(name), None) if name == "PhantomData" => Nature::Marker,
            _ if self.scope.is_some_and(|scope| tree.may_hold_drop(ty.to_token_stream(), scope)) => Nature::Dropping,
            _ => Nature::Other,
        };
        let spelling = spelling.filter(|_| path.is_some()).map(|it| it.to_string());
        let is_generic =
            mentions(&ty.to_token_stream(), &|word| word == "Self" || self.generics.iter().any(|it| *word == it.0));
        let is_qualified = matches!(ty, Type::Path(named) if named.qself.is_some());
        let (name, identity) = (quoting::text(ty), self.identity(ty));
        let is_bare = |path: &&syn::Path| path.segments.iter().all(|it| it.arguments.is_none());
        if let Some(path) = path.filter(is_bare).filter(|_| self.reading.is_empty() && !is_generic && !is_qualified) {
            self.confirm.opaque.entry(identity.clone()).or_insert_with(|| path.clone());
        }
        let meaning = Ty::Opaque(Opaque { name, identity, nature, spelling, reason, is_generic });
        if let Some(path) = path.filter(|_| self.reading.is_empty() && meaning.foreign_parts().is_empty()) {
            self.confirm.ty(path, &meaning);
        }
        meaning
    }

    fn identity(&self, ty: &Type) -> String {
        struct Paths<'c, 'a>(&'c Context<'a>, String);
        impl Visit<'_> for Paths<'_, '_> {
            fn visit_path(&mut self, path: &syn::Path) {
                let (tree, name) = (&self.0.env.registry.tree, last_name(path));
                self.1 += &match self.0.scope.map(|scope| tree.resolve_fully(scope, &Name::of(path), Namespace::Type)) {
                    Some(Meaning::Decl(id)) => tree.identity(id),
                    Some(Meaning::Outside(steps)) if standard_path(&name).is_none() => steps.join("::"),
                    _ => name,
                };
                self.1 += "<";
                syn::visit::visit_path(self, path);
                self.1 += ">";
            }
        }
        let mut paths = Paths(self, String::new());
        paths.visit_type(ty);
        paths.1
    }

    fn standard_name(&self, path: &syn::Path) -> Option<String> {
        let Ok(Found::Other(name)) = self.find_type(path) else { return None };
        (self.is_standard(path, &name) && self.generic(path).is_none()).then_some(name)
    }

    fn standard_spelling(&self, ty: &Type) -> Option<TokenStream> {
        let all =
            |types: Vec<&Type>| types.into_iter().map(|it| self.standard_spelling(it)).collect::<Option<Vec<_>>>();
        match ty {
            Type::Tuple(parts) => all(parts.elems.iter().collect()).map(|parts| quote!((#(#parts,)*))),
            Type::Slice(slice) => self.standard_spelling(&slice.elem).map(|entry| quote!([#entry])),
            Type::Path(named) if named.qself.is_none() => {
                let path = standard_path(&self.standard_name(&named.path)?)?;
                let PathArguments::AngleBracketed(list) = &named.path.segments.last()?.arguments else {
                    return Some(path);
                };
                let types = list.args.iter().map(|it| if let GenericArgument::Type(ty) = it { Some(ty) } else { None });
                all(types.collect::<Option<_>>()?).map(|parts| quote!(#path<#(#parts),*>))
            }
            _ => None,
        }
    }
}

impl Confirmations {
    /// How an opaque type that stands as a generic argument has been written here, if it has.
    pub(super) fn written_opaque(&self, ty: &Ty) -> Option<&syn::Path> {
        if let Ty::Opaque(opaque @ Opaque { spelling: None, .. }) = ty {
            self.opaque.get(&opaque.identity)
        } else {
            None
        }
    }
}
