//! Refusing syntax so deep that parsing or lowering it could overflow the stack, or so long that it would take long.

use proc_macro2::{Delimiter, Spacing, Span, TokenStream, TokenTree};

/// The most that the operators and brackets around a token may weigh. An operator or keyword weighs 1.
const HEAVIEST: usize = 400;
const BRACKET: usize = 6;
/// How many tokens one function may have. A pair of brackets is one.
const LONGEST: usize = 40_000;

const NESTING_KEYWORDS: &[&str] = &["as", "break", "else", "if", "let", "match", "mut", "return", "while"];

pub fn check(tokens: TokenStream) -> syn::Result<()> {
    check_depth(tokens.clone())?;
    check_length(tokens, &mut None)
}

/// `function` is the last `fn` so far, and the number of tokens since.
fn check_length(tokens: TokenStream, function: &mut Option<(Span, usize)>) -> syn::Result<()> {
    for token in tokens {
        match (&token, &mut *function) {
            (TokenTree::Ident(word), _) if word == "fn" => *function = Some((word.span(), 0)),
            (_, Some((span, LONGEST..))) => {
                let message = format!(
                    "this function is too large to verify: it has more than {LONGEST} tokens\nsplit it into functions \
                     with contracts"
                );
                return Err(syn::Error::new(*span, message));
            }
            (_, Some((_, count))) => *count += 1,
            _ => {}
        }
        if let TokenTree::Group(group) = token {
            check_length(group.stream(), function)?;
        }
    }
    Ok(())
}

pub fn check_depth(tokens: TokenStream) -> syn::Result<()> {
    let mut pending = vec![(tokens, 0)];
    while let Some((tokens, around)) = pending.pop() {
        let mut run = 0;
        let mut after_block = false;
        for token in tokens {
            // A statement starts after a block, unless an operator or `else` carries the expression on.
            let starts = match &token {
                TokenTree::Ident(word) => after_block && word != "else" && word != "as",
                TokenTree::Punct(sign) => matches!(sign.as_char(), ';' | ',' | '#'),
                _ => false,
            };
            run = if starts { 0 } else { run };
            after_block = matches!(&token, TokenTree::Group(group) if group.delimiter() == Delimiter::Brace);
            run += match &token {
                TokenTree::Ident(word) => usize::from(NESTING_KEYWORDS.iter().any(|keyword| word == keyword)),
                TokenTree::Punct(sign) => {
                    usize::from(sign.spacing() == Spacing::Alone || "!-*&<|".contains(sign.as_char()))
                }
                TokenTree::Group(group) => {
                    pending.push((group.stream(), around + run + BRACKET));
                    1
                }
                TokenTree::Literal(_) => 0,
            };
            if around + run > HEAVIEST {
                let message = "this is nested too deeply to verify; split it with `let`, or into several clauses";
                return Err(syn::Error::new(token.span(), message));
            }
        }
    }
    Ok(())
}
