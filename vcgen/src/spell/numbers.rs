//! Integers.

use super::linear::Linear;
use super::speller::Speller;
use super::text::{Strength, Text};
use super::{Result, Unspellable, arrays};
use crate::ir::{BigInt, Bits, IntType, Layout, Op, Term, Type, Var, mentions};

pub fn undefined(term: Term) -> Term {
    Term::var(Var::UNDEFINED).select(term)
}

fn negated(term: Term) -> Term {
    Term::int(0) - term
}

fn constant(value: &BigInt) -> Result<Text> {
    for (name, ty) in [32, 64, 128].into_iter().flat_map(|n| [("u", IntType::Unsigned(n)), ("i", IntType::Signed(n))]) {
        let (IntType::Unsigned(bits) | IntType::Signed(bits)) = ty else { continue };
        match ty.bounds() {
            Some((_, greatest)) if greatest == *value => return Ok(Text::atom(format!("{name}{bits}::MAX"))),
            Some((least, _)) if least == *value && name == "i" => return Ok(Text::atom(format!("i{bits}::MIN"))),
            _ => {}
        }
    }
    Ok(match value.bits() {
        _ if *value < BigInt::ZERO => constant(&-value)?.prefixed("-"),
        bits @ 33..=256 if value.magnitude().count_ones() == 1 => Text::atom(1).infix("<<", &Text::atom(bits - 1)),
        ..=128 => Text::atom(value),
        _ => return Err(Unspellable::Construct("so large a number")),
    })
}

impl Speller<'_> {
    pub fn number(&mut self, term: Term) -> Result<Text> {
        self.step()?;
        if let (Op::Select, &[array, at]) = term.view()
            && let Some(extreme) = self.extreme(array, at)?
        {
            return Ok(extreme);
        } else if let Some(text) = self.named(term)? {
            return Ok(text);
        } else if let Some(text) = self.folded(term) {
            return Ok(text);
        }
        match term.view() {
            (Op::Int(value), _) if self.is_greatest_usize(value) => Ok(Text::atom("usize::MAX")),
            (Op::Int(value), _) => constant(value),
            (Op::Add | Op::Sub, _) => self.sum(term),
            (Op::Var(var), _) if self.equals.contains_key(var) => self.sum(term),
            (Op::Mul, &[a, b]) => Ok(self.number(a)?.infix("*", &self.number(b)?)),
            (Op::Div | Op::Mod, &[a, _]) => self.division(term, self.is_natural(a)),
            (Op::Ite, &[test, then, otherwise]) => self.conditional(term, test, then, otherwise),
            (Op::Len, &[array]) if let Some(whole) = self.collection(array)? => Ok(whole.text.method("len", &[])),
            (Op::Card, &[set]) => self.value(set).map(|set| self.word("card", &[set])),
            (Op::Pairs, &[relation]) => self.value(relation).map(|relation| self.word("pairs", &[relation])),
            (Op::Size, _) => Ok(self.word("card", &[self.word("top", &[])])),
            (Op::Index, &[point]) => Ok(self.value(point)?.method("index", &[])),
            (Op::Sum, &[from, to, array]) => self.total(from, to, array),
            (Op::Least, [from, to, columns @ ..]) => self.least(*from, *to, columns),
            (Op::Nth, &[from, to, array, rank]) => self.nth(from, to, array, rank),
            (Op::Occurs, operands) => self.occurrences(operands),
            (Op::Bits(op), operands) => self.bits(*op, operands),
            (Op::Apply(definition), arguments) => self.recursion(definition, arguments),
            _ => self.otherwise(term),
        }
    }

    /// The IR does not tell a `usize` from a `u64`, so the source has to.
    fn is_greatest_usize(&self, value: &BigInt) -> bool {
        let is_wide = self.type_name(IntType::Unsigned(64)).is_some_and(|name| name == "usize");
        is_wide && *value == u64::MAX.into() && !self.around.identifiers.contains("u64")
    }

    /// With like terms gathered, and what is added before what is taken away.
    fn sum(&mut self, term: Term) -> Result<Text> {
        let (mut sum, mut fault) = (Linear::default(), Ok(()));
        let mut look = |part: Term| {
            fault = self.step();
            let is_whole = fault.is_err() || self.roots.iter().any(|root| root.leaves.contains(&part));
            let equal = part.as_var().and_then(|var| self.equals.get(&var)).copied();
            (!is_whole && (part == term || !self.words.fits(part))).then(|| equal.unwrap_or(part))
        };
        sum.add(term, &1.into(), &mut look);
        fault?;
        let mut parts = Vec::new();
        for (part, factor) in &sum.parts {
            let (text, size) = (self.number(*part)?, BigInt::from(factor.magnitude().clone()));
            parts.push((
                *factor < BigInt::ZERO,
                if size == 1.into() { text } else { constant(&size)?.infix("*", &text) },
            ));
        }
        if parts.is_empty() {
            return constant(&sum.constant);
        }
        let first = parts.iter().position(|(is_negative, _)| !is_negative);
        if sum.constant != BigInt::ZERO {
            parts.push((sum.constant < BigInt::ZERO, constant(&sum.constant.magnitude().clone().into())?));
        }
        let first = first.or((sum.constant > BigInt::ZERO).then_some(parts.len() - 1)).unwrap_or(0);
        let (is_negative, first) = parts.remove(first);
        let first = if is_negative { first.prefixed("-") } else { first };
        Ok(parts.iter().fold(first, |sum, (is_negative, part)| sum.infix(if *is_negative { "-" } else { "+" }, part)))
    }

    /// A `Div` or a `Mod`, with the operator that rounds towards zero or with the Euclidean method.
    fn division(&mut self, term: Term, truncates: bool) -> Result<Text> {
        let (a, b, is_quotient) = (self.number(term.args()[0])?, self.number(term.args()[1])?, *term.op() == Op::Div);
        Ok(match truncates {
            true => a.infix(if is_quotient { "/" } else { "%" }, &b),
            false => a.method(if is_quotient { "div_euclid" } else { "rem_euclid" }, &[b]),
        })
    }

    /// Many operations are conditionals in the IR.
    fn conditional(&mut self, term: Term, test: Term, then: Term, otherwise: Term) -> Result<Text> {
        let zero = Term::int(0);
        if let Some(window) = arrays::Window::of_length(term) {
            return self.window_length(&window);
        } else if self.decided(term) != term {
            return self.number(self.decided(term));
        } else if term == test.indicator() {
            return Ok(Text::call("usize::from", &[self.truth(test)?]));
        }
        match (test.view(), then.view(), otherwise.view()) {
            ((Op::Le, &[a, b]), ..) if (a, b) == (otherwise, then) && b == negated(a) => {
                return Ok(self.number(a)?.method("abs", &[]));
            }
            ((Op::Le, &[a, b]), ..) if (a, b) == (then, otherwise) || (b, a) == (then, otherwise) => {
                return Ok(self.number(a)?.method(if a == then { "min" } else { "max" }, &[self.number(b)?]));
            }
            (_, (op @ (Op::Div | Op::Mod), &[a, b]), _)
                if test == zero.at_most(a) && otherwise == negated(Term::apply(op.clone(), &[negated(a), b])) =>
            {
                return self.division(then, true);
            }
            // A formula gives a division by zero its own unknown value.
            ((Op::Eq, &[by, nought]), (Op::Select, &[table, _]), _)
                if nought == zero && table.as_var() == Some(Var::UNDEFINED) && divides_by(otherwise, by) =>
            {
                return self.number(otherwise);
            }
            ((Op::Eq, &[by, nought]), ..) if nought == zero && self.is_at_most(Term::int(1), by) => {
                return self.number(otherwise);
            }
            // So it does a method outside its domain.
            (_, (Op::Bits(Bits::Highest), &[a]), _) if mentions(otherwise, Term::var(Var::UNDEFINED)) => {
                return Ok(self.number(a)?.method("ilog2", &[]));
            }
            (_, (Op::Bits(Bits::Ones), _), _) if mentions(otherwise, Term::var(Var::UNDEFINED)) => {
                return self.assuming(test, |this| this.number(then));
            }
            _ => {}
        }
        let types = [8, 16, 32, 64, 128].into_iter().flat_map(|bits| [IntType::Unsigned(bits), IntType::Signed(bits)]);
        if let Some(ty) = types.filter(|&ty| term == wrapped(then, ty)).find_map(|ty| self.type_name(ty)) {
            return Ok(self.number(then)?.cast(&ty));
        } else if let Some(option) = self.place(test)?
            && matches!(&option.layout, Layout::Option(_, it) if matches!(**it, Layout::Leaf(own, _) if own == then))
        {
            return Ok(option.text.method("unwrap_or", &[self.number(otherwise)?]));
        }
        self.otherwise(term)
    }

    fn bits(&mut self, op: Bits, operands: &[Term]) -> Result<Text> {
        let (first, a) = (operands[0], self.number(operands[0])?);
        let at_least = |least: u8| match self.is_at_most(Term::int(least), first) {
            true => a.clone(),
            false => a.method("max", &[Text::atom(least)]),
        };
        let sign = match op {
            Bits::And => "&",
            Bits::Or => "|",
            Bits::Xor => "^",
            Bits::Left => "<<",
            Bits::Right => ">>",
            Bits::Ones => return Ok(at_least(0).method("count_ones", &[])),
            Bits::Highest => return Ok(at_least(1).method("ilog2", &[])),
            Bits::Lowest => {
                let is_typed =
                    |layout: &Layout| matches!(layout, Layout::Leaf(_, Type::Int(ty)) if ty.bounds().is_some());
                let typed = self.place(first)?.filter(|place| is_typed(&place.layout));
                let typed = typed.ok_or(Unspellable::Construct("the lowest bit of a number without a type"))?;
                let zeros = typed.text.method("trailing_zeros", &[]);
                let is_zero = Text::new(Strength::Compare, format!("{} == 0", typed.text));
                let is_sure = self.facts.contains(&!first.equals(Term::int(0)));
                return Ok(if is_sure { zeros } else { Text::choice(&is_zero, &Text::atom(0), &zeros) });
            }
        };
        Ok(a.infix(sign, &self.number(operands[1])?))
    }
}

/// Whether it is a quotient or a remainder, Euclidean or Rust's, with this divisor.
fn divides_by(term: Term, by: Term) -> bool {
    match term.view() {
        (Op::Div | Op::Mod, &[_, divisor]) => divisor == by,
        (Op::Ite, &[_, natural, _]) => divides_by(natural, by),
        _ => false,
    }
}

/// What `as` makes of an integer.
fn wrapped(term: Term, ty: IntType) -> Term {
    let Some((least, greatest)) = ty.bounds() else { return term };
    let (size, least) = (Term::int(greatest - &least + 1), Term::int(least));
    term.fits(ty).ite(term, Term::apply(Op::Mod, &[term - least, size]) + least)
}
