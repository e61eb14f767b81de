//! Types of which nothing is modelled. A value of one is a number that tells it from others.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use serde::{Deserialize, Serialize};
use tarski_core::ir::{BigInt, Term};

use super::{Int, Standard, Ty, Value};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Opaque {
    /// As it is written.
    pub name: String,
    /// The same with each path resolved, and without lifetimes.
    pub identity: String,
    pub nature: Nature,
    /// In a form that no name of the user's can change, if it is made of the standard library's types alone.
    pub spelling: Option<String>,
    /// Why it is not modelled, if it looks as if it should be.
    pub reason: Option<String>,

    /// It mentions a generic parameter, so only its outermost name says which type it is.
    pub is_generic: bool,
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
            nature: Nature::of(name),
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

impl Nature {
    /// That of a type of the standard library.
    pub fn of(name: &str) -> Self {
        match name {
            "String" | "str" => Self::Text,
            "f32" | "f64" => Self::Float,
            "Rc" | "Arc" => Self::Counted,

            "PhantomData" => Self::Marker,
            _ => Self::Other,
        }
    }
}

/// Types that hold no borrow of their own, and run no code but that of their arguments when they are dropped.
pub fn standard_path(name: &str) -> Option<TokenStream> {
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
