//! Walking and rewriting terms. Each shared subterm is visited once.

use std::collections::BTreeSet;

use super::{Op, Term, Var};
use crate::quick::{Memo, Pile, Positions, Seen};

/// Distinct terms, operands first.
#[derive(Default)]
struct Walk {
    order: Pile<Term>,
    positions: Positions,
    /// The terms that are begun, each with the operands that are still to visit.
    path: Pile<(Term, &'static [Term])>,
}

impl Walk {
    fn add(&mut self, root: Term) {
        self.enter(root);
        while let Some((term, operands)) = self.path.pop() {
            if let [next, rest @ ..] = operands {
                self.path.push((term, rest));
                self.enter(*next);
            } else {
                self.positions.or_insert(term.address(), self.order.len);
                self.order.push(term);
            }
        }
    }

    fn enter(&mut self, term: Term) {
        if self.positions.get(term.address()).is_none() {
            self.path.push((term, term.args()));
        }
    }
}

impl Term {
    /// The distinct subterms of `roots`, operands first. Bodies of quantifiers are included.
    pub fn subterms(roots: impl IntoIterator<Item = Term>) -> Vec<Term> {
        let mut walk = Walk::default();
        roots.into_iter().for_each(|root| walk.add(root));
        walk.order.items().to_vec()
    }

    /// The variables of `roots` that no quantifier owns.
    pub fn free_vars(roots: impl IntoIterator<Item = Term>) -> BTreeSet<Var> {
        Self::subterms(roots).into_iter().filter_map(Term::as_free_var).collect()
    }

    /// The same operator on other operands.
    pub fn with_args(self, args: &[Term]) -> Self {
        if args == self.args() { self } else { Self::apply(self.op().clone(), args) }
    }

    /// The same, and nothing is folded.
    fn with_args_unfolded(self, args: &[Term]) -> Self {
        if args == self.args() { self } else { Self::raw(self.op().clone(), args) }
    }

    /// Rebuilds the term from the leaves up, passing each rebuilt subterm through `step`. Folding may rebuild a subterm
    /// as one of its operands, which then passes through `step` a second time.
    pub fn rewrite(self, mut step: impl FnMut(Term) -> Term) -> Self {
        self.rebuild(|term, args| step(term.with_args(args)))
    }

    /// The same without folding, so that no operand is lost.
    pub fn rewrite_unfolded(self, mut step: impl FnMut(Term) -> Term) -> Self {
        self.rebuild(|term, args| step(term.with_args_unfolded(args)))
    }

    /// Folds whatever has been built without folding.
    pub(super) fn folded(self) -> Self {
        self.rebuild(|term, args| if args.is_empty() { term } else { Self::apply(term.op().clone(), args) })
    }

    /// Replaces free variables, all at once. No replacement may have a quantifier's variable free in it.
    pub fn substitute(self, value: impl Fn(Var) -> Option<Term>) -> Self {
        self.rebuild(|term, args| term.as_free_var().and_then(&value).unwrap_or_else(|| term.with_args(args)))
    }

    /// The same without folding.
    pub fn substitute_unfolded(self, value: impl Fn(Var) -> Option<Term>) -> Self {
        self.rebuild(|term, args| term.as_free_var().and_then(&value).unwrap_or_else(|| term.with_args_unfolded(args)))
    }

    fn as_free_var(self) -> Option<Var> {
        self.as_var().filter(|var| var.id < Var::FIRST_BOUND)
    }

    /// `step` gets each subterm as it was, and its operands as they have been rebuilt.
    fn rebuild(self, mut step: impl FnMut(Term, &[Term]) -> Term) -> Self {
        let mut walk = Walk::default();
        walk.add(self);
        let (mut rebuilt, mut args) = (Pile::default(), Pile::default());
        while rebuilt.len < walk.order.len {
            let term = walk.order.room[rebuilt.len];
            let mut operands = term.args();
            args.len = 0;
            while let [operand, rest @ ..] = operands {
                let position = walk.positions.get(operand.address()).expect("operands come first");
                args.push(rebuilt.room[position]);
                operands = rest;
            }
            rebuilt.push(step(term, args.items()));
        }
        rebuilt.room[rebuilt.len - 1]
    }

    /// Replaces one variable, up to the binders that shadow it. This opens the body of a quantifier.
    pub fn replace(self, var: Var, value: Term) -> Self {
        self.replace_by(var, value, Self::with_args, &mut Memo::default())
    }

    /// The same without folding.
    pub fn replace_unfolded(self, var: Var, value: Term) -> Self {
        self.replace_by(var, value, Self::with_args_unfolded, &mut Memo::default())
    }

    fn replace_by(self, var: Var, value: Term, build: fn(Term, &[Term]) -> Term, done: &mut Memo<Term, Term>) -> Term {
        match self.op() {
            Op::Var(found) if *found == var => return value,
            op if op.binder() == Some(var) => return self,
            _ => {}
        }
        if let Some(&known) = done.get(&self) {
            return known;
        }
        let args: Vec<Term> = self.args().iter().map(|arg| arg.replace_by(var, value, build, done)).collect();
        let result = build(self, &args);
        done.insert(self, result);
        result
    }

    /// The term without its [`Op::Named`] and [`Op::Quote`] wrappers.
    pub fn unfold(self) -> Self {
        self.rewrite(|term| if let Op::Named(_) | Op::Quote(_) = term.op() { term.args()[0] } else { term })
    }

    /// The parts of a conjunction. A definition is opened only if it is a conjunction itself.
    pub fn conjuncts(self) -> Vec<Term> {
        self.quoted_conjuncts().into_iter().map(|(part, _)| part).collect()
    }

    /// The same, each with the outermost quoted claim that it is a part of, or else with itself.
    pub fn quoted_conjuncts(self) -> Vec<(Term, Term)> {
        let mut seen = Seen::default();
        let mut parts = Vec::new();
        let mut stack = vec![(self, None)];
        while let Some((term, whole)) = stack.pop() {
            let whole = whole.or(matches!(term.op(), Op::Quote(_)).then_some(term));
            // Two texts of one claim are one conjunct.
            if seen.insert(if let Op::Quote(_) = term.op() { term.args()[0] } else { term }) {
                match term.meaning().view() {
                    (Op::And, operands) => stack.extend(operands.iter().rev().map(|&operand| (operand, whole))),
                    (Op::Bool(true), _) => {}
                    _ => parts.push((term, whole.unwrap_or(term))),
                }
            }
        }
        parts
    }

    /// The term beneath any outermost [`Op::Named`] and [`Op::Quote`] wrappers.
    pub fn meaning(mut self) -> Self {
        while let (Op::Named(_) | Op::Quote(_), &[inner, ..]) = self.view() {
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
