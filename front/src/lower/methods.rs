//! Method calls: which function a receiver and a name lead to.

use quote::quote;
use syn::{Expr, ExprMethodCall};
use tarski_core::obligation::Kind;

use super::Body;
use super::calls::unverified;
use super::generic::Choice;
use super::place::Located;
use crate::error::{Result, all, fail, unsupported};
use crate::library::{self, Instance};
use crate::model::{Handle, Provider};
use crate::stream::{Operand, Stream};
use crate::syntax::{as_path, name_of, types_in};
use crate::types::{Bound, Place, Struct, Trait, Ty, Value};

/// A method call whose receiver has been evaluated, and whose arguments have not.
pub(super) struct Call<'s> {
    pub syntax: &'s ExprMethodCall,
    pub name: String,
    /// The receiver's type, behind any references.
    pub ty: Ty,
    receiver: Located,
}

impl Body<'_, '_> {
    pub(super) fn method(&mut self, syntax: &ExprMethodCall, expected: Option<&Ty>) -> Result<Operand> {
        let receiver = self.locate(&syntax.receiver)?;
        self.method_of(receiver, syntax, expected)
    }

    pub(super) fn method_of(
        &mut self,
        receiver: Located,
        syntax: &ExprMethodCall,
        expected: Option<&Ty>,
    ) -> Result<Operand> {
        let (name, whole) = (name_of(&syntax.method), receiver.value().ty);
        let ty = whole.referent().clone();
        let missing = |ty: &Ty| {
            let place = if ty.is_relation() && ["iter", "points"].contains(&name.as_str()) {
                " outside the head of a `for` loop"
            } else {
                ""
            };
            match ty.remark() {
                remark if remark.is_empty() => {
                    unsupported(&syntax.method, format!("the method `{name}` of `{ty}`{place}"))
                }
                remark => fail(&syntax.method, format!("the method `{name}` of `{ty}` is not supported{remark}")),
            }
        };
        self.cx.check_reached(&syntax.method, &ty, &name)?;
        if name == "clone" || name == "to_owned" {
            self.check_cloned(&syntax.method, &self.cx.infer.resolve(&whole))?;
        }
        let (args, named) = (
            Vec::from_iter(&syntax.args),
            super::parameters::Named {
                name: &syntax.method,
                arguments: syntax.turbofish.as_ref(),
                is_qualified: false,
            },
        );
        if let Some(member) = self.member_of_bound(&syntax.method, &ty)? {
            return self.call_member(syntax, named, member, Some((syntax, receiver)), &args);
        }
        if let Some(result) = self.iterator_of_bound(syntax, &receiver, expected)? {
            return Ok(result);
        }
        let is_inherent = matches!(&ty, Ty::Struct(def) if self.cx.env.method(def, &name).is_some());
        let mut owners = [Some(ty.clone()), ty.as_slice()].into_iter().flatten().filter(|_| !is_inherent);
        if let Some(owner) = owners.find(|owner| self.is_provided(owner, &name)) {
            return self.call_provided(syntax, named, &owner, Some((syntax, receiver)), &args);
        }
        let receiver = match receiver {
            Located::Temporary(Operand::Stream(stream)) => return self.stream_method(*stream, syntax, expected),
            Located::Temporary(Operand::Slot(map, key)) => {
                let Some(instance) = library::entry_method(self.cx, &name, &map.ty) else {
                    return unsupported(&syntax.method, format!("the method `{name}` of an entry"));
                };
                return self.standard_method(instance, syntax, Operand::Slot(map, key));
            }
            Located::Temporary(Operand::Optional(is_some, payload)) if name == "unwrap" || name == "expect" => {
                let mut operands = self.operands(
                    Some(Operand::Tuple(vec![Value::bool(is_some).into(), *payload])),
                    &syntax.args,
                    &[],
                )?;
                let Operand::Tuple(mut parts) = operands.swap_remove(0) else { return missing(&ty) };
                self.check(Kind::Unwrap, syntax, parts[0].value().term());
                return Ok(parts.swap_remove(1));
            }
            Located::Place(_) | Located::Temporary(Operand::Value(_))
                if name == "into" && args.is_empty() && !is_inherent =>
            {
                return self.converted(syntax, receiver.value(), expected);
            }
            other if name == "into_iter" && matches!(whole, Ty::Shared(_) | Ty::Mutable(_)) => {
                self.cx.check_provider(&syntax.method, &Ty::UNIT, Provider::IntoIterator)?;
                return self.iterate(&syntax.receiver, other.operand()).map(Operand::from);
            }
            other => other,
        };
        let call = Call { syntax, name: name.clone(), ty: ty.clone(), receiver };
        let found = library::method(self.cx, &name, &whole);
        match (&ty, found) {
            (Ty::Struct(def), _) if let Some(handle) = self.cx.env.method(def, &name) => {
                self.struct_method(call, def, handle)
            }
            (_, Some((instance, this))) => {
                if let Some(provider) = instance.entry.provider {
                    self.cx.check_provider(&syntax.method, &this, provider)?;
                }
                let receiver = self.receiver(syntax, call.receiver, &this, instance.entry.takes_self_by_value())?;
                self.standard_method(instance, syntax, receiver)
            }
            (Ty::Struct(def), None) => unverified(&syntax.method, &format!("{}::{name}", def.name)),
            _ if ty.is_relation() && syntax.turbofish.is_none() => {
                self.container_method(call)?.map_or_else(|| missing(&ty), |it| Ok(it.into()))
            }
            _ => missing(&ty),
        }
    }

    /// Of a `&T` without that bound, `clone` copies the reference. Read again for some type, it would clone the value.
    fn check_cloned(&self, at: &syn::Ident, receiver: &Ty) -> Result<()> {
        let is_read_again = self.cx.env.registry[self.id].notes.inline || self.contract.result.has_borrow();
        let is_bare = |ty: &Ty| matches!(ty, Ty::Generic(own) if !own.has(Trait::Clone));
        if is_read_again && !self.cx.env.is_applied && matches!(receiver, Ty::Shared(to) if is_bare(to)) {
            return fail(at, format!("this `{at}` only copies a reference; leave it out"));
        }
        self.cx.check_cloned(at, receiver)
    }

    fn standard_method(
        &mut self,
        mut instance: Instance,
        syntax: &ExprMethodCall,
        receiver: Operand,
    ) -> Result<Operand> {
        let written = all(syntax.turbofish.iter().flat_map(types_in).map(|ty| self.cx.written(ty)))?;
        instance.choose_generics(self.cx, written);
        let (receiver, arguments) =
            self.standard_arguments(&instance, syntax, Some(receiver), &Vec::from_iter(&syntax.args))?;
        self.standard_call(instance, syntax, receiver, arguments)
    }

    fn stream_method(&mut self, stream: Stream, syntax: &ExprMethodCall, expected: Option<&Ty>) -> Result<Operand> {
        let (at, name) = (&syntax.method, name_of(&syntax.method));
        let Some(entry) = library::iterator_method(self.cx, &name, stream.is_range()) else {
            return unsupported(at, format!("the method `{name}` of an iterator"));
        };
        if let Some(provider) = entry.provider {
            self.cx.check_provider(at, &Ty::UNIT, provider)?;
        }
        if !entry.takes_self_by_value() {
            let (open, closed) = (&stream.ty.open, &stream.ty.closed);
            self.cx.confirm.unanswered_for_any(at, open.clone(), closed.clone());
            if entry.changes_self() {
                self.cx.confirm.unanswered_for_any(at, quote!(&#open), quote!(&#closed));
            }
        }
        // Only a temporary cannot be asked again for what is left of it.
        let is_temporary = matches!(crate::syntax::peel(&syntax.receiver), Expr::MethodCall(_) | Expr::Range(_));
        if entry.changes_self() && !is_temporary {
            let what = as_path(&syntax.receiver).map_or("this iterator", |_| "an iterator in a variable");
            return fail(
                at,
                format!("`{name}` changes {what}, which is not supported; call it at the end of the chain"),
            );
        }
        if ["sum", "product"].contains(&name.as_str())
            && syntax.turbofish.is_none()
            && !matches!(expected, Some(Ty::Int(_)))
        {
            self.open_call = Some(at.span());
        }
        match name.as_str() {
            "collect" => self.collect(syntax, stream, expected).map(Operand::Value),
            "for_each" => self.for_each(syntax, stream).map(Operand::Value),
            _ => stream.method(self, syntax, entry.inputs.len(), entry.iterator_type()),
        }
    }

    /// The receiver of a method that takes `this` as `self`.
    pub(super) fn receiver(
        &mut self,
        call: &ExprMethodCall,
        receiver: Located,
        this: &Ty,
        is_by_value: bool,
    ) -> Result<Operand> {
        self.cx.check_method(&call.method, &receiver.value().ty, this)?;
        Ok(match (this, receiver) {
            (Ty::Mutable(referent), receiver) if !is_by_value => {
                Operand::Borrow(self.borrow(&call.receiver, receiver.referent())?.typed((**referent).clone()))
            }
            (_, receiver) => receiver.value().typed(this.clone()).into(),
        })
    }

    /// The receiver and the arguments of a method that is not the standard library's.
    fn receive(&mut self, call: Call, this: &Ty, types: &[Ty]) -> Result<Vec<Operand>> {
        let (syntax, args) = (call.syntax, Vec::from_iter(&call.syntax.args));
        if let Some(arguments) = &syntax.turbofish {
            return unsupported(arguments, format!("the method `{}` with generic arguments", call.name));
        } else if call.ty.is_relation() {
            self.cx.confirm.own_method(&syntax.method, &call.ty);
        }
        let receiver = self.receiver(syntax, call.receiver, this, false)?;
        let mut operands = self.operands(Some(receiver), args.iter().copied(), types)?;
        let rest = operands.split_off(1);
        operands.extend(self.coerce_all(syntax, &args, rest, types)?);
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

    fn struct_method(&mut self, call: Call, def: &Struct, handle: Handle) -> Result<Operand> {
        let syntax = call.syntax;
        let choice = self.choose(&syntax.method, handle.clone(), Some(&call.ty), None, syntax.turbofish.as_ref())?;
        self.cx.check_visible(&syntax.method, def, &handle, None)?;
        let receiver = self.receiver_for(syntax, call.receiver, &choice)?;
        self.invoke(syntax, &choice, Some(receiver), &Vec::from_iter(&syntax.args))
    }

    pub(super) fn receiver_for(
        &mut self,
        call: &ExprMethodCall,
        receiver: Located,
        choice: &Choice,
    ) -> Result<Operand> {
        let Some(this) = choice.contract.parameters.first().filter(|first| first.name == "self") else {
            return fail(&call.method, "this function has no `self`; call it by its path");
        };
        let mut receiver = receiver;
        if let Located::Place(Place { ty, .. }) | Located::Temporary(Operand::Value(Value { ty, .. })) = &mut receiver {
            *ty = self.cx.infer.resolve(ty);
        }
        self.receiver(call, receiver, &self.chosen_type(choice, &this.ty), false)
    }

    /// A method of `Iterator`, or `into_iter`, on a type parameter with such a bound.
    fn iterator_of_bound(
        &mut self,
        call: &ExprMethodCall,
        receiver: &Located,
        expected: Option<&Ty>,
    ) -> Result<Option<Operand>> {
        let (value, name) = (receiver.value(), name_of(&call.method));
        let is_apt = |it: &Bound| if name == "into_iter" { it.of.has_items() } else { it.of.is_iterator() };
        let is_known = matches!(value.ty, Ty::Generic(_)) && self.cx.env.generics.bounds_of(&value.ty).any(is_apt);
        if !is_known || library::iterator_method(self.cx, &name, false).is_none() {
            return Ok(None);
        }
        let of = if name == "into_iter" { quote!(IntoIterator) } else { quote!(Iterator) };
        self.cx.confirm.implements(call.method.span(), &value.ty, quote!(::core::iter::#of));
        let stream = self.iterate(&call.receiver, value.into())?;
        self.stream_method(stream, call, expected).map(Some)
    }
}
