//! Asking rustc for the contract behind a name.
//!
//! An item with a contract exports a macro under its own name, which appends the contract to its input and calls the
//! next macro. A name may have no such macro, and a macro that is missing is an error. So each name is imported *as*
//! `cfg_select`: if it has no macro, the standard library's macro of that name answers in its place.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};

use crate::syntax::name_of;
use crate::syntax::names::{Name, alias_name, carrier_name, is_taken};

/// Items for the hidden module that end in `::tarski::__private::verify!{ { #header } bits contracts.. }`.
pub fn chain(names: &[Name], header: TokenStream) -> TokenStream {
    // A stub among types makes the import succeed even if the name is not visible from a module, as inside a function.
    let stubs = names.iter().filter(|name| name.is_bare()).map(|name| name.carrier());
    let mut modules = Vec::new();
    let mut links = Vec::new();
    let mut imports = Vec::new();
    for (at, name) in names.iter().enumerate() {
        let span = name.segments.last().map_or(Span::call_site(), Ident::span);
        let module =
            format_ident!("contract_{at}_of_{}", name.segments.last().map(name_of).unwrap_or_default(), span = span);
        // rustc shows this name when functions wait for each other's contracts.
        let link = Ident::new("an_order_without_mutual_recursion", span);
        let path = name.carrier();
        let first = name.segments[0].to_string();
        let source = match first.as_str() {
            _ if name.is_bare() => quote!(super::scope::#path),
            "self" => {
                let rest = Name { rooted: false, segments: name.segments[1..].to_vec() }.carrier();
                quote!(super::super::#rest)
            }
            "super" => quote!(super::super::#path),
            _ => {
                imports.push(quote!(pub(super) use #path as #module;));
                quote!(super::scope::#module)
            }
        };
        modules.push(quote! {
            mod #module {
                pub(super) use #source as cfg_select;
                cfg_select! {
                    _ => { pub(super) use ::tarski::__private::no_contract as an_order_without_mutual_recursion; }
                }
            }
        });
        links.push(quote_spanned!(span=> [self::#module::#link]));
    }
    let scope = (!names.is_empty()).then(|| {
        quote! {
            mod scope {
                pub(super) use super::super::*;
                #(pub(super) use ::tarski::__private::stub as #stubs;)*
                #(#imports)*
            }
        }
    });
    quote! {
        #scope
        #(#modules)*
        ::tarski::__private::pointer_bits! { #(#links)* [::tarski::__private::verify] { #header } }
    }
}

/// Defines `contract` in the hidden module, as the macro that carries `export`.
pub fn carrier(module: &Ident, key: &str, export: &str, is_public: bool) -> TokenStream {
    let name = format_ident!("{module}_contract");
    let (exported, vis) =
        if is_public { (quote!(#[macro_export]), quote!(pub)) } else { (quote!(), quote!(pub(crate))) };
    quote! {
        #[doc(hidden)]
        #exported
        macro_rules! #name {
            (_ => $($fallback:tt)*) => { pub(super) use self::cfg_select as an_order_without_mutual_recursion; };
            (is #key $otherwise:tt) => {};
            (is $other:tt { $($otherwise:tt)* }) => { $($otherwise)* };
            ([$($next:tt)*] $($rest:tt)*) => { $($next)* ! { $($rest)* #export } };
        }
        #vis use #name as contract;
    }
}

/// For the hidden module: a path to a function whose name is taken, which leads to no standard macro. The stub is
/// there for a function inside another, which no path reaches.
pub fn own_path(item: &Ident) -> Option<TokenStream> {
    is_taken(item).then(|| quote!(pub mod own { pub use super::super::*; pub use ::tarski::__private::stub as #item; }))
}

/// Gives the carrier the name of its item.
pub fn publish(module: &Ident, item: &Ident, vis: &syn::Visibility) -> TokenStream {
    let mut name = carrier_name(item);
    name.set_span(name.span().located_at(Span::call_site()));
    let import = quote!(#[doc(hidden)] #[allow(unused_imports, unreachable_pub, deprecated)] #vis use);
    let alias = is_taken(item).then(|| alias_name(item)).map(|alias| quote!(#import #module::own::#item as #alias;));
    quote!(#import #module::contract as #name; #alias)
}
