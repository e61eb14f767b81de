//! The record of a search.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

/// The questions of a search that had an answer, by their position among all that it asked. The search is
/// deterministic, so it takes the same course again if the other questions are passed over.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(from = "String", into = "String")]
pub struct Steps(pub(super) BTreeSet<u32>);

impl From<String> for Steps {
    /// What is not a number is no step.
    fn from(text: String) -> Self {
        Self(text.split_whitespace().filter_map(|word| word.parse().ok()).collect())
    }
}

impl From<Steps> for String {
    fn from(steps: Steps) -> Self {
        steps.0.iter().map(u32::to_string).collect::<Vec<_>>().join(" ")
    }
}
