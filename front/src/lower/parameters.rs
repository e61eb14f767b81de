//! What code does with a value of a type parameter, beyond the laws: it calls the methods that the bounds give.
//!
//! One without a contract gives any result, and may change whatever it is lent in any way.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Expr, ExprCall, FnArg, Path, ReceiverKind, ReturnType, TraitItem};

use super::Body;
use super::lending::as_borrows;
use super::place::Located;
use super::reached::Goal;
use crate::error::{Result, fail};
use crate::model::Handle;
use crate::stream::{Operand, Stream};
use crate::syntax::{UNWRITTEN, last_name, name_of, prefix, quoting};
use crate::types::{Bound, Cost, Opaque, Standard, StdTrait, Trait, TraitName, Ty, Use, Value, assumed_to};

/// How a call names a function of a trait.
#[derive(Clone, Copy)]
pub(super) struct Named<'s> {
    pub name: &'s Ident,
    pub arguments: Option<&'s syn::AngleBracketedGenericArguments>,
    /// It names the trait too, and rustc confirms that.
    pub is_qualified: bool,
}

/// A function that a bound gives.
pub(super) enum Member {
    /// Of a trait under `#[verified]`.
    Declared(Handle, Bound),
    /// The types of its parameters and then of its result, and whether the first is `self`.
    Unknown(Bound, Vec<Ty>, bool),
}

impl Body<'_, '_> {
    /// The function of this name that a bound gives a type parameter, unless that is a law.
    pub(super) fn member_of_bound(&mut self, name: &Ident, ty: &Ty) -> Result<Option<Member>> {
        let (Ty::Generic(_), text) = (ty, name_of(name)) else { return Ok(None) };
        let Some((bound, TraitItem::Fn(source))) = self.cx.bound_with(ty, &text) else {
            return Ok(self.cx.env.generics.bounds_of(ty).find_map(|bound| self.standard_member(bound, &text)));
        };
        if let Some(function) = self.cx.declared_in(&bound.of, &text) {
            return Ok(Some(Member::Declared(function, bound)));
        }
        let sig = &source.sig;
        if sig.generics.type_params().next().is_some()
            || sig.generics.const_params().next().is_some()
            || !matches!(sig.safety, syn::Safety::Default)
        {
            return fail(
                name,
                format!("`{}::{name}` is generic or `unsafe`; put `#[verified]` on its trait", bound.of),
            );
        }
        let receiver = |it: &syn::Receiver| match &it.kind {
            ReceiverKind::Value => syn::parse_quote!(Self),
            ReceiverKind::Reference(_, _, None) => syn::parse_quote!(&Self),
            ReceiverKind::Reference(..) => syn::parse_quote!(&mut Self),
            _ => syn::parse_quote!(_),
        };
        let input = |input: &FnArg| match input {
            FnArg::Receiver(it) => receiver(it),
            FnArg::Typed(it) => (*it.ty).clone(),
        };
        let output = if let ReturnType::Type(_, ty) = &sig.output { (**ty).clone() } else { syn::parse_quote!(()) };
        let types = self.read_in_trait(name, &bound, sig.inputs.iter().map(input).chain([output]).collect())?;
        Ok(Some(Member::Unknown(bound, types, sig.receiver().is_some())))
    }

    fn read_in_trait(&mut self, name: &Ident, bound: &Bound, types: Vec<syn::Type>) -> Result<Vec<Ty>> {
        let Some((id, source)) = self.cx.trait_source(&bound.of) else { return Ok(Vec::new()) };
        let names = source.generics.type_params().map(|it| name_of(&it.ident));
        let mut given =
            Vec::from_iter(names.zip(bound.arguments.iter().cloned().chain(std::iter::repeat(bound.subject.clone()))));
        given.push(("Self".to_owned(), bound.subject.clone()));
        let was_lenient = std::mem::replace(&mut self.cx.is_lenient, true);
        let read = self.cx.read(&name.clone().into(), id, |cx| {
            cx.generics = given;
            types.iter().map(|ty| cx.written(ty)).collect::<Result<Vec<_>>>()
        });
        self.cx.is_lenient = was_lenient;
        match read? {
            types if types.iter().any(Ty::is_vague) => fail(name, "the signature of this function is not modelled"),
            types => Ok(types),
        }
    }

    fn standard_member(&self, bound: &Bound, name: &str) -> Option<Member> {
        let (TraitName::Standard(of), own, argument) =
            (&bound.of, bound.subject.clone(), bound.arguments.first().cloned())
        else {
            return None;
        };
        let (types, is_method) = match (of, name) {
            (StdTrait::Default, "default") => (vec![own], false),
            (StdTrait::From, "from") => (vec![argument?, own], false),
            (StdTrait::Into, "into") => (vec![own, argument?], true),
            (StdTrait::AsRef, "as_ref") | (StdTrait::Borrow, "borrow") => {
                (vec![own.shared(), argument?.shared()], true)
            }
            (StdTrait::RangeBounds, "start_bound" | "end_bound") => {
                (vec![own.shared(), Ty::Standard(Standard::Bound, vec![argument?.shared()])], true)
            }
            (StdTrait::Display, "to_string") => (vec![own.shared(), Opaque::standard("String")], true),
            (StdTrait::PartialOrd | StdTrait::Ord, "partial_cmp") if argument.is_none() => {
                (vec![own.clone().shared(), own.shared(), Ty::Ordering.option()], true)
            }
            (_, "next") if bound.of.is_iterator() => {
                (vec![own.clone().mutable(), self.cx.project(&own, "Item")?.option()], true)
            }
            _ => return None,
        };
        Some(Member::Unknown(bound.clone(), types, is_method))
    }

    /// The path of a function of a trait for one type.
    pub(super) fn qualified(&mut self, name: &Ident, bound: &Bound) -> Result<TokenStream> {
        self.cx.name_structs(
            name.span(),
            &Ty::Tuple([&bound.subject].into_iter().chain(&bound.arguments).cloned().collect()),
        );
        let Some(of) = self.cx.trait_path(&bound.of) else {
            return fail(name, format!("`{}` cannot be named here", bound.of));
        };
        let (ty, arguments) =
            (self.cx.confirm.spelt(&bound.subject), bound.arguments.iter().map(|it| self.cx.confirm.spelt(it)));
        Ok(quote!(<#ty as #of<#(#arguments),*>>::#name))
    }

    /// A call of a function that a bound gives.
    pub(super) fn call_member(
        &mut self,
        at: &dyn ToTokens,
        named @ Named { name, .. }: Named,
        member: Member,
        receiver: Option<(&syn::ExprMethodCall, Located)>,
        args: &[&Expr],
    ) -> Result<Operand> {
        let (Member::Declared(_, bound) | Member::Unknown(bound, ..)) = &member;
        self.note_reached(at, Goal::Trait(bound.clone()));
        let (bound, types, is_method) = match member {
            Member::Declared(handle, bound) => {
                let choice = self.choose(name, handle.clone(), Some(&bound.subject), Some(&bound), named.arguments)?;
                let is_agreed = self.cx.marks(&handle).has_contract();
                self.use_bound(&bound, &name_of(name), (!is_agreed).then(|| format!("{}::{name}", bound.subject)));
                return self.call_through(at, named, &choice, &bound, receiver, args);
            }
            Member::Unknown(bound, types, is_method) => (bound, types, is_method),
        };
        let ((result, inputs), ty) =
            (types.split_last().unwrap_or((&Ty::Broken, &[])), self.cx.confirm.spelt(&bound.subject));
        let (receiver, inputs) = match (receiver, inputs.split_first().filter(|_| is_method)) {
            (Some((call, receiver)), Some((this, rest))) => (Some(self.receiver(call, receiver, this, false)?), rest),
            (Some(_), None) => return fail(name, "this function has no `self`; call it by its path"),
            (None, _) => (None, inputs),
        };
        let first = usize::from(receiver.is_some());
        let mut operands = self.operands(receiver, args.iter().copied(), inputs)?;
        let rest = operands.split_off(first);
        operands.extend(self.coerce_all(at, args, rest, inputs)?);
        self.cx.name_structs(name.span(), &Ty::Tuple(types.clone()));
        let written = if named.is_qualified { self.qualified(name, &bound)? } else { quote!(<#ty>::#name) };
        self.cx.confirm.signature(name.span(), written, None, &types);
        self.use_bound(&bound, &name_of(name), Some(format!("{}::{name}", bound.subject)));
        self.any_result(at, &operands, result)
    }

    /// `code` is what a report calls the method, if that has no contract.
    pub(super) fn use_bound(&mut self, bound: &Bound, method: &str, code: Option<String>) {
        let assumption = code.map(|code| assumed_to("return", code));
        self.note_use(Use { bound: bound.clone(), method: method.to_owned(), assumption });
    }

    /// Code without a contract runs on these operands. Like any other, it keeps the invariants of structs.
    pub(super) fn any_result(&mut self, at: &dyn ToTokens, operands: &[Operand], result: &Ty) -> Result<Operand> {
        let values = Vec::from_iter(operands.iter().map(Operand::value));
        if result.has_borrow() || values.iter().map(|it| &it.ty).chain([result]).any(|ty| ty.contains(&Ty::is_relation))
        {
            let what = "takes no `Point`, `Set`, `Map` or `Rel`, and returns none of these and no `&mut`";
            return fail(at, format!("a function without a contract {what}"));
        }
        values.iter().try_for_each(|value| self.check_invariants(at, value, None))?;
        for operand in operands {
            if let Operand::Borrow(place) = operand {
                self.scramble(place);
                self.assume_invariants(&place.read())?;
            }
        }
        self.cx.check_invariants_keep_meaning(at, result)?;
        let value = self.arbitrary("returned", result);
        self.assume_invariants(&value)?;
        self.allocates = true;
        self.spend(Cost::any());
        Ok(as_borrows(&value))
    }

    /// A call of a value whose type has a bound `Fn`, `FnMut` or `FnOnce`.
    pub(super) fn call_value(&mut self, call: &ExprCall) -> Result<Operand> {
        let ty = self.locate(&call.func)?.value().ty.referent().clone();
        let found = self.cx.env.generics.bounds_of(&ty).find(|it| it.of.is_callable()).cloned();
        let Some(bound) = found.filter(|_| matches!(ty, Ty::Generic(_))) else {
            let remedy = "call a function, a closure that a `let` names, or a parameter with a bound `Fn`";
            return fail(&call.func, format!("a `{ty}` cannot be called in verified code; {remedy}"));
        };
        let output = bound.binding("Output").cloned().unwrap_or(Ty::UNIT);
        let operands = self.arguments(call, &Vec::from_iter(&call.args), &bound.arguments)?;
        let (span, types) = (call.func.span(), [bound.arguments.clone(), vec![output.clone()]].concat());
        self.cx.name_structs(span, &Ty::Tuple(types.clone()));
        let function = self.cx.confirm.example(&ty.clone().mutable(), span);
        let function = if bound.of.is(&[StdTrait::FnOnce]) { self.cx.confirm.example(&ty, span) } else { function };
        self.cx.confirm.signature(span, function, None, &types);
        self.use_bound(&bound, "call", Some(quoting::text(&call.func)));
        self.any_result(call, &operands, &output)
    }

    /// `T::NAME`, if a bound gives a type parameter that constant. It is any value.
    pub(super) fn constant_of_bound(&mut self, path: &Path) -> Result<Option<Value>> {
        let (Some(ty), Some(last)) = (prefix(path).and_then(|it| self.cx.generic(&it)), path.segments.last()) else {
            return Ok(None);
        };
        let Some((bound, TraitItem::Const(source))) = self.cx.bound_with(&ty, &last_name(path)) else {
            return Ok(None);
        };
        self.cx.check_unhidden(path, &ty, &last_name(path))?;
        let Some(own) = self.read_in_trait(&last.ident, &bound, vec![source.ty])?.pop() else { return Ok(None) };
        self.cx.confirm.yields(path.span(), path.to_token_stream(), &own);
        Ok(Some(self.any_result(path, &[], &own)?.value()))
    }

    /// What `Default` gives. Of a type parameter, that is any value.
    pub(super) fn default_value(&mut self, at: &dyn ToTokens, ty: &Ty) -> Result<Value> {
        let ty = self.cx.infer.resolve(ty);
        let bound = self.cx.env.generics.bounds_of(&ty).find(|it| it.of.is(&[StdTrait::Default])).cloned();
        if let (Some(bound), Ty::Generic(_)) = (bound, &ty) {
            self.use_bound(&bound, "default", Some(format!("{ty}::default")));
            return Ok(self.any_result(at, &[], &ty)?.value());
        } else if let Some(value) = self.overloaded(at, StdTrait::Default, "default", &ty, &[], &[])? {
            return Ok(value.value());
        }
        self.cx.require(at, &ty, Trait::Default)?;
        Ok(Value::default_of(&ty))
    }

    /// The items of a type parameter are any, and finitely many.
    pub(super) fn items_of_bound(&mut self, at: &Expr, operand: &Operand) -> Result<Option<Stream>> {
        let whole = self.cx.infer.resolve(&operand.value().ty);
        let (ty, is_lent) = if let Ty::Mutable(ty) = &whole { (&**ty, true) } else { (&whole, false) };
        let is_apt = |it: &&Bound| if is_lent { it.of.is_iterator() } else { it.of.has_items() };
        let bounds = Vec::from_iter(self.cx.env.generics.bounds_of(ty).filter(is_apt).cloned());
        let is_given = matches!(ty, Ty::Generic(_)) && !bounds.is_empty();
        let Some(item) = self.cx.project(ty, "Item").filter(|_| is_given) else { return Ok(None) };
        let (span, list): (Span, _) = (at.span(), item.clone().vec());
        self.cx.check_shape(at, &list)?;
        self.cx.name_structs(span, &item);
        let example = self.cx.confirm.example(&whole, span);
        self.cx.confirm.yields(span, quote_spanned!(span=> ::tarski::__private::item_of(#example)), &item);
        let assumption = Some(assumed_to("end", ty.parameter().unwrap_or_default().trim_start_matches(UNWRITTEN)));
        // A chain may call the methods of each of them, as `rev` calls `next_back`.
        for bound in bounds {
            self.note_use(Use { bound, method: "next".to_owned(), assumption: assumption.clone() });
        }
        // No memory holds them, so there may be as many as a `usize` counts.
        self.cx.has_weightless = true;
        let items = self.any_result(at, std::slice::from_ref(operand), &list)?;
        self.iterate(at, items).map(Some)
    }
}
