//! Where in a value the points and containers lie, for the check that they share a universe.

use std::sync::Arc;

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};

use crate::elaborate::general;
use crate::model::confirm::field_ident;
use crate::model::{Struct, Ty};

#[derive(Clone)]
enum Step {
    Field(String),
    /// Into an `Option`.
    Payload,
}

/// The way from a value to a part of it that can be measured.
#[derive(Clone, Default)]
pub struct Route(Vec<Step>);

/// A struct with verified methods measures itself, for its fields may be private.
pub fn routes(ty: &Ty) -> Vec<Route> {
    match ty.referent() {
        ty if !ty.contains(&Ty::is_relation) => Vec::new(),
        ty if ty.is_relation() || matches!(ty, Ty::Struct(def) if def.key.is_some()) => vec![Route::default()],
        Ty::Option(payload) => under(Step::Payload, payload),
        ty => through_fields(ty),
    }
}

fn through_fields(ty: &Ty) -> Vec<Route> {
    ty.fields().into_iter().flat_map(|(name, ty, _)| under(Step::Field(name), &ty)).collect()
}

fn under(step: Step, ty: &Ty) -> Vec<Route> {
    let mut routes = routes(ty);
    routes.iter_mut().for_each(|route| route.0.insert(0, step.clone()));
    routes
}

impl Route {
    /// An expression for what the part of `value` says about the universe.
    pub fn extent(&self, value: impl ToTokens) -> TokenStream {
        extent(value.into_token_stream(), &self.0)
    }
}

fn extent(value: TokenStream, steps: &[Step]) -> TokenStream {
    match steps.split_first() {
        None => quote!(::tarski::__private::Measured::extent(&#value)),
        Some((Step::Field(name), rest)) => {
            let field = field_ident(name, Span::call_site());
            extent(quote!(#value.#field), rest)
        }
        Some((Step::Payload, rest)) => {
            let inner = extent(quote!(__payload), rest);
            quote!(::tarski::__private::if_present(&#value, |__payload| #inner))
        }
    }
}

/// Lets functions measure a struct with verified methods.
pub fn implementation(path: &syn::Path, generics: &syn::Generics, def: &Arc<Struct>) -> Option<TokenStream> {
    let ((parameters, _, predicates), ty) = (generics.split_for_impl(), general(path, generics));
    let routes = through_fields(&Ty::Struct(def.clone()));
    let (name, extents) = (&def.name, routes.iter().map(|route| route.extent(quote!(self))));
    (!routes.is_empty()).then(|| {
        quote! {
            impl #parameters ::tarski::__private::Measured for #ty #predicates {
                #[inline]
                fn extent(&self) -> ::tarski::__private::Extent { ::tarski::__private::enter(#name, [#(#extents),*]) }
            }
        }
    })
}
