//! Giving meaning to an item: its definitions, then its contracts, and then its bodies, each callee before its callers.

use std::sync::Arc;

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use tarski_vcgen::ir::Function;
use tarski_vcgen::report::{Report, Severity};

use super::measure;
use crate::error::{Error, Result, fail};
use crate::formula::{self, Formula};
use crate::lower::{self, Lowered, Signature};
use crate::model::confirm::fingerprint;
use crate::model::{Context, Contract, Environment, Export, Member, Standing, Struct, Ty, Value};
use crate::syntax::{Item, Role, Routine, name_of, path_text};

/// What became of a function with a contract.
pub struct Outcome {
    /// Its position in the item.
    pub position: usize,
    pub contract: Contract,
    pub lowered: Lowered,
    pub report: Report,
}

pub struct Elaboration<'i> {
    item: &'i Item,
    key: &'i str,
    env: Environment,
    members: Vec<(String, Member)>,
    pub confirmations: TokenStream,
    pub outcomes: Vec<Outcome>,
    pub errors: Vec<Error>,
}

impl<'i> Elaboration<'i> {
    pub fn new(item: &'i Item, key: &'i str, env: Environment) -> Self {
        Self {
            item,
            key,
            env,
            members: Vec::new(),
            confirmations: TokenStream::new(),
            outcomes: Vec::new(),
            errors: Vec::new(),
        }
    }

    /// What the item exports. An error in one body does not stop the others.
    pub fn run(&mut self, verify: &dyn Fn(&Function) -> Report) -> Result<Export> {
        if let Some(owner) = &self.item.owner {
            self.owner(owner)?;
        }
        self.definitions()?;
        self.type_invariant()?;
        let mut signatures = Vec::new();
        for (position, routine) in
            self.item.routines.iter().enumerate().filter(|(_, routine)| routine.role != Role::Spec)
        {
            let key = if self.item.owner.is_some() {
                format!("{}::{}", self.key, name_of(&routine.sig.ident))
            } else {
                self.key.to_owned()
            };
            signatures.push((position, Signature::new(&self.env, routine, key)?));
        }
        for (position, signature) in &signatures {
            self.set(&self.item.routines[*position], Member::Code(signature.contract.clone().into()));
        }
        for first in 0..signatures.len() {
            let mut waiting = vec![first];
            while let Some(&next) = waiting.last() {
                match self.body(&mut signatures[next], verify) {
                    Err(Error::Waiting(key, cycle)) => {
                        match signatures.iter().position(|(_, callee)| callee.contract.key == key) {
                            Some(callee) if !waiting.contains(&callee) => waiting.push(callee),
                            _ => return Err(cycle.into()),
                        }
                    }
                    done => {
                        self.errors.extend(done.err());
                        waiting.pop();
                    }
                }
            }
        }
        Ok(self.export())
    }

    fn body(
        &mut self,
        (position, signature): &mut (usize, Signature),
        verify: &dyn Fn(&Function) -> Report,
    ) -> Result<()> {
        if signature.contract.standing != Standing::Pending {
            return Ok(());
        }
        let routine = &self.item.routines[*position];
        let lowered = lower::lower(&self.env, routine, signature);
        if let Err(waiting @ Error::Waiting(..)) = lowered {
            return Err(waiting);
        }
        signature.contract.standing = Standing::Failed;
        let done = lowered.map(|lowered| {
            let report = verify(&lowered.function);
            if report.diagnostics.iter().all(|diagnostic| diagnostic.severity != Severity::Error) {
                signature.contract.standing =
                    Standing::Checked { verdict: report.verdict, trusts: report.trusts.clone() };
            }
            self.outcomes.push(Outcome { position: *position, contract: signature.contract.clone(), lowered, report });
        });
        self.set(routine, Member::Code(signature.contract.clone().into()));
        done
    }

    fn export(&self) -> Export {
        match (&self.env.owner, self.members.first()) {
            (Some((_, def)), _) => Export::Type { def: def.clone(), members: self.members.clone() },
            (None, Some((_, member))) => Export::Function { key: self.key.to_owned(), member: member.clone() },
            (None, None) => Export::Broken,
        }
    }

    /// Makes a function known to the rest of the item.
    fn set(&mut self, routine: &Routine, member: Member) {
        let name = name_of(&routine.sig.ident);
        self.members.retain(|known| known.0 != name);
        self.members.push((name.clone(), member));
        let own = self.item.owner.as_ref().map_or(name, path_text);
        self.env.exports.insert(own, self.export());
    }

    /// Reads the struct of an `impl` block.
    fn owner(&mut self, path: &syn::Path) -> Result<()> {
        let mut cx = Context::new(&self.env);
        let Some(syn::Item::Struct(item)) = cx.find(&["struct"], path) else { return fail(path, "expected a struct") };
        if !self.item.invariants.is_empty() {
            check_encapsulation(path, &item)?;
        }
        let def = Struct { key: Some(self.key.to_owned()), ..cx.nested(path, |cx| cx.structure(&item))? };
        cx.check_shape(path, &Ty::Struct(Arc::new(def.clone())))?;
        cx.confirm.name_struct(path, &def);
        cx.confirm.fields(path, &def);
        let (key, fields) = (fingerprint(self.key), cx.confirm.tokens());
        self.confirmations.extend(quote!(#fields impl ::tarski::__private::Verified<#key> for #path {}));
        if !self.item.invariants.is_empty() {
            self.confirmations.extend(quote!(impl ::tarski::__private::HasInvariant for #path {}));
        }
        let def = Arc::new(def);
        self.confirmations.extend(measure::implementation(path, &def));
        self.confirmations.extend(crate::trial::conversions(path, &def, &super::verify::access));
        self.env.owner = Some((path.clone(), def));
        self.env.constants.clone_from(&self.item.constants);
        Ok(())
    }

    /// Defines what formulas may use, in whatever order works. What is left depends on itself or has a mistake.
    fn definitions(&mut self) -> Result<()> {
        let is_method = self.item.owner.is_some();
        let mut open: Vec<&Routine> =
            self.item.routines.iter().filter(|routine| routine.role == Role::Spec || is_method).collect();
        loop {
            let (count, mut first_error) = (open.len(), None);
            for routine in std::mem::take(&mut open) {
                let mut cx = Context::new(&self.env);
                let definition = match routine.role {
                    Role::Spec => formula::define(&mut cx, &routine.sig, &routine.block).map_err(Some),
                    _ => lower::getter(&self.env, routine).ok_or(None),
                };
                match definition {
                    Ok(definition) => {
                        self.confirmations.extend(cx.confirm.tokens());
                        self.set(routine, Member::Spec(definition));
                    }
                    Err(error) => {
                        first_error = first_error.or(error);
                        open.push(routine);
                    }
                }
            }
            if open.len() == count || open.is_empty() {
                return first_error.map_or(Ok(()), Err);
            }
        }
    }

    fn type_invariant(&mut self) -> Result<()> {
        let Some((path, def)) = self.env.owner.clone() else { return Ok(()) };
        let mut cx = Context::new(&self.env);
        let ty = Ty::Struct(def.clone());
        let scope = vec![("self".to_owned(), Value::of_vars(ty.clone(), &cx.vars("self", &ty)))];
        let clauses = self.item.invariants.iter().map(|expr| Formula::new(&mut cx, &scope, None).clause(expr));
        let invariant = clauses.collect::<Result<_>>()?;
        self.confirmations.extend(cx.confirm.tokens());
        self.env.owner = Some((path, Arc::new(Struct { invariant, ..Struct::clone(&def) })));
        Ok(())
    }
}

/// An invariant is worth nothing if code outside the module can set a field or make a value.
fn check_encapsulation(at: &syn::Path, item: &syn::ItemStruct) -> Result<()> {
    if let Some(field) = item.fields.iter().find(|field| !matches!(field.vis, syn::Visibility::Inherited)) {
        return fail(
            at,
            format!(
                "any code could break the invariant through the field `{}`; make it private",
                field.ident.to_token_stream()
            ),
        );
    }
    let derives =
        item.attrs.iter().map(|attr| attr.to_token_stream().to_string()).filter(|text| text.contains("derive"));
    for text in derives {
        if let Some(maker) = ["Default", "Deserialize", "Arbitrary"].iter().find(|maker| text.contains(**maker)) {
            return fail(
                at,
                format!(
                    "a derived `{maker}` makes values that may break the invariant; write it with a verified constructor"
                ),
            );
        }
    }
    Ok(())
}
