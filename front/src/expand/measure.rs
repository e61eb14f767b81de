//! Where in a value the points and containers lie, for the check that they share a universe.

use std::sync::Arc;

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};
use serde::{Deserialize, Serialize};

use crate::model::confirm::field_ident;
use crate::model::{Struct, Ty};

#[derive(Clone, Serialize, Deserialize)]
enum Step {
    Field(String),
    /// Into an `Option`.
    Payload,
}

/// The way from a value to a part of it that can be measured.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Route(Vec<Step>);

/// A struct with a verified `impl` measures itself, for its fields may be private. `own` is the key of the present item.
pub fn routes(ty: &Ty, own: &str) -> Vec<Route> {
    let under = |step: Step, ty: &Ty| {
        let mut routes = routes(ty, own);
        routes.iter_mut().for_each(|route| route.0.insert(0, step.clone()));
        routes
    };
    let ty = ty.referent();
    let is_foreign = matches!(ty, Ty::Struct(def) if def.key.as_ref().is_some_and(|key| key != own));
    match ty {
        _ if !ty.contains(&Ty::is_relation) => Vec::new(),
        _ if ty.is_relation() || is_foreign => vec![Route::default()],
        Ty::Option(payload) => under(Step::Payload, payload),
        _ => ty.fields().into_iter().flat_map(|(name, ty, _)| under(Step::Field(name), &ty)).collect(),
    }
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
            let field = match name.parse::<usize>() {
                Ok(index) => syn::Index::from(index).into_token_stream(),
                Err(_) => field_ident(name, Span::call_site()).into_token_stream(),
            };
            extent(quote!(#value.#field), rest)
        }
        Some((Step::Payload, rest)) => {
            let inner = extent(quote!(__payload), rest);
            quote!(::tarski::__private::if_present(&#value, |__payload| #inner))
        }
    }
}

/// Lets other items measure the struct of a verified `impl`.
pub fn implementation(path: &syn::Path, def: &Arc<Struct>) -> Option<TokenStream> {
    let routes = routes(&Ty::Struct(def.clone()), def.key.as_deref()?);
    let (name, extents) = (&def.name, routes.iter().map(|route| route.extent(quote!(self))));
    (!routes.is_empty()).then(|| {
        quote! {
            impl ::tarski::__private::Measured for #path {
                #[inline]
                fn extent(&self) -> ::tarski::__private::Extent { ::tarski::__private::enter(#name, [#(#extents),*]) }
            }
        }
    })
}
