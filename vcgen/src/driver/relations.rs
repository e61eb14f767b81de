//! Which of the user's collections an obligation reads as relations. A report draws those.

use std::collections::{BTreeSet, HashSet};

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
            _ => names.extend((!origins(layout.terms()).is_disjoint(&read)).then_some(name)),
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
            (Op::Tabulate(_), &[entry]) => {
                let reads = Term::subterms([entry]).into_iter().filter(|part| *part.op() == Op::Select);
                pending.extend(reads.map(|read| read.args()[0]).chain([entry]));
            }
            _ => found.extend(term.as_var()),
        }
    }
    found.retain(|var| var.id != Var::UNDEFINED.id);
    found
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ir::{Collection, Entry, IntType, Type};

    #[test]
    fn only_the_fields_that_a_relation_reads_are_named() {
        let ty = Type::Array(Entry::Int(IntType::Unsigned(64)));
        let [weights, parents] = [0, 1].map(|id| Term::var(Var { id, ty }));
        let named = |name: &str, layout| Binding { name: name.to_owned(), layout };
        let fields = vec![named("weight", Layout::Leaf(weights, ty)), named("parent", Layout::Leaf(parents, ty))];
        let nodes = Layout::Sequence(Collection::Vec, Box::new(Layout::Struct("Node".to_owned(), fields)));
        let [from, to] = [2, 3].map(|id| Var { id, ty: Type::INDEX });
        let row = Term::table(to, parents.select(Term::var(from)).equals(Term::var(to))).resized(weights.length());
        let graph = Term::apply(Op::Graph, &[Term::table(from, row).resized(weights.length())]);
        assert_eq!(among([&named("nodes", nodes)], &Term::subterms([graph])), ["nodes[_].parent".to_owned()].into());
    }
}
