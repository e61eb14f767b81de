//! Rust's integer operations as terms over mathematical integers.

use tarski_core::ir::{BigInt, Bits, Op, Term, Type};

use super::compare::sign;
use super::{Int, Ty, Value, scratch, undefined};

pub fn power_of_two(exponent: u32) -> Term {
    Term::int(BigInt::from(1) << exponent)
}

/// -1, 0 or 1, as `a` is less than, equal to or greater than `b`.
pub fn compare(a: Term, b: Term) -> Term {
    a.below(b).ite(Term::int(-1), a.equals(b).ite(Term::int(0), Term::int(1)))
}

pub fn min(a: Term, b: Term) -> Term {
    a.at_most(b).ite(a, b)
}

pub fn max(a: Term, b: Term) -> Term {
    a.at_most(b).ite(b, a)
}

pub fn negate(a: Term) -> Term {
    Term::int(0) - a
}

pub fn abs(a: Term) -> Term {
    max(a, negate(a))
}

/// `a` to a constant power of at most 255.
pub fn pow(a: Term, exponent: Term) -> Option<Term> {
    let exponent = u8::try_from(exponent.as_int()?).ok()?;
    Some(std::iter::repeat_n(a, exponent.into()).reduce(|power, a| power * a).unwrap_or(Term::int(1)))
}

/// `a` to any power. One below 0 counts as 0.
pub fn power(a: Term, exponent: Term) -> Term {
    if let Some(product) = pow(a, exponent) {
        return product;
    } else if a == Term::int(2) {
        return Bits::Left.term(&[Term::int(1), exponent]);
    }
    let parameters = [scratch(Type::INDEX), scratch(Type::INDEX)];
    let [base, rest] = parameters.map(Term::var);
    let lower = Value::recurring(&Ty::Number, &[base, rest - Term::int(1)]).term();
    let body = Value::new(Ty::Number, rest.at_most(Term::int(0)).ite(Term::int(1), base * lower));
    body.as_recursion(&parameters, rest, &[a, exponent]).term()
}

/// Whether the exact result of an operation on values of `int` is one again.
pub fn fits(exact: Term, int: Int) -> Term {
    match exact.op() {
        Op::Add | Op::Mul if !int.signed => exact.at_most(int.limits().1),
        Op::Sub if !int.signed => int.limits().0.at_most(exact),
        _ => exact.fits(int.range()),
    }
}

/// `a & b`. With a constant of the form 2^k - 1, that is a remainder.
pub fn and(a: Term, b: Term) -> Term {
    let low_bits = |a: Term, mask: Term| {
        let mask = mask.as_int().filter(|mask| **mask >= BigInt::ZERO)?;
        let size: BigInt = mask + 1;
        (mask & &size == BigInt::ZERO).then(|| Term::apply(Op::Mod, &[a, Term::int(size)]))
    };
    low_bits(a, b).or_else(|| low_bits(b, a)).unwrap_or_else(|| Bits::And.term(&[a, b]))
}

/// `!a`. An integer of a formula has no end, so it counts as signed.
pub fn not(a: &Value) -> Term {
    let (least, greatest) = a.ty.machine().limits();
    least + greatest - a.term()
}

/// `Op::Div` or `Op::Mod`, Euclidean. A divisor of zero gives `by_zero`.
pub fn euclidean(op: Op, a: Term, b: Term, by_zero: Term) -> Term {
    b.equals(Term::int(0)).ite(by_zero, Term::apply(op, &[a, b]))
}

/// Rust's `/` or `%`, which round towards zero. They are Euclidean where the dividend is not negative.
pub fn truncating(op: Op, dividend: &Value, b: Term, by_zero: Term) -> Term {
    let a = dividend.term();
    let natural = matches!(dividend.ty, Ty::Int(int) if !int.signed);
    let natural = if natural { Term::bool(true) } else { Term::int(0).at_most(a) };
    let result = natural.ite(Term::apply(op.clone(), &[a, b]), negate(Term::apply(op, &[negate(a), b])));
    b.equals(Term::int(0)).ite(by_zero, result)
}

/// The value of `int` that equals `a` modulo its size.
pub fn wrap(a: Term, int: Int) -> Term {
    let least = int.limits().0;
    let size = power_of_two(int.bits.into());
    let wrapped = match (a.as_int(), least.as_int(), size.as_int()) {
        (Some(a), Some(least), Some(size)) => Term::int(((a - least) % size + size) % size + least),
        _ => Term::apply(Op::Mod, &[a - least, size]) + least,
    };
    a.fits(int.range()).ite(a, wrapped)
}

/// `value as int`, for an integer, a `bool`, a `char` or an enum without fields.
pub fn cast(value: &Value, int: Int) -> Option<Value> {
    let term = match &value.ty {
        Ty::Bool => value.term().ite(Term::int(1), Term::int(0)),
        Ty::Int(from) if int.holds(*from) => value.term(),
        Ty::Char if int.bits >= 32 => value.term(),
        Ty::Ordering => wrap(sign(value.term()), int),
        Ty::Struct(def) if def.is_enum() && def.all_fields().next().is_none() => {
            let numbers = def.variants.iter().map(|it| Some(wrap(Term::int(it.discriminant?), int)));
            let numbers = numbers.collect::<Option<Vec<_>>>()?.into_iter().enumerate();
            numbers.reduce(|(_, rest), (at, number)| (at, value.is_case(at).ite(number, rest)))?.1
        }
        from if from.is_integer() || *from == Ty::Char => wrap(value.term(), int),
        _ => return None,
    };
    Some(Value::new(Ty::Int(int), term))
}

/// The methods that cannot panic, of a receiver of type `ty` and one argument of the same type.
pub fn total_method(name: &str, ty: &Ty, a: Term, b: Term) -> Option<Value> {
    let same = |term| Some(Value::new(ty.clone(), term));
    let unsigned = if let Ty::Int(int) = ty { Ty::Int(Int { signed: false, ..*int }) } else { ty.clone() };
    let (family, exact) = match (name, name.split_once('_')) {
        ("min", _) => return same(min(a, b)),
        ("max", _) => return same(max(a, b)),
        ("cmp", _) => return Some(Value::new(Ty::Ordering, compare(a, b))),
        ("abs_diff", _) => return Some(Value::new(unsigned, max(a, b) - min(a, b))),
        (_, Some((family, "add"))) => (family, a + b),
        (_, Some((family, "sub"))) => (family, a - b),
        (_, Some((family, "mul"))) => (family, a * b),
        _ => return None,
    };
    let int = match ty {
        Ty::Int(int) => *int,
        Ty::Unknown(_) => Int::I32,
        _ => return None,
    };
    let (least, greatest) = int.limits();
    match family {
        "wrapping" => same(wrap(exact, int)),
        "saturating" => same(exact.below(least).ite(least, min(exact, greatest))),
        "checked" => {
            // The payload of `None` is unknown, and of the right type.
            let fits = exact.fits(int.range());
            Some(Value::new(ty.clone(), fits.ite(exact, wrap(undefined(exact), int))).some_if(fits))
        }
        _ => None,
    }
}
