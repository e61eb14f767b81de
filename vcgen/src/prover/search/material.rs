//! What a sequent offers to build conjectures and instances from: its closures, sets, points and measures.

use std::collections::BTreeSet;

use crate::ir::{Op, Term};
use crate::kernel::logic::{Fo, Head, Kind, Symbol};
use crate::kernel::{Closure, Count, Fact, Relation, Theory};
use crate::smt::Sort;

/// Further closures get the basic axioms, and no lemmas.
pub const MOST_CLOSURES: usize = 12;
/// The same for counts.
const MOST_COUNTS: usize = 12;

pub fn counts(theory: &Theory) -> &[Count] {
    &theory.counts[..theory.counts.len().min(MOST_COUNTS)]
}

/// The closures without parameters, each in the direction in which it is a function, if there is one.
pub fn oriented(theory: &Theory) -> Vec<Closure> {
    let turn = |closure: &Closure| match closure.reversed() {
        reversed if reversed.is_functional() && !closure.is_functional() => reversed,
        _ => closure.clone(),
    };
    theory.closures.iter().filter(|closure| closure.is_closed()).take(MOST_CLOSURES).map(turn).collect()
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
        for other in closures.iter().filter(|other| other.reach() != closure.reach() && other.sort() == closure.sort())
        {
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
pub fn tables(theory: &Theory, closure: &Closure) -> BTreeSet<Symbol> {
    let mut tables = BTreeSet::new();
    walk_unfolded(theory, &closure.step().body, &mut |part| tables.extend(part.symbol()));
    tables.retain(|symbol| !theory.definitions.contains_key(symbol));
    tables
}

/// If one of two steps is written as a change to the other at a few nodes, the edges of the first that may be new.
pub fn changed_edges(theory: &Theory, closure: &Closure, other: &Closure) -> Vec<(Fo, Fo)> {
    let (mine, theirs) = (tables(theory, closure), tables(theory, other));
    if !mine.is_subset(&theirs) && !theirs.is_subset(&mine) {
        return Vec::new();
    }
    let [rows, columns] = places(theory, [closure.step().clone(), other.step().clone()]);
    let from = |row: &Fo| match closure.step().image(row) {
        Some((_, target)) => vec![(row.clone(), target)],
        None => columns.iter().map(|column| (row.clone(), column.clone())).collect(),
    };
    rows.iter().flat_map(from).collect()
}

/// The rows at which the closures of this vocabulary have been written. If that is one, also what was written there.
pub fn written(theory: &Theory, vocabulary: &BTreeSet<Symbol>) -> Vec<Fo> {
    let mut closures = oriented(theory);
    closures.retain(|closure| closure.symbol().is_some_and(|symbol| vocabulary.contains(&symbol)));
    let mut nodes = BTreeSet::from_iter(singled_out(theory, closures.iter().map(|closure| closure.step().clone())));
    for closure in closures.iter().take(if nodes.len() == 1 { MOST_CLOSURES } else { 0 }) {
        walk_unfolded(theory, &closure.step().body, &mut |part| {
            if let (Head::Ite, [_, value, _]) = part.view() {
                nodes.extend(value.is_closed().then(|| value.clone()));
            }
        });
    }
    Vec::from_iter(nodes)
}

/// The nodes with which some relations compare their row or their column.
pub fn singled_out(theory: &Theory, relations: impl IntoIterator<Item = Relation>) -> Vec<Fo> {
    let [rows, columns] = places(theory, relations);
    Vec::from_iter(&rows | &columns)
}

/// Of the arrays that are read as relations.
pub fn lengths(theory: &Theory) -> Vec<Fo> {
    let is_of_indices = |it: &Count| it.members.sort == Sort::Int && it.count.as_int().is_none();
    theory.standard_counts().into_iter().filter(is_of_indices).map(|it| it.count).collect()
}

/// Those for the row, and those for the column.
fn places(theory: &Theory, relations: impl IntoIterator<Item = Relation>) -> [BTreeSet<Fo>; 2] {
    let (mut rows, mut columns) = (BTreeSet::new(), BTreeSet::new());
    for relation in relations {
        let [_, column] = Fo::formals(relation.sort);
        walk_unfolded(theory, &relation.body, &mut |part| {
            if let (Head::Eq, [x, y]) = part.view()
                && let Some((variable, node)) = [(x, y), (y, x)].into_iter().find(|(_, node)| node.is_closed())
                && variable.is_variable()
                && node.sort() == relation.sort
            {
                if *variable == column { &mut columns } else { &mut rows }.insert(node.clone());
            }
        });
    }
    [rows, columns]
}

/// The orders in which facts put the two ends of an edge, such as that of their ranks.
pub fn orders(facts: &[Fact]) -> BTreeSet<Relation> {
    let mut orders = BTreeSet::new();
    for fact in facts
        .iter()
        .map(Fact::formula)
        .filter(|fact| fact.symbols().iter().any(|it| it.kind.takes_nodes() || it.kind == Kind::List))
    {
        fact.walk(&mut |part| {
            match part.view() {
                (Head::And | Head::Or | Head::Forall(_) | Head::Exists(_), _) => return true,
                (Head::Le, [x, y]) => orders.extend(order(x, y, true)),
                (Head::Not, [atom]) if let (Head::Le, [x, y]) = atom.view() => orders.extend(order(y, x, true)),
                (Head::Eq, [x, y]) if x.sort() == Sort::Int => {
                    orders.extend([order(x, y, false), order(y, x, false)].concat())
                }
                _ => {}
            }
            false
        });
    }
    orders
}

/// If the two sides apply the same functions to two nodes, the order of nodes by those functions: in the direction of
/// the edge if one node is the image of something, and otherwise in both.
fn order(lesser: &Fo, greater: &Fo, is_inequality: bool) -> Vec<Relation> {
    let unshifted = |side: &Fo| match side.view() {
        (Head::Add | Head::Sub, [base, shift]) if shift.is_closed() => base.clone(),
        _ => side.clone(),
    };
    let (mut x, mut y, mut measure) = (unshifted(lesser), unshifted(greater), Vec::new());
    while let (Some(symbol), [inner], [other]) = (x.symbol(), x.args(), y.args())
        && y.symbol() == Some(symbol)
    {
        measure.push(symbol);
        (x, y) = (inner.clone(), other.clone());
    }
    let is_image = |node: &Fo| match node.head() {
        Head::Apply(symbol) if symbol.kind.gives_nodes() && !node.is_closed() => Some(true),
        Head::Bound(..) => Some(false),
        _ => None,
    };
    let is_measure = measure.first().map_or(is_inequality, |symbol| !symbol.kind.gives_nodes());
    let (Some(falls), Some(rises), true) = (is_image(&x), is_image(&y), is_measure) else { return Vec::new() };
    let of = |node: &Fo| measure.iter().rev().fold(node.clone(), |inner, symbol| symbol.of(&[inner]));
    let rising = Relation::new(x.sort(), |a, b| of(a).at_most(&of(b)));
    match (falls, rises) {
        (true, false) => vec![rising.transposed()],
        (false, true) => vec![rising],
        _ if measure.is_empty() => Vec::new(),
        _ => vec![rising.transposed(), rising],
    }
}

/// Whether a set that is counted depends on the variable of a quantifier. Sums have laws of their own, which suffice
/// unless paths decide their entries.
pub fn counts_each_node(terms: &[Term]) -> bool {
    let has = |term: Term, is_wanted: &dyn Fn(Term) -> bool| Term::subterms([term]).into_iter().any(is_wanted);
    let counts_each = |term: Term| {
        matches!(term.op(), Op::Card | Op::Pairs) || *term.op() == Op::Sum && has(term, &|part| *part.op() == Op::Star)
    };
    let parts = Term::subterms(terms.iter().copied());
    let counts = Vec::from_iter(parts.iter().copied().filter(|&it| counts_each(it)));
    let depends = |term: Term| {
        let &Op::Forall(var) = term.op() else { return false };
        has(term, &|part| counts.contains(&part) && has(part, &|it| it.as_var() == Some(var)))
    };
    !counts.is_empty() && parts.iter().copied().any(depends)
}
