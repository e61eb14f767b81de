//! The annotated item as the user wrote it. Nothing here knows types or terms.

pub mod attrs;
pub mod erase;
pub mod fragments;
mod item;
pub mod limits;
pub mod literals;
pub mod names;
pub mod sources;

pub use item::{Item, Role, Routine};
use syn::ext::IdentExt;
use syn::parse::Parser;
use syn::punctuated::Punctuated;
use syn::{Expr, Ident, Macro, Path, Token};

/// A name without its `r#`.
pub fn name_of(ident: &Ident) -> String {
    ident.unraw().to_string()
}

/// A path without its generic arguments, as one string.
pub fn path_text(path: &Path) -> String {
    let segments: Vec<String> = path.segments.iter().map(|segment| name_of(&segment.ident)).collect();
    format!("{}{}", if path.leading_colon.is_some() { "::" } else { "" }, segments.join("::"))
}

pub fn last_name(path: &Path) -> String {
    path.segments.last().map(|segment| name_of(&segment.ident)).unwrap_or_default()
}

/// The path before its last segment, if there is any.
pub fn prefix(path: &Path) -> Option<Path> {
    let count = path.segments.len().checked_sub(1).filter(|&count| count > 0)?;
    Some(Path { leading_colon: path.leading_colon, segments: path.segments.iter().take(count).cloned().collect() })
}

/// The expression inside any parentheses.
pub fn peel(mut expr: &Expr) -> &Expr {
    while let Expr::Paren(inner) = expr {
        expr = &inner.expr;
    }
    expr
}

/// The path of an expression that is nothing but a path.
pub fn as_path(expr: &Expr) -> Option<&Path> {
    match peel(expr) {
        Expr::Path(path) if path.qself.is_none() => Some(&path.path),
        _ => None,
    }
}

pub fn macro_arguments(call: &Macro) -> syn::Result<Vec<Expr>> {
    Ok(Punctuated::<Expr, Token![,]>::parse_terminated.parse2(call.tokens.clone())?.into_iter().collect())
}

/// The name of an attribute or macro that may be Tarski's: `requires`, `tarski::requires`, `tarski::prelude::requires`.
pub fn own_name(path: &Path) -> Option<String> {
    let text = path_text(path);
    let name = text.trim_start_matches("::").trim_start_matches("tarski::").trim_start_matches("prelude::");
    (!name.contains(':')).then(|| name.to_owned())
}

pub fn is_proof(call: &Macro) -> bool {
    own_name(&call.path).as_deref() == Some("proof")
}

/// The value and the pattern, with any guard, of `matches!`.
pub fn matches_arguments(call: &Macro) -> syn::Result<(Expr, syn::Pat)> {
    call.parse_body_with(|input: syn::parse::ParseStream| {
        let value = input.parse()?;
        input.parse::<Token![,]>()?;
        let mut pat = syn::Pat::parse_multi_with_leading_vert(input)?;
        if let Some(if_token) = input.parse()? {
            pat = syn::Pat::Guard(syn::PatGuard {
                attrs: Vec::new(),
                pat: Box::new(pat),
                if_token,
                guard: input.parse()?,
            });
        }
        input.parse::<Option<Token![,]>>()?;
        Ok((value, pat))
    })
}
