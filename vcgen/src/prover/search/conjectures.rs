//! Statements about closures that are often true, and then often needed.

use super::samples::Glossary;
use crate::ir::Term;
use crate::prover::kernel::{Closure, Relation, Theory, axioms, rules};
use crate::prover::logic::{Clause, Fo, Head, Kind, NODE};
use crate::smt::Sort;

/// If the premise can be proved, the conclusion holds.
#[derive(Clone)]
pub struct Conjecture {
    pub premise: Fo,
    pub conclusion: Fo,
    pub purpose: &'static str,
    /// Something that it implies, in a form that can be tried on samples.
    pub test: Test,
    /// Worth trying once this one is proved.
    pub sequels: Vec<Conjecture>,
}

#[derive(Clone)]
pub enum Test {
    /// The first relation lies within the second.
    Within(Relation, Relation),
    /// What this closure reaches from a node is ordered.
    Linear(Relation),
}

impl Test {
    pub fn term(&self, glossary: &Glossary) -> Option<Term> {
        Some(match self {
            Self::Within(x, y) => glossary.term(&x.body)?.at_most(glossary.term(&y.body)?),
            Self::Linear(reach) => glossary.term(&reach.body).map(|x| (x.t() * x).at_most(x | x.t()))?,
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    /// How each closure looks, and which lie within others.
    Structure,
    /// What paths keep: membership of a set, or the order of some numbers.
    Invariants,
    /// That one closure lies within another from a certain node on, or up to it.
    Anchored,
    /// That one closure lies within another on a set.
    Guarded,
}

const MOST_SETS: usize = 8;
const MOST_ANCHORS: usize = 6;

impl Family {
    /// `anchors` are constants that matter now, besides those of the sequent.
    pub fn conjectures(self, theory: &Theory, anchors: &[Fo]) -> Vec<Conjecture> {
        let closures = oriented(theory);
        let mut found = Vec::new();
        match self {
            Self::Structure => {
                found.extend(closures.iter().filter(|it| it.is_opaque()).flat_map(|it| looks(it, &closures)));
                found.extend(closures.iter().flat_map(|closure| inclusions(closure, &closures)));
            }
            Self::Invariants => {
                for bound in preorders(theory) {
                    found.extend(
                        closures
                            .iter()
                            .filter(|closure| !is_cone(&bound, closure))
                            .filter_map(|closure| within(closure, &bound, "paths keep a property")),
                    );
                }
            }
            Self::Anchored => {
                let mut anchors = anchors.to_vec();
                anchors.extend(points(theory));
                for anchor in anchors.iter().take(MOST_ANCHORS) {
                    for (closure, other) in pairs(&closures).filter(|(closure, _)| closure.sort() == anchor.sort()) {
                        found.extend(anchored(closure, &other.reach, anchor));
                        found.extend(anchored(&closure.reversed(), &other.reach.transposed(), anchor));
                    }
                }
            }
            Self::Guarded => {
                for set in sets(theory).iter().take(MOST_SETS / 2) {
                    for (closure, other) in pairs(&closures).filter(|(closure, _)| closure.sort() == set.sort) {
                        let inside = Relation::new(set.sort, |a, b| set.at(b, b).implies(other.reach.at(a, b)));
                        let outside = Relation::new(set.sort, |a, b| set.at(a, a) | other.reach.at(a, b));
                        found.extend(
                            [inside, outside].iter().filter_map(|it| within(closure, it, "a guarded inclusion")),
                        );
                    }
                }
            }
        }
        found
    }
}

/// The closures without parameters, each in both directions.
pub fn directions(theory: &Theory) -> Vec<Closure> {
    oriented(theory)
        .into_iter()
        .flat_map(|closure| [(!closure.is_symmetric()).then(|| closure.reversed()), Some(closure)])
        .flatten()
        .collect()
}

/// The closures without parameters, each in the direction in which it is a function, if there is one.
pub fn oriented(theory: &Theory) -> Vec<Closure> {
    let turn = |closure: &Closure| match closure.reversed() {
        reversed if reversed.is_functional() && !closure.is_functional() => reversed,
        _ => closure.clone(),
    };
    theory.closures.iter().filter(|closure| closure.is_closed()).map(turn).collect()
}

/// Each closure with each other one. One that is no function may be the wrong way round, so it comes both ways.
fn pairs(closures: &[Closure]) -> impl Iterator<Item = (&Closure, Closure)> {
    closures.iter().flat_map(|closure| {
        let others = closures.iter().filter(|other| other.reach != closure.reach && other.sort() == closure.sort());
        others.flat_map(move |other| {
            let is_aligned =
                closure.is_functional() && other.is_functional() || closure.is_symmetric() || other.is_symmetric();
            [Some(other.clone()), (!is_aligned).then(|| other.reversed())]
                .into_iter()
                .flatten()
                .map(move |it| (closure, it))
        })
    })
}

/// That `bound` holds between the ends of each path, by induction. All paths may start at an `anchor`.
fn by_induction(closure: &Closure, bound: &Relation, anchor: Option<&Fo>, purpose: &'static str) -> Option<Conjecture> {
    if bound.sort != closure.sort() {
        return None;
    }
    let (from, to) = (anchor.cloned().unwrap_or_else(|| Fo::variable(bound.sort)), Fo::variable(bound.sort));
    let variables = [&from, &to].into_iter().filter(|end| end.is_variable()).cloned().collect();
    let clause = Clause { variables, literals: vec![!closure.reach.at(&from, &to), bound.at(&from, &to)] };
    let (premise, conclusion) = (rules::induction(&clause, closure, &from, &to)?, clause.formula());
    let paths = Relation::new(bound.sort, |a, b| closure.reach.at(a, b) & Fo::all(anchor.map(|it| a.equals(it))));
    let test = Test::Within(paths, bound.clone());
    conclusion.as_bool().is_none().then_some(Conjecture { premise, conclusion, purpose, test, sequels: Vec::new() })
}

fn within(closure: &Closure, bound: &Relation, purpose: &'static str) -> Option<Conjecture> {
    by_induction(closure, bound, None, purpose)
}

fn anchored(closure: &Closure, bound: &Relation, anchor: &Fo) -> Option<Conjecture> {
    by_induction(closure, bound, Some(anchor), "an inclusion at one node")
}

fn looks(closure: &Closure, closures: &[Closure]) -> Vec<Conjecture> {
    let (reach, a, b) = (&closure.reach, Fo::variable(closure.sort()), Fo::variable(closure.sort()));
    if closure.is_symmetric() {
        return Vec::new();
    }
    let premise = (!(closure.edge(&a, &b) & reach.at(&b, &a))).always();
    let antisymmetric = (reach.at(&a, &b) & reach.at(&b, &a)).implies(a.equals(&b)).always();
    let (conclusion, sequels) = (antisymmetric & premise.clone(), Vec::new());
    let mut found = vec![Conjecture {
        premise,
        conclusion,
        purpose: "a closure has no cycle",
        test: Test::Within(reach.clone(), Relation::new(reach.sort, |a, b| a.equals(b) | !reach.at(b, a))),
        sequels,
    }];
    for direction in [closure.clone(), closure.reversed()].iter().filter(|direction| !direction.is_functional()) {
        let premise = axioms::is_univalent(direction);
        let conclusion = premise.clone() & axioms::single_path(direction) & axioms::path_end(direction);
        let sequels = closures.iter().filter_map(|other| keeps_to_components(other, direction)).collect();
        found.push(Conjecture {
            premise,
            conclusion,
            purpose: "paths do not branch",
            test: Test::Linear(direction.reach.clone()),
            sequels,
        });
    }
    found
}

fn keeps_to_components(closure: &Closure, other: &Closure) -> Option<Conjecture> {
    let together = Relation::new(other.sort(), |a, b| other.end(a).equals(&other.end(b)));
    let is_itself = closure.symbol() == other.symbol();
    (!is_itself).then(|| within(closure, &together, "a closure keeps to the components of another"))?
}

fn inclusions(closure: &Closure, closures: &[Closure]) -> Vec<Conjecture> {
    let mut found = Vec::new();
    for (_, other) in pairs(closures).filter(|(it, _)| it.reach == closure.reach) {
        found.extend(within(closure, &other.reach, "one closure lies within another"));
        if other.is_functional() && other.is_opaque() && !closure.is_functional() {
            found.extend(keeps_to_components(closure, &other));
        }
    }
    if !closure.is_functional() && !closure.is_symmetric() {
        found.extend(within(closure, &closure.reach.transposed(), "a closure is symmetric"));
    }
    found
}

/// The relations without parameters that are vectors or transposed vectors, as vectors.
fn vectors(theory: &Theory) -> impl Iterator<Item = Relation> {
    theory
        .relations
        .iter()
        .map(|(relation, _)| relation)
        .filter(|relation| relation.parameters().is_empty())
        .filter_map(|it| match it.uses() {
            [true, false] => Some(it.clone()),
            [false, true] => Some(it.transposed()),
            _ => None,
        })
}

/// The one member that a vector can have.
fn only_member(vector: &Relation) -> Option<Fo> {
    vector.body.solve(&Fo::formals(vector.sort)[0]).map(|(_, member)| member)
}

/// The nodes that the sequent names, simplest first.
fn points(theory: &Theory) -> Vec<Fo> {
    let mut points: Vec<Fo> = vectors(theory).filter_map(|vector| only_member(&vector)).collect();
    points.sort();
    points.dedup();
    points
}

/// The sets of the sequent other than points, each up to its complement, simplest first.
pub fn sets(theory: &Theory) -> Vec<Relation> {
    let mut sets: Vec<Relation> = Vec::new();
    for set in vectors(theory) {
        let others = Relation { body: !set.body.clone(), ..set };
        if [&set, &others].iter().all(|it| only_member(it).is_none() && !sets.contains(it)) {
            sets.push(set);
        }
    }
    sets.sort_by_key(|set| set.body.size());
    sets
}

/// Whether the preorder speaks of nothing but the closure itself, which transitivity covers.
fn is_cone(preorder: &Relation, closure: &Closure) -> bool {
    let is_reach = |part: &Fo| {
        part.disjuncts().len() + part.conjuncts().len() == 2
            && closure.symbol().is_some_and(|symbol| part.symbols().contains(&symbol))
    };
    preorder.body.disjuncts().iter().all(|part| !part.is_quantified() && is_reach(part))
}

fn preorders(theory: &Theory) -> Vec<Relation> {
    let mut preorders = Vec::new();
    for (sort, measure) in measures(theory) {
        let [a, _] = Fo::formals(sort);
        preorders.push(Relation::new(sort, |_, b| measure.at_most(&measure.replace(&a, b))));
    }
    let is_local = |set: &&Relation| {
        matches!(set.body.view(), (Head::Eq, _))
            || set.body.conjuncts().iter().any(|it| *it.head() == Head::Eq && it.args().iter().any(Fo::is_variable))
    };
    for set in sets(theory).iter().filter(|set| !is_local(set)).take(MOST_SETS) {
        preorders.push(Relation::new(set.sort, |a, b| set.at(a, a).implies(set.at(b, b))));
    }
    preorders.into_iter().flat_map(|preorder| [preorder.transposed(), preorder]).collect()
}

/// Integers that depend on a node, which is the row.
fn measures(theory: &Theory) -> Vec<(Sort, Fo)> {
    let is_number = |it: &&Fo| matches!(it.head(), Head::Apply(it) if it.kind == Kind::Data && it.result == Sort::Int);
    let mut measures: Vec<_> = theory.entries.iter().filter(is_number).map(|it| (Sort::Int, it.clone())).collect();
    measures.push((Sort::Int, Fo::formals(Sort::Int)[0].clone()));
    if let Some(order) = &theory.order {
        let [row, _] = Fo::formals(NODE);
        for relation in theory.relations.iter().map(|(relation, _)| relation).filter(|relation| relation.sort == NODE) {
            if let Some((_, value)) = relation.image(&row)
                && value.args() == std::slice::from_ref(&row)
                && !theory.closures.iter().any(|closure| closure.step.image(&row).is_some_and(|it| it.1 == value))
            {
                measures.push((NODE, order.index(&value)));
            }
        }
    }
    measures.sort();
    measures.dedup();
    measures
}
