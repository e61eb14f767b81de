//! Calls by name of the functions that a verified `impl` of a trait gives a type.

use proc_macro2::Ident;
use quote::{ToTokens, quote};
use syn::{Expr, ExprMethodCall};

use super::Body;
use super::generic::Choice;
use super::parameters::Named;
use super::place::Located;
use crate::error::{Result, fail};
use crate::model::Provided;
use crate::names::{Meaning, Namespace};
use crate::stream::Operand;
use crate::syntax::name_of;
use crate::types::{Bound, StdTrait, Ty, Value, integers};

impl Body<'_, '_> {
    /// The one among some functions whose trait has the types of these arguments as its own.
    fn single(&mut self, name: &Ident, mut found: Vec<Provided>, args: &[&Expr]) -> Result<Provided> {
        if found.len() > 1 {
            let (claims, attempted) = (self.claims, self.attempted.clone());
            let (_, operands) =
                self.capture(|this| this.framed(|this| this.operands(None, args.iter().copied(), &[])))?;
            (self.claims, self.attempted) = (claims, attempted);
            found.retain(|it| self.takes(&it.by.bound, &operands));
        }
        match (found.pop(), found.is_empty()) {
            (Some(only), true) => Ok(only),
            _ => fail(name, format!("cannot tell which verified `impl` of a trait has this `{name}`; write the types")),
        }
    }

    pub(super) fn takes(&self, bound: &Bound, operands: &[Operand]) -> bool {
        let own = bound.arguments.first().unwrap_or(&bound.subject);
        operands.last().is_none_or(|it| self.cx.infer.may_agree(own, &it.value().ty))
    }

    /// A call by name of a function that a verified `impl` gives a type.
    pub(super) fn call_provided(
        &mut self,
        at: &dyn ToTokens,
        named: Named,
        ty: &Ty,
        receiver: Option<(&ExprMethodCall, Located)>,
        args: &[&Expr],
    ) -> Result<Operand> {
        let name = named.name;
        let Provided { function, by, .. } = self.single(name, self.cx.provided(ty, &name_of(name)), args)?;
        let mut choice = self.choose(name, function, Some(ty), Some(&by.bound), named.arguments)?;
        choice.by = Some(by.clone());
        self.call_through(at, named, &choice, &by.bound, receiver, args)
    }

    /// Makes the call, and has rustc confirm that the name leads to the trait of `bound`.
    pub(super) fn call_through(
        &mut self,
        at: &dyn ToTokens,
        Named { name, is_qualified, .. }: Named,
        choice: &Choice,
        bound: &Bound,
        receiver: Option<(&ExprMethodCall, Located)>,
        args: &[&Expr],
    ) -> Result<Operand> {
        let receiver = receiver.map(|(call, receiver)| self.receiver_for(call, receiver, choice)).transpose()?;
        let result = self.invoke(at, choice, receiver, args)?;
        let bound = bound.map(&|ty| self.cx.infer.resolve(ty));
        let (real, ty) = (self.qualified(name, &bound)?, self.cx.confirm.spelt(&bound.subject));
        if choice.contract.generics.variables.iter().all(|it| it.is_outer) {
            let types = self.chosen_types(choice);
            self.cx.name_structs(name.span(), &Ty::Tuple(types.clone()));
            let written = if is_qualified { real.clone() } else { quote!(<#ty>::#name) };
            self.cx.confirm.signature(name.span(), written, Some(real), &types);
            return Ok(result);
        }
        // rustc gives a generic method no type before it is called. Beside a trait in scope, any other is ambiguous.
        let tree = &self.cx.env.registry.tree;
        let is_alone = match (&bound.subject, self.cx.trait_source(&bound.of), self.cx.scope) {
            (Ty::Generic(_), ..) => true,
            (Ty::Struct(def), Some((id, source)), Some(scope)) => {
                let is_in_scope = self.cx.env.registry.resolve(scope, &source.ident.clone().into(), Namespace::Type)
                    == Meaning::Decl(id);
                is_in_scope && tree.identified(&def.name, &def.id).is_some_and(|own| !tree.may_be_hidden(own))
            }
            _ => false,
        };
        match self.cx.trait_path(&bound.of).filter(|_| is_alone && bound.arguments.is_empty()) {
            Some(of) => self.cx.confirm.implements(name.span(), &bound.subject, of),
            None => {
                return fail(
                    name,
                    "rustc cannot confirm which generic method this is; call it from a generic function",
                );
            }
        }
        Ok(result)
    }

    /// `value.into()`, by a verified `impl From` for the type that its result turns out to have.
    pub(super) fn converted(&mut self, call: &ExprMethodCall, value: Value, expected: Option<&Ty>) -> Result<Operand> {
        let ty = self.cx.infer.any();
        self.cx.infer.suggest(&ty, expected);
        let (ty, span) = (self.cx.infer.resolve(&ty), call.method.span());
        if self.cx.infer.is_open(&ty) {
            self.chosen.push((span, ty.clone()));
            return Ok(self.arbitrary("converted", &ty).into());
        }
        self.cx.name_structs(span, &Ty::Tuple(vec![value.ty.clone(), ty.clone()]));
        let (from, to) = (self.cx.confirm.spelt(&value.ty), self.cx.confirm.spelt(&ty));
        let (name, real) = (&call.method, quote!(<#from as ::core::convert::Into<#to>>::into));
        self.cx.confirm.signature(span, quote!(<#from>::#name), Some(real), &[value.ty.clone(), ty.clone()]);
        let converted = match (&value.ty, &ty) {
            (from, to) if from == to => Some(value.clone().into()),
            (Ty::Int(_) | Ty::Bool | Ty::Char, Ty::Int(int)) => integers::cast(&value, *int).map(Operand::Value),
            _ => self.overloaded(call, StdTrait::From, "from", &ty, &[&call.receiver], &[value.clone().into()])?,
        };
        let remedy = "that needs a `#[verified] impl From`";
        converted.map_or_else(|| fail(name, format!("`{}` does not convert into `{ty}` here; {remedy}", value.ty)), Ok)
    }
}
