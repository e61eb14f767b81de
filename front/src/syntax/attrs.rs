//! Annotations, and the other attributes that may stand beside them.

use proc_macro2::TokenStream;
use quote::ToTokens;
use syn::parse::Parser;
use syn::visit::Visit;
use syn::{Attribute, Expr, Ident, LitInt, Meta};
use tarski_vcgen::ir::Level;

use super::{own_name, path_text};
use crate::error::{Error, Result, error, fail};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Annotation {
    Verified,
    Trusted,
    Spec,
    Requires,
    Ensures,
    Invariant,
    Variant,
    Remaining,
}

impl Annotation {
    pub fn named(name: &str) -> Option<Self> {
        Some(match name {
            "verified" => Self::Verified,
            "trusted" => Self::Trusted,
            "spec" => Self::Spec,
            "requires" => Self::Requires,
            "ensures" => Self::Ensures,
            "invariant" => Self::Invariant,
            "variant" => Self::Variant,
            "remaining" => Self::Remaining,
            _ => return None,
        })
    }

    pub fn of(attr: &Attribute) -> Option<Self> {
        Self::named(&own_name(attr.path())?)
    }

    fn home(self) -> &'static str {
        match self {
            Self::Verified => "once on a function or an `impl` block",
            Self::Trusted | Self::Spec => "on a function, in place of `#[verified]`",
            Self::Requires | Self::Ensures => "on a `#[verified]` or `#[trusted]` function",
            Self::Invariant => "directly on a loop, or on a `#[verified]` `impl` block",
            Self::Variant => "directly on a `while` or `loop`, or on a recursive function",
            Self::Remaining => "directly on a `for` loop over a set",
        }
    }
}

/// Attributes that cannot change what code does. Any other might rewrite or remove it after it has been verified.
const INERT: &[&str] = &[
    "allow",
    "cold",
    "deny",
    "deprecated",
    "doc",
    "expect",
    "forbid",
    "inline",
    "must_use",
    "rustfmt::skip",
    "track_caller",
    "warn",
];

/// The annotations of one function, `impl` block or loop.
#[derive(Default)]
pub struct Annotations {
    pub level: Option<Level>,
    pub trusted: bool,
    /// `#[trusted(test)]`.
    pub tested: bool,
    pub spec: bool,
    pub requires: Vec<Expr>,
    pub ensures: Vec<Expr>,
    pub invariants: Vec<Expr>,
    pub variant: Option<Expr>,
    pub remaining: Option<Ident>,
}

impl Annotations {
    pub fn parse(attrs: &[Attribute], allowed: &[Annotation]) -> Result<Self> {
        let mut found = Self::default();
        for attr in attrs {
            let Some(annotation) = check(attr, allowed)? else { continue };
            let repeated = match annotation {
                Annotation::Verified => found.level.replace(level(options(attr)?)?).is_some(),
                Annotation::Trusted => {
                    found.tested = is_tested(options(attr)?)?;
                    std::mem::replace(&mut found.trusted, true)
                }
                Annotation::Spec => {
                    attr.meta.require_path_only()?;
                    std::mem::replace(&mut found.spec, true)
                }
                Annotation::Variant => found.variant.replace(formula(attr)?).is_some(),
                Annotation::Remaining => found.remaining.replace(attr.parse_args()?).is_some(),
                Annotation::Requires | Annotation::Ensures | Annotation::Invariant => {
                    let clauses = match annotation {
                        Annotation::Requires => &mut found.requires,
                        Annotation::Ensures => &mut found.ensures,
                        _ => &mut found.invariants,
                    };
                    clauses.push(formula(attr)?);
                    false
                }
            };
            if repeated {
                return fail(attr, "this annotation may stand only once here; remove one");
            }
        }
        Ok(found)
    }
}

fn check(attr: &Attribute, allowed: &[Annotation]) -> Result<Option<Annotation>> {
    let name = path_text(attr.path());
    match Annotation::of(attr) {
        Some(annotation) if allowed.contains(&annotation) => Ok(Some(annotation)),
        Some(annotation) => fail(attr, format!("`#[{name}]` belongs {}", annotation.home())),
        None if INERT.contains(&name.as_str()) => Ok(None),
        None if name.starts_with("cfg") => {
            fail(attr, "conditional compilation is not supported in verified code; put it on the whole item")
        }
        None => fail(
            attr,
            format!(
                "`#[{name}]` is not an annotation (`requires`, `ensures`, `invariant`, `variant`, `remaining`), and \
                 might change the code after it is verified; correct it, or put it before `#[verified]`"
            ),
        ),
    }
}

fn formula(attr: &Attribute) -> Result<Expr> {
    let name = path_text(attr.path());
    match &attr.meta {
        Meta::List(list) if !list.tokens.is_empty() => attr.parse_args().map_err(|cause| {
            let message = format!("`#[{name}]` takes one formula: {cause}");
            Error::At(syn::Error::new(cause.span(), message))
        }),
        _ => fail(attr, format!("write the formula in parentheses: `#[{name}(..)]`")),
    }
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

/// Reads the options of `#[verified]`.
pub fn level(options: TokenStream) -> Result<Level> {
    let mut level = Level::Default;
    let parser = syn::meta::parser(|option| {
        if level != Level::Default {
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
        } else {
            return Err(option.error("unknown option; expected `bound = N` or `all_sizes`"));
        };
        Ok(())
    });
    parser.parse2(options)?;
    Ok(level)
}

/// Refuses every attribute in a piece of syntax that is neither inert nor on a loop.
pub fn refuse_misplaced(visit: impl FnOnce(&mut Misplaced)) -> Result<()> {
    let mut misplaced = Misplaced(None);
    visit(&mut misplaced);
    misplaced.0.map_or(Ok(()), Err)
}

pub struct Misplaced(Option<Error>);

impl Visit<'_> for Misplaced {
    fn visit_attribute(&mut self, attr: &Attribute) {
        if self.0.is_none() {
            self.0 = check(attr, &[]).err();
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
            Expr::Verbatim(tokens) if self.0.is_none() => {
                self.0 = Some(error(tokens.to_token_stream(), "this syntax is not supported in verified code"));
            }
            _ => syn::visit::visit_expr(self, expr),
        }
    }
}
