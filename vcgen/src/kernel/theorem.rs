//! Goals that are proved for all sizes.

use super::{Claim, excerpt};
use crate::finite::{self, Extent, Outcome};
use crate::ir::Term;
use crate::sequent::{Canonical, Sequent};
use crate::solver::Solver;
use crate::trail::{Members, Trail};

/// That a goal follows from some hypotheses, for all values of the free variables. It may be false.
#[derive(Clone, Debug)]
pub struct Statement {
    pub hypotheses: Trail<Term>,
    pub goal: Term,
}

/// A statement that is true at every size.
#[derive(Clone, Debug)]
pub struct Theorem(pub(super) Statement);

impl Theorem {
    /// Whether the statement has the same goal, and these hypotheses with perhaps some more.
    pub fn shows(&self, statement: &Statement) -> bool {
        self.0.goal == statement.goal && statement.hypotheses.extends(&self.0.hypotheses)
    }
}

/// Proves goals that are `true` or among the hypotheses. It is quick for statements that come in the order of a program.
#[derive(Default)]
pub struct Given(Members<Term>);

impl Given {
    pub fn prove(&mut self, statement: &Statement) -> Option<Theorem> {
        let (hypotheses, parts) = (&statement.hypotheses, statement.goal.conjuncts());
        // Dead code has the one hypothesis `false`. Turning to that would drop all that the next statement needs.
        let is_given = if hypotheses.len() == 1 {
            parts.into_iter().all(|part| hypotheses.last() == Some(part))
        } else {
            self.0.turn_to(hypotheses);
            parts.into_iter().all(|part| self.0.contains(part))
        };
        is_given.then(|| Theorem(statement.clone()))
    }
}

/// Some statements as one sequent, for the engines to work on.
pub struct Question<'a> {
    statements: Vec<Statement>,
    canonical: Canonical,
    claim: Claim<'a>,
}

impl<'a> Question<'a> {
    /// The hypotheses of the sequent are those that all the statements share, and the lemmas that follow from these.
    /// Any further hypotheses of a statement become premises of its goal.
    pub fn new(statements: Vec<Statement>, lemmas: &[&Theorem], solver: &'a dyn Solver) -> Self {
        let sequent = Self::sequent(&statements, lemmas);
        Self::about(statements, &sequent, solver)
    }

    /// The same with only what lies near the goals. A counterexample of this means nothing.
    pub fn nearby(statements: Vec<Statement>, solver: &'a dyn Solver) -> Self {
        let sequent = excerpt::of(Self::sequent(&statements, &[]));
        Self::about(statements, &sequent, solver)
    }

    fn sequent(statements: &[Statement], lemmas: &[&Theorem]) -> Sequent {
        let trails = statements.iter().map(|statement| &statement.hypotheses);
        let shared = trails.reduce(|shared, next| shared.first(shared.shared(next))).cloned().unwrap_or_default();
        let goal = |Statement { hypotheses, goal }: &Statement| match hypotheses.since(shared.len()) {
            premises if premises.is_empty() => *goal,
            premises => Term::all(premises).implies(*goal),
        };
        let mut hypotheses = shared.to_vec();
        hypotheses.extend(lemmas.iter().filter(|lemma| shared.extends(&lemma.0.hypotheses)).map(|lemma| lemma.0.goal));
        Sequent { hypotheses, goals: statements.iter().map(goal).collect() }
    }

    fn about(statements: Vec<Statement>, sequent: &Sequent, solver: &'a dyn Solver) -> Self {
        let canonical = sequent.canonical();
        Self { statements, claim: Claim::new(canonical.sequent.clone(), solver), canonical }
    }

    /// What a search is to prove.
    pub fn claim(&self) -> &Claim<'a> {
        &self.claim
    }

    pub fn is_sizeless(&self) -> bool {
        finite::extent(&self.canonical.sequent) == Extent::Fixed
    }

    /// Asks the Boolean-array engine. If the sequent has no size and holds at this one, that proves it. A
    /// counterexample is over the variables of the statements, and tells the position of one of them.
    pub fn check(&self, size: u32, budget: u64) -> Outcome {
        let Canonical { sequent, vars, goals, .. } = &self.canonical;
        match finite::check(sequent, size, self.claim.solver(), budget) {
            Outcome::Holds if self.is_sizeless() => {
                (0..goals.len()).for_each(|goal| self.claim.close(goal));
                Outcome::Holds
            }
            Outcome::Counterexample { goal, model } => {
                Outcome::Counterexample { goal: goals[goal], model: model.renamed(vars) }
            }
            outcome => outcome,
        }
    }

    /// For each statement, its theorem if it has been proved.
    pub fn theorems(&self) -> Vec<Option<Theorem>> {
        let mut theorems = vec![None; self.statements.len()];
        for (goal, &at) in self.canonical.goals.iter().enumerate() {
            theorems[at] = self.claim.is_proved(goal).then(|| Theorem(self.statements[at].clone()));
        }
        theorems
    }
}
