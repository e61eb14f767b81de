//! The record of a search.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

/// The questions of a search that had an answer, by their position among all that it asked, with the depth that
/// each needed. The search is deterministic, so it takes the same course again if the others are passed over.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(from = "String", into = "String")]
pub struct Steps(pub(super) BTreeMap<u32, u8>);

impl From<String> for Steps {
    /// Words such as `3` and `7:2`. Any other word is no step.
    fn from(text: String) -> Self {
        let step = |word: &str| {
            let (position, depth) = word.split_once(':').unwrap_or((word, "0"));
            Some((position.parse().ok()?, depth.parse().ok()?))
        };
        Self(text.split_whitespace().filter_map(step).collect())
    }
}

impl From<Steps> for String {
    fn from(steps: Steps) -> Self {
        let word = |(at, &depth): (&u32, &u8)| if depth == 0 { at.to_string() } else { format!("{at}:{depth}") };
        steps.0.iter().map(word).collect::<Vec<_>>().join(" ")
    }
}
