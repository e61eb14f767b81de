//! The functions of Tarski and of the standard library that verified code may call.

use quote::quote;
use syn::{Expr, ExprCall, Path};
use tarski_vcgen::ir::Term;
use tarski_vcgen::obligation::Kind;

use super::expr::storable;
use super::operators::machine;
use super::{Body, Operand};
use crate::error::{Result, fail};
use crate::model::{Int, Ty, Value, integers};
use crate::syntax::names::is_capital;
use crate::syntax::{last_name, prefix};

impl Body<'_, '_> {
    /// `None` if the path names no such function.
    pub(super) fn library(&mut self, call: &ExprCall, path: &Path, args: &[&Expr]) -> Result<Option<Value>> {
        let name = last_name(path);
        let is_type = |owner: &Path| is_capital(&last_name(owner)) || Int::named(&last_name(owner), 64).is_some();
        if name == "Some" {
            self.cx.confirm.some(path);
            let ty = self.type_argument(path)?;
            return Ok(Some(self.arguments(call, args, &[ty])?[0].value().some_if(Term::bool(true))));
        }
        let Some(owner) = prefix(path).filter(is_type) else { return self.free_function(call, path, args) };
        match (self.cx.named_type(&owner, true)?, name.as_str(), args) {
            (ty, ..) if ty.is_relation() => self.constructor(call, &ty, &name, args),
            (ty @ Ty::Vec(_), "new" | "with_capacity", _) => {
                let capacity = if name == "new" { Vec::new() } else { vec![self.cx.env.usize()] };
                self.arguments(call, args, &capacity)?;
                self.allocates |= !args.is_empty();
                Ok(Some(self.empty_vec(&ty)))
            }
            (Ty::Int(int), "from", [arg]) => {
                let value = self.value(arg)?;
                let lossless = value.ty == Ty::Bool || self.draft || int.holds(machine(&value.ty));
                self.cx.confirm.conversion(path, &value.ty, int);
                Ok(integers::cast(&value, int).filter(|_| lossless))
            }
            _ => Ok(None),
        }
    }

    fn free_function(&mut self, call: &ExprCall, path: &Path, args: &[&Expr]) -> Result<Option<Value>> {
        let name = last_name(path);
        if !matches!(name.as_str(), "swap" | "replace" | "min" | "max")
            || args.len() != 2
            || path.segments.iter().any(|segment| !segment.arguments.is_none())
        {
            return Ok(None);
        }
        let operands = self.operands(None, args.iter().copied())?;
        let (real, result) = match (name.as_str(), &operands[0], &operands[1]) {
            ("swap", Operand::Borrow(a), Operand::Borrow(b)) if !matches!(a.ty, Ty::Slice(_)) => {
                self.cx.unify(args[1], &b.ty, &a.ty)?;
                let (x, y) = (self.freeze(&a.read()), self.freeze(&b.read()));
                self.write(a, &y);
                self.write(b, &x);
                (quote!(::core::mem::swap::<()>), Value::UNIT)
            }
            ("replace", Operand::Borrow(place), new) => {
                let new = self.coerce(args[1], new.clone(), &place.ty)?;
                let old = self.freeze(&place.read());
                self.write(place, &storable(args[1], new)?);
                (quote!(::core::mem::replace::<()>), old)
            }
            ("min" | "max", Operand::Value(a), Operand::Value(b)) if a.ty.is_integer() => {
                self.cx.unify(args[1], &b.ty, &a.ty)?;
                let (real, choose): (_, fn(Term, Term) -> Term) =
                    if name == "min" { (quote!(min), integers::min) } else { (quote!(max), integers::max) };
                (quote!(::core::cmp::#real::<()>), Value::new(a.ty.clone(), choose(a.term(), b.term())))
            }
            _ if path.segments.len() == 1 => return Ok(None),
            _ => return fail(call, format!("`{name}` is not supported on these arguments")),
        };
        self.cx.confirm.same_function(path, real);
        Ok(Some(result))
    }

    /// A new container of `size` nodes is made.
    pub(super) fn check_size(&mut self, at: &Expr, size: Term) {
        self.note_size(size);
        self.check(Kind::UniverseSize, at, size.equals(Term::size()));
    }
}
