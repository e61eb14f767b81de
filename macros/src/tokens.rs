//! The compiler's tokens as plain data, and back.

use std::sync::Arc;

use proc_macro::{Delimiter, Group, Ident, Punct, Spacing, Span, TokenStream, TokenTree};
use tarski_tokens::{self as plain, File, LineColumn, Origin, Output, Place, Token};

const DELIMITERS: [(Delimiter, plain::Delimiter); 4] = [
    (Delimiter::Parenthesis, plain::Delimiter::Parenthesis),
    (Delimiter::Brace, plain::Delimiter::Brace),
    (Delimiter::Bracket, plain::Delimiter::Bracket),
    (Delimiter::None, plain::Delimiter::None),
];

/// Each token, and the tree that it starts or ends.
pub fn flatten(input: TokenStream) -> (Vec<Token>, Vec<TokenTree>) {
    let mut tokens = Vec::new();
    let mut open = vec![(input.into_iter(), None)];
    while let Some((rest, _)) = open.last_mut() {
        let Some(tree) = rest.next() else {
            tokens.extend(open.pop().and_then(|(_, group)| Some((Token::Close, group?))));
            continue;
        };
        let token = match &tree {
            TokenTree::Group(group) => {
                open.push((group.stream().into_iter(), Some(tree.clone())));
                let pair = DELIMITERS.iter().find(|pair| pair.0 == group.delimiter());
                Token::Open(pair.map_or(plain::Delimiter::None, |pair| pair.1))
            }
            TokenTree::Ident(name) => Token::Ident(name.to_string()),
            TokenTree::Punct(sign) if sign.spacing() == Spacing::Joint => {
                Token::Punct(sign.as_char(), plain::Spacing::Joint)
            }
            TokenTree::Punct(sign) => Token::Punct(sign.as_char(), plain::Spacing::Alone),
            TokenTree::Literal(literal) => Token::Literal(literal.to_string()),
        };
        tokens.push((token, tree));
    }
    tokens.into_iter().unzip()
}

pub fn origins(spans: &[Span]) -> Vec<Origin> {
    let mut file = Arc::<File>::default();
    let place = |span: Span| LineColumn { line: span.line(), column: span.column().saturating_sub(1) };
    let origin = |span: &Span| {
        let name = span.file();
        if name != file.name {
            file = Arc::new(File { name, path: span.local_file().and_then(|path| path.canonicalize().ok()) });
        }
        Origin { file: file.clone(), start: place(*span), end: place(span.end()), hygiene: hygiene(span) }
    };
    spans.iter().map(origin).collect()
}

/// On stable Rust only the debug form of a span shows its context: it starts with `#` and the number.
fn hygiene(span: &Span) -> Option<u32> {
    format!("{span:?}").strip_prefix('#')?.split(' ').next()?.parse().ok()
}

pub fn span(place: Place, spans: &[Span]) -> Span {
    match (place, place.position().and_then(|at| spans.get(at))) {
        (Place::Input(_), Some(span)) => *span,
        (_, Some(span)) => Span::call_site().located_at(*span),
        (_, None) => Span::call_site(),
    }
}

pub fn assemble(output: Output, spans: &[Span]) -> TokenStream {
    let (mut open, mut present) = (Vec::new(), Vec::new());
    for (token, place) in output {
        let span = span(place, spans);
        let mut tree: TokenTree = match token {
            Token::Open(delimiter) => {
                let pair = DELIMITERS.iter().find(|pair| pair.1 == delimiter);
                open.push((pair.map_or(Delimiter::None, |pair| pair.0), std::mem::take(&mut present)));
                continue;
            }
            Token::Close => {
                let Some((delimiter, outer)) = open.pop() else { continue };
                Group::new(delimiter, TokenStream::from_iter(std::mem::replace(&mut present, outer))).into()
            }
            Token::Ident(name) => match name.strip_prefix("r#") {
                Some(raw) => Ident::new_raw(raw, span).into(),
                None => Ident::new(&name, span).into(),
            },
            Token::Punct(sign, plain::Spacing::Joint) => Punct::new(sign, Spacing::Joint).into(),
            Token::Punct(sign, plain::Spacing::Alone) => Punct::new(sign, Spacing::Alone).into(),
            Token::Literal(text) => text.parse().unwrap_or_else(|_| proc_macro::Literal::string(&text)).into(),
        };
        tree.set_span(span);
        present.push(tree);
    }
    TokenStream::from_iter(present)
}
