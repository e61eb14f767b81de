//! Which universe each comparison of relations is read on.

use std::collections::HashSet;

use super::{IntType, Op, Sort, Term, Type, Var};

/// One comparison has both relations on nodes and relations made from arrays or integers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct MixedUniverses;

/// The name under which a written complement waits until its operand is known.
const COMPLEMENT: &str = "!";

impl Term {
    /// A complement as a formula writes it. That of a set that is made from arrays stays within those arrays.
    pub fn written_complement(self) -> Self {
        (!self).named(COMPLEMENT, &[self])
    }

    /// Whether folding could change what [`close_universes`] makes of this term: a conditional may lose a relation, and
    /// a quantifier over points a comparison.
    pub fn has_open_universe(self) -> bool {
        Self::subterms([self]).into_iter().any(|term| match term.op() {
            Op::Ite => term.sort() == Sort::Rel,
            op => matches!(op, Op::Forall(Var { ty: Type::Point, .. })),
        })
    }
}

/// Puts each atom that reads arrays or integers as relations under an [`Op::Within`] of its own leaves. Nothing is
/// folded until each universe is fixed.
pub fn close_universes(formula: Term) -> Result<Term, MixedUniverses> {
    let mut mixed = false;
    let closed = over_indices(formula).rewrite_unfolded(|term| match term.view() {
        (Op::Named(name), &[complement, set]) if name == COMPLEMENT => within_arrays(complement, set),
        // The atom was closed before, and has just been closed again.
        (Op::Within, &[inner, ref sources @ ..]) if *inner.op() == Op::Within => {
            Term::raw(Op::Within, &[&inner.args()[..1], sources].concat())
        }
        (_, operands) if is_atom(term) => {
            let (sources, on_nodes) = leaves(operands);
            mixed |= on_nodes && !sources.is_empty();
            if sources.is_empty() { term } else { Term::raw(Op::Within, &[&[term], &sources[..]].concat()) }
        }
        (Op::Packed(_), operands) => {
            mixed |= !leaves(operands).0.is_empty();
            term
        }
        _ => term,
    });
    if mixed { Err(MixedUniverses) } else { Ok(closed.folded()) }
}

fn within_arrays(complement: Term, set: Term) -> Term {
    let mut arrays = leaves(&[set]).0;
    arrays.retain(|source| source.sort() != Sort::Int && *source.op() != Op::Entries);
    if arrays.is_empty() || !is_vector(set) { complement } else { domain(arrays) & complement }
}

/// Whether a relation that is made from arrays plainly stands for a set.
fn is_vector(relation: Term) -> bool {
    let mut vectors = HashSet::new();
    for term in Term::subterms([relation]) {
        let parts = match term.view() {
            (Op::Graph | Op::Keyed, [.., array]) if array.sort() == Sort::BoolArray => &[],
            (Op::Indices | Op::Single | Op::Entries | Op::Bot | Op::Top, _) => &[],
            (Op::Named(_), operands) => &operands[..1],
            (Op::Complement | Op::Union | Op::Inter, operands) | (Op::Compose | Op::Ite, [_, operands @ ..]) => {
                operands
            }
            _ => continue,
        };
        if parts.iter().all(|part| vectors.contains(part)) {
            vectors.insert(term);
        }
    }
    vectors.contains(&relation)
}

/// A quantifier over points that are compared with arrays ranges over the indices of those arrays.
fn over_indices(formula: Term) -> Term {
    if formula.binders() == 0 {
        return formula;
    }
    formula.rewrite_unfolded(|term| {
        let (&Op::Forall(point @ Var { ty: Type::Point, .. }), &[body]) = term.view() else { return term };
        let mut index = Var { ty: Type::Int(IntType::Unsigned(64)), ..point };
        // The binder keeps its number, unless another of that number and the new type would capture it or be captured.
        let bound = |part: Term| part.as_var().or(part.op().binder());
        let others = Vec::from_iter(Term::subterms([body]).into_iter().filter_map(bound));
        if others.contains(&index) {
            index.id = others.iter().map(|var| var.id + 1).max().unwrap_or(index.id);
        }
        let body = body.replace_unfolded(point, Term::apply(Op::Single, &[Term::var(index)]));
        let parts = Term::subterms([body]);
        let atoms = parts.iter().filter(|part| is_atom(**part)).map(|atom| leaves(atom.args()).0);
        let sources = atoms.filter(|sources| sources.contains(&Term::var(index))).flatten();
        let indexed = |source: Term| if *source.op() == Op::Partial { source.args()[0] } else { source };
        let arrays: Vec<Term> = sources.map(indexed).filter(|source| source.sort().is_array()).collect();
        let numbers_nodes = parts.iter().any(|part| *part.op() == Op::Index);
        if arrays.is_empty() || numbers_nodes || arrays.iter().any(|array| has_loose_variable(*array)) {
            return term;
        }
        let in_range = Term::any(arrays.iter().map(|array| Term::var(index).below(array.length())));
        Term::raw(Op::Forall(index), &[Term::raw(Op::Or, &[!in_range, body])])
    })
}

/// Whether the variable of a binder around the term occurs in it.
fn has_loose_variable(term: Term) -> bool {
    let variables = Term::subterms([term]).into_iter().filter_map(Term::as_var);
    let occurs = |var: Var| term.replace_unfolded(var, Term::var(Var { id: 0, ..var })) != term;
    variables.filter(|var| var.id >= Var::FIRST_BOUND).any(occurs)
}

/// Whether a closed formula speaks of the nodes, and not just of integers and arrays.
pub fn is_about_nodes(formula: Term) -> bool {
    let parts = Term::subterms([formula.unfold()]);
    let closed = closed_atoms(&parts);
    let counts_nodes = |part: &Term| matches!(part.op(), Op::Size | Op::Index | Op::Packed(_));
    parts.iter().any(|part| counts_nodes(part) || is_atom(*part) && !closed.contains(part))
}

/// Whether a closed formula plainly has the same truth on each universe that holds its points.
pub fn is_absolute(formula: Term) -> bool {
    let parts = Term::subterms([formula.unfold()]);
    let closed = closed_atoms(&parts);
    let is_point = |term: Term| term.as_var().is_some_and(|var| var.ty == Type::Point) || *term.op() == Op::Zero;
    let successor = Term::raw(Op::Successor, &[]);
    // The sets that gain no node when the universe grows.
    let mut sets = HashSet::new();
    parts.into_iter().all(|term| {
        let is_set = |term: &Term| sets.contains(term);
        let is_next =
            |term: Term| matches!(term.view(), (Op::Compose, [back, node]) if *back == successor.t() && is_point(*node));
        let stays = match term.view() {
            (Op::Bot, _) => true,
            (Op::Union, operands) | (Op::Ite, [_, operands @ ..]) => operands.iter().all(is_set),
            (Op::Inter, &[a, b]) => is_set(&a) && (is_set(&b) || is_set(&!b)),
            (Op::Compose, [earlier, set]) => {
                [successor, successor.plus(), successor.star()].contains(earlier) && is_set(set)
            }
            _ => is_point(term),
        };
        let holds = match term.view() {
            (Op::Size | Op::Packed(_), _) => false,
            (Op::Forall(var), _) => var.ty.sort() != Sort::Rel,
            // A node that is given equals the one after another on each universe or on none.
            (Op::Eq, &[a, b] | &[b, a]) if is_point(a) && (is_next(b) || *b.op() == Op::Node) => true,
            (Op::Pairs, _) => closed.contains(&term),
            (Op::Index, operands) => operands.iter().all(is_set),
            (_, operands) => !is_atom(term) || closed.contains(&term) || operands.iter().all(is_set),
        };
        sets.extend(stays.then_some(term));
        holds
    })
}

/// The atoms that some of these subterms give a universe of their own.
fn closed_atoms(parts: &[Term]) -> HashSet<Term> {
    parts.iter().filter(|part| *part.op() == Op::Within).map(|part| part.args()[0]).collect()
}

pub(super) fn is_atom(term: Term) -> bool {
    matches!(term.view(), (Op::Eq | Op::Le | Op::Card | Op::Pairs, [first, ..]) if first.sort() == Sort::Rel)
}

/// The [sources](Op::Within) that these relations are made from, and whether any leaf lives on nodes.
pub(super) fn leaves(relations: &[Term]) -> (Vec<Term>, bool) {
    let (mut sources, mut on_nodes) = (Vec::new(), false);
    let mut seen = HashSet::new();
    let mut stack: Vec<Term> = relations.iter().rev().copied().collect();
    while let Some(term) = stack.pop() {
        if !seen.insert(term) {
            continue;
        }
        match term.view() {
            (Op::Graph | Op::Indices | Op::Single, &[source]) if !sources.contains(&source) => sources.push(source),
            (Op::Partial | Op::Keyed | Op::Entries, _) => sources.push(term),
            (Op::Var(_) | Op::Zero | Op::Successor | Op::Node | Op::Unpacked(_), _) => on_nodes = true,
            (Op::Named(_), operands) => stack.push(operands[0]),
            (_, operands) => stack.extend(operands.iter().rev().filter(|operand| operand.sort() == Sort::Rel)),
        }
    }
    (sources, on_nodes)
}

/// The active domain of some sources, as a vector.
pub(super) fn domain(sources: Vec<Term>) -> Term {
    let leaf = |op: Op, operand: Term| Term::apply(op, &[operand]);
    let part = |source: Term| match (source.view(), source.sort()) {
        ((Op::Entries, _), _) => source,
        ((Op::Partial, &[present, _]), _) => leaf(Op::Indices, present) | source.read(Term::top()),
        ((Op::Keyed, &[keys, rows]), _) if rows.sort() == Sort::BoolArray => leaf(Op::Entries, keys),
        ((Op::Keyed, &[keys, rows]), _) => {
            leaf(Op::Entries, keys) | Term::apply(Op::Keyed, &[keys, filled(rows)]).read(Term::top())
        }
        (_, Sort::Int) => leaf(Op::Single, source),
        (_, Sort::BoolArray) => leaf(Op::Indices, source),
        _ => leaf(Op::Indices, source) | leaf(Op::Graph, filled(source)).read(Term::top()),
    };
    sources.into_iter().map(part).reduce(|a, b| a | b).unwrap_or(Term::bot())
}

/// A matrix of the same shape that holds only `true`, or any other array as it is.
fn filled(rows: Term) -> Term {
    if !rows.sort().is_boolean() {
        return rows;
    }
    // The binders lie above any that is free in the matrix.
    let ids = Term::subterms([rows]).into_iter().filter_map(|part| part.as_var().or(part.op().binder()));
    let id = ids.map(|var| var.id + 1).fold(Var::FIRST_BOUND, u32::max);
    let [column, row] = [id, id + 1].map(|id| Var { id, ty: Type::INDEX });
    let length = Term::raw(Op::Select, &[rows, Term::var(row)]).length();
    let full = Term::raw(Op::Tabulate(column), &[Term::bool(true)]).resized(length);
    Term::raw(Op::Tabulate(row), &[full]).resized(rows.length())
}
