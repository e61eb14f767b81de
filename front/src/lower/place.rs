//! Places: what can be assigned and borrowed.

use std::collections::BTreeMap;

use syn::{Expr, RangeLimits, UnOp};
use tarski_core::ir::{Stmt, Term, Var};
use tarski_core::obligation::Kind;

use super::{Body, LocalKind, written};
use crate::error::{Error, Result, fail, unsupported};
use crate::stream::Operand;
use crate::syntax::peel;
use crate::types::{Cost, Place, Ty, Value, member_name};

/// An expression that may be a place. A place is not read until its operands have been evaluated.
pub enum Located {
    Place(Place),
    Temporary(Operand),
}

impl Located {
    pub fn operand(self) -> Operand {
        match self {
            Self::Place(place) => place.read().into(),
            Self::Temporary(operand) => operand,
        }
    }

    /// What is behind any references, as for a field, an index or a method.
    pub fn referent(self) -> Self {
        match self {
            Self::Temporary(Operand::Borrow(place)) => Self::Place(place).referent(),
            Self::Place(ref place) if let Ty::Boxed(held) = &place.ty => {
                Self::Place(place.clone().typed((**held).clone())).referent()
            }
            Self::Place(place) if !matches!(place.ty, Ty::Shared(_)) => Self::Place(place),
            Self::Temporary(Operand::Value(_)) | Self::Place(_) => Self::Temporary(self.value().referent().into()),
            other => other,
        }
    }

    pub fn value(&self) -> Value {
        match self {
            Self::Place(place) => place.read(),
            Self::Temporary(operand) => operand.value(),
        }
    }
}

impl Body<'_, '_> {
    pub(super) fn locate(&mut self, expr: &Expr) -> Result<Located> {
        self.locate_as(expr, None)
    }

    pub(super) fn locate_as(&mut self, expr: &Expr, expected: Option<&Ty>) -> Result<Located> {
        self.attempted.insert(super::recover::address(peel(expr)));
        let mut located = match peel(expr) {
            Expr::Path(named) if named.qself.is_none() => {
                match named.path.get_ident().map(|name| self.lookup(name)).transpose()?.flatten() {
                    Some(LocalKind::Variable(place)) => Located::Place(place.clone()),
                    Some(LocalKind::Reference(place)) => Located::Temporary(Operand::Borrow(place.clone())),
                    Some(LocalKind::Fixed(operand)) => Located::Temporary(operand.clone()),

                    Some(LocalKind::Closure(_)) => {
                        return fail(expr, "a closure can only be called, or passed to a function");
                    }
                    _ => Located::Temporary(self.named_value(&named.path, expected)?.into()),
                }
            }
            Expr::Unary(unary) if matches!(unary.op, UnOp::Deref(_)) => match self.locate(&unary.expr)? {
                Located::Place(ref place) if let Ty::Boxed(held) = &place.ty => {
                    Located::Place(place.clone().typed((**held).clone()))
                }
                other => match other.operand() {
                    Operand::Borrow(place) => Located::Place(place),
                    Operand::Value(Value { ty: Ty::Shared(ty) | Ty::Boxed(ty), leaves }) => {
                        Located::Temporary(Value { ty: *ty, leaves }.into())
                    }
                    other => return unsupported(expr, format!("dereferencing `{}`", other.value().ty)),
                },
            },
            Expr::Field(field) => {
                let base = self.locate(&field.base)?.referent();
                let (whole, name) = (base.value(), member_name(&field.member));
                let Some((at, part)) = whole.ty.fields().into_iter().enumerate().find(|(_, it)| it.0 == name) else {
                    return fail(&field.member, format!("`{}` has no field `{name}`{}", whole.ty, whole.ty.remark()));
                };
                // For some arguments a `Deref` may lead past a field that is private here.
                if let Ty::Struct(def) = &whole.ty
                    && !def.variables.is_empty()
                    && !self.draft
                    && self.cx.can_spell(syn::spanned::Spanned::span(&field.member), &whole.ty)
                    && let Some(path) = self.cx.confirm.path_of(def)
                {
                    self.cx.confirm.lacks_traits(&path, def);
                }
                match base {
                    Located::Place(place) => Located::Place(place.part(&part)),
                    Located::Temporary(Operand::Tuple(mut parts)) => Located::Temporary(parts.swap_remove(at)),
                    Located::Temporary(_) => Located::Temporary(whole.part(&part).into()),
                }
            }
            Expr::Index(indexing) => self.index(indexing)?,
            other => Located::Temporary(self.compute(other, expected)?),
        };
        match &mut located {
            Located::Place(Place { ty, .. })
            | Located::Temporary(Operand::Borrow(Place { ty, .. }) | Operand::Value(Value { ty, .. })) => {
                if *ty.referent() == Ty::Broken {
                    return Err(Error::Elsewhere);
                }
                *ty = self.cx.infer.resolve(ty);
            }
            Located::Temporary(_) => {}
        }
        Ok(located)
    }

    fn index(&mut self, indexing: &syn::ExprIndex) -> Result<Located> {
        let base = self.locate(&indexing.expr)?;
        let (outer, base) = (base.value().ty, base.referent());
        let (whole, start) = (base.value(), self.out.len());
        if matches!(whole.ty, Ty::Struct(_)) && self.cx.env.registry.is_in_a_trait("index") {
            return self.framed(|this| this.overloaded_index(indexing, &outer, base));
        }
        let undisturbed =
            |this: &Self| match written(&this.out[start..]).is_disjoint(&Term::free_vars(whole.leaves.clone())) {
                true => Ok(()),
                false => fail(&indexing.index, "this index changes what it indexes; compute it in a `let` first"),
            };
        if let (Expr::Range(range), Some(entry)) = (peel(&indexing.index), whole.ty.entry()) {
            let window = self.bounds(range, &whole, undisturbed)?;
            return Ok(match (base, window) {
                (Located::Place(place), None) => Located::Place(place.typed(entry.clone().slice())),
                (Located::Place(place), Some((from, length))) => Located::Place(place.window(from, length)),
                (_, None) => Located::Temporary(whole.clone().typed(entry.clone().slice()).into()),
                (_, Some((from, length))) => Located::Temporary(whole.window(from, length).into()),
            });
        }
        let index_type = match &whole.ty {
            Ty::Map => Ty::Point,
            ty if let Some((key, _)) = ty.keyed() => key.clone().shared(),
            ty if ty.entry().is_some() => self.cx.env.usize(),
            other => return fail(&indexing.expr, format!("`{other}` cannot be indexed{}", other.remark())),
        };
        let index = self.typed(&indexing.index, &index_type)?;
        undisturbed(self)?;
        match whole.ty.keyed() {
            Some(_) => {
                self.check(Kind::Argument("index".to_owned()), indexing, Term::int(0).below(whole.occurrences(&index)));
                self.spend(Cost::of_searches(&whole.ty, whole.length(), Term::int(1)));
            }
            None if whole.ty == Ty::Map => {}
            None => self.check(Kind::IndexInBounds, indexing, index.term().below(whole.length())),
        }
        Ok(match base {
            Located::Place(place) => Located::Place(place.at(&index)),
            _ if whole.ty == Ty::Map => {
                Located::Temporary(Value::new(Ty::Point, whole.term().read(index.term())).into())
            }
            _ => Located::Temporary(whole.at(&index).into()),
        })
    }

    /// Where a subslice starts and how long it is, unless it is the whole.
    fn bounds(
        &mut self,
        range: &syn::ExprRange,
        whole: &Value,
        undisturbed: impl FnOnce(&Self) -> Result<()>,
    ) -> Result<Option<(Term, Term)>> {
        let given = Vec::from_iter([&range.start, &range.end].into_iter().flatten().map(|end| &**end));
        let ends = self.arguments(range, &given, &vec![self.cx.env.usize(); given.len()])?;
        undisturbed(self)?;
        let (Some(first), Some(last)) = (ends.first(), ends.last()) else { return Ok(None) };
        let included = Term::int(u8::from(matches!(range.limits, RangeLimits::Closed(_))));
        let from = range.start.as_ref().map_or(Term::int(0), |_| first.value().term());
        let to = range.end.as_ref().map_or(whole.length(), |_| last.value().term() + included);
        let claims = [range.start.as_ref().map(|_| from.at_most(to)), Some(to.at_most(whole.length()))];
        self.check_all(range, claims.into_iter().flatten().map(|claim| (Kind::IndexInBounds, claim)).collect());
        Ok(Some((from, to - from)))
    }

    /// A place that is assigned. A reference itself is none: it keeps pointing where it did.
    pub(super) fn assignable(&mut self, expr: &Expr) -> Result<Place> {
        match self.locate(expr)? {
            Located::Place(place) => Ok(place),
            Located::Temporary(_) => self.note_changed(expr).and_then(|()| unsupported(expr, "assigning to this")),
        }
    }

    /// The place for a `&mut` borrow, which keeps its index. A temporary gets variables of its own.
    pub(super) fn borrow(&mut self, at: &Expr, located: Located) -> Result<Place> {
        match located {
            Located::Place(place) => {
                let borrow = Operand::Borrow(place.clone());
                let (assignments, copies) = self.copy_all(borrow.reads());
                self.out.extend(assignments);
                let kept = borrow.map(&mut |term| super::over(term, &copies));
                Ok(if let Operand::Borrow(kept) = kept { kept } else { place })
            }
            Located::Temporary(Operand::Value(value)) => {
                self.note_changed(at)?;
                let place = self.declare("temporary", &value.ty);
                self.initialise(&place, &value);
                Ok(place)
            }
            Located::Temporary(Operand::Borrow(_)) => unsupported(at, "a `&mut` reference to a `&mut` reference"),
            Located::Temporary(other) => unsupported(at, format!("a `&mut` reference to `{}`", other.value().ty)),
        }
    }

    /// Gives new variables their first value. Even a slice has no length before that.
    pub(super) fn initialise(&mut self, place: &Place, value: &Value) {
        self.out.extend(place.vars.iter().zip(&value.leaves).map(|(&var, &leaf)| Stmt::Assign(var, leaf)));
    }

    /// Assigns all leaves at once.
    pub(super) fn write(&mut self, place: &Place, value: &Value) {
        self.may_drop(&place.ty);
        if let Some(&flag) = place.vars.first().filter(|_| place.is_whole()).and_then(|it| self.assigned.get(it)) {
            self.emit(Stmt::Assign(flag, Term::bool(true)));
        }
        let overlaps = || Term::free_vars(value.leaves.iter().copied()).iter().any(|var| place.vars.contains(var));
        let is_copied = !self.cx.env.is_current() && place.vars.len() > 1 && overlaps();
        let mut terms = if is_copied { place.written(&self.freeze(value)) } else { place.written(value) };
        // A leaf reads a copy of any that is assigned before it, but its own variable, so that a loop sees what it
        // keeps.
        let mut copies = BTreeMap::new();
        for (at, term) in terms.iter_mut().enumerate().skip(1) {
            let is_new = |var: &Var| place.vars[..at].contains(var) && !copies.contains_key(var);
            let (assignments, more) =
                self.copy_all(Vec::from_iter(Term::free_vars([*term]).into_iter().filter(is_new)));
            self.out.extend(assignments);
            copies.extend(more);
            *term = super::over(*term, &copies);
        }
        self.out.extend(place.vars.iter().zip(terms).map(|(&var, term)| Stmt::Assign(var, term)));
    }

    /// Gives a place any value of its type. A slice keeps its length.
    pub(super) fn scramble(&mut self, place: &Place) {
        let is_slice = matches!(place.ty, Ty::Slice(_));
        if place.is_whole() {
            self.out.extend(place.vars.iter().copied().map(if is_slice { Stmt::Scramble } else { Stmt::Havoc }));
            return self.assume_real(&place.read());
        }
        let (new, length) = (self.arbitrary("entry", &place.ty), is_slice.then(|| place.read().length()));
        self.out.extend(length.map(|length| Stmt::Assume(new.length().equals(length))));
        self.write(place, &length.map_or(new.clone(), |length| new.resized(length)));
    }
}
