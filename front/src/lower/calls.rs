//! Calls of functions with contracts: prove the precondition, forget what may change, assume the postcondition.

use std::collections::BTreeMap;
use std::rc::Rc;

use quote::ToTokens;
use syn::{Expr, ExprCall};
use tarski_vcgen::ir::{Callee, Stmt, Term, Var, descends};
use tarski_vcgen::obligation::Kind;

use super::Body;
use crate::error::{Error, Result, fail, unsupported};
use crate::model::{Contract, Handle, Operand, Standing, Ty, Value};
use crate::syntax::{as_path, construct, path_text, prefix};

impl Body<'_, '_> {
    pub(super) fn call(&mut self, call: &ExprCall, expected: Option<&Ty>) -> Result<Value> {
        let Some(path) = as_path(&call.func) else {
            return unsupported(&call.func, format!("a call of {}", construct(&call.func)));
        };
        if path.get_ident().map(|name| self.lookup(name)).transpose()?.flatten().is_some() {
            // A closure has been refused where it was made.
            self.locate(&call.func)?;
            return fail(path, "this is a variable, not a function; rename it");
        }
        if let Some(made) = self.cx.constructor(path)? {
            return self.construct(call, made, expected);
        } else if let Some(value) = self.any_default(call, path, expected)? {
            return Ok(value);
        }
        let args: Vec<&Expr> = call.args.iter().collect();
        let (handle, owner) = self.cx.callee(path)?;
        let Some(handle) = handle else {
            return self
                .library(call, path, owner.clone(), expected)?
                .map_or_else(|| self.unknown_function(path, owner), Ok);
        };
        let contract = self.contract_of(path, &handle)?;
        if let (Some(Ty::Struct(def)), Some(last)) = (owner, path.segments.last()) {
            self.cx.check_visible(&last.ident, &def, &handle, prefix(path))?;
        }
        let types: Vec<Ty> = contract.parameters.iter().map(|parameter| parameter.ty.clone()).collect();
        let operands = self.arguments(call, &args, &types)?;
        self.runs_untested |= contract.runs_untested;
        self.by_contract(call, &contract, &operands)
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
            Handle::Own(id) if *id == self.id => Ok(Rc::new(self.contract.clone())),
            _ => self.cx.contract(at, handle),
        }
    }

    pub(super) fn by_contract(&mut self, at: impl ToTokens, callee: &Contract, args: &[Operand]) -> Result<Value> {
        let is_recursive = callee.key == self.contract.key;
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
            // A literal argument must not fold an array out of the variant before its domain is read.
            let values = |&part: &Term| (part, part.substitute_unfolded(|var| actual.get(&var).copied()));
            let falls = descends(&Vec::from_iter(callee.variant.iter().map(values)));
            let open = callee.variant.is_empty().then(|| Kind::Descent(actual.clone().into_iter().collect()));
            claims.push((open.unwrap_or(Kind::RecursionVariant), falls));
        } else {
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
        self.out.extend(callee.ensures.iter().map(|&term| Stmt::Assume(instance(&actual, term))));
        self.allocates |= callee.allocates;
        Ok(result)
    }

    /// A callee that has failed has stopped the build, and one message about it is enough.
    fn depend_on(&mut self, at: impl ToTokens, callee: &Contract) {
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
