//! Removing annotations, so that what is left is ordinary Rust.

use std::collections::HashSet;

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::quote;
use syn::visit::Visit;
use syn::visit_mut::{self, VisitMut};
use syn::{Attribute, Block, Expr, FnArg, Meta, Pat, Signature, Stmt, parse_quote};

use super::attrs::{Annotation, Written};
use super::{is_proof, regrouped};

/// The names in the annotations of a function. A variable that only they mention is not unused.
#[derive(Default)]
pub struct Mentions(HashSet<String>);

impl Mentions {
    pub fn of(contract: TokenStream, block: &Block) -> Self {
        let mut mentions = Self::default();
        mentions.add(contract);
        mentions.visit_block(block);
        mentions
    }

    fn add(&mut self, tokens: TokenStream) {
        for token in tokens {
            match token {
                TokenTree::Ident(name) => drop(self.0.insert(name.to_string())),
                TokenTree::Group(group) => self.add(group.stream()),
                _ => {}
            }
        }
    }

    /// Statements that use each mentioned variable of a pattern, and do nothing.
    pub fn uses(&self, pattern: &Pat) -> TokenStream {
        struct Names(Vec<Ident>);
        impl Visit<'_> for Names {
            fn visit_pat_ident(&mut self, name: &syn::PatIdent) {
                self.0.push(name.ident.clone());
            }
        }
        let mut names = Names(Vec::new());
        names.visit_pat(pattern);
        let names = names.0.into_iter().filter(|name| self.0.contains(&name.to_string()) && *name != "None");
        quote!(#(let _ = &#names;)*)
    }

    pub fn uses_of_parameters(&self, sig: &Signature) -> TokenStream {
        sig.inputs
            .iter()
            .map(|input| if let FnArg::Typed(it) = input { self.uses(&it.pat) } else { quote!() })
            .collect()
    }
}

impl Visit<'_> for Mentions {
    fn visit_attribute(&mut self, attr: &Attribute) {
        if let (Some(_), Meta::List(list)) = (Annotation::of(attr), &attr.meta) {
            self.add(list.tokens.clone());
        }
    }

    fn visit_macro(&mut self, call: &syn::Macro) {
        if is_proof(call) {
            self.add(call.tokens.clone());
        }
    }
}

/// Removes the annotations and `proof!` blocks of whatever it visits.
#[derive(Default)]
pub struct Erase {
    mentions: Mentions,
    /// No `#[allow]` may be added, so a mentioned variable is used instead.
    is_strict: bool,
}

impl Erase {
    pub fn function(attrs: &mut Vec<Attribute>, sig: &mut Signature, block: &mut Block, is_strict: bool) {
        let mut erase = Self { mentions: Mentions::of(TokenStream::new(), block), is_strict };
        attrs.iter().for_each(|attr| erase.mentions.visit_attribute(attr));
        erase.visit_attributes_mut(attrs);
        erase.visit_signature_mut(sig);
        erase.visit_block_mut(block);
        if is_strict && !block.stmts.is_empty() {
            block.stmts.insert(0, verbatim(erase.mentions.uses_of_parameters(sig)));
        }
    }

    fn allow_unused(&self, pattern: &Pat, attrs: &mut Vec<Attribute>) {
        if !self.is_strict && !self.mentions.uses(pattern).is_empty() {
            attrs.push(parse_quote!(#[allow(unused_variables, unused_assignments)]));
        }
    }
}

fn verbatim(statements: TokenStream) -> Stmt {
    Stmt::Expr(Expr::Verbatim(statements), None)
}

impl VisitMut for Erase {
    fn visit_attributes_mut(&mut self, attrs: &mut Vec<Attribute>) {
        attrs.retain(|attr| Annotation::of(attr).is_none());
    }

    /// It is expanded by itself.
    fn visit_item_mut(&mut self, item: &mut syn::Item) {
        if !super::is_definition(item) {
            visit_mut::visit_item_mut(self, item);
        }
    }

    fn visit_fn_arg_mut(&mut self, input: &mut FnArg) {
        visit_mut::visit_fn_arg_mut(self, input);
        if let FnArg::Typed(typed) = input {
            self.allow_unused(&typed.pat, &mut typed.attrs);
        }
    }

    fn visit_local_mut(&mut self, local: &mut syn::Local) {
        visit_mut::visit_local_mut(self, local);
        self.allow_unused(&local.pat, &mut local.attrs);
    }

    fn visit_expr_for_loop_mut(&mut self, repeat: &mut syn::ExprForLoop) {
        visit_mut::visit_expr_for_loop_mut(self, repeat);
        repeat.body.stmts.insert(0, verbatim(self.mentions.uses(&repeat.pat)));
    }

    fn visit_block_mut(&mut self, block: &mut Block) {
        block.stmts.retain(|stmt| match stmt {
            Stmt::Macro(stmt) => !is_proof(&stmt.mac),
            Stmt::Expr(Expr::Macro(expr), _) => !is_proof(&expr.mac),
            _ => true,
        });
        visit_mut::visit_block_mut(self, block);
        for stmt in block.stmts.iter_mut().filter(|_| self.is_strict) {
            if let Stmt::Local(local @ syn::Local { init: Some(_), .. }) = stmt {
                let uses = self.mentions.uses(&local.pat);
                *stmt = verbatim(quote!(#local #uses));
            }
        }
    }

    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        match expr {
            Expr::Macro(call) if is_proof(&call.mac) => *expr = parse_quote!({}),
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
            (TokenTree::Group(group), _) => kept.push(regrouped(&group, from_tokens(group.stream()))),
            (other, _) => kept.push(other),
        }
    }
    kept.into_iter().collect()
}
