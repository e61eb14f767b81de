//! The instances of the axioms that the questions about one sequent draw on.

use std::cell::OnceCell;
use std::collections::BTreeSet;

use super::conjectures::{directions, oriented, sets};
use crate::prover::kernel::{Closure, Count, Relation, Theory, axioms};
use crate::prover::logic::Fo;

/// Axioms that bring in so many new nodes that a question gets one kind at most.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extra {
    None,
    /// Paths are also unfolded against the direction of a function.
    Backwards,
    /// Where a path leaves another closure, if one step is written as a change to the other.
    Edits,
    /// The same for any two closures.
    Detours,
    /// Where a path leaves a set.
    Crossings,
    /// Sets have last members.
    Extremes,
    /// Counts of disjoint sets add up.
    Sums,
}

/// Of the sets and counts that an [`Extra`] is about.
const MOST_SETS: usize = 4;

pub struct Library<'a> {
    theory: &'a Theory,
    /// For every question.
    pub basic: Vec<Fo>,
    /// That the paths of functions do not branch.
    pub linear: Vec<Fo>,
    /// How the counts compare.
    pub counting: Vec<Fo>,
    extras: [OnceCell<Vec<Fo>>; 7],
}

impl<'a> Library<'a> {
    pub fn new(theory: &'a Theory) -> Self {
        let (mut basic, mut linear) = (theory.facts.clone(), Vec::new());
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
                    basic.push(axioms::path_end(direction));
                    linear.push(axioms::single_path(direction));
                }
                if direction.is_functional() || !both.iter().any(Closure::is_functional) {
                    basic.push(axioms::first_edge(direction));
                }
            }
        }
        let (mut counting, standard) = (Vec::new(), theory.standard_counts());
        for x in &theory.counts {
            let is_other = |y: &&Count| x.is_like(y) && (x != *y || !x.count.is_closed());
            counting.extend(theory.counts.iter().filter(is_other).map(|y| axioms::difference(x, y)));
            let both_ways = |y| [axioms::difference(x, y), axioms::difference(y, x)];
            counting.extend(standard.iter().filter(is_other).flat_map(both_ways));
        }
        Self { theory, basic, linear, counting, extras: Default::default() }
    }

    pub fn extra(&self, extra: Extra) -> &[Fo] {
        self.extras[extra as usize].get_or_init(|| match extra {
            Extra::None => Vec::new(),
            Extra::Backwards => self.backwards(),
            Extra::Edits => self.detours(true),
            Extra::Detours => self.detours(false),
            Extra::Crossings => self.for_sets(|closure, set| axioms::exit_edge(closure, &set.transposed()), oriented),
            Extra::Extremes => {
                self.for_sets(|closure, set| axioms::last_member(closure, &|a| set.at(a, a)), directions)
            }
            Extra::Sums => self.sums(),
        })
    }

    fn backwards(&self) -> Vec<Fo> {
        let is_against = |it: &&Closure| it.is_opaque() && !it.is_functional() && it.reversed().is_functional();
        let mut facts: Vec<Fo> = directions(self.theory).iter().filter(is_against).map(axioms::first_edge).collect();
        facts.extend(self.theory.order.iter().map(axioms::neighbours));
        facts
    }

    fn detours(&self, only_edits: bool) -> Vec<Fo> {
        let (closures, mut facts) = (oriented(self.theory), Vec::new());
        for closure in closures.iter().filter(|closure| closure.is_opaque()) {
            for other in closures.iter().filter(|it| it.reach != closure.reach && it.sort() == closure.sort()) {
                if only_edits && !is_edit(closure, other) && !is_edit(other, closure) {
                    continue;
                }
                facts.push(axioms::exit_edge(closure, &other.reach));
                facts.push(axioms::exit_edge(&closure.reversed(), &other.reach.transposed()));
            }
        }
        facts
    }

    fn for_sets(&self, axiom: fn(&Closure, &Relation) -> Fo, closures: fn(&Theory) -> Vec<Closure>) -> Vec<Fo> {
        let (closures, mut facts) = (closures(self.theory), Vec::new());
        for set in sets(self.theory).into_iter().take(MOST_SETS) {
            let others = Relation { body: !set.body.clone(), ..set };
            for closure in closures.iter().filter(|closure| closure.sort() == set.sort) {
                facts.extend([axiom(closure, &set), axiom(closure, &others)]);
            }
        }
        facts
    }

    fn sums(&self) -> Vec<Fo> {
        let mut counts = [&self.theory.counts[..], &self.theory.standard_counts()].concat();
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
}

fn is_edit(new: &Closure, old: &Closure) -> bool {
    let tables = |closure: &Closure| {
        let mut tables = BTreeSet::new();
        closure.step.body.walk(&mut |part| {
            tables.extend(part.symbol().filter(|_| !part.is_closed()));
            !part.is_closed()
        });
        tables
    };
    !tables(old).is_empty() && tables(old).is_subset(&tables(new)) && !new.is_symmetric() && !old.is_symmetric()
}
