//! Code that compiles only if each name means what lowering took it to mean.
//!
//! For each assumption, the expansion holds a statement that is never run, in the scope of the function and with the
//! span of the name. Two uses share a statement only if it is the same to the letter, so what is assumed is part of it.

use std::collections::{HashMap, HashSet};

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Path, PathArguments};

use super::{Struct, Ty, Value};
use crate::syntax::paths::Name;
use crate::syntax::{DOLLAR_CRATE, last_name, name_of, path_text};

#[derive(Clone, Default)]
pub struct Confirmations {
    statements: Vec<TokenStream>,
    seen: HashSet<String>,
    /// The bare names of types that have been confirmed.
    pub(super) types: HashMap<String, Ty>,
    /// How each struct has been written in this scope, by its id: those without a key, and those with one.
    plain: HashMap<String, Path>,
    keyed: HashMap<String, Path>,
}

impl Confirmations {
    pub fn tokens(&self) -> TokenStream {
        let statements = &self.statements;
        quote!(#({ #statements })*)
    }

    /// For a body, whose imports may change what a name means. Only a struct with a key keeps its name, for that is
    /// confirmed again where it is used.
    pub fn for_body(&self) -> Self {
        Self { keyed: self.keyed.clone(), ..Self::default() }
    }

    fn add(&mut self, statement: TokenStream) {
        // Two `$crate`s look alike, and may be two crates.
        let text = statement.to_string();
        if text.contains(DOLLAR_CRATE) || self.seen.insert(text) {
            self.statements.push(statement);
        }
    }

    pub fn path_of(&self, def: &Struct) -> Option<Path> {
        if def.key.is_some() { &self.keyed } else { &self.plain }.get(&def.id).cloned()
    }

    fn name(&mut self, path: &Path, def: &Struct) {
        let paths = if def.key.is_some() { &mut self.keyed } else { &mut self.plain };
        paths.entry(def.id.clone()).or_insert_with(|| path.clone());
    }

    /// An expression of a type, in which `other` stands for a struct that has neither a name here nor a key.
    fn sample(&self, ty: &Ty, span: Span, other: &TokenStream) -> TokenStream {
        let inner: Vec<TokenStream> = match (spell(ty), ty) {
            (Some(ty), _) => return quote_spanned!(span=> ::tarski::__private::any::<#ty>()),
            (_, Ty::Struct(def)) => {
                return match (def.key.as_deref().map(fingerprint), self.path_of(def)) {
                    (Some(key), _) => quote_spanned!(span=> ::tarski::__private::with_key::<#key, _>()),
                    (None, Some(path)) => quote_spanned!(span=> ::tarski::__private::any::<#path>()),
                    (None, None) => other.clone(),
                };
            }
            _ => ty.parts().into_iter().map(|part| self.sample(part, span, other)).collect(),
        };
        match ty {
            Ty::Option(_) => quote_spanned!(span=> ::core::option::Option::Some(#(#inner)*)),
            Ty::Tuple(_) => quote_spanned!(span=> (#(#inner,)*)),
            Ty::Shared(_) => quote_spanned!(span=> &#(#inner)*),
            Ty::Mutable(_) => quote_spanned!(span=> &mut #(#inner)*),
            _ => other.clone(),
        }
    }

    /// An expression that stands for a type, in a form that no name of the user's can change.
    fn witness(&self, ty: &Ty, span: Span) -> TokenStream {
        let message = format!("name the type `{ty}` in this function, for instance in a `let`");
        let sample = self.sample(ty, span, &quote_spanned!(span=> ::core::compile_error!(#message)));
        match spell(ty) {
            Some(ty) => quote_spanned!(span=> ::tarski::__private::is::<#ty>()),
            None => quote_spanned!(span=> ::tarski::__private::type_of(&#sample)),
        }
    }

    pub fn ty(&mut self, path: &Path, ty: &Ty) {
        if let Ty::Struct(def) = ty {
            self.name(path, def);
        }
        let span = path.span();
        self.add(same(span, quote_spanned!(span=> ::tarski::__private::is::<#path>()), self.witness(ty, span)));
    }

    /// `path` is `Vec` or `Option`, whatever its argument.
    pub fn generic(&mut self, path: &Path, name: &str) {
        let (path, span) = (bare(path), path.span());
        let real = if name == "Vec" { quote!(::tarski::__private::Vec) } else { quote!(::core::option::Option) };
        // Two arguments, so that an alias that ignores or wraps its own cannot pass.
        for argument in [quote!(()), quote!(::core::primitive::u8)] {
            let [written, real] = [path.to_token_stream(), real.clone()]
                .map(|ty| quote_spanned!(span=> ::tarski::__private::is::<#ty<#argument>>()));
            self.add(same(span, written, real));
        }
    }

    /// The struct has exactly these fields, and no trait gives it a behaviour that the model lacks.
    pub fn fields(&mut self, path: &Path, def: &Struct) {
        let span = path.span();
        self.name(path, def);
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
        let names: Vec<Ident> = def.fields.iter().map(|(name, _)| field_ident(name, span)).collect();
        let types = def.fields.iter().zip(&names).map(|((_, ty), name)| {
            same(
                span,
                quote_spanned!(span=> ::tarski::__private::type_of(&__tarski_value.#name)),
                self.witness(ty, span),
            )
        });
        let types: TokenStream = types.collect();
        self.add(quote_spanned! {span=>
            let #path { #(#names: _),* } = ::tarski::__private::any::<#path>();
            let __tarski_value = ::tarski::__private::any::<#path>();
            #types
        });
    }

    /// Something holds of the constants of `Probe`, which tell the traits of a struct.
    pub fn demand(&mut self, path: &Path, holds: TokenStream, fault: &str) {
        let (span, message) = (path.span(), format!("`{}` {fault}", last_name(path)));
        let probe = quote_spanned!(span=> ::tarski::__private::Probe::<#path>);
        let step =
            |token: proc_macro2::TokenTree| if token.to_string() == "Probe" { probe.clone() } else { token.into() };
        let holds: TokenStream = holds.into_iter().map(step).collect();
        self.add(quote_spanned! {span=>
            use ::tarski::__private::Otherwise as _;
            const _: () = ::core::assert!(#holds, #message);
        });
    }

    /// The path names a function with a contract, and the contract in scope is the one that has been read.
    ///
    /// Such a function has two more lifetime parameters than it is written with. It and its macro are defined together,
    /// so only an ordinary function can hide one and not the other. Where the macro has another name, they may be
    /// imported apart, and the function is compared with its alias instead.
    pub fn function(&mut self, path: &Path, key: &str, lifetimes: usize) {
        self.has_contract(path, lifetimes);
        let carrier = Name::of(path).carrier();
        let hidden = "this is not the function whose contract Tarski has found; rename one";
        self.add(quote_spanned!(path.span()=> #carrier! { is #key { ::core::compile_error! { #hidden } } }));
    }

    /// The first half of that, for a path whose macro has answered itself.
    pub fn has_contract(&mut self, path: &Path, lifetimes: usize) {
        let (span, path) = (path.span(), bare(path));
        let lifetimes = std::iter::repeat_n(quote!('static), lifetimes + 2);
        match Name::of(&path).alias() {
            Some(alias) => self.same_function(&path, alias),
            None => self.add(quote_spanned! {span=>
                let _ = #path::<#(#lifetimes),*>; // A function without a contract hides one that has a contract.
            }),
        }
    }

    /// The path names the function `real`.
    pub fn same_function(&mut self, path: &Path, real: TokenStream) {
        let [written, real] =
            [path.to_token_stream(), real].map(|it| quote_spanned!(path.span()=> ::tarski::__private::type_of(&#it)));
        self.add(same(path.span(), written, real));
    }

    /// The path is the standard library's `From` between two types.
    pub fn conversion(&mut self, path: &Path, from: &Ty, to: super::Int) {
        let [from, to] = [from, &Ty::Int(to)].map(spell);
        self.same_function(path, quote!(<#to as ::core::convert::From<#from>>::from));
    }

    pub fn constant(&mut self, path: &Path, value: &Value) {
        let (span, text) = (path.span(), path_text(path));
        let message =
            format!("`{text}` is not the constant that Tarski found under that name; give it a name of its own");
        let number: TokenStream = value.term().as_int().and_then(|it| it.to_string().parse().ok()).unwrap_or_default();
        let test = match &value.ty {
            Ty::Point => quote!(::tarski::__private::is_zero(#path)),
            Ty::Bool if value.term().as_bool() == Some(true) => quote!(#path),
            Ty::Bool => quote!(!#path),
            Ty::Ordering => quote!(#path as ::core::primitive::i8 == #number),
            _ => quote!(#path == #number),
        };
        let typed =
            same(span, quote_spanned!(span=> ::tarski::__private::type_of(&#path)), self.witness(&value.ty, span));
        self.add(quote_spanned!(span=> #typed const _: () = ::core::assert!(#test, #message);));
    }

    /// A name in a pattern binds, and is no constant.
    pub fn binding(&mut self, name: &Ident) {
        self.add(quote_spanned!(name.span()=> let #name = ::tarski::__private::Binding;));
    }

    pub fn some(&mut self, path: &Path) {
        self.same_function(&bare(path), quote!(::core::option::Option::<()>::Some));
    }

    pub fn none(&mut self, path: &Path) {
        let path = bare(path);
        self.add(
            quote_spanned!(path.span()=> const _: () = ::core::assert!(::core::option::Option::<()>::is_none(&#path));),
        );
    }

    /// The macro is the standard library's: beside a glob import, any other of its name is ambiguous.
    pub fn standard_macro(&mut self, path: &Path) {
        let arguments = match last_name(path).as_str() {
            "assert" | "debug_assert" => quote!(true),
            "assert_eq" | "assert_ne" | "debug_assert_eq" | "debug_assert_ne" => quote!((), ()),
            "vec" => quote!(()),
            "matches" => quote!((), ()),
            _ => quote!(),
        };
        // A path that starts at a crate needs no more, and any other must lead to the macro of its last name.
        let (import, name) = match path.segments.last() {
            Some(last) if path.leading_colon.is_none() && path.segments.len() > 1 => {
                (quote!(use #path;), last.to_token_stream())
            }
            _ => (quote!(), path.to_token_stream()),
        };
        self.add(quote!(#import { use ::tarski::__private::standard_macros::*; let _ = || { let _ = #name!(#arguments); }; }));
    }

    /// The struct is called `path` here, and its function is visible.
    pub fn visible(&mut self, function: &Ident, path: &Path, def: &Struct) {
        if !path.is_ident("Self") {
            self.ty(path, &Ty::Struct(def.clone().into()));
        }
        self.inherent(function, path.to_token_stream(), TokenStream::new());
    }

    /// The type has a function of this name that is visible here.
    fn inherent(&mut self, function: &Ident, ty: TokenStream, generics: TokenStream) {
        self.add(quote_spanned! {function.span()=>
            trait TheMethodThatTarskiModels<T: ?::core::marker::Sized> {
                fn #function() where T: ::tarski::__private::NotInherent {}
            }
            impl<T: ?::core::marker::Sized> TheMethodThatTarskiModels<T> for T {}
            let _ = <#ty>::#function #generics;
        });
    }

    /// A call of `method` on `receiver` reaches the method that takes `real` as `self`.
    ///
    /// A trait of the user's could answer at any [step](steps_before) before the real one. Beside a trait that answers
    /// at every step, it is ambiguous.
    pub fn method(&mut self, method: &Ident, receiver: &Ty, real: &Ty) {
        let span = method.span();
        match (name_of(method).as_str(), real.referent()) {
            (_, Ty::Struct(_)) => {}
            // Once the standard trait is in scope, any other beside it is ambiguous.
            ("clone", _) => self.provided(method, quote!(::core::clone::Clone)),
            ("cmp" | "min" | "max", _) => self.provided(method, quote!(::core::cmp::Ord)),
            (name, owner) => {
                let generics = if name == "get" { quote!(::<::core::primitive::usize>) } else { quote!() };
                // Each method that is modelled is there for any payload, but for those that copy from a reference.
                let any = if matches!(name, "copied" | "cloned") { quote!(&()) } else { quote!(()) };
                self.inherent(method, spell(owner).unwrap_or(quote!(::core::option::Option<#any>)), generics);
            }
        }
        // A struct in an `Option` may have come from a callee, and have no name here. So the payload stays open until
        // after the call, and a trait of any `Option` must count.
        let open = quote_spanned!(span=> ::tarski::__private::like(&__tarski_open));
        for step in steps_before(receiver, real) {
            let receiver = self.sample(&with_open_payload(&step), span, &open);
            self.add(quote_spanned! {span=>
                trait TheMethodThatTarskiModels: ::core::marker::Sized { fn #method(self) {} }
                impl<T> TheMethodThatTarskiModels for T {}
                let __tarski_open = ::tarski::__private::any();
                (#receiver).#method();
                let _: &() = &__tarski_open;
            });
        }
    }

    fn provided(&mut self, method: &Ident, provider: TokenStream) {
        let [found, real] = [quote!(<()>::#method), quote!(<() as #provider>::#method)]
            .map(|it| quote_spanned!(method.span()=> ::tarski::__private::type_of(&#it)));
        self.add(same(method.span(), found, real));
    }
}

/// The types for which rustc seeks a method before it comes to `real`: that of the receiver, a reference to it and a
/// mutable one, and then the same after each dereference.
pub fn steps_before(receiver: &Ty, real: &Ty) -> Vec<Ty> {
    let targets = std::iter::successors(Some(receiver.clone()), |ty| match ty {
        Ty::Shared(inner) | Ty::Mutable(inner) => Some((**inner).clone()),
        Ty::Vec(entry) => Some(Ty::Slice(entry.clone())),
        _ => None,
    });
    let steps = targets.flat_map(|ty| [ty.clone(), ty.clone().shared(), ty.mutable()]);
    steps.take_while(|step| step != real).filter(|step| !matches!(step, Ty::Slice(_))).collect()
}

fn with_open_payload(ty: &Ty) -> Ty {
    match ty {
        Ty::Shared(inner) => with_open_payload(inner).shared(),
        Ty::Mutable(inner) => with_open_payload(inner).mutable(),
        Ty::Option(_) if !ty.structs().is_empty() => Ty::Unknown(0).option(),
        // A tuple has no modelled method but `clone`, which is refused for one that holds a struct.
        other => other.clone(),
    }
}

/// A type that holds no struct, in a form that no name of the user's can change.
fn spell(ty: &Ty) -> Option<TokenStream> {
    let inner: Vec<TokenStream> = ty.parts().into_iter().map(spell).collect::<Option<_>>()?;
    let name = || format_ident!("{ty}");
    Some(match ty {
        Ty::Bool | Ty::Int(_) => {
            let name = name();
            quote!(::core::primitive::#name)
        }
        Ty::Point | Ty::Set | Ty::Map | Ty::Rel => {
            let name = name();
            quote!(::tarski::#name)
        }
        Ty::Ordering => quote!(::core::cmp::Ordering),
        Ty::Vec(_) => quote!(::tarski::__private::Vec<#(#inner)*>),
        Ty::Slice(_) => quote!([#(#inner)*]),
        Ty::Option(_) => quote!(::core::option::Option<#(#inner)*>),
        Ty::Tuple(_) => quote!((#(#inner,)*)),
        Ty::Shared(_) => quote!(&#(#inner)*),
        Ty::Mutable(_) => quote!(&mut #(#inner)*),
        Ty::Struct(_) | Ty::Number | Ty::Never | Ty::Broken | Ty::Unknown(_) => return None,
    })
}

/// An item of a body hides a parameter of its name, which lowering would take the name to mean.
pub fn not_hidden(parameters: &[Ident], items: &TokenStream) -> TokenStream {
    let names = Vec::from_iter(parameters.iter().filter(|name| *name != "self" && *name != "_"));
    let uses = names.iter().map(|name| quote_spanned!(name.span()=> let _: ::tarski::__private::Binding = #name;));
    if items.is_empty() {
        return TokenStream::new();
    }
    quote!({ #(let #names = ::tarski::__private::Binding;)* { #items #(#uses)* } })
}

/// A key as a const generic argument.
pub fn fingerprint(key: &str) -> u64 {
    use std::hash::{DefaultHasher, Hash, Hasher};
    let mut hasher = DefaultHasher::new();
    key.hash(&mut hasher);
    hasher.finish()
}

/// A field name, which may be a keyword.
pub fn field_ident(name: &str, span: Span) -> Ident {
    Ident::new_raw(name, span)
}

/// Two witnesses stand for one type. They are typed apart, so that a difference gets our own message.
fn same(span: Span, found: TokenStream, assumed: TokenStream) -> TokenStream {
    quote_spanned!(span=> ::tarski::__private::Both(#found, #assumed).agree();)
}

fn bare(path: &Path) -> Path {
    let mut path = path.clone();
    path.segments.iter_mut().for_each(|segment| segment.arguments = PathArguments::None);
    path
}
