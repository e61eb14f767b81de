//! The few statements about closures that a union or a find needs. They are not tried on samples first.

use std::collections::BTreeSet;

use super::{Conjecture, MOST_CHANGES, Source, no_cycle, within};
use crate::kernel::logic::{Fo, Symbol};
use crate::kernel::{Closure, Relation};
use crate::prover::search::material::{changed_edges, singled_out, tables};
use crate::prover::search::sizes::add;

/// Closures that read the same tables and were written at the same places. They mostly have the same components, and
/// the first stands for them all.
struct Group<'a> {
    tables: BTreeSet<Symbol>,
    places: Vec<Fo>,
    members: Vec<&'a Closure>,
}

impl Source<'_> {
    pub(super) fn kin(&self, mut closures: Vec<Closure>) -> Vec<Conjecture> {
        let tables = |closure: &Closure| tables(self.theory, closure);
        closures.retain(|it| it.is_opaque() && tables(it).into_iter().all(|table| self.is_in_focus(Some(table))));
        closures.sort_by_key(|closure| closure.step().body.size());
        let mut found = Vec::from_iter(closures.iter().filter(|it| !it.is_symmetric()).map(no_cycle));
        let mut states = Vec::new();
        closures.iter().for_each(|closure| add(&mut states, tables(closure)));
        for state in states {
            let own = Vec::from_iter(closures.iter().filter(|it| tables(it) == state).cloned());
            found.extend(Source { focus: None, ..*self }.edits(&own));
        }
        found
    }

    fn groups<'c>(&self, closures: &'c [Closure]) -> Vec<Group<'c>> {
        let mut groups: Vec<Group> = Vec::new();
        for closure in closures {
            let (tables, places) = (tables(self.theory, closure), singled_out(self.theory, [closure.step().clone()]));
            let is_its = |group: &&mut Group| {
                (&group.tables, &group.places, group.members[0].sort()) == (&tables, &places, closure.sort())
            };
            match groups.iter_mut().find(is_its) {
                Some(group) => group.members.push(closure),
                None => groups.push(Group { tables, places, members: vec![closure] }),
            }
        }
        groups
    }

    pub(super) fn components(&self, mut closures: Vec<Closure>) -> Vec<Conjecture> {
        closures.retain(|it| it.is_opaque() && (it.is_functional() || it.is_symmetric()));
        closures.sort_by_key(|it| !it.is_functional());
        let (groups, mut found) = (self.groups(&closures), Vec::new());
        for Group { members, .. } in &groups {
            found.extend(members[1..].iter().flat_map(|it| [keeps(members[0], it), keeps(it, members[0])]).flatten());
        }
        let is_wanted =
            |group: &Group| group.members.iter().flat_map(|it| it.symbols()).any(|it| self.is_in_focus(Some(it)));
        let mut pairs = Vec::from_iter(groups.iter().flat_map(|x| groups.iter().map(move |y| (x, y))));
        pairs.retain(|(x, y)| match x.tables == y.tables {
            true => x.places != y.places && (is_wanted(x) || is_wanted(y)),
            false => !x.places.is_empty() && !y.places.is_empty() && is_wanted(x) && is_wanted(y),
        });
        pairs.sort_by_key(|(x, y)| (x.tables != y.tables, x.places.len()));
        for (x, y) in pairs {
            let (closure, other) = (x.members[0], y.members[0]);
            let Some(whole) = keeps(closure, other) else { continue };
            let mut unless = Some(whole.rule.conclusion().clone());
            found.push(whole);
            if x.tables == y.tables && y.places.is_empty() && closure.is_functional() && other.is_functional() {
                let edges = changed_edges(self.theory, closure, other).into_iter().take(MOST_CHANGES);
                for join in edges.filter_map(|(u, v)| joins(closure, other, &u, &v)) {
                    let stronger = unless.replace(join.rule.conclusion().clone());
                    found.push(Conjecture { unless: stronger, ..join });
                }
            }
        }
        found
    }
}

/// That two nodes have the same class, or else the same end.
fn together(closure: &Closure) -> Relation {
    match closure.is_symmetric() {
        true => closure.reach().clone(),
        false => Relation::new(closure.sort(), |a, b| closure.end(a).equals(&closure.end(b))),
    }
}

fn keeps(closure: &Closure, other: &Closure) -> Option<Conjecture> {
    within(closure, &together(other), "a closure keeps to the components of another")
}

/// The same, once the components of `u` and `v` are taken for one.
fn joins(closure: &Closure, other: &Closure, u: &Fo, v: &Fo) -> Option<Conjecture> {
    let moved = |a: &Fo| together(other).at(a, u).ite(other.end(v), other.end(a));
    within(closure, &Relation::new(other.sort(), |a, b| moved(a).equals(&moved(b))), "an edge joins two components")
}
