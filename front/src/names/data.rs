//! What the tree says of a struct or an enum beyond its fields.

use std::collections::HashSet;

use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, quote};

use super::{DeclId, Kind, Meaning, Namespace, ScopeId, Tree};
use crate::syntax::paths::Name;
use crate::syntax::{last_name, name_of};

impl Tree {
    fn derived_paths(&self, id: DeclId) -> Vec<Name> {
        let attrs = match &self[id].kind {
            Kind::Struct(item) => &item.attrs,
            Kind::Enum(item) => &item.attrs,
            _ => return Vec::new(),
        };
        let lists = attrs.iter().filter(|attr| last_name(attr.path()) == "derive");
        let parser = syn::punctuated::Punctuated::<syn::Path, syn::Token![,]>::parse_terminated;
        lists.filter_map(|attr| attr.parse_args_with(parser).ok()).flatten().map(|path| Name::of(&path)).collect()
    }

    /// By their real names.
    pub fn derives(&self, id: DeclId) -> Vec<String> {
        self.derived_paths(id).iter().map(|path| self.real_name(self[id].scope, path, Namespace::Macro)).collect()
    }

    /// Those that are built into rustc. One that a glob imports in the place of such would be ambiguous.
    pub fn standard_derives(&self, id: DeclId) -> Vec<String> {
        let standard = |path: &Name| match self.resolve(self[id].scope, path, Namespace::Macro) {
            Meaning::Unbound { name, .. } if path.is_bare() => Some(name),
            Meaning::Outside(mut steps) if steps[0] == "std" || steps[0] == "core" => steps.pop(),
            _ => None,
        };
        self.derived_paths(id).iter().filter_map(standard).collect()
    }

    /// Whether a macro may have put another type where the tree finds this one.
    pub fn may_be_hidden(&self, id: DeclId) -> bool {
        let root = self.root_of(self[id].scope);
        let is_near = |scope: ScopeId| [root, Self::ROOT].contains(&self.root_of(scope));
        self[id].doubtful || self.invoking.iter().any(|&scope| is_near(scope))
    }

    /// Whether `inner` is `outer` or a block in it, and no block between them might declare or import the name.
    pub fn is_in_plain_view(&self, name: &str, outer: ScopeId, inner: ScopeId) -> bool {
        // An attribute or a derive may write any item.
        let may_write = |&id: &DeclId| self[id].doubtful || matches!(self[id].kind, Kind::Struct(_) | Kind::Enum(_));
        let is_plain = |block: ScopeId| {
            let scope = &self.scopes[block.0];
            let is_closed = scope.globs.is_empty() && !self.invoking.contains(&block) && !self.is_module(block);
            is_closed && !scope.names.contains_key(name) && !scope.names.values().flatten().any(may_write)
        };
        self.outwards(inner).find(|&scope| scope == outer || !is_plain(scope)) == Some(outer)
    }

    /// The generic parameters of a struct or an enum.
    pub fn generics(&self, id: DeclId) -> Option<&syn::Generics> {
        match &self[id].kind {
            Kind::Struct(item) => Some(&item.generics),
            Kind::Enum(item) => Some(&item.generics),
            _ => None,
        }
    }

    pub fn is_generic_data(&self, id: DeclId) -> bool {
        self.generics(id).is_some_and(|it| !it.params.is_empty())
    }

    /// Whether `viewer` can take it apart.
    pub fn is_open(&self, id: DeclId, viewer: ScopeId) -> bool {
        let may_grow = |attrs: &[syn::Attribute]| attrs.iter().any(|attr| attr.path().is_ident("non_exhaustive"));
        let is_own = self.root_of(self[id].scope) == self.root_of(viewer);
        match &self[id].kind {
            Kind::Struct(item) => {
                let is_seen = |field: &syn::Field| self.is_visible(&field.vis, self[id].scope, viewer);
                (is_own || !may_grow(&item.attrs)) && item.fields.iter().all(is_seen)
            }
            Kind::Enum(item) => is_own || !may_grow(&item.attrs) && !item.variants.iter().any(|it| may_grow(&it.attrs)),
            _ => false,
        }
    }

    /// The types of its fields, or what it is an alias of.
    pub fn contents(&self, id: DeclId) -> Option<TokenStream> {
        let types =
            |fields: &syn::Fields| -> TokenStream { fields.iter().map(|syn::Field { ty, .. }| quote!(#ty;)).collect() };
        match &self[id].kind {
            Kind::Struct(item) => Some(types(&item.fields)),
            Kind::Enum(item) => Some(item.variants.iter().map(|variant| types(&variant.fields)).collect()),
            Kind::Alias(alias) => Some(alias.ty.to_token_stream()),

            Kind::Trait(source) => Some(source.supertraits.to_token_stream()),
            _ => None,
        }
    }

    /// Whether a written type may lead to one of the same crate that implements `Drop`. Each name has all its meanings.
    pub fn may_hold_drop(&self, ty: TokenStream, near: ScopeId) -> bool {
        let mut pending = Vec::from_iter(ty.into_iter().filter(|_| self.is_implemented("Drop")));
        let mut seen = HashSet::new();
        while let Some(token) = pending.pop() {
            match token {
                TokenTree::Group(group) => pending.extend(group.stream()),
                TokenTree::Ident(name) => {
                    for id in self.all_named(&name_of(&name), near).filter(|&id| seen.insert(id)) {
                        match (&self[id].kind, self.contents(id)) {
                            (Kind::Import(path), _) => pending.extend(path.to_path().into_token_stream()),
                            (_, Some(_)) if self.implements(id, "Drop") => return true,
                            (_, contents) => pending.extend(contents.unwrap_or_default()),
                        }
                    }
                }
                _ => {}
            }
        }
        false
    }
}
