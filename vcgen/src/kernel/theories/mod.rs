//! Sums, choices of an index, permutations, recursive definitions and bits. Each is translated to new symbols, and
//! [laws](Law) say what is known of those.

pub(super) mod bit_laws;
pub(super) mod bits;
mod choices;
pub(super) mod comparisons;
mod outline;
pub(super) mod recursion;
pub(super) mod series;
mod sums;
#[cfg(test)]
pub(crate) mod tests;

use std::collections::BTreeSet;

use super::logic::{Fo, Symbol};
use super::{Cue, Theory};
use crate::smt::Sort;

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
const FREE: u32 = 1;
/// It makes a term that will hardly lead on.
const CHEAP: u32 = 300;
/// It may fire itself again.
const DEAR: u32 = 700;

impl Law {
    /// An instance is made wherever all these terms occur.
    fn new(tier: Tier, weight: u32, terms: &[&Fo], body: Fo) -> Self {
        Self { body, tier, weight, patterns: Vec::new() }.or_at(terms)
    }

    fn or_at(mut self, terms: &[&Fo]) -> Self {
        self.patterns.push(terms.iter().map(|&term| Cue::Occurs(term.clone())).collect());
        self
    }

    /// The pattern is completed by each of some cues.
    fn with_any(mut self, cues: &[Cue]) -> Self {
        let completed = |start: &Vec<Cue>| Vec::from_iter(cues.iter().map(|cue| [&start[..], &[cue.clone()]].concat()));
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

fn integers<const N: usize>() -> [Fo; N] {
    [(); N].map(|()| Fo::variable(Sort::Int))
}

/// That something holds of some integer.
fn some(holds: impl FnOnce(&Fo) -> Fo) -> Fo {
    let variable = integers::<1>();
    Fo::exists(&variable, holds(&variable[0]))
}

impl Theory {
    /// The symbols that a sum or a recursive definition is about.
    pub fn sources(&self, symbol: Symbol) -> BTreeSet<Symbol> {
        let entries = self.series.iter().filter(|series| series.total == symbol).map(|series| &series.entry);
        let arrays = self.functions.iter().filter(|it| it.symbol == symbol).flat_map(|it| &it.arrays);
        entries.chain(arrays.flat_map(|array| &array.0)).flat_map(Fo::symbols).collect()
    }

    pub(super) fn laws(&self, tier: Tier) -> Vec<Law> {
        let mut laws = self.laws.clone();
        laws.extend(self.series.iter().flat_map(series::Series::laws));
        laws.extend(self.bits.iter().flat_map(bit_laws::all));
        if matches!(tier, Tier::Kindred | Tier::Shuffled | Tier::Remote) {
            laws.extend(comparisons::all(self));
        }
        laws.retain(|law| law.tier == tier && law.body.as_bool() != Some(true));
        laws
    }
}
