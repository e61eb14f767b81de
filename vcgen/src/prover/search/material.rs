//! What a sequent offers to build conjectures and instances from: its closures, sets, points and measures.

use std::collections::BTreeSet;

use crate::prover::kernel::{Closure, Relation, Theory};
use crate::prover::logic::{Fo, Head, Symbol};

/// The closures without parameters, each in the direction in which it is a function, if there is one.
pub fn oriented(theory: &Theory) -> Vec<Closure> {
    let turn = |closure: &Closure| match closure.reversed() {
        reversed if reversed.is_functional() && !closure.is_functional() => reversed,
        _ => closure.clone(),
    };
    theory.closures.iter().filter(|closure| closure.is_closed()).map(turn).collect()
}

/// The closures without parameters, each in both directions.
pub fn directions(theory: &Theory) -> Vec<Closure> {
    let both = |closure: Closure| [(!closure.is_symmetric()).then(|| closure.reversed()), Some(closure)];
    oriented(theory).into_iter().flat_map(both).flatten().collect()
}

/// Each closure with each other one. One that is no function may be the wrong way round, so it comes both ways.
pub fn pairs(closures: &[Closure]) -> Vec<(&Closure, Closure)> {
    let mut pairs = Vec::new();
    for closure in closures {
        for other in closures.iter().filter(|other| other.reach != closure.reach && other.sort() == closure.sort()) {
            pairs.push((closure, other.clone()));
            if !(closure.is_functional() && other.is_functional() || closure.is_symmetric() || other.is_symmetric()) {
                pairs.push((closure, other.reversed()));
            }
        }
    }
    pairs
}

/// The relations without parameters that are vectors or transposed vectors, as vectors.
fn vectors(theory: &Theory) -> impl Iterator<Item = Relation> {
    let relations = theory.relations.iter().map(|(relation, _)| relation);
    relations.filter(|relation| relation.parameters().is_empty()).filter_map(|relation| match relation.uses() {
        [true, false] => Some(relation.clone()),
        [false, true] => Some(relation.transposed()),
        _ => None,
    })
}

/// The one member that a vector can have.
fn only_member(vector: &Relation) -> Option<Fo> {
    vector.body.solve(&Fo::formals(vector.sort)[0]).map(|(_, member)| member)
}

/// The nodes that the sequent names, simplest first.
pub fn points(theory: &Theory) -> Vec<Fo> {
    let points: BTreeSet<Fo> = vectors(theory).filter_map(|vector| only_member(&vector)).collect();
    points.into_iter().collect()
}

/// The sets of the sequent, each up to its complement, simplest first. Points and sets of loops are left out.
pub fn sets(theory: &Theory) -> Vec<Relation> {
    let is_pinned = |set: &Relation| {
        set.body.conjuncts().iter().any(|part| *part.head() == Head::Eq && part.args().iter().any(Fo::is_variable))
    };
    let mut sets: Vec<Relation> = Vec::new();
    for set in vectors(theory) {
        let others = set.complement();
        if [&set, &others].iter().all(|it| !is_pinned(it) && !sets.contains(it)) {
            sets.push(set);
        }
    }
    sets.sort_by_key(|set| set.body.size());
    sets
}

/// Visits the parts of a formula, and of the definitions that it uses.
fn walk_unfolded(theory: &Theory, formula: &Fo, visit: &mut dyn FnMut(&Fo)) {
    let (mut waiting, mut seen) = (vec![formula], BTreeSet::new());
    while let Some(formula) = waiting.pop() {
        formula.walk(&mut |part| {
            if !part.is_closed() {
                visit(part);
                waiting.extend(part.symbol().filter(|&it| seen.insert(it)).and_then(|it| theory.definitions.get(&it)));
            }
            !part.is_closed()
        });
    }
}

/// The relations, functions and sets that a step is made from.
fn tables(theory: &Theory, closure: &Closure) -> BTreeSet<Symbol> {
    let mut tables = BTreeSet::new();
    walk_unfolded(theory, &closure.step.body, &mut |part| tables.extend(part.symbol()));
    tables.retain(|symbol| !theory.definitions.contains_key(symbol));
    tables
}

/// If one of two steps is written as a change to the other at a few nodes, the edges of the first that may be new.
pub fn changed_edges(theory: &Theory, closure: &Closure, other: &Closure) -> Vec<(Fo, Fo)> {
    let (mine, theirs) = (tables(theory, closure), tables(theory, other));
    if !mine.is_subset(&theirs) && !theirs.is_subset(&mine) {
        return Vec::new();
    }
    let [_, column] = Fo::formals(closure.sort());
    let (mut rows, mut columns) = (BTreeSet::new(), BTreeSet::new());
    for step in [closure, other] {
        walk_unfolded(theory, &step.step.body, &mut |part| {
            if let (Head::Eq, [x, y]) = part.view()
                && let Some((variable, node)) = [(x, y), (y, x)].into_iter().find(|(_, node)| node.is_closed())
                && variable.is_variable()
                && node.sort() == closure.sort()
            {
                if *variable == column { &mut columns } else { &mut rows }.insert(node.clone());
            }
        });
    }
    let from = |row: &Fo| match closure.step.image(row) {
        Some((_, target)) => vec![(row.clone(), target)],
        None => columns.iter().map(|column| (row.clone(), column.clone())).collect(),
    };
    rows.iter().flat_map(from).collect()
}

/// The orders by which facts about edges compare two nodes, such as that of their ranks.
pub fn orders(facts: &[Fo]) -> BTreeSet<Relation> {
    let mut orders = BTreeSet::new();
    for fact in facts.iter().filter(|fact| fact.symbols().iter().any(|symbol| symbol.kind.takes_nodes())) {
        fact.walk(&mut |part| {
            if let (Head::Le | Head::Eq, [x, y]) = part.view()
                && x.sort() == crate::smt::Sort::Int
            {
                orders.extend(order(x, y, *part.head() == Head::Le));
            }
            !part.is_closed() || part.is_quantified()
        });
    }
    orders
}

/// If the two sides apply the same functions to two nodes, the order of nodes by those functions.
fn order(x: &Fo, y: &Fo, is_inequality: bool) -> Option<Relation> {
    let unshifted = |side: &Fo| match side.view() {
        (Head::Add | Head::Sub, [base, shift]) if shift.is_closed() => base.clone(),
        _ => side.clone(),
    };
    let (mut x, mut y, mut measure) = (unshifted(x), unshifted(y), Vec::new());
    while let (Some(symbol), [inner], [other]) = (x.symbol(), x.args(), y.args())
        && y.symbol() == Some(symbol)
    {
        measure.push(symbol);
        (x, y) = (inner.clone(), other.clone());
    }
    let is_node = |it: &Fo| match it.head() {
        Head::Apply(symbol) => symbol.kind.gives_nodes() && !it.is_closed(),
        head => matches!(head, Head::Bound(..)),
    };
    let of = |node: &Fo| measure.iter().rev().fold(node.clone(), |inner, symbol| symbol.of(&[inner]));
    let is_measure = measure.first().map_or(is_inequality, |symbol| !symbol.kind.gives_nodes());
    (is_node(&x) && is_node(&y) && is_measure).then(|| Relation::new(x.sort(), |a, b| of(a).at_most(&of(b))))
}
