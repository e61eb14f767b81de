//! The Hoare rules for total correctness, applied forwards.
//!
//! A `Path` is what is known at a point of the program: the value of each variable as a term, and the facts met on
//! the way. Paths that meet are joined with conditionals over shared terms, so each obligation is linear in the body.

mod hypotheses;

use std::collections::BTreeMap;

use crate::ir::{Binding, Blocks, Clause, Function, Join, Loop, Stmt, Term, Type, Var, Variant, Write, descends};
use crate::obligation::{Conditions, Group, Kind, Moment, Obligation, State};
use crate::trail::Trail;
use hypotheses::Gatherer;

/// The verification conditions of a function.
pub fn conditions(function: &Function) -> Conditions {
    conditions_up_to(function, usize::MAX).expect("no function has that many obligations")
}

/// The same, unless there are more obligations than this. Then the work ends early.
pub fn conditions_up_to(function: &Function, most: usize) -> Option<Conditions> {
    let (names, gatherer) = (function.names.clone(), Gatherer::default());
    let mut rules =
        Rules { function, names, groups: Vec::new(), blocks: Blocks::default(), gatherer, room: Some(most) };
    let mut path = Path::default();
    for var in function.input_terms().flat_map(|term| Term::free_vars([term])) {
        rules.limit_length(&mut path, var);
    }
    function.requires.iter().for_each(|clause| path.assume(clause.term));
    let entry = rules.gatherer.hypotheses(&path.facts).to_vec();
    let end = rules.run(&function.body, path);
    let exit = end.map_or(vec![Term::bool(false)], |end| rules.gatherer.hypotheses(&end.facts).to_vec());
    rules.room.map(|_| Conditions { groups: rules.groups, entry, exit, names: rules.names })
}

#[derive(Clone, Copy, PartialEq)]
enum Fact {
    /// The outcome of a test. Two paths that are alive at once have outcomes that exclude each other.
    Branch(Term),
    Assumed(Term),
}

impl Fact {
    fn term(self) -> Term {
        let (Self::Branch(term) | Self::Assumed(term)) = self;
        term
    }
}

/// The engines do better with facts that stand apart. But a guard on each, at each of many joins, is quadratic, so more
/// than this many share one.
const MOST_APART: usize = 24;

#[derive(Clone, Default)]
struct Path {
    /// A variable that is missing stands for itself.
    values: BTreeMap<Var, Term>,
    facts: Trail<Fact>,
    loop_head: Option<State>,
}

impl Path {
    fn value(&self, term: Term) -> Term {
        term.substitute(|var| self.values.get(&var).copied())
    }

    fn assume(&mut self, formula: Term) {
        self.facts.extend(self.value(formula).conjuncts().into_iter().map(Fact::Assumed));
    }

    fn branch(mut self, outcome: Term) -> Option<Self> {
        self.facts.push(Fact::Branch(outcome));
        (outcome.as_bool() != Some(false)).then_some(self)
    }

    fn state(&self, moment: Moment, scope: &[Binding], gatherer: &mut Gatherer) -> State {
        let bindings = scope.iter().map(|binding| binding.map(&mut |term| gatherer.unfold(self.value(term)))).collect();
        State { moment, bindings }
    }
}

impl Join for Path {
    /// Either path was taken. What each has learnt since they parted holds under its own outcomes.
    fn join(self, other: Self) -> Self {
        let parted = self.facts.shared(&other.facts);
        let since = [&self, &other].map(|path| path.facts.since(parted));
        let alike = since[0].iter().zip(&since[1]).take_while(|(a, b)| a == b).count();
        let mut facts = self.facts.first(parted + alike).clone();
        let [first, second] = since.map(|learnt| {
            let mut guard = Term::bool(true);
            for run in learnt[alike..].chunk_by(|a, b| matches!((a, b), (Fact::Assumed(_), Fact::Assumed(_)))) {
                let terms = run.iter().map(|fact| fact.term());
                match run {
                    &[Fact::Branch(outcome)] => guard = guard & outcome,
                    _ if run.len() > MOST_APART => facts.push(Fact::Assumed(guard.implies(Term::all(terms)))),
                    _ => facts.extend(terms.map(|term| Fact::Assumed(guard.implies(term)))),
                }
            }
            guard
        });
        let exhaustive = first == !second || second == !first;
        if !exhaustive {
            facts.push(Fact::Branch(first | second));
        }
        let mut values = other.values;
        for (var, value) in self.values {
            // A variable that only one path has set is out of scope, or is not read on the other path.
            values.entry(var).and_modify(|known| *known = first.ite(value, *known)).or_insert(value);
        }
        Self { values, facts, loop_head: self.loop_head.or(other.loop_head) }
    }
}

struct Rules<'a> {
    function: &'a Function,
    names: Vec<String>,
    groups: Vec<Group>,
    blocks: Blocks<Path>,
    gatherer: Gatherer,
    /// How many more obligations may be made, unless there are too many already.
    room: Option<usize>,
}

impl Rules<'_> {
    /// The path that reaches the end of `body`, if any does.
    fn run(&mut self, body: &[Stmt], path: Path) -> Option<Path> {
        body.iter().try_fold(path, |path, stmt| self.room.and_then(|_| self.step(stmt, path)))
    }

    fn step(&mut self, stmt: &Stmt, mut path: Path) -> Option<Path> {
        match stmt {
            Stmt::Assign(var, term) => {
                path.values.insert(*var, path.value(*term));
            }
            Stmt::Havoc(var) => self.forget(&mut path, *var, Write::Whole),
            Stmt::Scramble(var) => self.forget(&mut path, *var, Write::Entries),
            Stmt::Assume(formula) => path.assume(*formula),
            Stmt::Check(clauses, scope) => {
                self.oblige(&path, clauses, Moment::Here, scope);
                clauses.iter().for_each(|(_, clause)| path.assume(clause.term));
            }
            Stmt::If(test, then, otherwise) => {
                let test = path.value(*test);
                let then = path.clone().branch(test).and_then(|path| self.run(then, path));
                let otherwise = path.branch(!test).and_then(|path| self.run(otherwise, path));
                return Path::either(then, otherwise);
            }
            Stmt::Block(label, body) => {
                self.blocks.open(*label);
                let end = self.run(body, path);
                return self.blocks.close(end);
            }
            Stmt::Exit(label) => return self.blocks.exit(*label, path),
            Stmt::Loop(repeat) => {
                self.repeat(repeat, path);
                return None;
            }
        }
        Some(path)
    }

    /// The invariant holds on entry. From any state that satisfies it, a round that does not leave the loop restores
    /// it and lowers the variant.
    fn repeat(&mut self, repeat: &Loop, mut path: Path) {
        let invariants =
            |kind: Kind| repeat.invariants.iter().map(|&clause| (kind.clone(), clause)).collect::<Vec<_>>();
        self.oblige(&path, &invariants(Kind::InvariantOnEntry), Moment::Here, &repeat.scope);

        for (var, write) in repeat.carried() {
            self.forget(&mut path, var, write);
        }
        repeat.given.iter().for_each(|&fact| path.assume(fact));
        repeat.invariants.iter().for_each(|clause| path.assume(clause.term));
        path.loop_head = Some(path.state(Moment::LoopHead, &repeat.scope, &mut self.gatherer));

        let mut clauses = invariants(Kind::InvariantPreserved);
        if let Some(Variant { parts, site }) = &repeat.variant {
            let parts = Vec::from_iter(parts.iter().map(|&part| (self.remember(&mut path, part), part)));
            clauses.push((Kind::LoopVariant, Clause { term: descends(&parts), site: *site }));
        }
        if let Some((stepped, next)) = repeat.step {
            clauses.iter_mut().for_each(|(_, clause)| clause.term = clause.term.replace(stepped, next));
        }
        let head = path.loop_head.clone();
        if let Some(mut end) = self.run(&repeat.body, path) {
            end.loop_head = head;
            self.oblige(&end, &clauses, Moment::AfterBody, &repeat.scope);
        }
    }

    /// `term` over copies of its variables, which keep their present values.
    fn remember(&mut self, path: &mut Path, term: Term) -> Term {
        let mut copies = BTreeMap::new();
        for var in Term::free_vars([term]) {
            let copy = self.fresh(var, |name| format!("before({name})"));
            path.values.insert(copy, path.value(Term::var(var)));
            copies.insert(var, Term::var(copy));
        }
        term.substitute(|var| copies.get(&var).copied())
    }

    fn oblige(&mut self, path: &Path, clauses: &[(Kind, Clause)], moment: Moment, scope: &[Binding]) {
        let mut obligations = Vec::new();
        for (kind, clause) in clauses {
            for (source, written) in clause.term.quoted_conjuncts() {
                let shown = path.value(source);
                obligations.push(Obligation {
                    kind: kind.clone(),
                    site: clause.site,
                    goal: self.gatherer.unfold(shown),
                    shown,
                    source,
                    written,
                });
            }
        }
        if obligations.is_empty() {
            return;
        }
        let inputs = self.function.inputs.iter().map(|(binding, _)| binding.clone()).collect();
        let mut states = vec![State { moment: Moment::Entry, bindings: inputs }];
        states.extend(path.loop_head.clone());
        states.push(path.state(moment, scope, &mut self.gatherer));
        self.room = self.room.and_then(|room| room.checked_sub(obligations.len()));
        let hypotheses = self.gatherer.hypotheses(&path.facts);
        self.groups.push(Group { hypotheses, stated: self.gatherer.stated(), obligations, states });
    }

    fn forget(&mut self, path: &mut Path, var: Var, write: Write) {
        let count = self.names.len() - self.function.names.len();
        let unknown = self.fresh(var, |name| format!("{name}#{count}"));
        match write {
            Write::Entries | Write::Rows(_) => {
                let levels = if let Write::Rows(levels) = write { levels.0 } else { 1 };
                let before = path.value(Term::var(var));
                let lengths = (0..levels).map(|level| self.equally_long(Term::var(unknown), before, level));
                path.facts.extend(lengths.map(Fact::Assumed));
            }
            Write::Whole => self.limit_length(path, unknown),
        }
        path.values.insert(var, Term::var(unknown));
    }

    /// That the arrays which this many indices lead to have equal lengths.
    fn equally_long(&mut self, a: Term, b: Term, level: u8) -> Term {
        let Some(inner) = level.checked_sub(1) else { return a.length().equals(b.length()) };
        let index = self.fresh(Var { id: 0, ty: Type::INDEX }, |_| "index".to_owned());
        let at = Term::var(index);
        let rows = self.equally_long(a.select(at), b.select(at), inner);
        Term::forall(index, at.lies_in(Term::int(0), a.length()).implies(rows))
    }

    fn limit_length(&self, path: &mut Path, var: Var) {
        if var.ty.sort().is_array() {
            path.facts.push(Fact::Assumed(Term::var(var).length().at_most(Term::int(self.function.max_length))));
        }
    }

    fn fresh(&mut self, like: Var, name: impl FnOnce(&str) -> String) -> Var {
        let name = name(self.names.get(like.id as usize).map_or("undefined", String::as_str));
        self.names.push(name);
        Var { id: self.names.len() as u32 - 1, ty: like.ty }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ir::{IntType, Label};
    use crate::tests::{check, with_body};

    /// The number of operands in the obligation at the end of `count` pieces of code.
    fn size(count: u32, piece: impl Fn(Var, Term) -> Vec<Stmt>) -> usize {
        let x = Var { id: 0, ty: Type::Int(IntType::Unbounded) };
        let pieces = (0..count).flat_map(|at| piece(x, Term::var(x).equals(Term::int(at)))).collect();
        let goal = check(Kind::Postcondition, Term::int(0).at_most(Term::var(x)));
        let body = vec![Stmt::Havoc(x), Stmt::Block(Label(0), pieces), goal];
        let function = Function { names: vec!["x".to_owned()], ..with_body(body) };
        let group = conditions(&function).groups.remove(0);
        let terms = Term::subterms(group.hypotheses.into_iter().chain([group.obligations[0].goal]));
        terms.iter().map(|term| term.args().len()).sum()
    }

    #[test]
    fn an_obligation_is_linear_in_the_body() {
        let step = |x: Var| Stmt::Assign(x, Term::var(x) + Term::var(x));
        let call = |x: Var| vec![Stmt::Havoc(x), Stmt::Assume(Term::int(1).below(Term::var(x)))];
        let pieces: [&dyn Fn(Var, Term) -> Vec<Stmt>; 3] = [
            &|x, test| vec![Stmt::If(test, vec![step(x)], Vec::new())],
            &|x, test| vec![Stmt::If(test, call(x), vec![step(x)])],
            &|x, test| [call(x), vec![Stmt::If(test, vec![Stmt::Exit(Label(0))], Vec::new())]].concat(),
        ];
        for piece in pieces {
            let (short, long) = (size(100, piece), size(400, piece));
            assert!(short >= 100 && long <= 5 * short, "{short} and {long}");
        }
    }
}
