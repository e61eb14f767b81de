//! Types of which nothing is modelled. A value of one is a number that tells it from others.

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};
use serde::{Deserialize, Serialize};
use syn::visit::Visit;
use syn::{GenericArgument, PathArguments, Type};
use tarski_core::ir::{BigInt, Term};

use super::confirm::Confirmations;
use super::resolve::Found;
use super::{Context, Int, Standard, Ty, Value};
use crate::names::{Meaning, Namespace};
use crate::syntax::paths::Name;
use crate::syntax::{last_name, mentions, quoting};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Opaque {
    /// As it is written.
    pub name: String,
    /// The same with each path resolved, and without lifetimes.
    identity: String,
    pub nature: Nature,
    /// In a form that no name of the user's can change, if it is made of the standard library's types alone.
    pub spelling: Option<String>,
    /// Why it is not modelled, if it looks as if it should be.
    pub reason: Option<String>,

    /// It mentions a generic parameter, so only its outermost name says which type it is.
    is_generic: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Nature {
    /// `String` or `str`. Equal texts have equal numbers.
    Text,
    Float,
    /// `Rc` or `Arc`, whose `clone` runs no other code.
    Counted,
    /// An enum without variants.
    Void,
    /// `PhantomData`.
    Marker,
    /// It may hold a type of this crate that implements `Drop`.
    Dropping,
    Other,
}

impl Opaque {
    pub fn unknown(name: impl ToString) -> Ty {
        Ty::Opaque(Self {
            name: name.to_string(),
            identity: name.to_string(),
            nature: Nature::Other,
            spelling: None,
            reason: None,
            is_generic: false,
        })
    }

    /// One of the standard library's that has no arguments.
    pub fn standard(name: &str) -> Ty {
        let spelling = standard_path(name).map(|path| path.to_string());
        Ty::Opaque(Self {
            name: name.to_owned(),
            identity: name.to_owned(),
            nature: nature(name),
            spelling,
            reason: None,
            is_generic: false,
        })
    }

    /// Its identity without its arguments.
    pub fn outermost(&self) -> &str {
        self.identity.split('<').next().unwrap_or_default()
    }

    pub fn is_str(&self) -> bool {
        self.spelling.as_ref().is_some_and(|spelling| spelling.ends_with(" str"))
    }

    pub fn may_be_weightless(&self) -> bool {
        matches!(self.nature, Nature::Other | Nature::Dropping | Nature::Marker | Nature::Void)
    }
}

/// rustc has typed the code. So this only has to rule out a `Deref` or a `From` of the user's between the two.
impl PartialEq for Opaque {
    fn eq(&self, other: &Self) -> bool {
        match (self.nature, &self.spelling) {
            (Nature::Text | Nature::Float | Nature::Marker, _) => self.nature == other.nature,
            _ if self.is_generic || other.is_generic => self.outermost() == other.outermost(),
            (_, Some(_)) => self.spelling == other.spelling,
            (_, None) => other.spelling.is_none() && self.identity == other.identity,
        }
    }
}

/// A string literal.
pub fn text(text: &str) -> Value {
    let number = text.bytes().fold(BigInt::ZERO, |number, byte| number * 256 + byte + 1);
    Value::new(Opaque::standard("str").shared(), Term::int(number))
}

fn nature(name: &str) -> Nature {
    match name {
        "String" | "str" => Nature::Text,
        "f32" | "f64" => Nature::Float,
        "Rc" | "Arc" => Nature::Counted,

        "PhantomData" => Nature::Marker,
        _ => Nature::Other,
    }
}

/// Types that hold no borrow of their own, and run no code but that of their arguments when they are dropped.
fn standard_path(name: &str) -> Option<TokenStream> {
    let module = match name {
        "bool" | "char" | "f32" | "f64" | "str" => quote!(primitive),
        _ if Int::named(name, 64).is_some() => quote!(primitive),
        "String" => quote!(string),
        "TryFromIntError" => quote!(num),
        "Vec" => quote!(vec),
        "Option" => quote!(option),
        "Box" => quote!(boxed),
        "Rc" => quote!(rc),
        "Arc" | "Mutex" | "RwLock" => quote!(sync),
        "Cell" | "RefCell" => quote!(cell),
        "Path" | "PathBuf" => quote!(path),
        "Duration" | "Instant" | "SystemTime" => quote!(time),
        "Range" | "RangeInclusive" => quote!(ops),
        _ => return Standard::named(name).map(Standard::path),
    };
    let needs_std = matches!(name, "Mutex" | "RwLock" | "Path" | "PathBuf" | "Instant" | "SystemTime");
    let (root, name) =
        (if needs_std { quote!(::std) } else { quote!(::tarski::__private::std) }, format_ident!("{name}"));
    Some(quote!(#root::#module::#name))
}

impl Context<'_> {
    pub(super) fn opaque(&mut self, ty: &Type, reason: Option<String>) -> Ty {
        let path = if let Type::Path(named) = ty { Some(&named.path) } else { None };
        let (outermost, spelling) = (path.and_then(|it| self.standard_name(it)), self.standard_spelling(ty));
        let tree = &self.env.registry.tree;
        let nature = match (&outermost, &spelling) {
            (Some(name), Some(_)) => nature(name),

            (Some(name), None) if name == "PhantomData" => Nature::Marker,
            _ if self.scope.is_some_and(|scope| tree.may_hold_drop(ty.to_token_stream(), scope)) => Nature::Dropping,
            _ => Nature::Other,
        };
        let spelling = spelling.filter(|_| path.is_some()).map(|it| it.to_string());
        let is_generic =
            mentions(&ty.to_token_stream(), &|word| word == "Self" || self.generics.iter().any(|it| *word == it.0));
        let is_qualified = matches!(ty, Type::Path(named) if named.qself.is_some());
        let (name, identity) = (quoting::text(ty), self.identity(ty));
        let is_bare = |path: &&syn::Path| path.segments.iter().all(|it| it.arguments.is_none());
        if let Some(path) = path.filter(is_bare).filter(|_| self.reading.is_empty() && !is_generic && !is_qualified) {
            self.confirm.opaque.entry(identity.clone()).or_insert_with(|| path.clone());
        }
        let meaning = Ty::Opaque(Opaque { name, identity, nature, spelling, reason, is_generic });
        if let Some(path) = path.filter(|_| self.reading.is_empty() && meaning.foreign_parts().is_empty()) {
            self.confirm.ty(path, &meaning);
        }
        meaning
    }

    fn identity(&self, ty: &Type) -> String {
        struct Paths<'c, 'a>(&'c Context<'a>, String);
        impl Visit<'_> for Paths<'_, '_> {
            fn visit_path(&mut self, path: &syn::Path) {
                let (tree, name) = (&self.0.env.registry.tree, last_name(path));
                self.1 += &match self.0.scope.map(|scope| tree.resolve_fully(scope, &Name::of(path), Namespace::Type)) {
                    Some(Meaning::Decl(id)) => tree.identity(id),
                    Some(Meaning::Outside(steps)) if standard_path(&name).is_none() => steps.join("::"),
                    _ => name,
                };
                self.1 += "<";
                syn::visit::visit_path(self, path);
                self.1 += ">";
            }
        }
        let mut paths = Paths(self, String::new());
        paths.visit_type(ty);
        paths.1
    }

    fn standard_name(&self, path: &syn::Path) -> Option<String> {
        let Ok(Found::Other(name)) = self.find_type(path) else { return None };
        (self.is_standard(path, &name) && self.generic(path).is_none()).then_some(name)
    }

    fn standard_spelling(&self, ty: &Type) -> Option<TokenStream> {
        let all =
            |types: Vec<&Type>| types.into_iter().map(|it| self.standard_spelling(it)).collect::<Option<Vec<_>>>();
        match ty {
            Type::Tuple(parts) => all(parts.elems.iter().collect()).map(|parts| quote!((#(#parts,)*))),
            Type::Slice(slice) => self.standard_spelling(&slice.elem).map(|entry| quote!([#entry])),
            Type::Path(named) if named.qself.is_none() => {
                let path = standard_path(&self.standard_name(&named.path)?)?;
                let PathArguments::AngleBracketed(list) = &named.path.segments.last()?.arguments else {
                    return Some(path);
                };
                let types = list.args.iter().map(|it| if let GenericArgument::Type(ty) = it { Some(ty) } else { None });
                all(types.collect::<Option<_>>()?).map(|parts| quote!(#path<#(#parts),*>))
            }
            _ => None,
        }
    }
}

impl Confirmations {
    /// How an opaque type that stands as a generic argument has been written here, if it has.
    pub(super) fn written_opaque(&self, ty: &Ty) -> Option<&syn::Path> {
        if let Ty::Opaque(opaque @ Opaque { spelling: None, .. }) = ty {
            self.opaque.get(&opaque.identity)
        } else {
            None
        }
    }
}

impl Ty {
    /// The opaque types in it that may hold a borrow, or run unknown code when they are dropped.
    pub fn foreign_parts(&self) -> Vec<&Opaque> {
        match self {
            Self::Opaque(opaque) if opaque.spelling.is_none() && opaque.nature != Nature::Marker => vec![opaque],
            _ => self.parts().into_iter().flat_map(Self::foreign_parts).collect(),
        }
    }

    /// Those of them that are dropped when it is dropped or assigned.
    pub fn dropped_parts(&self) -> Vec<&Opaque> {
        match self {
            Self::Shared(_) => Vec::new(),
            Self::Opaque(_) => self.foreign_parts(),
            _ => self.parts().into_iter().flat_map(Self::dropped_parts).collect(),
        }
    }

    /// Words for a message that says why nothing can be done with a value of it.
    pub fn remark(&self) -> String {
        match self.referent() {
            Self::Opaque(Opaque { reason: Some(reason), .. }) => format!("; it is opaque here, because {reason}"),
            Self::Opaque(_) => "; it is opaque, so verified code can only store, move and pass it".to_owned(),
            Self::Generic(_) => "; it is a type parameter, and has only what its bounds give it".to_owned(),
            _ => String::new(),
        }
    }
}
