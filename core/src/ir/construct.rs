//! Building terms. Each fold here keeps the meaning exactly.

use std::collections::HashSet;
use std::ops;

use num_bigint::BigInt;

use super::{IntType, Op, Quotation, Sort, Term, Var};

impl Term {
    /// `op` applied to `args`, with constants folded.
    pub fn apply(op: Op, args: &[Term]) -> Self {
        fold(&op, args).unwrap_or_else(|| Self::raw(op, args))
    }

    pub fn var(var: Var) -> Self {
        Self::raw(Op::Var(var), &[])
    }

    pub fn bool(value: bool) -> Self {
        Self::raw(Op::Bool(value), &[])
    }

    pub fn int(value: impl Into<BigInt>) -> Self {
        Self::raw(Op::Int(value.into()), &[])
    }

    pub fn bot() -> Self {
        Self::raw(Op::Bot, &[])
    }

    pub fn top() -> Self {
        Self::raw(Op::Top, &[])
    }

    pub fn id() -> Self {
        Self::raw(Op::Id, &[])
    }

    pub fn size() -> Self {
        Self::raw(Op::Size, &[])
    }

    pub fn all(terms: impl IntoIterator<Item = Term>) -> Self {
        junction(Op::And, terms)
    }

    pub fn any(terms: impl IntoIterator<Item = Term>) -> Self {
        junction(Op::Or, terms)
    }

    pub fn implies(self, consequence: Self) -> Self {
        !self | consequence
    }

    pub fn ite(self, then: Self, otherwise: Self) -> Self {
        Self::apply(Op::Ite, &[self, then, otherwise])
    }

    pub fn equals(self, other: Self) -> Self {
        Self::apply(Op::Eq, &[self, other])
    }

    /// `self <= other`, for integers or relations.
    pub fn at_most(self, other: Self) -> Self {
        Self::apply(Op::Le, &[self, other])
    }

    /// `self < other`, for integers or relations.
    pub fn below(self, other: Self) -> Self {
        match self.sort() {
            Sort::Rel => self.at_most(other) & !other.at_most(self),
            _ => !other.at_most(self),
        }
    }

    /// Whether this integer is a value of `ty`.
    pub fn fits(self, ty: IntType) -> Self {
        match ty.bounds() {
            Some((least, greatest)) => Self::int(least).at_most(self) & self.at_most(Self::int(greatest)),
            None => Self::bool(true),
        }
    }

    /// Binds the free variable `var` of `body`.
    pub fn forall(var: Var, body: Self) -> Self {
        Self::bind(Op::Forall, var, body)
    }

    /// The binder is numbered just above all those beneath it, so none of them captures it, and terms that differ only
    /// in the names of bound variables are one term.
    pub(super) fn bind(op: fn(Var) -> Op, var: Var, body: Self) -> Self {
        let above = |term: Term| term.op().binder().map(|inner| inner.id + 1);
        let id = Self::subterms([body]).into_iter().filter_map(above).max().unwrap_or(Var::FIRST_BOUND);
        let binder = Var { id, ty: var.ty };
        Self::apply(op(binder), &[body.replace_unfolded(var, Self::var(binder))])
    }

    pub fn exists(var: Var, body: Self) -> Self {
        !Self::forall(var, !body)
    }

    /// This term, printed as `name(args)`, or as `name` if there are no arguments.
    pub fn named(self, name: &str, args: &[Term]) -> Self {
        Self::raw(Op::Named(name.to_owned()), &[&[self], args].concat())
    }

    /// This claim, printed as a text with `holes` between its pieces.
    pub fn quoted(self, text: Quotation, holes: &[Term]) -> Self {
        Self::raw(Op::Quote(text), &[&[self], holes].concat())
    }

    pub fn t(self) -> Self {
        Self::apply(Op::Transpose, &[self])
    }

    pub fn star(self) -> Self {
        Self::apply(Op::Star, &[self])
    }

    pub fn plus(self) -> Self {
        self * self.star()
    }

    /// The paper's array read, `self[index]`.
    pub fn read(self, index: Self) -> Self {
        self.t() * index
    }

    /// The paper's array write.
    pub fn update(self, index: Self, value: Self) -> Self {
        (index & value.t()) | (!index & self)
    }

    pub fn length(self) -> Self {
        Self::apply(Op::Len, &[self])
    }

    pub fn select(self, index: Self) -> Self {
        Self::apply(Op::Select, &[self, index])
    }

    pub fn store(self, index: Self, entry: Self) -> Self {
        Self::apply(Op::Store, &[self, index, entry])
    }
}

/// A flat conjunction or disjunction without constants and repeats.
fn junction(op: Op, terms: impl IntoIterator<Item = Term>) -> Term {
    let unit = op == Op::And;
    let mut seen = HashSet::new();
    let mut operands = Vec::new();
    for term in terms {
        let parts = if *term.op() == op { term.args() } else { std::slice::from_ref(&term) };
        for &part in parts {
            match part.as_bool() {
                Some(value) if value == unit => {}
                Some(_) => return part,
                None if seen.insert(part) => operands.push(part),
                None => {}
            }
        }
    }
    if operands.iter().any(|part| matches!(part.view(), (Op::Not, [inner]) if seen.contains(inner))) {
        return Term::bool(!unit);
    }
    match operands[..] {
        [] => Term::bool(unit),
        [only] => only,
        _ => Term::raw(op, &operands),
    }
}

fn fold(op: &Op, args: &[Term]) -> Option<Term> {
    match (op, args) {
        (Op::And | Op::Or, _) => Some(junction(op.clone(), args.iter().copied())),
        (Op::Not, &[a]) if a.as_bool().is_some() => a.as_bool().map(|value| Term::bool(!value)),
        (Op::Not | Op::Complement | Op::Transpose, &[a]) if a.op() == op => Some(a.args()[0]),
        (Op::Ite, &[_, a, b]) if a == b => Some(a),
        (Op::Ite, &[c, a, b]) => match (c.as_bool(), a.as_bool(), b.as_bool()) {
            (Some(value), ..) => Some(if value { a } else { b }),
            (_, Some(value), _) => Some(if value { c | b } else { !c & b }),
            (.., Some(value)) => Some(if value { !c | a } else { c & a }),
            _ => None,
        },
        (Op::Eq | Op::Le, &[a, b]) if a == b => Some(Term::bool(true)),
        (Op::Eq, &[a, b] | &[b, a]) if b.as_bool().is_some() => b.as_bool().map(|value| if value { a } else { !a }),
        (Op::Forall(_) | Op::Within, &[body, ..]) if body.as_bool().is_some() => Some(body),
        (Op::Len, &[array]) => match array.view() {
            (Op::Store, &[inner, ..]) => Some(inner.length()),
            (Op::Resize, &[_, length]) => Some(length),
            (Op::Packed(_), _) => Some(Term::size()),
            _ => None,
        },
        (Op::Select, &[array, index]) => super::arrays::tabulated_entry(array, index),
        (Op::Bits(op), _) => op.of(&args.iter().map(|arg| arg.as_int()).collect::<Option<Vec<_>>>()?).map(Term::int),
        (Op::Add | Op::Sub, &[a, b]) if b.as_int() == Some(&BigInt::ZERO) => Some(a),
        (_, &[a, b]) => fold_integers(op, a.as_int()?, b.as_int()?),
        _ => None,
    }
}

fn fold_integers(op: &Op, a: &BigInt, b: &BigInt) -> Option<Term> {
    let natural = *a >= BigInt::ZERO && *b > BigInt::ZERO;
    Some(match op {
        Op::Eq => Term::bool(a == b),
        Op::Le => Term::bool(a <= b),
        Op::Add => Term::int(a + b),
        Op::Sub => Term::int(a - b),
        Op::Mul if a.bits() + b.bits() <= 1024 => Term::int(a * b),
        Op::Div if natural => Term::int(a / b),
        Op::Mod if natural => Term::int(a % b),
        _ => return None,
    })
}

/// Negation or complement.
impl ops::Not for Term {
    type Output = Self;
    fn not(self) -> Self {
        Self::apply(if self.sort() == Sort::Rel { Op::Complement } else { Op::Not }, &[self])
    }
}

/// Conjunction or meet.
impl ops::BitAnd for Term {
    type Output = Self;
    fn bitand(self, other: Self) -> Self {
        Self::apply(if self.sort() == Sort::Rel { Op::Inter } else { Op::And }, &[self, other])
    }
}

/// Disjunction or join.
impl ops::BitOr for Term {
    type Output = Self;
    fn bitor(self, other: Self) -> Self {
        Self::apply(if self.sort() == Sort::Rel { Op::Union } else { Op::Or }, &[self, other])
    }
}

/// Product or composition.
impl ops::Mul for Term {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        Self::apply(if self.sort() == Sort::Rel { Op::Compose } else { Op::Mul }, &[self, other])
    }
}

/// Difference of integers or of relations.
impl ops::Sub for Term {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        match self.sort() {
            Sort::Rel => Self::apply(Op::Inter, &[self, !other]),
            _ => Self::apply(Op::Sub, &[self, other]),
        }
    }
}

impl ops::Add for Term {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self::apply(Op::Add, &[self, other])
    }
}
