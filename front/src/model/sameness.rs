//! Generic code takes two values that are "the same" to agree in each `#[spec]` of a trait.
//!
//! For a type that is put in, `==` may say less: it does not see the order of a hash table, the payload of a `None`, or
//! what lies past the end of a sequence, and a `#[spec]` may. So what a caller learns of such values is true, but it
//! cannot give a callee the sameness that this takes for granted.

use std::collections::HashSet;
use std::rc::Rc;

use quote::ToTokens;
use tarski_core::ir::{Op, Term};

use super::{Context, Handle};
use crate::error::{Result, fail};
use crate::types::{Contract, Substitution, Trait, Ty, Variable, is_unknown, unknown};

/// What a part of a contract is to the proof of a generic function.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Part {
    Assumed,
    Shown,
    Both,
}

impl Part {
    fn negated(self) -> Self {
        match self {
            Self::Assumed => Self::Shown,
            Self::Shown => Self::Assumed,
            Self::Both => Self::Both,
        }
    }
}

impl Context<'_> {
    /// Refuses arguments for which the callee may rely on more than their `==` says.
    pub fn check_sameness(&self, at: &dyn ToTokens, callee: &Contract, arguments: &[Ty]) -> Result<()> {
        let is_loose = |part: &Ty| part.listed().is_some() || part.cases().iter().any(|it| !it.fields.is_empty());
        let is_at_risk = |(variable, ty): &(&Variable, &Ty)| {
            matches!(&variable.ty, Ty::Generic(own) if !own.has(Trait::Eq)) && ty.contains(&is_loose)
        };
        for (variable, ty) in callee.generics.variables.iter().zip(arguments).filter(is_at_risk) {
            let functions = callee.generics.bounds.iter().flat_map(|bound| self.functions_of_trait(&bound.of));
            let functions = Vec::from_iter(functions.map(|(_, function)| function));
            let specs = functions.iter().filter(|it| self.marks(it).is_open_spec());
            let results = Vec::from_iter(specs.filter_map(|it| Some(self.definition(at, it).ok()??.result.clone())));
            let by_spec = results.iter().any(|ty| ty.contains(&|part| matches!(part, Ty::Generic(_))));
            let is_promised = |it: Rc<Contract>| assumes_sameness(&it, &it.generics.variables, Part::Shown, by_spec);
            if !results.is_empty()
                && (assumes_sameness(callee, std::slice::from_ref(variable), Part::Assumed, by_spec)
                    || self.quantifies_over(callee, variable)
                    || functions.iter().filter_map(|it| self.as_declared(it)).any(is_promised))
            {
                let fault = format!("`{}` takes values of `{}` to be the same", callee.name, variable.ty);
                let reason = format!("a `#[spec]` may tell apart two of `{ty}` that are equal");
                return fail(at, format!("{fault}, but {reason}; compare what the `#[spec]`s give instead"));
            }
        }
        Ok(())
    }

    fn quantifies_over(&self, callee: &Contract, variable: &Variable) -> bool {
        let Ty::Generic(own) = &variable.ty else { return false };
        let is_value = unknown(&own.values(self.env.registry.crate_name()), &[]);
        Term::subterms(callee.requires.iter().chain(&callee.ensures).copied()).contains(&is_value)
    }

    /// The contract of a function of a trait. Its body is not needed, and may lead back here.
    fn as_declared(&self, function: &Handle) -> Option<Rc<Contract>> {
        match function {
            _ if self.marks(function).is_spec => None,
            Handle::Own(id) => self.env.others.contract_for(*id, &Substitution::new()).ok(),
            Handle::Foreign(member) => member.contract.clone(),
        }
    }
}

/// Whether a contract lets a proof assume that two values of these parameters are the same. `precondition` is what that
/// is to the proof, and `by_spec` tells whether a `#[spec]` may give such a value.
fn assumes_sameness(contract: &Contract, variables: &[Variable], precondition: Part, by_spec: bool) -> bool {
    let requires = contract.requires.iter().map(|it| (it.unfold(), precondition));
    let mut pending =
        Vec::from_iter(requires.chain(contract.ensures.iter().map(|it| (it.unfold(), precondition.negated()))));
    let holders = variables.iter().flat_map(|it| it.holders_in(contract));
    let mut values = HashSet::<Term>::from_iter(holders.map(Term::var));
    for term in Term::subterms(pending.iter().map(|(term, _)| *term)) {
        let is_value = match term.view() {
            _ if is_unknown(term) => by_spec,
            (Op::Select | Op::Resize | Op::Tabulate(_), [from, ..]) => values.contains(from),
            (Op::Store, [a, _, b]) | (Op::Ite, [_, a, b]) => values.contains(a) || values.contains(b),
            _ => false,
        };
        values.extend(is_value.then_some(term));
    }
    let mut seen = HashSet::new();
    while let Some((term, part)) = pending.pop() {
        let compares = term.args().iter().any(|it| values.contains(it));
        match term.view() {
            _ if !seen.insert((term, part)) => {}
            (Op::Eq | Op::Permutation, _) if compares && part != Part::Shown => return true,
            (Op::Occurs | Op::Apply(_), _) if compares => return true,
            (Op::Not, &[claim]) => pending.push((claim, part.negated())),
            (Op::And | Op::Or | Op::Forall(_), claims) => pending.extend(claims.iter().map(|&it| (it, part))),
            (Op::Ite, &[test, a, b]) => pending.extend([(test, Part::Both), (a, part), (b, part)]),
            (_, operands) => pending.extend(operands.iter().map(|&it| (it, Part::Both))),
        }
    }
    false
}
