//! The way from the procedural macro to the front end, and back.
//!
//! The front end runs on a thread of its own, which lives as long as the compiler and has a large stack. It keeps what
//! it has learnt of the crate between two calls of a macro. Tokens cross over as plain data.

use std::sync::{LazyLock, mpsc};
use std::thread;

use proc_macro2::{Delimiter, Group, Ident, Literal, Punct, Spacing, Span, TokenStream, TokenTree};
use tarski_core::verifier::Verifier;
use tarski_tokens::remote::Call;
use tarski_tokens::{self as plain, Output, Place, Token};

use crate::expand::Expansion;
use crate::syntax::DOLLAR_CRATE;
use crate::syntax::origin::Spans;

/// Callees are lowered inside the lowering of their callers. Only the pages that are touched take memory.
const STACK: usize = if usize::BITS < 64 { 128 << 20 } else { 1 << 30 };

const DELIMITERS: [(Delimiter, plain::Delimiter); 4] = [
    (Delimiter::Parenthesis, plain::Delimiter::Parenthesis),
    (Delimiter::Brace, plain::Delimiter::Brace),
    (Delimiter::Bracket, plain::Delimiter::Bracket),
    (Delimiter::None, plain::Delimiter::None),
];

type Request = (Call, &'static dyn Verifier, mpsc::Sender<Output>);

/// `None` if the thread is gone.
pub fn expand(call: Call, verifier: &'static dyn Verifier) -> Option<Output> {
    static CALLS: LazyLock<mpsc::Sender<Request>> = LazyLock::new(|| {
        let (calls, queue) = mpsc::channel();
        // Without a thread the queue is dropped, and each call fails.
        drop(thread::Builder::new().name("tarski".to_owned()).stack_size(STACK).spawn(|| serve(queue)));
        calls
    });
    let (reply, answer) = mpsc::channel();
    CALLS.send((call, verifier, reply)).ok()?;
    answer.recv().ok()
}

fn serve(queue: mpsc::Receiver<Request>) {
    let mut expansion = None;
    for (Call { step, input, origins }, verifier, reply) in queue {
        let expansion = expansion.get_or_insert_with(|| Expansion::new(verifier));
        let spans = std::rc::Rc::new(Spans::new(input.len(), origins));
        let (tokens, spans) = expansion.take(step, assemble(input, &spans), spans);
        drop(reply.send(flatten(tokens, &spans)));
    }
}

fn assemble(input: Vec<Token>, spans: &Spans) -> TokenStream {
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

pub(crate) fn flatten(tokens: TokenStream, spans: &Spans) -> Output {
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
