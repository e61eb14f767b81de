//! Where annotations go. An edit only ever inserts.

use std::collections::BTreeMap;

use anyhow::{Context, Result};
use proc_macro2::{LineColumn, Span, TokenStream};
use quote::ToTokens;
use syn::visit::{self, Visit};
use syn::{AttrStyle, Attribute, Expr, Stmt};
use tarski_vcgen::ir::{Function, Site};
use tarski_vcgen::report::place;
use tarski_vcgen::spell::{Annotations, LoopAnnotations};

use crate::source::{self, Found, Source};

#[derive(Clone)]
pub struct Insertion {
    /// A byte of the file as it was read.
    at: usize,
    text: String,
}

pub fn apply<'i>(text: &str, insertions: impl IntoIterator<Item = &'i Insertion>) -> String {
    let mut insertions = Vec::from_iter(insertions);
    insertions.sort_by_key(|insertion| insertion.at);
    let (mut out, mut copied) = (String::new(), 0);
    for Insertion { at, text: new } in insertions {
        out.extend([&text[copied..*at], new]);
        copied = *at;
    }
    out + &text[copied..]
}

/// The places of an expression or an item.
#[derive(Clone, Copy)]
struct Extent {
    start: LineColumn,
    /// Past its attributes.
    head: LineColumn,
    end: LineColumn,
}

impl Extent {
    fn of(tokens: TokenStream, attrs: &[Attribute]) -> Self {
        let spans = Vec::from_iter(tokens.into_iter().map(|token| token.span()));
        let outer = attrs.iter().filter(|attr| matches!(attr.style, AttrStyle::Outer)).count();
        let span = |at: usize| spans.get(at).copied().unwrap_or(Span::call_site());
        Self { start: span(0).start(), head: span(2 * outer).start(), end: span(spans.len().saturating_sub(1)).end() }
    }
}

#[derive(Clone, Copy)]
enum Position {
    /// It is a statement, or all the value of a `let`, that starts here.
    Statement(LineColumn),
    /// The body of an arm, or what is assigned. An attribute before it is its own.
    Alone,
    Operand,
}

pub struct Loop {
    extent: Extent,
    position: Position,
    /// What its `#[index]` names.
    pub index: Option<String>,
}

#[derive(Default)]
struct Loops {
    /// By the keyword, or by the name `for_each`.
    found: BTreeMap<LineColumn, Loop>,
    positions: BTreeMap<*const Expr, Position>,
}

impl Visit<'_> for Loops {
    fn visit_stmt(&mut self, stmt: &Stmt) {
        let expr = match stmt {
            Stmt::Expr(expr, _) => Some(expr),
            Stmt::Local(local) => local.init.as_ref().map(|init| &*init.expr),
            _ => None,
        };
        if let Some(expr) = expr.filter(|expr| head(expr).is_some()) {
            self.positions.insert(expr, Position::Statement(Extent::of(stmt.to_token_stream(), &[]).start));
        }
        visit::visit_stmt(self, stmt);
    }

    fn visit_arm(&mut self, arm: &syn::Arm) {
        self.positions.insert(&*arm.body, Position::Alone);
        visit::visit_arm(self, arm);
    }

    fn visit_expr(&mut self, expr: &Expr) {
        if let Expr::Assign(assignment) = expr {
            self.positions.insert(&*assignment.right, Position::Alone);
        } else if let Some((keyword, attrs)) = head(expr) {
            let is_index = |attr: &&Attribute| attr.path().segments.last().is_some_and(|last| last.ident == "index");
            let index = attrs.iter().find(is_index).and_then(|attr| attr.parse_args::<syn::Ident>().ok());
            let index = index.map(|name| name.to_string().trim_start_matches("r#").to_owned());
            let position = self.positions.get(&std::ptr::from_ref(expr)).copied().unwrap_or(Position::Operand);
            self.found
                .insert(keyword.start(), Loop { extent: Extent::of(expr.to_token_stream(), attrs), position, index });
        }
        visit::visit_expr(self, expr);
    }
}

fn head(expr: &Expr) -> Option<(Span, &[Attribute])> {
    match expr {
        Expr::Loop(it) => Some((it.loop_token.span, &it.attrs)),
        Expr::While(it) => Some((it.while_token.span, &it.attrs)),
        Expr::ForLoop(it) => Some((it.for_token.span, &it.attrs)),
        Expr::MethodCall(it) if it.method == "for_each" => Some((it.method.span(), &it.attrs)),
        _ => None,
    }
}

impl Source {
    /// Each gets a line of its own, unless what they stand before shares one line with other code.
    fn before(&self, at: LineColumn, end: LineColumn, pieces: &[String]) -> Insertion {
        let (line_break, is_first) = self.line_break(at);
        let gap = if is_first || end.line > at.line { &line_break } else { " " };
        Insertion { at: self.offset(at), text: pieces.iter().map(|piece| format!("{piece}{gap}")).collect() }
    }

    fn annotate(&self, Loop { extent, position, .. }: &Loop, own: &LoopAnnotations) -> Vec<Insertion> {
        let (statements, attributes) = (own.statements(), self.before(extent.head, extent.end, &own.attributes()));
        match position {
            Position::Statement(start) => vec![self.before(*start, extent.end, &statements), attributes],
            Position::Alone if statements.is_empty() => vec![attributes],
            _ => {
                let [open, close] = [(extent.start, "{ "), (extent.end, " }")]
                    .map(|(at, brace)| Insertion { at: self.offset(at), text: brace.to_owned() });
                vec![open, self.before(extent.start, extent.end, &statements), attributes, close]
            }
        }
    }
}

impl Found<'_> {
    pub fn loops(&self) -> BTreeMap<LineColumn, Loop> {
        let mut loops = Loops::default();
        loops.visit_block(self.body);
        loops.found
    }

    pub fn insertions(&self, function: &Function, annotations: &Annotations) -> Result<Vec<Insertion>> {
        let (loops, whole) = (self.loops(), Extent::of(self.tokens.clone(), self.attrs));
        let variant = Vec::from_iter(annotations.variant.iter().map(|variant| format!("#[variant({variant})]")));
        let mut insertions = vec![self.source.before(whole.head, whole.end, &variant)];
        for own in annotations.loops.values() {
            let is_here = |site: &&Site| function.sites.first().is_some_and(|it| it.file == site.file);
            let site = function.sites.get(own.site.0 as usize).filter(is_here);
            let found = site.and_then(|site| loops.get(&source::start(site))).with_context(|| {
                format!("the loop at {} belongs to an inline function or a macro", place(function, own.site))
            })?;
            insertions.extend(self.source.annotate(found, own));
        }
        Ok(insertions)
    }
}
