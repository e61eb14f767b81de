//! Places: what can be assigned and borrowed.

use syn::{Expr, UnOp};
use tarski_vcgen::ir::{Stmt, Term, Var};
use tarski_vcgen::obligation::Kind;

use super::{Body, LocalKind, Operand, written};
use crate::error::{Error, Result, fail, unsupported};
use crate::model::{Ty, Value, member_name};
use crate::syntax::peel;

#[derive(Clone)]
pub struct Place {
    pub ty: Ty,
    /// The leaves of the value, or the one array or `Map` that it is an entry of.
    pub vars: Vec<Var>,
    pub index: Option<Term>,
}

impl Place {
    pub fn whole(ty: Ty, vars: Vec<Var>) -> Self {
        Self { ty, vars, index: None }
    }

    pub fn read(&self) -> Value {
        let whole = Value::of_vars(self.ty.clone(), &self.vars);
        match self.index {
            Some(index) => Value::new(self.ty.clone(), entry(whole.term(), index)),
            None => whole,
        }
    }
}

fn entry(container: Term, index: Term) -> Term {
    if index.sort() == container.sort() { container.read(index) } else { container.select(index) }
}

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
            Self::Place(place) if !matches!(place.ty, Ty::Shared(_)) => Self::Place(place),
            other => Self::Temporary(other.operand().value().referent().into()),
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
                    _ => Located::Temporary(self.named_value(&named.path)?.into()),
                }
            }
            Expr::Unary(unary) if matches!(unary.op, UnOp::Deref(_)) => match self.operand(&unary.expr)? {
                Operand::Borrow(place) => Located::Place(place),
                Operand::Value(Value { ty: Ty::Shared(ty), leaves }) => {
                    Located::Temporary(Value { ty: *ty, leaves }.into())
                }
                Operand::Value(value) => return unsupported(expr, format!("dereferencing `{}`", value.ty)),
            },
            Expr::Field(field) => {
                let base = self.locate(&field.base)?.referent();
                let (whole, name) = (base.value(), member_name(&field.member));
                let Some((_, ty, at)) = whole.ty.fields().into_iter().find(|field| field.0 == name) else {
                    return fail(&field.member, format!("`{}` has no field `{name}`", whole.ty));
                };
                match base {
                    Located::Place(place) => Located::Place(Place::whole(ty, place.vars[at].to_vec())),
                    Located::Temporary(_) => Located::Temporary(Value { ty, leaves: whole.leaves[at].to_vec() }.into()),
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
        }
        Ok(located)
    }

    fn index(&mut self, indexing: &syn::ExprIndex) -> Result<Located> {
        let base = self.locate(&indexing.expr)?.referent();
        let container = base.value();
        if let (Expr::Range(syn::ExprRange { start: None, end: None, .. }), Some(entry)) =
            (peel(&indexing.index), container.ty.entry())
        {
            let ty = Ty::Slice(Box::new(entry.clone()));
            return Ok(match base {
                Located::Place(place) => Located::Place(Place { ty, ..place }),
                Located::Temporary(_) => Located::Temporary(container.typed(ty).into()),
            });
        }
        if let (Expr::Range(range), Some(_)) = (peel(&indexing.index), container.ty.entry()) {
            return fail(
                range,
                "a subslice is not supported in verified code; pass the whole slice, and its bounds beside it",
            );
        }
        let (index_type, ty) = match (&container.ty, container.ty.entry()) {
            (Ty::Map, _) => (Ty::Point, Ty::Point),
            (_, Some(entry)) => (self.cx.env.usize(), entry.clone()),
            (other, _) => return fail(&indexing.expr, format!("`{other}` cannot be indexed")),
        };
        let start = self.out.len();
        let index = self.typed(&indexing.index, &index_type)?.term();
        if !written(&self.out[start..]).is_disjoint(&Term::free_vars([container.term()])) {
            return fail(&indexing.index, "this index changes what it indexes; compute it in a `let` first");
        }
        if container.ty != Ty::Map {
            self.check(Kind::IndexInBounds, indexing, index.below(container.term().length()));
        }
        Ok(match base {
            Located::Place(place) => Located::Place(Place { ty, vars: place.vars, index: Some(index) }),
            Located::Temporary(_) => Located::Temporary(Value::new(ty, entry(container.term(), index)).into()),
        })
    }

    /// A place that is assigned. A reference itself is none: it keeps pointing where it did.
    pub(super) fn assignable(&mut self, expr: &Expr) -> Result<Place> {
        match self.locate(expr)? {
            Located::Place(place) => Ok(place),
            Located::Temporary(_) => unsupported(expr, "assigning to this"),
        }
    }

    /// The place for a `&mut` borrow, which keeps its index. A temporary gets variables of its own.
    pub(super) fn borrow(&mut self, at: &Expr, located: Located) -> Result<Place> {
        match located {
            Located::Place(mut place) => {
                place.index = place.index.map(|index| self.freeze(&Value::new(Ty::Never, index)).term());
                Ok(place)
            }
            Located::Temporary(Operand::Value(value)) => {
                let place = self.declare("temporary", &value.ty);
                self.write(&place, &value);
                Ok(place)
            }
            Located::Temporary(Operand::Borrow(_)) => unsupported(at, "a `&mut` reference to a `&mut` reference"),
        }
    }

    /// Assigns all leaves at once.
    pub(super) fn write(&mut self, place: &Place, value: &Value) {
        if let (Some(index), &[var]) = (place.index, &place.vars[..]) {
            let (container, entry) = (Term::var(var), value.term());
            let changed = if index.sort() == container.sort() {
                container.update(index, entry)
            } else {
                container.store(index, entry)
            };
            return self.emit(Stmt::Assign(var, changed));
        }
        if let Some(&flag) = place.vars.first().and_then(|first| self.assigned.get(first)) {
            self.emit(Stmt::Assign(flag, Term::bool(true)));
        }
        let read = || Term::free_vars(value.leaves.iter().copied());
        let overlaps = place.vars.len() > 1 && read().iter().any(|var| place.vars.contains(var));
        let value = if overlaps { self.freeze(value) } else { value.clone() };
        self.out.extend(place.vars.iter().zip(value.leaves).map(|(&var, leaf)| Stmt::Assign(var, leaf)));
    }

    /// Gives a place any value of its type. A slice keeps its length.
    pub(super) fn scramble(&mut self, place: &Place) {
        if place.index.is_some() {
            let entry = self.arbitrary("entry", &place.ty);
            return self.write(place, &entry);
        }
        let forget = if matches!(place.ty, Ty::Slice(_)) { Stmt::Scramble } else { Stmt::Havoc };
        self.out.extend(place.vars.iter().copied().map(forget));
    }
}
