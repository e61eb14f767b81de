//! The files under `front/library`, read without the front end's help.

use std::fs;
use std::path::Path;

use proc_macro2::{Group, TokenStream, TokenTree};
use quote::ToTokens;
use syn::punctuated::Punctuated;
use syn::{Item, ItemImpl, MetaNameValue, Token, TraitItemFn};

/// The words on nodes are no methods, and what the first locks need is tested by building against such a lock.
const LEFT_OUT: [&str; 2] = ["vocabulary.rs", "first_lock.rs"];

pub struct Declaration {
    /// Its `impl`, without the members. A word of formulas has none.
    pub block: Option<ItemImpl>,
    pub function: TraitItemFn,
}

impl Declaration {
    pub fn name(&self) -> String {
        self.function.sig.ident.to_string()
    }

    pub fn owner(&self) -> String {
        self.block.as_ref().map(|block| text(&block.self_ty)).unwrap_or_default()
    }

    pub fn has(&self, attribute: &str) -> bool {
        self.function.attrs.iter().any(|attr| attr.path().is_ident(attribute))
    }
}

/// Without the blanks that no two words need between them.
pub fn text(tokens: &impl ToTokens) -> String {
    let is_word = |sign: Option<char>| sign.is_some_and(|sign| sign.is_alphanumeric() || sign == '_');
    tokens.to_token_stream().to_string().split(' ').fold(String::new(), |text, piece| {
        let blank = if is_word(text.chars().last()) && is_word(piece.chars().next()) { " " } else { "" };
        text + blank + piece
    })
}

pub fn renamed(tokens: TokenStream, names: &[(String, String)]) -> TokenStream {
    let step = |token: TokenTree| match &token {
        TokenTree::Group(group) => Group::new(group.delimiter(), renamed(group.stream(), names)).into_token_stream(),
        TokenTree::Ident(word) if let Some((_, new)) = names.iter().find(|it| *word == it.0) => new.parse().unwrap(),
        _ => token.into(),
    };
    tokens.into_iter().flat_map(step).collect()
}

pub fn all() -> Vec<Declaration> {
    let folder = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("front/library")).unwrap();
    let mut files = Vec::from_iter(folder.map(|entry| entry.unwrap().path()));
    files.retain(|path| !LEFT_OUT.iter().any(|name| path.ends_with(name)));
    files.sort();
    let items = files.iter().flat_map(|path| syn::parse_file(&fs::read_to_string(path).unwrap()).unwrap().items);
    items.flat_map(of_item).collect()
}

fn of_item(item: Item) -> Vec<Declaration> {
    let Item::Impl(block) = item else {
        return vec![Declaration { block: None, function: syn::parse2(item.into_token_stream()).unwrap() }];
    };
    let twins = block.attrs.iter().map(|also| {
        let names = also.parse_args_with(Punctuated::<MetaNameValue, Token![,]>::parse_terminated).unwrap();
        let names = Vec::from_iter(names.iter().map(|pair| (text(&pair.path), text(&pair.value))));
        syn::parse2(renamed(block.to_token_stream(), &names)).unwrap()
    });
    let members = |mut block: ItemImpl| {
        let functions = std::mem::take(&mut block.items).into_iter().map(|it| syn::parse2(it.into_token_stream()));
        functions.map(move |function| Declaration { block: Some(block.clone()), function: function.unwrap() })
    };
    [block.clone()].into_iter().chain(twins).flat_map(members).collect()
}
