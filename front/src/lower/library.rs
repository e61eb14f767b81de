//! The functions of Tarski and of the standard library that verified code may call.

use quote::quote;
use syn::{Expr, ExprCall, Path};
use tarski_vcgen::ir::Term;

use super::expr::storable;
use super::operators::machine;
use super::{Body, Operand};
use crate::error::{Result, fail};
use crate::model::{Ty, Value, integers};

impl Body<'_, '_> {
    /// `None` if the path names no such function. `owner` is the type in it, if it has one.
    pub(super) fn library(
        &mut self,
        call: &ExprCall,
        path: &Path,
        owner: Option<Ty>,
        args: &[&Expr],
        expected: Option<&Ty>,
    ) -> Result<Option<Value>> {
        let Some(name) = self.cx.library_name(path) else { return Ok(None) };
        if name == "Some" {
            self.cx.confirm.some(path);
            let ty = if let Some(Ty::Option(payload)) = owner { *payload } else { self.type_argument(path)? };
            let expected =
                if let Some(Ty::Option(payload)) = expected { std::slice::from_ref(&**payload) } else { &[] };
            return Ok(Some(
                self.defining_arguments(call, args, &[ty], expected)?[0].value().some_if(Term::bool(true)),
            ));
        }
        let Some(owner) = owner else { return self.free_function(call, path, &name, args) };
        match (owner, name.as_str(), args) {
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

    fn free_function(&mut self, call: &ExprCall, path: &Path, name: &str, args: &[&Expr]) -> Result<Option<Value>> {
        if !matches!(name, "swap" | "replace" | "min" | "max")
            || args.len() != 2
            || path.segments.iter().any(|segment| !segment.arguments.is_none())
        {
            return Ok(None);
        }
        let operands = self.operands(None, args.iter().copied(), &[])?;
        let (real, result) = match (name, &operands[0], &operands[1]) {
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
}
