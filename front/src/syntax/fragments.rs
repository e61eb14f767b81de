//! Removing the invisible groups in which `macro_rules!` wraps a fragment such as `$e`.
//!
//! syn heeds such a group, but rustc ignores one that a procedural macro has handled. `$e * 2` with `1 + 1` would be
//! verified as 4 and compiled as 3. So each group becomes real parentheses where they matter, and nothing elsewhere.

use proc_macro2::{Delimiter, Group, Spacing, TokenStream, TokenTree};
use syn::Expr;

pub fn spell_out(tokens: TokenStream) -> TokenStream {
    let tokens = Vec::from_iter(tokens);
    let mut out = TokenStream::new();
    for (at, token) in tokens.iter().enumerate() {
        let TokenTree::Group(group) = token else {
            out.extend([token.clone()]);
            continue;
        };
        let inner = spell_out(group.stream());
        let delimiter = match group.delimiter() {
            Delimiter::None if would_come_apart(&inner, tokens[..at].last(), tokens.get(at + 1)) => {
                Delimiter::Parenthesis
            }
            Delimiter::None => {
                out.extend(inner);
                continue;
            }
            visible => visible,
        };
        let mut spelt = Group::new(delimiter, inner);
        spelt.set_span(group.span());
        out.extend([TokenTree::from(spelt)]);
    }
    out
}

/// The kind of a fragment is unknown here. A pattern or a type that reads as an expression may have parentheses too.
fn would_come_apart(fragment: &TokenStream, before: Option<&TokenTree>, after: Option<&TokenTree>) -> bool {
    let is_operator = |token: Option<&TokenTree>, keyword: &str| match token {
        Some(TokenTree::Punct(sign)) => !matches!(sign.as_char(), ',' | ';' | '#' | '\''),
        Some(TokenTree::Ident(word)) => word == keyword,
        _ => false,
    };
    let has_postfix = match after {
        Some(TokenTree::Punct(sign)) => matches!((sign.as_char(), sign.spacing()), ('.', Spacing::Alone) | ('?', _)),
        Some(TokenTree::Group(group)) => matches!(group.delimiter(), Delimiter::Parenthesis | Delimiter::Bracket),
        _ => false,
    };
    match syn::parse2(fragment.clone()) {
        Err(_) | Ok(Expr::Path(_) | Expr::Macro(_) | Expr::Block(_) | Expr::Paren(_) | Expr::Tuple(_)) => false,
        Ok(Expr::Lit(_)) => has_postfix && fragment.to_string().starts_with('-'),
        Ok(Expr::Unary(_) | Expr::Reference(_)) => has_postfix,
        Ok(_) => has_postfix || is_operator(before, "mut") || is_operator(after, "as"),
    }
}
