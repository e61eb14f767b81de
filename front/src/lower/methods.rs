//! Method calls: the receiver, and the methods of structs, integers and `Option`.

use syn::{Expr, ExprMethodCall};
use tarski_vcgen::ir::{Op, Term};
use tarski_vcgen::obligation::Kind;

use super::calls::unverified;
use super::operators::machine;
use super::place::{Located, Place};
use super::{Body, Operand};
use crate::error::{Result, fail, unsupported};
use crate::formula::methods::option_method;
use crate::model::{Int, Struct, Ty, Value, integers};
use crate::syntax::name_of;

/// A method call whose receiver has been evaluated, and whose arguments have not.
pub(super) struct Call<'s> {
    pub syntax: &'s ExprMethodCall,
    pub name: String,
    /// The receiver's type, behind any references.
    pub ty: Ty,
    receiver: Located,
}

impl Body<'_, '_> {
    pub(super) fn method(&mut self, syntax: &ExprMethodCall) -> Result<Value> {
        let name = name_of(&syntax.method);
        if name == "collect" {
            return self.collect(syntax);
        }
        let receiver = self.locate(&syntax.receiver)?;
        if let Some(arguments) = &syntax.turbofish {
            return unsupported(arguments, format!("the method `{name}` with generic arguments"));
        }
        let ty = receiver.value().ty.referent().clone();
        let call = Call { syntax, name: name.clone(), ty: ty.clone(), receiver };
        let result = match &ty {
            Ty::Struct(def) => Some(self.struct_method(call, def)?),
            _ if name == "clone" && !ty.contains(&|part| matches!(part, Ty::Struct(_) | Ty::Slice(_))) => {
                Some(self.reading(call, ty.clone().shared(), &[])?.remove(0))
            }
            Ty::Option(_) => self.option_method(call)?,
            _ if ty.is_relation() => self.container_method(call)?,
            _ if ty.is_integer() => self.integer_method(call)?,
            _ if ty.entry().is_some() => self.array_method(call)?,
            _ => None,
        };
        let place = if ["iter", "iter_mut", "points"].contains(&name.as_str()) {
            " outside the head of a `for` loop"
        } else {
            ""
        };
        result.map_or_else(|| unsupported(&syntax.method, format!("the method `{name}` of `{ty}`{place}")), Ok)
    }

    /// The receiver and the arguments of a method that takes `this` as `self`.
    fn receive(&mut self, call: Call, this: &Ty, types: &[Ty]) -> Result<Vec<Operand>> {
        self.cx.check_method(&call.syntax.method, &call.receiver.value().ty, this)?;
        let receiver = match this {
            Ty::Mutable(_) => Operand::Borrow(self.borrow(&call.syntax.receiver, call.receiver.referent())?),
            _ => call.receiver.value().referent().into(),
        };
        let args: Vec<&Expr> = call.syntax.args.iter().collect();
        let mut operands = self.operands(Some(receiver), args.iter().copied(), types)?;
        let rest = operands.split_off(1);
        operands.extend(self.coerce_all(call.syntax, &args, rest, types)?);
        Ok(operands)
    }

    /// The values of the receiver and the arguments.
    pub(super) fn reading(&mut self, call: Call, this: Ty, types: &[Ty]) -> Result<Vec<Value>> {
        Ok(self.receive(call, &this, types)?.iter().map(Operand::value).collect())
    }

    /// The place of the receiver, which is taken as `&mut this`, and the values of the arguments.
    pub(super) fn changing(&mut self, call: Call, this: Ty, types: &[Ty]) -> Result<(Place, Vec<Value>)> {
        let at = call.syntax;
        match self.receive(call, &this.mutable(), types)?.split_first() {
            Some((Operand::Borrow(place), args)) => Ok((place.clone(), args.iter().map(Operand::value).collect())),
            _ => fail(&at.receiver, "expected a place"),
        }
    }

    fn struct_method(&mut self, call: Call, def: &Struct) -> Result<Value> {
        let syntax = call.syntax;
        let Some(handle) = self.cx.env.method(def, &call.name) else {
            if call.name == "clone" {
                return fail(
                    &syntax.method,
                    "`clone` of a struct runs code that is not verified; build a new one from its fields",
                );
            }
            return unverified(&syntax.method, &format!("{}::{}", def.name, call.name));
        };
        let contract = self.contract_of(&syntax.method, &handle)?;
        self.cx.check_visible(&syntax.method, def, &handle, None)?;
        self.runs_untested |= contract.runs_untested;
        let Some((this, rest)) = contract.parameters.split_first().filter(|(first, _)| first.name == "self") else {
            return fail(&syntax.method, "this function has no `self`; call it by its path");
        };
        let types: Vec<Ty> = rest.iter().map(|parameter| parameter.ty.clone()).collect();
        let operands = self.receive(call, &this.ty, &types)?;
        self.by_contract(syntax, &contract, &operands)
    }

    fn integer_method(&mut self, call: Call) -> Result<Option<Value>> {
        let (at, name, ty) = (call.syntax, call.name.clone(), call.ty.clone());
        let (this, types) = match name.as_str() {
            "cmp" => (ty.clone().shared(), vec![ty.clone().shared()]),
            "abs" | "unsigned_abs" if !machine(&ty).signed => return Ok(None),
            "abs" | "unsigned_abs" => (ty.clone(), Vec::new()),
            "pow" => (ty.clone(), vec![Ty::Int(Int { signed: false, ..Int::I32 })]),
            _ if at.args.len() == 1 => (ty.clone(), vec![ty.clone()]),
            _ => return Ok(None),
        };
        let values = self.reading(call, this, &types)?;
        let (a, b) = (values[0].term(), values[values.len() - 1].term());
        let term = match name.as_str() {
            "abs" => self.no_overflow(at, integers::abs(a), &ty),
            "pow" => match integers::pow(a, b) {
                Some(exact) => self.no_overflow(at, exact, &ty),
                None => return unsupported(&at.args, "an exponent that is not a small constant"),
            },
            "unsigned_abs" => {
                return Ok(Some(Value::new(Ty::Int(Int { signed: false, ..machine(&ty) }), integers::abs(a))));
            }
            "div_euclid" | "rem_euclid" => {
                self.divisible(at, a, b, &ty);
                integers::euclidean(if name == "div_euclid" { Op::Div } else { Op::Mod }, a, b, Term::int(0))
            }
            _ => return Ok(integers::total_method(&name, &self.cx.infer.resolve(&ty), a, b)),
        };
        Ok(Some(Value::new(ty, term)))
    }

    fn option_method(&mut self, call: Call) -> Result<Option<Value>> {
        let (at, name, ty) = (call.syntax, call.name.clone(), call.ty.clone());
        let Some(inner) = ty.parts().pop().cloned() else { return Ok(None) };
        let (this, types) = match name.as_str() {
            "is_some" | "is_none" => (ty.shared(), Vec::new()),
            "unwrap" | "copied" | "cloned" => (ty, Vec::new()),
            "unwrap_or" => (ty, vec![inner.clone()]),
            "expect" if matches!(at.args.first(), Some(Expr::Lit(_))) => {
                let mut unwrap = at.clone();
                unwrap.args.clear();
                return self.option_method(Call { syntax: &unwrap, name: "unwrap".to_owned(), ..call });
            }
            _ => return Ok(None),
        };
        let values = self.reading(call, this, &types)?;
        let (present, Some(payload)) = (values[0].term(), values[0].payload()) else { return Ok(None) };
        Ok(match (name.as_str(), inner, values.get(1)) {
            ("copied" | "cloned", Ty::Shared(ty), _) if !ty.contains(&|part| matches!(part, Ty::Struct(_))) => {
                Some(payload.typed(*ty).some_if(present))
            }
            ("unwrap_or", ty, Some(default)) => Some(Value {
                ty,
                leaves: payload.leaves.iter().zip(&default.leaves).map(|(&a, &b)| present.ite(a, b)).collect(),
            }),
            ("unwrap", ..) => {
                self.check(Kind::Unwrap, at, present);
                Some(payload)
            }
            _ => option_method(&name, present, payload),
        })
    }
}
