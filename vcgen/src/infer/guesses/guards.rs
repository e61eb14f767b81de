//! The conditions that may limit a claim.

use super::{code, quantities, sets};
use crate::infer::scene::Scene;
use crate::infer::terms::{self, atoms, close, distinct, hole, is_hole, is_of_arrays, is_whole, swap};
use crate::ir::{Op, Sort, Term, mentions};
use crate::run::probe::Rows;

const MOST_MARKS: usize = 9;
const MOST_GUARDS: usize = 220;

#[derive(Clone, Copy)]
pub struct Guard {
    /// It is closed.
    pub term: Term,
    pub cost: u32,
}

/// Cheapest first.
pub fn guards(scene: &Scene, rows: Rows) -> Vec<Guard> {
    let (mut found, lengths) = (Vec::new(), scene.kept_lengths());
    let mut either = |atom: Term, cost: u32| {
        let domain = scene.in_range(atom);
        found.extend([(domain & atom, cost), (domain & !atom, cost)]);
    };
    scene.flags.iter().for_each(|&flag| either(flag, 25));
    let is_simple = |atom: &Term| scene.sees(*atom) && atom.binders() == 0;
    let tests = distinct(scene.text.tests.iter().flat_map(|&test| atoms(test)));
    let extra = if rows == Rows::Once { 0 } else { 20 };
    tests.iter().copied().filter(is_simple).for_each(|atom| either(atom, 35 + extra));
    for &cursor in scene.cursors.iter().filter(|&&it| scene.changes(it)) {
        either(cursor.equals(scene.at_entry(cursor)), 30 + extra);
    }
    if rows == Rows::Once {
        let numbers = quantities::scalars(scene);
        for (at, &a) in numbers.iter().enumerate().take(7) {
            either(a.equals(Term::int(0)), 45);
            numbers[..at]
                .iter()
                .filter(|&&b| scene.is_alike(a, b))
                .for_each(|&b| [a.at_most(b), b.at_most(a)].into_iter().for_each(|it| either(it, 50)));
        }
    }
    let (elements, is_node) = (sets::elements(scene), sets::is_about_nodes(scene));
    for (var, place) in terms::holes(rows).into_iter().zip(0..) {
        let at = Term::var(var);
        for (set, cost) in
            sets::sets(scene).into_iter().filter(|(set, _)| is_of_arrays(*set) == (at.sort() == Sort::Int))
        {
            either(sets::holds(scene, at, set), if is_node { 25 } else { 70 } + cost + 5 * place);
        }
        elements.iter().filter(|it| it.sort() == at.sort()).for_each(|&it| either(at.equals(it), 30));
        let first = hole(0, at.sort());
        let general = tests.iter().flat_map(|&test| code::generalised(scene, test));
        let own = general
            .filter(|&it| Term::free_vars([it]).into_iter().filter(|var| is_hole(*var)).map(Term::var).eq([first]));
        for test in own.filter(|&test| {
            Term::subterms([test]).iter().any(|it| matches!(it.op(), Op::Select | Op::Mod | Op::Compose))
        }) {
            either(swap(test, &[(first, at)]), 45);
            either(scene.with_entry_containers(swap(test, &[(first, at)])), 50);
        }
        if at.sort() == Sort::Int {
            for (mark, cost) in marks(scene) {
                either(at.below(mark), cost);
                either(mark.below(at), cost + 2);
                either(at.equals(mark), cost + 12);
            }
            for subject in subjects(scene, at).into_iter().filter(|_| rows == Rows::Index) {
                scene.cursors.iter().filter(|it| it.sort() == Sort::Int).for_each(|&it| either(subject.equals(it), 35));
            }
        }
    }
    if let [a, b] = terms::holes(rows)[..] {
        let (a, b) = (Term::var(a), Term::var(b));
        either(a.equals(b), 30);
        [(a, b), (b, a)].into_iter().filter(|_| a.sort() == Sort::Int).for_each(|(a, b)| either(a.below(b), 25));
    }
    // What holds only before the first round, or only after the last, is never what a proof lacks.
    let firsts = code::steps(scene).into_iter().map(|(cursor, _)| cursor.equals(scene.at_entry(cursor)));
    let last =
        scene.text.tests.first().filter(|test| matches!(atoms(**test)[..], [atom] if !scene.flags.contains(&atom)));
    let idle = Vec::from_iter(firsts.chain(last.map(|&test| scene.in_range(test) & !test)));
    found.retain(|(guard, _)| !idle.contains(guard));
    found.sort_by_key(|&(_, cost)| cost);
    let mut seen = crate::quick::Seen::default();
    found.retain(|&(term, _)| term.as_bool().is_none() && scene.sees(term) && seen.insert(term));
    found
        .into_iter()
        .take(MOST_GUARDS)
        .filter_map(|(term, cost)| Some(Guard { term: close(swap(term, &lengths))?, cost }))
        .collect()
}

/// The integers at which what holds of an index may change.
fn marks(scene: &Scene) -> Vec<(Term, u32)> {
    let parts = Term::subterms(scene.code().into_iter().chain(scene.text.facts.iter().copied()));
    let indices = Vec::from_iter(parts.iter().filter(|part| *part.op() == Op::Select).map(|read| read.args()[1]));
    let claims = Term::subterms(scene.goals.iter().map(|goal| goal.0));
    let ends = claims
        .iter()
        .filter(|it| *it.op() == Op::Le && it.args().iter().any(|&side| !is_whole(side) && side.depth() == 1));
    let ends =
        Vec::from_iter(ends.flat_map(|it| it.args()).copied().filter(|it| is_whole(*it) && it.sort() == Sort::Int));
    let stepped = code::steps(scene);
    let is_index = |term: &Term| {
        indices.iter().chain(&ends).any(|&index| mentions(index, *term)) || stepped.iter().any(|step| step.0 == *term)
    };
    let cursors = Vec::from_iter(scene.cursors.iter().copied().filter(|it| it.sort() == Sort::Int));
    let (likely, others): (Vec<Term>, Vec<Term>) = cursors.iter().partition(|it| is_index(it));
    let starts = likely.iter().map(|&cursor| scene.at_entry(cursor));
    let fixed = scene.fixed.iter().copied().filter(|it| it.sort() == Sort::Int && is_index(it));
    let given =
        scene.text.updates.iter().filter(|it| scene.is_index(it.place) && matches!(it.value.op(), Op::Add | Op::Sub));
    let given = given
        .map(|it| terms::Linear::of(it.value))
        .filter(|it| it.0.keys().filter(|part| part.as_int().is_none()).count() > 1);
    let is_moving = |it: Term| {
        is_whole(it) && *it.op() != Op::Select && cursors.iter().any(|&own| mentions(it, own)) && scene.changes(it)
    };
    let moving = indices.iter().copied().chain(given.map(|it| it.term())).filter(|&it| is_moving(it));
    let groups: [(Vec<Term>, u32); 4] = [
        (likely.clone(), 15),
        (moving.collect(), 28),
        (starts.chain(fixed).chain(ends.iter().copied()).filter(|it| *it != Term::int(0)).collect(), 24),
        (others.into_iter().filter(|&it| scene.is_index(it)).collect(), 35),
    ];
    let mut seen = crate::quick::Seen::default();
    let all = groups.into_iter().flat_map(|(terms, cost)| terms.into_iter().map(move |term| (term, cost)));
    all.filter(|&(term, _)| scene.sees(term) && seen.insert(term)).take(MOST_MARKS).collect()
}

/// The other indices that the contract reads for an index, such as that of its parent in a heap.
pub fn subjects(scene: &Scene, at: Term) -> Vec<Term> {
    let parts = Term::subterms(scene.contract());
    let indices = parts.iter().filter(|part| *part.op() == Op::Select).map(|read| read.args()[1]);
    let opened = |index: Term| match Term::subterms([index])
        .into_iter()
        .filter(|it| it.as_var().is_some() && !is_whole(*it))
        .collect::<Vec<_>>()[..]
    {
        [bound] if index != bound && index.binders() == 0 => Some(swap(index, &[(bound, at)])),
        _ => None,
    };
    distinct(indices.filter_map(opened).filter(|&it| scene.sees(it))).into_iter().take(3).collect()
}
