//! `==` in a formula means three things of a type parameter: "the same" without a bound, some symmetric relation under
//! `PartialEq`, and an equivalence under `Eq`. A formula that is read for another parameter must keep its meaning.

use std::collections::{BTreeSet, HashSet};
use std::sync::Arc;

use quote::ToTokens;
use tarski_core::ir::{Op, Term, Var};

use super::Context;
use crate::error::{Result, fail};
use crate::types::{Bound, Contract, Generic, Trait, TraitName, Ty, Variable};

impl Ty {
    /// The same type, where `==` of each parameter without `Eq` says "the same".
    pub(super) fn by_identity(&self) -> Self {
        match self {
            Self::Generic(own) if own.is_lawless() => {
                let laws = own.laws.iter().copied().filter(|it| !matches!(it, Trait::PartialEq | Trait::PartialOrd));
                Self::Generic(Arc::new(Generic { laws: laws.collect(), ..Generic::clone(own) }))
            }
            _ => self.map_deeply(&Self::by_identity),
        }
    }
}

impl Variable {
    /// Whether its values are told apart where those of `argument` are taken for equal.
    fn is_finer_than(&self, argument: &Ty) -> bool {
        let is_class = |part: &Ty| matches!(part, Ty::Generic(own) if own.has(Trait::Eq) && !own.is_stand_in());
        matches!(&self.ty, Ty::Generic(own) if !own.has(Trait::PartialEq)) && argument.contains(&is_class)
    }

    /// Those among the variables of a value that hold values of this parameter.
    pub fn holders(&self, ty: &Ty, vars: &[Var]) -> Vec<Var> {
        let marked = ty.substituted(&vec![(self.name.clone(), Ty::Bool)]).leaves();
        vars.iter().zip(ty.leaves().into_iter().zip(marked)).filter(|(_, (a, b))| a.1 != b.1).map(|it| *it.0).collect()
    }

    /// The same for the parameters and the result of a function.
    pub fn holders_in(&self, contract: &Contract) -> BTreeSet<Var> {
        let own = contract.parameters.iter().flat_map(|it| [(&it.ty, &it.before), (&it.ty, &it.after)]);
        own.chain([(&contract.result, &contract.result_vars)]).flat_map(|(ty, vars)| self.holders(ty, vars)).collect()
    }
}

impl Context<'_> {
    /// Two values that an invariant tells apart may be equal under `Eq`, so with that bound it cannot be assumed.
    pub fn check_invariants_keep_meaning(&self, at: &dyn ToTokens, ty: &Ty) -> Result<()> {
        for def in ty.structs().into_iter().filter(|def| !def.variables.is_empty()) {
            let family = def.key.as_deref().and_then(|key| self.env.registry.family_by_key(key));
            let template = match family {
                Some(family) => self.env.others.structure(family).and_then(Result::ok),
                None => self.env.foreign_structs().find(|it| it.def.key == def.key).map(|it| it.def.clone()),
            };
            let Some(template) = template.filter(|_| def.key.is_some()) else { continue };
            let whole = Ty::Struct(template.clone());
            for (own, given) in template.variables.iter().zip(&def.variables) {
                if !own.is_finer_than(&given.ty) {
                    continue;
                }
                let vars = own.holders(&whole, &Context::new(self.env).vars("self", &whole));
                if looks_into(self.env.invariant(&template)?.clauses.iter().copied(), &vars.into_iter().collect()) {
                    let fault = format!("the invariant of `{}` tells apart values that `Eq` may call equal", def.name);
                    return fail(at, format!("{fault}; put that bound on the `impl` with the invariant"));
                }
            }
        }
        Ok(())
    }

    /// The contracts of a trait may tell apart two values that `Eq` calls equal, which no other generic code can.
    pub fn check_congruent(&self, at: &dyn ToTokens, generic: &Contract, arguments: &[Ty]) -> Result<()> {
        let is_agreed = |it: &Bound| match self.trait_source(&it.of) {
            _ if self.env.registry.questions.imported.interface(&it.of).is_some() => true,
            Some((id, _)) => self.env.registry.tree[id].is_annotated,
            None => matches!(it.of, TraitName::Declared { .. }),
        };
        if !generic.generics.bounds.iter().any(is_agreed) {
            return Ok(());
        }
        for (variable, ty) in generic.generics.variables.iter().zip(arguments).filter(|(it, ty)| it.is_finer_than(ty)) {
            let vars = variable.holders_in(generic);
            if looks_into(generic.requires.iter().chain(&generic.ensures).copied(), &vars) {
                let fault = format!("`{}` tells apart values of `{ty}` that `Eq` may call equal", generic.name);
                return fail(at, format!("{fault}; give `{}` that bound too, or do without it here", variable.name));
            }
        }
        Ok(())
    }
}

/// Whether some terms say more of these variables than how long they and their rows are.
fn looks_into(terms: impl IntoIterator<Item = Term>, vars: &BTreeSet<Var>) -> bool {
    let (mut pending, mut seen) = (Vec::from_iter(terms.into_iter().map(|it| (it.unfold(), false))), HashSet::new());
    while let Some((term, is_measured)) = pending.pop() {
        match term.view() {
            _ if !seen.insert((term, is_measured)) => {}
            (Op::Var(var), _) if vars.contains(var) && !is_measured => return true,
            (Op::Len, &[array]) => pending.push((array, true)),
            (Op::Select, &[array, index]) => pending.extend([(array, is_measured), (index, false)]),
            (_, parts) => pending.extend(parts.iter().map(|&part| (part, false))),
        }
    }
    false
}
