//! Relations, and the collections and integers that stand for some.

use std::collections::HashSet;

use super::arrays::unclamped;
use super::logic::INDICES;
use super::speller::{Speller, plain};
use super::text::Text;
use super::{Result, Unspellable, words};
use crate::ir::{Layout, Op, Sort, Term, Type, close_universes, mentions};

/// Between two integers or two collections, an operator does not mean what it does between relations.
#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Integer,
    Collection,
    Relation,
}

pub struct Relation {
    pub text: Text,
    kind: Kind,
}

impl Relation {
    /// As one that cannot be taken for anything else.
    pub fn forced(self) -> Text {
        if self.kind == Kind::Relation { self.text } else { self.text.method("to_rel", &[]) }
    }
}

/// The atom of a `Within`, with an empty relation for each source that it would not bring by itself.
pub fn opened(within: Term) -> Term {
    let (atom, sources) = (within.args()[0], &within.args()[1..]);
    let (mut brought, mut seen, mut stack) = (Vec::new(), HashSet::new(), atom.args().to_vec());
    while let Some(part) = stack.pop() {
        match part.view() {
            (Op::Graph | Op::Indices | Op::Single, &[source]) => brought.push(source),
            (Op::Partial | Op::Keyed | Op::Entries, _) => brought.push(part),
            (_, operands) => stack.extend(operands.iter().filter(|it| it.sort() == Sort::Rel && seen.insert(**it))),
        }
    }
    let leaf = |&source: &Term| match source.sort() {
        Sort::Rel => source,
        sort => Term::raw(if sort == Sort::Int { Op::Single } else { Op::Graph }, &[source]),
    };
    let lost = sources.iter().filter(|source| !brought.contains(source)).map(leaf).reduce(|a, b| a | b);
    match (lost, atom.args()) {
        (Some(lost), [first, rest @ ..]) => atom.with_args(&[&[*first | (Term::bot() & lost)], rest].concat()),
        _ => atom,
    }
}

/// Whether the front end may take it for one node, between two of which it refuses `<=`.
fn may_be_single(term: Term) -> bool {
    match term.view() {
        (Op::Var(var), _) => var.ty == Type::Point,
        (Op::Zero | Op::Single | Op::Node, _) => true,
        (Op::Ite, &[_, branch, _]) => may_be_single(branch),
        (Op::Compose, &[table, node]) => {
            *table.op() == Op::Transpose && *table.t().op() != Op::Star && may_be_single(node)
        }
        _ => false,
    }
}

impl Speller<'_> {
    pub fn relation(&mut self, term: Term) -> Result<Relation> {
        self.step()?;
        let relation = |text| Relation { text, kind: Kind::Relation };
        if let Some(text) = self.named(term)? {
            return Ok(relation(text));
        } else if let Some(text) = self.folded(term) {
            return Ok(relation(text));
        }
        let collection = |text| Ok(Relation { text, kind: Kind::Collection });
        Ok(relation(match term.view() {
            (Op::Single, &[number]) => return Ok(Relation { text: self.number(number)?, kind: Kind::Integer }),
            (Op::Graph, &[array]) if let Some(word) = self.comprehension(array)? => word,
            (Op::Graph, &[array]) => return collection(self.sequence(array)?),
            (Op::Partial, &[present, entries]) => return collection(self.partial(present, entries)?),
            (Op::Keyed, &[keys, rows]) => return collection(self.keyed(keys, rows)?),
            (Op::Entries, &[array]) => return self.set_of_entries(array),
            (Op::Unpacked(_), _) if let Some(array) = term.as_listed_nodes() => return self.set_of_entries(array),
            (Op::Indices, &[array])
                if let Some(whole) =
                    self.collection(array)?.filter(|it| it.is_indexed() && it.listing()[0] == array) =>
            {
                whole.text.method("indices", &[])
            }
            (Op::Indices, &[array]) => self.sequence(array)?.method("indices", &[]),
            (Op::Bot | Op::Top | Op::Id | Op::Zero | Op::Successor, _) => {
                self.word(&format!("{:?}", term.op()).to_lowercase(), &[])
            }
            (Op::Node, &[number]) => {
                let path = if self.around.lacks_prelude { "tarski::Point::new" } else { "Point::new" };
                Text::call(path, &[self.number(number)?])
            }
            (Op::Transpose, &[inner]) => self.value(inner)?.method("t", &[]),
            (Op::Star, &[inner]) => self.value(inner)?.method("star", &[]),
            (Op::Complement, &[inner]) if is_written_complement(term, inner) => self.complement(inner)?,
            (Op::Complement, &[inner]) => self.operation(Term::top(), "-", inner)?,
            (Op::Inter, &[_, b]) if is_written_complement(term, !b) => self.complement(!b)?,
            (Op::Inter, &[a, b] | &[b, a]) if *b.op() == Op::Complement => self.operation(a, "-", !b)?,
            (Op::Inter, &[a, b]) => self.operation(a, "&", b)?,
            (Op::Union, &[new, old])
                if let ((Op::Inter, &[index, value]), (Op::Inter, &[others, array])) = (new.view(), old.view())
                    && others == !index =>
            {
                self.value(array)?.method("update", &[self.value(index)?, self.value(value.t())?])
            }
            (Op::Union, &[a, b]) => self.operation(a, "|", b)?,
            (Op::Compose, &[a, b]) => self.composition(a, b)?,
            _ if let Some(packed) = term.as_unpacked().filter(|packed| *packed.op() == Op::Select)
                && let Some(entry) = self.place(packed)? =>
            {
                entry.text
            }
            (Op::Ite, &[test, a, b]) => {
                Text::choice(&self.truth(test)?, &self.relation(a)?.forced(), &self.relation(b)?.forced())
            }
            _ => return self.reduced(term).and_then(|term| self.relation(term)),
        }))
    }

    fn set_of_entries(&mut self, array: Term) -> Result<Relation> {
        let list = match self.collection(array)? {
            Some(set) if set.is_set() && set.listing() == [array] => {
                return Ok(Relation { text: set.text, kind: Kind::Collection });
            }
            _ if self.is_hidden("entries") => return Err(Unspellable::Construct("entries without that word")),
            Some(map) if matches!(map.layout, Layout::Map(..)) => self.sequence(array)?,
            _ => self.columns(&[array], true)?,
        };
        Ok(Relation { text: Text::call("entries", &[list]), kind: Kind::Relation })
    }

    fn complement(&mut self, inner: Term) -> Result<Text> {
        let inner = self.relation(inner)?;
        Ok(if inner.kind == Kind::Integer { inner.forced() } else { inner.text }.prefixed("!"))
    }

    fn operation(&mut self, a: Term, sign: &str, b: Term) -> Result<Text> {
        let (a, b) = (self.relation(a)?, self.relation(b)?);
        let is_ambiguous = a.kind == b.kind && (a.kind == Kind::Integer || matches!(sign, "==" | "!="));
        Ok(if is_ambiguous { a.forced() } else { a.text }.infix(sign, &b.text))
    }

    fn composition(&mut self, a: Term, b: Term) -> Result<Text> {
        if b == a.star() {
            return Ok(self.value(a)?.method("plus", &[]));
        } else if *a.op() != Op::Transpose {
            return self.operation(a, "*", b);
        }
        let (table, at) = (self.relation(a.t())?, self.relation(b)?);
        Ok(match (table.kind, at.kind) {
            _ if b == Term::top() => table.text.method("codomain", &[]),
            (Kind::Relation, _) | (Kind::Collection, Kind::Relation) => table.text.index(at.text),
            _ => table.text.method("read", &[at.text]),
        })
    }

    pub fn same_relation(&mut self, a: Term, b: Term, sign: &str) -> Result<Text> {
        match (a.view(), b.view()) {
            ((Op::Single, &[a]), (Op::Single, &[b])) => Ok(self.number(a)?.infix(sign, &self.number(b)?)),
            _ => self.operation(a, sign, b),
        }
    }

    pub fn inclusion(&mut self, a: Term, b: Term) -> Result<Text> {
        if let (Op::Single, &[number]) = a.view() {
            if let (Op::Compose, &[back, all]) = b.view()
                && let (Op::Graph, &[array]) = back.t().view()
                && (all, array.sort()) == (Term::top(), Sort::IntArray)
                && let Some(whole) = self.collection(array)?.filter(|it| matches!(it.layout, Layout::Leaf(..)))
            {
                return Ok(whole.text.method("contains", &[self.number(number)?.prefixed("&")]));
            }
            let set = self.relation(b)?;
            return Ok(match set.kind {
                Kind::Collection => self.number(number)?.infix("<=", &set.text),
                _ => set.forced().method("contains", &[self.number(number)?]),
            });
        }
        // With a node on its left, `<=` would also say that it is there.
        match *a.op() == Op::Node || may_be_single(a) && may_be_single(b) {
            true => self.operation(a | b, "==", b),
            false => self.operation(a, "<=", b),
        }
    }

    /// `set(n, |a| P)` or `relation(n, |a, b| P)`, for a table of truth values that has no name.
    fn comprehension(&mut self, array: Term) -> Result<Option<Text>> {
        let word = if array.sort() == Sort::BoolArray { "set" } else { "relation" };
        if !array.sort().is_boolean()
            || self.is_hidden(word)
            || self.collection(array)?.is_some_and(|it| it.listing() == [array])
        {
            return Ok(None);
        }
        let (size, mut entry, mut indices) = (self.shallow(array.length()), array, Vec::new());
        while entry.sort().is_array() {
            if self.shallow(entry.length()) != size {
                return Ok(None);
            }
            indices.push(self.open(Type::INDEX));
            entry = self.shallow(entry.select(Term::var(indices[indices.len() - 1])));
        }
        let text = self.number(unclamped(size))?;
        self.scoped(|this| {
            this.facts.extend(indices.iter().map(|&index| Term::int(0).at_most(Term::var(index))));
            let names =
                Vec::from_iter(indices.iter().map(|&it| this.bind(INDICES, Layout::Leaf(Term::var(it), it.ty))));
            Ok(Some(Text::call(word, &[text, Text::closure(&names.join(", "), &this.truth(entry)?)])))
        })
    }

    fn partial(&mut self, present: Term, entries: Term) -> Result<Text> {
        if let Some(whole) = self.collection(present)?.filter(|whole| whole.listing() == [present, entries]) {
            return Ok(whole.text);
        }
        let index = self.open(Type::INDEX);
        let [test, entry] = [present, entries].map(|array| self.shallow(array.select(Term::var(index))));
        self.scoped(|this| {
            let source = this.source(Term::int(0), present.length(), index, &[test, entry], true)?;
            let option =
                Text::choice(&this.truth(test)?, &Text::call("Some", &[this.number(entry)?]), &Text::atom("None"));
            Ok(source.mapped(&option).method("collect::<Vec<_>>", &[]))
        })
    }

    fn keyed(&mut self, keys: Term, rows: Term) -> Result<Text> {
        if let Some(whole) = self.collection(keys)?
            && let Layout::Map(_, _, values) = &whole.layout
        {
            let [index, inner] = [(); 2].map(|()| self.open(Type::INDEX));
            let key = keys.select(Term::var(index));
            let row = match values.terms()[..] {
                [values] => Some(values.select(key)),
                [present, values] => {
                    Some(Term::table(inner, values.select(key)).resized(present.select(key).indicator()))
                }
                _ => None,
            };
            if row.is_some_and(|row| words::are_alike(row, self.shallow(rows.select(Term::var(index))))) {
                return Ok(whole.text);
            }
        }
        match rows.sort() {
            Sort::IntArray if !mentions(rows, keys) => self.columns(&[keys, rows], true),
            _ => Err(Unspellable::Construct("this map as a relation")),
        }
    }
}

/// Whether the front end makes this term of `!inner`.
fn is_written_complement(term: Term, inner: Term) -> bool {
    close_universes(inner.written_complement()).is_ok_and(|read| plain(read) == term)
}
