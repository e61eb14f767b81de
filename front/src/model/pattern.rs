//! Patterns, for code and for formulas alike.

use syn::{Ident, Lit, Pat, Path, RangeLimits};
use tarski_vcgen::ir::Term;

use super::{Context, Ty, Value};
use crate::error::{Result, fail, unsupported};
use crate::syntax::paths::is_capital;
use crate::syntax::{name_of, quoting};

/// When a value matches a pattern, and what its names are then bound to.
pub struct Match {
    pub test: Term,
    pub bindings: Vec<(Ident, Value)>,
}

impl Context<'_> {
    /// In an irrefutable pattern rustc allows no constant, so each name is a binding.
    pub fn pattern(&mut self, pattern: &Pat, value: &Value, refutable: bool) -> Result<Match> {
        let mut bindings = Vec::new();
        let test = self.test(pattern, value.clone(), refutable, &mut bindings)?;
        Ok(Match { test, bindings })
    }

    fn test(
        &mut self,
        pattern: &Pat,
        value: Value,
        refutable: bool,
        bindings: &mut Vec<(Ident, Value)>,
    ) -> Result<Term> {
        self.learn_shape(pattern, &value.ty)?;
        let ty = self.infer.resolve(&value.ty);
        let value = value.typed(ty);
        // Matching through a reference binds references.
        let by_reference = matches!(value.ty, Ty::Shared(_));
        let inside =
            |part: Value| if by_reference { Value { ty: part.ty.shared(), leaves: part.leaves } } else { part };
        let whole = value.clone().referent();
        match pattern {
            Pat::Wild(_) => Ok(Term::bool(true)),
            Pat::Paren(inner) => self.test(&inner.pat, value, refutable, bindings),
            Pat::Ident(name) if name.by_ref.is_some() => unsupported(pattern, "a `ref` binding"),
            Pat::Ident(name) if refutable && name.subpat.is_none() && self.is_no_binding(&name.ident) => {
                self.equals_constant(&name.ident.clone().into(), &whole)
            }
            Pat::Ident(name) => {
                if refutable {
                    self.confirm.binding(&name.ident);
                }
                bindings.push((name.ident.clone(), value.clone()));
                name.subpat
                    .as_ref()
                    .map_or(Ok(Term::bool(true)), |(_, inner)| self.test(inner, value, refutable, bindings))
            }
            Pat::Path(named) if named.qself.is_none() => self.equals_constant(&named.path, &whole),
            Pat::Reference(inner) if inner.mutability.is_none() => match value.ty.clone() {
                Ty::Shared(referent) => self.test(&inner.pat, value.typed(*referent), refutable, bindings),
                _ => fail(pattern, format!("expected a reference, found `{}`", value.ty)),
            },
            Pat::Lit(literal) => Ok(whole.term().equals(self.pattern_literal(&literal.lit, &whole.ty)?)),
            Pat::Range(range) => {
                let [low, high] =
                    [&range.start, &range.end].map(|end| end.as_deref().map(|end| self.limit(end, &whole.ty)));
                let above = low.transpose()?.map(|low| low.at_most(whole.term()));
                let below = high.transpose()?.map(|high| match range.limits {
                    RangeLimits::Closed(_) => whole.term().at_most(high),
                    RangeLimits::HalfOpen(_) => whole.term().below(high),
                });
                Ok(Term::all(above.into_iter().chain(below)))
            }
            Pat::Or(cases) => {
                let bound = bindings.len();
                let tests = cases.cases.iter().map(|case| self.test(case, value.clone(), true, bindings));
                let test = Term::any(tests.collect::<Result<Vec<_>>>()?);
                if bindings.len() > bound { unsupported(pattern, "a binding inside a `|` pattern") } else { Ok(test) }
            }
            Pat::Tuple(parts) => {
                if parts.elems.iter().any(|part| matches!(part, Pat::Rest(_))) {
                    return fail(
                        pattern,
                        "`..` in a tuple pattern is not supported in verified code; write a `_` for each part",
                    );
                }
                if !matches!(&whole.ty, Ty::Tuple(types) if types.len() == parts.elems.len()) {
                    return fail(pattern, format!("this pattern does not name each part of `{}`", whole.ty));
                }
                let tests = parts.elems.iter().zip(whole.fields());
                let tests = tests.map(|(pattern, (_, part))| self.test(pattern, inside(part), refutable, bindings));
                Ok(Term::all(tests.collect::<Result<Vec<_>>>()?))
            }
            Pat::Struct(fields) if fields.qself.is_none() && matches!(whole.ty, Ty::Struct(_)) => {
                let mut test = Term::bool(true);
                for field in &fields.fields {
                    let Some(part) = whole.field(&field.member) else { return fail(&field.member, "no such field") };
                    test = test & self.test(&field.pat, inside(part), refutable, bindings)?;
                }
                Ok(test)
            }
            Pat::TupleStruct(some)
                if some.qself.is_none()
                    && self.library_name(&some.path).as_deref() == Some("Some")
                    && some.elems.len() == 1 =>
            {
                let Some(payload) = whole.payload() else { return fail(pattern, format!("expected `{}`", whole.ty)) };
                self.confirm.some(&some.path);
                Ok(whole.term() & self.test(&some.elems[0], inside(payload), refutable, bindings)?)
            }
            _ => unsupported(pattern, format!("the pattern `{}`", quoting::text(pattern))),
        }
    }

    fn is_no_binding(&self, name: &Ident) -> bool {
        is_capital(&name_of(name)) || self.is_constant(name)
    }

    /// A pattern may be the first to say what kind of value something is. Each pass asks for the same unknowns.
    fn learn_shape(&mut self, pattern: &Pat, ty: &Ty) -> Result<()> {
        let shape = match pattern {
            Pat::Tuple(parts) => Ty::Tuple(parts.elems.iter().map(|_| self.infer.any()).collect()),
            Pat::TupleStruct(_) => self.infer.any().option(),
            Pat::Reference(_) => self.infer.any().shared(),
            Pat::Ident(name) if name.ident == "None" => self.infer.any().option(),
            Pat::Struct(fields) if matches!(self.infer.resolve(ty).referent(), Ty::Unknown(_)) => {
                self.named_type(&fields.path)?
            }
            _ => return Ok(()),
        };
        let ty = self.infer.resolve(ty);
        let whole = if matches!(pattern, Pat::Reference(_)) { &ty } else { ty.referent() };
        if matches!(whole, Ty::Unknown(_)) { self.unify(pattern, whole, &shape) } else { Ok(()) }
    }

    fn equals_constant(&mut self, path: &Path, value: &Value) -> Result<Term> {
        if self.library_name(path).as_deref() == Some("None") && value.payload().is_some() {
            self.confirm.none(path);
            return Ok(!value.term());
        }
        let constant = self.constant(path)?;
        if value.ty != Ty::Number || !constant.ty.is_integer() {
            self.unify(path, &constant.ty, &value.ty)?;
        }
        Ok(value.equals(&constant))
    }

    fn pattern_literal(&mut self, literal: &Lit, ty: &Ty) -> Result<Term> {
        match literal {
            Lit::Bool(value) => self.unify(literal, &Ty::Bool, ty).map(|()| Term::bool(value.value)),
            Lit::Int(int) if ty.is_integer() => {
                let digits: Option<Term> = int.base10_digits().parse::<tarski_vcgen::ir::BigInt>().ok().map(Term::int);
                match (digits, super::Int::named(int.suffix(), self.env.pointer_bits()), ty) {
                    (Some(term), _, Ty::Int(int)) if term.fits(int.range()).as_bool() == Some(false) => {
                        fail(literal, format!("this literal is out of range for `{int}`"))
                    }
                    (Some(term), Some(suffix), Ty::Unknown(_)) => {
                        self.unify(literal, &Ty::Int(suffix), ty).map(|()| term)
                    }
                    (Some(term), ..) => Ok(term),
                    (None, ..) => unsupported(literal, "this literal"),
                }
            }
            _ => fail(literal, format!("expected a pattern for `{ty}`")),
        }
    }

    fn limit(&mut self, end: &syn::Expr, ty: &Ty) -> Result<Term> {
        match end {
            syn::Expr::Lit(literal) if ty.is_integer() => self.pattern_literal(&literal.lit, ty),
            syn::Expr::Path(named) if ty.is_integer() => match self.constant(&named.path)? {
                limit if limit.ty.is_integer() => Ok(limit.term()),
                _ => fail(end, "expected an integer"),
            },
            _ => unsupported(end, "this range pattern"),
        }
    }
}
