//! From a value of a formula to one that code can hold.
//!
//! A loop head and a callee assume that each leaf fits its type, even the payload of a `None` and the entries out of
//! range. A formula may leave anything there, and an invariant about that would then be a contradiction.

use tarski_core::ir::{Op, Term, Type};

use super::{Ty, Value};

/// Whether a term plainly has a value of this type in each state. Those that are `known` have.
pub fn is_typed(term: Term, ty: Type, known: &[Term]) -> bool {
    let both = |a, b| is_typed(a, ty, known) && is_typed(b, ty, known);
    let is_entry = |entry| ty.entry().is_some_and(|ty| is_typed(entry, ty, known));
    match (term.meaning().view(), ty) {
        _ if ty == Type::Bool || ty == Type::INDEX || ty == Type::Rel || known.contains(&term) => true,
        ((Op::Var(var), _), _) => var.ty == ty,
        ((Op::Int(_), _), Type::Int(range)) => term.fits(range).as_bool() == Some(true),
        ((Op::Packed(container), _), _) => container.packed() == ty,
        ((Op::Unpacked(container), _), _) => container.unpacked() == ty,
        ((Op::Index, _), _) if ty == Type::Point.packed() => true,
        (_, Type::Point) if term.as_unpacked().is_some() => true,
        ((Op::Ite, &[_, a, b]), _) => both(a, b),
        ((Op::Select, &[array, _]), _) => ty.array().is_some_and(|ty| is_typed(array, ty, known)),
        ((Op::Store, &[array, _, entry]), _) => is_typed(array, ty, known) && is_entry(entry),
        ((Op::Tabulate(_), &[entry]), _) => is_entry(entry),
        ((Op::Resize, &[array, length]), _) => is_typed(array, ty, known) && is_natural(length),
        _ => false,
    }
}

fn is_natural(length: Term) -> bool {
    match length.view() {
        (Op::Add, &[a, b]) => is_natural(a) && is_natural(b),
        (op, _) => *op == Op::Len || Term::int(0).at_most(length).as_bool() == Some(true),
    }
}

/// The same for an array whose own length is sound.
fn has_typed_entries(array: Term, ty: Type, known: &[Term]) -> bool {
    match array.view() {
        (Op::Resize, &[inner, _]) => has_typed_entries(inner, ty, known),
        (Op::Ite, &[_, a, b]) => has_typed_entries(a, ty, known) && has_typed_entries(b, ty, known),
        _ => is_typed(array, ty, known),
    }
}

impl Value {
    /// The same as a value of `ty`, given that each part of it that is really there fits.
    pub fn conformed(&self, ty: &Ty, known: &[Term]) -> Self {
        let (value, real) = (self.filled(ty), ty.referent());
        let value = value.typed(real.clone());
        let types = || real.leaves().into_iter().map(|(_, ty)| ty);
        let guarded = |part: Self, is_there: Term| {
            let leaves = part.leaves.iter().zip(part.ty.leaves()).zip(Self::absent(&part.ty).leaves);
            let guard =
                |((&leaf, (_, ty)), other)| if is_typed(leaf, ty, known) { leaf } else { is_there.ite(leaf, other) };
            Vec::from_iter(leaves.map(guard))
        };
        let leaves = if real.listed().is_none() {
            let mut leaves = value.split().0;
            for (is_this, fields) in value.alternatives() {
                leaves.extend(fields.iter().flat_map(|field| guarded(field.conformed(&field.ty, known), is_this)));
            }
            leaves
        } else if value.leaves.iter().zip(types()).all(|(&array, ty)| has_typed_entries(array, ty, known)) {
            value.leaves
        } else {
            let entry = |index: Term| {
                let entry = value.entry(index);
                let leaves = guarded(entry.conformed(&entry.ty, known), index.lies_in(Term::int(0), value.length()));
                Self { leaves, ..entry }
            };
            value.with_listing(&Self::table(value.length(), entry)).leaves
        };
        Self { ty: ty.clone(), leaves }
    }

    /// With the leaves that a formula's `None`, `Ok` or `Err` lacks.
    pub fn filled(&self, ty: &Ty) -> Self {
        self.filled_from(&Self::absent(ty))
    }

    fn filled_from(&self, blank: &Self) -> Self {
        let (value, other) = (self.clone().referent(), blank.clone().referent());
        if value.ty == Ty::Never {
            return blank.clone();
        } else if !value.ty.contains(&|part| *part == Ty::Never) {
            return value;
        }
        let (own, parts) = value.split();
        let parts = parts.iter().zip(other.split().1).map(|(part, blank)| part.filled_from(&blank)).collect();
        let whole = Self::joined(&value.ty, own, parts);
        if whole.ty.entry().is_some() { whole.resized(whole.length()) } else { whole }
    }
}
