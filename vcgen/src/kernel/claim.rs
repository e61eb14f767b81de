//! Sequents that are being proved, and the ways of reducing one to others.

use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::{Arc, Mutex, PoisonError};

use super::instances::Instances;
use super::referee::Referee;
use super::rules::{self, Shape};
use crate::ir::{Entry, Op, Sort, Term, Type, Var, close_universes};
use crate::sequent::Sequent;
use crate::solver::{Outcome, Solver};

/// A sequent, with what has been done towards its proof. A clone is the same claim.
#[derive(Clone)]
pub struct Claim<'a>(Arc<Node<'a>>);

struct Node<'a> {
    sequent: Sequent,
    referee: Arc<Referee<'a>>,
    /// For each goal, whether it is proved outright.
    closed: Vec<AtomicBool>,
    /// A goal also holds if the one at its position holds in each claim of one of these lists.
    reductions: Mutex<Vec<Vec<Claim<'a>>>>,
}

/// That a variable, or its transpose, has a shape.
pub struct Narrowing<'a> {
    pub var: Var,
    pub shape: Shape,
    pub transposed: bool,
    /// Has the [premise](Shape::premise) of the shape as its one goal.
    pub lemma: Claim<'a>,
}

impl<'a> Claim<'a> {
    pub fn new(sequent: Sequent, solver: &'a dyn Solver) -> Self {
        Self::before(sequent, Arc::new(Referee::new(solver, false)))
    }

    fn before(sequent: Sequent, referee: Arc<Referee<'a>>) -> Self {
        let is_absurd = sequent.hypotheses.contains(&Term::bool(false));
        let closed = sequent.goals.iter().map(|goal| (is_absurd || goal.as_bool() == Some(true)).into()).collect();
        Self(Arc::new(Node { sequent, referee, closed, reductions: Mutex::default() }))
    }

    pub fn sequent(&self) -> &Sequent {
        &self.0.sequent
    }

    pub fn solver(&self) -> &'a dyn Solver {
        self.0.referee.solver
    }

    pub(super) fn referee(&self) -> &Referee<'a> {
        &self.0.referee
    }

    pub(super) fn close(&self, goal: usize) {
        self.0.closed[goal].store(true, SeqCst);
    }

    pub fn is_proved(&self, goal: usize) -> bool {
        // The debts are looked at last, so that they include all that the proof has run up.
        let vouches = |part: &Self| part.is_proved(goal) && (self.has_referee_of(part) || part.referee().is_solvent());
        let reductions = self.0.reductions.lock().unwrap_or_else(PoisonError::into_inner);
        self.0.closed[goal].load(SeqCst) || reductions.iter().any(|parts| parts.iter().all(vouches))
    }

    fn has_referee_of(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0.referee, &other.0.referee)
    }

    fn rest_on(&self, parts: &[Self]) {
        self.0.reductions.lock().unwrap_or_else(PoisonError::into_inner).push(parts.to_vec());
    }

    fn reduce<const N: usize>(&self, sequents: [Sequent; N]) -> [Self; N] {
        let parts = sequents.map(|sequent| self.lemma(sequent));
        self.rest_on(&parts);
        parts
    }

    /// Any other claim, before the same solver. Nothing follows from it but by [`Claim::prepared`].
    pub fn lemma(&self, sequent: Sequent) -> Self {
        Self::before(sequent, self.0.referee.clone())
    }

    pub fn on_credit(&self) -> Loan<'a> {
        let copy = Self::before(self.sequent().clone(), Arc::new(Referee::new(self.solver(), true)));
        self.rest_on(std::slice::from_ref(&copy));
        Loan(copy)
    }

    /// One claim where a condition holds and one where it does not, if it is a formula about the terms of this claim.
    pub fn cases(&self, condition: Term) -> Option<[Self; 2]> {
        Some(self.reduce(rules::cases(self.sequent(), condition)?))
    }

    /// The claim in which the proved goals have become hypotheses, but for those that are to stay.
    pub fn remaining(&self, staying: &[usize]) -> Self {
        let mut rest = self.sequent().clone();
        for (at, goal) in rest.goals.iter_mut().enumerate() {
            if !staying.contains(&at) && self.is_proved(at) {
                rest.hypotheses.push(std::mem::replace(goal, Term::bool(true)));
            }
        }
        let [rest] = self.reduce([rest]);
        rest
    }

    /// With the hypothesis that a mapping or an array of integers lies within its closure, which is always so.
    pub fn with_closure_of(&self, var: Var) -> Option<Self> {
        let function = match var.ty {
            _ if var.id >= Var::FIRST_BOUND => return None,
            Type::Map => Term::var(var),
            Type::Array(Entry::Int(_)) => Term::apply(Op::Graph, &[Term::var(var)]),
            _ => return None,
        };
        let mut sequent = self.sequent().clone();
        sequent.hypotheses.push(close_universes(function.at_most(function.star())).ok()?);
        let [wider] = self.reduce([sequent]);
        Some(wider)
    }

    /// A claim that the translation can do more with. Awkward quantifiers are instantiated. Then `narrow` is shown the
    /// hypotheses, and each variable that it proves from them to have a shape is replaced by the pattern of that shape.
    pub fn prepared(&self, narrow: impl FnOnce(&[Term]) -> Vec<Narrowing<'a>>) -> Self {
        let mut instances = Instances::new(self.sequent());
        let Sequent { hypotheses, goals } = instances.apply(self.sequent());
        let vars = Term::free_vars(hypotheses.iter().copied());
        let mut patterns = Vec::new();
        for Narrowing { var, shape, transposed, lemma } in narrow(&hypotheses) {
            let turn = |term: Term| if transposed { term.t() } else { term };
            let is_given = |term: &Term| term.conjuncts().iter().all(|part| hypotheses.contains(part));
            if vars.contains(&var)
                && var.ty.sort() == Sort::Rel
                && lemma.sequent().goals == [shape.premise(turn(Term::var(var)))]
                && lemma.sequent().hypotheses.iter().all(is_given)
                && self.has_referee_of(&lemma)
                && lemma.is_proved(0)
            {
                patterns.push((var, turn(shape.pattern(&mut |ty| instances.fresh(ty)))));
            }
        }
        let pattern = |var| patterns.iter().find(|(old, _)| *old == var).map(|(_, new)| *new);
        let narrowed = |term: Term| if patterns.is_empty() { term } else { term.substitute(pattern) };
        let [hypotheses, goals] = [hypotheses, goals].map(|terms| terms.into_iter().map(narrowed).collect());
        let [prepared] = self.reduce([Sequent { hypotheses, goals }]);
        prepared
    }
}

/// A copy of a claim whose queries are all taken to be `unsat` for now. Nothing follows for the original until the
/// solver has said the same of each.
pub struct Loan<'a>(Claim<'a>);

impl<'a> Loan<'a> {
    pub fn claim(&self) -> &Claim<'a> {
        &self.0
    }

    /// How many queries have been asked.
    pub fn debts(&self) -> usize {
        self.0.referee().debt_count()
    }

    /// Puts the query at this position to the solver.
    pub fn pay(&self, debt: usize) -> Option<Outcome> {
        self.0.referee().pay(debt)
    }
}
