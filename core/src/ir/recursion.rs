//! Recursive definitions. Each is well-founded by its form, so none can contradict itself.

use std::collections::HashMap;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Op, Term, Type, Var};

/// A function to the integers. Its terms have no free variables but the parameters, which are numbered from 0 and have
/// nothing to do with the variables around a use. An argument has the sort of its parameter, and need not fit its type.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Recursion {
    parameters: Vec<Var>,
    /// An integer.
    variant: Term,
    /// An integer, with [`Op::Recur`] where it uses itself.
    body: Term,
}

impl Recursion {
    /// A use of the function whose `body` recurs on `parameters`, which are no relations. Any other free variable
    /// becomes a further parameter, which each use passes on.
    pub fn term(parameters: &[Var], variant: Term, body: Term, arguments: &[Term]) -> Term {
        let (variant, body) = (variant.unfold(), body.unfold());
        let is_other = |var: &Var| var.id < Var::FIRST_BOUND && !parameters.contains(var);
        let others = Term::subterms([body, variant]).into_iter().filter_map(Term::as_var).filter(is_other);
        let others = Vec::from_iter(others.map(Term::var));
        let passed = |term: Term| match term.view() {
            (Op::Recur, own) => Term::raw(Op::Recur, &[own, &others].concat()),
            _ => term,
        };
        let all = parameters.iter().copied().chain(others.iter().filter_map(|other| other.as_var()));
        let numbered = Vec::from_iter(all.zip(0..).map(|(var, id)| (var, Var { id, ty: loosest(var.ty) })));
        let names = HashMap::<Var, Var>::from_iter(numbered.iter().copied());
        let renumber = |term: Term| term.substitute_unfolded(|var| names.get(&var).copied().map(Term::var));
        let definition = Self {
            parameters: numbered.iter().map(|&(_, own)| own).collect(),
            variant: renumber(variant),
            body: renumber(body.rewrite_unfolded(passed)),
        };
        Term::raw(Op::Apply(Arc::new(definition)), &[arguments, &others].concat())
    }

    /// Their types allow every value of their sorts.
    pub fn parameters(&self) -> &[Var] {
        &self.parameters
    }

    /// Over the parameters.
    pub fn variant(&self) -> Term {
        self.variant
    }

    /// Over the parameters, with [`Op::Recur`] where it uses itself.
    pub fn body(&self) -> Term {
        self.body
    }

    /// What the function equals, over its parameters. This is its meaning: where it uses itself and the variant does
    /// not fall, or falls below 0, that use gives 0.
    pub fn step(self: &Arc<Self>) -> Term {
        self.body.rewrite_unfolded(|term| {
            let (Op::Recur, arguments) = term.view() else { return term };
            // The variant may have binders, and an argument a bound variable, so it is passed as to a function.
            let next = if self.variant.binders() == 0 {
                self.variant.substitute(|var| arguments.get(var.id as usize).copied())
            } else {
                let variant = Self { parameters: self.parameters.clone(), variant: Term::int(0), body: self.variant };
                Term::raw(Op::Apply(Arc::new(variant)), arguments)
            };
            let falls = Term::int(0).at_most(next) & next.below(self.variant);
            falls.ite(Term::raw(Op::Apply(self.clone()), arguments), Term::int(0))
        })
    }

    /// The [step](Self::step) on some arguments, in which no variable of a binder is free.
    pub fn unfolded(self: &Arc<Self>, arguments: &[Term]) -> Term {
        self.step().substitute(|var| arguments.get(var.id as usize).copied())
    }
}

fn loosest(ty: Type) -> Type {
    match (ty, ty.entry()) {
        (Type::Int(_), _) => Type::INDEX,
        (_, Some(entry)) => loosest(entry).array().unwrap_or(ty),
        _ => ty,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn value(mut term: Term) -> Term {
        while term.as_int().is_none() {
            term = term.rewrite(|part| if let (Op::Apply(of), args) = part.view() { of.unfolded(args) } else { part });
        }
        term
    }

    #[test]
    fn a_definition_that_does_not_end_has_a_value_all_the_same() {
        let [n, by] = [7, 3].map(|id| Var { id, ty: Type::INDEX });
        let (one, at) = (Term::int(1), Term::var(n));
        let body = at.equals(Term::int(0)).ite(one, one + Term::raw(Op::Recur, &[at - Term::var(by)]));
        let rounds = |from: i32, step: i32| {
            value(Recursion::term(&[n], at, body, &[Term::int(from)]).replace(by, Term::int(step)))
        };
        assert_eq!([rounds(6, 2), rounds(6, 0), rounds(-1, 1)], [4, 1, 1].map(Term::int));
    }
}
