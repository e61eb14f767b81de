//! Sums with their like terms gathered, and what plainly follows from the facts about them.
//!
//! A shorter form such as `a[..i]` or `(high - low) / 2` means what its term does only within some bounds.

use super::logic::literals;
use super::speller::Speller;
use crate::ir::{BigInt, Op, Sort, Term, is_natural};

/// How many facts one conclusion may rest on.
const MOST_FACTS: u32 = 3;
/// Terms share their parts, so only those of this depth are taken apart.
const DEEPEST: u32 = 10;

#[derive(Clone, Default)]
pub struct Linear {
    /// In the order in which they were met.
    pub parts: Vec<(Term, BigInt)>,
    pub constant: BigInt,
}

impl Linear {
    /// `look` says of a term what to take in its place, or with `None` that it stays whole.
    pub fn add(&mut self, term: Term, factor: &BigInt, look: &mut impl FnMut(Term) -> Option<Term>) {
        let seen = if term.as_int().is_some() { Some(term) } else { look(term) };
        match seen.map(Term::view) {
            Some((Op::Int(value), _)) => self.constant += value * factor,
            Some((op @ (Op::Add | Op::Sub), &[a, b])) => {
                self.add(a, factor, look);
                self.add(b, &if *op == Op::Add { factor.clone() } else { -factor }, look);
            }
            _ => self.put(seen.unwrap_or(term), factor.clone()),
        }
    }

    fn put(&mut self, term: Term, factor: BigInt) {
        match self.parts.iter_mut().find(|(known, _)| *known == term) {
            Some((_, known)) => *known += factor,
            None => self.parts.push((term, factor)),
        }
        self.parts.retain(|(_, factor)| *factor != BigInt::ZERO);
    }

    fn of(term: Term) -> Self {
        let mut sum = Self::default();
        sum.add(term, &1.into(), &mut |part| (part.depth() <= DEEPEST).then_some(part));
        sum
    }

    fn minus(&self, other: &Self) -> Self {
        let mut rest = Self { constant: &self.constant - &other.constant, ..self.clone() };
        other.parts.iter().for_each(|(term, factor)| rest.put(*term, -factor));
        rest
    }

    /// Whether it is not negative, given some sums that are not.
    fn follows(&self, facts: &[Self], room: u32) -> bool {
        let doubt = self.parts.iter().find(|(term, factor)| *factor < BigInt::ZERO || !is_natural(*term));
        let helps = |fact: &&Self| {
            let shares = |(term, factor): &(Term, BigInt)| {
                fact.parts.iter().any(|(other, own)| other == term && own.sign() == factor.sign())
            };
            doubt.map_or_else(|| self.parts.iter().any(shares), shares)
        };
        doubt.is_none() && self.constant >= BigInt::ZERO
            || room > 0 && facts.iter().filter(helps).any(|fact| self.minus(fact).follows(facts, room - 1))
    }
}

/// Whether a fact is spelt without a look at any other. Otherwise two might each be the reason for the other's form.
fn is_simple(fact: Term) -> bool {
    let is_plain = |op: &Op| matches!(op, Op::Var(_) | Op::Int(_) | Op::Add | Op::Sub | Op::Mul | Op::Len | Op::Select);
    Term::subterms(fact.args().iter().copied()).iter().all(|part| is_plain(part.op()))
}

impl Speller<'_> {
    pub fn is_at_most(&self, a: Term, b: Term) -> bool {
        let gap = Linear::of(self.canonical(b - a));
        gap.follows(&[], 0) || gap.follows(&self.gaps(), MOST_FACTS)
    }

    /// Whether the facts plainly imply an inequality of integers.
    fn holds(&self, literal: Term) -> bool {
        match (literal.view(), (!literal).view()) {
            ((Op::Le, &[a, b]), _) if a.sort() == Sort::Int => self.is_at_most(a, b),
            (_, (Op::Le, &[a, b])) if a.sort() == Sort::Int => self.is_at_most(b + Term::int(1), a),
            _ => false,
        }
    }

    /// Without the premises that follow from the facts and from the others.
    pub fn needed(&mut self, mut premises: Vec<Term>) -> Vec<Term> {
        let known = self.facts.len();
        for at in (0..premises.len()).rev().filter(|_| !self.around.is_literal) {
            self.facts.extend(premises[..at].iter().chain(&premises[at + 1..]));
            if self.holds(premises[at]) {
                premises.remove(at);
            }
            self.facts.truncate(known);
        }
        premises
    }

    /// The branch of a conditional that the facts decide on, or else the term itself.
    pub fn decided(&self, term: Term) -> Term {
        let (Op::Ite, &[test, then, otherwise]) = term.view() else { return term };
        match literals(test) {
            parts if parts.iter().all(|&part| self.holds(part)) => self.decided(then),
            parts if parts.iter().any(|&part| self.holds(!part)) => self.decided(otherwise),
            _ => term,
        }
    }

    pub fn is_natural(&self, term: Term) -> bool {
        self.is_at_most(Term::int(0), term)
    }

    pub fn is_same(&self, a: Term, b: Term) -> bool {
        let gap = Linear::of(self.canonical(b - a));
        gap.parts.is_empty() && gap.constant == BigInt::ZERO
    }

    /// The sums that the facts say are not negative.
    fn gaps(&self) -> Vec<Linear> {
        let mut gaps = Vec::new();
        for &fact in &self.facts {
            let atom = if *fact.op() == Op::Not { !fact } else { fact };
            match atom.view() {
                (Op::Le | Op::Eq, [a, _]) if a.sort() != Sort::Int || !is_simple(atom) => {}
                (Op::Le, &[a, b]) => gaps.push(if atom == fact { b - a } else { a - b - Term::int(1) }),
                (Op::Eq, &[a, b]) if atom == fact => gaps.extend([b - a, a - b]),
                _ => {}
            }
        }
        gaps.into_iter().map(|gap| Linear::of(self.canonical(gap))).collect()
    }
}
