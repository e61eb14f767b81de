//! Calls of the [library](crate::library) in code.

use quote::ToTokens;
use syn::Expr;
use tarski_core::ir::{Stmt, Term};

use super::{Body, written};
use crate::error::{Result, fail, wrong_count};
use crate::library::{self, Calls, Input, Instance};
use crate::stream::{Operand, Stream};
use crate::types::{Trait, Ty, Value, scratch};

pub(super) enum Argument<'e> {
    Operand(Box<Operand>),
    Items(Box<Stream>),
    Closure(&'e Expr),
}

impl<'a> Body<'_, 'a> {
    /// Evaluates the arguments after the receiver, if there is one.
    pub(super) fn standard_arguments<'e>(
        &mut self,
        call: &Instance,
        at: &dyn ToTokens,
        receiver: Option<Operand>,
        args: &[&'e Expr],
    ) -> Result<(Option<Operand>, Vec<Argument<'e>>)> {
        let entry = call.entry.clone();
        if args.len() != entry.inputs.len() {
            return wrong_count(at, entry.inputs.len(), args.len());
        }
        // Closures come last, and making one has no effect.
        let count = entry.inputs.iter().take_while(|(_, input)| !matches!(input, Input::Closure(..))).count();
        let plain = |(_, input): &(String, Input)| match input {
            Input::Plain(ty) => call.ty(self.cx, at, ty),
            _ => Ok(Ty::Never),
        };
        let types = entry.inputs[..count].iter().map(plain).collect::<Result<Vec<_>>>()?;
        let has_receiver = receiver.is_some();
        let mut operands = self.operands(receiver, args[..count].iter().copied(), &types)?.into_iter();
        let receiver = has_receiver.then(|| operands.next()).flatten();
        let mut arguments = Vec::new();
        for ((operand, ty), arg) in operands.zip(types).zip(args) {
            arguments.push(match ty {
                Ty::Never if entry.name == "from" && matches!(operand.value().ty, Ty::Shared(_) | Ty::Mutable(_)) => {
                    let items = self.iterate(arg, operand.value().referent().shared().into())?;
                    Argument::Items(Box::new(items.dereferenced(self, arg, Some(Trait::Clone))?))
                }
                Ty::Never => Argument::Items(Box::new(self.iterate(arg, operand)?)),
                ty => Argument::Operand(Box::new(self.coerce(arg, operand, &ty)?)),
            });
        }
        arguments.extend(args[count..].iter().map(|&closure| Argument::Closure(closure)));
        Ok((receiver, arguments))
    }

    pub(super) fn standard_call(
        &mut self,
        mut call: Instance,
        at: &dyn ToTokens,
        receiver: Option<Operand>,
        arguments: Vec<Argument>,
    ) -> Result<Operand> {
        let entry = call.entry.clone();
        let closures = self.bind_arguments(&mut call, at, receiver, arguments)?;
        for (calls, closure) in entry.calls.iter().zip(closures) {
            let result = self.call_closure(&mut call, calls, closure)?;
            call.bind(&calls.name, result);
        }
        call.check_bounds(self.cx, at, true)?;
        self.allocates |= entry.allocates;
        let output = match (&entry.yields, &entry.output) {
            _ if entry.returns("Entry") => Ty::UNIT,
            (Some(ty), _) | (_, Some(ty)) => call.ty(self.cx, at, ty)?,
            _ => Ty::UNIT,
        };
        let result = if self.draft { self.blank(&call, &output) } else { self.perform(&mut call, at, &output)? };
        Ok(match (entry.returns("Entry"), call.places().pop(), call.get("key")) {
            (true, Some((_, map)), Some(key)) => Operand::Slot(map, key.clone()),
            _ => result,
        })
    }

    /// Names each argument, and returns the closures. What the call may change, or hand on, is copied first.
    fn bind_arguments<'e>(
        &mut self,
        call: &mut Instance,
        at: &dyn ToTokens,
        receiver: Option<Operand>,
        arguments: Vec<Argument<'e>>,
    ) -> Result<Vec<&'e Expr>> {
        let (entry, mut named, mut closures) = (call.entry.clone(), Vec::new(), Vec::new());
        for ((name, input), argument) in entry.inputs.iter().zip(arguments) {
            match (argument, input) {
                (Argument::Operand(operand), _) => named.push((name.as_str(), *operand)),
                (Argument::Closure(closure), _) => closures.push(closure),
                (Argument::Items(stream), Input::Items(item) | Input::Plain(item) | Input::Closure(_, item)) => {
                    let item = call.ty(self.cx, at, item)?;
                    named.push((name, self.items_of(at, *stream, &item, entry.name == "extend")?.into()));
                }
            }
        }
        let (receiver, key) = match receiver {
            Some(Operand::Slot(map, key)) => (Some(Operand::Borrow(map)), Some(("key", key.into()))),
            other => (other, None),
        };
        named.extend(key);
        let is_copied = !entry.is_pure() || entry.yields.is_some() || !closures.is_empty();
        let mut values = Value::tuple(named.iter().map(|(_, operand)| operand.value().referent()).collect());
        let mut this = receiver.as_ref().map(|receiver| receiver.value().referent());
        if is_copied {
            (values, this) = (self.freeze(&values), this.map(|this| self.freeze(&this)));
        }
        let all = receiver
            .map(|it| ("self", it))
            .zip(this)
            .into_iter()
            .chain(named.into_iter().zip(values.fields().into_iter().map(|it| it.1)));
        for ((name, operand), value) in all {
            call.bind(name, value);
            if let Operand::Borrow(place) = operand {
                call.lend(name, place);
            }
        }
        Ok(closures)
    }

    /// `extend` also takes references to what it adds.
    fn items_of(&mut self, at: &dyn ToTokens, stream: Stream, item: &Ty, may_copy: bool) -> Result<Value> {
        let found = self.cx.infer.resolve(&stream.item.value().ty);
        match (&found, item) {
            (Ty::Shared(_), _) if may_copy && self.cx.infer.is_open(item) => {}
            (Ty::Shared(copied), _) if may_copy && !matches!(item, Ty::Shared(_)) => {
                // For any other type, the user may have written this `impl`.
                self.cx.require(at, copied, Trait::Copy)?;
                self.cx.unify(at, copied, item)?;
            }
            _ => self.cx.unify(at, &found, item)?,
        }
        Ok(stream.collected(self, at)?.typed(self.cx.infer.resolve(item).vec()))
    }

    fn call_closure(&mut self, call: &mut Instance, calls: &Calls, closure: &Expr) -> Result<Value> {
        let entry = call.entry.clone();
        let Some((_, Input::Closure(inputs, output))) = entry.inputs.iter().find(|(name, _)| *name == calls.name)
        else {
            return fail(closure, "expected no closure");
        };
        let types = inputs.iter().map(|ty| call.ty(self.cx, closure, ty)).collect::<Result<Vec<_>>>()?;
        let output = call.ty(self.cx, closure, output)?;
        let value = if self.draft {
            let arguments = types.iter().map(|ty| self.blank_of(ty)).collect();
            self.inline_closure(closure, arguments, Some(&output))?
        } else if calls.indices.is_empty() {
            let test = calls.condition.as_ref().map(|it| call.value(self.cx, closure, it)).transpose()?;
            let arguments = call.arguments(self.cx, closure, calls, &types)?;
            let (mut body, value) = self.capture(|this| this.inline_closure(closure, arguments, Some(&output)))?;
            let slot = self.declare("value", &output);
            self.initialise(&slot, &Value::absent(&slot.ty));
            body.extend(slot.vars.iter().zip(&value.leaves).map(|(&var, &leaf)| Stmt::Assign(var, leaf)));
            self.emit(Stmt::If(test.map_or(Term::bool(true), |test| test.term()), body, Vec::new()));
            return Ok(slot.read());
        } else {
            return call.call_for_each(self, calls, closure, &types);
        };
        if value.ty != Ty::Never {
            self.coerce(closure, value.clone().into(), &output)?;
        }
        Ok(value)
    }

    fn perform(&mut self, call: &mut Instance, at: &dyn ToTokens, output: &Ty) -> Result<Operand> {
        let (entry, places) = (call.entry.clone(), call.places());
        let conditions = call.conditions(self.cx, at)?;
        self.check_all(at, conditions);
        for cost in call.costs(self.cx, at, self.meter.is_marking)? {
            self.spend(cost);
        }
        for (name, ty) in &entry.with {
            let ty = call.ty(self.cx, at, ty)?;
            call.bind(name, self.filler(name, &ty));
        }
        if let (true, Some((_, place)), Some(before)) = (entry.scrambles, places.first(), call.get("self").cloned()) {
            self.scramble(place);
            call.bind("before", before);
            call.bind("self", place.read());
        }
        for fact in &entry.ensures {
            let fact = call.value(self.cx, at, fact)?;
            self.emit(Stmt::Assume(fact.term()));
        }
        let result = if entry.returns("Entry") { Value::UNIT.into() } else { call.result(self.cx, at, Some(output))? };
        if let (true, true, Operand::Value(made)) = (entry.allocates, entry.becomes.is_empty(), &result) {
            self.allocated(made.clone());
        }
        if let (false, true, Operand::Value(made)) = (entry.with.is_empty(), entry.becomes.is_empty(), &result) {
            self.assume_keys(made);
        }

        // The new values are over the places themselves, so that a loop sees which lengths they keep.
        places.iter().for_each(|(name, place)| call.bind(name, place.read()));
        let start = self.out.len();
        for (name, formula) in &entry.becomes {
            let Some((_, place)) = places.iter().find(|(known, _)| known == name) else { continue };
            let value = call.operand(self.cx, at, formula, Some(&place.ty))?.value();
            if Term::free_vars(value.leaves.clone()).iter().any(|var| written(&self.out[start..]).contains(var)) {
                return fail(at, "the two arguments lie in one collection, which is not supported; `take` one first");
            }
            let value = if entry.allocates && value.ty.listed().is_some() { self.allocated(value) } else { value };
            self.write(place, &value);
            if !entry.with.is_empty() {
                self.assume_keys(&place.read());
            }
        }
        Ok(result)
    }

    /// A set or a map whose order is new lists no key twice, as ever.
    fn assume_keys(&mut self, value: &Value) {
        if matches!(value.ty, Ty::Standard(kind, _) if kind.has_keys()) {
            self.assume_real(value);
        }
    }

    /// A draft needs only the type of the result.
    fn blank(&mut self, call: &Instance, output: &Ty) -> Operand {
        let item = self.blank_of(output);
        match call.entry.yields {
            Some(_) => {
                Stream::listed(scratch(tarski_core::ir::Type::INDEX), Term::int(0), item, call.entry.iterator_type())
                    .into()
            }
            None => item,
        }
    }

    fn blank_of(&mut self, ty: &Ty) -> Operand {
        match self.cx.infer.resolve(ty) {
            ty if !ty.has_borrow() => self.declare("blank", &ty).read().into(),
            Ty::Mutable(referent) => Operand::Borrow(self.declare("blank", &referent)),
            Ty::Option(payload) => Operand::Optional(Term::bool(true), Box::new(self.blank_of(&payload))),
            ty => Operand::Tuple(ty.parts().into_iter().map(|part| self.blank_of(part)).collect()),
        }
    }

    /// What `into_iter` gives.
    pub(super) fn iterate(&mut self, at: &Expr, operand: Operand) -> Result<Stream> {
        let ty = self.cx.infer.resolve(&operand.value().ty);
        if let Some(stream) = self.items_of_bound(at, &operand)? {
            return Ok(stream);
        }
        let (name, operand) = match (operand, &ty) {
            (Operand::Stream(stream), _) => return Ok(*stream),
            (operand, Ty::Mutable(_)) => ("iter_mut", operand),
            (operand, Ty::Shared(_)) => ("iter", operand),
            (operand, _) => ("into_iter", operand),
        };
        let found = library::method(self.cx, name, &ty);
        let items = found.map(|(call, _)| self.standard_call(call, at, Some(operand), Vec::new())).transpose()?;
        match items {
            Some(Operand::Stream(stream)) => Ok(*stream),
            _ => {
                let known = "a range, a collection of the standard library, `set.iter()` or `p.points()`";
                fail(at, format!("`{ty}` has no items that are modelled; run over {known}{}", ty.remark()))
            }
        }
    }
}
