//! Terms over a range of indices, as iterator chains.

use super::arrays::Window;
use super::logic::INDICES;
use super::speller::Speller;
use super::text::{Strength, Text};
use super::{Result, Unspellable};
use crate::ir::{Layout, Op, Recursion, Term, Type, Var, mentions};

/// An iterator, and the name of its item.
pub struct Source {
    pub text: Text,
    item: String,
    /// It yields references to scalars, which a pattern takes off.
    is_borrowed: bool,
}

impl Source {
    pub fn closure(&self, body: &Text) -> Text {
        Text::closure(&format!("{}{}", if self.is_borrowed { "&" } else { "" }, self.item), body)
    }

    /// For a method that lends the item.
    fn lending(&self, body: &Text) -> Text {
        Text::closure(&format!("&{}{}", if self.is_borrowed { "&" } else { "" }, self.item), body)
    }

    fn filtered(self, test: &Text) -> Self {
        Self { text: self.text.method("filter", &[self.lending(test)]), ..self }
    }

    pub fn mapped(&self, value: &Text) -> Text {
        if value.to_string() == self.item { self.text.clone() } else { self.text.method("map", &[self.closure(value)]) }
    }
}

impl Speller<'_> {
    pub fn range(&mut self, from: Option<Term>, to: Option<Term>) -> Result<String> {
        let mut end =
            |end: Option<Term>| end.map_or(Ok(String::new()), |it| Ok(self.number(it)?.operand(Strength::Sum)));
        let (from, to) = (end(from)?, end(to)?);
        Ok(to.strip_suffix(" + 1").map_or_else(|| format!("{from}..{to}"), |last| format!("{from}..={last}")))
    }

    /// An iterator for the indices `from..to`, whose item gets a name. If the bodies read only the entries of one
    /// collection, it may be over those. It is over a part of a sequence only if `takes_part`.
    pub fn source(&mut self, from: Term, to: Term, index: Var, bodies: &[Term], takes_part: bool) -> Result<Source> {
        let source = match self.entries(from, to, Term::var(index), bodies, takes_part)? {
            Some(source) => source,
            None => return self.indices(from, to, index),
        };
        self.facts.extend([from.at_most(Term::var(index)), Term::var(index).below(to)]);
        Ok(source)
    }

    fn indices(&mut self, from: Term, to: Term, index: Var) -> Result<Source> {
        let text = Text::atom(format!("({})", self.range(Some(from), Some(to))?));
        self.facts.extend([from.at_most(Term::var(index)), Term::var(index).below(to)]);
        Ok(Source { text, item: self.bind(INDICES, Layout::Leaf(Term::var(index), index.ty)), is_borrowed: false })
    }

    fn entries(&mut self, from: Term, to: Term, at: Term, bodies: &[Term], takes_part: bool) -> Result<Option<Source>> {
        let read = |part: Term| match part.view() {
            (Op::Select, &[array, place]) if mentions(place, at) && !mentions(array, at) => Some((array, place)),
            _ => None,
        };
        let Some((array, place)) = Term::subterms(bodies.to_vec()).into_iter().find_map(read) else { return Ok(None) };
        let Some(whole) = self.collection(array)? else { return Ok(None) };
        let Some(entry) = whole.entry_at(place) else { return Ok(None) };
        let (leaves, mut rest) = (entry.terms(), bodies.to_vec());
        let mut seen = std::collections::HashSet::new();
        while let Some(part) = rest.pop() {
            if part == at {
                return Ok(None);
            } else if !leaves.contains(&part) && seen.insert(part) {
                rest.extend(part.args());
            }
        }
        let Some(window) = self.window(&whole, from, to, at, place) else { return Ok(None) };
        let is_prefix = self.is_same(window.from, Term::int(0));
        let text = if is_prefix && self.is_same(window.to, window.all) {
            whole.items()
        } else if whole.is_indexed() && (takes_part || Window::of_length(to).is_some()) {
            self.subslice(&whole, &window)?.method("iter", &[])
        } else if !whole.is_indexed() && is_prefix {
            whole.items().method("take", &[self.number(window.to)?])
        } else {
            return Ok(None);
        };
        let is_borrowed = matches!(entry, Layout::Leaf(leaf, _) if !leaf.sort().is_array());
        let wishes: &[&str] =
            if leaves.iter().any(|it| it.sort().is_array()) { &["row"] } else { &["x", "y", "z", "e"] };
        Ok(Some(Source { text, item: self.bind(wishes, entry), is_borrowed }))
    }

    /// A new index, and the entry of each array there.
    fn opened(&mut self, arrays: &[Term]) -> (Var, Vec<Term>) {
        let index = self.open(Type::INDEX);
        (index, arrays.iter().map(|array| self.shallow(array.select(Term::var(index)))).collect())
    }

    pub fn total(&mut self, from: Term, to: Term, array: Term) -> Result<Text> {
        let (index, entries) = self.opened(&[array]);
        self.scoped(|this| {
            let source = this.source(from, to, index, &entries, true)?;
            let (source, addend) = match entries[0].view() {
                (Op::Ite, &[test, addend, zero]) if zero == Term::int(0) => {
                    let source = source.filtered(&this.truth(test)?);
                    this.facts.extend(super::logic::literals(test));
                    (source, addend)
                }
                _ => (source, entries[0]),
            };
            Ok(match addend == Term::int(1) {
                true => source.text.method("count", &[]),
                false => source.mapped(&this.number(addend)?).method("sum", &[]),
            })
        })
    }

    /// The entry of an array at the index where it is least or greatest.
    pub fn extreme(&mut self, array: Term, at: Term) -> Result<Option<Text>> {
        let (Op::Least, &[from, to, column]) = at.view() else { return Ok(None) };
        let (index, entries) = self.opened(&[array, column]);
        let method = match entries[1] {
            key if key == entries[0] => "min",
            key if key == Term::int(0) - entries[0] => "max",
            _ => return Ok(None),
        };
        self.scoped(|this| {
            let source = this.source(from, to, index, &entries[..1], false)?;
            Ok(Some(source.mapped(&this.number(entries[0])?).method(method, &[]).method("unwrap", &[])))
        })
    }

    pub fn least(&mut self, from: Term, to: Term, columns: &[Term]) -> Result<Text> {
        let (index, keys) = self.opened(columns);
        self.scoped(|this| {
            let source = this.indices(from, to, index)?;
            let (method, key) = match (&keys[..], keys[0].view()) {
                (&[key], (Op::Ite, &[misses, ..])) if key == misses.indicator() => ("find", this.truth(!misses)?),
                _ => ("min_by_key", Text::tuple(&keys.iter().map(|&it| this.number(it)).collect::<Result<Vec<_>>>()?)),
            };
            Ok(source.text.method(method, &[source.lending(&key)]).method("unwrap", &[]))
        })
    }

    pub fn nth(&mut self, from: Term, to: Term, array: Term, rank: Term) -> Result<Text> {
        if !self.is_natural(rank) {
            return Err(Unspellable::Construct("an item at a position that may be negative"));
        }
        let ((index, tests), rank) = (self.opened(&[array]), self.number(rank)?);
        self.scoped(|this| {
            let source = this.indices(from, to, index)?.filtered(&this.truth(tests[0])?);
            Ok(source.text.method("nth", &[rank]).method("unwrap", &[]))
        })
    }

    /// The recursions that the front end makes by itself: a power, and a fold to one integer.
    pub fn recursion(&mut self, definition: &Recursion, arguments: &[Term]) -> Result<Text> {
        let unnamed = Unspellable::Construct("a recursive definition that has no name here");
        let (own, one) = (Vec::from_iter(definition.parameters().iter().copied().map(Term::var)), Term::int(1));
        let (Op::Ite, &[ends, first, next]) = definition.body().view() else { return Err(unnamed) };
        if let (&[base, rest], &[a, exponent]) = (&own[..], arguments)
            && (ends, first) == (rest.at_most(Term::int(0)), one)
            && next == base * Term::raw(Op::Recur, &[base, rest - one])
        {
            return Ok(self.number(a)?.method("pow", &[self.number(exponent)?]));
        }
        let (&[count, start, initial, ..], &[rounds, from, seed, ..]) = (&own[..], arguments) else {
            return Err(unnamed);
        };
        if (ends, first) != (count.at_most(Term::int(0)), initial) {
            return Err(unnamed);
        }
        let earlier = Term::raw(Op::Recur, &[&[count - one], &own[1..]].concat());
        let (index, so_far) = (self.open(Type::INDEX), self.open(Type::INDEX));
        let is_backwards = mentions(next, start - count);
        let place = if is_backwards { start - count } else { count - one + start };
        let step = next.rewrite_unfolded(|part| match part {
            _ if part == earlier => Term::var(so_far),
            _ if part == place => Term::var(index),
            _ => part,
        });
        if Term::subterms([step]).iter().any(|part| own[..3].contains(part) || *part.op() == Op::Recur) {
            return Err(unnamed);
        }
        let step = super::speller::plain(step.substitute(|var| arguments.get(var.id as usize).copied()));
        let (from, to) = if is_backwards { (from - rounds, from) } else { (from, rounds + from) };
        let start = self.number(seed)?;
        self.scoped(|this| {
            let mut source = this.indices(from, to, index)?;
            source.text = if is_backwards { source.text.method("rev", &[]) } else { source.text };
            if let (Op::Mul, &[left, factor]) = step.view()
                && (left, seed) == (Term::var(so_far), one)
                && !mentions(factor, left)
            {
                return Ok(source.mapped(&this.number(factor)?).method("product", &[]));
            }
            let name = this.bind(&["acc"], Layout::Leaf(Term::var(so_far), so_far.ty));
            let step = Text::closure(&format!("{name}, {}", source.item), &this.number(step)?);
            Ok(source.text.method("fold", &[start, step]))
        })
    }
}
