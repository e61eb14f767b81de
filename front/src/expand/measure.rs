//! Where in a value the points and containers lie, for the check that they share a universe.

use std::sync::Arc;

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote};

use crate::elaborate::general;
use crate::model::confirm::field_ident;
use crate::types::{Struct, Ty};

#[derive(Clone)]
enum Step {
    Field(String),
    /// Into an `Option`.
    Payload,
    /// To each entry of a collection, or each key or value of a map, as this function yields them.
    Each(TokenStream),
    /// To all of an array or a `Vec`, as a slice.
    Slice,
    /// To a field of a variant, if there is a path to its enum.
    Case(Option<TokenStream>, String),
}

/// The path of an enum where a function stands.
pub type Paths<'a> = &'a dyn Fn(&Struct) -> Option<syn::Path>;

/// The way from a value to a part of it that can be measured.
#[derive(Clone, Default)]
pub struct Route(Vec<Step>);

/// A struct with verified methods measures itself, for its fields may be private. It cannot see into its arguments.
pub fn routes(ty: &Ty, paths: Paths) -> Vec<Route> {
    let each = |function: TokenStream, ty| under(Step::Each(function), ty, paths);
    let measures_itself =
        |def: &Struct| def.key.is_some() && !def.variables.iter().any(|it| it.ty.contains(&Ty::is_relation));
    match ty.referent() {
        ty if !ty.contains(&Ty::is_relation) => Vec::new(),
        ty if ty.is_relation() || matches!(ty, Ty::Struct(def) if measures_itself(def)) => vec![Route::default()],
        Ty::Option(payload) => under(Step::Payload, payload, paths),
        ty @ Ty::Standard(kind, _) if let Some((key, value)) = ty.keyed() => {
            let map = kind.path();
            [each(quote!(#map::keys), key), each(quote!(#map::values), value)].concat()
        }
        ty @ Ty::Standard(kind, _) if let Some(entry) = ty.listed() => {
            let collection = kind.path();
            each(quote!(#collection::iter), entry)
        }
        ty if let Some(entry) = ty.entry() => {
            let within = |route: Route| Route([vec![Step::Slice], route.0].concat());
            each(quote!(<[_]>::iter), entry).into_iter().map(within).collect()
        }
        ty => through_fields(ty, paths),
    }
}

fn through_fields(ty: &Ty, paths: Paths) -> Vec<Route> {
    let mut routes =
        Vec::from_iter(ty.fields().into_iter().flat_map(|(name, ty, _)| under(Step::Field(name), &ty, paths)));
    for case in ty.cases() {
        let owner = if let Ty::Struct(def) = ty {
            paths(def).map(|path| quote!(#path))
        } else if let Ty::Standard(kind, _) = ty {
            Some(kind.path())
        } else {
            None
        };
        let variant = Ident::new_raw(&case.name, Span::call_site());
        let step = |field: String| Step::Case(owner.as_ref().map(|owner| quote!(#owner::#variant)), field);
        routes.extend(case.fields.into_iter().flat_map(|(name, ty, _)| under(step(name), &ty, paths)));
    }
    routes
}

fn under(step: Step, ty: &Ty, paths: Paths) -> Vec<Route> {
    let mut routes = routes(ty, paths);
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
        Some((Step::Slice, rest)) => extent(quote!(#value[..]), rest),
        Some((Step::Each(function), rest)) => {
            let inner = extent(quote!(__payload), rest);
            quote!(::tarski::__private::each(#function(&#value), |__payload| #inner))
        }
        Some((Step::Case(Some(variant), field), rest)) => {
            let (field, inner) = (field_ident(field, Span::call_site()), extent(quote!(__payload), rest));
            quote!(match &#value {
                #variant { #field: __payload, .. } => #inner,
                _ => ::tarski::__private::Extent::Any,
            })
        }
        Some((Step::Case(None, _), _)) => quote!(::core::compile_error!(
            "an enum that holds points or relations cannot be named here; make it visible"
        )),
        Some((Step::Payload, rest)) => {
            let inner = extent(quote!(__payload), rest);
            quote!(::tarski::__private::if_present(&#value, |__payload| #inner))
        }
    }
}

/// Lets functions measure a struct with verified methods.
pub fn implementation(
    path: &syn::Path,
    generics: &syn::Generics,
    def: &Arc<Struct>,
    paths: Paths,
) -> Option<TokenStream> {
    let ((parameters, _, predicates), ty) = (generics.split_for_impl(), general(path, generics));
    let routes = through_fields(&Ty::Struct(def.clone()), paths);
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
