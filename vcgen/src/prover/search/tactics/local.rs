//! A search for sequents that count a set for each node. They speak of several states of a program, each with its
//! closures and counts, and a question can afford only those of the states that it mentions.

use std::collections::BTreeSet;

use super::{Search, State, Tools};
use crate::kernel::logic::{Fo, Kind, Symbol};
use crate::kernel::{Claim, Context, Fact};
use crate::prover::search::library;
use crate::prover::search::method::Method;
use crate::prover::search::oracle::Oracle;

impl<'a> Search<'a> {
    /// Its guesses are not tried on samples, which are dear where each node has a count.
    pub fn local(claim: &Claim<'a>, oracle: &mut Oracle) -> Self {
        let mut search = Self::start(claim, Context::terse(claim), oracle);
        let Self { tools: Tools { context, library, is_local, has_components, .. }, state, .. } = &mut search;
        *is_local = true;
        let given = state.facts.iter().map(Fact::formula).chain(state.goals.iter().map(|goal| &goal.formula));
        let counted = context.theory().counts.iter().map(|count| &count.members.body);
        *has_components =
            given.chain(counted).flat_map(Fo::symbols).any(|it| matches!(it.kind, Kind::End | Kind::Class));
        if !context.theory().closures.is_empty() {
            library.basic.retain(library::is_plain);
        }
        // What a path within a class begins with is rarely needed, and leads on without end.
        library.linear.retain(|fact| fact.formula().symbols().iter().all(|it| it.kind != Kind::Class));
        std::mem::take(&mut state.facts).iter().for_each(|fact| state.assume_clauses(fact));
        search
    }
}

impl State<'_> {
    /// What a fact says of counts can then be left out apart from the rest.
    pub(super) fn assume_clauses(&mut self, fact: &Fact) {
        fact.clauses().for_each(|clause| self.assume(&clause));
    }
}

impl Tools<'_> {
    /// Adds other facts to the axioms, and leaves out what is about other states than those of the vocabulary: their
    /// counts, and the axioms about their closures unless only the cheap ones are wanted.
    pub(super) fn localize<'f>(
        &self,
        facts: &mut Vec<&'f Fact>,
        others: impl Iterator<Item = &'f Fact>,
        method: Method,
        vocabulary: &BTreeSet<Symbol>,
    ) {
        let (theory, kin) = (self.theory(), self.relevance.kin(vocabulary));
        if !method.is_coarse() {
            // The definitions come first.
            let mut axioms = facts.split_off(theory.facts.len());
            self.relevance.select_kin(theory, &mut axioms, &kin, Kind::takes_nodes);
            facts.extend(axioms);
        }
        facts.extend(others);
        self.relevance.select_kin(theory, facts, &kin, Kind::is_total);
        facts.retain(|fact| !method.is_coarse() || self.relevance.is_coarse(fact.formula()));
    }
}
