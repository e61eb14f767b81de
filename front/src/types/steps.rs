//! What `steps()` counts, and how much of that a value or an operation stands for.

use tarski_core::ir::{Bits, Op, Term, Type, Var};

use super::{Contract, Nature, Ty, Value, scratch};

/// What `steps()` is in a contract. Like a scratch variable, it is no parameter's, so renaming those leaves it alone.
pub const TOTAL: Var = Var { id: Var::UNDEFINED.id - 2, ty: Type::INDEX };

/// A node of the standard library's B-trees has at most this many keys, and is searched from its first.
const KEYS_IN_A_NODE: u32 = 11;

/// Some number of steps. Which one is unknown, unless the two limits are equal.
#[derive(Clone, Copy)]
pub struct Cost {
    pub least: Term,
    pub most: Option<Term>,
}

impl Cost {
    pub fn exactly(count: Term) -> Self {
        Self { least: count, most: Some(count) }
    }

    pub fn at_most(count: Term) -> Self {
        Self::up_to(Some(count))
    }

    pub fn up_to(most: Option<Term>) -> Self {
        Self { least: Term::int(0), most }
    }

    pub fn any() -> Self {
        Self::up_to(None)
    }

    pub fn is_nothing(self) -> bool {
        self.most == Some(Term::int(0))
    }

    /// Of so many searches for a key in a set or a map of this type and size. Each level of a B-tree has at least six
    /// times the keys of the one above, but for the root. A hash table is indexed by its keys.
    pub fn of_searches(ty: &Ty, size: Term, count: Term) -> Self {
        if !matches!(ty.referent(), Ty::Standard(kind, _) if kind.is_sorted()) {
            return Self::exactly(Term::int(0));
        }
        let one = Term::int(KEYS_IN_A_NODE) * Bits::Highest.term(&[size + size + Term::int(1)]);
        Self::at_most(if count == Term::int(1) { one } else { count * one })
    }
}

/// The sum of `each` over the values of `index` in `from..to`.
pub fn summed(index: Var, from: Term, to: Term, each: Term) -> Term {
    if each == Term::int(0) { each } else { Term::apply(Op::Sum, &[from, to, Term::table(index, each)]) }
}

/// What an operation on a whole value does with the references in it.
#[derive(Clone, Copy, PartialEq)]
pub enum Visit {
    /// It copies them.
    Cloning,
    /// It follows them.
    Comparing,
}

impl Ty {
    /// Whether an operation on one whole value of it takes no step. Of a type parameter, each caller sees to that.
    pub fn is_light(&self, visit: Visit) -> bool {
        match self {
            Self::Shared(_) if visit == Visit::Cloning => true,
            Self::Opaque(opaque) => {
                matches!(opaque.nature, Nature::Float | Nature::Marker | Nature::Void | Nature::Counted)
            }
            _ => self.listed().is_none() && !self.is_container() && self.parts().iter().all(|it| it.is_light(visit)),
        }
    }
}

impl Value {
    /// How many entries it has, at all depths. Of a text, that is not known.
    pub fn weight(&self, visit: Visit) -> Option<Term> {
        let (zero, value) = (Term::int(0), self.clone().referent());
        let total = |parts: &[Self]| parts.iter().try_fold(zero, |sum, part| Some(part.weight(visit)? + sum));
        match &value.ty {
            _ if self.ty.is_light(visit) => Some(zero),
            Ty::Opaque(_) => None,
            Ty::Set | Ty::Map => Some(Term::size()),
            Ty::Rel => Some(Term::size() * Term::size()),
            ty if ty.listed().is_some() => {
                let index = scratch(Type::INDEX);
                let entry = value.entry(Term::var(index));
                let held = Vec::from_iter(ty.keyed().map(|_| value.at(&entry)).into_iter().chain([entry]));
                Some(value.length() + summed(index, zero, value.length(), total(&held)?))
            }
            _ => {
                let mut cases = value.alternatives().into_iter();
                cases.try_fold(zero, |others, (is_this, fields)| Some(is_this.ite(total(&fields)?, others)))
            }
        }
    }

    /// Of cloning it. A set, a map or a relation is copied many entries at a time.
    pub fn cost_of_a_clone(&self) -> Cost {
        match self.weight(Visit::Cloning) {
            Some(weight) if !self.ty.contains(&Ty::is_container) => Cost::exactly(weight),
            most => Cost::up_to(most),
        }
    }
}

fn is_about_steps(claim: Term) -> bool {
    Term::subterms([claim]).contains(&Term::var(TOTAL))
}

impl Contract {
    pub fn counts_steps(&self) -> bool {
        self.ensures.iter().copied().any(is_about_steps)
    }

    /// The postcondition without the conjuncts that speak of steps.
    pub fn ensures_apart_from_steps(&self) -> Vec<Term> {
        let rest = |clause: Term| Vec::from_iter(clause.conjuncts().into_iter().filter(|&it| !is_about_steps(it)));
        self.ensures
            .iter()
            .flat_map(|&clause| if is_about_steps(clause) { rest(clause) } else { vec![clause] })
            .collect()
    }
}
