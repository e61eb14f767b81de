//! The integers of a circuit with bit operations, as signed vectors of bits that are wide enough never to wrap.
//!
//! An integer without bounds, and a shift by very much, can *overflow* its vector. A comparison of such a value may
//! then go either way, which can only let in false counterexamples.

use super::Refusal;
use super::circuit::{Gate, Int, Table};
use super::comparison::Comparison;
use super::emit::Emitter;
use super::number::Arithmetic;
use super::span::Span;
use super::translate::Result;
use crate::ir::{BigInt, Bits, Entry, IntType};
use crate::smt::{Expr, Sort, WordOp};

/// Holds each value of each machine type. An unknown without bounds has one bit more, to tell that it lies outside.
const ROOMY: u32 = 130;

const LONGEST_SHIFT: i128 = 256;

const WIDEST: u32 = 2048;

impl Emitter<'_> {
    pub fn word_gate(&mut self, node: usize) -> Result<Expr> {
        let (circuit, no) = (self.circuit, Expr::bool(false));
        let (word, overflow) = match &circuit.gates[node] {
            Gate::Compare(how, a, b) => return self.compare(*how, *a, *b),
            Gate::IntInput(ty) => {
                let (word, overflow) = of_type(*ty, |sort| Expr::constant("w", sort));
                (self.input(node, word), overflow)
            }
            Gate::BoundInt(ty) => of_type(*ty, Expr::variable),
            Gate::Lookup(table, indices) => self.word_lookup(*table, indices)?,
            Gate::Stairs(steps) => {
                let width = width_of(circuit.span(Int(node))).unwrap_or(ROOMY);
                let value = |at: usize| Expr::word(&steps[at].value.into(), width);
                ((1..steps.len()).fold(value(0), |lower, at| self.bit(steps[at].reached).ite(value(at), lower)), no)
            }
            Gate::Huge(value) => (constant(value), no),
            Gate::BeyondInt => (constant(&BigInt::ZERO), no),
            Gate::Ite(test, a, b) => {
                let (test, [x, y]) = (self.bit(*test), self.alike(*a, *b, 0));
                let overflow = (test.clone() & self.overflow(*a)) | (!test.clone() & self.overflow(*b));
                (test.ite(x, y), overflow)
            }
            Gate::Arithmetic(op, a, b) => {
                let (word, overflow) = self.operate(*op, *a, *b);
                let width = width_of(circuit.span(Int(node))).map_or(word.width(), |width| width.min(word.width()));
                (word.signed(width), overflow | self.overflow(*a) | self.overflow(*b))
            }
            _ => return self.gate(node),
        };
        self.overflows.extend(overflow.as_bool().is_none_or(|it| it).then_some((node, overflow)));
        if word.width() > WIDEST { Err(Refusal::TooWide) } else { Ok(word) }
    }

    fn overflow(&self, int: Int) -> Expr {
        self.overflows.get(&int.0).cloned().unwrap_or_else(|| Expr::bool(false))
    }

    /// Both with `spare` bits more than the wider has.
    fn alike(&self, a: Int, b: Int, spare: u32) -> [Expr; 2] {
        let words = [self.node(a.0), self.node(b.0)];
        let width = words[0].width().max(words[1].width()) + spare;
        words.map(|word| word.signed(width))
    }

    fn compare(&mut self, how: Comparison, a: Int, b: Int) -> Result<Expr> {
        // An unknown that overflows still lies on the right side of each narrower value.
        let is_unknown = |int: Int| matches!(self.circuit.gates[int.0], Gate::IntInput(_) | Gate::BoundInt(_));
        let overflow = match (a, b) {
            (a, b) | (b, a) if is_unknown(a) && self.node(b.0).width() <= ROOMY => self.overflow(b),
            _ => self.overflow(a) | self.overflow(b),
        };
        let [x, y] = self.alike(a, b, 0);
        unless(overflow, if how == Comparison::Equal { x.equals(y) } else { x.combine(WordOp::AtMost, y) })
    }

    fn word_lookup(&mut self, table: Table, indices: &[Int]) -> Result<(Expr, Expr)> {
        let words: Vec<Expr> = indices.iter().map(|index| self.node(index.0)).collect();
        let is_lost = Expr::any(indices.iter().zip(&words).map(|(&index, word)| self.overflow(index) | exceeds(word)));
        let words: Vec<Expr> = words.into_iter().map(|word| word.signed(ROOMY)).collect();
        let (entry, overflow) = match table.entry {
            Entry::Bool => (self.read(table, &words, Sort::Bool), Expr::bool(false)),
            Entry::Int(ty) => of_type(ty, |sort| self.read(table, &words, sort)),
        };
        if entry.is_closed() {
            self.want_read(table, words, entry.clone());
        }
        match table.entry {
            Entry::Bool => Ok((unless(is_lost, entry)?, overflow)),
            Entry::Int(_) => Ok((entry, overflow | is_lost)),
        }
    }

    /// The result, and whether it overflows although the operands do not.
    fn operate(&self, op: Arithmetic, a: Int, b: Int) -> (Expr, Expr) {
        let (x, y) = (self.node(a.0), self.node(b.0));
        let both = |op, spare| {
            let [x, y] = self.alike(a, b, spare);
            x.combine(op, y)
        };
        let word = match op {
            Arithmetic::Add => both(WordOp::Add, 1),
            Arithmetic::Sub => both(WordOp::Sub, 1),
            Arithmetic::Mul => {
                let width = x.width() + y.width();
                x.signed(width).combine(WordOp::Mul, y.signed(width))
            }
            Arithmetic::Div | Arithmetic::Mod if self.circuit.span(b).low > Some(0) => self.divide(op, a, b),
            // What the solver makes of a zero divisor lies outside the span that comparisons have been folded by.
            Arithmetic::Div | Arithmetic::Mod => {
                let (result, zero) = (self.divide(op, a, b), |width| Expr::word(&BigInt::ZERO, width));
                y.clone().equals(zero(y.width())).ite(zero(result.width()), result)
            }
            Arithmetic::Bits(Bits::And) => both(WordOp::And, 0),
            Arithmetic::Bits(Bits::Or) => both(WordOp::Or, 0),
            Arithmetic::Bits(Bits::Xor) => both(WordOp::Xor, 0),
            Arithmetic::Bits(Bits::Left) => {
                let span = self.circuit.hints.get(&b).copied().unwrap_or_else(|| self.circuit.span(b));
                let most = span.high.unwrap_or(LONGEST_SHIFT).clamp(0, LONGEST_SHIFT) as u32;
                let is_exact = self.circuit.span(b).high.is_some_and(|high| high <= most.into());
                let (width, overflow) = (x.width() + most, if is_exact { Expr::bool(false) } else { above(&y, most) });
                return (x.signed(width).combine(WordOp::Left, amount(y, most, width)), overflow);
            }
            Arithmetic::Bits(Bits::Right) => {
                let width = x.width();
                x.combine(WordOp::SignedRight, amount(y, width - 1, width))
            }
            Arithmetic::Bits(op) => count(op, x),
        };
        (word, Expr::bool(false))
    }

    /// Euclidean. A negative `x` is divided as `-1 - x`, which is not negative.
    fn divide(&self, op: Arithmetic, a: Int, b: Int) -> Expr {
        let divisor = self.circuit.as_constant(b).filter(|it| *it > 1.into() && it.magnitude().count_ones() == 1);
        if let Some(shift) = divisor.map(|divisor| divisor.bits() as u32 - 1) {
            let x = self.node(a.0);
            let width = x.width().max(shift + 1);
            let x = x.signed(width);
            return if op == Arithmetic::Div {
                x.slice(shift, width - shift)
            } else {
                x.slice(0, shift).unsigned(shift + 1)
            };
        }
        let [x, y] = self.alike(a, b, 1);
        let is_below = |int: Int, word: &Expr| match self.circuit.span(int).is_natural() {
            true => Expr::bool(false),
            false => is_negative(word),
        };
        let (x_is_below, y_is_below, width) = (is_below(a, &x), is_below(b, &y), x.width());
        let from = |value: i32, word: &Expr| Expr::word(&value.into(), width).combine(WordOp::Sub, word.clone());
        let (x, y) = (x_is_below.clone().ite(from(-1, &x), x), y_is_below.clone().ite(from(0, &y), y));
        if op == Arithmetic::Mod {
            let rest = x.combine(WordOp::UnsignedRem, y.clone());
            return x_is_below.ite(y.combine(WordOp::Add, from(-1, &rest)), rest);
        }
        let quotient = x.combine(WordOp::UnsignedDiv, y);
        let quotient = x_is_below.ite(from(-1, &quotient), quotient);
        y_is_below.ite(from(0, &quotient), quotient)
    }
}

/// An unknown of a type, and whether it overflows.
fn of_type(ty: IntType, make: impl FnOnce(Sort) -> Expr) -> (Expr, Expr) {
    match ty {
        IntType::Signed(bits) => (make(Sort::Word(bits.into())), Expr::bool(false)),
        IntType::Unsigned(bits) => (make(Sort::Word(bits.into())).unsigned(u32::from(bits) + 1), Expr::bool(false)),
        IntType::Unbounded => {
            let word = make(Sort::Word(ROOMY + 1));
            (word.clone(), exceeds(&word))
        }
    }
}

/// A formula, or else any truth value. Under a quantifier that would have to depend on its variable.
fn unless(overflow: Expr, formula: Expr) -> Result<Expr> {
    if overflow.as_bool() != Some(false) && !(overflow.is_closed() && formula.is_closed()) {
        return Err(Refusal::TooWide);
    }
    Ok(overflow.ite(Expr::constant("any", Sort::Bool), formula))
}

fn constant(value: &BigInt) -> Expr {
    Expr::word(value, value.bits() as u32 + 1)
}

fn width_of(span: Span) -> Option<u32> {
    let width = |value: i128| i128::BITS + 1 - if value < 0 { value.leading_ones() } else { value.leading_zeros() };
    Some(width(span.low?).max(width(span.high?)))
}

/// Whether it needs more than [`ROOMY`] bits.
fn exceeds(word: &Expr) -> Expr {
    if word.width() <= ROOMY {
        return Expr::bool(false);
    }
    !word.clone().signed(ROOMY).signed(word.width()).equals(word.clone())
}

fn digit(word: &Expr, at: u32) -> Expr {
    word.clone().slice(at, 1).equals(Expr::word(&1.into(), 1))
}

fn is_negative(word: &Expr) -> Expr {
    digit(word, word.width() - 1)
}

fn above(word: &Expr, most: u32) -> Expr {
    let width = word.width().max(constant(&most.into()).width());
    !word.clone().signed(width).combine(WordOp::AtMost, Expr::word(&most.into(), width))
}

/// A shift from 0 to `most`, as a vector of this width.
fn amount(word: Expr, most: u32, width: u32) -> Expr {
    let (is_negative, is_above, digits) = (is_negative(&word), above(&word, most), constant(&most.into()).width());
    let number = |value: u32| Expr::word(&value.into(), digits);
    is_negative.ite(number(0), is_above.ite(number(most), word.unsigned(digits))).unsigned(width)
}

/// How many bits are set, or the position of the highest or of the lowest.
fn count(op: Bits, word: Expr) -> Expr {
    let (width, digits) = (word.width(), constant(&word.width().into()).width());
    let number = |value: u32| Expr::word(&value.into(), digits);
    let last = |found, at| digit(&word, at).ite(number(at), found);
    let result = match op {
        Bits::Ones => ones(&word, 0, width).unsigned(digits),
        Bits::Highest => (0..width).fold(number(0), last),
        _ => return (0..width).rfold(number(0), last),
    };
    is_negative(&word).ite(number(0), result)
}

/// Among `count` bits from `low` upwards, as an unsigned vector.
fn ones(word: &Expr, low: u32, count: u32) -> Expr {
    if count == 1 {
        return word.clone().slice(low, 1);
    }
    let (half, width) = (count.next_power_of_two() / 2, count.ilog2() + 1);
    ones(word, low, half).unsigned(width).combine(WordOp::Add, ones(word, low + half, count - half).unsigned(width))
}
