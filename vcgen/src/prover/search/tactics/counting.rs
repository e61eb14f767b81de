//! The tactics that compare the sizes of sets. Each supposes that its goal fails, so that the sets have no variables.

use std::collections::BTreeSet;

use super::{State, Tools};
use crate::kernel::counting::{self, Finite};
use crate::kernel::logic::{Clause, Fo, NODE, Symbol};
use crate::kernel::{Axiom, Count, Fact};
use crate::prover::search::embeddings::{self, Embedding};
use crate::prover::search::library::Extra;
use crate::prover::search::material;
use crate::prover::search::method::Method;
use crate::prover::search::oracle::Oracle;
use crate::prover::search::relevance::{self, Slice};
use crate::prover::search::sizes::{self, Literal};

/// Of the counts that are compared, and of the nodes at which one is taken.
const MOST: usize = 4;

impl<'a> Tools<'a> {
    /// The clause, if `refute` finds `false` in the state where it fails. It is also given that denial.
    pub(super) fn by_denial(
        &self,
        clause: &Clause,
        state: &State<'a>,
        refute: impl FnOnce(&mut State<'a>, &Fact) -> Option<Fact>,
    ) -> Option<Fact> {
        let supposition = state.context.deny(clause)?;
        let mut branch = state.denying(&supposition);
        let absurdity = refute(&mut branch, supposition.denial())?;
        supposition.refute(&absurdity)
    }

    /// The literals of the facts, the latest first.
    pub(super) fn literals(&self, state: &State) -> Vec<Literal> {
        sizes::literals(self.theory(), state.facts.iter().rev().map(Fact::formula))
    }

    /// `false`, if the denial contradicts some axioms.
    pub(super) fn refute_with(
        &self,
        state: &State,
        denial: &Fact,
        axioms: &[Fact],
        method: Method,
        oracle: &mut Oracle,
    ) -> Option<Fact> {
        let given = Fo::all(axioms.iter().chain([denial]).map(|fact| fact.formula().clone()));
        let facts = self.facts(state, method, axioms, Slice::All, &relevance::vocabulary(self.theory(), &given));
        oracle.prove(&state.context, &facts, &Fo::bool(false), method, "a goal, by the sizes of sets")
    }

    /// Where a set is counted for each node, a set of the goal mostly is one of those, or falls into two.
    pub(super) fn recount(&self, state: &State, denial: &Fact, method: Method, oracle: &mut Oracle) -> Option<Fact> {
        let (theory, vocabulary) = (self.theory(), relevance::vocabulary(self.theory(), denial.formula()));
        let written = material::written(theory, &vocabulary);
        // What a write does to a closure takes a lemma.
        if method == Method::Named && !written.is_empty() {
            return None;
        }
        let own = sizes::literals(theory, [denial.formula()]);
        let (mut wholes, families) = (sizes::counted(theory, &own), self.families(state, &vocabulary));
        let has_paths = |set: Count| self.relevance.mentions_closure(&relevance::vocabulary(theory, &set.count));
        wholes.retain(|set| theory.closures.is_empty() || theory.resolve(set).is_some_and(has_paths));
        if wholes.is_empty() && denial.formula().is_quantified() {
            return None;
        }
        let mut read = Vec::from_iter(state.denial.iter().flatten().cloned());
        sizes::nodes(denial.formula(), &mut read);
        if read.is_empty() || written.is_empty() && !wholes.is_empty() {
            own.iter().for_each(|literal| sizes::nodes(&literal.formula, &mut read));
        }

        let of = |family: &Fo, nodes: &[Fo]| {
            Vec::from_iter(nodes.iter().filter_map(|it| sizes::at(family, it)).take(MOST).map(Finite::Counted))
        };
        let two = |sets: &[Finite]| {
            let pairs = (0..sets.len()).flat_map(|at| (0..at).map(move |other| [at, other]));
            Vec::from_iter(pairs.map(|pair| Vec::from(pair.map(|at| sets[at].clone()))))
        };
        let falls_into = |whole: &Finite, parts: &[Finite]| {
            let sets = Vec::from_iter([(1, whole.clone())].into_iter().chain(parts.iter().map(|it| (-1, it.clone()))));
            self.balance(&sets, true)
        };
        let (mut likely, mut others) = (Vec::new(), Vec::new());
        for family in families.iter().take(MOST - 1) {
            let (at_reads, at_writes) = (of(family, &read), of(family, &written));
            for whole in &wholes {
                let is = |part: &Finite| falls_into(whole, std::slice::from_ref(part));
                likely.extend(at_reads.iter().filter(|&part| part != whole).filter_map(is));
                likely.extend(two(&at_writes).iter().filter_map(|parts| falls_into(whole, parts)));
                others.extend(at_writes.iter().filter_map(is));
            }
            let all = self.universe(family).map(|all| (-1, all));
            for parts in two(&at_reads).into_iter().chain(at_reads.iter().map(|part| vec![part.clone()])) {
                let sets = Vec::from_iter(parts.into_iter().map(|part| (1, part)).chain(all.clone()));
                if wholes.is_empty() { &mut likely } else { &mut others }.extend(self.balance(&sets, false));
            }
        }
        likely.extend(sizes::comparisons(&own).iter().filter_map(|sets| self.balance(sets, true)));
        for (whole, node) in wholes.iter().flat_map(|whole| read.iter().take(MOST).map(move |node| (whole, node))) {
            let axioms = if families.is_empty() { &mut likely } else { &mut others };
            axioms.extend(falls_into(whole, &[Finite::Single(node.clone())]));
        }
        let all =
            if others.is_empty() || method != Method::Near { Vec::new() } else { [&likely[..], &others].concat() };
        let mut rounds = [likely, all].into_iter().filter(|axioms| !axioms.is_empty());
        rounds.find_map(|axioms| self.refute_with(state, denial, &axioms, method, oracle))
    }

    /// The counts that the facts have for each node, as functions. They are those of the closures that read the tables
    /// of this vocabulary. If there are none, the tables may hold sizes, and the facts about them tell of what.
    fn families(&self, state: &State, vocabulary: &BTreeSet<Symbol>) -> Vec<Fo> {
        let (theory, kin) = (self.theory(), self.relevance.kin(vocabulary));
        let is_free = kin.is_empty() && !theory.closures.is_empty();
        let reads = |fact: &&Fo| relevance::tables(fact).iter().any(|table| vocabulary.contains(table));
        let facts = state.facts.iter().rev().map(Fact::formula).filter(|fact| !is_free || reads(fact));
        let mut families =
            sizes::collect(&sizes::literals(theory, facts), |it| sizes::unary(it).filter(sizes::is_count));
        families.retain(|it| is_free || self.relevance.keeps_to(&relevance::vocabulary(theory, it), &kin));
        families
    }

    /// Without closures, counted sets mostly differ where something was written, and nowhere else.
    fn balance(&self, sets: &[(i8, Finite)], exact: bool) -> Option<Fact> {
        let (theory, mut apart) = (self.theory(), Vec::new());
        if exact && theory.closures.is_empty() && sets.iter().all(|(_, set)| matches!(set, Finite::Counted(_))) {
            apart =
                material::singled_out(theory, sets.iter().filter_map(|(_, set)| Some(theory.resolve(set)?.members)));
            apart.truncate(MOST);
        }
        self.context.axiom(Axiom::Balance(sets, &apart, exact))
    }

    /// The nodes or the indices among which a count is likely to find its members.
    fn universe(&self, count: &Fo) -> Option<Finite> {
        let (theory, vocabulary) = (self.theory(), relevance::vocabulary(self.theory(), count));
        let Some(known) = theory.counts.iter().find(|it| it.count.symbol() == count.symbol()) else {
            let [.., from, to] = count.args() else { return None };
            return Some(Finite::Range(from.clone(), to.clone()));
        };
        let lengths = material::lengths(theory).into_iter();
        match known.members.sort {
            NODE => Some(Finite::Nodes),
            _ => Some(Finite::Range(Fo::int(0), lengths.min_by_key(|it| !it.symbols().is_subset(&vocabulary))?)),
        }
    }

    /// Seeks sets of which one embeds in another, until their sizes contradict the facts.
    pub(super) fn match_up(&self, state: &mut State, denial: &Fact, oracle: &mut Oracle) -> Option<Fact> {
        let literals = self.literals(state);
        let weighed = sizes::comparisons(&literals).into_iter().filter(|sets| sets.len() > 2).take(MOST);
        let axioms = Vec::from_iter(weighed.flat_map(|sets| {
            let opposite = Vec::from_iter(sets.iter().map(|(weight, set)| (weight.saturating_neg(), set.clone())));
            [sets, opposite].into_iter().filter_map(|sets| self.balance(&sets, false))
        }));
        if !axioms.is_empty()
            && let Some(absurdity) = self.refute_with(state, denial, &axioms, Method::Near, oracle)
        {
            return Some(absurdity);
        }

        // No pattern leads to a value that entries are only compared with.
        let members = sizes::counted(self.theory(), &literals).into_iter().filter_map(|it| self.theory().resolve(&it));
        let members = Vec::from_iter(members.map(|set| set.members.body));
        let values = sizes::values(&sizes::literals(self.theory(), members.iter().chain([denial.formula()])));
        let mut has_learnt = false;
        for Embedding { small, large, pairing } in embeddings::guesses(self.theory(), literals) {
            let (x, y) = (&small.members, &large.members);
            let (premise, conclusion) = (counting::embeds(x, y, &pairing), counting::is_no_larger(x, y, &pairing));
            if state.known(&conclusion).is_none()
                && let Some(premise) = self.ask(state, &premise, Method::Brief, "one set embeds in another", oracle)
                && let Some(axiom) = state.context.axiom(Axiom::Matching(&small.set, &large.set, &pairing))
                && let Some(conclusion) = state.context.detach(&axiom, &premise, &conclusion)
            {
                state.assume(&conclusion);
                values.iter().take(MOST).flat_map(|value| conclusion.at(value)).for_each(|it| state.assume(&it));
                has_learnt = true;
                if let Some(absurdity) = self.ask(state, &Fo::bool(false), Method::Brief, "a goal", oracle) {
                    return Some(absurdity);
                }
            }
        }
        let differences = self.library.extra(&self.context, Extra::Differences);
        [Method::Far, Method::Native].into_iter().filter(|_| has_learnt).find_map(|method| {
            let facts = self.facts(state, method, differences, Slice::All, &BTreeSet::new());
            oracle.prove(&state.context, &facts, &Fo::bool(false), method, "a goal, by counting")
        })
    }
}
