//! What rustc confirms of a struct or an enum.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::Path;
use syn::spanned::Spanned;

use super::confirm::{Confirmations, bare, field_ident, same, timeless};
use crate::names::Namespace;
use crate::types::{Struct, Trait, Ty};

impl Confirmations {
    /// The type has exactly these fields or variants, and no trait gives it a behaviour that the model lacks.
    pub fn definition(&mut self, path: &Path, def: &Struct) {
        self.name(path, def);
        if def.is_generic {
            self.lacks_traits(path, def)
        } else {
            self.has_no_behaviour(path, def)
        }
        self.has_parts(path, def);
    }

    fn has_no_behaviour(&mut self, path: &Path, def: &Struct) {
        self.demand(
            path,
            quote!(!Probe::DROPS),
            "implements `Drop`, which runs code that is not verified; remove it, or wrap the struct",
        );
        // Where a field is private, rustc looks for another of its name behind `Deref`.
        self.demand(
            path,
            quote!(!Probe::DEREFS || Probe::DEREFS_TO_NO_FIELDS),
            "may implement `Deref` only to a slice, a `Vec`, an integer, a `Set`, a `Map` or a `Rel`",
        );
        if def.key.is_none() {
            self.demand(
                path,
                quote!(!Probe::HAS_INVARIANT),
                "has an invariant that is not known here; import it from the module of its verified `impl`",
            );
        }
    }

    fn has_parts(&mut self, whole: &Path, def: &Struct) {
        let (span, path, whole) = (whole.span(), bare(whole), timeless(whole));
        let arm = |path: TokenStream, fields: &[(String, Ty)]| {
            let names = fields.iter().map(|(name, _)| field_ident(name, span));
            let parts = Vec::from_iter((0..fields.len()).map(|at| format_ident!("__tarski_{at}")));
            let types = parts.iter().zip(fields).map(|(part, (_, ty))| {
                same(span, quote_spanned!(span=> ::tarski::__private::type_of(#part)), self.witness(ty, span))
            });
            quote_spanned!(span=> #path { #(#names: #parts),* } => { #(#types)* })
        };
        let variant = |name: &str| {
            let name = Ident::new_raw(name, span);
            quote!(#path::#name)
        };
        let variants = def.variants.iter().map(|it| arm(variant(&it.name), &it.fields));
        let arms = Vec::from_iter(variants.chain((!def.is_enum()).then(|| arm(path.to_token_stream(), &def.fields))));
        self.add(quote_spanned!(span=> match &::tarski::__private::any::<#whole>() { #(#arms)* }));
        if def.variants.iter().all(|it| it.fields.is_empty()) {
            for (name, number) in def.variants.iter().filter_map(|it| Some((variant(&it.name), it.discriminant?))) {
                let (number, message) = (Literal::i64_unsuffixed(number), "Tarski has misread a discriminant");
                self.add(quote_spanned! {span=>
                    const _: () = ::core::assert!(#name {} as ::core::primitive::i128 == #number, #message);
                });
            }
        }
    }

    /// The path makes this tuple struct or unit struct, and is no function or constant of the same name.
    pub fn maker(&mut self, path: &Path, def: &Struct) {
        let (span, whole, path) = (path.span(), self.path_of(def), &bare(path));
        match whole {
            _ if path.is_ident("Self") => {}
            Some(whole) if !def.fields.is_empty() => {
                self.add(quote_spanned!(span=> let #path(..) = ::tarski::__private::any::<#whole>();));
            }
            _ => self.add(quote_spanned!(span=> let #path {} = #path;)),
        }
    }

    /// The path, which does not go through the enum at `owner`, is its variant at this position.
    pub fn variant(&mut self, path: &Path, owner: &Path, def: &Struct, case: usize, namespace: Namespace) {
        let (span, path) = (path.span(), bare(path));
        let mut others = Vec::from_iter(def.variants.iter().map(|it| Ident::new_raw(&it.name, span)));
        let (own, owner) = (others.remove(case), &self.applied(owner, def));
        if def.is_generic {
            let owner = bare(owner);
            return self.same_item(&path, quote!(#owner::#own));
        } else if namespace == Namespace::Type {
            let arms = quote_spanned!(span=> #path { .. } #(| #owner::#others { .. })* => {});
            return self.add(quote_spanned!(span=> match ::tarski::__private::any::<#owner>() { #arms }));
        }
        self.same_function(&path, quote!(#owner::#own));
        if def.variants[case].fields.is_empty() {
            // A constant may have the type of the enum, too.
            let arms = quote_spanned!(span=> #path #(| #owner::#others { .. })* => {});
            self.add(quote_spanned!(span=> match ::tarski::__private::any::<#owner>() { #arms }));
            self.add(quote_spanned!(span=> const _: #owner = #path;));
        }
    }

    /// No `#[macro_use]` has put another derive of this name into the prelude.
    pub fn derive(&mut self, at: &dyn ToTokens, derived: Trait) {
        let (span, name) = (at.to_token_stream().span(), format_ident!("{derived:?}"));
        self.add(quote_spanned! {span=>
            mod probe { use ::tarski::__private::derives::*; use #name as _; }
        });
    }
}
