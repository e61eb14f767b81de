//! What each tactic does.

use std::cell::OnceCell;
use std::collections::{BTreeSet, VecDeque};

use super::conjectures::{Conjecture, Family, Source};
use super::library::{self, Extra, Library};
use super::material;
use super::oracle::{Method, Oracle};
use super::plans::{self, Tactic};
use super::recursions;
use super::relevance::{self, Relevance, Slice};
use super::samples::{Glossary, Samples};
use super::values;
use crate::kernel::logic::{Clause, Fo, Head, Kind, Symbol};
use crate::kernel::rules::Rule;
use crate::kernel::{Claim, Closure, Context, Fact, Split, Theory};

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
}

impl Goal {
    fn new(origin: usize, clause: Clause) -> Self {
        Self { origin, formula: clause.formula(), clause, tried: Vec::new() }
    }
}

/// The search for the proofs of one sequent.
pub struct Search<'a> {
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
}

impl<'a> Search<'a> {
    pub fn new(claim: &Claim<'a>, oracle: &mut Oracle) -> Self {
        let context = Context::new(claim);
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
        let tools = Tools { context, library, relevance, samples, glossary: OnceCell::new() };
        let mut search = Self { tools, state, pending: (0..claim.sequent().goals.len()).collect() };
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

impl Tools<'_> {
    fn theory(&self) -> &Theory {
        self.context.theory()
    }

    /// The one goal of a branch, if the plan proves it.
    fn settle(&mut self, plan: &[Tactic], mut branch: State, oracle: &mut Oracle) -> Option<Fact> {
        self.follow(plan, &mut branch, oracle);
        branch.done.pop()
    }

    /// Removes the goals that the plan proves.
    fn follow(&mut self, plan: &[Tactic], state: &mut State, oracle: &mut Oracle) {
        for &tactic in plan {
            match tactic {
                _ if state.goals.is_empty() || oracle.is_exhausted() => break,
                _ if tactic.method() == Some(Method::Lean) && self.library.unfolding.is_empty() => {}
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
        let is_wide = method != Method::Close && family != Family::Partitions || state.denial.is_some();
        let focus = (!is_wide).then(|| vocabulary(&Fo::all(goals.cloned())));
        let anchors = state.denial.as_deref().unwrap_or_default();
        Source { theory: self.theory(), facts: &state.facts, anchors, focus }.conjectures(family)
    }

    /// A goal that is proved becomes a fact for the others.
    fn attack_each(&mut self, tactic: Tactic, state: &mut State, oracle: &mut Oracle) {
        for mut goal in std::mem::take(&mut state.goals) {
            let attempt = (tactic, state.facts.len());
            let is_new = !goal.tried.contains(&attempt);
            let known = state.known(&goal.formula);
            if let Some(fact) = known.or_else(|| is_new.then(|| self.attack(tactic, &goal, state, oracle))?) {
                state.assume(&fact);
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

    fn attack(&mut self, tactic: Tactic, goal: &Goal, state: &State, oracle: &mut Oracle) -> Option<Fact> {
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
                let mut branch = state.branch(Clause { variables: Vec::new(), literals: Vec::new() });
                branch.context = supposition.context().clone();
                branch.assume(supposition.denial());
                branch.denial = Some(supposition.constants().to_vec());
                let plan = if tactic == Tactic::Deny { plans::AFTER_DENIAL } else { plans::AFTER_SUPPOSING };
                supposition.refute(&self.settle(plan, branch, oracle)?)
            }),
            Tactic::AskAll | Tactic::Evaluate | Tactic::Discover(..) | Tactic::Descend => None,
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
        let mut facts =
            self.library.basic.iter().chain(unfolding).chain(linear).chain(extras).chain(&state.facts).collect();
        self.relevance.select(&mut facts, slice, vocabulary);
        facts
    }

    /// Whether a claim mentions a closure and no count.
    fn is_about_closures(&self, claim: &Fo) -> bool {
        let vocabulary = relevance::vocabulary(self.theory(), claim);
        self.relevance.mentions_closure(&vocabulary) && vocabulary.iter().all(|symbol| symbol.kind != Kind::Count)
    }

    fn ask(&self, state: &State, claim: &Fo, method: Method, purpose: &str, oracle: &mut Oracle) -> Option<Fact> {
        let vocabulary = relevance::vocabulary(self.theory(), claim);
        let slice = match self.is_about_closures(claim) {
            true if method <= Method::Near => Slice::Relational,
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
        if oracle.is_replay() {
            return false;
        }
        let glossary = self.glossary.get_or_init(|| Glossary::new(self.context.theory()));
        let test = |conjecture: &Conjecture| conjecture.test.term(glossary);
        test(conjecture).is_some_and(|claim| !self.samples.allow(claim, next.iter().filter_map(test), oracle))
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

/// Whether counting is likely to help with a goal: it is about a count, or about particular values.
fn may_count(goal: &Fo, vocabulary: &BTreeSet<Symbol>) -> bool {
    !matches!(goal.head(), Head::Forall(_)) || vocabulary.iter().any(|symbol| symbol.kind == Kind::Count)
}
