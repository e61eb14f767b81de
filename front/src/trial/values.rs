//! Expressions that make a value from the data of a trial, and that show one as such data.
//!
//! Of the user's types, they name only the structs and enums whose fields they fill. rustc infers the others.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};
use syn::Member;
use tarski_core::ir::Collection;

use super::Access;
use crate::model::confirm::field_ident;
use crate::types::{Length, Nature, Opaque, Standard, Struct, Ty, numbered};

pub struct Values<'a> {
    pub access: &'a dyn Fn(&Struct) -> Access,
}

/// A variant: its path, the name that it is shown under, and its fields.
type Variant = (TokenStream, String, Vec<(String, Ty)>);

fn runtime() -> TokenStream {
    quote!(::tarski::__private::trial)
}

impl Values<'_> {
    /// `data` is a `&Data`. The expression may leave its function with `None`.
    pub fn make(&self, ty: &Ty, data: &TokenStream) -> Option<TokenStream> {
        let runtime = runtime();
        let converted = quote!(#runtime::Convert::make(#data)?);
        Some(match ty {
            Ty::Bool | Ty::Char | Ty::Int(_) | Ty::Ordering | Ty::Point | Ty::Set | Ty::Map | Ty::Rel => converted,
            Ty::Opaque(Opaque { nature: Nature::Float, .. }) => converted,
            Ty::Opaque(Opaque { nature: Nature::Text, .. }) => quote!(#runtime::make_text(#data)?),
            Ty::Vec(entry) => self.make_vec(entry, data)?,
            Ty::Array(entry, Length::Known(length)) => {
                let (entries, length) = (self.make_vec(entry, data)?, usize::try_from(*length).ok()?);
                quote!(#runtime::make_array::<_, #length>(#entries)?)
            }
            Ty::Boxed(held) => self.make(held, data).map(|held| quote!(#runtime::Box::new(#held)))?,
            Ty::Shared(referent) => self.make_mutable(referent, data).map(|borrow| quote!(&*#borrow))?,
            Ty::Tuple(parts) => {
                let parts = self.make_parts(parts, data)?;
                quote!((#(#parts,)*))
            }
            Ty::Option(payload) => {
                let (payload, option) = (self.make(payload, &quote!(__tarski_data))?, quote!(::core::option::Option));
                quote!(match #runtime::part(#data, 0) {
                    #option::Some(__tarski_data) => #option::Some(#payload),
                    #option::None => #option::None,
                })
            }
            Ty::Standard(Standard::Result, parts) => self.make_variant(&results(parts), data)?,
            Ty::Standard(Standard::Reverse, parts) => {
                let parts = self.make_parts(parts, data)?;
                quote!(::core::cmp::Reverse(#(#parts)*))
            }
            Ty::Standard(kind, parts) => {
                let (name, holes) = (format_ident!("{kind:?}"), parts.iter().map(|_| quote!(_)));
                let collection = quote!(__tarski_std::collections::#name<#(#holes),*>);
                let made = self.make_all(collection, &entry_of(parts), data)?;
                // The crate may be `no_std`, but its tests have `std`.
                quote!(({ extern crate std as __tarski_std; #made }))
            }
            Ty::Struct(def) => match (self.access)(def) {
                Access::Fields(path) => self.make_fields(&path, def, data)?,
                Access::Conversions => converted,
                Access::None => return None,
            },
            _ => return None,
        })
    }

    /// A `&mut` reference to a new value.
    pub fn make_mutable(&self, referent: &Ty, data: &TokenStream) -> Option<TokenStream> {
        let runtime = runtime();
        let (lend, value) = match referent {
            Ty::Slice(entry) => (quote!(lend_slice), self.make_vec(entry, data)?),
            Ty::Opaque(opaque) if opaque.is_str() => (quote!(lend_text), self.make(referent, data)?),
            _ => (quote!(lend), self.make(referent, data)?),
        };
        Some(quote!(#runtime::#lend(#value)))
    }

    pub fn make_fields(&self, path: &syn::Path, def: &Struct, data: &TokenStream) -> Option<TokenStream> {
        if def.is_enum() {
            return self.make_variant(&variants(path, def), data);
        }
        self.make_record(&quote!(#path), &def.fields, data)
    }

    fn make_record(&self, path: &TokenStream, fields: &[(String, Ty)], data: &TokenStream) -> Option<TokenStream> {
        let names = fields.iter().map(|(name, _)| member(name));
        let values = self.make_parts(fields.iter().map(|(_, ty)| ty), data)?;
        Some(quote!((#path { #(#names: #values),* })))
    }

    fn make_variant(&self, variants: &[Variant], data: &TokenStream) -> Option<TokenStream> {
        let made = variants.iter().map(|(path, _, fields)| self.make_record(path, fields, &quote!(__tarski_data)));
        let (runtime, tags, made) = (runtime(), 0..variants.len(), made.collect::<Option<Vec<_>>>()?);
        Some(quote!(match #runtime::variant(#data)? {
            #((#tags, __tarski_data) => #made,)*
            _ => return ::core::option::Option::None,
        }))
    }

    fn make_vec(&self, entry: &Ty, data: &TokenStream) -> Option<TokenStream> {
        let runtime = runtime();
        self.make_all(quote!(#runtime::Vec<_>), entry, data)
    }

    fn make_all(&self, collection: TokenStream, entry: &Ty, data: &TokenStream) -> Option<TokenStream> {
        let (runtime, entry) = (runtime(), self.make(entry, &quote!(__tarski_data))?);
        let each = quote!(|__tarski_data| ::core::option::Option::Some(#entry));
        Some(quote!(#runtime::make_all::<#collection, _>(#data, #each)?))
    }

    fn make_parts<'t>(&self, types: impl IntoIterator<Item = &'t Ty>, data: &TokenStream) -> Option<Vec<TokenStream>> {
        let runtime = runtime();
        types.into_iter().enumerate().map(|(at, ty)| self.make(ty, &quote!(#runtime::part(#data, #at)?))).collect()
    }

    /// `value` is a reference to a value of `ty`.
    pub fn show(&self, ty: &Ty, value: &TokenStream) -> TokenStream {
        let runtime = runtime();
        let converted = quote!(#runtime::Convert::show(#value));
        match ty {
            Ty::Bool | Ty::Char | Ty::Int(_) | Ty::Ordering | Ty::Point | Ty::Set | Ty::Map | Ty::Rel => converted,
            Ty::Opaque(Opaque { nature: Nature::Float, .. }) => converted,
            Ty::Opaque(Opaque { nature: Nature::Text, .. }) => quote!(#runtime::show_text(#value)),
            Ty::Opaque(Opaque { name, .. }) => quote!(#runtime::show_opaque(#name)),
            Ty::Vec(entry) | Ty::Slice(entry) => self.show_all(Collection::Vec, entry, value),
            Ty::Array(entry, Length::Known(length)) => self.show_all(Collection::Array(*length), entry, value),
            Ty::Boxed(referent) | Ty::Shared(referent) | Ty::Mutable(referent) => {
                self.show(referent, &quote!(&**#value))
            }
            Ty::Tuple(parts) => {
                let parts = parts.iter().enumerate().map(|(at, part)| {
                    let at = syn::Index::from(at);
                    self.show(part, &quote!(&(#value).#at))
                });
                quote!(#runtime::show_tuple([#(#parts),*]))
            }
            Ty::Option(payload) => {
                let payload = self.show(payload, &quote!(__tarski_payload));
                quote!(#runtime::show_option(#value, |__tarski_payload| #payload))
            }
            Ty::Standard(Standard::Result, parts) => self.show_variant(&results(parts), value),
            Ty::Standard(kind, parts) => match kind.collection() {
                Some(map) if kind.is_map() => self.show_all(map, &yielded_pair(parts), value),
                Some(collection) => self.show_all(collection, &entry_of(parts), value),
                None => self.show_record(&format!("{kind:?}"), &numbered(parts), value),
            },
            Ty::Struct(def) => match (self.access)(def) {
                Access::Fields(path) => self.show_fields(&path, def, value),
                Access::Conversions => converted,
                Access::None => quote!(#runtime::show_unknown()),
            },
            _ => quote!(#runtime::show_unknown()),
        }
    }

    pub fn show_fields(&self, path: &syn::Path, def: &Struct, value: &TokenStream) -> TokenStream {
        match def.is_enum() {
            true => self.show_variant(&variants(path, def), value),
            false => self.show_record(&def.name, &def.fields, value),
        }
    }

    fn show_record(&self, name: &str, fields: &[(String, Ty)], value: &TokenStream) -> TokenStream {
        let fields = fields.iter().map(|(name, ty)| {
            let member = member(name);
            let shown = self.show(ty, &quote!(&(#value).#member));
            quote!((#name, #shown))
        });
        let runtime = runtime();
        quote!(#runtime::show_struct(#name, [#(#fields),*]))
    }

    fn show_variant(&self, variants: &[Variant], value: &TokenStream) -> TokenStream {
        let runtime = runtime();
        let arms = variants.iter().enumerate().map(|(tag, (path, name, fields))| {
            let locals = Vec::from_iter((0..fields.len()).map(|at| format_ident!("__tarski_field_{at}")));
            let (members, names) = (fields.iter().map(|it| member(&it.0)), fields.iter().map(|it| &it.0));
            let shown = fields.iter().zip(&locals).map(|((_, ty), local)| self.show(ty, &quote!(#local)));
            quote!(#path { #(#members: #locals),* } => #runtime::show_variant(#tag, #name, [#((#names, #shown)),*]))
        });
        quote!(match #value { #(#arms),* })
    }

    fn show_all(&self, kind: Collection, entry: &Ty, value: &TokenStream) -> TokenStream {
        let item = if matches!(kind, Collection::HashMap | Collection::BTreeMap) { quote!(&) } else { quote!() };
        let (runtime, entry) = (runtime(), self.show(entry, &quote!(#item __tarski_entry)));
        let kind = match kind {
            Collection::Vec => quote!(None),
            _ => {
                let kind = super::json(&kind);
                quote!(Some(#kind))
            }
        };
        quote!(#runtime::show_all(::core::option::Option::#kind, #value, |__tarski_entry| #entry))
    }
}

/// What a collection with these arguments is collected from.
fn entry_of(arguments: &[Ty]) -> Ty {
    if let [entry] = arguments { entry.clone() } else { Ty::Tuple(arguments.to_vec()) }
}

/// What the iterator of a map with these arguments yields.
fn yielded_pair(arguments: &[Ty]) -> Ty {
    Ty::Tuple(arguments.iter().cloned().map(Ty::shared).collect())
}

fn results(arguments: &[Ty]) -> Vec<Variant> {
    let variant =
        |(name, payload): (Ident, &[Ty])| (quote!(::core::result::Result::#name), name.to_string(), numbered(payload));
    [format_ident!("Ok"), format_ident!("Err")].into_iter().zip(arguments.chunks(1)).map(variant).collect()
}

fn variants(path: &syn::Path, def: &Struct) -> Vec<Variant> {
    let each = def.variants.iter().map(|variant| {
        let name = member(&variant.name);
        (quote!(#path::#name), format!("{}::{}", def.name, variant.name), variant.fields.clone())
    });
    each.collect()
}

fn member(name: &str) -> Member {
    field_ident(name, Span::call_site())
}
