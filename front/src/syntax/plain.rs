//! Tokens as the plain data that crosses from the procedural macro to the front end, and back.

use proc_macro2::{Delimiter, Group, Ident, Literal, Punct, Spacing, Span, TokenStream, TokenTree};
use tarski_tokens::{self as plain, Output, Place, Token};

use super::DOLLAR_CRATE;
use super::origin::Spans;

const DELIMITERS: [(Delimiter, plain::Delimiter); 4] = [
    (Delimiter::Parenthesis, plain::Delimiter::Parenthesis),
    (Delimiter::Brace, plain::Delimiter::Brace),
    (Delimiter::Bracket, plain::Delimiter::Bracket),
    (Delimiter::None, plain::Delimiter::None),
];

pub fn assemble(input: Vec<Token>, spans: &Spans) -> TokenStream {
    let (mut open, mut present) = (Vec::new(), Vec::new());
    for (token, &span) in input.into_iter().zip(&spans.0) {
        let (mut tree, span): (TokenTree, _) = match token {
            Token::Open(delimiter) => {
                let pair = DELIMITERS.iter().find(|pair| pair.1 == delimiter);
                open.push((pair.map_or(Delimiter::None, |pair| pair.0), span, std::mem::take(&mut present)));
                continue;
            }
            Token::Close => {
                let Some((delimiter, span, outer)) = open.pop() else { continue };
                (Group::new(delimiter, TokenStream::from_iter(std::mem::replace(&mut present, outer))).into(), span)
            }
            Token::Ident(name) => (identifier(&name, span).into(), span),
            Token::Punct(sign, plain::Spacing::Joint) => (Punct::new(sign, Spacing::Joint).into(), span),
            Token::Punct(sign, plain::Spacing::Alone) => (Punct::new(sign, Spacing::Alone).into(), span),
            // rustc has reported a literal that cannot be read.
            Token::Literal(text) => (text.parse().unwrap_or_else(|_| Literal::string(&text)).into(), span),
        };
        tree.set_span(span);
        present.push(tree);
    }
    TokenStream::from_iter(present)
}

fn identifier(name: &str, span: Span) -> Ident {
    match name.strip_prefix("r#") {
        Some(raw) => Ident::new_raw(raw, span),
        None => Ident::new(if name == "$crate" { DOLLAR_CRATE } else { name }, span),
    }
}

pub fn flatten(tokens: TokenStream, spans: &Spans) -> Output {
    let mut output = Output::new();
    add(tokens, spans, &mut output);
    output
}

fn add(tokens: TokenStream, spans: &Spans, output: &mut Output) {
    for tree in tokens {
        let position = spans.position(tree.span()).map_or(Place::Call, Place::Input);
        let token = match tree {
            TokenTree::Group(group) => {
                let pair = DELIMITERS.iter().find(|pair| pair.0 == group.delimiter());
                output.push((Token::Open(pair.map_or(plain::Delimiter::None, |pair| pair.1)), position));
                add(group.stream(), spans, output);
                Token::Close
            }
            TokenTree::Ident(name) if name == DOLLAR_CRATE => Token::Ident("$crate".to_owned()),
            TokenTree::Ident(name) => Token::Ident(name.to_string()),
            TokenTree::Punct(sign) if sign.spacing() == Spacing::Joint => {
                Token::Punct(sign.as_char(), plain::Spacing::Joint)
            }
            TokenTree::Punct(sign) => Token::Punct(sign.as_char(), plain::Spacing::Alone),
            TokenTree::Literal(literal) => Token::Literal(literal.to_string()),
        };
        output.push((token, position));
    }
}
