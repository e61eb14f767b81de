//! Where the confirmations of an item stand: outside it, but with its generic parameters in scope.

use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{GenericParam, Path, PathArguments};

use super::Elaborator;
use crate::model::confirm::{bare, timeless};
use crate::syntax::{EntryId, Item, regrouped};

impl Elaborator<'_> {
    pub(super) fn confirm(&self, entry: EntryId, statements: impl ToTokens) {
        statements.to_tokens(&mut self.knowledge.findings.borrow_mut().entry(entry).or_default().confirmations);
    }

    /// Has rustc confirm some statements where the generic parameters of an item, or of its function, are in scope.
    pub(super) fn confirm_in(&self, entry: EntryId, position: Option<usize>, statements: impl ToTokens) {
        self.confirm(entry, self.enclosed(entry, position, statements));
    }

    pub(super) fn enclosed(&self, entry: EntryId, position: Option<usize>, statements: impl ToTokens) -> TokenStream {
        let item = &self.registry[entry].item;
        let own = position.map(|at| &item.routines[at]).filter(|it| it.is_generic() || !item.is_plain());
        let statements = statements.into_token_stream();
        if item.is_plain() && own.is_none() || statements.is_empty() {
            return statements;
        }
        let lists = Vec::from_iter([&item.generics].into_iter().chain(own.map(|it| &it.sig.generics)));
        let (parameters, mut predicates) = header(&lists);
        let of_trait = item.defines.as_ref().map(|path| {
            predicates.extend(quote!(Self: #path + 'static,));
            quote!(Self: ?::core::marker::Sized,)
        });
        let whole = quote!({ fn __tarski_generic<#parameters #of_trait>() where #predicates { #statements } });
        if item.is_plain() || item.defines.is_some() { whole } else { with_own_type(whole, item) }
    }
}

/// The parameters and the predicates of some generics, where each of them outlives everything.
pub fn header(lists: &[&syn::Generics]) -> (TokenStream, TokenStream) {
    let (mut lifetimes, mut others, mut predicates) = (quote!(), quote!(), quote!());
    for list in lists {
        for parameter in &list.params {
            match parameter {
                GenericParam::Lifetime(syn::LifetimeParam { lifetime, .. }) => {
                    lifetimes.extend(quote!(#lifetime: 'static,))
                }
                GenericParam::Type(syn::TypeParam { ident, bounds, .. }) => {
                    others.extend(quote!(#ident: #bounds,));
                    predicates.extend(quote!(#ident: 'static,));
                }
                GenericParam::Const(syn::ConstParam { ident, ty, .. }) => others.extend(quote!(const #ident: #ty,)),
            }
        }
        let written = list.where_clause.iter().flat_map(|clause| &clause.predicates);
        predicates.extend(quote!(#(#written,)*));
    }
    (quote!(#lifetimes #others), predicates)
}

/// The path of a generic struct, with its own parameters as arguments.
pub fn general(path: &Path, generics: &syn::Generics) -> TokenStream {
    let (path, (_, arguments, _)) = (bare(path), generics.split_for_impl());
    quote!(#path #arguments)
}

/// Spells out `Self` and its associated types, for the confirmations stand outside the `impl`.
fn with_own_type(tokens: TokenStream, item: &Item) -> TokenStream {
    let (mut own, tokens, mut out) = (item.self_type(), Vec::from_iter(tokens), TokenStream::new());
    if let Some(syn::Type::Path(named)) = &mut own
        && let Some(PathArguments::AngleBracketed(list)) =
            named.path.segments.last_mut().map(|last| &mut last.arguments)
    {
        list.colon2_token = Some(Default::default());
    }
    let (is_path, own) = (matches!(own, Some(syn::Type::Path(_))), timeless(own));
    let mut at = 0;
    while let Some(token) = tokens.get(at) {
        let is_colon = |at: usize| matches!(tokens.get(at), Some(TokenTree::Punct(sign)) if sign.as_char() == ':');
        let goes_on = is_colon(at + 1) && is_colon(at + 2);
        let member =
            |it: &&(syn::Ident, _)| matches!(tokens.get(at + 3), Some(TokenTree::Ident(name)) if *name == it.0);
        match (token, item.types.iter().find(member).filter(|_| goes_on)) {
            (TokenTree::Ident(name), Some((_, ty))) if name == "Self" => {
                let others = Item { implements: item.implements.clone(), ..Item::default() };
                let ty = with_own_type(timeless(ty), &others);
                out.extend(if is_colon(at + 4) && is_colon(at + 5) { quote!(<#ty>) } else { ty });
                at += 3;
            }
            (TokenTree::Ident(name), _) if name == "Self" && goes_on && !is_path => out.extend(quote!(<#own>)),
            (TokenTree::Ident(name), _) if name == "Self" => out.extend(own.clone()),
            (TokenTree::Group(group), _) => out.extend([regrouped(group, with_own_type(group.stream(), item))]),
            (other, _) => other.to_tokens(&mut out),
        }
        at += 1;
    }
    out
}
