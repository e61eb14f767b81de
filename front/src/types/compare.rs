//! Equality and order of values, as the standard library and the derives define them.

use syn::BinOp;
use tarski_core::ir::{Sort, Term};

use super::nodes::number_if_point;
use super::{Standard, Trait, Ty, Value, every, integers, unknown};

impl Ty {
    /// Whether each leaf is an integer or a truth value, and there is one.
    pub fn is_flat(&self) -> bool {
        self.width() > 0 && !self.contains(&|part| part.listed().is_some() || part.is_relation())
    }

    /// The same, but that it may hold points. Then a list can be asked how often it has a value.
    pub fn is_countable(&self) -> bool {
        self.width() > 0 && !self.contains(&|part| part.listed().is_some() || part.is_container())
    }
}

impl Value {
    /// Structural equality with a value of the same shape.
    pub fn equals(&self, other: &Self) -> Term {
        self.agrees(other, false)
    }

    /// Rust's `==`. Of a type parameter without `Eq`, all that is known is that it is symmetric.
    pub fn compares_equal(&self, other: &Self) -> Term {
        self.agrees(other, true)
    }

    /// `<`, `<=`, `>` or `>=` of a type parameter that has `PartialOrd` and no `Ord`, if that is its type.
    pub fn partly_ordered(&self, op: BinOp, other: &Self) -> Option<Self> {
        let Ty::Generic(own) = self.ty.referent() else { return None };
        let below = |a: &Self, b: &Self| relates(&own.order(), a.term(), b.term());
        let is_partial = own.has(Trait::PartialOrd) && !own.has(Trait::Ord);
        let order = match op {
            BinOp::Lt(_) => below(self, other),
            BinOp::Gt(_) => below(other, self),
            BinOp::Le(_) => below(self, other) | self.compares_equal(other),
            BinOp::Ge(_) => below(other, self) | self.compares_equal(other),
            _ => return None,
        };
        is_partial.then(|| Self::bool(order))
    }

    fn agrees(&self, other: &Self, is_partial: bool) -> Term {
        let is_lawless = |ty: &Ty| is_partial && matches!(ty, Ty::Generic(own) if own.is_lawless());
        let (a, b) = (self.clone().referent(), other.clone().referent());
        // Two values of these can be equal though their leaves are not.
        let is_loose = |ty: &Ty| {
            matches!(ty, Ty::Standard(..) | Ty::Ordering)
                || !ty.cases().is_empty()
                || is_lawless(ty)
                || ty.is_container()
        };
        match &a.ty {
            Ty::Ordering => sign(a.term()).equals(sign(b.term())),

            ty @ Ty::Generic(own) if is_lawless(ty) => {
                relates(&own.equality(), integers::min(a.term(), b.term()), integers::max(a.term(), b.term()))
            }
            ty if ty.keyed().is_some() => {
                a.permutes(&b)
                    & every(a.length(), |index| a.at(&a.entry(index)).agrees(&b.at(&a.entry(index)), is_partial))
            }
            ty if ty.entry().is_some_and(|entry| entry.contains(&is_loose)) => {
                a.length().equals(b.length())
                    & every(a.length(), |index| a.entry(index).agrees(&b.entry(index), is_partial))
            }
            ty if ty.entry().is_none() && ty.listed().is_some() => a.permutes(&b),
            ty if ty.entry().is_some() || ty.parts().is_empty() => {
                Term::all(a.leaves.iter().zip(&b.leaves).map(|(&x, &y)| x.equals(y)))
            }
            ty => {
                let tags = if ty.cases().is_empty() { Term::bool(true) } else { a.term().equals(b.term()) };
                let fields = a.alternatives().into_iter().zip(b.alternatives()).map(|((is_this, own), (_, others))| {
                    is_this.implies(Term::all(own.iter().zip(&others).map(|(x, y)| x.agrees(y, is_partial))))
                });
                tags & Term::all(fields)
            }
        }
    }

    /// One integer for each leaf of a [countable](Ty::is_countable) value. Two values are equal exactly if these are,
    /// for the fields of the variants that it is not give 0.
    pub fn columns(&self) -> Vec<Term> {
        self.numbers(false)
    }

    /// The same, such that values are ordered as these are lexicographically.
    pub fn rank(&self) -> Vec<Term> {
        self.numbers(true)
    }

    fn numbers(&self, is_ordered: bool) -> Vec<Term> {
        let value = self.clone().referent();
        let number = |leaf: Term| if leaf.sort() == Sort::Bool { leaf.indicator() } else { leaf };
        let mut numbers = match value.ty {
            Ty::Ordering => vec![sign(value.term())],
            // A real collection holds only the numbers of nodes.
            Ty::Point if let Some(number) = value.term().as_unpacked() => vec![number],
            _ if value.ty.is_relation() => vec![number_if_point(value.term())],
            _ => value.split().0.into_iter().map(number).collect(),
        };
        for (is_this, fields) in value.alternatives() {
            let inner = fields.iter().flat_map(|field| field.numbers(is_ordered));
            numbers.extend(inner.map(|number| is_this.ite(number, Term::int(0))));
        }
        let is_reversed = is_ordered && matches!(value.ty, Ty::Standard(Standard::Reverse, _));
        if is_reversed { numbers.into_iter().map(integers::negate).collect() } else { numbers }
    }
}

/// The lexicographic order of two [ranks](Value::rank).
pub fn at_most(a: &[Term], b: &[Term]) -> Term {
    match (a, b) {
        (&[x], &[y]) => x.at_most(y),
        (&[x, ref own @ ..], &[y, ref others @ ..]) => x.below(y) | (x.equals(y) & at_most(own, others)),
        _ => Term::bool(true),
    }
}

pub fn below(a: &[Term], b: &[Term]) -> Term {
    !at_most(b, a)
}

pub(super) fn sign(term: Term) -> Term {
    integers::compare(term, Term::int(0))
}

/// Some relation between numbers that depends on its name alone.
fn relates(name: &str, a: Term, b: Term) -> Term {
    unknown(name, &[a, b]).equals(Term::int(1))
}
