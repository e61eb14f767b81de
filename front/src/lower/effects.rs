//! What statements without a loop do, as terms over the variables before them.

use std::collections::{BTreeMap, HashMap};

use tarski_core::ir::{Clause, Label, Op, Stmt, Term, Type, Var};

use crate::stream::Step;

pub(super) struct Effects {
    values: BTreeMap<Var, Term>,
    /// Each holds under the tests on the way to it.
    pub steps: Vec<Step>,
    /// The unknowns that an assumption has given a value.
    solved: HashMap<Term, Term>,
}

#[derive(Clone)]
struct Path {
    guard: Term,
    values: BTreeMap<Var, Term>,
    /// The unknowns that nothing has looked at yet.
    fresh: Vec<(Term, Type)>,
}

struct Run<'u> {
    effects: Effects,
    exits: Vec<(Label, Path)>,
    unknown: &'u mut dyn FnMut(Var) -> Option<Term>,
}

impl Effects {
    /// `unknown` gives the value of a variable that is forgotten. `None` if it gives none, or if there is a loop.
    pub fn of(body: &[Stmt], unknown: &mut dyn FnMut(Var) -> Option<Term>) -> Option<Self> {
        let effects = Self { values: BTreeMap::new(), steps: Vec::new(), solved: HashMap::new() };
        let mut run = Run { effects, exits: Vec::new(), unknown };
        let end = run.all(body, Some(Path { guard: Term::bool(true), values: BTreeMap::new(), fresh: Vec::new() }))?;
        let mut effects = Self { values: end.map(|end| end.values).unwrap_or_default(), ..run.effects };
        effects.steps = effects.steps.iter().map(|step| step.map(&mut |term| effects.settled(term))).collect();
        run.exits.is_empty().then_some(effects)
    }

    /// Of a term after the statements.
    pub fn value(&self, term: Term) -> Term {
        self.settled(term.substitute(|var| self.values.get(&var).copied()))
    }

    fn settled(&self, term: Term) -> Term {
        if self.solved.is_empty() { term } else { term.rewrite(|part| self.solved.get(&part).copied().unwrap_or(part)) }
    }
}

impl Path {
    fn value(&self, term: Term) -> Term {
        term.substitute(|var| self.values.get(&var).copied())
    }

    fn branch(&self, outcome: Term) -> Option<Self> {
        let guard = self.guard & outcome;
        (guard.as_bool() != Some(false)).then(|| Self { guard, values: self.values.clone(), fresh: Vec::new() })
    }
}

/// `test` holds on the first path and not on the second.
fn join(test: Term, first: Option<Path>, second: Option<Path>) -> Option<Path> {
    let (Some(first), Some(mut second)) = (first.clone(), second.clone()) else { return first.or(second) };
    for (var, value) in first.values {
        second.values.entry(var).and_modify(|known| *known = test.ite(value, *known)).or_insert(value);
    }
    Some(Path { guard: first.guard | second.guard, values: second.values, fresh: Vec::new() })
}

impl Run<'_> {
    /// The outer `None` is failure, and the inner one says that no path gets to the end.
    fn all(&mut self, body: &[Stmt], path: Option<Path>) -> Option<Option<Path>> {
        body.iter().try_fold(path, |path, stmt| path.map_or(Some(None), |path| self.step(stmt, path)))
    }

    fn step(&mut self, stmt: &Stmt, mut path: Path) -> Option<Option<Path>> {
        match stmt {
            Stmt::Assign(var, term) => drop(path.values.insert(*var, path.value(*term))),
            Stmt::Havoc(var) | Stmt::Scramble(var) => {
                let (new, old) = ((self.unknown)(*var)?, path.value(Term::var(*var)));
                path.values.insert(*var, new);
                path.fresh.push((new, var.ty));
                if let Stmt::Scramble(_) = stmt {
                    self.assume(&mut path, new.length().equals(old.length()));
                }
            }
            Stmt::Assume(fact) if fact.as_bool() == Some(false) => return Some(None),
            Stmt::Assume(fact) => {
                path.value(*fact).unfold().conjuncts().into_iter().for_each(|it| self.assume(&mut path, it))
            }
            Stmt::Check(clauses, _) => {
                path.fresh.clear();
                let guarded = |it: &Clause| Clause { term: path.guard.implies(path.value(it.term)), ..*it };
                self.effects.steps.extend(clauses.iter().map(|(kind, it)| Step::Check(kind.clone(), guarded(it))));
            }
            Stmt::If(test, then, otherwise) => {
                let (test, waiting) = (path.value(*test), self.exits.len());
                let (then, otherwise) = (self.all(then, path.branch(test))?, self.all(otherwise, path.branch(!test))?);
                let is_whole = self.exits.len() == waiting && then.is_some() && otherwise.is_some();
                return Some(
                    join(test, then, otherwise)
                        .map(|end| Path { guard: if is_whole { path.guard } else { end.guard }, ..end }),
                );
            }
            Stmt::Block(label, body) => {
                let (guard, waiting) = (path.guard, self.exits.len());
                let end = self.all(body, Some(path))?;
                let jumps = Vec::from_iter(self.exits.extract_if(.., |(target, _)| target == label));
                let end = jumps.into_iter().rev().fold(end, |later, (_, jump)| join(jump.guard, Some(jump), later));
                return Some(
                    end.map(|end| Path { guard: if self.exits.len() == waiting { guard } else { end.guard }, ..end }),
                );
            }
            Stmt::Exit(label) => {
                self.exits.push((*label, path));
                return Some(None);
            }
            Stmt::Loop(_) => return None,
        }
        Some(Some(path))
    }

    /// A contract that says `result == e` needs no unknown.
    fn assume(&mut self, path: &mut Path, mut fact: Term) {
        let is_known =
            |value: Term| !Term::subterms([value]).iter().any(|it| path.fresh.iter().any(|own| own.0 == *it));
        let sides = if let (Op::Eq, &[a, b]) = fact.view() { vec![(a, b), (b, a)] } else { Vec::new() };
        if let Some(&(unknown, value)) = sides.iter().find(|(_, value)| is_known(*value))
            && let Some(&(_, ty @ (Type::Int(_) | Type::Bool))) = path.fresh.iter().find(|(own, _)| *own == unknown)
            && !self.effects.solved.contains_key(&unknown)
        {
            self.effects.solved.insert(unknown, self.effects.settled(value));
            fact = if let Type::Int(range) = ty { value.fits(range) } else { Term::bool(true) };
        }
        self.effects.steps.push(Step::Assume(path.guard.implies(fact)));
    }
}
