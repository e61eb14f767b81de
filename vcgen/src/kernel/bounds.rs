//! Proofs from the bounds of integers, with no solver.
//!
//! Most goals of a long function say that an index is in range or that a sum does not overflow. What is learnt from a
//! hypothesis is kept for as long as the statements share it, so each takes about constant time.

use std::collections::HashMap;

use super::linear::{Sum, Sums};
use super::{Statement, Theorem, is_ground};
use crate::finite::Span;
use crate::ir::{Entry, Op, Sort, Term, Type};
use crate::trail::Trail;

/// How many inequalities are chained.
const LONGEST_CHAIN: u32 = 3;
/// Only so many of the latest inequalities or quantifiers about a term are tried.
const MOST_TRIED: usize = 4;
/// How deeply connectives are looked into.
const DEEPEST: u32 = 4;

/// All that its tables say follows from its present hypotheses.
#[derive(Default)]
pub struct Bounds {
    hypotheses: Trail<Term>,
    /// For each hypothesis, how many changes were made before it.
    marks: Vec<usize>,
    changes: Vec<Change>,
    truths: HashMap<Term, bool>,
    /// Of an integer, or of all the integers in an array.
    spans: HashMap<Term, Span>,
    /// Sums that are at most zero, under each of their terms.
    inequalities: HashMap<Term, Vec<Sum>>,
    /// True quantifiers, under each array that they read at their variable.
    quantifiers: HashMap<Term, Vec<Term>>,
    /// The integers met so far that are conditionals, as a cast in a formula is.
    conditionals: Vec<Term>,
    is_instantiating: bool,
    sums: Sums,
}

/// What has to be taken back with a hypothesis.
enum Change {
    Truth(Term),
    Span(Term, Option<Span>),
    Inequality(Term),
    Quantifier(Term),
}

impl Bounds {
    /// It recurses as deeply as the terms are nested.
    pub fn prove(&mut self, statement: &Statement) -> Option<Theorem> {
        let holds = statement.hypotheses.last().and_then(Term::as_bool) == Some(false) || {
            self.turn_to(&statement.hypotheses);
            let is_true = |this: &mut Self| this.truth(statement.goal, DEEPEST) == Some(true);
            is_true(self) || {
                self.decide_conditionals();
                is_true(self)
            }
        };
        holds.then(|| Theorem(statement.clone()))
    }

    fn turn_to(&mut self, hypotheses: &Trail<Term>) {
        let shared = self.hypotheses.shared(hypotheses);
        let kept = self.marks.get(shared).copied().unwrap_or(self.changes.len());
        self.marks.truncate(shared);
        for change in self.changes.split_off(kept).into_iter().rev() {
            match change {
                Change::Truth(term) => _ = self.truths.remove(&term),
                Change::Span(term, Some(before)) => _ = self.spans.insert(term, before),
                Change::Span(term, None) => _ = self.spans.remove(&term),
                Change::Inequality(term) => _ = self.inequalities.entry(term).or_default().pop(),
                Change::Quantifier(array) => _ = self.quantifiers.entry(array).or_default().pop(),
            }
        }
        for hypothesis in hypotheses.since(shared) {
            self.marks.push(self.changes.len());
            self.learn(hypothesis, true);
        }
        self.hypotheses = hypotheses.clone();
    }

    /// Learns the values of the latest conditionals whose tests have become known.
    fn decide_conditionals(&mut self) {
        let latest = self.conditionals.len().saturating_sub(2 * MOST_TRIED);
        let conditionals = self.conditionals[latest..].to_vec();
        for term in conditionals {
            if let &[test, a, b] = term.args()
                && let Some(outcome) = self.truth(test, DEEPEST)
            {
                self.learn(term.equals(if outcome { a } else { b }), true);
            }
        }
    }

    /// Notes that a formula has this truth value.
    fn learn(&mut self, formula: Term, value: bool) {
        if self.truths.contains_key(&formula) {
            return;
        }
        self.truths.insert(formula, value);
        self.changes.push(Change::Truth(formula));
        match (formula.view(), value) {
            ((Op::Not, &[inner]), _) => self.learn(inner, !value),
            ((Op::And, parts), true) | ((Op::Or, parts), false) => parts.iter().for_each(|&it| self.learn(it, value)),
            // Some part has that value too. If all but one have the other, it is that one.
            ((Op::And | Op::Or, parts), _) => {
                let mut candidates = parts.to_vec();
                candidates.retain(|&part| self.truth(part, DEEPEST) != Some(!value));
                if let [part] = candidates[..] {
                    self.learn(part, value);
                }
            }
            ((Op::Le, &[a, b]), true) if a.sort() == Sort::Int => self.learn_gap(a, 0, b),
            ((Op::Le, &[a, b]), false) if a.sort() == Sort::Int => self.learn_gap(b, 1, a),
            ((Op::Eq, &[a, b]), true) if a.sort() == Sort::Int => {
                self.learn_gap(a, 0, b);
                self.learn_gap(b, 0, a);
            }
            ((&Op::Forall(var), &[body]), true) if body.binders() == 0 => {
                for term in Term::subterms([body]) {
                    if let (Op::Select, &[array, index]) = term.view()
                        && index.as_var() == Some(var)
                        && is_ground(array)
                    {
                        self.quantifiers.entry(array).or_default().push(formula);
                        self.changes.push(Change::Quantifier(array));
                    }
                }
            }
            _ => {}
        }
    }

    /// Notes that `a + gap <= b`. One that is known already would only crowd out others.
    fn learn_gap(&mut self, a: Term, gap: i128, b: Term) {
        let Some(excess) = self.excess(a, gap, b) else { return };
        match (&excess.parts[..], excess.constant.checked_neg()) {
            (&[(term, 1)], high) => self.narrow(term, Span { low: None, high }),
            (&[(term, -1)], _) => self.narrow(term, Span { low: Some(excess.constant), high: None }),
            _ if self.is_at_most_zero(&excess) => {}
            (parts, _) => {
                for &(term, _) in parts {
                    self.inequalities.entry(term).or_default().push(excess.clone());
                    self.changes.push(Change::Inequality(term));
                }
            }
        }
    }

    /// `a + gap - b`.
    fn excess(&mut self, a: Term, gap: i128, b: Term) -> Option<Sum> {
        let difference = self.sums.of(a).plus(-1, &self.sums.of(b))?;
        Some(Sum { constant: difference.constant.checked_add(gap)?, ..difference })
    }

    fn has_gap(&mut self, a: Term, gap: i128, b: Term) -> bool {
        self.excess(a, gap, b).is_some_and(|excess| self.is_at_most_zero(&excess))
    }

    fn is_at_most_zero(&mut self, sum: &Sum) -> bool {
        (0..=LONGEST_CHAIN).any(|chain| self.greatest(sum, chain).is_some_and(|greatest| greatest <= 0))
    }

    fn truth(&mut self, formula: Term, depth: u32) -> Option<bool> {
        if let Some(&known) = self.truths.get(&formula) {
            return Some(known);
        }
        match formula.view() {
            (&Op::Bool(value), _) => Some(value),
            (Op::Not, &[inner]) => self.truth(inner, depth).map(|value| !value),
            (op @ (Op::And | Op::Or), parts) if depth > 0 => {
                let decisive = *op == Op::Or;
                let values: Vec<_> = parts.iter().map(|&part| self.truth(part, depth - 1)).collect();
                if values.contains(&Some(decisive)) {
                    Some(decisive)
                } else {
                    (!values.contains(&None)).then_some(!decisive)
                }
            }
            (op @ (Op::Le | Op::Eq), &[a, b]) if a.sort() == Sort::Int => {
                if self.has_gap(a, 0, b) && (*op == Op::Le || self.has_gap(b, 0, a)) {
                    Some(true)
                } else {
                    (self.has_gap(b, 1, a) || *op == Op::Eq && self.has_gap(a, 1, b)).then_some(false)
                }
            }
            _ => None,
        }
    }

    /// An upper bound. Taking away a positive multiple of what is at most zero leaves a sum that is no smaller.
    fn greatest(&mut self, sum: &Sum, chain: u32) -> Option<i128> {
        let mut best = Some(sum.constant);
        for &(term, factor) in &sum.parts {
            let span = self.span(term);
            let end = if factor > 0 { span.high } else { span.low };
            best = best.zip(end).and_then(|(total, end)| total.checked_add(end.checked_mul(factor)?));
        }
        for &(term, factor) in sum.parts.iter().filter(|_| chain > 0) {
            let known = self.inequalities.get(&term).into_iter().flatten().rev().take(MOST_TRIED);
            let cancel = |known: &Sum| {
                let times = factor.checked_div(known.factor(term)).filter(|&times| times > 0)?;
                sum.plus(-times, known)
            };
            for larger in known.filter_map(cancel).collect::<Vec<_>>() {
                best = best.into_iter().chain(self.greatest(&larger, chain - 1)).min();
            }
        }
        best
    }

    /// Of any integer, by way of its sum.
    fn range(&mut self, term: Term) -> Span {
        let sum = self.sums.of(term);
        let low = sum.times(-1).and_then(|negated| self.greatest(&negated, LONGEST_CHAIN - 1)?.checked_neg());
        Span { low, high: self.greatest(&sum, LONGEST_CHAIN - 1) }
    }

    fn narrow(&mut self, term: Term, span: Span) {
        let known = self.span(term);
        if known.meet(span) != known {
            self.changes.push(Change::Span(term, self.spans.insert(term, known.meet(span))));
        }
    }

    fn span(&mut self, term: Term) -> Span {
        if let Some(&known) = self.spans.get(&term) {
            return known;
        }
        // An inequality may lead back to the term itself.
        self.changes.push(Change::Span(term, self.spans.insert(term, Span::ANY)));
        let span = self.estimate(term);
        self.narrow(term, span);
        match term.view() {
            (Op::Select, &[array, index]) => self.instantiate(array, index),
            (Op::Ite, _) if term.sort() == Sort::Int => self.conditionals.push(term),
            _ => {}
        }
        self.spans[&term]
    }

    /// What the operator and the operands allow.
    fn estimate(&mut self, term: Term) -> Span {
        let is_positive = |span: Span| span.low > Some(0);
        match term.view() {
            (Op::Int(value), _) => Span::of_constant(value),
            (Op::Var(var), _)
                if let Type::Int(ty) | Type::Array(Entry::Int(ty)) | Type::Rows(_, Entry::Int(ty)) = var.ty =>
            {
                Span::of_type(ty)
            }
            (Op::Len, &[array]) if array.as_var().is_some() => Span { low: Some(0), high: None },
            (Op::Select | Op::Resize, &[array, _]) => self.span(array),
            (Op::Store, &[array, _, row]) if row.sort().is_array() => self.span(array).hull(self.span(row)),
            (Op::Store, &[array, _, entry]) => self.span(array).hull(self.range(entry)),
            (Op::Ite, &[_, a, b]) if term.sort() == Sort::Int => self.range(a).hull(self.range(b)),
            (Op::Ite, &[_, a, b]) => self.span(a).hull(self.span(b)),
            (Op::Add, &[a, b]) => self.range(a).plus(self.range(b)),
            (Op::Sub, &[a, b]) => self.range(a).minus(self.range(b)),
            (Op::Mul, &[a, b]) => self.range(a).times(self.range(b)),
            (Op::Div, &[a, b]) if is_positive(self.range(b)) => self.range(a).over(self.range(b)),
            (Op::Mod, &[a, b]) if is_positive(self.range(b)) => self.range(a).modulo(self.range(b)),
            _ => Span::ANY,
        }
    }

    /// Learns what the quantifiers about an array say at an index. One instance does not lead to another.
    fn instantiate(&mut self, array: Term, index: Term) {
        if std::mem::replace(&mut self.is_instantiating, true) {
            return;
        }
        let latest = self.quantifiers.get(&array).into_iter().flatten().rev().take(MOST_TRIED);
        for quantifier in latest.copied().collect::<Vec<_>>() {
            if let (&Op::Forall(var), &[body]) = quantifier.view()
                && let Type::Int(ty) = var.ty
                && self.truth(index.fits(ty), DEEPEST) == Some(true)
            {
                self.learn(body.replace(var, index), true);
            }
        }
        self.is_instantiating = false;
    }
}
