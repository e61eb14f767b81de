//! The function with a truth variable in the place of each set of guesses.

use super::scene::Scene;
use crate::ir::{Binding, Clause, Function, Layout, Loop, SiteId, Stmt, Term, Type, Var};
use crate::obligation::Kind;

#[derive(Clone, Copy, PartialEq)]
pub enum Mark {
    /// It is an invariant of this loop, so it is checked wherever the guesses must be.
    Checked(usize),
    /// It is asserted at the head of this loop, so it is a hypothesis wherever the guesses are.
    Assumed(usize),
    /// It is checked at each recursive call.
    Call,
}

/// The marks are numbered on from the variables of the function.
#[derive(Clone, Copy)]
pub struct Marks {
    first: u32,
    loops: usize,
}

impl Marks {
    /// Each check of a mark shows the variables that the guesses may read, and then the next position of a `for` loop.
    pub fn put(function: &Function, scenes: &[Scene]) -> (Self, Function) {
        let marks = Self { first: function.names.len() as u32, loops: scenes.len() };
        let mut marked =
            Function { body: Marker { scenes, marks, loops: 0 }.block(&function.body), ..function.clone() };
        marked.names.resize(function.names.len() + 2 * scenes.len() + 1, String::new());
        (marks, marked)
    }

    pub fn term(self, mark: Mark) -> Term {
        let at = match mark {
            Mark::Checked(head) => 2 * head,
            Mark::Assumed(head) => 2 * head + 1,
            Mark::Call => 2 * self.loops,
        };
        Term::var(Var { id: self.first + at as u32, ty: Type::Bool })
    }

    pub fn of(self, var: Var) -> Option<Mark> {
        match var.id.checked_sub(self.first)? as usize {
            at if at >= 2 * self.loops => (at == 2 * self.loops).then_some(Mark::Call),
            at if at % 2 == 0 => Some(Mark::Checked(at / 2)),
            at => Some(Mark::Assumed(at / 2)),
        }
    }
}

struct Marker<'s> {
    scenes: &'s [Scene],
    marks: Marks,
    /// How many have been met.
    loops: usize,
}

impl Marker<'_> {
    fn stand_in(&self, mark: Mark) -> Clause {
        Clause { term: self.marks.term(mark), site: SiteId::default() }
    }

    fn block(&mut self, body: &[Stmt]) -> Vec<Stmt> {
        body.iter().map(|stmt| self.statement(stmt)).collect()
    }

    fn statement(&mut self, stmt: &Stmt) -> Stmt {
        let shown = |term: Term| Binding { name: String::new(), layout: Layout::Leaf(term, Type::INDEX) };
        match stmt {
            Stmt::If(test, then, otherwise) => Stmt::If(*test, self.block(then), self.block(otherwise)),
            Stmt::Block(label, body) => Stmt::Block(*label, self.block(body)),
            Stmt::Check(clauses, _) => {
                let (mut clauses, mut scope) = (clauses.clone(), Vec::new());
                for (kind, clause) in &mut clauses {
                    if let Kind::Descent(arguments) = kind {
                        *clause = self.stand_in(Mark::Call);
                        scope = arguments.iter().map(|&(_, value)| shown(value)).collect();
                    }
                }
                Stmt::Check(clauses, scope)
            }
            Stmt::Loop(repeat) => {
                let at = self.loops;
                self.loops += 1;
                let visible = Vec::from_iter(self.scenes[at].visible.iter().map(|&var| shown(Term::var(var))));
                let head = Stmt::Check(vec![(Kind::Assertion, self.stand_in(Mark::Assumed(at)))], visible.clone());
                Stmt::Loop(Loop {
                    invariants: [&repeat.invariants[..], &[self.stand_in(Mark::Checked(at))]].concat(),
                    variant: repeat.variant.clone().filter(|variant| !variant.parts.is_empty()),
                    body: [vec![head], self.block(&repeat.body)].concat(),
                    scope: visible.into_iter().chain(repeat.step.map(|(_, next)| shown(next))).collect(),
                    ..repeat.clone()
                })
            }
            other => other.clone(),
        }
    }
}
