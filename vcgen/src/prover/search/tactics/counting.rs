//! The tactics that compare the sizes of sets. Each supposes that its goal fails, so that the sets have no variables.

use super::{State, Tools};
use crate::kernel::counting::{self, Finite, Pairing};
use crate::kernel::logic::{Clause, Fo, Head, NODE};
use crate::kernel::{Axiom, Count, Fact};
use crate::prover::search::library::Extra;
use crate::prover::search::material;
use crate::prover::search::oracle::{Method, Oracle};
use crate::prover::search::relevance::{self, Slice};
use crate::prover::search::sizes::{self, Literal, add};

/// Of each kind: counted sets, ranges, functions, and nodes at which a set is counted.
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
        let own = sizes::literals(theory, [denial.formula()]);
        let (wholes, kin) = (sizes::counted(theory, &own), self.relevance.kin(&vocabulary));
        let mut families = sizes::collect(&self.literals(state), |it| sizes::unary(it).filter(sizes::is_count));
        families.retain(|it| self.relevance.keeps_to(&relevance::vocabulary(theory, it), &kin));
        let mut read = Vec::from_iter(state.denial.iter().flatten().cloned());
        for formula in [denial.formula()].into_iter().chain(wholes.iter().filter_map(|it| if let Finite::Counted(it) = it { Some(it) } else { None })) {
            formula.walk(&mut |part| {
                let is_node = |it: &&Fo| it.is_closed() && it.as_int().is_none() && !material::is_length(it);
                part.args().iter().filter(|_| part.symbol().is_some()).filter(is_node).for_each(|it| add(&mut read, it.clone()));
                true
            });
        }
        let written = material::written(theory, &vocabulary);
        let of = |family: &Fo, nodes: &[Fo]| {
            Vec::from_iter(nodes.iter().filter_map(|it| sizes::at(family, it)).take(MOST).map(Finite::Counted))
        };
        let two = |sets: &[Finite], weight: i8| {
            let pairs = (0..sets.len()).flat_map(|at| (0..at).map(move |other| [at, other]));
            Vec::from_iter(pairs.map(|pair| pair.map(|at| (weight, sets[at].clone()))))
        };
        let (mut likely, mut others) = (Vec::new(), Vec::new());
        for family in families.iter().take(MOST - 1) {
            for whole in &wholes {
                let is = |part: Finite| (vec![(1, whole.clone()), (-1, part)], true);
                likely.extend(of(family, &read).into_iter().filter(|part| part != whole).map(is));
                let parts = two(&of(family, &written), -1).into_iter();
                likely.extend(parts.map(|parts| ([&[(1, whole.clone())], &parts[..]].concat(), true)));
                others.extend(of(family, &written).into_iter().map(is));
            }
            let (parts, all) = (of(family, &read), self.universe(family));
            let within = |parts: &[(i8, Finite)]| Some(([parts, &[(-1, all.clone()?)]].concat(), false));
            let laws = if wholes.is_empty() { &mut likely } else { &mut others };
            laws.extend(two(&parts, 1).iter().filter_map(|parts| within(parts)));
            laws.extend(parts.iter().filter_map(|part| within(&[(1, part.clone())])));
        }
        likely.extend(sizes::comparisons(&own).into_iter().map(|sets| (sets, true)));
        for (whole, node) in wholes.iter().flat_map(|whole| read.iter().take(MOST).map(move |node| (whole, node))) {
            let laws = if families.is_empty() { &mut likely } else { &mut others };
            laws.push((vec![(1, whole.clone()), (-1, Finite::Single(node.clone()))], true));
        }
        let axiom = |(sets, exact): &(Vec<(i8, Finite)>, bool)| {
            let members = sets.iter().filter_map(|(_, set)| Some(theory.resolve(set)?.members));
            let is_flat = theory.closures.is_empty() && sets.iter().all(|(_, set)| matches!(set, Finite::Counted(_)));
            let apart = if is_flat && *exact { material::singled_out(theory, members) } else { Vec::new() };
            state.context.axiom(Axiom::Balance(sets, &apart[..apart.len().min(MOST)], *exact))
        };
        let [likely, others] = [likely, others].map(|laws| Vec::from_iter(laws.iter().filter_map(axiom)));
        if std::env::var_os("SHOW").is_some() { for f in self.context.definitions().iter().chain(&state.facts) { eprintln!("FACT {:?}", f.formula()); } for l in likely.iter().chain(&others) { eprintln!("LAW {:?}", l.formula()); } eprintln!("FAM {families:?} {wholes:?}"); }
        let all = if others.is_empty() || matches!(method, Method::Close | Method::Named) { Vec::new() } else { [&likely[..], &others].concat() };
        let mut rounds = [likely, all].into_iter().filter(|axioms| !axioms.is_empty());
        rounds.find_map(|axioms| self.refute_with(state, denial, &axioms, method, oracle))
    }

    /// The nodes or the indices among which a count is likely to find its members.
    fn universe(&self, count: &Fo) -> Option<Finite> {
        let (theory, vocabulary) = (self.theory(), relevance::vocabulary(self.theory(), count));
        let Some(known) = theory.counts.iter().find(|it| it.count.symbol() == count.symbol()) else {
            let [.., from, to] = count.args() else { return None };
            return Some(Finite::Range(from.clone(), to.clone()));
        };
        let lengths = theory.standard_counts().into_iter().map(|it| it.count).filter(material::is_length);
        match known.members.sort {
            NODE => Some(Finite::Nodes),
            _ => Some(Finite::Range(Fo::int(0), lengths.min_by_key(|it| !it.symbols().is_subset(&vocabulary))?)),
        }
    }

    /// Seeks sets of which one embeds in another, until their sizes contradict the facts.
    pub(super) fn match_up(&self, state: &mut State, denial: &Fact, oracle: &mut Oracle) -> Option<Fact> {
        let (theory, mut literals) = (self.theory(), self.literals(state));
        let weighed = sizes::comparisons(&literals).into_iter().filter(|sets| sets.len() > 2);
        let axioms = weighed.take(MOST).flat_map(|sets| {
            let opposite = Vec::from_iter(sets.iter().map(|(weight, set)| (weight.saturating_neg(), set.clone())));
            [sets, opposite].into_iter().filter_map(|sets| state.context.axiom(Axiom::Balance(&sets, &[], false)))
        });
        let axioms = Vec::from_iter(axioms);
        if !axioms.is_empty()
            && let Some(absurdity) = self.refute_with(state, denial, &axioms, Method::Near, oracle)
        {
            return Some(absurdity);
        }

        let mut counted = sizes::counted(theory, &literals);
        counted.truncate(MOST);
        let members = Vec::from_iter(counted.iter().filter_map(|set| Some(theory.resolve(set)?.members.body)));
        literals.extend(sizes::literals(theory, &members));
        let mut functions = sizes::indices(&literals);
        sizes::compared(&literals, &Head::Eq).into_iter().for_each(|function| add(&mut functions, function));
        // The types of the entries bound them too.
        literals.extend(sizes::literals(theory, theory.facts.iter().filter(|fact| fact.symbols().len() == 1)));
        let [mut domains, mut values] = sizes::ranges(&literals);
        let lengths = theory.standard_counts().into_iter().map(|it| it.count).filter(material::is_length);
        lengths.for_each(|length| add(&mut domains, Finite::Range(Fo::int(0), length)));
        values.retain(|range| !domains.contains(range));
        domains.truncate(MOST - 1);
        domains.push(Finite::Nodes);
        let resolved = |sets: Vec<Finite>| Vec::from_iter(sets.into_iter().filter_map(|it| Some((theory.resolve(&it)?, it))));
        let (counted, domains, values) = (resolved(counted), resolved(domains), resolved(values));

        let mut guesses: Vec<(&(Count, Finite), &(Count, Finite), Pairing)> = Vec::new();
        for function in functions.iter().take(MOST) {
            for x in domains.iter().chain(&counted) {
                for y in domains.iter().chain(values.iter().take(MOST - 1)).chain(&counted) {
                    let is_idle = x == y && (counted.contains(x) || function.symbol().is_none());
                    if let Some(pairing) = sizes::by_function(&x.0, &y.0, function).filter(|_| !is_idle) {
                        guesses.extend([(y, x, pairing.reversed()), (x, y, pairing)]);
                    }
                }
            }
        }
        for x in counted.iter().chain(&domains) {
            for y in counted.iter().chain(&domains).filter(|y| counted.contains(x) || counted.contains(y)) {
                guesses.extend(sizes::by_form(theory, &x.0, &y.0).into_iter().map(|pairing| (x, y, pairing)));
            }
        }
        // What is known of the ranges helps with the counted sets. A counted set tells most about another one.
        guesses.sort_by_key(|(x, y, _)| [0, 2, 1][usize::from(counted.contains(x)) + usize::from(counted.contains(y))]);
        let mut has_learnt = false;
        for ((x, small), (y, large), pairing) in guesses {
            let (premise, conclusion) = (counting::embeds(x, y, &pairing), counting::is_no_larger(x, y, &pairing));
            if state.known(&conclusion).is_none()
                && let Some(premise) = self.ask(state, &premise, Method::Brief, "one set embeds in another", oracle)
                && let Some(axiom) = state.context.axiom(Axiom::Matching(small, large, &pairing))
                && let Some(conclusion) = state.context.detach(&axiom, &premise, &conclusion)
            {
                state.assume(&conclusion);
                has_learnt = true;
                if let Some(absurdity) = self.ask(state, &Fo::bool(false), Method::Brief, "a goal", oracle) {
                    return Some(absurdity);
                }
            }
        }
        let differences = self.library.extra(&self.context, Extra::Differences);
        [Method::Far, Method::Native].into_iter().filter(|_| has_learnt).find_map(|method| {
            let facts = self.facts(state, method, differences, Slice::All, &Default::default());
            oracle.prove(&state.context, &facts, &Fo::bool(false), method, "a goal, by counting")
        })
    }
}
