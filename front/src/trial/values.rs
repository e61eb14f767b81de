//! Expressions that make a value from the data of a trial, and that show one as such data.
//!
//! They name no type but a struct whose fields they fill. rustc infers the others from the call.

use proc_macro2::{Span, TokenStream};
use quote::quote;

use super::Access;
use crate::model::{Struct, Ty};

pub struct Values<'a> {
    pub access: &'a dyn Fn(&Struct) -> Access,
}

fn runtime() -> TokenStream {
    quote!(::tarski::__private::trial)
}

impl Values<'_> {
    /// `data` is a `&Data`. The expression may leave its function with `None`.
    pub fn make(&self, ty: &Ty, data: &TokenStream) -> Option<TokenStream> {
        let runtime = runtime();
        let converted = quote!(#runtime::Convert::make(#data)?);
        Some(match ty {
            Ty::Bool | Ty::Int(_) | Ty::Ordering | Ty::Point | Ty::Set | Ty::Map | Ty::Rel => converted,
            Ty::Vec(_) => quote!(#runtime::make_vec(#data)?),
            Ty::Shared(referent) if matches!(**referent, Ty::Slice(_)) => {
                quote!(&*#runtime::lend_slice(#runtime::make_vec(#data)?))
            }
            Ty::Shared(referent) => {
                let value = self.make(referent, data)?;
                quote!(&*#runtime::lend(#value))
            }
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
        match referent {
            Ty::Slice(_) => Some(quote!(#runtime::lend_slice(#runtime::make_vec(#data)?))),
            _ => self.make(referent, data).map(|value| quote!(#runtime::lend(#value))),
        }
    }

    pub fn make_fields(&self, path: &syn::Path, def: &Struct, data: &TokenStream) -> Option<TokenStream> {
        if def.is_enum() {
            return None;
        }
        let names = def.fields.iter().map(|(name, _)| field(name));
        let values = self.make_parts(def.fields.iter().map(|(_, ty)| ty), data)?;
        Some(quote!((#path { #(#names: #values),* })))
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
            Ty::Bool | Ty::Int(_) | Ty::Ordering | Ty::Point | Ty::Set | Ty::Map | Ty::Rel => converted,
            Ty::Vec(_) | Ty::Slice(_) => quote!(#runtime::show_slice(#value)),
            Ty::Shared(referent) | Ty::Mutable(referent) => self.show(referent, &quote!(&**#value)),
            Ty::Tuple(parts) => {
                let parts = parts.iter().enumerate().map(|(at, part)| {
                    let at = syn::Index::from(at);
                    self.show(part, &quote!(&(#value).#at))
                });
                quote!(#runtime::Data::Tuple(#runtime::list([#(#parts),*])))
            }
            Ty::Option(payload) => {
                let payload = self.show(payload, &quote!(__tarski_payload));
                quote!(#runtime::show_option(#value, |__tarski_payload| #payload))
            }
            Ty::Struct(def) => match (self.access)(def) {
                Access::Fields(_) => self.show_fields(def, value),
                Access::Conversions => converted,
                Access::None => quote!(#runtime::Data::Unknown),
            },
            _ => quote!(#runtime::Data::Unknown),
        }
    }

    pub fn show_fields(&self, def: &Struct, value: &TokenStream) -> TokenStream {
        let (runtime, name) = (runtime(), &def.name);
        let fields = def.fields.iter().map(|(name, ty)| {
            let member = field(name);
            let shown = self.show(ty, &quote!(&(#value).#member));
            quote!((#name, #shown))
        });
        quote!(#runtime::show_struct(#name, [#(#fields),*]))
    }
}

fn field(name: &str) -> syn::Member {
    crate::model::confirm::field_ident(name, Span::call_site())
}
