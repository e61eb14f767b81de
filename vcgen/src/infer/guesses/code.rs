//! Guesses from what one round writes and tests: it has done the same at each place that it has passed.

use super::List;
use crate::infer::scene::Scene;
use crate::infer::terms::{self, atoms, distinct, hole, is_whole, solve, swap, tidy, type_of};
use crate::infer::text::Change;
use crate::ir::{Op, Sort, Term, Type, mentions};

pub fn guess(list: &mut List, tier: usize) {
    let (scene, guards) = (list.scene, if tier == 0 { 2 } else { 3 });
    let text = &scene.text;
    if tier > 1 {
        return;
    }
    for &now in scene.containers.iter().filter(|&&it| scene.changes(it)) {
        let olds = scene.successors.iter().filter(|(_, own)| *own == now).map(|(old, _)| *old);
        for before in distinct(olds.chain([scene.at_entry(now)])) {
            let frames = entries(now).into_iter().zip(entries(before));
            frames.for_each(|(now, before)| list.add(now.equals(before), 115, guards));
        }
    }
    for write in text.writes.iter().chain(&text.pushes) {
        effects(list, write, guards, tier);
    }
    for way in &text.ways {
        // The first test of a `for` loop says only where it is.
        let tests = Vec::from_iter(way.iter().copied().filter(|&test| reads(test)));
        for claim in distinct(tests.iter().copied().chain([Term::all(tests.clone())])) {
            everywhere(list, claim, 135, guards);
        }
    }
    let outcomes = text.ways.iter().map(|way| Term::all(way.iter().copied().filter(|&test| reads(test))));
    everywhere(list, Term::any(outcomes), 145, guards);
    for &fact in &text.facts {
        for part in fact.conjuncts().into_iter().filter(|&part| !terms::has_limit(part)) {
            list.within(Term::bool(true), part, if reads(part) { 150 } else { 105 }, u8::from(tier > 0));
            // What a round needs of the item that it takes from a list, it needs of each.
            let is_taken = |it: &Term| *it.op() == Op::Select && is_whole(*it) && scene.changes(it.args()[0].length());
            for item in Term::subterms([part]).into_iter().filter(is_taken) {
                let each = swap(part, &[(item, item.args()[0].select(hole(0, Sort::Int)))]);
                list.within(scene.in_range(item.args()[0].select(hole(0, Sort::Int))), each, 110, 0);
            }
            if reads(part) && tier > 0 {
                everywhere(list, part, 160, 2);
            }
        }
    }
    if tier > 0 {
        for atom in distinct(text.tests.iter().flat_map(|&test| atoms(test))).into_iter().filter(|&atom| reads(atom)) {
            for literal in [atom, !atom] {
                everywhere(list, literal, 160, guards);
                list.add(literal, 160, 1);
            }
        }
        previous(list);
        witnesses(list);
    }
}

/// Whether it says more than where the loop is.
fn reads(test: Term) -> bool {
    let is_telling = |part: &Term| match part.op() {
        Op::Select => !part.sort().is_array(),
        op => part.sort() == Sort::Rel || matches!(op, Op::Mod | Op::Mul | Op::Occurs | Op::Bits(_)),
    };
    Term::subterms([test]).iter().any(is_telling)
}

/// The entry at the holes, and of an array of arrays also the length of a row.
pub fn entries(container: Term) -> Vec<Term> {
    match container.sort() {
        Sort::Rel if terms::is_set(container) => vec![terms::member(hole(0, Sort::Rel), container)],
        Sort::Rel => vec![container.read(hole(0, Sort::Rel))],
        sort if sort.depth() == 1 => vec![container.select(hole(0, Sort::Int))],
        sort if sort.depth() == 2 => {
            let row = container.select(hole(0, Sort::Int));
            vec![row.length(), row.select(hole(1, Sort::Int))]
        }
        _ => Vec::new(),
    }
}

/// The integers and points of a term that move from round to round: variables, and then indices that are read.
fn moving(scene: &Scene, term: Term) -> Vec<Term> {
    let parts = Term::subterms([term]);
    let is_element = |part: &Term| matches!(type_of(*part), Some(Type::Int(_) | Type::Point)) && is_whole(*part);
    let is_moving = |part: &Term| scene.cursors.contains(part) || !scene.sees(*part);
    let vars = parts.iter().copied().filter(|part| part.as_var().is_some()).filter(is_element).filter(is_moving);
    let indices = parts.iter().filter(|part| *part.op() == Op::Select).map(|read| read.args()[1]);
    distinct(vars.chain(indices.filter(|index| *index.op() == Op::Select && is_whole(*index))))
}

/// A term with holes for one or two of the things in it that move.
pub fn generalised(scene: &Scene, term: Term) -> Vec<Term> {
    let moving = Vec::from_iter(moving(scene, term).into_iter().take(4));
    let mut found = Vec::new();
    for (at, &first) in moving.iter().enumerate() {
        let one = (first, hole(0, first.sort()));
        found.push(swap(term, &[one]));
        let others =
            moving[at + 1..].iter().filter(|second| second.sort() == first.sort() && !mentions(**second, first));
        found.extend(others.map(|&second| swap(term, &[one, (second, hole(1, second.sort()))])));
    }
    found.into_iter().map(tidy).filter(|&it| scene.sees(it)).collect()
}

/// The claim of a round, for other rounds. What it read then may have changed since.
fn everywhere(list: &mut List, claim: Term, cost: u32, guards: u8) {
    let scene = list.scene;
    for general in generalised(scene, claim) {
        let cost = cost
            + 25 * u32::from(
                terms::holes(crate::run::probe::Rows::TwoIndices).iter().all(|&it| mentions(general, Term::var(it))),
            );
        list.add(general, cost, guards);
        list.add(scene.with_entry_containers(general), cost + 15, guards);
    }
}

fn effects(list: &mut List, write: &Change, guards: u8, tier: usize) {
    let scene = list.scene;
    let Change { place, value, ref tests } = *write;
    let tests = Term::all(tests.iter().copied().filter(|&test| reads(test)));
    if scene.text.pushes.contains(write) {
        let (list_of, entry) = (place.args()[0], place.args()[0].select(hole(0, Sort::Int)));
        if value.sort() == Sort::Int {
            let holds = Term::int(0).below(Term::apply(Op::Occurs, &[list_of, value]));
            let listed = terms::member(value, Term::apply(Op::Entries, &[list_of]));
            let contains = if scene.keyed.values().any(|&keys| keys == list_of) { holds } else { listed };
            everywhere(list, tests.implies(contains), 165, guards);
        }
        // What held of the item holds of each entry.
        if value.as_int().is_none() && value.as_bool().is_none() {
            tests.conjuncts().into_iter().for_each(|test| list.add(swap(test, &[(value, entry)]), 150, 1));
        }
        // If each round pushes, the entry has the place of its round.
        for &cursor in scene.cursors.iter().filter(|&&cursor| cursor.sort() == Sort::Int && mentions(value, cursor)) {
            let round = scene.at_entry(cursor) + (hole(0, Sort::Int) - scene.at_entry(list_of.length()));
            list.add(entry.equals(tidy(swap(value, &[(cursor, round)]))), 130, 1);
        }
        return;
    }
    let olds = |term: Term| swap(term, &Vec::from_iter(scene.successors.iter().map(|&(old, now)| (now, old))));
    let unwritten = swap(value, &[(place, scene.with_entry_containers(place))]);
    let values = distinct([scene.with_entry_containers(value), unwritten, value, olds(value)]);
    let conditions = distinct([Term::bool(true), scene.with_entry_containers(tests), tests]);
    for (&value, &condition) in values.iter().flat_map(|value| conditions.iter().map(move |it| (value, it))) {
        let (claim, cost) = (condition.implies(place.equals(value)), 115 + 10 * condition.conjuncts().len() as u32);
        if let Some(aligned) = aligned(scene, place, claim) {
            list.add(aligned, cost, guards);
        }
        if tier > 0 || condition.as_bool().is_some() {
            generalised(scene, claim).into_iter().for_each(|general| list.add(general, cost + 20, guards));
        }
    }
    // Where the tests fail, the entry is left alone.
    let kept = scene.with_entry_containers(tests) | place.equals(scene.with_entry_containers(place));
    aligned(scene, place, kept)
        .into_iter()
        .for_each(|claim| list.add(claim, 115 + 10 * tests.conjuncts().len() as u32, guards));
}

/// With holes for the indices of the place that is written.
fn aligned(scene: &Scene, place: Term, claim: Term) -> Option<Term> {
    let mut indices = Vec::new();
    let mut rest = place;
    while let (Op::Select | Op::Compose, &[whole, index]) = rest.view() {
        indices.insert(0, index);
        rest = whole;
    }
    let mut pairs = Vec::new();
    for (at, &index) in indices.iter().take(2).enumerate() {
        let hole = hole(at, index.sort());
        let solved = moving(scene, index).into_iter().find_map(|part| Some((part, solve(index, part, hole)?)));
        pairs.extend([(index, hole)].into_iter().chain(solved.filter(|_| index.sort() == Sort::Int)));
    }
    Some(tidy(swap(claim, &pairs))).filter(|&it| scene.sees(it))
}

/// What the last round left, and the test that let it begin.
fn previous(list: &mut List) {
    let scene = list.scene;
    let back = Vec::from_iter(steps(scene).into_iter().map(|(cursor, by)| (cursor, cursor - by)));
    let tests = scene.text.ways.iter().flatten().copied();
    let changes = scene.text.updates.iter().chain(&scene.text.writes).map(|it| it.place.equals(it.value));
    for claim in distinct(tests.chain(changes)) {
        list.add(tidy(swap(claim, &back)), 180, 1);
    }
}

/// The cursors that move by a constant, with that.
pub fn steps(scene: &Scene) -> Vec<(Term, Term)> {
    let step = |update: &Change| {
        let by = (update.value.sort() == Sort::Int).then(|| terms::Linear::of(update.value - update.place).term())?;
        by.as_int().map(|_| (update.place, by))
    };
    let mut steps = Vec::from_iter(scene.position);
    for (cursor, by) in scene.text.updates.iter().filter_map(step) {
        steps.extend(steps.iter().all(|known| known.0 != cursor).then_some((cursor, by)));
    }
    steps
}

/// That a variable holds what some earlier round gave it.
fn witnesses(list: &mut List) {
    let (scene, at) = (list.scene, hole(0, Sort::Int));
    let Some(var) = at.as_var() else { return };
    let inside = |term: Term| terms::quantified(crate::run::probe::Rows::Index, &[], !term);
    for Change { place, value, tests } in scene.text.updates.iter().filter(|it| it.place.sort() != Sort::Rel) {
        let cases = match value.view() {
            (Op::Ite, &[_, a, b]) => vec![a, b],
            _ => vec![*value],
        };
        let tests = Term::all(tests.iter().copied().filter(|&test| reads(test) && !mentions(test, *place)));
        for (cursor, by) in steps(scene).into_iter().filter(|(cursor, _)| cursor != place) {
            let passed = if by.as_int().is_some_and(|by| *by > 0.into()) { at.below(cursor) } else { cursor.below(at) };
            for &case in cases.iter().filter(|&&case| !mentions(case, *place)) {
                let then = swap(place.equals(case) & tests, &[(cursor, Term::var(var))]);
                if mentions(then, at) {
                    list.within(Term::bool(true), !inside(passed & scene.in_range(then) & then), 150, 1);
                }
            }
        }
    }
}
