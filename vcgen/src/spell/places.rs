//! The values that have names, and their parts: fields, entries and payloads.

use super::speller::Speller;
use super::text::{Strength, Text};
use super::{Result, Unspellable};
use crate::ir::{Binding, Collection, Layout, Op, Term};

/// An expression, and the terms that the front end makes of it.
#[derive(Clone)]
pub struct Place {
    pub text: Text,
    pub layout: Layout,
}

#[derive(Clone)]
pub struct Root {
    pub name: String,
    pub place: Place,
    pub leaves: Vec<Term>,
}

impl Root {
    pub fn new(name: &str, place: Place) -> Self {
        Self { name: name.to_owned(), leaves: place.layout.terms(), place }
    }
}

impl Place {
    /// The arrays of what a collection lists.
    pub fn listing(&self) -> Vec<Term> {
        self.entry().map(|entry| entry.terms()).unwrap_or_default()
    }

    /// The layout of what it lists, still with arrays for terms.
    fn entry(&self) -> Option<Layout> {
        match &self.layout {
            Layout::Leaf(array, ty) => Some(Layout::Leaf(*array, ty.entry()?)),
            Layout::Sequence(_, entry) | Layout::Map(_, entry, _) => Some((**entry).clone()),
            _ => None,
        }
    }

    pub fn entry_at(&self, index: Term) -> Option<Layout> {
        Some(self.entry()?.map(&mut |array| array.select(index)))
    }

    pub fn is_indexed(&self) -> bool {
        match self.layout {
            Layout::Leaf(_, ty) => ty.entry().is_some(),
            Layout::Sequence(kind, _) => matches!(kind, Collection::Vec | Collection::Array(_) | Collection::VecDeque),
            _ => false,
        }
    }

    pub fn is_set(&self) -> bool {
        matches!(self.layout, Layout::Sequence(Collection::HashSet | Collection::BTreeSet, _))
    }

    /// An iterator over what it lists.
    pub fn items(&self) -> Text {
        self.text.method(if let Layout::Map(..) = self.layout { "keys" } else { "iter" }, &[])
    }

    /// That it is the variant at this position.
    pub fn is_variant(&self, at: usize) -> Option<Text> {
        let Layout::Enum(_, variants) = &self.layout else { return None };
        let Layout::Struct(name, fields) = variants.get(at)? else { return None };
        Some(match name.as_str() {
            "Ok" => self.text.method("is_ok", &[]),
            "Err" => self.text.method("is_err", &[]),
            _ => Text::call("matches!", &[self.text.clone(), Text::atom(pattern(name, fields, None))]),
        })
    }
}

/// Of a variant. It calls one of the fields `it`.
fn pattern(name: &str, fields: &[Binding], wanted: Option<usize>) -> String {
    let is_tuple = fields.first().is_some_and(|first| first.name == "0");
    let each = |at| if Some(at) == wanted { "it" } else { "_" };
    match wanted {
        _ if fields.is_empty() => name.to_owned(),
        _ if is_tuple => format!("{name}({})", Vec::from_iter((0..fields.len()).map(each)).join(", ")),
        Some(at) => format!("{name} {{ {}: it, .. }}", Text::name(&fields[at].name)),
        None => format!("{name} {{ .. }}"),
    }
}

/// The part that holds the leaf at a position, and the position within it.
fn holder<'l>(parts: impl IntoIterator<Item = &'l Layout>, mut leaf: usize) -> Option<(usize, &'l Layout, usize)> {
    for (at, part) in parts.into_iter().enumerate() {
        match leaf.checked_sub(part.terms().len()) {
            Some(rest) => leaf = rest,
            None => return Some((at, part, leaf)),
        }
    }
    None
}

impl Speller<'_> {
    /// The places that hold a term as a leaf, from a name inwards. It is empty if there are none.
    pub fn way_to(&mut self, term: Term) -> Result<Vec<Place>> {
        let (mut base, mut indices) = (term, Vec::new());
        while !matches!(base.op(), Op::Int(_) | Op::Bool(_) | Op::Bot | Op::Top | Op::Id) {
            let position = |root: &Root| root.leaves.iter().position(|&leaf| leaf == base);
            if let Some((place, leaf)) = self.roots.iter().rev().find_map(|it| Some((&it.place, position(it)?))) {
                let mut way = vec![place.clone()];
                self.descend(&mut way, leaf, &mut indices)?;
                return Ok(if indices.is_empty() { way } else { Vec::new() });
            }
            let (Op::Select, &[array, index]) = base.view() else { break };
            indices.push(index);
            base = array;
        }
        Ok(Vec::new())
    }

    /// The innermost of those.
    pub fn place(&mut self, term: Term) -> Result<Option<Place>> {
        Ok(self.way_to(term)?.pop())
    }

    /// The collection of which this array is all, or one of the columns.
    pub fn collection(&mut self, array: Term) -> Result<Option<Place>> {
        Ok(self.place(array)?.filter(|place| place.listing().contains(&array)))
    }

    /// Goes as far towards a leaf as the indices allow. The last of those comes first.
    fn descend(&mut self, way: &mut Vec<Place>, mut leaf: usize, indices: &mut Vec<Term>) -> Result<()> {
        while let Some(place) = way.last() {
            self.step()?;
            let Some((inner, at)) = self.part(&place.clone(), leaf, indices)? else { break };
            way.push(inner);
            leaf = at;
        }
        Ok(())
    }

    fn part(&mut self, place: &Place, leaf: usize, indices: &mut Vec<Term>) -> Result<Option<(Place, usize)>> {
        let whole = &place.text;
        let found = |text: Text, layout: &Layout, leaf: usize| (Place { text, layout: layout.clone() }, leaf);
        Ok(match &place.layout {
            Layout::Tuple(parts) => {
                holder(parts, leaf).map(|(at, part, leaf)| found(whole.field(&at.to_string()), part, leaf))
            }
            Layout::Struct(_, fields) => holder(fields.iter().map(|field| &field.layout), leaf)
                .map(|(at, part, leaf)| found(whole.field(&fields[at].name), part, leaf)),
            Layout::Option(_, payload) if leaf > 0 => Some(found(whole.method("unwrap", &[]), payload, leaf - 1)),
            Layout::Enum(tag, variants) if leaf > 0 => Some(self.payload(whole, *tag, variants, leaf - 1)?),
            Layout::Map(_, keys, values) if leaf >= keys.terms().len() => {
                let width = keys.terms().len();
                let Some(first) = indices.len().checked_sub(width) else { return Ok(None) };
                let key = Vec::from_iter(indices.drain(first..).rev());
                let value = values.map(&mut |array| key.iter().copied().fold(array, Term::select));
                Some(found(whole.index(self.assembled(keys, &key)?.prefixed("&")), &value, leaf - width))
            }
            _ => {
                let Some(entry) = indices.last().and_then(|&index| place.entry_at(index)) else { return Ok(None) };
                let Some(index) = indices.pop() else { return Ok(None) };
                let at = self.number(index)?;
                let text = match place.is_indexed() {
                    true => whole.index(at),
                    false if self.is_natural(index) => place.items().method("nth", &[at]).method("unwrap", &[]),
                    false => return Err(Unspellable::Construct("a position in a set, a map or a heap")),
                };
                Some(found(text, &entry, leaf))
            }
        })
    }

    /// The field of a variant. Only that of a `Result` can be read where it may be another variant.
    fn payload(&mut self, whole: &Text, tag: Term, variants: &[Layout], leaf: usize) -> Result<(Place, usize)> {
        let unsure = Unspellable::Construct("the field of a variant that a value may not be");
        let Some((case, Layout::Struct(name, fields), leaf)) = holder(variants, leaf) else { return Err(unsure) };
        let Some((at, layout, leaf)) = holder(fields.iter().map(|it| &it.layout), leaf) else { return Err(unsure) };
        let is = |case: usize| tag.equals(Term::int(case));
        let is_sure = self.facts.contains(&is(case))
            || (0..variants.len()).all(|other| other == case || self.facts.contains(&!is(other)));
        let other = match layout {
            Layout::Leaf(term, _) if term.sort() == crate::ir::Sort::Int => Some("0"),
            Layout::Leaf(term, _) if term.sort() == crate::ir::Sort::Bool => Some("false"),
            _ => None,
        };
        let text = match (name.as_str(), other) {
            ("Ok", _) => whole.method("unwrap", &[]),
            ("Err", _) => whole.method("unwrap_err", &[]),
            (_, Some(other)) if is_sure => {
                let pattern = pattern(name, fields, Some(at));
                Text::new(Strength::Any, format!("if let {pattern} = {whole} {{ it }} else {{ {other} }}"))
            }
            _ => return Err(unsure),
        };
        Ok((Place { text, layout: layout.clone() }, leaf))
    }

    /// A value that is built like `shape`, from one integer for each leaf.
    pub fn assembled(&mut self, shape: &Layout, columns: &[Term]) -> Result<Text> {
        let is_whole = |place: &Place| {
            std::mem::discriminant(&place.layout) == std::mem::discriminant(shape) && place.layout.terms() == columns
        };
        let Some(&first) = columns.first() else { return Ok(Text::atom("()")) };
        if let Some(place) = self.way_to(first)?.into_iter().find(is_whole) {
            return Ok(place.text);
        }
        let mut rest = columns;
        let mut part = |this: &mut Self, part: &Layout| {
            let own = rest.split_off(..part.terms().len()).unwrap_or_default();
            this.assembled(part, own)
        };
        match shape {
            Layout::Leaf(array, _) if array.sort().is_boolean() => self.truth(match first.view() {
                (Op::Ite, &[test, ..]) if first == test.indicator() => test,
                _ => first.equals(Term::int(1)),
            }),
            Layout::Leaf(..) => self.number(first),
            Layout::Char(_) if let Some(letter) = letter(first) => Ok(letter),
            Layout::Tuple(parts) if parts.len() > 1 => {
                Ok(Text::tuple(&parts.iter().map(|it| part(self, it)).collect::<Result<Vec<_>>>()?))
            }
            Layout::Struct(name, fields) if fields.first().is_some_and(|first| first.name == "0") => {
                Ok(Text::call(name, &fields.iter().map(|it| part(self, &it.layout)).collect::<Result<Vec<_>>>()?))
            }
            Layout::Struct(name, fields) => {
                let field = |it: &Binding| Ok(format!("{}: {}", Text::name(&it.name), part(self, &it.layout)?));
                let fields = fields.iter().map(field).collect::<Result<Vec<_>>>()?;
                Ok(Text::new(Strength::Any, format!("{name} {{ {} }}", fields.join(", "))))
            }
            _ => Err(Unspellable::Construct("such a key or member")),
        }
    }

    /// A truth value, an integer or a relation that is a place, or says which variant one is.
    pub fn named(&mut self, term: Term) -> Result<Option<Text>> {
        let Some(place) = self.place(term)? else { return Ok(None) };
        Ok(Some(match &place.layout {
            Layout::Option(..) => place.text.method("is_some", &[]),
            Layout::Char(_) => place.text.cast("u32"),
            Layout::Ordering(_) => place.text.cast("i8"),
            Layout::Enum(_, variants) => {
                let last = variants.len().saturating_sub(1);
                (0..last).rfold(Text::atom(last), |rest, at| match place.is_variant(at) {
                    Some(test) => Text::choice(&test, &Text::atom(at), &rest),
                    None => rest,
                })
            }
            _ => place.text,
        }))
    }
}

pub fn letter(number: Term) -> Option<Text> {
    Some(Text::atom(format!("{:?}", char::from_u32(number.as_int()?.try_into().ok()?)?)))
}
