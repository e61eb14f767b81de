//! Code that compiles only if each name means what lowering took it to mean.
//!
//! For each assumption, the expansion holds a statement that is never run, in the scope of the function and with the
//! span of the name. Two uses share a statement only if it is the same to the letter, so what is assumed is part of it.

use std::collections::{HashMap, HashSet};

use proc_macro2::{Ident, Literal, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Path, PathArguments};

use super::spelling::spell;
use crate::syntax::paths::Name;
use crate::syntax::{Assertion, DOLLAR_CRATE, StdMacro, last_name, literals, path_text, regrouped};
use crate::types::{Struct, Ty, Value};

#[derive(Clone, Default)]
pub struct Confirmations {
    statements: Vec<TokenStream>,
    seen: HashSet<String>,
    /// The bare names of types that have been confirmed.
    pub(super) types: HashMap<String, Ty>,
    /// How each struct has been written in this scope, by its id: those without a key, and those with one.
    plain: HashMap<String, Path>,
    keyed: HashMap<String, Path>,
    /// The same for the opaque types without arguments, by their identities. It only spares rustc a guess.
    pub(super) opaque: HashMap<String, Path>,
}

impl Confirmations {
    pub fn tokens(&self) -> TokenStream {
        let statements = &self.statements;
        quote!(#({ #statements })*)
    }

    /// For a body, whose imports may change what a name means. Of the structs, only one with a key keeps its name, for
    /// that is confirmed again where it is used.
    pub fn for_body(&self) -> Self {
        Self { keyed: self.keyed.clone(), opaque: self.opaque.clone(), ..Self::default() }
    }

    pub(super) fn add(&mut self, statement: TokenStream) {
        // Two `$crate`s look alike, and may be two crates.
        let text = statement.to_string();
        if text.contains(DOLLAR_CRATE) || self.seen.insert(text) {
            self.statements.push(statement);
        }
    }

    pub fn path_of(&self, def: &Struct) -> Option<Path> {
        let known = if def.key.is_some() { &self.keyed } else { &self.plain }.get(&def.id).cloned();
        known.or_else(|| def.described_path()).map(|path| self.applied(&path, def))
    }

    /// For a generic struct, the path must be its own, and no alias.
    pub(super) fn name(&mut self, path: &Path, def: &Struct) {
        let paths = if def.key.is_some() { &mut self.keyed } else { &mut self.plain };
        paths.entry(def.id.clone()).or_insert_with(|| {
            if def.is_generic && def.variables.is_empty() {
                syn::parse2(timeless(path)).unwrap_or(path.clone())
            } else {
                path.clone()
            }
        });
    }

    pub fn ty(&mut self, path: &Path, ty: &Ty) {
        if let Ty::Struct(def) = ty
            && def.variables.is_empty()
        {
            self.name(path, def);
        }
        let (span, path) = (path.span(), timeless(path));
        self.add(same(span, quote_spanned!(span=> ::tarski::__private::is::<#path>()), self.witness(ty, span)));
    }

    pub fn same_type(&mut self, path: &Path, real: &Path) {
        let span = path.span();
        let [written, real] =
            [path, real].map(timeless).map(|ty| quote_spanned!(span=> ::tarski::__private::is::<#ty>()));
        self.add(same(span, written, real));
    }

    /// `path` is a generic type that is built like `shape`, whatever its arguments.
    pub fn generic(&mut self, path: &Path, shape: &Ty) {
        let (path, span) = (bare(path), path.span());
        // Two lists of arguments, so that an alias that ignores, wraps or swaps its own cannot pass.
        for arguments in [[Ty::UNIT, Ty::Bool], [Ty::Char, Ty::UNIT]] {
            let mut arguments = arguments.into_iter();
            let real = shape.map_parts(|_| arguments.next().unwrap_or(Ty::UNIT));
            let arguments = real.parts().into_iter().map(spell);
            let written = quote_spanned!(span=> ::tarski::__private::is::<#path<#(#arguments),*>>());
            self.add(same(span, written, self.witness(&real, span)));
        }
    }

    pub fn length(&mut self, expr: &syn::Expr, length: u64) {
        let (span, length) = (expr.span(), Literal::u64_unsuffixed(length));
        let expr = literals::pin(expr.to_token_stream(), &Default::default());
        self.add(quote_spanned!(span=> let _: [(); #length] = [(); #expr];));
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
    /// Its macro compares it with its public path or, if it has none, finds two more lifetime parameters than it is
    /// written with. The two are defined together, so only an ordinary function can hide one and not the other. Where
    /// the macro has another name, they may be imported apart, and the function is compared with its alias instead.
    pub fn function(&mut self, path: &Path, key: &str, lifetimes: usize) {
        self.has_contract(path, lifetimes);
        self.carries(path, key);
    }

    /// The same for a generic function, which its macro compares with a path of its own.
    pub fn generic_function(&mut self, path: &Path, key: &str) {
        let (carrier, path) = (Name::of(path).carrier(), bare(path));
        self.add(quote_spanned!(path.span()=> #carrier! { names { #path } {} }));
        self.carries(&path, key);
    }

    /// The macro of this name is that of the item with this key.
    pub fn carries(&mut self, path: &Path, key: &str) {
        let carrier = Name::of(path).carrier();
        let hidden = "this is not the function whose contract Tarski has found; rename one";
        self.add(quote_spanned!(path.span()=> #carrier! { is #key { ::core::compile_error! { #hidden } } }));
    }

    /// The function at a path is the one that the macro of its name belongs to.
    pub fn has_contract(&mut self, path: &Path, lifetimes: usize) {
        let (span, path) = (path.span(), bare(path));
        let lifetimes = std::iter::repeat_n(quote!('static), lifetimes + 2);
        match Name::of(&path).alias() {
            Some(alias) => self.same_function(&path, alias),
            None => self.add(quote_spanned!(span=> #path! { names { #path } { let _ = #path::<#(#lifetimes),*>; } })),
        }
    }

    /// The path names the function `real`.
    pub fn same_function(&mut self, path: &Path, real: TokenStream) {
        let [written, real] =
            [path.to_token_stream(), real].map(|it| quote_spanned!(path.span()=> ::tarski::__private::type_of(&#it)));
        self.add(same(path.span(), written, real));
    }

    /// The path is the standard library's `From` or `TryFrom` between two types.
    pub fn conversion(&mut self, path: &Path, from: &Ty, to: &Ty) {
        let [from, to] = [from, to].map(spell);
        let real = match last_name(path).as_str() {
            "from" => quote!(<#to as ::core::convert::From<#from>>::from),
            _ => quote!(<#to as ::core::convert::TryFrom<#from>>::try_from),
        };
        self.same_function(path, real);
    }

    pub fn constant(&mut self, path: &Path, value: &Value) {
        let (span, text) = (path.span(), path_text(path));
        let message =
            format!("`{text}` is not the constant that Tarski found under that name; give it a name of its own");
        let test = match (&value.ty, self.as_pattern(value, span)) {
            (Ty::Point, _) => quote!(::tarski::__private::is_zero(#path)),
            (_, Some(pattern)) => quote!(match #path { #pattern => true, _ => false }),
            (_, None) => quote!(false),
        };
        let typed =
            same(span, quote_spanned!(span=> ::tarski::__private::type_of(&#path)), self.witness(&value.ty, span));
        self.add(quote_spanned!(span=> #typed const _: () = ::core::assert!(#test, #message);));
    }

    /// A name in a pattern binds, and is no constant.
    pub fn binding(&mut self, name: &Ident) {
        self.add(quote_spanned!(name.span()=> let #name = ::tarski::__private::Binding;));
    }

    pub fn none(&mut self, path: &Path) {
        let path = bare(path);
        self.add(
            quote_spanned!(path.span()=> const _: () = ::core::assert!(::core::option::Option::<()>::is_none(&#path));),
        );
    }

    /// The macro is the standard library's: beside a glob import, any other of its name is ambiguous.
    pub fn standard_macro(&mut self, path: &Path, known: StdMacro, has_core_panic: bool) {
        let arguments = match known {
            StdMacro::Assert(Assertion::True) | StdMacro::DebugAssert(Assertion::True) => quote!(true),
            StdMacro::Assert(_) | StdMacro::DebugAssert(_) | StdMacro::Matches => quote!((), ()),
            StdMacro::Vec => quote!(()),
            StdMacro::Print | StdMacro::Format => quote!(""),
            StdMacro::Panic => quote!(),
        };
        // A path that starts at a crate needs no more, and any other must lead to the macro of its last name.
        let (import, name) = match path.segments.last() {
            Some(last) if path.leading_colon.is_none() && path.segments.len() > 1 => {
                (quote!(use #path;), last.to_token_stream())
            }
            _ => (quote!(), path.to_token_stream()),
        };
        let call = quote!(let _ = || #name!(#arguments););
        let is_of_core = if path.segments.len() > 1 { path.segments[0].ident == "core" } else { has_core_panic };
        let real = match last_name(path).as_str() {
            "panic" if is_of_core => quote!(
                mod real {
                    pub(super) use ::core::panic;
                }
                use real::*;
            ),
            own if own == "panic" || known == StdMacro::Print => {
                let own = Ident::new(own, Span::call_site());
                quote!(mod real { pub(super) use ::std::#own; } use real::*;)
            }
            _ => quote!(
                use ::tarski::__private::standard_macros::*;
            ),
        };
        self.add(quote!(#import { #real #call }));
    }
}

/// Two paths lead to the same items: an import of the one would be ambiguous beside a glob import of another.
pub fn same_import(path: TokenStream, real: TokenStream, span: Span) -> TokenStream {
    let name = Ident::new("what_tarski_took_this_for", span);
    quote_spanned! {span=>
        use #path as #name;
        { mod real { pub(super) use #real as #name; } use real::*; use #name as _; }
    }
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

/// The name of a field, which may be a keyword or a number.
pub fn field_ident(name: &str, span: Span) -> syn::Member {
    match name.parse() {
        Ok(index) => syn::Index { index, span }.into(),
        Err(_) => Ident::new_raw(name, span).into(),
    }
}

/// Two witnesses stand for one type. They are typed apart, so that a difference gets our own message.
pub(super) fn same(span: Span, found: TokenStream, assumed: TokenStream) -> TokenStream {
    quote_spanned!(span=> ::tarski::__private::Both(#found, #assumed).agree();)
}

/// The function's own lifetimes are unknown where the confirmations stand.
pub fn timeless(syntax: impl ToTokens) -> TokenStream {
    let mut is_lifetime = false;
    let step = |token: TokenTree| {
        let follows =
            std::mem::replace(&mut is_lifetime, matches!(&token, TokenTree::Punct(it) if it.as_char() == '\''));
        match token {
            TokenTree::Ident(name) if follows => Ident::new("static", name.span()).into(),
            TokenTree::Group(group) => regrouped(&group, timeless(group.stream())),
            other => other,
        }
    };
    literals::pin(syntax.into_token_stream().into_iter().map(step).collect(), &Default::default())
}

pub fn bare(path: &Path) -> Path {
    let mut path = path.clone();
    path.segments.iter_mut().for_each(|segment| segment.arguments = PathArguments::None);
    path
}
