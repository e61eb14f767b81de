//! Patterns, for code and for formulas alike.

use syn::punctuated::Punctuated;
use syn::{Ident, Lit, Pat, Path, RangeLimits, Token};
use tarski_core::ir::{BigInt, Op, Term};

use crate::error::{Result, fail, unsupported};
use crate::model::{Constructor, Context};
use crate::stream::Operand;
use crate::syntax::paths::is_capital;
use crate::syntax::{name_of, quoting};
use crate::types::{Field, Int, Place, Ty, Value, integers, member_name, text};

/// When a value matches a pattern, and what its names are then bound to.
pub struct Match {
    pub test: Term,
    pub bindings: Vec<(Ident, Operand)>,
    /// Two alternatives may match and bind differently. Rust would then ask a guard once for each.
    is_ambiguous: bool,
}

impl Match {
    pub fn check_guard(&self, guard: &syn::Expr) -> Result<()> {
        if self.is_ambiguous {
            return fail(
                guard,
                "a guard is not supported after alternatives that overlap; give each an arm of its own",
            );
        }
        Ok(())
    }
}

#[derive(Clone, Copy)]
pub struct Matching {
    /// In an irrefutable pattern rustc allows no constant, so each name is a binding.
    pub is_refutable: bool,
    /// A formula has no references, and its integers have no types to infer.
    pub is_formula: bool,
}

#[derive(Clone)]
struct Subject {
    operand: Operand,
    /// It is a reference only because the pattern around it has matched through one.
    is_implicit: bool,
}

impl Subject {
    fn new(operand: impl Into<Operand>) -> Self {
        Self { operand: operand.into(), is_implicit: false }
    }

    fn whole(&self) -> Value {
        self.operand.value().referent()
    }

    /// Matching through a reference binds references.
    fn inside(&self, of_value: impl FnOnce(&Value) -> Value, of_place: impl FnOnce(&Place) -> Place) -> Self {
        let operand = match &self.operand {
            Operand::Borrow(place) if !matches!(place.ty, Ty::Shared(_)) => Operand::Borrow(of_place(place)),
            Operand::Value(value) if !matches!(value.ty, Ty::Shared(_)) => return Self::new(of_value(value)),
            _ => of_value(&self.whole()).shared().into(),
        };
        Self { operand, is_implicit: true }
    }

    fn part(&self, position: usize, field: &Field) -> Self {
        match &self.operand {
            Operand::Tuple(parts) => Self::new(parts[position].clone()),
            Operand::Optional(_, payload) => Self::new((**payload).clone()),
            _ => self.inside(|value| value.part(field), |place| place.part(field)),
        }
    }

    /// What a reference points to.
    fn target(&self) -> Option<Self> {
        let value = self.operand.value();
        let (Ty::Shared(ty) | Ty::Mutable(ty)) = value.ty.clone() else { return None };
        Some(Self::new(value.typed(*ty)))
    }
}

struct Matcher<'c, 'a> {
    cx: &'c mut Context<'a>,
    how: Matching,
    bindings: Vec<(Ident, Operand)>,
    is_ambiguous: bool,
}

impl Context<'_> {
    pub fn pattern(&mut self, pattern: &Pat, operand: Operand, how: Matching) -> Result<Match> {
        let mut matcher = Matcher { cx: self, how, bindings: Vec::new(), is_ambiguous: false };
        let test = matcher.test(pattern, Subject::new(operand))?;
        Ok(Match { test, bindings: matcher.bindings, is_ambiguous: matcher.is_ambiguous })
    }
}

impl Matcher<'_, '_> {
    fn test(&mut self, pattern: &Pat, mut subject: Subject) -> Result<Term> {
        if let Operand::Value(Value { ty, .. }) | Operand::Borrow(Place { ty, .. }) = &mut subject.operand {
            *ty = self.cx.infer.resolve(ty);
        }
        let whole = subject.whole();
        match pattern {
            Pat::Wild(_) => Ok(Term::bool(true)),
            Pat::Paren(inner) => self.test(&inner.pat, subject),
            Pat::Type(typed) => {
                let ty = self.cx.written(&typed.ty)?;
                self.unify(pattern, &subject.operand.value().ty, &ty)?;
                self.test(&typed.pat, subject)
            }
            Pat::Ident(name) if self.is_no_binding(name) => self.named(&name.ident.clone().into(), &subject),
            Pat::Ident(name) => {
                self.bind(name, &subject)?;
                name.subpat.as_ref().map_or(Ok(Term::bool(true)), |(_, inner)| self.test(inner, subject))
            }
            Pat::Path(named) if named.qself.is_none() => self.named(&named.path, &subject),
            Pat::Reference(inner) if self.how.is_formula => self.test(&inner.pat, subject),
            Pat::Reference(inner) => {
                let explicit = if subject.is_implicit { subject.target().unwrap_or(subject) } else { subject };
                let (ty, shape) = (explicit.operand.value().ty, self.cx.infer.any().shared());
                self.learn(pattern, &ty, &shape)?;
                let Some(target) = explicit.target() else {
                    return fail(pattern, format!("expected a reference, found `{ty}`"));
                };
                self.test(&inner.pat, target)
            }
            Pat::Lit(literal) => Ok(whole.term().equals(self.literal(&literal.lit, &whole.ty)?)),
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
            Pat::Or(cases) => self.alternatives(&cases.cases, &subject),
            Pat::Tuple(parts) => {
                let shape = Ty::Tuple(parts.elems.iter().map(|_| self.cx.infer.any()).collect());
                if !parts.elems.iter().any(is_rest) {
                    self.learn(pattern, &whole.ty, &shape)?;
                }
                let Ty::Tuple(_) = whole.ty else { return fail(pattern, format!("expected `{}`", whole.ty)) };
                self.in_order(pattern, &parts.elems, &whole.ty.fields(), &subject)
            }
            Pat::TupleStruct(parts) if parts.qself.is_none() => {
                let Some(made) = self.cx.constructor(&parts.path)? else {
                    return fail(&parts.path, "this is no tuple struct or variant that is known here");
                };
                let (test, fields) = self.case(&parts.path, made, &whole)?;
                Ok(test & self.in_order(pattern, &parts.elems, &fields, &subject)?)
            }
            Pat::Struct(parts) if parts.qself.is_none() => {
                let made = match &whole.ty {
                    // rustc has checked that the pattern names this struct, under whatever name.
                    Ty::Struct(def) if !def.is_enum() => Constructor { ty: whole.ty.clone(), case: None },
                    _ => self.cx.braced_constructor(&parts.path)?,
                };
                let (mut test, fields) = self.case(&parts.path, made, &whole)?;
                for part in &parts.fields {
                    let Some(at) = fields.iter().position(|field| field.0 == member_name(&part.member)) else {
                        return fail(&part.member, "no such field");
                    };
                    test = test & self.test(&part.pat, subject.part(at, &fields[at]))?;
                }
                Ok(test)
            }
            Pat::Slice(parts) if whole.ty.entry().is_some() => self.entries(&parts.elems, &subject),
            _ => unsupported(pattern, format!("the pattern `{}` for `{}`", quoting::text(pattern), whole.ty)),
        }
    }

    fn is_no_binding(&self, name: &syn::PatIdent) -> bool {
        let is_bare = name.subpat.is_none() && name.by_ref.is_none() && name.mutability.is_none();
        self.how.is_refutable && is_bare && (is_capital(&name_of(&name.ident)) || self.cx.is_constant(&name.ident))
    }

    fn bind(&mut self, name: &syn::PatIdent, subject: &Subject) -> Result<()> {
        // Before the edition of 2024, `ref` and `mut` end the matching through a reference.
        let explicit =
            || if subject.is_implicit { subject.target().unwrap_or(subject.clone()) } else { subject.clone() };
        let operand = match (name.by_ref, name.mutability) {
            (Some(_), Some(_)) => return fail(name, "`ref mut` is not supported in verified code; match on `&mut ..`"),
            (Some(_), None) => explicit().operand.shared().into(),
            (None, Some(_)) if matches!(subject.operand, Operand::Tuple(_) | Operand::Optional(..)) => {
                return fail(
                    name,
                    "a value that holds a `&mut` reference cannot be `mut` in verified code; take it apart",
                );
            }
            (None, Some(_)) => explicit().operand,
            (None, None) => subject.operand.clone(),
        };
        if self.how.is_refutable {
            self.cx.confirm.binding(&name.ident);
        }
        self.bindings.push((name.ident.clone(), operand));
        Ok(())
    }

    fn unify(&mut self, at: impl quote::ToTokens, found: &Ty, wanted: &Ty) -> Result<()> {
        if self.how.is_formula { Ok(()) } else { self.cx.unify(at, found, wanted) }
    }

    /// A pattern may be the first to say what kind of value something is.
    fn learn(&mut self, at: impl quote::ToTokens, ty: &Ty, shape: &Ty) -> Result<()> {
        if matches!(ty, Ty::Unknown(_)) { self.unify(at, ty, shape) } else { Ok(()) }
    }

    /// Whether the value is of that variant, and the fields that it then has.
    fn case(&mut self, path: &Path, made: Constructor, whole: &Value) -> Result<(Term, Vec<Field>)> {
        self.learn(path, &whole.ty, &made.ty)?;
        if !whole.ty.is_built_like(&made.ty) {
            return fail(path, format!("expected a pattern for `{}`{}", whole.ty, whole.ty.remark()));
        }
        let test = made.case.map_or(Term::bool(true), |at| whole.is_case(at));
        Ok((test, Constructor { ty: whole.ty.clone(), ..made }.fields()))
    }

    fn named(&mut self, path: &Path, subject: &Subject) -> Result<Term> {
        let whole = subject.whole();
        if let Some(made) = self.cx.constructor(path)? {
            return Ok(self.case(path, made, &whole)?.0);
        }
        let constant = self.cx.constant(path)?.referent();
        let is_alike = constant.ty.is_integer() && whole.ty.is_integer() && self.how.is_formula;
        if !is_alike {
            self.cx.unify(path, &constant.ty, &whole.ty)?;
        }
        Ok(whole.equals(&constant))
    }

    fn in_order(
        &mut self,
        at: &Pat,
        parts: &Punctuated<Pat, Token![,]>,
        fields: &[Field],
        subject: &Subject,
    ) -> Result<Term> {
        let rest = parts.iter().position(is_rest);
        if rest.map_or(parts.len() != fields.len(), |_| parts.len() > fields.len() + 1) {
            return fail(at, format!("this pattern does not name each part of `{}`", subject.whole().ty));
        }
        let mut test = Term::bool(true);
        for (at, part) in parts.iter().enumerate().filter(|(at, _)| Some(*at) != rest) {
            let at = if rest.is_some_and(|rest| rest < at) { at + fields.len() - parts.len() } else { at };
            test = test & self.test(part, subject.part(at, &fields[at]))?;
        }
        Ok(test)
    }

    fn entries(&mut self, parts: &Punctuated<Pat, Token![,]>, subject: &Subject) -> Result<Term> {
        let is_named_rest =
            |part: &Pat| matches!(part, Pat::Ident(it) if it.subpat.as_ref().is_some_and(|it| is_rest(&it.1)));
        let (whole, rest) = (subject.whole(), parts.iter().position(|part| is_rest(part) || is_named_rest(part)));
        let (length, listed) = (whole.length(), Term::int(parts.len() - usize::from(rest.is_some())));
        let mut test = if rest.is_some() { listed.at_most(length) } else { length.equals(listed) };
        for (at, part) in parts.iter().enumerate() {
            if Some(at) != rest {
                let from_end = length - Term::int(parts.len() - at);
                let index =
                    Value::new(Ty::Number, if rest.is_some_and(|it| it < at) { from_end } else { Term::int(at) });
                test = test & self.test(part, subject.inside(|value| value.at(&index), |place| place.at(&index)))?;
            } else if let (Pat::Ident(name), Ty::Slice(_) | Ty::Vec(_)) = (part, &whole.ty) {
                let (from, count) = (Term::int(at), integers::max(length - listed, Term::int(0)));
                self.bind(name, &subject.inside(|it| it.window(from, count), |it| it.window(from, count)))?;
            } else if !is_rest(part) {
                return fail(part, "the rest of an array cannot be named in verified code; match on `&a[..]`");
            }
        }
        Ok(test)
    }

    /// Each name gets its value from the first alternative that matches.
    fn alternatives(&mut self, cases: &Punctuated<Pat, Token![|]>, subject: &Subject) -> Result<Term> {
        let (mut tests, mut merged) = (Vec::new(), Vec::<(Ident, Operand)>::new());
        for case in cases {
            let how = Matching { is_refutable: true, ..self.how };
            let mut inner = Matcher { cx: self.cx, how, bindings: Vec::new(), is_ambiguous: false };
            let (test, earlier) = (inner.test(case, subject.clone())?, Term::any(tests.iter().copied()));
            let overlaps = !inner.bindings.is_empty() && !tests.iter().all(|&other| excludes(test, other));
            self.is_ambiguous |= inner.is_ambiguous || overlaps;
            for (name, operand) in inner.bindings {
                match (merged.iter_mut().find(|known| known.0 == name), operand) {
                    (Some((_, Operand::Value(known))), Operand::Value(value)) => {
                        *known = known.or_else(earlier, &value)
                    }
                    (None, operand @ Operand::Value(_)) => merged.push((name, operand)),
                    _ => return unsupported(name, "a `&mut` binding inside a `|` pattern"),
                }
            }
            tests.push(test);
        }
        self.bindings.extend(merged);
        Ok(Term::any(tests))
    }

    fn literal(&mut self, literal: &Lit, ty: &Ty) -> Result<Term> {
        let (own, term) = match literal {
            Lit::Bool(value) => (Ty::Bool, Term::bool(value.value)),
            Lit::Char(letter) => (Ty::Char, Term::int(u32::from(letter.value()))),
            Lit::Str(words) => (text("").ty.referent().clone(), text(&words.value()).term()),
            Lit::Byte(byte) if ty.is_integer() => (Ty::Int(Int::U8), Term::int(byte.value())),
            Lit::Int(int) if ty.is_integer() => {
                let Ok(term) = int.base10_digits().parse::<BigInt>().map(Term::int) else {
                    return unsupported(literal, "this literal");
                };
                if matches!(ty, Ty::Int(int) if term.fits(int.range()).as_bool() == Some(false)) {
                    return fail(literal, format!("this literal is out of range for `{ty}`"));
                }
                (Int::named(int.suffix(), self.cx.env.pointer_bits()).map_or(ty.clone(), Ty::Int), term)
            }
            _ => return fail(literal, format!("expected a pattern for `{ty}`")),
        };
        if !(self.how.is_formula && own.is_integer()) {
            self.cx.unify(literal, &own, ty)?;
        }
        Ok(term)
    }

    fn limit(&mut self, end: &syn::Expr, ty: &Ty) -> Result<Term> {
        let is_ordered = |ty: &Ty| ty.is_integer() || *ty == Ty::Char;
        match end {
            syn::Expr::Lit(literal) if is_ordered(ty) => self.literal(&literal.lit, ty),
            syn::Expr::Path(named) if is_ordered(ty) => match self.cx.constant(&named.path)? {
                limit if is_ordered(&limit.ty) => Ok(limit.term()),
                _ => fail(end, "expected an integer"),
            },
            _ => unsupported(end, "this range pattern"),
        }
    }
}

/// Whether two tests plainly never hold together.
fn excludes(a: Term, b: Term) -> bool {
    let differ = |x: Term, y: Term| match (x.view(), y.view()) {
        ((Op::Eq, &[p, q]), (Op::Eq, &[r, s])) => [(p, q, r, s), (p, q, s, r), (q, p, r, s), (q, p, s, r)]
            .into_iter()
            .any(|(tag, own, same, other)| tag == same && own.equals(other).as_bool() == Some(false)),
        _ => x == !y,
    };
    a.conjuncts().into_iter().any(|x| b.conjuncts().into_iter().any(|y| differ(x, y)))
}

fn is_rest(pattern: &Pat) -> bool {
    matches!(pattern, Pat::Rest(_))
}
