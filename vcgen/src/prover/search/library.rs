//! The instances of the axioms that the questions about one sequent draw on.

use std::cell::OnceCell;
use std::collections::BTreeSet;

use super::material::{counts, directions, oriented, sets};
use crate::prover::kernel::axioms::{self, Surplus};
use crate::prover::kernel::{Closure, Count, Relation, Theory};
use crate::prover::logic::{Fo, Symbol};

/// Axioms that bring in so many new nodes that a question gets one kind at most.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extra {
    /// Paths are also unfolded against the direction of a function.
    Backwards,
    /// Where a path of one closure leaves another.
    Detours,
    /// Where a path leaves a set.
    Crossings,

    /// Whether a counted set has no member, one, or more.
    Members,
    /// How the counts of any two sets compare.
    Differences,
    /// Counts of disjoint sets add up.
    Sums,
}

/// Of the sets and counts that an [`Extra`] is about.
const MOST_SETS: usize = 4;

pub struct Library {
    /// For every question.
    pub basic: Vec<Fo>,
    /// That the paths of functions do not branch.
    pub linear: Vec<Fo>,
    /// That the paths of other relations have a first and a last edge.
    pub unfolding: Vec<Fo>,

    extras: [OnceCell<Vec<Fo>>; 6],
}

impl Library {
    pub fn new(theory: &Theory) -> Self {
        let (mut basic, mut linear, mut unfolding) = (theory.facts.clone(), Vec::new(), Vec::new());
        for closure in theory.closures.iter().filter(|closure| closure.is_opaque()) {
            basic.push(axioms::contains_steps(closure));
            if closure.is_symmetric() {
                linear.push(axioms::first_edge(closure));
                basic.extend(closure.is_functional().then(|| axioms::path_end(closure)));
                continue;
            }
            basic.push(axioms::preorder(closure));
            let both = [closure.clone(), closure.reversed()];
            for direction in &both {
                if direction.is_functional() {
                    basic.extend([
                        axioms::has_step(direction),
                        axioms::first_edge(direction),
                        axioms::path_end(direction),
                    ]);
                    linear.push(axioms::single_path(direction));
                }
                if !both.iter().any(Closure::is_functional) {
                    unfolding.push(axioms::first_edge(direction));
                }
            }
        }
        Self { basic, linear, unfolding, extras: Default::default() }
    }

    pub fn extra(&self, theory: &Theory, extra: Extra) -> &[Fo] {
        self.extras[extra as usize].get_or_init(|| match extra {
            Extra::Backwards => backwards(theory),

            Extra::Detours => detours(theory),
            Extra::Crossings => crossings(theory),
            Extra::Members => members(theory),
            Extra::Differences => differences(theory),
            Extra::Sums => sums(theory),
        })
    }
}

fn backwards(theory: &Theory) -> Vec<Fo> {
    let is_against = |it: &&Closure| it.is_opaque() && !it.is_functional() && it.reversed().is_functional();
    let mut facts: Vec<Fo> = directions(theory).iter().filter(is_against).map(axioms::first_edge).collect();
    facts.extend(theory.order.iter().map(axioms::neighbours));
    facts
}

fn detours(theory: &Theory) -> Vec<Fo> {
    let (closures, mut facts) = (oriented(theory), Vec::new());
    for closure in closures.iter().filter(|closure| closure.is_opaque()) {
        for other in closures.iter().filter(|it| it.reach != closure.reach && it.sort() == closure.sort()) {
            facts.push(axioms::exit_edge(closure, &other.reach));
            facts.push(axioms::exit_edge(&closure.reversed(), &other.reach.transposed()));
        }
    }
    facts
}

fn crossings(theory: &Theory) -> Vec<Fo> {
    let mut facts = Vec::new();
    for set in sets(theory).iter().take(MOST_SETS) {
        for closure in oriented(theory).iter().filter(|closure| closure.sort() == set.sort) {
            let sides = [set.transposed(), set.transposed().complement()];
            facts.extend(sides.iter().map(|inside| axioms::exit_edge(closure, inside)));
        }
    }
    facts
}

/// That a set has a last member, for the sets that are made from this vocabulary, and for their complements.
pub fn extremes(theory: &Theory, vocabulary: &BTreeSet<Symbol>) -> Vec<Fo> {
    let mut sets = sets(theory);
    sets.sort_by_key(|set| !set.body.symbols().is_subset(vocabulary));
    let mut facts = Vec::new();
    for set in sets.into_iter().take(MOST_SETS / 2).flat_map(|set| [set.complement(), set]) {
        let closures = directions(theory).into_iter().filter(|closure| closure.sort() == set.sort);
        facts.extend(closures.map(|closure| axioms::last_member(&closure, &|a| set.at(a, a))));
    }
    facts
}

fn members(theory: &Theory) -> Vec<Fo> {
    let mut facts = Vec::new();
    for x in counts(theory) {
        let empty = Count { members: Relation::new(x.members.sort, |_, _| Fo::bool(false)), count: Fo::int(0), ..*x };
        facts.extend([Surplus::None, Surplus::One].map(|j| axioms::difference(x, &empty, j)));
        facts.push(axioms::difference(&empty, x, Surplus::None));
    }
    facts
}

fn differences(theory: &Theory) -> Vec<Fo> {
    let (counts, standard, mut facts) = (counts(theory), theory.standard_counts(), members(theory));
    for x in counts {
        for y in counts.iter().filter(|&y| x.is_like(y) && (x != y || !x.count.is_closed())) {
            facts.extend([Surplus::None, Surplus::One].map(|j| axioms::difference(x, y, j)));
        }
        for y in standard.iter().filter(|y| x.is_like(y) && y.members.body.as_bool() != Some(false)) {
            facts.extend([axioms::difference(x, y, Surplus::None), axioms::difference(y, x, Surplus::None)]);
        }
    }
    facts
}

fn sums(theory: &Theory) -> Vec<Fo> {
    let mut counts = [&theory.counts[..], &theory.standard_counts()].concat();
    counts.retain(|count| count.members.body.as_bool() != Some(false));
    counts.truncate(MOST_SETS + 1);
    let mut facts = Vec::new();
    for (at, x) in counts.iter().enumerate() {
        for y in counts[..at + usize::from(!x.count.is_closed())].iter().filter(|y| x.is_like(y)) {
            let wholes = counts.iter().filter(|&whole| whole.is_like(x) && whole != x && whole != y);
            facts.extend(wholes.map(|whole| axioms::sum(x, y, whole)));
        }
    }
    facts
}
