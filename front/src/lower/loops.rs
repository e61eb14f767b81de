//! `loop`, `while` and `for`. Each becomes a loop of the IR whose body tests whether to leave.

use std::collections::BTreeMap;

use proc_macro2::{Ident, TokenStream};
use quote::ToTokens;
use syn::{Attribute, Expr, ExprClosure, ExprMethodCall, Pat};
use tarski_core::ir::{Clause, Loop, Stmt, Term, Var, Variant};

use super::iteration::Iteration;
use super::{Body, Enclosing, LocalKind, written};
use crate::error::{Result, fail, unsupported};
use crate::formula::Scope;
use crate::stream::Stream;
use crate::syntax::as_closure;
use crate::syntax::attrs::{Annotation, Annotations};
use crate::types::{Cost, Value};

/// What decides whether there is another round.
enum Head<'s> {
    Always,
    While(&'s Expr),
    For(&'s Pat, Box<Iteration>),
}

enum Round<'s> {
    Block(&'s syn::Block),
    Closure(&'s ExprClosure),
}

/// A loop whose head has been evaluated.
struct Repeat<'s> {
    whole: &'s Expr,
    keyword: Ident,
    label: Option<&'s syn::Label>,
    head: Head<'s>,
    round: Round<'s>,
}

impl Body<'_, '_> {
    pub(super) fn repeat(&mut self, expr: &Expr) -> Result<Value> {
        if let Expr::ForLoop(it) = expr
            && let Some(stepped) = self.with_own_iterator(it)?
        {
            return self.value(&stepped);
        }
        let (attrs, label, block, keyword) = match expr {
            Expr::Loop(it) => (&it.attrs, &it.label, &it.body, it.loop_token.span),
            Expr::While(it) => (&it.attrs, &it.label, &it.body, it.while_token.span),
            Expr::ForLoop(it) => (&it.attrs, &it.label, &it.body, it.for_token.span),
            _ => return unsupported(expr, "this loop"),
        };
        let keyword = Ident::new("keyword", keyword);
        let notes = self.notes(attrs);
        let head = match expr {
            Expr::ForLoop(it) => Head::For(&it.pat, Box::new(self.iteration(&it.expr)?)),
            Expr::While(it) => Head::While(&it.cond),
            _ => Head::Always,
        };
        self.run(&Repeat { whole: expr, keyword, label: label.as_ref(), head, round: Round::Block(block) }, &notes)
    }

    /// It is a `for` loop, and takes the same annotations.
    pub(super) fn for_each(&mut self, call: &ExprMethodCall, stream: Stream) -> Result<Value> {
        let [closure] = Vec::from_iter(&call.args)[..] else { return fail(call, "expected one closure") };
        let (closure, notes) = (as_closure(closure, 1)?, self.notes(&call.attrs));
        let (whole, keyword) = (&Expr::Verbatim(call.method.to_token_stream()), call.method.clone());
        self.in_closure(&closure, |this| {
            let head = Head::For(&closure.inputs[0], Box::new(this.over_items(&call.method, &stream)?));
            this.run(&Repeat { whole, keyword, label: None, head, round: Round::Closure(&closure) }, &notes)
        })
    }

    fn notes(&mut self, attrs: &[Attribute]) -> Annotations {
        use Annotation::{Index, Invariant, Remaining, Variant};
        Annotations::parse(attrs, &[Invariant, Variant, Remaining, Index], &mut self.faults)
    }

    fn run(&mut self, repeat: &Repeat, notes: &Annotations) -> Result<Value> {
        let iteration =
            if let Head::For(pattern, iteration) = &repeat.head { Some((*pattern, &**iteration)) } else { None };
        self.scoped(|this| {
            match (&notes.remaining, iteration) {
                (Some(name), Some((_, it))) if it.stream.is_none() => this.name_position(name, it, None),
                (Some(name), _) => {
                    return fail(name, "`#[remaining]` belongs on a `for` loop over `set.iter()` or `p.points()`");
                }
                _ => {}
            }
            match (&notes.index, iteration) {
                (Some(name), Some((_, iteration))) => this.name_count(name, iteration),
                (Some(name), None) => return fail(name, "`#[index]` belongs on a `for` loop"),
                _ => {}
            }
            let assigned = this.assigned_so_far();
            let (name, exit) = (repeat.label.map(|label| label.name.clone()), this.target());
            this.enclosing.push(Enclosing { name, exit, is_loop: true, next: None, round: None });
            let (body, step) = this.capture(|this| this.scoped(|this| this.round(repeat, &assigned)))?;
            iteration.into_iter().try_for_each(|(pattern, iteration)| this.name_indices(pattern, iteration))?;
            let given = iteration.iter().map(|(_, iteration)| iteration.given).collect();
            let site = if this.draft { Default::default() } else { this.sites.add(&repeat.keyword) };
            let variant = iteration.is_none().then_some(Variant { parts: Vec::new(), site });
            let taken = iteration.map(|(_, iteration)| iteration.taken);
            let lowered = Loop { invariants: Vec::new(), given, variant, body, step, taken, scope: Vec::new(), site };
            let lowered = this.annotate(notes, lowered, &assigned)?;
            Ok(this.end_enclosing(vec![Stmt::Loop(lowered)]))
        })
    }

    /// Returns the assignment that ends it.
    fn round(&mut self, repeat: &Repeat, assigned: &BTreeMap<Var, Term>) -> Result<Option<(Var, Term)>> {
        let (depth, next) = (self.enclosing.len() - 1, self.label());
        // As for rustc, an assignment in an earlier round does not count.
        for (var, &before) in assigned {
            self.emit(Stmt::Assign(self.assigned[var], before));
        }
        let start = self.start_round(match repeat.round {
            Round::Block(block) => block.to_token_stream(),
            Round::Closure(closure) => closure.to_token_stream(),
        });
        let (advance, keep) = match &repeat.head {
            Head::Always => (None, None),
            Head::While(test) => {
                self.condition(test).and_then(|it| self.leave_unless(repeat.whole, it)).map(|()| (None, None))?
            }
            Head::For(pattern, iteration) => {
                self.leave_unless(repeat.whole, iteration.more)?;
                (Some(self.next_item(pattern, iteration)?), iteration.stream.as_ref().map(|stream| stream.keep))
            }
        };
        self.spend(Cost::exactly(Term::int(1)));
        // Until here, a `continue` of this loop would stand in its condition, and is refused.
        (self.enclosing[depth].next, self.enclosing[depth].round) = (Some(next), start);
        let (round, _) = self.capture(|this| match repeat.round {
            Round::Block(block) => this.block(block, None),
            Round::Closure(closure) => this.closure_body(closure, None),
        })?;
        self.enclosing[depth].round = None;
        let round = Stmt::Block(next, round);
        self.emit(match keep.filter(|keep| keep.as_bool() != Some(true)) {
            Some(keep) => Stmt::If(keep, vec![round], Vec::new()),
            None => round,
        });
        Ok(advance)
    }

    /// Copies the variables, if the body may ask for them with `before`.
    fn start_round(&mut self, body: TokenStream) -> Option<Scope> {
        let scope = self.scope();
        let is_asked = !self.draft && body.to_string().contains("before");
        let copy = |(name, value): (String, Value)| {
            let copy = self.freeze(&value).named(&format!("before({name})"));
            (name, copy)
        };
        is_asked.then_some(scope).map(|scope| scope.into_iter().map(copy).collect())
    }

    /// For each variable that is declared without a value: whether it has one before the loop.
    fn assigned_so_far(&mut self) -> BTreeMap<Var, Term> {
        let flags = self.assigned.clone().into_iter();
        flags.map(|(var, flag)| (var, self.freeze(&Value::bool(Term::var(flag))).term())).collect()
    }

    /// An error in one clause has been noted, and does not stop the others.
    fn annotate(&mut self, notes: &Annotations, mut repeat: Loop, assigned: &BTreeMap<Var, Term>) -> Result<Loop> {
        if self.draft {
            return Ok(repeat);
        }
        for expr in &notes.invariants {
            let term = self.formula(|formula| formula.clause(expr));
            repeat.invariants.extend(term.map(|term| Clause { term, site: self.sites.add(expr) }));
        }
        if let Some(expr) = &notes.variant {
            let parts = self.formula(|formula| formula.variant(expr)).unwrap_or_default();
            repeat.variant = Some(Variant { parts, site: self.sites.add(expr) });
        }
        // Outside its `impl`, the invariant of a type is part of every loop invariant. rustc sees to it that a variable
        // which has no value before the loop is not read at its head.
        let changed = written(&repeat.body);
        // A reference to a part may have ended, and the whole is in scope too.
        let is_root = |(at, local): &(usize, &super::Local)| match &local.kind {
            LocalKind::Reference(place) => {
                *at < self.contract.parameters.len() || place.is_whole() && !place.ty.structs().is_empty()
            }
            LocalKind::Fixed(_) | LocalKind::Closure(_) => false,
            _ => true,
        };
        let carried = repeat.carried();
        for (at, local) in Vec::from_iter(self.locals.iter().enumerate().filter(is_root)) {
            let value = self.value_of(local);
            if at < self.contract.parameters.len() || matches!(local.kind, LocalKind::Variable(_)) {
                let is_forgotten = |fact: &Term| Term::free_vars([*fact]).iter().any(|var| carried.contains_key(var));
                repeat.given.extend(self.cx.facts(&value).into_iter().filter(is_forgotten));
            }
            let has_value = value.leaves.first().and_then(|leaf| assigned.get(&leaf.as_var()?));
            for term in self.cx.invariants(&value, self.cx.env.owner_key())? {
                if !Term::free_vars([term]).is_disjoint(&changed) {
                    let term = has_value.map_or(term, |has_value| has_value.implies(term));
                    repeat.invariants.push(Clause { term, site: repeat.site });
                }
            }
        }
        repeat.scope = self.bindings();
        Ok(repeat)
    }

    fn leave_unless(&mut self, at: &Expr, test: Term) -> Result<()> {
        let (exit, ()) = self.capture(|this| this.leave_enclosing(this.enclosing.len() - 1, at, Value::UNIT.into()))?;
        self.emit(Stmt::If(test, Vec::new(), exit));
        Ok(())
    }
}
