//! From bit operations to symbols. In a sequent that has any, so are the operations of arithmetic that move, cut off or
//! flip bits.

use std::collections::BTreeSet;

use super::Tier::Basic;
use super::{CHEAP, FREE, Law, integers, some};
use crate::ir::{BigInt, Bits, Entry, Op, Term, Type};
use crate::kernel::Theory;
use crate::kernel::logic::{Fo, Head, Kind, Symbol};
use crate::smt::Sort;

/// No larger power of two is written out.
const LARGEST_POWER: u64 = 256;
/// A mask with more runs of ones gets no meaning in arithmetic.
const MOST_RUNS: usize = 4;

/// The operations of [`Bits`], and some more.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Word {
    Of(Bits),
    /// Of `a` and i: whether i is not negative, and that bit of `a` is set.
    Bit,
    /// Of n: `1 << n`.
    Power,
    /// Of `a` and n: `a` modulo `1 << n`.
    Low,
    /// Of `a` and n: `(1 << n) - 1 - a`.
    Flipped,
    /// Of `a`: `-1 - a`.
    Inverse,
}

pub struct Words {
    pub symbols: Vec<(Word, Symbol)>,
    /// The positive exponents at which the ranges of the sequent's variables end.
    pub widths: BTreeSet<u64>,
}

impl Words {
    pub fn new(terms: &[Term]) -> Self {
        use {Bits::*, Word::*};
        let own = [(Bit, "bit"), (Power, "power"), (Low, "low"), (Flipped, "flipped"), (Inverse, "inverse")];
        let binary = [(And, "band"), (Or, "bor"), (Xor, "bxor"), (Left, "left"), (Right, "right")];
        let unary = [(Ones, "ones"), (Highest, "highest"), (Lowest, "lowest")];
        let all = own.into_iter().chain(binary.into_iter().chain(unary).map(|(op, stem)| (Of(op), stem)));
        let symbol = |word, stem| Symbol::new(stem, if word == Bit { Sort::Bool } else { Sort::Int }, Kind::Bits);
        let width = |term: &Term| match term.as_var()?.ty {
            Type::Int(ty) | Type::Array(Entry::Int(ty)) | Type::Rows(_, Entry::Int(ty)) => Some(ty.bounds()?.1.bits()),
            _ => None,
        };
        let widths = terms.iter().filter_map(width).filter(|&width| width > 0).chain([64]).collect();
        Self { symbols: all.map(|(word, stem)| (word, symbol(word, stem))).collect(), widths }
    }

    pub fn of(&self, word: Word, operands: &[&Fo]) -> Fo {
        let symbol = self.symbols.iter().find(|(known, _)| *known == word).map(|(_, symbol)| *symbol);
        let symbol = symbol.unwrap_or_else(|| unreachable!("each word has a symbol"));
        symbol.of(&operands.iter().copied().cloned().collect::<Vec<_>>())
    }

    pub fn bit(&self, a: &Fo, i: &Fo) -> Fo {
        self.of(Word::Bit, &[a, i])
    }

    /// Which bits a number has.
    pub fn number(&self, number: &BigInt) -> Law {
        let [i] = &integers();
        let bit = self.bit(&Fo::int(number.clone()), i);
        let inside = runs(number).into_iter().map(|(from, to)| i.lies_in(&Fo::int(from), &Fo::int(to)));
        let beyond = Fo::bool(*number < BigInt::ZERO) & Fo::int(number.bits()).at_most(i);
        Law::new(Basic, FREE, &[&bit], bit.equals(&(Fo::any(inside) | beyond)))
    }

    /// What an operation is in arithmetic, if this number is its second operand.
    pub fn with_number(&self, word: Word, number: &BigInt) -> Option<Law> {
        let [a] = integers();
        let amount = u64::try_from(number).ok().filter(|&amount| amount <= LARGEST_POWER);
        let value = match word {
            Word::Of(Bits::Left) => a.clone() * power(amount?),
            Word::Of(Bits::Right) => a.clone() / power(amount?),
            Word::Low => a.clone() % power(amount?),
            Word::Flipped => power(amount?).plus(-1) - a.clone(),
            Word::Of(Bits::And) if runs(number).len() <= MOST_RUNS => {
                let low = |bits: u64| a.clone() % power(bits);
                let beyond = if *number < BigInt::ZERO { a.clone() - low(number.bits()) } else { Fo::int(0) };
                runs(number).into_iter().fold(beyond, |sum, (from, to)| sum + low(to) - low(from))
            }
            _ => return None,
        };
        let term = self.of(word, &[&a, &Fo::int(number.clone())]);
        Some(Law::new(Basic, FREE, &[&term], term.equals(&value)))
    }

    /// Two integers are equal, or differ in some bit.
    pub fn told_apart(&self, a: &Fo, b: &Fo) -> Fo {
        a.equals(b) | some(|i| !self.bit(a, i).equals(&self.bit(b, i)))
    }
}

pub(super) fn power(exponent: u64) -> Fo {
    Fo::int(BigInt::from(1) << exponent)
}

/// The ranges of set bits of a number, up to where only its sign follows.
fn runs(number: &BigInt) -> Vec<(u64, u64)> {
    let mut runs: Vec<(u64, u64)> = Vec::new();
    for at in (0..number.bits()).filter(|&at| number.bit(at)) {
        match runs.last_mut() {
            Some((_, end)) if *end == at => *end += 1,
            _ => runs.push((at, at + 1)),
        }
    }
    runs
}

/// The n, if the term is `(1 << n) - less` for one that is positive and not too large.
fn exponent(term: &Fo, less: u8) -> Option<Fo> {
    let power = term.as_int()? + less;
    let exponent = power.trailing_zeros().filter(|exponent| (1..=LARGEST_POWER).contains(exponent))?;
    (power == BigInt::from(1) << exponent).then(|| Fo::int(exponent))
}

impl Theory {
    /// `None` if the sequent has no bit operations, or this term is about none.
    pub(in crate::kernel) fn bitwise(&mut self, term: Term) -> Option<Fo> {
        if matches!(term.op(), Op::Bits(_)) {
            self.bits.get_or_insert_with(|| Words::new(&Term::subterms([term])));
        }
        let is_apt = matches!(term.op(), Op::Bits(_) | Op::Div | Op::Mod | Op::Sub | Op::Eq);
        if self.bits.is_none() || !is_apt || term.args()[0].sort() != crate::ir::Sort::Int {
            return None;
        }
        let mut operands: Vec<Fo> = term.args().iter().map(|&operand| self.operand(operand)).collect();
        if matches!(term.op(), Op::Bits(Bits::And | Bits::Or | Bits::Xor)) && operands[0].as_int().is_some() {
            operands.reverse();
        }
        let (word, operands) = match (term.op(), &operands[..]) {
            (Op::Eq, [a, b]) => {
                self.note_equation(a, b);
                return None;
            }
            (Op::Div, [a, by]) => (Word::Of(Bits::Right), vec![a.clone(), exponent(by, 0)?]),
            (Op::Mod, [a, by]) => (Word::Low, vec![a.clone(), exponent(by, 0)?]),
            (Op::Sub, [ones, a]) if *ones == Fo::int(-1) => (Word::Inverse, vec![a.clone()]),
            (Op::Sub, [ones, a]) => {
                let is_wide = |bits: &Fo| bits.as_int().is_some_and(|bits| *bits >= 8.into());
                (Word::Flipped, vec![a.clone(), exponent(ones, 1).filter(is_wide)?])
            }
            (Op::Bits(Bits::And), [a, mask]) if let Some(bits) = exponent(mask, 1) => {
                (Word::Low, vec![a.clone(), bits])
            }
            (Op::Bits(Bits::Left), [one, n]) if *one == Fo::int(1) => (Word::Power, vec![n.clone()]),
            (&Op::Bits(op), _) => (Word::Of(op), operands),
            _ => return None,
        };
        let words = self.bits.as_ref()?;
        let is_logical = matches!(word, Word::Of(Bits::And | Bits::Or | Bits::Xor));
        let mut laws = Vec::from_iter(
            operands
                .get(1)
                .and_then(Fo::as_int)
                .and_then(|number| words.with_number(if is_logical { Word::Of(Bits::And) } else { word }, number)),
        );
        let read = operands.iter().take(if is_logical { 2 } else { usize::from(word != Word::Power) });
        laws.extend(read.filter_map(Fo::as_int).map(|number| words.number(number)));
        let value = words.of(word, &operands.iter().collect::<Vec<_>>());
        laws.into_iter().for_each(|law| self.enact(law));
        Some(value)
    }

    fn enact(&mut self, law: Law) {
        let formula = law.body.clone().always();
        if self.enacted.insert(formula) {
            self.laws.push(law);
        }
    }

    /// An equation with a bit operation in it may have to be shown, or used, bit by bit.
    fn note_equation(&mut self, a: &Fo, b: &Fo) {
        fn is_logical(words: &Words, term: &Fo) -> bool {
            match (words.symbols.iter().find(|(_, symbol)| Some(*symbol) == term.symbol()), term.view()) {
                (Some((Word::Of(Bits::And | Bits::Or | Bits::Xor), _)), _) => true,
                (Some((Word::Low | Word::Flipped | Word::Inverse, _)), (_, [inner, ..])) => is_logical(words, inner),
                (None, (Head::Ite, [_, branches @ ..])) => branches.iter().any(|it| is_logical(words, it)),
                _ => false,
            }
        }
        let Some(words) = &self.bits else { return };
        let Some(side) = [a, b].into_iter().find(|side| is_logical(words, side)) else { return };
        let mut laws = Vec::from_iter([a, b].into_iter().filter_map(Fo::as_int).map(|number| words.number(number)));
        let (body, [x, y]) = (words.told_apart(a, b), integers());
        match side.symbol().filter(|_| !body.is_closed() && side.args().len() == 2) {
            None => self.facts.push(body.always()),
            Some(symbol) if let Some(other) = [a, b].into_iter().find(|other| other.is_closed()) => {
                let any = symbol.of(&[x, y]);
                laws.push(Law::new(Basic, CHEAP, &[&any], words.told_apart(&any, other)));
            }
            Some(_) => self.facts.push(body.always()),
        }
        laws.into_iter().for_each(|law| self.enact(law));
    }
}
