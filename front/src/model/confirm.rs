//! Code that compiles only if each name means what lowering took it to mean.
//!
//! A macro sees names, not definitions. So for each assumption, the expansion holds a statement that is never run, in
//! the scope of the function and with the span of the name.

use std::collections::{BTreeSet, HashMap};

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Path, PathArguments};

use super::{Struct, Ty, Value};
use crate::syntax::names::Name;
use crate::syntax::{last_name, name_of, path_text};

#[derive(Clone, Default)]
pub struct Confirmations {
    statements: Vec<TokenStream>,
    seen: BTreeSet<String>,
    /// How each struct can be written in this function, by its name and key.
    structs: HashMap<(String, Option<String>), Path>,
    /// The name in the function whose definition is being read.
    pub(super) anchor: Option<Span>,
}

impl Confirmations {
    pub fn tokens(&self) -> TokenStream {
        let statements = &self.statements;
        quote!(#({ #statements })*)
    }

    /// For a body, whose own imports may change what a name means: only the names of structs carry over.
    pub fn for_body(&self) -> Self {
        Self { structs: self.structs.clone(), ..Self::default() }
    }

    fn add(&mut self, key: String, statement: impl FnOnce(&Self) -> TokenStream) {
        if self.seen.insert(key) {
            self.statements.push(statement(self));
        }
    }

    /// A path that was read from a source file, moved to the name that led there.
    pub(super) fn respan(&self, path: &Path) -> Path {
        let mut path = path.clone();
        path.segments.iter_mut().for_each(|segment| segment.ident.set_span(self.anchor.unwrap_or(Span::call_site())));
        path
    }

    pub fn name_struct(&mut self, path: &Path, def: &Struct) {
        self.structs.entry((def.name.clone(), def.key.clone())).or_insert_with(|| path.clone());
    }

    /// The type in a form that no name of the user's can change, unless it is a struct that has not been named.
    fn spell(&self, ty: &Ty) -> Option<TokenStream> {
        let inner: Vec<TokenStream> = match ty {
            Ty::Struct(def) => return Some(self.structs.get(&(def.name.clone(), def.key.clone()))?.to_token_stream()),
            _ => ty.parts().into_iter().map(|part| self.spell(part)).collect::<Option<_>>()?,
        };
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
            Ty::Struct(_) | Ty::Number | Ty::Never | Ty::Unknown(_) => return None,
        })
    }

    fn spell_or_refuse(&self, ty: &Ty, span: Span) -> TokenStream {
        let message = format!("name the type `{ty}` in this function, for instance in a `let`");
        self.spell(ty).unwrap_or_else(|| quote_spanned!(span=> ::core::compile_error!(#message)))
    }

    /// With `payload` in an `Option` that holds a struct. That struct may have come from a callee, and another may have
    /// its name here, so a trait of any `Option` must count.
    fn spell_receiver(&self, ty: &Ty, payload: &TokenStream, span: Span) -> TokenStream {
        let behind = |sign: TokenStream, inner| [sign, self.spell_receiver(inner, payload, span)].into_iter().collect();
        match ty {
            Ty::Shared(inner) => behind(quote!(&), inner),
            Ty::Mutable(inner) => behind(quote!(&mut), inner),
            Ty::Option(_) if ty.contains(&|part| matches!(part, Ty::Struct(_))) => {
                quote!(::core::option::Option<#payload>)
            }
            _ => self.spell_or_refuse(ty, span),
        }
    }

    pub fn ty(&mut self, path: &Path, ty: &Ty) {
        self.add(format!("type {}", path_text(path)), |this| same_type(path, this.spell_or_refuse(ty, path.span())));
    }

    /// `path` is `Vec` or `Option`, whatever its argument.
    pub fn generic(&mut self, path: &Path, name: &str) {
        let path = bare(path);
        let real = if name == "Vec" { quote!(::tarski::__private::Vec) } else { quote!(::core::option::Option) };
        // Two arguments, so that an alias that ignores or wraps its own cannot pass.
        let [a, b] =
            [quote!(()), quote!(::core::primitive::u8)].map(|t| same_type(quote!(#path<#t>), quote!(#real<#t>)));
        self.add(format!("generic {}", path_text(&path)), |_| quote!(#a #b));
    }

    /// The struct has exactly these fields, and no trait gives it a behaviour that the model lacks.
    pub fn fields(&mut self, path: &Path, def: &Struct) {
        let span = path.span();
        let probe = quote_spanned!(span=> ::tarski::__private::Probe::<#path>);
        let demand = |holds: TokenStream, fault: &str| {
            let message = format!("`{}` {fault}", def.name);
            quote_spanned!(span=> const _: () = ::core::assert!(#holds, #message);)
        };
        let demands = [
            demand(quote!(!#probe::DROPS), "implements `Drop`, which runs code that is not verified"),
            // Where a field is private, rustc looks for another of its name behind `Deref`.
            demand(
                quote!(!#probe::DEREFS || #probe::DEREFS_TO_NO_FIELDS),
                "may implement `Deref` only to a slice, a `Vec`, an integer, a `Set`, a `Map` or a `Rel`",
            ),
            demand(
                if def.key.is_some() { quote!(true) } else { quote!(!#probe::HAS_INVARIANT) },
                "has an invariant that is not known here; import it from the module of its verified `impl`, and \
                 name it in this function",
            ),
        ];
        self.add(format!("fields {}", path_text(path)), |this| {
            let names: Vec<Ident> = def.fields.iter().map(|(name, _)| field_ident(name, span)).collect();
            let types = def.fields.iter().map(|(_, ty)| this.spell_or_refuse(ty, span));
            quote_spanned! {span=>
                let #path { #(#names: _),* } = ::tarski::__private::any::<#path>();
                let value = ::tarski::__private::any::<#path>();
                #(let _: ::tarski::__private::Is<#types> = ::tarski::__private::type_of(&value.#names);)*
                use ::tarski::__private::Otherwise as _;
                #(#demands)*
            }
        });
    }

    /// The struct is the one whose contracts arrived.
    pub fn verified_struct(&mut self, path: &Path, def: &Struct) {
        let key = fingerprint(def.key.as_deref().unwrap_or_default());
        let statement = quote_spanned!(path.span()=> ::tarski::__private::verified_as::<#path, #key>(););
        self.add(format!("verified {}", path_text(path)), |_| statement);
    }

    /// The path names a function with a contract, and the contract in scope is the one that arrived.
    ///
    /// Such a function has two lifetime parameters that an ordinary one lacks. It and its macro are defined together,
    /// so only an ordinary function can hide one and not the other. Where the macro has another name, they may be
    /// imported apart, and the function is compared with its alias instead.
    pub fn function(&mut self, path: &Path, key: &str) {
        let (path, carrier, alias) = (bare(path), Name::of(path).carrier(), Name::of(path).alias());
        let identity = match alias {
            Some(alias) => quote_spanned!(path.span()=> ::tarski::__private::must_be(&#alias, &#path);),
            None => quote_spanned! {path.span()=>
                let _ = #path::<'static, 'static>; // A function without a contract hides one that has a contract.
            },
        };
        let hidden = "this is not the function of that name at module level; rename one";
        self.add(format!("function {}", path_text(&path)), |_| {
            quote_spanned! {path.span()=>
                #identity
                #carrier! { is #key { ::core::compile_error! { #hidden } } }
            }
        });
    }

    /// The path names the function `real`.
    pub fn same_function(&mut self, path: &Path, real: TokenStream) {
        let statement = quote_spanned!(path.span()=> ::tarski::__private::must_be(&#real, &#path););
        self.add(format!("same {} {real}", path_text(path)), |_| statement);
    }

    /// The path is the standard library's `From` between two types.
    pub fn conversion(&mut self, path: &Path, from: &Ty, to: super::Int) {
        let [from, to] = [from, &Ty::Int(to)].map(|ty| self.spell_or_refuse(ty, path.span()));
        self.same_function(path, quote!(<#to as ::core::convert::From<#from>>::from));
    }

    pub fn constant(&mut self, path: &Path, value: &Value) {
        let span = path.span();
        let text = path_text(path);
        let message =
            format!("`{text}` is not the constant that Tarski found under that name; give it a name of its own");
        self.add(format!("constant {text}"), |this| {
            let ty = this.spell_or_refuse(&value.ty, span);
            let test = match (&value.ty, value.term().as_int()) {
                (Ty::Point, _) => quote!(true),
                (Ty::Bool, _) => {
                    (value.term().as_bool() == Some(true)).then(|| quote!(#path)).unwrap_or(quote!(!#path))
                }
                (ty, number) => {
                    let number: TokenStream =
                        number.map(|n| n.to_string()).unwrap_or_default().parse().unwrap_or_default();
                    if *ty == Ty::Ordering {
                        quote!(#path as ::core::primitive::i8 == #number)
                    } else {
                        quote!(#path == #number)
                    }
                }
            };
            quote_spanned!(span=> const _: #ty = #path; const _: () = ::core::assert!(#test, #message);)
        });
    }

    /// A name in a pattern binds, and is no constant.
    pub fn binding(&mut self, name: &Ident) {
        self.add(
            format!("binding {name}"),
            |_| quote_spanned!(name.span()=> let #name = ::tarski::__private::Binding;),
        );
    }

    pub fn some(&mut self, path: &Path) {
        self.same_function(&bare(path), quote!(::core::option::Option::<()>::Some));
    }

    pub fn none(&mut self, path: &Path) {
        let path = bare(path);
        let statement =
            quote_spanned!(path.span()=> const _: () = ::core::assert!(::core::option::Option::<()>::is_none(&#path)););
        self.add(format!("none {}", path_text(&path)), |_| statement);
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
        let statement =
            quote!(use ::tarski::__private::standard_macros::*; let _ = || { let _ = #path!(#arguments); };);
        self.add(format!("macro {}", path_text(path)), |_| statement);
    }

    /// The type has a function of this name that is visible here. rustc passes over a private one without a word if a
    /// trait or `Deref` offers another.
    pub fn inherent(&mut self, function: &Ident, owner: &Ty) {
        let span = function.span();
        if let Ty::Struct(def) = owner
            && let Some(path) = self.structs.get(&(def.name.clone(), def.key.clone())).cloned()
        {
            self.verified_struct(&path, def);
        }
        let ty = self.spell_receiver(owner, &quote!(()), span);
        self.add(format!("inherent {function} {ty}"), |_| {
            quote_spanned! {span=>
                trait ModelledByTarski<T: ?::core::marker::Sized> {
                    fn #function() where T: ::tarski::__private::NotInherent {}
                }
                impl<T: ?::core::marker::Sized> ModelledByTarski<T> for T {}
                let _ = <#ty>::#function;
            }
        });
    }

    /// A call of `method` on `receiver` reaches the method that takes `real` as `self`.
    ///
    /// rustc tries the receiver's type, a reference to it and a mutable one, and then the same after each dereference.
    /// A trait of the user's could answer at any step before the real one. Beside a trait that answers at every step,
    /// it is ambiguous.
    pub fn method(&mut self, method: &Ident, receiver: &Ty, real: &Ty) {
        let span = method.span();
        let provider = match (name_of(method).as_str(), real.referent()) {
            (_, Ty::Struct(_)) => None,
            ("clone", _) => Some(quote!(::core::clone::Clone)),
            ("cmp" | "min" | "max", _) => Some(quote!(::core::cmp::Ord)),
            _ => None,
        };
        match provider {
            // Once the standard trait is in scope, any other beside it is ambiguous.
            Some(provider) => self.add(
                format!("provided {method}"),
                |_| quote_spanned!(span=> ::tarski::__private::must_be(&<() as #provider>::#method, &<()>::#method);),
            ),
            None => self.inherent(method, real.referent()),
        }
        let targets = std::iter::successors(Some(receiver.clone()), |ty| match ty {
            Ty::Shared(inner) | Ty::Mutable(inner) => Some((**inner).clone()),
            Ty::Vec(entry) => Some(Ty::Slice(entry.clone())),
            _ => None,
        });
        let steps = targets.flat_map(|ty| [ty.clone(), ty.clone().shared(), ty.mutable()]);
        for step in steps.take_while(|step| step != real).filter(|step| !matches!(step, Ty::Slice(_))) {
            let [ty, settled] = [quote!(_), quote!(())].map(|payload| self.spell_receiver(&step, &payload, span));
            self.add(format!("method {method} {ty}"), |_| {
                quote_spanned! {span=>
                    trait ModelledByTarski: ::core::marker::Sized { fn #method(self) {} }
                    impl<T> ModelledByTarski for T {}
                    let receiver = ::tarski::__private::any::<#ty>();
                    let ty = ::tarski::__private::type_of(&receiver);
                    receiver.#method();
                    let _: ::tarski::__private::Is<#settled> = ty;
                }
            });
        }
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

fn same_type(written: impl ToTokens, real: TokenStream) -> TokenStream {
    quote_spanned!(written.span()=> let _: ::tarski::__private::Is<#real> = ::tarski::__private::is::<#written>();)
}

fn bare(path: &Path) -> Path {
    let mut path = path.clone();
    path.segments.iter_mut().for_each(|segment| segment.arguments = PathArguments::None);
    path
}
