//! `loop`, `while` and `for`. Each becomes a loop of the IR whose body tests whether to leave.

use std::collections::BTreeMap;

use proc_macro2::Ident;
use quote::ToTokens;
use syn::{Expr, Pat, RangeLimits};
use tarski_vcgen::ir::{Clause, Loop, Stmt, Term, Var};
use tarski_vcgen::obligation::Kind;

use super::operators::machine;
use super::place::Place;
use super::{Body, Enclosing, Local, LocalKind, Operand, written};
use crate::error::{Result, error, fail, unsupported};
use crate::formula::Scope;
use crate::model::{Ty, Value};
use crate::syntax::attrs::{Annotation, Annotations};
use crate::syntax::{name_of, peel};

/// The hidden state of a `for` loop.
struct Iteration {
    /// The next index, or the set of the nodes that are not yet visited.
    position: Place,
    /// What holds of the position at the head of each round.
    given: Term,
    more: Term,
    source: Source,
    /// What a round adds to an index.
    step: i8,
    /// Under `enumerate`: the number that comes with the next item.
    number: Option<Term>,
}

enum Source {
    Nodes,
    Numbers(Ty),
    /// An array, and the type in which its entries are handed out.
    Entries(Term, Ty),
    MutableEntries(Place),
}

impl Body<'_, '_> {
    pub(super) fn repeat(&mut self, expr: &Expr) -> Result<Value> {
        use Annotation::{Invariant, Remaining, Variant};
        let (attrs, label, block, keyword) = match expr {
            Expr::Loop(it) => (&it.attrs, &it.label, &it.body, it.loop_token.span),
            Expr::While(it) => (&it.attrs, &it.label, &it.body, it.while_token.span),
            Expr::ForLoop(it) => (&it.attrs, &it.label, &it.body, it.for_token.span),
            _ => return unsupported(expr, "this loop"),
        };
        let keyword = Ident::new("keyword", keyword);
        let known = self.faults.count();
        let notes = Annotations::parse(attrs, &[Invariant, Variant, Remaining], &mut self.faults);
        let iteration = if let Expr::ForLoop(it) = expr { Some((&*it.pat, self.iteration(&it.expr)?)) } else { None };
        if iteration.is_none() && notes.variant.is_none() && self.faults.count() == known {
            let remedy = "add `#[variant(e)]`, with a set that shrinks or an integer that falls in each round";
            self.formula_faults.add(error(&keyword, format!("this loop is not shown to end; {remedy}")));
        }
        if let Some(name) = &notes.remaining
            && !matches!(iteration, Some((_, Iteration { source: Source::Nodes, .. })))
        {
            return fail(name, "`#[remaining]` belongs on a `for` loop over `set.iter()` or `p.points()`");
        }
        self.scoped(|this| {
            if let (Some(name), Some((_, iteration))) = (&notes.remaining, &iteration) {
                this.name_position(name, iteration);
            }
            let assigned = this.assigned_so_far();
            let (exit, next) = (this.target(), this.label());
            this.enclosing.push(Enclosing {
                name: label.as_ref().map(|label| label.name.clone()),
                exit,
                is_loop: true,
                next: None,
                round: None,
            });
            let depth = this.enclosing.len() - 1;
            let (body, step) = this.capture(|this| {
                this.scoped(|this| {
                    // As for rustc, an assignment in an earlier round does not count.
                    for (var, &before) in &assigned {
                        this.emit(Stmt::Assign(this.assigned[var], before));
                    }
                    let head = this.start_round(block);
                    let advance = match (expr, &iteration) {
                        (Expr::While(it), _) => {
                            this.condition(&it.cond).and_then(|test| this.leave_unless(expr, test)).map(|()| None)?
                        }
                        (_, Some((pattern, iteration))) => Some(this.next_item(expr, pattern, iteration)?),
                        _ => None,
                    };
                    // Until here, a `continue` of this loop would stand in its condition, and is refused.
                    this.enclosing[depth].next = Some(next);
                    this.enclosing[depth].round = head;
                    let (round, _) = this.capture(|this| this.block(block, None))?;
                    this.enclosing[depth].round = None;
                    this.emit(Stmt::Block(next, round));
                    Ok(advance)
                })
            })?;
            if let Some((pattern, iteration)) = &iteration {
                this.name_indices(pattern, iteration);
            }
            let given = iteration.iter().map(|(_, iteration)| iteration.given).collect();
            let repeat = Loop { invariants: Vec::new(), given, variant: None, body, step, scope: Vec::new() };
            let repeat = this.annotate(&keyword, &notes, repeat, &assigned)?;
            Ok(this.end_enclosing(vec![Stmt::Loop(repeat)]))
        })
    }

    /// Copies the variables, if the body may ask for them with `before`.
    fn start_round(&mut self, body: &syn::Block) -> Option<Scope> {
        let scope = self.scope();
        let is_asked = !self.draft && body.to_token_stream().to_string().contains("before");
        let copy = |(name, value): (String, Value)| {
            let copy = self.freeze(&value).named(&format!("before({name})"));
            (name, copy)
        };
        is_asked.then_some(scope).map(|scope| scope.into_iter().map(copy).collect())
    }

    fn name_position(&mut self, name: &Ident, iteration: &Iteration) {
        self.cx.names[iteration.position.vars[0].id as usize] = name_of(name);
        self.locals.push(Local::new(name, LocalKind::Ghost(iteration.position.read())));
    }

    /// In the invariants, the name of an index stands for the next one.
    fn name_indices(&mut self, pattern: &Pat, iteration: &Iteration) {
        let (number, item) = match (iteration.number, pattern) {
            (Some(number), Pat::Tuple(parts)) if parts.elems.len() == 2 => {
                (Some((&parts.elems[0], number)), &parts.elems[1])
            }
            _ => (None, pattern),
        };
        if let (Pat::Ident(name), Source::Numbers(_)) = (item, &iteration.source) {
            self.name_position(&name.ident, iteration);
        }
        match number {
            Some((Pat::Ident(name), number)) if number.as_var().is_some() => self.name_position(&name.ident, iteration),
            Some((Pat::Ident(name), number)) => {
                self.locals.push(Local::new(&name.ident, LocalKind::Ghost(Value::new(Ty::Number, number))));
            }
            _ => {}
        }
    }

    /// For each variable that is declared without a value: whether it has one before the loop.
    fn assigned_so_far(&mut self) -> BTreeMap<Var, Term> {
        let flags = self.assigned.clone().into_iter();
        flags.map(|(var, flag)| (var, self.freeze(&Value::bool(Term::var(flag))).term())).collect()
    }

    /// An error in one clause has been noted, and does not stop the others.
    fn annotate(
        &mut self,
        keyword: &Ident,
        notes: &Annotations,
        mut repeat: Loop,
        assigned: &BTreeMap<Var, Term>,
    ) -> Result<Loop> {
        if self.draft {
            return Ok(repeat);
        }
        for expr in &notes.invariants {
            let term = self.formula(|formula| formula.clause(expr));
            repeat.invariants.extend(term.map(|term| Clause { term, site: self.sites.add(expr) }));
        }
        if let Some(expr) = &notes.variant {
            let term = self.formula(|formula| formula.variant(expr));
            repeat.variant = term.ok().map(|term| Clause { term, site: self.sites.add(expr) });
        }
        // Outside its `impl`, the invariant of a type is part of every loop invariant. rustc sees to it that a variable
        // which has no value before the loop is not read at its head.
        let changed = written(&repeat.body);
        for (_, value) in self.scope() {
            let has_value = value.leaves.first().and_then(|leaf| assigned.get(&leaf.as_var()?));
            for term in self.cx.invariants(&value, self.cx.env.owner_key())? {
                if !Term::free_vars([term]).is_disjoint(&changed) {
                    let term = has_value.map_or(term, |has_value| has_value.implies(term));
                    repeat.invariants.push(Clause { term, site: self.sites.add(keyword) });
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

    /// Starts a round of a `for` loop, and returns the assignment that ends it.
    fn next_item(&mut self, at: &Expr, pattern: &Pat, iteration: &Iteration) -> Result<(Var, Term)> {
        self.leave_unless(at, iteration.more)?;
        let position = iteration.position.read().term();
        let mut after = None;
        let item: Operand = match &iteration.source {
            Source::Numbers(ty) => Value::new(ty.clone(), position).into(),
            Source::Entries(array, ty) => Value::new(ty.clone(), array.select(position)).into(),
            Source::MutableEntries(array) => Operand::Borrow(Place { index: Some(position), ..array.clone() }),
            Source::Nodes => {
                let name = if let Pat::Ident(name) = pattern { name_of(&name.ident) } else { "node".to_owned() };
                let node = self.arbitrary(&name, &Ty::Point);
                self.emit(Stmt::Assume(node.term().at_most(position)));
                after = Some(position - node.term());
                node.into()
            }
        };
        let pattern = match (iteration.number, pattern) {
            (None, _) => pattern,
            (Some(number), Pat::Tuple(parts)) if parts.elems.len() == 2 => {
                self.bind(&parts.elems[0], &Value::new(self.cx.env.usize(), number), false)?;
                &parts.elems[1]
            }
            _ => return fail(pattern, "name the index and the item: `for (i, x) in ..`"),
        };
        match (item, pattern) {
            (item @ Operand::Borrow(_), Pat::Ident(name)) if name.by_ref.is_none() && name.subpat.is_none() => {
                self.introduce(&name.ident, item)
            }
            (Operand::Borrow(_), _) => return unsupported(pattern, "a pattern over a `&mut` reference"),
            (Operand::Value(item), _) => drop(self.bind(pattern, &item, false)?),
        }
        Ok((iteration.position.vars[0], after.unwrap_or_else(|| position + Term::int(iteration.step))))
    }

    /// Evaluates what a `for` loop runs over.
    fn iteration(&mut self, expr: &Expr) -> Result<Iteration> {
        let (mut base, mut adapters) = (peel(expr), Vec::new());
        while let Expr::MethodCall(call) = base
            && call.args.is_empty()
            && ["rev", "enumerate", "copied", "cloned"].iter().any(|name| call.method == name)
        {
            adapters.insert(0, &call.method);
            base = peel(&call.receiver);
        }
        if let Expr::MethodCall(call) = base
            && is_chain(&call.receiver)
            && call.method != "collect"
            && iterator(base).is_none()
        {
            return unsupported(&call.method, format!("the adapter `{}`", call.method));
        }
        if let Some(adapter) = adapters.first().filter(|_| !matches!(base, Expr::Range(_)) && iterator(base).is_none())
        {
            return fail(adapter, format!("`{adapter}` is supported on a range, `.iter()` or `.iter_mut()`"));
        }
        let (mut source, low, high) = self.source(base)?;
        // The direction in which the items were going when they were numbered.
        let (mut step, mut numbered) = (1, None);
        for adapter in adapters {
            match (name_of(adapter).as_str(), &mut source) {
                ("rev", Source::Numbers(_) | Source::Entries(..) | Source::MutableEntries(_)) => step = -step,
                ("enumerate", Source::Entries(..) | Source::MutableEntries(_)) if numbered.is_none() => {
                    numbered = Some(step)
                }
                ("enumerate", Source::Numbers(_)) if numbered.is_none() => {
                    let most = machine(&self.cx.env.usize()).limits().1;
                    self.check(Kind::Overflow, adapter, (high - low).at_most(most));
                    numbered = Some(step);
                }
                ("copied" | "cloned", Source::Entries(_, ty)) if numbered.is_none() => *ty = ty.referent().clone(),
                _ => return unsupported(adapter, format!("`{adapter}` at this place in a chain")),
            }
        }
        let is_set = matches!(source, Source::Nodes);
        let position = if is_set { self.declare("remaining", &Ty::Set) } else { self.declare("index", &Ty::Number) };
        let at = position.read().term();
        let (start, given, more) = match step {
            _ if is_set => (high, at.at_most(high), !at.equals(Term::bot())),
            1 => (low, low.at_most(at) & (at.at_most(high) | at.equals(low)), at.below(high)),
            _ => {
                let last = high - Term::int(1);
                (last, at.at_most(last) & ((low - Term::int(1)).at_most(at) | at.equals(last)), low.at_most(at))
            }
        };
        self.emit(Stmt::Assign(position.vars[0], start));
        let number = numbered.map(|step| if step == 1 { at - low } else { high - Term::int(1) - at });
        Ok(Iteration { position, given, more, source, step, number })
    }

    /// What is iterated, with its first index and the one past its last, or with no nodes and all of its nodes.
    fn source(&mut self, expr: &Expr) -> Result<(Source, Term, Term)> {
        if let Expr::Range(range) = expr {
            let (ty, low, high) = self.range(range)?;
            return Ok((Source::Numbers(ty), low, high));
        }
        let (operand, method) = match iterator(expr) {
            Some(call) => {
                let located = self.locate(&call.receiver)?;
                let receiver = located.value().ty;
                let own = receiver
                    .referent()
                    .entry()
                    .map_or(receiver.referent().clone(), |entry| Ty::Slice(Box::new(entry.clone())));
                if call.method == "iter_mut" {
                    self.cx.check_method(&call.method, &receiver, &own.mutable())?;
                    (Operand::Borrow(self.borrow(expr, located.referent())?), Some(&call.method))
                } else {
                    self.cx.check_method(&call.method, &receiver, &own.clone().shared())?;
                    (located.value().typed(own.shared()).into(), Some(&call.method))
                }
            }
            None => (self.operand(expr)?, None),
        };
        let value = self.freeze(&operand.value());
        let (all, points) = (value.term(), method.is_some_and(|name| name == "points"));
        let source = match (value.ty.referent(), value.ty.referent().entry(), operand) {
            (Ty::Set | Ty::Map | Ty::Rel, ..) if points => return Ok((Source::Nodes, Term::bot(), Term::top())),
            (Ty::Set, ..) if method.is_some_and(|name| name == "iter") => return Ok((Source::Nodes, Term::bot(), all)),
            (_, Some(entry), Operand::Borrow(array)) if !points => {
                Source::MutableEntries(Place { ty: entry.clone(), ..array })
            }
            (_, Some(entry), _) if !points => Source::Entries(
                all,
                if matches!(value.ty, Ty::Shared(_)) { entry.clone().shared() } else { entry.clone() },
            ),
            _ => return fail(expr, "`for` runs over a range, a slice, a `Vec`, `set.iter()` or `p.points()`"),
        };
        Ok((source, Term::int(0), all.length()))
    }

    /// The type of a range, its first number and the one past its last.
    pub(super) fn range(&mut self, range: &syn::ExprRange) -> Result<(Ty, Term, Term)> {
        let (Some(low), Some(high)) = (&range.start, &range.end) else {
            return fail(range, "a range needs both its ends");
        };
        let ty = self.cx.infer.integer();
        let ends = self.arguments(range, &[low, high], &[ty.clone(), ty.clone()])?;
        let ends = self.freeze(&Value::tuple(ends.iter().map(Operand::value).collect()));
        let included = Term::int(u8::from(matches!(range.limits, RangeLimits::Closed(_))));
        Ok((self.cx.infer.resolve(&ty), ends.leaves[0], ends.leaves[1] + included))
    }
}

/// A call that makes an iterator of a container.
fn iterator(expr: &Expr) -> Option<&syn::ExprMethodCall> {
    let Expr::MethodCall(call) = expr else { return None };
    (call.args.is_empty() && ["iter", "iter_mut", "points"].iter().any(|name| call.method == name)).then_some(call)
}

/// A range or an iterator, with any adapters.
fn is_chain(expr: &Expr) -> bool {
    match peel(expr) {
        call @ Expr::MethodCall(inner) => {
            iterator(call).is_some() || inner.method != "collect" && is_chain(&inner.receiver)
        }
        other => matches!(other, Expr::Range(_)),
    }
}
