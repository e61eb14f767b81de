//! Who expands a macro: the verifier, that of `cargo tarski`, or nobody but the lock.

use proc_macro::{Delimiter, Group, Span, TokenStream, TokenTree};
use tarski_tokens::host::{self, Host};
use tarski_tokens::remote::Call;
use tarski_tokens::warning::Warning;
use tarski_tokens::{Origin, Output, Step, documentation, placed, plain};

use crate::tokens::{assemble, flatten, origins, span};

/// For an attribute: the input is `(options) item`.
pub fn attribute(step: Step, options: TokenStream, item: TokenStream) -> TokenStream {
    expand(step, [TokenTree::from(Group::new(Delimiter::Parenthesis, options)).into(), item].into_iter().collect())
}

pub fn expand(step: Step, input: TokenStream) -> TokenStream {
    let (tokens, trees) = flatten(input);
    let mut input = placed(tokens);
    if let Step::Attribute(role) = step
        && role.is_role()
    {
        // rustc has the source of a group only if no macro has put it together.
        let source = |at: usize| {
            let written = trees[at].span().source_text().filter(|text| !text.contains('$'));
            written.filter(|text| text.starts_with(['(', '{'])).unwrap_or_else(|| trees[at].to_string())
        };
        input = documentation::added(role, input, &source);
    }
    let spans = Vec::from_iter(trees.iter().map(TokenTree::span));
    let (input, spans): (Vec<_>, Vec<Span>) = input.into_iter().map(|(token, at)| (token, span(at, &spans))).unzip();
    let has_verifier = cfg!(feature = "verify") || host::variable(tarski_tokens::remote::TOOL).is_some();
    let output = if has_verifier && Host::current() != Host::Editor {
        verify(Call { step, input, origins: if step.reads_origins() { origins(&spans) } else { Vec::new() } })
    } else {
        plain::expand(step, placed(input))
    };
    assemble(output, &spans)
}

#[cfg(feature = "verify")]
fn verify(call: Call) -> Output {
    tarski_front::bridge::expand(call, &tarski_vcgen::build::Build)
        .unwrap_or_else(|| plain::error("Tarski cannot start its thread"))
}

#[cfg(not(feature = "verify"))]
fn verify(call: Call) -> Output {
    use tarski_tokens::remote;
    let answer = remote::ask(&host::variable(remote::TOOL).unwrap_or_default(), &call);
    answer.unwrap_or_else(|cause| plain::error(&format!("cannot use the verifier of `cargo tarski`: {cause}")))
}

pub fn quiet(input: TokenStream) -> TokenStream {
    let (tokens, trees) = flatten(input);
    assemble(tarski_tokens::quiet::quieted(placed(tokens)), &Vec::from_iter(trees.iter().map(TokenTree::span)))
}

/// The input is the message. Tokens after it give its place; without any, it is about the whole crate.
pub fn warn(input: TokenStream) {
    let (tokens, trees) = flatten(input);
    let places = origins(&Vec::from_iter(trees.iter().map(TokenTree::span)));
    if let (Some(message), Some(first), Some(last)) =
        (tokens.first().and_then(|it| it.raw_text()), places.get(1).or(places.first()), places.last())
    {
        let end = if last.file == first.file { last.end.max(first.end) } else { first.end };
        Warning {
            message: message.to_owned(),
            origin: Origin { end, ..first.clone() },
            is_for_users: places.len() == 1,
        }
        .print();
    }
}
