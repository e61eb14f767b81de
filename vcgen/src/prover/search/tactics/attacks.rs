//! The tactics that work on one goal at a time.

use std::collections::BTreeSet;

use super::{Goal, State, Tools, may_count};
use crate::kernel::logic::{Clause, Fo, Head};
use crate::kernel::rules::Rule;
use crate::kernel::{Fact, Split};
use crate::prover::search::library::{self, Extra};
use crate::prover::search::method::Method;
use crate::prover::search::oracle::Oracle;
use crate::prover::search::plans::{self, Tactic};
use crate::prover::search::relevance::{self, Slice};
use crate::prover::search::{material, recursions};

impl<'a> Tools<'a> {
    pub(super) fn attack(
        &mut self,
        tactic: Tactic,
        goal: &Goal,
        state: &State<'a>,
        oracle: &mut Oracle,
    ) -> Option<Fact> {
        let (Goal { clause, formula, .. }, context) = (goal, &state.context);
        let mut by_any = |rules: Vec<Rule>, method, purpose| {
            rules
                .iter()
                .find_map(|rule| context.apply(rule, &self.ask(state, rule.premise(), method, purpose, oracle)?))
        };
        match tactic {
            Tactic::Induct(method) => by_any(self.inductions(clause), method, "induction along a path"),
            Tactic::Descend if clause.variables.len() < 3 => {
                let at_each =
                    |closure| clause.variables.iter().filter_map(move |z| Rule::no_last_failure(clause, &closure, z));
                by_any(
                    material::directions(self.theory()).into_iter().flat_map(at_each).collect(),
                    Method::Near,
                    "a last counterexample",
                )
            }
            Tactic::Extremes => {
                let axioms = library::extremes(context, &relevance::vocabulary(self.theory(), formula));
                axioms.iter().find_map(|axiom| {
                    let claim = axiom.formula().clone().implies(formula.clone());
                    context.detach(&self.ask(state, &claim, Method::Close, "a last member", oracle)?, axiom, formula)
                })
            }
            Tactic::Count => {
                let both_ways = |z| [true, false].map(|upwards| Rule::counting(clause, z, upwards));
                by_any(
                    clause.variables.iter().flat_map(both_ways).flatten().collect(),
                    Method::Near,
                    "induction on an integer",
                )
            }
            Tactic::Recur => {
                let rules = recursions::descents(self.theory(), clause).into_iter().map(|(_, rule)| rule);
                by_any(rules.collect(), Method::Near, "induction on a variant")
            }
            Tactic::Ask(method) => self.ask(state, formula, method, "a goal", oracle),
            Tactic::Focus(method) => {
                let vocabulary = relevance::vocabulary(self.theory(), formula);
                let facts = self.facts(state, method, &[], Slice::Nearest, &vocabulary);
                let is_narrower = facts.len() < self.facts(state, method, &[], Slice::All, &vocabulary).len();
                is_narrower
                    .then(|| oracle.prove(context, &facts, formula, method, "a goal, from the facts nearest to it"))?
            }
            Tactic::Ground => {
                let meanings = self.library.basic.iter().filter(|fact| library::is_plain(fact));
                let facts =
                    Vec::from_iter(meanings.chain(state.facts.iter().filter(|it| !it.formula().is_quantified())));
                let is_apt = !formula.is_quantified() && self.theory().closures.is_empty();
                is_apt.then(|| oracle.prove(context, &facts, formula, Method::Close, "a goal, from ground facts"))?
            }
            Tactic::Plain(method) => {
                let vocabulary = relevance::vocabulary(self.theory(), formula);
                let facts = self.facts(state, method, &[], Slice::Plain, &vocabulary);
                let is_apt = !self.relevance.mentions_closure(&vocabulary)
                    && facts.len() < self.facts(state, method, &[], Slice::All, &vocabulary).len();
                is_apt.then(|| oracle.prove(context, &facts, formula, method, "a goal, from the plain facts"))?
            }
            Tactic::Tally(method, extra) => {
                let vocabulary = relevance::vocabulary(self.theory(), formula);
                let extras = self.library.extra(&self.context, extra);
                let facts = self.facts(state, method, extras, Slice::Flat, &vocabulary);
                let is_apt = !extras.is_empty()
                    && !self.relevance.mentions_closure(&vocabulary)
                    && may_count(formula, &vocabulary);
                is_apt.then(|| oracle.prove(context, &facts, formula, method, "a goal, by counting"))?
            }
            Tactic::AskWith(_, Extra::Laws(_) | Extra::Pigeons) if self.is_about_closures(formula) => None,
            Tactic::AskWith(method, extra) => {
                let extras = self.library.extra(&self.context, extra);
                let facts = self.facts(state, method, extras, Slice::All, &BTreeSet::new());
                (!extras.is_empty())
                    .then(|| oracle.prove(context, &facts, formula, method, &format!("a goal, with {extra:?}")))?
            }
            Tactic::InductTwice => self.inductions(clause).iter().find_map(|rule| {
                oracle.as_one_step(|oracle| {
                    let split = Split::new(rule.premise());
                    let prove = |part: &Clause| self.settle(plans::FOR_PREMISES, state.branch(part.clone()), oracle);
                    let parts: Vec<Fact> = split.clauses().iter().map(prove).collect::<Option<_>>()?;
                    context.apply(rule, &context.join(&split, &parts)?)
                })
            }),
            Tactic::Suppose if self.theory().closures.is_empty() || !clause.literals.iter().any(Fo::is_quantified) => {
                None
            }
            Tactic::Deny | Tactic::Suppose => oracle.as_one_step(|oracle| {
                let supposition = context.deny(clause)?;
                let plan = if tactic == Tactic::Deny { plans::AFTER_DENIAL } else { plans::AFTER_SUPPOSING };
                let absurdity = self.settle(plan, state.denying(&supposition), oracle)?;
                supposition.refute(&absurdity)
            }),
            Tactic::Recount(_) if self.is_about_closures(formula) => None,
            Tactic::Recount(method) => {
                self.by_denial(clause, state, |branch, denial| self.recount(branch, denial, method, oracle))
            }
            Tactic::Specialize => self.specialize(goal, state, oracle),
            Tactic::FirstFailure => oracle.detour(8, |oracle| self.induct_strongly(clause, state, oracle)),
            Tactic::Match => oracle.detour(3, |oracle| {
                self.by_denial(clause, state, |branch, denial| self.match_up(branch, denial, oracle))
            }),
            Tactic::Sweep => oracle
                .detour(8, |oracle| self.by_denial(clause, state, |branch, denial| self.sweep(branch, denial, oracle))),
            Tactic::AskAll | Tactic::Evaluate | Tactic::Discover(..) | Tactic::Descend => None,
        }
    }

    fn specialize(&self, goal: &Goal, state: &State<'a>, oracle: &mut Oracle) -> Option<Fact> {
        let vocabulary = relevance::vocabulary(self.theory(), &goal.formula);
        if !goal.clause.literals.iter().any(Fo::is_quantified) || self.relevance.mentions_closure(&vocabulary) {
            return None;
        }
        oracle.detour(8, |oracle| {
            self.by_denial(&goal.clause, state, |branch, denial| {
                let parts = Vec::from_iter(denial.clauses());
                let facts = self.facts(state, Method::Named, &parts, Slice::Plain, &vocabulary);
                oracle.prove(&branch.context, &facts, &Fo::bool(false), Method::Named, "a goal, at its own nodes")
            })
        })
    }

    fn inductions(&self, clause: &Clause) -> Vec<Rule> {
        let mut rules = Vec::new();
        for closure in material::directions(self.theory()) {
            for atom in clause.literals.iter().map(|literal| !literal.clone()) {
                let ends: Vec<&Fo> = match atom.view() {
                    (Head::Apply(_), ends) => ends.iter().collect(),
                    (Head::Eq | Head::Le, sides) => sides.iter().flat_map(Fo::args).collect(),
                    _ => continue,
                };
                if let [a, b] = ends[..]
                    && (a.sort(), b.sort()) == (closure.sort(), closure.sort())
                {
                    for general in [false, true]
                        .into_iter()
                        .filter(|&general| !general || clause.variables.iter().any(|v| !atom.mentions(v)))
                    {
                        rules.extend(Rule::induction(clause, &closure, a, b, general));
                        rules.extend(Rule::induction(clause, &closure, b, a, general));
                    }
                }
            }
        }
        rules
    }
}
