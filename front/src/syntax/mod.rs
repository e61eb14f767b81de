//! The annotated item as the user wrote it. Nothing here knows types or terms.

pub mod attrs;
pub mod erase;
pub mod fragments;
mod item;
pub mod limits;
pub mod literals;
mod macros;
pub mod origin;
pub mod paths;
pub mod plain;
pub mod quoting;

pub use item::{EntryId, FunctionId, Item, Role, Routine, owner};
pub use macros::{Assertion, StdMacro, macro_arguments, matches_arguments};
use proc_macro2::{Group, TokenStream, TokenTree};
use quote::ToTokens;
use syn::ext::IdentExt;

use syn::{Expr, Ident, Macro, Path};

/// Stands for the `$crate` of a macro.
pub const DOLLAR_CRATE: &str = "__tarski_dollar_crate";

/// The name of the type of an `impl Trait` parameter starts with this, and goes on with the name of the parameter.
pub const UNWRITTEN: &str = "__TarskiTypeOf_";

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

/// The types in the `<..>` at the end of a path.
pub fn type_arguments(path: &Path) -> Vec<&syn::Type> {
    match path.segments.last().map(|segment| &segment.arguments) {
        Some(syn::PathArguments::AngleBracketed(list)) => types_in(list),
        _ => Vec::new(),
    }
}

pub fn types_in(list: &syn::AngleBracketedGenericArguments) -> Vec<&syn::Type> {
    list.args.iter().filter_map(|it| if let syn::GenericArgument::Type(ty) = it { Some(ty) } else { None }).collect()
}

/// The parameters and the body of a closure. A path stands for the closure that calls it with so many arguments.
pub fn as_closure(expr: &Expr, arity: usize) -> crate::error::Result<syn::ExprClosure> {
    let closure = match peel(expr) {
        Expr::Closure(closure) if closure.asyncness.is_none() => closure.clone(),
        Expr::Reference(function) => return as_closure(&function.expr, arity),
        Expr::Path(function) => {
            let span = syn::spanned::Spanned::span(function);
            let names = Vec::from_iter((0..arity).map(|at| quote::format_ident!("argument_{at}", span = span)));
            syn::parse_quote_spanned!(span=> |#(#names),*| #function(#(#names),*))
        }
        _ => return crate::error::fail(expr, "write a closure here, or the name of a function"),
    };
    if closure.inputs.len() == arity {
        return Ok(closure);
    }
    crate::error::fail(expr, format!("this closure must take {}", crate::error::arguments(arity)))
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

/// The name of an attribute or macro that may be Tarski's: `requires`, `tarski::requires`, `tarski::prelude::requires`.
pub fn own_name(path: &Path) -> Option<String> {
    let text = path_text(path);
    let name = text.trim_start_matches("::").trim_start_matches("tarski::").trim_start_matches("prelude::");
    (!name.contains(':')).then(|| name.to_owned())
}

pub fn is_proof(call: &Macro) -> bool {
    own_name(&call.path).as_deref() == Some("proof")
}

/// An import, a constant or an alias. At the top level of a body it holds for all of it.
pub fn is_declaration(item: &syn::Item) -> bool {
    matches!(item, syn::Item::Use(_) | syn::Item::Const(_) | syn::Item::Type(_))
}

/// A function, a type, a trait or an `impl` block.
pub fn is_definition(item: &syn::Item) -> bool {
    use syn::Item::*;
    matches!(item, Fn(_) | Struct(_) | Enum(_) | Trait(_) | Impl(_))
}

/// Whether a body has one at its top level. Its items then stay in the compiled body, and are confirmed there.
pub fn has_definitions(block: &syn::Block) -> bool {
    block.stmts.iter().any(|stmt| matches!(stmt, syn::Stmt::Item(item) if is_definition(item)))
}

pub fn declarations(block: &syn::Block) -> impl Iterator<Item = &syn::Item> {
    let items = block.stmts.iter().filter_map(|stmt| if let syn::Stmt::Item(item) = stmt { Some(item) } else { None });
    items.filter(|item| is_declaration(item))
}

/// How many of a function's lifetime parameters a path to it can give: those with a part in a bound, and those that
/// only its result has.
pub fn early_lifetimes(sig: &syn::Signature) -> usize {
    fn has(tokens: impl ToTokens, wanted: &syn::Lifetime) -> bool {
        let tokens = Vec::from_iter(tokens.into_token_stream());
        tokens.iter().enumerate().any(|(at, token)| match token {
            TokenTree::Group(group) => has(group.stream(), wanted),
            TokenTree::Ident(name) => *name == wanted.ident && at > 0 && tokens[at - 1].to_string() == "'",
            _ => false,
        })
    }
    let is_early = |own: &&syn::LifetimeParam| {
        let name = &own.lifetime;
        !own.bounds.is_empty()
            || sig.generics.lifetimes().any(|other| has(&other.bounds, name))
            || has(&sig.generics.where_clause, name)
            || has(&sig.output, name) && !has(&sig.inputs, name)
    };
    sig.generics.lifetimes().filter(is_early).count()
}

/// What messages call a kind of expression.
pub fn construct(expr: &Expr) -> String {
    let name = match peel(expr) {
        Expr::Array(_) | Expr::Repeat(_) => "an array",
        Expr::Async(_) | Expr::Await(_) => "asynchronous code",
        Expr::Closure(_) => "a closure",
        Expr::Const(_) => "a `const` block",
        Expr::ForLoop(_) | Expr::Loop(_) | Expr::While(_) => "a loop",
        Expr::Macro(call) => return format!("the macro `{}!`", path_text(&call.mac.path)),
        Expr::Path(_) => "a path that starts with `<`",
        Expr::Range(_) => "a range",
        Expr::RawAddr(_) => "a raw pointer",
        Expr::Struct(_) => "a struct literal",
        other => return format!("`{}`", quoting::text(other)),
    };
    name.to_owned()
}

/// Whether a word stands anywhere in some tokens.
pub fn mentions(code: &TokenStream, is_wanted: &dyn Fn(&Ident) -> bool) -> bool {
    code.clone().into_iter().any(|token| match token {
        TokenTree::Ident(word) => is_wanted(&word),
        TokenTree::Group(group) => mentions(&group.stream(), is_wanted),
        _ => false,
    })
}

/// A group like this one, around other tokens.
pub fn regrouped(group: &Group, tokens: TokenStream) -> TokenTree {
    let mut changed = Group::new(group.delimiter(), tokens);
    changed.set_span(group.span());
    changed.into()
}
