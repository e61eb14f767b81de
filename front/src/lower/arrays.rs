//! Slices and `Vec`s.
//!
//! An allocation that is too large stops the program, as running out of memory does. So after one, the new length is
//! assumed to be possible.

use syn::{Expr, ExprMethodCall, GenericArgument};
use tarski_vcgen::ir::{Op, Stmt, Term};
use tarski_vcgen::obligation::Kind;

use super::Body;
use super::methods::Call;
use super::place::Place;
use crate::error::{Result, fail};
use crate::model::{Ty, Value, integers};
use crate::syntax::peel;

/// Up to this constant length a new `Vec` is built entry by entry, so that no bound on lengths hides it.
const SPELT_OUT: usize = 32;

impl Body<'_, '_> {
    pub(super) fn array_method(&mut self, call: Call) -> Result<Option<Value>> {
        let (at, name, ty) = (call.syntax, call.name.clone(), call.ty.clone());
        let Some(entry) = ty.entry().cloned() else { return Ok(None) };
        let (usize, slice) = (self.cx.env.usize(), Ty::Slice(Box::new(entry.clone())));
        let (this, types) = match name.as_str() {
            "len" | "is_empty" => (ty, vec![]),
            "first" | "last" | "to_vec" => (slice, vec![]),
            "get" => (slice, vec![usize.clone()]),
            "contains" => (slice, vec![entry.clone().shared()]),
            _ => {
                let (this, types) = match (name.as_str(), &ty) {
                    ("push", Ty::Vec(_)) => (ty, vec![entry]),
                    ("pop" | "clear", Ty::Vec(_)) => (ty, vec![]),
                    ("truncate", Ty::Vec(_)) => (ty, vec![usize]),
                    ("swap", _) => (slice, vec![usize.clone(), usize]),
                    ("fill", _) => (slice, vec![entry]),
                    ("reverse", _) => (slice, vec![]),
                    _ => return Ok(None),
                };
                let (place, args) = self.changing(call, this, &types)?;
                let args = self.freeze(&Value::tuple(args));
                return Ok(Some(self.change_array(at, &name, &place, &args.leaves)));
            }
        };
        let terms: Vec<Term> = self.reading(call, this.shared(), &types)?.iter().map(Value::term).collect();
        let (array, length) = (terms[0], terms[0].length());
        let found = |at: Term| {
            Value::new(entry.clone().shared(), array.select(at)).some_if(Term::int(0).at_most(at) & at.below(length))
        };
        Ok(Some(match name.as_str() {
            "len" => Value::new(usize, length),
            "is_empty" => Value::bool(length.equals(Term::int(0))),
            "first" => found(Term::int(0)),
            "last" => found(length - Term::int(1)),
            "get" => found(terms[1]),
            "contains" => Value::bool(!self.for_each_index(length, |at| !array.select(at).equals(terms[1]))),
            _ => Value::new(entry.vec(), array),
        }))
    }

    fn change_array(&mut self, at: &ExprMethodCall, name: &str, place: &Place, args: &[Term]) -> Value {
        let before = self.freeze(&place.read());
        let (array, length) = (before.term(), before.term().length());
        let (now, entry) = (place.read().term(), before.ty.entry().cloned().unwrap_or(Ty::Bool));
        let mut result = Value::UNIT;
        let changed = match (name, args) {
            ("push", &[item]) => {
                self.allocate(length + Term::int(1));
                pushed(array, item)
            }
            ("pop", _) => {
                let (present, last) = (Term::int(0).below(length), length - Term::int(1));
                result = Value::new(entry.clone(), array.select(last)).some_if(present);
                // What lay there is now out of range, and so unknown.
                let unknown = self.arbitrary("popped", &entry).term();
                resized(array.store(last, unknown), integers::max(last, Term::int(0)))
            }
            ("swap", &[i, j]) => {
                self.check_all(at, [i, j].map(|index| (Kind::IndexInBounds, index.below(length))).into());
                now.store(i, array.select(j)).store(j, array.select(i))
            }
            ("clear", _) => self.empty_vec(&place.ty).term(),
            ("truncate", &[most]) => self.tabulate(&place.ty, integers::min(length, most), |at| array.select(at)),
            _ => {
                self.emit(Stmt::Scramble(place.vars[0]));
                let expected = |at| args.first().copied().unwrap_or_else(|| array.select(length - Term::int(1) - at));
                let entries = self.for_each_index(length, |at| now.select(at).equals(expected(at)));
                self.emit(Stmt::Assume(entries));
                return result;
            }
        };
        self.write(place, &Value::new(before.ty, changed));
        result
    }

    /// `(a..b).collect()`.
    pub(super) fn collect(&mut self, call: &ExprMethodCall) -> Result<Value> {
        let Expr::Range(range) = peel(&call.receiver) else {
            return fail(&call.method, "`collect` is supported on a range only; fill the `Vec` in a loop");
        };
        let (entry, low, high) = self.range(range)?;
        let ty = entry.vec();
        if let Some(GenericArgument::Type(target)) = call.turbofish.as_ref().and_then(|list| list.args.first()) {
            let target = self.cx.written(target)?;
            self.cx.unify(&call.turbofish, &target, &ty)?;
        }
        let length = if low == Term::int(0) && matches!(ty.entry(), Some(Ty::Int(int)) if !int.signed) {
            high
        } else {
            integers::max(high - low, Term::int(0))
        };
        let array = self.tabulate(&ty, length, |at| at + low);
        Ok(Value::new(ty, array))
    }

    pub(super) fn empty_vec(&mut self, ty: &Ty) -> Value {
        Value::new(ty.clone(), resized(self.arbitrary("vec", ty).term(), Term::int(0)))
    }

    pub(super) fn listed(&mut self, ty: &Ty, entries: impl IntoIterator<Item = Term>) -> Term {
        entries.into_iter().fold(self.empty_vec(ty).term(), pushed)
    }

    /// A new `Vec` with a length, and an entry for each index.
    pub(super) fn tabulate(&mut self, ty: &Ty, length: Term, entry: impl Fn(Term) -> Term) -> Term {
        if let Some(length) =
            length.as_int().and_then(|length| usize::try_from(length).ok()).filter(|&length| length <= SPELT_OUT)
        {
            return self.listed(ty, (0..length).map(|at| entry(Term::int(at))));
        }
        self.allocates = true;
        let array = self.such_that("vec", ty, |array| array.length().equals(length));
        let entries = self.for_each_index(length, |at| array.select(at).equals(entry(at)));
        self.emit(Stmt::Assume(entries));
        array
    }

    fn allocate(&mut self, length: Term) {
        self.allocates = true;
        self.emit(Stmt::Assume(length.at_most(Term::int(self.cx.env.max_length()))));
    }

    fn for_each_index(&mut self, length: Term, property: impl FnOnce(Term) -> Term) -> Term {
        let at = self.cx.vars("index", &self.cx.env.usize())[0];
        Term::forall(at, Term::var(at).below(length).implies(property(Term::var(at))))
    }
}

fn resized(array: Term, length: Term) -> Term {
    Term::apply(Op::Resize, &[array, length])
}

fn pushed(array: Term, item: Term) -> Term {
    resized(array.store(array.length(), item), array.length() + Term::int(1))
}
