//! Formulas: from the expressions in annotations to terms.

mod calls;
mod cases;
mod data;
mod definitions;
mod generic;
mod getters;
pub mod intrinsics;
mod library;
pub mod methods;
pub mod operators;
mod pattern;
mod points;
mod quotes;
mod recursion;
pub mod vocabulary;

pub use definitions::{apply, define, leave_open, own_type};
pub use getters::getter;
pub use methods::primitive;
pub use pattern::Matching;
use quote::ToTokens;
pub use quotes::quoted;
pub use recursion::{Termination, define_recursively};
use syn::{Block, Expr, Lit, Pat, Path, Stmt};
use tarski_core::ir::{Term, close_universes};

use crate::error::{Error, Result, all, fail};
use crate::model::Context;
use crate::stream::Operand;
use crate::syntax::{name_of, peel};
use crate::types::{Int, Ty, Value, as_relation, coerce, integers, loosened, member_name, text};

/// How deep a formula may be, and how many distinct parts it may have, with its definitions unfolded.
const DEEPEST: u32 = 1000;
const LARGEST: usize = 50_000;

/// Names with their values. Later ones hide earlier ones.
pub type Scope = Vec<(String, Value)>;

pub struct Formula<'c, 'a> {
    pub cx: &'c mut Context<'a>,
    scope: &'c Scope,
    /// The parameters at entry, where `old` is allowed.
    entry: Option<&'c Scope>,
    /// The variables at the start of this round of a loop, where `before` is allowed.
    round: Option<&'c Scope>,
    /// What the formula itself has bound.
    bound: Scope,
    /// Inside `old`: whether a parameter has been read.
    old: Option<bool>,
    is_before: bool,
    /// The comparison that comes next is a whole conjunct of what has to be proved.
    is_goal: bool,
    holes: quotes::Holes,
}

impl<'c, 'a> Formula<'c, 'a> {
    pub fn new(cx: &'c mut Context<'a>, scope: &'c Scope, entry: Option<&'c Scope>) -> Self {
        Self {
            cx,
            scope,
            entry,
            round: None,
            bound: Vec::new(),
            old: None,
            is_before: false,
            is_goal: false,
            holes: Default::default(),
        }
    }

    pub fn in_round(self, round: Option<&'c Scope>) -> Self {
        Self { round, ..self }
    }

    /// A whole formula that is true or false.
    pub fn clause(&mut self, expr: &Expr) -> Result<Term> {
        close(expr, self.claim(expr)?)
    }

    /// The same for a test, which no message quotes.
    pub fn test(&mut self, expr: &Expr) -> Result<Term> {
        close(expr, self.truth(expr)?)
    }

    /// An integer or a relation.
    pub fn variant(&mut self, expr: &Expr) -> Result<Vec<Term>> {
        match crate::syntax::peel(expr) {
            Expr::Tuple(parts) if !parts.elems.is_empty() => parts.elems.iter().map(|it| self.measure(it)).collect(),
            _ => Ok(vec![self.measure(expr)?]),
        }
    }

    fn measure(&mut self, expr: &Expr) -> Result<Term> {
        let value = self.value(expr)?;
        if value.ty.is_integer() {
            return close(expr, value.term());
        }
        match as_relation(&value) {
            Some(relation) => close(expr, relation.equals(Term::bot())).and_then(|_| close(expr, relation)),
            None => fail(
                expr,
                format!("a variant is a set, a relation, an integer or a tuple of those, not `{}`", value.ty),
            ),
        }
    }

    fn truth(&mut self, expr: &Expr) -> Result<Term> {
        match self.value(expr)? {
            value if value.ty == Ty::Bool => Ok(value.term()),
            value => fail(expr, format!("expected a truth value, found `{}`; compare it with `==` or `<=`", value.ty)),
        }
    }

    fn integer(&mut self, expr: &Expr) -> Result<Term> {
        match self.value(expr)? {
            value if value.ty.is_integer() => Ok(value.term()),
            value => fail(expr, format!("expected an integer, found `{}`", value.ty)),
        }
    }

    /// References mean nothing in a formula, so the result is never one.
    pub fn value(&mut self, expr: &Expr) -> Result<Value> {
        match self.operand(expr)? {
            Operand::Value(value) => Ok(value),
            _ => fail(expr, "an iterator is no value; end the chain with `collect()`, `count()`, `sum()` or `all(..)`"),
        }
    }

    fn operand(&mut self, expr: &Expr) -> Result<Operand> {
        let value = match peel(expr) {
            Expr::Lit(literal) => match &literal.lit {
                Lit::Bool(value) => Value::bool(Term::bool(value.value)),
                Lit::Int(value) => self.cx.literal(value, Ty::Number)?.typed(Ty::Number),
                Lit::Byte(byte) => Value::new(Ty::Int(Int::U8), Term::int(byte.value())),
                Lit::Char(letter) => Value::new(Ty::Char, Term::int(u32::from(letter.value()))),
                Lit::Str(words) => text(&words.value()),
                _ => return fail(expr, "the literals of a formula are integers, truth values, characters and strings"),
            },
            Expr::Path(named) if named.qself.is_none() => self.path(&named.path)?,
            Expr::Reference(reference) => self.value(&reference.expr)?,
            Expr::Unary(unary) => self.unary(unary)?,
            Expr::Binary(binary) => self.binary(binary)?,
            Expr::Call(call) => self.call(call)?,
            Expr::MethodCall(call) => match self.method(call)? {
                Operand::Value(value) => value,
                stream => return Ok(stream),
            },
            Expr::Range(range) => return self.range(range).map(Operand::from),
            Expr::Struct(literal) => self.structure(literal)?,
            Expr::Array(_) | Expr::Repeat(_) => self.array(peel(expr))?,
            Expr::Macro(call) if call.mac.path.is_ident("vec") => {
                let entries = &call.mac.tokens;
                self.array(&syn::parse2(quote::quote_spanned!(call.mac.delimiter.span().join()=> [#entries]))?)?
            }
            Expr::Macro(call) if call.mac.path.is_ident("matches") => self.matches(&call.mac)?,
            Expr::Tuple(parts) => Value::tuple(all(parts.elems.iter().map(|part| self.value(part)))?),
            Expr::Field(field) => {
                let base = self.value(&field.base)?;
                let Some(part) = base.field(&field.member) else {
                    return fail(
                        &field.member,
                        format!("`{}` has no field `{}`{}", base.ty, member_name(&field.member), base.ty.remark()),
                    );
                };
                part
            }
            Expr::Index(read) => self.index(read)?,
            Expr::Cast(cast) => {
                let (value, target) = (self.value(&cast.expr)?, self.cx.written(&cast.ty)?);
                let result = match target {
                    Ty::Int(int) => integers::cast(&value, int),
                    Ty::Char if value.ty.is_integer() => {
                        integers::cast(&value, Int::U8).map(|byte| byte.typed(Ty::Char))
                    }
                    _ => None,
                };
                let Some(result) = result else { return fail(expr, "a cast takes an integer or `bool` to an integer") };
                result
            }
            Expr::Block(block) if block.label.is_none() => self.block(&block.block)?,
            Expr::If(choice) => self.choice(choice)?,
            Expr::Match(cases) => self.cases(cases)?,
            Expr::Assign(_) => return fail(expr, "a formula cannot assign; write `==` to compare"),
            _ => {
                let what = crate::syntax::construct(expr);
                return fail(
                    expr,
                    format!("{what} is not a formula; use relations, integers, logic and `#[spec]` functions"),
                );
            }
        };
        if *value.ty.referent() == Ty::Broken {
            return Err(Error::Elsewhere);
        } else if matches!(peel(expr), Expr::Path(_) | Expr::Field(_)) {
            self.note_hole(peel(expr), &value);
        }
        if value.leaves.iter().any(|leaf| leaf.depth() > DEEPEST) {
            return fail(
                expr,
                format!("with its definitions unfolded, a formula may be at most {DEEPEST} levels deep"),
            );
        }
        Ok(value.referent().into())
    }

    fn path(&mut self, path: &Path) -> Result<Value> {
        if let Some(ident) = path.get_ident() {
            let name = name_of(ident);
            let find = |scope: &Scope| scope.iter().rev().find(|known| known.0 == name).map(|known| known.1.clone());
            if let Some(value) = find(&self.bound) {
                return Ok(value);
            }
            if let (Some(read), Some(value)) = (&mut self.old, self.entry.and_then(find)) {
                *read = true;
                return Ok(value);
            }
            if let Some(value) = find(self.scope) {
                return Ok(value);
            }
            if name == "result" {
                return fail(path, "`result` is known only in `#[ensures]`");
            }
        }
        match self.cx.constructor(path)? {
            Some(made) => data::made(path, made, Vec::new()),
            None => self.cx.constant(path),
        }
    }

    pub fn block(&mut self, block: &Block) -> Result<Value> {
        let Some((Stmt::Expr(last, None), before)) = block.stmts.split_last() else {
            return fail(block, "this block must end in a formula, without a semicolon");
        };
        self.scoped(|this| {
            for stmt in before {
                match stmt {
                    Stmt::Local(local) => {
                        let value = this.value(split_let(local)?.1)?;
                        let bindings = this.destructure(local, value)?;
                        this.bound.extend(bindings.into_iter().map(|(name, value)| (name_of(&name), value)));
                    }
                    _ => return fail(stmt, "only `let` may come before the last formula of a block"),
                }
            }
            this.value(last)
        })
    }

    /// The names that a `let` introduces, given the value of its formula.
    pub fn destructure(&mut self, local: &syn::Local, mut value: Value) -> Result<Vec<(syn::Ident, Value)>> {
        let (pattern, init) = split_let(local)?;
        if let Pat::Type(typed) = &local.pat {
            let written = self.cx.written(&typed.ty)?;
            value = coerce(init, value, &loosened(&written))?;
            definitions::declare(self.cx, &value, &written);
        }
        self.take_apart(pattern, value)
    }

    fn take_apart(&mut self, pattern: &Pat, value: Value) -> Result<Vec<(syn::Ident, Value)>> {
        let is_fixed = matches!(value.ty, Ty::Array(..));
        let matched = self.cx.pattern(pattern, value.into(), Matching { is_refutable: false, is_formula: true })?;
        if matched.test.as_bool() != Some(true) && !is_fixed {
            return fail(pattern, "this pattern may fail to match; use `match`");
        }
        Ok(matched.bindings.into_iter().map(|(name, operand)| (name, operand.value())).collect())
    }

    fn scoped<T>(&mut self, inside: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let outer = self.bound.len();
        let result = inside(self);
        self.bound.truncate(outer);
        result
    }
}

/// The pattern and the value of a `let` in a formula or a proof.
pub fn split_let(local: &syn::Local) -> Result<(&Pat, &Expr)> {
    match (&local.pat, &local.init) {
        (Pat::Type(typed), Some(init)) if init.diverge.is_none() => Ok((&typed.pat, &init.expr)),
        (pattern, Some(init)) if init.diverge.is_none() => Ok((pattern, &init.expr)),
        _ => fail(local, "write `let name = formula;`"),
    }
}

/// Settles the universe of each comparison in a finished formula.
pub fn close(at: impl ToTokens, term: Term) -> Result<Term> {
    check_size(&at, term)?;
    close_universes(term).or_else(|_| {
        let remedy = "convert with `Point::new(i)` or `x.index()`";
        fail(at, format!("one comparison mixes `Point`, `Set`, `Map` or `Rel` with arrays or integers; {remedy}"))
    })
}

fn check_size(at: impl ToTokens, term: Term) -> Result<()> {
    match Term::subterms([term]).len() {
        ..=LARGEST => Ok(()),
        _ => fail(at, format!("with its definitions unfolded, a formula may have at most {LARGEST} parts")),
    }
}
