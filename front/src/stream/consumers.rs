//! The methods that make one value from an iterator.

use syn::{Expr, ExprMethodCall};
use tarski_core::ir::{Clause, Op, Sides, Term, Type};
use tarski_core::obligation::Kind;

use super::adapters::{counter, natural};
use super::work::shown;
use super::{Evaluator, Operand, Step, Stream, Summary};
use crate::error::{Result, fail, unsupported};
use crate::syntax::{quoting, types_in};
use crate::types::{Cost, Trait, Ty, Value, coerce, integers, loosened, scratch};

impl Stream {
    pub(super) fn consume<'a>(
        mut self,
        evaluator: &mut dyn Evaluator<'a>,
        call: &ExprMethodCall,
        args: &[&Expr],
    ) -> Result<Operand> {
        let (at, name) = (&call.method, call.method.to_string());
        let value = match (name.as_str(), args) {
            ("contains", [number]) => {
                let ty = self.value(at)?.ty.shared();
                match evaluator.argument(number, Some(&ty))?.referent() {
                    number if number.ty.is_integer() => Value::bool(number.term().lies_in(self.low, self.high)),
                    other => return fail(number, format!("expected an integer, found `{}`", other.ty)),
                }
            }
            ("is_empty", []) if !self.is_endless => Value::bool(self.high.at_most(self.low)),
            ("count", []) => {
                self.run_to_the_end(evaluator);
                self.check_count(evaluator, at);
                Value::new(counter(evaluator), self.count())
            }
            ("all" | "any", [closure]) => {
                let test = self.test(evaluator, closure, self.item.clone())?;
                let stop = if name == "all" { !test } else { test };
                self.run_until(evaluator, at, stop)?;
                let never = self.everywhere(self.keep.implies(!stop));
                Value::bool(if name == "all" { never } else { !never })
            }
            ("position", [closure]) => {
                let test = self.test(evaluator, closure, self.item.clone())?;
                self.check_count(evaluator, at);
                let position = Value::new(counter(evaluator), self.taken_before(Term::var(self.index)));
                return Self { item: position.into(), ..self }.first(evaluator, at, test);
            }
            ("rposition", [closure]) => {
                let test = self.test(evaluator, closure, self.item.clone())?;
                let position = Value::new(counter(evaluator), self.taken_before(Term::var(self.index)));
                self.turn(evaluator);
                return Self { item: position.into(), is_backwards: !self.is_backwards, ..self }
                    .first(evaluator, at, test);
            }
            ("find", [closure]) => {
                let test = self.test(evaluator, closure, self.item.shared().into())?;
                return self.first(evaluator, at, test);
            }
            ("find_map", [closure]) => {
                let option = self.call(evaluator, closure, self.item.clone())?;
                return self.flattened(at, option)?.first(evaluator, at, Term::bool(true));
            }
            ("next", []) => return self.first(evaluator, at, Term::bool(true)),
            ("nth", [rank]) => {
                let usize = evaluator.cx().env.usize();
                let rank = natural(evaluator, rank, &usize)?;
                return self.dense(evaluator, at)?.skipped(evaluator, at, rank)?.first(evaluator, at, Term::bool(true));
            }
            ("last", []) => {
                self.run_where(evaluator, at, self.in_range())?;
                evaluator.charge(Cost::at_most(self.cost()));
                let backwards = Self { is_backwards: !self.is_backwards, ..self };
                let (found, index, _) = backwards.search(Term::bool(true));
                return Ok(backwards.optional(evaluator, found, index));
            }
            ("min" | "max" | "min_by_key" | "max_by_key", _) => return self.extreme(evaluator, at, args.first()),
            ("sum" | "product", []) => self.total(evaluator, call)?,
            ("fold", [first, closure]) => {
                let first = evaluator.argument(first, None)?;
                let (item, index) = (self.item.clone(), self.index);
                self.folded(evaluator, call, first, |evaluator, so_far| {
                    evaluator.summary(closure, &[index], vec![so_far.into(), item])
                })?
            }
            _ => return unsupported(at, format!("`{name}` at this place in a chain")),
        };
        Ok(value.into())
    }

    /// The item at an index, if there is one.
    fn optional<'a>(&self, evaluator: &mut dyn Evaluator<'a>, is_some: Term, index: Term) -> Operand {
        match self.at(index).item {
            Operand::Value(item) if evaluator.is_code() => {
                let ty = evaluator.cx().infer.resolve(&item.ty);
                item.typed(ty.clone()).some_if(is_some).conformed(&ty.option(), &[]).into()
            }
            Operand::Value(item) => item.some_if(is_some).into(),
            item => Operand::Optional(is_some, Box::new(item)),
        }
    }

    fn first<'a>(self, evaluator: &mut dyn Evaluator<'a>, at: &syn::Ident, test: Term) -> Result<Operand> {
        let (found, index) = self.run_until(evaluator, at, test)?;
        Ok(self.optional(evaluator, found, index))
    }

    /// Runs it up to the first item that passes a test. Tells whether there is one, and its index.
    fn run_until<'a>(&self, evaluator: &mut dyn Evaluator<'a>, at: &syn::Ident, test: Term) -> Result<(Term, Term)> {
        let (found, index, reached) = self.search(test);
        self.run_where(evaluator, at, reached)?;
        let indices = found.ite(self.span_before(index) + Term::int(1), self.span());
        evaluator.charge(Cost::exactly(indices + self.closures_cost_where(reached)));
        Ok((found, index))
    }

    /// The same as [`Stream::run_all`], for a method that may know its answer without the items.
    fn run_to_the_end<'a>(&self, evaluator: &mut dyn Evaluator<'a>) {
        self.work.perform_all(evaluator, &[self.index], self.in_range());
        evaluator.charge(if self.is_dense() { Cost::at_most(self.cost()) } else { Cost::exactly(self.cost()) });
    }

    /// Of equal keys, the minimum is the first and the maximum the last.
    fn extreme<'a>(
        mut self,
        evaluator: &mut dyn Evaluator<'a>,
        at: &syn::Ident,
        key: Option<&&Expr>,
    ) -> Result<Operand> {
        let is_max = at.to_string().starts_with("max");
        let prefers_last = if key.is_some() { is_max } else { self.is_backwards };
        let key = match key {
            Some(closure) => self.call(evaluator, closure, self.item.shared().into())?,
            None => self.value(at)?,
        };
        let ty = evaluator.cx().infer.resolve(&key.ty);
        evaluator.cx().require(at, &ty, Trait::Ord)?;
        if self.is_range {
            self.run_to_the_end(evaluator)
        } else {
            self.run_all(evaluator)
        }
        let rank = key.typed(ty).rank().into_iter().map(|it| if is_max { integers::negate(it) } else { it });
        let (found, index) = self.least(rank.collect(), prefers_last);
        Ok(self.optional(evaluator, found, index))
    }

    /// `sum` or `product`. In code, no result on the way may overflow.
    fn total<'a>(mut self, evaluator: &mut dyn Evaluator<'a>, call: &ExprMethodCall) -> Result<Value> {
        let (item, site) = (self.value(&call.method)?.referent(), evaluator.site(call));
        let mut ty = Ty::Number;
        if evaluator.is_code() {
            ty = evaluator.cx().infer.integer();
            evaluator.cx().unify(call, &item.ty, &ty)?;
            for written in call.turbofish.iter().flat_map(types_in) {
                let written = evaluator.cx().written(written)?;
                evaluator.cx().unify(&call.turbofish, &written, &ty)?;
            }
            ty = evaluator.cx().infer.resolve(&ty);
        } else if !item.ty.is_integer() {
            return fail(&call.method, format!("expected integers, found `{}`", item.ty));
        }
        let (int, is_sum) = (ty.machine(), call.method == "sum");
        if is_sum && (!int.signed || !evaluator.is_code()) {
            self.run_all(evaluator);
            let sum = self.whole_sum(item.term());
            let text = format!("{} <= {int}::MAX", quoting::text(call));
            let term = shown(sum.at_most(int.limits().1), text, Sides::InOrder);
            evaluator.oblige(vec![(Kind::Overflow, Clause { term, site })]);
            return Ok(Value::new(ty, sum));
        }
        self.work.text = Some((site, format!("each {} on the way fits `{int}`", call.method)));
        self.folded(evaluator, call, Value::new(ty, Term::int(u8::from(!is_sum))), |_, so_far| {
            let next = if is_sum { so_far.term() + item.term() } else { so_far.term() * item.term() };
            let steps = vec![Step::Check(Kind::Overflow, Clause { term: integers::fits(next, int), site })];
            Ok(Summary {
                value: Value::new(so_far.ty, next),
                steps,
                cost: Term::int(0),
                allocates: false,
                is_determined: true,
            })
        })
    }

    /// `step` tells what one item makes of the value so far.
    fn folded<'a>(
        mut self,
        evaluator: &mut dyn Evaluator<'a>,
        call: &ExprMethodCall,
        first: Value,
        step: impl FnOnce(&mut dyn Evaluator<'a>, Value) -> Result<Summary>,
    ) -> Result<Value> {
        let ty = evaluator.cx().infer.resolve(&first.ty);
        let ty = if evaluator.is_code() { ty } else { loosened(&ty) };
        if !ty.is_flat() || ty.contains(&|part| *part == Ty::Never) {
            return fail(&call.method, format!("`fold` is not supported on `{ty}`; write a `for` loop"));
        }
        let types = Vec::from_iter(ty.leaves().into_iter().map(|(_, ty)| ty));
        let vars = Vec::from_iter(types.iter().map(|&ty| scratch(ty)));
        let mut summary = step(evaluator, Value::of_vars(ty.clone(), &vars))?;
        summary.value = if evaluator.is_code() {
            evaluator.cx().unify(&call.args, &summary.value.ty, &ty)?;
            summary.value.typed(ty.clone())
        } else {
            coerce(call, summary.value, &ty)?
        };
        let with = |term: Term, so_far: &Value| {
            term.substitute(|var| Some(so_far.leaves[vars.iter().position(|&it| it == var)?]))
        };

        // The value before the item at an index, and at the end.
        let (index, one) = (Term::var(self.index), Term::int(1));
        let [before, last] = match summary.value.term().view() {
            (Op::Add, &[own, addend] | &[addend, own])
                if vars.len() == 1
                    && own.as_var() == Some(vars[0])
                    && !Term::free_vars([addend]).contains(&vars[0]) =>
            {
                let earlier = if self.is_backwards { (index + one, self.high) } else { (self.low, index) };
                [self.sum(earlier.0, earlier.1, addend), self.whole_sum(addend)]
                    .map(|sum| Value::new(ty.clone(), sum + first.term()))
            }
            _ if Term::subterms([&summary.value.leaves[..], &[self.keep]].concat())
                .iter()
                .any(|it| *it.op() == Op::Recur) =>
            {
                return fail(
                    &call.method,
                    "a definition can use itself in `sum`, but not here; define this by recursion too",
                );
            }
            _ => {
                let parameters =
                    [vec![scratch(Type::INDEX), scratch(Type::INDEX)], types.iter().map(|&ty| scratch(ty)).collect()]
                        .concat();
                let mut terms = Vec::from_iter(parameters.iter().copied().map(Term::var));
                let (count, start, initial) = (terms[0], terms[1], Value::of_vars(ty.clone(), &parameters[2..]));
                terms[0] = count - one;
                let (so_far, place) = (
                    Value::recurring(&ty, &terms),
                    if self.is_backwards { start - count } else { count - one + start },
                );
                let next = summary.value.or_else(self.keep, &Value::of_vars(ty.clone(), &vars));
                let body = initial.or_else(
                    count.at_most(Term::int(0)),
                    &next.map(|leaf| with(leaf.replace(self.index, place), &so_far)),
                );
                let (start, done) =
                    if self.is_backwards { (self.high, self.high - one - index) } else { (self.low, index - self.low) };
                [done, self.high - self.low].map(|count| {
                    body.as_recursion(
                        &parameters,
                        Term::var(parameters[0]),
                        &[&[count, start], &first.leaves[..]].concat(),
                    )
                })
            }
        };
        // Once each step passes its checks, each value on the way fits.
        let fits = |value: &Value| {
            let ranges = value.leaves.iter().zip(&types);
            Term::all(
                ranges.filter_map(|(leaf, ty)| if let Type::Int(range) = ty { Some(leaf.fits(*range)) } else { None }),
            )
        };
        let is_sound = fits(&before) & Term::all(evaluator.cx().facts(&before));
        summary.steps = summary.steps.iter().map(|step| step.map(&mut |term| with(term, &before))).collect();
        summary.cost = with(summary.cost, &before);
        self.work.absorb(evaluator, summary, &[self.index], self.in_range(), self.keep & is_sound);
        self.run_all(evaluator);
        let facts = evaluator.cx().facts(&last);
        evaluator.assume(fits(&last) & Term::all(facts));
        Ok(last)
    }
}
