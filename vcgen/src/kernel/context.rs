//! First-order facts about one claim, and the only ways to get them.

use std::rc::Rc;

use super::logic::{Clause, Fo, Kind, Symbol};
use super::referee::blank;
use super::rules::Rule;
use super::{Axiom, Claim, Encoder, Law, Theory, Tier};
use crate::solver::{Answer, Outcome};

/// A closed formula that is true wherever the hypotheses of a claim and the suppositions of a scope are.
#[derive(Clone)]
pub struct Fact {
    formula: Fo,
    scope: Scope,
    /// The same formula, with advice on its instances.
    law: Option<Rc<Law>>,
}

/// Known by its address. Each translation has one of its own, and each supposition one within another.
#[derive(Clone)]
struct Scope(Rc<Option<Scope>>);

impl Scope {
    fn lies_in(&self, outer: &Self) -> bool {
        Rc::ptr_eq(&self.0, &outer.0) || Option::as_ref(&self.0).is_some_and(|parent| parent.lies_in(outer))
    }

    fn fact(&self, formula: Fo) -> Fact {
        Fact { formula, scope: self.clone(), law: None }
    }
}

impl Fact {
    pub fn formula(&self) -> &Fo {
        &self.formula
    }

    pub fn law(&self) -> Option<&Law> {
        self.law.as_deref()
    }

    /// A law at some values of all its variables.
    pub fn instance(&self, variables: &[Fo], values: &[Fo]) -> Option<Self> {
        let fits = |(variable, value): (&Fo, &Fo)| variable.is_variable() && value.is_of(variable.sort());
        let are_proper = variables.len() == values.len() && variables.iter().zip(values).all(fits);
        let instance = self.law.as_ref().filter(|_| are_proper)?.body.substitute(variables, values);
        instance.is_sentence().then(|| self.scope.fact(instance))
    }

    pub fn conjuncts(&self) -> impl Iterator<Item = Self> {
        self.formula.conjuncts().iter().map(|part| self.scope.fact(part.clone()))
    }

    pub fn clauses(&self) -> impl Iterator<Item = Self> {
        Clause::split(&self.formula).into_iter().map(|clause| self.scope.fact(clause.decided().condensed().formula()))
    }

    /// Each of its clauses with one variable, at a value.
    pub fn at(&self, value: &Fo) -> Vec<Self> {
        let instance = |clause: Clause| {
            let [variable] = &clause.variables[..] else { return None };
            let fits = value.is_closed() && value.is_of(variable.sort()) && !value.is_quantified();
            fits.then(|| self.scope.fact(clause.body().replace(variable, value)))
        };
        Clause::split(&self.formula).into_iter().filter_map(instance).collect()
    }

    /// Each of some formulas, if this is their conjunction, however that has been simplified.
    pub fn parts(&self, parts: &[Fo]) -> Option<Vec<Self>> {
        let is_whole = parts.iter().all(Fo::is_sentence) && Fo::all(parts.iter().cloned()) == self.formula;
        is_whole.then(|| parts.iter().map(|part| self.scope.fact(part.clone())).collect())
    }
}

/// A formula, and clauses that together mean the same.
pub struct Split {
    whole: Fo,
    clauses: Vec<Clause>,
}

impl Split {
    pub fn new(formula: &Fo) -> Self {
        Self { whole: formula.clone(), clauses: Clause::split(formula) }
    }

    pub fn clauses(&self) -> &[Clause] {
        &self.clauses
    }
}

/// How a query is to be asked. None of it bears on what `unsat` means.
pub struct Request<'a> {
    pub encoder: &'a mut Encoder,
    pub seed: u32,
    /// How far chaining goes. It is below [`LEVELS`](super::LEVELS).
    pub level: usize,
    pub budget: u64,
    pub comments: Vec<String>,
}

/// A claim in first-order logic, perhaps under some suppositions. It accepts only facts that were found for the same
/// translation, and under no other suppositions.
#[derive(Clone)]
pub struct Context<'a> {
    translation: Rc<Translation<'a>>,
    scope: Scope,
}

struct Translation<'a> {
    claim: Claim<'a>,
    theory: Theory,
    hypotheses: Vec<Fo>,
    goals: Vec<(Fo, Split)>,
    scope: Scope,
}

impl<'a> Context<'a> {
    pub fn new(claim: &Claim<'a>) -> Self {
        Self::translated(claim, false)
    }

    /// The same with more names, and so with smaller formulas.
    pub fn terse(claim: &Claim<'a>) -> Self {
        Self::translated(claim, true)
    }

    fn translated(claim: &Claim<'a>, is_terse: bool) -> Self {
        let (sequent, scope) = (claim.sequent(), Scope(Rc::new(None)));
        let mut theory = Theory::new(sequent);
        theory.is_terse = is_terse;
        let hypotheses = sequent.hypotheses.iter().map(|&hypothesis| theory.scalar(hypothesis)).collect();
        let goals = sequent.goals.iter().map(|&goal| theory.scalar(goal));
        let goals = goals.map(|goal| (goal.clone(), Split::new(&goal))).collect();
        let translation = Translation { claim: claim.clone(), theory, hypotheses, goals, scope: scope.clone() };
        Self { translation: Rc::new(translation), scope }
    }

    pub fn theory(&self) -> &Theory {
        &self.translation.theory
    }

    pub fn goals(&self) -> impl Iterator<Item = (&Fo, &Split)> {
        self.translation.goals.iter().map(|(goal, split)| (goal, split))
    }

    pub fn hypotheses(&self) -> Vec<Fact> {
        self.translation.hypotheses.iter().map(|formula| self.translation.scope.fact(formula.clone())).collect()
    }

    /// What the translation says of its own symbols.
    pub fn definitions(&self) -> Vec<Fact> {
        self.theory().facts.iter().map(|formula| self.translation.scope.fact(formula.clone())).collect()
    }

    /// The laws of its sums, recursive definitions and bits.
    pub fn laws(&self, tier: Tier) -> Vec<Fact> {
        let fact = |law: Law| Fact {
            formula: law.body.clone().always(),
            scope: self.translation.scope.clone(),
            law: Some(Rc::new(law)),
        };
        self.theory().laws(tier).into_iter().map(fact).collect()
    }

    pub fn axiom(&self, axiom: Axiom) -> Option<Fact> {
        Some(self.translation.scope.fact(axiom.formula(self.theory())?))
    }

    fn accepts(&self, fact: &Fact) -> bool {
        self.scope.lies_in(&fact.scope)
    }

    fn is_among(&self, formula: &Fo, facts: &[Fact]) -> bool {
        let is_known = |part: &Fo| facts.iter().any(|fact| fact.formula == *part && self.accepts(fact));
        is_known(formula) || formula.conjuncts().iter().all(is_known)
    }

    /// A formula, if it is among the facts, or each of its conjuncts is.
    pub fn gather(&self, formula: &Fo, facts: &[Fact]) -> Option<Fact> {
        self.is_among(formula, facts).then(|| self.scope.fact(formula.clone()))
    }

    /// A formula, if each of its clauses is among the facts.
    pub fn join(&self, split: &Split, facts: &[Fact]) -> Option<Fact> {
        let is_whole = split.clauses.iter().all(|clause| self.is_among(&clause.formula(), facts));
        (is_whole && split.whole.is_sentence()).then(|| self.scope.fact(split.whole.clone()))
    }

    /// The conclusion of a rule, from its premise.
    pub fn apply(&self, rule: &Rule, premise: &Fact) -> Option<Fact> {
        let fits = self.accepts(premise) && premise.formula == *rule.premise() && rule.holds_in(self.theory());
        fits.then(|| self.scope.fact(rule.conclusion().clone()))
    }

    /// Modus ponens.
    pub fn detach(&self, implication: &Fact, premise: &Fact, conclusion: &Fo) -> Option<Fact> {
        let fits =
            conclusion.is_sentence() && premise.formula.clone().implies(conclusion.clone()) == implication.formula;
        (fits && self.accepts(implication) && self.accepts(premise)).then(|| self.scope.fact(conclusion.clone()))
    }

    /// The solver's answer, and the claim if the solver finds that its denial contradicts the facts.
    pub fn ask(&self, facts: &[&Fact], claim: &Fo, request: Request) -> (Answer, Option<Fact>) {
        if !claim.is_sentence() || !facts.iter().all(|fact| self.accepts(fact)) {
            return (Answer::failed("internal error: the kernel refuses a step of the search"), None);
        }
        let Request { encoder, seed, level, budget, comments } = request;
        let (mut query, denial) = (blank(encoder.style(), seed, level), !claim.clone());
        comments.into_iter().for_each(|comment| query.comment(comment));
        encoder.assert(
            &mut query,
            facts.iter().map(|fact| (fact.formula.clone(), fact.law.clone())).chain([(denial, None)]),
        );
        let answer = self.translation.claim.referee().check(query, budget);
        let fact = (answer.outcome == Outcome::Unsat).then(|| self.scope.fact(claim.clone()));
        (answer, fact)
    }

    /// Supposes that a clause fails at some new constants.
    pub fn deny(&self, clause: &Clause) -> Option<Supposition<'a>> {
        if !clause.is_sentence() {
            return None;
        }
        let constant = |variable: &Fo| Symbol::new("c", variable.sort(), Kind::Witness).of(&[]);
        let constants: Vec<Fo> = clause.variables.iter().map(constant).collect();
        let scope = Scope(Rc::new(Some(self.scope.clone())));
        Some(Supposition {
            denial: scope.fact(!clause.body().substitute(&clause.variables, &constants)),
            constants,
            inner: Self { translation: self.translation.clone(), scope },
            outcome: self.scope.fact(clause.formula()),
        })
    }

    /// Marks a goal of the claim as proved, if the fact is that goal and rests on no supposition.
    pub fn conclude(&self, goal: usize, fact: &Fact) {
        let Translation { claim, goals, scope, .. } = &*self.translation;
        if scope.lies_in(&fact.scope) && fact.formula == goals[goal].0 {
            claim.close(goal);
        }
    }
}

/// That a clause fails. If this is impossible, the clause holds.
pub struct Supposition<'a> {
    inner: Context<'a>,
    denial: Fact,
    constants: Vec<Fo>,
    /// The clause, which is no fact until a contradiction is found.
    outcome: Fact,
}

impl<'a> Supposition<'a> {
    pub fn context(&self) -> &Context<'a> {
        &self.inner
    }

    pub fn denial(&self) -> &Fact {
        &self.denial
    }

    /// Where the clause fails.
    pub fn constants(&self) -> &[Fo] {
        &self.constants
    }

    /// The clause, from the fact `false`.
    pub fn refute(self, absurdity: &Fact) -> Option<Fact> {
        (self.inner.accepts(absurdity) && absurdity.formula.as_bool() == Some(false)).then_some(self.outcome)
    }
}
