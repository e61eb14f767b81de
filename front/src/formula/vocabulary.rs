//! The words that every formula may use. They are defined in `library/vocabulary.rs`.

use std::collections::HashMap;
use std::sync::{LazyLock, Mutex, PoisonError};

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use tarski_vcgen::ir::{Op, Term, Type, Var};

use super::define;
use crate::model::{Context, Definition, Environment, Ty};
use crate::syntax::last_name;

const SOURCE: &str = include_str!("../../library/vocabulary.rs");

/// The name that a line of the source defines.
fn word(line: &str) -> Option<&str> {
    Some(line.strip_prefix("fn ")?.split_once('(')?.0)
}

pub fn definition(name: &str) -> Option<Definition> {
    static KNOWN: LazyLock<Mutex<HashMap<String, Definition>>> = LazyLock::new(Mutex::default);
    let known = || KNOWN.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(definition) = known().get(name) {
        return Some(definition.clone());
    }
    let line = SOURCE.lines().find(|line| word(line) == Some(name))?;
    let definition = primitive(name).or_else(|| {
        let item: syn::ItemFn = syn::parse_str(line).ok()?;
        define(&mut Context::new(&Environment { pointer_bits: 64, ..Environment::default() }), &item.sig, &item.block)
            .ok()
    })?;
    known().insert(name.to_owned(), definition.clone());
    Some(definition)
}

fn primitive(name: &str) -> Option<Definition> {
    let op = match name {
        "bot" => Op::Bot,
        "top" => Op::Top,
        "id" => Op::Id,
        "zero" => Op::Zero,
        "successor" => Op::Successor,
        "card" => Op::Card,
        "pairs" => Op::Pairs,
        _ => return None,
    };
    let (parameters, result, term) = match op {
        Op::Card | Op::Pairs => (vec![Ty::Rel], Ty::Number, Term::raw(op, &[Term::var(Var { id: 0, ty: Type::Rel })])),
        _ => (Vec::new(), Ty::Rel, Term::raw(op, &[])),
    };
    // It prints as itself, so it needs no name.
    Some(Definition { name: String::new(), parameters, result, leaves: vec![term] })
}

/// `path` is the word of the vocabulary, and no function of the user's.
pub fn confirm(cx: &mut Context, path: &syn::Path) {
    let name = Ident::new(&last_name(path), Span::call_site());
    cx.confirm.same_function(path, quote!(::tarski::vocabulary::#name));
}

/// A documented function for each word, so that it can be imported and rustdoc lists it.
pub fn stubs() -> TokenStream {
    let mut stubs = TokenStream::new();
    let mut docs = Vec::new();
    for line in SOURCE.lines() {
        docs.extend(line.strip_prefix("///"));
        if let Some(name) = word(line) {
            let (name, docs) = (Ident::new(name, Span::call_site()), std::mem::take(&mut docs));
            let source = format!("\n```text\n{line}\n```");
            stubs.extend(quote!(#(#[doc = #docs])* #[doc = #source] pub fn #name(_: crate::OnlyInFormulas) {}));
        }
    }
    stubs
}
