//! From arrays of the IR to formulas about their indices.

use std::collections::{BTreeMap, HashSet};

use super::Relation;
use super::array::{Array, positions};
use super::translate::{Theory, fits, length};
use crate::ir::{self, Entry, Op, Term, Type, Var};
use crate::kernel::logic::{Fo, Kind, Symbol};
use crate::smt::Sort;

/// A larger level of an array gets a name in any sequent.
const LARGEST_SHOWN: u32 = 150;

/// The array variables that relations are made from, with the kinds of their symbols.
pub(super) fn linked(terms: &[Term]) -> Vec<(Var, Kind)> {
    let mut waiting = Vec::new();
    for term in terms {
        match term.view() {
            (Op::Graph | Op::Partial, arrays) => waiting.extend(arrays.iter().map(|&array| (array, Kind::Link))),
            (Op::Keyed | Op::Entries, arrays) => waiting.extend(arrays.iter().map(|&array| (array, Kind::List))),
            _ => {}
        }
    }
    let (mut found, mut seen, mut next) = (Vec::new(), HashSet::new(), 0);
    let mut kinds = BTreeMap::new();
    while let Some(&(term, kind)) = waiting.get(next) {
        next += 1;
        if !seen.insert((term, kind == Kind::Link)) {
            continue;
        }
        let kind = if term.sort() == ir::Sort::IntRows(2) && *term.op() != Op::Resize { Kind::List } else { kind };
        match term.view() {
            (&Op::Var(var), _) if term.sort().is_array() => {
                let kind = if term.sort().is_boolean() { Kind::Link } else { kind };
                found.extend((!kinds.contains_key(&var)).then_some(var));
                kinds.entry(var).and_modify(|known: &mut Kind| *known = kind.min(*known)).or_insert(kind);
            }
            (Op::Len, _) => {}
            // Only what a table reads is entered, and not the indices and values of writes.
            (op, parts) => {
                let is_read =
                    |part: &&Term| part.sort().is_array() || !term.sort().is_array() || matches!(op, Op::Tabulate(_));
                waiting.extend(parts.iter().filter(is_read).map(|&part| (part, kind)));
            }
        }
    }
    found.into_iter().map(|var| (var, kinds[&var])).collect()
}

impl Theory {
    /// An array, an integer or a truth value.
    fn levels(&mut self, term: Term) -> Array {
        if term.sort().is_array() { self.array(term) } else { Array(vec![self.operand(term)]) }
    }

    pub(super) fn array(&mut self, term: Term) -> Array {
        if let Some(known) = self.arrays.get(&term) {
            return known.clone();
        }
        let levels = match term.view() {
            (&Op::Var(var), _) => self.array_variable(var),
            (Op::Store, &[array, at, value]) => {
                let Array(old) = self.array(array);
                let (is_there, new) = (Fo::position(0).equals(&self.operand(at)), self.levels(value));
                let written = new.lowered().zip(&old[1..]).map(|(new, old)| is_there.clone().ite(new, old.clone()));
                [old[0].clone()].into_iter().chain(written).collect()
            }
            (Op::Resize, &[array, length]) => [&[self.operand(length)], &self.array(array).0[1..]].concat(),
            (Op::Ite, &[test, a, b]) => {
                let (test, a, b) = (self.condition(test), self.array(a), self.array(b));
                a.0.into_iter().zip(b.0).map(|(a, b)| test.clone().ite(a, b)).collect()
            }
            (Op::Select, &[rows, index]) => self.array(rows).select(&self.operand(index)).0,
            (&Op::Tabulate(var), &[entry]) => {
                let variable = self.bind(var, Sort::Int);
                let entry = self.levels(entry);
                let read = entry.lowered().map(|level| level.replace(&variable, &Fo::position(0)));
                [Fo::int(0)].into_iter().chain(read).collect()
            }
            (&Op::Packed(container), _) => self.packed(container, term),
            (Op::Named(_), &[meaning, ..]) => return self.array(meaning),
            _ => unreachable!("no other operator gives an array"),
        };
        // A name would hide from patterns where rows have been written, and how a table is shifted.
        let is_shown = |level: &Fo| !level.is_closed() && level.size() <= LARGEST_SHOWN;
        let shown = |level| if self.is_extended && is_shown(&level) { level } else { self.small(level) };
        let array = Array(levels.into_iter().map(shown).collect());
        self.arrays.insert(term, array.clone());
        array
    }

    pub(super) fn note_list(&mut self, array: &Array) {
        if array.is_list() && !self.lists.contains(array) {
            self.lists.push(array.clone());
        }
    }

    fn array_variable(&mut self, var: Var) -> Vec<Fo> {
        let (term, indices) = (Term::var(var), positions(var.ty.sort().depth().into()));
        let length = self.lengths.entry(term).or_insert_with(length).of(&[]);
        let symbol = self.symbol(var);
        self.facts.push(Fo::int(0).at_most(&length));
        if self.graphs.iter().any(|&(graph, kind)| graph == var && (kind == Kind::Link || indices.len() > 1)) {
            self.note(&Relation::new(Sort::Int, |a, _| a.indexes(&length)), Term::apply(Op::Indices, &[term]));
        }
        let mut levels = vec![length];
        for depth in 1..indices.len() {
            let length = Symbol::new("length", Sort::Int, Kind::Length);
            levels.push(length.of(&indices[..depth]));
            self.facts.push(Fo::int(0).at_most(&levels[depth]).always());
            self.ranges.insert(length, (Some(0.into()), None));
        }
        levels.push(symbol.of(&indices));
        if let Type::Array(Entry::Int(ty)) | Type::Rows(_, Entry::Int(ty)) = var.ty {
            self.facts.push(fits(&symbol.of(&indices), ty).always());
            self.ranges.insert(symbol, ty.bounds().unzip());
        }
        levels
    }
}
