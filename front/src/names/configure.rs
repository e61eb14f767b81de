//! `cfg` and `cfg_attr`. No predicate is evaluated here: rustc is asked for each.

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::{TokenStream, TokenTree};
use syn::{Attribute, Meta};

/// The predicates that rustc has answered, by their text.
#[derive(Clone, Default)]
pub struct Configuration {
    pub known: BTreeMap<String, bool>,
    /// Those that were needed and are not known. Until they are, they count as false.
    pub open: BTreeSet<String>,
    /// For another crate, of which rustc cannot be asked: it is no test, and has its features on.
    pub(super) is_foreign: bool,
}

impl Configuration {
    pub fn holds(&mut self, predicate: &TokenStream) -> bool {
        let text = predicate.to_string().trim_end_matches([',', ' ']).to_owned();
        if self.is_foreign && (text.contains("test") || text.contains("feature") || !self.known.contains_key(&text)) {
            return text.starts_with("not") == text.contains("test");
        }
        self.known.get(&text).copied().unwrap_or_else(|| {
            self.open.insert(text);
            false
        })
    }

    /// The attributes that remain, unless the item is left out. As in rustc, nothing after a false `cfg` is looked at.
    pub(super) fn apply(&mut self, attrs: &[Attribute]) -> Option<Vec<Meta>> {
        let mut pending: Vec<Meta> = attrs.iter().rev().map(|attr| attr.meta.clone()).collect();
        let mut kept = Vec::new();
        while let Some(meta) = pending.pop() {
            match &meta {
                // A predicate in the body of a macro may have holes.
                Meta::List(list) if list.tokens.to_string().contains(super::skim::HOLE) => kept.push(meta),
                Meta::List(list) if list.path.is_ident("cfg") => self.holds(&list.tokens).then_some(())?,
                Meta::Path(path) if path.is_ident("test") => self.holds(&quote::quote!(test)).then_some(())?,
                Meta::List(list) if list.path.is_ident("cfg_attr") => {
                    let tokens = Vec::from_iter(list.tokens.clone());
                    let is_comma = |token: &TokenTree| matches!(token, TokenTree::Punct(sign) if sign.as_char() == ',');
                    let mut parts = tokens.split(is_comma).map(|part| TokenStream::from_iter(part.iter().cloned()));
                    if parts.next().is_some_and(|predicate| self.holds(&predicate)) {
                        pending.extend(parts.rev().filter_map(|part| syn::parse2(part).ok()));
                    }
                }
                _ => kept.push(meta),
            }
        }
        Some(kept)
    }
}
