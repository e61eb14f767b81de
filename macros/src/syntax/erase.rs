//! Removing annotations, so that what is left is ordinary Rust.

use proc_macro2::{TokenStream, TokenTree};
use syn::visit_mut::{self, VisitMut};
use syn::{Attribute, Block, Expr, Stmt};

use super::attrs::Annotation;
use super::is_proof;

/// Removes the annotations and `proof!` blocks of whatever it visits.
pub struct Erase;

impl VisitMut for Erase {
    fn visit_attributes_mut(&mut self, attrs: &mut Vec<Attribute>) {
        attrs.retain(|attr| Annotation::of(attr).is_none());
    }

    fn visit_block_mut(&mut self, block: &mut Block) {
        block.stmts.retain(|stmt| match stmt {
            Stmt::Macro(stmt) => !is_proof(&stmt.mac),
            Stmt::Expr(Expr::Macro(expr), _) => !is_proof(&expr.mac),
            _ => true,
        });
        visit_mut::visit_block_mut(self, block);
    }

    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        match expr {
            Expr::Macro(call) if is_proof(&call.mac) => *expr = syn::parse_quote!({}),
            _ => visit_mut::visit_expr_mut(self, expr),
        }
    }
}

/// Removes the annotations from an item that could not be parsed.
pub fn from_tokens(tokens: TokenStream) -> TokenStream {
    let is_annotation = |tokens: TokenStream| {
        tokens.into_iter().next().is_some_and(|name| Annotation::named(&name.to_string()).is_some())
    };
    let mut kept: Vec<TokenTree> = Vec::new();
    for token in tokens {
        match (token, kept.last()) {
            (TokenTree::Group(group), Some(TokenTree::Punct(sign)))
                if sign.as_char() == '#' && is_annotation(group.stream()) =>
            {
                drop(kept.pop())
            }
            (TokenTree::Group(group), _) => {
                let mut erased = proc_macro2::Group::new(group.delimiter(), from_tokens(group.stream()));
                erased.set_span(group.span());
                kept.push(erased.into());
            }
            (other, _) => kept.push(other),
        }
    }
    kept.into_iter().collect()
}
