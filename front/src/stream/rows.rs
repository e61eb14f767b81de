//! An iterator over the entries of some rows, one row after the other.

use quote::ToTokens;
use tarski_core::ir::{Op, Term, Type, Var};

use super::{Evaluator, Stream};
use crate::error::Result;
use crate::types::{Cost, Ty, Value, scratch};

/// The same items by row and column. Sums and quantifiers are written that way if they can be, which is far simpler.
#[derive(Clone)]
pub(super) struct Rows {
    vars: [Var; 2],
    /// The row at the index, and the column there in terms of the variable for the row.
    place: [Term; 2],
    /// The range of the rows, and how many entries the one at the variable has.
    extent: [Term; 3],
    /// The range of the index, when it still covers all the entries.
    whole: [Term; 2],
}

impl Rows {
    pub fn map(&self, change: &mut dyn FnMut(Term) -> Term) -> Self {
        let (place, extent) = (self.place.map(&mut *change), self.extent.map(&mut *change));
        Self { vars: self.vars, place, extent, whole: self.whole.map(change) }
    }

    fn domain(&self) -> Term {
        let ([row, column], [low, high, width]) = (self.vars.map(Term::var), self.extent);
        row.lies_in(low, high) & column.lies_in(Term::int(0), width)
    }

    fn at_index(&self, term: Term) -> Term {
        term.replace(self.vars[1], self.place[1]).replace(self.vars[0], self.place[0])
    }
}

impl Stream {
    /// `row` is a collection at each index.
    pub(super) fn concatenated<'a>(
        self,
        evaluator: &mut dyn Evaluator<'a>,
        at: &dyn ToTokens,
        row: Value,
    ) -> Result<Self> {
        self.run_where(evaluator, at, self.in_range())?;
        evaluator.charge(Cost::at_most(self.cost()));
        let outer = Self { item: row.into(), work: Default::default(), ..self }.forwards();
        let (row, index, column) = (outer.value(at)?, scratch(Type::INDEX), scratch(Type::INDEX));
        let (this, zero) = (Term::var(outer.index), Term::int(0));
        let before = |end: Term| outer.sum(outer.low, end, row.length());
        let is_past = before(this + Term::int(1)).at_most(Term::var(index)).indicator();
        let found = Term::apply(Op::Least, &[outer.low, outer.high, Term::table(outer.index, is_past)]);
        let rows = Rows {
            vars: [outer.index, column],
            place: [found, Term::var(index) - before(this)],
            extent: [outer.low, outer.high, outer.keep.ite(row.length(), zero)],
            whole: [zero, before(outer.high)],
        };
        let entry = row.entry(Term::var(column)).map(|leaf| rows.at_index(leaf));
        let item = if let Ty::Shared(_) = row.ty { entry.shared() } else { entry };
        let all = Self::listed(index, rows.whole[1], item.into(), outer.ty);
        Ok(Self { is_short: false, rows: Some(rows), unreached: outer.unreached, cut_off: outer.cut_off, ..all })
    }

    /// What is known of each index in range, though a solver would hardly find it.
    pub fn located(&self) -> Term {
        self.rows.as_ref().map_or(Term::bool(true), |rows| rows.at_index(rows.domain()))
    }

    fn by_rows(&self, term: Term) -> Option<(&Rows, Term)> {
        let rows = self.rows.as_ref().filter(|rows| rows.whole == [self.low, self.high] && self.more.is_none())?;
        let swap =
            |term: Term, at: usize| term.rewrite(|it| if it == rows.place[at] { Term::var(rows.vars[at]) } else { it });
        let term = swap(swap(term, 0), 1);
        // Only an index that has not been renumbered visits each entry once.
        let is_own = matches!(rows.place[1].view(), (Op::Sub, [index, _]) if index.as_var() == Some(self.index));
        (is_own && !Term::free_vars([term]).contains(&self.index)).then_some((rows, term))
    }

    /// That something holds at each index.
    pub(super) fn everywhere(&self, claim: Term) -> Term {
        match self.by_rows(claim) {
            Some((rows, claim)) => {
                let ([row, column], [low, high, width]) = (rows.vars, rows.extent);
                let in_row = Term::forall(column, Term::var(column).lies_in(Term::int(0), width).implies(claim));
                Term::forall(row, Term::var(row).lies_in(low, high).implies(in_row))
            }
            None => Term::forall(self.index, self.in_range().implies(claim)),
        }
    }

    /// The sum over all the items.
    pub(super) fn whole_sum(&self, addend: Term) -> Term {
        let Some((rows, addend)) = self.by_rows(self.keep.ite(addend, Term::int(0))) else {
            return self.sum(self.low, self.high, addend);
        };
        let ([row, column], [low, high, width]) = (rows.vars, rows.extent);
        let of_row = Term::apply(Op::Sum, &[Term::int(0), width, Term::table(column, addend)]);
        Term::apply(Op::Sum, &[low, high, Term::table(row, of_row)])
    }
}
