//! The paths in an item that may name something with a contract: what is called, and what looks like a type
//! or a constant.

use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use tarski_tokens::vocabulary::{SOURCE, word};

use super::attrs::Annotation;
use super::name_of;

const KEYWORDS: &[&str] = &[
    "as", "break", "else", "fn", "for", "if", "in", "let", "match", "mut", "pub", "ref", "return", "while", "old",
    "forall", "exists", "where",
];

const BUILT_IN: &[&str] = &["Self", "Some", "None", "Ok", "Err", "Less", "Equal", "Greater"];

/// What a path into the standard library may start with.
const LIBRARY: &str = "std core alloc mem cmp f32 f64 i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize";
/// Macros that are in scope everywhere. Another of the same name would make each use of them ambiguous.
const TAKEN: &[&str] = &[
    "assert",
    "assert_eq",
    "assert_ne",
    "bench",
    "cfg",
    "cfg_select",
    "column",
    "compile_error",
    "concat",
    "dbg",
    "debug_assert",
    "derive",
    "env",
    "eprint",
    "eprintln",
    "file",
    "format",
    "include",
    "line",
    "matches",
    "module_path",
    "panic",
    "print",
    "println",
    "proof",
    "stringify",
    "test",
    "todo",
    "unimplemented",
    "unreachable",
    "vec",
    "write",
    "writeln",
];

/// A path without generic arguments.
#[derive(Clone)]
pub struct Name {
    pub rooted: bool,
    pub segments: Vec<Ident>,
}

impl Name {
    pub fn of(path: &syn::Path) -> Self {
        let segments = path.segments.iter().map(|segment| segment.ident.clone()).collect();
        Self { rooted: path.leading_colon.is_some(), segments }
    }

    pub fn to_path(&self) -> syn::Path {
        let segment = |name: &Ident| syn::PathSegment::from(name.clone());
        syn::Path {
            leading_colon: self.rooted.then(Default::default),
            segments: self.segments.iter().map(segment).collect(),
        }
    }

    /// The same path at another place.
    pub fn at(mut self, span: proc_macro2::Span) -> Self {
        self.segments.iter_mut().for_each(|segment| segment.set_span(span));
        self
    }

    pub fn is_bare(&self) -> bool {
        !self.rooted && self.segments.len() == 1
    }

    /// The same as [`super::path_text`] gives.
    pub fn text(&self) -> String {
        let segments: Vec<String> = self.segments.iter().map(name_of).collect();
        format!("{}{}", if self.rooted { "::" } else { "" }, segments.join("::"))
    }

    /// The path of the macro that carries the contract.
    pub fn carrier(&self) -> TokenStream {
        self.ending_in(carrier_name)
    }

    /// The path of the function's [second name](alias_name), if it has one.
    pub fn alias(&self) -> Option<TokenStream> {
        self.segments.last().is_some_and(is_taken).then(|| self.ending_in(alias_name))
    }

    fn ending_in(&self, rename: fn(&Ident) -> Ident) -> TokenStream {
        let Some((last, before)) = self.segments.split_last() else { return TokenStream::new() };
        let root = self.rooted.then(|| quote!(::));
        let last = rename(last);
        quote!(#root #(#before::)* #last)
    }
}

/// Whether another macro has the name of this item.
pub fn is_taken(item: &Ident) -> bool {
    let name = name_of(item);
    TAKEN.contains(&name.as_str()) || Annotation::named(&name).is_some()
}

/// The name under which an item's contract is exported: its own, unless that is taken.
pub fn carrier_name(item: &Ident) -> Ident {
    if is_taken(item) { format_ident!("__contract_of_{}", item, span = item.span()) } else { item.clone() }
}

/// The macro at the root of a crate that carries the contracts of a struct, wherever its `impl` blocks stand.
pub fn carrier_of_type(name: &str) -> String {
    format!("__contracts_of_{name}")
}

/// A second name for a function whose own is taken. It is imported exactly where the contract is.
pub fn alias_name(item: &Ident) -> Ident {
    format_ident!("__function_of_{}", item, span = item.span())
}

pub fn is_capital(name: &str) -> bool {
    name.starts_with(char::is_uppercase)
}

/// Adds the names of `tokens` that `found` lacks.
pub fn collect(tokens: impl ToTokens, found: &mut Vec<Name>) {
    let tokens: Vec<TokenTree> = tokens.into_token_stream().into_iter().collect();
    let is_sign = |at: usize, sign| matches!(tokens.get(at), Some(TokenTree::Punct(found)) if found.as_char() == sign);
    let separator = |at: usize| is_sign(at, ':') && is_sign(at + 1, ':');
    let mut at = 0;
    while let Some(token) = tokens.get(at) {
        let start = at;
        at += 1;
        match token {
            TokenTree::Group(group) if is_sign(start.wrapping_sub(1), '#') => collect_annotation(group.stream(), found),
            TokenTree::Group(group) => collect(group.stream(), found),
            TokenTree::Ident(word) if word == "use" => {
                while at < tokens.len() && !is_sign(at, ';') {
                    at += 1;
                }
            }
            TokenTree::Ident(word) if word == "fn" => at += 1,
            TokenTree::Ident(word) if !KEYWORDS.iter().any(|keyword| word == keyword) => {
                let mut name = Name { rooted: start >= 2 && separator(start - 2), segments: vec![word.clone()] };
                while let (true, Some(TokenTree::Ident(next))) = (separator(at), tokens.get(at + 2)) {
                    name.segments.push(next.clone());
                    at += 3;
                }
                let before = |sign| start >= 1 && is_sign(start - 1, sign);
                let is_member = before('.') && !(start >= 2 && is_sign(start - 2, '.'));
                let after_generics = name.rooted && start >= 3 && is_sign(start - 3, '>') && name.segments.len() == 1;
                let is_list = |group: &Group| group.delimiter() == Delimiter::Parenthesis;
                let called = matches!(tokens.get(at), Some(TokenTree::Group(group)) if is_list(group));
                if !is_member && !after_generics && !before('\'') {
                    add(name, called, found);
                }
            }
            _ => {}
        }
    }
}

fn collect_annotation(attribute: TokenStream, found: &mut Vec<Name>) {
    if let Ok(syn::Meta::List(list)) = syn::parse2(attribute)
        && super::own_name(&list.path).is_some_and(|name| Annotation::named(&name).is_some())
    {
        collect(list.tokens, found);
    }
}

fn add(name: Name, called: bool, found: &mut Vec<Name>) {
    let names: Vec<String> = name.segments.iter().map(name_of).collect();
    let first_capital = names.iter().position(|name| is_capital(name));
    let is_library = LIBRARY.split(' ').any(|known| known == names[0]);
    if is_library && names.len() > 1 || first_capital.is_some_and(|at| BUILT_IN.contains(&names[at].as_str())) {
        return;
    }
    let owner = first_capital.map(|at| Name { rooted: name.rooted, segments: name.segments[..=at].to_vec() });
    let whole = first_capital.map_or(called, |_| names.last().is_some_and(|last| is_capital(last))).then_some(name);
    for name in owner.into_iter().chain(whole) {
        if !found.iter().any(|known| known.rooted == name.rooted && known.segments == name.segments) {
            found.push(name);
        }
    }
}

/// Whether it is a word of the vocabulary, which every formula may use.
pub fn is_word(name: &str) -> bool {
    SOURCE.lines().any(|line| word(line) == Some(name))
}
