//! Annotations, and the other attributes that may stand beside them.

use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use syn::parse::Parser;
use syn::visit::Visit;
use syn::{Attribute, Expr, Ident, LitInt, Meta};
use tarski_core::ir::Level;
pub use tarski_tokens::Annotation;

use super::{own_name, path_text};
use crate::error::{Error, Faults, Result, error, fail};

/// Annotations as they stand in parsed source.
pub trait Written: Sized {
    fn of(attr: &Attribute) -> Option<Self>;
    /// Where it belongs.
    fn home(self) -> &'static str;
}

impl Written for Annotation {
    fn of(attr: &Attribute) -> Option<Self> {
        if attr.path().is_ident("index") && matches!(attr.meta, Meta::List(_)) {
            return Some(Self::Index);
        }
        Self::named(&own_name(attr.path())?)
    }

    fn home(self) -> &'static str {
        match self {
            Self::Verified => "once on a function, an `impl` block, a trait or a module",
            Self::Trusted | Self::Spec => "on a function, in place of `#[verified]`",
            Self::Requires | Self::Ensures => "on a `#[verified]` or `#[trusted]` function",
            Self::Invariant => "directly on a loop, or on a `#[verified]` `impl` block",
            Self::Variant => "directly on a `while` or `loop`, or on a recursive function or definition",
            Self::Remaining => "directly on a `for` loop over a set",
            Self::Index => "directly on a `for` loop",
        }
    }
}

/// Attributes that are built into rustc and cannot change what code does. Any other might rewrite or remove it after
/// it has been verified.
const INERT: &str = "allow automatically_derived cold deny deprecated doc expect export_name forbid ignore inline \
    link_section must_use no_mangle rustc_test_marker should_panic track_caller unsafe warn";
const TOOLS: &[&str] = &["clippy", "diagnostic", "rust_analyzer", "rustfmt"];

pub fn is_inert(meta: &Meta) -> bool {
    match Vec::from_iter(&meta.path().segments)[..] {
        [name] => INERT.split(' ').any(|inert| name.ident == inert),
        [tool, ..] => TOOLS.iter().any(|known| tool.ident == known),
        [] => false,
    }
}

/// The annotations of one function, `impl` block or loop.
#[derive(Default)]
pub struct Annotations {
    pub level: Option<Demand>,
    /// `#[verified(inline)]`.
    pub inline: bool,
    pub trusted: bool,
    /// `#[trusted(test)]`.
    pub tested: bool,
    pub spec: bool,
    pub requires: Vec<Expr>,
    pub ensures: Vec<Expr>,
    pub invariants: Vec<Expr>,
    pub variant: Option<Expr>,
    pub remaining: Option<Ident>,
    pub index: Option<Ident>,
}

impl Annotations {
    /// Those that can be read.
    pub fn parse(attrs: &[Attribute], allowed: &[Annotation], faults: &mut Faults) -> Self {
        let mut found = Self::default();
        for attr in attrs {
            faults.keep(found.add(attr, allowed));
        }
        found
    }

    fn add(&mut self, attr: &Attribute, allowed: &[Annotation]) -> Result<()> {
        let Some(annotation) = check(attr, allowed)? else { return Ok(()) };
        let repeated = match annotation {
            Annotation::Verified if is_inline(&options(attr)?) => std::mem::replace(&mut self.inline, true),
            Annotation::Index => self.index.replace(attr.parse_args()?).is_some(),
            Annotation::Verified => self.level.replace(level(options(attr)?)?).is_some(),
            Annotation::Trusted => {
                self.tested = is_tested(options(attr)?)?;
                std::mem::replace(&mut self.trusted, true)
            }
            Annotation::Spec => {
                attr.meta.require_path_only()?;
                std::mem::replace(&mut self.spec, true)
            }
            Annotation::Variant => self.variant.replace(formula(attr)?).is_some(),
            Annotation::Remaining => self.remaining.replace(attr.parse_args()?).is_some(),
            Annotation::Requires | Annotation::Ensures | Annotation::Invariant => {
                let clauses = match annotation {
                    Annotation::Requires => &mut self.requires,
                    Annotation::Ensures => &mut self.ensures,
                    _ => &mut self.invariants,
                };
                clauses.push(formula(attr)?);
                false
            }
        };
        if repeated { fail(attr, "this annotation may stand only once here; remove one") } else { Ok(()) }
    }
}

fn check(attr: &Attribute, allowed: &[Annotation]) -> Result<Option<Annotation>> {
    let name = path_text(attr.path());
    match Annotation::of(attr) {
        Some(annotation) if allowed.contains(&annotation) => Ok(Some(annotation)),
        Some(annotation) => fail(attr, format!("`#[{name}]` belongs {}", annotation.home())),
        None if is_inert(&attr.meta) => Ok(None),
        None if name.starts_with("cfg") => {
            fail(attr, "conditional compilation is not supported in verified code; put it on a whole function")
        }
        None => fail(
            attr,
            format!(
                "`#[{name}]` is not an annotation (`requires`, `ensures`, `invariant`, `variant`, `remaining`), and \
                 might change the code after it is verified; correct it, or if it is a macro, put it before \
                 `#[verified]`"
            ),
        ),
    }
}

fn formula(attr: &Attribute) -> Result<Expr> {
    let name = path_text(attr.path());
    match &attr.meta {
        Meta::List(list) if !list.tokens.is_empty() => {
            refuse_arrows(list.tokens.clone())?;
            attr.parse_args().map_err(|cause| {
                let message = format!("`#[{name}]` takes one formula: {cause}");
                Error::At(syn::Error::new(cause.span(), message))
            })
        }
        _ => fail(attr, format!("write the formula in parentheses: `#[{name}(..)]`")),
    }
}

/// Other verifiers write `==>`, `<==` and `<==>`, which are no Rust.
pub fn refuse_arrows(tokens: TokenStream) -> Result<()> {
    let tokens = Vec::from_iter(tokens);
    let runs = tokens.chunk_by(|left, right| match (left, right) {
        (TokenTree::Punct(left), TokenTree::Punct(_)) => left.spacing() == proc_macro2::Spacing::Joint,
        _ => false,
    });
    let check = |run: &[TokenTree]| {
        let signs = || TokenStream::from_iter(run.iter().cloned());
        match run {
            [TokenTree::Group(group)] => refuse_arrows(group.stream()),
            [] | [_] | [_, _] => Ok(()),
            _ => match String::from_iter(run.iter().map(TokenTree::to_string)) {
                text if text.starts_with("<==>") => fail(signs(), "`<==>` is no Rust; write `(p) == (q)`"),
                text if text.starts_with("==>") => fail(signs(), "`==>` is no Rust; write `implies(p, q)`"),
                text if text.starts_with("<==") => fail(signs(), "`<==` is no Rust; write `implies(q, p)`"),
                _ => Ok(()),
            },
        }
    };
    crate::error::all(runs.map(check)).map(drop)
}

fn options(attr: &Attribute) -> Result<TokenStream> {
    match &attr.meta {
        Meta::Path(_) => Ok(TokenStream::new()),
        meta => Ok(meta.require_list()?.tokens.clone()),
    }
}

/// Reads the option of `#[trusted]`.
pub fn is_tested(options: TokenStream) -> Result<bool> {
    match options.to_string().trim_end_matches([',', ' ']) {
        "" => Ok(false),
        "test" => Ok(true),
        _ => fail(options, "`#[trusted]` takes no options but `test`"),
    }
}

pub fn is_inline(options: &TokenStream) -> bool {
    options.to_string().trim_end_matches([',', ' ']) == "inline"
}

/// What the options of `#[verified]` ask for.
#[derive(Clone, Copy)]
pub struct Demand {
    pub level: Level,
    pub as_written: bool,
}

impl ToTokens for Demand {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        tokens.extend(match self.level {
            Level::Default => TokenStream::new(),
            Level::AllSizes => quote::quote!(all_sizes,),
            Level::Bound(bound) => quote::quote!(bound = #bound,),
        });
        tokens.extend(self.as_written.then(|| quote::quote!(as_written)));
    }
}

impl Default for Demand {
    fn default() -> Self {
        Self { level: Level::Default, as_written: false }
    }
}

/// Reads the other options of `#[verified]`.
pub fn level(options: TokenStream) -> Result<Demand> {
    let Demand { mut level, mut as_written } = Demand::default();
    let parser = syn::meta::parser(|option| {
        if option.path.is_ident("as_written") {
            let is_repeated = std::mem::replace(&mut as_written, true);
            return if is_repeated { Err(option.error("`as_written` is given twice")) } else { Ok(()) };
        } else if level != Level::Default {
            return Err(option.error("give only one of `bound = N` and `all_sizes`"));
        }
        level = if option.path.is_ident("all_sizes") {
            Level::AllSizes
        } else if option.path.is_ident("bound") {
            let bound: LitInt = option.value()?.parse()?;
            match bound.base10_parse()? {
                0 => return Err(syn::Error::new(bound.span(), "a bound of 0 checks nothing; it must be at least 1")),
                bound => Level::Bound(bound),
            }
        } else if option.path.is_ident("inline") {
            return Err(option.error("`inline` stands alone, on one function; that has no verdict of its own"));
        } else {
            return Err(option.error("unknown option; expected `bound = N`, `all_sizes` or `as_written`"));
        };
        Ok(())
    });
    parser.parse2(options)?;
    Ok(Demand { level, as_written })
}

/// Refuses every attribute in a piece of syntax that is neither inert nor on a loop.
pub fn refuse_misplaced(visit: impl FnOnce(&mut Misplaced)) -> Result<()> {
    let mut misplaced = Misplaced(Faults::default());
    visit(&mut misplaced);
    misplaced.0.finish()
}

pub struct Misplaced(Faults);

impl Visit<'_> for Misplaced {
    fn visit_attribute(&mut self, attr: &Attribute) {
        self.0.keep(check(attr, &[]));
    }

    /// An item in a body is refused as a whole, unless it is an import, a constant or an alias.
    fn visit_item(&mut self, item: &syn::Item) {
        if super::is_declaration(item) {
            syn::visit::visit_item(self, item);
        }
    }

    fn visit_expr(&mut self, expr: &Expr) {
        match expr {
            Expr::Loop(repeat) => self.visit_block(&repeat.body),
            Expr::While(repeat) => {
                self.visit_expr(&repeat.cond);
                self.visit_block(&repeat.body);
            }
            Expr::ForLoop(repeat) => {
                self.visit_pat(&repeat.pat);
                self.visit_expr(&repeat.expr);
                self.visit_block(&repeat.body);
            }
            Expr::MethodCall(call) if call.method == "for_each" => {
                self.visit_expr(&call.receiver);
                call.args.iter().for_each(|arg| self.visit_expr(arg));
            }
            Expr::Verbatim(tokens) => {
                self.0.add(error(tokens.to_token_stream(), "this syntax is not supported in verified code"));
            }
            _ => syn::visit::visit_expr(self, expr),
        }
    }
}
