//! Claims that keep their source text, so that a message quotes them as they were written.
//!
//! A variable is a hole in the text. Where a call or a definition puts something in its place, that is what is shown.

use std::collections::HashMap;

use proc_macro2::LineColumn;
use quote::ToTokens;
use syn::{BinOp, Expr};
use tarski_core::ir::{Op, Quotation, Sides, Sort, Term};

use super::Formula;
use crate::error::{Result, all};
use crate::syntax::peel;
use crate::syntax::quoting::{self, Cut};
use crate::types::Value;

/// By the place of each token: the variable that starts there, or `None` for a later token of one.
pub type Holes = HashMap<LineColumn, Option<Term>>;

impl Formula<'_, '_> {
    /// A truth value, with the text of each of its conjuncts.
    pub(super) fn claim(&mut self, expr: &Expr) -> Result<Term> {
        match peel(expr) {
            Expr::Binary(both) if matches!(both.op, BinOp::And(_)) => {
                all([&both.left, &both.right].map(|side| self.claim(side))).map(Term::all)
            }
            _ if self.cx.scope.is_none() || !self.cx.env.is_current() => self.truth(expr),
            _ => Ok(quoted(self.goal(expr)?, expr, &std::mem::take(&mut self.holes))),
        }
    }

    /// Only a postcondition, an invariant and an assertion know the entry, and each of those is proved.
    fn goal(&mut self, expr: &Expr) -> Result<Term> {
        self.is_goal = self.entry.is_some()
            && matches!(peel(expr), Expr::Binary(it) if matches!(it.op, BinOp::Le(_) | BinOp::Ge(_)));
        self.truth(expr)
    }

    /// A warning may quote the first argument of `implies` alone.
    pub(super) fn with_quoted_premise(&self, call: Value, written: &Expr) -> Value {
        match call.term().view() {
            (Op::Named(name), &[meaning, premise, consequence])
                if name == "implies" && premise.sort() == Sort::Bool =>
            {
                Value::bool(meaning.named(name, &[quoted(premise, written, &self.holes), consequence]))
            }
            _ => call,
        }
    }

    /// Notes a name, or a name and its fields, that is a variable of the function.
    pub(super) fn note_hole(&mut self, expr: &Expr, value: &Value) {
        let (&[leaf], None, false) = (&value.leaves[..], self.old, self.is_before) else { return };
        let Some(name) = leaf.as_var().and_then(|var| self.cx.names.get(var.id as usize)) else { return };
        let tokens = Vec::from_iter(expr.to_token_stream());
        let text = String::from_iter(tokens.iter().map(ToString::to_string));
        let is_bound =
            self.bound.iter().any(|(known, _)| tokens.first().is_some_and(|first| first.to_string() == *known));
        // Before the body, a parameter that changes is known by its old value.
        if !is_bound
            && (*name == text || self.entry.is_none() && name.replacen("old(", "", 1).replacen(')', "", 1) == text)
        {
            self.holes
                .extend(tokens.iter().enumerate().map(|(at, token)| (token.span().start(), (at == 0).then_some(leaf))));
        }
    }
}

/// `term`, shown as the text of `expr`.
pub fn quoted(term: Term, expr: &Expr, holes: &Holes) -> Term {
    let mut args = Vec::new();
    let pieces = quoting::pieces(peel(expr).to_token_stream(), &mut |span| match holes.get(&span.start()) {
        Some(&Some(variable)) => {
            args.push(variable);
            Cut::Hole
        }
        Some(None) => Cut::Drop,
        None => Cut::Keep,
    });
    let sides = match peel(expr) {
        Expr::Binary(binary) => match binary.op {
            BinOp::Eq(_) | BinOp::Ne(_) | BinOp::Le(_) | BinOp::Lt(_) => Sides::InOrder,
            BinOp::Ge(_) | BinOp::Gt(_) => Sides::Swapped,
            _ => Sides::None,
        },
        _ => Sides::None,
    };
    term.quoted(Quotation { pieces, sides }, &args)
}
