//! That a call reaches the method that Tarski models, and no trait's or struct's of the user's.

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use syn::Path;

use super::confirm::{Confirmations, same};
use super::spelling::{spell, spell_around};
use crate::types::{Nature, Opaque, Struct, Trait, Ty};

/// A standard trait that has a method of the library, under its own name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Provider {
    Clone,
    Ord,
    Default,
    Iterator,
    IntoIterator,
    Extend,
    From,
    FromIterator,
    ToString,
    ToOwned,
}

impl Provider {
    pub fn named(name: &str) -> Option<Self> {
        use Provider::*;
        let all = [Clone, Ord, Default, Iterator, IntoIterator, Extend, From, FromIterator, ToString, ToOwned];
        all.into_iter().find(|it| format!("{it:?}") == name)
    }

    /// Its path, a type that implements it, and a function of it with any generic arguments.
    fn example(self) -> [TokenStream; 3] {
        let (std, empty) = (quote!(::tarski::__private::std), quote!(::core::iter::Empty<()>));
        match self {
            Self::Clone => [quote!(#std::clone::Clone), quote!(()), quote!(clone)],
            Self::Ord => [quote!(#std::cmp::Ord), quote!(()), quote!(clamp)],
            Self::Default => [quote!(#std::default::Default), quote!(()), quote!(default)],
            Self::Iterator => [quote!(#std::iter::Iterator), empty, quote!(size_hint)],
            Self::IntoIterator => [quote!(#std::iter::IntoIterator), empty, quote!(into_iter)],
            Self::Extend => [quote!(#std::iter::Extend<()>), quote!(()), quote!(extend::<#empty>)],
            Self::From => [quote!(#std::convert::From<()>), quote!(()), quote!(from)],
            Self::FromIterator => [quote!(#std::iter::FromIterator<()>), quote!(()), quote!(from_iter::<#empty>)],
            Self::ToString => [quote!(#std::string::ToString), quote!(::core::primitive::u8), quote!(to_string)],
            Self::ToOwned => [quote!(#std::borrow::ToOwned), quote!(()), quote!(to_owned)],
        }
    }
}

/// The types for which rustc seeks a method, in order: that of the receiver, a reference to it and a mutable one, and
/// then the same after each dereference.
pub fn steps(receiver: &Ty) -> impl Iterator<Item = Ty> + use<> {
    let targets = std::iter::successors(Some(receiver.clone()), |ty| match ty {
        Ty::Boxed(inner) | Ty::Shared(inner) | Ty::Mutable(inner) => Some((**inner).clone()),
        Ty::Opaque(opaque) if opaque.nature == Nature::Text && !opaque.is_str() => Some(Opaque::standard("str")),
        _ => ty.as_slice(),
    });
    targets.flat_map(|ty| [ty.clone(), ty.clone().shared(), ty.mutable()]).filter(|step| !is_unsized(step))
}

pub fn is_unsized(ty: &Ty) -> bool {
    matches!(ty, Ty::Slice(_))
        || matches!(ty, Ty::Generic(own) if !own.is_sized)
        || matches!(ty, Ty::Opaque(opaque) if opaque.is_str())
}

/// Those that come before `real`.
pub fn steps_before(receiver: &Ty, real: &Ty) -> Vec<Ty> {
    // A `String` is equal to a `str`, but is spelt otherwise.
    steps(receiver)
        .take_while(|step| step != real || spell(step).map(|it| it.to_string()) != spell(real).map(|it| it.to_string()))
        .collect()
}

impl Confirmations {
    /// The struct is called `path` here, and its function is visible.
    pub fn visible(&mut self, function: &Ident, path: &Path, def: &Struct) {
        if !path.is_ident("Self") {
            self.ty(path, &Ty::Struct(def.clone().into()));
        }
        self.inherent(function, path.to_token_stream());
    }

    /// The type has the method itself.
    pub fn own_method(&mut self, method: &Ident, ty: &Ty) {
        self.inherent(method, self.spelt(ty));
    }

    /// The type has a function of this name that is visible here.
    fn inherent(&mut self, function: &Ident, ty: TokenStream) {
        self.add(quote_spanned! {function.span()=>
            trait TheMethodThatTarskiModels<T: ?::core::marker::Sized> {
                fn #function() where T: ::tarski::__private::NotInherent {}
            }
            impl<T: ?::core::marker::Sized> TheMethodThatTarskiModels<T> for T {}
            let _ = <#ty>::#function;
        });
    }

    /// A call of `method` on `receiver` finds none before the one that takes `real` as `self`.
    pub fn method(&mut self, method: &Ident, receiver: &Ty, real: &Ty) {
        for step in steps_before(receiver, real) {
            if let (Ty::Struct(def), false) = (step.referent(), is_boxed(&step))
                && let Some(sample) = self.sample(def, method.span())
            {
                self.unanswered(method, TokenStream::new(), behind_references(&step, sample), TokenStream::new());
            } else if is_boxed(&step) || matches!(step.referent(), Ty::Generic(_)) {
                self.unanswered(method, TokenStream::new(), self.example(&step, method.span()), TokenStream::new());
            } else {
                // A struct inside another value may have come from a callee, and have no name here.
                let [open, closed] =
                    [quote!(_), quote!(())].map(|it| spell_around(&step, &mut |_, _| Some(it.clone()), false));
                self.unanswered_for_any(method, open.to_token_stream(), closed.to_token_stream());
            }
        }
    }

    /// No trait has the method for any type like `open`. Its `_`s stay open until after the call, and are then given.
    pub fn unanswered_for_any(&mut self, method: &Ident, open: TokenStream, closed: TokenStream) {
        let span = method.span();
        self.unanswered(
            method,
            quote_spanned!(span=> let __tarski_open = ::tarski::__private::is::<#open>();),
            quote_spanned!(span=> ::tarski::__private::value_of(&__tarski_open)),
            quote_spanned!(span=> let _: ::tarski::__private::Is<#closed> = __tarski_open;),
        );
    }

    /// Beside a trait that answers at every step, one of the user's that answers at this one is ambiguous. That of a
    /// bound wins, and has another result.
    fn unanswered(&mut self, method: &Ident, before: TokenStream, receiver: TokenStream, after: TokenStream) {
        self.add(quote_spanned! {method.span()=>
            trait TheMethodThatTarskiModels: ::core::marker::Sized {
                fn #method(self) -> ::tarski::__private::Binding { ::tarski::__private::Binding }
            }
            impl<T> TheMethodThatTarskiModels for T {}
            #before
            let _: ::tarski::__private::Binding = (#receiver).#method();
            #after
        });
    }

    /// Once the standard trait is in scope, any other beside it is ambiguous.
    pub fn in_scope(&mut self, at: &Ident, provider: Provider) {
        let [provider, ty, function] = provider.example();
        self.is_of_trait(at, &ty, &provider, &function);
    }

    /// The struct at `path` has no function of its own that hides the trait's.
    pub fn unhidden(&mut self, function: &Ident, path: &Path, provider: Provider) {
        self.is_of_trait(function, &path.to_token_stream(), &provider.example()[0], &function.to_token_stream());
    }

    /// The same for a type parameter, which another bound may give a function of this name.
    pub fn is_of_parameter(&mut self, function: &Ident, ty: &Ty, provider: Provider) {
        let law = if provider == Provider::Ord { Trait::Ord } else { Trait::Clone };
        if matches!(ty, Ty::Generic(own) if own.has(law) && own.spelling.is_some()) {
            self.is_of_trait(function, &self.spelt(ty), &provider.example()[0], &function.to_token_stream());
        }
    }

    fn is_of_trait(&mut self, at: &Ident, ty: &TokenStream, provider: &TokenStream, function: &TokenStream) {
        let placed = |mut token: TokenTree| {
            token.set_span(at.span());
            token
        };
        let function: TokenStream = function.clone().into_iter().map(placed).collect();
        let [found, real] = [quote!(<#ty>::#function), quote!(<#ty as #provider>::#function)]
            .map(|it| quote_spanned!(at.span()=> ::tarski::__private::type_of(&#it)));
        self.add(same(at.span(), found, real));
    }
}

fn is_boxed(ty: &Ty) -> bool {
    match ty {
        Ty::Shared(inner) | Ty::Mutable(inner) => is_boxed(inner),
        _ => matches!(ty, Ty::Boxed(_)),
    }
}

fn behind_references(ty: &Ty, value: TokenStream) -> TokenStream {
    let (Ty::Shared(referent) | Ty::Mutable(referent)) = ty else { return value };
    let inner = behind_references(referent, value);
    if let Ty::Shared(_) = ty { quote!(&#inner) } else { quote!(&mut #inner) }
}
