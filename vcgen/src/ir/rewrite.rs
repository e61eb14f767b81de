//! Walking and rewriting terms. Each shared subterm is visited once.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::{Op, Term, Var};

impl Term {
    /// The distinct subterms of `roots`, operands first. Bodies of quantifiers are included.
    pub fn subterms(roots: impl IntoIterator<Item = Term>) -> Vec<Term> {
        let mut seen = HashSet::new();
        let mut order = Vec::new();
        for root in roots {
            let mut stack = vec![(root, false)];
            while let Some((term, expanded)) = stack.pop() {
                if expanded {
                    order.push(term);
                } else if seen.insert(term) {
                    stack.push((term, true));
                    stack.extend(term.args().iter().rev().map(|&arg| (arg, false)));
                }
            }
        }
        order
    }

    /// The variables of `roots` that no quantifier owns.
    pub fn free_vars(roots: impl IntoIterator<Item = Term>) -> BTreeSet<Var> {
        Self::subterms(roots).into_iter().filter_map(Term::as_var).filter(|var| var.id < Var::FIRST_BOUND).collect()
    }

    /// The same operator on other operands.
    pub fn with_args(self, args: &[Term]) -> Self {
        if args == self.args() { self } else { Self::apply(self.op().clone(), args) }
    }

    /// Rebuilds the term from the leaves up, passing each rebuilt subterm through `step`. Folding may rebuild a subterm
    /// as one of its operands, which then passes through `step` a second time.
    pub fn rewrite(self, mut step: impl FnMut(Term) -> Term) -> Self {
        self.rebuild(|_, rebuilt| step(rebuilt))
    }

    /// Replaces free variables, all at once. No replacement may have a quantifier's variable free in it.
    pub fn substitute(self, value: impl Fn(Var) -> Option<Term>) -> Self {
        self.rebuild(|original, rebuilt| {
            original.as_var().filter(|var| var.id < Var::FIRST_BOUND).and_then(&value).unwrap_or(rebuilt)
        })
    }

    /// `step` gets each subterm as it was, and as it is with its operands rebuilt.
    fn rebuild(self, mut step: impl FnMut(Term, Term) -> Term) -> Self {
        let mut done: HashMap<Term, Term> = HashMap::new();
        for term in Self::subterms([self]) {
            let args: Vec<Term> = term.args().iter().map(|arg| done[arg]).collect();
            done.insert(term, step(term, term.with_args(&args)));
        }
        done[&self]
    }

    /// Replaces one variable, up to the binders that shadow it. This opens the body of a quantifier.
    pub fn replace(self, var: Var, value: Term) -> Self {
        fn walk(term: Term, var: Var, value: Term, done: &mut HashMap<Term, Term>) -> Term {
            match term.op() {
                Op::Var(found) if *found == var => return value,
                Op::Forall(binder) if *binder == var => return term,
                _ => {}
            }
            if let Some(&known) = done.get(&term) {
                return known;
            }
            let args: Vec<Term> = term.args().iter().map(|&arg| walk(arg, var, value, done)).collect();
            let result = term.with_args(&args);
            done.insert(term, result);
            result
        }
        walk(self, var, value, &mut HashMap::new())
    }

    /// The term without its [`Op::Named`] wrappers.
    pub fn unfold(self) -> Self {
        self.rewrite(|term| if let Op::Named(_) = term.op() { term.args()[0] } else { term })
    }

    /// The parts of a conjunction. A definition is opened only if it is a conjunction itself.
    pub fn conjuncts(self) -> Vec<Term> {
        let mut seen = HashSet::new();
        let mut parts = Vec::new();
        let mut stack = vec![self];
        while let Some(term) = stack.pop() {
            if seen.insert(term) {
                match term.meaning().view() {
                    (Op::And, operands) => stack.extend(operands.iter().rev()),
                    (Op::Bool(true), _) => {}
                    _ => parts.push(term),
                }
            }
        }
        parts
    }

    /// The term beneath any outermost [`Op::Named`] wrappers.
    pub fn meaning(mut self) -> Self {
        while let (Op::Named(_), &[inner, ..]) = self.view() {
            self = inner;
        }
        self
    }
}

#[cfg(test)]
mod tests {
    use crate::ir::{Term, Type, Var};

    #[test]
    fn a_replacement_is_not_replaced_again_when_a_fold_lays_it_bare() {
        let [p, q] = [0, 1].map(|id| Term::var(Var { id, ty: Type::Bool }));
        assert_eq!((!p).substitute(|_| Some(!p)), p);
        assert_eq!((p & q).substitute(|var| Some(if var.id == 0 { q } else { Term::bool(true) })), q);
    }

    #[test]
    fn opening_a_quantifier_stops_at_a_binder_that_shadows_it() {
        let [a, b] = [0, 1].map(|id| Var { id, ty: Type::Bool });
        let inner = Term::forall(a, Term::var(a));
        let nested = Term::forall(a, Term::var(a) | Term::var(b)).replace(b, inner);
        let crate::ir::Op::Forall(binder) = *nested.op() else { panic!("{nested:?}") };
        assert_eq!(nested.args()[0].replace(binder, Term::bool(false)), inner);
    }
}
