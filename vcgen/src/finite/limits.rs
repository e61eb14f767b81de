//! Ranges and recursions whose length nothing but the size limits.
//!
//! Past its limit, such a term is a gate that stands for *no value*. [`Circuit::confine`] then leaves out the states in
//! which that matters. So a sum under a guard that is false, or at a far instance of a quantifier, costs no state.

use super::Refusal;
use super::circuit::{Bit, Circuit, Gate, Int};
use super::comparison::Comparison;
use super::number::Arithmetic;
use super::span::Span;
use super::translate::{Result, Translator};
use crate::quick::Memo;

/// What the entries of an array or a range are wanted for.
#[derive(Clone, Copy)]
pub enum Use {
    /// A sum, a search or a comparison.
    Scan,
    Relation,
}

impl Use {
    /// The most that are taken if fewer can be done with, and the most in any case.
    fn most(self) -> (usize, i128) {
        match self {
            Self::Scan => (128, 4096),
            Self::Relation => (12, 100),
        }
    }
}

/// The values of an integer that a check is to cover.
#[derive(Clone, Copy)]
pub struct Reach {
    pub span: Span,
    /// Whether the hypotheses allow no others.
    pub is_whole: bool,
}

impl Translator<'_> {
    /// An unknown with more than `most` values counts with the least of them that are not negative, as many as an array
    /// has lengths.
    pub fn reach(&self, int: Int, most: usize) -> Reach {
        self.reach_of(int, most.max(self.few()), &mut Memo::default())
    }

    fn reach_of(&self, int: Int, most: usize, known: &mut Memo<Int, Reach>) -> Reach {
        if let Some(&reach) = known.get(&int) {
            return reach;
        }
        let span =
            self.circuit.hints.get(&int).map_or(self.circuit.span(int), |hint| hint.meet(self.circuit.span(int)));
        let mut both = |a, b, join: &dyn Fn(Span, Span) -> Span| {
            let (a, b) = (self.reach_of(a, most, known), self.reach_of(b, most, known));
            Reach { span: join(a.span, b.span).meet(span), is_whole: a.is_whole && b.is_whole }
        };
        let reach = match self.circuit.gates[int.0] {
            Gate::Stairs(_) => Some(Reach { span, is_whole: true }),
            _ if span.values(most).is_some() => Some(Reach { span, is_whole: true }),
            // An unknown that is clamped to the length of a long array need not be followed all the way there.
            Gate::Ite(test, a, b) if self.circuit.comparisons.get(Comparison::AtMost.key(a, b)) == Some(&test) => {
                let least = |a: Span, b: Span| Span { high: a.meet(b).high, ..a.hull(b) };
                let is_short = |span: &Span| span.values(Use::Scan.most().0 + 1).is_some();
                Some(both(a, b, &|a, b| Some(a.hull(b)).filter(is_short).unwrap_or(least(a, b))))
            }
            Gate::Ite(_, a, b) => Some(both(a, b, &Span::hull)),
            Gate::Arithmetic(op @ (Arithmetic::Add | Arithmetic::Sub | Arithmetic::Mul), a, b) => {
                Some(both(a, b, &|a, b| op.span(a, b)))
            }
            Gate::Arithmetic(Arithmetic::Div, a, b) => Some(both(a, b, &Span::over)),
            _ => None,
        };
        let low = span.low.unwrap_or(0).max(0).min(span.high.unwrap_or(i128::MAX));
        let least = Span::new(low, low.saturating_add(self.scope.longest as i128)).meet(span);
        let reach = reach.filter(|reach| reach.span.low.is_some() && reach.span.high.is_some());
        *known.entry(int).or_insert(reach.unwrap_or(Reach { span: least, is_whole: false }))
    }

    /// How many entries to write out for `count` of them. That there are no more is added to `limits`.
    pub fn most(&mut self, count: Int, purpose: Use, limits: &mut Vec<Bit>) -> Result<i128> {
        self.most_or_more(count, 0, purpose, limits)
    }

    /// The same, with `extra` more than the size where that sets the limit.
    pub fn most_or_more(&mut self, count: Int, extra: i128, purpose: Use, limits: &mut Vec<Bit>) -> Result<i128> {
        let (easy, longest) = purpose.most();
        let high = |Reach { span, is_whole }| {
            let high = span.high.unwrap_or(i128::MAX);
            if is_whole { high.max(0) } else { high.max(self.scope.longest as i128 + extra) }
        };
        let generous = Some(high(self.reach(count, easy + 1))).filter(|&high| high <= easy as i128);
        let most = match generous.unwrap_or_else(|| high(self.reach(count, 0))) {
            most if most <= longest => most,
            _ if self.may_give_up() => 0,
            _ => return Err(Refusal::TooLong),
        };
        self.afford(most as usize)?;
        let limit = self.circuit.small(most);
        limits.extend(Some(self.circuit.at_most(count, limit)).filter(|&fits| fits != Bit::TRUE));
        Ok(most)
    }

    /// Whether the term has been put together by the search, so that its excess says nothing of the sequent.
    pub fn may_give_up(&self) -> bool {
        self.quantifiers.is_probing() || self.quantifiers.context.guess.is_some()
    }

    pub fn limited_bit(&mut self, limits: &[Bit], bit: Bit) -> Bit {
        let is_within = self.circuit.all(limits);
        if is_within == Bit::TRUE {
            return bit;
        }
        let beyond = Bit::of(self.circuit.fresh(Gate::BeyondBit));
        self.circuit.ite(is_within, bit, beyond)
    }

    pub fn limited_int(&mut self, limits: &[Bit], int: Int) -> Int {
        let is_within = self.circuit.all(limits);
        if is_within == Bit::TRUE {
            return int;
        }
        let beyond = self.beyond();
        self.circuit.either(is_within, int, beyond)
    }

    /// A new gate each time, or else two terms without a value would be folded as equal.
    pub fn beyond(&mut self) -> Int {
        self.circuit.fresh_int(Gate::BeyondInt, Span::ANY)
    }
}

impl Circuit {
    /// Requires that no constraint depends on what lies beyond the size, and tells whether any could have.
    pub fn confine(&mut self) -> bool {
        let is_beyond = |gate: &Gate| matches!(gate, Gate::BeyondBit | Gate::BeyondInt);
        let Some(first) = self.gates.iter().position(is_beyond) else { return false };
        // For each node that may lack a value, the bit that says that it has one.
        let mut valued: Memo<usize, Bit> = Memo::default();
        for (node, _) in self.needed(&[]).into_iter().enumerate().skip(first).filter(|&(_, needed)| needed) {
            let (gate, mut operands) = (self.gates[node].clone(), Vec::new());
            gate.for_each_operand(|operand| operands.extend(valued.get(&operand)));
            let of = |node: usize| valued.get(&node).copied().unwrap_or(Bit::TRUE);
            let has_value = match gate {
                Gate::BeyondBit | Gate::BeyondInt => Bit::FALSE,
                _ if operands.is_empty() => continue,
                Gate::And(parts) => {
                    let mut ways: Vec<Bit> = parts.iter().map(|&part| self.and(of(part.node()), !part)).collect();
                    ways.push(self.all(&operands));
                    self.any(&ways)
                }
                Gate::Ite(test, then, otherwise) => {
                    let branch = self.ite(test, of(then.0), of(otherwise.0));
                    self.and(of(test.node()), branch)
                }
                Gate::Forall(variables, body) => self.forall(variables, of(body.node())),
                _ => self.all(&operands),
            };
            valued.insert(node, has_value);
        }
        let conditions: Vec<Bit> =
            self.constraints.iter().filter_map(|root| valued.get(&root.node())).copied().collect();
        conditions.iter().for_each(|&condition| self.assume(condition));
        !conditions.is_empty()
    }
}
