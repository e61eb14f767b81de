//! Which questions of a search are put to the solver, and the record of those that had an answer.

use std::collections::BTreeMap;
use std::hash::{DefaultHasher, Hash, Hasher};

use super::method::Method;
use crate::kernel::logic::{Fo, Symbol};
use crate::prover::steps::{Scripts, Steps};

#[derive(Clone, Copy)]
pub enum Course<'a> {
    /// All of them.
    Search,
    Replay(&'a Steps),
    /// Those of a proof, but for the one at this position. The later ones move, so they are known by their looks.
    Without(u32, &'a Record),
}

/// What tells most questions apart from one run to the next: the method, and the shape of the claim.
pub type Looks = (Method, u64);

/// Symbols have other numbers in each run, but their places among the `known` ones stay.
pub fn looks(claim: &Fo, known: &[Symbol]) -> u64 {
    let mut hasher = DefaultHasher::new();
    hasher.write_u64(claim.shape());
    claim.walk(&mut |part| {
        part.symbol().map(|symbol| known.partition_point(|other| *other < symbol)).hash(&mut hasher);
        true
    });
    hasher.finish()
}

/// How to ask a question.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Depth {
    Any,
    Only(u8),
}

impl<'a> Course<'a> {
    /// Those that are to be followed, unless this is a search.
    pub fn scripts(self) -> Option<&'a Scripts> {
        match self {
            Self::Search => None,
            Self::Replay(Steps { scripts, .. }) | Self::Without(_, Record { scripts, .. }) => Some(scripts),
        }
    }

    /// Whether the detour with this mark is taken at this position.
    pub fn takes(self, position: u32, mark: u8) -> bool {
        match self {
            Self::Replay(steps) => steps.questions.get(&position) == Some(&mark),
            Self::Without(dropped, Record { made, .. }) if position <= dropped => {
                position < dropped && made.get(&position).is_some_and(|step| step.level == mark)
            }
            Self::Search | Self::Without(..) => true,
        }
    }

    /// `None` if the step is passed over. One that is made of others has no looks.
    pub fn depth(self, position: u32, looks: Option<Looks>, so_far: &Record) -> Option<Depth> {
        let level = match self {
            Self::Search => return Some(Depth::Any),
            Self::Replay(steps) => steps.questions.get(&position).copied(),
            Self::Without(dropped, Record { made, .. }) if position <= dropped => {
                made.get(&position).filter(|_| position < dropped).map(|step| step.level)
            }
            Self::Without(..) if looks.is_none() => Some(0),
            Self::Without(dropped, proof) => {
                let next = proof.questions_after(dropped).nth(so_far.questions_after(dropped).count());
                next.filter(|step| step.looks == looks).map(|step| step.level)
            }
        };
        level.map(Depth::Only)
    }
}

pub struct Step {
    pub looks: Option<Looks>,
    pub level: u8,
    /// In resource units.
    pub cost: u64,
}

#[derive(Default)]
pub struct Record {
    /// The steps that have succeeded, by their positions.
    pub made: BTreeMap<u32, Step>,
    pub scripts: Scripts,
}

impl Record {
    pub fn steps(&self) -> Steps {
        let questions = self.made.iter().map(|(&position, step)| (position, step.level)).collect();
        Steps { questions, scripts: self.scripts.clone() }
    }

    fn questions_after(&self, position: u32) -> impl Iterator<Item = &Step> {
        self.made.range(position + 1..).map(|(_, step)| step).filter(|step| step.looks.is_some())
    }

    /// What a replay would spend.
    pub fn cost(&self) -> u64 {
        self.made.values().map(|step| step.cost).sum()
    }
}
