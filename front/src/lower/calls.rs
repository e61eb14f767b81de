//! Calls of functions with contracts: prove the precondition, forget what may change, assume the postcondition.

use std::collections::BTreeMap;

use quote::ToTokens;
use syn::{Expr, ExprCall, Path};
use tarski_vcgen::ir::{Callee, Stmt, Term, Var, decreases};
use tarski_vcgen::obligation::Kind;

use super::{Body, Operand};
use crate::error::{Error, Result, fail, unsupported};
use crate::model::{Contract, Member, Standing, Ty, Value};
use crate::syntax::names::is_capital;
use crate::syntax::{as_path, last_name, path_text, prefix};

impl<'a> Body<'_, 'a> {
    pub(super) fn call(&mut self, call: &ExprCall) -> Result<Value> {
        let Some(path) = as_path(&call.func) else { return unsupported(&call.func, "calling this") };
        if path.get_ident().map(|name| self.lookup(name)).transpose()?.flatten().is_some() {
            return fail(path, "this is a variable, not a function; rename it");
        }
        let args: Vec<&Expr> = call.args.iter().collect();
        let Some(member) = self.callee(path)? else {
            return self.library(call, path, &args)?.map_or_else(|| unverified(path, &path_text(path)), Ok);
        };
        let contract = code(path, member)?;
        if let (Some(owner), Some(last)) = (self.owner(path)?, path.segments.last()) {
            self.cx.confirm.inherent(&last.ident, &owner);
        }
        let types: Vec<Ty> = contract.parameters.iter().map(|parameter| parameter.ty.clone()).collect();
        let operands = self.arguments(call, &args, &types)?;
        self.by_contract(call, contract, &operands)
    }

    /// The function with a contract that a path names, which may be `Type::function`.
    pub(super) fn callee(&mut self, path: &Path) -> Result<Option<&'a Member>> {
        match self.owner(path)? {
            Some(Ty::Struct(def)) => Ok(self.cx.env.member(&def, &last_name(path))),
            Some(_) => Ok(None),
            None => self.cx.function(path),
        }
    }

    /// The type in a path `Type::function`.
    fn owner(&mut self, path: &Path) -> Result<Option<Ty>> {
        let is_builtin = |owner: &Path| matches!(last_name(owner).as_str(), "Vec" | "Option");
        let owner = prefix(path).filter(|owner| is_capital(&last_name(owner)) && !is_builtin(owner));
        owner.map(|owner| self.cx.named_type(&owner, true)).transpose()
    }

    pub(super) fn by_contract(&mut self, at: impl ToTokens, callee: &Contract, args: &[Operand]) -> Result<Value> {
        let is_recursive = callee.key == self.contract.key;
        let callee = if is_recursive { self.contract } else { callee };
        let values: Vec<Value> = args.iter().map(Operand::value).collect();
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
            let Some(variant) = callee.variant else {
                return fail(
                    at,
                    "this recursion is not shown to end; give the function a `#[variant(e)]` over its parameters",
                );
            };
            claims.push((
                Kind::RecursionVariant,
                decreases(variant, instance(&actual, variant)).unwrap_or(Term::bool(false)),
            ));
        } else {
            self.depend_on(&at, callee)?;
        }
        if let Some(size) = callee.size_parameter.and_then(|at| values.get(at)) {
            self.note_size(size.term());
        }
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

    fn depend_on(&mut self, at: impl ToTokens, callee: &Contract) -> Result<()> {
        match &callee.standing {
            Standing::Pending => {
                let message =
                    "these methods call each other in a cycle; only a function that calls itself can be recursive";
                Err(Error::Waiting(callee.key.clone(), syn::Error::new_spanned(at, message)))
            }
            Standing::Checked { verdict, trusts } if self.callees.iter().all(|known| known.key != callee.key) => {
                let (name, key, site) = (callee.name.clone(), callee.key.clone(), self.sites.add(at));
                self.callees.push(Callee { name, key, verdict: *verdict, trusts: trusts.clone(), site });
                Ok(())
            }
            // A callee that failed has stopped the build, and one message about it is enough.
            Standing::Checked { .. } | Standing::Failed => Ok(()),
        }
    }

    /// Notes that a container of this size is made. The first parameter so used may set the size of the universe.
    pub(super) fn note_size(&mut self, size: Term) {
        let parameters = &self.contract.parameters;
        if self.size_parameter.is_none() && !parameters.iter().any(|parameter| parameter.ty.contains(&Ty::is_relation))
        {
            self.size_parameter = parameters.iter().position(|parameter| {
                parameter.ty == self.cx.env.usize()
                    && [&parameter.before, &parameter.after].iter().any(|vars| size.as_var() == vars.first().copied())
            });
        }
    }
}

/// The contract of a function that code may call.
pub(super) fn code(at: impl ToTokens, member: &Member) -> Result<&Contract> {
    match member {
        Member::Code(contract) => Ok(contract),
        Member::Spec(_) => {
            fail(at, "a `#[spec]` function is for formulas only, and cannot be called or used as a lemma")
        }
    }
}

pub(super) fn unverified<T>(at: impl ToTokens, name: &str) -> Result<T> {
    let remedy = "mark it `#[verified]`, or give it a contract under `#[trusted]`, and define it at module level";
    fail(at, format!("`{name}` has no contract, so verified code cannot call it; {remedy}"))
}
