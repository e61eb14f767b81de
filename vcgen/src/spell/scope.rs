//! What a formula at the head of each loop can name, with the names that have to be made up for it.

use std::collections::{BTreeMap, BTreeSet};

use super::logic::literals;
use super::places::{Place, Root};
use super::speller::{Speller, loosest, plain};
use super::text::{self, Text};
use super::words::Words;
use super::{LoopAnnotations, Surroundings};
use crate::ir::{Additions, Binding, Function, Head, IntType, Layout, Op, Sort, Term, Type, Var};

/// Variables from here on stand for made-up names.
const FIRST_GHOST: u32 = Var::FIRST_BOUND / 8 * 5;

pub struct Scopes<'a> {
    function: &'a Function,
    additions: &'a Additions,
    around: &'a Surroundings,
    words: Words,
    pub heads: Vec<Head<'a>>,
    /// For each loop. The loops inside it see them too.
    ghosts: Vec<Ghosts>,
    variables: u32,
}

#[derive(Default)]
struct Ghosts {
    snapshots: Vec<(Root, String)>,
    /// The name of the position, or of the number of items taken, unless the source has one.
    position: Option<Root>,
    equals: BTreeMap<Var, Term>,
}

fn root(name: &str, layout: Layout) -> Root {
    Root::new(name, Place { text: Text::name(name), layout })
}

impl<'a> Scopes<'a> {
    pub fn new(function: &'a Function, additions: &'a Additions, around: &'a Surroundings) -> Self {
        let (words, heads) = (Words::of(function, around), function.heads());
        let mut scopes = Self { function, additions, around, words, heads, ghosts: Vec::new(), variables: FIRST_GHOST };
        for at in 0..scopes.heads.len() {
            scopes.ghosts.push(Ghosts::default());
            scopes.name_snapshots(at);
            scopes.name_position(at);
        }
        scopes
    }

    /// A loop and those around it, from the outermost.
    fn nest(&self, at: usize) -> Vec<usize> {
        let mut nest = Vec::from_iter(std::iter::successors(Some(at), |&inner| self.heads[inner].parent));
        nest.reverse();
        nest
    }

    /// At the head of a loop, or at entry.
    pub fn at(&self, head: Option<usize>) -> Speller<'_> {
        let Some(at) = head.filter(|&at| at < self.heads.len()) else {
            let mut speller = Speller::new(self.function, self.around, &self.words);
            speller.roots.extend(self.function.inputs.iter().map(|(input, _)| root(&input.name, input.layout.clone())));
            return speller;
        };
        let Head { repeat, aliases, .. } = &self.heads[at];
        let mut speller = self.seeing(&repeat.scope, aliases, &self.nest(at));
        let added = self.additions.loops.get(&at).into_iter().flat_map(|added| &added.invariants);
        let known = repeat.invariants.iter().chain(&self.function.requires).map(|clause| &clause.term);
        speller.facts.extend(known.chain(added).chain(&repeat.given).flat_map(|&fact| literals(plain(fact))));
        for fact in self.nest(at).into_iter().flat_map(|outer| &self.heads[outer].repeat.given) {
            for literal in literals(plain(*fact)) {
                // A position lies within its range, or is the start of an empty one.
                let (Op::Or, &[within, is_start]) = literal.view() else {
                    // Only what is said of the position of an outer loop lasts through its round.
                    speller.facts.extend(Some(literal).filter(|&it| self.is_of_position(at, it)));
                    continue;
                };
                if let ((Op::Le, &[a, b]), (Op::Eq, &[position, start])) = (within.view(), is_start.view())
                    && let Some(var) = position.as_var().filter(|_| self.is_of_position(at, literal))
                    && speller.is_at_most(a.replace(var, start), b.replace(var, start))
                {
                    speller.facts.push(within);
                }
            }
        }
        speller
    }

    fn is_of_position(&self, at: usize, fact: Term) -> bool {
        let mut positions = self.nest(at).into_iter().filter_map(|outer| self.heads[outer].repeat.step);
        positions.any(|(var, _)| Term::free_vars([fact]).contains(&var))
    }

    /// With these variables, and the made-up names of these loops.
    fn seeing(&self, scope: &[Binding], aliases: &BTreeMap<Var, Term>, loops: &[usize]) -> Speller<'_> {
        let mut speller = Speller::new(self.function, self.around, &self.words);
        let aliases = BTreeMap::from_iter(aliases.iter().map(|(&var, &value)| (var, plain(value))));
        let own = |binding: &Binding| root(&binding.name, binding.layout.map(&mut plain));
        let aliased = |root: &Root| {
            let layout = root.place.layout.map(&mut |leaf| leaf.substitute(|var| aliases.get(&var).copied()));
            Root::new(&root.name, Place { text: root.place.text.clone(), layout })
        };
        let (mut ghosts, mut ghost_values) = (Vec::new(), BTreeMap::new());
        for Ghosts { snapshots, position, equals } in loops.iter().map(|&at| &self.ghosts[at]) {
            ghosts.extend(snapshots.iter().map(|(root, _)| root).chain(position).cloned());
            ghost_values.extend(equals);
        }
        let olds = self.function.inputs.iter().map(|(input, _)| {
            let text = Text::call("old", &[Text::name(&input.name)]);
            Root::new(&input.name, Place { text, layout: input.layout.clone() })
        });
        let named = Vec::from_iter(scope.iter().rev().map(own));
        speller.roots.extend(ghosts.iter().map(aliased).chain(ghosts.clone()).chain(olds));
        speller.roots.extend(named.iter().map(aliased).chain(named.clone()));
        for root in named.iter().map(aliased) {
            if let Layout::Leaf(value, Type::Int(IntType::Unsigned(_))) = root.place.layout {
                speller.facts.push(Term::int(0).at_most(value));
            }
        }
        let settled = |mut value: Term| {
            for _ in 0..=loops.len() {
                value = value.substitute(|var| aliases.get(&var).or(ghost_values.get(&var).copied()).copied());
            }
            value
        };
        let all = ghost_values.iter().map(|(&&var, &&value)| (var, value)).chain(aliases.clone());
        speller.equals = all.map(|(var, value)| (var, settled(value))).collect();
        speller
    }

    /// A name that hides nothing, and that nothing in the loop hides.
    fn fresh(&self, at: usize, wishes: &[&str]) -> String {
        let scopes = self.heads.iter().flat_map(|head| &head.repeat.scope).map(|binding| binding.name.as_str());
        // A snapshot lasts to the end of the block around its loop.
        let snapshots = self.ghosts.iter().flat_map(|ghosts| &ghosts.snapshots).map(|(root, _)| root);
        let positions = self.nest(at).into_iter().filter_map(|outer| self.ghosts[outer].position.as_ref());
        let ghosts = snapshots.chain(positions).map(|root| root.name.as_str());
        let taken = BTreeSet::from_iter(scopes.chain(ghosts));
        text::fresh(wishes, |name| taken.contains(name) || self.around.identifiers.contains(name))
    }

    fn variable(&mut self, ty: Type) -> Var {
        self.variables += 1;
        Var { id: self.variables, ty }
    }

    fn name_position(&mut self, at: usize) {
        let Head { repeat, aliases, .. } = &self.heads[at];
        let (Some((position, _)), Some(taken)) = (repeat.step, repeat.taken) else { return };
        let (own, taken) = (Term::var(position), plain(taken.substitute(|var| aliases.get(&var).copied())));
        if repeat.scope.iter().any(|binding| binding.layout.terms() == [own]) {
            return;
        } else if position.ty.sort() == Sort::Rel {
            let name = self.fresh(at, &["h", "rest", "unvisited"]);
            self.ghosts[at].position = Some(root(&name, Layout::Leaf(own, position.ty)));
            return;
        }
        let written = self.around.indices.get(&at).cloned();
        let name = written.unwrap_or_else(|| self.fresh(at, &["i", "j", "k", "done"]));
        let count = self.variable(Type::Int(IntType::Unsigned(128)));
        let inverse = match taken.view() {
            (Op::Sub, &[it, low]) if it == own => Some(Term::var(count) + low),
            (Op::Sub, &[last, it]) if it == own => Some(last - Term::var(count)),
            _ => None,
        };
        let value = if inverse.is_some() { Term::var(count) } else { taken };
        self.ghosts[at].equals.extend(inverse.map(|inverse| (position, inverse)));
        self.ghosts[at].position = Some(root(&name, Layout::Leaf(value, Type::INDEX)));
    }

    /// Those that were inferred, and one for each variable without a name whose value is lost once the loop begins.
    fn name_snapshots(&mut self, at: usize) {
        let Head { repeat, before, aliases, .. } = &self.heads[at];
        let carried = repeat.carried();
        let is_counter = |it: &&Binding| repeat.step.is_some_and(|(var, _)| it.layout.terms() == [Term::var(var)]);
        let scope = Vec::from_iter(repeat.scope.iter().filter(|it| !is_counter(it)).cloned());
        let named = Term::free_vars(scope.iter().flat_map(|binding| binding.layout.terms()));
        let is_lost = |var: &Var| !carried.contains_key(var) && !aliases.contains_key(var) && !named.contains(var);
        let added = self.additions.loops.get(&at).into_iter().flat_map(|added| added.snapshots.iter().copied());
        let lost = before.iter().filter(|(var, _)| is_lost(var)).map(|(&var, &value)| (var, value));
        let wanted = Vec::from_iter(added.chain(lost).map(|(var, value)| (var, plain(value))));
        let (before, nest) = (before.clone(), self.nest(at));
        let mut speller = self.seeing(&scope, &before, &nest[..nest.len() - 1]);
        let mut found: Vec<(Place, Vec<(Var, Term)>)> = Vec::new();
        let mut equals = BTreeMap::new();
        for (var, value) in wanted {
            let is_steady = |read: &Var| !carried.contains_key(read) && !is_lost(read);
            if Term::free_vars([value]).iter().all(is_steady) {
                equals.insert(var, value);
                continue;
            }
            let place = speller.place(value).ok().flatten().or_else(|| {
                let text = speller.finish(|it| it.forced(value)).ok()?;
                Some(Place { text: Text::atom(text), layout: Layout::Leaf(value, var.ty) })
            });
            let Some(place) = place else { continue };
            match found.iter_mut().find(|(known, _)| known.text == place.text) {
                Some((_, copies)) => copies.push((var, value)),
                None => found.push((place, vec![(var, value)])),
            }
        }
        for (Place { text, layout }, copies) in found {
            let copy = |leaf: Term| copies.iter().find(|(_, value)| *value == leaf).map(|&(var, _)| var);
            let twins = copies.iter().filter_map(|&(var, value)| Some((var, copy(value).filter(|&it| it != var)?)));
            equals.extend(twins.map(|(var, first)| (var, Term::var(first))));
            let layout = layout.map(&mut |leaf| Term::var(copy(leaf).unwrap_or_else(|| self.variable(loosest(leaf)))));
            let text = text.to_string();
            let is_path = text.chars().all(|c| c.is_alphanumeric() || "_.".contains(c));
            let last = text.rsplit('.').find(|part| !part.starts_with(|c: char| c.is_ascii_digit()));
            let name =
                self.fresh(at, &[&last.filter(|_| is_path).map_or("start".to_owned(), |it| format!("{it}_start"))]);
            self.ghosts[at].snapshots.push((root(&name, layout), text));
        }
        self.ghosts[at].equals = equals;
    }

    /// Declares those of the made-up names that are read.
    pub fn declare(&self, loops: &mut BTreeMap<usize, LoopAnnotations>) {
        for (at, Ghosts { snapshots, position, .. }) in self.ghosts.iter().enumerate().rev() {
            let inside = loops.iter().filter(|&(&inner, _)| self.nest(inner).contains(&at)).map(|(_, own)| own);
            let texts = inside.flat_map(|own| {
                own.snapshots.iter().map(|(_, value)| value).chain(&own.invariants).chain(&own.variant)
            });
            let read = BTreeSet::from_iter(texts.flat_map(|text| text::names(text)).map(str::to_owned));
            let Some(own) = loops.get_mut(&at) else { continue };
            let snapshots = snapshots.iter().filter(|(root, _)| read.contains(&root.name));
            own.snapshots = snapshots.map(|(root, value)| (root.name.clone(), value.clone())).collect();
            let is_new = |root: &&Root| read.contains(&root.name) && !self.around.indices.contains_key(&at);
            if let Some(root) = position.as_ref().filter(is_new) {
                let is_set = root.leaves.iter().any(|leaf| leaf.sort() == Sort::Rel);
                *if is_set { &mut own.remaining } else { &mut own.index } = Some(root.name.clone());
            }
        }
    }
}
