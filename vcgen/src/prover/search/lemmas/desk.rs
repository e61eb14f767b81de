//! The facts so far, and the questions in first-order logic that add to them. A search and a replay share this.

use std::collections::BTreeMap;

use super::frame::{Frame, is_relational};
use super::lemma::Lemma;
use crate::ir::Term;
use crate::kernel::logic::{Clause, Fo};
use crate::kernel::rules::Rule;
use crate::kernel::{Axiom, Context, Fact, Split};
use crate::prover::search::course::Depth;
use crate::prover::search::library::{Extra, Library};
use crate::prover::search::method::Method;
use crate::prover::search::oracle::Oracle;
use crate::prover::search::relevance::{self, Relevance, Slice};
use crate::prover::steps::{Manner, Move, Number, Proof};
use crate::sequent::Sequent;

/// How much a question is told of the edges that a path starts and ends with.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Edges {
    /// Only that there are such edges.
    Exist,
    /// That the path goes on from them.
    Continue,
}

/// A method, and the axioms that it gets.
pub type Way = (Method, Edges);

/// Scripts know them by position, so a new one goes last.
const WAYS: [Way; 10] = [
    (Method::Close, Edges::Exist),
    (Method::Hasty, Edges::Exist),
    (Method::Near, Edges::Exist),
    (Method::Far, Edges::Exist),
    (Method::Native, Edges::Exist),
    (Method::Close, Edges::Continue),
    (Method::Hasty, Edges::Continue),
    (Method::Near, Edges::Continue),
    (Method::Far, Edges::Continue),
    (Method::Native, Edges::Continue),
];

/// A goal or the premise of a lemma, with what has been proved of it.
pub struct Task {
    pub clauses: Vec<Clause>,
    facts: Vec<Option<Fact>>,
    pub moves: Vec<Move>,
    failures: Vec<Move>,
    split: Split,
    /// That of a lemma.
    rule: Option<Rule>,
}

impl Task {
    fn new(formula: &Fo, rule: Option<Rule>, done: impl Fn(&Fo) -> Option<Fact>) -> Self {
        let split = Split::new(formula);
        let facts = split.clauses().iter().map(|clause| done(&clause.formula())).collect();
        Self { clauses: split.clauses().to_vec(), facts, moves: Vec::new(), failures: Vec::new(), split, rule }
    }

    /// The positions of the clauses that are not proved yet.
    pub fn open(&self) -> Vec<usize> {
        (0..self.facts.len()).filter(|&at| self.facts[at].is_none()).collect()
    }
}

/// The conjunction of some clauses, as one.
pub fn together(clauses: &[&Clause]) -> Clause {
    let mut variables = Vec::new();
    for variable in clauses.iter().flat_map(|clause| &clause.variables) {
        variables.extend((!variables.contains(variable)).then(|| variable.clone()));
    }
    Clause { variables, literals: vec![Fo::all(clauses.iter().map(|clause| clause.body()))] }
}

pub struct Desk<'a, 'c> {
    pub sequent: &'a Sequent,
    pub context: &'a Context<'c>,
    pub frame: &'a Frame,
    /// Clauses of goals.
    done: &'a [Fact],
    library: Library,
    /// That each path has edges at its ends.
    edges: Vec<Fact>,
    relevance: Relevance,
    pub known: BTreeMap<Number, (Term, Fact)>,
}

impl<'a, 'c> Desk<'a, 'c> {
    pub fn new(sequent: &'a Sequent, context: &'a Context<'c>, frame: &'a Frame, done: &'a [Fact]) -> Self {
        let goals = context.goals().map(|(_, split)| context.join(split, done));
        let facts = sequent.terms().zip(context.hypotheses().into_iter().map(Some).chain(goals));
        let is_of_use = |term: Term, fact: &Fact| is_relational(term) && fact.formula().as_bool() != Some(true);
        let known = facts.enumerate().filter_map(|(at, (term, fact))| Some((at, (term, fact?))));
        let known = known.filter(|(_, (term, fact))| is_of_use(*term, fact)).collect();
        let edges = frame.directions.iter().filter_map(|it| context.axiom(Axiom::HasEdge(&it.closure))).collect();
        let (library, relevance) = (Library::new(context), Relevance::new(context.theory()));
        Self { sequent, context, frame, done, library, edges, relevance, known }
    }

    pub fn goal(&self, goal: usize) -> Option<Task> {
        let (formula, _) = self.context.goals().nth(goal)?;
        Some(Task::new(formula, None, |clause| self.context.gather(clause, self.done)))
    }

    pub fn lemma(&self, lemma: Lemma) -> Option<Task> {
        let rule = lemma.rule(self.frame, self.context.theory())?;
        Some(Task::new(&rule.premise().clone(), Some(rule), |_| None))
    }

    /// Enters a goal or a lemma, if all its clauses are proved.
    pub fn finish(&mut self, number: Number, term: Term, task: &Task) -> Option<()> {
        let mut fact = self.context.join(&task.split, &Vec::from_iter(task.facts.iter().flatten().cloned()))?;
        match &task.rule {
            Some(rule) => fact = self.context.apply(rule, &fact)?,
            None => self.context.conclude(number - self.sequent.hypotheses.len(), &fact),
        }
        self.known.insert(number, (term, fact));
        Some(())
    }

    /// Whether some clauses follow from the facts with these numbers. With a `descent`, they are taken
    /// [`together`], at a variable where they fail last in a closure.
    pub fn ask(
        &self,
        task: &mut Task,
        (clauses, uses): (&[usize], &[Number]),
        way: Way,
        descent: Option<(usize, usize)>,
        oracle: &mut Oracle,
    ) -> bool {
        let Some(way) = WAYS.iter().position(|&known| known == way) else { return false };
        let step = Move(clauses.to_vec(), uses.to_vec(), Manner(way, 0, descent));
        let is_made = clauses.is_empty()
            || !task.failures.contains(&step) && self.make(task, step.clone(), Depth::Any, oracle).is_some();
        task.failures.extend((!is_made).then_some(step));
        is_made
    }

    fn make(&self, task: &mut Task, step: Move, depth: Depth, oracle: &mut Oracle) -> Option<()> {
        let Move(positions, uses, Manner(way, _, descent)) = step;
        let clauses: Vec<&Clause> = positions.iter().map(|&at| task.clauses.get(at)).collect::<Option<_>>()?;
        let rule = match descent {
            Some((direction, variable)) => {
                let (clause, closure) = (together(&clauses), &self.frame.directions.get(direction)?.closure);
                Rule::no_last_failure(&clause, closure, clause.variables.get(variable)?)?
            }
            None => Rule::trivial(Fo::all(clauses.iter().map(|clause| clause.formula()))),
        };
        let given: Vec<&Fact> = uses.iter().map(|at| Some(&self.known.get(at)?.1)).collect::<Option<_>>()?;
        let given = Vec::from_iter(given.into_iter().flat_map(Fact::conjuncts));
        let (method, edges) = *WAYS.get(way)?;
        let facts = self.facts(&given, rule.premise(), (method, edges));
        let purpose = if task.rule.is_some() { "the induction for a lemma" } else { "a goal" };
        let (fact, level) = oracle.prove_aside(self.context, &facts, rule.premise(), (method, depth), purpose)?;
        let parts = Vec::from_iter(clauses.iter().map(|clause| clause.formula()));
        for (&at, part) in positions.iter().zip(self.context.apply(&rule, &fact)?.parts(&parts)?) {
            task.facts[at] = Some(part);
        }
        task.moves.push(Move(positions, uses, Manner(way, level, descent)));
        Some(())
    }

    /// The given facts, after the axioms about what they and the claim mention.
    fn facts<'f>(&'f self, given: &'f [Fact], claim: &Fo, (method, edges): Way) -> Vec<&'f Fact> {
        let Library { basic, linear, unfolding, .. } = &self.library;
        let mut facts = Vec::from_iter(basic.iter().chain(linear.iter().filter(|_| method != Method::Close)));
        match edges {
            Edges::Exist => facts.extend(&self.edges),
            Edges::Continue => facts.extend(unfolding.iter().chain(self.library.extra(self.context, Extra::Backwards))),
        }
        let all = Fo::all(given.iter().map(|fact| fact.formula().clone())) & !claim.clone();
        self.relevance.select(&mut facts, Slice::Nearest, &relevance::vocabulary(self.context.theory(), &all));
        facts.extend(given);
        facts
    }

    /// Makes the moves of a recorded proof. Returns it as it went.
    pub fn replay(&mut self, Proof(number, statement, moves): &Proof, oracle: &mut Oracle) -> Option<Proof> {
        let (term, mut task) = match statement {
            Some(statement) => {
                Lemma::read(statement, self.frame).and_then(|it| Some((it.term(self.frame), self.lemma(it)?)))?
            }
            None => {
                let goal = number.checked_sub(self.sequent.hypotheses.len())?;
                (*self.sequent.goals.get(goal)?, self.goal(goal)?)
            }
        };
        for step @ Move(.., Manner(_, level, _)) in moves {
            self.make(&mut task, step.clone(), Depth::Only(*level), oracle)?;
        }
        self.finish(*number, term, &task)?;
        Some(Proof(*number, statement.clone(), task.moves))
    }
}
