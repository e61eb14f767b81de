//! The instances of the axioms that the questions about one sequent draw on.

use std::cell::OnceCell;
use std::collections::BTreeSet;

use super::material::{counts, directions, oriented, sets};
use super::relevance::{can_fire, extend_by_laws};
use crate::kernel::axioms::Surplus;
use crate::kernel::logic::{Fo, Head, Symbol};
use crate::kernel::{Array, Axiom, Closure, Context, Count, Fact, Law, Relation, Tier};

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

    /// A list without repeats is no longer than what it is drawn from.
    Pigeons,
    /// More laws of sums and bits.
    Laws(Tier),
}

/// Of the sets and counts that an [`Extra`] is about.
const MOST_SETS: usize = 4;

pub struct Library {
    /// For every question.
    pub basic: Vec<Fact>,
    /// That the paths of functions do not branch.
    pub linear: Vec<Fact>,
    /// That the paths of other relations have a first and a last edge.
    pub unfolding: Vec<Fact>,

    extras: [OnceCell<Vec<Fact>>; 13],
}

impl Library {
    pub fn new(context: &Context) -> Self {
        let (mut basic, mut linear, mut unfolding) = (context.definitions(), Vec::new(), Vec::new());
        for closure in context.theory().closures.iter().filter(|closure| closure.is_opaque()) {
            basic.extend(context.axiom(Axiom::ContainsSteps(closure)));
            if closure.is_symmetric() {
                linear.extend(context.axiom(Axiom::FirstEdge(closure)));
                basic.extend(context.axiom(Axiom::PathEnd(closure)));
                continue;
            }
            basic.extend(context.axiom(Axiom::Preorder(closure)));
            let both = [closure.clone(), closure.reversed()];
            for direction in &both {
                if direction.is_functional() {
                    let leaves = if context.theory().is_terse { Axiom::HasEdge } else { Axiom::HasStep };
                    let axioms = [leaves(direction), Axiom::FirstEdge(direction), Axiom::PathEnd(direction)];
                    basic.extend(axioms.into_iter().filter_map(|axiom| context.axiom(axiom)));
                    linear.extend(context.axiom(Axiom::SinglePath(direction)));
                }
                if !both.iter().any(Closure::is_functional) {
                    unfolding.extend(context.axiom(Axiom::FirstEdge(direction)));
                }
            }
        }
        basic.extend(laws(context, Tier::Basic));
        Self { basic, linear, unfolding, extras: Default::default() }
    }

    pub fn extra(&self, context: &Context, extra: Extra) -> &[Fact] {
        let place = match extra {
            Extra::Backwards => 0,
            Extra::Detours => 1,
            Extra::Crossings => 2,
            Extra::Members => 3,
            Extra::Differences => 4,
            Extra::Sums => 5,
            Extra::Pigeons => 6,
            Extra::Laws(tier) => 7 + tier as usize,
        };
        self.extras[place].get_or_init(|| match extra {
            Extra::Laws(tier) => laws(context, tier),
            Extra::Pigeons => pigeons(context),
            Extra::Backwards => backwards(context),
            Extra::Detours => detours(context),
            Extra::Crossings => crossings(context),
            Extra::Members => members(context),
            Extra::Differences => differences(context),
            Extra::Sums => sums(context),
        })
    }
}

/// Whether a fact is no law, or one that only says what a term means.
pub fn is_plain(fact: &Fact) -> bool {
    fact.law().is_none_or(|law| law.weight == 1 && law.patterns.iter().all(|cues| cues.len() == 1))
}

/// The laws of a tier that can come to fire, and the basic ones that only these can bring to fire.
fn laws(context: &Context, tier: Tier) -> Vec<Fact> {
    if !context.theory().is_extended {
        return Vec::new();
    }
    let given = [context.hypotheses(), context.definitions()].concat();
    let formulas = given.iter().map(Fact::formula).chain(context.goals().map(|(goal, _)| goal));
    let mut symbols: BTreeSet<Symbol> = formulas.flat_map(Fo::symbols).collect();
    let (mut laws, mut firing) = (context.laws(Tier::Basic), |laws: &mut Vec<Fact>| {
        extend_by_laws(&mut symbols, &laws.iter().filter_map(Fact::law).collect::<Vec<&Law>>());
        laws.extract_if(.., |fact| fact.law().is_some_and(|law| can_fire(law, &symbols))).collect::<Vec<_>>()
    });
    let basic = firing(&mut laws);
    if tier == Tier::Basic {
        return basic;
    }
    laws.extend(context.laws(tier));
    firing(&mut laws)
}

fn pigeons(context: &Context) -> Vec<Fact> {
    let (theory, mut ranges) = (context.theory(), Vec::new());
    // What the hypotheses put above the entries of some array.
    for hypothesis in context.hypotheses() {
        hypothesis.formula().walk(&mut |part| {
            if let (Head::Le, [bound, entry]) = part.view()
                && bound.is_closed()
                && entry.symbol().is_some()
                && !entry.is_closed()
                && bound.as_int().is_none_or(|number| number.bits() > 1)
            {
                let range = Array(vec![bound.clone(), Fo::position(0)]);
                ranges.extend((!ranges.contains(&range)).then_some(range));
            }
            true
        });
    }
    let (lists, mut facts) = (&theory.lists[theory.lists.len().saturating_sub(MOST_SETS)..], Vec::new());
    for list in lists {
        let others = lists.iter().filter(|&other| other != list).chain(ranges.iter().take(MOST_SETS / 2));
        facts.extend(others.filter_map(|other| context.axiom(Axiom::Pigeonhole(list, other))));
        facts.extend(counts(theory).iter().take(MOST_SETS).filter_map(|set| context.axiom(Axiom::Listing(list, set))));
    }
    facts
}

fn backwards(context: &Context) -> Vec<Fact> {
    let is_against = |it: &&Closure| it.is_opaque() && !it.is_functional() && it.reversed().is_functional();
    let mut facts: Vec<Fact> = directions(context.theory())
        .iter()
        .filter(is_against)
        .filter_map(|it| context.axiom(Axiom::FirstEdge(it)))
        .collect();
    facts.extend(context.axiom(Axiom::Neighbours));
    facts
}

fn detours(context: &Context) -> Vec<Fact> {
    let (closures, mut facts) = (oriented(context.theory()), Vec::new());
    for closure in closures.iter().filter(|closure| closure.is_opaque()) {
        for other in closures.iter().filter(|it| it.reach() != closure.reach() && it.sort() == closure.sort()) {
            facts.extend(context.axiom(Axiom::ExitEdge(closure, other.reach())));
            facts.extend(context.axiom(Axiom::ExitEdge(&closure.reversed(), &other.reach().transposed())));
        }
    }
    facts
}

fn crossings(context: &Context) -> Vec<Fact> {
    let mut facts = Vec::new();
    for set in sets(context.theory()).iter().take(MOST_SETS) {
        for closure in oriented(context.theory()).iter().filter(|closure| closure.sort() == set.sort) {
            let sides = [set.transposed(), set.transposed().complement()];
            facts.extend(sides.iter().filter_map(|inside| context.axiom(Axiom::ExitEdge(closure, inside))));
        }
    }
    facts
}

/// That a set has a last member, for the sets that are made from this vocabulary, and for their complements.
pub fn extremes(context: &Context, vocabulary: &BTreeSet<Symbol>) -> Vec<Fact> {
    let mut sets = sets(context.theory());
    sets.sort_by_key(|set| !set.body.symbols().is_subset(vocabulary));
    let mut facts = Vec::new();
    for set in sets.into_iter().take(MOST_SETS / 2).flat_map(|set| [set.complement(), set]) {
        let closures = directions(context.theory()).into_iter().filter(|closure| closure.sort() == set.sort);
        facts.extend(closures.filter_map(|closure| context.axiom(Axiom::LastMember(&closure, &set))));
    }
    facts
}

fn members(context: &Context) -> Vec<Fact> {
    let mut facts = Vec::new();
    for x in counts(context.theory()) {
        let empty = Count { members: Relation::new(x.members.sort, |_, _| Fo::bool(false)), count: Fo::int(0), ..*x };
        facts.extend(
            [Surplus::None, Surplus::One].into_iter().filter_map(|j| context.axiom(Axiom::Difference(x, &empty, j))),
        );
        facts.extend(context.axiom(Axiom::Difference(&empty, x, Surplus::None)));
    }
    facts
}

fn differences(context: &Context) -> Vec<Fact> {
    let (counts, standard, mut facts) =
        (counts(context.theory()), context.theory().standard_counts(), members(context));
    for x in counts {
        for y in counts.iter().filter(|&y| x.is_like(y) && (x != y || !x.count.is_closed())) {
            facts.extend(
                [Surplus::None, Surplus::One].into_iter().filter_map(|j| context.axiom(Axiom::Difference(x, y, j))),
            );
        }
        for y in standard.iter().filter(|y| x.is_like(y) && y.members.body.as_bool() != Some(false)) {
            facts.extend(context.axiom(Axiom::Difference(x, y, Surplus::None)));
            facts.extend(context.axiom(Axiom::Difference(y, x, Surplus::None)));
        }
    }
    facts
}

fn sums(context: &Context) -> Vec<Fact> {
    let mut counts = [&context.theory().counts[..], &context.theory().standard_counts()].concat();
    counts.retain(|count| count.members.body.as_bool() != Some(false));
    counts.truncate(MOST_SETS + 1);
    let mut facts = Vec::new();
    for (at, x) in counts.iter().enumerate() {
        for y in counts[..at + usize::from(!x.count.is_closed())].iter().filter(|y| x.is_like(y)) {
            let wholes = counts.iter().filter(|&whole| whole.is_like(x) && whole != x && whole != y);
            facts.extend(wholes.filter_map(|whole| context.axiom(Axiom::Sum(x, y, whole))));
        }
    }
    facts
}
