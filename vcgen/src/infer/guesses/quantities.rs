//! The integers that equations, bounds and variants may speak of.

use super::{code, contract, mutants};
use crate::infer::scene::Scene;
use crate::infer::terms::{self, distinct, hole, is_whole, sum, swap, tidy};
use crate::infer::text::Change;
use crate::ir::{Op, Sort, Term, Type, Write, mentions};

const MOST_SCALARS: usize = 14;
const MOST_AGGREGATES: usize = 30;

/// Variables and lengths, those that change first.
pub fn scalars(scene: &Scene) -> Vec<Term> {
    let arrays = scene.containers.iter().filter(|it| it.sort().is_array());
    let arrays = arrays.filter(|it| it.as_var().is_none_or(|var| !scene.keyed.contains_key(&var)));
    // An array that keeps its length goes by the name that it had first.
    let length = |&array: &Term| {
        let old = scene.successors.iter().find(|(_, now)| *now == array).map(|(old, _)| old.length());
        old.filter(|_| !scene.changes(array.length())).unwrap_or(array.length())
    };
    // An entry at a fixed place serves as a variable.
    let cells = Term::subterms(scene.code()).into_iter().filter(
        |it| matches!(it.view(), (Op::Select, [array, at]) if array.as_var().is_some() && at.as_int().is_some()),
    );
    let named = scene
        .cursors
        .iter()
        .copied()
        .chain(cells.filter(|&it| scene.sees(it)))
        .chain(scene.fixed.iter().copied())
        .chain(arrays.map(length));
    let mut found = Vec::from_iter(named.filter(|it| it.sort() == Sort::Int));
    found.sort_by_key(|&it| !scene.changes(it));
    let bounds = scene.text.tests.iter().take(2).flat_map(|&test| terms::atoms(test)).flat_map(|atom| atom.args());
    let bounds = bounds.copied().filter(|&it| it.sort() == Sort::Int && !scene.changes(it) && scene.sees(it));
    let starts = Vec::from_iter(found.iter().map(|&it| scene.at_entry(it)));
    let all = found.into_iter().chain(starts).chain(bounds);
    distinct(all.filter(|it| it.as_int().is_none())).into_iter().take(MOST_SCALARS).collect()
}

/// The entries that a round reads, those next to them, and the last entries of lists.
pub fn reads(scene: &Scene) -> Vec<Term> {
    let parts = Term::subterms(scene.code().into_iter().chain(scene.goals.iter().map(|goal| goal.0)));
    let is_read =
        |it: &Term| *it.op() == Op::Select && it.sort() == Sort::Int && is_whole(*it) && terms::type_of(*it).is_some();
    let own = Vec::from_iter(parts.into_iter().filter(is_read).filter(|&it| scene.sees(it)));
    let own = Vec::from_iter(own.into_iter().filter(|read| read.args()[1] != read.args()[0].length()));
    let back = Vec::from_iter(code::steps(scene).into_iter().map(|(cursor, by)| (cursor, cursor - by)));
    let earlier = own.iter().map(|&read| tidy(swap(read, &back)));
    let lists = scene.containers.iter().filter(|it| it.sort() == Sort::IntArray && scene.changes(it.length()));
    let lasts = lists.map(|&list| list.select(list.length() - Term::int(1)));
    distinct(own.iter().copied().chain(lasts).chain(earlier)).into_iter().take(MOST_SCALARS).collect()
}

/// How many entries still lack what a round writes, and the sizes of sets.
pub fn counts(scene: &Scene, both_ways: bool) -> Vec<Term> {
    let (mut found, at) = (Vec::new(), hole(0, Sort::Int));
    for &container in scene.containers.iter().filter(|&&it| scene.changes(it)) {
        match terms::type_of(container) {
            Some(Type::Set) => found.extend([!container, container].map(|set| Term::apply(Op::Card, &[set]))),
            Some(Type::Rel) => found.extend([!container, container].map(|it| Term::apply(Op::Pairs, &[it]))),
            _ if container.sort() == Sort::BoolArray && (both_ways || !scene.changes(container.length())) => {
                let set = Term::apply(Op::Graph, &[container]);
                let is_cleared =
                    |write: &Change| write.place.args()[0] == container && write.value.as_bool() != Some(true);
                let sets = [
                    Some(Term::apply(Op::Indices, &[container]) - set),
                    Some(set).filter(|_| both_ways || scene.text.writes.iter().any(is_cleared)),
                ];
                found.extend(sets.into_iter().flatten().map(|it| Term::apply(Op::Card, &[it])));
            }
            _ => {}
        }
    }
    for write in scene.text.writes.iter().filter(|it| *it.place.op() == Op::Select && it.place.sort() == Sort::Int) {
        let array = write.place.args()[0];
        let is_kept = array.as_var().is_some_and(|var| scene.carried.get(&var) != Some(&Write::Whole));
        let tests = write.tests.iter().flat_map(|test| test.conjuncts()).filter(|&test| mentions(test, write.place));
        let general = tests.map(|test| swap(test, &[(write.place, array.select(at))]));
        let is_steady =
            |test: &Term| scene.sees(*test) && !scene.changes(swap(*test, &[(array, scene.at_entry(array))]));
        let counted = general.filter(is_steady).filter(|_| is_kept);
        found.extend(counted.map(|test| sum(Term::int(0), array.length(), test.indicator())));
    }
    distinct(found)
}

/// Sums, counts, recursive definitions and other terms that are not linear: of the contract, with cursors in them, and
/// those that the code adds up.
pub fn aggregates(scene: &Scene, tier: usize) -> Vec<Term> {
    let is_apt = |part: &Term| {
        use Op::*;
        let is_apt = matches!(part.op(), Sum | Apply(_) | Card | Pairs | Occurs | Bits(_) | Div | Mod | Ite);
        is_apt && part.sort() == Sort::Int && is_whole(*part)
    };
    let claims = Vec::from_iter(contract::claims(scene).into_iter().map(|claim| claim.term));
    let mut parts = Term::subterms(claims.iter().copied());
    // What a quantifier or a sum says of each index, it may say of the present one.
    let cursors = Vec::from_iter(
        code::steps(scene)
            .into_iter()
            .map(|step| step.0)
            .chain(scene.cursors.iter().copied().filter(|&it| !scene.changes(it))),
    );
    let binders = Vec::from_iter(
        parts
            .iter()
            .copied()
            .filter(|&it| it.op().binder().is_some_and(|var| scene.is_index(Term::var(var))) && is_whole(it)),
    );
    for binder in binders
        .into_iter()
        .filter(|it| Term::subterms([*it]).iter().any(|part| matches!(part.op(), Op::Sum | Op::Apply(_) | Op::Occurs)))
    {
        let instances = cursors.iter().filter(|it| it.sort() == Sort::Int).flat_map(|&it| [it, it - Term::int(1)]);
        let instance = |at: Term| Some(binder.args()[0].replace(binder.op().binder()?, at));
        parts.extend(Term::subterms(instances.filter_map(instance)));
    }
    let written = Vec::from_iter(outermost(distinct(parts.into_iter().filter(is_apt))));
    let mut found = written.clone();
    for level in 0..=tier.max(1) {
        found.extend(written.iter().flat_map(|&part| mutants::of(scene, part, level)).map(|(mutant, _)| mutant));
    }
    if written.iter().any(|it| matches!(it.op(), Op::Sum | Op::Card | Op::Pairs | Op::Occurs)) {
        found.extend(accumulated(scene));
    }
    found.extend(counts(scene, false));
    found.extend(
        Term::subterms(scene.code())
            .into_iter()
            .filter(|it| matches!(it.op(), Op::Div | Op::Mod))
            .filter(|it| it.args()[1].as_int().is_some()),
    );
    let is_total = |it: &Term| it.sort() == Sort::Int && it.as_int().is_none() && scene.sees(*it);
    let found = Vec::from_iter(distinct(found).into_iter().filter(is_total).take(MOST_AGGREGATES));
    let starts =
        found.iter().map(|&it| scene.at_entry(it)).filter(|it| !matches!(it.view(), (Op::Sum, [a, b, _]) if a == b));
    distinct(Vec::from_iter(starts).into_iter().chain(found)).into_iter().filter(is_total).collect()
}

/// Without the conditionals and the divisions that only stand inside others.
fn outermost(parts: Vec<Term>) -> impl Iterator<Item = Term> {
    let inner = Term::subterms(parts.iter().flat_map(|part| part.args()).copied());
    parts.into_iter().filter(move |part| !matches!(part.op(), Op::Ite | Op::Div | Op::Mod) || !inner.contains(part))
}

/// For each variable that a round adds something to: the sum of that over the rounds so far.
fn accumulated(scene: &Scene) -> Vec<Term> {
    let (mut found, at) = (Vec::new(), hole(0, Sort::Int));
    let pushes = scene.text.pushes.iter().map(|push| (Term::int(1), &push.tests));
    let updates = scene.text.updates.iter().filter(|it| it.value.sort() == Sort::Int);
    for (gain, tests) in updates.map(|it| (terms::Linear::of(it.value - it.place).term(), &it.tests)).chain(pushes) {
        let is_read = |test: &Term| Term::subterms([*test]).iter().any(|it| matches!(it.op(), Op::Select | Op::Mod));
        let entry = Term::all(tests.iter().copied().filter(is_read)).ite(gain, Term::int(0));
        for (cursor, by) in code::steps(scene).into_iter().filter(|&(cursor, _)| mentions(entry, cursor)) {
            let (general, start) = (scene.with_entry_containers(swap(entry, &[(cursor, at)])), scene.at_entry(cursor));
            if is_read(&general) && !scene.changes(general) {
                let one = Term::int(1);
                found.push(if by == one {
                    sum(start, cursor, general)
                } else {
                    sum(cursor + one, tidy(start + one), general)
                });
            }
        }
    }
    found
}
