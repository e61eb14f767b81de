//! What each tactic does.

mod attacks;
mod counting;
mod indices;
mod local;

use std::cell::OnceCell;
use std::collections::{BTreeSet, VecDeque};

use super::conjecture::Conjecture;
use super::conjectures::{Family, Source};
use super::lemmas::Remainder;
use super::library::Library;
use super::method::Method;
use super::oracle::Oracle;
use super::plans::Tactic;
use super::relevance::{self, Relevance, Slice};
use super::samples::{Glossary, Samples};
use super::values;
use crate::kernel::logic::{Clause, Fo, Head, Kind, Symbol};
use crate::kernel::{Claim, Closure, Context, Fact, Supposition, Theory};

/// What is known and what is wanted on one branch of a proof.
struct State<'a> {
    context: Context<'a>,
    facts: Vec<Fact>,
    goals: Vec<Goal>,
    /// The goals that have been proved.
    done: Vec<Fact>,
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

impl<'a> State<'a> {
    fn assume(&mut self, fact: &Fact) {
        for part in fact.conjuncts() {
            if !self.facts.iter().any(|known| known.formula() == part.formula()) {
                self.facts.push(part);
            }
        }
    }

    fn known(&self, formula: &Fo) -> Option<Fact> {
        self.context.gather(formula, &self.facts)
    }

    /// The same facts with one other goal.
    fn branch(&self, clause: Clause) -> Self {
        Self {
            context: self.context.clone(),
            facts: self.facts.clone(),
            goals: vec![Goal::new(0, clause)],
            done: Vec::new(),
            denial: self.denial.clone(),
            is_branch: true,
        }
    }

    /// The same facts under a supposition, with the goal `false`.
    fn denying(&self, supposition: &Supposition<'a>) -> Self {
        let mut branch = self.branch(Clause { variables: Vec::new(), literals: Vec::new() });
        branch.context = supposition.context().clone();
        branch.assume(supposition.denial());
        branch.denial = Some(supposition.constants().to_vec());
        branch
    }
}

impl Goal {
    fn new(origin: usize, clause: Clause) -> Self {
        Self { origin, formula: clause.formula(), clause, tried: Vec::new() }
    }
}

/// The search for the proofs of one sequent.
pub struct Search<'a> {
    claim: Claim<'a>,
    tools: Tools<'a>,
    state: State<'a>,
    /// The goals of the sequent that the kernel has not been given yet.
    pending: Vec<usize>,
}

struct Tools<'a> {
    context: Context<'a>,
    library: Library,
    relevance: Relevance,
    samples: Samples,
    glossary: OnceCell<Glossary>,
    /// See [`Search::local`].
    is_local: bool,
    /// Whether the sequent says of some nodes that they have the same end or class.
    has_components: bool,
}

impl<'a> Search<'a> {
    pub fn new(claim: &Claim<'a>, oracle: &mut Oracle) -> Self {
        Self::start(claim, Context::new(claim), oracle)
    }

    fn start(claim: &Claim<'a>, context: Context<'a>, oracle: &mut Oracle) -> Self {
        let (facts, goals, done) = Default::default();
        let mut state = State { context: context.clone(), facts, goals, done, denial: None, is_branch: false };
        context.hypotheses().iter().for_each(|hypothesis| state.assume(hypothesis));
        for (origin, (_, split)) in context.goals().enumerate() {
            for goal in split.clauses().iter().map(|clause| Goal::new(origin, clause.clone())) {
                match state.facts.iter().find(|fact| *fact.formula() == goal.formula) {
                    Some(fact) => state.done.push(fact.clone()),
                    None => state.goals.push(goal),
                }
            }
        }
        let (library, samples) = (Library::new(&context), Samples::new(claim.sequent()));
        let facts = library.basic.iter().chain(&state.facts).map(Fact::formula);
        oracle.introduce(facts.chain(state.goals.iter().map(|goal| &goal.formula)));
        let relevance = Relevance::new(context.theory());
        let tools = Tools {
            context,
            library,
            relevance,
            samples,
            glossary: OnceCell::new(),
            is_local: false,
            has_components: false,
        };
        let mut search =
            Self { claim: claim.clone(), tools, state, pending: (0..claim.sequent().goals.len()).collect() };
        search.conclude();
        search
    }

    pub fn theory(&self) -> &Theory {
        self.tools.theory()
    }

    /// The position of a goal for each part of it that is not proved yet.
    pub fn open(&self) -> impl Iterator<Item = usize> {
        self.state.goals.iter().map(|goal| goal.origin)
    }

    /// Its claim, and the clauses of the goals that it has proved.
    pub fn into_remainder(self) -> Remainder<'a> {
        Remainder { claim: self.claim, context: self.state.context, done: self.state.done }
    }

    pub fn follow(&mut self, plan: &[Tactic], oracle: &mut Oracle) {
        self.tools.follow(plan, &mut self.state, oracle);
        self.conclude();
    }

    /// Gives the kernel each goal of which all parts are proved.
    fn conclude(&mut self) {
        let State { context, goals, done, .. } = &self.state;
        for origin in self.pending.extract_if(.., |origin| goals.iter().all(|goal| goal.origin != *origin)) {
            if let Some(fact) = context.goals().nth(origin).and_then(|(_, split)| context.join(split, done)) {
                context.conclude(origin, &fact);
            }
        }
    }
}

impl<'c> Tools<'c> {
    fn theory(&self) -> &Theory {
        self.context.theory()
    }

    /// The one goal of a branch, if the plan proves it.
    fn settle(&mut self, plan: &[Tactic], mut branch: State<'c>, oracle: &mut Oracle) -> Option<Fact> {
        self.follow(plan, &mut branch, oracle);
        branch.done.pop()
    }

    /// Removes the goals that the plan proves.
    fn follow(&mut self, plan: &[Tactic], state: &mut State<'c>, oracle: &mut Oracle) {
        for &tactic in plan {
            match tactic {
                _ if state.goals.is_empty() || oracle.is_exhausted() => break,
                _ if tactic.method() == Some(Method::Lean) && self.library.unfolding.is_empty() => {}
                _ if tactic.method().is_some_and(Method::is_coarse) && !self.has_components => {}
                Tactic::AskAll => self.ask_all(state, oracle),
                Tactic::Evaluate => self.evaluate(state, oracle),
                Tactic::Discover(family, method) => {
                    let conjectures = self.conjectures(family, method, state);
                    self.discover(conjectures, method, state, oracle);
                }
                _ => self.attack_each(tactic, state, oracle),
            }
        }
    }

    fn conjectures(&self, family: Family, method: Method, state: &State) -> Vec<Conjecture> {
        let vocabulary = |formula: &Fo| relevance::vocabulary(self.theory(), formula);
        let goals = state.goals.iter().map(|goal| &goal.formula);
        if family == Family::Counts && !goals.clone().any(|goal| may_count(goal, &vocabulary(goal))) {
            return Vec::new();
        }
        let is_wide =
            method != Method::Close && !self.is_local && family != Family::Partitions || state.denial.is_some();
        let focus = (!is_wide).then(|| vocabulary(&Fo::all(goals.cloned())));
        let anchors = state.denial.as_deref().unwrap_or_default();
        Source { theory: self.theory(), facts: &state.facts, anchors, focus }.conjectures(family)
    }

    /// A goal that is proved becomes a fact for the others.
    fn attack_each(&mut self, tactic: Tactic, state: &mut State<'c>, oracle: &mut Oracle) {
        for mut goal in std::mem::take(&mut state.goals) {
            let attempt = (tactic, state.facts.len());
            let is_new = !goal.tried.contains(&attempt);
            let known = state.known(&goal.formula);
            if let Some(fact) = known.or_else(|| is_new.then(|| self.attack(tactic, &goal, state, oracle))?) {
                if self.is_local {
                    state.assume_clauses(&fact)
                } else {
                    state.assume(&fact)
                }
                state.done.push(fact);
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
        let method = if self.theory().closures.is_empty() { Method::Near } else { Method::Close };
        let attempt = (Tactic::AskAll, 0);
        if state.goals[0].tried.contains(&attempt) {
            return;
        }
        let parts: Vec<Fo> = state.goals.iter().map(|goal| goal.formula.clone()).collect();
        let all = self.ask(state, &Fo::all(parts.clone()), method, "all goals", oracle);
        if let Some(facts) = all.and_then(|all| all.parts(&parts)) {
            state.done.extend(facts);
            state.goals.clear();
        }
        let alone = (state.goals.len() == 1).then_some((Tactic::Ask(method), state.facts.len()));
        state.goals.iter_mut().for_each(|goal| goal.tried.extend(alone.into_iter().chain([attempt])));
    }

    fn evaluate(&self, state: &mut State, oracle: &mut Oracle) {
        let formulas = state.facts.iter().map(Fact::formula).chain(state.goals.iter().map(|goal| &goal.formula));
        let (equations, unfoldings) = values::tabulate(&self.context, &formulas.collect::<Vec<_>>());
        let (claim, definitions) = (Fo::all(equations), self.context.definitions());
        let facts: Vec<&Fact> = unfoldings.iter().chain(&definitions).collect();
        if state.known(&claim).is_none()
            && let Some(fact) = oracle.prove(&state.context, &facts, &claim, Method::Long, "values of a definition")
        {
            state.assume(&fact);
        }
    }

    fn facts<'a>(
        &'a self,
        state: &'a State,
        method: Method,
        extras: &'a [Fact],
        slice: Slice,
        vocabulary: &BTreeSet<Symbol>,
    ) -> Vec<&'a Fact> {
        let linear = if method == Method::Close { &[][..] } else { &self.library.linear };
        let unfolding = if method == Method::Lean { &[][..] } else { &self.library.unfolding };
        let mut facts = Vec::from_iter(self.library.basic.iter().chain(unfolding).chain(linear));
        let others = extras.iter().chain(&state.facts);
        if self.is_local {
            self.localize(&mut facts, others, method, vocabulary);
        } else {
            facts.extend(others);
        }
        self.relevance.select(&mut facts, slice, vocabulary);
        facts
    }

    /// Whether a claim mentions a closure and no count.
    fn is_about_closures(&self, claim: &Fo) -> bool {
        let vocabulary = relevance::vocabulary(self.theory(), claim);
        let counts = |symbol: &Symbol| symbol.kind == Kind::Count || self.is_local && symbol.kind == Kind::Sum;
        self.relevance.mentions_closure(&vocabulary) && !vocabulary.iter().any(counts)
    }

    fn ask(&self, state: &State, claim: &Fo, method: Method, purpose: &str, oracle: &mut Oracle) -> Option<Fact> {
        let vocabulary = relevance::vocabulary(self.theory(), claim);
        let slice = match self.is_about_closures(claim) {
            true if method <= Method::Near || self.is_local => Slice::Relational,
            false
                if method == Method::Close
                    && self.theory().is_extended
                    && !self.relevance.mentions_closure(&vocabulary) =>
            {
                Slice::Plain
            }
            _ => Slice::All,
        };
        oracle.prove(&state.context, &self.facts(state, method, &[], slice, &vocabulary), claim, method, purpose)
    }

    /// The premise of a conjecture, if it follows. One about plain sets is first tried without the closures.
    fn establish(&self, state: &State, conjecture: &Conjecture, method: Method, oracle: &mut Oracle) -> Option<Fact> {
        let (premise, purpose) = (conjecture.rule.premise(), conjecture.purpose);
        let vocabulary = relevance::vocabulary(self.theory(), premise);
        if method == Method::Close && !self.relevance.mentions_closure(&vocabulary) {
            let mut facts = self.facts(state, method, &[], Slice::Flat, &vocabulary);
            self.relevance.select(&mut facts, Slice::Relational, &vocabulary);
            return oracle.prove(&state.context, &facts, premise, method, purpose);
        }
        self.ask(state, premise, method, purpose, oracle)
    }

    /// Tries each conjecture, and again after a lemma about one of its closures.
    fn discover(&mut self, conjectures: Vec<Conjecture>, method: Method, state: &mut State, oracle: &mut Oracle) {
        let closures: Vec<_> = self.theory().closures.iter().filter_map(Closure::symbol).collect();
        let (mut waiting, mut failed, mut useless) = (VecDeque::from(conjectures), Vec::new(), Vec::new());
        while let Some(conjecture) = waiting.pop_front().filter(|_| !oracle.is_exhausted()) {
            let Conjecture { rule, sequels, unless, .. } = &conjecture;
            if unless.as_ref().is_some_and(|stronger| state.known(stronger).is_some() || useless.contains(stronger)) {
                useless.push(rule.conclusion().clone());
                continue;
            }
            if state.known(rule.conclusion()).is_some() {
                sequels.iter().rev().for_each(|sequel| waiting.push_front(sequel.clone()));
                continue;
            }
            let known = state.known(rule.premise());
            if known.is_none() && state.denial.is_none() && self.is_refuted(&conjecture, &waiting, oracle) {
                oracle.pass_over();
                failed.push(conjecture);
            } else if let Some(premise) = known.or_else(|| self.establish(state, &conjecture, method, oracle))
                && let Some(conclusion) = state.context.apply(rule, &premise)
            {
                state.assume(&conclusion);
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
        if oracle.is_replay() || self.is_local {
            return false;
        }
        let glossary = self.glossary.get_or_init(|| Glossary::new(self.context.theory()));
        let test = |conjecture: &Conjecture| conjecture.test.term(glossary);
        test(conjecture).is_some_and(|claim| !self.samples.allow(claim, next.iter().filter_map(test), oracle))
    }
}

/// Whether counting is likely to help with a goal: it is about a count, or about particular values.
fn may_count(goal: &Fo, vocabulary: &BTreeSet<Symbol>) -> bool {
    !matches!(goal.head(), Head::Forall(_)) || vocabulary.iter().any(|symbol| symbol.kind == Kind::Count)
}
