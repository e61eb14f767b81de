//! Values of Rust types, as lists of terms.

use syn::Member;
use tarski_vcgen::ir::{Binding, Layout, Term, Var};

use super::Ty;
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

    pub fn fields(&self) -> Vec<(String, Self)> {
        let part = |(name, ty, at): (String, Ty, std::ops::Range<usize>)| {
            (name, Self { ty, leaves: self.leaves[at].to_vec() })
        };
        self.ty.fields().into_iter().map(part).collect()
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

    /// Structural equality with a value of the same shape.
    pub fn equals(&self, other: &Self) -> Term {
        let (a, b) = (self.clone().referent(), other.clone().referent());
        match (&a.ty, a.payload().zip(b.payload())) {
            (_, Some((x, y))) => a.term().equals(b.term()) & a.term().implies(x.equals(&y)),
            (Ty::Ordering, _) => sign(a.term()).equals(sign(b.term())),
            (Ty::Tuple(_) | Ty::Struct(_), _) => {
                Term::all(a.fields().iter().zip(b.fields()).map(|(x, y)| x.1.equals(&y.1)))
            }
            _ => a.term().equals(b.term()),
        }
    }

    /// A term over variables that are numbered like this value's leaves, applied to it.
    pub fn instantiate(&self, term: Term) -> Term {
        term.substitute(|var| self.leaves.get(var.id as usize).copied())
    }

    pub fn binding(&self, name: &str) -> Binding {
        Binding { name: name.to_owned(), layout: self.layout() }
    }

    fn layout(&self) -> Layout {
        let value = self.clone().referent();
        let fields = value.fields();
        match (&value.ty, value.payload(), value.ty.leaves().first()) {
            (_, Some(payload), _) => Layout::Option(value.term(), Box::new(payload.layout())),
            (Ty::Ordering, ..) => Layout::Ordering(sign(value.term())),
            (Ty::Struct(def), ..) => {
                Layout::Struct(def.name.clone(), fields.iter().map(|(name, part)| part.binding(name)).collect())
            }
            (Ty::Tuple(_), ..) | (.., None) => Layout::Tuple(fields.iter().map(|(_, part)| part.layout()).collect()),
            (.., Some(&(_, ty))) => Layout::Leaf(value.term(), ty),
        }
    }
}

pub fn member_name(member: &Member) -> String {
    match member {
        Member::Named(name) => name_of(name),
        Member::Unnamed(index) => index.index.to_string(),
    }
}

fn sign(term: Term) -> Term {
    super::integers::compare(term, Term::int(0))
}
