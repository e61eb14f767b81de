//! Values of Rust types, as lists of terms.

use syn::Member;
use tarski_core::ir::{Term, Var};

use super::{Field, Ty};
use crate::syntax::name_of;

/// One term for each of [`Ty::leaves`].
#[derive(Clone, Debug)]
pub struct Value {
    pub ty: Ty,
    pub leaves: Vec<Term>,
}

impl Value {
    pub const UNIT: Self = Self { ty: Ty::UNIT, leaves: Vec::new() };
    pub const NEVER: Self = Self { ty: Ty::Never, leaves: Vec::new() };

    pub fn new(ty: Ty, term: Term) -> Self {
        Self { ty, leaves: vec![term] }
    }

    pub fn bool(term: Term) -> Self {
        Self::new(Ty::Bool, term)
    }

    pub fn of_vars(ty: Ty, vars: &[Var]) -> Self {
        Self { ty, leaves: vars.iter().copied().map(Term::var).collect() }
    }

    pub fn tuple(parts: Vec<Self>) -> Self {
        let leaves = parts.iter().flat_map(|part| part.leaves.clone()).collect();
        Self { ty: Ty::Tuple(parts.into_iter().map(|part| part.ty).collect()), leaves }
    }

    /// `Some(self)` if `present` holds, and otherwise `None`.
    pub fn some_if(self, present: Term) -> Self {
        Self { ty: self.ty.option(), leaves: [vec![present], self.leaves].concat() }
    }

    /// The first leaf, which is the only one of a scalar, a relation or an array.
    pub fn term(&self) -> Term {
        self.leaves.first().copied().unwrap_or(Term::bool(true))
    }

    pub fn typed(self, ty: Ty) -> Self {
        Self { ty, leaves: self.leaves }
    }

    /// The same value, printed as `name`.
    pub fn named(mut self, name: &str) -> Self {
        for (leaf, (path, _)) in self.leaves.iter_mut().zip(self.ty.leaves()) {
            *leaf = leaf.named(&format!("{name}{path}"), &[]);
        }
        self
    }

    /// The value behind any references.
    pub fn referent(self) -> Self {
        let ty = self.ty.referent().clone();
        self.typed(ty)
    }

    pub fn shared(self) -> Self {
        Self { ty: self.ty.shared(), leaves: self.leaves }
    }

    pub fn map(&self, change: impl FnMut(Term) -> Term) -> Self {
        Self { ty: self.ty.clone(), leaves: self.leaves.iter().copied().map(change).collect() }
    }

    /// This value if `test` holds, and otherwise another with the same leaves.
    pub fn or_else(&self, test: Term, other: &Self) -> Self {
        let leaves = self.leaves.iter().zip(&other.leaves).map(|(&a, &b)| test.ite(a, b)).collect();
        Self { ty: self.ty.clone(), leaves }
    }

    /// Some unknown value, which stands where there is none: in the payload of a `None`, or out of range.
    pub fn absent(ty: &Ty) -> Self {
        let vars = Vec::from_iter(ty.leaves().into_iter().map(|(_, ty)| Var { ty, ..Var::UNDEFINED }));
        Self::of_vars(ty.clone(), &vars)
    }

    pub fn part(&self, (_, ty, at): &Field) -> Self {
        Self { ty: ty.clone(), leaves: self.leaves[at.clone()].to_vec() }
    }

    pub fn fields(&self) -> Vec<(String, Self)> {
        self.ty.fields().iter().map(|field| (field.0.clone(), self.part(field))).collect()
    }

    /// Its own leaves, and the leaves of each of [`Ty::parts`]. Those of a collection are still arrays.
    pub fn split(&self) -> (Vec<Term>, Vec<Self>) {
        let mut own = self.leaves.clone();
        let take = |ty: &Ty| Self { ty: ty.clone(), leaves: own.split_off(own.len().saturating_sub(ty.width())) };
        let mut parts = Vec::from_iter(self.ty.parts().into_iter().rev().map(take));
        parts.reverse();
        (own, parts)
    }

    /// The reverse of [`split`](Self::split), for a type that is built like `ty`.
    pub fn joined(ty: &Ty, own: Vec<Term>, parts: Vec<Self>) -> Self {
        let mut types = parts.iter().map(|part| part.ty.clone());
        let ty = ty.map_parts(|part| types.next().unwrap_or_else(|| part.clone()));
        Self { ty, leaves: own.into_iter().chain(parts.into_iter().flat_map(|part| part.leaves)).collect() }
    }

    /// Whether it is the variant at this position of [`Ty::cases`].
    pub fn is_case(&self, position: usize) -> Term {
        self.term().equals(tag(&self.ty, position))
    }

    /// For each variant: whether it is that one, and its fields. A tuple or a struct is its own only variant.
    pub fn alternatives(&self) -> Vec<(Term, Vec<Self>)> {
        let parts = |fields: &[Field]| Vec::from_iter(fields.iter().map(|field| self.part(field)));
        match &self.ty.cases()[..] {
            [] => vec![(Term::bool(true), parts(&self.ty.fields()))],
            cases => cases.iter().enumerate().map(|(at, case)| (self.is_case(at), parts(&case.fields))).collect(),
        }
    }

    /// This value turned into a variant with these fields, or into the struct that has them.
    pub fn rebuilt(mut self, case: Option<usize>, fields: Vec<Self>) -> Self {
        let places = case.map_or(self.ty.fields(), |at| self.ty.cases().swap_remove(at).fields);
        for ((.., at), field) in places.into_iter().zip(fields) {
            self.leaves.splice(at, field.leaves);
        }
        if let Some(at) = case {
            self.leaves[0] = tag(&self.ty, at);
        }
        self
    }

    pub fn field(&self, member: &Member) -> Option<Self> {
        let wanted = member_name(member);
        self.fields().into_iter().find_map(|(name, value)| (name == wanted).then_some(value))
    }

    /// What an `Option` holds if it is `Some`.
    pub fn payload(&self) -> Option<Self> {
        let Ty::Option(ty) = self.ty.referent() else { return None };
        Some(Self { ty: (**ty).clone(), leaves: self.leaves[1..].to_vec() })
    }

    /// A term over variables that are numbered like this value's leaves, applied to it.
    pub fn instantiate(&self, term: Term) -> Term {
        term.substitute(|var| self.leaves.get(var.id as usize).copied())
    }
}

fn tag(ty: &Ty, position: usize) -> Term {
    if let Ty::Option(_) = ty.referent() { Term::bool(position == 1) } else { Term::int(position) }
}

pub fn member_name(member: &Member) -> String {
    match member {
        Member::Named(name) => name_of(name),
        Member::Unnamed(index) => index.index.to_string(),
    }
}
