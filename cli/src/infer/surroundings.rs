//! Which names an annotation may use, as far as one file shows. It is a guess, which a build then confirms.

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::ToTokens;
use syn::{ImplItem, Item, UseTree};
use tarski_vcgen::ir::{Function, Head};
use tarski_vcgen::spell::{Call, Surroundings, is_word};

use crate::source::{self, Found};

#[derive(Default)]
struct Names {
    identifiers: BTreeSet<String>,
    calls: BTreeMap<String, Call>,
    has_prelude: bool,
}

impl Found<'_> {
    pub fn surroundings(&self, function: &Function) -> Surroundings {
        let mut names = Names::default();
        self.items.iter().for_each(|item| names.method(item));
        names.tokens(self.tokens.clone());
        for item in self.items {
            match item {
                Item::Fn(it) => names.function(&it.sig.ident),
                Item::Use(it) => names.import(&it.tree, "", &self.source.text),
                _ => {}
            }
        }
        let loops = self.loops();
        let index = |(at, head): (usize, &Head)| {
            let site = function.sites.get(head.repeat.site.0 as usize)?;
            Some((at, loops.get(&source::start(site))?.index.clone()?))
        };
        Surroundings {
            identifiers: names.identifiers,
            calls: Some(names.calls),
            lacks_prelude: !names.has_prelude,
            is_literal: false,
            indices: function.heads().iter().enumerate().filter_map(index).collect(),
        }
    }
}

impl Names {
    fn function(&mut self, name: &syn::Ident) {
        self.calls.insert(name.to_string(), Call::Path(name.to_string()));
    }

    fn method(&mut self, item: &Item) {
        let Item::Impl(block) = item else { return };
        for member in &block.items {
            let ImplItem::Fn(syn::ImplItemFn { sig, .. }) = member else { continue };
            let (name, owner) = (sig.ident.to_string(), block.self_ty.to_token_stream().to_string());
            let call = if sig.receiver().is_some() { Call::Method } else { Call::Path(format!("{owner}::{name}")) };
            self.calls.extend((!is_word(&name)).then_some((name, call)));
        }
    }

    /// `parent` is the last name of the path before the tree.
    fn import(&mut self, tree: &UseTree, parent: &str, file: &str) {
        let is_ours = matches!(parent, "prelude" | "vocabulary");
        match tree {
            UseTree::Path(path) => self.import(&path.tree, &path.ident.to_string(), file),
            UseTree::Group(group) => group.items.iter().for_each(|tree| self.import(tree, parent, file)),
            UseTree::Name(it) if !is_ours => self.function(&it.ident),
            UseTree::Rename(it) => _ = self.calls.insert(it.ident.to_string(), Call::Path(it.rename.to_string())),
            UseTree::Glob(_) => self.has_prelude |= is_ours || parent == "super" && file.contains("prelude::*"),
            UseTree::Name(_) => {}
        }
    }

    /// Each identifier, and each call in the way that it is written.
    fn tokens(&mut self, tokens: TokenStream) {
        let mut written = String::new();
        for token in tokens {
            match token {
                TokenTree::Ident(name) => {
                    self.identifiers.insert(name.to_string().trim_start_matches("r#").to_owned());
                    if !written.ends_with("::") && written != "." {
                        written.clear();
                    }
                    written += &name.to_string();
                }
                TokenTree::Punct(sign) if sign.as_char() == ':' => written.push(':'),
                TokenTree::Punct(sign) if sign.as_char() == '.' => {
                    written = if written == "." { String::new() } else { ".".to_owned() };
                }
                TokenTree::Group(group) => {
                    let name = written.rsplit([':', '.']).next().unwrap_or_default().to_owned();
                    if group.delimiter() == Delimiter::Parenthesis && !is_word(&name) {
                        let call = if written.starts_with('.') { Call::Method } else { Call::Path(written) };
                        self.calls.entry(name).or_insert(call);
                    }
                    written = String::new();
                    self.tokens(group.stream());
                }
                _ => written.clear(),
            }
        }
    }
}
