//! Reading items from tokens, with no more parsing than their declarations need.

use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::parse::discouraged::Speculative;
use syn::parse::{ParseStream, Parser};

use crate::syntax::regrouped;

/// Stands for a metavariable in the body of a macro.
pub const HOLE: &str = "__tarski_hole";
/// The macro into which a body is wrapped, so that it is not parsed.
const SKIPPED: &str = "__tarski_skipped";

const DECLARING: &[&str] = &["const", "enum", "fn", "impl", "macro_rules", "mod", "static", "struct", "type", "use"];

/// A file in which each function body that declares nothing is left unparsed.
pub fn file(tokens: TokenStream) -> Option<syn::File> {
    syn::parse2(skip_bodies(tokens)).ok().map(with_choices_split)
}

pub fn with_choices_split(mut file: syn::File) -> syn::File {
    split_choices(&mut file.items);
    file
}

/// Turns each `cfg_if!` and `cfg_select!` into one use of the macro for each arm, under the `cfg` that chooses it.
fn split_choices(items: &mut Vec<syn::Item>) {
    for mut item in std::mem::take(items) {
        match &mut item {
            syn::Item::Mod(syn::ItemMod { content: Some((_, inner)), .. }) => split_choices(inner),
            syn::Item::Macro(call) if let Some(arms) = arms(&call.mac) => {
                let mut passed = call.attrs.clone();
                for (predicate, mut body) in arms {
                    split_choices(&mut body.items);
                    let mut arm = syn::ItemMacro { attrs: passed.clone(), ..call.clone() };
                    arm.attrs.push(syn::parse_quote!(#[cfg(#predicate)]));
                    arm.mac.tokens = body.into_token_stream();
                    items.push(syn::Item::Macro(arm));
                    passed.push(syn::parse_quote!(#[cfg(not(#predicate))]));
                }
                continue;
            }
            _ => {}
        }
        items.push(item);
    }
}

/// The predicate and the items of each arm, if it is one of those macros.
fn arms(call: &syn::Macro) -> Option<Vec<(TokenStream, syn::File)>> {
    let name = crate::syntax::last_name(&call.path);
    if name != "cfg_if" && name != "cfg_select" {
        return None;
    }
    let tokens = Vec::from_iter(call.tokens.clone());
    let is_body = |token: &TokenTree| matches!(token, TokenTree::Group(it) if it.delimiter() == Delimiter::Brace);
    let arm = |tokens: &[TokenTree]| {
        let (TokenTree::Group(body), head) = tokens.split_last()? else { return None };
        let head = if head.first()?.to_string() == "," { &head[1..] } else { head };
        let predicate = match head {
            [word] if word.to_string() == "else" => quote!(all()),
            [word, _, _] if word.to_string() == "_" => quote!(all()),
            [.., TokenTree::Group(attribute)] => {
                let list =
                    syn::parse2::<syn::MetaList>(attribute.stream()).ok().filter(|it| it.path.is_ident("cfg"))?;
                let predicates = list.tokens;
                quote!(all(#predicates))
            }
            [predicate @ .., _, arrow] if arrow.to_string() == ">" => predicate.iter().cloned().collect(),
            _ => return None,
        };
        Some((predicate, syn::parse2(body.stream()).ok()?))
    };
    tokens.split_inclusive(is_body).filter(|part| part.len() > 1).map(arm).collect()
}

fn skip_bodies(tokens: TokenStream) -> TokenStream {
    let (mut in_signature, mut in_macro) = (false, 0_u8);
    let step = |token: TokenTree| {
        in_macro = in_macro.saturating_sub(1);
        match &token {
            TokenTree::Ident(word) if word == "fn" => in_signature = true,
            TokenTree::Ident(word) if DECLARING.iter().any(|keyword| word == keyword) => in_signature = false,
            TokenTree::Punct(sign) if sign.as_char() == ';' => in_signature = false,
            TokenTree::Punct(sign) if sign.as_char() == '!' && !in_signature => in_macro = 3,
            TokenTree::Group(group) if group.delimiter() == Delimiter::Brace && in_macro == 0 => {
                let (inner, skipped) = (group.stream(), Ident::new(SKIPPED, group.span()));
                let is_skipped = std::mem::take(&mut in_signature) && !declares(&inner);
                return regrouped(group, if is_skipped { quote!(#skipped! { #inner }) } else { skip_bodies(inner) });
            }
            _ => {}
        }
        token
    };
    tokens.into_iter().map(step).collect()
}

fn declares(tokens: &TokenStream) -> bool {
    crate::syntax::mentions(tokens, &|word| DECLARING.iter().any(|keyword| word == keyword))
}

/// The tokens of a function's body, without the items in it.
pub fn code(block: &syn::Block) -> TokenStream {
    let tokens = |stmt: &syn::Stmt| match stmt {
        syn::Stmt::Item(_) => TokenStream::new(),
        syn::Stmt::Macro(call) if call.mac.path.is_ident(SKIPPED) => call.mac.tokens.clone(),
        syn::Stmt::Expr(syn::Expr::Macro(call), _) if call.mac.path.is_ident(SKIPPED) => call.mac.tokens.clone(),
        other => other.to_token_stream(),
    };
    block.stmts.iter().map(tokens).collect()
}

/// Whatever reads as an item in the tokens of a macro, at any depth, and the tokens that are left.
pub fn loose(tokens: TokenStream) -> (Vec<syn::Item>, TokenStream) {
    let mut items = Vec::new();
    let rest = gather(fill_holes(tokens), &mut items);
    (items, rest)
}

fn gather(tokens: TokenStream, items: &mut Vec<syn::Item>) -> TokenStream {
    let read = |input: ParseStream| {
        let mut rest = TokenStream::new();
        while !input.is_empty() {
            let attempt = input.fork();
            match attempt.parse() {
                Ok(syn::Item::Verbatim(_)) | Err(_) => rest.extend([match input.parse()? {
                    TokenTree::Group(group) => regrouped(&group, gather(group.stream(), items)),
                    other => other,
                }]),
                Ok(item) => {
                    input.advance_to(&attempt);
                    items.push(item);
                }
            }
        }
        Ok(rest)
    };
    read.parse2(tokens.clone()).unwrap_or(tokens)
}

/// Replaces `$name` by a name, and `$( .. ),*` by one round. A hole just before an item is taken for its visibility.
pub fn fill_holes(tokens: TokenStream) -> TokenStream {
    let is_sign =
        |token: &TokenTree, signs: &str| matches!(token, TokenTree::Punct(it) if signs.contains(it.as_char()));
    let is_keyword = |token: &TokenTree| DECLARING.contains(&token.to_string().as_str());
    let (mut out, mut tokens) = (TokenStream::new(), tokens.into_iter().peekable());
    while let Some(token) = tokens.next() {
        match tokens.next_if(|_| is_sign(&token, "$")).ok_or(token) {
            Ok(TokenTree::Ident(name)) if name == "crate" => name.to_tokens(&mut out),
            Ok(TokenTree::Ident(_)) if tokens.peek().is_some_and(is_keyword) => out.extend(quote!(pub)),
            Ok(TokenTree::Ident(name)) => Ident::new(HOLE, name.span()).to_tokens(&mut out),
            Ok(TokenTree::Group(round)) => {
                out.extend(fill_holes(round.stream()));
                tokens.next_if(|separator| !is_sign(separator, "*+?"));
                tokens.next();
            }
            Err(TokenTree::Group(group)) => out.extend([regrouped(&group, fill_holes(group.stream()))]),
            Ok(other) | Err(other) => out.extend([other]),
        }
    }
    out
}

/// The code block of documentation that holds a line, without the marks of comments and of hidden lines. Each line
/// keeps its number.
pub fn documented(text: &str, line: usize) -> String {
    let bare = |line| ["///", "//!", "# "].iter().fold(line, |rest: &str, mark| rest.trim().trim_start_matches(mark));
    let lines: Vec<&str> = text.lines().map(bare).collect();
    let is_fence = |line: &&str| line.starts_with("```") || line.starts_with("~~~");
    let first = lines.iter().take(line).rposition(is_fence).map_or(lines.len(), |fence| fence + 1);
    let block = lines.iter().skip(first).take_while(|line| !is_fence(line));
    "\n".repeat(first) + &block.copied().collect::<Vec<_>>().join("\n")
}
