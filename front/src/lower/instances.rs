//! The contract of a generic function for the types of one call, and what the caller answers for there.

use std::collections::BTreeMap;

use quote::ToTokens;
use syn::Expr;
use syn::spanned::Spanned;
use tarski_core::ir::Term;

use super::Body;
use super::generic::Choice;
use super::reached::Goal;
use crate::error::{Result, fail};
use crate::model::Handle;
use crate::stream::Operand;
use crate::types::{
    Bound, Contract, Nature, Parameter, Standing, Substitution, Ty, Variable, Visit, is_scratch, substitution,
};

impl Body<'_, '_> {
    /// The call, once all its arguments have been evaluated.
    pub(super) fn complete(&mut self, at: &dyn ToTokens, choice: &Choice, operands: &[Operand]) -> Result<Operand> {
        let generic = &*choice.contract;
        self.runs_untested |= generic.runs_untested;
        self.meet_bounds(at, choice)?;
        if let Some(mut found) = choice.by.clone() {
            // A function of the `impl` itself has its parameters, and the call may have told more of them.
            let told =
                |name: &String| choice.given.iter().find(|it| it.0 == *name && generic.generics.implemented.is_some());
            for (name, ty) in &mut found.arguments {
                *ty = self.cx.infer.resolve(told(name).map_or(&*ty, |it| &it.1));
            }
            self.rely_on(at, &found)?;
            if let Some(bound) = &found.generics.implemented {
                self.note_reached(at, Goal::Trait(bound.map(&|ty| ty.substituted(&found.arguments))));
            }
        } else if generic.generics.variables.first().is_none_or(|it| it.name != "Self") {
            self.note_reached(at, Goal::Function(generic.key.clone()));
        }
        if generic.generics.is_empty() {
            return self.by_contract(at, generic, operands);
        }
        let arguments = Vec::from_iter(choice.given.iter().map(|(_, ty)| self.cx.infer.resolve(ty)));
        self.chosen.extend(arguments.iter().map(|ty| (at.to_token_stream().span(), ty.clone())));
        if self.draft {
            let result = self.chosen_type(choice, &generic.result);
            let (requires, ensures, variant, inlined) = Default::default();
            let outline = Contract { result, requires, ensures, variant, inlined, ..generic.clone() };
            return self.by_contract(at, &outline, operands);
        } else if self.is_under_way(generic) {
            check_own_arguments(at, generic, &arguments)?;
            self.check_own_bounds(at, generic)?;
            return self.by_contract(at, generic, operands);
        }
        let given = substitution(&generic.generics.variables, arguments.iter().cloned());
        self.check_applies(at, &choice.handle, generic, &given)?;
        self.cx.check_members(at, generic, &given)?;
        for (name, ty) in &given {
            let is_it = |ty: &Ty| ty.parameter() == Some(name);
            let is_lent = |it: &Parameter| matches!(it.ty, Ty::Shared(_)) || !it.ty.mentions(&is_it);
            // The callee may drop what it owns, what it may overwrite, and what it can make.
            if !generic.parameters.iter().all(is_lent) || !generic.uses.is_empty() {
                self.may_drop(ty);
            }
        }
        let contract = self.instance(at, &choice.handle, generic, arguments)?;
        self.by_contract(at, &contract, operands)
    }

    /// The callers of a cycle answer for its bounds. One that an `impl` for all types meets on the way is not theirs.
    fn check_own_bounds(&self, at: &dyn ToTokens, callee: &Contract) -> Result<()> {
        let is_own = |bound: &&Bound| self.cx.env.generics.bounds_of(&bound.subject).any(|it| it.is_like(bound));
        match callee.generics.bounds.iter().filter(|it| it.of.standard().is_none()).find(|it| !is_own(it)) {
            Some(Bound { subject, of, .. }) => {
                fail(at, format!("these functions call each other in a cycle; give each the bound `{subject}: {of}`"))
            }
            None => Ok(()),
        }
    }

    /// A generic function for the values of some formulas.
    pub(super) fn as_lemma(
        &mut self,
        at: &Expr,
        handle: &Handle,
        generic: &Contract,
        types: &[Ty],
    ) -> Result<Contract> {
        let (variables, mut found) = (&generic.generics.variables, Substitution::new());
        generic.parameters.iter().zip(types).for_each(|(it, ty)| it.ty.learn_from(ty, &mut found));
        let arguments = self.cx.completed(variables, &found);
        let is_open = |ty: &Ty| ty.contains(&|part| matches!(part, Ty::Number | Ty::Never));
        if variables.iter().any(|it| it.is_written() && found.iter().all(|(name, _)| *name != it.name))
            || arguments.iter().any(is_open)
        {
            return fail(
                at,
                "the arguments of this lemma do not say what its generic parameters are; pass typed variables",
            );
        } else if !self.is_under_way(generic) {
            return self.instance(at, handle, generic, arguments);
        }
        check_own_arguments(at, generic, &arguments).map(|()| generic.clone())
    }

    fn instance(
        &mut self,
        at: &dyn ToTokens,
        handle: &Handle,
        generic: &Contract,
        arguments: Vec<Ty>,
    ) -> Result<Contract> {
        let heavy_impls = self.heavy_impls;
        let (read, trusted) = self.cx.instance(at, handle, generic, &arguments)?;
        self.cx.check_sameness(at, generic, &arguments)?;
        self.answer_for_laws(at, trusted)?;
        self.runs_untested |= read.runs_untested;
        read.relies_on.iter().try_for_each(|found| self.rely_on(at, found))?;
        let is_light = generic.generics.variables.iter().zip(&arguments).all(|(own, ty)| keeps_count(own, ty));
        let given = substitution(&generic.generics.variables, arguments);
        let mut uses = match &read.inlined {
            Some(_) => read.uses.clone(),
            None => super::uses::substituted(&generic.uses, &given),
        };
        if matches!(given.first(), Some((name, Ty::Generic(_))) if name == "Self") {
            uses.extend(super::uses::substituted(&self.uses_of_any_impl(generic), &given));
        }
        uses.iter().try_for_each(|used| self.answer_for(at, used, &mut Vec::new()))?;
        let mut contract = Contract { standing: answered(generic), ..inheriting(read, generic) };
        if !is_light && contract.inlined.is_none() || self.heavy_impls > heavy_impls {
            (contract.ensures, contract.is_free) = (contract.ensures_apart_from_steps(), false);
        }
        Ok(contract)
    }
}

/// Generic code counts no step for cloning, comparing or hashing a value of a parameter. Whether that is true of `ty`.
pub(super) fn keeps_count(variable: &Variable, ty: &Ty) -> bool {
    let Ty::Generic(own) = &variable.ty else { return true };
    let may_be_written = |part: &Ty| match part {
        Ty::Struct(def) => !def.derives.as_ref().is_some_and(|it| own.laws.iter().all(|law| it.contains(law))),
        Ty::Opaque(opaque) => opaque.nature == Nature::Counted,
        Ty::Generic(given) => own.laws.iter().any(|&law| given.needs_code_for(law, &own.laws)),
        _ => false,
    };
    own.laws.is_empty() || ty.is_light(Visit::Comparing) && !ty.contains(&may_be_written)
}

/// A contract that has been read again, with what only the body could show.
fn inheriting(mut read: Contract, generic: &Contract) -> Contract {
    if let Some(inlined) = &mut read.inlined {
        inlined.unverified.retain(|code| read.uses.iter().all(|used| used.assumption.as_ref() != Some(code)));
        return read;
    }
    let Contract { allocates, is_free, may_keep_a_borrow, size_parameter, universe, .. } = *generic;
    // What the body adds to the precondition is about the universe, and no type parameter holds a node.
    let mut renamed = BTreeMap::new();
    for (old, new) in
        generic.parameters.iter().zip(&read.parameters).filter(|(old, new)| old.before.len() == new.before.len())
    {
        renamed
            .extend(old.before.iter().copied().zip(new.before.iter().copied()).filter(|(old, new)| old.ty == new.ty));
    }
    let rename =
        |term: &Term| match Term::free_vars([*term]).iter().all(|var| renamed.contains_key(var) || is_scratch(*var)) {
            true => term.substitute_unfolded(|var| renamed.get(&var).copied().map(Term::var)),
            false => Term::bool(false),
        };
    read.requires.extend(generic.requires[generic.requires.len() - generic.added..].iter().map(rename));
    Contract { allocates, is_free, may_keep_a_borrow, size_parameter, universe, ..read }
}

/// How a function stands, apart from what its caller has answered for.
pub(super) fn answered(generic: &Contract) -> Standing {
    let mut standing = generic.standing.clone();
    if let Standing::Checked { trusts, .. } = &mut standing {
        trusts.retain(|code| generic.uses.iter().all(|used| used.assumption.as_ref() != Some(code)));
    }
    standing
}

/// Inside a cycle of calls a contract is used as it stands, and no caller answers for any law.
fn check_own_arguments(at: &dyn ToTokens, callee: &Contract, arguments: &[Ty]) -> Result<()> {
    let is_own = |(variable, argument): (&Variable, &Ty)| match (&variable.ty, argument) {
        (Ty::Generic(own), Ty::Generic(given)) => own == given && own.laws == given.laws,
        (own, given) => own == given,
    };
    if callee.generics.variables.iter().zip(arguments).all(is_own) {
        return Ok(());
    }
    fail(at, "a function may call itself only with its own generic arguments")
}
