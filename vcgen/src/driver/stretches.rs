//! Long functions. An engine reads all the hypotheses of a group, so to ask about each group takes quadratic time.

use std::ops::Range;

use super::ledger::Ledger;
use crate::kernel::Bounds;

/// A function with more groups than this is long.
const MOST_GROUPS: usize = 48;
/// So many open groups go to the prover together.
const STRETCH: usize = 64;

pub fn is_long(ledgers: &[Ledger]) -> bool {
    ledgers.len() > MOST_GROUPS
}

/// Proves what follows from bounds, and divides the groups into stretches for the rest.
pub fn sweep(ledgers: &mut [Ledger]) -> Vec<Range<usize>> {
    let mut bounds = Bounds::default();
    for goal in ledgers.iter_mut().flat_map(|ledger| &mut ledger.goals) {
        goal.enter(bounds.prove(goal.statement()));
    }
    let open = (0..ledgers.len()).filter(|&at| ledgers[at].is_open());
    let ends: Vec<usize> = [0].into_iter().chain(open.step_by(STRETCH).skip(1)).chain([ledgers.len()]).collect();
    ends.windows(2).map(|pair| pair[0]..pair[1]).collect()
}
