//! The words that every formula may use. They are defined in `tokens/vocabulary.rs`.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use proc_macro2::{Ident, Span};
use quote::quote;
use tarski_core::ir::{Op, Term, Type, Var};
use tarski_tokens::vocabulary::{SOURCE, word};

use super::define;
use crate::model::{Context, Environment};
use crate::types::{Definition, Ty};

pub fn definition(env: &Environment, name: &str) -> Option<Rc<Definition>> {
    thread_local!(static KNOWN: RefCell<HashMap<String, Rc<Definition>>> = RefCell::default());
    if let Some(definition) = KNOWN.with_borrow(|known| known.get(name).cloned()) {
        return Some(definition);
    }
    let line = SOURCE.lines().find(|line| word(line) == Some(name))?;
    let definition = Rc::new(primitive(name).or_else(|| {
        let (item, mut cx): (syn::ItemFn, _) = (syn::parse_str(line).ok()?, Context::new(env));
        cx.scope = None;
        define(&mut cx, &item.sig, &item.block).ok()
    })?);
    KNOWN.with_borrow_mut(|known| known.insert(name.to_owned(), definition.clone()));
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
    Some(Definition {
        name: String::new(),
        parameters,
        result,
        leaves: vec![term],
        yields_point: false,
        is_partial: false,
        operations: Vec::new(),
        generics: Default::default(),
    })
}

/// `path` is the word of the vocabulary, and no function of the user's.
pub fn confirm(cx: &mut Context, path: &syn::Path) {
    let name = Ident::new(&cx.library_name(path).unwrap_or_else(|| "_".to_owned()), Span::call_site());
    cx.confirm.same_function(path, quote!(::tarski::vocabulary::#name));
}
