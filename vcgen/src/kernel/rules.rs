//! The rules of inference, apart from those of first-order logic.

use std::collections::HashSet;

use super::axioms::{self, Surplus};
use super::{Closure, Count, Theory, is_ground};
use crate::ir::{Op, Sort, Term, Type, close_universes};
use crate::kernel::logic::{Clause, Fo, Head, Symbol};
use crate::sequent::Sequent;
use crate::smt;

/// Two closed formulas, of which the first implies the second.
#[derive(Clone, Debug)]
pub struct Rule {
    premise: Fo,
    conclusion: Fo,
    subject: Subject,
}

/// What a rule takes to have its intended meaning.
#[derive(Clone, Debug)]
enum Subject {
    Logic,
    /// By its name.
    Closure(Symbol),
    Counts(Vec<Count>),
}

impl Rule {
    pub fn premise(&self) -> &Fo {
        &self.premise
    }

    pub fn conclusion(&self) -> &Fo {
        &self.conclusion
    }

    pub(super) fn holds_in(&self, theory: &Theory) -> bool {
        match &self.subject {
            Subject::Logic => true,
            Subject::Closure(name) => theory.has_closure(*name),
            Subject::Counts(counts) => theory.has_counts(&counts.iter().collect::<Vec<_>>()),
        }
    }

    fn about(closure: &Closure, premise: Fo, conclusion: Fo) -> Self {
        Self { premise, conclusion, subject: Subject::Closure(closure.name()) }
    }

    pub fn trivial(formula: Fo) -> Self {
        Self { premise: formula.clone(), conclusion: formula, subject: Subject::Logic }
    }

    /// Induction along paths. A clause `reach(from, z) -> P(z)`, where `z` is one of its variables, follows if
    /// `P(from)` holds and each edge that can be reached from `from` keeps `P`. Within `P`, the variables that `from`
    /// does not mention stay quantified if it is to be `general`, and are otherwise fixed.
    pub fn induction(clause: &Clause, closure: &Closure, from: &Fo, z: &Fo, general: bool) -> Option<Self> {
        let path = !closure.reach.at(from, z);
        if !clause.literals.contains(&path)
            || !ranges_over(clause, z, closure)
            || !from.is_of(z.sort())
            || from.mentions(z)
        {
            return None;
        }
        let general: Vec<Fo> =
            clause.variables.iter().filter(|&v| general && v != z && !from.mentions(v)).cloned().collect();
        let claim = Fo::forall(&general, Fo::any(clause.literals.iter().filter(|&literal| *literal != path).cloned()));
        let (u, v) = (Fo::variable(z.sort()), Fo::variable(z.sort()));
        let edge = closure.reach.at(from, &u) & closure.edge(&u, &v) & closure.reach.at(from, &v);
        let step = (edge & claim.replace(z, &u)).implies(claim.replace(z, &v));
        Some(Self::about(closure, claim.replace(z, from).always() & step.always(), clause.formula()))
    }

    /// Induction on a finite order. A clause follows if no value of its variable `z` is the [last](axioms::is_last)
    /// at which it fails.
    pub fn no_last_failure(clause: &Clause, closure: &Closure, z: &Fo) -> Option<Self> {
        if !ranges_over(clause, z, closure) {
            return None;
        }
        let others: Vec<Fo> = clause.variables.iter().filter(|&variable| variable != z).cloned().collect();
        let fails = Fo::exists(&others, !clause.body());
        let premise = (!axioms::is_last(closure, &|at| fails.replace(z, at), z)).always();
        Some(Self::about(closure, premise, clause.formula()))
    }

    /// Induction on an integer. If a clause holds of all `z` beyond some bound that does not depend on `z`, it follows
    /// if it holds of each `z` whenever it holds of the neighbour on that side.
    pub fn counting(clause: &Clause, z: &Fo, upwards: bool) -> Option<Self> {
        if !is_bounded(clause, z, upwards) {
            return None;
        }
        let neighbour = clause.body().replace(z, &z.plus(if upwards { -1 } else { 1 }));
        let premise = neighbour.implies(clause.body()).always();
        Some(Self { premise, conclusion: clause.formula(), subject: Subject::Logic })
    }

    /// Strong induction on an integer. With such a bound, a clause that fails does so at a first `z` on that side. So it
    /// follows if it holds of each `z` whenever it holds of all before. The premise says that again of each of `near`.
    pub fn first_failure(clause: &Clause, z: &Fo, upwards: bool, near: &[Fo]) -> Option<Self> {
        if !is_bounded(clause, z, upwards) || !near.iter().all(|it| it.is_of(smt::Sort::Int) && !it.is_quantified()) {
            return None;
        }
        let holds_at = |at: &Fo| if upwards { at.below(z) } else { z.below(at) }.implies(clause.body().replace(z, at));
        let other = [Fo::variable(smt::Sort::Int)];
        let before = Fo::forall(&other, holds_at(&other[0])) & Fo::all(near.iter().map(holds_at));
        let premise = before.implies(clause.body()).always();
        Some(Self { premise, conclusion: clause.formula(), subject: Subject::Logic })
    }

    /// Induction on a measure. A clause follows if it holds wherever it holds at each of some other values of its
    /// variables whose measure is smaller and not negative.
    pub fn descent(clause: &Clause, measure: &Fo, others: &[Vec<Fo>]) -> Option<Self> {
        let Clause { variables, .. } = clause;
        let is_of = |term: &Fo, sort| term.is_of(sort) && term.variables().iter().all(|it| variables.contains(it));
        let fit = |values: &Vec<Fo>| {
            values.len() == variables.len() && values.iter().zip(variables).all(|(it, own)| is_of(it, own.sort()))
        };
        if !clause.is_sentence() || !is_of(measure, smt::Sort::Int) || !others.iter().all(fit) {
            return None;
        }
        let holds_at = |values: &Vec<Fo>| {
            let [less, holds] = [measure, &clause.body()].map(|it| it.substitute(variables, values));
            less.indexes(measure).implies(holds)
        };
        let premise = Fo::all(others.iter().map(holds_at)).implies(clause.body()).always();
        Some(Self { premise, conclusion: clause.formula(), subject: Subject::Logic })
    }

    /// If no edge leads back to its start, no path between different nodes does, for it starts with an edge.
    pub fn no_cycle(closure: &Closure) -> Self {
        let (reach, a, b) = (&closure.reach, Fo::variable(closure.sort()), Fo::variable(closure.sort()));
        let premise = (!(closure.edge(&a, &b) & reach.at(&b, &a))).always();
        let antisymmetric = (reach.at(&a, &b) & reach.at(&b, &a)).implies(a.equals(&b)).always();
        Self::about(closure, premise.clone(), premise & antisymmetric)
    }

    pub fn unbranched(closure: &Closure) -> Self {
        let premise = axioms::is_univalent(closure);
        Self::about(closure, premise.clone(), premise & axioms::single_path(closure) & axioms::path_end(closure))
    }

    pub fn count_bound(x: &Count, y: &Count, j: Surplus) -> Self {
        let premise = (!axioms::exceeds(x, y, j)).always();
        Self {
            premise,
            conclusion: axioms::count_bound(x, y, j).always(),
            subject: Subject::Counts(vec![x.clone(), y.clone()]),
        }
    }

    /// If each member of `whole` is in exactly one of the parts, and these have no others, their counts add up.
    pub fn partition(whole: &Count, parts: &[&Count]) -> Self {
        let member = whole.tuple();
        let mut premise = whole.has(&member).equals(&Fo::any(parts.iter().map(|part| part.has(&member))));
        for (at, part) in parts.iter().enumerate() {
            premise = premise & Fo::all(parts[..at].iter().map(|other| !(part.has(&member) & other.has(&member))));
        }
        let total = parts.iter().fold(Fo::int(0), |total, part| total + part.count.clone());
        Self {
            premise: premise.always(),
            conclusion: whole.count.equals(&total).always(),
            subject: Subject::Counts(parts.iter().copied().chain([whole]).cloned().collect()),
        }
    }
}

/// Whether `z` is a variable of a proper clause, which holds if `z` is below some bound that does not depend on it, or
/// else above.
fn is_bounded(clause: &Clause, z: &Fo, below: bool) -> bool {
    let is_bound = |literal: &Fo| {
        let (atom, denied) = if *literal.head() == Head::Not { (&literal.args()[0], true) } else { (literal, false) };
        let (Head::Le, [small, large]) = atom.view() else { return false };
        let (variable, bound) = if denied == below { (large, small) } else { (small, large) };
        variable == z && !bound.mentions(z)
    };
    clause.variables.contains(z) && clause.literals.iter().any(is_bound) && clause.is_sentence()
}

/// Whether `z` is a variable of a proper clause, and ranges over the nodes of a closure without parameters.
fn ranges_over(clause: &Clause, z: &Fo, closure: &Closure) -> bool {
    closure.is_closed() && z.sort() == closure.sort() && clause.variables.contains(z) && clause.is_sentence()
}

/// Two sequents that together give each goal: one where the condition holds, and one where it does not. The
/// condition is made from terms of the sequent, and is torn from no quantifier or domain, so that it has one
/// truth value.
pub(super) fn cases(sequent: &Sequent, condition: Term) -> Option<[Sequent; 2]> {
    let subterms: HashSet<Term> = Term::subterms(sequent.terms()).into_iter().collect();
    let is_proper = match condition.view() {
        (Op::Eq, sides) if sides.iter().all(|side| side.sort() == Sort::Int && subterms.contains(side)) => true,
        _ => condition.sort() == Sort::Bool && subterms.contains(&condition),
    };
    if !is_proper || !is_ground(condition) || close_universes(condition) != Ok(condition) {
        return None;
    }
    let has_domains = subterms.iter().any(|term| *term.op() == Op::Within);
    let compares_relations = |term: Term| {
        let atom = if *term.op() == Op::Not { !term } else { term };
        atom.args().first().is_some_and(|operand| operand.sort() == Sort::Rel)
    };
    Some([condition, !condition].map(|outcome| {
        let mut known = outcome.conjuncts();
        known.push(outcome);
        // Under `Within`, the same comparison would be about another universe.
        known.retain(|term| !has_domains || !compares_relations(*term));
        let decide = |term: Term| match term.sort() {
            Sort::Bool if known.contains(&term) => Term::bool(true),
            Sort::Bool if known.contains(&!term) => Term::bool(false),
            _ => term,
        };
        let hypotheses = Term::all(sequent.hypotheses.iter().map(|term| term.rewrite(decide)).chain([outcome]));
        let goals = sequent.goals.iter().map(|goal| goal.rewrite(decide)).collect();
        Sequent { hypotheses: hypotheses.conjuncts(), goals }
    }))
}

/// A class of relations that can be written with narrower variables.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    Point,
    Arc,
    PointOrEmpty,
    Vector,
    Mapping,
    Univalent,
}

impl Shape {
    /// Narrowest first.
    pub const ALL: [Self; 6] =
        [Self::Point, Self::Arc, Self::PointOrEmpty, Self::Vector, Self::Mapping, Self::Univalent];

    /// If this holds of `x`, then `x` is [`Shape::pattern`] for some values of its variables.
    pub fn premise(self, x: Term) -> Term {
        let (id, top) = (Term::id(), Term::top());
        let (vector, filled) = ((x * top).at_most(x), !x.at_most(Term::bot()));
        let (univalent, one_row) = ((x.t() * x).at_most(id), (x * top * x.t()).at_most(id));
        match self {
            Self::Point => vector & one_row & filled,
            Self::Arc => one_row & univalent & filled,
            Self::PointOrEmpty => vector & one_row,
            Self::Vector => vector,
            Self::Mapping => univalent & top.at_most(x * top),
            Self::Univalent => univalent,
        }
    }

    pub fn pattern(self, fresh: &mut dyn FnMut(Type) -> Term) -> Term {
        match self {
            Self::Point => fresh(Type::Point),
            Self::Arc => fresh(Type::Point) * fresh(Type::Point).t(),
            Self::PointOrEmpty => fresh(Type::Bool).ite(fresh(Type::Point), Term::bot()),
            Self::Vector => fresh(Type::Set),
            Self::Mapping => fresh(Type::Map),
            Self::Univalent => fresh(Type::Set) & fresh(Type::Map),
        }
    }
}
