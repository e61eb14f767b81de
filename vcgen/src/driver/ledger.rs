//! What is known of each obligation so far, from this run and from the cache.

use serde::{Deserialize, Serialize};

use crate::kernel::{Given, Shelf, Statement, Theorem};
use crate::obligation::{Group, Obligation};
use crate::prover::Steps;
use crate::store::cache::Cache;
use crate::store::digest::Digest;

/// What is known of a goal short of a proof.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Knowledge {
    /// There is no counterexample of this size or less.
    pub holds_to: u32,
    /// Why the next size has no answer.
    pub stuck: Option<String>,
    /// The group in which a search for a proof failed. Among other goals it might succeed.
    pub open_in: Option<Digest>,
}

pub struct Goal<'a> {
    pub obligation: &'a Obligation,
    pub known: Knowledge,
    statement: Statement,
    theorem: Option<Theorem>,
    shelf: Option<Shelf<'a>>,
    /// What the shelf holds: whether it is a proof, and the rest.
    stored: (bool, Knowledge),
}

impl Goal<'_> {
    pub fn statement(&self) -> &Statement {
        &self.statement
    }

    pub fn theorem(&self) -> Option<&Theorem> {
        self.theorem.as_ref()
    }

    pub fn is_proved(&self) -> bool {
        self.theorem.is_some()
    }

    /// Whether the cache knew nothing of it.
    pub fn is_new(&self) -> bool {
        self.stored == Default::default()
    }

    /// The one way for a goal to become proved. A theorem about anything else is ignored.
    pub fn enter(&mut self, theorem: Option<Theorem>) {
        if let Some(theorem) = theorem.filter(|theorem| theorem.shows(&self.statement)) {
            self.theorem = Some(theorem);
        }
    }
}

/// The goals of a group that are neither `true` nor hypotheses.
pub struct Ledger<'a> {
    /// Of the group in its function.
    pub position: usize,
    pub group: &'a Group,
    pub goals: Vec<Goal<'a>>,
    /// Of all the goals together.
    pub identity: Digest,
    pub steps: Option<Steps>,
    /// The resource units that the bounded check has spent on it before the prover.
    pub glimpsed: u64,
}

impl<'a> Ledger<'a> {
    pub fn open(position: usize, group: &'a Group, given: &mut Given) -> Option<Self> {
        let goal = |obligation: &'a Obligation| {
            let statement = Statement { hypotheses: group.hypotheses.clone(), goal: obligation.goal };
            let (known, stored) = Default::default();
            given.prove(&statement).is_none().then_some(Goal {
                obligation,
                known,
                statement,
                theorem: None,
                shelf: None,
                stored,
            })
        };
        let goals: Vec<Goal> = group.obligations.iter().filter_map(goal).collect();
        (!goals.is_empty()).then(|| Self {
            position,
            group,
            goals,
            identity: Digest::of(&[]),
            steps: None,
            glimpsed: 0,
        })
    }

    /// Takes in what the cache knows. This reads all the hypotheses.
    pub fn consult(&mut self, cache: &'a Cache) {
        let terms: Vec<_> = self.goals.iter().map(|goal| goal.obligation.goal).collect();
        let shelves = Shelf::of_each(cache, &self.group.hypotheses, &terms);
        let mut keys: Vec<_> = shelves.iter().map(|shelf| shelf.key().as_bytes()).collect();
        keys.sort();
        self.identity = Digest::of(&keys);
        for (goal, shelf) in self.goals.iter_mut().zip(shelves) {
            let (theorem, known) = shelf.get::<Knowledge>().unwrap_or_default();
            (goal.stored, goal.known, goal.shelf) = ((theorem.is_some(), known.clone()), known, Some(shelf));
            goal.enter(theorem);
        }
    }

    pub fn save(&self) {
        for goal in self.goals.iter().filter(|goal| (goal.is_proved(), &goal.known) != (goal.stored.0, &goal.stored.1))
        {
            goal.shelf.iter().for_each(|shelf| shelf.put(goal.theorem(), &goal.known));
        }
    }

    pub fn is_open(&self) -> bool {
        !self.goals.iter().all(Goal::is_proved)
    }

    /// The positions of the goals of which something is true.
    pub fn select(&self, test: impl Fn(&Goal) -> bool) -> Vec<usize> {
        (0..self.goals.len()).filter(|&at| test(&self.goals[at])).collect()
    }

    /// The open goals that hold below this size. There are none once an open goal has no answer.
    pub fn due_at(&self, size: u32) -> Vec<usize> {
        let is_hopeless = self.goals.iter().any(|goal| goal.known.stuck.is_some() && !goal.is_proved());
        self.select(|goal| !is_hopeless && !goal.is_proved() && goal.known.holds_to + 1 == size)
    }

    pub fn statements(&self, goals: &[usize]) -> Vec<Statement> {
        goals.iter().map(|&at| self.goals[at].statement.clone()).collect()
    }

    /// Enters a theorem for each of these goals that has one.
    pub fn enter(&mut self, goals: &[usize], theorems: Vec<Option<Theorem>>) {
        goals.iter().zip(theorems).for_each(|(&at, theorem)| self.goals[at].enter(theorem));
    }
}
