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
        _ => term,
    });
    if mixed { Err(MixedUniverses) } else { Ok(closed.folded()) }
}

fn within_arrays(complement: Term, set: Term) -> Term {
    let mut arrays = leaves(&[set]).0;
    arrays.retain(|source| source.sort() != Sort::Int);
    if arrays.is_empty() || !is_vector(set) { complement } else { domain(arrays) & complement }
}

/// Whether a relation that is made from arrays plainly stands for a set.
fn is_vector(relation: Term) -> bool {
    let mut vectors = HashSet::new();
    for term in Term::subterms([relation]) {
        let parts = match term.view() {
            (Op::Graph, [array]) if array.sort() == Sort::BoolArray => &[],
            (Op::Indices | Op::Single | Op::Bot | Op::Top, _) => &[],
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
        let bound = |part: Term| if let Op::Var(var) | Op::Forall(var) = part.op() { Some(*var) } else { None };
        let others = Vec::from_iter(Term::subterms([body]).into_iter().filter_map(bound));
        if others.contains(&index) {
            index.id = others.iter().map(|var| var.id + 1).max().unwrap_or(index.id);
        }
        let body = body.replace_unfolded(point, Term::apply(Op::Single, &[Term::var(index)]));
        let parts = Term::subterms([body]);
        let atoms = parts.iter().filter(|part| is_atom(**part)).map(|atom| leaves(atom.args()).0);
        let sources = atoms.filter(|sources| sources.contains(&Term::var(index))).flatten();
        let arrays: Vec<Term> = sources.filter(|source| source.sort() != Sort::Int).collect();
        let is_bound = |part: &Term| part.as_var().is_some_and(|var| var.id >= Var::FIRST_BOUND);
        let numbers_nodes = parts.iter().any(|part| *part.op() == Op::Index);
        if arrays.is_empty() || numbers_nodes || Term::subterms(arrays.clone()).iter().any(is_bound) {
            return term;
        }
        let in_range = Term::any(arrays.iter().map(|array| Term::var(index).below(array.length())));
        Term::raw(Op::Forall(index), &[Term::raw(Op::Or, &[!in_range, body])])
    })
}

/// Whether a closed formula speaks of the nodes, and not just of integers and arrays.
pub fn is_about_nodes(formula: Term) -> bool {
    let parts = Term::subterms([formula.unfold()]);
    let closed: HashSet<Term> =
        parts.iter().filter(|part| *part.op() == Op::Within).map(|part| part.args()[0]).collect();
    parts.iter().any(|part| matches!(part.op(), Op::Size | Op::Index) || is_atom(*part) && !closed.contains(part))
}

/// Whether a closed formula plainly has the same truth on each universe that holds its points.
pub fn is_absolute(formula: Term) -> bool {
    let parts = Term::subterms([formula.unfold()]);
    let closed: HashSet<Term> =
        parts.iter().filter(|part| *part.op() == Op::Within).map(|part| part.args()[0]).collect();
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
            (Op::Size, _) => false,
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

fn is_atom(term: Term) -> bool {
    matches!(term.view(), (Op::Eq | Op::Le | Op::Card | Op::Pairs, [first, ..]) if first.sort() == Sort::Rel)
}

/// The arrays and integers that these relations are made from, and whether any leaf lives on nodes.
fn leaves(relations: &[Term]) -> (Vec<Term>, bool) {
    let (mut sources, mut on_nodes) = (Vec::new(), false);
    let mut seen = HashSet::new();
    let mut stack: Vec<Term> = relations.iter().rev().copied().collect();
    while let Some(term) = stack.pop() {
        if !seen.insert(term) {
            continue;
        }
        match term.view() {
            (Op::Graph | Op::Indices | Op::Single, &[source]) if !sources.contains(&source) => sources.push(source),
            (Op::Var(_) | Op::Zero | Op::Successor | Op::Node, _) => on_nodes = true,
            (Op::Named(_), operands) => stack.push(operands[0]),
            (_, operands) => stack.extend(operands.iter().rev().filter(|operand| operand.sort() == Sort::Rel)),
        }
    }
    (sources, on_nodes)
}

/// That a variant has fallen in a well-founded order.
///
/// A relation made from arrays is compared on the joint domain of both values. So unless it is a set that no domain
/// influences, the domain must stay the same: `top() - seen` would shrink for ever while `seen` has `true` pushed on
/// it. Neither value may have lost a relation to folding.
pub fn decreases(before: Term, after: Term) -> Result<Term, MixedUniverses> {
    if before.sort() == Sort::Int {
        return close_universes(Term::int(0).at_most(after) & after.below(before));
    }
    let steady = if is_absolute_set(before) && is_absolute_set(after) {
        Term::bool(true)
    } else {
        domain(leaves(&[after]).0).equals(domain(leaves(&[before]).0))
    };
    close_universes(after.below(before) & steady)
}

/// The active domain of some arrays and integers, as a vector.
fn domain(sources: Vec<Term>) -> Term {
    let part = |source: Term| match source.sort() {
        Sort::Int => Term::apply(Op::Single, &[source]),
        Sort::IntArray => Term::apply(Op::Indices, &[source]) | Term::apply(Op::Graph, &[source]).read(Term::top()),
        _ => Term::apply(Op::Indices, &[source]),
    };
    sources.into_iter().map(part).reduce(|a, b| a | b).unwrap_or(Term::bot())
}

/// How a relation changes when elements that no source mentions join the domain.
#[derive(Clone, Copy, PartialEq)]
enum Growth {
    /// It stays the same.
    Fixed,
    /// It gains only the loops of the new elements.
    Loops,
    /// A vector that gains no row.
    Set,
    /// A vector that gains the row of each new element.
    CoSet,
    Unknown,
}

fn is_absolute_set(relation: Term) -> bool {
    use Growth::*;
    let mut known = std::collections::HashMap::new();
    for term in Term::subterms([relation]) {
        let operands: Vec<Growth> = term.args().iter().map(|arg| known[arg]).collect();
        let growth = match (term.op(), &operands[..]) {
            (Op::Graph, _) if term.args()[0].sort() == Sort::IntArray => Fixed,
            (Op::Graph | Op::Indices | Op::Single | Op::Bot, _) => Set,
            (Op::Top, _) => CoSet,
            (Op::Id, _) | (Op::Star, [Fixed | Loops]) => Loops,
            (Op::Named(_), &[inner, ..]) | (Op::Transpose, &[inner @ (Fixed | Loops)]) => inner,
            (Op::Complement, [Set]) => CoSet,
            (Op::Complement, [CoSet]) => Set,
            (Op::Union | Op::Inter, &[a, b]) | (Op::Ite, &[_, a, b]) if a == b => a,
            (Op::Union, [Fixed, Loops] | [Loops, Fixed]) | (Op::Compose, [Loops, Loops]) => Loops,
            (Op::Inter, [Set, CoSet] | [CoSet, Set]) => Set,
            (Op::Inter, &[Fixed, other] | &[other, Fixed]) if other != Unknown => Fixed,
            (Op::Compose, [Fixed | Loops, Fixed | Loops]) => Fixed,
            (Op::Compose, [Fixed | Loops, Set] | [Fixed, CoSet]) => Set,
            _ => Unknown,
        };
        known.insert(term, growth);
    }
    known[&relation] == Set
}
