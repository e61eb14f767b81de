//! The methods that make one iterator from another.

use quote::ToTokens;
use syn::{Expr, ExprMethodCall};
use tarski_core::ir::{Clause, Op, Term};
use tarski_core::obligation::Kind;

use super::{Evaluator, IteratorType, Operand, Stream, Work};
use crate::error::{Result, fail, wrong_count};
use crate::syntax::name_of;
use crate::types::{Cost, Trait, Ty, Value, either, integers};

/// These hand a call of `nth` on to the iterator before them.
const JUMPING: &[&str] = &["copied", "enumerate", "rev", "skip", "take"];

impl Stream {
    /// A method of `Iterator` or `Range`, but for those that [collect](Self::collected). It takes `arity` arguments,
    /// and if it gives an iterator, that is of the type `ty`.
    pub fn method<'a>(
        mut self,
        evaluator: &mut dyn Evaluator<'a>,
        call: &ExprMethodCall,
        arity: usize,
        ty: IteratorType,
    ) -> Result<Operand> {
        let (at, name, args) = (&call.method, name_of(&call.method), Vec::from_iter(&call.args));
        if args.len() != arity {
            return wrong_count(call, arity, args.len());
        }
        let (usize, index) = (evaluator.cx().env.usize(), Term::var(self.index));
        let adapted = match (name.as_str(), &args[..]) {
            ("into_iter", []) => return Ok(self.into()),
            ("map", [closure]) => Self { item: self.call(evaluator, closure, self.item.clone())?.into(), ..self },
            ("filter", [closure]) => {
                let test = self.test(evaluator, closure, self.item.shared().into())?;
                Self { keep: self.keep & test, ..self }
            }
            ("filter_map", [closure]) => {
                let option = self.call(evaluator, closure, self.item.clone())?;
                self.flattened(at, option)?
            }
            ("flatten" | "flat_map", _) => {
                let inner = match args.first() {
                    Some(closure) => self.call(evaluator, closure, self.item.clone())?,
                    None => self.value(at)?,
                };
                if inner.ty.referent().entry().is_some() {
                    self.concatenated(evaluator, at, inner)?
                } else {
                    self.flattened(at, inner)?
                }
            }
            ("copied", []) => self.dereferenced(evaluator, at, None)?,
            ("cloned", []) => self.dereferenced(evaluator, at, Some(Trait::Clone))?,
            ("enumerate", []) => {
                self.check_count(evaluator, at);
                let number = self.taken_before(index);
                self.counters.push(number);
                Self {
                    item: Operand::tuple(vec![Value::new(counter(evaluator), number).into(), self.item.clone()]),
                    ..self
                }
            }
            ("rev", []) => {
                self.turn(evaluator);
                Self { is_backwards: !self.is_backwards, more: None, ..self }
            }
            ("skip", [count]) => {
                let count = natural(evaluator, count, &usize)?;
                self.dense(evaluator, at)?.skipped(evaluator, at, count)?
            }
            ("take", [count]) => {
                let count = natural(evaluator, count, &usize)?;
                self.taken(at, count)?
            }
            ("take_while" | "skip_while", [closure]) => self.up_to(evaluator, call, closure)?,
            ("step_by", [step]) => {
                let (step, site) = (natural(evaluator, step, &usize)?, evaluator.site(call));
                evaluator.oblige(vec![(Kind::Argument(name.clone()), Clause { term: Term::int(0).below(step), site })]);
                self.dense(evaluator, at)?.strided(evaluator, at, step)?
            }
            ("zip", [other]) => {
                let other = evaluator.items(other)?.dense(evaluator, at)?.forwards();
                self.dense(evaluator, at)?.forwards().zipped(evaluator, at, other)?
            }
            ("chain", [other]) => {
                let other = evaluator.items(other)?.dense(evaluator, at)?.forwards();
                self.dense(evaluator, at)?.forwards().chained(evaluator, call, other)?
            }
            _ => return self.consume(evaluator, call, &args),
        };
        let can_jump = adapted.can_jump && JUMPING.contains(&name.as_str());
        Ok(Self { ty, is_range: false, can_jump, ..adapted }.into())
    }

    /// What its items point to. `by` is the trait that copies them, if that may be the user's.
    pub fn dereferenced<'a>(
        mut self,
        evaluator: &mut dyn Evaluator<'a>,
        at: &dyn ToTokens,
        by: Option<Trait>,
    ) -> Result<Self> {
        let item = self.value(at)?;
        let ty = if let Ty::Shared(ty) = &item.ty { (**ty).clone() } else { item.ty.clone() };
        if let Some(by) = by.filter(|_| evaluator.is_code()) {
            evaluator.cx().require(at, &ty, by)?;
            match item.clone().typed(evaluator.cx().infer.resolve(&ty)).cost_of_a_clone() {
                cost if cost.is_nothing() => {}
                cost if cost.most == Some(cost.least) => self.work.costs.push(self.keep.ite(cost.least, Term::int(0))),
                _ => evaluator.charge(Cost::any()),
            }
        }
        Ok(Self { item: item.typed(ty).into(), ..self })
    }

    /// A range may have more numbers than a `usize` can count.
    pub(super) fn check_count<'a>(&self, evaluator: &mut dyn Evaluator<'a>, at: &syn::Ident) {
        if !self.is_short {
            let term = (self.high - Term::int(u8::from(self.is_endless)) - self.low)
                .at_most(evaluator.cx().env.usize().machine().limits().1);
            let site = evaluator.site(at);
            evaluator.oblige(vec![(Kind::Overflow, Clause { term, site })]);
        }
    }

    pub(super) fn flattened(self, at: &syn::Ident, option: Value) -> Result<Self> {
        let Some(payload) = option.payload().filter(|payload| payload.ty != Ty::Never) else {
            return fail(
                at,
                format!("`{at}` is supported on `Option`s and sequences, not on `{}`; nest two loops", option.ty),
            );
        };
        let item = if let Ty::Shared(_) = option.ty { payload.shared() } else { payload };
        Ok(Self { keep: self.keep & option.term(), item: item.into(), ..self })
    }

    /// The items that are skipped are still made.
    pub(super) fn skipped<'a>(self, evaluator: &mut dyn Evaluator<'a>, at: &syn::Ident, count: Term) -> Result<Self> {
        let (low, high) = if self.is_backwards { (self.low, self.high - count) } else { (count + self.low, self.high) };
        let is_skipped = !Term::var(self.index).lies_in(low, high);
        self.run_where(evaluator, at, self.in_range() & is_skipped)?;
        self.pass_over(evaluator, integers::min(count, self.span()), self.closures_cost_where(is_skipped));
        let (low, high) = match (self.is_short, self.is_backwards) {
            (true, false) => (low, integers::max(low, high)),
            (true, true) => (integers::min(low, high), high),
            (false, _) => (low, high),
        };
        Ok(Self { low, high, ..self })
    }

    fn taken(self, at: &syn::Ident, count: Term) -> Result<Self> {
        let this = if self.is_dense() { self } else { self.forwards() };
        let (low, high) = match (this.is_dense(), this.is_backwards) {
            (true, true) => (integers::max(this.low, this.high - count), this.high),
            (true, false) => (this.low, integers::min(this.high, count + this.low)),
            (false, _) => {
                let end = integers::min(this.high, this.nth(count - Term::int(1)) + Term::int(1));
                (this.low, count.equals(Term::int(0)).ite(this.low, end))
            }
        };
        this.cut(at, low, high)
    }

    fn cut(mut self, at: &syn::Ident, low: Term, high: Term) -> Result<Self> {
        self.work.may_stop_early(at)?;
        self.unreached.extend(self.work.claims(&[self.index], self.in_range()));
        self.cut_off.extend((!self.can_jump).then(|| self.cost()));
        Ok(Self { low, high, more: None, is_endless: false, ..self })
    }

    /// `take_while` or `skip_while`.
    fn up_to<'a>(mut self, evaluator: &mut dyn Evaluator<'a>, call: &ExprMethodCall, closure: &Expr) -> Result<Self> {
        let earlier = self.work.clone();
        let test = self.test(evaluator, closure, self.item.shared().into())?;
        let (found, first, reached) = self.search(!test);
        self.run_where(evaluator, &call.method, reached)?;
        let dropped = match call.method == "take_while" {
            true => found.indicator(),
            false => found.ite(self.span_before(first), self.span()),
        };
        evaluator.charge(Cost::at_most(dropped + self.closures_cost_where(reached)));
        let (low, high, after) = (self.low, self.high, first + Term::int(1));
        let (low, high, work) = match (call.method == "take_while", self.is_backwards) {
            (true, false) => (low, found.ite(first, high), Work::default()),
            (true, true) => (found.ite(after, low), high, Work::default()),
            (false, false) => (found.ite(first, high), high, earlier),
            (false, true) => (low, found.ite(after, low), earlier),
        };
        Ok(Self { low, high, work, more: None, is_endless: self.is_endless && call.method != "take_while", ..self })
    }

    fn strided<'a>(mut self, evaluator: &mut dyn Evaluator<'a>, at: &syn::Ident, step: Term) -> Result<Self> {
        let taken = integers::euclidean(Op::Div, self.count() + step - Term::int(1), step, Term::int(0));
        self.pass_over(evaluator, self.span() - taken, self.closures_cost());
        // The items in between are made too, but an endless range goes only as far as it is asked.
        if self.is_endless && self.work.checks.len() == 1 {
            let next = Term::var(self.index) + step;
            self.work = self.work.map(&mut |term| term.replace(self.index, next));
        } else {
            self.run_where(evaluator, at, self.in_range())?;
            self.work = Work::default();
        }
        let (low, high, is_backwards) = (self.low, self.high, self.is_backwards);
        let old = |rank: Term| if is_backwards { high - Term::int(1) - rank * step } else { rank * step + low };
        let strided = self.renumbered(Term::int(0), taken, old);
        let old = old(Term::var(strided.index));
        let more = Term::int(0).below(step) & if is_backwards { low.at_most(old) } else { old.below(high) };
        Ok(Self { more: Some(more), ..strided })
    }

    /// The first makes one more item before the second turns out to have none.
    fn zipped<'a>(self, evaluator: &mut dyn Evaluator<'a>, at: &syn::Ident, other: Self) -> Result<Self> {
        let (low, is_short) = (self.low, self.is_short || other.is_short);
        let high = integers::min(self.count(), other.count()) + low;
        let is_spare = Term::var(self.index).equals(high);
        self.run_where(evaluator, at, self.in_range() & is_spare)?;
        evaluator.charge(Cost::at_most(self.closures_cost_where(is_spare)));
        let shift = if other.low == low { Term::int(0) } else { other.low - low };
        // Turned round, it drops the items that have no partner one by one.
        let (mut first, second) = (self.jumping(false).cut(at, low, high)?, other.jumping(false).cut(at, low, high)?);
        let second = second.at(Term::var(first.index) + shift);
        first.work.checks.extend(second.work.checks);
        first.work.costs.extend(second.work.costs);
        first.unreached.extend(second.unreached);
        first.cut_off.extend(second.cut_off);
        first.counters.extend(second.counters);
        Ok(Self { item: Operand::tuple(vec![first.item.clone(), second.item]), is_short, ..first })
    }

    fn chained<'a>(self, evaluator: &mut dyn Evaluator<'a>, call: &ExprMethodCall, other: Self) -> Result<Self> {
        let (at, middle) = (&call.method, self.count() + self.low);
        self.work.may_stop_early(at).and(other.work.may_stop_early(at))?;
        let second = other.at(Term::var(self.index) - middle + other.low);
        let (a, b, is_first) = (self.value(at)?, second.value(at)?, Term::var(self.index).below(middle));
        let item = if evaluator.is_code() {
            evaluator.cx().unify(&call.args, &b.ty, &a.ty)?;
            a.or_else(is_first, &b)
        } else {
            either(call, is_first, a, b)?
        };
        let mut work = self.work.only_where(is_first);
        let Work { checks, costs, .. } = second.work.only_where(!is_first);
        work.checks.extend(checks);
        work.costs.extend(costs);
        let (high, is_short) = (
            middle + other.count(),
            self.is_short && other.is_short && !evaluator.cx().has_weightless && !self.is_chained && !other.is_chained,
        );
        let unreached = [self.unreached.clone(), second.unreached].concat();
        Ok(Self {
            high,
            item: item.into(),
            work,
            unreached,
            cut_off: [&self.cut_off[..], &second.cut_off].concat(),
            is_short,
            is_chained: true,
            rows: None,
            more: None,
            counters: Vec::new(),
            ..self
        })
    }
}

/// The type of a count or a position.
pub(super) fn counter<'a>(evaluator: &mut dyn Evaluator<'a>) -> Ty {
    if evaluator.is_code() { evaluator.cx().env.usize() } else { Ty::Number }
}

/// In a formula, a count below 0 is taken as 0.
pub(super) fn natural<'a>(evaluator: &mut dyn Evaluator<'a>, expr: &Expr, usize: &Ty) -> Result<Term> {
    let value = evaluator.argument(expr, Some(usize))?;
    match &value.ty {
        Ty::Int(int) if !int.signed => Ok(value.term()),
        ty if ty.is_integer() => Ok(integers::max(value.term(), Term::int(0))),
        ty => fail(expr, format!("expected an integer, found `{ty}`")),
    }
}
