//! The steps that an iterator takes: one for each index that it gets to, and those of its closures there.
//!
//! An adapter that leaves indices out may pass over them or not, as the consumer stops early or not. So that is charged
//! where the adapter stands, as any number up to the most that it can be.

use tarski_core::ir::Term;

use super::{Evaluator, Stream};
use crate::types::{Cost, integers, summed};

impl Stream {
    /// How many indices it has, whether or not an item comes at each.
    pub(super) fn span(&self) -> Term {
        if self.is_short { self.high - self.low } else { integers::max(self.high - self.low, Term::int(0)) }
    }

    /// What the closures cost at all the indices.
    pub(super) fn closures_cost(&self) -> Term {
        summed(self.index, self.low, self.high, self.work.cost())
    }

    /// What they cost at those of the indices of which something holds.
    pub(super) fn closures_cost_where(&self, holds: Term) -> Term {
        summed(self.index, self.low, self.high, holds.ite(self.work.cost(), Term::int(0)))
    }

    /// Of going through it.
    pub(super) fn cost(&self) -> Term {
        self.span() + self.closures_cost()
    }

    /// How many indices come before this one.
    pub(super) fn span_before(&self, index: Term) -> Term {
        if self.is_backwards { self.high - Term::int(1) - index } else { index - self.low }
    }

    /// It may pass over so many indices, unless it jumps. `closures` is what those cost there.
    pub(super) fn pass_over<'a>(&self, evaluator: &mut dyn Evaluator<'a>, indices: Term, closures: Term) {
        evaluator.charge(Cost::at_most(if self.can_jump { closures } else { indices + closures }));
    }

    /// It is turned round, and so first passes over what has been cut from its end.
    pub(super) fn turn<'a>(&mut self, evaluator: &mut dyn Evaluator<'a>) {
        evaluator.oblige(std::mem::take(&mut self.unreached));
        self.cut_off.drain(..).for_each(|cost| evaluator.charge(Cost::at_most(cost)));
    }
}
