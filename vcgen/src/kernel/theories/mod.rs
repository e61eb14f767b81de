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

use super::Theory;
use super::law::{CHEAP, DEAR, FREE, Law, Tier};
use super::logic::{Fo, Symbol};
use crate::smt::Sort;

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
