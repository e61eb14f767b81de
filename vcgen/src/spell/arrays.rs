//! Arrays as sequences and subslices, and what is said of a whole collection.

use super::numbers::undefined;
use super::places::Place;
use super::speller::Speller;
use super::text::Text;
use super::{Result, Unspellable};
use crate::ir::{Layout, Op, Term, Type, mentions};

/// The subslice `from..to` of a sequence of some length, as a formula takes it.
pub struct Window {
    pub from: Term,
    pub to: Term,
    pub all: Term,
}

impl Window {
    /// Its length is unknown where code would panic.
    pub fn of_length(length: Term) -> Option<Self> {
        let (Op::Ite, &[_, _, unknown]) = length.view() else { return None };
        let (Op::Ite, &[_, natural, all]) = unknown.view() else { return None };
        let (Op::Ite, &[_, _, any]) = natural.view() else { return None };
        let (Op::Select, &[_, key]) = any.view() else { return None };
        let (start, to) = if let (Op::Add, &[start, to]) = key.view() { (start, to) } else { (key, Term::int(0)) };
        let (Op::Select, &[_, from]) = start.view() else { return None };
        let is_valid = Term::int(0).at_most(from) & from.at_most(to) & to.at_most(all);
        (any == undefined(undefined(from) + to) && length == is_valid.ite(to - from, unknown)).then_some(Self {
            from,
            to,
            all,
        })
    }
}

/// A length without the test that makes a negative one 0. A range and a table do that by themselves.
pub fn unclamped(length: Term) -> Term {
    let zero = Term::int(0);
    match length.view() {
        (Op::Ite, &[test, a, own]) if a == zero && test == own.at_most(zero) => own,
        (Op::Ite, &[test, own, b]) if b == zero && test == zero.at_most(own) => own,
        _ => length,
    }
}

impl Speller<'_> {
    pub fn is_valid(&self, Window { from, to, all }: &Window) -> bool {
        if let (Op::Ite, &[test, then, otherwise]) = to.view() {
            let holds = |fact: Term, to: Term| {
                let mut case = self.clone();
                case.facts.extend(super::logic::literals(fact));
                *to.op() != Op::Ite && case.is_valid(&Window { from: *from, to, all: *all })
            };
            return holds(test, then) && holds(!test, otherwise);
        }
        self.is_natural(*from) && self.is_at_most(*from, *to) && self.is_at_most(*to, *all)
    }

    pub fn window_length(&mut self, window: &Window) -> Result<Text> {
        if self.is_valid(window) {
            return self.number(window.to - window.from);
        }
        let whole = if let (Op::Len, &[array]) = window.all.view() { self.collection(array)? } else { None };
        let whole = whole.ok_or(Unspellable::Construct("the length of this subslice"))?;
        Ok(self.subslice(&whole, window)?.method("len", &[]))
    }

    pub fn subslice(&mut self, whole: &Place, window: &Window) -> Result<Text> {
        let from = (!self.is_same(window.from, Term::int(0))).then_some(window.from);
        let to = (!self.is_same(window.to, window.all)).then_some(window.to);
        Ok(match (from, to) {
            (None, None) => whole.text.clone(),
            _ => whole.text.index(self.range(from, to)?),
        })
    }

    /// A sequence with the length of an array, and its entries in range.
    pub fn sequence(&mut self, array: Term) -> Result<Text> {
        self.step()?;
        if let Some(text) = self.folded(array) {
            return Ok(text);
        }
        self.columns(&[array], false)
    }

    /// A collection that lists tuples of these. Unless `is_unordered`, it is a sequence.
    pub fn columns(&mut self, arrays: &[Term], is_unordered: bool) -> Result<Text> {
        let index = self.open(Type::INDEX);
        let entries = Vec::from_iter(arrays.iter().map(|array| array.select(Term::var(index))));
        let whole = self.collection(arrays[0])?.filter(|whole| whole.listing() == arrays);
        if let Some(whole) = whole.filter(|whole| is_unordered || whole.is_indexed()) {
            return Ok(whole.text);
        }
        let (length, at) = (unclamped(self.shallow(arrays[0].length())), Term::var(index));
        let entries = Vec::from_iter(entries.into_iter().map(|entry| self.shallow(entry)));
        if let (Op::Select, &[inner, place]) = entries[0].view()
            && !mentions(inner, at)
            && let Some(whole) = self.collection(inner)?.filter(Place::is_indexed)
            && whole.entry_at(place).is_some_and(|entry| entry.terms() == entries)
            && let Some(window) = self.window(&whole, Term::int(0), length, at, place)
        {
            return self.subslice(&whole, &window);
        }
        self.scoped(|this| {
            let is_constant = !entries.iter().any(|&entry| mentions(entry, at));
            let source =
                (!is_constant).then(|| this.source(Term::int(0), length, index, &entries, true)).transpose()?;
            let entry = Text::tuple(&entries.iter().map(|&entry| this.value(entry)).collect::<Result<Vec<_>>>()?);
            Ok(match source {
                Some(source) => source.mapped(&entry).method("collect::<Vec<_>>", &[]),
                None => Text::atom(format!("vec![{entry}; {}]", this.number(length)?)),
            })
        })
    }

    /// An entry or a length, read through the tables and the new lengths that stand between it and its array.
    pub fn shallow(&self, mut term: Term) -> Term {
        while let (Op::Select | Op::Len, &[array, ..]) = term.view()
            && matches!(array.op(), Op::Resize | Op::Tabulate(_))
            && !self.roots.iter().any(|root| root.leaves.contains(&array))
            && let Ok(reduced) = self.reduced(term)
        {
            term = reduced;
        }
        term
    }

    /// The subslice that is read at `place` while `index` runs from `from` to `to`, if a formula gives it that length.
    pub fn window(&self, whole: &Place, from: Term, to: Term, index: Term, place: Term) -> Option<Window> {
        let offset = match place.view() {
            _ if place == index => Term::int(0),
            (Op::Add, &[own, offset] | &[offset, own]) if own == index && !mentions(offset, index) => offset,
            _ => return None,
        };
        let lengths = Vec::from_iter(whole.listing().into_iter().map(Term::length));
        let written = Window::of_length(to).filter(|it| from == Term::int(0) && it.from == offset);
        if let Some(written) = written.filter(|it| lengths.iter().any(|&all| self.is_same(all, it.all))) {
            return Some(written);
        }
        let to = self.decided(to);
        let mut windows = lengths.into_iter().map(|all| Window { from: from + offset, to: to + offset, all });
        windows.find(|window| self.is_valid(window))
    }

    pub fn permutation(&mut self, arrays: &[Term]) -> Result<Text> {
        if self.is_hidden("permutation") {
            return Err(Unspellable::Construct("a permutation where a function hides that word"));
        }
        let (own, others) = arrays.split_at(arrays.len() / 2);
        Ok(Text::call("permutation", &[self.columns(own, true)?, self.columns(others, true)?]))
    }

    /// That an `Occurs` is not 0, where a collection has a method for it.
    pub fn membership(&mut self, count: Term) -> Result<Option<Text>> {
        let (Op::Occurs, operands) = count.view() else { return Ok(None) };
        let (arrays, values) = operands.split_at(operands.len() / 2);
        let Some(whole) = self.collection(arrays[0])?.filter(|it| it.listing() == arrays) else { return Ok(None) };
        let method = match whole.layout {
            Layout::Map(..) => "contains_key",
            _ if whole.is_set() || whole.is_indexed() => "contains",
            _ => return Ok(None),
        };
        let Some(shape) = whole.entry_at(Term::int(0)) else { return Ok(None) };
        Ok(Some(whole.text.method(method, &[self.assembled(&shape, values)?.prefixed("&")])))
    }

    pub fn occurrences(&mut self, operands: &[Term]) -> Result<Text> {
        let (arrays, values) = operands.split_at(operands.len() / 2);
        let index = self.open(Type::INDEX);
        let is_hit = arrays.iter().zip(values).map(|(array, &value)| array.select(Term::var(index)).equals(value));
        self.total(Term::int(0), arrays[0].length(), Term::table(index, Term::all(is_hit).indicator()))
    }
}
