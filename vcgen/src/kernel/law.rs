//! Formulas that come with advice on their instances.

use super::logic::Fo;

/// One part of a pattern.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Cue {
    /// The atom is true.
    Holds(Fo),
    /// The two terms are equal.
    Same(Fo, Fo),
    /// The solver has met the term or the atom.
    Occurs(Fo),
    /// The variable is any node that the solver has met.
    Known(Fo),
    /// The variable is a node of the goal, or is made from one. Other nodes become so at a cost.
    Live(Fo),
}

impl Cue {
    pub fn terms(&self) -> Vec<&Fo> {
        match self {
            Self::Holds(term) | Self::Occurs(term) | Self::Known(term) | Self::Live(term) => vec![term],
            Self::Same(a, b) => vec![a, b],
        }
    }
}

/// Which questions a law is worth bringing to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Tier {
    Basic,
    /// It brings in many terms or cases.
    Further,
    /// It compares two sums that are likely to be related, or the operands of a bit operation.
    Kindred,
    /// It compares two sums along a permutation.
    Shuffled,
    /// It compares any two sums.
    Remote,
    /// It multiplies unknowns.
    Nonlinear,
}

/// A formula that holds for all values of its free variables, with advice on when to make an instance.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Law {
    pub body: Fo,
    pub tier: Tier,
    /// What an instance costs, in the weights of [`Triggers`](super::Triggers).
    pub weight: u32,
    /// Each has all the variables of the body, and the same others.
    pub patterns: Vec<Vec<Cue>>,
}

/// An instance that makes no term for another one to match, or only smaller ones.
pub(super) const FREE: u32 = 1;
/// It makes a term that will hardly lead on.
pub(super) const CHEAP: u32 = 300;
/// It may fire itself again.
pub(super) const DEAR: u32 = 700;

impl Law {
    /// An instance is made wherever all these terms occur.
    pub(super) fn new(tier: Tier, weight: u32, terms: &[&Fo], body: Fo) -> Self {
        Self { body, tier, weight, patterns: Vec::new() }.or_at(terms)
    }

    pub(super) fn or_at(mut self, terms: &[&Fo]) -> Self {
        self.patterns
            .push(terms.iter().filter(|term| !term.is_closed()).map(|&term| Cue::Occurs(term.clone())).collect());
        self
    }

    /// The pattern is completed by each of some cues.
    pub(super) fn with_any(mut self, cues: &[Cue]) -> Self {
        let completed =
            |start: &Vec<Cue>| Vec::from_iter(cues.iter().map(|cue| [&start[..], std::slice::from_ref(cue)].concat()));
        self.patterns = self.patterns.iter().flat_map(completed).collect();
        self
    }

    pub fn variables(&self) -> Vec<Fo> {
        let mut variables = self.body.variables();
        for variable in self.patterns.iter().flatten().flat_map(Cue::terms).flat_map(Fo::variables) {
            if !variables.contains(&variable) {
                variables.push(variable);
            }
        }
        variables
    }
}
