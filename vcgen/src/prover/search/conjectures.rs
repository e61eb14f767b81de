//! Statements about closures that are often true, and then often needed.

use crate::prover::kernel::{Closure, Relation, Theory, axioms};
use crate::prover::logic::{Clause, Fo, Head, Kind, NODE};
use crate::smt::Sort;

/// If the premise can be proved, the conclusion holds.
#[derive(Clone)]
pub struct Conjecture {
    pub premise: Fo,
    pub conclusion: Fo,
    pub purpose: &'static str,
}

/// The closures without parameters, each in both directions.
pub fn directions(theory: &Theory) -> Vec<Closure> {
    theory.closures.iter().filter(|closure| closure.is_closed()).flat_map(|it| [it.clone(), it.reversed()]).collect()
}

/// The closures without parameters, each in the direction in which it is a function, if there is one.
pub fn oriented(theory: &Theory) -> Vec<Closure> {
    let turn = |closure: &Closure| match closure.reversed() {
        reversed if reversed.is_functional() && !closure.is_functional() => reversed,
        _ => closure.clone(),
    };
    theory.closures.iter().filter(|closure| closure.is_closed()).map(turn).collect()
}

/// That the closure lies within `bound`, by induction.
fn bounded(closure: &Closure, bound: &Relation, purpose: &'static str) -> Option<Conjecture> {
    if bound.sort != closure.sort() {
        return None;
    }
    let (a, b) = (Fo::variable(closure.sort()), Fo::variable(closure.sort()));
    let clause =
        Clause { variables: vec![a.clone(), b.clone()], literals: vec![!closure.reach.at(&a, &b), bound.at(&a, &b)] };
    let conclusion = clause.formula();
    let premise = crate::prover::kernel::rules::induction(&clause, closure, &a, &b)?;
    conclusion.as_bool().is_none().then_some(Conjecture { premise, conclusion, purpose })
}

/// How each closure looks, and which lie within others.
pub fn basic(theory: &Theory) -> Vec<Conjecture> {
    let mut found = Vec::new();
    let closures = oriented(theory);
    let is_order = |closure: &Closure| closure.reach.body.symbol().is_none();
    for closure in closures.iter().filter(|closure| !is_order(closure)) {
        let (reach, a, b) = (&closure.reach, Fo::variable(closure.sort()), Fo::variable(closure.sort()));
        let antisymmetric = (reach.at(&a, &b) & reach.at(&b, &a)).implies(a.equals(&b)).always();
        if closure.step != closure.step.transposed() {
            let premise = (closure.edge(&a, &b) & reach.at(&b, &a)).implies(Fo::bool(false)).always();
            found.push(Conjecture {
                conclusion: antisymmetric & premise.clone(),
                premise,
                purpose: "a closure has no cycle",
            });
        }
        if !closure.is_functional() {
            found.extend([closure.clone(), closure.reversed()].iter().map(unbranched));
        }
    }
    for closure in &closures {
        for other in closures.iter().filter(|other| other.reach != closure.reach) {
            found.extend(bounded(closure, &other.reach, "one closure lies within another"));
            if !(closure.is_functional() && other.is_functional()) {
                found.extend(bounded(closure, &other.reach.transposed(), "one closure lies within another"));
            }
            if other.is_functional() && !is_order(other) && !closure.is_functional() {
                let together = Relation::new(other.sort(), |a, b| other.end(a).equals(&other.end(b)));
                found.extend(bounded(closure, &together, "a closure keeps to the components of another"));
            }
        }
        if !closure.is_functional() {
            found.extend(bounded(closure, &closure.reach.transposed(), "a closure is symmetric"));
        }
    }
    found
}

fn unbranched(closure: &Closure) -> Conjecture {
    let premise = axioms::is_univalent(closure);
    let conclusion = premise.clone() & axioms::single_path(closure) & axioms::path_end(closure);
    Conjecture { premise, conclusion, purpose: "paths do not branch" }
}

/// The sets of the theory, each up to its complement, over the row.
pub fn sets(theory: &Theory) -> Vec<Relation> {
    let mut sets: Vec<Relation> = Vec::new();
    for relation in theory.relations.iter().filter(|relation| relation.parameters().is_empty()) {
        let set = match relation.uses() {
            [true, false] => relation.clone(),
            [false, true] => relation.transposed(),
            _ => continue,
        };
        let is_point = matches!(set.body.view(), (Head::Eq, _) | (Head::Not, [_]) if set.body.symbols().iter().all(|it| it.result != Sort::Bool) && set.body.size() < 5);
        if !is_point && !sets.iter().any(|known| *known == set || known.body == !set.body.clone()) {
            sets.push(set);
        }
    }
    sets.sort_by_key(|set| set.body.size());
    sets
}

/// What paths keep: membership of a set, the order of some numbers, or a relation to their start.
pub fn invariants(theory: &Theory) -> Vec<Conjecture> {
    let mut bounds: Vec<Relation> = Vec::new();
    let mut both_ways = |bound: Relation| bounds.extend([bound.transposed(), bound]);
    for (sort, measure) in measures(theory) {
        let [a, _] = Fo::formals(sort);
        both_ways(Relation::new(sort, |_, b| measure.at_most(&measure.replace(&a, b))));
    }
    for set in sets(theory).iter().take(10) {
        both_ways(Relation::new(set.sort, |a, b| set.at(a, a).implies(set.at(b, b))));
    }
    let mut found = Vec::new();
    for closure in oriented(theory) {
        found.extend(bounds.iter().filter_map(|bound| bounded(&closure, bound, "paths keep a property")));
    }
    found
}

/// Integers that depend on a node, which is the row.
fn measures(theory: &Theory) -> Vec<(Sort, Fo)> {
    let [row, _] = Fo::formals(Sort::Int);
    let is_number = |entry: &&Fo| entry.symbol().is_some_and(|it| it.kind == Kind::Data && it.result == Sort::Int);
    let mut measures: Vec<(Sort, Fo)> =
        theory.entries.iter().filter(is_number).map(|it| (Sort::Int, it.clone())).collect();
    measures.push((Sort::Int, row));
    if let Some(order) = &theory.order {
        let [row, _] = Fo::formals(NODE);
        for relation in theory.relations.iter().filter(|relation| relation.sort == NODE) {
            if let Some((_, value)) = relation.image(&row)
                && value.args() == std::slice::from_ref(&row)
                && !theory.closures.iter().any(|closure| closure.step.image(&row).is_some_and(|it| it.1 == value))
                && !measures.contains(&(NODE, order.index(&value)))
            {
                measures.push((NODE, order.index(&value)));
            }
        }
    }
    measures
}
