//! What the code does from the head of a loop on, over the variables as they are there.
//!
//! This is only a source of guesses, so it is not exact: an array keeps its name when it is written, and so does a
//! variable that is forgotten.

use std::collections::{BTreeMap, BTreeSet};

use super::terms::{distinct, open};
use crate::ir::{Function, Label, Loop, Op, SiteId, Sort, Stmt, Term, Type, Var, loops};
use crate::obligation::Kind;

const MOST_PATHS: usize = 12;
const MOST_STEPS: usize = 4000;
/// A value that is nested more deeply than this is known by its variable.
const DEEPEST: u32 = 14;

/// An assignment to a variable or to an entry, and the outcomes of the tests on the way to it.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Change {
    pub place: Term,
    pub value: Term,
    pub tests: Vec<Term>,
}

#[derive(Default)]
pub struct Text {
    /// Of a round, inner loops included.
    pub tests: Vec<Term>,
    /// The outcomes of the tests on each way through a round that does not leave the loop.
    pub ways: Vec<Vec<Term>>,
    pub writes: Vec<Change>,
    /// The entry is the first that the list lacks.
    pub pushes: Vec<Change>,
    pub updates: Vec<Change>,
    /// What a round assumes, and what it checks so as not to panic.
    pub facts: Vec<Term>,
    /// The claims that lie ahead.
    pub goals: Vec<(Term, SiteId)>,
}

#[derive(Clone, Default, PartialEq)]
struct Path {
    values: BTreeMap<Var, Term>,
    tests: Vec<Term>,
}

impl Path {
    fn value(&self, term: Term) -> Term {
        open(term).substitute(|var| self.values.get(&var).copied())
    }
}

struct Walk<'a> {
    own: &'a Loop,
    aliases: &'a BTreeMap<Var, Term>,
    text: Text,
    /// Within the loop, the variables with a name that it changes.
    carried: Option<Vec<Var>>,
    exits: Vec<(Label, Path)>,
    steps: usize,
}

impl Text {
    pub fn of(function: &Function, own: &Loop, aliases: &BTreeMap<Var, Term>) -> Self {
        let mut walk = Walk { own, aliases, text: Self::default(), carried: None, exits: Vec::new(), steps: 0 };
        walk.block(&function.body, Vec::new());
        let Self { tests, ways, writes, pushes, updates, facts, goals } = walk.text;
        let [writes, pushes, updates] = [writes, pushes, updates].map(distinct);
        let (tests, ways, facts, goals) = (distinct(tests), distinct(ways), distinct(facts), distinct(goals));
        Self { tests, ways, writes, pushes, updates, facts, goals }
    }
}

impl Walk<'_> {
    fn block(&mut self, body: &[Stmt], paths: Vec<Path>) -> Vec<Path> {
        body.iter().fold(paths, |mut paths, stmt| {
            paths.truncate(if self.steps > MOST_STEPS { 0 } else { MOST_PATHS });
            self.steps += paths.len();
            self.step(stmt, paths)
        })
    }

    fn step(&mut self, stmt: &Stmt, mut paths: Vec<Path>) -> Vec<Path> {
        let is_inside = self.carried.is_some();
        match stmt {
            Stmt::Assign(var, term) => paths.iter_mut().for_each(|path| self.assign(path, *var, *term)),
            Stmt::Havoc(var) | Stmt::Scramble(var) => paths.iter_mut().for_each(|path| _ = path.values.remove(var)),
            Stmt::Assume(fact) if is_inside => self.text.facts.extend(paths.iter().map(|path| path.value(*fact))),
            Stmt::Assume(_) => {}
            Stmt::Check(clauses, _) => {
                for (path, (kind, clause)) in paths.iter().flat_map(|path| clauses.iter().map(move |it| (path, it))) {
                    if !matches!(kind, Kind::Overflow | Kind::IndexInBounds | Kind::DivisionByZero | Kind::Unwrap) {
                        self.text.goals.push((path.value(clause.term), clause.site));
                    } else if is_inside {
                        self.text.facts.push(path.value(clause.term));
                    }
                }
            }
            Stmt::If(_, then, otherwise) if then.is_empty() && otherwise.is_empty() => {}
            Stmt::If(test, then, otherwise) => {
                let (mut taken, mut others) = (Vec::new(), Vec::new());
                for path in paths {
                    let test = path.value(*test);
                    self.text.tests.extend(is_inside.then_some(test));
                    for (outcome, side) in [(test, &mut taken), (!test, &mut others)] {
                        let tests = [&path.tests[..], &[outcome][..usize::from(is_inside)]].concat();
                        let is_possible = outcome.as_bool() != Some(false) && !path.tests.contains(&!outcome);
                        side.extend(is_possible.then(|| Path { tests, ..path.clone() }));
                    }
                }
                paths = self.block(then, taken);
                paths.extend(self.block(otherwise, others));
                paths.dedup();
            }
            Stmt::Block(label, body) => {
                paths = self.block(body, paths);
                paths.extend(self.exits.extract_if(.., |(target, _)| target == label).map(|(_, path)| path));
            }
            Stmt::Exit(label) => self.exits.extend(paths.drain(..).map(|path| (*label, path))),
            Stmt::Loop(repeat) => self.repeat(repeat, std::mem::take(&mut paths)),
        }
        paths
    }

    fn repeat(&mut self, repeat: &Loop, mut paths: Vec<Path>) {
        let (is_own, carried) = (std::ptr::eq(repeat, self.own), repeat.carried());
        if is_own {
            let values = self.aliases.clone();
            (paths, self.carried) = (
                vec![Path { values, tests: Vec::new() }],
                Some(named(repeat).into_iter().filter(|var| carried.contains_key(var)).collect()),
            );
        }
        for path in &mut paths {
            path.values.retain(|var, _| !carried.contains_key(var));
            self.text.goals.extend(repeat.invariants.iter().map(|clause| (path.value(clause.term), clause.site)));
        }
        let ends = self.block(&repeat.body, paths);
        if self.carried.is_some() {
            self.text.ways.extend(ends.into_iter().map(|path| path.tests));
        }
        if is_own {
            self.carried = None;
        }
    }

    fn assign(&mut self, path: &mut Path, var: Var, term: Term) {
        let (value, own) = (path.value(term), Term::var(var));
        let is_carried = self.carried.as_ref().is_some_and(|carried| carried.contains(&var));
        let is_scalar = matches!(var.ty, Type::Bool | Type::Int(_) | Type::Point);
        let is_edit = !is_scalar && (is_carried || matches!(value.op(), Op::Store | Op::Resize | Op::Union));
        if is_carried && !self.edits(own, value, &path.tests) {
            self.text.updates.push(Change { place: own, value, tests: path.tests.clone() });
        }
        if is_edit && Term::free_vars([term]).contains(&var) {
            return;
        }
        if value.depth() > DEEPEST || is_edit && is_carried {
            path.values.remove(&var);
        } else {
            path.values.insert(var, value);
        }
    }

    /// Notes the entries in which `value` differs from `whole`, if it is made from that.
    fn edits(&mut self, whole: Term, value: Term, tests: &[Term]) -> bool {
        let change = |place, value| Change { place, value, tests: tests.to_vec() };
        match value.view() {
            (Op::Resize, &[array, _]) => match array.view() {
                (Op::Store, &[_, index, entry]) if index == whole.length() => {
                    self.text.pushes.push(change(whole.select(index), entry));
                }
                _ => return whole.length() == value.length() && self.edits(whole, array, tests),
            },
            (Op::Store, &[array, index, entry]) => {
                self.edits(whole, array, tests);
                if !entry.sort().is_array() || !self.edits(whole.select(index), entry, tests) {
                    self.text.writes.push(change(whole.select(index), entry));
                }
            }
            (Op::Union, &[row, rest]) if whole.sort() == Sort::Rel => match (row.view(), rest.view()) {
                ((Op::Inter, &[index, entry]), (Op::Inter, &[others, array])) if others == !index => {
                    self.edits(whole, array, tests);
                    self.text.writes.push(change(whole.read(index), entry.t()));
                }
                _ => return false,
            },
            _ => return false,
        }
        true
    }
}

/// The variables that a loop has a name for, and those of the loops inside it that are no arrays.
fn named(repeat: &Loop) -> BTreeSet<Var> {
    let of = |repeat: &Loop| Term::free_vars(repeat.scope.iter().flat_map(|binding| binding.layout.terms()));
    of(repeat).into_iter().chain(loops(&repeat.body).flat_map(of).filter(|var| !var.ty.sort().is_array())).collect()
}
