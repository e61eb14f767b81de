//! Tying each integer literal of a body to the type that was inferred for it.
//!
//! The first step of the expansion tags each literal that has no suffix: `7` becomes `7tarski3`. Lowering infers a type
//! for each tag, and the last step turns the tag into that suffix. Every integer type in a body flows from a literal or
//! a written type, so rustc either agrees with the whole inference or reports a mismatch.

use std::collections::BTreeMap;

use proc_macro2::{Literal, Spacing, TokenStream, TokenTree};
use syn::{Lit, LitInt};

use super::regrouped;

const MARK: &str = "tarski";

pub fn tag(tokens: TokenStream) -> TokenStream {
    let mut count = 0;
    rewrite(tokens, &mut |literal| {
        count += 1;
        literal.suffix().is_empty().then(|| format!("{literal}{MARK}{count}"))
    })
}

pub fn tag_of(literal: &LitInt) -> Option<u32> {
    literal.suffix().strip_prefix(MARK)?.parse().ok()
}

/// Replaces each tag by its suffix, or by nothing if it has none.
pub fn pin(tokens: TokenStream, suffixes: &BTreeMap<u32, String>) -> TokenStream {
    rewrite(tokens, &mut |literal| {
        let suffix = suffixes.get(&tag_of(literal)?).map_or("", String::as_str);
        Some(format!("{}{suffix}", literal.to_string().strip_suffix(literal.suffix())?))
    })
}

fn rewrite(tokens: TokenStream, change: &mut impl FnMut(&LitInt) -> Option<String>) -> TokenStream {
    let mut dots = 0;
    let step = |token: TokenTree| {
        let is_field = dots == 1;
        dots = match &token {
            TokenTree::Punct(sign) if sign.as_char() == '.' && sign.spacing() == Spacing::Joint => 2,
            TokenTree::Punct(sign) if sign.as_char() == '.' => dots + 1,
            _ => 0,
        };
        match token {
            TokenTree::Group(group) => regrouped(&group, rewrite(group.stream(), change)),
            TokenTree::Literal(literal) if !is_field => {
                let Lit::Int(int) = Lit::new(literal.clone()) else { return literal.into() };
                let mut changed = change(&int).and_then(|text| text.parse::<Literal>().ok()).unwrap_or(literal);
                changed.set_span(int.span());
                changed.into()
            }
            other => other,
        }
    };
    tokens.into_iter().map(step).collect()
}
