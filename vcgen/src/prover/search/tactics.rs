//! The plan of a search.

use super::conjectures::{self, Conjecture};
use super::oracle::{Method, Oracle};
use crate::prover::kernel::{Closure, Theory, axioms, rules};
use crate::prover::logic::{Clause, Fo};

/// Further axioms for one question.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Extra {
    None,
    /// Paths are also unfolded against the direction of a function.
    Backwards,
    /// Where a path of one closure leaves another.
    Detours,
    /// Sets have last members.
    Extremes,
    /// Counts of disjoint sets add up.
    Sums,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Tactic {
    Direct(Method, Extra),
    Induction(Method),
    BasicLemmas,
    Invariants,
}

const WITH_CLOSURES: &[Tactic] = &[
    Tactic::Direct(Method::Near, Extra::None),
    Tactic::BasicLemmas,
    Tactic::Direct(Method::Near, Extra::None),
    Tactic::Direct(Method::Further, Extra::None),
    Tactic::Induction(Method::Near),
    Tactic::Direct(Method::Near, Extra::Detours),
    Tactic::Invariants,
    Tactic::Direct(Method::Near, Extra::None),
    Tactic::Direct(Method::Further, Extra::Backwards),
    Tactic::Induction(Method::Further),
    Tactic::Direct(Method::Further, Extra::Detours),
    Tactic::Direct(Method::Further, Extra::Extremes),
    Tactic::Direct(Method::Further, Extra::Sums),
    Tactic::Direct(Method::Far, Extra::None),
    Tactic::Direct(Method::Native, Extra::None),
];

const WITHOUT_CLOSURES: &[Tactic] = &[
    Tactic::Direct(Method::Further, Extra::None),
    Tactic::Direct(Method::Native, Extra::None),
    Tactic::Direct(Method::Further, Extra::Sums),
    Tactic::Direct(Method::Far, Extra::None),
];

/// What is known on one branch of a proof.
#[derive(Clone)]
struct Context {
    facts: Vec<Fo>,
    /// Conjectures that have been proved, by their conclusion.
    lemmas: Vec<Fo>,
}

struct Goal {
    clause: Clause,
    /// Each tactic that has failed, with the number of facts that it had.
    tried: Vec<(Tactic, usize)>,
}

pub struct Search<'a, 'b> {
    theory: &'a Theory,
    oracle: &'a mut Oracle<'b>,
    /// The axioms of every question.
    axioms: Vec<Fo>,
    counting: Vec<Fo>,
    extras: Vec<(Extra, Vec<Fo>)>,
}

fn is_order(closure: &Closure) -> bool {
    closure.reach.body.symbol().is_none()
}

impl<'a, 'b> Search<'a, 'b> {
    pub fn new(theory: &'a Theory, oracle: &'a mut Oracle<'b>) -> Self {
        let mut axioms = theory.facts.clone();
        for closure in theory.closures.iter().filter(|closure| !is_order(closure)) {
            axioms.push(axioms::preorder(closure));
            let both = [closure.clone(), closure.reversed()];
            for direction in &both {
                if direction.is_functional() {
                    axioms.extend([axioms::single_path(direction), axioms::path_end(direction)]);
                }
                if direction.is_functional() || !both.iter().any(Closure::is_functional) {
                    axioms.push(axioms::first_edge(direction));
                }
            }
        }
        let mut counts = theory.counts.clone();
        counts.extend(theory.standard_counts());
        let mut counting = Vec::new();
        for (i, x) in counts.iter().enumerate() {
            for (j, y) in counts.iter().enumerate() {
                if i != j
                    && i.min(j) < theory.counts.len()
                    && (x.members.sort, x.of_pairs) == (y.members.sort, y.of_pairs)
                {
                    counting.push(axioms::difference(x, y));
                }
            }
        }
        Self { theory, oracle, axioms, counting, extras: Vec::new() }
    }

    /// The clauses that stay open.
    pub fn run(&mut self, hypotheses: &[Fo], clauses: Vec<Clause>) -> Vec<Clause> {
        let facts = hypotheses.iter().flat_map(|hypothesis| hypothesis.conjuncts()).cloned().collect();
        let mut context = Context { facts, lemmas: Vec::new() };
        let mut goals: Vec<Goal> = clauses.into_iter().map(|clause| Goal { clause, tried: Vec::new() }).collect();
        goals.retain(|goal| !context.facts.contains(&goal.clause.formula()));
        if goals.len() > 2 {
            let denial = Fo::any(goals.iter().map(|goal| !goal.clause.formula()));
            if self.oracle.refutes(&[&self.axioms, &context.facts], &denial, Method::Near, "all goals") {
                return Vec::new();
            }
        }
        let plan = if self.theory.closures.is_empty() { WITHOUT_CLOSURES } else { WITH_CLOSURES };
        loop {
            let before = goals.len();
            for &tactic in plan {
                if goals.is_empty() || self.oracle.is_exhausted() {
                    break;
                }
                self.apply(tactic, &mut context, &mut goals);
            }
            if goals.len() == before {
                return goals.into_iter().map(|goal| goal.clause).collect();
            }
        }
    }

    fn apply(&mut self, tactic: Tactic, context: &mut Context, goals: &mut Vec<Goal>) {
        match tactic {
            Tactic::BasicLemmas => return self.discover(conjectures::basic(self.theory), context),
            Tactic::Invariants => return self.discover(conjectures::invariants(self.theory), context),
            _ => {}
        }
        goals.retain_mut(|goal| {
            let attempt = (tactic, context.facts.len());
            if goal.tried.contains(&attempt) {
                return true;
            }
            goal.tried.push(attempt);
            let proved = match tactic {
                Tactic::Direct(method, extra) => {
                    self.refutes(context, &rules::denial(&goal.clause).0, method, extra, "a goal")
                }
                Tactic::Induction(method) => self.induct(context, &goal.clause, method),
                Tactic::BasicLemmas | Tactic::Invariants => false,
            };
            context.facts.extend(proved.then(|| goal.clause.formula()));
            !proved
        });
    }

    fn refutes(&mut self, context: &Context, denial: &Fo, method: Method, extra: Extra, purpose: &str) -> bool {
        if !self.extras.iter().any(|(known, _)| *known == extra) {
            self.extras.push((extra, self.extra(extra)));
        }
        let extras = self.extras.iter().find(|(known, _)| *known == extra).map_or(&[][..], |(_, facts)| facts);
        if extra != Extra::None && extras.is_empty() {
            return false;
        }
        let counting =
            if purpose == "a goal" && (method != Method::Near || denial.symbols().iter().any(|s| s.stem == "count")) {
                &self.counting[..]
            } else {
                &[]
            };
        self.oracle.refutes(
            &[&self.axioms, extras, counting, &context.facts],
            denial,
            method,
            &format!("{purpose} {extra:?}"),
        )
    }

    fn extra(&self, extra: Extra) -> Vec<Fo> {
        let directions = conjectures::directions(self.theory);
        let mut facts = Vec::new();
        match extra {
            Extra::None => {}
            Extra::Backwards => {
                facts.extend(self.theory.order.iter().map(axioms::neighbours));
                let against = |closure: &&Closure| !closure.is_functional() && closure.reversed().is_functional();
                facts.extend(directions.iter().filter(|it| !is_order(it)).filter(against).map(axioms::first_edge));
                facts.push(Fo::bool(true));
            }
            Extra::Detours => {
                let closures = conjectures::oriented(self.theory);
                for closure in closures.iter().filter(|it| !is_order(it)) {
                    for other in closures.iter().filter(|it| it.reach != closure.reach && it.sort() == closure.sort()) {
                        facts.push(axioms::exit_edge(closure, &other.reach));
                        facts.push(axioms::exit_edge(&closure.reversed(), &other.reach.transposed()));
                    }
                }
            }
            Extra::Sums => {
                let counts: Vec<_> = self
                    .theory
                    .counts
                    .iter()
                    .cloned()
                    .chain(self.theory.standard_counts())
                    .filter(|it| it.members.body.as_bool() != Some(false))
                    .take(5)
                    .collect();
                for (at, x) in counts.iter().enumerate() {
                    for y in &counts[..at] {
                        let alike = |other: &crate::prover::kernel::Count| {
                            (other.members.sort, other.of_pairs) == (x.members.sort, x.of_pairs)
                        };
                        let wholes =
                            counts.iter().filter(|whole| alike(whole) && alike(y) && *whole != x && *whole != y);
                        facts.extend(wholes.map(|whole| axioms::sum(x, y, whole)));
                    }
                }
            }
            Extra::Extremes => {
                for set in conjectures::sets(self.theory).iter().take(3) {
                    for closure in directions.iter().filter(|closure| closure.sort() == set.sort) {
                        facts.push(axioms::last_member(closure, &|a| set.at(a, a)));
                        facts.push(axioms::last_member(closure, &|a| !set.at(a, a)));
                    }
                }
            }
        }
        facts
    }

    fn discover(&mut self, mut conjectures: Vec<Conjecture>, context: &mut Context) {
        conjectures.retain(|conjecture| !context.lemmas.contains(&conjecture.conclusion));
        let mut idle = 0;
        let mut queue = std::collections::VecDeque::from(conjectures);
        while idle < queue.len() && !self.oracle.is_exhausted() {
            let Some(conjecture) = queue.pop_front() else { break };
            let denial = !conjecture.premise.clone();
            if context.facts.contains(&conjecture.premise)
                || self.refutes(context, &denial, Method::Near, Extra::None, conjecture.purpose)
            {
                context.facts.extend(
                    conjecture
                        .conclusion
                        .conjuncts()
                        .iter()
                        .filter(|it| !context.facts.contains(it))
                        .cloned()
                        .collect::<Vec<_>>(),
                );
                context.lemmas.push(conjecture.conclusion);
                idle = 0;
            } else {
                queue.push_back(conjecture);
                idle += 1;
            }
        }
    }

    fn induct(&mut self, context: &Context, clause: &Clause, method: Method) -> bool {
        for premise in self.inductions(clause) {
            if self.refutes(context, &!premise, method, Extra::None, "induction on a goal") {
                return true;
            }
        }
        false
    }

    fn inductions(&self, clause: &Clause) -> Vec<Fo> {
        let mut premises = Vec::new();
        for closure in conjectures::directions(self.theory) {
            for literal in &clause.literals {
                let Some(atom) = super::triggers::premise(literal, &clause.variables) else { continue };
                if let [a, b] = atom.args()
                    && a.sort() == closure.sort()
                    && b.sort() == closure.sort()
                {
                    premises.extend(rules::induction(clause, &closure, a, b));
                    premises.extend(rules::induction(clause, &closure, b, a));
                }
            }
        }
        premises
    }
}
