//! Guesses about reachability and worklists: which sets hold which elements, and which are closed under edges.

use super::List;
use crate::infer::scene::Scene;
use crate::infer::terms::{distinct, hole, is_of_arrays, is_set, is_whole, member, pair, point, swap, type_of};
use crate::ir::{Op, Sort, Term, Type, Write, mentions};

const MOST_RELATIONS: usize = 4;
const MOST_ELEMENTS: usize = 6;
const MOST_SETS: usize = 20;

/// The relations whose paths the contract speaks of, and those that a round follows, as they are and as they were.
pub fn relations(scene: &Scene) -> Vec<Term> {
    let mut found = Vec::new();
    for update in &scene.text.updates {
        match update.value.view() {
            (Op::Compose, &[back, _]) if back.t().as_var().is_some() => found.push(back.t()),
            (Op::Select, &[links, from]) if links.sort() == Sort::IntArray && is_link(scene, from, update.place) => {
                let is_present = |test: &&Term| matches!(test.view(), (Op::Select, [_, at]) if *at == from);
                found.push(match update.tests.iter().rfind(is_present) {
                    Some(test) if scene.payloads.contains(&links) => Term::apply(Op::Partial, &[test.args()[0], links]),
                    _ => Term::apply(Op::Graph, &[links]),
                });
            }
            _ => {}
        }
    }
    let starred = Term::subterms(scene.contract()).into_iter().filter(|part| *part.op() == Op::Star);
    let base = |star: Term| match star.args()[0].view() {
        (Op::Inter, &[relation, rest]) if rest == !Term::id() => relation,
        (Op::Union, &[relation, back]) if back == relation.t() => relation,
        (Op::Transpose, &[relation]) => relation,
        _ => star.args()[0],
    };
    let written = Vec::from_iter(starred.map(base).filter(|&it| is_whole(it) && scene.sees(it)));
    // A contract may name the links in its own way.
    let is_named = |link: &Term| {
        let reads = |it: &Term| Term::free_vars([*link]).is_subset(&Term::free_vars([*it]));
        !written.contains(link) && written.iter().any(|it| reads(it) && it.binders() > 0)
    };
    found.retain(|link| !is_named(link));
    let olds = Vec::from_iter(scene.successors.iter().map(|&(old, now)| (now, old)));
    let forms = |&it: &Term| [it, swap(it, &scene.successors), swap(it, &olds), scene.with_entry_containers(it)];
    let all = found.iter().chain(&written).flat_map(forms).filter(|&it| scene.sees(it) && !is_set(it));
    let is_plain = |it: &Term| Term::free_vars([*it]).iter().all(|var| !matches!(var.ty, Type::Int(_) | Type::Point));
    let (plain, others): (Vec<Term>, Vec<Term>) = distinct(all).into_iter().partition(is_plain);
    plain.into_iter().chain(others).take(MOST_RELATIONS).collect()
}

/// Whether a cursor gets what an array holds at a cursor that is no counter.
fn is_link(scene: &Scene, from: Term, place: Term) -> bool {
    let start = std::iter::successors(Some(from), |it| (*it.op() == Op::Select).then(|| it.args()[1])).last();
    let is_counter = |cursor: Term| super::code::steps(scene).iter().any(|step| step.0 == cursor);
    let is_read_at =
        |cursor| Term::subterms(scene.code()).iter().any(|it| *it.op() == Op::Select && mentions(it.args()[1], cursor));
    start.is_some_and(|start| !is_counter(start)) && is_read_at(place)
}

/// The integers and points that stand for nodes, those that change first.
pub fn elements(scene: &Scene) -> Vec<Term> {
    let parts = Term::subterms(scene.code().into_iter().chain(scene.contract()));
    let used = parts.iter().filter_map(|part| match part.view() {
        (Op::Select, &[_, index]) | (Op::Single, &[index]) => Some(index),
        (Op::Var(var), _) => (var.ty == Type::Point).then_some(*part),
        _ => None,
    });
    let stored = scene.text.writes.iter().chain(&scene.text.pushes).map(|write| write.value);
    let mut used = Vec::from_iter(used.chain(stored));
    let compared = parts.iter().filter(|it| *it.op() == Op::Eq && it.args().iter().any(|side| used.contains(side)));
    used.extend(Vec::from_iter(compared.flat_map(|it| it.args()).copied()));
    let starts = Vec::from_iter(scene.cursors.iter().filter(|it| used.contains(it)).map(|&it| scene.at_entry(it)));
    let own = scene.cursors.iter().chain(&scene.fixed).filter(|it| used.contains(it) || starts.contains(it));
    let all = own.chain(&starts).copied().filter(|it| it.as_int().is_none() && *it.op() != Op::Len);
    distinct(all).into_iter().take(MOST_ELEMENTS).collect()
}

/// Whether the entries of its lists may be indices or points, and are not just data.
pub fn is_about_nodes(scene: &Scene) -> bool {
    let is_indirect = |part: &Term| match part.view() {
        (Op::Select, &[_, index]) => {
            *index.op() == Op::Select || scene.fixed.contains(&index) && scene.parent.is_some()
        }
        (Op::Var(var), _) => var.ty.sort() == Sort::Rel,
        (op, _) => matches!(op, Op::Star | Op::Entries | Op::Occurs),
    };
    Term::subterms(scene.code().into_iter().chain(scene.contract())).iter().any(is_indirect)
}

fn fits(element: Term, relation: Term) -> bool {
    (element.sort() == Sort::Int) == is_of_arrays(relation)
}

/// The sets that may stand for what is still to come.
pub fn ahead(scene: &Scene) -> Vec<Term> {
    let cursors = Vec::from_iter(elements(scene).into_iter().filter(|&it| scene.changes(it)));
    let reach = |relation: Term| {
        Vec::from_iter(cursors.iter().filter(|&&it| fits(it, relation)).map(|&it| relation.star().read(point(it))))
    };
    let own = scene.containers.iter().copied().filter(|&it| type_of(it) == Some(Type::Set) && scene.changes(it));
    own.chain(relations(scene).into_iter().flat_map(reach)).collect()
}

/// The lists of integers that grow or shrink.
fn lists(scene: &Scene) -> impl Iterator<Item = Term> {
    let is_list = |it: &Term| {
        let resizes = it
            .as_var()
            .is_some_and(|var| scene.carried.get(&var) == Some(&Write::Whole) && !scene.keyed.contains_key(&var));
        it.sort() == Sort::IntArray && resizes
    };
    scene.containers.iter().copied().filter(is_list)
}

/// The set of the integers, or of the points, that a list holds.
pub fn entries(scene: &Scene, list: Term) -> Term {
    if scene.points.contains(&list) { list.listed_nodes() } else { Term::apply(Op::Entries, &[list]) }
}

/// The reverse of that.
fn list_of(set: Term) -> Option<Term> {
    if let (Op::Entries, &[list]) = set.view() { Some(list) } else { set.as_listed_nodes() }
}

/// Each with its cost.
pub fn sets(scene: &Scene) -> Vec<(Term, u32)> {
    let mut found = Vec::new();
    for &container in &scene.containers {
        match container.sort() {
            Sort::BoolArray => found.push((Term::apply(Op::Graph, &[container]), 0)),
            Sort::Rel if is_set(container) => found.push((container, 0)),
            _ => {}
        }
    }
    found.extend(lists(scene).map(|list| (entries(scene, list), 0)));
    let is_written = |part: &Term| {
        part.sort() == Sort::Rel && is_set(*part) && matches!(part.op(), Op::Compose | Op::Entries | Op::Graph)
    };
    let has_path =
        |part: &Term| *part.op() != Op::Compose || Term::subterms([*part]).iter().any(|it| *it.op() == Op::Star);
    let written = Term::subterms(scene.goals.iter().map(|goal| goal.0)).into_iter().filter(is_written).filter(has_path);
    found.extend(written.filter(|&it| is_whole(it) && scene.sees(it)).map(|set| (set, 0)));
    let elements = elements(scene);
    for (relation, rank) in relations(scene).into_iter().zip(0..) {
        for (&element, place) in elements.iter().filter(|&&it| fits(it, relation)).zip(0..) {
            found.push((relation.star().read(point(element)), 2 * rank + place));
        }
    }
    let earlier = found.iter().filter(|(set, _)| is_plain(*set)).map(|&(set, cost)| (scene.at_entry(set), cost + 20));
    found.extend(Vec::from_iter(earlier.filter(|(set, _)| is_plain(*set))));
    found.sort_by_key(|&(_, cost)| cost);
    let mut seen = crate::quick::Seen::default();
    found.into_iter().filter(|&(set, _)| seen.insert(set)).take(MOST_SETS).collect()
}

/// Whether a set is a variable, or is made from one.
fn is_plain(set: Term) -> bool {
    set.depth() <= 2 || set.as_listed_nodes().is_some_and(|list| list.depth() == 1)
}

fn sort_of(set: Term) -> Sort {
    if is_of_arrays(set) { Sort::Int } else { Sort::Rel }
}

/// That an element is in a set. A list that stands for the keys of a set or a map is asked as the code asks it.
pub fn holds(scene: &Scene, element: Term, set: Term) -> Term {
    match set.view() {
        (Op::Entries, &[keys]) if scene.keys.contains(&keys) => {
            Term::int(0).below(Term::apply(Op::Occurs, &[keys, element]))
        }
        _ => member(element, set),
    }
}

pub fn guess(list: &mut List, tier: usize) {
    let (scene, sets) = (list.scene, sets(list.scene));
    let elements = elements(scene);
    for &(set, cost) in &sets {
        for &element in elements.iter().filter(|&&it| fits(it, set)) {
            let claim = holds(scene, element, set);
            match tier {
                0 => list.add(claim, 110 + cost, 0),
                1 => list.add(!claim, 130 + cost, 0),
                _ => [claim, !claim].into_iter().for_each(|claim| list.add(claim, 130 + cost, 1)),
            }
        }
        let at = hole(0, sort_of(set));
        if tier == 1 {
            list.add(holds(scene, at, set), 125 + cost, 2);
            list.add(!holds(scene, at, set), 160 + cost, 2);
        }
    }
    let own = Vec::from_iter(sets.iter().filter(|(set, _)| scene.changes(*set) && is_plain(*set)).map(|it| it.0));
    let is_list = |set: &Term| list_of(*set).is_some_and(|list| !scene.keys.contains(&list));
    let waiting = Vec::from_iter(own.iter().copied().filter(is_list));
    if tier == 0 {
        for (&part, &(whole, cost)) in waiting.iter().flat_map(|part| sets.iter().map(move |whole| (part, whole))) {
            if sort_of(part) == sort_of(whole) {
                list.add(part.at_most(whole), 116 + cost, 0);
            }
        }
    } else if tier == 1 {
        // A search may mark a node when it lists it, or only when it takes it from the list.
        let done = own.iter().copied().filter(|set| !is_list(set));
        let unions = Vec::from_iter(done.flat_map(|done| waiting.iter().map(move |&listed| vec![done, listed])));
        for parts in own.iter().map(|&set| vec![set]).chain(unions) {
            let is_in = |element: Term| Term::any(parts.iter().map(|&set| holds(scene, element, set)));
            let cost = 90 + 20 * parts.len() as u32;
            for relation in edges(scene).into_iter().filter(|&it| sort_of(it) == sort_of(parts[0])) {
                let (from, to) = (hole(0, sort_of(relation)), hole(1, sort_of(relation)));
                match relation.view() {
                    (Op::Graph, &[rows]) if rows.sort() == Sort::IntRows(2) => {
                        let next = rows.select(from).select(to);
                        list.within(scene.in_range(next), is_in(next), cost, 3);
                    }
                    _ => list.within(pair(from, to, relation) & scene.in_range(is_in(to)), is_in(to), cost, 3),
                }
            }
            let members = elements.iter().filter(|&&it| fits(it, parts[0]) && parts.len() > 1);
            members.for_each(|&element| list.add(is_in(element), cost, 0));
        }
        links(list, &elements);
    }
}

/// The relations whose edges a search may follow.
fn edges(scene: &Scene) -> Vec<Term> {
    let own = scene.containers.iter().filter(|&&it| !scene.changes(it)).filter_map(|&it| match it.sort() {
        Sort::IntRows(2) => Some(Term::apply(Op::Graph, &[it])),
        Sort::Rel => Some(it).filter(|&it| !is_set(it)),
        _ => None,
    });
    distinct(relations(scene).into_iter().chain(own))
}

/// That one element is the successor of another, and that a change of the links leaves the components as they were.
fn links(list: &mut List, elements: &[Term]) {
    let scene = list.scene;
    for relation in relations(scene) {
        let elements = Vec::from_iter(elements.iter().copied().filter(|&it| fits(it, relation)));
        let before = scene.with_entry_containers(relation);
        let components = |links: Term| (links | links.t()).star();
        for (&from, &to) in elements.iter().flat_map(|from| elements.iter().map(move |to| (from, to))) {
            let claim = match relation.view() {
                (Op::Graph, &[links]) if links.sort() == Sort::IntArray => links.select(from).equals(to),
                _ => pair(from, to, relation),
            };
            list.add(claim, 140, 1);
            if before != relation && from != to && scene.changes(from) && scene.changes(to) {
                let joined = relation | (point(from) * point(to).t());
                let wholes = scene.goals.iter().filter_map(|(goal, _)| match goal.view() {
                    (Op::Eq, &[a, b] | &[b, a])
                        if a.sort() == Sort::Rel && !is_set(a) && !scene.changes(a) && scene.changes(b) =>
                    {
                        Some(a)
                    }
                    _ => None,
                });
                for whole in distinct(wholes.chain([components(before)])) {
                    list.add(whole.equals(components(joined)), 118, 0);
                }
            }
        }
    }
}
