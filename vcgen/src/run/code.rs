//! Statements as a flat list of steps, so that a place in a run is one number.

use std::collections::BTreeMap;

use super::graph::{Graph, Id};
use super::journal::{self, Mark};
use crate::ir::{Clause, Function, Label, Loop, Stmt, Term, Type, Var, descends};
use crate::obligation::Kind;

pub enum Step {
    Assign(Id, Id),
    Havoc(Id),
    Scramble(Id),
    Choose(Choice),
    Check(Id, Kind, Clause),
    /// A fact that the Hoare rules take for granted. A path on which it is false is no run of the model.
    Given(Id),
    /// Jumps if the test fails.
    Unless(Id, usize),
    Jump(usize),
    /// Does nothing, unless a journal is kept.
    Mark(Mark),
}

/// Variables that have just been forgotten, and what is then assumed.
pub struct Choice {
    /// In the order in which they get their values.
    pub open: Vec<Id>,
    pub facts: Vec<Fact>,
}

/// A formula, with the slots that it reads, unless its choice has none that is open.
pub type Fact = (Id, Vec<Id>);

impl Choice {
    /// Truth values come first, because they guard the rest. Numbers come last, because the rest bounds them.
    pub fn new(graph: &mut Graph, mut vars: Vec<Var>, facts: impl IntoIterator<Item = Term>) -> Self {
        vars.sort_by_key(|var| match var.ty {
            Type::Bool => 0,
            Type::Array(_) | Type::Rows(..) | Type::Rel | Type::Map => 1,
            Type::Set => 2,
            Type::Point => 3,
            Type::Int(_) => 4,
        });
        let open: Vec<Id> = vars.into_iter().map(|var| graph.slot(var)).collect();
        let fact = |term| {
            let id = graph.add(term);
            (id, if open.is_empty() { Vec::new() } else { graph.free_slots(id) })
        };
        Self { facts: facts.into_iter().flat_map(Term::conjuncts).map(fact).collect(), open }
    }
}

pub fn compile(graph: &mut Graph, function: &Function) -> Vec<Step> {
    let unused = function.names.len() as u32;
    let mut writer = Writer { graph, steps: Vec::new(), exits: Vec::new(), unused, loops: 0 };
    writer.block(&function.body);
    writer.steps
}

struct Writer<'g> {
    graph: &'g mut Graph,
    steps: Vec<Step>,
    /// Jumps that wait for the end of their block.
    exits: Vec<(Label, usize)>,
    /// The first number that no variable has.
    unused: u32,
    /// How many have been met.
    loops: usize,
}

impl Writer<'_> {
    /// What is assumed of one variable often stands before the next is forgotten, and they are best chosen together.
    fn block(&mut self, body: &[Stmt]) {
        let (mut vars, mut facts) = (Vec::new(), Vec::new());
        for stmt in body {
            let is_in_use = |var: &Var| vars.contains(var) || Term::free_vars(facts.iter().copied()).contains(var);
            match stmt {
                Stmt::Assume(fact) => facts.push(*fact),
                Stmt::Havoc(var) | Stmt::Scramble(var) => {
                    if is_in_use(var) || vars.is_empty() {
                        self.choose(&mut vars, &mut facts);
                    }
                    vars.push(*var);
                }
                // It commutes with the choice.
                Stmt::Assign(var, term)
                    if !vars.is_empty()
                        && !is_in_use(var)
                        && Term::free_vars([*term]).iter().all(|it| !vars.contains(it)) => {}
                _ => self.choose(&mut vars, &mut facts),
            }
            self.statement(stmt);
        }
        self.choose(&mut vars, &mut facts);
    }

    fn choose(&mut self, vars: &mut Vec<Var>, facts: &mut Vec<Term>) {
        if !vars.is_empty() || !facts.is_empty() {
            self.steps.push(Step::Choose(Choice::new(self.graph, std::mem::take(vars), facts.drain(..))));
        }
    }

    fn statement(&mut self, stmt: &Stmt) {
        match stmt {
            Stmt::Assign(var, term) => self.assign(*var, *term),
            Stmt::Havoc(var) => self.steps.push(Step::Havoc(self.graph.slot(*var))),
            Stmt::Scramble(var) => self.steps.push(Step::Scramble(self.graph.slot(*var))),
            Stmt::Assume(_) => {}
            Stmt::Check(clauses, _) => clauses.iter().for_each(|(kind, clause)| self.check(kind, *clause)),
            Stmt::If(test, then, otherwise) => {
                let fork = self.gap();
                self.block(then);
                let join = self.gap();
                self.steps[fork] = Step::Unless(self.graph.add(*test), self.steps.len());
                self.block(otherwise);
                self.steps[join] = Step::Jump(self.steps.len());
            }
            Stmt::Block(label, body) => {
                let outer = self.exits.len();
                self.block(body);
                for (_, jump) in self.exits.extract_if(outer.., |(target, _)| target == label) {
                    self.steps[jump] = Step::Jump(self.steps.len());
                }
            }
            Stmt::Exit(label) => {
                let jump = self.gap();
                self.exits.push((*label, jump));
            }
            Stmt::Loop(repeat) => self.repeat(repeat),
        }
    }

    fn repeat(&mut self, repeat: &Loop) {
        repeat.invariants.iter().for_each(|clause| self.check(&Kind::InvariantOnEntry, *clause));
        let position = self.loops;
        self.loops += 1;
        self.steps.push(Step::Mark(Mark::Loop(position)));
        let head = self.steps.len();
        self.steps.extend(repeat.given.iter().map(|&fact| Step::Given(self.graph.add(fact))));
        let variant = repeat.variant.as_ref().filter(|variant| !variant.parts.is_empty());
        let parts = Vec::from_iter(variant.iter().flat_map(|it| &it.parts).map(|&part| (self.remember(part), part)));
        let (test, rest) = repeat.body.split_at(journal::opening(repeat));
        self.block(test);
        self.steps.push(Step::Mark(journal::round(self.graph, position, repeat)));
        self.block(rest);
        repeat.step.into_iter().for_each(|(var, next)| self.assign(var, next));
        repeat.invariants.iter().for_each(|clause| self.check(&Kind::InvariantPreserved, *clause));
        if let Some(variant) = variant {
            let shown = Clause { term: variant.parts[0], site: variant.site };
            self.steps.push(Step::Check(self.graph.add(descends(&parts)), Kind::LoopVariant, shown));
        }
        self.steps.push(Step::Jump(head));
    }

    /// `term` over copies of its variables, which keep their present values.
    fn remember(&mut self, term: Term) -> Term {
        let mut copies = BTreeMap::new();
        for var in Term::free_vars([term]) {
            let copy = Var { id: self.unused, ty: var.ty };
            self.unused += 1;
            self.assign(copy, Term::var(var));
            copies.insert(var, Term::var(copy));
        }
        term.substitute(|var| copies.get(&var).copied())
    }

    fn assign(&mut self, var: Var, term: Term) {
        self.steps.push(Step::Assign(self.graph.slot(var), self.graph.add(term)));
    }

    fn check(&mut self, kind: &Kind, clause: Clause) {
        self.steps.push(match kind {
            Kind::Descent(arguments) => {
                let arguments = arguments.iter().map(|&(input, value)| (input, self.graph.add(value)));
                Step::Mark(Mark::Call(clause.site, arguments.collect()))
            }
            _ => Step::Check(self.graph.add(clause.term), kind.clone(), clause),
        });
    }

    /// Room for a jump whose target is not known yet.
    fn gap(&mut self) -> usize {
        self.steps.push(Step::Jump(usize::MAX));
        self.steps.len() - 1
    }
}
