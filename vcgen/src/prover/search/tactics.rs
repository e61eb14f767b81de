//! The plan of a search.

use std::cell::OnceCell;
use std::collections::VecDeque;

use super::conjectures::{self, Conjecture, Family};
use super::library::{Extra, Library};
use super::oracle::{Method, Oracle};
use super::samples::{Glossary, Samples};

use crate::ir::Term;
use crate::prover::kernel::{Closure, Theory, rules};
use crate::prover::logic::{Clause, Fo, Head};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Tactic {
    /// Ask the solver.
    Ask(Method, Extra),
    /// Prove as many of these conjectures as can be.
    Discover(Family, Method),
    /// Induction along a path that the goal assumes.
    Induct(Method),
    /// The same, with a plan of its own for the premises.
    InductTwice,
    /// Take a counterexample that comes last in a closure.
    Descend,
    /// Assume that the goal fails, so that lemmas can use its premises and its nodes.
    Deny,
    /// Prove the goals in each branch of a conditional.
    Split,
}

use Method::{Close, Far, Native, Near};
use Tactic::{Ask, Deny, Descend, Discover, Induct, InductTwice, Split};

const WITH_CLOSURES: &[Tactic] = &[
    Discover(Family::Structure, Close),
    Ask(Close, Extra::None),
    Ask(Close, Extra::Edits),
    Ask(Near, Extra::None),
    Induct(Close),
    Discover(Family::Structure, Near),
    Ask(Near, Extra::Edits),
    Discover(Family::Invariants, Close),
    Ask(Near, Extra::None),
    Discover(Family::Anchored, Close),
    Ask(Near, Extra::None),
    Induct(Near),
    Ask(Far, Extra::None),
    Ask(Near, Extra::Backwards),
    Ask(Near, Extra::Crossings),
    Ask(Near, Extra::Extremes),
    Ask(Near, Extra::Detours),
    Split,
    Descend,
    Ask(Near, Extra::Sums),
    Ask(Native, Extra::None),
    Discover(Family::Invariants, Near),
    Discover(Family::Anchored, Near),
    Discover(Family::Guarded, Near),
    Ask(Near, Extra::None),
    Induct(Near),
    Ask(Far, Extra::Backwards),
    Deny,
    InductTwice,
    Induct(Far),
];

const WITHOUT_CLOSURES: &[Tactic] =
    &[Ask(Near, Extra::None), Ask(Far, Extra::None), Ask(Native, Extra::None), Ask(Far, Extra::Sums)];

const AFTER_DENIAL: &[Tactic] = &[
    Discover(Family::Structure, Close),
    Ask(Near, Extra::None),
    Discover(Family::Invariants, Close),
    Ask(Near, Extra::None),
    Discover(Family::Anchored, Close),
    Ask(Near, Extra::None),
    Ask(Far, Extra::None),
];

const FOR_PREMISES: &[Tactic] = &[Ask(Close, Extra::None), Ask(Near, Extra::None), Induct(Close), Induct(Near)];

/// What is known on one branch of a proof.
#[derive(Clone, Default)]
struct Context {
    facts: Vec<Fo>,
    /// The conclusions of the conjectures that have been proved.
    lemmas: Vec<Fo>,
    /// The nodes at which a goal is assumed to fail.
    anchors: Vec<Fo>,
    /// The outcomes of the first conditions of the theory.
    outcomes: Vec<Term>,
    /// A goal is assumed to fail, so that there may be no samples.
    is_denial: bool,
}

impl Context {
    fn assume(&mut self, fact: &Fo) {
        for part in fact.conjuncts() {
            if !self.facts.contains(part) {
                self.facts.push(part.clone());
            }
        }
    }
}

struct Goal {
    clause: Clause,
    formula: Fo,
    /// Each tactic that has failed, with the number of facts that it had.
    tried: Vec<(Tactic, usize)>,
}

impl From<Clause> for Goal {
    fn from(clause: Clause) -> Self {
        Self { formula: clause.formula(), clause, tried: Vec::new() }
    }
}

pub struct Search<'a, 'b> {
    theory: &'a Theory,
    library: Library<'a>,
    samples: Samples,
    glossary: OnceCell<Glossary>,
    oracle: &'a mut Oracle<'b>,
}

impl<'a, 'b> Search<'a, 'b> {
    pub fn new(theory: &'a Theory, samples: Samples, oracle: &'a mut Oracle<'b>) -> Self {
        Self { theory, library: Library::new(theory), samples, glossary: OnceCell::new(), oracle }
    }

    /// The clauses that stay open.
    pub fn run(&mut self, hypotheses: &[Fo], clauses: Vec<Clause>) -> Vec<Clause> {
        let mut context = Context::default();
        hypotheses.iter().for_each(|hypothesis| context.assume(hypothesis));
        let mut goals: Vec<Goal> = clauses.into_iter().map(Goal::from).collect();
        goals.retain(|goal| !context.facts.contains(&goal.formula));
        let all = Fo::all(goals.iter().map(|goal| goal.formula.clone()));
        if (goals.len() > 2 || !self.theory.closures.is_empty())
            && self.ask(
                &context,
                &all,
                if self.theory.closures.is_empty() { Near } else { Close },
                Extra::None,
                "all goals",
            )
        {
            return Vec::new();
        }
        let plan = if self.theory.closures.is_empty() { WITHOUT_CLOSURES } else { WITH_CLOSURES };
        loop {
            let before = goals.len();
            self.follow(plan, &mut context, &mut goals);
            if goals.len() == before {
                return goals.into_iter().map(|goal| goal.clause).collect();
            }
        }
    }

    /// Removes the goals that the plan proves, and tells whether that is all of them.
    fn follow(&mut self, plan: &[Tactic], context: &mut Context, goals: &mut Vec<Goal>) -> bool {
        for &tactic in plan {
            match tactic {
                _ if goals.is_empty() || self.oracle.is_exhausted() => break,
                Discover(family, method) => {
                    self.discover(family.conjectures(self.theory, &context.anchors), method, context)
                }
                Split => self.split(context, goals),
                _ => goals.retain_mut(|goal| {
                    let attempt = (tactic, context.facts.len());
                    let proved = context.facts.contains(&goal.formula)
                        || !goal.tried.contains(&attempt) && self.attack(tactic, context, goal);
                    goal.tried.push(attempt);
                    if proved {
                        context.assume(&goal.formula);
                    }
                    !proved
                }),
            }
        }
        goals.is_empty()
    }

    fn attack(&mut self, tactic: Tactic, context: &Context, goal: &Goal) -> bool {
        let clause = &goal.clause;
        match tactic {
            Ask(method, extra) => self.ask(context, &goal.formula, method, extra, "a goal"),
            Induct(method) => (self.inductions(clause).iter())
                .any(|premise| self.ask(context, premise, method, Extra::None, "induction along a path")),
            InductTwice => self.inductions(clause).iter().any(|premise| {
                self.compound(|search| {
                    let mut parts = Clause::split(premise).into_iter();
                    parts.all(|part| search.follow(FOR_PREMISES, &mut context.clone(), &mut vec![part.into()]))
                })
            }),
            Descend => conjectures::directions(self.theory).iter().any(|closure| {
                let premises = clause
                    .variables
                    .iter()
                    .filter(|_| clause.variables.len() < 3)
                    .filter_map(|z| rules::no_last_failure(clause, closure, z));
                { premises }.any(|premise| self.ask(context, &premise, Near, Extra::None, "a last counterexample"))
            }),
            Deny => self.compound(|search| {
                let (denial, anchors) = rules::denial(clause);
                let mut context = Context { anchors, is_denial: true, ..context.clone() };
                context.assume(&denial);
                let absurd = Clause { variables: Vec::new(), literals: Vec::new() };
                search.follow(AFTER_DENIAL, &mut context, &mut vec![absurd.into()])
            }),
            Discover(..) | Split => false,
        }
    }

    fn compound(&mut self, steps: impl FnOnce(&mut Self) -> bool) -> bool {
        self.oracle.begin().is_some_and(|step| {
            let succeeded = steps(self);
            self.oracle.end(step, succeeded)
        })
    }

    fn ask(&mut self, context: &Context, claim: &Fo, method: Method, extra: Extra, purpose: &str) -> bool {
        let extras = self.library.extra(extra);
        if extra != Extra::None && extras.is_empty() {
            return false;
        }
        let symbols = claim.symbols();
        let counts = self.theory.counts.iter().any(|it| it.count.symbol().is_some_and(|it| symbols.contains(&it)));
        let counting = if counts || !matches!(method, Close | Near) || self.theory.closures.is_empty() {
            &self.library.counting[..]
        } else {
            &[]
        };
        let linear = if method == Close { &[][..] } else { &self.library.linear };
        let facts = [&self.library.basic, linear, extras, counting, &context.facts];
        self.oracle.refutes(&facts, &!claim.clone(), method, &format!("{purpose} ({extra:?})"))
    }

    /// Tries each conjecture, and again after a lemma about one of its closures.
    fn discover(&mut self, conjectures: Vec<Conjecture>, method: Method, context: &mut Context) {
        let closures: Vec<_> = self.theory.closures.iter().filter_map(Closure::symbol).collect();
        let (mut waiting, mut failed) = (VecDeque::from(conjectures), Vec::new());
        while let Some(conjecture) = waiting.pop_front().filter(|_| !self.oracle.is_exhausted()) {
            let Conjecture { premise, conclusion, sequels, .. } = &conjecture;
            if context.lemmas.contains(conclusion) || context.facts.contains(conclusion) {
                waiting.extend(sequels.iter().cloned());
            } else if context.facts.contains(premise) || self.establish(&conjecture, &waiting, method, context) {
                context.assume(conclusion);
                context.lemmas.push(conclusion.clone());
                waiting.extend(sequels.iter().cloned());
                let mut about = conclusion.symbols();
                about.retain(|symbol| closures.contains(symbol));
                waiting.extend(failed.extract_if(.., |it: &mut Conjecture| !it.premise.symbols().is_disjoint(&about)));
            } else {
                failed.push(conjecture);
            }
        }
    }

    fn establish(
        &mut self,
        conjecture: &Conjecture,
        waiting: &VecDeque<Conjecture>,
        method: Method,
        context: &Context,
    ) -> bool {
        if !self.oracle.is_replay() && !context.is_denial {
            let glossary = self.glossary.get_or_init(|| Glossary::new(self.theory));
            let others = waiting.iter().filter_map(|other| other.test.term(glossary));
            if let Some(test) = conjecture.test.term(glossary)
                && !self.samples.allow(std::iter::once(test).chain(others), &context.outcomes, self.oracle)
            {
                self.oracle.begin();
                return false;
            }
        }
        self.ask(context, &conjecture.premise, method, Extra::None, conjecture.purpose)
    }

    fn split(&mut self, context: &mut Context, goals: &mut Vec<Goal>) {
        let Some((condition, term)) = self.theory.conditions.get(context.outcomes.len()) else { return };
        let proved = self.compound(|search| {
            [(condition.clone(), *term), (!condition.clone(), !*term)].iter().all(|(case, outcome)| {
                let mut context = context.clone();
                context.outcomes.push(*outcome);
                context.assume(case);
                search.follow(
                    WITH_CLOSURES,
                    &mut context,
                    &mut goals.iter().map(|it| it.clause.clone().into()).collect(),
                )
            })
        });
        if proved {
            goals.drain(..).for_each(|goal| context.assume(&goal.formula));
        }
    }

    fn inductions(&self, clause: &Clause) -> Vec<Fo> {
        let mut premises = Vec::new();
        for closure in conjectures::directions(self.theory) {
            for atom in clause.literals.iter().map(|literal| !literal.clone()) {
                let ends: Vec<&Fo> = match atom.view() {
                    (Head::Apply(_), ends) => ends.iter().collect(),
                    (Head::Eq | Head::Le, sides) => sides.iter().flat_map(Fo::args).collect(),
                    _ => continue,
                };
                if let [a, b] = ends[..]
                    && (a.sort(), b.sort()) == (closure.sort(), closure.sort())
                {
                    premises.extend(rules::induction(clause, &closure, a, b));
                    premises.extend(rules::induction(clause, &closure, b, a));
                }
            }
        }
        premises
    }
}
