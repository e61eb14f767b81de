//! Connectives, arithmetic and substitution.

use std::ops;

use super::{Fo, Head};
use crate::ir::BigInt;
use crate::smt::Sort;

impl Fo {
    pub fn bool(value: bool) -> Self {
        Self::raw(Head::Bool(value), Vec::new())
    }

    pub fn int(value: impl Into<BigInt>) -> Self {
        Self::raw(Head::Int(value.into()), Vec::new())
    }

    pub fn all(parts: impl IntoIterator<Item = Fo>) -> Self {
        junction(Head::And, parts.into_iter().collect())
    }

    pub fn any(parts: impl IntoIterator<Item = Fo>) -> Self {
        junction(Head::Or, parts.into_iter().collect())
    }

    pub fn implies(self, consequence: Self) -> Self {
        !self | consequence
    }

    /// Of any sort, so also "if and only if".
    pub fn equals(&self, other: &Self) -> Self {
        match (self.head(), other.head()) {
            _ if self == other => Self::bool(true),
            _ if self.sort() == Sort::Bool => self.clone().implies(other.clone()) & other.clone().implies(self.clone()),
            (Head::Int(_), Head::Int(_)) => Self::bool(false),
            _ => Self::raw(Head::Eq, vec![self.min(other).clone(), self.max(other).clone()]),
        }
    }

    pub fn at_most(&self, other: &Self) -> Self {
        match (self.head(), other.head()) {
            _ if self == other => Self::bool(true),
            (Head::Int(a), Head::Int(b)) => Self::bool(a <= b),
            _ => Self::raw(Head::Le, vec![self.clone(), other.clone()]),
        }
    }

    pub fn below(&self, other: &Self) -> Self {
        !other.at_most(self)
    }

    /// Whether this integer lies in `0..length`.
    pub fn indexes(&self, length: &Self) -> Self {
        Self::int(0).at_most(self) & self.below(length)
    }

    pub fn plus(&self, constant: i32) -> Self {
        if constant == 0 { self.clone() } else { Self::apply(Head::Add, vec![self.clone(), Self::int(constant)]) }
    }

    pub fn ite(self, then: Self, otherwise: Self) -> Self {
        match self.view() {
            (Head::Bool(true), _) => then,
            (Head::Bool(false), _) => otherwise,
            _ if then == otherwise => then,
            (Head::Not, [inner]) => inner.clone().ite(otherwise, then),
            _ if then.sort() == Sort::Bool => (self.clone() & then) | (!self & otherwise),
            _ => Self::raw(Head::Ite, vec![self, then, otherwise]),
        }
    }

    /// `head` on `args`, simplified.
    pub(in crate::kernel) fn apply(head: Head, args: Vec<Fo>) -> Self {
        match (&head, &args[..]) {
            (Head::And | Head::Or, _) => junction(head, args),
            (Head::Not, [a]) => !a.clone(),
            (Head::Eq, [a, b]) => a.equals(b),
            (Head::Le, [a, b]) => a.at_most(b),
            (Head::Ite, [c, a, b]) => c.clone().ite(a.clone(), b.clone()),
            (Head::Forall(_) | Head::Exists(_), [body]) if body.as_bool().is_some() => body.clone(),
            _ => Self::raw(head, args),
        }
    }

    pub fn conjuncts(&self) -> &[Fo] {
        match self.view() {
            (Head::And | Head::Bool(true), parts) => parts,
            _ => std::slice::from_ref(self),
        }
    }

    pub fn disjuncts(&self) -> &[Fo] {
        match self.view() {
            (Head::Or | Head::Bool(false), parts) => parts,
            _ => std::slice::from_ref(self),
        }
    }

    /// Replaces the outermost parts for which `change` has an answer. It is told how many binders lie above the part.
    pub fn rewrite(&self, depth: u32, change: &mut dyn FnMut(&Fo, u32) -> Option<Fo>) -> Self {
        if let Some(changed) = change(self, depth) {
            return changed;
        }
        let depth = depth + u32::from(matches!(self.head(), Head::Forall(_) | Head::Exists(_)));
        let mut args = Vec::with_capacity(self.args().len());
        for arg in self.args() {
            args.push(arg.rewrite(depth, change));
        }
        if args == self.args() { self.clone() } else { Self::apply(self.head().clone(), args) }
    }

    /// Replaces variables, or larger parts with a variable in them, all at once.
    pub fn substitute(&self, old: &[Fo], new: &[Fo]) -> Self {
        self.rewrite(0, &mut |part, _| {
            let mut near = false;
            for (at, candidate) in old.iter().enumerate() {
                if part == candidate {
                    return Some(new[at].clone());
                }
                near |= part.may_share_variables(candidate);
            }
            (!near).then(|| part.clone())
        })
    }

    pub fn replace(&self, old: &Fo, new: &Fo) -> Self {
        self.substitute(std::slice::from_ref(old), std::slice::from_ref(new))
    }
}

/// A flat, sorted conjunction or disjunction without constants and repeats.
fn junction(head: Head, parts: Vec<Fo>) -> Fo {
    let unit = head == Head::And;
    let mut flat = Vec::with_capacity(parts.len());
    for part in parts {
        match part.head() {
            Head::Bool(value) if *value == unit => {}
            Head::Bool(_) => return part,
            same if *same == head => flat.extend_from_slice(part.args()),
            _ => flat.push(part),
        }
    }
    flat.sort();
    flat.dedup();
    // Within the other parts, a literal can be taken to have the value that does not decide the whole.
    let is_denied = |part: &Fo| match part.view() {
        (Head::Not, [atom]) => flat.contains(atom),
        _ => flat.iter().any(|other| matches!(other.view(), (Head::Not, [atom]) if atom == part)),
    };
    for (at, part) in flat.iter().enumerate() {
        match part.view() {
            (Head::Not, [atom]) if flat.contains(atom) => return Fo::bool(!unit),
            (Head::And | Head::Or, inner) if inner.iter().any(|it| is_denied(it) || flat.contains(it)) => {
                let rest = inner.iter().filter(|it| !is_denied(it)).cloned().collect();
                let is_absorbed = inner.iter().any(|it| flat.contains(it));
                flat[at] = if is_absorbed { Fo::bool(unit) } else { junction(part.head().clone(), rest) };
                return junction(head, flat);
            }
            _ => {}
        }
    }
    match flat.len() {
        0 => Fo::bool(unit),
        1 => flat.swap_remove(0),
        _ => Fo::raw(head, flat),
    }
}

impl ops::Not for Fo {
    type Output = Self;

    fn not(self) -> Self {
        let dual = match *self.head() {
            Head::Bool(value) => return Self::bool(!value),
            Head::Not => return self.args()[0].clone(),
            Head::And => Head::Or,
            Head::Or => Head::And,
            Head::Forall(sort) => Head::Exists(sort),
            Head::Exists(sort) => Head::Forall(sort),
            _ => return Self::raw(Head::Not, vec![self]),
        };
        Self::apply(dual, self.args().iter().map(|arg| !arg.clone()).collect())
    }
}

impl ops::BitAnd for Fo {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        junction(Head::And, vec![self, other])
    }
}

impl ops::BitOr for Fo {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        junction(Head::Or, vec![self, other])
    }
}
