//! Sequences, sets and maps as arrays. A collection has one array for each leaf of what it lists.

use std::sync::atomic::{AtomicU32, Ordering};

use tarski_core::ir::{Op, Term, Type, Var};

use super::{Standard, Ty, Value};

const FIRST_SCRATCH: u32 = Var::FIRST_BOUND / 2;
/// So many numbers at the end are kept for fixed variables, such as [`Var::UNDEFINED`].
const RESERVED: u32 = 8;

/// A new variable, which is bound or replaced before its term gets into a statement.
pub fn scratch(ty: Type) -> Var {
    static NEXT: AtomicU32 = AtomicU32::new(0);
    Var { id: FIRST_SCRATCH + NEXT.fetch_add(1, Ordering::Relaxed) % (FIRST_SCRATCH - RESERVED), ty }
}

/// Whether it is no variable of the program: a [scratch] one, or one for unknown values.
pub fn is_scratch(var: Var) -> bool {
    var.id >= FIRST_SCRATCH
}

/// That something holds of each index below `length`.
pub fn every(length: Term, claim: impl FnOnce(Term) -> Term) -> Term {
    let index = scratch(Type::INDEX);
    let at = Term::var(index);
    Term::forall(index, at.lies_in(Term::int(0), length).implies(claim(at)))
}

impl Value {
    /// The collection of type `ty` that has `entry` at each value of `index`.
    pub fn tabulated(ty: Ty, length: Term, index: Var, entry: &Self) -> Self {
        entry.packed().map(|leaf| Term::table(index, leaf).resized(length)).typed(ty)
    }

    /// A `Vec`.
    pub fn table(length: Term, entry: impl FnOnce(Term) -> Self) -> Self {
        let index = scratch(Type::INDEX);
        let entry = entry(Term::var(index));
        Self::tabulated(entry.ty.clone().vec(), length, index, &entry)
    }

    /// A sequence of type `ty` with these entries, of which there is at least one.
    pub fn list(ty: Ty, entries: &[Self]) -> Self {
        fn at(entries: &[Value], first: usize, index: Term) -> Value {
            let (low, high) = entries.split_at(entries.len() / 2);
            match low.len() {
                0 => high[0].clone(),
                half => {
                    at(low, first, index).or_else(index.below(Term::int(first + half)), &at(high, first + half, index))
                }
            }
        }
        Self::table(Term::int(entries.len()), |index| at(entries, 0, index)).typed(ty)
    }

    pub fn empty(ty: &Ty) -> Self {
        let empty = Self::absent(ty);
        empty.with_listing(&empty.listing().resized(Term::int(0)))
    }

    pub fn length(&self) -> Term {
        self.term().length()
    }

    /// What a collection lists, as a `Vec` in the order of iteration.
    pub fn listing(&self) -> Self {
        let entry = self.ty.referent().listed().cloned().unwrap_or(Ty::Broken);
        Self { leaves: self.leaves[..entry.width()].to_vec(), ty: entry.vec() }
    }

    pub fn with_listing(&self, listing: &Self) -> Self {
        let mut changed = self.clone();
        changed.leaves.splice(..listing.leaves.len(), listing.leaves.iter().copied());
        changed
    }

    /// What it lists at an index.
    pub fn entry(&self, index: Term) -> Self {
        let listing = self.listing();
        listing.map(|array| array.select(index)).typed(listing.ty.entry().cloned().unwrap_or(Ty::Broken)).unpacked()
    }

    pub fn resized(&self, length: Term) -> Self {
        self.map(|array| array.resized(length))
    }

    pub fn pushed(&self, item: &Self) -> Self {
        let (mut items, length) = (self.held(item).leaves.into_iter(), self.length());
        self.map(|array| items.next().map_or(array, |item| array.store(length, item).resized(length + Term::int(1))))
    }

    /// An entry, or the value of a key, as the arrays hold it. A formula may have forgotten its type.
    fn held(&self, entry: &Self) -> Self {
        let own = self.ty.referent().parts().last().map_or(Ty::Broken, |&ty| ty.clone());
        entry.clone().typed(own).packed()
    }

    /// The slice of so many entries from an index on.
    pub fn window(&self, from: Term, length: Term) -> Self {
        let entry = self.ty.referent().entry().cloned().unwrap_or(Ty::Broken);
        Self::table(length, |index| self.entry(index + from)).typed(entry.slice())
    }

    /// The indices that lead to an entry of a sequence, or to the value of a key.
    fn way_to(&self, index: &Self) -> Vec<Term> {
        if self.ty.referent().keyed().is_some() { index.columns() } else { vec![index.term()] }
    }

    /// The entry of a sequence, or the value of a key.
    pub fn at(&self, index: &Self) -> Self {
        let Some((key, ty)) = self.ty.referent().keyed() else { return self.entry(index.term()) };
        let (values, way) = (Self { ty: ty.clone(), leaves: self.leaves[key.width()..].to_vec() }, self.way_to(index));
        values.map(|array| way.iter().copied().fold(array, Term::select)).unpacked()
    }

    /// The same collection with another entry there.
    pub fn stored(&self, index: &Self, entry: &Self) -> Self {
        let (way, mut changed) = (self.way_to(index), self.clone());
        let first = changed.leaves.len().saturating_sub(entry.leaves.len());
        changed.leaves[first..]
            .iter_mut()
            .zip(self.held(entry).leaves)
            .for_each(|(array, leaf)| *array = store(*array, &way, leaf));
        changed
    }

    /// One array of integers for each of the [columns](Self::columns) of what it lists.
    pub fn column_arrays(&self) -> Vec<Term> {
        let (listing, index) = (self.listing(), scratch(Type::INDEX));
        let columns = listing.entry(Term::var(index)).columns().into_iter().zip(&listing.leaves);
        let array = |(column, &array): (Term, &Term)| match column == array.select(Term::var(index)) {
            true => array,
            false => Term::table(index, column).resized(listing.length()),
        };
        columns.map(array).collect()
    }

    /// How often it lists a value that [can be a key](Ty::is_countable).
    pub fn occurrences(&self, value: &Self) -> Term {
        Term::apply(Op::Occurs, &[self.column_arrays(), value.columns()].concat())
    }

    /// Whether two collections list each such value equally often.
    pub fn permutes(&self, other: &Self) -> Term {
        let [own, others] = [self, other].map(Self::column_arrays);
        if own == others { Term::bool(true) } else { Term::apply(Op::Permutation, &[own, others].concat()) }
    }

    /// A collection as a relation, if it is one.
    pub fn graph(&self) -> Option<Term> {
        let ty = self.ty.referent();
        let leaf = |op, operands: &[Term]| Some(Term::apply(op, operands));
        if let Some((key, row)) = ty.keyed() {
            let rows = Self::table(self.length(), |index| self.at(&self.entry(index)));
            return match Row::of(row).filter(|_| key.is_number())? {
                Row::Optional => {
                    let each = |index| {
                        let option = rows.entry(index);
                        Self::table(option.term().indicator(), |_| Self::new(Ty::Number, option.leaves[1]))
                    };
                    leaf(Op::Keyed, &[self.term(), Self::table(self.length(), each).term()])
                }
                Row::Pair => None,
                Row::Plain => leaf(Op::Keyed, &[self.term(), rows.term()]),
            };
        }
        if let (Ty::Standard(Standard::HashSet | Standard::BTreeSet, _), Some(nodes)) = (ty, self.listed_nodes()) {
            return Some(nodes);
        }
        match (ty, Row::of(ty.listed()?)?) {
            (Ty::Standard(Standard::BinaryHeap, _), _) => None,
            (_, Row::Pair) => leaf(Op::Keyed, &self.leaves),
            (Ty::Standard(kind, _), _) if kind.has_keys() => self.entries(),
            (_, Row::Optional) => leaf(Op::Partial, &self.leaves),
            (_, Row::Plain) => leaf(Op::Graph, &self.leaves),
        }
    }

    /// The set of the integers or the points that it lists.
    pub fn entries(&self) -> Option<Term> {
        let numbers = self.ty.referent().listed()?.is_number().then(|| Term::apply(Op::Entries, &[self.term()]));
        numbers.or_else(|| self.listed_nodes())
    }
}

pub fn store(array: Term, way: &[Term], entry: Term) -> Term {
    way.split_first().map_or(entry, |(&index, rest)| array.store(index, store(array.select(index), rest, entry)))
}

/// What a collection that is a relation has at each index or key.
enum Row {
    /// An integer or a truth value, a sequence of those, or a set of integers.
    Plain,
    Optional,
    Pair,
}

impl Row {
    fn of(ty: &Ty) -> Option<Self> {
        let is_scalar = |ty: &Ty| ty.is_number() || *ty.referent() == Ty::Bool;
        match ty.referent() {
            Ty::Option(payload) if payload.is_number() => Some(Self::Optional),
            Ty::Tuple(ends) if ends.len() == 2 && ends.iter().all(Ty::is_number) => Some(Self::Pair),
            ty if is_scalar(ty) || ty.entry().is_some_and(is_scalar) => Some(Self::Plain),
            ty if ty.keyed().is_none() && ty.listed().is_some_and(Ty::is_number) => Some(Self::Plain),
            _ => None,
        }
    }
}

impl Ty {
    /// Whether it is an integer, or a struct around one and nothing else.
    pub fn is_number(&self) -> bool {
        match (self.referent(), &self.referent().fields()[..]) {
            (Self::Struct(_) | Self::Standard(..), [(_, inner, _)]) => inner.is_number(),
            (ty, _) => ty.is_integer(),
        }
    }
}
