//! The contracts, definitions and invariants of another crate's generic items, for the types of this one.
//!
//! Each gives `None` if its terms [cannot be widened](super::widening). Their parameters then stay in them, and the
//! caller's values are [seen as numbers](crate::types::Numbers).

use std::rc::Rc;
use std::sync::Arc;

use quote::ToTokens;
use tarski_core::ir::{Term, Var};

use super::holes::Holes;
use super::widening::Widening;
use crate::error::{Result, fail};
use crate::model::Context;
use crate::types::{
    Contract, Contracts, Definition, Invariant, Numbers, Parameter, Struct, Substitution, Ty, Value, Variable, loosened,
};

impl<'a> Context<'a> {
    /// `terms` are all that `work` widens.
    fn widened<T>(
        &mut self,
        (at, name): (&dyn ToTokens, &str),
        (variables, chosen): (&[Variable], &Substitution),
        terms: Vec<Term>,
        work: impl FnOnce(&mut Widening<'_, 'a>) -> Option<T>,
    ) -> Result<Option<T>> {
        let given = Vec::from_iter(variables.iter().zip(chosen).map(|(own, (_, ty))| (own.ty.clone(), ty.clone())));
        let holes = Holes::new(self, at.to_token_stream(), &given);
        let mut widening = Widening::new(self, holes, given);
        match work(&mut widening) {
            None => widening.holes.check_may_stay(name, terms).map(|()| None),
            done => Ok(done),
        }
    }

    pub(super) fn foreign_contract(
        &mut self,
        at: &dyn ToTokens,
        generic: &Contract,
        chosen: &Substitution,
    ) -> Result<Option<Contract>> {
        // Those that are added hold no parameter, and the invariants are those of the actual types.
        let requires = &generic.requires[generic.invariants.0..generic.requires.len() - generic.added];
        let ensures = &generic.ensures[generic.invariants.1..];
        let mut fresh = Context::new(self.env);
        let work = |widening: &mut Widening| {
            let mut renew = |vars: &[Var], ty: &Ty| {
                let new = fresh.vars("", &widening.actual(ty));
                widening.bind(vars, ty, &Vec::from_iter(new.iter().copied().map(Term::var)));
                new
            };
            let parameter = |it: &Parameter| {
                let before = renew(&it.before, &it.ty);
                let after = if it.after == it.before { before.clone() } else { renew(&it.after, &it.ty) };
                Parameter { name: it.name.clone(), ty: it.ty.substituted(chosen), before, after }
            };
            let parameters = generic.parameters.iter().map(parameter).collect();
            let result_vars = renew(&generic.result_vars, &generic.result);
            let mut each = |terms: &[Term]| terms.iter().map(|&it| widening.plain(it)).collect::<Option<Vec<_>>>();
            Some(Contract {
                generics: generic.generics.substituted(chosen),
                parameters,
                result: generic.result.substituted(chosen),
                result_vars,
                requires: each(requires)?,
                ensures: each(ensures)?,
                variant: Vec::new(),
                added: 0,
                ..generic.clone()
            })
        };
        let (place, given) = ((at, generic.name.as_str()), (&generic.generics.variables[..], chosen));
        let Some(mut contract) = self.widened(place, given, [requires, ensures].concat(), work)? else {
            // The invariants stay too.
            let all = [&generic.requires[..], &generic.ensures].concat();
            return self.widened(place, given, all, |_| None);
        };
        for ty in contract.parameters.iter().map(|it| it.ty.referent()).chain([contract.result.referent()]) {
            if !ty.has_borrow() {
                self.check_shape(at, ty)?;
            }
            self.check_invariants_keep_meaning(at, ty)?;
        }
        self.add_invariants(&mut contract, &|_| true)?;
        Ok(Some(contract))
    }

    pub(super) fn foreign_definition(
        &mut self,
        at: &dyn ToTokens,
        generic: &Definition,
        chosen: &Substitution,
    ) -> Result<Option<Definition>> {
        let mut fresh = Context::new(self.env);
        let work = |widening: &mut Widening| {
            let parameters = Vec::from_iter(generic.parameters.iter().map(|ty| loosened(&widening.actual(ty))));
            let [own, actual] = [&generic.parameters, &parameters].map(|types| Ty::Tuple(types.clone()));
            let leaves = Value::of_vars(actual.clone(), &fresh.vars("", &actual)).leaves;
            widening.bind(&Context::new(fresh.env).vars("", &own), &own, &leaves);
            let value = widening.value(&generic.result, &generic.leaves).filter(|_| generic.operations.is_empty())?;
            Some(Definition { parameters, result: loosened(&value.ty), leaves: value.leaves, ..generic.clone() })
        };
        self.widened((at, &generic.name), (&generic.generics.variables, chosen), generic.leaves.clone(), work)
    }

    /// The invariant of a generic struct, for the arguments of `of`.
    pub fn foreign_invariant(mut self, known: &Contracts, of: &Struct) -> Result<Rc<Invariant>> {
        if known.invariant.clauses.is_empty() {
            return Ok(known.invariant.clone());
        }
        let at = &self.env.registry[self.env.entry].module;
        let ty = Ty::Struct(Arc::new(of.clone()));
        let (chosen, _) = self.stand_ins(at, &known.def.variables, &ty.arguments())?;
        let is_exact = chosen.iter().map(|(_, ty)| ty).eq(&ty.arguments());
        let value = Value::of_vars(ty.clone(), &self.vars("self", &ty));
        let (seen, clauses) = match self.foreign_clauses(at, known, &chosen)? {
            Some((_, clauses)) if is_exact => (Some(value), clauses),
            Some((own, clauses)) => (Numbers { is_plain: false }.of(&value, &own), clauses),
            None => {
                let own = Ty::Struct(known.def.clone());
                (Numbers { is_plain: is_exact }.of(&value, &own), known.invariant.clauses.clone())
            }
        };
        let Some(seen) = seen else {
            return fail(
                at,
                format!("the invariant of `{ty}` lies in another crate, and has no meaning for these arguments"),
            );
        };
        let clauses = clauses.into_iter().map(|clause| seen.instantiate(clause)).collect();
        Ok(Rc::new(Invariant { clauses, unverified: known.invariant.unverified.clone() }))
    }

    /// The clauses, with the type over whose leaves they are.
    fn foreign_clauses(
        &mut self,
        at: &dyn ToTokens,
        known: &Contracts,
        chosen: &Substitution,
    ) -> Result<Option<(Ty, Vec<Term>)>> {
        let (own, env) = (Ty::Struct(known.def.clone()), self.env);
        let work = |widening: &mut Widening| {
            let ty = widening.actual(&own);
            let leaves = Value::of_vars(ty.clone(), &Context::new(env).vars("", &ty)).leaves;
            widening.bind(&Context::new(env).vars("", &own), &own, &leaves);
            Some((ty, known.invariant.clauses.iter().map(|&it| widening.plain(it)).collect::<Option<_>>()?))
        };
        self.widened((at, &known.def.name), (&known.def.variables, chosen), known.invariant.clauses.clone(), work)
    }
}
