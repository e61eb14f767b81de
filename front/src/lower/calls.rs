//! Calls of functions with contracts: prove the precondition, forget what may change, assume the postcondition.

use std::collections::BTreeMap;
use std::rc::Rc;

use quote::ToTokens;
use syn::{Expr, ExprCall};
use tarski_core::ir::{Callee, Term, Var, descends};
use tarski_core::obligation::Kind;

use super::lending::as_borrows;
use super::{Body, LocalKind};
use crate::error::{Error, Result, fail, unsupported};
use crate::library;
use crate::model::{Handle, written_arguments};
use crate::stream::Operand;
use crate::syntax::{construct, last_name, path_text, peel, prefix};
use crate::types::{Contract, Standing, Ty, Value};

impl Body<'_, '_> {
    pub(super) fn call(&mut self, call: &ExprCall, expected: Option<&Ty>) -> Result<Operand> {
        let Expr::Path(named) = peel(&call.func) else { return self.call_value(call) };
        let (path, args) = (&named.path, Vec::from_iter(&call.args));
        let Some(last) = path.segments.last() else { return self.call_value(call) };
        if let Some(base) = &named.qself {
            return self.call_qualified(call, &base.ty, path);
        }
        match path.get_ident().map(|name| self.lookup(name)).transpose()?.flatten() {
            Some(LocalKind::Closure(closure)) => return self.call_stored(call, &closure.clone()).map(Operand::Value),
            Some(_) => return self.call_value(call),
            None => {}
        }
        if let Some(made) = self.cx.constructor(path)? {
            return self.construct(call, made, expected).map(Operand::Value);
        } else if let Some(value) = self.any_default(call, path, expected)? {
            return Ok(value.into());
        }
        if let Some(result) = self.call_by_trait(call, path, expected)? {
            return Ok(result);
        }
        let (handle, owner) = self.cx.callee(path)?;
        if let Some((owner, expected)) =
            owner.as_ref().zip(expected).filter(|(own, ty)| own.is_vague() && ty.is_built_like(own))
            && handle.is_none()
        {
            self.cx.infer.suggest(owner, Some(expected));
        }
        let owner = owner.map(|ty| self.cx.infer.resolve(&ty));
        owner.iter().try_for_each(|ty| self.cx.check_reached(path, ty, &last_name(path)))?;
        let Some(handle) = handle else {
            if let Some(result) =
                owner.as_ref().map(|ty| self.call_of_trait(call, path, ty, false)).transpose()?.flatten()
            {
                return Ok(result);
            }
            let value = self.library(call, path, owner.clone(), expected)?;
            return value.map_or_else(|| self.unknown_function(path, owner), |value| Ok(value.into()));
        };
        let choice = self.choose(path, handle.clone(), owner.as_ref(), None, written_arguments(path))?;
        if let Some(Ty::Struct(def)) = owner {
            self.cx.check_visible(&last.ident, &def, &handle, prefix(path))?;
        }
        self.invoke(call, &choice, None, &args)
    }

    /// `Type::function`, if a bound or a verified `impl` of a trait has it.
    fn call_of_trait(
        &mut self,
        call: &ExprCall,
        path: &syn::Path,
        ty: &Ty,
        is_qualified: bool,
    ) -> Result<Option<Operand>> {
        let (args, Some(last)) = (Vec::from_iter(&call.args), path.segments.last()) else { return Ok(None) };
        let name = super::parameters::Named { name: &last.ident, arguments: written_arguments(path), is_qualified };
        if let Some(member) = self.member_of_bound(&last.ident, ty)? {
            return self.call_member(call, name, member, None, &args).map(Some);
        }
        self.is_provided(ty, &last_name(path)).then(|| self.call_provided(call, name, ty, None, &args)).transpose()
    }

    /// `Trait::function`, where `Self` is the type of the first argument or else that of the result.
    fn call_by_trait(&mut self, call: &ExprCall, path: &syn::Path, expected: Option<&Ty>) -> Result<Option<Operand>> {
        let named = prefix(path).filter(|it| self.cx.generic(it).is_none() && written_arguments(it).is_none());
        let Some((named, of)) =
            named.zip(self.cx.scope).and_then(|(it, scope)| self.cx.trait_named(scope, &it).map(|of| (it, of)))
        else {
            return Ok(None);
        };
        let (name, members) = (last_name(path), self.cx.trait_source(&of).map(|(_, it)| it.items.clone()));
        let is_it = |member| match member {
            syn::TraitItem::Fn(it) if it.sig.ident == name => Some(it.sig),
            _ => None,
        };
        let Some(sig) = members.into_iter().flatten().find_map(is_it) else { return Ok(None) };
        let ty = match (sig.receiver().map(|it| &it.kind), call.args.first(), &sig.output) {
            (Some(kind), Some(first), _) => match (kind, self.peek(first)?) {
                (syn::ReceiverKind::Value, ty) => ty,
                (syn::ReceiverKind::Reference(..), Ty::Shared(ty) | Ty::Mutable(ty)) => *ty,
                _ => return Ok(None),
            },
            (None, _, syn::ReturnType::Type(_, ty)) if ty.to_token_stream().to_string() == "Self" => {
                let ty = self.cx.infer.any();
                self.cx.infer.suggest(&ty, expected);
                self.cx.infer.resolve(&ty)
            }
            _ => return Ok(None),
        };
        if self.cx.infer.is_open(&ty) {
            self.chosen.push((syn::spanned::Spanned::span(path), ty.clone()));
            return Ok(Some(self.arbitrary("returned", &ty).into()));
        }
        self.call_as(call, &ty, Some(named), path)
    }

    /// The type of an expression that is lowered later.
    pub(super) fn peek(&mut self, expr: &Expr) -> Result<Ty> {
        let (claims, attempted) = (self.claims, self.attempted.clone());
        let tried = self.capture(|this| this.framed(|this| this.operand(expr)));
        (self.claims, self.attempted) = (claims, attempted);
        Ok(self.cx.infer.resolve(&tried?.1.value().ty))
    }

    /// Whether a name leads to a verified `impl` of a trait. A function of the type's own comes first.
    pub(super) fn is_provided(&self, ty: &Ty, name: &str) -> bool {
        let is_own = match ty {
            Ty::Struct(def) => self.cx.has_own_function(def, name),
            _ => library::function(self.cx, name, ty).is_some_and(|it| it.entry.provider.is_none() || name == "from"),
        };
        !self.cx.provided(ty, name).is_empty() && !is_own
    }

    /// `<Type as Trait>::function`, where the trait says no more than the name does.
    fn call_qualified(&mut self, call: &ExprCall, base: &syn::Type, path: &syn::Path) -> Result<Operand> {
        let ty = self.cx.written(base)?;
        let result = self.call_as(call, &ty, prefix(path), path)?;
        result.map_or_else(|| unsupported(&call.func, format!("a call of {}", construct(&call.func))), Ok)
    }

    fn call_as(
        &mut self,
        call: &ExprCall,
        ty: &Ty,
        of: Option<syn::Path>,
        path: &syn::Path,
    ) -> Result<Option<Operand>> {
        let name = last_name(path);
        let mut bounds = Vec::from_iter(self.cx.provided(ty, &name).into_iter().map(|it| it.by.bound));
        bounds.extend(self.cx.bound_with(ty, &name).map(|(bound, _)| bound).filter(|_| bounds.is_empty()));
        let is_qualified = of.is_some();
        let is_plain = match (of, self.cx.scope, &bounds[..]) {
            (None, ..) => self.cx.check_reached(path, ty, &name).map(|()| true)?,
            (Some(written), Some(scope), [bound]) if let Some(real) = self.cx.trait_path(&bound.of) => {
                self.cx.confirm.same_item(&written, real);
                bound.arguments.is_empty() && self.cx.trait_named(scope, &written).as_ref() == Some(&bound.of)
            }
            _ => false,
        };
        if is_plain { self.call_of_trait(call, path, ty, is_qualified) } else { Ok(None) }
    }

    /// Only the user's own function can be given a contract.
    fn unknown_function<T>(&self, path: &syn::Path, owner: Option<Ty>) -> Result<T> {
        let text = path_text(path);
        match owner {
            Some(Ty::Struct(_)) => unverified(path, &text),
            None if !self.cx.is_outside(path) => unverified(path, &text),
            _ => unsupported(path, format!("the function `{text}`")),
        }
    }

    pub(super) fn contract_of(&self, at: impl ToTokens, handle: &Handle) -> Result<Rc<Contract>> {
        match handle {
            Handle::Own(id) if *id == self.id && self.contract.parameters.iter().any(|it| it.ty == Ty::Broken) => {
                Err(Error::Elsewhere)
            }
            Handle::Own(id) if *id == self.id && self.cx.env.registry[*id].notes.inline => {
                fail(at, "an inline function cannot call itself; give it a contract and a `#[variant]`")
            }
            Handle::Own(id) if *id == self.id && self.contract.result.has_borrow() => {
                fail(at, "a function that returns `&mut` cannot call itself; return an index")
            }
            Handle::Own(id) if *id == self.id => Ok(Rc::new(self.contract.clone())),
            _ => self.cx.contract(at, handle),
        }
    }

    pub(super) fn by_contract(&mut self, at: impl ToTokens, callee: &Contract, args: &[Operand]) -> Result<Operand> {
        let is_recursive = self.is_under_way(callee);
        let values: Vec<Value> = args.iter().map(Operand::value).collect();
        if let Some(inlined) = &callee.inlined {
            self.share_universe(&at, callee, &values)?;
            return Ok(self.inline(at, callee, inlined, args));
        } else if callee.may_keep_a_borrow {
            let remedy = "let it take and yield only owned values beside that reference";
            let fault =
                format!("`{}` may keep its `&mut` argument in an opaque value, and change it later", callee.name);
            return fail(at, format!("{fault}; {remedy}"));
        }
        let mut actual: BTreeMap<Var, Term> = BTreeMap::new();
        let bind = |actual: &mut BTreeMap<Var, Term>, vars: &[Var], value: &Value| {
            actual.extend(vars.iter().copied().zip(value.leaves.clone()))
        };
        callee
            .parameters
            .iter()
            .zip(&values)
            .for_each(|(parameter, value)| bind(&mut actual, &parameter.before, value));

        let instance = |actual: &BTreeMap<Var, Term>, term: Term| term.substitute(|var| actual.get(&var).copied());
        let mut claims: Vec<_> = callee
            .requires
            .iter()
            .map(|&term| (Kind::Precondition(callee.name.clone()), instance(&actual, term)))
            .collect();
        if is_recursive {
            self.is_recursive = true;
            let own = &self.contract.variant;
            let is_alike = own.iter().map(|it| it.sort()).eq(callee.variant.iter().map(|it| it.sort()));
            if callee.standing == Standing::Open && !self.draft && (own.is_empty() || !is_alike) {
                let remedy = "give each a `#[variant]` of the same form, which falls at each of these calls";
                return fail(at, format!("these functions call each other in a cycle; {remedy}"));
            }
            // The claim becomes part of a summary, and the arguments that a variant would be sought for stay behind.
            if own.is_empty() && self.is_summarised && !self.draft {
                let remedy = "give the function a `#[variant(e)]`, or write a `for` loop";
                return fail(at, format!("no variant is inferred for a call in this closure; {remedy}"));
            }
            // A literal argument must not fold an array out of the variant before its domain is read.
            let values =
                |(&own, &part): (&Term, &Term)| (own, part.substitute_unfolded(|var| actual.get(&var).copied()));
            let falls = descends(&Vec::from_iter(own.iter().zip(&callee.variant).map(values)));
            callee.uses.iter().for_each(|used| self.note_use(used.clone()));
            let open = callee.variant.is_empty().then(|| Kind::Descent(actual.clone().into_iter().collect()));
            claims.push((open.unwrap_or(Kind::RecursionVariant), falls));
        } else {
            // One with an error may have called back.
            self.is_recursive |= callee.standing == Standing::Failed && !self.contract.variant.is_empty();
            self.depend_on(&at, callee);
        }
        self.share_universe(&at, callee, &values)?;
        self.check_all(&at, claims);

        for (parameter, value) in callee.parameters.iter().zip(&values) {
            bind(&mut actual, &parameter.before, &self.freeze(value));
        }
        for (parameter, arg) in callee.parameters.iter().zip(args) {
            if let Operand::Borrow(place) = arg {
                self.scramble(place);
                bind(&mut actual, &parameter.after, &place.read());
            }
        }
        let result = self.arbitrary(callee.name.rsplit(':').next().unwrap_or_default(), &callee.result);
        bind(&mut actual, &callee.result_vars, &result);
        self.return_from(callee, |term| instance(&actual, term));
        self.allocates |= callee.allocates;
        if callee.result.has_borrow() {
            self.forget_lenders(at, callee, args)?;
        }
        Ok(as_borrows(&result))
    }

    /// Whether this function is lowered in the course of the callee's own lowering.
    pub(super) fn is_under_way(&self, callee: &Contract) -> bool {
        callee.key == self.contract.key || callee.standing == Standing::Open
    }

    /// A callee that has failed has stopped the build, and one message about it is enough.
    pub(super) fn depend_on(&mut self, at: impl ToTokens, callee: &Contract) {
        if let Standing::Checked { verdict, trusts } = &callee.standing
            && self.callees.iter().all(|known| known.key != callee.key)
        {
            let (name, key, site) = (callee.name.clone(), callee.key.clone(), self.sites.add(at));
            self.callees.push(Callee { name, key, verdict: *verdict, trusts: trusts.clone(), site });
        }
    }
}

pub(super) fn unverified<T>(at: impl ToTokens, name: &str) -> Result<T> {
    let remedy = "mark it `#[verified]`, or give it a contract under `#[trusted]`";
    fail(at, format!("`{name}` has no contract, so verified code cannot call it; {remedy}"))
}
