//! What each tactic does.

use std::cell::OnceCell;
use std::collections::{BTreeSet, VecDeque};

use super::conjectures::{Conjecture, Family, Source};
use super::library::{self, Library};
use super::material;
use super::oracle::{Method, Oracle};
use super::plans::{self, Tactic};
use super::relevance::{self, Relevance, Slice};
use super::samples::{Glossary, Samples};
use crate::prover::kernel::rules::{self, Rule};
use crate::prover::kernel::{Closure, Theory};
use crate::prover::logic::{Clause, Fo, Head, Kind, Symbol};
use crate::sequent::Sequent;

/// What is known and what is wanted on one branch of a proof.
#[derive(Clone, Default)]
struct State {
    facts: Vec<Fo>,
    goals: Vec<Goal>,
    /// If a goal is assumed to fail, the nodes at which it does.
    denial: Option<Vec<Fo>>,
    /// Its goal is only a means to prove another.
    is_branch: bool,
}

#[derive(Clone)]
struct Goal {
    /// The position of the goal of the sequent that it is part of.
    origin: usize,
    clause: Clause,
    formula: Fo,
    /// Each tactic that has failed, with the number of facts that it had.
    tried: Vec<(Tactic, usize)>,
}

impl State {
    fn assume(&mut self, fact: &Fo) {
        for part in fact.conjuncts() {
            if !self.facts.contains(part) {
                self.facts.push(part.clone());
            }
        }
    }

    fn knows(&self, formula: &Fo) -> bool {
        formula.conjuncts().iter().all(|part| self.facts.contains(part))
    }

    /// The same facts with one other goal.
    fn branch(&self, clause: Clause) -> Self {
        Self {
            facts: self.facts.clone(),
            goals: vec![Goal::new(0, clause)],
            denial: self.denial.clone(),
            is_branch: true,
        }
    }
}

impl Goal {
    fn new(origin: usize, clause: Clause) -> Self {
        Self { origin, formula: clause.formula(), clause, tried: Vec::new() }
    }
}

/// The search for the proofs of one sequent.
pub struct Search {
    tools: Tools,
    state: State,
}

struct Tools {
    theory: Theory,
    library: Library,
    relevance: Relevance,
    samples: Samples,
    glossary: OnceCell<Glossary>,
}

impl Search {
    pub fn new(sequent: &Sequent, oracle: &mut Oracle) -> Self {
        let (mut theory, mut state) = (Theory::new(sequent), State::default());
        sequent.hypotheses.iter().for_each(|&hypothesis| state.assume(&theory.scalar(hypothesis)));
        for (origin, &goal) in sequent.goals.iter().enumerate() {
            let parts = Clause::split(&theory.scalar(goal));
            state.goals.extend(parts.into_iter().map(|clause| Goal::new(origin, clause)));
        }
        state.goals.retain(|goal| !state.facts.contains(&goal.formula));
        let (library, samples) = (Library::new(&theory), Samples::new(sequent));
        oracle.introduce(library.basic.iter().chain(&state.facts).chain(state.goals.iter().map(|goal| &goal.formula)));
        Self {
            tools: Tools { relevance: Relevance::new(&theory), theory, library, samples, glossary: OnceCell::new() },
            state,
        }
    }

    pub fn theory(&self) -> &Theory {
        &self.tools.theory
    }

    /// The position of a goal for each part of it that is not proved yet.
    pub fn open(&self) -> impl Iterator<Item = usize> {
        self.state.goals.iter().map(|goal| goal.origin)
    }

    pub fn follow(&mut self, plan: &[Tactic], oracle: &mut Oracle) {
        self.tools.follow(plan, &mut self.state, oracle);
    }
}

impl Tools {
    /// Removes the goals that the plan proves, and tells whether that is all of them.
    fn follow(&mut self, plan: &[Tactic], state: &mut State, oracle: &mut Oracle) -> bool {
        for &tactic in plan {
            match tactic {
                _ if state.goals.is_empty() || oracle.is_exhausted() => break,
                _ if tactic.method() == Some(Method::Lean) && self.library.unfolding.is_empty() => {}
                Tactic::AskAll => self.ask_all(state, oracle),
                Tactic::Discover(family, method) => {
                    let conjectures = self.conjectures(family, method, state);
                    self.discover(conjectures, method, state, oracle);
                }
                _ => self.attack_each(tactic, state, oracle),
            }
        }
        state.goals.is_empty()
    }

    fn conjectures(&self, family: Family, method: Method, state: &State) -> Vec<Conjecture> {
        let vocabulary = |formula: &Fo| relevance::vocabulary(&self.theory, formula);
        let goals = state.goals.iter().map(|goal| &goal.formula);
        if family == Family::Counts && !goals.clone().any(|goal| may_count(goal, &vocabulary(goal))) {
            return Vec::new();
        }
        let is_wide = method != Method::Close || state.denial.is_some();
        let focus = (!is_wide).then(|| vocabulary(&Fo::all(goals.cloned())));
        let anchors = state.denial.as_deref().unwrap_or_default();
        Source { theory: &self.theory, facts: &state.facts, anchors, focus }.conjectures(family)
    }

    /// A goal that is proved becomes a fact for the others.
    fn attack_each(&mut self, tactic: Tactic, state: &mut State, oracle: &mut Oracle) {
        for mut goal in std::mem::take(&mut state.goals) {
            let attempt = (tactic, state.facts.len());
            let is_new = !goal.tried.contains(&attempt);
            if state.knows(&goal.formula) || is_new && self.attack(tactic, &goal, state, oracle) {
                state.assume(&goal.formula);
                if !state.is_branch {
                    oracle.note_progress();
                }
            } else {
                goal.tried.push(attempt);
                state.goals.push(goal);
            }
        }
    }

    fn ask_all(&self, state: &mut State, oracle: &mut Oracle) {
        let method = if self.theory.closures.is_empty() { Method::Near } else { Method::Close };
        let attempt = (Tactic::AskAll, 0);
        if state.goals[0].tried.contains(&attempt) {
            return;
        }
        let all = Fo::all(state.goals.iter().map(|goal| goal.formula.clone()));
        if self.ask(state, &all, method, "all goals", oracle) {
            state.goals.clear();
        }
        let alone = (state.goals.len() == 1).then_some((Tactic::Ask(method), state.facts.len()));
        state.goals.iter_mut().for_each(|goal| goal.tried.extend(alone.into_iter().chain([attempt])));
    }

    fn attack(&mut self, tactic: Tactic, goal: &Goal, state: &State, oracle: &mut Oracle) -> bool {
        let Goal { clause, formula, .. } = goal;
        let mut by_any = |rules: Vec<Rule>, method, purpose| {
            rules.iter().any(|rule| self.ask(state, rule.premise(), method, purpose, oracle))
        };
        match tactic {
            Tactic::Induct(method) => by_any(self.inductions(clause), method, "induction along a path"),
            Tactic::Descend if clause.variables.len() < 3 => {
                let at_each =
                    |closure| clause.variables.iter().filter_map(move |z| Rule::no_last_failure(clause, &closure, z));
                by_any(
                    material::directions(&self.theory).into_iter().flat_map(at_each).collect(),
                    Method::Near,
                    "a last counterexample",
                )
            }
            Tactic::Extremes => {
                let axioms = library::extremes(&self.theory, &relevance::vocabulary(&self.theory, formula));
                axioms.into_iter().any(|axiom| {
                    self.ask(state, &axiom.implies(formula.clone()), Method::Close, "a last member", oracle)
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
            Tactic::Ask(method) => self.ask(state, formula, method, "a goal", oracle),
            Tactic::Focus(method) => {
                let vocabulary = relevance::vocabulary(&self.theory, formula);
                let facts = self.facts(state, method, &[], Slice::Nearest, &vocabulary);
                let is_narrower = facts.len() < self.facts(state, method, &[], Slice::All, &vocabulary).len();
                is_narrower && oracle.proves(&facts, formula, method, "a goal, from the facts nearest to it")
            }
            Tactic::Tally(method, extra) => {
                let vocabulary = relevance::vocabulary(&self.theory, formula);
                let extras = self.library.extra(&self.theory, extra);
                let facts = self.facts(state, method, extras, Slice::Flat, &vocabulary);
                let is_apt = !extras.is_empty()
                    && !self.relevance.mentions_closure(&vocabulary)
                    && may_count(formula, &vocabulary);
                is_apt && oracle.proves(&facts, formula, method, "a goal, by counting")
            }
            Tactic::AskWith(method, extra) => {
                let extras = self.library.extra(&self.theory, extra);
                let facts = self.facts(state, method, extras, Slice::All, &BTreeSet::new());
                !extras.is_empty() && oracle.proves(&facts, formula, method, &format!("a goal, with {extra:?}"))
            }
            Tactic::InductTwice => self.inductions(clause).iter().any(|rule| {
                oracle.as_one_step(|oracle| {
                    let mut parts = Clause::split(rule.premise()).into_iter();
                    parts.all(|part| self.follow(plans::FOR_PREMISES, &mut state.branch(part), oracle))
                })
            }),
            Tactic::Deny => oracle.as_one_step(|oracle| {
                let (denial, nodes) = rules::denial(clause);
                let mut state = state.branch(Clause { variables: Vec::new(), literals: Vec::new() });
                state.assume(&denial);
                state.denial = Some(nodes);
                self.follow(plans::AFTER_DENIAL, &mut state, oracle)
            }),
            Tactic::AskAll | Tactic::Discover(..) | Tactic::Descend => false,
        }
    }

    fn facts<'a>(
        &'a self,
        state: &'a State,
        method: Method,
        extras: &'a [Fo],
        slice: Slice,
        vocabulary: &BTreeSet<Symbol>,
    ) -> Vec<&'a Fo> {
        let linear = if method == Method::Close { &[][..] } else { &self.library.linear };
        let unfolding = if method == Method::Lean { &[][..] } else { &self.library.unfolding };
        let mut facts =
            self.library.basic.iter().chain(unfolding).chain(linear).chain(extras).chain(&state.facts).collect();
        self.relevance.select(&mut facts, slice, vocabulary);
        facts
    }

    fn ask(&self, state: &State, claim: &Fo, method: Method, purpose: &str, oracle: &mut Oracle) -> bool {
        let vocabulary = relevance::vocabulary(&self.theory, claim);
        let is_about_closures =
            self.relevance.mentions_closure(&vocabulary) && vocabulary.iter().all(|symbol| symbol.kind != Kind::Count);
        let slice = if is_about_closures && method <= Method::Near { Slice::Relational } else { Slice::All };
        oracle.proves(&self.facts(state, method, &[], slice, &vocabulary), claim, method, purpose)
    }

    /// Whether the premise of a conjecture follows. One about plain sets is first tried without the closures.
    fn establish(&self, state: &State, conjecture: &Conjecture, method: Method, oracle: &mut Oracle) -> bool {
        let (premise, purpose) = (conjecture.rule.premise(), conjecture.purpose);
        let vocabulary = relevance::vocabulary(&self.theory, premise);
        if method == Method::Close && !self.relevance.mentions_closure(&vocabulary) {
            let mut facts = self.facts(state, method, &[], Slice::Flat, &vocabulary);
            self.relevance.select(&mut facts, Slice::Relational, &vocabulary);
            return oracle.proves(&facts, premise, method, purpose);
        }
        self.ask(state, premise, method, purpose, oracle)
    }

    /// Tries each conjecture, and again after a lemma about one of its closures.
    fn discover(&mut self, conjectures: Vec<Conjecture>, method: Method, state: &mut State, oracle: &mut Oracle) {
        let closures: Vec<_> = self.theory.closures.iter().filter_map(Closure::symbol).collect();
        let (mut waiting, mut failed, mut useless) = (VecDeque::from(conjectures), Vec::new(), Vec::new());
        while let Some(conjecture) = waiting.pop_front().filter(|_| !oracle.is_exhausted()) {
            let Conjecture { rule, sequels, unless, .. } = &conjecture;
            if unless.as_ref().is_some_and(|stronger| state.knows(stronger) || useless.contains(stronger)) {
                useless.push(rule.conclusion().clone());
                continue;
            }
            if state.knows(rule.conclusion()) {
                sequels.iter().rev().for_each(|sequel| waiting.push_front(sequel.clone()));
                continue;
            }
            let is_known = state.knows(rule.premise());
            if !is_known && state.denial.is_none() && self.is_refuted(&conjecture, &waiting, oracle) {
                oracle.pass_over();
                failed.push(conjecture);
            } else if is_known || self.establish(state, &conjecture, method, oracle) {
                state.assume(rule.conclusion());
                sequels.iter().rev().for_each(|sequel| waiting.push_front(sequel.clone()));
                let mut about = rule.conclusion().symbols();
                about.retain(|symbol| closures.contains(symbol));
                let may_help = |other: &mut Conjecture| !other.rule.premise().symbols().is_disjoint(&about);
                waiting.extend(failed.extract_if(.., may_help));
            } else {
                failed.push(conjecture);
            }
        }
    }

    fn is_refuted(&mut self, conjecture: &Conjecture, next: &VecDeque<Conjecture>, oracle: &mut Oracle) -> bool {
        if oracle.is_replay() {
            return false;
        }
        let glossary = self.glossary.get_or_init(|| Glossary::new(&self.theory));
        let test = |conjecture: &Conjecture| conjecture.test.term(glossary);
        test(conjecture).is_some_and(|claim| !self.samples.allow(claim, next.iter().filter_map(test), oracle))
    }

    fn inductions(&self, clause: &Clause) -> Vec<Rule> {
        let mut rules = Vec::new();
        for closure in material::directions(&self.theory) {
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

/// Whether counting is likely to help with a goal: it is about a count, or about particular values.
fn may_count(goal: &Fo, vocabulary: &BTreeSet<Symbol>) -> bool {
    !matches!(goal.head(), Head::Forall(_)) || vocabulary.iter().any(|symbol| symbol.kind == Kind::Count)
}
