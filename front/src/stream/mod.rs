//! Iterators, for code and for formulas alike.
//!
//! An iterator is never run. It is a range of indices, with terms over an index for whether an item comes there and
//! for which one. So a chain needs no invariant, and means in a formula what it does in code.

mod adapters;
mod consumers;
mod costs;
mod operand;
mod rows;
mod work;

pub use operand::Operand;
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use rows::Rows;
use syn::Expr;
use tarski_core::ir::{Clause, Op, SiteId, Term, Type, Var};
use tarski_core::obligation::Kind;
pub use work::{Step, Summary, Work};

use crate::error::{Result, fail};
use crate::model::Context;
use crate::syntax::type_arguments;
use crate::types::{Cost, Ty, Value, integers, scratch};

/// Gives meaning to the arguments in a chain. A formula has no obligations and no assumptions.
pub trait Evaluator<'a> {
    fn cx(&mut self) -> &mut Context<'a>;
    fn is_code(&self) -> bool;
    /// The value as it is now, whatever is assigned later.
    fn argument(&mut self, expr: &Expr, ty: Option<&Ty>) -> Result<Value>;
    fn items(&mut self, expr: &Expr) -> Result<Stream>;
    /// What a closure does to some arguments, which depend on `indices`.
    fn summary(&mut self, closure: &Expr, indices: &[Var], arguments: Vec<Operand>) -> Result<Summary>;
    fn assume(&mut self, fact: Term);
    /// Adds to `steps()`.
    fn charge(&mut self, cost: Cost);
    fn oblige(&mut self, claims: Vec<(Kind, Clause)>);
    fn site(&mut self, at: &dyn ToTokens) -> SiteId;
}

#[derive(Clone)]
pub struct Stream {
    index: Var,
    pub low: Term,
    pub high: Term,
    /// It starts at `high - 1`.
    pub is_backwards: bool,
    /// It is known that `low <= high`, and that there are no more indices than a `usize` can count.
    is_short: bool,
    /// A simpler form of `index < high`.
    more: Option<Term>,
    /// Whether an item comes at the index.
    pub keep: Term,
    pub item: Operand,
    /// The parts of the item that count, such as what `enumerate` adds.
    pub counters: Vec<Term>,
    pub work: Work,
    /// What has to hold if it is turned round, for it then passes over items that it has left out.
    unreached: Vec<(Kind, Clause)>,
    /// What that may cost.
    cut_off: Vec<Term>,
    /// It gets to a later item without making those before.
    can_jump: bool,
    pub ty: IteratorType,
    is_range: bool,
    /// It comes from `low..`.
    is_endless: bool,
    /// It may have twice as many items as a collection.
    is_chained: bool,
    /// If it has flattened rows.
    rows: Option<Rows>,
}

/// The outermost type of an iterator, for rustc: with `_` for each argument, and with some type for each.
#[derive(Clone)]
pub struct IteratorType {
    pub open: TokenStream,
    pub closed: TokenStream,
}

impl IteratorType {
    /// An argument called `N` is a length, and one called `OPTIONS` an iterator over such.
    pub fn named(path: &syn::Path) -> Self {
        let example = |ty: &syn::Type| match ty.to_token_stream().to_string().as_str() {
            "N" => quote!(0),
            "OPTIONS" => quote!(::core::iter::Empty<::core::option::Option<()>>),
            _ => quote!(()),
        };
        let closed = Vec::from_iter(type_arguments(path).into_iter().map(example));
        let (open, steps) = (closed.iter().map(|_| quote!(_)), path.segments.iter().map(|step| &step.ident));
        let needs_std = steps.clone().any(|step| step == "hash_map" || step == "hash_set");
        let root = (!needs_std).then(|| quote!(::tarski::__private));
        let path = quote!(#root #(::#steps)*);
        Self { open: quote!(#path<#(#open),*>), closed: quote!(#path<#(#closed),*>) }
    }
}

impl Stream {
    /// The items at the indices below `count`, which is no more than the length of a collection.
    pub fn listed(index: Var, count: Term, item: Operand, ty: IteratorType) -> Self {
        let (counters, work, unreached, more, is_backwards, is_range, is_endless, is_chained, rows) =
            Default::default();
        let (low, keep) = (Term::int(0), Term::bool(true));
        Self {
            index,
            low,
            high: count,
            is_backwards,
            is_short: true,
            more,
            keep,
            item,
            counters,
            work,
            unreached,
            cut_off: Vec::new(),
            can_jump: false,
            ty,
            is_range,
            is_endless,
            is_chained,
            rows,
        }
    }

    /// `high` is one past the last number.
    pub fn range(syntax: &syn::ExprRange, ty: Ty, low: Term, high: Term) -> Self {
        let own = match (&syntax.end, syntax.limits) {
            (None, _) => syn::parse_quote!(std::ops::RangeFrom<T>),
            (_, syn::RangeLimits::Closed(_)) => syn::parse_quote!(std::ops::RangeInclusive<T>),
            _ => syn::parse_quote!(std::ops::Range<T>),
        };
        let index = scratch(Type::INDEX);
        let numbers = Self::listed(index, high, Value::new(ty, Term::var(index)).into(), IteratorType::named(&own));
        Self { low, is_short: false, counters: vec![Term::var(index)], is_range: true, ..numbers.jumping(true) }
    }

    pub fn jumping(self, can_jump: bool) -> Self {
        Self { can_jump, ..self }
    }

    /// `low..` has no end, but overflows where it would go past the greatest number.
    pub fn endless(mut self, site: SiteId) -> Self {
        let term = Term::var(self.index).below(self.high - Term::int(1));
        self.work.checks.push((Kind::Overflow, Clause { term, site }));
        Self { is_endless: true, ..self }
    }

    pub fn is_range(&self) -> bool {
        self.is_range
    }

    pub fn map(&self, change: &mut dyn FnMut(Term) -> Term) -> Self {
        Self {
            low: change(self.low),
            high: change(self.high),
            more: self.more.map(&mut *change),
            keep: change(self.keep),
            item: self.item.map(change),
            counters: self.counters.iter().map(|&counter| change(counter)).collect(),
            work: self.work.map(change),
            rows: self.rows.as_ref().map(|rows| rows.map(change)),
            unreached: work::mapped(&self.unreached, change),
            cut_off: self.cut_off.iter().map(|&cost| change(cost)).collect(),
            ..self.clone()
        }
    }

    /// With a term in place of the index.
    pub fn at(&self, index: Term) -> Self {
        self.map(&mut |term| term.replace(self.index, index))
    }

    /// Whether the indices from `low` up to this one are all below `high`.
    pub fn reaches(&self, index: Term) -> Term {
        self.more.map_or(index.below(self.high), |more| more.replace(self.index, index))
    }

    /// That this index lies from `low` up to `high`, or is `low`.
    pub fn ends_at_most_at(&self, index: Term) -> Term {
        let is_near = if self.more.is_some() { self.reaches(index - Term::int(1)) } else { index.at_most(self.high) };
        self.low.at_most(index) & (is_near | index.equals(self.low))
    }

    fn in_range(&self) -> Term {
        self.low.at_most(Term::var(self.index)) & self.reaches(Term::var(self.index)) & self.located()
    }

    fn is_dense(&self) -> bool {
        self.keep.as_bool() == Some(true)
    }

    /// The sum of a term over the index, for the items from `low` up to `high`.
    fn sum(&self, low: Term, high: Term, addend: Term) -> Term {
        Term::apply(Op::Sum, &[low, high, Term::table(self.index, self.keep.ite(addend, Term::int(0)))])
    }

    /// How many items there are.
    fn count(&self) -> Term {
        match self.high - self.low {
            _ if !self.is_dense() => self.whole_sum(Term::int(1)),
            size if self.is_short => size,
            size => integers::max(size, Term::int(0)),
        }
    }

    /// How many items come before this index.
    pub fn taken_before(&self, index: Term) -> Term {
        match (self.is_backwards, self.is_dense()) {
            (false, true) => index - self.low,
            (true, true) => self.high - Term::int(1) - index,
            (false, false) => self.sum(self.low, index, Term::int(1)),
            (true, false) => self.sum(index + Term::int(1), self.high, Term::int(1)),
        }
    }

    /// The index of the item that has `rank` others before it, in a stream that goes forwards.
    fn nth(&self, rank: Term) -> Term {
        Term::apply(Op::Nth, &[self.low, self.high, Term::table(self.index, self.keep), rank])
    }

    /// The same items at new indices. `old` gives the earlier index for each.
    fn renumbered(self, low: Term, high: Term, old: impl FnOnce(Term) -> Term) -> Self {
        let index = scratch(Type::INDEX);
        Self { index, low, high, more: None, is_backwards: false, ..self.at(old(Term::var(index))) }
    }

    fn forwards(self) -> Self {
        let (low, high) = (self.low, self.high);
        if self.is_backwards { self.renumbered(low, high, |index| high - Term::int(1) - (index - low)) } else { self }
    }

    /// With an item at each index. Which are left out depends on all the closures so far, so those count as run.
    fn dense<'a>(self, evaluator: &mut dyn Evaluator<'a>, at: &dyn ToTokens) -> Result<Self> {
        if !self.is_dense() {
            self.pass_over(evaluator, self.span() - self.count(), self.closures_cost());
        }
        self.without_gaps(evaluator, at)
    }

    fn without_gaps<'a>(mut self, evaluator: &mut dyn Evaluator<'a>, at: &dyn ToTokens) -> Result<Self> {
        if self.is_dense() {
            return Ok(self);
        } else if self.is_endless {
            return fail(at, "this is not supported after a filter on a range without an end; give the range one");
        }
        self.run_where(evaluator, at, self.in_range())?;
        self.work = Work::default();
        let sparse = self.forwards();
        let dense = Self { keep: Term::bool(true), ..sparse.clone() };
        Ok(dense.renumbered(Term::int(0), sparse.count(), |rank| sparse.nth(rank)))
    }

    /// The closures may run at these indices.
    fn run_where<'a>(&self, evaluator: &mut dyn Evaluator<'a>, at: &dyn ToTokens, indices: Term) -> Result<()> {
        self.work.perform_some(evaluator, at, &[self.index], indices)
    }

    /// They all run.
    fn run_all<'a>(&self, evaluator: &mut dyn Evaluator<'a>) {
        self.work.perform_all(evaluator, &[self.index], self.in_range());
        evaluator.charge(Cost::exactly(self.cost()));
    }

    /// What a closure gives at each index where an item comes.
    fn call<'a>(&mut self, evaluator: &mut dyn Evaluator<'a>, closure: &Expr, argument: Operand) -> Result<Value> {
        let summary = evaluator.summary(closure, &[self.index], vec![argument])?;
        Ok(self.work.absorb(evaluator, summary, &[self.index], self.in_range(), self.keep))
    }

    fn test<'a>(&mut self, evaluator: &mut dyn Evaluator<'a>, closure: &Expr, argument: Operand) -> Result<Term> {
        match self.call(evaluator, closure, argument)?.referent() {
            value if value.ty == Ty::Bool => Ok(value.term()),
            value => fail(closure, format!("expected a truth value, found `{}`", value.ty)),
        }
    }

    /// Whether there is an item, and the index of the first one whose key is least.
    fn least(&self, keys: Vec<Term>, prefers_last: bool) -> (Term, Term) {
        let missing = (!self.is_dense()).then(|| (!self.keep).indicator());
        let latest = (self.is_backwards != prefers_last).then(|| integers::negate(Term::var(self.index)));
        let columns =
            Vec::from_iter(missing.into_iter().chain(keys).chain(latest).map(|it| Term::table(self.index, it)));
        let index = if columns.is_empty() {
            self.low
        } else {
            Term::apply(Op::Least, &[&[self.low, self.high], &columns[..]].concat())
        };
        (self.low.below(self.high) & self.keep.replace(self.index, index), index)
    }

    /// Whether an item passes a test, the index of the first that does, and the indices up to there.
    fn search(&self, test: Term) -> (Term, Term, Term) {
        let hits = Self { keep: self.keep & test, ..self.clone() };
        let (found, first) = match hits.is_dense() && self.is_backwards {
            true => (self.low.below(self.high), self.high - Term::int(1)),
            false => hits.least(Vec::new(), false),
        };
        let index = Term::var(self.index);
        let is_earlier = if self.is_backwards { first.at_most(index) } else { index.at_most(first) };
        (found, first, self.in_range() & found.implies(is_earlier))
    }

    fn value(&self, at: &dyn ToTokens) -> Result<Value> {
        match &self.item {
            Operand::Value(value) => Ok(value.clone()),
            _ => fail(at, "this is not supported on `&mut` items; write a `for` loop"),
        }
    }

    /// All the items, as a `Vec`.
    pub fn collected<'a>(mut self, evaluator: &mut dyn Evaluator<'a>, at: &dyn ToTokens) -> Result<Value> {
        self.run_all(evaluator);
        (self.work, self.is_endless) = (Work::default(), false);
        let all = self.without_gaps(evaluator, at)?.forwards();
        let item = all.value(at)?;
        let ty = evaluator.cx().infer.resolve(&item.ty).vec();
        if item.leaves.is_empty() {
            return fail(at, format!("`{ty}` is not supported; collect numbers"));
        }
        let item = item.clone().typed(evaluator.cx().infer.resolve(&item.ty));
        let list = Value::table(all.count(), |rank| item.map(|leaf| leaf.replace(all.index, rank + all.low)))
            .typed(ty.clone());
        Ok(if evaluator.is_code() { list.conformed(&ty, &[]) } else { list })
    }

    /// The same for other code, which may turn it round, or go on after its end and so pass over items left out.
    pub fn handed_over<'a>(mut self, evaluator: &mut dyn Evaluator<'a>, at: &dyn ToTokens) -> Result<Value> {
        self.turn(evaluator);
        self.collected(evaluator, at)
    }
}
