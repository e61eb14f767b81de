//! Which instances of the axioms a theory allows.

use super::axioms::{self, Surplus};
use super::counting::{self, Finite, Pairing};
use super::logic::Fo;
use super::{Array, Closure, Count, Relation, Theory};
use crate::smt::Sort;

/// An instance of the function of the same name in [`axioms`].
#[derive(Clone, Copy)]
pub enum Axiom<'a> {
    Preorder(&'a Closure),
    ContainsSteps(&'a Closure),
    FirstEdge(&'a Closure),
    HasStep(&'a Closure),
    HasEdge(&'a Closure),
    SinglePath(&'a Closure),
    PathEnd(&'a Closure),
    ExitEdge(&'a Closure, &'a Relation),
    /// Of the nodes that have a loop in the relation.
    LastMember(&'a Closure, &'a Relation),
    Neighbours,
    Difference(&'a Count, &'a Count, Surplus),
    Sum(&'a Count, &'a Count, &'a Count),
    Pigeonhole(&'a Array, &'a Array),
    Listing(&'a Array, &'a Count),
    /// These three are in [`counting`].
    Matching(&'a Finite, &'a Finite, &'a Pairing),
    Balance(&'a [(i8, Finite)], &'a [Fo], bool),
    Greatest(&'a Finite, &'a Fo),
}

impl Axiom<'_> {
    /// `None` unless its closures and counts are those of the theory, and meet its conditions.
    pub(super) fn formula(self, theory: &Theory) -> Option<Fo> {
        let is_own = |closure: &Closure| theory.has_closure(closure.name());
        let is_function = |closure: &Closure| is_own(closure) && closure.is_functional();
        let go_together =
            |closure: &Closure, x: &Relation| is_own(closure) && x.sort == closure.sort() && x.body.is_of(Sort::Bool);
        match self {
            Self::Preorder(closure) => is_own(closure).then(|| axioms::preorder(closure)),
            Self::ContainsSteps(closure) => is_own(closure).then(|| axioms::contains_steps(closure)),
            Self::FirstEdge(closure) => is_own(closure).then(|| axioms::first_edge(closure)),
            Self::HasStep(closure) => is_own(closure).then(|| axioms::has_step(closure)),
            Self::HasEdge(closure) => is_own(closure).then(|| axioms::has_edge(closure)),
            Self::SinglePath(closure) => is_function(closure).then(|| axioms::single_path(closure)),
            Self::PathEnd(closure) => is_function(closure).then(|| axioms::path_end(closure)),
            Self::ExitEdge(closure, inside) => go_together(closure, inside).then(|| axioms::exit_edge(closure, inside)),
            Self::LastMember(closure, x) => {
                go_together(closure, x).then(|| axioms::last_member(closure, &|a| x.at(a, a)))
            }
            Self::Neighbours => theory.order.as_ref().map(axioms::neighbours),
            Self::Difference(x, y, j) => theory.has_counts(&[x, y]).then(|| axioms::difference(x, y, j)),
            Self::Sum(x, y, whole) => theory.has_counts(&[x, y, whole]).then(|| axioms::sum(x, y, whole)),
            Self::Pigeonhole(x, y) => (x.is_list() && y.is_list()).then(|| axioms::pigeonhole(x, y)),
            Self::Listing(x, set) => {
                let is_of_integers = set.members.sort == Sort::Int && !set.of_pairs;
                (x.is_list() && is_of_integers && theory.has_counts(&[set])).then(|| axioms::listing(x, set))
            }
            Self::Matching(x, y, pairing) => {
                let (x, y) = (theory.resolve(x)?, theory.resolve(y)?);
                pairing.fits(&x, &y).then(|| counting::matching(&x, &y, pairing))
            }
            Self::Balance(sets, apart, exact) => {
                let sets = sets.iter().map(|(weight, set)| Some((*weight, theory.resolve(set)?)));
                counting::balance(&sets.collect::<Option<Vec<_>>>()?, apart, exact)
            }
            Self::Greatest(set, measure) => counting::greatest(&theory.resolve(set)?, measure),
        }
    }
}
