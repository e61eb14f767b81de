//! Counting the steps of a body.
//!
//! Only a body whose annotations ask for `steps()` counts. It *marks* each cost as an assignment to a variable that
//! belongs to no function, so that a closure or a `debug_assert!` with a cost still changes nothing. At the end the
//! marks become assignments to a counter.

use tarski_core::ir::{Loop, Op, STEPS, Sort, Stmt, Term, Type, Var};

use super::Body;
use crate::model::Context;
use crate::types::{Contract, Cost, TOTAL, Ty, Value, Visit};

/// A mark adds to this.
pub(super) const TALLY: Var = Var { id: TOTAL.id - 1, ty: Type::INDEX };

/// Who wants to know the steps of a body.
#[derive(Clone, Copy, Default)]
pub(super) struct Audience {
    /// Its own annotations.
    pub is_own: bool,
    /// A caller, into which it is inlined.
    pub is_caller: bool,
}

/// The state of the count in a body.
#[derive(Clone, Copy, Default)]
pub(super) struct Meter {
    pub is_marking: bool,
    /// What `steps()` reads.
    pub counter: Option<Var>,
    /// The present statements run at times that the counter does not tell.
    pub is_hidden: bool,
    /// Some statement may take a step, whether or not that is marked.
    pub has_cost: bool,
}

impl Meter {
    /// What a scope has for `steps()`. Without a counter, it only serves to find out that one is wanted.
    pub fn in_scope(self) -> Option<(String, Value)> {
        let count = Value::new(Ty::Number, Term::var(self.counter.unwrap_or(TOTAL)));
        (!self.is_hidden).then(|| (STEPS.to_owned(), count))
    }
}

fn mark(count: Term) -> Option<Stmt> {
    (count != Term::int(0)).then(|| Stmt::Assign(TALLY, Term::var(TALLY) + count))
}

impl Body<'_, '_> {
    pub(super) fn spend(&mut self, cost: Cost) {
        let count = self.count_of(cost);
        self.out.extend(count.and_then(mark));
    }

    /// The number of steps, if they are counted.
    fn count_of(&mut self, cost: Cost) -> Option<Term> {
        self.meter.has_cost |= !cost.is_nothing();
        // Limits that exclude each other must not make the path impossible.
        let is_within = |count: Term, most: Term| match most.op() {
            Op::Len | Op::Size if cost.least == Term::int(0) => count.at_most(most),
            _ => count.at_most(most) | count.equals(cost.least),
        };
        self.meter.is_marking.then(|| match cost.most {
            Some(most) if most == cost.least => most,
            most => self.such_that("steps of a call", &Ty::Number, |count| {
                cost.least.at_most(count) & Term::all(most.map(|most| is_within(count, most)))
            }),
        })
    }

    /// Of going through the whole of a value, at most.
    pub(super) fn spend_on(&mut self, value: &Value) {
        let value = value.clone().typed(self.cx.infer.resolve(&value.ty));
        self.spend(Cost::up_to(value.weight(Visit::Comparing)));
    }

    /// Assumes the postcondition of a call, and counts its steps. `instance` puts the arguments and the result in.
    pub(super) fn return_from(&mut self, callee: &Contract, instance: impl Fn(Term) -> Term) {
        let count = self.count_of(if callee.is_free { Cost::exactly(Term::int(0)) } else { Cost::any() });
        // The count goes in last, for its variable may have the number of one of the callee's.
        let ensures: Vec<Term> = match count {
            Some(count) => callee.ensures.iter().map(|&clause| instance(clause).replace(TOTAL, count)).collect(),
            None => callee.ensures_apart_from_steps().into_iter().map(instance).collect(),
        };
        self.out.extend(ensures.into_iter().map(Stmt::Assume).chain(count.and_then(mark)));
        self.spend(Cost::exactly(Term::int(u8::from(self.is_under_way(callee)))));
    }

    /// Statements that never run, such as the use of a lemma.
    pub(super) fn uncounted<T>(&mut self, inside: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.meter;
        self.meter.is_marking = false;
        let result = inside(self);
        self.meter = outer;
        result
    }

    /// Statements of a closure that runs any number of times.
    pub(super) fn out_of_time<T>(&mut self, inside: impl FnOnce(&mut Self) -> T) -> T {
        let was_hidden = std::mem::replace(&mut self.meter.is_hidden, true);
        let result = inside(self);
        self.meter.is_hidden = was_hidden;
        result
    }
}

/// Turns marks into assignments to a counter.
pub(super) struct Counter<'c, 'a> {
    pub cx: &'c mut Context<'a>,
    pub var: Var,
    /// The marks stay too.
    pub keeps_marks: bool,
}

impl Counter<'_, '_> {
    /// A whole body, which starts at 0.
    pub fn count(mut self, body: Vec<Stmt>) -> Vec<Stmt> {
        [vec![Stmt::Assign(self.var, Term::int(0))], self.statements(body)].concat()
    }

    fn statements(&mut self, body: Vec<Stmt>) -> Vec<Stmt> {
        let (mut out, count) = (Vec::new(), Term::var(self.var));
        let shown = || Value::new(Ty::Number, count).binding(STEPS);
        for stmt in body {
            let stmt = match stmt {
                Stmt::Assign(TALLY, sum) => {
                    out.extend(self.keeps_marks.then_some(Stmt::Assign(TALLY, sum)));
                    Stmt::Assign(self.var, sum.replace(TALLY, count))
                }
                Stmt::Check(mut clauses, mut scope) => {
                    clauses.iter_mut().for_each(|(_, clause)| clause.term = clause.term.replace(TOTAL, count));
                    let is_asked = Term::free_vars(clauses.iter().map(|(_, it)| it.term)).contains(&self.var);
                    scope.extend(is_asked.then(shown));
                    Stmt::Check(clauses, scope)
                }
                Stmt::If(test, then, otherwise) => Stmt::If(test, self.statements(then), self.statements(otherwise)),
                Stmt::Block(label, body) => Stmt::Block(label, self.statements(body)),
                Stmt::Loop(mut repeat) => {
                    if let Some(rounds) = plain_rounds(&repeat) {
                        let base = self.cx.vars("steps before the loop", &Ty::Number)[0];
                        out.push(Stmt::Assign(base, count - rounds));
                        repeat.given.push(count.equals(Term::var(base) + rounds));
                    }
                    repeat.given.push(Term::int(0).at_most(count));
                    repeat.scope.push(shown());
                    Stmt::Loop(Loop { body: self.statements(repeat.body), ..repeat })
                }
                other => other,
            };
            out.push(stmt);
        }
        out
    }
}

/// What grows by 1 in each round of a `for` loop, if nothing but its rounds takes a step.
fn plain_rounds(repeat: &Loop) -> Option<Term> {
    fn marks(body: &[Stmt]) -> usize {
        let each = |stmt: &Stmt| match stmt {
            Stmt::Assign(var, _) => usize::from(*var == TALLY),
            Stmt::If(_, then, otherwise) => marks(then) + marks(otherwise),
            Stmt::Block(_, body) | Stmt::Loop(Loop { body, .. }) => marks(body),
            _ => 0,
        };
        body.iter().map(each).sum()
    }
    let ((var, next), one) = (repeat.step.filter(|_| marks(&repeat.body) == 1)?, Term::int(1));
    match Term::var(var) {
        position if position.sort() == Sort::Rel => repeat.taken,
        position if next == position + one => Some(position),
        position => (next == position + Term::int(-1)).then(|| Term::int(0) - position),
    }
}
