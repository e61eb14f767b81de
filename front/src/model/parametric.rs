//! What rustc confirms of generic code. These statements stand in a function that has the same parameters and bounds.

use proc_macro2::{Literal, Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Ident, Path, PathArguments};

use super::Context;
use super::confirm::{Confirmations, bare, same, same_import, timeless};
use super::methods::is_unsized;
use super::spelling::spell_around;
use crate::types::{Bound, Form, Generics, Length, StandIn, StdTrait, Struct, Substitution, TraitName, Ty, Variable};

impl ToTokens for Length {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        match self {
            Self::Known(length) => Literal::u64_unsuffixed(*length).to_tokens(tokens),
            Self::Named(name) => format_ident!("{name}").to_tokens(tokens),
            Self::Unknown(_) => tokens.extend(quote!(_)),
        }
    }
}

/// A type that stands for the value of a const parameter.
pub fn constant_type(variable: &Variable, value: impl ToTokens) -> Option<TokenStream> {
    let Form::Const(int) = variable.form else { return None };
    let name = format_ident!("{}", int.to_string().to_uppercase());
    Some(quote!(::tarski::__private::constant::#name<#value>))
}

impl Context<'_> {
    /// Whether each part of a type has a name here.
    pub fn can_spell(&mut self, span: Span, ty: &Ty) -> bool {
        self.name_structs(span, ty);
        !ty.mentions(&|part| match part {
            Ty::Struct(def) => self.confirm.path_of(def).is_none(),
            Ty::Generic(own) => own.spelling.is_none(),
            Ty::Opaque(own) => own.spelling.is_none(),
            _ => matches!(part, Ty::Number | Ty::Never | Ty::Broken | Ty::Unknown(_)),
        })
    }

    /// Has rustc confirm that a type implements a trait, if it can be asked.
    pub fn confirm_bound(&mut self, span: Span, ty: &Ty, bound: TokenStream) -> bool {
        let can_ask = self.scope.is_some() && self.reading.is_empty() && self.can_spell(span, ty);
        if can_ask {
            self.confirm.implements(span, ty, bound);
        }
        can_ask
    }

    /// Has rustc confirm the bounds of an `impl` for some arguments. Tells whether it can be asked for all of them.
    pub fn confirm_bounds(&mut self, span: Span, generics: &Generics, given: &Substitution) -> bool {
        let outer = Vec::from_iter(generics.variables.iter().filter(|it| it.is_outer).map(|it| &it.ty));
        let mut is_sure = !generics.has_unread_bounds;
        for ty in outer.iter().filter(|ty| !is_unsized(ty)).map(|ty| ty.substituted(given)).filter(is_unsized) {
            is_sure &= self.confirm_bound(span, &ty, quote!(::core::marker::Sized));
        }
        for bound in generics.bounds.iter().filter(|it| outer.contains(&&it.subject)) {
            is_sure &= self.confirm_whole_bound(span, &bound.map(&|ty| ty.substituted(given)));
        }
        is_sure
    }

    fn confirm_whole_bound(&mut self, span: Span, bound: &Bound) -> bool {
        let (of, types) =
            (&bound.of, Vec::from_iter(bound.arguments.iter().chain(bound.bindings.iter().map(|it| &it.1))));
        let has_parameters = self.trait_source(of).is_some_and(|(_, source)| !source.generics.params.is_empty());
        let whole = Ty::Tuple(types.iter().copied().chain([&bound.subject]).cloned().collect());
        // No other `impl` can name the type of a closure, and an iterator has been checked where it was passed.
        if matches!(bound.subject.referent(), Ty::Generic(own) if own.is_stand_in())
            && (of.is_callable() || of.has_items())
        {
            return true;
        }
        let can_ask =
            !has_parameters && self.scope.is_some() && self.reading.is_empty() && self.can_spell(span, &whole);
        let Some(path) = self.trait_path(of).filter(|_| can_ask) else { return false };
        let names = Vec::from_iter((0..types.len()).map(|at| format_ident!("__TarskiArgument{at}")));
        let (arguments, bindings) = names.split_at(bound.arguments.len());
        let members = bound.bindings.iter().map(|(name, _)| Ident::new_raw(name, span));
        let whole = match of {
            TraitName::Standard(_) if of.is_callable() => quote!(#path(#(#arguments),*) #(-> #bindings)*),
            _ => quote!(#path<#(#arguments,)* #(#members = #bindings),*>),
        };
        let sizes = types.iter().map(|ty| is_unsized(ty).then(|| quote!(?::core::marker::Sized)));
        let size = (!of.is_binary_operator() || !arguments.is_empty()).then(|| quote!(?::core::marker::Sized+));
        let witnesses =
            Vec::from_iter([&bound.subject].into_iter().chain(types.clone()).map(|ty| self.confirm.witness(ty, span)));
        self.confirm.add(quote_spanned! {span=>
            fn implements<Subject: #size #whole, #(#names: #sizes),*>(
                _: ::tarski::__private::Is<Subject>, #(_: ::tarski::__private::Is<#names>),*
            ) {}
            implements(#(#witnesses),*);
        });
        true
    }
}

impl Confirmations {
    /// The path names the same item as `real`, whatever its generic parameters are. Otherwise the import is ambiguous.
    pub fn same_item(&mut self, path: &Path, real: TokenStream) {
        let (span, path) = (path.span(), bare(path));
        // An item of a block has no path, and then `real` is only its name.
        if syn::parse2::<Path>(real.clone()).is_ok_and(|real| real.get_ident().is_some()) {
            return;
        }
        self.add(same_import(path.into_token_stream(), real, span));
    }

    /// A type parameter has the standard traits whose laws it is taken to have.
    pub fn laws(&mut self, ty: &Ty) {
        let Ty::Generic(generic) = ty else { return };
        for &law in &generic.laws {
            self.implements(Span::call_site(), ty, StdTrait::from(law).path());
        }
    }

    pub fn implements(&mut self, span: Span, ty: &Ty, bound: TokenStream) {
        let witness = self.witness(ty, span);
        self.add(quote_spanned! {span=>
            fn implements<Subject: ?::core::marker::Sized + #bound>(_: ::tarski::__private::Is<Subject>) {}
            implements(#witness);
        });
    }

    pub fn written(&mut self, written: &syn::Type, ty: &Ty) {
        self.is_type(written.span(), timeless(written), ty);
    }

    pub fn is_type(&mut self, span: Span, written: TokenStream, ty: &Ty) {
        self.add(same(span, quote_spanned!(span=> ::tarski::__private::is::<#written>()), self.witness(ty, span)));
    }

    /// The type has no `Index` of its own. Otherwise two `impl`s answer, and the marker is ambiguous.
    pub fn is_not_indexed(&mut self, span: Span, ty: &Ty) {
        let witness = self.witness(ty, span);
        self.add(quote_spanned! {span=>
            trait IndexedOnlyBehindThePointer<Marker> {}
            impl<T> IndexedOnlyBehindThePointer<()> for T {}
            impl<T: ::core::ops::Index<I>, I> IndexedOnlyBehindThePointer<(I,)> for T {}
            fn indexed<T: IndexedOnlyBehindThePointer<Marker>, Marker>(_: ::tarski::__private::Is<T>) {}
            indexed(#witness);
        });
    }

    /// An expression of a type.
    pub fn example(&self, ty: &Ty, span: Span) -> TokenStream {
        let witness = self.witness(ty, span);
        quote_spanned!(span=> ::tarski::__private::value_of(&#witness))
    }

    /// The expression has this type.
    pub fn yields(&mut self, span: Span, expression: TokenStream, ty: &Ty) {
        self.add(same(span, quote_spanned!(span=> ::tarski::__private::type_of(&#expression)), self.witness(ty, span)));
    }

    /// The function has exactly these types. With `real`, it is that one.
    pub fn signature(&mut self, span: Span, function: TokenStream, real: Option<TokenStream>, types: &[Ty]) {
        let Some((result, inputs)) = types.split_last() else { return };
        let identical = real.map(|real| {
            let [own, real] =
                [quote!(function), real].map(|it| quote_spanned!(span=> ::tarski::__private::type_of(&#it)));
            same(span, own, real)
        });
        let inputs = inputs.iter().map(|ty| self.example(ty, span));
        let called = quote_spanned!(span=> ::tarski::__private::type_of(&function(#(#inputs),*)));
        let typed = same(span, called, self.witness(result, span));
        self.add(quote_spanned!(span=> let function = #function; #identical #typed));
    }

    /// A type as far as it can be spelt here, with `_` for the rest.
    pub fn spelt(&self, ty: &Ty) -> TokenStream {
        let mut hole = |part: &Ty, _| match part {
            Ty::Struct(def) => Some(self.path_of(def).map_or(quote!(_), ToTokens::into_token_stream)),
            // Nothing here speaks of the closure itself, so a pointer of the same signature serves.
            Ty::Generic(own)
                if own.stand_in == Some(StandIn::Closure)
                    && let Some((output, inputs)) = own.signature.split_last() =>
            {
                let elided = |ty: &Ty| self.spelt(ty).to_string().replace("'static", "");
                format!("fn({}) -> {}", Vec::from_iter(inputs.iter().map(elided)).join(", "), elided(output))
                    .parse()
                    .ok()
            }
            Ty::Generic(generic) => Some(generic.spelling.as_ref().and_then(|it| it.parse().ok()).unwrap_or(quote!(_))),
            _ => Some(self.written_opaque(part).map_or(quote!(_), ToTokens::into_token_stream)),
        };
        spell_around(ty, &mut hole, false).unwrap_or(quote!(_))
    }

    /// The path of a generic struct itself, with the arguments of `def`.
    pub fn applied(&self, path: &Path, def: &Struct) -> Path {
        let arguments = Vec::from_iter(def.variables.iter().filter(|it| it.is_written()).map(|it| self.spelt(&it.ty)));
        let mut path = path.clone();
        if let (Some(last), false) = (path.segments.last_mut(), arguments.is_empty()) {
            last.arguments =
                syn::parse2(quote!(::<#(#arguments),*>)).map_or(PathArguments::None, PathArguments::AngleBracketed);
        }
        path
    }

    /// One witness for each argument of a struct, in a tuple.
    pub(super) fn argument_witnesses(&self, def: &Struct, span: Span) -> TokenStream {
        let each = def.variables.iter().filter(|it| it.is_written()).map(|it| {
            let constant = constant_type(it, Length::of(&it.ty));
            let constant = constant.or_else(|| self.written_opaque(&it.ty).map(ToTokens::into_token_stream));
            constant.map_or_else(|| self.witness(&it.ty, span), |ty| quote!(::tarski::__private::is::<#ty>()))
        });
        quote!((#(#each,)*))
    }

    /// A constant cannot speak of a parameter, so these traits are ruled out by types.
    pub fn lacks_traits(&mut self, path: &Path, def: &Struct) {
        let (span, path) = (path.span(), timeless(path));
        let probes = ["DROP"].into_iter().chain(def.key.is_none().then_some("INVARIANT"));
        let probes = probes.map(|name| Ident::new(name, span));
        let probe = quote_spanned!(span=> ::tarski::__private::Probe::<#path>);
        self.add(quote_spanned! {span=>
            use ::tarski::__private::Otherwise as _;
            #(::tarski::__private::is_absent(#probe::#probes);)*
            ::tarski::__private::is_absent((#probe::DEREF, #probe::PLAIN_DEREF));
        });
    }
}

/// An item of a body hides a generic parameter of its name, which lowering would take the name to mean.
pub fn parameters_not_hidden(variables: &[Variable], items: &TokenStream) -> TokenStream {
    let check = |variable: &Variable| {
        let name = format_ident!("{}", variable.name);
        let ty = constant_type(variable, &name).unwrap_or(quote!(#name));
        let witness = quote!(::tarski::__private::is::<#ty>());
        let agree = same(Span::call_site(), witness.clone(), quote!(__tarski_outside));
        quote!({ let __tarski_outside = #witness; { #items #agree } })
    };
    variables.iter().filter(|it| it.is_written() && !items.is_empty()).map(check).collect()
}
