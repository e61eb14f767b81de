//! Types and constants in a form that no name of the user's can change.

use std::collections::BTreeSet;

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use tarski_core::ir::Term;

use super::confirm::{Confirmations, field_ident};
use crate::registry::fingerprint;
use crate::types::{Length, Nature, Standard, Struct, Ty, Value};

/// A type that holds no struct, and no opaque type but those of the standard library.
pub fn spell(ty: &Ty) -> Option<TokenStream> {
    spell_around(ty, &mut |_, _| None, false)
}

/// `hole` gives each part that has no such form. It is told whether that part may be unsized.
pub(super) fn spell_around(
    ty: &Ty,
    hole: &mut dyn FnMut(&Ty, bool) -> Option<TokenStream>,
    may_be_unsized: bool,
) -> Option<TokenStream> {
    let name = || format_ident!("{ty}");
    match ty {
        Ty::Opaque(opaque) if let Some(spelling) = &opaque.spelling => return spelling.parse().ok(),
        Ty::Const(value) => return Some(quote!(#value)),
        Ty::Struct(_) | Ty::Opaque(_) | Ty::Generic(_) | Ty::Number | Ty::Never | Ty::Broken | Ty::Unknown(_) => {
            return hole(ty, may_be_unsized);
        }
        _ => {}
    }
    let is_reference = matches!(ty, Ty::Shared(_) | Ty::Mutable(_) | Ty::Boxed(_));
    let inner =
        ty.parts().into_iter().map(|part| spell_around(part, hole, is_reference)).collect::<Option<Vec<_>>>()?;
    Some(match ty {
        Ty::Point | Ty::Set | Ty::Map | Ty::Rel => {
            let name = name();
            quote!(::tarski::#name)
        }
        Ty::Ordering => quote!(::core::cmp::Ordering),
        Ty::Vec(_) => quote!(::tarski::__private::std::vec::Vec<#(#inner)*>),
        Ty::Slice(_) => quote!([#(#inner)*]),

        Ty::Boxed(_) => quote!(::tarski::__private::std::boxed::Box<#(#inner)*>),
        Ty::Array(_, length) => quote!([#(#inner)*; #length]),
        Ty::Option(_) => quote!(::core::option::Option<#(#inner)*>),
        Ty::Standard(kind, _) => {
            let path = kind.path();
            quote!(#path<#(#inner),*>)
        }
        Ty::Tuple(_) => quote!((#(#inner,)*)),
        Ty::Shared(_) => quote!(&'static #(#inner)*),
        Ty::Mutable(_) => quote!(&'static mut #(#inner)*),
        _ => {
            let name = name();
            quote!(::core::primitive::#name)
        }
    })
}

impl Confirmations {
    /// An expression of a struct that has a name here, or a key.
    pub(super) fn sample(&self, def: &Struct, span: Span) -> Option<TokenStream> {
        match def.key.as_deref().map(fingerprint) {
            Some(key) if !def.variables.is_empty() => {
                let arguments = self.argument_witnesses(def, span);
                Some(quote_spanned!(span=> ::tarski::__private::with_arguments::<#key, _, _>(#arguments)))
            }
            Some(key) => Some(quote_spanned!(span=> ::tarski::__private::with_key::<#key, _>())),
            None => self.path_of(def).map(|path| quote_spanned!(span=> ::tarski::__private::any::<#path>())),
        }
    }

    /// An expression that stands for a type. An opaque part of it may be anything.
    pub(super) fn witness(&self, ty: &Ty, span: Span) -> TokenStream {
        let (mut parameters, mut arguments) = (Vec::new(), Vec::new());
        let mut hole = |part: &Ty, may_be_unsized: bool| {
            let name = format_ident!("__TarskiPart{}", parameters.len());
            parameters.push((name.clone(), may_be_unsized.then(|| quote!(+ ?::core::marker::Sized))));
            arguments.push(match part {
                Ty::Struct(def) => {
                    let message = format!("name the type `{part}` in this function, for instance in a `let`");
                    let sample =
                        self.sample(def, span).unwrap_or(quote_spanned!(span=> ::core::compile_error!(#message)));
                    quote_spanned!(span=> ::tarski::__private::type_of(&#sample))
                }
                Ty::Generic(_) => {
                    let spelt = self.spelt(part);
                    quote_spanned!(span=> ::tarski::__private::is::<#spelt>())
                }
                Ty::Opaque(opaque) if opaque.nature == Nature::Marker => {
                    quote_spanned!(span=> ::tarski::__private::is::<::core::marker::PhantomData<_>>())
                }
                _ => quote_spanned!(span=> ::tarski::__private::is()),
            });
            Some(quote!(#name))
        };
        let spelt = spell_around(ty, &mut hole, true);
        let (names, sizes): (Vec<Ident>, Vec<_>) = parameters.into_iter().unzip();
        let (lengths, holes) = (Vec::from_iter(named_lengths(ty)), names.iter().map(|_| quote!(_)));
        let lengths = Vec::from_iter(lengths.iter().map(|name| format_ident!("{name}")));
        match &arguments[..] {
            [] => quote_spanned!(span=> ::tarski::__private::is::<#spelt>()),
            [only] if matches!(ty, Ty::Struct(_) | Ty::Opaque(_) | Ty::Generic(_)) => only.clone(),
            _ => quote_spanned! {span=> {
                fn __tarski_around<#(#names: 'static #sizes,)* #(const #lengths: ::core::primitive::usize),*>(
                    #(_: ::tarski::__private::Is<#names>),*
                )
                    -> ::tarski::__private::Is<#spelt> { ::tarski::__private::is() }
                __tarski_around::<#(#holes,)* #(#lengths),*>(#(#arguments),*)
            }},
        }
    }

    /// The pattern that only this constant matches.
    pub(super) fn as_pattern(&self, value: &Value, span: Span) -> Option<TokenStream> {
        let value = value.clone().referent();
        let number = |term: Term| i128::try_from(term.as_int()?).ok();
        let each = |parts: Vec<Value>| parts.iter().map(|part| self.as_pattern(part, span)).collect::<Option<Vec<_>>>();
        Some(match &value.ty {
            Ty::Bool => value.term().as_bool().map(|truth| quote!(#truth))?,
            Ty::Int(_) => value.term().as_int()?.to_string().parse().ok()?,
            Ty::Char => char::from_u32(number(value.term())?.try_into().ok()?).map(|letter| quote!(#letter))?,
            Ty::Ordering => {
                let name = ["Less", "Equal", "Greater"].get(usize::try_from(number(value.term())? + 1).ok()?)?;
                format!("::core::cmp::Ordering::{name}").parse().ok()?
            }
            ty if ty.entry().is_some() => {
                let entries = each((0..number(value.length())?).map(|at| value.entry(Term::int(at))).collect())?;
                quote!([#(#entries),*])
            }
            ty => {
                let mut alternatives = value.alternatives().into_iter().enumerate();
                let (at, (_, parts)) = alternatives.find(|(_, (is_this, _))| is_this.as_bool() == Some(true))?;
                let (parts, case) = (each(parts)?, ty.cases().into_iter().nth(at));
                let owner = match ty {
                    Ty::Tuple(_) => return Some(quote!((#(#parts,)*))),
                    Ty::Option(_) => quote!(::core::option::Option),
                    Ty::Standard(kind @ (Standard::Result | Standard::Reverse), _) => kind.path(),
                    Ty::Struct(def) => self.path_of(def).map(|path| quote!(#path))?,
                    _ => return None,
                };
                let variant = case.as_ref().map(|case| Ident::new_raw(&case.name, span)).into_iter();
                let names = case.map_or(ty.fields(), |case| case.fields).into_iter().map(|it| field_ident(&it.0, span));
                quote!(#owner #(::#variant)* { #(#names: #parts),* })
            }
        })
    }
}

/// The const parameters that the spelling of a type mentions outside its structs.
fn named_lengths(ty: &Ty) -> BTreeSet<String> {
    match ty {
        Ty::Struct(_) => BTreeSet::new(),
        Ty::Const(Length::Named(name)) => BTreeSet::from([name.clone()]),
        _ => ty.arguments().iter().flat_map(named_lengths).collect(),
    }
}
