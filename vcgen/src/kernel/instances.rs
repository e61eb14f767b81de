//! Outermost quantifiers that the translation cannot express, or only poorly: those over relations, and those on whose
//! variable a closure or a count depends. One that is to fail gets a new free variable, and one that holds gets
//! instances.

use std::collections::HashMap;

use crate::ir::{Op, Sort, Term, Type, Var};
use crate::sequent::Sequent;

/// Of one quantifier.
const MOST_INSTANCES: usize = 6;

pub struct Instances {
    next: u32,
    /// The terms at which quantifiers are instantiated. None has a bound variable.
    values: Vec<Term>,
    done: HashMap<(Term, bool), Term>,
}

impl Instances {
    pub fn new(sequent: &Sequent) -> Self {
        let vars = Term::free_vars(sequent.terms());
        let next = vars.iter().filter(|var| var.id != Var::UNDEFINED.id).map(|var| var.id + 1).max().unwrap_or(0);
        let values = vars.into_iter().map(Term::var).filter(|value| value.sort() == Sort::Rel).collect();
        Self { next, values, done: HashMap::new() }
    }

    pub fn fresh(&mut self, ty: Type) -> Term {
        self.next += 1;
        Term::var(Var { id: self.next - 1, ty })
    }

    /// Each goal of the given sequent follows if its counterpart does.
    pub fn apply(&mut self, sequent: &Sequent) -> Sequent {
        let goals: Vec<Term> = sequent.goals.iter().map(|&goal| self.weaken(goal, false)).collect();
        for term in Term::subterms(goals.iter().copied().filter(|_| sequent.terms().any(|term| term.binders() > 0))) {
            if let (Op::Select | Op::Store, &[_, index, ..]) = term.view()
                && !self.values.contains(&index)
                && self.values.len() < 8 * MOST_INSTANCES
                && is_ground(index)
            {
                self.values.push(index);
            }
        }
        let hypotheses: Vec<Term> = sequent.hypotheses.iter().map(|&it| self.weaken(it, true)).collect();
        Sequent { hypotheses: Term::all(hypotheses).conjuncts(), goals }
    }

    /// If `formula` has the truth value `wanted`, so has the result, for some values of the new variables.
    fn weaken(&mut self, formula: Term, wanted: bool) -> Term {
        if let Some(&known) = self.done.get(&(formula, wanted)) {
            return known;
        }
        let result = match formula.view() {
            _ if formula.binders() == 0 => formula,
            (Op::Not, &[inner]) => !self.weaken(inner, !wanted),
            (Op::And | Op::Or, parts) => {
                formula.with_args(&parts.iter().map(|&part| self.weaken(part, wanted)).collect::<Vec<_>>())
            }
            (&Op::Forall(var), &[body]) if is_awkward(var, body) && !wanted => {
                let value = self.fresh(var.ty);
                self.values.insert(0, value);
                self.weaken(body.replace(var, value), wanted)
            }
            (&Op::Forall(var), &[body]) if is_awkward(var, body) && body.binders() < 2 => {
                let typed = self.values.iter().filter_map(|&value| Some((value, has_type(value, var.ty)?)));
                let values: Vec<(Term, Term)> = typed.take(MOST_INSTANCES).collect();
                let instance =
                    |(value, fits): (Term, Term)| fits.implies(self.weaken(body.replace(var, value), wanted));
                formula & Term::all(values.into_iter().map(instance))
            }
            _ => formula,
        };
        self.done.insert((formula, wanted), result);
        result
    }
}

/// Whether no variable of a quantifier occurs in it.
pub fn is_ground(term: Term) -> bool {
    Term::subterms([term]).iter().filter_map(|part| part.as_var()).all(|var| var.id < Var::FIRST_BOUND)
}

/// The condition under which a value is one of the type, if it can be.
fn has_type(value: Term, ty: Type) -> Option<Term> {
    match (value.as_var().map(|var| var.ty), ty) {
        (_, Type::Int(range)) => (value.sort() == Sort::Int).then(|| value.fits(range)),
        (_, Type::Rel) => (value.sort() == Sort::Rel).then(|| Term::bool(true)),
        (own, _) => (own == Some(ty) || (own, ty) == (Some(Type::Point), Type::Set)).then(|| Term::bool(true)),
    }
}

fn is_awkward(var: Var, body: Term) -> bool {
    let depends = |term: &Term| Term::subterms([*term]).contains(&Term::var(var));
    !matches!(var.ty, Type::Point | Type::Int(_))
        || Term::subterms([body]).iter().filter(|it| matches!(it.op(), Op::Star | Op::Card | Op::Pairs)).any(depends)
}
