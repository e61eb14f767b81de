//! Calls of Tarski's and the standard library's functions by their paths.

use quote::quote;
use syn::{Expr, ExprCall, Path};

use super::Body;
use super::expr::storable;
use crate::error::{Result, fail};
use crate::formula::operators::ranked;
use crate::library;
use crate::model::Provider;
use crate::model::confirm::bare;
use crate::stream::Operand;
use crate::syntax::{last_name, prefix};
use crate::types::{Opaque, Standard, Trait, Ty, Value, integers};

impl Body<'_, '_> {
    /// `None` if the path names no such function. `owner` is the type in it, if it has one.
    pub(super) fn library(
        &mut self,
        call: &ExprCall,
        path: &Path,
        owner: Option<Ty>,
        expected: Option<&Ty>,
    ) -> Result<Option<Value>> {
        let (args, Some(last)) = (Vec::from_iter(&call.args), path.segments.last()) else { return Ok(None) };
        let Some(owner) = owner else {
            return self.cx.library_name(path).map_or(Ok(None), |name| self.free_function(call, path, &name, &args));
        };
        self.cx.infer.suggest(&owner, expected.filter(|ty| ty.is_built_like(&owner)));
        let (name, owner) = (last_name(path), self.cx.infer.resolve(&owner));
        match (&owner, name.as_str(), &args[..]) {
            (ty, ..) if ty.is_relation() => self.constructor(call, ty, &name, &args),
            (Ty::Boxed(held), "new", [arg]) => {
                self.cx.confirm.same_function(&bare(path), quote!(::tarski::__private::std::boxed::Box::<()>::new));
                let types = [(**held).clone()];
                let value = self.defining_arguments(call, &[arg], &types, &types)?[0].value();
                self.allocates = true;
                Ok(Some(value.typed(self.cx.infer.resolve(&owner))))
            }
            (Ty::Int(_) | Ty::Char, "from" | "try_from", [arg]) => self.conversion(path, &owner, arg),
            _ => {
                let Some(mut instance) = library::function(self.cx, &name, &owner) else { return Ok(None) };
                if let Some(provider) = instance.entry.provider {
                    self.cx.check_provider(&last.ident, &owner, provider)?;
                }
                instance.choose_generics(self.cx, Vec::new());
                let (receiver, args) = match (instance.entry.receiver_type(&owner), args.split_first()) {
                    (Some(this), Some((first, rest))) => {
                        let receiver = self.expecting(first, Some(&this))?;
                        (Some(self.coerce(first, receiver, &this)?), rest)
                    }
                    (Some(_), None) => return Ok(None),
                    (None, _) => (None, &args[..]),
                };
                let (receiver, arguments) = self.standard_arguments(&instance, call, receiver, args)?;
                storable(&call.func, self.standard_call(instance, &last.ident, receiver, arguments)?).map(Some)
            }
        }
    }

    /// `Default::default()`, if the path is that.
    pub(super) fn any_default(&mut self, call: &ExprCall, path: &Path, expected: Option<&Ty>) -> Result<Option<Value>> {
        let is_trait = prefix(path).is_some_and(|owner| self.cx.is_library_type(&owner, "Default"));
        let Some(last) =
            path.segments.last().filter(|last| is_trait && last.ident == "default" && call.args.is_empty())
        else {
            return Ok(None);
        };
        self.cx.confirm.same_function(path, quote!(<() as ::core::default::Default>::default));
        self.cx.confirm.in_scope(&last.ident, Provider::Default);
        let ty = self.cx.infer.any();
        if expected.is_none() {
            self.open_call = Some(last.ident.span());
        }
        self.cx.infer.suggest(&ty, expected);
        self.default_value(path, &ty).map(Some)
    }

    fn conversion(&mut self, path: &Path, to: &Ty, arg: &Expr) -> Result<Option<Value>> {
        let (value, int) = (self.value(arg)?, to.machine());
        self.cx.confirm.conversion(path, &value.ty, to);
        Ok(match (last_name(path).as_str(), &value.ty, to) {
            ("from", Ty::Bool | Ty::Char, Ty::Int(_)) => integers::cast(&value, int),
            ("from", from, _) if from.is_integer() => Some(value.typed(to.clone())),
            ("try_from", from, Ty::Int(_)) if from.is_integer() => {
                let ty = Ty::Standard(Standard::Result, vec![to.clone(), Opaque::standard("TryFromIntError")]);
                let (fits, failure) = (value.term().fits(int.range()), Value::absent(&ty).rebuilt(Some(1), Vec::new()));
                Some(Value::absent(&ty).rebuilt(Some(0), vec![value]).or_else(fits, &failure))
            }
            _ => None,
        })
    }

    fn free_function(&mut self, call: &ExprCall, path: &Path, name: &str, args: &[&Expr]) -> Result<Option<Value>> {
        let arity = match name {
            "swap" | "replace" | "min" | "max" => 2,
            "take" | "drop" => 1,
            _ => return Ok(None),
        };
        if args.len() != arity || path.segments.iter().any(|segment| !segment.arguments.is_none()) {
            return Ok(None);
        }
        let (real, result) = match (name, &self.operands(None, args.iter().copied(), &[])?[..]) {
            ("swap", [Operand::Borrow(a), Operand::Borrow(b)]) if !matches!(a.ty, Ty::Slice(_)) => {
                self.cx.unify(args[1], &b.ty, &a.ty)?;
                let (x, y) = (self.freeze(&a.read()), self.freeze(&b.read()));
                self.write(a, &y);
                self.write(b, &x);
                (quote!(::core::mem::swap::<()>), Value::UNIT)
            }
            ("replace", [Operand::Borrow(place), new]) => {
                let new = self.coerce(args[1], new.clone(), &place.ty)?;
                let old = self.freeze(&place.read());
                self.write(place, &storable(args[1], new)?);
                (quote!(::core::mem::replace::<()>), old)
            }
            ("take", [Operand::Borrow(place)]) => {
                let (new, old) = (self.default_value(path, &place.ty)?, self.freeze(&place.read()));
                self.write(place, &new);
                (quote!(::core::mem::take::<()>), old)
            }
            ("drop", [_]) => (quote!(::core::mem::drop::<()>), Value::UNIT),
            ("min" | "max", [Operand::Value(a), Operand::Value(b)]) if a.ty == Ty::Point || !a.ty.is_relation() => {
                self.cx.unify(args[1], &b.ty, &a.ty)?;
                self.cx.require(path, &a.ty, Trait::Ord)?;
                let in_order = ranked(syn::BinOp::Le(Default::default()), a, b).map_or(a.term(), |it| it.term());
                let (real, first, second) = if name == "min" { (quote!(min), a, b) } else { (quote!(max), b, a) };
                (quote!(::core::cmp::#real::<()>), first.or_else(in_order, second))
            }
            _ if path.segments.len() == 1 => return Ok(None),
            _ => return fail(call, format!("`{name}` is not supported on these arguments")),
        };
        self.cx.confirm.same_function(path, real);
        Ok(Some(result))
    }
}
