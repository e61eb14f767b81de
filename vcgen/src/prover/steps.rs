//! The record of a search.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(from = "String", into = "String")]
pub struct Steps {
    /// The questions that had an answer, by their position among all that were asked, with the depth that each needed.
    /// The search is deterministic, so it takes the same course again if the others are passed over.
    pub(super) questions: BTreeMap<u32, u8>,
    pub(super) scripts: Scripts,
}

/// By the position of a sequent among those that the questions leave open.
pub type Scripts = BTreeMap<u32, Script>;

/// Lemmas that were guessed from states, and the goals that follow. A replay looks at no states, so it is told them.
pub type Script = Vec<Proof>;

/// Hypotheses, goals and lemmas are numbered together, in that order.
pub type Number = usize;

/// The number of a goal or a lemma, what the lemma says, and how each clause is proved.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Proof(pub Number, pub Option<Statement>, pub Vec<Move>);

/// Perhaps the position of a closure, and two relations: `prefix * closure <= bound`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Statement(pub Option<usize>, pub Spelling, pub Spelling);

/// A relation in postfix form. A number is the position of a subterm of the sequent, or if it is negative an operator.
pub type Spelling = Vec<i32>;

/// The positions of some clauses, what they follow from, and how that is asked.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Move(pub Vec<usize>, pub Vec<Number>, pub Manner);

/// The position of a way to ask, the depth that it needed, and the closure and the variable of a descent.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Manner(pub usize, pub u8, pub Option<(usize, usize)>);

impl From<String> for Steps {
    /// Words such as `3` and `7:2`, and for a script such as `0=[..]`. Any other word is no step.
    fn from(text: String) -> Self {
        let question = |word: &str| {
            let (position, depth) = word.split_once(':').unwrap_or((word, "0"));
            Some((position.parse().ok()?, depth.parse().ok()?))
        };
        let script = |word: &str| {
            let (position, script) = word.split_once('=')?;
            Some((position.parse().ok()?, serde_json::from_str(script).ok()?))
        };
        let words = text.split_whitespace();
        Self { questions: words.clone().filter_map(question).collect(), scripts: words.filter_map(script).collect() }
    }
}

impl From<Steps> for String {
    fn from(steps: Steps) -> Self {
        let question = |(at, &depth): (&u32, &u8)| if depth == 0 { at.to_string() } else { format!("{at}:{depth}") };
        let script = |(at, script): (&u32, &Script)| Some(format!("{at}={}", serde_json::to_string(script).ok()?));
        Vec::from_iter(steps.questions.iter().map(question).chain(steps.scripts.iter().filter_map(script))).join(" ")
    }
}
