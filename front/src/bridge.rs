//! The way from the procedural macro to the front end, and back.
//!
//! The front end runs on a thread of its own, which lives as long as the compiler and has a large stack. It keeps what
//! it has learnt of the crate between two calls of a macro. Tokens cross over as plain data.

use std::sync::{LazyLock, mpsc};
use std::thread;

pub use proc_macro2::{Delimiter, LineColumn, Spacing};
use proc_macro2::{Group, Ident, Literal, Punct, Span, TokenStream, TokenTree};

use crate::expand::{Expansion, Step, in_editor};
use crate::syntax::DOLLAR_CRATE;
use crate::syntax::origin::{self, Spans};
pub use crate::syntax::origin::{File, Origin};

/// Callees are lowered inside the lowering of their callers. Only the pages that are touched take memory.
const STACK: usize = if usize::BITS < 64 { 128 << 20 } else { 1 << 30 };

#[derive(Clone, Debug)]
pub enum Token {
    Open(Delimiter),
    Close,
    Ident(String),
    Punct(char, Spacing),
    Literal(String),
}

/// Each token with the position of the input whose span it takes. Without one, it takes that of the call.
pub type Output = Vec<(Token, Option<usize>)>;

struct Call {
    step: Step,
    input: Vec<Token>,
    origins: Vec<Origin>,
    reply: mpsc::Sender<Output>,
}

/// `origins` has one entry for each token if the step [needs them](Step::reads_origins). `None` if the thread is gone.
pub fn expand(step: Step, input: Vec<Token>, origins: Vec<Origin>) -> Option<Output> {
    static CALLS: LazyLock<mpsc::Sender<Call>> = LazyLock::new(|| {
        let (calls, queue) = mpsc::channel();
        // Without a thread the queue is dropped, and each call fails.
        drop(thread::Builder::new().name("tarski".to_owned()).stack_size(STACK).spawn(|| serve(queue)));
        calls
    });
    let (reply, answer) = mpsc::channel();
    CALLS.send(Call { step, input, origins, reply }).ok()?;
    answer.recv().ok()
}

fn serve(queue: mpsc::Receiver<Call>) {
    let mut expansion = Expansion::default();
    for Call { step, input, origins, reply } in queue {
        let spans = std::rc::Rc::new(Spans::new(input.len(), origins));
        let (tokens, spans) = expansion.take(step, assemble(input, &spans), spans);
        let mut output = Output::new();
        flatten(tokens, &spans, &mut output);
        drop(reply.send(output));
        // An editor keeps the macro for hours, and nothing of one call is needed in the next.
        if in_editor() {
            origin::forget();
        }
    }
}

fn assemble(input: Vec<Token>, spans: &Spans) -> TokenStream {
    let (mut open, mut present) = (Vec::new(), Vec::new());
    for (token, &span) in input.into_iter().zip(&spans.0) {
        let (mut tree, span): (TokenTree, _) = match token {
            Token::Open(delimiter) => {
                open.push((delimiter, span, std::mem::take(&mut present)));
                continue;
            }
            Token::Close => {
                let Some((delimiter, span, outer)) = open.pop() else { continue };
                (Group::new(delimiter, TokenStream::from_iter(std::mem::replace(&mut present, outer))).into(), span)
            }
            Token::Ident(name) => (identifier(&name, span).into(), span),
            Token::Punct(sign, spacing) => (Punct::new(sign, spacing).into(), span),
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

fn flatten(tokens: TokenStream, spans: &Spans, output: &mut Output) {
    for tree in tokens {
        let position = spans.position(tree.span());
        let token = match tree {
            TokenTree::Group(group) => {
                output.push((Token::Open(group.delimiter()), position));
                flatten(group.stream(), spans, output);
                Token::Close
            }
            TokenTree::Ident(name) if name == DOLLAR_CRATE => Token::Ident("$crate".to_owned()),
            TokenTree::Ident(name) => Token::Ident(name.to_string()),
            TokenTree::Punct(sign) => Token::Punct(sign.as_char(), sign.spacing()),
            TokenTree::Literal(literal) => Token::Literal(literal.to_string()),
        };
        output.push((token, position));
    }
}
