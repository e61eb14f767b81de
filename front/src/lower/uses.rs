//! What a caller answers for when a generic function calls a method through a bound.
//!
//! A verified `impl` becomes a callee, so that its verdict counts and no recursion can hide behind a trait. Any other
//! is named among what is trusted, or is refused if the trait has a contract for the method.

use quote::ToTokens;

use super::Body;
use super::instances::{answered, keeps_count};
use crate::error::{Result, fail};
use crate::model::{Handle, Provided, item_of};
use crate::types::{
    Bound, Contract, StandIn, StdTrait, Substitution, Trait, TraitName, Ty, Use, assumed_to, substitution,
};

/// How many `impl`s may lead from one to the next.
const DEEPEST: usize = 32;

/// For the types of the standard library.
fn cannot_panic(of: StdTrait) -> bool {
    use StdTrait::*;
    matches!(of, BitAnd | BitOr | BitXor | Not | BitAndAssign | BitOrAssign | BitXorAssign)
        || matches!(of, From | Into | AsRef | Borrow | PartialOrd)
}

/// Whether the methods of a trait are what an argument has been checked for where it was passed.
fn is_checked_for(kind: StandIn, of: &TraitName) -> bool {
    match kind {
        StandIn::Numbers => false,
        StandIn::Closure => of.is_callable(),
        StandIn::Iterator => of.has_items() || of.is(&[StdTrait::RangeBounds]),
        StandIn::Range => of.is(&[StdTrait::RangeBounds]),
    }
}

/// A box or a `&mut` of an iterator has the items of that. A `&` has an `impl` of its own.
fn is_shared(ty: &Ty) -> bool {
    match ty {
        Ty::Mutable(inner) | Ty::Boxed(inner) => is_shared(inner),
        _ => matches!(ty, Ty::Shared(_)),
    }
}

pub(super) fn substituted(uses: &[Use], given: &Substitution) -> Vec<Use> {
    uses.iter().map(|used| Use { bound: used.bound.map(&|ty| ty.substituted(given)), ..used.clone() }).collect()
}

impl Body<'_, '_> {
    pub(super) fn note_use(&mut self, used: Use) {
        if !self.uses.contains(&used) {
            self.uses.push(used);
        }
    }

    /// `way` has the functions that have led here.
    pub(super) fn answer_for(&mut self, at: &dyn ToTokens, used: &Use, way: &mut Vec<(String, Ty)>) -> Result<()> {
        let (of, ty) = (&used.bound.of, &used.bound.subject);
        let is_forwarded = of.is_callable() || of.is(&[StdTrait::Display, StdTrait::Debug]);
        match if is_forwarded || of.is_iterator() && !is_shared(ty) { ty.referent() } else { ty } {
            Ty::Generic(own) if own.stand_in.is_some_and(|kind| is_checked_for(kind, of)) => return Ok(()),
            subject @ Ty::Generic(own) if !own.is_stand_in() => {
                let bound = Bound { subject: subject.clone(), ..used.bound.clone() };
                // Without this bound, rustc has found an `impl` for all types, which is not followed.
                let gives_it = |it: &Bound| it.is_like(&bound) || is_forwarded || it.of.is_iterator() && of.has_items();
                if self.cx.env.generics.bounds_of(subject).any(gives_it) {
                    self.note_use(Use { bound, ..used.clone() });
                    return Ok(());
                }
            }
            _ if of.is(&[StdTrait::Display, StdTrait::Debug]) => {
                self.formats(ty, of.is(&[StdTrait::Debug]));
                return Ok(());
            }
            _ => {}
        }
        let mut found = self.cx.implementations(ty, None);
        found.retain(|it| it.bound.is_like(&used.bound));
        if let [only] = &found[..]
            && let Some(provided) = self.cx.provided_by(only, &used.method)
            && (used.assumption.is_some() || self.is_held_to_its_trait(at, &provided, &used.method)?)
        {
            if !of.has_items() {
                return self.answer_by(at, &provided, way);
            }
            // The library's methods call one another, and the `impl` may have its own for any of them.
            self.unverified.push(assumed_to("end", ty));
            self.runs_untested = true;
            for (name, function) in self.cx.functions_in(only) {
                self.unverified
                    .extend((name != "next").then(|| assumed_to("agree with next", format!("{ty}::{name}"))));
                self.answer_by(at, &function, way)?;
            }
            return Ok(());
        }
        let is_standard = |ty: &Ty| {
            !ty.mentions(&|part| matches!(part, Ty::Struct(_) | Ty::Generic(_))) && ty.foreign_parts().is_empty()
        };
        let is_plain = is_standard(ty) && used.bound.arguments.iter().all(is_standard);
        let is_total = match of {
            _ if of.is(&[StdTrait::Default]) => self.cx.require(at, ty, Trait::Default).is_ok(),
            _ if of.has_items() => item_of(ty).is_some(),
            _ => is_plain && of.standard().is_some_and(cannot_panic),
        };
        if used.assumption.is_none() {
            let remedy = "put `#[verified]` on that `impl`, and `#[trusted]` on any method that cannot be verified";
            return fail(
                at,
                format!(
                    "this relies on the contract of `{of}::{}`, and nothing shows that `{ty}` keeps it; {remedy}",
                    used.method
                ),
            );
        } else if !is_total && is_plain && ty.referent().is_integer() && of.standard().is_some() {
            let remedy = "write the function for this type, or make it `#[verified(inline)]`";
            return fail(
                at,
                format!("this takes `{of}` of `{ty}` to return, but that may overflow or divide by zero; {remedy}"),
            );
        }
        self.runs_untested |= !is_total;
        let verb = if of.has_items() { "end" } else { "return" };
        self.unverified.extend((!is_total).then(|| assumed_to(verb, format!("{ty}::{}", used.method))));
        Ok(())
    }

    /// An `impl` is not held to the contracts of its trait if those did not reach its crate.
    fn is_held_to_its_trait(&self, at: &dyn ToTokens, provided: &Provided, method: &str) -> Result<bool> {
        let is_own = matches!(provided.function, Handle::Own(id) if id == self.id);
        Ok(self.cx.declared_in(&provided.by.bound.of, method).is_some()
            && (provided.is_default || is_own || self.cx.settled_contract(at, &provided.function)?.keeps_its_trait))
    }

    pub(super) fn answer_by(
        &mut self,
        at: &dyn ToTokens,
        provided: &Provided,
        way: &mut Vec<(String, Ty)>,
    ) -> Result<()> {
        let (found, marks) = (&provided.by, self.cx.marks(&provided.function));
        let circular =
            || fail(at, "this may call itself by way of a trait, and is not shown to end; call the method directly");
        if matches!(provided.function, Handle::Own(id) if id == self.id) {
            return circular();
        }
        let callee = self.cx.settled_contract(at, &provided.function)?;
        let step = (callee.key.clone(), found.bound.subject.clone());
        if way.contains(&step) || way.len() > DEEPEST {
            return circular();
        } else if !provided.is_default && marks.requires || marks.is_inline {
            let fault = format!("this may call `{}`, whose precondition no generic function knows", callee.name);
            return fail(at, format!("{fault}; put it on the method of a `#[verified]` trait"));
        }
        self.rely_on(at, found)?;
        let variables = &callee.generics.variables;
        let known = match provided.is_default {
            false => found.arguments.clone(),
            true => {
                let implied = variables.iter().zip(self.cx.arguments_from(&found.bound, variables));
                implied.filter_map(|(variable, ty)| Some((variable.name.clone(), ty?))).collect()
            }
        };
        let arguments = self.cx.completed(variables, &known);
        let outer = Vec::from_iter(variables.iter().zip(&arguments).filter(|(it, _)| it.is_outer));
        let (own, types): (Vec<_>, Vec<_>) = outer.into_iter().map(|(it, ty)| (it.clone(), ty.clone())).unzip();
        self.heavy_impls += usize::from(!own.iter().zip(&types).all(|(own, ty)| keeps_count(own, ty)));
        let (_, trusted) = self.cx.stand_ins(at, &own, &types)?;
        self.cx.check_sameness(at, &callee, &arguments)?;
        self.answer_for_laws(at, trusted)?;
        self.depend_on(at, &Contract { standing: answered(&callee), ..Contract::clone(&callee) });
        self.runs_untested |= callee.runs_untested;
        way.push(step);
        let given = substitution(variables, arguments);
        self.cx.check_members(at, &callee, &given)?;
        let uses = substituted(&callee.uses, &given);
        let answered = uses.iter().try_for_each(|used| self.answer_for(at, used, way));
        way.pop();
        answered
    }
}
