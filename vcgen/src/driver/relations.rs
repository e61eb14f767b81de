//! Which of the user's collections an obligation reads as relations. A report draws those.

use std::collections::{BTreeSet, HashSet};

use super::value::terms;
use crate::ir::{Binding, Layout, Op, Term, Var};

/// `subterms` are those of the obligation.
pub fn among<'a>(bindings: impl IntoIterator<Item = &'a Binding>, subterms: &[Term]) -> BTreeSet<String> {
    let leaves = subterms.iter().filter(|term| matches!(term.op(), Op::Graph | Op::Partial | Op::Keyed));
    let read = origins(leaves.flat_map(|leaf| leaf.args()).copied().collect());
    let mut pending = Vec::from_iter(bindings.into_iter().map(|binding| (binding.name.clone(), &binding.layout)));
    let mut names = BTreeSet::new();
    while let Some((name, layout)) = pending.pop() {
        match layout {
            Layout::Struct(_, fields) => {
                pending.extend(fields.iter().map(|it| (format!("{name}.{}", it.name), &it.layout)))
            }
            Layout::Tuple(parts) if !name.ends_with(']') => {
                pending.extend(parts.iter().enumerate().map(|(at, part)| (format!("{name}.{at}"), part)));
            }
            Layout::Option(_, payload) if !name.contains('[') => pending.push((name, payload)),
            Layout::Sequence(_, entry) if matches!(**entry, Layout::Struct(..)) => pending.push((name + "[_]", entry)),
            _ => names.extend((!origins(terms(layout)).is_disjoint(&read)).then_some(name)),
        }
    }
    names
}

/// The array variables that some arrays are changed copies of, and those that their tables read.
fn origins(mut pending: Vec<Term>) -> BTreeSet<Var> {
    let (mut found, mut seen) = (BTreeSet::new(), HashSet::new());
    while let Some(term) = pending.pop() {
        match term.view() {
            _ if !term.sort().is_array() || !seen.insert(term) => {}
            (Op::Ite, [_, branches @ ..]) => pending.extend(branches),
            (Op::Store | Op::Resize | Op::Select, [array, ..]) => pending.push(*array),
            _ => found.extend(Term::free_vars([term])),
        }
    }
    found.retain(|var| var.ty.sort().is_array() && var.id != Var::UNDEFINED.id);
    found
}
