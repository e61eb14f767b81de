//! The compiler's tokens as plain data, and back.

use std::sync::Arc;

use proc_macro::{Delimiter, Group, Ident, Punct, Spacing, Span, TokenStream, TokenTree};
use tarski_front::Step;
use tarski_front::bridge::{self, File, LineColumn, Origin, Output, Token};

const DELIMITERS: [(Delimiter, bridge::Delimiter); 4] = [
    (Delimiter::Parenthesis, bridge::Delimiter::Parenthesis),
    (Delimiter::Brace, bridge::Delimiter::Brace),
    (Delimiter::Bracket, bridge::Delimiter::Bracket),
    (Delimiter::None, bridge::Delimiter::None),
];

/// For an attribute: the input is `(options) item`.
pub fn attribute(step: Step, options: TokenStream, item: TokenStream) -> TokenStream {
    expand(step, [TokenTree::from(Group::new(Delimiter::Parenthesis, options)).into(), item].into_iter().collect())
}

pub fn expand(step: Step, input: TokenStream) -> TokenStream {
    let (tokens, spans) = flatten(input);
    let origins = if step.reads_origins() { origins(&spans) } else { Vec::new() };
    match bridge::expand(step, tokens, origins) {
        Some(output) => assemble(output, &spans),
        None => "::core::compile_error! { \"Tarski cannot start its thread\" }".parse().unwrap_or_default(),
    }
}

fn flatten(input: TokenStream) -> (Vec<Token>, Vec<Span>) {
    let mut tokens = Vec::new();
    let mut open = vec![input.into_iter()];
    while let Some(rest) = open.last_mut() {
        let Some(tree) = rest.next() else {
            open.pop();
            tokens.extend((!open.is_empty()).then(|| (Token::Close, Span::call_site())));
            continue;
        };
        let token = match &tree {
            TokenTree::Group(group) => {
                open.push(group.stream().into_iter());
                let pair = DELIMITERS.iter().find(|pair| pair.0 == group.delimiter());
                Token::Open(pair.map_or(bridge::Delimiter::None, |pair| pair.1))
            }
            TokenTree::Ident(name) => Token::Ident(name.to_string()),
            TokenTree::Punct(sign) if sign.spacing() == Spacing::Joint => {
                Token::Punct(sign.as_char(), bridge::Spacing::Joint)
            }
            TokenTree::Punct(sign) => Token::Punct(sign.as_char(), bridge::Spacing::Alone),
            TokenTree::Literal(literal) => Token::Literal(literal.to_string()),
        };
        tokens.push((token, tree.span()));
    }
    tokens.into_iter().unzip()
}

fn origins(spans: &[Span]) -> Vec<Origin> {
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

fn assemble(output: Output, spans: &[Span]) -> TokenStream {
    let (mut open, mut present) = (Vec::new(), Vec::new());
    for (token, position) in output {
        let span = position.and_then(|at| spans.get(at).copied()).unwrap_or_else(Span::call_site);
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
            Token::Punct(sign, bridge::Spacing::Joint) => Punct::new(sign, Spacing::Joint).into(),
            Token::Punct(sign, bridge::Spacing::Alone) => Punct::new(sign, Spacing::Alone).into(),
            Token::Literal(text) => text.parse().unwrap_or_else(|_| proc_macro::Literal::string(&text)).into(),
        };
        tree.set_span(span);
        present.push(tree);
    }
    TokenStream::from_iter(present)
}
