//! Where the hypotheses put integer variables, and the integers that are in range of array variables.

use super::laws::{Law, Laws};
use super::lengths::Lengths;
use super::span::Span;
use crate::ir::{Entry, Op, Sort, Term, Type, Var};
use crate::quick::Memo;

/// How many steps of `a <= b`, `b <= c`, .. are followed, and how deeply a bound is looked into.
const REACH: u32 = 4;

/// How deeply a relation or an array is looked into.
const FAR_REACH: u32 = 8;

pub fn spans(laws: &Laws, lengths: &Lengths, is_keen: bool) -> Memo<Var, Span> {
    let mut bounds = Bounds { laws, lengths, is_keen, spans: Memo::default() };
    for _ in 0..REACH {
        laws.all.iter().for_each(|law| bounds.learn(law));
    }
    bounds.spans
}

pub fn span_of(spans: &Memo<Var, Span>, var: Var) -> Span {
    let (Type::Int(ty) | Type::Array(Entry::Int(ty)) | Type::Rows(_, Entry::Int(ty))) = var.ty else {
        return Span::ANY;
    };
    spans.get(&var).copied().unwrap_or_else(|| Span::of_type(ty))
}

struct Bounds<'a> {
    laws: &'a Laws,
    lengths: &'a Lengths,
    /// Whether to look into more than sums and differences. That takes time, which only collections repay.
    is_keen: bool,
    spans: Memo<Var, Span>,
}

/// The first or the second elements of the pairs of a relation.
#[derive(Clone, Copy, PartialEq)]
enum Side {
    From,
    To,
}

impl Side {
    fn other(self) -> Self {
        if self == Self::From { Self::To } else { Self::From }
    }
}

impl Bounds<'_> {
    fn learn(&mut self, law: &Law) {
        if let (Op::Within, &[atom, ref sources @ ..]) = law.claim.view() {
            return if law.is_plain() {
                self.compare_relations(atom, sources)
            };
        }
        let limits = match law.claim.view() {
            (Op::Or, ways) if self.is_keen => self.common_limits(ways),
            _ => self.limits(law.claim, REACH),
        };
        for (term, span) in limits {
            if let Some((var, _)) = self.laws.covers(law, term) {
                self.narrow(var, span);
            }
        }
    }

    /// Where an integer lies that each of some comparisons limits, if one of them is true.
    fn common_limits(&self, ways: &[Term]) -> Vec<(Term, Span)> {
        let hulls = |known: Vec<(Term, Span)>, others: Vec<(Term, Span)>| {
            let other = |term| others.iter().find(|(other, _)| *other == term).map(|&(_, span)| span);
            known.into_iter().filter_map(|(term, span)| Some((term, span.hull(other(term)?)))).collect()
        };
        ways.iter().map(|&way| self.limits(way, REACH)).reduce(hulls).unwrap_or_default()
    }

    fn compare_relations(&mut self, atom: Term, sources: &[Term]) {
        let inclusions = match atom.view() {
            (Op::Le, &[small, large]) => vec![(small, large)],
            (Op::Eq, &[a, b]) => vec![(a, b), (b, a)],
            _ => Vec::new(),
        };
        for (small, large) in inclusions {
            for side in [Side::From, Side::To] {
                let span = self.elements(large, side, FAR_REACH);
                let vars = held(small, side, sources, FAR_REACH).into_iter().filter_map(Term::as_var);
                vars.filter(|var| !var.ty.sort().is_boolean()).for_each(|var| self.narrow(var, span));
            }
        }
    }

    /// Where the elements lie that are on this side of some pair.
    fn elements(&self, relation: Term, side: Side, reach: u32) -> Span {
        let Some(reach) = reach.checked_sub(1) else { return Span::ANY };
        let of = |term| self.elements(term, side, reach);
        let indices =
            |array| Span { low: Some(0), high: self.length(array, 0, reach).high.map(|most| most.max(1) - 1) };
        let entries = |array: Term| array.as_var().map_or(Span::ANY, |var| span_of(&self.spans, var));
        match (relation.view(), side) {
            ((Op::Transpose, &[inner]), _) => self.elements(inner, side.other(), reach),
            ((Op::Inter, &[a, b]), _) => of(a).meet(of(b)),
            ((Op::Union, &[a, b]) | (Op::Ite, &[_, a, b]), _) => of(a).hull(of(b)),
            ((Op::Compose, &[near, far]), Side::From) | ((Op::Compose, &[far, near]), Side::To) => match near.view() {
                (Op::Star, &[step]) => of(step).hull(of(far)),
                (Op::Transpose, &[inner]) if let (Op::Star, &[step]) = inner.view() => of(step.t()).hull(of(far)),
                _ => of(near),
            },
            ((Op::Graph | Op::Indices | Op::Partial, &[array, ..]), Side::From) => indices(array),
            ((Op::Entries | Op::Keyed, &[array, ..]), Side::From) | ((Op::Graph, &[array]), Side::To) => entries(array),
            ((Op::Single, &[value]), Side::From) => self.estimate(value, REACH),
            _ => Span::ANY,
        }
    }

    /// Where each side of a true comparison of integers lies, and each operand of a side that is a sum.
    fn limits(&self, comparison: Term, reach: u32) -> Vec<(Term, Span)> {
        // The second side exceeds the first by an amount in `gap`.
        let (first, second, gap) = match comparison.view() {
            (Op::Eq, &[a, b]) => (a, b, Span::new(0, 0)),
            (Op::Le, &[a, b]) => (a, b, Span { low: Some(0), high: None }),
            (Op::Not, &[inner]) if *inner.op() == Op::Le => {
                (inner.args()[1], inner.args()[0], Span { low: Some(1), high: None })
            }
            _ => return Vec::new(),
        };
        if first.sort() != Sort::Int {
            return Vec::new();
        }
        let estimate = |term| self.estimate(term, reach);
        let mut limits = vec![(first, estimate(second).minus(gap)), (second, estimate(first).plus(gap))];
        for (side, span) in limits.clone() {
            if let (Op::Add, &[a, b]) = side.view() {
                limits.extend([(a, span.minus(estimate(b))), (b, span.minus(estimate(a)))]);
            }
        }
        limits
    }

    fn narrow(&mut self, var: Var, span: Span) {
        self.spans.insert(var, span_of(&self.spans, var).meet(span));
    }

    fn estimate(&self, term: Term, reach: u32) -> Span {
        let (inner, size) = (|term| self.estimate(term, reach - 1), self.lengths.size);
        match term.view() {
            (Op::Int(value), _) => Span::of_constant(value),
            (Op::Var(var), _) => span_of(&self.spans, *var),
            (Op::Len, &[array]) if self.is_keen || array.as_var().is_some() => self.length(array, 0, 2 * reach + 1),
            (Op::Size | Op::Card, _) => Span::new(0, size),
            (Op::Within, _) => Span { low: Some(0), high: None },
            (Op::Index, _) => Span::new(0, size - 1),
            _ if reach == 0 => Span::ANY,
            (Op::Add, &[a, b]) => inner(a).plus(inner(b)),
            (Op::Sub, &[a, b]) => inner(a).minus(inner(b)),
            _ if !self.is_keen => Span::ANY,
            (Op::Mul, &[a, b]) => inner(a).times(inner(b)),
            (Op::Div, &[a, b]) if inner(b).low > Some(0) => inner(a).over(inner(b)),
            (Op::Ite, &[test, a, b]) => {
                let branch = |term, test: Term| {
                    let limits = test.conjuncts().into_iter().flat_map(|part| self.limits(part, reach.min(2) - 1));
                    limits.filter(|&(own, _)| own == term).fold(inner(term), |span, (_, limit)| span.meet(limit))
                };
                branch(a, test).hull(branch(b, !test))
            }
            (Op::Least | Op::Nth, &[a, b, ..]) => inner(a).hull(inner(b)),
            (Op::Occurs, &[column, ..]) => inner(column.length()).hull(Span::new(0, 0)),
            (Op::Sum, &[from, to, table]) if let (Op::Tabulate(_), &[entry]) = table.view() => {
                Span { low: Some(0), high: inner(to).minus(inner(from)).high.map(|most| most.max(0)) }
                    .times(inner(entry))
            }
            _ => Span::ANY,
        }
    }

    /// Of the rows that this many indices lead to, in range or not.
    fn length(&self, array: Term, depth: usize, reach: u32) -> Span {
        let Some(reach) = reach.checked_sub(1) else { return Span::ANY };
        let of = |term, depth| self.length(term, depth, reach);
        match (array.view(), depth.checked_sub(1)) {
            ((Op::Var(var), _), _) => self.lengths.span((*var, depth)),
            ((Op::Select, &[rows, _]), _) => of(rows, depth + 1),
            ((Op::Ite, &[_, a, b]), _) => of(a, depth).hull(of(b, depth)),
            ((Op::Resize, &[_, length]), None) => self.estimate(length, reach / 2),
            ((Op::Store, &[before, _, row]), Some(less)) => of(before, depth).hull(of(row, less)),
            ((Op::Store | Op::Resize, &[before, ..]), _) => of(before, depth),
            _ => Span::ANY,
        }
    }
}

/// Integers, and arrays of which each integer in range, that are on this side of some pair. `sources` are those of
/// the atom.
fn held(relation: Term, side: Side, sources: &[Term], reach: u32) -> Vec<Term> {
    let Some(reach) = reach.checked_sub(1) else { return Vec::new() };
    let of = |term, side| held(term, side, sources, reach);
    match (relation.view(), side) {
        ((Op::Id, _), _) => {
            let source = |&source: &Term| if *source.op() == Op::Entries { source.args()[0] } else { source };
            sources.iter().map(source).filter(|source| source.sort().depth() <= 2).collect()
        }
        ((Op::Transpose, &[inner]), _) => of(inner, side.other()),
        ((Op::Union, &[a, b]), _) => [of(a, side), of(b, side)].concat(),
        ((Op::Compose, &[near, far]), Side::From) | ((Op::Compose, &[far, near]), Side::To) if *far.op() == Op::Top => {
            of(near, side)
        }
        ((Op::Single | Op::Entries, &[source]), Side::From) | ((Op::Graph, &[source]), Side::To) => vec![source],
        ((Op::Keyed, &[keys, rows]), Side::From) if rows.sort() == Sort::IntArray => vec![keys],
        _ => Vec::new(),
    }
}
