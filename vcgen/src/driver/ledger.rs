//! What is known of each obligation so far, from this run and from the cache.

use serde::{Deserialize, Serialize};

use crate::obligation::{Group, Obligation};
use crate::prover::Steps;
use crate::sequent::{Canonical, Sequent};
use crate::store::cache::Cache;
use crate::store::digest::Digest;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Knowledge {
    pub proved: bool,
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
    /// Its key in the cache, and what is stored there.
    stored: Option<(Digest, Knowledge)>,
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
}

impl<'a> Ledger<'a> {
    pub fn open(position: usize, group: &'a Group, cache: Option<&Cache>) -> Option<Self> {
        let is_given = |goal: crate::ir::Term| goal.conjuncts().iter().all(|part| group.hypotheses.contains(part));
        let obligations = group.obligations.iter().filter(|obligation| !is_given(obligation.goal));
        let mut goals: Vec<Goal> =
            obligations.map(|obligation| Goal { obligation, known: Knowledge::default(), stored: None }).collect();
        if goals.is_empty() {
            return None;
        }
        let mut keys = Vec::new();
        if let Some(cache) = cache {
            let terms: Vec<_> = goals.iter().map(|goal| goal.obligation.goal).collect();
            keys = Digest::of_claims(&group.hypotheses, &terms);
            for (goal, key) in goals.iter_mut().zip(&keys) {
                goal.known = cache.get(key).unwrap_or_default();
                goal.stored = Some((key.clone(), goal.known.clone()));
            }
        }
        keys.sort();
        let identity = Digest::of(&keys.iter().map(Digest::as_bytes).collect::<Vec<_>>());
        Some(Self { position, group, goals, identity, steps: None })
    }

    pub fn save(&self, cache: &Cache) {
        for Goal { known, stored, .. } in &self.goals {
            if let Some((key, _)) = stored.as_ref().filter(|(_, stored)| stored != known) {
                cache.put(key, known);
            }
        }
    }

    /// The positions of the goals of which something is true.
    pub fn select(&self, test: impl Fn(&Knowledge) -> bool) -> Vec<usize> {
        (0..self.goals.len()).filter(|&at| test(&self.goals[at].known)).collect()
    }

    /// The claim that some goals hold, given the hypotheses and some other goals.
    pub fn claim(&self, goals: &[usize], lemmas: &[usize]) -> Canonical {
        let term = |&at: &usize| self.goals[at].obligation.goal;
        let hypotheses = self.group.hypotheses.iter().copied().chain(lemmas.iter().map(term)).collect();
        Sequent { hypotheses, goals: goals.iter().map(term).collect() }.canonical()
    }
}
