//! Type inference by unification.
//!
//! A body is lowered several times. The table outlives a pass, and each pass asks for its unknowns in the same order,
//! so the last pass knows every type from the start.

use super::{Int, Ty};

#[derive(Default)]
pub struct Inference {
    unknowns: Vec<Unknown>,
    asked: usize,
}

#[derive(Clone)]
enum Unknown {
    Any,
    Integer,
    Solved(Ty),
}

pub enum Conflict {
    Mismatch,
    /// An unknown turned out not to be an integer, as which it has been represented.
    Represented,
}

impl Inference {
    pub fn restart(&mut self) {
        self.asked = 0;
    }

    /// Gives what nothing constrains rustc's default.
    pub fn settle(&mut self) {
        for unknown in &mut self.unknowns {
            if !matches!(unknown, Unknown::Solved(_)) {
                *unknown = Unknown::Solved(Ty::Int(Int::I32));
            }
        }
    }

    pub fn any(&mut self) -> Ty {
        self.ask(Unknown::Any)
    }

    pub fn integer(&mut self) -> Ty {
        self.ask(Unknown::Integer)
    }

    fn ask(&mut self, unknown: Unknown) -> Ty {
        if self.asked == self.unknowns.len() {
            self.unknowns.push(unknown);
        }
        self.asked += 1;
        self.resolve(&Ty::Unknown(self.asked - 1))
    }

    pub fn resolve(&self, ty: &Ty) -> Ty {
        let inner = |ty: &Ty| Box::new(self.resolve(ty));
        match ty {
            Ty::Unknown(at) => match self.unknowns.get(*at) {
                Some(Unknown::Solved(ty)) => self.resolve(ty),
                _ => ty.clone(),
            },
            Ty::Vec(entry) => Ty::Vec(inner(entry)),
            Ty::Slice(entry) => Ty::Slice(inner(entry)),
            Ty::Option(payload) => Ty::Option(inner(payload)),
            Ty::Shared(referent) => Ty::Shared(inner(referent)),
            Ty::Mutable(referent) => Ty::Mutable(inner(referent)),
            Ty::Tuple(parts) => Ty::Tuple(parts.iter().map(|part| self.resolve(part)).collect()),
            other => other.clone(),
        }
    }

    /// Whether nothing at all is known of a type, not even that it is an integer.
    pub fn is_open(&self, ty: &Ty) -> bool {
        matches!(self.resolve(ty), Ty::Unknown(at) if matches!(self.unknowns.get(at), Some(Unknown::Any)))
    }

    /// Whether a type of this table could be `other`, which has no unknown. Nothing is learnt.
    pub fn may_unify(&self, own: &Ty, other: &Ty) -> bool {
        let mut trial = Self { unknowns: self.unknowns.clone(), asked: self.asked };
        !other.contains(&|part| matches!(part, Ty::Unknown(_)))
            && !matches!(trial.unify(own, other), Err(Conflict::Mismatch))
    }

    pub fn unify(&mut self, a: &Ty, b: &Ty) -> Result<(), Conflict> {
        let (a, b) = (self.resolve(a), self.resolve(b));
        match (&a, &b) {
            _ if a == b => Ok(()),
            (&Ty::Unknown(at), other) | (other, &Ty::Unknown(at)) if matches!(self.unknowns[at], Unknown::Any) => {
                if other.contains(&|part| *part == Ty::Unknown(at)) {
                    return Err(Conflict::Mismatch);
                }
                self.unknowns[at] = Unknown::Solved(other.clone());
                if other.is_integer() { Ok(()) } else { Err(Conflict::Represented) }
            }
            (&Ty::Unknown(at), other) | (other, &Ty::Unknown(at)) if other.is_integer() => {
                self.unknowns[at] = Unknown::Solved(other.clone());
                Ok(())
            }
            _ if std::mem::discriminant(&a) == std::mem::discriminant(&b)
                && !matches!(a, Ty::Int(_) | Ty::Struct(_)) =>
            {
                let (a, b) = (a.parts(), b.parts());
                if a.len() != b.len() {
                    return Err(Conflict::Mismatch);
                }
                a.into_iter().zip(b).try_for_each(|(a, b)| self.unify(a, b))
            }
            _ => Err(Conflict::Mismatch),
        }
    }
}
