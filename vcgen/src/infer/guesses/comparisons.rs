//! Guesses that compare two things: variables, entries, and entries with variables.

use super::{List, Origin, code, guards, quantities};
use crate::infer::scene::Scene;
use crate::infer::terms::{Linear, atoms, distinct, hole, swap, type_of};
use crate::ir::{Op, Sort, Term, Type};

pub fn guess(list: &mut List, scalars: &[Term], tier: usize) {
    let scene = list.scene;
    let one = Term::int(1);
    for (&a, &b) in pairs(scalars).filter(|(a, b)| scene.changes(**a) || scene.changes(**b)) {
        let cost = if is_kin(scene, a, b) { 95 } else { 150 };
        if cost > 100 && !scene.is_alike(a, b) {
            continue;
        }
        list.of(if cost < 100 { Origin::Comparison } else { Origin::Stray });
        match tier {
            0 => {
                [(a.below(b), cost), (a.at_most(b), cost + 5)].into_iter().for_each(|(it, cost)| list.add(it, cost, 0))
            }
            1 => {
                list.add(a.at_most(b + one), cost + 30, 0);
                [a.below(b), a.at_most(b)].into_iter().for_each(|claim| list.add(claim, cost + 40, 1));
            }
            _ => [a.equals(b), !a.equals(b), a.at_most(b + one)].into_iter().for_each(|it| list.add(it, cost + 60, 1)),
        }
    }
    list.of(Origin::Comparison);
    if tier == 0 {
        return scene.flags.iter().for_each(|&flag| [flag, !flag].into_iter().for_each(|it| list.add(it, 130, 1)));
    }
    let reads = quantities::reads(scene);
    let entries = entries(scene);
    let at = hole(0, Sort::Int);
    if tier == 1 {
        for &read in &reads {
            let others = reads.iter().chain(scalars).filter(|&&other| other != read && scene.is_alike(read, other));
            others.for_each(|&other| compare(list, read, other, 178, 1));
        }
        for &entry in &entries {
            let constants = constants(scene, entry).into_iter();
            for other in scalars
                .iter()
                .chain(&reads)
                .copied()
                .chain([at])
                .filter(|&it| scene.is_alike(entry, it))
                .chain(constants)
            {
                compare(list, entry, other, if *other.op() == Op::Select { 150 } else { 145 }, 2);
            }
            let others = entries.iter().filter(|&&other| other < entry && scene.is_alike(entry, other));
            others.for_each(|&other| compare(list, entry, other, 160, 2));
        }
        for flags in scene.containers.iter().filter(|it| it.sort() == Sort::BoolArray) {
            let (now, before) = (flags.select(at), scene.at_entry(*flags).select(at));
            [now.implies(before), before.implies(now)].into_iter().for_each(|claim| list.add(claim, 150, 1));
        }
        return;
    }
    let second = hole(1, Sort::Int);
    for (&a, &b) in
        entries.iter().flat_map(|a| entries.iter().map(move |b| (a, b))).filter(|(a, b)| scene.is_alike(**a, **b))
    {
        let b = swap(b, &[(at, second)]);
        let domain = scene.in_range(a.equals(b))
            & if a.args().first() == b.args().first() { at.below(second) } else { Term::bool(true) };
        for (claim, cost) in [(a.below(b), 150), (a.at_most(b), 155), (b.at_most(a), 165), (!a.equals(b), 170)] {
            list.within(domain, claim, cost, 2);
        }
    }
    for &entry in entries.iter().filter(|it| *it.op() == Op::Select) {
        for subject in guards::subjects(scene, at) {
            let relatives =
                scene.cursors.iter().filter(|it| it.sort() == Sort::Int).map(|&it| swap(subject, &[(at, it)]));
            relatives.for_each(|index| compare(list, entry, swap(entry, &[(at, index)]), 150, 2));
        }
        // An entry that is an index of another array.
        for &other in entries.iter().filter(|it| *it.op() == Op::Select && type_of(entry).is_some_and(is_index_type)) {
            let through = swap(other, &[(at, entry)]);
            let sides = constants(scene, other)
                .into_iter()
                .chain([at, other])
                .chain(scalars.iter().copied().filter(|&it| scene.is_alike(other, it)));
            sides.for_each(|side| compare(list, through, side, 175, 2));
        }
    }
    for &rows in scene.containers.iter().filter(|it| it.sort() == Sort::IntRows(2)) {
        let cell = rows.select(at).select(second);
        let sides =
            constants(scene, cell).into_iter().chain(scalars.iter().copied().filter(|&it| scene.is_alike(cell, it)));
        sides.for_each(|side| compare(list, cell, side, 160, 2));
        for &entry in entries.iter().filter(|_| type_of(cell).is_some_and(is_index_type)) {
            let next = swap(entry, &[(at, cell)]);
            let sides = constants(scene, entry).into_iter().chain([entry, entry + one]);
            sides.for_each(|side| compare(list, next, side, 150, 3));
        }
    }
}

fn pairs(terms: &[Term]) -> impl Iterator<Item = (&Term, &Term)> {
    terms.iter().flat_map(move |a| terms.iter().map(move |b| (a, b))).filter(|(a, b)| a != b)
}

/// Whether the code or the contract compares them, or one starts as the other.
fn is_kin(scene: &Scene, a: Term, b: Term) -> bool {
    let claims = scene.text.tests.iter().chain(&scene.text.facts).chain(scene.goals.iter().map(|goal| &goal.0));
    let atoms = claims.flat_map(|&claim| atoms(claim)).filter(|atom| matches!(atom.op(), Op::Eq | Op::Le));
    let mut sums =
        atoms.map(Term::args).filter(|sides| sides[0].sort() == Sort::Int).map(|sides| Linear::of(sides[0] - sides[1]));
    let is_in = |sum: &Linear, term: Term| {
        let now = scene
            .successors
            .iter()
            .find(|(old, _)| old.sort().is_array() && old.length() == term)
            .map(|it| it.1.length());
        sum.0.contains_key(&term) || now.is_some_and(|now| sum.0.contains_key(&now))
    };
    scene.at_entry(a) == b || scene.at_entry(b) == a || sums.any(|sum| is_in(&sum, a) && is_in(&sum, b))
}

/// The integers that the arrays hold at the first hole, as they are and as they were.
pub fn entries(scene: &Scene) -> Vec<Term> {
    let forms = scene.containers.iter().flat_map(|&it| [it, scene.at_entry(it)]).filter(|it| it.depth() < 3);
    let entries = distinct(forms).into_iter().filter_map(|it| code::entries(it).first().copied());
    entries.filter(|entry| entry.sort() == Sort::Int).take(7).collect()
}

fn is_index_type(ty: Type) -> bool {
    matches!(ty, Type::Int(crate::ir::IntType::Unsigned(32 | 64) | crate::ir::IntType::Unbounded))
}

/// The constants that an array is given or compared with.
fn constants(scene: &Scene, entry: Term) -> Vec<Term> {
    let root = |term: Term| std::iter::successors(Some(term), |it| it.args().first().copied()).last();
    let is_same = |term: Term| *term.op() == *entry.op() && root(term) == root(entry);
    let written = scene.text.writes.iter().chain(&scene.text.pushes).filter(|it| is_same(it.place)).map(|it| it.value);
    let parts = Term::subterms(scene.code().into_iter().chain(scene.contract()));
    let compared =
        parts.iter().filter(|it| matches!(it.op(), Op::Eq | Op::Le) && it.args().iter().any(|&side| is_same(side)));
    let all = written.chain(compared.flat_map(|it| it.args()).copied()).chain([Term::int(0)]);
    distinct(all.filter(|it| it.as_int().is_some()))
}

fn compare(list: &mut List, a: Term, b: Term, cost: u32, guards: u8) {
    let domain = list.scene.in_range(a.equals(b));
    for (claim, more) in
        [(a.equals(b), 0), (a.below(b), 6), (b.below(a), 6), (a.at_most(b), 10), (b.at_most(a), 10), (!a.equals(b), 25)]
    {
        list.within(domain, claim, cost + more, guards);
    }
}
