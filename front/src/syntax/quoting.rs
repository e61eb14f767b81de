//! Source text, as messages quote it.

use proc_macro2::{Delimiter, Spacing, Span, TokenStream, TokenTree};

use super::{literals, origin};

/// What becomes of a token.
#[derive(PartialEq)]
pub enum Cut {
    Keep,
    Hole,
    Drop,
}

/// The text of some tokens on one line, cut at each hole.
pub fn pieces(tokens: TokenStream, cut: &mut dyn FnMut(Span) -> Cut) -> Vec<String> {
    let mut pieces = vec![String::new()];
    write(literals::pin(tokens, &Default::default()), cut, &mut pieces);
    pieces
}

pub fn text(tokens: impl quote::ToTokens) -> String {
    pieces(tokens.into_token_stream(), &mut |_| Cut::Keep).concat()
}

fn write(tokens: TokenStream, cut: &mut dyn FnMut(Span) -> Cut, pieces: &mut Vec<String>) {
    let push = |pieces: &mut Vec<String>, text: &str| pieces.last_mut().into_iter().for_each(|last| *last += text);
    let mut previous: Option<TokenTree> = None;
    for token in tokens {
        if previous.is_some_and(|previous| is_apart(&previous, &token)) {
            push(pieces, " ");
        }
        match &token {
            TokenTree::Group(group) => {
                let (open, close) = match group.delimiter() {
                    Delimiter::Parenthesis => ("(", ")"),
                    Delimiter::Bracket => ("[", "]"),
                    Delimiter::Brace => ("{ ", " }"),
                    Delimiter::None => ("", ""),
                };
                push(pieces, open);
                write(group.stream(), cut, pieces);
                push(pieces, close);
            }
            other => match cut(other.span()) {
                Cut::Keep => push(pieces, &other.to_string()),
                Cut::Hole => pieces.push(String::new()),
                Cut::Drop => {}
            },
        }
        previous = Some(token);
    }
}

fn is_apart(left: &TokenTree, right: &TokenTree) -> bool {
    match (left, right) {
        (TokenTree::Punct(sign), _) if sign.spacing() == Spacing::Joint || sign.as_char() == '.' => false,
        (_, TokenTree::Punct(sign)) if matches!(sign.as_char(), '.' | ',' | ';') => false,
        _ => origin::of(left.span()).end != origin::of(right.span()).start,
    }
}
