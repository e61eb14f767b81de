//! Symbols that abbreviate large formulas.

use super::{LARGEST_UNNAMED, Theory};
use crate::ir::BigInt;
use crate::kernel::logic::{Fo, Head, Kind, NODE, Symbol};
use crate::smt::Sort;

/// An integer lies between `base + least` and `base + most`. A solver would find that out one path at a time.
#[derive(Clone)]
pub(super) struct Span {
    base: Fo,
    least: BigInt,
    most: BigInt,
}

impl Theory {
    pub(in crate::kernel) fn small(&mut self, value: Fo) -> Fo {
        let limit = if value.sort() == Sort::Bool { 3 * LARGEST_UNNAMED } else { LARGEST_UNNAMED };
        // A name would hide a count from those who leave out the facts about it, and make an indicator look like a node.
        let is_choice = || {
            let (Head::Ite, [_, branches @ ..]) = value.view() else { return false };
            branches.iter().any(|it| it.as_int().is_none()) && !value.symbols().iter().any(|it| it.kind.is_total())
        };
        if value.size() > limit || self.is_terse && is_choice() { self.name(value) } else { value }
    }

    /// A new symbol that is defined to be `value`.
    pub(in crate::kernel) fn name(&mut self, value: Fo) -> Fo {
        if !self.is_terse {
            return self.own_name(value);
        }
        let variables = value.variables();
        let place = |(at, variable): (usize, &Fo)| {
            self.places.entry((at, variable.sort())).or_insert_with(|| Fo::variable(variable.sort())).clone()
        };
        let places = Vec::from_iter(variables.iter().enumerate().map(place));
        self.own_name(value.substitute(&variables, &places)).substitute(&places, &variables)
    }

    fn own_name(&mut self, value: Fo) -> Fo {
        if let Some(name) = self.names.get(&value) {
            return name.clone();
        }
        let links = value.sort() == NODE || value.symbols().iter().any(|symbol| symbol.kind == Kind::Link);
        let name = Symbol::defined(value.sort(), if links { Kind::Link } else { Kind::Data }).of(&value.variables());
        if value.sort() == Sort::Int && value.is_closed() {
            let span = self.span(&value);
            let shifted = |offset: &BigInt| Fo::apply(Head::Add, vec![span.base.clone(), Fo::int(offset.clone())]);
            self.facts.push(shifted(&span.least).at_most(&name) & name.at_most(&shifted(&span.most)));
            self.spans.insert(name.clone(), span);
        }
        self.facts.push(name.equals(&value).always());
        self.definitions.extend(name.symbol().map(|symbol| (symbol, value.clone())));
        self.names.insert(value, name.clone());
        name
    }

    fn span(&self, value: &Fo) -> Span {
        let exactly = |base: Fo, offset: BigInt| Span { base, least: offset.clone(), most: offset };
        match value.view() {
            (Head::Int(number), _) => return exactly(Fo::int(0), number.clone()),
            (head @ (Head::Add | Head::Sub), [a, b]) if let Head::Int(number) = b.head() => {
                let (a, shift) = (self.span(a), if *head == Head::Add { number.clone() } else { -number });
                return Span { base: a.base, least: a.least + &shift, most: a.most + shift };
            }
            (Head::Ite, [_, a, b]) => {
                let (a, b) = (self.span(a), self.span(b));
                if a.base == b.base {
                    return Span { base: a.base, least: a.least.min(b.least), most: a.most.max(b.most) };
                }
            }
            _ => {}
        }
        self.spans.get(value).cloned().unwrap_or_else(|| exactly(value.clone(), BigInt::ZERO))
    }
}
