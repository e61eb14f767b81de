//! A struct with verified methods: its fields and its invariant.

use std::collections::BTreeSet;
use std::rc::Rc;
use std::sync::Arc;

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::Path;
use tarski_core::ir::{Term, is_absolute};

use super::confirmations::header;
use super::{Elaborator, general};
use crate::error::{Error, Result, all, fail};
use crate::formula::Formula;
use crate::model::parametric::constant_type;
use crate::model::{Context, Elaborate, Environment};
use crate::registry::{Family, fingerprint};
use crate::syntax::EntryId;
use crate::types::{Generics, Invariant, Numbers, Struct, Substitution, Ty, Value};

impl Elaborator<'_> {
    pub(super) fn path_of(&self, part: EntryId) -> Result<&Path> {
        self.registry[part].item.owner.as_ref().ok_or(Error::Elsewhere)
    }

    /// The home marks the struct with the key. A second home would mark it again, which rustc refuses.
    pub(super) fn read_struct(&self, family: &Family) -> Result<Arc<Struct>> {
        let (env, path) = (self.without_owner(family.home), self.path_of(family.home)?);
        let (mut cx, home) = (Context::new(&env), &self.registry[family.home]);
        let (variables, _) = cx.variables(home.location.scope, &[&home.item.generics], None)?;
        cx.adopt(&Generics { variables, ..Generics::default() });
        let def = cx.structure(path, family.decl, Some(family.key.clone()))?;
        let names = BTreeSet::from_iter(def.variables.iter().filter_map(|it| it.ty.parameter()));
        if names.len() != def.variables.len() {
            return fail(
                path,
                "one verified `impl` of a generic struct must be for all its arguments; add one, even an empty one",
            );
        }
        self.confirm_in(family.home, None, cx.confirm.tokens());
        let generics = self.registry.tree.generics(family.decl).cloned().unwrap_or_default();
        let ((parameters, predicates), ty) = (header(&[&generics]), general(path, &generics));
        let witnesses = def.variables.iter().filter(|it| it.is_written()).map(|it| {
            let name = format_ident!("{}", it.name);
            constant_type(it, &name).unwrap_or(quote!(#name))
        });
        let (key, arguments) = (fingerprint(&family.key), quote!((#(::tarski::__private::Is<#witnesses>,)*)));
        let guarded = family
            .has_invariant
            .then(|| quote!(impl<#parameters> ::tarski::__private::HasInvariant for #ty where #predicates {}));
        self.confirm(
            family.home,
            quote! {
                impl<#parameters> ::tarski::__private::HasKey<#key, #ty, #arguments> for () where #predicates {}
                impl<#parameters> ::tarski::__private::HasOneKey for #ty where #predicates {}
                #guarded
            },
        );
        Ok(def)
    }

    /// The clauses of all parts together.
    pub(super) fn read_invariant(&self, family: &Family) -> Result<Rc<Invariant>> {
        let (def, guards) = (self.structure(family).ok_or(Error::Elsewhere)??, self.guards(family));
        let Some(&first) = guards.first() else { return Ok(Rc::default()) };
        let unverified = self.reported(first, || self.encapsulation(family, first));
        let own = |part: EntryId| {
            let env = self.environment(part);
            let (clauses, confirmations) = self.clauses(&env)?;
            self.confirm_in(part, None, confirmations);
            Ok(clauses)
        };
        let mut clauses = all(guards.iter().map(|&part| self.reported(part, || own(part))))?.concat();
        if !def.variables.is_empty() {
            clauses = self.applied_clauses(family, &def)?;
        }
        Ok(Rc::new(Invariant { clauses, unverified: unverified.unwrap_or_default() }))
    }

    fn guards(&self, family: &Family) -> Vec<EntryId> {
        family.parts.iter().copied().filter(|&it| !self.registry[it].item.invariants.is_empty()).collect()
    }

    /// That of a generic struct, for the arguments of `def`.
    pub(super) fn applied_invariant(&self, family: &Family, def: &Struct) -> Result<Rc<Invariant>> {
        let unverified = self.invariant(family).ok_or(Error::Elsewhere)??.unverified.clone();
        Ok(Rc::new(Invariant { clauses: self.applied_clauses(family, def)?, unverified }))
    }

    fn applied_clauses(&self, family: &Family, def: &Struct) -> Result<Vec<Term>> {
        let ty = Ty::Struct(Arc::new(def.clone()));
        let of = |part: EntryId| {
            let (env, path, mut found) = (self.environment(part), self.path_of(part)?, Substitution::new());
            let (mut cx, variables) = (Context::new(&env), &env.generics.variables);
            if !env.generics.owner.as_ref().ok_or(Error::Elsewhere)?.covers(&ty, &mut found) {
                return fail(path, "the invariant of a generic struct belongs on an `impl` for all its arguments");
            }
            let arguments = cx.completed(variables, &found);
            let (chosen, _) = cx.stand_ins(path, variables, &arguments)?;
            let env = self.environment_for(part, None, &chosen)?;
            let (value, own) = (Value::of_vars(ty.clone(), &cx.vars("self", &ty)), env.generics.owner.as_ref());
            let is_exact = chosen.iter().map(|(_, ty)| ty).eq(&arguments);
            let seen =
                if is_exact { Some(value) } else { own.and_then(|own| Numbers { is_plain: false }.of(&value, own)) };
            let Some(seen) = seen else { return fail(path, format!("this invariant has no meaning for a `{ty}`")) };
            Ok(Vec::from_iter(self.clauses(&env)?.0.into_iter().map(|clause| seen.instantiate(clause))))
        };
        Ok(all(self.guards(family).into_iter().map(of))?.concat())
    }

    /// Those of one `impl`, and what rustc must confirm of them.
    fn clauses(&self, env: &Environment) -> Result<(Vec<Term>, TokenStream)> {
        let (mut cx, part) = (Context::new(env), env.entry);
        let Some((_, ty @ Ty::Struct(_))) = &env.owner else { return Err(Error::Elsewhere) };
        let value = Value::of_vars(ty.clone(), &cx.vars("self", ty));
        let scope = vec![("self".to_owned(), value.clone())];
        let clause = |expr| {
            let clause = Formula::new(&mut cx, &scope, None).clause(expr)?;
            if ty.fixes_universe() || is_absolute(value.without_containers(clause)) {
                return Ok(clause);
            }
            let remedy = "add a field of type `Set`, `Map` or `Rel`, or make this a precondition of the methods";
            fail(
                expr,
                format!(
                    "this depends on the size of the universe, which may be another at each call, for a `{ty}` does \
                     not fix it; {remedy}"
                ),
            )
        };
        let clauses = all(self.registry[part].item.invariants.iter().map(clause))?;
        Ok((clauses, cx.confirm.tokens()))
    }
}
