//! Theorems of earlier runs.

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::{Statement, Theorem};
use crate::ir::Term;
use crate::store::cache::Cache;
use crate::store::digest::Digest;
use crate::trail::Trail;

/// The place of one statement in the cache. It holds whether the statement is proved, and any notes about it.
pub struct Shelf<'a> {
    cache: &'a Cache,
    key: Digest,
    statement: Statement,
}

#[derive(Serialize, Deserialize)]
struct Stored<T> {
    proved: bool,
    notes: T,
}

impl<'a> Shelf<'a> {
    /// One for each goal.
    pub fn of_each(cache: &'a Cache, hypotheses: &Trail<Term>, goals: &[Term]) -> Vec<Self> {
        let shelf = |(key, &goal)| Self { cache, key, statement: Statement { hypotheses: hypotheses.clone(), goal } };
        Digest::of_claims(&hypotheses.to_vec(), goals).into_iter().zip(goals).map(shelf).collect()
    }

    pub fn key(&self) -> &Digest {
        &self.key
    }

    pub fn get<T: DeserializeOwned>(&self) -> Option<(Option<Theorem>, T)> {
        let Stored { proved, notes } = self.cache.get(&self.key)?;
        Some((proved.then(|| Theorem(self.statement.clone())), notes))
    }

    pub fn put<T: Serialize>(&self, theorem: Option<&Theorem>, notes: &T) {
        let proved = theorem.is_some_and(|theorem| theorem.shows(&self.statement));
        self.cache.put(&self.key, &Stored { proved, notes });
    }
}
