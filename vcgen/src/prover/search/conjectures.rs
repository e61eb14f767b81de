//! Statements about closures and counts that are often true, and then often needed.

mod forests;

use std::collections::BTreeSet;

use super::conjecture::Conjecture;
use super::material::{changed_edges, counts, directions, orders, oriented, pairs, points, sets};
use super::recursions;
use super::samples::Test;
use crate::kernel::axioms::Surplus;
use crate::kernel::logic::{Clause, Fo, Symbol};
use crate::kernel::rules::Rule;
use crate::kernel::{Closure, Count, Fact, Relation, Theory};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    /// How each closure looks, and which lie within others.
    Structure,
    /// That there is no cycle, and [`Family::Edits`], for the closures of the states that the goals speak of.
    Kin,
    /// That the components of one closure are those of another, but for two that an edge joins.
    Components,
    /// That one counted set lies within another, or nearly so.
    Counts,
    /// That a counted set is another one, or falls into two others.
    Partitions,
    /// That the paths of a function never merge.
    Injections,
    /// What a change of a few edges does to a closure.
    Edits,
    /// That paths keep the order of some numbers.
    Orders,
    /// That paths stay in a set, or out of it.
    Invariants,
    /// That one closure lies within another from a certain node on, or up to it.
    Anchored,
    /// That one closure lies within another on a set.
    Guarded,
    /// That a path and a step, or two paths, can change places.
    Swaps,
    /// That a recursive definition is not negative, grows, or reads only a part of an array.
    Recursions,
}

const MOST_SETS: usize = 8;
const MOST_ANCHORS: usize = 6;
const MOST_SWAPPED: usize = 3;
const MOST_CHANGES: usize = 4;

/// What conjectures are made from.
pub struct Source<'a> {
    pub theory: &'a Theory,
    pub facts: &'a [Fact],
    /// Constants that matter now, besides those of the sequent.
    pub anchors: &'a [Fo],
    /// If this is given, one of two things that are compared must be in it.
    pub focus: Option<BTreeSet<Symbol>>,
}

impl Source<'_> {
    pub fn conjectures(&self, family: Family) -> Vec<Conjecture> {
        let closures = oriented(self.theory);
        match family {
            Family::Structure => self.structure(&closures),
            Family::Components => self.components(closures),
            Family::Kin => self.kin(closures),
            Family::Counts if self.focus.is_some() && !closures.is_empty() && !self.partitions().is_empty() => {
                Vec::new()
            }
            Family::Counts => self.counts(),
            Family::Partitions => self.partitions(),
            Family::Injections => {
                let functions = closures.iter().filter(|closure| closure.is_opaque() && closure.is_functional());
                functions.filter_map(|closure| unbranched(&closure.reversed(), &closures)).collect()
            }
            Family::Edits => self.edits(&closures),
            Family::Orders => {
                let is_wanted =
                    |order: &Relation| order.body.symbols().into_iter().all(|it| self.is_in_focus(Some(it)));
                let closures = closures.iter().filter(|closure| closure.is_opaque() && !closure.is_symmetric());
                kept(closures, orders(self.facts).into_iter().filter(is_wanted))
            }
            Family::Invariants => {
                let stays = |set: &Relation| Relation::new(set.sort, |a, b| set.at(a, a).implies(set.at(b, b)));
                kept(
                    closures.iter(),
                    sets(self.theory).iter().take(MOST_SETS).map(stays).flat_map(|it| [it.transposed(), it]),
                )
            }
            Family::Anchored => self.anchored(&closures),
            Family::Guarded => self.guarded(&closures),
            Family::Swaps => self.swaps(),
            Family::Recursions => recursions::conjectures(self.theory),
        }
    }

    fn is_in_focus(&self, symbol: Option<Symbol>) -> bool {
        symbol.is_none_or(|symbol| self.focus.as_ref().is_none_or(|focus| focus.contains(&symbol)))
    }

    /// The closures that are worth comparing, and of which the first is not known to lie within the second.
    fn pairs<'c>(&self, closures: &'c [Closure]) -> Vec<(&'c Closure, Closure)> {
        let mut pairs = pairs(closures);
        pairs.retain(|(closure, other)| {
            (self.is_in_focus(closure.symbol()) || self.is_in_focus(other.symbol())) && !self.is_within(closure, other)
        });
        pairs
    }

    fn is_within(&self, closure: &Closure, other: &Closure) -> bool {
        let ends = [(); 2].map(|()| Fo::variable(closure.sort()));
        let [inner, outer] = [closure, other].map(|it| it.reach().at(&ends[0], &ends[1]));
        let inclusion = inner.implies(outer);
        let is_known = |ends: &[Fo]| {
            let formula = Fo::forall(ends, inclusion.clone());
            self.facts.iter().any(|fact| *fact.formula() == formula)
        };
        inclusion.as_bool() == Some(true) || is_known(&ends) || is_known(&[ends[1].clone(), ends[0].clone()])
    }

    fn structure(&self, closures: &[Closure]) -> Vec<Conjecture> {
        let mut found = Vec::new();
        let mut pairs = self.pairs(closures);
        // An equivalence mostly lies within something because its parts do.
        pairs.sort_by_key(|(closure, other)| (closure.is_symmetric(), other.is_symmetric()));
        let mut coarser = Vec::new();
        for (closure, other) in &pairs {
            let inclusion = within(closure, other.reach(), "one closure lies within another");
            let unless = inclusion.as_ref().map(|inclusion| inclusion.rule.conclusion().clone());
            if !closure.is_symmetric() || !other.is_functional() {
                let sequels = Vec::from_iter(joins_components(closure, other));
                found.extend(inclusion.map(|inclusion| Conjecture { sequels, ..inclusion }));
            }
            if other.is_functional() && other.is_opaque() && (!closure.is_functional() || self.focus.is_none()) {
                coarser.extend(keeps_to_components(closure, other).map(|it| Conjecture { unless, ..it }));
            }
        }
        found.extend(coarser);
        let has_looks = |closure: &&Closure| closure.is_opaque() && !closure.is_symmetric();
        found.extend(closures.iter().filter(has_looks).flat_map(|closure| looks(closure, closures)));
        found
    }

    fn counts(&self) -> Vec<Conjecture> {
        let (counts, standard) = (counts(self.theory), self.theory.standard_counts());
        let is_empty = |count: &Count| count.members.body.as_bool() == Some(false);
        let mut pairs: Vec<(&Count, &Count)> = Vec::new();
        for x in counts {
            let is_wanted = |y: &Count| self.is_in_focus(x.count.symbol()) || self.is_in_focus(y.count.symbol());
            pairs.extend(counts.iter().filter(|&y| x != y && is_wanted(y)).map(|y| (x, y)));
            pairs.extend(standard.iter().filter(|y| is_empty(y) || self.focus.is_none()).map(|y| (y, x)));
            pairs.extend(standard.iter().filter(|_| self.focus.is_none()).map(|y| (x, y)));
        }
        let mut found = Vec::new();
        for (x, y) in pairs.into_iter().filter(|(x, y)| x.is_like(y) && x.count.is_closed() && y.count.is_closed()) {
            let test = |j: Surplus| Test::Surplus(x.clone(), y.clone(), j);
            let mut unless = None;
            let is_own = counts.contains(x) && counts.contains(y);
            let most = if is_own { 1 + usize::from(self.focus.is_none()) } else { 0 };
            for j in [Surplus::None, Surplus::One, Surplus::Two].into_iter().take(most + 1) {
                let conjecture =
                    Conjecture::new(Rule::count_bound(x, y, j), "a set has few members outside another", test(j));
                let stronger = unless.replace(conjecture.rule.conclusion().clone());
                found.push(Conjecture { unless: stronger, ..conjecture });
            }
        }
        found
    }

    /// Only where a formula counts a set for each node, as in a union by size.
    fn partitions(&self) -> Vec<Conjecture> {
        let (closed, open): (Vec<&Count>, Vec<&Count>) =
            counts(self.theory).iter().partition(|it| it.count.is_closed());
        let (wholes, parts): (Vec<&Count>, Vec<&Count>) =
            closed.into_iter().filter(|_| !open.is_empty()).partition(|it| self.is_in_focus(it.count.symbol()));
        let mut found = Vec::new();
        for whole in wholes {
            // The sets of the nodes at which something was written come first.
            let mut parts: Vec<&Count> = parts.iter().copied().filter(|part| part.is_like(whole)).collect();
            parts.sort_by_key(|part| std::cmp::Reverse(part.members.body.size()));
            let pairs = (0..parts.len()).flat_map(|at| (0..at).map(move |other| vec![other, at]));
            let mut unless = None;
            for chosen in (0..parts.len()).map(|at| vec![at]).chain(pairs) {
                let chosen: Vec<&Count> = chosen.into_iter().map(|at| parts[at]).collect();
                let body = Fo::any(chosen.iter().map(|part| part.members.body.clone()));
                let test = Test::Same(whole.members.clone(), Relation { body, ..whole.members });
                let conjecture = Conjecture::new(Rule::partition(whole, &chosen), "a set falls into others", test);
                let earlier = unless.replace(conjecture.rule.conclusion().clone());
                found.push(Conjecture { unless: earlier, ..conjecture });
            }
        }
        found
    }

    fn edits(&self, closures: &[Closure]) -> Vec<Conjecture> {
        let mut found = Vec::new();
        for (closure, other) in self.pairs(closures).iter().filter(|(x, y)| x.is_symmetric() == y.is_symmetric()) {
            let edges = changed_edges(self.theory, closure, other);
            if (1..=MOST_CHANGES).contains(&edges.len()) {
                found.extend(by_changed_edges(closure, other, &edges));
            }
        }
        found
    }

    fn anchored(&self, closures: &[Closure]) -> Vec<Conjecture> {
        let (mut found, pairs, purpose) = (Vec::new(), self.pairs(closures), "an inclusion at one node");
        for anchor in self.anchors.iter().chain(&points(self.theory)).take(MOST_ANCHORS) {
            for (closure, other) in pairs.iter().filter(|(closure, _)| closure.sort() == anchor.sort()) {
                found.extend(by_induction(closure, other.reach(), Some(anchor), purpose));
                found.extend(by_induction(&closure.reversed(), &other.reach().transposed(), Some(anchor), purpose));
            }
        }
        found
    }

    fn swaps(&self) -> Vec<Conjecture> {
        let closures: Vec<Closure> =
            directions(self.theory).into_iter().filter(|it| it.is_opaque() && !it.is_symmetric()).collect();
        let mut found = Vec::new();
        for closure in closures.iter().filter(|_| closures.len() <= 2 * MOST_SWAPPED) {
            let is_apart = |other: &&Closure| {
                other.sort() == closure.sort() && !self.is_within(closure, other) && !self.is_within(other, closure)
            };
            for other in closures.iter().filter(is_apart) {
                let mut unless = None;
                let ways =
                    [(other.step(), other.step()), (other.step(), other.reach()), (other.reach(), other.reach())];
                for (before, after) in ways {
                    let conjecture = swap(closure, before, after);
                    let conclusion = conjecture.as_ref().map(|conjecture| conjecture.rule.conclusion().clone());
                    let unless = std::mem::replace(&mut unless, conclusion.filter(|_| after == other.step()));
                    found.extend(conjecture.map(|conjecture| Conjecture { unless, ..conjecture }));
                }
            }
        }
        found
    }

    fn guarded(&self, closures: &[Closure]) -> Vec<Conjecture> {
        let (mut found, pairs) = (Vec::new(), self.pairs(closures));
        for set in sets(self.theory).iter().take(MOST_SETS / 2) {
            for (closure, other) in pairs.iter().filter(|(closure, _)| closure.sort() == set.sort) {
                let inside = Relation::new(set.sort, |a, b| set.at(b, b).implies(other.reach().at(a, b)));
                let outside = Relation::new(set.sort, |a, b| set.at(a, a) | other.reach().at(a, b));
                let both =
                    Relation::new(set.sort, |a, b| (set.at(a, a) & set.at(b, b)).implies(other.reach().at(a, b)));
                let neither = Relation::new(set.sort, |a, b| set.at(a, a) | set.at(b, b) | other.reach().at(a, b));
                let bounds = [inside, outside, both, neither];
                found.extend(bounds.iter().filter_map(|bound| within(closure, bound, "an inclusion on a set")));
            }
        }
        found
    }
}

/// That `bound` holds between the ends of each path, by induction. All paths may start at an `anchor`.
fn by_induction(closure: &Closure, bound: &Relation, anchor: Option<&Fo>, purpose: &'static str) -> Option<Conjecture> {
    if bound.sort != closure.sort() {
        return None;
    }
    let (from, to) = (anchor.cloned().unwrap_or_else(|| Fo::variable(bound.sort)), Fo::variable(bound.sort));
    let variables = [&from, &to].into_iter().filter(|end| end.is_variable()).cloned().collect();
    let clause = Clause { variables, literals: vec![!closure.reach().at(&from, &to), bound.at(&from, &to)] };
    let rule = Rule::induction(&clause, closure, &from, &to, false)?;
    let paths = Relation::new(bound.sort, |a, b| closure.reach().at(a, b) & Fo::all(anchor.map(|it| a.equals(it))));
    rule.conclusion().as_bool().is_none().then(|| Conjecture::new(rule, purpose, Test::Within(paths, bound.clone())))
}

fn within(closure: &Closure, bound: &Relation, purpose: &'static str) -> Option<Conjecture> {
    by_induction(closure, bound, None, purpose)
}

/// That `before * reach <= reach * after`, by induction from the far end.
fn swap(closure: &Closure, before: &Relation, after: &Relation) -> Option<Conjecture> {
    let (reach, [a, m, b, n]) = (closure.reach(), [(); 4].map(|()| Fo::variable(closure.sort())));
    let swapped = Fo::exists(std::slice::from_ref(&n), reach.at(&a, &n) & after.at(&n, &b));
    let literals = vec![!before.at(&a, &m), !reach.at(&m, &b), swapped];
    let rule = Rule::induction(
        &Clause { variables: vec![a, m.clone(), b.clone()], literals },
        &closure.reversed(),
        &b,
        &m,
        true,
    )?;
    Some(Conjecture::new(
        rule,
        "two parts of a path change places",
        Test::Swap(before.clone(), reach.clone(), after.clone()),
    ))
}

/// That a closure lies within a preorder.
fn kept<'a>(
    closures: impl Iterator<Item = &'a Closure>,
    preorders: impl IntoIterator<Item = Relation>,
) -> Vec<Conjecture> {
    let bounds: Vec<Relation> = preorders.into_iter().collect();
    let of = |closure: &'a Closure| {
        let bounds = bounds.iter().filter(|bound| !is_cone(bound, closure));
        bounds.filter_map(|bound| within(closure, bound, "paths keep a property")).collect::<Vec<_>>()
    };
    closures.flat_map(of).collect()
}

/// Whether the preorder speaks of nothing but the closure itself, which transitivity covers.
fn is_cone(preorder: &Relation, closure: &Closure) -> bool {
    let is_literal = |part: &Fo| part.conjuncts().len() == 1 && !part.is_quantified();
    let is_reach = |part: &Fo| closure.symbol().is_some_and(|symbol| part.symbols().contains(&symbol));
    preorder.body.disjuncts().iter().all(|part| is_literal(part) && is_reach(part))
}

/// If the closure of one function lies within that of another, the second keeps its components whole.
fn joins_components(closure: &Closure, other: &Closure) -> Option<Conjecture> {
    let (a, b) = (Fo::variable(closure.sort()), Fo::variable(closure.sort()));
    let together = |it: &Closure| it.end(&a).equals(&it.end(&b));
    let rule = Rule::trivial(together(closure).implies(together(other)).always());
    let are_functions = [closure, other].iter().all(|it| it.is_functional() && it.is_opaque());
    are_functions.then(|| {
        Conjecture::new(rule, "components stay whole", Test::Within(closure.reach().clone(), other.reach().clone()))
    })
}

fn keeps_to_components(closure: &Closure, other: &Closure) -> Option<Conjecture> {
    let together = Relation::new(other.sort(), |a, b| other.end(a).equals(&other.end(b)));
    let purpose = "a closure keeps to the components of another";
    (closure.symbol() != other.symbol()).then(|| within(closure, &together, purpose))?
}

fn no_cycle(closure: &Closure) -> Conjecture {
    let reach = closure.reach();
    let one_way = Relation::new(reach.sort, |a, b| a.equals(b) | !reach.at(b, a));
    Conjecture::new(Rule::no_cycle(closure), "a closure has no cycle", Test::Within(reach.clone(), one_way))
}

/// That a closure has no cycle, that its paths do not branch or do not merge, or that they can be walked back.
fn looks(closure: &Closure, closures: &[Closure]) -> Vec<Conjecture> {
    let (reach, mut found) = (closure.reach(), vec![no_cycle(closure)]);
    if !closure.is_functional() {
        found.extend([closure, &closure.reversed()].into_iter().filter_map(|it| unbranched(it, closures)));
        found.extend(within(closure, &reach.transposed(), "a closure is symmetric"));
    }
    found
}

fn unbranched(closure: &Closure, closures: &[Closure]) -> Option<Conjecture> {
    let sequels = closures.iter().filter_map(|other| keeps_to_components(other, closure)).collect();
    let conjecture =
        Conjecture::new(Rule::unbranched(closure), "paths do not branch", Test::Linear(closure.reach().clone()));
    (!closure.is_functional()).then_some(Conjecture { sequels, ..conjecture })
}

/// A path that `other` lacks has a first and a last edge that `other` lacks, and both are among `edges`.
fn by_changed_edges(closure: &Closure, other: &Closure, edges: &[(Fo, Fo)]) -> Vec<Conjecture> {
    let (new, old) = (closure.reach(), other.reach());
    let bound = |before: &Relation, after: &Relation| {
        Relation::new(closure.sort(), |a, b| {
            let over = |(u, v): &(Fo, Fo)| {
                let is_new = closure.step().at(u, v) & !old.at(u, v);
                is_new & new.at(a, u) & before.at(a, u) & after.at(v, b) & new.at(v, b)
            };
            old.at(a, b) | Fo::any(edges.iter().map(over))
        })
    };
    [bound(old, new), bound(new, old)].iter().filter_map(|bound| within(closure, bound, "a changed edge")).collect()
}
